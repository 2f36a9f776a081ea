"""Contingent debts for impaired lives, after Marx (1959). Equation numbers are the paper's.

"Some notes on contingent debts", Mitteilungen der Vereinigung Schweizerischer Versicherungsmathematiker 59.
"""

from actulib.papers.marx.appendices import tables
from actulib.papers.marx.approximate import Approximation, approximations, impaired, linear_approximations
from actulib.papers.marx.debts import (
    SCHEDULES,
    death_benefits,
    debt,
    debt_term,
    notional_annuity,
    premium,
    shortest_term,
    survival_ratio,
)
from actulib.papers.marx.formulas import formula, formula_values

__all__ = [
    "SCHEDULES",
    "Approximation",
    "approximations",
    "death_benefits",
    "debt",
    "debt_term",
    "formula",
    "formula_values",
    "impaired",
    "linear_approximations",
    "notional_annuity",
    "premium",
    "shortest_term",
    "survival_ratio",
    "tables",
]
