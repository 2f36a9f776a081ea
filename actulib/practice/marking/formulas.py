"""Small operations on expressions as they were typed, and their values to within rounding."""

from collections.abc import Callable, Iterable, Iterator, KeysView, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from math import isclose
from operator import is_
from typing import Any

import sympy

from actulib.errors import ActulibError
from actulib.notation import Factor, Figure, Lives, Over, Plus, Power, Times, minus, value
from actulib.notation.parser import read
from actulib.notation.written import Expr
from actulib.valuation import Basis

ANSWER = sympy.Symbol("the answer")
"""The unknown, whatever letter or words stand for it."""

_STEPS = 12
_MOST_FACTORS = 2000


@dataclass(frozen=True)
class Estimate:
    """A value, and how far rounding may have moved it."""

    value: float
    error: float = 0.0

    def meets(self, other: "Estimate") -> bool:
        """Whether rounding can account for the difference."""
        return isclose(self.value, other.value, rel_tol=1e-9, abs_tol=self.error + other.error + 1e-12)

    def times(self, scale: float) -> "Estimate":
        """The estimate of a positive multiple."""
        return Estimate(self.value * scale, self.error * scale)


@dataclass(frozen=True)
class World:
    """A basis, with values for some letters."""

    basis: Basis
    values: Mapping[str, float]
    _factors: dict[Factor, float] = field(default_factory=dict, compare=False)

    def at(self, expression: Expr, answer: float = 0.0, changes: Mapping[Any, float] | None = None) -> float:
        """The value of an expression when the unknown is ``answer``."""
        known = {leaf: self._factor(leaf) for leaf in _fixed_factors(expression)}
        return value(expression, self.basis, {**self.values, ANSWER.name: answer, **known, **(changes or {})})

    def _factor(self, factor: Factor) -> float:
        if factor not in self._factors:
            if len(self._factors) > _MOST_FACTORS:
                self._factors.clear()
            self._factors[factor] = value(factor, self.basis)
        return self._factors[factor]

    def root(self, residual: Expr, near: float) -> tuple[float, float] | None:
        """The unknown at which ``residual`` is zero, and the slope there, by the secant method.

        An equation that holds for any value of the unknown, or for none, has no root.
        """
        size = abs(near) or 1.0
        last, now = near, near + size / 8
        before = self.at(residual, last)
        noise = 1e-11 * sum(abs(self.at(term, now)) for term in residual.args)
        for _ in range(_STEPS):
            after = self.at(residual, now)
            if abs(after - before) <= noise:
                return None
            slope = (after - before) / (now - last)
            last, before, now = now, after, now - after / slope
            if abs(now - last) <= 1e-8 * max(size, abs(now)):
                return now, slope
        return None

    def spread(self, expression: Expr, answer: float, error: Callable[[Expr], float]) -> float:
        """The most that the errors in its leaves can move an expression, to first order."""
        centre = self.at(expression, answer)
        moved = ((leaf, error(leaf)) for leaf in leaves(expression))
        return sum(
            abs(self.at(expression, answer, {leaf: self.at(leaf) + step}) - centre)
            for leaf, step in moved
            if step
        )


def calculate(text: str) -> float:
    """The value of a calculation in figures."""
    return value(read(text).sides[-1].expr)


def difference(left: Expr, right: Expr) -> Expr:
    """The residual of the equation ``left = right``."""
    return Plus(left, minus(right))


@lru_cache(maxsize=4096)
def leaves(expression: Expr) -> KeysView[Expr]:
    """The figures, factors and letters of an expression, once each, in the order typed."""
    if isinstance(expression, Figure | Factor | sympy.Symbol):
        return {expression: None}.keys()
    return dict.fromkeys(leaf for item in expression.args for leaf in leaves(item)).keys()


@lru_cache(maxsize=4096)
def shared(leaf: Expr) -> Expr:
    """One object for all equal leaves, since sympy is slow to find that two factors are equal."""
    return leaf


@lru_cache(maxsize=4096)
def _fixed_factors(expression: Expr) -> tuple[Factor, ...]:
    return tuple(leaf for leaf in leaves(expression) if isinstance(leaf, Factor) and not _letters(leaf))


@lru_cache(maxsize=4096)
def _letters(leaf: Expr) -> frozenset[Expr]:
    return frozenset(leaf.free_symbols)


def figures(expression: Expr) -> list[Figure]:
    """The typed numbers, other than ages and terms."""
    return [leaf for leaf in leaves(expression) if isinstance(leaf, Figure)]


def life_factors(expression: Expr) -> list[Factor]:
    """The factors that depend on mortality."""
    return [leaf for leaf in leaves(expression) if isinstance(leaf, Factor) and leaf.status is not None]


def letters(expression: Expr) -> set[Expr]:
    """The unknowns, those in ages and terms included."""
    return {symbol for leaf in leaves(expression) for symbol in _letters(leaf)}


def has_answer(expression: Expr) -> bool:
    """Whether the unknown appears."""
    return any(map(_is_unknown, leaves(expression)))


