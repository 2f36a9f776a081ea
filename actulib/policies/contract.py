"""A policy's description, and the cash flows that it makes on a basis."""

from dataclasses import dataclass, replace
from functools import cached_property, partial, reduce
from typing import Any, Self

import numpy as np

from actulib.errors import ActulibError
from actulib.mortality.base import LONGEST
from actulib.numeric import Numbers, Value, common_shape, one_of
from actulib.policies.benefits import Benefit, Premiums, ReturnOfPremiums
from actulib.policies.between import part_way, refuse_within_guarantee, split
from actulib.policies.bonuses import Declared, ReversionaryBonus, sharing, with_bonuses
from actulib.policies.description import Description, is_zero, longer, money, tidy
from actulib.policies.expenses import Profit
from actulib.policies.flows import Flow, Flows, elapsed_part, first_payment, moved_on, without_first_payment
from actulib.policies.lives import checked_alive, status_named
from actulib.policies.outline import Outline, outline
from actulib.valuation import Amount, Basis, Status, as_status
from actulib.valuation.basis import checked_basis
from actulib.valuation.engine import period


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
                f"premiums must be a pattern such as Premiums(12, term=20), not {self.premiums!r:.60}. "
                "Give the amount to the method that needs it, as in reserve(basis, t, premium=500)."
            )
        self._set(status=as_status(self.status), benefits=listed)
        self.shape  # noqa: B018 - refuses arrays that do not match
        if (
            self.term is not None
            and self.premiums.term is not None
            and np.any(self.premiums.term > self.term)
        ):
            raise ActulibError("Premiums cannot be paid after the policy ends: shorten the premium term.")
        self.outline  # noqa: B018 - refuses benefits that do not suit the lives

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The shape of the array of policies, which is () for one."""
        values = [
            each
            for part in (*self.status.lives, *self.benefits, self.premiums)
            for each in vars(part).values()
        ]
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
        return self.outline.in_force.status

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
        """The benefits, expenses and premiums still to come at time t, in years from issue.

        ``when`` is "before" or "after" the payments in advance due then. ``alive`` is "both", "x" or "y".
        ``declared`` is the bonuses to the last anniversary, as money or as the scale on which they were
        added; by default they are as the basis assumes. A ``profit`` loading is listed with the expenses.
        """
        (years, fraction), costs = split(self.duration(t)), checked_basis(basis).expenses
        if profit is not None:
            costs = (*costs, profit if isinstance(profit, Profit) else Profit(profit))
        lives = self.status if is_zero(years) else self.status.later(years)
        moved = partial(moved_on, lives=lives, t=years, alive=checked_alive(alive, self.status))
        benefits = moved(self.outline.benefits)
        if basis.bonus is not None or declared is not None:
            benefits = with_bonuses(benefits, sharing(self.benefits), basis.bonus, years, declared)
        flows = list(benefits)
        for cost in costs:
            flows += [*moved(cost.flows(self.outline)), *filter(None, map(cost.share_of, benefits))]
        flows += moved([self.outline.premiums])
        if not is_zero(fraction):
            flows = list(part_way(flows, basis, fraction))
        if one_of("when", when, ("before", "after")) == "after":
            return tuple(part for flow in flows for part in without_first_payment(flow))
        return tuple(flows)

    def past_flows(
        self, basis: Basis, t: Numbers, *, when: str = "before", declared: Declared = None
    ) -> Flows:
        """The flows from issue to time t, with times counted from issue.

        ``declared`` is the scale on which bonuses were added, if not that of the basis.
        """
        whole, fraction = split(self.duration(t))
        years = whole + fraction
        if declared is not None:
            if not isinstance(declared, ReversionaryBonus):
                raise ActulibError(
                    "Past claims depend on when each bonus was added: give declared as a scale, such as "
                    "CompoundBonus(0.03), not as an amount."
                )
            basis = checked_basis(basis).replace(bonus=declared)
        flows: list[Flow] = []
        for flow in self.flows(basis):
            refuse_within_guarantee(
                flow, fraction * (whole >= flow.defer) * (whole < flow.defer + flow.guarantee)
            )
            flows += elapsed_part(flow, years)
        if one_of("when", when, ("before", "after")) == "after":
            flows += [
                replace(due, status=status_named(due.on, self.status), term=years)
                for flow in self.flows(basis, years)
                if (due := first_payment(flow))
            ]
        return tuple(flows)

    def duration(self, t: Numbers) -> Value:
        """``t``, provided that it is within the term."""
        years = t if type(t) is int and 0 <= t <= LONGEST else tidy(period("t", t))
        if self.shape:
            common_shape(years, np.broadcast_to(0, self.shape))
        if self.term is not None and np.any(late := years > self.term):
            shown = [np.broadcast_to(each, np.shape(late))[late].flat[0] for each in (years, self.term)]
            raise ActulibError(f"Time {shown[0]:g} is after the end of the policy, whose term is {shown[1]}.")
        return years

    @cached_property
    def outline(self) -> Outline:
        """The flows at issue that owe nothing to a basis."""
        return outline(self.status, self.benefits, self.premiums, self.term, self.sum_assured)


def _first(amount: Any) -> Value:
    return amount.per_year(1, "advance").at(0) if isinstance(amount, Amount) else amount
