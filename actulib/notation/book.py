"""What a tables book prints for any table and rate, and to how many places."""

from dataclasses import dataclass
from math import isclose

import sympy

from actulib.errors import ActulibError
from actulib.mortality import Mortality
from actulib.mortality.loadings import Rated
from actulib.notation.evaluation import value
from actulib.notation.factor_values import Setting, table_of
from actulib.notation.symbols import COMMUTATION, INTEREST, Age, Factor, Lives
from actulib.notation.written import Expr, Figure
from actulib.valuation import Basis

MATURITY_AGES = (60, 65)
"""The ages to which a book prints temporary annuities and endowment assurances."""

PUBLISHED_RATES = {"AM92": (0.04, 0.06), "PMA92C20": (0.04,), "PFA92C20": (0.04,)}
"""The rates of interest at which the exam tables are printed."""

_FREQUENCIES = (1, 2, 4, 12)


@dataclass(frozen=True)
class Book:
    """The values that a student can look up, rounded as they are printed.

    ``rates`` are the rates of interest that have pages. By default they are the basis's own rate, and for
    AM92 also the 4% and 6% of its published pages.

    >>> from actulib.notation import symbols
    >>> book = Book(Basis("AM92", interest=0.04))
    >>> book.look_up(symbols.annuity(40)), book.look_up(symbols.annuity(40, 7))
    (20.005, None)
    """

    basis: Basis
    rates: tuple[float, ...] | None = None

    def look_up(self, factor: Factor) -> Figure | None:
        """The printed value of a symbol, or None if the book does not print it."""
        places = self.places(factor)
        return None if places is None else Figure(value(factor, self.basis), places)

    def places(self, factor: Factor) -> int | None:
        """The decimal places to which a symbol is printed, or None if the book does not print it."""
        if (
            not isinstance(factor, Factor)
            or factor.free_symbols
            or factor.defer != 0
            or factor.guarantee != 0
        ):
            return None
        if factor.status is None:
            return _interest_places(factor) if self._has_page(factor, None) else None
        lives = factor.status.lives
        tables = [self._table(life) for life in lives]
        if not all(map(_has_row, lives, tables)) or not self._has_page(factor, tables[0]):
            return None
        if isinstance(factor.status, Lives):
            is_joint = factor.status.kind == "joint"
            return 3 if is_joint and factor == Factor("annuity", factor.status, rate=factor.rate) else None
        places = _life_places(factor, tables[0])
        if places is not None and factor.kind in (*COMMUTATION, "l", "deaths"):
            return _enough(places, value(factor, self.basis))
        return places

    def _table(self, life: Age) -> Mortality:
        setting = Setting.of(self.basis)
        table = setting.tables[-1 if table_of(life, setting) else 0]
        return table.select if life.select else table.ultimate

    def _has_page(self, factor: Factor, table: Mortality | None) -> bool:
        if not factor.takes_rate:
            return True
        own = Setting.of(self.basis).interest
        rate = own if factor.rate is None else value(factor.rate, self.basis)
        rates = self.rates
        if rates is None:
            published = (table or self.basis.tables[0]).ultimate.name == "AM92"
            rates = (*([] if own is None else [own]), *(PUBLISHED_RATES["AM92"] if published else ()))
        return rate is not None and any(isclose(rate, printed, abs_tol=1e-12) for printed in rates)


def _has_row(life: Age, table: Mortality) -> bool:
    if not (life.age.is_Integer and life.duration.is_Integer and life.duration >= 0):
        return False
    try:
        table.q(int(life.age), duration=int(life.duration))
    except ActulibError:
        return False
    return True


def _interest_places(factor: Factor) -> int | None:
    if factor.kind in INTEREST:
        return 6 if factor.frequency in _FREQUENCIES else None
    in_arrears = factor.timing == "arrears" and factor.frequency == 1 and factor.increasing != "continuous"
    level_or_annuity = factor.kind == "annuity" or factor.increasing is None
    return 4 if in_arrears and level_or_annuity and factor.term.is_Integer and factor.term <= 100 else None


def _life_places(factor: Factor, table: Mortality) -> int | None:
    kind, life = factor.kind, factor.status
    if kind in ("l", "deaths"):
        return _l_places(table)
    if kind == "mu" or (kind == "q" and factor.term == 1):
        return 5 if table.name.startswith("ELT") else 6
    if life.duration != 0 and life.duration < table.select_period and kind != "D":
        return None  # The monetary columns are for [x] and x, not for [x]+1.
    if kind in COMMUTATION or (kind == "e" and factor.term is sympy.oo and _is_for_pensioners(table)):
        return 2
    if factor.timing not in ("advance", "year-end", "curtate", "complete") or factor.frequency != 1:
        return None
    if factor.term is sympy.oo:
        if factor.increasing == "continuous" or factor.moment not in ((1,) if factor.increasing else (1, 2)):
            return None
        return {"annuity": 3, "assurance": 5, "e": 3}.get(kind)
    if _matures_at_printed_age(life, factor.term, table) and not factor.increasing and factor.moment == 1:
        return {"annuity": 3, "endowment": 5}.get(kind)
    return None


def _matures_at_printed_age(life: Age, term: Expr, table: Mortality) -> bool:
    rating = table.years if isinstance(table, Rated) else 0
    return bool(float(life.attained + term) + rating in MATURITY_AGES and term > 0)


def _is_for_pensioners(table: Mortality) -> bool:
    return table.name.startswith(("PMA92", "PFA92"))


def _l_places(table: Mortality) -> int:
    """Eight significant figures of the radix, or as the published tables have it."""
    if table.name.startswith("ELT15"):
        return 0
    if _is_for_pensioners(table):
        return 3
    return max(9 - len(str(int(table.radix[1]))), 0)


def _enough(places: int, number: float) -> int:
    """More places where the usual ones would leave a small entry with under four significant figures."""
    while places < 12 and 0 < number < 10.0 ** (3 - places):
        places += 1
    return places
