"""What a student has written so far: the names they gave, and what each of their figures stands for."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, permutations
from typing import TypeAlias

import sympy

from actulib.errors import ActulibError
from actulib.notation import Figure, Plus, minus
from actulib.notation.written import Expr
from actulib.practice.marking.formulas import (
    Estimate,
    branches,
    conventions,
    difference,
    figures,
    half_unit,
    has_answer,
    leaves,
    rewritten,
    significant,
    with_answer,
)
from actulib.practice.marking.lookups import lookups_of
from actulib.practice.marking.model import Model
from actulib.practice.marking.script import Side, Statement
from actulib.practice.marking.terms import Piece, split

Change: TypeAlias = Callable[[Expr], Expr]

_ROUGHEST = 0.005
"""No rounding excuses more than this share of a figure."""
_MOST_SUBSTITUTIONS = 400
_MOST_COLLECTED = 8
_LARGEST = 600


@dataclass(frozen=True)
class Origin:
    """The terms that a figure stands for. It is ``tainted`` if it comes from a line in error."""

    pieces: tuple[Piece, ...]
    tainted: bool = False
    own: bool = True

    @property
    def meaning(self) -> Expr:
        """The sum of the terms."""
        return Plus(*(piece.meaning for piece in self.pieces))


class Ledger:
    """An expression is read in three ways.

    :meth:`expanded` puts in what the names were defined as. :meth:`believed` puts in the student's latest
    value for each name and factor, right or wrong, and so follows an error through. :meth:`meaning` turns
    figures back into the factors that they came from, so that a line in numbers can be tried on other bases.
    """

    def __init__(self, model: Model, definitions: Mapping[Expr, Side]) -> None:
        self.model, self.world, self.lookups = model, model.world, lookups_of(model)
        self.definitions = dict(definitions)
        self.beliefs: dict[Expr, Expr] = {}
        self.tainted: set[Expr] = set()
        self.rough: set[Figure] = set()
        self._results: list[tuple[Figure, Origin]] = []
        self._earlier: dict[Expr, int] = {}
        self._worked: dict[Expr, list[tuple[Expr, Change, float]]] = {}
        self._origins: dict[Figure, Origin | None] = {}

    def expanded(self, expression: Expr) -> Expr:
        """With each name replaced by its definition."""
        return substituted(expression, {name: side.expr for name, side in self.definitions.items()})

    def believed(self, expression: Expr) -> Expr:
        """With each name and factor replaced by the last thing that the student said it was."""
        return substituted(expression, {n: side.expr for n, side in self.definitions.items()} | self.beliefs)

    def meaning(self, expression: Expr) -> Expr:
        """With each name replaced by its definition, and each figure by its origin."""

        def lifted(leaf: Expr) -> Expr:
            origin = self.origin(leaf)
            return leaf if origin is None else origin.meaning

        return rewritten(self.expanded(expression), lifted)

    def pieces(self, expression: Expr, line: int) -> list[Piece]:
        """The terms of an expression, traced through names and figures to the lines that first gave them."""

        def traced(term: Expr) -> list[Piece]:
            if side := self.definitions.get(term):
                return self.pieces(side.expr, side.lines[0])
            origin = self.origin(term)
            return list(origin.pieces) if origin and origin.own else [Piece(self.meaning(term), term, line)]

        return split(expression, traced)

    def is_tainted(self, expression: Expr) -> bool:
        """Whether an expression uses something from a line in error."""
        found = {*leaves(expression), *leaves(self.expanded(expression))}
        return bool(found & self.tainted) or any(o.tainted for o in map(self.origin, found) if o)

    def error(self, leaf: Expr) -> float:
        """How far a typed figure, or an earlier result, may be from the value that it stands for."""
        if not isinstance(leaf, Figure):
            return self.lookups.error(leaf) if isinstance(leaf, sympy.Symbol) else 0.0
        is_long = significant(leaf) >= 4 or (leaf.places or 0) >= 4
        if not (is_long or leaf in self.rough) or self.lookups.is_data(leaf):
            return 0.0
        return min(half_unit(leaf), _ROUGHEST * abs(leaf.value))

    def estimates(self, expression: Expr, answer: float = 0.0) -> Iterator[Estimate]:
        """The value under each convention. Table rounding counts once the expression has a rounded figure."""
        rounded = any(map(self.error, figures(expression)))

        def error(leaf: Expr) -> float:
            return self.error(leaf) if isinstance(leaf, Figure) or not rounded else self.lookups.error(leaf)

        spread = self.world.spread(expression, answer, error)
        for form in conventions(expression, self.model.basis):
            yield Estimate(self.world.at(form, answer), spread)

    def roots(self, residual: Expr) -> list[Estimate]:
        """The answer that an equation gives under each convention, allowing for rounding in the tables."""

        def error(leaf: Expr) -> float:
            return self.error(leaf) if isinstance(leaf, Figure) else self.lookups.error(leaf)

        roots = [self.world.root(form, self.model.answer) for form in conventions(residual, self.model.basis)]
        if roots[0] is None:
            return []
        spread = self.world.spread(residual, roots[0][0], error) / abs(roots[0][1])
        return [Estimate(root[0], spread) for root in roots if root]

    def is_definition(self, statement: Statement) -> bool:
        """Whether a statement is the one that gives its name a meaning."""
        side, first = self.definitions.get(statement.name), statement.sides[0]
        return side is not None and (side.lines, side.expr) == (first.lines, first.expr)

    def define(self, name: Expr, side: Side) -> None:
        """Give a name a new meaning, leaving the old one in whatever was defined by it."""
        old = {name: self.expanded(name)}
        self.definitions = {
            other: replace(each, expr=substituted(each.expr, old))
            for other, each in (self.definitions | {name: side}).items()
        }
        self.beliefs.pop(name, None)

    def note(self, expression: Expr, line: int) -> None:
        """Remember an expression, since a later figure may be the value of any part of it."""
        for branch in branches(expression):
            if not isinstance(branch, Figure) and leaves(branch):
                self._earlier.setdefault(branch, line)
        self._origins = {figure: origin for figure, origin in self._origins.items() if origin}

    def settle(self, expression: Expr, pieces: Iterable[Piece], tainted: bool) -> None:
        """Remember that a figure, or each figure of ``a + bP``, is what some terms came to."""
        terms = tuple(pieces)
        for figure in figures(expression) if len(figures(expression)) <= 2 else ():
            is_given = _nearest(Estimate(figure.value), self.lookups.results) is not None
            if (is_given or self.lookups.is_data(figure)) and not tainted:
                continue
            for part, change in _parts(expression):
                size = self.world.at(self.expanded(part))
                if abs(size) == abs(figure.value) and not (figure != expression and self.origin(figure)):
                    signed = (p.changed(change) for p in terms)
                    found = tuple(p if size == figure.value else p.changed(minus) for p in signed)
                    if origin := _manageable(Origin(found, tainted)):
                        self._origins[figure] = origin
                        self._results.append((figure, origin))
                        self.rough.add(figure)

    def origin(self, leaf: Expr) -> Origin | None:
        """What a figure stands for: a result of the student's, failing that a value from the tables."""
        if not isinstance(leaf, Figure):
            return None
        if leaf not in self._origins:
            self._origins[leaf] = None  # A figure cannot come from an expression that it is in.
            self._origins[leaf] = None if self.lookups.is_data(leaf) else self._search(leaf)
            if self._origins[leaf]:
                self.rough.add(leaf)
        return self._origins[leaf]

    def is_quoted(self, figure: Expr) -> bool:
        """Whether a figure is an amount in the model for which the student shows no working."""
        origin = self.origin(figure)
        return origin is not None and not origin.own and origin.meaning in dict(self.lookups.amounts)

    def is_worked_out(self, factor: Expr) -> bool:
        """Whether a calculation of the student's came to a factor's value, whatever they called it."""
        found = Estimate(self.world.at(factor), self.lookups.error(factor))
        return any(
            significant(figure) >= 4 and not self.is_answer(figure) and found.meets(Estimate(figure.value))
            for figure, _ in self._results
        )

    def is_answer(self, figure: Figure) -> bool:
        """Whether a figure is the answer itself, which can prove nothing."""
        size, final = abs(figure.value), abs(self.model.answer)
        room = min(half_unit(figure), _ROUGHEST * size) + 2e-4 * size
        is_near = any(abs(size - final * scale) <= room for scale in self.model.scales)
        return is_near and not self.lookups.is_data(figure)

    def _search(self, figure: Figure) -> Origin | None:
        digits = significant(figure)
        if digits < 3:
            return None
        typed = Estimate(figure.value, half_unit(figure))
        if result := _nearest(typed, self.lookups.results):
            return Origin((Piece(result, figure),), own=False)
        if result := _nearest(Estimate(-typed.value, typed.error), self.lookups.results):
            return Origin((Piece(minus(result), figure),), own=False)
        for earlier, origin in reversed(self._results):
            if typed.meets(Estimate(earlier.value, half_unit(earlier) * (digits > significant(earlier)))):
                return origin
        if worked := self._from_earlier(figure, typed):
            return worked
        if self.is_answer(figure):
            return None
        if misread := self._complement(figure, typed):
            return misread
        found = _nearest(typed, self.lookups.near)
        if found is None and digits >= 4:
            found = _nearest(typed, self.lookups.far) or _nearest(typed, self.lookups.amounts)
        elif found is None:  # A spreadsheet shows 9.140 as 9.14.
            found = _nearest(Estimate(typed.value), self.lookups.far)
        return self._collected(figure, typed) if found is None else Origin((Piece(found, figure),), own=False)

    def _complement(self, figure: Figure, typed: Estimate) -> Origin | None:
        """One less a probability that was misread, which is no second error."""
        for earlier, origin in reversed(self._results):
            if origin.tainted and 0 < earlier.value < 1 and typed.meets(Estimate(1 - earlier.value)):
                return Origin((Piece(difference(1, origin.meaning), figure),), tainted=True, own=False)
        return None

    def _collected(self, figure: Figure, typed: Estimate) -> Origin | None:
        """The difference of two recent results, as when the multiples of a premium are brought together."""
        if significant(figure) < 6:  # Some pair would fit by chance.
            return None
        known = [(each, origin) for each, origin in self._origins.items() if origin]
        for (one, first), (other, second) in permutations(known[-_MOST_COLLECTED:], 2):
            if typed.meets(Estimate(one.value - other.value)):
                meaning = difference(first.meaning, second.meaning)
                return _manageable(Origin((Piece(meaning, figure),), first.tainted or second.tainted, False))
        return None

    def _from_earlier(self, figure: Figure, typed: Estimate) -> Origin | None:
        for expression, line in self._earlier.items():
            for part, change, size in self._sizes(expression):
                if not abs(abs(size) - abs(typed.value)) <= _ROUGHEST * abs(size):
                    continue
                if figure in leaves(self.expanded(expression)):
                    continue
                found = self.estimates(difference(part, figure if size * typed.value > 0 else minus(figure)))
                if any(
                    abs(gap.value) <= gap.error + typed.error * (significant(figure) < 4) for gap in found
                ):
                    pieces = (piece.changed(change) for piece in self.pieces(expression, line))
                    signed = tuple(p if size * typed.value > 0 else p.changed(minus) for p in pieces)
                    return _manageable(Origin(signed, self.is_tainted(expression)))
        return None

    def _sizes(self, expression: Expr) -> list[tuple[Expr, Change, float]]:
        if expression not in self._worked:
            self._worked[expression] = []
            with suppress(ActulibError):  # An expression that divides by the unknown has no value at nil.
                parts = _parts(self.believed(expression))
                self._worked[expression] = [(part, change, self.world.at(part)) for part, change in parts]
        return self._worked[expression]

    def believe(self, head: Expr, expression: Expr) -> None:
        """Take the student's word for the value of a name or a factor, in all that has used it."""
        self.beliefs[head] = expression
        self._worked = {
            earlier: parts
            for earlier, parts in self._worked.items()
            if not any(head in leaves(each) for each in (earlier, *(part for part, _, _ in parts)))
        }


