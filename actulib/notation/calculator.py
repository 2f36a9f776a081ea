"""``evaluate``: the value of typed notation or of an expression, with the reading that gave it."""

import warnings
from dataclasses import replace
from math import isclose
from typing import Any

import sympy

from actulib.errors import ActulibError
from actulib.notation.evaluation import FactorError, table_marks, value
from actulib.notation.factor_values import Setting
from actulib.notation.parser import read
from actulib.notation.printing import latex
from actulib.notation.reading import NotationError, Reading
from actulib.notation.written import Expr, Over, Plus, Times, as_expression, minus
from actulib.numeric import number
from actulib.valuation import Basis


class GuessWarning(UserWarning):
    """Typed notation could have meant something else. The message says how it was read."""


class Evaluated(float):
    """A float that shows in a notebook beside the reading of the text that gave it."""

    reading: Reading
    unknown: str | None
    """The name that was solved for, if the text was an equation."""

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(f"{self:.10g}")

    def _repr_markdown_(self) -> str:
        solved = rf" \quad\Rightarrow\quad {latex(sympy.Symbol(self.unknown))}" if self.unknown else ""
        return self.reading.markdown(f"{solved} = {latex(float(f'{self:.10g}'))}")


def evaluate(expression: str | Expr, /, basis: Basis | None = None, **values: float) -> float:
    """The value of typed notation, or of a sympy expression, given the ``values`` of its unknowns.

    Square brackets decide selection, whichever rates the basis names. An equation that is linear in its one
    unknown is solved for it. A doubtful spelling raises a :class:`GuessWarning` that says how it was read.

    >>> basis = Basis("AM92", interest=0.04)
    >>> round(evaluate("75,000*EA:[45]:<25> / adue:[45]:<25>", basis), 2)
    1914.01
    >>> round(evaluate("P adue:x = 1000 A:x", basis, x=40), 2)
    11.52
    """
    given = {name: number(name, amount) for name, amount in values.items()}
    if not isinstance(expression, str):
        node = as_expression(expression)
        return _solve(node.args, basis, given)[0] if isinstance(node, sympy.Eq) else value(node, basis, given)
    result = evaluate_reading(read(expression, given), basis, given)
    for guess in result.reading.guesses:
        warnings.warn(guess, GuessWarning, stacklevel=2)
    return result


def evaluate_reading(reading: Reading, basis: Basis | None, values: dict[str, float]) -> Evaluated:
    """The value of a text that has been read. An error in one symbol points at it."""
    reading = _with_tables(reading) if Setting.of(basis).has_two_tables else reading
    sides = [side.expr for side in reading.sides]
    if len(sides) > 2 or set(reading.relations) - {"=", "~="}:
        reason = "Give an expression, or an equation with one equals sign."
        raise NotationError(reason, reading.text, reading.sides[-2].span[1])
    try:
        answer, unknown = (
            _solve(sides, basis, values) if sides[1:] else (value(sides[0], basis, values), None)
        )
    except FactorError as error:
        places = [span[0] for factor, span in reading.factors if factor == error.factor]
        raise NotationError(error.reason, reading.text, places[0]) if places else error from None
    result = Evaluated(answer)
    result.reading, result.unknown = reading, unknown
    return result


def _with_tables(reading: Reading) -> Reading:
    """The reading with each single age given the table that it has in a pair."""
    marks = table_marks(factor for factor, _ in reading.factors)
    if not marks:
        return reading
    return replace(
        reading,
        sides=tuple(side._replace(expr=side.expr.xreplace(marks)) for side in reading.sides),
        factors=tuple((marks.get(factor, factor), span) for factor, span in reading.factors),
        notes=(*reading.notes, "Each single age follows the table of the life who has that age in the pair."),
    )


def _solve(sides: Any, basis: Basis | None, values: dict[str, float]) -> tuple[float, str]:
    gap = Plus(sides[0], minus(sides[1]))
    unknowns = sorted({symbol.name for symbol in gap.free_symbols} - values.keys())
    if len(unknowns) != 1:
        raise ActulibError(
            f"An equation needs just one unknown, and this has {', '.join(unknowns) or 'none'}. "
            + ("Give values to the others." if unknowns else "Give one side alone to see its value.")
        )
    name = unknowns[0]

    def at(trial: float) -> float:
        return value(gap, basis, values | {name: trial})

    if not _is_linear(gap, name):
        raise ActulibError(f"Only an equation that is linear in {name} can be solved: rearrange it first.")
    start = at(0)
    step = max(abs(start), 1)
    end = at(step)
    if isclose(start, end, rel_tol=1e-13, abs_tol=1e-13):
        raise ActulibError(f"{name} cancels out of this equation, so it cannot be found.")
    return start * step / (start - end) + 0.0, name


def _is_linear(node: Expr, name: str) -> bool:
    involved = [item for item in node.args if any(symbol.name == name for symbol in item.free_symbols)]
    scales = isinstance(node, Times | sympy.Mul) or (isinstance(node, Over) and node.args[1] not in involved)
    keeps = isinstance(node, Plus | sympy.Add) or (scales and len(involved) == 1)
    return not involved or (keeps and all(_is_linear(item, name) for item in involved))
