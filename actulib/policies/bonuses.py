"""With-profits bonuses.

Each reversionary bonus adds a times the basic sum S and b times the bonuses B already attached, so that k
further bonuses bring B to (B + aS/b)(1 + b)^k - aS/b, or to B + kaS when b is zero.
"""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np

from actulib import numeric
from actulib.errors import ActulibError
from actulib.numeric import Numbers, Value, one_of, plain
from actulib.policies.description import Description, is_zero, money, tidy, whole_years
from actulib.policies.flows import Flow, Flows, later
from actulib.valuation import Amount, Compound, Level, Linear
from actulib.valuation.basis import Bonus

VESTINGS = ("year-end", "year-start", "year-start-from-2", "continuous")
CLAIMS = ("both", "death", "maturity")


@dataclass(frozen=True, repr=False)
class ReversionaryBonus(Description, Bonus):
    """A yearly bonus at ``rate``, with a ``terminal`` bonus when a claim is paid.

    ``vesting`` is "year-end" (none for the year of death), "year-start", "year-start-from-2" or
    "continuous". The terminal bonus is a share of the "total" of sum and bonuses, of the "bonuses" or of the
    basic "sum" (``terminal_of``), on "death", "maturity" or "both" (``terminal_on``).
    """

    rate: float
    _: KW_ONLY
    vesting: str = "year-end"
    terminal: float = 0
    terminal_of: str = "total"
    terminal_on: str = "both"

    def __post_init__(self) -> None:
        self._set(rate=_bonus_rate("rate", self.rate))
        if numeric.number("terminal", self.terminal, least=0) > 5:
            raise ActulibError(
                f"terminal is a decimal: for {self.terminal:g}%, write {self.terminal / 100:g}."
            )
        one_of("vesting", self.vesting, VESTINGS)
        one_of("terminal_of", self.terminal_of, ("total", "bonuses", "sum"))
        one_of("terminal_on", self.terminal_on, CLAIMS)

    @property
    def rate_on_bonuses(self) -> float:
        """The rate that bonuses already attached earn."""
        raise NotImplementedError

    def sum_assured(self, basic: Numbers, t: Numbers) -> Value:
        """The basic sum with the bonuses to time t, before any that vests at the start of the next year.

        >>> round(CompoundBonus(0.039).sum_assured(10_000, t=3), 2)
        11216.22
        """
        sum_, years = money("basic", basic), whole_years("t", t)
        numeric.common_shape(sum_, years)
        return plain(sum_ + self.added(sum_, 0, self.count(0, years)))

    def count(self, start: Value, end: Value) -> Value:
        """How many bonuses vest between the reserves at two times."""
        if self.vesting != "year-start-from-2":
            return end - start
        return tidy(np.maximum(end, 1) - np.maximum(start, 1))

    def added(self, basic: Value, attached: Value, count: Value) -> Value:
        """The bonuses after ``count`` more have been added to those ``attached``."""
        if is_zero(count):
            return attached
        b = self.rate_on_bonuses
        growth = np.expm1(np.log1p(b) * count) / b if b else count
        return attached + (self.rate * basic + b * attached) * growth

    def on_death(self, basic: Value, attached: Value, t: Value) -> Amount:
        """The sum paid on death in each year from time t."""
        if self.vesting.startswith("year-start"):
            attached = self.added(basic, attached, self.count(t, t + 1))
        growth = "continuous" if self.vesting == "continuous" else "yearly"
        (of_sum, of_bonuses), b = self._with_terminal("death"), self.rate_on_bonuses
        first = of_sum * basic + of_bonuses * attached
        if not b:
            return Linear(first, of_bonuses * self.rate * basic, growth) if self.rate else Level(first)
        fixed = of_sum - of_bonuses * (self.rate / b)
        growing = Compound(first - fixed * basic, b, growth)
        return growing + fixed * basic if fixed else growing

    def at_maturity(self, basic: Value, attached: Value, t: Value, term: Value) -> Value:
        """The sum paid at time ``term``."""
        of_sum, of_bonuses = self._with_terminal("maturity")
        return of_sum * basic + of_bonuses * self.added(basic, attached, self.count(t, term))

    def _with_terminal(self, claim: str) -> tuple[float, float]:
        """What a claim pays for each unit of basic sum, and for each unit of reversionary bonus."""
        extra = self.terminal if self.terminal_on in ("both", claim) else 0
        return 1 + extra * (self.terminal_of != "bonuses"), 1 + extra * (self.terminal_of != "sum")


