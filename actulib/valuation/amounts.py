"""Amounts that change from year to year.

An amount's first year is the first year of cover or of payment, after any deferment. The amount of an
annuity is a yearly rate.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from math import inf, log1p
from typing import Any

import numpy as np

from actulib import numeric
from actulib.errors import ActulibError
from actulib.numeric import Array, Numbers, Value, finite, frozen, is_whole, not_negative, one_of, plain
from actulib.valuation.shapes import LEVEL, Shape, Terms


class Amount(ABC):
    """A sum of money by policy year. Amounts can be added together and multiplied by numbers."""

    __array_ufunc__ = None  # So that an array times an amount is an amount.

    @abstractmethod
    def terms(self) -> Terms:
        """The amount as a weighted sum of standard patterns."""

    @abstractmethod
    def _later(self, years: Array) -> "Amount": ...

    @abstractmethod
    def __mul__(self, multiple: Numbers) -> "Amount": ...

    @property
    def years(self) -> float:
        """The number of years for which the amount is known."""
        return inf

    def pieces(self) -> "tuple[Amount, ...]":
        """The level, linear, compound and scheduled amounts that add up to this one."""
        return (self,)

    def per_year(self, frequency: int, timing: str) -> "Amount":
        """The same payments, with any growth per payment restated as continuous growth."""
        return self

    def later(self, years: Numbers) -> "Amount":
        """What is left of the amount after a whole number of years."""
        elapsed = not_negative("years", years)
        if not is_whole(elapsed) and any(
            shape.stepped_power or shape.stepped_growth or len(shape.by_year) > 1 for _, shape in self.terms()
        ):
            raise ActulibError("An amount that changes once a year can be moved on by whole years only.")
        return self._later(elapsed)

    def at(self, year: Numbers, within: Numbers = 0.0) -> Value:
        """The amount ``within`` years into policy year ``year``, which counts from 0."""
        k, u = not_negative("year", year).astype(int), finite("within", within)
        return plain(
            sum(
                weight
                * shape.steps(k)
                * (k + u) ** shape.smooth_power
                * np.exp(shape.growth * k + shape.smooth_growth * u)
                for weight, shape in self.terms()
            )
        )

    def __rmul__(self, multiple: Numbers) -> "Amount":
        return self * multiple

    def __neg__(self) -> "Amount":
        return self * -1

    def __add__(self, other: "Amount | Numbers") -> "Amount":
        return Total((*self.pieces(), *as_amount(other).pieces()))

    def __radd__(self, other: Numbers) -> "Amount":
        return as_amount(other) + self

    def __sub__(self, other: "Amount | Numbers") -> "Amount":
        return self + -as_amount(other)

    def _keep(self, *names: str) -> None:
        for name in names:
            if type(value := getattr(self, name)) is not int:
                label = "amount" if name == "value" else name
                object.__setattr__(self, name, frozen(finite(label, value)))


@dataclass(frozen=True)
class Level(Amount):
    """The same ``value`` every year. A plain number means this."""

    value: Any

    def __post_init__(self) -> None:
        self._keep("value")

    def terms(self) -> Terms:
        return [(self.value, LEVEL)]

    def _later(self, years: Array) -> Amount:
        return self

    def __mul__(self, multiple: Numbers) -> Amount:
        return Level(self.value * finite("multiple", multiple))


@dataclass(frozen=True)
class Linear(Amount):
    """``first`` in the first year and ``step`` more in each later one, or ``first + step * t`` at time t.

    >>> Linear(100_000, step=-1_000).at(3)
    97000.0
    """

    first: Any
    step: Any
    growth: str = "yearly"

    def __post_init__(self) -> None:
        self._keep("first", "step")
        one_of("growth", self.growth, ("yearly", "continuous"))

    def terms(self) -> Terms:
        rising = Shape(stepped_power=1) if self.growth == "yearly" else Shape(smooth_power=1)
        return [(self.first, LEVEL), (self.step, rising)]

    def _later(self, years: Array) -> Amount:
        return replace(self, first=self.first + self.step * years)

    def __mul__(self, multiple: Numbers) -> Amount:
        by = finite("multiple", multiple)
        return replace(self, first=self.first * by, step=self.step * by)


@dataclass(frozen=True)
class Compound(Amount):
    """``first`` at the start, growing at ``rate`` a year: in yearly steps, or continuously.

    With ``growth="per-payment"`` each payment of an annuity is ``rate`` above the one before, and the
    first is ``first / frequency``.

    >>> round(Compound(1_000, rate=0.03).at(2), 2)
    1060.9
    """

    first: Any
    rate: float
    growth: str = "yearly"

    def __post_init__(self) -> None:
        self._keep("first")
        object.__setattr__(self, "rate", numeric.rate("rate", self.rate))
        one_of("growth", self.growth, ("yearly", "per-payment", "continuous"))

    def per_year(self, frequency: int, timing: str) -> Amount:
        if self.growth != "per-payment" or timing not in ("advance", "arrears"):
            return self
        first = self.first / (1 + self.rate) if timing == "arrears" else self.first
        yearly = (1 + self.rate) ** frequency - 1
        if yearly >= 1:
            raise ActulibError(
                f"Growth of {self.rate:g} on each of {frequency} payments is over 100% a year."
            )
        return Compound(first, yearly, "continuous")

    def terms(self) -> Terms:
        if self.growth == "per-payment":
            raise ActulibError(
                "Growth per payment suits only an annuity in advance or in arrears: "
                "use growth='yearly' or growth='continuous'."
            )
        force = log1p(self.rate)
        return [
            (
                self.first,
                Shape(stepped_growth=force) if self.growth == "yearly" else Shape(smooth_growth=force),
            )
        ]

    def _later(self, years: Array) -> Amount:
        return replace(self, first=self.first * np.exp(self.terms()[0][1].growth * years))

    def __mul__(self, multiple: Numbers) -> Amount:
        return replace(self, first=self.first * finite("multiple", multiple))


@dataclass(frozen=True)
class Schedule(Amount):
    """One of ``values`` for each year, and ``then`` in all later years.

    Without ``then``, a factor's term defaults to the schedule's length and may not exceed it.

    >>> Schedule([100, 100, 150], then=0).at([1, 2, 3]).tolist()
    [100.0, 150.0, 0.0]
    """

    values: Any
    then: float | None = None
    scale: Any = field(default=1, repr=False, kw_only=True)
    """A multiple for each policy, when an array of policies shares the schedule."""

    def __post_init__(self) -> None:
        values = finite("a schedule", self.values)
        if values.ndim != 1:
            raise ActulibError("A schedule is a list with one amount for each year.")
        object.__setattr__(self, "values", tuple(values.tolist()))
        if self.then is not None:
            numeric.number("then", self.then)

    @property
    def years(self) -> float:
        return len(self.values) if self.then is None else inf

    def terms(self) -> Terms:
        return [(self.scale, Shape(by_year=(*self.values, self.then or 0.0)))]

    def _later(self, years: Array) -> Amount:
        if not years.ndim:
            return replace(self, values=self.values[int(years) :])
        return Total(
            tuple(
                Schedule(self.values[int(gone) :], self.then or 0.0, scale=self.scale * (years == gone))
                for gone in np.unique(years)
            )
        )

    def __mul__(self, multiple: Numbers) -> Amount:
        by = finite("multiple", multiple)
        if by.ndim:
            return replace(self, scale=self.scale * by)
        return replace(self, values=by * np.array(self.values), then=self.then and float(by * self.then))


@dataclass(frozen=True)
class Total(Amount):
    """Several amounts paid together. Write it as ``a + b``."""

    parts: tuple[Amount, ...]

    @property
    def years(self) -> float:
        return min(part.years for part in self.parts)

    def pieces(self) -> tuple[Amount, ...]:
        return tuple(piece for part in self.parts for piece in part.pieces())

    def per_year(self, frequency: int, timing: str) -> Amount:
        return Total(tuple(part.per_year(frequency, timing) for part in self.parts))

    def terms(self) -> Terms:
        return [term for part in self.parts for term in part.terms()]

    def _later(self, years: Array) -> Amount:
        return Total(tuple(part._later(years) for part in self.parts))

    def __mul__(self, multiple: Numbers) -> Amount:
        return Total(tuple(part * multiple for part in self.parts))


def as_amount(amount: Amount | Numbers) -> Amount:
    """A number, or an array with one for each policy, as a level amount."""
    return amount if isinstance(amount, Amount) else Level(amount)
