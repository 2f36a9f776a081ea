"""A basis, the statuses and amounts that it values, and the factors."""

from actulib.valuation.amounts import Amount, Compound, Level, Linear, Schedule
from actulib.valuation.amounts import Total as Total
from actulib.valuation.amounts import as_amount as as_amount
from actulib.valuation.basis import Basis
from actulib.valuation.factors import (
    accumulation,
    accumulation_certain,
    annuity,
    annuity_certain,
    assurance,
    endowment,
    pure_endowment,
)
from actulib.valuation.interest import Interest
from actulib.valuation.probabilities import (
    death_probability,
    expectation_of_life,
    force_of_mortality,
    survival,
)
from actulib.valuation.statuses import Contingent, Joint, LastSurvivor, Life, Reversionary, Status
from actulib.valuation.statuses import as_status as as_status
from actulib.valuation.variances import annuity_variance, assurance_variance, endowment_variance

__all__ = [
    "Amount",
    "Basis",
    "Compound",
    "Contingent",
    "Interest",
    "Joint",
    "LastSurvivor",
    "Level",
    "Life",
    "Linear",
    "Reversionary",
    "Schedule",
    "Status",
    "accumulation",
    "accumulation_certain",
    "annuity",
    "annuity_certain",
    "annuity_variance",
    "assurance",
    "assurance_variance",
    "death_probability",
    "endowment",
    "endowment_variance",
    "expectation_of_life",
    "force_of_mortality",
    "pure_endowment",
    "survival",
]
