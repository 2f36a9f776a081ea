"""Which identity takes a symbol one step nearer to the values that a tables book prints."""

from collections.abc import Iterator
from functools import lru_cache
from math import floor, inf

import sympy

from actulib.mortality import ConstantForce, Mortality
from actulib.mortality.loadings import ChangedForce, ScaledRates
from actulib.notation import identities as rule
from actulib.notation import symbols as sym
from actulib.notation.adjusted import as_printed, cut, years_to_splice
from actulib.notation.book import Book
from actulib.notation.evaluation import value
from actulib.notation.factor_values import Setting, table_of
from actulib.notation.forms import ONE, ZERO, divided, less, mapped, product, raised, total
from actulib.notation.sums import written_out
from actulib.notation.symbols import INTEREST, Age, Factor, Lives
from actulib.notation.variants import identities_for
from actulib.notation.written import Expr, Over, minus
from actulib.valuation import Basis

SMALL_RATE = 1e-3
"""Below this, formulas that divide by a rate of interest lose too many figures."""

_FEW_PAYMENTS = 5
_SHORT_TERM = 3
"""Up to this many years, a difference of two whole life values would be mostly rounding."""

_PAGE_PLACES = 5
_PENSIONERS = ("PMA92C20", "PFA92C20")
_SERIES = ("annuity", "assurance", "endowment", "e")


