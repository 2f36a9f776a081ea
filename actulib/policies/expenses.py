"""Expenses, and the profit for which a premium may be loaded. Each makes its own cash flows."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, fields, replace
from typing import Any

import numpy as np

from actulib import numeric
from actulib.errors import ActulibError
from actulib.numeric import Value, number, one_of, whole
from actulib.policies.benefits import MaturityBenefit
from actulib.policies.bonuses import CLAIMS
from actulib.policies.description import Description, is_zero, less, longer, money, shorter
from actulib.policies.flows import Flow, later, only_where, without_first_payment
from actulib.policies.outline import Outline
from actulib.valuation import Amount, Compound, Level
from actulib.valuation.basis import Expense
from actulib.valuation.factors import annuity_stream


@dataclass(frozen=True, repr=False)
class Cost(Description):
    """A fixed ``amount``, with shares in the fields whose names begin "of"."""

    amount: Any = 0

    def __post_init__(self) -> None:
        self._set(amount=money("amount", self.amount))
        for name in (field.name for field in fields(self)):
            value = getattr(self, name)
            if name == "inflation":
                self._set(inflation=numeric.rate(name, value))
            elif name.startswith("of_") and number(name, value, least=0) >= self._limit(name):
                raise ActulibError(
                    f"{name}={value:g} would be {100 * value:g}%. Shares are decimals: "
                    f"for {value:g}%, write {value / 100:g}."
                )

    def flows(self, policy: Outline) -> Iterator[Flow]:
        """The cash flows from issue, apart from any share of the benefits as paid."""
        raise NotImplementedError

    def share_of(self, benefit: Flow) -> Flow | None:
        """The expense that is a share of one benefit as paid, with its bonuses."""
        return None

    def _limit(self, share: str) -> float:
        """The size from which a share is taken to be a percentage typed by mistake."""
        return 1

    def _like(self, flow: Flow, label: str, amount: Amount, *, per_premium: bool = False) -> Flow:
        return replace(flow, role="expense", label=label, source=self, amount=amount, per_premium=per_premium)

    def _at_issue(self, policy: Outline, label: str, fixed: Value, premiums: float) -> Iterator[Flow]:
        now = replace(policy.in_force, kind="survival", term=0)
        if not is_zero(fixed):
            yield self._like(now, label, Level(fixed))
        if premiums:
            yield self._like(now, label, Level(premiums), per_premium=True)


@dataclass(frozen=True, repr=False, kw_only=True)
class Initial(Cost, Expense):
    """Paid at issue: ``amount``, and shares of the first instalment, a year's premiums and the sum assured.

    >>> Initial(250, of_premium=0.75)
    Initial(amount=250, of_premium=0.75)
    """

    of_premium: float = 0
    of_annual_premium: float = 0
    of_sum: float = 0

    def flows(self, policy: Outline) -> Iterator[Flow]:
        premiums = self.of_premium + self.of_annual_premium * policy.premiums.frequency
        return self._at_issue(policy, "Initial expenses", _fixed(self, policy), premiums)

    def _limit(self, share: str) -> float:
        return 1 if share == "of_sum" else 5  # Initial commission can exceed the first premium.


@dataclass(frozen=True, repr=False, kw_only=True)
class Renewal(Cost, Expense):
    """``amount`` and a share of the sum assured each year, and a share of each premium.

    ``start`` is "second-payment" (year 2 for what is yearly, the second instalment otherwise), "year-1" or
    "year-2". The fixed part is paid in ``frequency`` instalments ``during`` the "policy" or the "premiums",
    and rises by ``inflation`` on each anniversary. It is quoted for policy year ``quoted_year``, by default
    the first in which it is paid. A share ``of_annual_premium`` is paid once a year while premiums are.
    """

    of_premium: float = 0
    of_annual_premium: float = 0
    of_sum: float = 0
    start: str = "second-payment"
    during: str = "policy"
    frequency: int = 1
    inflation: float = 0
    quoted_year: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of("start", self.start, ("second-payment", "year-1", "year-2"))
        one_of("during", self.during, ("policy", "premiums"))
        self._set(frequency=annuity_stream(0, "exact", "advance", self.frequency).frequency)
        if self.quoted_year is not None:
            self._set(quoted_year=whole("quoted_year", self.quoted_year, least=1))

    def flows(self, policy: Outline) -> Iterator[Flow]:
        label, premiums = "Renewal expenses", policy.premiums
        paying = replace(premiums, kind="annuity", timing="advance", frequency=1, term=policy.premium_years)
        if not is_zero(fixed := _fixed(self, policy)):
            dates = replace(policy.in_force if self.during == "policy" else paying, frequency=self.frequency)
            quoted = self.quoted_year or 1 + self._skips_a_year(dates)
            amount = _inflating(fixed, self.inflation, ahead=1 - quoted)
            yield from self._started(self._like(dates, label, amount))
        if self.of_premium:
            amount = premiums.amount * self.of_premium
            yield from self._started(self._like(premiums, label, amount, per_premium=True))
        if self.of_annual_premium:
            amount = premiums.amount * self.of_annual_premium
            yield from self._started(self._like(paying, label, amount, per_premium=True))

    def _skips_a_year(self, flow: Flow) -> bool:
        yearly = flow.frequency == 1 and flow.timing == "advance"
        return self.start == "year-2" or (self.start == "second-payment" and yearly)

    def _started(self, flow: Flow) -> Iterator[Flow]:
        if self.start == "year-1":
            yield flow
        elif not self._skips_a_year(flow):
            yield from without_first_payment(flow)
        elif not is_zero(term := less(flow.term, 1)):
            yield replace(flow, defer=1, term=term, amount=later(flow.amount, 1))


@dataclass(frozen=True, repr=False, kw_only=True)
class Claim(Cost, Expense):
    """Paid with a claim ``on`` "death", "maturity" or "both".

    ``amount`` is paid once for each claim, however many benefits make it up, and grows by ``inflation``
    from issue to the claim. ``of_sum`` is a share of the benefit without bonuses, and ``of_benefit`` of all
    that is paid.
    """

    of_sum: float = 0
    of_benefit: float = 0
    on: str = "both"
    inflation: float = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of("on", self.on, CLAIMS)

    def flows(self, policy: Outline) -> Iterator[Flow]:
        claims = [flow for flow in policy.benefits if self._covers(flow)]
        if not is_zero(self.amount):
            for flow in _once_each(claims):
                yield self._like(flow, _claim_label(flow), self._inflated(flow) * flow.amount.at(0))
        if self.of_sum:
            for flow in claims:
                if not flow.per_premium:
                    yield self._like(flow, _claim_label(flow), flow.amount * self.of_sum)

    def share_of(self, benefit: Flow) -> Flow | None:
        if not (self.of_benefit and self._covers(benefit)):
            return None
        amount = benefit.amount * self.of_benefit
        return self._like(benefit, _claim_label(benefit), amount, per_premium=benefit.per_premium)

    def _covers(self, benefit: Flow) -> bool:
        if benefit.kind == "death":
            return self.on != "maturity"
        return isinstance(benefit.source, MaturityBenefit) and self.on != "death"

    def _inflated(self, claim: Flow) -> Amount:
        if not self.inflation:
            return Level(self.amount)
        if claim.kind == "survival":
            return Level(self.amount * (1 + self.inflation) ** claim.term)
        if claim.timing == "year-end":
            return _inflating(self.amount, self.inflation, ahead=claim.defer + claim.delay + 1)
        return _inflating(self.amount, self.inflation, ahead=claim.defer + claim.delay, growth="continuous")


@dataclass(frozen=True, repr=False, kw_only=True)
class PerPayment(Cost, Expense):
    """``amount`` with each payment of an annuity (a year, if it is continuous), and a share of the payment.

    The amount is quoted for the first policy year, and rises by ``inflation`` on each anniversary.
    """

    of_benefit: float = 0
    inflation: float = 0

    def flows(self, policy: Outline) -> Iterator[Flow]:
        for flow in policy.benefits:
            if flow.kind == "annuity" and not is_zero(self.amount):
                amount = _inflating(self.amount * flow.frequency, self.inflation, ahead=flow.defer)
                yield self._like(flow, "Annuity expenses", amount)

    def share_of(self, benefit: Flow) -> Flow | None:
        if not self.of_benefit or benefit.kind != "annuity":
            return None
        return self._like(benefit, "Annuity expenses", benefit.amount * self.of_benefit)


@dataclass(frozen=True, repr=False)
class Profit(Cost):
    """An expected present value of profit: ``amount``, and shares of a year's premiums and of them all."""

    _: KW_ONLY
    of_annual_premium: float = 0
    of_premiums: float = 0

    def flows(self, policy: Outline) -> Iterator[Flow]:
        premiums = policy.premiums
        yield from self._at_issue(policy, "Profit", self.amount, self.of_annual_premium * premiums.frequency)
        if self.of_premiums:
            yield self._like(premiums, "Profit", premiums.amount * self.of_premiums, per_premium=True)

    def _limit(self, share: str) -> float:
        return 1 if share == "of_premiums" else 2


