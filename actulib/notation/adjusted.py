"""A factor on loaded, rated or spliced mortality, in terms of a standard table."""

from math import exp
from typing import NamedTuple

import sympy

from actulib.mortality import Mortality
from actulib.mortality.loadings import Adjusted, ChangedForce, Rated, ScaledRates, Spliced
from actulib.notation.forms import less, product, raised
from actulib.notation.identities import split
from actulib.notation.symbols import COMMUTATION, Age, Factor
from actulib.notation.written import Expr, Figure, as_expression


class Standard(NamedTuple):
    """A ``formula`` whose symbols are read on the standard ``table``."""

    formula: Expr
    table: Mortality


def as_printed(table: Mortality, life: Age) -> Mortality:
    """The table on whose page a life's values would be found."""
    if isinstance(table, Spliced):
        return table.later if life.attained >= table.age else table.base
    return table.base if isinstance(table, Rated) else table


def is_adjusted(table: Mortality) -> bool:
    """Whether mortality is made from other mortality, so that no book prints it."""
    return isinstance(table, Adjusted)


def on_standard_table(factor: Factor, table: Mortality, interest: float | None) -> Standard | None:
    """The same value from the table that was adjusted, or None if there is no short way to it.

    >>> from actulib import Basis
    >>> from actulib.notation import symbols
    >>> on_standard_table(symbols.annuity(40), Rated(Basis("AM92").tables[0], 5), 0.04).formula
    adue:45
    """
    if not isinstance(table, Adjusted) or not isinstance(factor.status, Age) or factor.kind in COMMUTATION:
        return None
    found = None
    if isinstance(table, Spliced):
        found = _spliced(factor, table)
    elif isinstance(table, Rated):
        older = factor.status.replace(age=factor.status.age + as_expression(table.years))
        found = Standard(factor.replace(status=older), table.base)
    elif isinstance(table, ScaledRates) and factor.kind == "q" and _is_uncapped(factor.status, table):
        found = Standard(product(table.multiple, factor), table.base)
    elif isinstance(table, ChangedForce) and (formula := _changed_force(factor, table, interest)) is not None:
        found = Standard(formula, table.base)
    return None if found is None or is_adjusted(found.table) else found


def years_to_splice(factor: Factor, table: Mortality) -> Expr:
    """The whole years after which a single life's factor passes on to the later table, or None."""
    if not isinstance(table, Spliced) or not isinstance(factor.status, Age) or factor.defer != 0:
        return None
    years = as_expression(table.age) - factor.status.attained
    return years if years.is_Integer and 0 < years < factor.term else None


def cut(factor: Factor, years: Expr) -> Expr:
    """A factor as its first years and the rest."""
    if factor.kind not in ("p", "pure-endowment"):
        return split(factor, years)
    rest = factor.replace(status=factor.status.later(years), term=factor.term - years)
    return product(factor.replace(term=years), rest)


def _is_uncapped(life: Age, table: Mortality) -> bool:
    return bool(table.q(int(life.age), duration=int(life.duration)) < 1)


def _spliced(factor: Factor, table: Spliced) -> Standard | None:
    age = factor.status.attained
    span = 0 if factor.kind == "l" else 1 if factor.kind in ("mu", "deaths") else factor.term
    if age + span <= table.age:
        return Standard(factor, table.base)
    if age >= table.age and factor.kind not in ("l", "deaths") and not factor.status.select:
        return Standard(factor, table.later)
    return None


def _changed_force(factor: Factor, table: ChangedForce, interest: float | None) -> Expr:
    if factor.kind == "q":
        survival = raised(less(1, factor), table.multiple)
        return less(1, product(sympy.exp(Figure(-table.extra)) if table.extra else 1, survival))
    rate = interest if factor.rate is None else float(factor.rate)
    if factor.kind == "annuity" and table.multiple == 1 and rate is not None:
        return factor.replace(rate=round((1 + rate) * exp(table.extra) - 1, 7))
    return None
