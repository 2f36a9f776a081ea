"""Checks on numeric input, and the one quadrature rule that the library uses."""

from collections.abc import Collection, Sequence
from functools import cache
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from actulib.errors import ActulibError

Array: TypeAlias = NDArray[Any]
Numbers: TypeAlias = float | Sequence[float] | Array
"""One number, or many that broadcast."""
Value: TypeAlias = Any
"""A float when every input is one number, otherwise an array."""

T = TypeVar("T")


def finite(name: str, value: object, *, unlimited: bool = False) -> Array:
    """``value`` as an array of real numbers. Integers stay integers; ``unlimited`` admits infinity."""
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O" and not any(item is None or isinstance(item, str) for item in array.flat):
            array = array.astype(float)
    except (TypeError, ValueError, OverflowError):
        array = np.asarray(None)
    if array.dtype.kind in "iu":
        return array.astype(np.int64, copy=False)
    if array.dtype.kind != "f":
        raise ActulibError(f"{name} must be a number or an array of numbers, not {value!r:.60}.")
    bad = np.isnan(array) if unlimited else ~np.isfinite(array)
    if bad.any():
        raise ActulibError(f"{name} must be a finite number, not {array[bad].flat[0]}.")
    return array.astype(float, copy=False)


def not_negative(name: str, value: object, *, unlimited: bool = False) -> Array:
    """``value`` as an array of numbers that are zero or more."""
    array = finite(name, value, unlimited=unlimited)
    if array.size and array.min() < 0:
        raise ActulibError(f"{name} must be zero or more, not {array.min():g}.")
    return array


def number(name: str, value: object, *, least: float = -np.inf) -> float:
    """``value`` as one finite float, no smaller than ``least``."""
    array = finite(name, value)
    if array.ndim:
        raise ActulibError(f"{name} must be a single number, not an array.")
    if array < least:
        raise ActulibError(f"{name} must be {least:g} or more, not {array:g}.")
    return float(array)


def whole(name: str, value: object, *, least: float = -np.inf) -> int:
    """``value`` as one integer, no smaller than ``least``."""
    result = number(name, value, least=least)
    if not result.is_integer():
        raise ActulibError(f"{name} must be a whole number, not {result:g}.")
    return int(result)


def rate(name: str, value: object) -> float:
    """A yearly rate as a decimal, refusing one that looks like a percentage."""
    if isinstance(value, str):
        raise ActulibError(f"{name} must be a decimal such as 0.04 for 4%, not the text {value!r:.40}.")
    result = number(name, value)
    if not -1 < result < 1:
        raise ActulibError(
            f"{name}={result:g} would be {100 * result:g}%. Rates are decimals between -1 and 1: "
            f"for {result:g}%, write {result / 100:g}."
        )
    return result


def one_of(name: str, value: T, choices: Collection[T]) -> T:
    """``value``, provided that it is among ``choices``."""
    if not (value is None or isinstance(value, str | int)) or value not in choices:
        raise ActulibError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r:.60}.")
    return value


def common_shape(*arrays: Numbers) -> tuple[int, ...]:
    """The shape to which the arrays broadcast."""
    shapes = {np.shape(array) for array in arrays} - {()}
    if len(shapes) <= 1:
        return shapes.pop() if shapes else ()
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        listed = " and ".join(map(str, sorted(shapes)))
        raise ActulibError(f"Arrays of shapes {listed} do not match: give them the same length.") from None


def is_whole(array: Array) -> bool:
    """Whether every entry is a whole number (or infinite)."""
    return array.dtype.kind == "i" or bool((np.floor(array) == array).all())


def plain(array: Numbers) -> Value:
    """A float for a single number, and the array itself otherwise."""
    return array if np.ndim(array) else float(array)  # type: ignore[arg-type]


def frozen(array: Array) -> Value:
    """A Python number for a single number, and otherwise a copy that nobody can alter."""
    if not array.ndim:
        return array.item()
    if array.flags.writeable or not array.flags.owndata:
        array = array.copy()
        array.flags.writeable = False
    return array


@cache
def gauss(points: int = 16) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights on the interval from 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    return (nodes + 1) / 2, weights / 2


def running_integral(weighted: Array, points: int = 16) -> Array:
    """The integral up to each quadrature node, given weight times integrand at the nodes along axis 0."""
    pieces = weighted.reshape(-1, points, *weighted.shape[1:])
    whole = pieces.sum(1, keepdims=True)
    within = np.einsum("ij,pj...->pi...", _partial_weights(points), pieces)
    integrals: Array = whole.cumsum(0) - whole + within
    return integrals.reshape(weighted.shape)


@cache
def cardinal_series(points: int = 16) -> Array:
    """Column j: the Legendre series, in 2u - 1, that is 1 at quadrature node j and 0 at the others."""
    return np.linalg.inv(np.polynomial.legendre.legvander(2 * gauss(points)[0] - 1, points - 1))


@cache
def _partial_weights(points: int) -> Array:
    """Entry (i, j): the share of node j's weight that belongs to the integral up to node i."""
    nodes, weights = gauss(points)
    legendre = np.polynomial.legendre
    integrals = legendre.legint(cardinal_series(points), lbnd=-1)
    return np.asarray(legendre.legval(2 * nodes - 1, integrals).T / 2 / weights)
