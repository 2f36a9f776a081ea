"""Adding years up to a term, for many lives at once.

Values are running totals from the present age, never differences of commutation columns, so nothing cancels
at old ages or extreme rates. Lives of the same age share one row of totals.
"""

from functools import lru_cache

import numpy as np

from actulib.errors import ActulibError
from actulib.mortality.base import LONGEST, NEGLIGIBLE, Mortality
from actulib.numeric import Array
from actulib.valuation.years import Exposure, Lives, Stream, hazard, year_values

FOR_LIFE = 4 * LONGEST
"""A term that stands for no limit."""

_CELLS = 200_000
"""How many policy years are valued at a time, which bounds the memory used."""

_MOST_AGES = 200
"""The longest table for which the totals at every age are kept."""


def total(lives: Lives, stream: Stream, term: Array) -> Array:
    """The value of a stream for ``term`` years."""
    completed = term if term.dtype.kind == "i" else np.floor(term + 1e-9).astype(int)
    if stream.timing == "survival" and not (completed is term and _is_tabulated(lives)):
        return np.asarray(np.exp(-stream.delta * term - hazard(lives, term, stream.method)))
    value = _look_up(lives[0], stream, completed) if _is_tabulated(lives) else _grid(lives, stream, completed)
    if value is None:
        value = summed(lives, stream, completed)
    if completed is term:
        return value
    return value + year_values(lives, stream, completed, np.maximum(term - completed, 0))


