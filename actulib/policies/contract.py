"""A policy's description, and the cash flows that it makes on a basis."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any, Self

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Numbers, Value, common_shape, one_of
from actulib.policies.benefits import (
    AnnuityBenefit,
    Benefit,
    DeathBenefit,
    MaturityBenefit,
    Premiums,
    ReturnOfPremiums,
    SurvivalBenefit,
)
from actulib.policies.bonuses import ReversionaryBonus, SimpleBonus
from actulib.policies.description import Description, is_zero, less, longer, money, shorter, tidy, whole_years
from actulib.policies.expenses import Outline, Profit, premium_years
from actulib.policies.flows import (
    Flow,
    Flows,
    elapsed_part,
    first_payment,
    later,
    remaining,
    without_first_payment,
)
from actulib.policies.lives import WHILE_ALIVE, checked_alive, left_to, name_of, status_named
from actulib.valuation import Amount, Basis, Contingent, Level, Linear, Reversionary, Status, as_amount, as_status
from actulib.valuation.basis import checked_basis

Declared = Numbers | ReversionaryBonus | None
"""Bonuses to date: a sum of money, the scale on which they were added, or None for that of the basis."""

_WORDS = {
    "x": ("on the death of x", "while x is alive"),
    "y": ("on the death of y", "while y is alive"),
    "joint": ("on the first death", "while both are alive"),
    "last-survivor": ("on the second death", "while either is alive"),
    "x-after-y": ("if x dies after y", "to x after y has died"),
    "y-after-x": ("if y dies after x", "to y after x has died"),
    "x-before-y": ("if x dies before y",),
    "y-before-x": ("if y dies before x",),
}


@dataclass(frozen=True, repr=False)
class Contract(Description):
    """A status, benefits and premiums: all of a :class:`Policy` but its valuation."""

    status: Any
    benefits: Any
    premiums: Premiums = Premiums()  # noqa: RUF009 - it is frozen

    def __post_init__(self) -> None:
        listed = tuple(self.benefits) if isinstance(self.benefits, list | tuple) else (self.benefits,)
        if not listed or not all(isinstance(benefit, Benefit) for benefit in listed):
            raise ActulibError(
                f"benefits must be a list such as [DeathBenefit(10_000, term=20)], not {self.benefits!r:.60}."
            )
        if not isinstance(self.premiums, Premiums):
            raise ActulibError(
                f"premiums says when they are paid, such as Premiums(12, term=20), not {self.premiums!r:.60}. "
                "Give the amount to the method that needs it, as in reserve(basis, t, premium=500)."
            )
        self._set(status=as_status(self.status), benefits=listed)
        self.shape  # noqa: B018 - refuses arrays that do not match
        if self.term is not None and self.premiums.term is not None and np.any(self.premiums.term > self.term):
            raise ActulibError("Premiums cannot be paid after the policy ends: shorten the premium term.")
        self._outline  # noqa: B018 - refuses benefits that do not suit the lives

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The shape of the array of policies, which is () for one."""
        values = [each for part in (*self.status.lives, *self.benefits, self.premiums) for each in vars(part).values()]
        firsts = [_first(value) for value in values if isinstance(value, Amount)]
        return common_shape(*(value for value in (*values, *firsts) if isinstance(value, np.ndarray)))

    @cached_property
    def term(self) -> Value:
        """The years until the last benefit ends, or None if one is for life."""
        ends = [b.end for b in self.benefits if b.end is not None or not isinstance(b, ReturnOfPremiums)]
        return reduce(longer, ends) if ends else None

    @cached_property
    def sum_assured(self) -> Value:
        """The first year's amount of the first benefit that has one: for an annuity, the amount a year."""
        amounts = [benefit.amount for benefit in self.benefits if not isinstance(benefit, ReturnOfPremiums)]
        return _first(amounts[0]) if amounts else 0

    @property
    def in_force(self) -> Status:
        """The status that lasts for as long as anything can still be paid."""
        return self._outline.in_force.status

    def with_benefits(self, **changes: Any) -> Self:
        """The policy with a change made to every benefit that has the field, such as ``term=20``."""
        if unknown := changes.keys() - {name for benefit in self.benefits for name in vars(benefit)}:
            raise ActulibError(f"No benefit of this policy has {unknown.pop()!r}.")
        return self.replace(
            benefits=[
                benefit.replace(**{name: changes[name] for name in changes.keys() & vars(benefit).keys()})
                for benefit in self.benefits
            ]
        )

    def with_sum(self, sum_assured: Numbers) -> Self:
        """The policy with all its amounts scaled in proportion, to this :attr:`sum_assured`."""
        wanted = money("sum_assured", sum_assured)
        common_shape(wanted, self.sum_assured)
        if np.any(self.sum_assured == 0):
            raise ActulibError("A sum assured of zero cannot be scaled: give the first benefit an amount.")

        def scaled(amount: Any) -> Any:
            if isinstance(amount, Amount):
                return amount * (wanted / self.sum_assured)
            return wanted * (amount / self.sum_assured)

        return self.replace(
            benefits=[
                b if isinstance(b, ReturnOfPremiums) else b.replace(amount=scaled(b.amount))
                for b in self.benefits
            ]
        )

    def flows(
        self,
        basis: Basis,
        t: Numbers = 0,
        *,
        alive: str = "both",
        when: str = "before",
        declared: Declared = None,
        profit: Profit | Numbers | None = None,
    ) -> Flows:
        """The benefits, expenses and premiums still to come at time t, a whole number of years from issue.

        ``when`` is "before" or "after" the payments in advance due then. ``alive`` is "both", "x" or "y".
        ``declared`` is the bonuses to date, as money or as the scale on which they were added; by default
        they are as the basis assumes. A ``profit`` loading is listed with the expenses.
        """
        years, costs = self._duration(t), checked_basis(basis).expenses
        if profit is not None:
            costs = (*costs, profit if isinstance(profit, Profit) else Profit(profit))
        outline, alive = self._outline, checked_alive(alive, self.status)
        moved = _Mover(self.status, years, alive)
        benefits = moved(*outline.benefits)
        if basis.bonus is not None or declared is not None:
            benefits = self._with_bonuses(benefits, basis.bonus or SimpleBonus(0), years, declared)
        flows = list(benefits)
        for cost in costs:
            flows += [*moved(*cost.flows(outline)), *filter(None, map(cost.share_of, benefits))]
        flows += moved(outline.premiums)
        if one_of("when", when, ("before", "after")) == "after":
            return tuple(part for flow in flows for part in without_first_payment(flow))
        return tuple(flows)

    def past_flows(self, basis: Basis, t: Numbers, *, when: str = "before", declared: Declared = None) -> Flows:
        """The flows from issue to time t, with times counted from issue.

        ``declared`` is the scale on which bonuses were added, if not that of the basis.
        """
        years = self._duration(t)
        if declared is not None:
            if not isinstance(declared, ReversionaryBonus):
                raise ActulibError(
                    "Past claims depend on when each bonus was added: give declared as a scale, such as "
                    "CompoundBonus(0.03), not as an amount."
                )
            basis = checked_basis(basis).replace(bonus=declared)
        flows = [part for flow in self.flows(basis) for part in elapsed_part(flow, years)]
        if one_of("when", when, ("before", "after")) == "after":
            flows += [
                replace(due, status=status_named(due.on, self.status), term=years)
                for flow in self.flows(basis, years)
                if (due := first_payment(flow))
            ]
        return tuple(flows)

    def _duration(self, t: Numbers) -> Value:
        years = whole_years("t", t)
        common_shape(years, np.broadcast_to(0, self.shape))
        if self.term is not None and np.any(late := years > self.term):
            shown = [np.broadcast_to(each, np.shape(late))[late].flat[0] for each in (years, self.term)]
            raise ActulibError(f"Time {shown[0]} is after the end of the policy, whose term is {shown[1]}.")
        return years

    @cached_property
    def _outline(self) -> Outline:
        own, schedule = name_of(self.status), self.premiums
        usual = "joint" if "before" in own or isinstance(self.status, Reversionary) else own.split("-after")[0]
        premiums = self._flow("annuity", "Premiums", schedule, schedule.per_year, on=schedule.on or usual)
        premiums = replace(premiums, role="premium", per_premium=True)
        if schedule.frequency == "single":
            premiums = replace(premiums, kind="survival", label="Single premium", term=0)
        else:
            timing = "continuous" if schedule.frequency == "continuous" else "advance"
            term = self.term if schedule.term is None else schedule.term
            premiums = replace(premiums, term=term, timing=timing, frequency=schedule.per_year)
        benefits = tuple(flow for benefit in self.benefits for flow in self._paying(benefit, premiums))
        lasting = (*benefits, premiums) if premiums.kind == "annuity" else benefits
        left = tuple(life for life in "xy" if any(left_to(flow.on, life) for flow in lasting))
        on = "last-survivor" if len(left) == 2 else left[0] if left else "joint"
        in_force = self._flow("annuity", "In force", schedule, 1, on=on, term=self.term)
        return Outline(self.sum_assured, benefits, premiums, in_force)

    def _paying(self, benefit: Any, premiums: Flow) -> Iterator[Flow]:
        if isinstance(benefit, DeathBenefit):
            dates = {name: getattr(benefit, name) for name in ("term", "defer", "timing", "delay")}
            yield self._flow("death", "Death benefit", benefit, benefit.amount, **dates)
        elif isinstance(benefit, MaturityBenefit):
            yield self._flow("survival", "Maturity benefit", benefit, benefit.amount, term=benefit.term)
        elif isinstance(benefit, SurvivalBenefit):
            dates = {"term": benefit.at, "timing": "arrears"}
            yield self._flow("survival", "Survival benefit", benefit, benefit.amount, **dates)
        elif isinstance(benefit, AnnuityBenefit):
            dates = {name: getattr(benefit, name) for name in ("term", "defer", "timing", "frequency", "guarantee")}
            amount = as_amount(benefit.amount).per_year(benefit.frequency, benefit.timing)
            yield self._flow("annuity", "Annuity", benefit, amount, **dates)
        else:
            yield from self._refunds(benefit, premiums)

    def _refunds(self, benefit: ReturnOfPremiums, premiums: Flow) -> Iterator[Flow]:
        term = self.term if benefit.term is None else benefit.term
        flow = self._flow("death", "Return of premiums", benefit, benefit.share, term=term)
        flow = replace(flow, timing=benefit.timing, per_premium=True)
        if premiums.kind == "survival":
            yield flow
            return
        if any(left_to(flow.on, life) and not left_to(premiums.on, life) for life in "xy"):
            raise ActulibError(
                "Premiums may stop before the death on which they are returned, so the refund is not known: "
                "put the premiums and their return on the same lives."
            )
        m, paying = premiums.frequency, premium_years(premiums)
        if premiums.timing == "advance":
            paid = Linear(tidy((m + 1) / 2), m)
        else:
            paid = Linear(0, 1, "continuous") if benefit.timing == "immediate" else Linear(0.5, 1)
        yield replace(flow, amount=paid * benefit.share, term=shorter(term, paying))
        if paying is not None and ((rest := less(term, paying)) is None or np.any(rest)):
            yield replace(flow, amount=Level(m * paying * benefit.share), defer=paying, term=rest)

    def _flow(self, kind: str, label: str, source: Any, amount: Any, on: str = "", **dates: Any) -> Flow:
        on, on_death = on or source.on or name_of(self.status), kind == "death"
        if source.on is None and isinstance(source, Benefit) and isinstance(self.status, Reversionary if on_death else Contingent):
            raise ActulibError(
                "Reversionary is for payments on survival and Contingent for payments on death: "
                f"say on whom the {label.lower()} depends, with on= one of {', '.join(map(repr, WHILE_ALIVE))}."
            )
        status = status_named(on, self.status, on_death=on_death)
        if len(self.status.lives) == 2:
            label = f"{label} {_WORDS[on][not on_death]}"
        return Flow(kind, "benefit", label, source, status, as_amount(amount), on, **dates)

    def _with_bonuses(self, flows: Flows, bonus: ReversionaryBonus, t: Value, declared: Declared) -> Flows:
        sharing = [benefit for benefit in self.benefits if getattr(benefit, "with_profits", False)]
        if any(isinstance(benefit.amount, Amount) for benefit in sharing):
            raise ActulibError(
                "Bonuses are added to a level sum assured, and this one varies: take the bonus out of the "
                "basis, or give that benefit with_profits=False."
            )
        if not sharing and declared is not None:
            raise ActulibError("No benefit of this policy is with profits, so leave out declared.")
        if not sharing:
            return flows
        per_unit = _attached(bonus if declared is None else declared, sharing[0].amount, t)

        def with_bonus(flow: Flow) -> Flow:
            if not getattr(flow.source, "with_profits", False):
                return flow
            basic = flow.amount.at(0)
            if flow.kind == "survival":
                amount: Amount = Level(bonus.at_maturity(basic, basic * per_unit, t, t + flow.term))
            else:
                amount = later(bonus.on_death(basic, basic * per_unit, t), flow.defer)
            return replace(flow, amount=amount)

        return tuple(map(with_bonus, flows))


