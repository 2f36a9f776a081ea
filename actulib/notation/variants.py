"""Other routes to an answer, by name, all of which examiners accept."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial

from actulib.errors import ActulibError
from actulib.notation import identities as rule
from actulib.notation import symbols as sym
from actulib.notation.identities import IDENTITIES, Identity
from actulib.notation.symbols import Factor
from actulib.notation.written import Expr, Over, Plus


@dataclass(frozen=True)
class Variant:
    """A change of route. ``swaps`` has the identities that it puts in place of the usual ones."""

    description: str
    swaps: Mapping[str, Identity] = field(default_factory=dict, repr=False)


def _simple_half_year(factor: Factor) -> Expr:
    return Plus(1, Over(sym.i(rate=factor.rate), 2)) if factor.moment == 1 else rule.half_year(factor)


VARIANTS = {
    "i-over-delta": Variant(
        "claims are accelerated by i/δ",
        {"claims-acceleration": partial(rule.claims_acceleration, by=rule.i_over_delta)},
    ),
    "half-year-simple": Variant(
        "claims are accelerated by 1 + i/2",
        {"claims-acceleration": partial(rule.claims_acceleration, by=_simple_half_year)},
    ),
    "premium-conversion": Variant("assurances come from annuities, by premium conversion"),
    "commutation": Variant("pure endowments are ratios of D"),
    "whole-life-tables": Variant("temporary factors come from whole life ones, even if printed"),
    "first-principles": Variant("factors of up to ten years are added up year by year"),
}
"""Each variant by name."""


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
