"""All that is needed to write an exercise: ``from actulib.practice import authoring as ex``."""

from actulib.practice.closed_forms import in_state, variance
from actulib.practice.contracts import (
    death_strain_at_risk,
    expected_loss,
    mortality_profit,
    net_premium_reserve,
    premium,
    present_value,
    reserve,
    retrospective_reserve,
)
from actulib.practice.definition import exercise
from actulib.practice.draws import Draw, growth_for
from actulib.practice.marking import Slip
from actulib.practice.other_tasks import choice, code, table
from actulib.practice.problems import Problem
from actulib.practice.quantities import Quantity, computed, formula
from actulib.practice.risk import loss_probability, percentile_premium, percentile_reserve
from actulib.practice.tasks import notation, number, show_that, working
from actulib.practice.wording import describe, life, maths, money, percent, when

__all__ = [
    "Draw",
    "Problem",
    "Quantity",
    "Slip",
    "choice",
    "code",
    "computed",
    "death_strain_at_risk",
    "describe",
    "exercise",
    "expected_loss",
    "formula",
    "growth_for",
    "in_state",
    "life",
    "loss_probability",
    "maths",
    "money",
    "mortality_profit",
    "net_premium_reserve",
    "notation",
    "number",
    "percent",
    "percentile_premium",
    "percentile_reserve",
    "premium",
    "present_value",
    "reserve",
    "retrospective_reserve",
    "show_that",
    "table",
    "variance",
    "when",
    "working",
]
