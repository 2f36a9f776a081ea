"""Quantities that turn on a critical year of death: loss probabilities, percentile premiums and reserves.

They are for policies whose payments all fall on anniversaries and depend on one lifetime, so that the loss
is a function of its whole years K.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
from typing import Any, ClassVar

import numpy as np
import sympy

from actulib.errors import ActulibError
from actulib.notation import loss_variable
from actulib.notation import symbols as sym
from actulib.notation.random_loss import LossVariable
from actulib.notation.written import Expr
from actulib.numeric import whole
from actulib.policies import Policy
from actulib.practice.contracts import Paid, premium_for
from actulib.practice.quantities import Quantity
from actulib.practice.wording import percent
from actulib.valuation import Basis, Status, death_probability

_LONGEST_LIFE = 130


@dataclass(frozen=True, eq=False, kw_only=True)
class Critical(Quantity):
    """A quantity that is settled once the critical number of whole ``years`` is known."""

    hint: ClassVar[str] = (
        "Write the loss in terms of the curtate future lifetime K, and see which way it moves as K grows. "
        "Then find the critical value of K."
    )
    status: Status
    years: int

    @property
    def consulted(self) -> tuple[sym.Factor, ...]:
        first = max(self.years - 2, 0) // 5 * 5
        lives = sym.status_of(self.status, self.basis).lives
        return tuple(sym.l(life.later(years)) for life in lives for years in (0, *range(first, first + 10)))


@dataclass(frozen=True, eq=False, kw_only=True)
class LossAt(Critical):
    """The loss when K is ``years``; or, if the answer is called P, the premium that makes it zero."""

    unit: str = "money"
    loss: LossVariable

    def write(self, using: Sequence[str] = ()) -> Expr:
        case = next(case for case in self.loss.cases if case.start <= self.years < case.end)
        loss = case.loss.xreplace({sympy.Symbol("K"): sympy.Integer(self.years)})
        return sympy.Eq(loss, 0, evaluate=False) if self.name == "P" else loss


@dataclass(frozen=True, eq=False, kw_only=True)
class Tail(Critical):
    """The probability that K is below ``years`` or, if not ``early``, that it is not."""

    early: bool

    def write(self, using: Sequence[str] = ()) -> Expr:
        return (sym.q if self.early else sym.p)(sym.status_of(self.status, self.basis), self.years)


def loss_probability(policy: Policy, basis: Basis, premium: Paid = None) -> Quantity:
    """The probability that the loss at issue is above zero. The premium is taken as it is given.

    >>> round(loss_probability(Policy.whole_life(50, 10_000), Basis("AM92", 0.04), 400).value, 5)
    0.11893
    """
    paid = _number(premium_for(policy, basis, premium))
    loss = _variable(policy, basis, 0, paid)
    losses, early = _by_year(loss, policy.in_force, paid)
    years = int(np.count_nonzero((losses > 0) == early))
    if years in (0, len(losses)):
        raise ActulibError("At this premium a loss is certain or impossible: choose another premium.")
    before, after = (f"${each:,.2f}$".replace(",", "{,}") for each in losses[years - 1 : years + 1])
    sign = "<" if early else r"\ge"
    note = (
        f"{_opening(loss, early)} It is {before} when $K = {years - 1}$ and {after} when $K = {years}$, "
        f"so there is a loss just when $K {sign} {years}$."
    )
    return Tail(basis=basis, status=policy.in_force, years=years, early=early, note=note)


def percentile_premium(policy: Policy, basis: Basis, loss_probability: float) -> Quantity:
    """The smallest premium for which a loss has at most that probability.

    >>> round(percentile_premium(Policy.whole_life(50, 10_000), Basis("AM92", 0.03), 0.05).value, 2)
    758.03
    """
    paid = policy.percentile_premium(basis, loss_probability)
    return _percentile(_variable(policy, basis, 0), policy.in_force, paid, loss_probability, "P", {})


def percentile_reserve(
    policy: Policy, basis: Basis, t: int, premium: Paid = None, *, loss_probability: float, **options: Any
) -> Quantity:
    """The smallest reserve at time t that the future loss exceeds with at most that probability."""
    paid = premium_for(policy, basis, premium)
    loss, status = _variable(policy, basis, t, **options), policy.in_force.later(whole("t", t))
    return _percentile(loss, status, _number(paid), loss_probability, "V", {"P": paid})


def _percentile(
    loss: LossVariable, status: Status, paid: float, chance: float, name: str, inputs: dict[str, Any]
) -> Quantity:
    losses, early = _by_year(loss, status, paid)
    dead = death_probability(loss.basis, status, np.arange(len(losses) + 1))
    if not 0 < chance < 1:
        raise ActulibError(f"loss_probability must be between 0 and 1, not {chance:g}.")
    years = int(np.count_nonzero(dead <= chance) if early else np.count_nonzero(1 - dead > chance)) - 1
    low, high = (dead[years], dead[years + 1]) if early else (1 - dead[years + 1], 1 - dead[years])
    signs = ("<", r"\le") if early else (">", r"\ge")
    note = (
        rf"{_opening(loss, early)} Now $\Pr(K {signs[0]} {years}) = {low:.5f}$, which is within "
        rf"{percent(chance)}, and $\Pr(K {signs[1]} {years}) = {high:.5f}$, which is not. So the "
        f"{'premium' if name == 'P' else 'reserve'} must just cover the case $K = {years}$."
    )
    return LossAt(
        basis=loss.basis, name=name, inputs=inputs, loss=loss, status=status, years=years, note=note
    )


def _number(paid: Quantity | float) -> float:
    return paid.value if isinstance(paid, Quantity) else paid


def _variable(
    policy: Policy, basis: Basis, t: int, paid: float | None = None, **options: Any
) -> LossVariable:
    loss = loss_variable(policy, basis, t, paid and round(paid, 2), **options)
    if loss.subscripts or any(case.loss.has(sympy.Symbol("T")) for case in loss.cases):
        raise ActulibError(
            "This loss depends on more than the whole years of one lifetime: find the critical time with "
            "policy.loss(), and ask with formula()."
        )
    return loss


def _by_year(loss: LossVariable, status: Status, paid: float) -> tuple[Any, bool]:
    """The loss for each value of K, and whether it is the early deaths that cost most."""
    ends = [life.mortality(loss.basis).limiting_age - life.age - life.duration for life in status.lives]
    losses = np.array([loss.at(k, k, premium=paid) for k in range(ceil(min(max(ends), _LONGEST_LIFE)))])
    steps = np.diff(losses) / max(np.abs(losses).max(), 1)
    if steps.max() > 1e-12 and steps.min() < -1e-12:
        raise ActulibError(
            "This loss both rises and falls with the lifetime, so there is no one critical year."
        )
    return losses, bool(losses[0] > losses[-1])


def _opening(loss: LossVariable, early: bool) -> str:
    return (
        f"With $K$ for the curtate future lifetime, the future loss is\n\n$${loss.latex}$$\n\n"
        f"This {'falls' if early else 'rises'} as $K$ grows."
    )
