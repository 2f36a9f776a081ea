"""The step that a student leaves out between some subtotals and the figure that they come to."""

from collections.abc import Callable, Sequence
from itertools import combinations, permutations, product

from actulib.notation import Factor, Over, Plus, Times, minus
from actulib.notation.written import Expr
from actulib.practice.marking.formulas import Estimate, figures, half_unit, has_answer, significant
from actulib.practice.marking.ledger import Ledger
from actulib.practice.marking.script import Side, Statement

_MOST = 6
"""Only the last so many subtotals are tried."""
_PROOF = 5
"""With fewer significant figures than this, some way would fit by chance."""
_SMALLEST_AMOUNT = 100


def join_subtotals(statements: Sequence[Statement], ledger: Ledger) -> None:
    """Write in the step to each named figure that is no table value, but is made from earlier subtotals."""
    tables = Ledger(ledger.model, {})
    for index, statement in enumerate(statements):
        side, *others = statement.sides
        if others or not side.entry or not ledger.is_definition(statement) or significant(side.expr) < _PROOF:
            continue
        if tables.lookups.is_data(side.expr) or tables.is_answer(side.expr) or tables.origin(side.expr):
            continue
        given = Estimate(side.expr.value, half_unit(side.expr))
        if (way := joined_to(given, subtotals_of(statements[:index], ledger))) is not None:
            statement.sides.insert(0, Side(way, side.lines))
            ledger.definitions[statement.name] = statement.sides[0]


def subtotals_of(statements: Sequence[Statement], ledger: Ledger) -> list[tuple[Expr, float]]:
    """The question's main amount and what each statement comes to, each with the student's value for it."""
    main = sorted(figures(ledger.model.residual), key=lambda figure: abs(figure.value))[-1:]
    found = [(figure, figure.value) for figure in main if abs(figure.value) >= _SMALLEST_AMOUNT]
    for statement in statements:
        first, last = statement.sides[0].expr, statement.sides[-1].expr
        is_constant = not any(has_answer(ledger.expanded(side)) for side in (first, last))
        if is_constant and not statement.remark and (statement.name or len(statement.sides) > 1):
            term = (
                statement.name
                if ledger.is_definition(statement)
                else first
                if isinstance(first, Factor)
                else last
            )
            found.append((term, ledger.world.at(ledger.expanded(last))))
    return found


def joined_to(figure: Estimate, subtotals: Sequence[tuple[Expr, float]]) -> Expr:
    """The simplest way from subtotals to a figure, if there is one."""
    return joined(subtotals, lambda value: figure.meets(Estimate(value, 1e-5 * abs(value))))


def joined(subtotals: Sequence[tuple[Expr, float]], is_wanted: Callable[[float], bool]) -> Expr:
    """The simplest sum, difference, product or quotient of subtotals that has a wanted value, if any has.

    >>> from sympy.abc import a, b, c
    >>> from actulib.notation import typed
    >>> typed(joined([(a, 700), (b, 31), (c, 250)], lambda value: value == 450))
    'a - c'
    """
    last = subtotals[-_MOST:]
    for size in range(2, len(last) + 1):
        for group, signs in product(combinations(last, size), product((1, -1), repeat=size)):
            signed = list(zip(signs, group, strict=True))
            if is_wanted(sum(sign * value for sign, (_, value) in signed)):
                return Plus(*(term if sign > 0 else minus(term) for sign, (term, _) in signed))
    for (one, x), (other, y) in permutations(last, 2):
        if is_wanted(x * y):
            return Times(one, other)
        if y and is_wanted(x / y):
            return Over(one, other)
    return None