def _fixed(expense: Initial | Renewal, policy: Outline) -> Value:
    return expense.amount + expense.of_sum * policy.sum_assured if expense.of_sum else expense.amount


def _inflating(amount: Value, inflation: float, *, ahead: Value, growth: str = "yearly") -> Amount:
    """An amount that starts ``ahead`` years after the date for which it is quoted."""
    return Compound(amount * (1 + inflation) ** ahead, inflation, growth) if inflation else Level(amount)


def _claim_label(claim: Flow) -> str:
    return f"Claim expenses on {'death' if claim.kind == 'death' else 'maturity'}"


def _once_each(claims: list[Flow]) -> Iterator[Flow]:
    """The claims as unit amounts, less any cover that an earlier one on the same lives gives too."""
    for index, claim in enumerate(claims):
        pieces = [replace(claim, amount=Level(1))]
        for earlier in claims[:index]:
            if (earlier.kind, earlier.on) == (claim.kind, claim.on):
                pieces = [part for piece in pieces for part in _outside(piece, earlier)]
        yield from pieces


def _outside(claim: Flow, other: Flow) -> Iterator[Flow]:
    if claim.kind == "survival":
        if apart := only_where(claim.term != other.term, claim):
            yield apart
        return
    before = replace(claim, term=shorter(claim.term, less(other.defer, claim.defer)))
    if np.any(before.term):
        yield before
    if other.end is not None:
        start = longer(claim.defer, other.end)
        if (term := less(claim.end, start)) is None or np.any(term):
            yield replace(claim, defer=start, term=term)
