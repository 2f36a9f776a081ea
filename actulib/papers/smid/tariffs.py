"""A tariff for a disability annuity, and how to fill in one that is known at a few ages only."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Array, Numbers, Value, finite, is_whole, number, one_of, plain, whole

_OLDEST = 150


@dataclass(frozen=True, init=False, repr=False)
class Tariff:
    """Yearly premiums per unit of benefit by age at entry, waived during a claim, to one ``terminal_age``.

    A claim starts ``deferment`` years after disablement, which is mid-year on average. The last ages, at
    which no claim could start in time, have a rate of zero and may be left out.

    >>> Tariff({62: 0.022, 63: 0.009}, terminal_age=65).rates
    (0.022, 0.009, 0.0)
    """

    first_age: int
    rates: tuple[float, ...]
    terminal_age: int
    deferment: float

    def __init__(self, rates: Mapping[int, float], terminal_age: int, deferment: float = 1) -> None:
        given, terminal_age, deferment = _checked(rates, terminal_age, deferment)
        ages = range(min(given), terminal_age)
        if missing := [age for age in ages if age not in given and terminal_age - age > deferment + 0.5]:
            raise ActulibError(f"There is no rate for age {missing[0]}: give every age, or use fill_in.")
        every = tuple(given.get(age, 0.0) for age in ages)
        vars(self).update(first_age=ages[0], rates=every, terminal_age=terminal_age, deferment=deferment)

    @property
    def ages(self) -> Array:
        """The ages at entry."""
        return np.arange(self.first_age, self.terminal_age)

    @property
    def delay(self) -> float:
        """The mean time from the start of the year of disablement to the start of the claim."""
        return self.deferment + 0.5

    def position(self, age: Numbers) -> Array:
        """The place of each age in :attr:`rates`."""
        ages = finite("age", age)
        if not is_whole(ages) or np.any((ages < self.first_age) | (ages >= self.terminal_age)):
            raise ActulibError(
                f"Give a whole age from {self.first_age} to {self.terminal_age - 1}, not {age!r:.40}."
            )
        return np.asarray(ages.astype(int) - self.first_age)

    def rate(self, age: Numbers) -> Value:
        """The premium at ``age``."""
        return plain(np.array(self.rates)[self.position(age)])

    def rounded(self, decimals: int = 3) -> "Tariff":
        """The tariff as it would be printed: 3 decimals is whole units per 1,000."""
        rates = np.round(self.rates, whole("decimals", decimals))
        return Tariff(dict(zip(self.ages, rates, strict=True)), self.terminal_age, self.deferment)

    def __repr__(self) -> str:
        return f"<Tariff from age {self.first_age} to {self.terminal_age}, deferment {self.deferment:g}>"


def fill_in(
    rates: Mapping[int, float], terminal_age: int, deferment: float = 1, *, method: str = "shaped-spline"
) -> Tariff:
    """A tariff at every age from the youngest given, through the given rates.

    "shaped-spline" passes a natural cubic spline through ln(P/s), where s is the premium per unit of
    inception rate with no interest or decrement. "spline" and "linear" join the rates themselves, down to
    zero at the last ages. The paper does not say how to fill in.

    >>> tariff = fill_in({20: 0.058, 30: 0.081, 40: 0.106, 50: 0.111, 60: 0.047}, terminal_age=65)
    >>> round(tariff.rate(25), 5)
    0.06893
    """
    from scipy.interpolate import CubicSpline

    given, terminal_age, deferment = _checked(rates, terminal_age, deferment)
    one_of("method", method, ("shaped-spline", "spline", "linear"))
    ages = np.arange(min(given), terminal_age)
    left = terminal_age - ages
    shape = np.maximum(left - deferment - 0.5, 0)[::-1].cumsum()[::-1] / left
    ages, shape = ages[shape > 0], shape[shape > 0]
    known = np.array([age for age in ages if age in given])
    values = np.array([given[age] for age in known])
    if len(known) < 2 or values.min() <= 0:
        raise ActulibError("Filling in needs rates at two ages or more, each above zero.")
    if method == "shaped-spline":
        spline = CubicSpline(known, np.log(values / shape[known - ages[0]]), bc_type="natural")
        filled = shape * np.exp(spline(ages))
    else:
        x, y = np.append(known, ages[-1] + 1), np.append(values, 0)
        filled = np.interp(ages, x, y) if method == "linear" else CubicSpline(x, y, bc_type="natural")(ages)
    if (bad := (filled < 0) | (filled >= 1)).any():
        raise ActulibError(
            f"The curve runs wild at age {ages[bad][0]}: give a rate there, or method='linear'."
        )
    return Tariff(dict(zip(ages, filled, strict=True)) | given, terminal_age, deferment)


def _checked(
    rates: Mapping[int, float], terminal_age: int, deferment: float
) -> tuple[dict[int, float], int, float]:
    if not hasattr(rates, "items") or not len(rates):
        raise ActulibError("Give the rates as a dictionary by age, such as {30: 0.081, 40: 0.106}.")
    terminal_age, deferment = whole("terminal_age", terminal_age), number("deferment", deferment, least=0)
    if terminal_age > _OLDEST:
        raise ActulibError(f"terminal_age must be {_OLDEST} or less, not {terminal_age}.")
    given = {
        whole("An age", age, least=0): number(f"The rate at {age}", rate, least=0)
        for age, rate in rates.items()
    }
    for age, rate in given.items():
        if rate >= 1:
            raise ActulibError(
                f"Rates are per unit of benefit: for {rate:g} per 1,000, write {rate / 1000:g}."
            )
        if age >= terminal_age or (rate and terminal_age - age <= deferment + 0.5):
            raise ActulibError(
                f"No claim from entry at {age} can start before age {terminal_age}: leave that rate out, "
                "or check terminal_age and the deferment, which is in years."
            )
    return given, terminal_age, deferment
