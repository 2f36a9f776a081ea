"""Tracing a wrong equation back to the earlier result that spoils it.

A line such as ``Policies left = 1,500 - 6 = 1,494`` has sound arithmetic, and can be judged only by its use.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from math import isclose, prod

import sympy

from actulib.errors import ActulibError
from actulib.notation import Factor, Figure, Times, minus
from actulib.notation.written import Expr
from actulib.practice.marking.formulas import (
    ANSWER,
    Estimate,
    branches,
    figures,
    half_unit,
    has_answer,
    leaves,
    rewritten,
    valued,
    with_answer,
)
from actulib.practice.marking.ledger import Ledger, is_vast, substituted
from actulib.practice.marking.model import Model
from actulib.practice.marking.script import Statement

_SAME = 2e-4
"""A result is one of the model's if it is within this share of it."""
_MOST_ITEMS = 8
_HOLE = sympy.Symbol("the earlier result")


@dataclass(frozen=True, eq=False)
class Stage:
    """A labelled result on the way to the answer. Later lines use its ``name``, or copy its ``figure``."""

    lines: tuple[int, ...]
    calculation: Expr
    value: float
    name: Expr
    figure: Figure | None

    def is_meant_by(self, leaf: Expr) -> bool:
        if self.figure is None or not isinstance(leaf, Figure):
            return bool(leaf == self.name)
        size, room = abs(self.figure.value), half_unit(leaf) + half_unit(self.figure)
        return bool(abs(abs(leaf.value) - size) <= min(room, _SAME * size))

    def put(self, meaning: Expr, expression: Expr) -> Expr:
        """An expression with ``meaning`` wherever it uses this stage."""

        def change(leaf: Expr) -> Expr:
            if not self.is_meant_by(leaf):
                return leaf
            return minus(meaning) if isinstance(leaf, Figure) and leaf.value * self.value < 0 else meaning

        return rewritten(expression, change)


class Stages:
    """The stages of a working, beside the values that occur in the model."""

    def __init__(self, statements: Iterable[Statement], ledger: Ledger) -> None:
        self.ledger, model = ledger, ledger.model
        self._own = {abs(figure.value) for figure in figures(model.residual)}
        self.all = [stage for statement in statements if (stage := self._stage(statement))]
        sizes = [abs(x) for x in _values_within(model) if x]
        self._wanted = [*sizes, *(1 / x for x in sizes), *(x.value for _, x in ledger.lookups.amounts)]

    def _stage(self, statement: Statement) -> Stage | None:
        first, last, ledger = statement.sides[0], statement.sides[-1], self.ledger
        if not (statement.name or statement.label) or isinstance(first.expr, Factor | sympy.Symbol):
            return None
        if any(has_answer(ledger.expanded(side.expr)) for side in statement.sides):
            return None
        figure = last.expr if last.entry and abs(last.expr.value) not in self._own else None
        for _, value in valued([ledger.expanded(last.expr)], ledger.world):
            return Stage(first.lines, first.expr, value, statement.name, figure)
        return None

    def behind(self, expressions: Iterable[Expr]) -> list[Stage]:
        """The stages on which some expressions rest, the earliest first."""
        used, found = {leaf for each in expressions for leaf in leaves(each)}, []
        for stage in reversed(self.all):
            if any(map(stage.is_meant_by, used)):
                found.append(stage)
                used |= set(leaves(stage.calculation))
        return found[::-1]

    def after(self, source: Stage) -> list[Stage]:
        """The later stages that rest on one."""
        later = self.all[self.all.index(source) + 1 :]
        return [stage for stage in later if source in self.behind([stage.calculation])]

    def sound_lines(self) -> set[int]:
        """The lines that give a whole part of the model, so that any fault is in how they are used."""
        model = self.ledger.model
        parts = (part for part in branches(model.residual) if len(leaves(part)) > 1 and not has_answer(part))
        values = [value for _, value in valued(parts, model.world)]
        return {stage.lines[0] for stage in self.all if _is_among(stage.value, values)}

    def strange(self, expressions: Iterable[Expr]) -> list[Stage]:
        """Those stages behind some expressions whose values are neither the model's nor the tables'."""
        return [stage for stage in self.behind(expressions) if not self._is_known(abs(stage.value))]

    def _is_known(self, size: float) -> bool:
        return any(map(Estimate(size, _SAME * size).meets, self._known))

    @cached_property
    def _known(self) -> list[Estimate]:
        lookups = self.ledger.lookups
        return [*map(Estimate, self._wanted), *(found for _, found in (*lookups.near, *lookups.far))]

    def source(self, residual: Expr, answer: float) -> Stage | None:
        """The earliest stage which, given some value of the model's, makes the equation yield ``answer``."""
        return next(
            (stage for stage in self.strange([residual]) if self._mends(stage, residual, answer)), None
        )

    def _mends(self, stage: Stage, residual: Expr, answer: float) -> bool:
        try:
            opened = self.ledger.expanded(self._opened(residual, stage))
            in_stage = substituted(with_answer(opened, sympy.Float(answer)), {_HOLE: ANSWER})
            needed = self.ledger.world.root(in_stage, stage.value)
        except ActulibError:
            return False
        return needed is not None and _is_among(needed[0], self._wanted)

    def _opened(self, expression: Expr, source: Stage) -> Expr:
        """The expression with a hole for ``source``, in it and in the later stages that it uses."""
        for stage in reversed(self.after(source)):
            expression = stage.put(stage.calculation, expression)
            if is_vast(expression):
                raise ActulibError("Too many lines rest on this one.")
        return source.put(_HOLE, expression)


def _values_within(model: Model) -> Iterator[float]:
    """The value of each part of the model, and of each selection from the items of a product."""
    for part in branches(model.residual):
        items = part.args[:_MOST_ITEMS] if isinstance(part, Times) else (part,)
        values = [x for _, x in valued((item for item in items if not has_answer(item)), model.world)]
        yield from (prod(some) for count in range(len(values)) for some in combinations(values, count + 1))


def _is_among(value: float, others: Iterable[float]) -> bool:
    return any(isclose(abs(value), abs(other), rel_tol=_SAME) for other in others)
