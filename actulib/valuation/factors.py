"""Annuity and assurance factors.

In each, ``age`` is an age at selection or a status, ``duration`` is the time since selection, and ``term``
counts from the end of any deferment. Ages, terms, durations and amounts broadcast as arrays.
"""

from math import isfinite
from typing import Any

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Array, Numbers, Value, common_shape, finite, one_of, plain, whole
from actulib.valuation.amounts import Amount, as_amount
from actulib.valuation.basis import Basis, checked_basis
from actulib.valuation.engine import NOW, deferred, period, present_value, term_of
from actulib.valuation.interest import Interest, as_interest
from actulib.valuation.shapes import power
from actulib.valuation.statuses import Reversionary, Status, as_status
from actulib.valuation.sums import is_short_table, one_life_totals
from actulib.valuation.years import Stream

ANNUITY_TIMINGS = ("advance", "arrears", "continuous")
CLAIM_TIMINGS = ("year-end", "immediate")


def annuity(
    basis: Basis,
    age: Numbers | Status,
    term: Numbers | None = None,
    *,
    timing: str = "advance",
    frequency: int = 1,
    defer: Numbers = 0,
    guarantee: Numbers = 0,
    amount: Amount | Numbers = 1,
    duration: Numbers = 0,
) -> Value:
    """The sum of v^t tpx over the payment dates, for ``amount`` a year in ``frequency`` instalments.

    ``timing`` is "advance", "arrears" or "continuous". Once payments start, those of the first
    ``guarantee`` years are certain; the term includes them.

    >>> basis = Basis("AM92", interest=0.04)
    >>> round(annuity(basis, 40), 3), round(annuity(basis, 50, term=15, frequency=12), 3)
    (20.005, 11.026)
    """
    stream = annuity_stream(checked_basis(basis).force_of_interest, basis.method, timing, frequency)
    if (
        _are_zero(defer, guarantee)
        and (known := _quick(basis, age, duration, term, amount, stream)) is not None
    ):
        return known
    status, paid = as_status(age, duration), as_amount(amount).per_year(stream.frequency, timing)
    years, wait, terms = term_of(term, paid), period("defer", defer), paid.terms()
    value = present_value(basis, status, stream, years, wait, terms)
    if _are_zero(guarantee):
        return value
    certain = guaranteed_years(status, guarantee, years)
    common_shape(value, certain)
    starts = present_value(basis, status, stream._replace(timing="survival"), wait)
    at_risk = present_value(basis, status, stream, certain, wait, terms)
    return plain(value - at_risk + starts * _certain(stream, certain, NOW, paid))


def assurance(
    basis: Basis,
    age: Numbers | Status,
    term: Numbers | None = None,
    *,
    timing: str = "year-end",
    defer: Numbers = 0,
    delay: Numbers = 0,
    amount: Amount | Numbers = 1,
    moment: int = 1,
    duration: Numbers = 0,
) -> Value:
    """E[Z^moment], where Z is the present value of ``amount`` paid on death within the term.

    ``timing`` is "year-end" or "immediate", and payment is ``delay`` years after that.

    >>> round(assurance(Basis("AM92 Select", interest=0.04), 45), 5)
    0.27583
    """
    moment = _moment(moment)
    stream = _stream(basis, one_of("timing", timing, CLAIM_TIMINGS), moment)
    if (
        moment == 1
        and _are_zero(defer, delay)
        and (known := _quick(basis, age, duration, term, amount, stream)) is not None
    ):
        return known
    paid = as_amount(amount)
    years, wait = term_of(term, paid), period("defer", defer)
    value = present_value(basis, as_status(age, duration), stream, years, wait, power(paid.terms(), moment))
    if _are_zero(delay):
        return value
    late = period("delay", delay)
    common_shape(value, late)
    return plain(value * np.exp(-stream.delta * late))


def pure_endowment(
    basis: Basis,
    age: Numbers | Status,
    term: Numbers,
    *,
    amount: Amount | Numbers = 1,
    moment: int = 1,
    duration: Numbers = 0,
) -> Value:
    """v^n npx times ``amount``, paid on survival. An amount that varies pays what it has reached by then.

    >>> round(pure_endowment(Basis("AM92", interest=0.04), 45, term=20), 5)
    0.41075
    """
    moment = _moment(moment)
    stream = _stream(basis, "survival", moment)
    if (
        moment == 1
        and term is not None
        and (known := _quick(basis, age, duration, term, amount, stream)) is not None
    ):
        return known
    years = period("term", term)
    terms = power(as_amount(_final(amount, years)).terms(), moment)
    return present_value(basis, as_status(age, duration), stream, years, NOW, terms)


