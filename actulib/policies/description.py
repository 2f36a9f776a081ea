"""What the parts of a policy share: they are frozen values, checked when they are made."""

from dataclasses import fields, replace
from typing import Any, Self

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Value, finite, frozen, is_whole, not_negative

LONGEST_TERM = 1000
"""Any more years than this are a sum of money in the wrong place."""


class Description:
    """A frozen dataclass that is changed by making a copy."""

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed."""
        names = [field.name for field in fields(self)]  # type: ignore[arg-type]
        if unknown := changes.keys() - names:
            raise ActulibError(f"{type(self).__name__} has no {unknown.pop()!r}. It has {', '.join(names)}.")
        return replace(self, **changes)  # type: ignore[type-var]

    def __repr__(self) -> str:
        shown = [
            f"{field.name}={value!r}"
            for field in fields(self)  # type: ignore[arg-type]
            if isinstance(value := getattr(self, field.name), np.ndarray) or value != field.default
        ]
        return f"{type(self).__name__}({', '.join(shown)})"

    def _set(self, **values: Any) -> None:
        vars(self).update(values)


def money(name: str, value: object) -> Value:
    """A checked sum that is zero or more, or an array of them."""
    return frozen(not_negative(name, value))


def whole_years(name: str, value: object, *, least: int = 0) -> Value:
    """A checked whole number of years, or an array of them."""
    if type(value) is int and least <= value <= LONGEST_TERM:
        return value
    years = finite(name, value)
    if not is_whole(years):
        raise ActulibError(f"{name} must be a whole number of years, not {years[years % 1 != 0].flat[0]:g}.")
    if years.max(initial=0) > LONGEST_TERM:
        raise ActulibError(
            f"{name} is {years.max():g} years, which is too long: the most is {LONGEST_TERM:,}. "
            "Check the order of the arguments, or name them."
        )
    if years.min(initial=least) < least:
        raise ActulibError(f"{name} must be {least} or more, not {years.min():g}.")
    return frozen(years.astype(int, copy=False))


def is_zero(value: Value) -> bool:
    """Whether ``value`` is a single zero. An array never is, so that results keep its shape."""
    return not isinstance(value, np.ndarray) and bool(value == 0)


def tidy(value: Value) -> Value:
    """A Python number for a single number, with None for an unlimited term and integers where they fit."""
    if isinstance(value, np.ndarray) and value.ndim:
        return value
    single = float(value)
    return None if single == np.inf else int(single) if single.is_integer() else single


def less(years: Value, gone: Value) -> Value:
    """What is left of ``years`` (None for ever) once ``gone`` have passed."""
    if years is None or is_zero(gone) or is_zero(years):
        return years
    return tidy(np.maximum(years - gone, 0))


def shorter(first: Value, second: Value) -> Value:
    """The shorter of two terms, where None is for ever."""
    if first is None or second is None or first is second:
        return second if first is None else first
    return tidy(np.minimum(first, second))


def longer(first: Value, second: Value) -> Value:
    """The longer of two terms, where None is for ever."""
    if first is None or second is None:
        return None
    return first if first is second else tidy(np.maximum(first, second))
