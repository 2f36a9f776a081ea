"""The one present-value function: a stream of payments, on a status, after a deferment."""

from math import inf

import numpy as np

from actulib.errors import ActulibError
from actulib.mortality.base import LONGEST
from actulib.mortality.extracts import warn_past_end
from actulib.numeric import Array, Numbers, Value, common_shape, is_whole, not_negative, plain
from actulib.valuation.amounts import Amount, Schedule
from actulib.valuation.basis import Basis
from actulib.valuation.shapes import LEVEL, Terms
from actulib.valuation.statuses import Contingent, Reversionary, Status
from actulib.valuation.sums import FOR_LIFE, total
from actulib.valuation.years import Exposure, Lives, Stream

NOW = np.asarray(0)
UNIT: Terms = [(1, LEVEL)]


def period(name: str, years: Numbers) -> Array:
    """A checked length of time, as integers where it is whole."""
    array = not_negative(name, years)
    if array.max(initial=0) > LONGEST:
        raise ActulibError(f"{name} is {array.max():g} years, which is too long: the most is {LONGEST}.")
    return _compact(array)


def term_of(term: Numbers | None, amount: Amount | None = None) -> Array:
    """A checked term. None means for life, or to the end of a schedule."""
    known = inf if amount is None else amount.years
    if term is None:
        term = known if isinstance(amount, Schedule) else inf
    years = not_negative("term", term, unlimited=True)
    if known < inf and years.max(initial=0) > known:
        raise ActulibError(
            f"The schedule has amounts for {known} years only: shorten the term, or add then=0."
        )
    return years if years.dtype.kind == "i" else _compact(np.minimum(years, FOR_LIFE))


def _compact(years: Array) -> Array:
    years = np.asarray(years)
    return years.astype(int) if years.dtype.kind == "f" and is_whole(years) else years


def exposures(basis: Basis, status: Status) -> Lives:
    """The lives of a status with their tables, checked against them."""
    lives = []
    for life in status.lives:
        mortality, age, duration = life.mortality(basis), np.asarray(life.age), np.asarray(life.duration)
        common_shape(age, duration)
        mortality.check(age, duration)
        lives.append(Exposure(mortality, _compact(age), _compact(duration)))
    return tuple(lives)


def present_value(
    basis: Basis, status: Status, stream: Stream, term: Array, defer: Array = NOW, terms: Terms = UNIT
) -> Value:
    """The expected present value of ``terms`` paid as ``stream`` for ``term`` years after ``defer``."""
    _check_sense(status, stream)
    ages = (column for life in status.lives for column in (life.age, life.duration))
    common_shape(term, defer, *ages, *(weight for weight, _ in terms))
    parts = [(sign, exposures(basis, part), isinstance(part, Contingent)) for sign, part in status.parts()]
    values = []
    for weight, shape in terms:
        signed = []
        for sign, lives, contingent in parts:
            value = deferred(lives, stream._replace(shape=shape, first_life_only=contingent), term, defer)
            signed.append(value if sign > 0 else -value)
        unit = sum(signed[1:], signed[0])
        if len(parts) > 1 and min(shape.by_year) >= 0:
            unit = np.maximum(unit, 0)  # The parts may cancel to a rounding error below zero.
        values.append(unit if type(weight) is int and weight == 1 else weight * unit)
    return plain(sum(values[1:], values[0]))


def deferred(lives: Lives, stream: Stream, term: Array, defer: Array) -> Array:
    """The value for lives that must all survive the deferment."""
    for life in lives:
        if life.mortality.extract_end < inf:
            unneeded = 1 / stream.frequency if stream.timing == "advance" else 0
            warn_past_end(life.mortality, life.age, life.duration, defer, term, -unneeded)
    if not defer.ndim and not defer:
        return total(lives, stream, term)
    reaching = total(lives, Stream("survival", 1, stream.delta, stream.method), defer)
    return np.asarray(reaching * total(tuple(life.later(defer) for life in lives), stream, term))


def _check_sense(status: Status, stream: Stream) -> None:
    on_death = stream.timing in ("year-end", "immediate")
    if isinstance(status, Reversionary) and on_death:
        raise ActulibError(
            "Reversionary is for annuities. For a payment on one death before another, use Contingent."
        )
    if isinstance(status, Contingent) and not on_death:
        raise ActulibError(
            "Contingent is for payments on death. For an annuity after a death, use Reversionary."
        )