def summed(lives: Lives, stream: Stream, term: Array) -> Array:
    """The general route: any lives, for whole terms."""
    columns = np.broadcast_arrays(*(column for life in lives for column in life[1:]), np.zeros((), int))
    examples, row = _distinct(columns)
    distinct = tuple(
        Exposure(life.mortality, columns[2 * k].ravel()[examples], columns[2 * k + 1].ravel()[examples])
        for k, life in enumerate(lives)
    )
    years = horizon(distinct, stream, int(term.max(initial=0)))
    row, term = np.broadcast_arrays(row, np.minimum(term, years))
    values, step = np.empty(row.shape), max(_CELLS // ((years + 1) * stream.frequency), 1)
    for start in range(0, len(examples), step):
        rows = slice(start, start + step)
        batch = tuple(Exposure(life.mortality, life.age[rows], life.duration[rows]) for life in distinct)
        chosen = (row >= start) & (row < start + step)
        values[chosen] = _running_totals(batch, stream, years)[row[chosen] - start, term[chosen]]
    return values


def horizon(lives: Lives, stream: Stream, term: int) -> int:
    """The years over which to sum: the term, or fewer if later payments count for nothing."""
    shape = stream.shape
    discount = stream.delta - shape.growth
    if not all(life.age.size and life.duration.size for life in lives):
        return 0
    limits = [life.mortality.years_left(life.age, life.duration, discount) for life in lives]
    if not lives and discount > 0:
        limits.append(len(shape.by_year) + NEGLIGIBLE / discount)
    if shape.by_year[-1] == 0:
        limits.append(len(shape.by_year))
    years = min([term, *limits])
    if years > LONGEST:
        raise ActulibError(
            "These payments have no finite value: mortality and interest do not outweigh their growth. "
            "Give a shorter term or a higher rate of interest."
        )
    return int(np.ceil(years))


def _running_totals(lives: Lives, stream: Stream, years: int) -> Array:
    """A row for each life, and a column for each term from 0 to ``years``."""
    with np.errstate(over="ignore", invalid="ignore"):
        yearly = np.atleast_2d(
            year_values(tuple(life.widened() for life in lives), stream, np.arange(years + 1))
        )
        if stream.timing == "survival":
            totals = yearly
        else:
            totals = np.zeros(yearly.shape)
            np.cumsum(yearly[:, :-1], axis=1, out=totals[:, 1:])
    if not np.isfinite(totals[:, -1]).all():
        raise ActulibError("This value is too large to hold: check the rates of interest and of growth.")
    return totals


def _distinct(columns: tuple[Array, ...]) -> tuple[Array, Array]:
    """One position for each distinct combination of the columns, and which combination each position has."""
    if columns[0].size == 1:
        return np.zeros(1, int), np.zeros(columns[0].shape, int)
    key = np.zeros(columns[0].shape, int)
    for column in columns:
        if not any(column.strides):
            continue
        if column.dtype.kind == "i" and column.max(initial=0) < 1000:
            key = key * 1000 + column
        else:
            key = np.unique(
                key * column.size + np.unique(column, return_inverse=True)[1], return_inverse=True
            )[1]
    _, examples, row = np.unique(key, return_index=True, return_inverse=True)
    return examples, row.reshape(key.shape)


# The quick routes keep rows of the general one (one life's, or a whole table's), or share them between pairs.


@lru_cache(maxsize=2048)
def one_life_totals(mortality: Mortality, age: int, duration: int, stream: Stream) -> list[float]:
    """The value for every whole term, for a life of whole age on a table."""
    life = Exposure(mortality, np.asarray(age), np.asarray(duration))
    mortality.check(life.age, life.duration)
    totals: list[float] = _running_totals((life,), stream, int(mortality.limiting_age) - age - duration)[
        0
    ].tolist()
    return totals


def _grid(lives: Lives, stream: Stream, term: Array) -> Array | None:
    """Joint annuities for a column of ages by a row of ages as one product, or None for other cases."""
    late = stream.share_at_year_end()
    if len(lives) != 2 or term.ndim or late is None:
        return None
    x, y = (np.broadcast(life.age, life.duration) for life in lives)
    if x.size * y.size != np.broadcast(*lives[0][1:], *lives[1][1:]).size or min(x.size, y.size) < 2:
        return None
    years = np.arange(horizon(lives, stream, int(term)) + 1)
    if len(years) > _MOST_AGES:
        return None
    weights = np.zeros(len(years))
    with np.errstate(over="ignore", invalid="ignore"):
        weights[:-1] += (1 - late) * year_values(
            (), stream._replace(timing="advance", frequency=1), years[:-1]
        )
        weights[1:] += late * year_values((), stream._replace(timing="arrears", frequency=1), years[:-1])
    if not np.isfinite(weights).all():
        return None
    first, second = (np.exp(-life.widened().hazard(years, stream.method)) for life in lives)
    return np.asarray(np.einsum("...k,...k->...", first * weights, second))


def is_short_table(mortality: Mortality) -> bool:
    """Whether the quick routes serve this mortality. Only the general one warns of an extract's end."""
    return not mortality.is_law and mortality.limiting_age <= _MOST_AGES < mortality.extract_end


def _is_tabulated(lives: Lives) -> bool:
    if len(lives) != 1:
        return False
    mortality, age, duration = lives[0]
    return age.dtype.kind == duration.dtype.kind == "i" and is_short_table(mortality)


def _look_up(life: Exposure, stream: Stream, term: Array) -> Array:
    mortality, age, duration = life
    end = int(mortality.limiting_age)
    if not age.ndim and not duration.ndim and age + duration < end:
        return np.asarray(one_life_totals(mortality, int(age), int(duration), stream)).take(term, mode="clip")
    return table_totals(mortality, stream).take(table_positions(life, term), mode="clip")


def table_positions(life: Exposure, term: Array) -> Array:
    """Where :func:`table_totals` holds each life's value, whatever the stream."""
    mortality, age, duration = life
    end, period = int(mortality.limiting_age), mortality.select_period
    row = age + duration if duration.ndim or duration else age
    if period:
        row = np.where(duration < period, (duration + 1) * end + age, np.minimum(row, end - 1))
    if term.max(initial=0) > end:
        term = np.minimum(term, end)
    return np.asarray(row * (end + 1) + term)


@lru_cache(maxsize=32)
def table_totals(mortality: Mortality, stream: Stream) -> Array:
    """A block of rows by age for the ultimate rates, then one for each select duration."""
    end = int(mortality.limiting_age)
    views = [(mortality.ultimate, 0), *((mortality, duration) for duration in range(mortality.select_period))]
    blocks = [
        Exposure(view, np.maximum(np.arange(end), int(view.first_age)), np.asarray(s)) for view, s in views
    ]
    return np.asarray(np.concatenate([_running_totals((block,), stream, end) for block in blocks]))
