"""A sympy symbol for every factor. Ages, terms and rates may be numbers or symbols.

>>> x, n = sympy.symbols("x n")
>>> annuity(x, n, frequency=12)
adue(12):x:<n>
>>> assurance(Age(x, select=True), n, timing="immediate").subs({x: 45, n: 20})
TAbar:[45]:<20>
"""

from typing import Any

import sympy
from sympy.core.symbol import Str

from actulib.errors import ActulibError
from actulib.notation.lives import Age as Age
from actulib.notation.lives import Lives as Lives
from actulib.notation.lives import checked_status, interned, remembered, word
from actulib.notation.lives import status_of as status_of
from actulib.notation.written import Expr, Printed, as_expression
from actulib.numeric import one_of
from actulib.valuation.factors import ANNUITY_TIMINGS, CLAIM_TIMINGS

COMMUTATION = ("D", "N", "S", "C", "M", "R")
INTEREST = ("i", "v", "d", "delta")

_PAYMENTS = ("term", "defer", "guarantee", "frequency", "increasing", "rate")
_COVER = ("term", "defer", "increasing", "moment", "rate")
_KINDS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {  # The timings, and the options that apply.
    "annuity": (ANNUITY_TIMINGS, _PAYMENTS),
    "accumulation": (ANNUITY_TIMINGS, _PAYMENTS),
    "assurance": (CLAIM_TIMINGS, _COVER),
    "endowment": (CLAIM_TIMINGS, _COVER),
    "pure-endowment": (("",), ("term", "moment", "rate")),
    "p": (("",), ("term",)),
    "q": (("",), ("term", "defer")),
    "e": (("curtate", "complete"), ("term",)),
    **dict.fromkeys(("mu", "l", "deaths"), (("",), ())),
    **dict.fromkeys((*COMMUTATION, "v", "delta"), (("",), ("rate",))),
    **dict.fromkeys(("i", "d"), (("",), ("frequency", "rate"))),
}
_NONE = Str("")
_USUAL = {
    "term": sympy.oo,
    "defer": sympy.S.Zero,
    "guarantee": sympy.S.Zero,
    "frequency": sympy.S.One,
    "increasing": _NONE,
    "moment": sympy.S.One,
    "rate": _NONE,
}
_FIELDS = (
    "kind",
    "status",
    "term",
    "timing",
    "defer",
    "guarantee",
    "frequency",
    "increasing",
    "moment",
    "rate",
)


def _field(name: str) -> Any:
    index = _FIELDS.index(name)

    def read(factor: "Factor") -> Any:
        value = factor._args[index]
        return (value.name or ("" if name == "timing" else None)) if type(value) is Str else value

    return property(read)


class Factor(Printed, sympy.Expr):  # type: ignore[misc]
    """Any actuarial symbol. The functions of this module build one; its attributes say what it is.

    ``status`` is None for an annuity certain or an interest function. ``term`` counts from the end of the
    deferment, and is infinite for life. ``rate`` is None for the basis's own rate of interest.

    >>> annuity(40, 20).replace(timing="arrears", rate=0.06)
    a:40:<20>@6%
    """

    is_commutative = True
    is_number = False
    is_real = True

    kind, status, term, timing, defer, guarantee, frequency, increasing, moment, rate = map(_field, _FIELDS)

    @remembered
    def __new__(
        cls,
        kind: Any,
        status: Any = None,
        term: Expr = None,
        timing: Any = None,
        defer: Expr = 0,
        guarantee: Expr = 0,
        frequency: Expr = 1,
        increasing: Any = None,
        moment: Expr = 1,
        rate: Expr = None,
    ) -> "Factor":
        kind = one_of("kind", word(kind), _KINDS)
        timings, allowed = _KINDS[kind]
        growth = one_of("increasing", word(increasing) or None, (None, "yearly", "continuous"))
        given = {"term": term, "defer": defer, "guarantee": guarantee, "frequency": frequency}
        given |= {"increasing": growth and Str(growth), "moment": moment, "rate": rate}
        fields = {
            name: _USUAL[name] if value is None else as_expression(value, name)
            for name, value in given.items()
        }
        for name, value in fields.items():
            if name not in allowed and value != _USUAL[name]:
                raise ActulibError(f"A symbol of the kind {kind!r} takes no {name}: leave it out.")
        fields["kind"] = Str(kind)
        fields["timing"] = Str(one_of("timing", word(timing) or timings[0], timings))
        fields["status"] = _NONE if status is None or status == _NONE else checked_status(status)
        factor: Factor = sympy.Expr.__new__(cls, *(fields[name] for name in _FIELDS))
        _check(factor)
        return interned(factor)  # type: ignore[no-any-return]

    @property
    def takes_rate(self) -> bool:
        """Whether the value depends on the rate of interest."""
        return "rate" in _KINDS[self.kind][1]

    def replace(self, *patterns: Any, **changes: Any) -> Any:
        """The same symbol with some attributes changed. Given patterns, it is sympy's ``replace``.

        A new kind keeps only those of the other attributes that suit it.
        """
        if patterns:
            return super().replace(*patterns, **changes)
        timings, allowed = _KINDS[one_of("kind", changes.get("kind", self.kind), _KINDS)]
        kept = ("kind", "status", *allowed, *(["timing"] if self.timing in timings else []))
        return Factor(**{name: getattr(self, name) for name in kept} | changes)

    def _sympystr(self, printer: Any) -> str:
        text = super()._sympystr(printer)
        return f"({text})" if "+" in text and printer._print_level > 1 else text

    def sort_key(self, order: object = None) -> Any:
        return sympy.Symbol(str(self)).sort_key(order)


