"""A policy's future loss as a random variable in the lifetimes K and T, by cases."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import floor, inf
from typing import Any

import sympy

from actulib.errors import ActulibError
from actulib.notation import identities as rule
from actulib.notation import symbols as sym
from actulib.notation.equations import checked_policy, premium_term
from actulib.notation.evaluation import value
from actulib.notation.forms import ONE, ZERO, mapped, product, raised, terms_of, total
from actulib.notation.growth import paying, steps_within
from actulib.notation.lines import NARROW, Row, block, broken, continuation
from actulib.notation.printing import latex, typed
from actulib.notation.rules import Rules
from actulib.notation.terms import after_the_number, checked_flows, growth_rates, single_payment
from actulib.notation.written import Expr, Over, plain
from actulib.numeric import number, whole
from actulib.policies.contract import Contract
from actulib.policies.flows import Flow
from actulib.valuation import Amount, Basis, Compound, Linear, Schedule

_LIFETIMES = {
    "x": [(1, "x", "")],
    "y": [(1, "y", "")],
    "joint": [(1, "xy", "")],
    "last-survivor": [(1, "last", "")],
    "x-before-y": [(1, "x", "<")],
    "y-before-x": [(1, "y", "<")],
    "x-after-y": [(1, "x", ""), (-1, "xy", "")],
    "y-after-x": [(1, "y", ""), (-1, "xy", "")],
}
"""For each status: signed lifetimes, and how each must compare with the other life's."""


@dataclass(frozen=True)
class Case:
    """The ``loss`` when a ``lifetime`` is at least ``start`` and below ``end``.

    ``lifetime`` is "x", "y", "xy" (to the first death) or "last". ``order`` is "<" or ">" if that life must
    die before or after the other.
    """

    lifetime: str
    order: str
    start: int
    end: float
    loss: Expr


@dataclass(frozen=True, repr=False)
class LossVariable:
    """The present value of outgo less income: the sum of the ``cases`` that hold.

    T is the future lifetime and K its whole years. They take subscripts if more than one lifetime matters.
    """

    cases: tuple[Case, ...]
    basis: Basis
    subscripts: bool

    @property
    def expression(self) -> Expr:
        """The loss as a sympy ``Piecewise``, or a sum of one for each lifetime."""
        return sympy.Add(
            *(
                sympy.Piecewise(*((plain(case.loss), self._holds(case)) for case in cases), (0, True))
                for cases in self._groups()
            )
        )

    @property
    def latex(self) -> str:
        """The loss in LaTeX, without dollar signs."""
        lines: list[str] = []
        for cases in self._groups():
            first, *others = [self._braced(cases)] if self._when(cases[0], latex) else broken(cases[0].loss)
            lines += [f"+ {first}" if lines and not first.startswith("-") else first, *others]
        rows = [Row("L", f"= {lines[0] if lines else 0}"), *continuation(lines[1:])]
        return block(rows).replace("_{last}", r"_{\overline{xy}}")

    def _braced(self, cases: list[Case]) -> str:
        shown = []
        for case in cases:
            if case.loss is not ZERO or not case.order:
                first, *others = broken(case.loss, NARROW)
                lines = [f"{first} & {self._when(case, latex)}", *(rf"\quad {{}}{line} &" for line in others)]
                shown.append(r" \\ ".join(lines))
        shown += [r"0 & \text{otherwise}"] if cases[0].order else []
        return r"\begin{cases}" + r" \\[6pt] ".join(shown) + r"\end{cases}"

    def at(self, x: float, y: float | None = None, *, premium: float | None = None) -> float:
        """The loss if the first life lives for ``x`` more years, and any second life for ``y``."""
        times = {"x": number("x", x, least=0)}
        if y is not None:
            both = times["x"], number("y", y, least=0)
            times |= {"y": both[1], "xy": min(both), "last": max(both)}
        loss = 0.0
        for case in self.cases:
            if y is None and (case.lifetime != "x" or case.order):
                raise ActulibError("This loss depends on two lives: give a future lifetime for each.")
            time, other = times[case.lifetime], times.get("y" if case.lifetime == "x" else "x", inf)
            if case.start <= time < case.end and {"": True, "<": time < other, ">": time > other}[case.order]:
                k, t = _variables(case.lifetime, self.subscripts)
                given = {} if premium is None else {"P": number("premium", premium)}
                loss += value(case.loss, self.basis, {k.name: floor(time), t.name: time, **given})
        return loss

    def _sympy_(self) -> Expr:
        return self.expression

    def _repr_latex_(self) -> str:
        return f"$${self.latex}$$"

    def __repr__(self) -> str:
        lines = []
        for index, cases in enumerate(self._groups()):
            for case in cases:
                when, lead = (
                    self._when(case, typed),
                    "    " if case is not cases[0] else "  + " if index else "L = ",
                )
                lines.append(lead + typed(case.loss) + (f"   if {when}" if when else ""))
        return "\n".join(lines) or "L = 0"

    def _groups(self) -> list[list[Case]]:
        groups: dict[tuple[str, str], list[Case]] = {}
        for case in self.cases:
            groups.setdefault((case.lifetime, case.order), []).append(case)
        return list(groups.values())

    def _order(self, case: Case) -> list[Expr]:
        own, other = (_variables(life, True)[1] for life in ("xy" if case.lifetime == "x" else "yx"))
        return [sympy.Rel(own, other, case.order)] if case.order else []

    def _holds(self, case: Case) -> Expr:
        k = _variables(case.lifetime, self.subscripts)[0]
        return sympy.And(case.end == inf or k < int(case.end), *self._order(case))

    def _when(self, case: Case, show: Any) -> str:
        k = show(_variables(case.lifetime, self.subscripts)[0])
        at_most, at_least = (r"\le", r"\ge") if show is latex else ("<=", ">=")
        if case.end == case.start + 1:
            span = f"{k} = {case.start}"
        elif case.end == inf:
            span = f"{k} {at_least} {case.start}" if case.start else ""
        else:
            span = (f"{case.start} {at_most} " if case.start else "") + f"{k} < {case.end:g}"
        return ", ".join(filter(None, [span, *map(show, self._order(case))]))


