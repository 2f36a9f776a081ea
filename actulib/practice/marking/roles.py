"""The part that each statement plays: what defines a name, what is the unknown, what is the answer."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import sympy

from actulib.errors import ActulibError
from actulib.notation import Factor
from actulib.notation.written import Expr, as_expression
from actulib.practice.marking.answers import Answers, final_side
from actulib.practice.marking.formulas import (
    ANSWER,
    leaves,
    letters,
    life_factors,
    rewritten,
)
from actulib.practice.marking.ledger import Ledger
from actulib.practice.marking.model import Model
from actulib.practice.marking.number import NumberScheme
from actulib.practice.marking.script import Script, Side, Statement
from actulib.practice.marking.shorthand import meant_factors
from actulib.practice.marking.subtotals import join_subtotals


@dataclass(frozen=True)
class Cast:
    """The statements with the unknown as :data:`ANSWER`. Those left with a name are its definition."""

    statements: list[Statement]
    ledger: Ledger
    final: Side | None


def cast(script: Script, model: Model, scheme: NumberScheme, own: Iterable[Expr] = ()) -> Cast:
    """Work out what the statements are about. The ``own`` letters have the student's meaning, not ours."""
    statements = [statement for statement in script.statements if statement.sides]
    letter = _unknown_letter(statements, model)
    numbers = _numbers(statements, model, letter)
    meant = meant_factors(script, model) | {name: sympy.Symbol(f"{name}'") for name in own}

    def change(leaf: Expr) -> Expr:
        leaf = meant.get(leaf, leaf)
        if isinstance(leaf, Factor) and leaf.free_symbols:
            return leaf.xreplace(numbers)
        return ANSWER if leaf == letter else leaf

    def reworded(expression: Expr) -> Expr:
        return model.on_tables(rewritten(expression, change))

    script.reword(reworded, letter)
    for statement in statements:
        statement.name = meant.get(statement.name, statement.name)
        if statement.name == letter is not None:
            statement.sides, statement.name = [Side(letter, statement.lines), *statement.sides], None
        statement.sides = list(_each(statement.sides, reworded, script))
    ledger = Ledger(model, _definitions(statements, model))
    known = {ANSWER, *ledger.definitions, *model.letters}

    def checked(expression: Expr) -> Expr:
        model.world.at(ledger.expanded(expression), model.answer)
        return expression

    for statement in statements:
        statement.sides = list(
            _each((s for s in statement.sides if letters(s.expr) <= known), checked, script)
        )
    statements = [statement for statement in statements if statement.sides]
    join_subtotals(statements, ledger)
    answers = Answers(statements, ledger, scheme)
    headed = [answers.headed(statement, known) for statement in statements]
    headed = [statement for statement in headed if statement.sides]
    return Cast(headed, ledger, final_side(headed, model, scheme))


def _each(sides: Iterable[Side], change: Callable[[Expr], Expr], script: Script) -> Iterable[Side]:
    for side in sides:
        try:
            yield replace(side, expr=change(side.expr))
        except ActulibError as error:
            script.problems.update(dict.fromkeys(side.lines, str(error)))


def _unknown_letter(statements: list[Statement], model: Model) -> Expr:
    """Ours if the student uses it; else a name that is used before it has a value, and is solved for last."""
    defined, open_letters = set(model.letters), []
    for statement in statements:
        used = (leaf for side in statement.sides if side.expr.args for leaf in leaves(side.expr))
        open_letters += [leaf for leaf in used if leaf.is_Symbol and leaf not in defined]
        defined.add(statement.name)
    last = next((s for s in reversed(statements) if s.name and s.sides[-1].entry and not s.remark), None)
    if model.is_equation and model.unknown in (*open_letters, *defined):
        return model.unknown
    if last and last.name in open_letters and not last.name.name.endswith("."):
        return last.name
    never = [letter for letter in open_letters if letter not in defined and not letter.name.endswith(".")]
    return max(never, key=never.count) if never and model.is_equation else None


def _numbers(statements: list[Statement], model: Model, letter: Expr) -> dict[Expr, Expr]:
    """The letters, such as x and j, that are given a number, to be put into ages, terms and rates."""
    numbers = {}
    for statement in reversed(statements):
        last = statement.sides[-1].expr
        if statement.name not in (None, letter) and not letters(last) and not life_factors(last):
            try:
                numbers[statement.name] = as_expression(model.world.at(last))
            except ActulibError:
                continue
    return numbers


def _definitions(statements: list[Statement], model: Model) -> dict[Expr, Side]:
    """For each name, the first side that has a value. A relation between names defines one only at need."""
    known, found = {ANSWER, *model.letters}, {}
    named = [statement for statement in statements if statement.name and not statement.remark]
    direct = [s for s in named if not all(leaf.is_Symbol for side in s.sides for leaf in leaves(side.expr))]
    for pool in (direct, named):
        while ready := [
            (s.name, side)
            for s in pool
            if s.name not in known
            for side in s.sides
            if letters(side.expr) <= known
        ]:
            name, found[name] = ready[0]
            known.add(name)
    return found
