"""The words for a wrong step, which point at a figure and never give the right one."""

from actulib.notation import Factor, Figure, typed
from actulib.notation.written import Expr
from actulib.practice.marking.formulas import figures, half_unit, letters, life_factors, significant
from actulib.practice.marking.ledger import Ledger
from actulib.practice.marking.results import listed
from actulib.practice.marking.script import Side


def suspects(ledger: Ledger, expression: Expr) -> list[Figure]:
    """The figures that are neither the question's nor the value of anything that they could be."""
    expected = {factor for factor, _ in ledger.lookups.near}

    def is_explained(figure: Figure) -> bool:
        origin = ledger.origin(figure)
        return origin is not None and (
            origin.own or not life_factors(origin.meaning) or origin.meaning in expected
        )

    long = [f for f in figures(expression) if significant(f) >= 3 and not ledger.lookups.is_data(f)]
    if isinstance(expression, Figure):
        return long
    return [f for f in long if not ledger.origin(f)] or [f for f in long if not is_explained(f)]


def reason(ledger: Ledger, before: Side, side: Side, source: Side) -> str:
    """Why a side is not equal to the one before it, in a chain that began with ``source``."""
    subject = source.expr if isinstance(source.expr, Factor) else None
    if not side.entry:
        if given := sorted(
            x.name
            for x in letters(before.expr) ^ letters(side.expr)
            if x.name in ledger.model.world.values and life_factors(side.expr)
        ):
            return f"This does not hold for the right value of {listed(given)}."
        if life_factors(side.expr) and not suspects(ledger, side.expr):
            return (
                f"This is not a formula for {typed(subject)}." if subject else "The two sides are not equal."
            )
        return f"This does not follow from what comes before it.{pointer(ledger, side.expr, before.expr)}"
    exact = ledger.model.world.at(ledger.believed(before.expr), ledger.model.answer)
    if abs(exact - side.expr.value) <= half_unit(side.expr) and side.expr.value:
        return f"{typed(side.expr)} is rounded too far."
    if isinstance(before.expr, Factor) and before.expr not in ledger.beliefs:
        hint = ledger.lookups.misread(before.expr, side.expr)
        return f"{typed(before.expr)} is not {typed(side.expr)}. {hint}".strip()
    return f"This does not come to {typed(side.expr)}: check the arithmetic."


def pointer(ledger: Ledger, expression: Expr, before: Expr) -> str:
    """The figure to check, if one or two stand out."""
    found = [figure for figure in suspects(ledger, expression) if figure not in figures(before)]
    if not 1 <= len(found) <= 2:
        return ""
    factors = life_factors(ledger.expanded(before))
    hints = {ledger.lookups.misread(factor, found[0]) for factor in factors} - {""}
    hint = f" {hints.pop()}" if len(hints) == 1 == len(found) else ""
    return f" Check {listed(map(typed, found))}.{hint}"
