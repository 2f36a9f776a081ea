"""Going through a working line by line, as an examiner does."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import isclose

import sympy

from actulib.errors import ActulibError
from actulib.notation import Factor, Figure, Over, Plus, minus, symbols, typed
from actulib.notation.written import Expr
from actulib.practice.marking.answers import is_component, is_income
from actulib.practice.marking.formulas import (
    ANSWER,
    Estimate,
    difference,
    figures,
    has_answer,
    leaves,
    letters,
    life_factors,
)
from actulib.practice.marking.judgement import Judgement, judge
from actulib.practice.marking.ledger import Origin
from actulib.practice.marking.number import NumberScheme
from actulib.practice.marking.reasons import pointer, reason, suspects
from actulib.practice.marking.results import Status
from actulib.practice.marking.roles import Cast
from actulib.practice.marking.script import Script, Side, Statement
from actulib.practice.marking.terms import as_written

_NEGLIGIBLE = 2e-6
"""The share of its largest term by which a line may be out, as when 1.06/1.0192308 - 1 is called 4%."""
_OLDEST = 120
"""A whole number below this is an age or a term, for which several values may be tried."""
NO_METHOD = "This shows no method, so it earns no marks for the equation."


@dataclass
class Step:
    """The claim that a side equals what came before it."""

    side: Side
    status: Status
    note: str = ""


@dataclass
class LineChecks:
    """The steps of a working, the equation that it rests on, and the factors that it gives values for."""

    script: Script
    cast: Cast
    scheme: NumberScheme
    steps: list[list[Step]] = field(default_factory=list)
    equation: Judgement | None = None
    equation_side: Side | None = None
    is_equated: bool = True
    shown: set[Factor] = field(default_factory=set)
    current: Expr = None
    """The equation as it last stood."""
    is_in_figures: bool = False
    """Whether the final figure comes from a line in which every factor has been given a value."""

    def __post_init__(self) -> None:
        self.ledger, self.model = self.cast.ledger, self.cast.ledger.model
        self.first: Expr = None
        self._blamed: set[Figure] = set()
        self._components: list[Statement] = []
        for statement in self.cast.statements:
            self.steps.append([])
            try:
                self._statement(statement)
            except ActulibError as error:
                self.script.problems.update(dict.fromkeys(statement.lines, str(error)))
        if self.equation is None and self._assemble(None):
            self.is_equated = False
        if self.equation and self.equation.misread is not None:
            self._blame(self.equation.misread)
            typed_factors = life_factors(self.ledger.expanded(self.first))
            self.shown |= set(life_factors(self.equation.meaning)) - set(typed_factors)

    @property
    def has_erred(self) -> bool:
        """Whether any step so far, or the equation, is wrong."""
        found = self.equation
        is_wrong = found is not None and (found.verdict == "wrong" or found.misread is not None)
        return is_wrong or any(step.status == "wrong" for steps in self.steps for step in steps)

    def _blame(self, figure: Figure) -> None:
        """Put an error at the first use of a misread figure, unless it has been found wrong already."""
        for statement, steps in zip(self.cast.statements, self.steps, strict=True):
            for side in statement.sides:
                if figure in figures(side.expr) and figure not in self._blamed:
                    note = f"Check {typed(figure)}: it is not the value that is needed here."
                    steps.insert(0, Step(Side(figure, side.lines), "wrong", note))
                    self._blamed.add(figure)

    def _statement(self, statement: Statement) -> None:
        ledger, (before, *rest) = self.ledger, statement.sides
        head = statement.name or (before.expr if isinstance(before.expr, Factor | sympy.Symbol) else None)
        source, left = before, None
        tainted = ledger.is_tainted(before.expr)
        self._take_in(before)
        if before.entry and statement.name:
            origin = ledger.origin(before.expr)
            is_known = origin is not None and (origin.own or origin.meaning in self.model.factors)
            self.steps[-1].append(Step(before, "right" if is_known and not tainted else "passed"))
            if is_known:
                self._show(before.expr)
        for side in rest:
            if side is self.cast.final and self.current is not None:
                self.is_in_figures = not life_factors(ledger.believed(self.current))
            if self._is_equation(before.expr, side.expr):
                step, source, left = self._equation(before, side), side, before
                tainted = step.status == "wrong" or ledger.is_tainted(side.expr)
                head = (
                    side.expr if isinstance(side.expr, Factor) and before.expr == ANSWER else statement.name
                )
            else:
                step = self._identity(before, side, source)
                if step.status == "passed":
                    source = side
                elif left is not None:
                    self.current = difference(left.expr, side.expr)
                tainted = tainted or step.status in ("wrong", "follows")
                self._conclude(
                    side, source, tainted, head, is_answer=left is not None and left.expr == ANSWER
                )
            self.steps[-1].append(step)
            self._take_in(side)
            before = side
        if statement.name and is_component(statement) and left is None:
            self._components.append(statement)

    def _take_in(self, side: Side) -> None:
        ledger = self.ledger
        if not side.entry:
            self._show(side.expr)
        ledger.note(side.expr, side.lines[0])

    def _show(self, expression: Expr) -> None:
        """A figure in a calculation shows the value of the factors that it stands for."""
        for figure in figures(expression):
            origin, has_method = self.ledger.origin(figure), self.equation and self.equation.serious
            if (
                origin
                and not self.ledger.is_answer(figure)
                and (has_method or not self.ledger.is_quoted(figure))
            ):
                self.shown |= set(life_factors(origin.meaning))

    def _conclude(self, side: Side, source: Side, tainted: bool, head: Expr, is_answer: bool) -> None:
        """Take a side as the value of the chain that it ends, so far."""
        ledger, expression = self.ledger, side.expr
        if head is not None and head != ANSWER and head not in leaves(ledger.expanded(expression)):
            ledger.believe(head, expression)
            ledger.tainted = ledger.tainted | {head} if tainted else ledger.tainted - {head}
        if side is source or life_factors(ledger.expanded(expression)):
            return
        meaning = ledger.meaning(source.expr)
        if side.entry:
            is_evidence = not is_answer and side is not self.cast.final and not ledger.is_answer(expression)
        else:
            is_traced = len(figures(expression)) >= 3 or any(map(ledger.origin, figures(expression)))
            is_evidence = (is_traced or has_answer(expression)) and not any(
                ledger.is_answer(figure) and not ledger.origin(figure) for figure in figures(expression)
            )
        if is_evidence:
            self.shown |= set(life_factors(meaning))
        if not (is_answer and side.entry):
            ledger.settle(expression, ledger.pieces(source.expr, source.lines[0]), tainted)

    def _is_equation(self, left: Expr, right: Expr) -> bool:
        """Whether two sides are to be solved for the unknown, or the second only restates the first."""
        sides = [self.ledger.expanded(side) for side in (left, right)]
        if not all(map(has_answer, sides)):
            return any(map(has_answer, sides))
        at, size = self.model.world.at, self.model.size
        (a, b), (c, d) = ((at(side), at(side, size) - at(side)) for side in sides)
        if self.equation is None and not a and abs(c) > abs(b):
            return True  # Premiums against outgo, although the expenses take nearly all of the premiums.
        return not (isclose(a, c, rel_tol=0.5, abs_tol=1e-9 * size) or isclose(b, d, rel_tol=0.1))

    def _identity(self, before: Side, side: Side, source: Side) -> Step:
        ledger, gap = self.ledger, difference(before.expr, side.expr)
        ledger.rough |= {each.expr for each in (before, side) if each.entry}
        ledger.meaning(Plus(*(each.expr for each in (before, side) if not each.entry)))
        is_tainted = ledger.is_tainted(before.expr) or (not side.entry and ledger.is_tainted(side.expr))
        if self._vanishes(ledger.expanded(gap)):
            return Step(side, "follows" if is_tainted else "right")
        if self._vanishes(ledger.believed(gap)) or (not side.entry and self._vanishes(ledger.meaning(gap))):
            return Step(side, "follows" if self.has_erred else "right")
        if self._renames(before, side):
            return Step(side, "passed")
        self._believe_given(gap)
        return self._fault(side, reason(self.ledger, before, side, source))

    def _vanishes(self, gap: Expr) -> bool:
        points = (0.0, self.model.answer) if has_answer(gap) else (0.0,)
        found = zip(*(self.ledger.estimates(gap, answer) for answer in points), strict=True)
        floor = _NEGLIGIBLE * max(abs(self.model.world.at(p.meaning, points[-1])) for p in as_written(gap))
        return any(all(abs(each.value) <= each.error + floor for each in under) for under in found)

    def _renames(self, before: Side, side: Side) -> bool:
        """Whether a name is being used again for something else, as "EPV" or i often is."""
        if before.expr == symbols.i():
            return True
        is_spare = before.expr.is_Symbol and before.expr not in letters(self.model.residual)
        if not (is_spare or before.expr in self.ledger.definitions) or before.expr in letters(side.expr):
            return False
        old, new = (
            self.model.world.at(self.ledger.believed(s.expr), self.model.answer) for s in (before, side)
        )
        is_count = bool(side.entry) and old.is_integer() and new.is_integer() and max(old, new) < _OLDEST
        if isclose(old, new, rel_tol=0.3) and not life_factors(side.expr) and not is_count:
            return False
        self.ledger.define(before.expr, side)
        return True

    def _believe_given(self, gap: Expr) -> None:
        """After a wrong equation for an earlier result, such as a premium, go on with what it gives."""
        ledger = self.ledger
        given = [x for x in leaves(ledger.expanded(gap)) if x.is_Symbol and x != ANSWER]
        results = [leaf for leaf, _ in ledger.lookups.results]
        if len(given) == 1 and given[0] in results and given[0] not in (*ledger.beliefs, *gap.args[:1]):
            zero, one = (ledger.expanded(gap).xreplace({given[0]: sympy.Integer(x)}) for x in (0, 1))
            if self.model.world.at(zero) != self.model.world.at(one) and self.equation is None:
                ledger.believe(given[0], Over(zero, difference(zero, one)))

    def _fault(self, side: Side, note: str) -> Step:
        """A wrong step, unless it only repeats a figure that has already been found wrong."""
        doubtful = set(suspects(self.ledger, side.expr))
        if doubtful and doubtful <= self._blamed:
            return Step(side, "follows")
        self._blamed |= doubtful
        return Step(side, "wrong", note)

    def _equation(self, left: Side, right: Side) -> Step:
        residual = difference(left.expr, right.expr)
        self.ledger.rough |= {each.expr for each in (left, right) if each.entry}
        step = None if self.equation and self.equation.serious else self._first_equation(left, right)
        if step is None:
            self.ledger.meaning(Plus(*(each.expr for each in (left, right) if not each.entry)))
            step = self._later_equation(residual, left, right)
        if step.status != "passed":
            self._show(residual)
            self.current = residual
            self.ledger.note(residual, right.lines[0])
        return step

    def _first_equation(self, left: Side, right: Side) -> Step | None:
        """Judge an equation if no serious one came before. None leaves it to be checked as a later one."""
        ledger = self.ledger
        parts = leaves(ledger.expanded(difference(left.expr, right.expr)))
        is_short = len(parts) <= 3 and not any(isinstance(leaf, Factor) for leaf in parts)
        is_bare = is_short and any(s.entry and not _is_own(ledger.origin(s.expr)) for s in (left, right))
        found = None if is_bare else judge(self.cast, self.scheme, left.expr, right.expr, right.lines[0])
        if (found is None or not found.serious) and self._assemble(right):
            return None
        if found is None or found.verdict == "empty":
            if self.current is not None:
                return None
            is_figure = any(side.entry for side in (left, right)) and ANSWER in (left.expr, right.expr)
            return Step(right, "passed", "" if is_figure or found is None else NO_METHOD)
        if self.equation is None or found.serious:
            self.equation, self.equation_side, self.first = found, right, difference(left.expr, right.expr)
            is_tainted = ledger.is_tainted(self.first) or found.misread is not None or found.follows
            return Step(right, "follows" if is_tainted or found.verdict == "wrong" else "right")
        return None

    def _assemble(self, side: Side | None) -> bool:
        """Form the equation from parts labelled as premiums, benefits and expenses, but never equated."""
        ledger, parts = self.ledger, self._components
        meanings = {s.name: ledger.pieces(s.name, s.lines[0]) for s in parts}
        lines = {s.name: {p.line for p in meanings[s.name]} for s in parts}
        parts = [s for s in parts if not any(lines[s.name] < lines[other.name] for other in parts)]
        income = [s.name for s in parts if is_income(s)]
        outgo = [s.name for s in parts if s.name not in income]
        if len(parts) < 2 or not outgo:
            return False
        is_priced = any(has_answer(ledger.expanded(name)) for name in income)
        if is_priced or (self.model.is_equation and self.model.left != ANSWER):
            left, right = Plus(*income), Plus(*outgo)
        else:
            left, right = ANSWER, Plus(*outgo, *map(minus, income))
        found = judge(self.cast, self.scheme, left, right, (side or parts[-1]).lines[0])
        final = self.cast.final
        if found.verdict == "wrong" and final and final.entry and self.scheme.judge(final.entry).marks:
            return False  # The parts were put together in some way that we have not seen.
        if found.serious:
            self.equation, self.equation_side = found, side or parts[-1].sides[0]
            self.first = self.current = difference(left, right)
        return found.serious

    def _later_equation(self, residual: Expr, left: Side, right: Side) -> Step:
        ledger = self.ledger
        own = self._roots(residual)
        if not own:
            return Step(right, "passed")
        scales = self.model.scales
        ratios = {1.0, *scales, *(1 / scale for scale in scales)} if left.expr == ANSWER else {1.0}
        scale = self.equation.scale if self.equation else 1.0
        truth = [Estimate(answer * scale) for answer in self.model.accepted]
        is_true = _meet(ledger.roots(ledger.expanded(residual)), truth, ratios)
        is_bare = any(side.entry for side in (left, right)) and left.expr == ANSWER
        if not right.entry and self.current and any(map(ledger.origin, figures(residual))):
            self.shown |= set(life_factors(ledger.meaning(self.current))) - set(life_factors(residual))
        if any(_meet(own, self._roots(earlier), ratios) for earlier in (self.current, self.first) if earlier):
            is_off = self.equation is not None and self.equation.verdict == "wrong"
            return Step(right, "follows" if is_off or (self.has_erred and not is_true) else "right")
        if is_true:
            return Step(right, "right")
        if ledger.is_tainted(residual) and _meet(ledger.roots(ledger.meaning(residual)), truth, ratios):
            return Step(right, "follows")
        if is_bare:
            return self._fault(right, "This does not follow from the equation above: check the arithmetic.")
        hint = pointer(ledger, residual, self.first or self.current)
        step = self._fault(
            Side(residual, right.lines), f"This does not follow from the equation above.{hint}"
        )
        return Step(right, step.status, step.note)

    def _roots(self, residual: Expr) -> list[Estimate]:
        """The answers to an equation on the student's own values, and on the true ones."""
        ledger = self.ledger
        believed, expanded = ledger.believed(residual), ledger.expanded(residual)
        return ledger.roots(believed) + (ledger.roots(expanded) if believed != expanded else [])


def _is_own(origin: Origin | None) -> bool:
    return origin is not None and origin.own


def _meet(one: Sequence[Estimate], other: Sequence[Estimate], ratios: Iterable[float]) -> bool:
    return any(a.meets(b.times(ratio)) for ratio in ratios for a in one for b in other)