def loss_variable(
    policy: Contract, basis: Basis, t: int = 0, premium: float | None = None, **options: Any
) -> LossVariable:
    """The present value at time t of benefits and expenses less premiums, in the lifetimes from then.

    It takes the options of ``policy.flows``.

    >>> from actulib import Policy
    >>> loss_variable(Policy.endowment(45, 20, 1_000), Basis("AM92", interest=0.04))
    L = 1000*v^(K + 1) - P*adue:<K+1>   if K < 20
        1000*v^20 - P*adue:<20>   if K >= 20
    """
    flows = checked_flows(checked_policy(policy).flows(basis, whole("t", t, least=0), **options))
    groups: dict[tuple[str, str], list[tuple[int, Flow]]] = {}
    for flow in sorted(flows, key=lambda flow: ("benefit", "expense", "premium").index(flow.role)):
        for sign, lifetime, order in _lifetimes(flow, groups):
            groups.setdefault((lifetime, order), []).append((sign * flow.sign, flow))
    subscripts = len(groups) > 1 or any(order for _, order in groups)
    writer = _Writer(Rules(basis), premium_term(premium), growth_rates(flows))
    cases = []
    for (lifetime, order), signed in groups.items():
        k, time = _variables(lifetime, subscripts)
        dates = sorted({0, inf, *(date for _, flow in signed for date in _dates(flow))})
        for start, end in pairwise(dates):
            loss = total(
                *(term for sign, flow in signed for term in writer.terms(sign, flow, int(start), k, time))
            )
            cases.append(Case(lifetime, order, int(start), end, loss))
    return LossVariable(tuple(cases), basis, subscripts)


def _lifetimes(flow: Flow, so_far: dict[tuple[str, str], Any]) -> list[tuple[int, str, str]]:
    if flow.kind == "death" and "after" in flow.on:
        return [(1, flow.on[0], ">")]
    sure = [key for key in so_far if not key[1]]
    if flow.kind == "survival" and flow.term == 0 and "after" not in flow.on and sure:
        return [(1, *sure[0])]
    return _LIFETIMES[flow.on]


def _variables(lifetime: str, subscripts: bool) -> tuple[Expr, Expr]:
    k, t = (sympy.Symbol(f"{letter}_{lifetime}" if subscripts else letter) for letter in "KT")
    return k, t


def _changes(amount: Amount) -> Iterator[int]:
    """The years in which a scheduled amount differs from the year before."""
    for piece in amount.pieces():
        if isinstance(piece, Schedule):
            amounts = pairwise((*piece.values, piece.then or 0.0))
            yield from (year for year, (old, new) in enumerate(amounts, 1) if old != new)


