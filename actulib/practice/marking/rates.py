"""Factors that are typed with no rate, after words such as "use j = 4%"."""

import re
from contextlib import suppress
from math import isclose

from actulib.errors import ActulibError
from actulib.notation import Factor
from actulib.notation.written import Expr
from actulib.practice.marking.formulas import branches, figures, leaves, letters, rewritten, significant
from actulib.practice.marking.model import Model
from actulib.practice.marking.script import Script

_CLOSE = 2e-4


def implied_rates(script: Script, model: Model) -> dict[Expr, Expr]:
    """The factors whose values show that they are at a net rate which the working states, each at that rate."""
    text = " ".join(script.lines.values())
    stated = [float(each) / 100 for each in re.findall(r"(?<![\d.])(\d{1,2}(?:\.\d{1,9})?) ?%", text)]
    rates = {f.rate for f in model.factors if f.rate is not None and not letters(f.rate)}
    found: dict[Expr, Expr] = {}
    for rate in rates:
        if any(isclose(model.world.at(rate), each, abs_tol=5e-6) for each in stated):
            found |= _shown_at(rate, script, model)
    return found


def _shown_at(rate: Expr, script: Script, model: Model) -> dict[Expr, Expr]:
    sides = [side.expr for statement in script.statements for side in statement.sides]
    typed = [abs(figure.value) for side in sides for figure in figures(side) if significant(figure) >= 4]
    moved: dict[Expr, Expr] = {}
    kept = set()
    results = {
        side.expr: s.sides[-1].expr.value for s in script.statements for side in s.sides if s.sides[-1].entry
    }

    def is_typed(part: Expr) -> bool:
        size = abs(model.world.at(model.on_tables(part)))
        return any(isclose(size, each, rel_tol=_CLOSE) for each in typed)

    def is_meant(part: Expr) -> bool:
        """Whether the model has it at this rate alone, or its stated value is far nearer at this rate."""
        other = rewritten(part, at_rate)
        if part not in results:
            return other in model.factors and part not in model.factors
        old, new = (abs(model.world.at(model.on_tables(x)) - results[part]) for x in (part, other))
        return 3 * new < old

    def at_rate(leaf: Expr) -> Expr:
        return leaf.replace(rate=rate) if _lacks_rate(leaf) else leaf

    for part in dict.fromkeys(part for side in sides for part in branches(side)):
        unrated = list(filter(_lacks_rate, leaves(part)))
        if unrated and not letters(part):
            with suppress(ActulibError):
                if is_typed(part):
                    kept.update(unrated)
                elif is_typed(rewritten(part, at_rate)) or is_meant(part):
                    moved |= {leaf: at_rate(leaf) for leaf in unrated}
    return {leaf: new for leaf, new in moved.items() if leaf not in kept}


def _lacks_rate(leaf: Expr) -> bool:
    return isinstance(leaf, Factor) and leaf.takes_rate and leaf.rate is None and leaf.kind != "i"
