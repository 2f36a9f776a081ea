"""Mistakes in reading a life table: 1 to 3 and 15 to 17."""

from dataclasses import replace
from functools import lru_cache

import sympy

from actulib.mortality import LifeTable, Mortality
from actulib.mortality.loadings import ChangedForce, ScaledRates
from actulib.notation import symbols as sym
from actulib.notation.identities import reaching
from actulib.notation.written import Expr, Plus, Times, minus
from actulib.practice.mistakes.changes import Scene, mistake, replaced
from actulib.practice.mistakes.pieces import carried_back, in_any_step, is_simple
from actulib.practice.quantities import Quantity

SELECT, FRACTIONS, EXTRA = "01, Select mortality", "01, Fractional ages", "01, Extra mortality"


@mistake(
    1,
    "ultimate-for-select",
    SELECT,
    "used ultimate rates for a select life",
    "A life who has just passed underwriting has lighter mortality until the select period ends, so start "
    "from the values for [x].",
).on_symbols
def _ultimate(factor: sym.Factor, scene: Scene) -> Expr:
    if factor.status is None or not any(life.select for life in factor.status.lives):
        return None
    lives = [life.replace(select=False) for life in factor.status.lives]
    return factor.replace(status=lives[0] if len(lives) == 1 else sym.Lives(factor.status.kind, *lives))


@mistake(
    1,
    "select-for-ultimate",
    SELECT,
    "used the values for a newly selected life",
    "The values for [x] belong only to a life selected at that very age, and only on a select basis.",
).on_symbols
def _select(factor: sym.Factor, scene: Scene) -> Expr:
    life = factor.status
    if not (scene.select_period and isinstance(life, sym.Age) and life.attained == scene.youngest):
        return None
    return None if life.select and life.duration == 0 else factor.replace(status=_selected(life))


def _selected(life: sym.Age) -> sym.Age:
    return sym.Age(life.attained, select=True, table=life.table)


@mistake(
    2,
    "down-the-select-column",
    SELECT,
    "read down the select column, taking q[x+1] for q[x]+1",
    "The life is selected once. Its later rates lie across the row for that selection, and the next row "
    "belongs to somebody selected a year older.",
).on(Quantity)
def _down_the_column(quantity: Quantity) -> Quantity | None:
    table = quantity.basis.mortality
    selected = any(
        life.select
        for factor in quantity.factors
        if factor.status is not None
        for life in factor.status.lives
    )
    if not (selected and isinstance(table, LifeTable) and table.select.select_period > 1):
        return None
    return quantity.replace(basis=quantity.basis.replace(mortality=_read_downwards(table)))


@lru_cache(maxsize=8)
def _read_downwards(table: LifeTable) -> LifeTable:
    rows = table.select_rates
    misread = [
        tuple(rows[age + year][0] if age + year < len(rows) else rate for year, rate in enumerate(row))
        for age, row in enumerate(rows)
    ]
    return replace(table, select_rates=tuple(misread))


@mistake(
    3,
    "reselected",
    SELECT,
    "used select values again at a later age",
    "Selection happens once, at entry. A factor for a later age is for the same life grown older, not for "
    "one newly selected.",
).on_symbols
@in_any_step
def _reselected(factor: sym.Factor, scene: Scene) -> Expr:
    def carry(years: Expr, later: Expr) -> Expr:
        return Times(
            reaching(factor, years), replaced(later, lambda each: each.replace(status=_selected(each.status)))
        )

    return (
        carried_back(factor, carry) if isinstance(factor.status, sym.Age) and factor.status.select else None
    )


def _with_method(quantity: Quantity, method: str) -> Quantity | None:
    if not quantity.factors or any(factor.kind not in ("p", "q", "l") for factor in quantity.factors):
        return None
    return (
        None
        if quantity.basis.method == "exact"
        else quantity.replace(basis=quantity.basis.replace(method=method))
    )


@mistake(
    15,
    "udd-for-constant-force",
    FRACTIONS,
    "spread deaths uniformly over the year of age",
    "With a constant force, survival over part of a year is a power of the one-year probability, not a "
    "straight line.",
).on(Quantity)
def _uniform(quantity: Quantity) -> Quantity | None:
    return _with_method(quantity, "udd") if quantity.basis.method == "constant-force" else None


@mistake(
    15,
    "constant-force-for-udd",
    FRACTIONS,
    "took the force of mortality as constant over the year of age",
    "With uniform deaths it is the number of survivors that moves in a straight line between birthdays.",
).on(Quantity)
def _constant_force(quantity: Quantity) -> Quantity | None:
    return None if quantity.basis.method == "constant-force" else _with_method(quantity, "constant-force")


@mistake(
    16,
    "udd-from-a-fractional-age",
    FRACTIONS,
    "used t times q for a period that does not start on a birthday",
    "Under uniform deaths, t times q is a share of those alive at the birthday. Fewer are alive later in the "
    "year, so divide by the probability of having reached the starting age.",
).on_symbols
def _from_fractional_age(factor: sym.Factor, scene: Scene) -> Expr:
    life = factor.status
    if not (is_simple(factor, "p", "q") and isinstance(life, sym.Age) and scene.method in ("exam", "udd")):
        return None
    if not (life.attained.is_Number and factor.term.is_Number and (gone := float(life.attained) % 1)):
        return None
    first = min(1 - gone, float(factor.term))
    birthday = (
        life.replace(duration=sympy.floor(life.duration)) if life.select else life.replace(age=int(life.age))
    )
    alive = Plus(1, minus(Times(first, sym.q(birthday))))
    if factor.term > first:
        alive = Times(alive, sym.p(birthday.later(1), factor.term - first))
    return alive if factor.kind == "p" else Plus(1, minus(alive))


def _reloaded(quantity: Quantity, tables: list[Mortality]) -> Quantity | None:
    basis = quantity.basis
    return None if tuple(tables) == basis.tables else quantity.replace(basis=basis.replace(mortality=tables))


@mistake(
    17,
    "loading-on-q",
    EXTRA,
    "applied the multiple to q instead of to the force of mortality",
    "Multiplying the force by k raises each probability of survival to the power k.",
).on(Quantity)
def _loading_on_q(quantity: Quantity) -> Quantity | None:
    def misread(table: Mortality) -> Mortality:
        return (
            table.base.scaled(q=table.multiple)
            if isinstance(table, ChangedForce) and not table.extra
            else table
        )

    return _reloaded(quantity, [misread(table) for table in quantity.basis.tables])


@mistake(
    17,
    "loading-on-the-force",
    EXTRA,
    "applied the multiple to the force of mortality instead of to q",
    "A multiple of the rates changes each one-year q directly; the probabilities of survival follow from "
    "those.",
).on(Quantity)
def _loading_on_force(quantity: Quantity) -> Quantity | None:
    tables = quantity.basis.tables
    return _reloaded(
        quantity,
        [each.base.scaled(force=each.multiple) if isinstance(each, ScaledRates) else each for each in tables],
    )
