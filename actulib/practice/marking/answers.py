"""Which statements of a working give its answer, and which are subtotals and side results."""

import re
from dataclasses import replace
from math import isclose

from actulib.notation import Factor, Figure, minus
from actulib.notation.written import Expr
from actulib.practice.marking.formulas import (
    ANSWER,
    Estimate,
    half_unit,
    has_answer,
    is_arithmetic,
    leaves,
    life_factors,
)
from actulib.practice.marking.ledger import Ledger
from actulib.practice.marking.model import Model
from actulib.practice.marking.number import ENOUGH_FIGURES, NumberScheme
from actulib.practice.marking.prose import key
from actulib.practice.marking.script import Side, Statement
from actulib.practice.marking.subtotals import joined, joined_to, subtotals_of

_ANSWER = re.compile(
    r"\b(?:premium|reserve|answer|ans|result|profit|loss|policy value|instalment|monthly|annual)\b",
    re.IGNORECASE,
)
_PLAIN_ANSWER = re.compile(
    r"(?:the |my |final |mortality )*(?:answer|ans|result|premium|reserve|profit|loss):?", re.IGNORECASE
)
_COMPONENT = re.compile(
    r"benefit|expense|premiums|claim|commission|income|outgo|costs?\b|maturity|bonus|renewal|initial"
    r"|(?:PV|value).*(?:prem|ben|exp|death|annuity)",
    re.IGNORECASE,
)


def is_component(statement: Statement) -> bool:
    """Whether a statement is labelled as one part of a contract's value."""
    return bool(_COMPONENT.search(statement.label))


def is_income(statement: Statement) -> bool:
    """Whether a part is labelled as premiums, with or without their expenses taken off."""
    subject = re.split(r"\b(?:less|net of|minus|after)\b", statement.label.lower())[0]
    return bool(re.search("prem|income", subject)) and not re.search("exp(?!ected)|commission", subject)