def _dates(flow: Flow) -> list[float]:
    """The lifetimes at which a flow's formula changes."""
    end = inf if flow.end is None else flow.end
    if flow.kind == "survival":
        return [end]
    start = [] if _counts_from_now(flow) else [flow.defer]
    later = (flow.defer + year for year in (flow.guarantee, *_changes(flow.amount)) if year)
    return [*start, end, *(date for date in later if date < end)]


def _counts_from_now(flow: Flow) -> bool:
    """Whether an annuity-due from year 2 can keep its formula for a death in year 1, when it has no term."""
    is_due = (flow.kind, flow.timing, flow.frequency, flow.guarantee) == ("annuity", "advance", 1, 0)
    return is_due and flow.defer == 1 and not any(isinstance(each, Schedule) for each in flow.amount.pieces())


@dataclass(frozen=True)
class _Writer:
    """Writes what a flow is worth, given that the lifetime is in the case that opens at ``start``."""

    rules: Rules
    premium: Expr
    rates: tuple[float, ...]

    def terms(self, sign: int, flow: Flow, start: int, k: Expr, t: Expr) -> Iterator[Expr]:
        if flow.kind == "survival":
            paid = start >= flow.term
            worth = product(single_payment(flow, self.rates), raised(sym.v(), flow.term)) if paid else ZERO
        elif start < flow.defer and not _counts_from_now(flow):
            worth = ZERO
        else:
            worth = (self._claim if flow.kind == "death" else self._annuity)(flow, start, k, t)
        for term in terms_of(worth):
            yield product(sign, after_the_number(self.premium if flow.per_premium else ONE, term))

    def _claim(self, flow: Flow, start: int, k: Expr, t: Expr) -> Expr:
        if flow.end is not None and start >= flow.end:
            return ZERO
        when = t if flow.timing == "immediate" else k + 1
        amounts = []
        for piece in flow.amount.pieces():
            years = (k if getattr(piece, "growth", "yearly") == "yearly" else when) - flow.defer
            if isinstance(piece, Linear):
                amounts.append(total(piece.first, product(piece.step, years)))
            elif isinstance(piece, Compound):
                amounts.append(product(piece.first, raised(1 + piece.rate, years)))
            else:
                amounts.append(piece.at(start - flow.defer))
        return product(total(*amounts), raised(sym.v(), when + flow.delay))

    def _annuity(self, flow: Flow, start: int, k: Expr, t: Expr) -> Expr:
        gone, m, early = start - flow.defer, flow.frequency, int(flow.timing == "advance")
        if flow.term is not None and gone >= flow.term:
            return self._certain(flow, flow.amount, flow.defer, flow.term)
        if flow.guarantee and gone < flow.guarantee:
            return self._certain(flow, flow.amount, flow.defer, flow.guarantee)
        last = t if flow.timing == "continuous" else k + early
        if m > 1:
            last = Over(total(sympy.floor(m * t), early), m)
        parts = []
        for piece in flow.amount.pieces():
            if isinstance(piece, Schedule):
                steady = max((year for year in _changes(piece) if year <= gone), default=0)
                now = flow.defer + steady
                parts.append(self._certain(flow, piece, flow.defer, steady) if steady else ZERO)
                parts.append(product(piece.at(steady), self._unit(flow, now, last - now)))
            elif isinstance(piece, Compound) and steps_within(self._factor(flow, 0, 1), piece):
                parts.append(self._certain(flow, piece, flow.defer, k - flow.defer))
                reached = product(piece.first, raised(1 + piece.rate, k - flow.defer))
                parts.append(product(reached, self._unit(flow, k, last - k)))
            else:
                parts.append(self._certain(flow, piece, flow.defer, last - flow.defer))
        return total(*parts)

    def _factor(self, flow: Flow, defer: Expr, term: Expr) -> sym.Factor:
        return sym.annuity(None, term, timing=flow.timing, frequency=flow.frequency, defer=defer)

    def _unit(self, flow: Flow, defer: Expr, term: Expr) -> Expr:
        return product(raised(sym.v(), defer), self._factor(flow, 0, term))

    def _certain(self, flow: Flow, amount: Amount, defer: int, term: Expr) -> Expr:
        paid = total(*paying(self._factor(flow, defer, term), amount, self.rules))
        return mapped(paid, lambda factor: rule.deferred(factor) or factor)
