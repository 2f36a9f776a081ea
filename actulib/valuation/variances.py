"""Variances of the present values of assurances and annuities."""

from typing import Any

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Numbers, Value, plain, running_integral
from actulib.valuation.amounts import Amount, as_amount
from actulib.valuation.basis import Basis
from actulib.valuation.engine import exposures, period, term_of
from actulib.valuation.factors import annuity, annuity_stream, assurance, endowment, guaranteed_years
from actulib.valuation.probabilities import survival
from actulib.valuation.statuses import Reversionary, Status, as_status
from actulib.valuation.sums import horizon
from actulib.valuation.years import subdivide


def assurance_variance(
    basis: Basis, age: Numbers | Status, term: Numbers | None = None, **cover: Any
) -> Value:
    """E[Z^2] - E[Z]^2, with the arguments of :func:`assurance`.

    >>> round(assurance_variance(Basis("AM92 Select", interest=0.04), 52, amount=100), 2)
    236.64
    """
    return _spread(*(assurance(basis, age, term, moment=moment, **cover) for moment in (1, 2)))


def endowment_variance(basis: Basis, age: Numbers | Status, term: Numbers, **cover: Any) -> Value:
    """E[Z^2] - E[Z]^2, with the arguments of :func:`endowment`."""
    return _spread(*(endowment(basis, age, term, moment=moment, **cover) for moment in (1, 2)))


def annuity_variance(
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
    """The variance of an annuity's present value Y. For a level annuity-due it is (2A - A^2)/d^2.

    If c(t) is the discounted payment at t and C(t) the total before it, E[Y^2] sums c (2C + c) tpx. Under the
    exam method a continuous annuity stops at mid-year, as claims acceleration assumes, and an m-thly one is
    valued with uniform deaths.

    >>> round(annuity_variance(Basis("AM92 Select", interest=0.04), 52, amount=100))
    159967
    """
    options: dict[str, Any] = {"timing": timing, "frequency": frequency, "defer": defer, "duration": duration}
    shape = np.shape(annuity(basis, age, term, guarantee=guarantee, amount=amount, **options))
    stream = annuity_stream(basis.force_of_interest, basis.method, timing, frequency)
    status, paid = as_status(age, duration), as_amount(amount).per_year(stream.frequency, timing)
    if isinstance(status, Reversionary):
        raise ActulibError(
            "For the variance of a reversionary annuity, describe it as a Policy and use its loss."
        )
    years, wait = term_of(term, paid), period("defer", defer)
    certain = guaranteed_years(status, guarantee, years)

    lives = tuple(life.later(wait) for life in exposures(basis, status))
    streams = [stream._replace(shape=pattern) for _, pattern in paid.terms()]
    streams += [each._replace(delta=2 * each.delta, shape=each.shape.times(each.shape)) for each in streams]
    longest = int(np.ceil(years.max(initial=0)))
    count = max(
        horizon(exposures(basis, part), each, longest) for each in streams for _, part in status.parts()
    )
    # Axes: the year, the time within it, then those of the policies.
    policies = (1,) * len(shape)
    year = np.arange(count).reshape(-1, 1, *policies)
    mid_year = timing == "continuous" and basis.method == "exam"
    if timing == "continuous":
        breaks = [
            np.asarray(0.5),
            years % 1,
            certain % 1,
            *(time for life in lives for time in life.birthdays()),
        ]
        nodes = subdivide([time for time in breaks if time.any()], np.ones(shape))
        within, weight = (np.moveaxis(values, -1, 0) for values in nodes)
    else:
        within = ((np.arange(stream.frequency) + (timing == "arrears")) / stream.frequency).reshape(
            -1, *policies
        )
        weight = np.asarray(1 / stream.frequency)
    time = year + within
    covered = time + (-1e-9 if timing == "arrears" else 1e-9)
    payment = (covered < years) * weight * paid.at(year, within) * np.exp(-stream.delta * (wait + time))
    alive = survival(
        basis, status, wait + np.where(covered < certain, 0, np.round(time) if mid_year else time)
    )
    payment, alive = (values.reshape(-1, *shape) for values in np.broadcast_arrays(payment, alive))
    so_far = running_integral(payment) if timing == "continuous" else payment.cumsum(0) - payment / 2
    return _spread((payment * alive).sum(0), (2 * payment * so_far * alive).sum(0))


def _spread(mean: Value, square: Value) -> Value:
    return plain(np.maximum(square - mean**2, 0))
