"""Probabilities and expectations of life, for any status."""

from actulib.errors import ActulibError
from actulib.numeric import Numbers, Value, common_shape, not_negative
from actulib.valuation.basis import Basis, checked_basis
from actulib.valuation.engine import period, present_value, term_of
from actulib.valuation.statuses import Joint, Life, Status, as_status
from actulib.valuation.years import Stream


def survival(basis: Basis, age: Numbers | Status, years: Numbers, *, duration: Numbers = 0) -> Value:
    """tpx: the probability that a life or status lasts ``years``.

    >>> round(survival(Basis("AM92"), Joint(45, 41), years=3), 6)
    0.991813
    """
    return present_value(
        basis, as_status(age, duration), _undiscounted(basis, "survival"), period("years", years)
    )


def death_probability(
    basis: Basis,
    age: Numbers | Status,
    years: Numbers | None = 1,
    *,
    defer: Numbers = 0,
    duration: Numbers = 0,
) -> Value:
    """m|nqx: the probability that a life or status fails in the ``years`` after ``defer`` (None for ever).

    >>> from actulib import ConstantForce, Contingent
    >>> pair = Basis((ConstantForce(0.03), ConstantForce(0.02)))
    >>> round(death_probability(pair, Contingent(60, 60), years=None), 6)
    0.6
    """
    term = term_of(None if years is None else not_negative("years", years, unlimited=True))
    return present_value(
        basis, as_status(age, duration), _undiscounted(basis, "year-end"), term, period("defer", defer)
    )


def expectation_of_life(
    basis: Basis,
    age: Numbers | Status,
    term: Numbers | None = None,
    *,
    complete: bool = False,
    duration: Numbers = 0,
) -> Value:
    """The expected whole years that a life or status lasts within the term, or the ``complete`` time."""
    stream = _undiscounted(basis, "continuous" if complete else "arrears")
    if stream.method == "exam":
        stream = stream._replace(method="exact")
    return present_value(basis, as_status(age, duration), stream, term_of(term))


def force_of_mortality(basis: Basis, age: Numbers | Status, *, duration: Numbers = 0) -> Value:
    """The force of mortality of a life, or the sum of the two forces for a joint life."""
    status, method = as_status(age, duration), checked_basis(basis).method
    if not isinstance(status, Life | Joint):
        raise ActulibError("The force of mortality is given for one life or a joint life only.")
    forces = [life.mortality(basis).force(life.age, life.duration, method=method) for life in status.lives]
    common_shape(*forces)
    return sum(forces)


def _undiscounted(basis: Basis, timing: str) -> Stream:
    return Stream(timing, 1, 0.0, checked_basis(basis).method)
