"""Surplus and bonus on any Markov model, after Ramlau-Hansen (1991). Equation numbers are the paper's.

"Distribution of surplus in life insurance", ASTIN Bulletin 21(1).
"""

from actulib.papers.ramlau_hansen.annuities import AnnuityPayments, annuity_payments
from actulib.papers.ramlau_hansen.bonuses import CashBonus, TerminalBonus
from actulib.papers.ramlau_hansen.examples import disability_policy, g82_bases, tables
from actulib.papers.ramlau_hansen.increases import IncreasedBenefits
from actulib.papers.ramlau_hansen.surplus import Surplus

__all__ = [
    "AnnuityPayments",
    "CashBonus",
    "IncreasedBenefits",
    "Surplus",
    "TerminalBonus",
    "annuity_payments",
    "disability_policy",
    "g82_bases",
    "tables",
]
