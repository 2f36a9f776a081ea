"""Other routes to an answer, by name: those that examiners accept, and some that are wrong."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial

import sympy

from actulib.errors import ActulibError
from actulib.notation import identities as rule
from actulib.notation import symbols as sym
from actulib.notation.forms import less, mapped, product
from actulib.notation.identities import IDENTITIES, Identity
from actulib.notation.symbols import Age, Factor
from actulib.notation.written import Expr, Over, Plus


@dataclass(frozen=True)
class Variant:
    """A change of route. ``swaps`` has the identities that it puts in place of the usual ones."""

    accepted: bool
    description: str
    swaps: Mapping[str, Identity] = field(default_factory=dict, repr=False)


def _simple_half_year(factor: Factor) -> Expr:
    return Plus(1, Over(sym.i(rate=factor.rate), 2)) if factor.moment == 1 else rule.half_year(factor)


def _reselected(usual: Identity, factor: Factor) -> Expr:
    right, life = usual(factor), factor.status
    if right is None or not (isinstance(life, Age) and life.select):
        return right

    def anew(part: Factor) -> Expr:
        moved = part.status is not None and part.status != life
        return part.replace(status=life.replace(age=part.status.attained, duration=0)) if moved else part

    return mapped(right, anew)


def _without_survival(usual: Identity, factor: Factor) -> Expr:
    def discounted(part: Factor) -> Expr:
        return rule.reaching(sym.annuity(None, rate=part.rate), part.term * part.moment)

    right = usual(factor)
    return right and mapped(right, lambda part: discounted(part) if part.kind == "pure-endowment" else part)


def _as_if_for_life(usual: Identity, factor: Factor) -> Expr:
    right = usual(factor)
    if right is None or factor.increasing:
        return right
    return less(rule.yearly_due(factor), rule.lateness(factor))


def _maturity_accelerated(factor: Factor) -> Expr:
    if factor.kind == "endowment" and factor.timing == "immediate":
        return product(rule.half_year(factor), factor.replace(timing="year-end"))
    return rule.claims_acceleration(factor)


def _arrears_shifted(factor: Factor) -> Expr:
    right = rule.mthly(factor)
    if right is None or factor.timing != "arrears" or factor.increasing:
        return right
    shift = rule.lateness(factor.replace(timing="advance"))
    return less(factor.replace(frequency=1), product(shift, less(1, rule.reaching(factor, factor.term))))


def _without_level_part(factor: Factor) -> Expr:
    right = rule.temporary(factor)
    if right is None or not factor.increasing:
        return right
    whole = factor.replace(term=sympy.oo)
    later = whole.replace(status=factor.status.later(factor.term))
    return less(whole, product(rule.reaching(factor, factor.term), later))


def _changed(change: Callable[[Identity, Factor], Expr], *names: str) -> dict[str, Identity]:
    return {name: partial(change, IDENTITIES[name]) for name in names}


VARIANTS = {
    "i-over-delta": Variant(
        True,
        "claims are accelerated by i/δ",
        {"claims-acceleration": partial(rule.claims_acceleration, by=rule.i_over_delta)},
    ),
    "half-year-simple": Variant(
        True,
        "claims are accelerated by 1 + i/2",
        {"claims-acceleration": partial(rule.claims_acceleration, by=_simple_half_year)},
    ),
    "premium-conversion": Variant(True, "assurances come from annuities, by premium conversion"),
    "commutation": Variant(True, "pure endowments are ratios of D"),
    "whole-life-tables": Variant(True, "temporary factors come from whole life ones, even if printed"),
    "first-principles": Variant(True, "factors of up to ten years are added up year by year"),
    "reselect": Variant(
        False, "the life is selected again at the later age", _changed(_reselected, "temporary", "deferred")
    ),
    "no-survival": Variant(
        False,
        "a later factor is discounted for interest but not for survival",
        _changed(_without_survival, "temporary", "deferred"),
    ),
    "arrears-minus-one": Variant(
        False,
        "a temporary annuity in arrears is the annuity-due less 1",
        _changed(_as_if_for_life, "arrears"),
    ),
    "accelerate-maturity": Variant(
        False, "the maturity payment is accelerated too", {"claims-acceleration": _maturity_accelerated}
    ),
    "bare-adjustment": Variant(
        False, "a temporary annuity takes the whole life adjustment", _changed(_as_if_for_life, "mthly")
    ),
    "arrears-shift": Variant(
        False, "the m-thly adjustment in arrears is taken off, not added", {"mthly": _arrears_shifted}
    ),
    "accelerate-at-net-rate": Variant(False, "growing claims are accelerated at the net rate of interest"),
    "increasing-without-level": Variant(
        False, "an increasing benefit starts again from 1 after the term", {"temporary": _without_level_part}
    ),
}
"""Each variant by name."""

ACCEPTED = tuple(name for name, variant in VARIANTS.items() if variant.accepted)
"""The names of the variants that score full marks."""


def checked_variants(using: str | Iterable[str]) -> tuple[str, ...]:
    """The names of some variants."""
    names = tuple(using) if isinstance(using, Iterable) and not isinstance(using, str) else (using,)
    for name in names:
        if not isinstance(name, str) or name not in VARIANTS:
            raise ActulibError(f"There is no route called {name!r:.60}: use one of {', '.join(VARIANTS)}.")
    return names


def identities_for(using: tuple[str, ...]) -> dict[str, Identity]:
    """The identities by name, with those of the variants in place of the usual ones."""
    return IDENTITIES | {name: swap for variant in using for name, swap in VARIANTS[variant].swaps.items()}