class Answers:
    """The statements that give the answer under some other name, or under none."""

    def __init__(self, statements: list[Statement], ledger: Ledger, scheme: NumberScheme) -> None:
        self.statements, self.ledger, self.scheme, self.model = statements, ledger, scheme, ledger.model
        self.side_results = self._side_results()
        for statement in self.side_results:
            statement.sides = [side for side in statement.sides if side.expr != ANSWER]
        self.free = [s for s in statements if not any(self._has_answer(side) for side in s.sides)]
        has_equation = any(self._is_about_unknown(statement) for statement in statements)
        self.group: list[Statement] = []
        main = None if has_equation else self._main()
        for statement in self.free:
            is_main = main is not None and (statement is main or _head(statement) == _head(main) is not None)
            if statement not in self.side_results and (is_main or self._concludes(statement)):
                self.group.append(statement)

    def headed(self, statement: Statement, known: set[Expr]) -> Statement:
        """The statement with its name as its first side, unless it is that name's definition."""
        sides, name, defines = statement.sides, statement.name, self.ledger.is_definition(statement)
        if any(statement is member for member in self.group):
            is_loss = self.scheme.is_signed and bool(re.search("loss", statement.label, re.IGNORECASE))
            last = sides[-1]
            if last.entry and (is_loss or last.entry.loss) and self.scheme.is_signed:
                is_loss = last.entry.value > 0
                sides = [*sides[:-1], replace(last, entry=replace(last.entry, loss=True))]
            sides = [Side(minus(ANSWER) if is_loss else ANSWER, statement.lines), *sides]
        elif statement.remark:
            sides = []
        elif name in known and not defines and statement not in self.side_results:
            sides = [Side(name, statement.lines), *sides]
        return replace(statement, sides=sides, name=name if defines else None)

    def _has_answer(self, side: Side) -> bool:
        return has_answer(self.ledger.expanded(side.expr))

    def _is_about_unknown(self, statement: Statement) -> bool:
        holds = any(map(self._has_answer, statement.sides))
        return holds and any(side.expr != ANSWER and not side.entry for side in statement.sides)

    def _value(self, side: Side) -> float:
        return self.model.world.at(self.ledger.expanded(side.expr))

    def _is_near(self, side: Side, share: float) -> bool:
        size, right = abs(self._value(side)), abs(self.scheme.value)
        return any(abs(size - right * scale) <= share * right * scale for scale in self.model.scales)

    def _is_named_as_answer(self, statement: Statement) -> bool:
        if statement.name is not None and statement.name.name in self.model.world.values:
            return False
        return statement.name == self.model.unknown or (
            bool(_ANSWER.search(statement.label)) and not is_component(statement)
        )

    def _side_results(self) -> list[Statement]:
        """The statements that look like the answer, but whose words set them apart from it."""
        closed = [s for s in self.statements if s.sides[-1].entry]
        named = [s for s in closed if s.sides[0].expr == ANSWER or self._is_named_as_answer(s)]
        right = [closed.index(s) for s in closed if self._is_right(s.sides[-1], half_unit(s.sides[-1].expr))]

        def is_aside(statement: Statement) -> bool:
            at, last = closed.index(statement), named[-1]
            if right:  # After the right answer, a figure that is close to it is a second answer.
                return at not in right and (at < right[-1] or not self._is_near(statement.sides[-1], 0.1))
            is_worked = any(side.expr.args for side in last.sides)
            return is_worked and key(last.label) != key(statement.label) and not self._is_used(statement)

        return [s for s in named if _is_qualified(s.label) and is_aside(s)]

    def _is_used(self, statement: Statement) -> bool:
        """Whether a later calculation has a statement's name, or the figure that it comes to."""
        later = self.statements[self.statements.index(statement) + 1 :]
        used = [leaf for s in later for side in s.sides if side.expr.args for leaf in leaves(side.expr)]
        size = self._value(statement.sides[-1])
        is_copied = any(isinstance(x, Figure) and isclose(x.value, abs(size), rel_tol=1e-3) for x in used)
        return is_copied or statement.name in used

    def _is_plain(self, statement: Statement) -> bool:
        """Whether a statement's name can mean nothing but the answer."""
        return statement.name == self.model.unknown or bool(_PLAIN_ANSWER.fullmatch(statement.label.strip()))

    def _is_subtotal(self, statement: Statement) -> bool:
        """Whether a statement has a name of its own, and the value of a part of the model."""
        if statement.name is None or self._is_plain(statement) or self._is_right(statement.sides[-1], 0):
            return False
        is_last = statement is self.statements[-1] and self._is_near(statement.sides[-1], 0.1)
        return (is_component(statement) or not is_last) and self.ledger.lookups.is_subtotal(
            self._value(statement.sides[0])
        )

    def _closing(self) -> Statement | None:
        """The last statement that gives the answer, if it is a figure with no calculation."""
        ends = [
            s for s in self.statements if s.sides[0].expr == ANSWER or (s in self.free and self._concludes(s))
        ]
        return (
            ends[-1] if ends and all(side.entry or side.expr == ANSWER for side in ends[-1].sides) else None
        )

    def _join(self, closing: Statement) -> bool:
        """Write in the step from the subtotals to the closing figure, or else to the right answer."""
        earlier = self.statements[: self.statements.index(closing)]
        subtotals = subtotals_of([s for s in earlier if s in self.free], self.ledger)
        last = closing.sides[-1]
        if not last.entry or _head(closing) in [_head(s) or False for s in self.free if s is not closing]:
            return False
        given = Estimate(self.scheme.meant(last.entry).value, last.entry.room(ENOUGH_FIGURES))
        way = joined_to(given, subtotals) or joined(subtotals, self.scheme.accepts)
        if way is not None:
            closing.sides.insert(-1, Side(way, closing.lines))
            closing.remark = False
        return way is not None

    def _leads_to(self, statement: Statement, closing: Statement | None) -> bool:
        """Whether a statement can be meant as the answer, given the figure with which the working closes."""
        if closing is None:
            return not self._is_subtotal(statement)
        if statement.name == self.model.unknown or _head(statement) == _head(closing) is not None:
            return True
        share = 1e-3 if self._is_right(closing.sides[-1], 0) else 0.1
        mine, last = (abs(self._value(s.sides[-1])) for s in (statement, closing))
        ratios = [ratio for scale in self.model.scales for ratio in (scale, 1 / scale)]
        return any(isclose(mine * ratio, last, rel_tol=share) for ratio in ratios)

    def _concludes(self, statement: Statement) -> bool:
        """Whether a statement is a closing figure: unnamed, or named as an answer is."""
        last, is_last = statement.sides[-1], statement is self.statements[-1]
        if not last.entry or isinstance(statement.sides[0].expr, Factor):
            return False
        earlier = self.statements[: next(i for i, s in enumerate(self.statements) if s is statement)]
        answered = any(
            s.sides[-1].entry for s in (*self.group, *(s for s in earlier if s.sides[0].expr == ANSWER))
        )
        if statement in self.side_results or self._is_subtotal(statement):
            return False
        if self._is_named_as_answer(statement):
            return self._is_near(last, 0.1) or (is_last and (not answered or self._is_plain(statement)))
        if statement.name is None and all(is_arithmetic(side.expr) for side in statement.sides):
            return is_last and (self._is_near(last, 0.1) or not answered)
        return is_last and not answered and self._is_near(last, 0.1 if statement.name else 0.01)

    def _is_right(self, side: Side, margin: float) -> bool:
        return any(self.scheme.accepts(self._value(side) / scale, margin) for scale in self.model.scales)

    def _closing_formula(self, formulas: list[Statement], right: list[Statement]) -> Statement | None:
        """The formula of a working that passes the right value on its way to another answer."""
        if not right:
            return None
        last = self.statements[-1]
        if not last.sides[-1].entry or "loss" in last.label.lower():
            return None
        is_answer = last.name == self.model.unknown or self.scheme.explanations(last.sides[-1].expr.value)
        alike = [s for s in formulas if s is last or _head(s) == _head(last) is not None]
        in_symbols = [s for s in alike if not is_arithmetic(s.sides[0].expr)]
        return in_symbols[0] if is_answer and in_symbols else None

    def _main(self) -> Statement | None:
        """The statement that holds the formula for the answer, in a working with no equation to solve."""
        formulas = [s for s in self.free if not s.sides[0].entry and s not in self.side_results]
        margin = 1e-4 * abs(self.scheme.value)
        right = [s for s in formulas if self._is_right(s.sides[0], margin)]
        closing = self._closing_formula(formulas, right)
        figure = self._closing()
        is_past = figure is not None and not self._is_near(figure.sides[-1], 0.1)
        if figure and not closing and (is_past or not right) and self._join(figure):
            return figure if figure in self.free else None
        if closing or right:
            return closing or right[0]
        formulas = [s for s in formulas if self._leads_to(s, figure)]
        used = {leaf for s in self.statements for side in s.sides for leaf in leaves(side.expr)}
        tops = [s for s in formulas if s.name not in used and not isinstance(s.sides[0].expr, Factor)]
        named = [s for s in formulas if self._is_named_as_answer(s)]
        known = [s for s in formulas if self.scheme.explanations(self._value(s.sides[0]), margin)]
        known = [s for s in known if not self._is_used(s)]
        if self.model.is_equation and self.model.left != ANSWER:
            whole = [s for s in tops if self._is_near(s.sides[0], 0.1) and not is_component(s)]
            return next(iter(named + known + whole), None)
        if len({s.name for s in tops if is_component(s)}) > 1:
            tops = [s for s in tops if not is_component(s)]
        tops = [s for s in tops if s.name is not None or len(s.sides) == 1 or s is self.statements[-1]]
        in_symbols = [s for s in tops if life_factors(self.ledger.expanded(s.sides[0].expr))]
        alike = [s for s in named if _head(s) == _head(named[-1])]
        near = [s for s in in_symbols if self._is_near(s.sides[0], 0.1)]
        if alike and not is_arithmetic(alike[0].sides[0].expr):
            return alike[0]
        reduced = [
            s for s in formulas if len(self.model.factors) == 1 and isinstance(s.sides[0].expr, Factor)
        ]
        reduced = [s for s in reduced if not self.model.right.args or isinstance(self.model.right, Factor)]
        return next(iter(near + alike + in_symbols[-1:] + known + reduced + tops[-1:]), None)


