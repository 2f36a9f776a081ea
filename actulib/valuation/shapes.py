"""The patterns over time from which every amount, and every power of an amount, is a weighted sum."""

from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np

from actulib.numeric import Array, Value


class Shape(NamedTuple):
    """The pattern k^stepped_power t^smooth_power exp(stepped_growth k + smooth_growth t) by_year[k].

    Here t is the time and k its whole years. The last entry of ``by_year`` holds for all later years.
    """

    stepped_power: int = 0
    smooth_power: int = 0
    stepped_growth: float = 0.0
    smooth_growth: float = 0.0
    by_year: tuple[float, ...] = (1.0,)

    @property
    def growth(self) -> float:
        """The force at which the pattern grows in the long run."""
        return self.stepped_growth + self.smooth_growth

    def steps(self, year: Array) -> Value:
        """The factors that hold throughout a year, leaving out growth."""
        listed = np.take(self.by_year, year, mode="clip") if len(self.by_year) > 1 else self.by_year[0]
        return listed * year.astype(float) ** self.stepped_power if self.stepped_power else listed

    def times(self, other: "Shape") -> "Shape":
        """The product of two patterns."""
        years = np.arange(max(len(self.by_year), len(other.by_year)))
        listed = np.take(self.by_year, years, mode="clip") * np.take(other.by_year, years, mode="clip")
        return Shape(
            self.stepped_power + other.stepped_power,
            self.smooth_power + other.smooth_power,
            self.stepped_growth + other.stepped_growth,
            self.smooth_growth + other.smooth_growth,
            tuple(listed.tolist()),
        )


LEVEL = Shape()

Terms: TypeAlias = list[tuple[Value, Shape]]
"""Weights, which may differ from policy to policy, each with its pattern."""


def power(terms: Terms, exponent: int) -> Terms:
    """The terms of an amount raised to a whole power."""
    result = terms
    for _ in range(exponent - 1):
        merged: dict[Shape, Value] = {}
        for (weight, shape), (other_weight, other) in product(result, terms):
            both = shape.times(other)
            merged[both] = merged.get(both, 0) + np.multiply(weight, other_weight, dtype=float)
        result = [(weight, shape) for shape, weight in merged.items()]
    return result
