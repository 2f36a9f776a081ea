"""Four ways to pay a life annuity with its bonus."""

from typing import NamedTuple

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Array, Numbers, Value, not_negative, number, one_of, plain
from actulib.valuation import Basis, annuity, force_of_mortality, pure_endowment
from actulib.valuation.basis import checked_basis


class AnnuityPayments(NamedTuple):
    """The yearly rate of payment, bonus included. On the second-order basis all four have the same value."""

    cash: Value
    """b1: the annuity plus the surplus as it arises."""
    increased: Value
    """b2: the surplus buys more annuity as it arises."""
    yearly_cash: Value
    """b3: each year's surplus is spread evenly over that year."""
    yearly_increased: Value
    """b4: each year's surplus buys more annuity at the end of the year."""


def annuity_payments(
    first_order: Basis, second_order: Basis, age: float, t: Numbers, amount: float = 1, *, rule: str = "exact"
) -> AnnuityPayments:
    """The payments at times ``t`` of a continuous life annuity of ``amount`` a year: formulas (5.1) to (5.3).

    The bases may differ in interest and in mortality, and both are integrated exactly. The paper's b4 takes
    each year's surplus by the "trapezoid" ``rule``.

    >>> from actulib import G82
    >>> payments = annuity_payments(Basis(G82(), 0.045), Basis(G82(), 0.08), age=60, t=10, amount=10_000)
    >>> [round(rate) for rate in payments]
    [12853, 13902, 12803, 14136]
    """
    first, second = _exact(first_order), _exact(second_order)
    age, amount, times = number("age", age), number("amount", amount), not_negative("t", t)
    excess, year = second.force_of_interest - first.force_of_interest, np.floor(times).astype(int)

    def price(duration: Array) -> Array:
        return np.asarray(annuity(first, age, timing="continuous", duration=duration))

    def gain(duration: Array) -> Array:
        cautious, realistic = (force_of_mortality(basis, age, duration=duration) for basis in (first, second))
        return np.asarray((excess - cautious + realistic) * price(duration))

    cash, years = 1 + gain(times), np.arange(year.max(initial=0) + 1)
    paid = annuity(second, age, 1, timing="continuous", duration=years)
    carried = pure_endowment(second, age, 1, duration=years)
    if not (carried[:-1].all() and np.all(survivors := pure_endowment(second, age, times))):
        raise ActulibError("Nobody lives that long on the second-order basis: give an earlier t.")
    covered = age + years + 1 < first.mortality.limiting_age
    kept = carried * covered * price(years + covered)
    surplus = price(years) - paid - kept
    bought = surplus[:-1]
    if one_of("rule", rule, ("exact", "trapezoid")) == "trapezoid":
        ends = gain(years)
        bought = (ends[:-1] + carried[:-1] * ends[1:]) / 2
    rates = (
        cash,
        pure_endowment(first, age, times) / survivors,
        (1 + surplus / paid)[year],
        np.append(1, (1 + bought / kept[:-1]).cumprod())[year],
    )
    return AnnuityPayments(*(plain(amount * rate) for rate in rates))


def _exact(basis: Basis) -> Basis:
    if len(checked_basis(basis).tables) > 1:
        raise ActulibError("This annuity is on one life: give a basis with one table.")
    usual = "exact" if basis.mortality.is_law else "udd"
    return basis.replace(method=usual) if basis.method in ("exam", "exact") else basis
