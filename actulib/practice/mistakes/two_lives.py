"""Mistakes with two lives: 50 to 56."""

from actulib.notation import symbols as sym
from actulib.notation.identities import pair_of
from actulib.notation.written import Expr, Plus, Times, minus
from actulib.practice.mistakes.changes import Scene, mistake
from actulib.practice.mistakes.pieces import is_temporary, shift, started

LAST, REVERSION = "08, The last survivor", "09, Reversionary annuities"


def _as(kind: str, factor: sym.Factor, *, swapped: bool = False) -> sym.Factor:
    lives = factor.status.lives
    return factor.replace(status=sym.Lives(kind, *(reversed(lives) if swapped else lives)))  # type: ignore[no-any-return]


@mistake(
    50,
    "joint-for-last-survivor",
    LAST,
    "used the joint life status where the last survivor one applies",
    "The joint status ends at the first death. One that lasts to the second is the two single lives less the "
    "joint life.",
).on_symbols
def _joint(factor: sym.Factor, scene: Scene) -> Expr:
    return _as("joint", factor) if pair_of(factor) == "last-survivor" else None


@mistake(
    50,
    "last-survivor-for-joint",
    LAST,
    "used the last survivor status where the joint life one applies",
    "This depends on the first death, and the last survivor status lasts until the second.",
).on_symbols
def _last_survivor(factor: sym.Factor, scene: Scene) -> Expr:
    return (
        _as("last-survivor", factor)
        if pair_of(factor) == "joint" and factor.kind not in ("l", "mu")
        else None
    )


@mistake(
    51,
    "reversion-to-the-wrong-life",
    REVERSION,
    "paid the reversionary annuity to the wrong life",
    "Start from the annuity of the life who is to receive it, and take away the time when both are alive.",
).on_symbols
def _wrong_life(factor: sym.Factor, scene: Scene) -> Expr:
    return _as("reversionary", factor, swapped=True) if pair_of(factor) == "reversionary" else None


@mistake(
    52,
    "reversion-adjusted-for-frequency",
    REVERSION,
    "took the adjustment for frequency off a whole life reversionary annuity",
    "It is the difference of two annuities that each take the same adjustment, so the adjustments cancel.",
).on_symbols
def _one_adjustment(factor: sym.Factor, scene: Scene) -> Expr:
    if pair_of(factor) != "reversionary" or is_temporary(factor) or factor.defer != 0 or factor.increasing:
        return None
    return (
        Plus(factor, minus(shift(factor))) if factor.frequency != 1 or factor.timing == "continuous" else None
    )


@mistake(
    53,
    "term-of-reversion-ignored",
    REVERSION,
    "valued the reversionary annuity for life, ignoring its term",
    "Payments stop at the end of the term, so both annuities in the difference are temporary.",
).on_symbols
def _no_term(factor: sym.Factor, scene: Scene) -> Expr:
    fits = pair_of(factor) == "reversionary" and factor.kind == "annuity" and is_temporary(factor)
    return factor.replace(term=None) if fits else None


@mistake(
    54,
    "deferred-needs-both-alive",
    "08, Temporary and deferred benefits",
    "carried a last survivor benefit forward only for the case that both lives survive",
    "It continues if just one of them does. Defer each single life and the joint life separately.",
).on_symbols
def _both_alive(factor: sym.Factor, scene: Scene) -> Expr:
    if pair_of(factor) != "last-survivor" or factor.kind not in ("annuity", "assurance") or factor.increasing:
        return None

    def both(years: Expr) -> Expr:
        return sym.pure_endowment(
            sym.Lives("joint", *factor.status.lives), years, moment=factor.moment, rate=factor.rate
        )

    if factor.defer != 0:
        return Times(both(factor.defer), started(factor))
    if not is_temporary(factor) or factor.guarantee != 0:
        return None
    whole = factor.replace(term=None)
    return Plus(whole, minus(Times(both(factor.term), started(whole.replace(defer=factor.term)))))


@mistake(
    55,
    "joint-failure-as-a-product",
    "08, Joint life probabilities",
    "multiplied the two probabilities of death",
    "That product is the probability that both die. The joint status fails if either does, so multiply the "
    "probabilities of survival.",
).on_symbols
def _product(factor: sym.Factor, scene: Scene) -> Expr:
    fits = factor.kind == "q" and pair_of(factor) == "joint"
    return Times(*(factor.replace(status=life) for life in factor.status.lives)) if fits else None


@mistake(
    56,
    "first-read-as-both",
    "09, Contingent probabilities and assurances",
    "required the other life to die within the term as well",
    "Dying first needs only that the other life is alive at that moment, whatever happens afterwards.",
).on_symbols
def _both_die(factor: sym.Factor, scene: Scene) -> Expr:
    return (
        _as("second", factor, swapped=True) if pair_of(factor) == "first" and is_temporary(factor) else None
    )
