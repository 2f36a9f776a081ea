"""What a symbol means, in words."""

import sympy

from actulib.notation.printing import typed
from actulib.notation.spelling import typed_rate
from actulib.notation.symbols import INTEREST, Age, Factor, Lives
from actulib.notation.written import Expr

_NAMES = {
    "annuity": "annuity",
    "accumulation": "accumulation of an annuity",
    "assurance": "term assurance",
    "endowment": "endowment assurance",
    "pure-endowment": "pure endowment",
    "p": "probability of survival",
    "q": "probability of death",
    "e": "expectation of life",
    "mu": "force of mortality",
    "l": "number alive",
    "deaths": "number dying in a year",
    "i": "rate of interest",
    "d": "rate of discount",
    "v": "discount factor for a year",
    "delta": "force of interest",
}
_TIMINGS = {
    "advance": "in advance",
    "arrears": "in arrears",
    "continuous": "paid continuously",
    "year-end": "paid at the end of the year of death",
    "immediate": "paid immediately on death",
}
_PAIRS = {
    "joint": "until the first death of {} and {}",
    "last-survivor": "until the second death of {} and {}",
    "reversionary": "to {1} after the death of {0}",
    "first": "if {} dies before {}",
    "second": "if {} dies after {}",
}
_TABLES = {0: "first", 1: "second", "m": "male", "f": "female"}


def in_words(factor: Factor) -> str:
    """A symbol's meaning.

    >>> from actulib.notation import parse
    >>> in_words(parse("adue(12):[45]:<20>"))
    'annuity, in advance, 12 times a year, for a life selected at 45, over 20 years'
    """
    often = f"{'convertible ' * (factor.kind in INTEREST)}{typed(factor.frequency)} times a year"
    parts = [
        _name(factor),
        _TIMINGS.get(factor.timing),
        factor.frequency != 1 and often,
        factor.status is not None and _status(factor.status),
        factor.defer != 0 and f"deferred {_years(factor.defer)}",
        factor.term is not sympy.oo and f"over {_years(factor.term)}",
        factor.guarantee != 0 and f"guaranteed for {_years(factor.guarantee)}",
        factor.rate is not None and f"at {typed_rate(factor.rate, typed)[1:]}",
    ]
    return ", ".join(part for part in parts if part)


def _name(factor: Factor) -> str:
    name = _NAMES.get(factor.kind, f"commutation function {factor.kind}")
    if factor.kind == "assurance" and factor.term is sympy.oo:
        name = "whole life assurance"
    if factor.kind == "e":
        name = f"{factor.timing} {name}"
    if factor.status is None and factor.kind not in INTEREST:
        name += " certain"
    name = {None: "", "yearly": "increasing ", "continuous": "continuously increasing "}[
        factor.increasing
    ] + name
    moment = "second moment" if factor.moment == 2 else f"moment {typed(factor.moment)}"
    return name if factor.moment == 1 else f"{moment} of the {name}"


def _status(status: Age | Lives) -> str:
    if isinstance(status, Lives):
        return _PAIRS[status.kind].format(*map(_life, status.lives))
    return f"for {_life(status)}"


def _life(life: Age) -> str:
    words = f"a life {'selected at' if life.select else 'aged'} {typed(life.age)}"
    words += f" and now {typed(life.attained)}" if life.duration != 0 else ""
    return words if life.table is None else f"{words} ({_TABLES[life.table]} table)"


def _years(years: Expr) -> str:
    return "1 year" if years == 1 else f"{typed(years)} years"
