"""Linear differential equations whose coefficients jump at known dates.

Time is cut into pieces at those dates. Since the equations are linear, scipy can carry a unit matrix across
every piece at once, and the pieces are chained afterwards. No step straddles a jump.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from actulib.errors import ActulibError
from actulib.numeric import Array, Numbers, cardinal_series, gauss

INSTANT = 1e-9
"""Dates closer than this many years are the same date."""

_MOST_PIECES = 50_000
_DENSE_POINTS = 8  # Between its steps, DOP853 gives a polynomial of degree 7.
_QUADRATURE_POINTS = 10

OfTime = Callable[[Array], Array]


@dataclass(frozen=True, eq=False)
class Curve:
    """A function of time, held as a Legendre series between each pair of edges."""

    edges: Array
    series: Array
    """Indexed by cell, then degree, then the function's own axes."""

    def __call__(self, t: Numbers, *, before: bool = False) -> Array:
        """The value just after each time, or just ``before`` it."""
        times = np.ravel(t)
        cell = np.searchsorted(self.edges, times + (-INSTANT if before else INSTANT) / 1e4) - 1
        cell = np.clip(cell, 0, len(self.series) - 1)
        left, right = self.edges[cell], self.edges[cell + 1]
        shapes = legendre.legvander(2 * (times - left) / (right - left) - 1, self.series.shape[1] - 1)
        values = np.einsum("tk,tk...->t...", shapes, self.series[cell])
        return np.asarray(values.reshape(np.shape(t) + self.series.shape[2:]))


def mesh(start: float, end: float, *dates: Numbers) -> Array:
    """The edges from ``start`` to ``end``: each whole year, and each of ``dates`` that lies between."""
    end = max(end, start + 2 * INSTANT)
    inner = np.sort(np.concatenate([np.arange(np.ceil(start), end), *map(np.ravel, dates)]))
    inner = inner[(inner > start + INSTANT) & (inner < end - INSTANT)]
    return np.concatenate([[start], inner[np.diff(inner, prepend=-np.inf) > INSTANT], [end]])


def points(edges: Array, fractions: Numbers) -> Array:
    """The times at those fractions of each piece, kept just inside it: a row for each piece."""
    margin = 1e-12 + 1e-15 * edges[1:]
    return np.asarray((edges[:-1] + margin)[:, None] + (np.diff(edges) - 2 * margin)[:, None] * fractions)


def refined(edges: Array, matrix: OfTime) -> Array:
    """The edges, with pieces halved until no rate in ``matrix`` times the width of its piece exceeds 1."""
    while len(edges) <= _MOST_PIECES:
        rates = np.diagonal(matrix(points(edges, [0, 0.5, 1])), axis1=-2, axis2=-1)
        widths = np.diff(edges)
        coarse = (np.abs(rates).max((1, 2)) * widths > 1) & (widths > 2 * INSTANT)
        if not coarse.any():
            return edges
        edges = np.sort(np.concatenate([edges, (edges[:-1] + widths / 2)[coarse]]))
    raise ActulibError(
        "The forces are too large for a term this long. Check that they are yearly rates, "
        "or end the term before the ages at which they explode."
    )


def solve(
    matrix: OfTime,
    edges: Array,
    known: Array,
    *,
    source: OfTime | None = None,
    backward: bool = False,
    lumps: OfTime | None = None,
    tolerance: float = 1e-11,
) -> Curve:
    """The solution of y' = matrix(t) y + source(t), where each column of y is a separate problem.

    ``known`` is y at the first edge, or at the last when going ``backward``. ``lumps(t)`` is added to y
    on leaving each edge.

    >>> decay = solve(lambda t: np.full((*t.shape, 1, 1), -0.1), mesh(0, 10), np.ones((1, 1)))
    >>> round(decay(10).item(), 9)
    0.367879441
    """
    edges, size = refined(edges, matrix), len(known)
    steps, carried = _carry(matrix, source, edges, known.shape, backward, tolerance)
    nodes = gauss(_DENSE_POINTS)[0]
    samples = carried((steps[:-1, None] + np.diff(steps)[:, None] * nodes).ravel())
    across = carried(np.array([0.0 if backward else 1.0]))[..., 0]

    def advanced(carry: Array, y: Array) -> Array:
        return np.asarray(carry[..., :size] @ y + (carry[..., size:] if source else 0))

    added = lumps(edges) if lumps else np.zeros(len(edges))
    starts, y = np.empty((len(across), *known.shape)), known
    for piece in range(len(across))[:: -1 if backward else 1]:
        starts[piece] = y + added[piece + backward]
        y = advanced(across[piece], starts[piece])
    values = advanced(np.moveaxis(samples, -1, 1), starts[:, None]).reshape(-1, len(nodes), *known.shape)
    cells = np.append((edges[:-1, None] + np.diff(edges)[:, None] * steps[:-1]).ravel(), edges[-1])
    wide = np.diff(cells) > 0
    return Curve(cells[np.append(wide, True)], _series(values[wide]))


def integral(function: OfTime, edges: Array) -> Curve:
    """The integral from the first edge of a function that is smooth between the edges."""
    values = function(points(edges, gauss(_QUADRATURE_POINTS)[0]))
    halves = np.diff(edges).reshape(-1, *[1] * (values.ndim - 1)) / 2
    series = legendre.legint(_series(values), lbnd=-1, axis=1) * halves
    series[1:, 0] += series.sum(1).cumsum(0)[:-1]
    return Curve(edges, series)


def _series(values: Array) -> Array:
    """The Legendre series through each cell's values at the Gauss nodes."""
    count = values.shape[1]
    return np.asarray((cardinal_series(count) @ values.reshape(len(values), count, -1)).reshape(values.shape))


def _carry(
    matrix: OfTime,
    source: OfTime | None,
    edges: Array,
    shape: tuple[int, ...],
    backward: bool,
    tolerance: float,
) -> tuple[Array, OfTime]:
    """scipy's steps as fractions of a piece, and what carries y to a fraction: [unit response | source]."""
    from scipy.integrate import solve_ivp

    size, widths = shape[0], np.diff(edges)[:, None, None]
    unit = np.tile(np.eye(size, size + (shape[1] if source else 0)), (len(widths), 1, 1))
    first, last = points(edges, [0, 1]).T
    floor = np.full(unit.shape, tolerance / 100)
    if source:
        floor[..., size:] *= np.maximum(np.abs(source((first + last) / 2)).max(1, keepdims=True), 1)

    def slope(fraction: float, flat: Array) -> Array:
        t = first + (last - first) * fraction
        change = matrix(t) @ flat.reshape(unit.shape)
        if source:
            change[..., size:] += source(t)
        return np.asarray(change * widths).ravel()

    span = (1.0, 0.0) if backward else (0.0, 1.0)
    options = {"rtol": tolerance, "atol": floor.ravel(), "first_step": 0.5, "dense_output": True}
    result = solve_ivp(slope, span, unit.ravel(), method="DOP853", **options)
    if not result.success:
        raise ActulibError("The equations cannot be solved: check that every force and amount stays finite.")
    return np.sort(result.t), lambda fractions: result.sol(fractions).reshape(*unit.shape, -1)
