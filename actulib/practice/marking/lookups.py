"""The numbers that a student may bring to a working: the question's data, and values from the tables."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property, lru_cache
from itertools import combinations, product
from math import isclose, prod

import numpy as np
import sympy

from actulib.errors import ActulibError
from actulib.notation import Age, Factor, Figure, Lives, Over, Plus, Power, Times, minus, symbols
from actulib.notation.written import Expr
from actulib.numeric import Array
from actulib.practice.marking.formulas import (
    ANSWER,
    Estimate,
    branches,
    difference,
    figures,
    half_unit,
    has_answer,
    is_arithmetic,
    leaves,
    letters,
    life_factors,
    significant,
    valued,
)
from actulib.practice.marking.model import Model

_SHORT_TERM = 10
"""A term this short may be worked year by year."""
_MOST_TERMS = 10
_MISREAD = "That is the value"
_RESULT_ERROR = 1e-4
"""The share by which a student's own figure for an earlier result, such as a premium, may be out."""


class Lookups:
    """What a bare figure may stand for in a working of the model."""

    def __init__(self, model: Model) -> None:
        self.model, self.world = model, model.world
        self.numbers = [abs(f.value) for f in figures(model.residual)] + [
            *map(abs, model.world.values.values())
        ]

    def is_data(self, figure: Figure) -> bool:
        """Whether a figure is exact: a number of the question's, or a simple sum or multiple of them."""
        size = abs(figure.value)
        if (figure.places or 0) >= 3 and size > 1 and round(size, 2) == size:
            return False  # Padded with zeros, as 12.000 is, it is a rounded value that happens to be round.
        return bool((np.abs(self._data - size) <= 1e-11 * size).any()) and not self._is_printed(figure)

    def _is_printed(self, figure: Figure) -> bool:
        """Whether a long figure is a table value, which the question's numbers then give only by chance."""
        size = abs(figure.value)
        if significant(figure) < 4 or (figure.places or 0) < 3 or size in self.numbers:
            return False
        values = (
            found.value for leaf, found in (*self.near, *self.far) if isinstance(leaf, Factor) and leaf.status
        )
        return any(abs(value - size) <= half_unit(figure) for value in values)

    @cached_property
    def _data(self) -> Array:
        rates = [self.model.basis.interest] if self.model.basis._interest else []
        rates += [self.world.at(f.rate) for f in self.model.factors if f.rate is not None]
        results = {abs(found.value) for _, found in self.results}
        plain = [x for x in (*self.numbers, *rates) if x not in results]
        single = {*plain, 1.0, *(rate / 2 for rate in rates), *self._constants_of_law()}
        pairs = [result for a, b in combinations(single, 2) for result in (a + b, abs(a - b), a * b)]
        pairs += self._collected()
        return np.outer([*single, *pairs], [1, 12, 1 / 12] if len(self.model.scales) > 1 else [1]).ravel()

    def _collected(self) -> list[float]:
        """What the sums of forces in a closed form come to, alone and times a term."""
        if self.model.factors:
            return []
        parts = [
            x for x in branches(self.model.residual) if x.args and is_arithmetic(x) and not _has_money(x)
        ]
        return [abs(x) for _, x in valued(parts, self.world) if not isclose(abs(x), abs(self.model.answer))]

    def _constants_of_law(self) -> list[float]:
        """The forces and the terms, from which a student works when there is no table."""
        if not all(table.is_law for table in self.model.basis.tables):
            return []
        lives = [life for factor in self.model.factors for life in factor.status.lives]
        terms = [years for factor in self.model.factors for years in _durations(factor)]
        found = valued([symbols.delta(), *map(symbols.mu, lives), *terms], self.world)
        return [constant for _, constant in found]

    def error(self, leaf: Expr) -> float:
        """How far the value of a factor or of a given result may be moved by rounding in the tables."""
        if isinstance(leaf, Factor):
            return _table_error(leaf, self.world.at(leaf), self.world.at)
        given = 0.0 if leaf == ANSWER else abs(self.world.at(leaf))
        return _RESULT_ERROR * given if is_result(leaf, given) else 0.0

    @cached_property
    def results(self) -> list[tuple[Expr, Estimate]]:
        """The earlier results that the model uses, such as a premium."""
        named = [sympy.Symbol(name) for name in self.world.values]
        found = valued([*named, *figures(self.model.residual)], self.world)
        return [(leaf, Estimate(x, self.error(leaf))) for leaf, x in found if is_result(leaf, x)]

    @cached_property
    def near(self) -> list[tuple[Expr, Estimate]]:
        """The parts of the model within a term, and the functions of interest."""
        parts = [
            part
            for part in branches(self.model.residual)
            if not letters(part) and (len(leaves(part)) <= 2 and part.args) and not _has_money(part)
        ]
        return self._estimates([*self.model.factors, *self._interest(), *parts])

    @cached_property
    def far(self) -> list[tuple[Expr, Estimate]]:
        """The table values at the ages that matter, right or wrong, and the usual steps from them."""
        found: list[Expr] = []
        for factor in self.model.factors:
            with suppress(ActulibError):
                found += _relatives(factor)
        return self._estimates(found)

    @cached_property
    def amounts(self) -> list[tuple[Expr, Estimate]]:
        """The terms of the model and the products within them, which an earlier part may have asked for."""
        terms = [term for side in (self.model.left, self.model.right) for term in _opened(side)]
        products = [part for part in branches(self.model.residual) if isinstance(part, Times)]
        within = [Times(*some) for part in products for some in combinations(part.args, len(part.args) - 1)]
        parts = [x for x in (*terms, *products, *within) if life_factors(x) and not has_answer(x)]
        parts = [x for x in parts if _has_money(x) or any(leaf.is_Symbol for leaf in leaves(x))]
        found = valued(dict.fromkeys(parts), self.world)
        return [
            (part if x > 0 else minus(part), Estimate(abs(x), self.world.spread(part, 0, self._any_error)))
            for part, x in found
        ]

    def is_subtotal(self, size: float) -> bool:
        """Whether some of the terms of the model's right side, but not all, come to about this size."""
        terms = [term for term in _opened(self.model.right) if not has_answer(term)][:_MOST_TERMS]
        values = [x for _, x in valued(terms, self.world)]
        sums = (sum(some) for count in range(1, len(values)) for some in combinations(values, count))
        return any(isclose(abs(total), abs(size), rel_tol=3e-4) for total in sums)

    def _any_error(self, leaf: Expr) -> float:
        return 0.0 if isinstance(leaf, Figure) else self.error(leaf)

    def _estimates(self, expressions: list[Expr]) -> list[tuple[Expr, Estimate]]:
        found = valued(dict.fromkeys(expressions), self.world)
        return [
            (e, Estimate(x, self.world.spread(e, 0, self._factor_error) if life_factors(e) else 0.0))
            for e, x in found
        ]

    def _factor_error(self, leaf: Expr) -> float:
        return self.error(leaf) if isinstance(leaf, Factor) else 0.0

    def _interest(self) -> Iterator[Expr]:
        factors = [leaf for leaf in leaves(self.model.residual) if isinstance(leaf, Factor)]
        terms = {1, 2, *(years for factor in factors for years in _durations(factor))}
        i, half = symbols.i(), sympy.Rational(1, 2)
        yield from (Power(Plus(1, i), half), Over(i, symbols.delta()), Power(symbols.v(), half))
        yield from (Over(11, 24), Over(13, 24))
        for rate in dict.fromkeys([None, *(factor.rate for factor in factors)]):
            yield from (symbols.d(rate=rate), symbols.delta(rate), symbols.d(12, rate), symbols.i(12, rate))
            yield from (Power(symbols.v(rate), years) for years in terms)
        for factor in factors:
            if factor.guarantee != 0:
                yield factor.replace(status=None, term=factor.guarantee, guarantee=0, defer=0)
                yield symbols.annuity(None, factor.guarantee, timing="arrears", rate=factor.rate)

    def misread(self, factor: Factor, figure: Figure) -> str:
        """Where in the tables a wrong value came from, if just one neighbouring entry has it."""
        typed, reasons = Estimate(figure.value, half_unit(figure)), set()
        for reason, changes in _neighbours(factor) if significant(figure) >= 4 else ():
            with suppress(ActulibError):
                other = factor.replace(**changes)
                if typed.meets(Estimate(self.world.at(other), self.error(other) / 4)):
                    reasons.add(reason)
        return f"{_MISREAD} {reasons.pop()}." if len(reasons) == 1 else ""