def _check(factor: Factor) -> None:
    kind, status = factor.kind, factor.status
    pair = status.kind if isinstance(status, Lives) else None
    on_death = kind in ("assurance", "endowment", "q")
    if kind in INTEREST and status is not None:
        raise ActulibError(f"{kind} is a function of interest alone, so it takes no age.")
    if status is None and kind not in (*INTEREST, "annuity", "accumulation"):
        raise ActulibError("This symbol needs an age, as in A:45.")
    if status is None and factor.guarantee != 0:
        raise ActulibError("An annuity certain needs no guarantee: leave it out.")
    if kind in ("accumulation", "endowment", "pure-endowment", "p") and factor.term is sympy.oo:
        raise ActulibError("This symbol needs a term, as in EA:45:<20>.")
    if factor.timing == "continuous" and factor.frequency != 1:
        raise ActulibError("A continuous annuity has no frequency: leave it out.")
    if pair and (kind in (*COMMUTATION, "deaths") or (kind in ("l", "mu") and pair != "joint")):
        raise ActulibError("This function is for one life: give a single age.")
    if pair == "reversionary" and on_death:
        raise ActulibError("x|y is for annuities. For a payment on one death before another, write A:x^1:y.")
    if pair in ("first", "second") and kind not in ("assurance", "q"):
        raise ActulibError("x^1:y is for payments on death. For an annuity after a death, write a:x|y.")


def annuity(status: Any, term: Expr = None, **options: Any) -> Factor:
    """An annuity, which is certain if ``status`` is None.

    The options are ``timing``, ``frequency``, ``defer``, ``guarantee``, ``rate`` and ``increasing``, which
    is "yearly" for payments of 1, 2, 3, ... or "continuous" for a rate of t at time t.
    """
    return Factor("annuity", status, term, **options)


def accumulation(status: Any, term: Expr, **options: Any) -> Factor:
    """The value of an annuity at the end of its term (per survivor), with the options of :func:`annuity`."""
    return Factor("accumulation", status, term, **options)


def assurance(status: Any, term: Expr = None, **options: Any) -> Factor:
    """A whole life or term assurance, with ``timing``, ``defer``, ``increasing``, ``moment`` and ``rate``."""
    return Factor("assurance", status, term, **options)


def endowment(status: Any, term: Expr, **options: Any) -> Factor:
    """An endowment assurance, with the options of :func:`assurance`."""
    return Factor("endowment", status, term, **options)


def pure_endowment(status: Any, term: Expr, *, moment: Expr = 1, rate: Expr = None) -> Factor:
    """v^n npx."""
    return Factor("pure-endowment", status, term, moment=moment, rate=rate)


def p(status: Any, term: Expr = 1) -> Factor:
    """The probability of surviving for the term."""
    return Factor("p", status, term)


def q(status: Any, term: Expr = 1, defer: Expr = 0) -> Factor:
    """The probability of surviving the deferment and then failing within the term."""
    return Factor("q", status, term, defer=defer)


def l(status: Any) -> Factor:
    """The expected number alive."""
    return Factor("l", status)


def deaths(status: Any) -> Factor:
    """dx, the expected number who die in the next year."""
    return Factor("deaths", status)


def mu(status: Any) -> Factor:
    """The force of mortality."""
    return Factor("mu", status)


def e(status: Any, term: Expr = None, complete: bool = False) -> Factor:
    """The curtate expectation of life, or the complete one."""
    return Factor("e", status, term, "complete" if complete else "curtate")


def commutation(letter: str, status: Any, rate: Expr = None) -> Factor:
    """One of the commutation functions D, N, S, C, M and R."""
    return Factor(one_of("letter", letter, COMMUTATION), status, rate=rate)


def i(frequency: Expr = 1, rate: Expr = None) -> Factor:
    """The rate of interest convertible ``frequency`` times a year."""
    return Factor("i", frequency=frequency, rate=rate)


def d(frequency: Expr = 1, rate: Expr = None) -> Factor:
    """The rate of discount convertible ``frequency`` times a year."""
    return Factor("d", frequency=frequency, rate=rate)


def v(rate: Expr = None) -> Factor:
    """1/(1 + i)."""
    return Factor("v", rate=rate)


def delta(rate: Expr = None) -> Factor:
    """The force of interest, ln(1 + i)."""
    return Factor("delta", rate=rate)