def endowment(
    basis: Basis,
    age: Numbers | Status,
    term: Numbers,
    *,
    timing: str = "year-end",
    defer: Numbers = 0,
    amount: Amount | Numbers = 1,
    maturity: Numbers | None = None,
    moment: int = 1,
    duration: Numbers = 0,
) -> Value:
    """A term assurance and a pure endowment. The ``maturity`` payment defaults to the last year's amount.

    >>> round(endowment(Basis("AM92", interest=0.04), 40, term=20), 5)
    0.46433
    """
    years = period("term", term)
    same: dict[str, Any] = {"moment": moment, "duration": duration}
    on_death = assurance(basis, age, term, timing=timing, defer=defer, amount=amount, **same)
    end = term if _are_zero(defer) else years + period("defer", defer)
    final = _final(amount, years) if maturity is None else finite("maturity", maturity)
    return on_death + pure_endowment(basis, age, end, amount=final, **same)


def accumulation(basis: Basis, age: Numbers | Status, term: Numbers, **payments: Any) -> Value:
    """The value per survivor, at the end of the term, of an annuity: its present value over v^n npx.

    It takes the arguments of :func:`annuity`. One payment now accumulates to ``1 / pure_endowment(...)``.
    """
    end = period("term", term) + period("defer", payments.get("defer", 0))
    survivors = pure_endowment(basis, age, end, duration=payments.get("duration", 0))
    if np.any(survivors == 0):
        raise ActulibError("Nobody survives to the end of this term, so there is no value per survivor.")
    return annuity(basis, age, term, **payments) / survivors


def annuity_certain(
    interest: float | Interest,
    term: Numbers | None,
    *,
    timing: str = "advance",
    frequency: int = 1,
    defer: Numbers = 0,
    amount: Amount | Numbers = 1,
) -> Value:
    """The sum of v^t over the payment dates. A term of None is a perpetuity.

    >>> from actulib import Linear
    >>> round(annuity_certain(0.04, 10, timing="arrears", amount=Linear(1, step=1)), 4)
    41.9922
    """
    stream = annuity_stream(as_interest(interest).delta, "exact", timing, frequency)
    paid = as_amount(amount).per_year(stream.frequency, timing)
    return plain(_certain(stream, term_of(term, paid), period("defer", defer), paid))


def accumulation_certain(interest: float | Interest, term: Numbers, **payments: Any) -> Value:
    """The value at the end of the term, with the arguments of :func:`annuity_certain`."""
    value = annuity_certain(interest, term, **payments)
    end = period("term", term) + period("defer", payments.get("defer", 0))
    return plain(value * np.exp(as_interest(interest).delta * end))


def annuity_stream(delta: float, method: str, timing: str, frequency: int) -> Stream:
    """The checked description of an annuity's payments."""
    if type(frequency) is not int or not 0 < frequency <= 366:
        frequency = whole("frequency", frequency, least=1)
        if frequency > 366:
            raise ActulibError(f"frequency={frequency} is more often than daily: use timing='continuous'.")
    if one_of("timing", timing, ANNUITY_TIMINGS) == "continuous" and frequency != 1:
        raise ActulibError("A continuous annuity has no frequency: leave it out, or change the timing.")
    return Stream(timing, frequency, delta, method)


def guaranteed_years(status: Status, guarantee: Numbers, term: Array) -> Array:
    """A checked guarantee period."""
    years = period("guarantee", guarantee)
    common_shape(years, term)
    if isinstance(status, Reversionary) and years.any():
        raise ActulibError("A reversionary annuity starts at a random time, so it cannot take a guarantee.")
    if (years > term).any():
        raise ActulibError("The guarantee is longer than the term, which includes it: lengthen the term.")
    return years


def _certain(stream: Stream, term: Array, defer: Array, amount: Amount) -> Value:
    terms = amount.terms()
    common_shape(term, defer, *(weight for weight, _ in terms))
    return sum(
        weight * deferred((), stream._replace(shape=shape, method="exact"), term, defer)
        for weight, shape in terms
    )


def _final(amount: Amount | Numbers, term: Array) -> Value:
    """The amount at the very end of the term."""
    if not isinstance(amount, Amount):
        return amount
    term_of(term, amount)
    last_year = np.maximum(np.ceil(term) - 1, 0)
    return amount.at(last_year, term - last_year)


def _stream(basis: Basis, timing: str, moment: int) -> Stream:
    return Stream(timing, 1, moment * checked_basis(basis).force_of_interest, basis.method)


def _moment(moment: int) -> int:
    if type(moment) is not int or not 0 < moment <= 10:
        moment = whole("moment", moment, least=1)
        if moment > 10:
            raise ActulibError(f"moment must be 10 or less, not {moment}.")
    return moment


def _are_zero(first: object, second: object = 0) -> bool:
    return type(first) is int and type(second) is int and not (first or second)


def _quick(basis: Basis, age: Any, duration: Any, term: Any, amount: Any, stream: Stream) -> float | None:
    """The value for one life on one table with plain whole numbers, or None if the case is any other."""
    if not (type(age) is int and type(duration) is int and 0 <= age < 1000 and 0 <= duration < 1000):
        return None
    if not (term is None or (type(term) is int and term >= 0)):
        return None
    if not (type(amount) in (int, float) and isfinite(amount) and len(basis.tables) == 1):
        return None
    if not is_short_table(basis.tables[0]):
        return None
    totals = one_life_totals(basis.tables[0], age, duration, stream)
    return float(amount * totals[-1 if term is None or term >= len(totals) else term])
