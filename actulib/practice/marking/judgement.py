"""The verdict on an equation: the model in another form, another valid route, a known slip, or wrong."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import log
from typing import Literal

import numpy as np
import sympy

from actulib.notation import Factor, Figure, Power
from actulib.notation.written import Expr
from actulib.numeric import Array
from actulib.practice.marking.formulas import (
    ANSWER,
    Estimate,
    branches,
    difference,
    figures,
    has_answer,
    leaves,
    life_factors,
    significant,
)
from actulib.practice.marking.ledger import Ledger, substituted
from actulib.practice.marking.lookups import is_result
from actulib.practice.marking.model import Explanations, Model, rescaled
from actulib.practice.marking.number import NumberScheme
from actulib.practice.marking.results import simplest
from actulib.practice.marking.roles import Cast
from actulib.practice.marking.terms import Faults, Piece, arrangements, find_faults

_MOST_ROUNDING = 0.002
"""Rounded figures excuse no larger share of the answer than this."""
_FROM_FIRST_PRINCIPLES = 5
"""With no table, a formula in this many different numbers is taken to be worked from first principles."""
_ROUNDED, _ALIKE = 2e-4, 0.3
"""A misread figure differs from the right one by a share between these."""
_MOST_STRAYS = 3
_LARGEST_FACTOR = 25
"""A figure above this is an amount of money, and not a factor."""


@dataclass(frozen=True)
class Judgement:
    """An ``empty`` equation shows no method: it is a bare figure, is circular, or hides its terms in a total.

    ``scale`` is the student's unknown as a multiple of ours. Only a ``serious`` attempt is followed through.
    An equation is right if its only fault is one ``misread`` figure, which is an error in the factors,
    or if it ``follows`` from values that have been found wrong already.
    """

    verdict: Literal["right", "wrong", "empty"]
    meaning: Expr
    scale: float = 1.0
    serious: bool = False
    explanations: Explanations = ()
    faults: Faults | None = None
    pieces: Sequence[Piece] = ()
    misread: Figure | None = None
    follows: bool = False


def judge(cast: Cast, scheme: NumberScheme, left: Expr, right: Expr, line: int) -> Judgement:
    """Judge the equation ``left = right``, whose terms are on ``line`` unless traced to another."""
    ledger, model, residual = cast.ledger, cast.ledger.model, difference(left, right)
    meaning = ledger.meaning(residual)
    real = model.root(meaning)
    if real is None or _is_circular(ledger, meaning):
        return Judgement("empty", meaning)
    candidates = arrangements(left, right, lambda side: ledger.pieces(side, line))
    if _is_quoted(ledger, candidates[-1]):
        return Judgement("empty", meaning)
    scale = _scale_of(real, model)
    error = rounding(ledger, meaning, real) / scale
    roots = model.roots(rescaled(meaning, scale))
    readings = (roots, model.roots(rescaled(ledger.expanded(residual), scale)))
    is_true = scheme.accepts(roots[0], error + _slack(ledger, meaning, real) / scale)
    is_same = any(model.agrees(reading, error) for reading in readings)
    faint = model.faint(readings[1]) if is_same else ()
    if is_same and not faint and _shows_method(ledger, meaning, roots):
        return Judgement("right", meaning, scale, True, pieces=candidates[0])
    if not is_true and cast.final and _scale_of(cast.final.expr.value, model) != 1:
        # The student gives the unknown itself as the answer, and so did not mean it as a multiple.
        scale, roots, error = 1.0, model.roots(meaning), error * scale
    found = faint or model.explanations(roots, error)
    if not found and scale != 1 and (found := model.explanations(model.roots(meaning), error * scale)):
        scale = 1.0
    if not found and is_true and _shows_method(ledger, meaning, roots):
        return Judgement("right", meaning, scale, True, pieces=candidates[0])
    for figure, mended in () if found else _mendings(ledger, meaning, scale):
        if _shows_method(ledger, mended, model.roots(rescaled(mended, scale))):
            return Judgement("right", mended, scale, True, misread=figure)
    if not is_true and _follows(ledger, residual, scale) and _shows_method(ledger, meaning, roots):
        return Judgement("right", meaning, scale, True, pieces=candidates[0], follows=True)
    if not found and is_true:
        return Judgement("empty", meaning, scale, pieces=candidates[0])
    faults = find_faults(model, candidates, scale)
    found = found or model.paired(roots, error) or _by_value(ledger, scheme, meaning, roots[0], error)
    serious = _is_serious(ledger, meaning) or (bool(found) and _shows_method(ledger, meaning, roots))
    return Judgement("wrong", meaning, scale, serious, found, faults, candidates[0])


def _follows(ledger: Ledger, residual: Expr, scale: float) -> bool:
    """Whether an equation gives what the model would, on the values that the student has got wrong."""
    if not ledger.tainted & set(leaves(ledger.model.residual)):
        return False
    theirs, ours = (ledger.roots(ledger.believed(each)) for each in (residual, ledger.model.residual))
    return any(one.meets(other.times(scale)) for one in theirs for other in ours)


def _mendings(ledger: Ledger, meaning: Expr, scale: float) -> Iterator[tuple[Figure, Expr]]:
    """Each stray figure whose replacement by a like value from the tables or the question mends all."""
    model, lookups = ledger.model, ledger.lookups
    data = [(leaf, Estimate(model.world.at(leaf))) for leaf in figures(model.residual)]
    for figure in _foreign(ledger, meaning)[:_MOST_STRAYS]:
        for other, found in (*lookups.results, *lookups.near, *data, *lookups.far):
            if _ROUNDED < abs(found.value / figure.value - 1) < _ALIKE:
                mended = substituted(meaning, {figure: other})
                root = model.root(rescaled(mended, scale))
                error = rounding(ledger, mended, root * scale) / scale if root else 0.0
                if root and any(abs(root - x) <= error + 2e-5 * abs(x) for x in model.accepted):
                    yield figure, mended


def _by_value(ledger: Ledger, scheme: NumberScheme, meaning: Expr, root: float, error: float) -> Explanations:
    """The slips that give the same answer. An equation in symbols must give it exactly, not by chance."""
    if _foreign(ledger, meaning):
        return scheme.explanations(root, error)
    room = error + _slack(ledger, meaning, root) + 2e-5 * abs(root)
    return simplest(each.slips for each in scheme.wrong if abs((each.low + each.high) / 2 - root) <= room)


def _scale_of(answer: float, model: Model) -> float:
    return min(model.scales, key=lambda scale: abs(log(abs(answer / (model.answer * scale or 1)) or 1)))


def rounding(ledger: Ledger, residual: Expr, root: float) -> float:
    """How far the rounded figures that are left in an equation can move its answer."""
    error = _moved(ledger, residual, root, lambda leaf: ledger.error(leaf) * isinstance(leaf, Figure))
    return min(error, _MOST_ROUNDING * max(abs(root), ledger.model.size))


def _slack(ledger: Ledger, residual: Expr, root: float) -> float:
    """The same for earlier results, whose rounding tells differently on different routes."""
    errors = {leaf: found.error for leaf, found in ledger.lookups.results}
    return _moved(ledger, residual, root, lambda leaf: errors.get(leaf, 0.0))


def _moved(ledger: Ledger, residual: Expr, root: float, error: Callable[[Expr], float]) -> float:
    found = ledger.world.root(residual, root)
    return ledger.world.spread(residual, root, error) / abs(found[1]) if found else 0.0


def _is_circular(ledger: Ledger, meaning: Expr) -> bool:
    return len(leaves(meaning)) < 2 or any(map(ledger.is_answer, _foreign(ledger, meaning)))


def _is_quoted(ledger: Ledger, pieces: Sequence[Piece]) -> bool:
    """Whether the terms without the unknown are all bare figures, among them a total that was not worked."""
    terms = [piece.written for piece in pieces if not has_answer(piece.meaning)]
    return all(isinstance(term, Figure) for term in terms) and any(map(ledger.is_quoted, terms))


def _foreign(ledger: Ledger, meaning: Expr) -> list[Figure]:
    """The figures that come neither from the question nor from anything shown."""
    results = {leaf for leaf, _ in ledger.lookups.results}
    return [
        figure
        for figure in figures(meaning)
        if significant(figure) >= 3 and figure not in results and not ledger.lookups.is_data(figure)
    ]


def _shows_method(ledger: Ledger, meaning: Expr, roots: Array) -> bool:
    """Whether the answer comes from the contract and its mortality, and not from figures that hide them."""
    model, foreign, factors = ledger.model, _foreign(ledger, meaning), life_factors(meaning)
    if not model.factors or all(table.is_law for table in model.basis.tables):
        used = _data_used(ledger, meaning)
        # The model may hold a sum assured and its claim expense as one figure, and the student as two.
        is_split = bool(used) and len(foreign) > 1 and not any(figure.value % 10 for figure in foreign)
        is_split = is_split and model.agrees(roots)
        return len(used) >= 2 or is_split or _is_from_first_principles(meaning, foreign)
    if factors and model.agrees(roots, _MOST_ROUNDING * model.size):
        return True
    foreign = [f for f in foreign if f.value % 10 or is_result(f, f.value)]  # A round sum hides nothing.
    hides_money = any(abs(figure.value) > _LARGEST_FACTOR for figure in foreign)
    responds = np.ptp(roots) >= 0.05 * np.ptp(model.answers)
    return bool(responds) and not hides_money and len(factors) >= max(2 * len(foreign), 1)


def _is_from_first_principles(meaning: Expr, foreign: Sequence[Figure]) -> bool:
    """Whether an equation has factors, or powers and several numbers, and no unexplained sum of money."""
    has_power = any(isinstance(part, Power | sympy.exp) for part in branches(meaning))
    is_worked = bool(life_factors(meaning)) or (has_power and len(leaves(meaning)) >= _FROM_FIRST_PRINCIPLES)
    return is_worked and all(abs(f.value) <= _LARGEST_FACTOR or f.value % 10 == 0 for f in foreign)


def _data_used(ledger: Ledger, meaning: Expr) -> list[Expr]:
    """The factors, letters and numbers of the question's that an equation uses."""
    own = leaves(ledger.model.residual)
    return [
        leaf
        for leaf in leaves(meaning) - {ANSWER}
        if not isinstance(leaf, Figure) or leaf in own or (leaf.value != 1 and ledger.lookups.is_data(leaf))
    ]