def _is_qualified(label: str) -> bool:
    return len(label.split()) > 1 and not _PLAIN_ANSWER.fullmatch(label.strip())


def _head(statement: Statement) -> Expr:
    first = statement.sides[0].expr
    return statement.name or (first if isinstance(first, Factor) else None)


def final_side(statements: list[Statement], model: Model, scheme: NumberScheme) -> Side | None:
    """The last figure given for the unknown. Of a month's premium and a year's, it is the one asked for."""
    found = []
    for statement in statements:
        first, last = statement.sides[0], statement.sides[-1]
        if first.entry and last.expr == ANSWER:
            first, last = last, first
        is_scaled = has_answer(first.expr) and all(
            leaf == ANSWER or (isinstance(leaf, Figure) and _is_scale(leaf.value, model))
            for leaf in leaves(first.expr)
        )
        if last.entry and is_scaled:
            found.append(last)
    if not found:
        return None
    size = abs(found[-1].expr.value)
    same = [s for s in found[:-1] if size and s.expr.value and _is_scale(abs(s.expr.value) / size, model)]
    return min([found[-1], *same[-1:]], key=lambda side: abs(abs(side.expr.value) - abs(scheme.value)))


def _is_scale(ratio: float, model: Model) -> bool:
    return any(abs(each - ratio) < 0.002 * each for s in model.scales[1:] for each in (s, 1 / s))
