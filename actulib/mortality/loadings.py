"""Mortality made from other mortality: scaled, added to, rated up or spliced."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from actulib.errors import ActulibError
from actulib.mortality.base import CERTAIN, NEGLIGIBLE, Mortality
from actulib.mortality.tables import LifeTable
from actulib.numeric import Array, number, whole

_OLDEST_ENTRY = 150
"""A law that is turned into a table is given rates for lives up to this age at least."""


@dataclass(frozen=True)
class Adjusted(Mortality):
    """Mortality that keeps the ages and the select period of the ``base`` from which it is made."""

    base: Mortality

    @property
    def credit(self) -> str:
        return self.base.credit

    @property
    def is_law(self) -> bool:
        return self.base.is_law

    @property
    def first_age(self) -> float:
        return self.base.first_age

    @property
    def limiting_age(self) -> float:
        return self.base.limiting_age

    @property
    def extract_end(self) -> float:
        return self.base.extract_end

    @property
    def select_period(self) -> int:
        return self.base.select_period

    @property
    def last_select_age(self) -> float:
        return self.base.last_select_age

    @property
    def radix(self) -> tuple[float, float]:
        return self.base.radix

    @property
    def breaks(self) -> tuple[float, ...]:
        return self.base.breaks

    def _view(self, select: bool) -> Mortality:
        return self if select == (self.select_period > 0) else self._other_view

    @cached_property
    def _other_view(self) -> Mortality:
        other = self.base._view(not self.select_period)
        return self if other is self.base else replace(self, base=other)

    def _years(self, name: str, value: float) -> float:
        return number(name, value) if self.is_law else whole(f"On a table, {name}", value)


@dataclass(frozen=True)
class ChangedForce(Adjusted):
    """The force ``multiple * mu + extra``."""

    multiple: float = 1.0
    extra: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "multiple", number("the multiple of the force", self.multiple, least=0))
        object.__setattr__(self, "extra", number("the extra force", self.extra, least=0))

    @property
    def name(self) -> str:
        change = f"{self.extra:g} added to the force" if self.extra else f"the force times {self.multiple:g}"
        return f"{self.base.name} with {change}"

    def _hazard(self, age: Array, duration: Array, years: Array) -> Array:
        hazard = self.base._hazard(age, duration, years)
        return np.where(hazard > CERTAIN / 2, hazard, self.multiple * hazard + self.extra * years)

    def _force(self, age: Array, duration: Array) -> Array:
        return self.multiple * self.base._force(age, duration) + self.extra


@dataclass(frozen=True)
class ScaledRates(Adjusted):
    """The one-year rates ``min(multiple * q, 1)``. The result is a table, even when the base is a law."""

    multiple: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "multiple", number("the multiple of q", self.multiple, least=0))

    @property
    def name(self) -> str:
        return f"{self.base.name} with q times {self.multiple:g}"

    @property
    def is_law(self) -> bool:
        return False

    @property
    def first_age(self) -> float:
        return self._table.first_age

    @property
    def limiting_age(self) -> float:
        return self._table.limiting_age

    @property
    def last_select_age(self) -> float:
        return self._table.last_select_age

    @cached_property
    def _table(self) -> LifeTable:
        ultimate = self.base.ultimate
        last = ultimate.last_age
        if last == np.inf:  # Go on until the scaled rates too have left nobody alive.
            oldest = ultimate._future(np.asarray(_OLDEST_ENTRY), np.asarray(0))
            last = _OLDEST_ENTRY + max(len(oldest), NEGLIGIBLE) / min(max(self.multiple, 0.01), 1)
        ages = np.arange(int(np.ceil(ultimate.first_age)), int(last))
        rates = np.append(np.minimum(self.multiple * ultimate.q(ages), 1), 1)
        first = int(last) - len(ages)
        if not self.select_period:
            return LifeTable.from_q(rates, first)
        entry = np.arange(
            int(np.ceil(self.base.first_age)), int(min(self.base.last_select_age, _OLDEST_ENTRY)) + 1
        )
        hazards = self.base._hazard(entry[:, None], np.arange(self.select_period), np.asarray(1))
        select = np.minimum(-self.multiple * np.expm1(-hazards), 1)
        return LifeTable.from_q(rates, first, select=select, first_select_age=entry[0])

    def _hazard(self, age: Array, duration: Array, years: Array) -> Array:
        return self._table._hazard(age, duration, years)

    def _force(self, age: Array, duration: Array) -> Array:
        return self._table._force(age, duration)


@dataclass(frozen=True)
class Rated(Adjusted):
    """The mortality of a life ``years`` older."""

    years: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "years", self._years("the age rating", self.years))
        if self.limiting_age <= 0:
            raise ActulibError(f"A rating of {self.years:g} years leaves no ages in {self.base.name}.")

    @property
    def name(self) -> str:
        return f"{self.base.name} rated {'down' if self.years < 0 else 'up'} {abs(self.years):g} years"

    @property
    def first_age(self) -> float:
        return self.base.first_age - self.years

    @property
    def limiting_age(self) -> float:
        return self.base.limiting_age - self.years

    @property
    def extract_end(self) -> float:
        return self.base.extract_end - self.years

    @property
    def last_select_age(self) -> float:
        return self.base.last_select_age - self.years

    @property
    def radix(self) -> tuple[float, float]:
        age, lives = self.base.radix
        return age - self.years, lives

    @property
    def breaks(self) -> tuple[float, ...]:
        return tuple(age - self.years for age in (0, *self.base.breaks))

    def _hazard(self, age: Array, duration: Array, years: Array) -> Array:
        return self.base._hazard(age + self.years, duration, years)

    def _force(self, age: Array, duration: Array) -> Array:
        return self.base._force(age + self.years, duration)


@dataclass(frozen=True)
class Spliced(Adjusted):
    """The ``base`` mortality below ``age``, and the ``later`` mortality from then on."""

    age: float
    later: Mortality

    def __post_init__(self) -> None:
        object.__setattr__(self, "age", self._years("the age of the splice", self.age))
        if self.later.select_period:
            raise ActulibError(
                f"The later table of a splice must be ultimate: use {self.later.ultimate.name}."
            )
        for part in (self.base, self.later):
            if not part.first_age <= self.age < part.limiting_age:
                raise ActulibError(f"The splice at age {self.age:g} is outside the ages of {part.name}.")

    @property
    def name(self) -> str:
        return f"{self.base.name} to age {self.age:g}, then {self.later.name}"

    @property
    def credit(self) -> str:
        return "; ".join(dict.fromkeys(filter(None, (self.base.credit, self.later.credit))))

    @property
    def is_law(self) -> bool:
        return self.base.is_law and self.later.is_law

    @property
    def limiting_age(self) -> float:
        return self.later.limiting_age

    @property
    def extract_end(self) -> float:
        return self.later.extract_end

    @property
    def last_select_age(self) -> float:
        return self.base.last_select_age if self.age > self.base.last_select_age else self.last_age

    @property
    def breaks(self) -> tuple[float, ...]:
        return (*self.base.breaks, self.age, *self.later.breaks)

    def _hazard(self, age: Array, duration: Array, years: Array) -> Array:
        attained = age + duration
        before = np.minimum(years, np.maximum(self.age - attained, 0))
        after = self.later._hazard(np.maximum(attained, self.age), np.asarray(0), years - before)
        return np.asarray(self.base._hazard(age, duration, before) + after)

    def _force(self, age: Array, duration: Array) -> Array:
        attained = age + duration
        later = self.later._force(np.maximum(attained, self.age), np.asarray(0))
        return np.where(attained < self.age, self.base._force(age, duration), later)