def _is_serious(ledger: Ledger, meaning: Expr) -> bool:
    """Whether an equation has the main amount or an earlier result, and about the right number of factors."""
    has_main, has_result = _amounts_used(ledger, meaning)
    factors, foreign = len(life_factors(meaning)), _foreign(ledger, meaning)
    is_worked = (
        factors > 0
        or len(_data_used(ledger, meaning)) >= 2
        or (has_result and _is_from_first_principles(meaning, foreign))
    )
    needed = {(f.status, f.term) if f.kind in ("p", "q") else f for f in ledger.model.factors}  # p gives q.
    looked_up = sum(abs(f.value) < _LARGEST_FACTOR for f in foreign)
    has_factors = factors == 0 or factors + looked_up >= min(len(needed), 2)
    return (has_main or has_result) and is_worked and has_factors


def _amounts_used(ledger: Ledger, meaning: Expr) -> tuple[bool, bool]:
    """Whether an equation has the main amount; and whether an earlier result, and half the model's sums."""
    model = ledger.model
    results = {abs(found.value) for _, found in ledger.lookups.results}
    ages = {model.world.at(life.age) for factor in model.factors for life in factor.status.lives}
    sums = {x for x in ledger.lookups.numbers if x > _LARGEST_FACTOR} - ages
    amounts = {abs(model.world.at(leaf)) for leaf in leaves(meaning) if not isinstance(leaf, Factor)}
    main, used = max(sums - results, default=None), sums & amounts
    has_main = main is None or any(Estimate(main, main / 2).meets(Estimate(x)) for x in amounts)
    return has_main, bool(used & results) and 2 * len(used) >= len(sums)
