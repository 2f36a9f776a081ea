"""The subscript of a symbol: one life, or two."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

import sympy
from sympy.core.cache import cacheit
from sympy.core.symbol import Str

from actulib import valuation
from actulib.errors import ActulibError
from actulib.notation.written import Expr, Printed, as_expression
from actulib.numeric import one_of

_Builder = TypeVar("_Builder", bound=Callable[..., Any])

PAIRS = ("joint", "last-survivor", "reversionary", "first", "second")
_TABLES: dict[str, int | str | None] = {"": None, "x": 0, "y": 1, "m": "m", "f": "f"}
_TAGS = {table: tag for tag, table in _TABLES.items()}
_OTHER: dict[Any, int | str] = {0: 1, 1: 0, "m": "f", "f": "m"}


def word(value: Any) -> Any:
    """The text of an option, which sympy hands back wrapped when it rebuilds an expression."""
    return value.name if isinstance(value, Str) else value


def remembered(build: _Builder) -> _Builder:
    """Keeps what a constructor builds in sympy's own bounded cache."""
    return cacheit(build)  # type: ignore[no-any-return]


@lru_cache(maxsize=8192)
def interned(symbol: Any) -> Any:
    """One object for equal symbols, so that a look-up need not compare their parts."""
    return symbol


class Age(Printed, sympy.Basic):  # type: ignore[misc]
    """One life: x, or [x]+t for a life selected at x, t years ago.

    ``table`` says which of two tables applies: 0 or 1, or "m" or "f" for the male or the female one. The
    letters x and y need no such mark, since they are the first life and the second.

    >>> Age(45, select=True).later(1), Age(45).later(1), Age(55, table=1)
    ([45]+1, 46, 55(y))
    """

    @remembered
    def __new__(cls, age: Expr, duration: Expr = 0, select: Any = False, table: Any = None) -> "Age":
        age, duration = as_expression(age, "An age"), as_expression(duration, "A duration")
        select = word(select) == "select" if isinstance(select, Str) else bool(select)
        table = one_of("table", _TABLES[table.name] if isinstance(table, Str) else table, _TAGS)
        if not select and duration != 0:
            age, duration = as_expression(age + duration), sympy.S.Zero
        if table is None and _letter(age) == "y":
            table = 1
        elif table == 0 and _letter(age) == "x":
            table = None
        life = super().__new__(cls, age, duration, Str("select" if select else ""), Str(_TAGS[table]))
        return interned(life)  # type: ignore[no-any-return]

    @property
    def age(self) -> Expr:
        """The age at selection of a select life, and otherwise the age now."""
        return self.args[0]

    @property
    def duration(self) -> Expr:
        """The years since selection."""
        return self.args[1]

    @property
    def select(self) -> bool:
        """Whether the select rates apply."""
        return bool(self.args[2].name)

    @property
    def table(self) -> Any:
        """The mark that says which table applies, or None."""
        return _TABLES[self.args[3].name]

    @property
    def implied_table(self) -> Any:
        """The table that the mark or the letter x stands for, or None."""
        return 0 if self.table is None and _letter(self.age) == "x" else self.table

    @property
    def tag(self) -> str:
        """The letter printed after the age to say which table applies, where one is needed."""
        return "" if self.table == 1 and _letter(self.age) == "y" else str(self.args[3].name)

    @property
    def attained(self) -> Expr:
        """The age now."""
        return self.age + self.duration

    @property
    def lives(self) -> "tuple[Age, ...]":
        """The lives involved."""
        return (self,)

    def later(self, years: Expr) -> "Age":
        """The same life after ``years``."""
        return Age(self.age, self.duration + as_expression(years, "years"), self.select, self.table)

    def replace(self, *patterns: Any, **changes: Any) -> Any:
        """The same life with some arguments changed. Given patterns, it is sympy's ``replace``."""
        if patterns:
            return super().replace(*patterns, **changes)
        same = {"age": self.age, "duration": self.duration, "select": self.select, "table": self.table}
        return Age(**same | changes)


class Lives(Printed, sympy.Basic):  # type: ignore[misc]
    """Two independent lives, which follow the first and the second table unless they are marked otherwise.

    ``kind`` is "joint", "last-survivor", "reversionary" (y after x), or "first" or "second" for the death
    of x before or after that of y.

    >>> Lives("last-survivor", 60, 55).later(5)
    last(65:60)
    """

    @remembered
    def __new__(cls, kind: Any, x: Expr, y: Expr) -> "Lives":
        first, second = (life if isinstance(life, Age) else Age(life) for life in (x, y))
        one, two = first.implied_table, second.implied_table
        if (first.table is None and second.table is None) and (two is None or one is not None):
            one, two = 0, 1
        first = first if first.table is not None else first.replace(table=_OTHER[two] if one is None else one)
        if second.table is None:
            second = second.replace(table=_OTHER[one] if two is None else two)
        pair = super().__new__(cls, Str(one_of("kind", word(kind), PAIRS)), first, second)
        return interned(pair)  # type: ignore[no-any-return]

    @property
    def kind(self) -> str:
        """How the lives are combined."""
        return str(self.args[0].name)

    @property
    def x(self) -> Age:
        """The life written first."""
        return self.args[1]  # type: ignore[no-any-return]

    @property
    def y(self) -> Age:
        """The life written second."""
        return self.args[2]  # type: ignore[no-any-return]

    @property
    def lives(self) -> tuple[Age, ...]:
        """The lives involved."""
        return self.x, self.y

    def later(self, years: Expr) -> "Lives":
        """The same status after ``years``, with both lives still alive."""
        return Lives(self.kind, self.x.later(years), self.y.later(years))


def status_of(status: Any, basis: valuation.Basis) -> Age | Lives:
    """The subscript for a status or an age that is valued on ``basis``.

    >>> status_of(valuation.Life(45, duration=1), valuation.Basis("AM92 Select"))
    [45]+1
    """
    status = valuation.as_status(status)
    ages = [_age_of(life, basis) for life in status.lives]
    if isinstance(status, valuation.Life):
        return ages[0] if basis.tables[0] != basis.tables[-1] else ages[0].replace(table=None)
    if isinstance(status, valuation.Contingent):
        return Lives("first" if status.order == 1 else "second", *ages)
    kinds = {valuation.Joint: "joint", valuation.LastSurvivor: "last-survivor"}
    return Lives(kinds.get(type(status), "reversionary"), *ages)


def _age_of(life: valuation.Life, basis: valuation.Basis) -> Age:
    age, duration = as_expression(life.age, "A symbol's age"), as_expression(life.duration, "Its duration")
    return Age(age, duration, life.duration < life.mortality(basis).select_period, life.table)


def _letter(age: Expr) -> str:
    """Which of x and y the age is written in, if just one of them."""
    if age.is_Number:
        return ""
    letters = {symbol.name for symbol in age.free_symbols} & {"x", "y"}
    return letters.pop() if len(letters) == 1 else ""


def checked_status(status: Any) -> Age | Lives:
    """A subscript, from one or from a plain age."""
    if isinstance(status, Age | Lives):
        return status
    if isinstance(status, valuation.Status):
        raise ActulibError("Whether a status is select depends on its basis: pass status_of(status, basis).")
    return Age(status)
