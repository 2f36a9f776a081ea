"""Life tables: one-year rates of mortality at whole ages, with a select period of any length."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from actulib.errors import ActulibError
from actulib.mortality.base import CERTAIN, Mortality
from actulib.numeric import Array, Numbers, Value, finite, number, whole


@dataclass(frozen=True, repr=False)
class LifeTable(Mortality):
    """A table of rates q. Build one with :meth:`from_q` or :meth:`from_l`.

    >>> LifeTable.from_l([100, 90, 80], first_age=0).q(0)
    0.1
    >>> LifeTable.from_q([0.25, 1.0], first_age=40).l(41)
    75000.0
    """

    rates: tuple[float, ...]
    """The ultimate rates, the last of which is 1."""
    first_ultimate_age: int
    select_rates: tuple[tuple[float, ...], ...] = ()
    """A row for each age at selection, holding q[x], q[x]+1, ..."""
    first_select_age: int = 0
    lives: float = 100_000
    title: str = "Life table"
    source: str = ""
    uses_select: bool = False
    graduation: tuple[float, ...] = ()
    """The force, where known: a0, a1, b0, b1, b2 of the CMI's formula GM(2,3) in t = (age - 70)/50."""
    is_extract: bool = field(default=False, compare=False)
    """Whether it was read from a file that stops early, so that the closing rate of 1 is not the user's."""

    @classmethod
    def from_q(
        cls,
        q: Numbers,
        first_age: int = 0,
        *,
        select: Iterable[Sequence[float | None]] | Array | None = None,
        first_select_age: int | None = None,
        radix: float = 100_000,
        name: str = "Life table",
        credit: str = "",
    ) -> "LifeTable":
        """A table from its ultimate rates. If the last is below 1, a rate of 1 is added at the next age.

        ``select`` has a row for each age at selection from ``first_select_age`` (by default ``first_age``)
        and a column for each duration. A select cell at the table's last age or beyond is taken as 1.
        """
        first_age = _first_age(first_age, q)
        rates = _rates("q", q, first_age)
        if rates[-1] < 1:
            rates += (1.0,)
        if number("radix", radix) <= 0:
            raise ActulibError(f"radix must be above zero, not {radix:g}.")
        table = cls(rates, first_age, lives=radix, title=name, source=credit)
        if select is None:
            return table
        start = (
            first_age if first_select_age is None else whole("first_select_age", first_select_age, least=0)
        )
        return replace(
            table, select_rates=table._select_rows(select, start), first_select_age=start, uses_select=True
        )

    @classmethod
    def from_l(
        cls, l: Numbers, first_age: int = 0, *, name: str = "Life table", credit: str = ""
    ) -> "LifeTable":
        """A table from the numbers alive. Nobody outlives the last age given."""
        first_age, lives = _first_age(first_age, l), finite("l", l)
        if lives.ndim != 1 or not lives.size or lives[0] <= 0 or lives.min() < 0:
            raise ActulibError(
                "l must list the numbers alive at each age: none negative, the first above zero."
            )
        if (rises := np.flatnonzero(np.diff(lives) > 0)).size:
            raise ActulibError(
                f"l rises at age {first_age + rises[0] + 1}, but the number alive can only fall."
            )
        lives = lives[lives > 0]
        deaths = lives - np.append(lives[1:], 0)
        return cls.from_q(deaths / lives, first_age, radix=float(lives[0]), name=name, credit=credit)

    def _select_rows(
        self, select: Iterable[Sequence[float | None]] | Array, start: int
    ) -> tuple[tuple[float, ...], ...]:
        try:
            cells = np.array(list(select), dtype=float)
        except (TypeError, ValueError):
            cells = np.empty(0)
        if cells.ndim != 2 or not cells.size:
            raise ActulibError(
                "select must have a row of rates for each age at selection, all of one length."
            )
        ages, period = start + np.arange(len(cells)), cells.shape[1]
        if start + period < self.first_ultimate_age:
            raise ActulibError(
                f"A life selected at {start} needs ultimate rates from age {start + period}, "
                f"but they start at {self.first_ultimate_age}."
            )
        if ages[-1] > self.last_age:
            raise ActulibError(f"The select rates run to age {ages[-1]}, past the last age, {self.last_age}.")
        cells[ages[:, None] + np.arange(period) >= self.last_age] = 1
        return tuple(
            _rates(f"the select q for entry at {age}", row, int(age))
            for age, row in zip(ages, cells, strict=True)
        )

    @property
    def name(self) -> str:
        return f"{self.title} Select" if self.uses_select else self.title

    @property
    def credit(self) -> str:
        return self.source

    @property
    def is_law(self) -> bool:
        return False

    @property
    def first_age(self) -> int:
        return self.first_select_age if self.uses_select else self.first_ultimate_age

    @property
    def limiting_age(self) -> int:
        return self.first_ultimate_age + len(self.rates)

    @property
    def extract_end(self) -> float:
        return self.last_age if self.is_extract else np.inf

    @property
    def select_period(self) -> int:
        return len(self.select_rates[0]) if self.uses_select else 0

    @property
    def last_select_age(self) -> float:
        return self.first_select_age + len(self.select_rates) - 1 if self.select_rates else self.last_age

    @property
    def radix(self) -> tuple[float, float]:
        return self.first_ultimate_age, self.lives

    def _view(self, select: bool) -> "LifeTable":
        return self if select == self.uses_select or not self.select_rates else self._other_view

    @cached_property
    def _other_view(self) -> "LifeTable":
        return replace(self, uses_select=not self.uses_select)

    @cached_property
    def _paths(self) -> Array:
        """The rates that a life meets year by year: a row per age at selection, or one ultimate row."""
        if not self.uses_select:
            return np.array([self.rates])
        paths = np.ones((len(self.select_rates), max(self.limiting_age - self.first_age, self.select_period)))
        for row, select in enumerate(self.select_rates):
            path = select + self.rates[self.first_age + row + len(select) - self.first_ultimate_age :]
            paths[row, : len(path)] = path
        return paths

    @cached_property
    def _cumulative(self) -> Array:
        with np.errstate(divide="ignore"):
            yearly = np.minimum(-np.log1p(-self._paths), CERTAIN)
        return np.pad(yearly.cumsum(axis=1), ((0, 0), (1, 0)))

    def _place(self, age: Array, duration: Array) -> tuple[Array | int, Array]:
        """The row and column of ``_paths`` for the year that the life is starting."""
        if self.uses_select:
            return np.minimum(np.maximum(age - self.first_age, 0), len(self.select_rates) - 1), duration
        return 0, age + duration - self.first_age

    def _hazard(self, age: Array, duration: Array, years: Array) -> Array:
        row, start = self._place(age, duration)
        totals, last = self._cumulative, self._paths.shape[1]
        start = np.minimum(np.maximum(start, 0), last - 1)
        return np.asarray(totals[row, np.minimum(start + years, last)] - totals[row, start])

    def _force(self, age: Array, duration: Array) -> Array:
        """A central difference of ln l on five ages where they exist, and on fewer where they do not."""
        known = duration if self.uses_select else age + duration - self.first_age
        far, last, this, following = (self._hazard(age, duration + k, np.asarray(1)) for k in (-2, -1, 0, 1))
        estimates = [
            np.where(known >= 2, (7 * (last + this) - far - following) / 12, 0),
            np.where(known >= 1, (last + this) / 2, 0),
            (3 * this - following) / 2,
        ]
        usable = [(estimate > 0) & (estimate < CERTAIN / 100) for estimate in estimates]
        force = np.select(usable, estimates, -np.expm1(-this))
        if not self.graduation:
            return np.asarray(force)
        (a0, a1, b0, b1, b2), t = self.graduation, (age + duration - 70) / 50
        formula = a0 + a1 * t + np.exp(b0 + b1 * t + b2 * (2 * t**2 - 1))
        return np.asarray(np.where(duration >= self.select_period, formula, force))

    def q(
        self,
        age: Numbers,
        years: Numbers = 1,
        *,
        duration: Numbers = 0,
        defer: Numbers = 0,
        method: str | None = None,
    ) -> Value:
        """The probability of surviving ``defer`` years and then dying within ``years``."""
        value = super().q(age, years, duration=duration, defer=defer, method=method)
        # A one-year rate comes back exactly as it was given, free of the rounding in its logarithm.
        row, column = self._place(np.asarray(age).astype(int), np.asarray(duration).astype(int))
        given = self._paths[row, column]
        exact = np.where(np.abs(value - given) <= 1e-12 * given, given, value)
        return exact if exact.ndim else float(exact)

    @cached_property
    def _hash(self) -> int:
        return hash((self.rates, self.first_ultimate_age, self.select_rates, self.uses_select))

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return f"<LifeTable {self.name!r}, ages {self.first_age} to {self.last_age}>"


def _first_age(first_age: int, column: object) -> int:
    """The checked age of a column's first figure. A pandas index of ages is never silently passed over."""
    first_age, index = whole("first_age", first_age, least=0), getattr(column, "index", None)
    labels = np.asarray(index) if isinstance(index, Iterable) else np.empty(0)
    if not first_age and labels.dtype.kind in "iuf" and labels.size and labels[0] > 0:
        raise ActulibError(
            f"The column's index starts at {labels[0]:g}. If those are ages, give first_age={labels[0]:g}; "
            "if the ages do start at 0, give the figures as a list."
        )
    return first_age


def _rates(name: str, values: Numbers, first_age: int) -> tuple[float, ...]:
    rates = finite(name, values).astype(float)
    if rates.ndim != 1 or not rates.size:
        raise ActulibError(f"{name} must be a list with one rate for each age.")
    if (bad := np.flatnonzero((rates < 0) | (rates > 1))).size:
        raise ActulibError(
            f"{name} is {rates[bad[0]]:g} at age {first_age + bad[0]}, but must lie from 0 to 1."
        )
    return tuple(rates.tolist())
