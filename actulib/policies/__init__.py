"""Policies: benefits, bonuses, expenses, premiums, reserves, loss and profit."""

from actulib.policies.benefits import (
    AnnuityBenefit,
    DeathBenefit,
    MaturityBenefit,
    Premiums,
    ReturnOfPremiums,
    SurvivalBenefit,
)
from actulib.policies.bonuses import CompoundBonus, SimpleBonus, SuperCompoundBonus
from actulib.policies.expenses import Claim, Initial, PerPayment, Profit, Renewal
from actulib.policies.flows import Flow as Flow
from actulib.policies.flows import equivalence_premium as equivalence_premium
from actulib.policies.flows import present_value as present_value
from actulib.policies.policy import Policy

__all__ = [
    "AnnuityBenefit",
    "Claim",
    "CompoundBonus",
    "DeathBenefit",
    "Initial",
    "MaturityBenefit",
    "PerPayment",
    "Policy",
    "Premiums",
    "Profit",
    "Renewal",
    "ReturnOfPremiums",
    "SimpleBonus",
    "SuperCompoundBonus",
    "SurvivalBenefit",
]
