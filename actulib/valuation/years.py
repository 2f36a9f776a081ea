"""The expected present value of one year's payments. Every factor is a sum of these."""

from typing import NamedTuple

import numpy as np

from actulib.mortality.base import CERTAIN, Mortality
from actulib.numeric import Array, Value, gauss
from actulib.valuation.shapes import LEVEL, Shape

_ONE = np.asarray(1)


class Exposure(NamedTuple):
    """Lives that follow one table or law."""

    mortality: Mortality
    age: Array
    duration: Array

    def hazard(self, years: Array, method: str) -> Array:
        return self.mortality.hazard(self.age, self.duration, years, method)

    def later(self, years: Array) -> "Exposure":
        return Exposure(self.mortality, self.age, self.duration + years)

    def widened(self) -> "Exposure":
        """With a further axis, for years or for times within one."""
        return Exposure(self.mortality, self.age[..., None], self.duration[..., None])

    def birthdays(self) -> list[Array]:
        """The times within each coming year, other than its ends, at which the force may jump."""
        attained = self.age + self.duration
        times = [(age - attained) % 1 for age in (0, *self.mortality.breaks)]
        if self.mortality.select_period:
            times.append(-self.duration % 1)
        return [time for time in times if time.any()]


Lives = tuple[Exposure, ...]
"""Lives that must all survive. With none, payments are certain."""


class Stream(NamedTuple):
    """What is paid, and how it is valued.

    ``timing`` is that of an annuity or of an assurance, or ``"survival"`` for one payment at the end.
    """

    timing: str
    frequency: int
    delta: float
    method: str
    shape: Shape = LEVEL
    first_life_only: bool = False
    """A claim arises only if the first of two lives is the one who dies."""

    def share_at_year_end(self) -> float | None:
        """For an annuity valued from the two ends of each year alone, the weight of the later end.

        This is exact for yearly payments; otherwise it is the rule that takes (m - 1)/2m off an annuity-due.
        """
        shift = {"advance": -1, "continuous": 0, "arrears": 1}.get(self.timing)
        if shift is None or not (self.method == "exam" or (self.frequency == 1 and shift)):
            return None
        return (self.frequency + shift) / (2 * self.frequency)


def hazard(lives: Lives, years: Array, method: str) -> Array:
    """Minus the logarithm of the probability that all the lives survive."""
    if not lives:
        return np.zeros(years.shape)
    total = lives[0].hazard(years, method)
    return total + lives[1].hazard(years, method) if len(lives) > 1 else total


def subdivide(breaks: list[Array], length: Array) -> tuple[Array, Array]:
    """Quadrature times and weights from 0 to ``length``, along a new last axis, in pieces between breaks."""
    edges = np.stack(
        np.broadcast_arrays(np.zeros(()), *(np.minimum(time, length) for time in breaks), length), -1
    )
    edges = np.sort(edges, axis=-1)
    nodes, weights = gauss()
    starts, widths = edges[..., :-1, None], np.diff(edges)[..., None]
    shape = (*edges.shape[:-1], (len(breaks) + 1) * len(nodes))
    return (starts + widths * nodes).reshape(shape), (widths * weights).reshape(shape)


def year_values(lives: Lives, stream: Stream, year: Array, part: Array | None = None) -> Array:
    """The value now of the payments in ``year`` (counted from 0), or in the first ``part`` of it."""
    shape = stream.shape
    reached = np.exp((shape.growth - stream.delta) * year - hazard(lives, year, stream.method))
    if stream.timing == "survival":
        return np.asarray(reached)
    within = _Year(lives, stream, year, part, reached)
    value = within.assurance() if stream.timing in ("year-end", "immediate") else within.annuity()
    return np.asarray(reached * (shape.steps(year) * value))


class _Year:
    """One year's payments, valued at its start for lives then alive."""

    def __init__(self, lives: Lives, stream: Stream, year: Array, part: Array | None, reached: Array) -> None:
        self.lives, self.stream, self.year, self.reached = lives, stream, year, reached
        self.whole, self.length = part is None, _ONE if part is None else part

    def annuity(self) -> Value:
        timing, frequency = self.stream.timing, self.stream.frequency
        if self.whole and (late := self.stream.share_at_year_end()) is not None:
            start = (1 - late) * self.worth(0.0, self.year)
            return start + late * self.worth(1.0, self.year) * np.exp(-self.year_hazard()) if late else start
        if timing == "continuous":
            times, weights = self.nodes()
        else:
            times = (np.arange(frequency) + (timing == "arrears")) / frequency
            end = self.length[..., None]
            weights = (times < end - 1e-9 if timing == "advance" else times <= end + 1e-9) / frequency
        return (weights * self.worth(times, self.year[..., None]) * np.exp(-self.hazard_to(times))).sum(-1)

    def assurance(self) -> Value:
        dying = -np.expm1(-self.year_hazard())
        exact = self.stream.timing == "immediate" and self.stream.method != "exam"
        if exact:
            # By parts, which needs no density and so copes with a year in which death is certain.
            times, weights = self.nodes()
            slope = self.slope(times, self.year[..., None])
            value = self.worth(self.length, self.year) * dying + (
                weights * slope * np.expm1(-self.hazard_to(times))
            ).sum(-1)
        else:
            value = (
                self.worth(1.0 if self.stream.timing == "year-end" else self.length / 2, self.year) * dying
            )
        return value * self.first_share(discounted=exact) if self.stream.first_life_only else value

    def first_share(self, *, discounted: bool) -> Value:
        """The share of the year's first deaths that falls on the first life."""
        times, weights = self.nodes()
        weights = weights * np.exp(-np.minimum(self.hazard_to(times), 400))
        if discounted:
            weights = weights * self.worth(times, self.year[..., None])
        x, y = (
            (weights * life.mortality.intensity(life.age, life.duration + times, self.stream.method)).sum(-1)
            for life in self.starting()
        )
        return x / np.where(x + y == 0, 1, x + y)

    def worth(self, time: Array | float, year: Array) -> Value:
        """Growth and discount from the start of the year."""
        shape = self.stream.shape
        factor = np.exp((shape.smooth_growth - self.stream.delta) * time)
        return factor * (year + time) ** float(shape.smooth_power) if shape.smooth_power else factor

    def slope(self, time: Array, year: Array) -> Value:
        """The derivative of :meth:`worth`."""
        shape = self.stream.shape
        relative = (
            shape.smooth_growth - self.stream.delta + shape.smooth_power / np.maximum(year + time, 1e-300)
        )
        return self.worth(time, year) * relative

    def starting(self) -> Lives:
        return tuple(life.later(self.year).widened() for life in self.lives)

    def hazard_to(self, times: Array) -> Array:
        return hazard(self.starting(), times, self.stream.method)

    def year_hazard(self) -> Array:
        return hazard(tuple(life.later(self.year) for life in self.lives), self.length, self.stream.method)

    def nodes(self) -> tuple[Array, Array]:
        breaks = [time for life in self.lives for time in life.birthdays()]
        yearly = self.year_hazard()
        steepest = np.where((self.reached > 1e-12) & (yearly < CERTAIN / 100), yearly, 0).max(initial=1)
        halvings = np.arange(1, np.log2(steepest / 4))  # Finer pieces where survival falls very fast.
        return subdivide([*breaks, *0.5**halvings], self.length)
