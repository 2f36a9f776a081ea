"""The value of one symbol, from the numeric factors."""

import re
from collections.abc import Callable
from functools import lru_cache
from math import inf, prod
from typing import Any, NamedTuple

from actulib import valuation
from actulib.errors import ActulibError
from actulib.mortality import Mortality
from actulib.notation.symbols import COMMUTATION, INTEREST, Age, Factor, Lives
from actulib.notation.written import Expr
from actulib.valuation import Basis, Interest, Life, Linear
from actulib.valuation.basis import checked_basis

LONGEST_TERM = 1000

_AMOUNTS = {None: 1, "yearly": Linear(1, step=1), "continuous": Linear(0, step=1, growth="continuous")}
_SEXES = {
    "f": re.compile(r"(?i:female|women)|\b[A-Z]F[A-Z]{1,2}\d\d"),
    "m": re.compile(r"(?i:\bmale|\bmen\b)|\b[A-Z]?M[A-Z]{0,2}\d\d|\bAM\d\d"),
}


class Setting(NamedTuple):
    """The parts of a basis on which a symbol depends. Any may be missing."""

    tables: tuple[Mortality, ...] = ()
    method: str | None = None
    interest: float | None = None

    @classmethod
    def of(cls, basis: Basis | None) -> "Setting":
        if basis is None:
            return cls()
        tables = checked_basis(basis).tables
        try:
            return cls(tables, basis.method, basis.interest)
        except ActulibError:
            return cls(tables, basis.method)

    @property
    def has_two_tables(self) -> bool:
        return len(self.tables) == 2 and self.tables[0] != self.tables[1]


def factor_value(factor: Factor, setting: Setting, number: Callable[[Expr], float]) -> float:
    """The value of a symbol, where ``number`` works out its ages, terms and rate."""

    def years(expression: Expr) -> float:
        value = round(number(expression), 12)
        if LONGEST_TERM < value < inf:
            raise ActulibError(f"{value:g} years is too long to be meant: the most is {LONGEST_TERM:,}.")
        return int(value) if float(value).is_integer() else value

    kind, term = factor.kind, years(factor.term)
    rate = setting.interest if factor.rate is None else number(factor.rate)
    if rate is None and factor.takes_rate:
        raise ActulibError("There is no rate of interest: give the basis one, or add one such as @4%.")
    if kind in INTEREST:
        return _interest_function(kind, Interest(rate or 0.0), number(factor.frequency))
    options: dict[str, Any] = {"timing": factor.timing, "defer": years(factor.defer)}
    options["amount"] = _AMOUNTS[factor.increasing]
    if kind in ("annuity", "accumulation"):
        options["frequency"] = _whole(number(factor.frequency))
        if factor.status is None:
            certain = valuation.annuity_certain if kind == "annuity" else valuation.accumulation_certain
            return float(certain(rate or 0.0, term, **options))
        options["guarantee"] = years(factor.guarantee)
    else:
        options["moment"] = _whole(number(factor.moment))
    if not setting.tables:
        raise ActulibError("There is no table of mortality: give a basis, or name a table.")
    basis = _basis(setting.tables, setting.method, rate)
    return float(_life_function(kind, basis, _status(factor.status, setting, years), term, options))


def _whole(value: float) -> float:
    return int(value) if float(value).is_integer() else value


def _interest_function(kind: str, rates: Interest, frequency: float) -> float:
    if frequency == 1:
        return float(getattr(rates, kind))
    return rates.nominal(frequency) if kind == "i" else rates.nominal_discount(frequency)


def _life_function(kind: str, basis: Basis, status: Any, term: float, options: dict[str, Any]) -> Any:
    limit = None if term == inf else term
    if kind in ("annuity", "accumulation", "assurance", "endowment"):
        return getattr(valuation, kind)(basis, status, limit, **options)
    if kind == "pure-endowment":
        return valuation.pure_endowment(basis, status, term, moment=options["moment"])
    if kind == "p":
        return valuation.survival(basis, status, term)
    if kind == "q":
        return valuation.death_probability(basis, status, limit, defer=options["defer"])
    if kind == "e":
        return valuation.expectation_of_life(basis, status, limit, complete=options["timing"] == "complete")
    if kind == "mu":
        return valuation.force_of_mortality(basis, status)
    if kind in COMMUTATION:
        columns = status.mortality(basis).commutation(basis.interest)
        return getattr(columns, kind)(status.age, status.duration) if _alive(basis, status) else 0.0
    alive = prod(_alive(basis, life) for life in status.lives)
    return alive * valuation.death_probability(basis, status) if alive and kind == "deaths" else alive


def _alive(basis: Basis, life: Life) -> float:
    return float(life.mortality(basis).l(life.age, life.duration, method=basis.method))


@lru_cache(maxsize=64)
def _basis(tables: tuple[Mortality, ...], method: str | None, interest: float | None) -> Basis:
    return Basis(tables, interest, method=method)


def _status(status: Age | Lives, setting: Setting, years: Callable[[Expr], float]) -> valuation.Status:
    lives = [
        Life(years(life.age), years(life.duration), life.select, table_of(life, setting))
        for life in status.lives
    ]
    if isinstance(status, Age):
        return lives[0]
    if status.kind in ("first", "second"):
        return valuation.Contingent(lives[0], lives[1], order=1 if status.kind == "first" else 2)
    pairs = {"joint": valuation.Joint, "last-survivor": valuation.LastSurvivor}
    return pairs.get(status.kind, valuation.Reversionary)(*lives)


def table_of(life: Age, setting: Setting) -> int:
    """Which of the basis's tables a life follows."""
    table, names = life.implied_table, [mortality.name for mortality in setting.tables]
    if table in ("m", "f"):
        return _table_of_sex(table, names if setting.has_two_tables else names[:1])
    if table is None and setting.has_two_tables:
        raise ActulibError(
            f"There are two tables, so say which applies: write {life}(x) for {names[0]}, "
            f"or {life}(y) for {names[1]}."
        )
    return int(table or 0)


def _table_of_sex(sex: str, names: list[str]) -> int:
    sexes = [next((key for key, pattern in _SEXES.items() if pattern.search(name)), None) for name in names]
    if sexes.count(sex) == 1:
        return sexes.index(sex)
    if sexes == [None]:
        return 0
    raise ActulibError(
        f"No one table among {' and '.join(names)} is named as {'male' if sex == 'm' else 'female'}: "
        f"write (x) for the first table and (y) for the second, in place of ({sex})."
    )
