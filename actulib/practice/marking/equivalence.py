"""Whether a formula is the model's in another form."""

from actulib.errors import ActulibError
from actulib.notation import Factor, Figure, typed
from actulib.notation.parser import read
from actulib.notation.written import Expr
from actulib.practice.marking.formulas import (
    ANSWER,
    difference,
    has_answer,
    is_arithmetic,
    leaves,
    letters,
    rewritten,
)
from actulib.practice.marking.judgement import rounding
from actulib.practice.marking.ledger import Ledger
from actulib.practice.marking.model import Model, model_of
from actulib.practice.marking.notation import NotationScheme
from actulib.practice.marking.results import Result, diagnosis, halves, listed, named, verdict_for
from actulib.practice.marking.script import Script, read_script
from actulib.practice.marking.terms import Piece, arrangements, as_written, find_faults


def mark_notation(scheme: NotationScheme, text: str) -> Result:
    """Try a formula on each perturbed basis."""
    model = model_of(scheme)
    script = read_script(text, model.names)
    left, right = _equation(script, model, text)
    script.reword(model.expression, model.unknown)
    residual = difference(left, right)
    barred = {model.on_tables(read(each, model.names).sides[-1].expr) for each in scheme.without}
    if used := [typed(leaf) for leaf in leaves(residual) if leaf in barred]:
        return Result("wrong", 0.0, f"The question asks for a formula without {listed(used)}.")
    model.world.at(residual, model.answer)
    ledger = Ledger(model, {})
    exact = rewritten(residual, lambda leaf: _unrounded(leaf, ledger))
    root = model.root(exact)
    if root is None:
        return Result("wrong", 0.0, f"That does not fix the value of {scheme.unknown}.")
    roots, error = model.roots(exact), rounding(ledger, exact, root)
    found = model.faint(roots)
    if not found and model.agrees(roots, error):
        return Result("correct", scheme.marks, "Correct.")
    found = found or model.explanations(roots, error) or model.paired(roots, error)
    if not found and abs(root - model.answer) <= error + 2e-5 * abs(model.answer):
        note = "That has the right value here, but would not on other mortality. Give a general formula."
        return Result("wrong", 0.0, note)
    faults = find_faults(model, arrangements(left, right, as_written))
    marks = faults.marks(scheme.marks, min(map(len, found), default=0) if faults.right else 0)

    def quote(piece: Piece) -> str:
        return script.quote(piece.written, min(script.lines))[0]

    notes = ["That is not right.", faults.note(quote, bool(found)) if faults.right else "", diagnosis(found)]
    return Result(
        verdict_for(halves(marks), scheme.marks), marks, " ".join(filter(None, notes)), named(found)
    )


def _unrounded(leaf: Expr, ledger: Ledger) -> Expr:
    """A rounded function of interest, or a rounded earlier result, as its exact value."""
    origin = ledger.origin(leaf) if isinstance(leaf, Figure) else None
    is_constant = origin and not any(isinstance(x, Factor) and x.status for x in leaves(origin.meaning))
    return origin.meaning if origin and is_constant else leaf


def _equation(script: Script, model: Model, text: str) -> tuple[Expr, Expr]:
    """The student's formula as two sides. A name for it, or its value, may stand on either side of it."""
    if script.problems:
        raise ActulibError(next(iter(script.problems.values())))
    statements = [s for s in script.statements if s.sides and not s.remark]
    if not statements:
        read(text, model.names)
        raise ActulibError("Type a formula in actuarial notation, such as 1000*A:45.")
    known = {ANSWER, *model.letters}
    formulas = [s for s in statements if not all(side.entry for side in s.sides)] or statements
    if len(formulas) > 1:
        raise ActulibError("Type one formula only.")
    (statement,) = formulas
    head = [statement.name] if statement.name == model.unknown and model.is_equation else []
    sides = [model.expression(side) for side in (*head, *(side.expr for side in statement.sides))]
    if all(is_arithmetic(side) or side == ANSWER for side in sides) and not (
        is_arithmetic(model.right) and any(side.args for side in sides)
    ):
        raise ActulibError("A number is not a formula: give this in symbols.")
    if model.is_equation and not any(map(has_answer, sides)):
        others = {leaf for side in sides for leaf in leaves(side) if leaf.is_Symbol} - known
        if len(others) == 1 and len(sides) > 1:
            sides = [rewritten(side, lambda leaf: ANSWER if leaf in others else leaf) for side in sides]
    if any(map(has_answer, sides)):
        if len(sides) == 1:
            raise ActulibError(f"Type an equation in {model.unknown}, with an equals sign.")
        pair = sides[0], sides[1]
    else:
        pair = ANSWER, next(side for side in reversed(sides) if not is_arithmetic(side) or side is sides[0])
    if strange := sorted(str(x) for x in letters(difference(*pair)) - known):
        raise ActulibError(
            f"The question gives no value for {listed(strange, 'or')}: use its own figures and letters."
        )
    return pair