class Rules:
    """The route that an examiner takes on one basis, changed by the variants in ``using``."""

    def __init__(self, basis: Basis, using: tuple[str, ...] = (), book: Book | None = None) -> None:
        self.basis, self.using, self.book = basis, using, book or Book(basis)
        self.setting, self.identities = Setting.of(basis), identities_for(using)
        self._key = self.setting, using, self.book.rates
        self._hash = hash(self._key)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rules) and self._key == other._key

    @lru_cache(maxsize=8192)  # noqa: B019 (equal rules share a bounded cache)
    def step(self, factor: Factor) -> tuple[str, Expr] | None:
        """The name of the next identity and what it gives, or None if the symbol is to be taken as it is."""
        for name, result in self._candidates(factor):
            if result is not None:
                return name, mapped(result, lambda part: ONE if _is_paid_now(part) else self.tidy(part))
        return None

    def on_page(self, factor: Factor) -> Factor:
        """The symbol at a printed rate of interest, if its own is that rate but for rounding."""
        if factor.rate is None or not factor.rate.is_Number:
            return factor
        rate = round(float(factor.rate), _PAGE_PLACES)
        has_page = self.book.places(sym.v(rate)) is not None
        return factor.replace(rate=rate) if has_page else factor

    @lru_cache(maxsize=8192)  # noqa: B019
    def places(self, factor: Factor) -> int | None:
        """The places to which the book prints a symbol, or None if it is not to be looked up."""
        if factor.status is not None and (
            self._forces(factor) or rule.pair_of(factor) not in (None, "joint")
        ):
            return None
        if self._is_annuities_only(factor) or self._to_splice(factor) is not None:
            return None
        if "whole-life-tables" in self.using and factor.kind in _SERIES and factor.term is not sympy.oo:
            return None
        return self.book.places(self.on_page(factor))

    def tidy(self, factor: Factor) -> Factor:
        """The symbol without brackets, marks or a rate that make no difference on this basis."""
        status, rate = factor.status, factor.rate
        if isinstance(status, Lives):
            status = Lives(status.kind, *map(self._unselected, status.lives))
        elif status is not None:
            status = self._unselected(status)
            if status.table is not None and not self.setting.has_two_tables:
                status = status.replace(table=None)
        if rate is not None and rate.is_Number and float(rate) == self.setting.interest:
            rate = None
        if status == factor.status and rate is factor.rate:
            return factor
        return factor.replace(status=status, rate=rate)  # type: ignore[no-any-return]

    def table(self, life: Age) -> Mortality:
        """The rates that a life follows."""
        table = self.setting.tables[-1 if table_of(life, self.setting) else 0]
        return table.select if life.select else table.ultimate

    def has_uniform_deaths(self, factor: Factor) -> bool:
        """Whether the formulas for uniform deaths hold exactly for this symbol."""
        life, method = factor.status, self.basis.method
        return bool(
            isinstance(life, Age)
            and (method == "udd" or (method == "exact" and not self.table(life).is_law))
            and all(map(_is_whole, (life.age, life.duration, factor.term, factor.defer)))
            and abs(self._rate(factor)) > SMALL_RATE
        )

    def is_ageless(self, factor: Factor) -> bool:
        """Whether each year is like the last, as it is when the forces are constant."""
        return factor.status is None or (rule.needs_all_alive(factor) and bool(self._forces(factor)))

    def _unselected(self, life: Age) -> Age:
        over = life.select and life.duration.is_Number and life.duration >= self.table(life).select_period
        return life.replace(select=False) if over else life

    def _rate(self, factor: Factor) -> float:
        return value(sym.i(rate=factor.rate), self.basis)

    def _forces(self, factor: Factor) -> list[float]:
        """The force of mortality of each life, or none unless all are constant."""
        tables = [self.table(life) for life in factor.status.lives]
        forces = [table.mu for table in tables if isinstance(table, ConstantForce)]
        return forces if len(forces) == len(tables) else []

    def years_left(self, factor: Factor) -> float:
        """The time by which the first of the lives is sure to have died."""
        return min(self.table(life).limiting_age - float(life.attained) for life in factor.status.lives)

    def _by(self, factor: Factor, *names: str) -> Iterator[tuple[str, Expr]]:
        return ((name, self.identities[name](factor)) for name in names)

    def _candidates(self, factor: Factor) -> Iterator[tuple[str, Expr]]:
        if (tidied := self.tidy(factor)) != factor:
            yield "same", tidied
        if factor.kind in INTEREST:
            return
        if factor.term == 0 and factor.kind != "endowment":
            yield (
                "no-term",
                ONE if factor.kind in ("p", "pure-endowment") and not self._waits(factor) else ZERO,
            )
        if factor.status is not None:
            yield from self._preferred(factor)
        if self.places(factor) is not None:
            return
        yield from self._by(factor, "accumulation")
        yield from self._certain(factor) if factor.status is None else self._on_lives(factor)

    @staticmethod
    def _waits(factor: Factor) -> bool:
        return rule.pair_of(factor) == "reversionary"

    def _preferred(self, factor: Factor) -> Iterator[tuple[str, Expr]]:
        """What a variant does even to a symbol that is printed."""
        if "first-principles" in self.using and rule.is_yearly(factor) and 0 < factor.term <= 10:
            yield from self._by(factor, "endowment")
            if rule.needs_all_alive(factor):
                yield "first-principles", written_out(factor, 10)
        if "premium-conversion" in self.using and factor.timing == "year-end" and _is_whole(factor.term):
            yield from self._by(factor, "premium-conversion")

    def _certain(self, factor: Factor) -> Iterator[tuple[str, Expr]]:
        yield from self._by(factor, "deferred")
        whole = _is_whole(factor.term * (1 if factor.increasing else factor.frequency))
        smooth = factor.timing == "continuous" and factor.increasing != "yearly"
        if (whole or smooth) and abs(self._rate(factor)) > SMALL_RATE:
            yield from self._by(factor, "certain")

    def _on_lives(self, factor: Factor) -> Iterator[tuple[str, Expr]]:
        exam = self.basis.method == "exam" and _is_whole(factor.term)
        if factor.guarantee != 0:
            if rule.needs_all_alive(factor) and factor.defer < self.years_left(factor):
                yield from self._by(factor, "deferred")
            if _is_whole(factor.guarantee):
                yield from self._by(factor, "guaranteed")
            return
        if not rule.needs_all_alive(factor):
            if exam and not self._waits(factor):
                yield from self._by(factor, "claims-acceleration", "mthly")
            if factor.timing == "year-end" and _is_whole(factor.term) and self._converts(factor):
                yield from self._by(factor, "premium-conversion")
            yield from self._by(factor, "last-survivor", "reversionary", "second-death")
        yield "end-of-table", self._at_end_of_table(factor)
        if (years := self._to_splice(factor)) is not None and not factor.increasing:
            yield "splice", cut(factor, years)
        if rule.pair_of(factor) == "first":
            yield "first-death", self._share_of_first_death(factor)
        if factor.kind not in _SERIES:
            yield from self._probabilities(factor)
            return
        yield from self._by(factor, "deferred")
        if exam:
            yield from self._by(factor, "claims-acceleration", "mthly")
        elif not rule.is_yearly(factor) and self.has_uniform_deaths(factor):
            yield from self._by(factor, "uniform-deaths")
        if not _is_whole(factor.term):
            yield from self._part_year(factor)
            return
        yield "constant-force", self._under_constant_force(factor)
        if rule.is_yearly(factor):
            yield from self._by(factor, "arrears")
            yield from self._from_whole_life(factor)
        yield from self._by(factor, "endowment")
        yield "first-principles", written_out(factor, _FEW_PAYMENTS)

    def _is_annuities_only(self, factor: Factor) -> bool:
        """Whether this is a level assurance on the pensioner tables, or with an addition to the force."""
        if not (_is_level_cover(factor) and isinstance(factor.status, Age)):
            return False
        table = as_printed(self.table(factor.status), factor.status)
        return table.name in _PENSIONERS or (isinstance(table, ChangedForce) and table.multiple == 1)

    def _to_splice(self, factor: Factor) -> Expr:
        if factor.kind not in ("annuity", "assurance", "endowment", "p", "pure-endowment"):
            return None
        return factor.status and years_to_splice(factor, self.table(factor.status.lives[0]))

    def _converts(self, factor: Factor) -> bool:
        """Whether an assurance is to come from a printed annuity, by premium conversion."""
        if not (self._is_annuities_only(factor) or (_is_level_cover(factor) and rule.pair_of(factor))):
            return False
        return bool(self.places(sym.annuity(rule.all_alive(factor.status), rate=factor.rate)))

    def _at_end_of_table(self, factor: Factor) -> Expr:
        left = self.years_left(factor)
        if factor.kind in ("p", "pure-endowment"):
            return ZERO if factor.term >= left else None
        if left < inf and factor.defer >= left:
            return ZERO
        runs_out = factor.term is not sympy.oo and factor.defer + factor.term >= left
        if factor.kind in _SERIES and runs_out and _is_whole(factor.term):
            return factor.replace(
                kind="assurance" if factor.kind == "endowment" else factor.kind, term=sympy.oo
            )
        return None

    def _share_of_first_death(self, factor: Factor) -> Expr:
        x, y = factor.status.lives
        joint, forces = factor.replace(status=rule.all_alive(factor.status)), self._forces(factor)
        if (x.age, x.duration, self.table(x)) == (y.age, y.duration, self.table(y)):
            return product(Over(1, 2), joint)
        if sum(forces) and self.basis.method != "udd":
            return product(Over(forces[0], total(*forces)), joint)
        return None

    def _probabilities(self, factor: Factor) -> Iterator[tuple[str, Expr]]:
        life = factor.status
        if forces := self._forces(factor):
            if factor.kind in ("p", "q", "pure-endowment", "mu") and rule.pair_of(factor) != "first":
                yield "constant-force", _exponential(factor, forces) if self.basis.method != "udd" else None
            return
        if "commutation" in self.using and (ratio := rule.commutation(factor)) is not None:
            is_printed = all(self.places(self.tidy(part)) is not None for part in ratio.args)
            yield "commutation", ratio if is_printed else None
        if factor.kind == "p" and factor.term == 1 and self.places(dying := factor.replace(kind="q")):
            yield "survival", less(1, dying)
        if factor.kind == "p" and self._is_loaded(life) and factor.term in range(2, _FEW_PAYMENTS + 1):
            yield "survival", product(*(sym.p(life.later(k), 1) for k in range(factor.term)))
        if factor.kind == "l" and isinstance(life, Lives):
            yield "survival", product(*map(sym.l, life.lives))
        elif factor.kind == "l":
            yield "between-birthdays", self._interpolated(life)
        yield from self._by(factor, "survival")

    def _is_loaded(self, life: Age | Lives) -> bool:
        is_single = isinstance(life, Age) and life.attained.is_Integer
        return is_single and isinstance(self.table(life), ChangedForce | ScaledRates)

    def _interpolated(self, life: Age) -> Expr:
        part = life.attained - floor(life.attained)
        if not part or self.table(life).follows_formula(self.basis.method):
            return None
        birthday = Age(floor(life.age), floor(life.duration), life.select, life.table)
        before, after = sym.l(birthday), sym.l(birthday.later(1))
        if self.basis.method != "constant-force":
            return total(product(1 - part, before), product(part, after))
        return product(before, raised(Over(after, before), part)) if value(after, self.basis) else None

    def _part_year(self, factor: Factor) -> Iterator[tuple[str, Expr]]:
        yield from self._by(factor, "endowment")
        if factor.term > 1 and floor(factor.term) < self.years_left(factor):
            yield "recursion", rule.split(factor, sympy.Integer(floor(factor.term)))
        elif factor.term < 1:
            yield "first-principles", written_out(factor, 12)

    def _under_constant_force(self, factor: Factor) -> Expr:
        forces = self._forces(factor)
        if not forces or factor.increasing or factor.kind not in ("annuity", "assurance"):
            return None
        if rule.pair_of(factor) == "first" or (self.basis.method == "udd" and not rule.is_yearly(factor)):
            return None
        mu, m = total(*forces), factor.frequency
        both = total(mu, product(factor.moment, sym.delta(factor.rate)))
        if abs(value(both, self.basis)) < SMALL_RATE:
            return None
        spent = less(1, _decay(both, factor.term))
        if factor.timing in ("continuous", "immediate"):
            return Over(spent, both) if factor.kind == "annuity" else product(Over(mu, both), spent)
        kept = _decay(both, divided(1, m))
        if factor.kind == "annuity":
            return Over(product(kept if factor.timing == "arrears" else 1, spent), product(m, less(1, kept)))
        first_year = product(raised(sym.v(factor.rate), factor.moment), less(1, _decay(mu, ONE)))
        return product(first_year, Over(spent, less(1, kept)))

    def _from_whole_life(self, factor: Factor) -> Iterator[tuple[str, Expr]]:
        if factor.increasing == "continuous":
            yield "same", factor.replace(increasing="yearly") if factor.timing == "year-end" else None
        if factor.term <= _SHORT_TERM:
            yield from self._by(factor, "endowment")
            yield "first-principles", written_out(factor, _SHORT_TERM)
            return
        if self._converts(factor) and rule.pair_of(factor) != "first":
            yield from self._by(factor, "premium-conversion", "term-assurance")
        elif (parts := rule.term_assurance(factor)) is not None and self.places(parts.args[0]):
            yield "term-assurance", parts
        if factor.kind == "endowment":
            return
        whole, life = factor.replace(term=sympy.oo), factor.status
        if isinstance(life, Age) and life.select and life.duration != 0:
            ultimate = whole.replace(status=life.replace(select=False))
            if self.places(ultimate) and self.years_left(factor) > 1:
                yield from self._by(factor, "temporary", "recursion")
        elif self.places(whole):
            yield from self._by(factor, "temporary")


def _is_paid_now(factor: Factor) -> bool:
    """Whether this is a one-year annuity-due on one life, which is 1."""
    return isinstance(factor.status, Age) and factor == sym.annuity(factor.status, 1, rate=factor.rate)


def _is_level_cover(factor: Factor) -> bool:
    return bool(factor.kind in rule.COVER and not factor.increasing and factor.moment == 1)


def _is_whole(years: Expr) -> bool:
    return bool(years is sympy.oo or years.is_Integer)


def _decay(force: Expr, years: Expr) -> Expr:
    return ZERO if years is sympy.oo else ONE if years == 0 else sympy.exp(minus(product(years, force)))


def _exponential(factor: Factor, forces: list[float]) -> Expr:
    mu = total(*forces)
    if factor.kind == "mu" or mu is ZERO:
        return mu if factor.kind in ("mu", "q") else None
    if factor.kind == "q":
        return less(_decay(mu, factor.defer), _decay(mu, factor.defer + factor.term))
    discount = raised(sym.v(factor.rate), factor.moment * factor.term) if factor.takes_rate else ONE
    return product(discount, _decay(mu, factor.term))
