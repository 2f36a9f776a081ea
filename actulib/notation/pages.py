"""The pages of a tables book, for any table and rate."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from math import ceil
from typing import NamedTuple

import sympy

from actulib.errors import ActulibError
from actulib.mortality import Mortality
from actulib.notation import symbols
from actulib.notation.book import MATURITY_AGES, Book
from actulib.notation.evaluation import value
from actulib.notation.factor_values import Setting
from actulib.notation.printing import digits, latex, typed
from actulib.notation.symbols import COMMUTATION, Age, Factor, Lives
from actulib.notation.written import Expr, Figure
from actulib.numeric import whole
from actulib.valuation import Basis

_X = sympy.Symbol("x")
_OLDEST_FOR_A_LAW = 120
_AGE_GAPS = (-10, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 10)
_WIDTH = 100

_Column = Callable[[Expr], Factor]
"""The symbol in a column at a given age."""


class Column(NamedTuple):
    """A symbol in x, and its printed value at each age (None where the book has none)."""

    heading: Factor
    cells: tuple[Figure | None, ...]


@dataclass(frozen=True, repr=False)
class Page:
    """Titled blocks of columns, with a row for each age. It shows itself in a notebook."""

    basis: Basis
    ages: tuple[int, ...]
    blocks: tuple[tuple[str, tuple[Column, ...]], ...]
    interest_functions: tuple[tuple[Factor, Figure], ...]

    def rows(self) -> list[list[str | float | None]]:
        """One wide table for a spreadsheet. The rates q are not rounded, so that it reads back as a table."""
        columns = [column for _, block in self.blocks for column in block]
        rows: list[list[str | float | None]] = [["x", *(typed(column.heading) for column in columns)]]
        for index, age in enumerate(self.ages):
            rows.append([age, *(self._stored(column, index) for column in columns)])
        return rows

    def _stored(self, column: Column, index: int) -> float | None:
        cell = column.cells[index]
        if cell is not None and column.heading.kind == "q":
            return float(f"{value(column.heading, self.basis, {'x': self.ages[index]}):.13g}")
        return None if cell is None else cell.value

    def _grid(self, columns: Iterable[Column]) -> list[list[str]]:
        rows = zip(self.ages, zip(*(column.cells for column in columns), strict=True), strict=True)
        return [
            [str(age), *("" if cell is None else digits(cell.value, cell.places) for cell in cells)]
            for age, cells in rows
            if any(cell is not None for cell in cells)
        ]

    def __repr__(self) -> str:
        parts = []
        for title, columns in self.blocks:
            for group in _fitting(columns):
                rows = [["x", *(typed(column.heading) for column in group)], *self._grid(group)]
                widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
                lines = ("  ".join(map(str.rjust, row, widths)).rstrip() for row in rows)
                parts.append("\n".join([title, *lines]))
        if self.interest_functions:
            parts.append(
                "\n".join(f"{typed(name)} = {typed(cell)}" for name, cell in self.interest_functions)
            )
        credits = dict.fromkeys(table.credit for table in self.basis.tables if table.credit)
        return "\n\n".join([*parts, *(f"Mortality: {credit}" for credit in credits)])

    def _repr_markdown_(self) -> str:
        parts = []
        for title, columns in self.blocks:
            rows = [
                ["$x$", *(f"${latex(column.heading)}$" for column in columns)],
                ["--:"] * (len(columns) + 1),
            ]
            safe = "".join(
                letter if letter.isalnum() or letter in " ,.%:" else f"&#{ord(letter)};" for letter in title
            )
            parts += [
                f"**{safe}**",
                "\n".join(f"| {' | '.join(row)} |" for row in rows + self._grid(columns)),
            ]
        parts.append(", ".join(f"${latex(name)} = {latex(cell)}$" for name, cell in self.interest_functions))
        return "\n\n".join(parts)


def page(basis: Basis, ages: Iterable[int] | None = None) -> Page:
    """What a tables book prints on a basis, at every age or at those given.

    A basis without interest gives the life table alone. One with two tables gives joint life annuities.

    >>> print(page(Basis("PMA92C20"), ages=[65]))  # doctest: +ELLIPSIS
    PMA92C20: life table
     x        lx      dx        qx      mu:x    e:x  ecirc:x
    65  9647.797  58.196  0.006032 ...
    """
    setting, book = Setting.of(basis), Book(basis)
    if not setting.tables:
        raise ActulibError("A page needs a basis, such as Basis('AM92', interest=0.04).")
    table = setting.tables[0]
    covered = range(ceil(min(table.first_age, table.ultimate.first_age)), _last_age(table) + 1)
    chosen = tuple(
        covered if ages is None else (age for age in map(partial(whole, "age"), ages) if age in covered)
    )
    if not chosen:
        raise ActulibError(
            f"{table.name} covers ages {covered[0]} to {covered[-1]}: choose ages among those."
        )
    blocks = []
    for title, makers in _layout(basis).items():
        columns = (Column(make(_X), tuple(_cell(book, make, age) for age in chosen)) for make in makers)
        if filled := tuple(column for column in columns if any(cell is not None for cell in column.cells)):
            blocks.append((title, filled))
    functions = [symbols.i(), symbols.v(), symbols.d(), symbols.delta()]
    functions += [rate(frequency) for rate in (symbols.i, symbols.d) for frequency in (2, 4, 12)]
    printed = ((function, book.look_up(function)) for function in functions)
    return Page(
        basis, chosen, tuple(blocks), tuple((name, cell) for name, cell in printed if cell is not None)
    )


def _last_age(table: Mortality) -> int:
    return int(table.last_age if not table.is_law else min(table.last_age, _OLDEST_FOR_A_LAW))


def _cell(book: Book, make: _Column, age: int) -> Figure | None:
    return book.look_up(make(sympy.Integer(age)))


def _layout(basis: Basis) -> dict[str, list[_Column]]:
    table, interest = basis.tables[0], Setting.of(basis).interest
    rate = "" if interest is None else f" at {digits(interest, percent=True)}%"
    if len(basis.tables) == 2:
        if interest is None:
            raise ActulibError("Joint life annuities need a rate of interest: give one, such as 4%.")
        title = f"{table.name} and {basis.tables[1].name}: joint life annuities{rate}"
        return {title: [partial(_joint, gap) for gap in _AGE_GAPS]}
    expectations: list[_Column] = [symbols.e, partial(symbols.e, complete=True)]
    blocks = {
        f"{table.ultimate.name}: life table": [
            symbols.l,
            symbols.deaths,
            symbols.q,
            symbols.mu,
            *expectations,
        ]
    }
    if table.select_period:
        durations = range(table.select_period)
        select = [_select(make, since) for make in (symbols.l, symbols.q) for since in durations]
        blocks[f"{table.name}: life table"] = [*select, _select(symbols.e)]
    if interest is None:
        return blocks
    rising = [partial(make, increasing="yearly") for make in (symbols.assurance, symbols.annuity)]
    money: dict[str, list[_Column]] = {
        "whole life": [symbols.annuity, symbols.assurance, partial(symbols.assurance, moment=2), *rising],
        "temporary": [
            partial(_to_age, kind, end) for end in MATURITY_AGES for kind in ("annuity", "endowment")
        ],
        "commutation": [partial(symbols.commutation, letter) for letter in COMMUTATION],
    }
    for name, makers in money.items():
        blocks[f"{table.ultimate.name}: {name} functions{rate}"] = makers
        if table.select_period:
            blocks[f"{table.name}: {name} functions{rate}"] = [_select(make) for make in makers]
    return blocks


def _select(make: _Column, duration: int = 0) -> _Column:
    return lambda age: make(Age(age, duration, select=True))


def _to_age(kind: str, end: int, life: Expr) -> Factor:
    return Factor(kind, life, end - (life.age if isinstance(life, Age) else life))


def _joint(gap: int, age: Expr) -> Factor:
    return symbols.annuity(Lives("joint", age, age + gap))


def _fitting(columns: tuple[Column, ...]) -> list[list[Column]]:
    """The columns in groups that fit across a terminal."""
    groups: list[list[Column]] = []
    used = _WIDTH
    for column in columns:
        cells = (digits(cell.value, cell.places) for cell in column.cells if cell is not None)
        width = 2 + max(map(len, [typed(column.heading), *cells]))
        if used + width > _WIDTH:
            groups.append([])
            used = 3
        groups[-1].append(column)
        used += width
    return groups
