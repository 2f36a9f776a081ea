"""Commutation columns, for those who use them. Valuation does not: their differences lose accuracy."""

from dataclasses import dataclass

import numpy as np

from actulib.mortality.base import Mortality
from actulib.numeric import Array, Numbers, Value, plain, rate


@dataclass(frozen=True)
class Commutation:
    """D = v^x l and C = v^(x+1) d; N and M are their sums from x upwards; S and R are the sums of those.

    >>> from actulib import table
    >>> round(table("AM92 Select").commutation(0.04).D(45), 2)
    1677.42
    """

    mortality: Mortality
    interest: float

    def __post_init__(self) -> None:
        rate("interest", self.interest)

    def D(self, age: Numbers, duration: Numbers = 0) -> Value:
        return plain(
            self.mortality.l(age, duration) * np.exp(-np.log1p(self.interest) * np.add(age, duration))
        )

    def C(self, age: Numbers, duration: Numbers = 0) -> Value:
        return self.D(age, duration) * self.mortality.q(age, duration=duration) / (1 + self.interest)

    def N(self, age: Numbers, duration: Numbers = 0) -> Value:
        return self._sum(age, duration, deaths=False, increasing=False)

    def S(self, age: Numbers, duration: Numbers = 0) -> Value:
        return self._sum(age, duration, deaths=False, increasing=True)

    def M(self, age: Numbers, duration: Numbers = 0) -> Value:
        return self._sum(age, duration, deaths=True, increasing=False)

    def R(self, age: Numbers, duration: Numbers = 0) -> Value:
        return self._sum(age, duration, deaths=True, increasing=True)

    def _sum(self, age: Numbers, duration: Numbers, *, deaths: bool, increasing: bool) -> Value:
        table, delta = self.mortality, float(np.log1p(self.interest))
        x, s = (life[..., None] for life in table._life(age, duration))
        years = table._future(x, s, delta)
        terms: Array = np.exp(-table.hazard(x, s, years) - delta * years)
        if deaths:
            terms = terms * -np.expm1(-table.hazard(x, s + years, np.asarray(1))) / (1 + self.interest)
        return plain(self.D(age, duration) * (terms * (years + 1 if increasing else 1)).sum(-1))