@lru_cache(maxsize=64)
def lookups_of(model: Model) -> Lookups:
    """The look-ups of a model, each worked out when first needed."""
    return Lookups(model)


def cause_of(note: str) -> str:
    """The wrong part of the tables that a note names, if any. Several values from it are one slip."""
    return note.partition(_MISREAD)[2]


def is_result(leaf: Expr, number: float) -> bool:
    """Whether a number looks worked out, as 2,132.10 does, and not chosen, as 75,000 and 1.0192308 do."""
    is_long = len(f"{abs(number):.12g}".replace(".", "").strip("0")) > 3
    return is_long and (leaf.is_Symbol or abs(number) > 2)


def _opened(expression: Expr) -> list[Expr]:
    """The terms of an expression with its brackets multiplied out, unless they would be very many."""
    if isinstance(expression, Plus):
        return [term for item in expression.args for term in _opened(item)]
    if isinstance(expression, Over):
        return [Over(term, expression.args[1]) for term in _opened(expression.args[0])]
    if isinstance(expression, Times):
        items = [_opened(item) for item in expression.args]
        if prod(map(len, items)) <= _MOST_TERMS:
            return [Times(*chosen) for chosen in product(*items)]
    return [expression]


def _has_money(expression: Expr) -> bool:
    return any(abs(figure.value) > 24 for figure in figures(expression))


