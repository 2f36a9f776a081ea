"""Factors typed in short: with no rate after "use j = 4%", or with no bar where all is continuous."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from math import isclose

from actulib.errors import ActulibError
from actulib.notation import Factor
from actulib.notation.written import Expr
from actulib.practice.marking.formulas import branches, figures, leaves, letters, rewritten, significant
from actulib.practice.marking.model import Model
from actulib.practice.marking.script import Script

_CLOSE = 2e-4
_BARRED = {"year-end": "immediate", "arrears": "continuous"}


def meant_factors(script: Script, model: Model) -> dict[Expr, Expr]:
    """The factors that the working shows to be shorthand, each with what it stands for."""
    text = " ".join(script.lines.values())
    stated = [float(each) / 100 for each in re.findall(r"(?<![\d.])(\d{1,2}(?:\.\d{1,9})?) ?%", text)]
    stated += [float(each) - 1 for each in re.findall(r"(?<![\d.])1\.\d{2,9}", text)]
    found: dict[Expr, Expr] = {}
    rates = (leaf.rate for leaf in leaves(model.residual) if isinstance(leaf, Factor))
    for rate in dict.fromkeys(rate for rate in rates if rate is not None and not letters(rate)):
        if any(isclose(model.world.at(rate), each, abs_tol=5e-6) for each in stated):
            found |= _shown(partial(_at_rate, rate), script, model, is_stated=True)
    if model.basis.tables[0].is_law and any(f.timing in _BARRED.values() for f in model.factors):
        found |= _shown(_barred, script, model, is_stated=False)
    return found


def _at_rate(rate: Expr, leaf: Expr) -> Expr:
    lacks_rate = isinstance(leaf, Factor) and leaf.takes_rate and leaf.rate is None and leaf.kind != "i"
    return leaf.replace(rate=rate) if lacks_rate else leaf


def _barred(leaf: Expr) -> Expr:
    is_plain = isinstance(leaf, Factor) and leaf.kind in ("assurance", "endowment", "annuity")
    is_yearly = is_plain and leaf.timing in _BARRED and leaf.frequency == 1
    return leaf.replace(timing=_BARRED[leaf.timing]) if is_yearly else leaf


def _shown(change: Callable[[Expr], Expr], script: Script, model: Model, is_stated: bool) -> dict[Expr, Expr]:
    """The factors whose values fit only after a change. Less proof is needed of one that ``is_stated``."""
    chains = [statement.sides for statement in script.statements]
    sides = [side.expr for chain in chains for side in chain]
    typed = [abs(figure.value) for side in sides for figure in figures(side) if significant(figure) >= 4]
    results = {side.expr: chain[-1].expr.value for chain in chains for side in chain if chain[-1].entry}

    def at(part: Expr) -> float:
        return model.world.at(model.on_tables(part))

    def is_typed(part: Expr) -> bool:
        size, own = abs(at(part)), [abs(results[part])] if part in results else []
        return any(isclose(size, each, rel_tol=_CLOSE) for each in (*typed, *own))

    def is_likely(part: Expr, other: Expr) -> bool:
        if part in results:
            return bool(3 * abs(at(other) - results[part]) < abs(at(part) - results[part]))
        return other in model.factors and part not in model.factors

    moved: set[Expr] = set()
    kept: set[Expr] = set()
    for part in dict.fromkeys(part for side in sides for part in branches(side)):
        with suppress(ActulibError):
            if letters(part) - model.letters or (other := rewritten(part, change)) is part:
                continue
            if is_typed(part):
                kept.update(leaves(part))
            elif is_typed(other) or (is_stated and is_likely(part, other)):
                moved.update(leaves(part))
    return {leaf: change(leaf) for leaf in moved - kept if isinstance(leaf, Factor)}