class _Mover:
    """Moves flows on from issue to time t, ageing each status once."""

    def __init__(self, lives: Status, t: Value, alive: str) -> None:
        self.t, self.alive = t, alive
        self.lives = lives if is_zero(t) else lives.later(t)

    def __call__(self, *flows: Flow) -> Flows:
        if is_zero(self.t) and self.alive == "both":
            return flows
        return tuple(filter(None, map(self._moved, flows)))

    def _moved(self, flow: Flow) -> Flow | None:
        on = left_to(flow.on, self.alive)
        if on is None:  # What is left of a guarantee is paid whoever has died.
            if is_zero(flow.guarantee):
                return None
            started = (self.t > flow.defer) | (flow.defer == 0)
            flow, on = replace(flow, term=flow.guarantee * started, guarantee=flow.guarantee * started), self.alive
        return remaining(flow, self.t, status_named(on, self.lives, on_death=flow.kind == "death"), on)


def _first(amount: Any) -> Value:
    if not isinstance(amount, Amount):
        return amount
    return amount.per_year(1, "advance").at(0)


def _attached(declared: Numbers | ReversionaryBonus, basic: Value, t: Value) -> Value:
    """The bonuses to date for each unit of basic sum."""
    if isinstance(declared, ReversionaryBonus):
        return declared.added(1, 0, declared.count(0, t))
    amount = money("declared", declared)
    common_shape(amount, basic, t)
    if np.any((amount > 0) & (amount < 1) & (basic > 100)):
        raise ActulibError(
            "declared is a sum of money, and this looks like a rate. For a rate, give the scale: "
            "declared=CompoundBonus(0.03) or declared=SimpleBonus(0.03)."
        )
    return amount / np.where(basic == 0, np.inf, basic)