def _table_error(factor: Factor, size: float, at: Callable[[Expr], float]) -> float:
    """What the rounding of a tables book can do to a factor, by any of the usual routes."""
    kind, size = factor.kind, abs(size)
    if factor.status is None:
        if kind in ("annuity", "accumulation"):
            return 1e-4 + 2e-5 * size
        return 0.0 if kind == "i" and factor.frequency == 1 else 2e-6 if kind == "v" else 5e-7
    parts = 3 if isinstance(factor.status, Lives) and factor.status.kind != "joint" else 1
    span = sum(at(years) for years in (factor.term, factor.defer) if years is not sympy.oo)
    steps = parts * (1 + span / 2 if factor.increasing else 1)
    if kind in ("annuity", "e", "accumulation"):
        return (1e-3 * steps + 2e-5 * size * (span > 0)) * (max(size / 5, 1) if kind == "accumulation" else 1)
    if kind in ("assurance", "endowment"):
        return 3e-5 * steps
    if kind in ("p", "q", "mu", "pure-endowment"):
        return 1.5e-5 if kind == "pure-endowment" or factor.term not in (1, sympy.oo) else 1e-6
    return 1e-5 * size if kind in ("l", "deaths") else 0.005 + 1e-5 * size


def _durations(factor: Factor) -> list[Expr]:
    spans = (factor.defer, factor.defer + factor.term, factor.defer + factor.guarantee)
    found = [years for years in spans if years.is_Number and years.is_finite and years > 0]
    short = factor.term.is_Integer and factor.term <= _SHORT_TERM
    return [*found, *(sympy.Integer(year) for year in range(1, factor.term if short else 0))]


def _relatives(factor: Factor) -> Iterator[Expr]:
    status, rate = factor.status, factor.rate
    statuses = [*status.lives, *([Lives("joint", *status.lives)] if isinstance(status, Lives) else [])]
    statuses += [Age(s.attained, table=s.table) for s in statuses if isinstance(s, Age) and s.select]
    spans = _durations(factor)
    for start in statuses:
        for years in spans:
            survival = symbols.pure_endowment(start, years, rate=rate)
            yield from (symbols.p(start, years), survival, difference(1, survival))
        for life in (start, *(start.later(years) for years in spans[:3])):
            yield from (symbols.annuity(life, rate=rate), symbols.assurance(life, rate=rate))
            if factor.moment != 1:
                yield symbols.assurance(life, rate=rate, moment=factor.moment)
            if factor.increasing:
                yield symbols.assurance(life, rate=rate, increasing="yearly")
                yield symbols.annuity(life, rate=rate, increasing="yearly")
            if isinstance(life, Age):
                yield from (symbols.commutation(letter, life, rate) for letter in "DNM")
        if isinstance(start, Age):
            for life in (start, *(start.later(years) for years in spans)):
                yield from (symbols.l(life), symbols.q(life), symbols.p(life), symbols.deaths(life))
        if factor.term is not sympy.oo:
            kinds = (symbols.annuity, symbols.assurance, symbols.endowment)
            yield from (kind(start, factor.term, rate=rate) for kind in kinds)
    if factor.timing == "immediate":
        yield factor.replace(timing="year-end")


def _neighbours(factor: Factor) -> Iterator[tuple[str, Mapping[str, object]]]:
    life = factor.status
    if isinstance(life, Age):
        other = Age(life.attained, select=not life.select, table=life.table)
        yield f"on the {'ultimate' if life.select else 'select'} rates", {"status": other}
        for step, word in ((-1, "younger"), (1, "older")):
            yield f"for a life one year {word}", {"status": life.replace(age=life.age + step)}
        if life.table in (0, 1):
            yield "on the other life's table", {"status": life.replace(table=1 - life.table)}
    if factor.takes_rate:
        yield from ((f"at {rate}%", {"rate": rate / 100}) for rate in range(1, 11))
    if factor.term is not sympy.oo and factor.kind in ("annuity", "assurance", "endowment"):
        yield "for the whole of life", {"term": None, "kind": factor.kind.replace("endowment", "assurance")}
    if factor.kind == "annuity" and factor.timing != "continuous":
        timing = "arrears" if factor.timing == "advance" else "advance"
        yield f"for payments in {timing}", {"timing": timing}