def _is_unknown(leaf: Expr) -> bool:
    return bool(leaf.is_Symbol and leaf.name == ANSWER.name)


def is_arithmetic(expression: Expr) -> bool:
    """Whether there is nothing but numbers."""
    return all(isinstance(leaf, Figure) for leaf in leaves(expression))


def rewritten(expression: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """The expression with ``change`` applied to each of its leaves."""
    if isinstance(expression, Figure | Factor | sympy.Symbol):
        return change(expression)
    return _rebuilt(expression, [rewritten(item, change) for item in expression.args])


def _rebuilt(node: Expr, items: list[Expr]) -> Expr:
    """The same operation on other items, without sympy's own rewriting of exp, min and the like."""
    return node if all(map(is_, items, node.args)) else sympy.Expr.__new__(type(node), *items)


def with_answer(expression: Expr, answer: Expr) -> Expr:
    """The expression with something in place of the unknown."""
    if not has_answer(expression):
        return expression
    return rewritten(expression, lambda leaf: answer if _is_unknown(leaf) else leaf)


def branches(expression: Expr) -> Iterator[Expr]:
    """The expression and every part of it, smallest first."""
    if not isinstance(expression, Factor):
        for item in expression.args:
            yield from branches(item)
    yield expression


def significant(figure: Figure) -> int:
    """The number of significant figures typed."""
    if figure.places is None:
        return len(f"{abs(figure.value):.15g}".partition("e")[0].replace(".", "").lstrip("0"))
    return len(f"{abs(figure.value):.{min(max(figure.places, 0), 30)}f}".replace(".", "").lstrip("0"))


def half_unit(figure: Figure) -> float:
    """Half a unit in the last place. The closing zeros of a long whole number may be rounding too."""
    if not figure.places and figure.value.is_integer():
        digits = f"{abs(figure.value):.0f}"
        return float(0.5 * 10 ** max(len(digits) - max(len(digits.rstrip("0")), 4), 0))
    return 0.0 if figure.places is None else float(0.5 * 10.0**-figure.places)


@lru_cache(maxsize=256)
def conventions(expression: Expr, basis: Basis) -> tuple[Expr, ...]:
    """The expression, and then the same under each other convention that examiners accept.

    A claim paid at once may be valued with (1 + i)^0.5, i/delta or 1 + i/2, or as 1 - delta*abar.
    """
    if basis.method != "exam" or not basis._interest or not basis.interest:
        return (expression,)
    i, delta = basis.interest, basis.force_of_interest
    usual = (1 + i) ** 0.5
    others = [_accelerated(expression, factor / usual, basis) for factor in (i / delta, 1 + i / 2)]
    others += [rewritten(expression, by_annuity), rewritten(expression, _by_assurance)]
    return (expression, *(other for other in others if other is not expression))


def _is_immediate(node: Expr) -> bool:
    return isinstance(node, Factor) and node.timing == "immediate" and node.moment == 1


def _accelerated(node: Expr, ratio: float, basis: Basis) -> Expr:
    if _is_immediate(node):
        return Plus(node, Times(ratio - 1, node.replace(kind="assurance")))
    if isinstance(node, Factor) or not node.args:
        return node
    if isinstance(node, Power) and not letters(node) and not life_factors(node):
        is_half_year = isclose(value(node, basis), (1 + basis.interest) ** 0.5, rel_tol=1e-9)
        return Times(ratio, node) if is_half_year else node
    return _rebuilt(node, [_accelerated(item, ratio, basis) for item in node.args])


def _is_level(factor: Factor) -> bool:
    single_failure = not isinstance(factor.status, Lives) or factor.status.kind in ("joint", "last-survivor")
    plain = not factor.increasing and factor.defer == 0 and factor.guarantee == 0
    return factor.status is not None and single_failure and plain


def by_annuity(leaf: Expr) -> Expr:
    """A level claim paid at once as 1 - delta*abar, less any pure endowment; other leaves as they are."""
    if not (_is_immediate(leaf) and _is_level(leaf)):
        return leaf
    annuity = leaf.replace(kind="annuity", timing="continuous")
    endowment = difference(1, Times(Factor("delta", rate=leaf.rate), annuity))
    if leaf.kind == "endowment" or leaf.term is sympy.oo:
        return endowment
    return difference(endowment, leaf.replace(kind="pure-endowment"))


def _by_assurance(leaf: Expr) -> Expr:
    if not (isinstance(leaf, Factor) and leaf.kind == "annuity" and leaf.timing == "continuous"):
        return leaf
    if not _is_level(leaf):
        return leaf
    cover = leaf.replace(kind="assurance" if leaf.term is sympy.oo else "endowment", timing="immediate")
    return Over(difference(1, cover), Factor("delta", rate=leaf.rate))


def valued(expressions: Iterable[Expr], world: World) -> Iterator[tuple[Expr, float]]:
    """Those of the expressions that have a value, each with it."""
    for expression in expressions:
        try:
            yield expression, world.at(expression)
        except ActulibError:
            continue
