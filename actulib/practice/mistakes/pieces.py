"""Taking a symbol apart as a student would, so that a mistake can be made in any step of its working."""

from collections.abc import Callable
from functools import lru_cache, wraps

import sympy

from actulib.notation import symbols as sym
from actulib.notation.identities import IDENTITIES, after, is_yearly, lateness, pair_of, reaching
from actulib.notation.written import Expr, Plus, minus
from actulib.practice.mistakes.changes import Scene, replaced

SymbolChange = Callable[[sym.Factor, Scene], Expr]

_STEPS = (
    "guaranteed",
    "last-survivor",
    "reversionary",
    "deferred",
    "endowment",
    "claims-acceleration",
    "arrears",
    "mthly",
)


def is_temporary(factor: sym.Factor) -> bool:
    return factor.term is not sympy.oo


def is_simple(factor: sym.Factor, *kinds: str) -> bool:
    """Whether a symbol is of one of those kinds, starts now, and is on one life or a joint life."""
    alive = factor.status is not None and pair_of(factor) in (None, "joint")
    return factor.kind in kinds and alive and factor.defer == 0 and factor.guarantee == 0


def is_cut_short(factor: sym.Factor) -> bool:
    """Whether a symbol is found as a whole life one less the part beyond its term."""
    return is_simple(factor, "annuity", "assurance") and is_yearly(factor) and is_temporary(factor)


def started(factor: sym.Factor) -> sym.Factor:
    """A deferred symbol as it stands at the end of the deferment."""
    later: sym.Factor = factor.replace(status=factor.status.later(factor.defer), defer=0)
    return later


def carried_back(factor: sym.Factor, carry: Callable[[Expr, Expr], Expr]) -> Expr:
    """A deferred or a temporary symbol, with ``carry(n, value at x+n)`` for v^n npx times that value."""
    if factor.defer != 0 and is_simple(factor.replace(defer=0), "annuity", "assurance", "endowment"):
        return carry(factor.defer, started(factor))
    if not is_cut_short(factor):
        return None
    return Plus(factor.replace(term=None), minus(carry(factor.term, after(factor, factor.term, sympy.oo))))


def shift(factor: sym.Factor) -> Expr:
    """(m - 1)/2m, which is a half for a continuous annuity."""
    return lateness(factor.replace(timing="advance") if factor.timing == "arrears" else factor)


def unexpired(factor: sym.Factor) -> Expr:
    """1 - v^n npx, which is 1 for life."""
    return Plus(1, minus(reaching(factor, factor.term))) if is_temporary(factor) else 1


@lru_cache(maxsize=2048)
def _first_step(factor: sym.Factor) -> Expr:
    """A symbol in terms of simpler ones, or None if it is a yearly one that starts now."""
    if factor.status is None:
        return None
    return next((found for name in _STEPS if (found := IDENTITIES[name](factor)) is not None), None)


def in_any_step(change: SymbolChange) -> SymbolChange:
    """The same change, made to the pieces of a symbol to which it does not apply whole."""

    @wraps(change)
    def search(factor: sym.Factor, scene: Scene) -> Expr:
        if (changed := change(factor, scene)) is not None or (pieces := _first_step(factor)) is None:
            return changed
        return replaced(pieces, lambda piece: search(piece, scene))

    return search
