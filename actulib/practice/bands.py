"""The band of right answers: the rounding of every printed value, carried through the working."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from math import floor, log10
from typing import Any, NamedTuple

from actulib.errors import ActulibError
from actulib.notation import Solution, explain
from actulib.notation import symbols as sym
from actulib.notation.evaluation import value
from actulib.practice.marking.formulas import by_annuity
from actulib.practice.quantities import Known, Quantity

CALCULATOR = 2e-5
"""The relative error allowed for writing down intermediate results to five or six figures."""

CONVERSION = 5e-5
"""How far rounded annuities, a rounded delta and five decimal places can move 1 - delta*abar."""

NEAR, CHANCE = 0.05, 0.04
"""Of the numbers within 5% of an answer, pairs of mistakes may claim no more than 4%."""


class Band(NamedTuple):
    low: float
    high: float

    def shifted(self, by: float, wider: float) -> "Band":
        return Band(self.low + by - wider, self.high + by + wider)

    @property
    def half_width(self) -> float:
        return (self.high - self.low) / 2


@lru_cache(maxsize=256)
def worked(quantity: Quantity) -> Solution:
    """The worked solution by the usual route."""
    return _explained(quantity, quantity.values)


def _explained(quantity: Quantity, given: Mapping[str, float], *route: str) -> Solution:
    return explain(quantity.for_solution(route), quantity.basis, given=given, name=quantity.name, using=route)


def from_tables(quantity: Quantity) -> float:
    """The answer of a student who uses the rounded table values at every step."""
    if isinstance(quantity, Known):
        return quantity.value
    given = {
        k: from_tables(each) if isinstance(each, Quantity) else each for k, each in quantity.inputs.items()
    }
    return (worked(quantity) if given == quantity.values else _explained(quantity, given)).rounded


@lru_cache(maxsize=256)
def band(quantity: Quantity) -> Band:
    """The right answers: from printed or exact values, by every route that examiners accept.

    >>> from actulib import Basis
    >>> from actulib.practice.quantities import formula
    >>> [round(end, 1) for end in band(formula("1000*adue:40", Basis("AM92", 0.04)))]
    [20004.1, 20005.9]
    """
    if isinstance(quantity, Known):
        return Band(quantity.value - quantity.error, quantity.value + quantity.error)
    usual = worked(quantity)
    ends = [*usual.band(), quantity.value]
    ends += [_explained(quantity, quantity.values, route).rounded for route in _other_look_ups(quantity)]
    shifts = [
        _explained(quantity, quantity.values, route).exact - usual.exact for route in _accelerations(quantity)
    ]
    slack = _own_rounding(quantity) + carried(quantity)
    return Band(min(ends) + min([0, *shifts]) - slack, max(ends) + max([0, *shifts]) + slack)


def _other_look_ups(quantity: Quantity) -> Iterator[str]:
    """The routes to the same exact answer that would use other printed values."""
    used = [lookup.factor for lookup in worked(quantity).lookups if lookup.source == "tables"]
    if any(factor.kind in ("assurance", "endowment") for factor in used):
        yield "premium-conversion"
    if any(factor.kind in ("annuity", "endowment") and factor.term.is_finite for factor in used):
        yield "whole-life-tables"
    if any(step.factor.kind == "pure-endowment" for step in worked(quantity).steps) and used:
        yield "commutation"


def _accelerations(quantity: Quantity) -> Iterator[str]:
    """The alternatives to (1 + i)^0.5. In a first moment, i/delta lies between that and 1 + i/2."""
    if any(factor.timing == "immediate" or factor.kind == "i" for factor in quantity.factors):
        yield "half-year-simple"
        if any(factor.moment != 1 for factor in quantity.factors):
            yield "i-over-delta"


def by_conversion(quantity: Quantity) -> list[Band]:
    """The band, if there is another, when claims paid at once are valued as 1 - delta*(adue - 1/2)."""
    try:
        answer, error = _converted(quantity)
    except ActulibError:
        return []
    return [band(quantity).shifted(answer - quantity.value, error)] if error else []


def _converted(quantity: Quantity) -> tuple[float, float]:
    """The answer by that route, and what its own rounding adds to the band."""
    given: dict[Any, float] = dict(quantity.values)
    error = 0.0
    for name, each in quantity.inputs.items():
        if isinstance(each, Quantity) and (inner := _converted(each))[1]:
            given[name] = inner[0]
            error += _moved(quantity, name, each.value, inner[1])
    basis = quantity.basis
    for factor in quantity.factors if basis.method == "exam" and not basis.tables[0].is_law else ():
        if (other := by_annuity(factor)) is not factor:
            given[factor] = value(other, basis, quantity.values)
            error += _moved(quantity, factor, value(factor, basis, quantity.values), CONVERSION)
    return (quantity.solved(given) if error else quantity.value), error


def carried(quantity: Quantity) -> float:
    """How far the bands of the side calculations, and their rounding to the penny, can move the answer."""
    total = 0.0
    for name, each in quantity.inputs.items():
        if isinstance(each, Quantity):
            low, high = band(each)
            pennies = 0.005 if each.unit == "money" and not isinstance(each, Known) else 0.0
            error = max(each.value - low, high - each.value) + min(pennies, 1e-4 * abs(each.value))
            total += _moved(quantity, name, each.value, error)
    return total


def _own_rounding(quantity: Quantity) -> float:
    """What follows from writing down each factor that is not printed to the places of one that is."""
    derived = {step.factor for step in worked(quantity).steps}
    slack = CALCULATOR * abs(quantity.value)
    for factor in quantity.factors:
        if factor in derived:
            exact = value(factor, quantity.basis, quantity.values)
            slack += _moved(quantity, factor, exact, _half_unit(factor, exact))
    return slack


def _half_unit(factor: sym.Factor, exact: float) -> float:
    usual = 3 if factor.kind in ("annuity", "accumulation", "e", "l", "deaths") else 5
    return 0.5 * 10.0 ** -max(usual + (factor.kind in ("p", "q", "d", "delta")), places_for(exact, figures=4))


def places_for(number: float, figures: int) -> int:
    """The decimal places that show a number to so many significant figures."""
    return figures - 1 - floor(log10(abs(number))) if number else 0


def _moved(quantity: Quantity, key: Any, exact: float, error: float) -> float:
    try:
        return abs(quantity.solved({**quantity.values, key: exact + error}) - quantity.value)
    except ActulibError:
        return abs(quantity.solved({**quantity.values, key: exact - error}) - quantity.value)


def around(wrong: float, right: float, half_width: float) -> Band:
    """The band of a wrong answer, given the half-width of the right one.

    A mistake of scale scales the rounding with it, and a missing term leaves it as it was. The middle one of
    those two estimates and a thousandth of the wrong answer suits both.
    """
    scaled = half_width * abs(wrong / right) if right else half_width
    margin = sorted([half_width, scaled, abs(wrong) / 1000])[1]
    return Band(wrong - margin, wrong + margin)


def uncrowded(wrong: Sequence[Band], right: float, margin: float) -> list[Band]:
    """Wrong bands, narrowed where there are so many near the answer that a match could be mere chance.

    Marking widens each again by ``margin``, which counts against the share that they may claim.
    """
    reach = NEAR * abs(right)
    is_near = [abs((low + high) / 2 - right) < reach for low, high in wrong]
    covered = sum(each.half_width for each, near in zip(wrong, is_near, strict=True) if near)
    allowed = max(CHANCE * reach - margin * sum(is_near), 0)
    cut = max(1 - allowed / covered, 0) if covered else 0
    return [each.shifted(0, -cut * near * each.half_width) for each, near in zip(wrong, is_near, strict=True)]