@dataclass(frozen=True, repr=False)
class SimpleBonus(ReversionaryBonus):
    """Each bonus is ``rate`` times the basic sum, which becomes S(1 + kb) after k of them.

    >>> SimpleBonus(0.05).sum_assured(10_000, t=3)
    11500.0
    """

    @property
    def rate_on_bonuses(self) -> float:
        return 0.0


@dataclass(frozen=True, repr=False)
class CompoundBonus(ReversionaryBonus):
    """Each bonus is ``rate`` times the basic sum and earlier bonuses, which become S(1 + b)^k.

    >>> round(CompoundBonus(0.1, vesting="year-start-from-2").sum_assured(1_000, t=3), 2)
    1210.0
    """

    @property
    def rate_on_bonuses(self) -> float:
        return self.rate


@dataclass(frozen=True, repr=False)
class SuperCompoundBonus(ReversionaryBonus):
    """Each bonus is ``rate`` times the basic sum and ``on_bonuses`` times the earlier bonuses.

    >>> round(SuperCompoundBonus(0.03, 0.075).sum_assured(10_000, t=3), 4)
    10969.1875
    """

    on_bonuses: float

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set(on_bonuses=_bonus_rate("on_bonuses", self.on_bonuses))

    @property
    def rate_on_bonuses(self) -> float:
        return self.on_bonuses


Declared = Numbers | ReversionaryBonus | None
"""Bonuses to date: a sum of money, the scale on which they were added, or None for that of the basis."""


def sharing(benefits: Iterable[Any]) -> list[Any]:
    """The benefits that are with profits."""
    return [benefit for benefit in benefits if getattr(benefit, "with_profits", False)]


def with_bonuses(
    flows: Flows, shared: list[Any], future: ReversionaryBonus | None, t: Value, declared: Declared
) -> Flows:
    """The flows from time t, with past and future bonuses on those that come from the ``shared`` benefits."""
    if not shared:
        if declared is not None:
            raise ActulibError("No benefit of this policy is with profits, so leave out declared.")
        return flows
    bonus, basic = future or SimpleBonus(0), level_sum(shared)
    per_unit = _attached(bonus if declared is None else declared, basic, t)

    def with_bonus(flow: Flow) -> Flow:
        basic = flow.amount.at(0)
        if flow.kind == "survival":
            return replace(flow, amount=Level(bonus.at_maturity(basic, basic * per_unit, t, t + flow.term)))
        return replace(flow, amount=later(bonus.on_death(basic, basic * per_unit, t), flow.defer))

    return tuple(with_bonus(flow) if sharing([flow.source]) else flow for flow in flows)


def level_sum(shared: list[Any]) -> Value:
    """The basic sum of the first with-profits benefit, to which a bonus given as money belongs."""
    if any(isinstance(benefit.amount, Amount) for benefit in shared):
        raise ActulibError(
            "Bonuses are added to a level sum assured, and this one varies: take the bonus out of the "
            "basis, or give that benefit with_profits=False."
        )
    return shared[0].amount


def _attached(declared: Numbers | ReversionaryBonus, basic: Value, t: Value) -> Value:
    """The bonuses to date for each unit of basic sum."""
    if isinstance(declared, ReversionaryBonus):
        return declared.added(1, 0, declared.count(0, t))
    amount = money("declared", declared)
    numeric.common_shape(amount, basic, t)
    if np.any((amount > 0) & (amount < 1) & (basic > 100)):
        raise ActulibError(
            "declared is a sum of money, and this looks like a rate. For a rate, give the scale: "
            "declared=CompoundBonus(0.03) or declared=SimpleBonus(0.03)."
        )
    return amount / np.where(basic == 0, np.inf, basic)


def _bonus_rate(name: str, value: object) -> float:
    return numeric.number(name, numeric.rate(name, value), least=0)