def is_vast(expression: Expr) -> bool:
    """Figures made of figures can double in size at each line, and are then traced no further."""
    return next(islice(branches(expression), _LARGEST, None), None) is not None


def _manageable(origin: Origin) -> Origin | None:
    return None if is_vast(origin.meaning) else origin


def _intercept(expression: Expr) -> Expr:
    return with_answer(expression, sympy.S.Zero)


def _slope(expression: Expr) -> Expr:
    if not has_answer(expression):
        return sympy.S.Zero
    return difference(with_answer(expression, sympy.S.One), _intercept(expression))


def _parts(expression: Expr) -> list[tuple[Expr, Change]]:
    """The numbers that an expression can come to, which are a and b if it is a + bP, each with its rule."""
    changes = (_intercept, _slope) if has_answer(expression) else (_intercept,)
    return [(change(expression), change) for change in changes]


def _nearest(typed: Estimate, pool: Iterable[tuple[Expr, Estimate]]) -> Expr:
    met = [(abs(found.value - typed.value), expression) for expression, found in pool if typed.meets(found)]
    return min(met, key=lambda pair: pair[0])[1] if met else None


def substituted(expression: Expr, meanings: Mapping[Expr, Expr]) -> Expr:
    """Replace leaves again and again. One that is defined in terms of itself is left as it is."""
    budget = iter(range(_MOST_SUBSTITUTIONS))

    def replaced(node: Expr, inside: frozenset[Expr]) -> Expr:
        def change(leaf: Expr) -> Expr:
            if leaf not in meanings or leaf in inside:
                return leaf
            if next(budget, None) is None or len(inside) > 20:
                raise ActulibError("This line rests on too many earlier ones: put in their values.")
            return replaced(meanings[leaf], inside | {leaf})

        return rewritten(node, change)

    return replaced(expression, frozenset()) if any(x in meanings for x in leaves(expression)) else expression
