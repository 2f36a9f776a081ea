"""Cash flows as the labelled terms of a formula."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import isclose

import numpy as np
import sympy

from actulib.errors import ActulibError
from actulib.notation import symbols as sym
from actulib.notation.forms import ONE, ZERO, less, product, raised, terms_of, total
from actulib.notation.growth import grown, paying
from actulib.notation.identities import pair_of
from actulib.notation.printing import latex, typed
from actulib.notation.rules import Rules
from actulib.notation.symbols import Factor
from actulib.notation.written import Expr, Over, Times
from actulib.policies.expenses import PerPayment
from actulib.policies.flows import Flow
from actulib.valuation import Compound, Level

P = sympy.Symbol("P")
"""One instalment of premium."""

_ROLES = ("benefit", "expense", "premium")


@dataclass(frozen=True)
class Term:
    """The expected present value of the ``flows`` that share a ``label``, without its sign.

    ``role`` is "benefit", "expense" or "premium".
    """

    label: str
    role: str
    expression: Expr
    flows: tuple[Flow, ...]

    @property
    def typed(self) -> str:
        """The value in typed notation."""
        return typed(self.expression)

    @property
    def latex(self) -> str:
        """The value in LaTeX."""
        return latex(self.expression)


def terms_for(flows: Iterable[Flow], rules: Rules, premium: Expr = P) -> tuple[Term, ...]:
    """The terms for some flows: benefits, then expenses, then premiums."""
    listed = checked_flows(flows)
    rates = growth_rates(listed)
    if rules.basis.bonus is not None:
        rates += (rules.basis.bonus.rate,)
    instalments = max((flow.frequency for flow in listed if flow.role == "premium"), default=1)
    terms: dict[tuple[str, str], Term] = {}
    for label, group in _groups(listed):
        value = total(*_values(group, rules, rates, premium, instalments))
        role = group[0].role
        if earlier := terms.get((role, label)):
            value, group = total(earlier.expression, value), earlier.flows + group
        if value is not ZERO:
            terms[role, label] = Term(label, role, value, group)
    return tuple(sorted(terms.values(), key=lambda term: _ROLES.index(term.role)))


def checked_flows(flows: Iterable[Flow]) -> tuple[Flow, ...]:
    """The flows of one policy."""
    listed = tuple(flows) if isinstance(flows, Iterable) else (flows,)
    for flow in listed:
        if not isinstance(flow, Flow):
            raise ActulibError(f"Give cash flows, such as policy.flows(basis), not {flow!r:.60}.")
        ages = [number for life in flow.status.lives for number in (life.age, life.duration)]
        weights = [weight for weight, _ in flow.amount.terms()]
        numbers = (flow.term, flow.defer, flow.guarantee, flow.delay, *ages, *weights)
        if any(isinstance(number, np.ndarray) and number.ndim for number in numbers):
            raise ActulibError("A formula is for one policy at one time: give single numbers, not arrays.")
    return listed


def growth_rates(flows: Iterable[Flow]) -> tuple[float, ...]:
    """The compound rates at which the amounts of some flows grow."""
    pieces = (piece for flow in flows for piece in flow.amount.pieces())
    return tuple(dict.fromkeys(piece.rate for piece in pieces if isinstance(piece, Compound) and piece.rate))


def _groups(flows: tuple[Flow, ...]) -> Iterator[tuple[str, tuple[Flow, ...]]]:
    """Each flow under its label, with any other that makes one symbol or one bracket with it."""
    waiting = list(flows)
    while waiting:
        flow = waiting.pop(0)
        label = flow.label.removesuffix(", less the first")
        partner = next(
            (other for other in waiting if _is_maturity(other, flow) or _is_first(other, flow)), None
        )
        if partner is None:
            yield label, (flow,)
            continue
        waiting.remove(partner)
        if flow.kind == "death":
            label = "Death and maturity benefits" if flow.role == "benefit" else "Claim expenses"
        yield label, (flow, partner)


def _is_single_payment_beside(payment: Flow, flow: Flow) -> bool:
    return (
        payment.kind == "survival"
        and isinstance(flow.amount, Level)
        and flow.defer == 0
        and (payment.role, payment.per_premium, payment.status) == (flow.role, flow.per_premium, flow.status)
    )


def _is_maturity(payment: Flow, flow: Flow) -> bool:
    same = flow.kind == "death" and (payment.term, payment.amount, 0) == (flow.term, flow.amount, flow.delay)
    return same and _is_single_payment_beside(payment, flow)


def _is_first(payment: Flow, flow: Flow) -> bool:
    return (
        flow.kind == "annuity"
        and payment.term == 0
        and payment.source == flow.source
        and _is_single_payment_beside(payment, flow)
        and "after" not in flow.on
        and isclose(payment.amount.at(0) * flow.frequency, -flow.amount.at(0), rel_tol=1e-13)
    )


def _values(
    group: tuple[Flow, ...], rules: Rules, rates: tuple[float, ...], premium: Expr, instalments: int
) -> Iterator[Expr]:
    flow = group[0]
    unit, factor, m = premium if flow.per_premium else ONE, _factor(flow, rules), flow.frequency
    if flow.kind == "survival" and flow.term == 0:
        now = ZERO if pair_of(factor) == "reversionary" else ONE
        yearly = getattr(flow.source, "of_annual_premium", 0) if flow.per_premium and instalments > 1 else 0
        rest = flow.amount.at(0) - yearly * instalments
        yield product(0 if abs(rest) < 1e-14 else rest, unit, now)
        yield product(yearly, instalments, unit, now)
    elif flow.kind == "survival":
        yield product(single_payment(flow, rates), unit, factor)
    elif len(group) == 2 and flow.kind == "death":
        yield product(flow.amount.at(0), unit, factor.replace(kind="endowment"))
    elif len(group) == 2 and flow.per_premium:
        yield product(flow.amount.at(0) / m, unit, less(product(m, factor), 1))
    elif len(group) == 2:
        yield product(flow.amount.at(0), less(factor, Over(1, m) if m > 1 else 1))
    else:
        count = _payments_a_year(flow, instalments)
        extra = product(count, unit, raised(sym.v(), flow.delay))
        for term in terms_of(total(*paying(factor, flow.amount * (1 / count), rules))):
            yield after_the_number(extra, term)


def _payments_a_year(flow: Flow, instalments: int) -> int:
    """The 12 of 12P: how many quoted amounts make up a flow's yearly one."""
    if flow.kind == "annuity" and flow.per_premium:
        return instalments
    is_per_payment = isinstance(flow.source, PerPayment) and not flow.source.of_benefit
    return flow.frequency if is_per_payment else 1


def after_the_number(extra: Expr, term: Expr) -> Expr:
    """A term times ``extra``, which is written after any amount that opens the term."""
    first, *rest = term.args if isinstance(term, Times) else (term,)
    return product(extra, term) if first.has(Factor) else product(first, extra, *rest)


def single_payment(flow: Flow, rates: tuple[float, ...]) -> Expr:
    """A single payment, shown with the compound growth that led to it."""
    amount = float(flow.amount.at(0))
    for rate in rates if flow.term else ():
        base, years = grown(amount, rate)
        if years > 0:
            return product(base, raised(1 + rate, years))
    return amount


def _factor(flow: Flow, rules: Rules) -> Factor:
    status = sym.status_of(flow.status, rules.basis)
    if flow.kind == "survival":
        return sym.pure_endowment(status, flow.term)
    if flow.kind == "death":
        return sym.assurance(status, flow.term, timing=flow.timing, defer=flow.defer)
    return sym.annuity(
        status,
        flow.term,
        timing=flow.timing,
        frequency=flow.frequency,
        defer=flow.defer,
        guarantee=flow.guarantee,
    )
