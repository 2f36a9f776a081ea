"""Cash flows: the one form from which a policy's numbers, symbols and pictures are all made."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Numbers, Value, common_shape, not_negative, plain
from actulib.policies.description import Description, is_zero, less, longer, shorter, tidy
from actulib.policies.lives import holds, in_words, left_to, status_named
from actulib.valuation import Amount, Basis, Level, Status, annuity, assurance, pure_endowment

Flows: TypeAlias = "tuple[Flow, ...]"


@dataclass(frozen=True, repr=False)
class Flow(Description):
    """One stream of payments, with times counted from the date of valuation.

    A "death" flow is an assurance and an "annuity" flow an annuity, with the arguments of those factors. A
    "survival" flow is one payment at time ``term``: the reserve at that time includes it if its timing is
    "advance", and not if it is "arrears". ``role`` is "benefit", "expense" or "premium", ``on`` names the
    policy's lives that make up ``status``, and with ``per_premium`` the amount is a multiple of the premium.

    >>> from actulib import Policy
    >>> basis = Basis("AM92", interest=0.04)
    >>> [(flow.label, round(flow.value(basis), 3)) for flow in Policy.whole_life(40, 1_000).flows(basis)]
    [('Death benefit', 230.56), ('Premiums', 20.005)]
    """

    kind: str
    role: str
    label: str
    source: Any
    status: Status
    amount: Amount
    on: str = "x"
    defer: Any = 0
    term: Any = None
    timing: str = "advance"
    frequency: int = 1
    guarantee: Any = 0
    delay: Any = 0
    per_premium: bool = False

    @property
    def sign(self) -> int:
        """1 for outgo and -1 for income."""
        return -1 if self.role == "premium" else 1

    @property
    def end(self) -> Value:
        """The time at which the flow stops, or None if it is for life."""
        return self.term if self.term is None or is_zero(self.defer) else self.defer + self.term

    def value(self, basis: Basis) -> Value:
        """The expected present value, without its sign, and for a premium of 1 if it is ``per_premium``."""
        amount = self.amount.value if isinstance(self.amount, Level) else self.amount
        if self.kind == "survival":
            return pure_endowment(basis, self.status, self.term, amount=amount)
        same: dict[str, Any] = {"timing": self.timing, "defer": self.defer, "amount": amount}
        if self.kind == "death":
            return assurance(basis, self.status, self.term, delay=self.delay, **same)
        return annuity(
            basis, self.status, self.term, frequency=self.frequency, guarantee=self.guarantee, **same
        )


def totals(flows: Iterable[Flow], basis: Basis) -> tuple[Value, Value]:
    """The value of outgo less income in two parts: what is fixed, and what each unit of premium adds."""
    parts: list[Value] = [0.0, 0.0]
    for flow in flows:
        value, so_far = flow.value(basis), parts[flow.per_premium]
        common_shape(value, so_far)
        if flow.sign < 0:
            parts[flow.per_premium] = so_far - value
        else:
            parts[flow.per_premium] = value if is_zero(so_far) else so_far + value
    return parts[0], parts[1]


def present_value(flows: Iterable[Flow], basis: Basis, premium: Numbers = 0) -> Value:
    """The expected present value of benefits and expenses less premiums, at ``premium`` an instalment."""
    fixed, per_premium = totals(flows, basis)
    paid = not_negative("premium", premium)
    common_shape(fixed, per_premium, paid)
    return plain(fixed + paid * per_premium)


def equivalence_premium(flows: Iterable[Flow], basis: Basis) -> Value:
    """The instalment at which the flows have an expected present value of zero."""
    fixed, per_premium = totals(flows, basis)
    if np.max(per_premium, initial=-1) > -1e-12:
        raise ActulibError(
            "No premium can pay for this policy: the expenses and refunds that are shares of the premium "
            "use all of it up. Reduce those shares."
        )
    return plain(fixed / -per_premium)


def moved_on(flows: Iterable[Flow], lives: Status, t: Value, alive: str) -> Flows:
    """What is left of the flows after ``t`` years, when the policy's lives have become ``lives``."""
    if is_zero(t) and alive == "both":
        return tuple(flows)
    left = []
    for flow in flows:
        on = left_to(flow.on, alive)
        if on is None and not is_zero(flow.guarantee):  # A guarantee that has started outlasts the lives.
            certain = flow.guarantee * ((t > flow.defer) | (flow.defer == 0))
            flow, on = (
                replace(flow, term=certain, guarantee=certain),
                flow.on if alive == "neither" else alive,
            )
        if on is not None:
            on_death = flow.kind == "death"
            if on != flow.on and left_to(flow.on, alive):
                was, now = (in_words(name, on_death=on_death) for name in (flow.on, on))
                flow = replace(flow, label=flow.label.replace(was, now))
            left.append(_remaining(flow, t, status_named(on, lives, on_death=on_death), on))
    return tuple(filter(None, left))


def _remaining(flow: Flow, t: Value, status: Status, on: str) -> Flow | None:
    """What is left of a flow after ``t`` years, on the ``status`` that it then has. None if it is spent."""
    if flow.kind == "survival":
        due = flow.term >= t if flow.timing == "advance" else flow.term > t
        left = replace(flow, status=status, on=on, term=less(flow.term, t))
        return only_where(due, left)
    elapsed = less(t, flow.defer)
    term = less(flow.term, elapsed)
    if is_zero(term):
        return None
    return replace(
        flow,
        status=status,
        on=on,
        amount=later(flow.amount, elapsed),
        defer=less(flow.defer, t),
        term=term,
        guarantee=less(flow.guarantee, elapsed),
    )


def elapsed_part(flow: Flow, t: Value) -> Iterator[Flow]:
    """The payments of the first ``t`` years, and those guaranteed after that to lives who have died."""
    if flow.kind == "survival":
        if paid := only_where(flow.term < t if flow.timing == "advance" else flow.term <= t, flow):
            yield paid
        return
    elapsed = less(t, flow.defer)
    if is_zero(elapsed):
        return
    guarantee = flow.guarantee if is_zero(flow.guarantee) else flow.guarantee * (elapsed > 0)
    yield replace(flow, term=longer(shorter(flow.term, elapsed), guarantee), guarantee=guarantee)
    if np.any(left := less(guarantee, elapsed)):
        yield replace(
            flow,
            label=f"{flow.label} still guaranteed to survivors",
            amount=-later(flow.amount, tidy(np.floor(elapsed))),
            defer=t,
            term=left,
            guarantee=left,
        )


def first_payment(flow: Flow) -> Flow | None:
    """The payment of a flow that falls due at once, if there is one."""
    if flow.timing != "advance":
        return None
    if flow.kind == "survival":
        return only_where(flow.term == 0, replace(flow, term=0))
    due = (flow.defer == 0) & (True if flow.term is None else flow.term > 0)
    amount = Level(flow.amount.at(0) / flow.frequency)
    paid = replace(flow, kind="survival", amount=amount, defer=0, term=0, frequency=1, guarantee=0)
    return only_where(due, paid)


def without_first_payment(flow: Flow) -> Iterator[Flow]:
    """A flow once the payment due at once has been made."""
    first = first_payment(flow)
    if first is None or not holds(flow.on, "both"):
        yield flow
    elif flow.kind != "survival":
        yield flow
        yield replace(first, label=f"{flow.label}, less the first", amount=-first.amount)
    elif unpaid := only_where(flow.term > 0, flow):
        yield unpaid


def only_where(due: Value, flow: Flow) -> Flow | None:
    """A flow for the policies for which it is ``due``. None if it is one policy's and is not due."""
    if np.ndim(due):
        return flow if due.all() else replace(flow, amount=flow.amount * due.astype(int))
    return flow if due else None


def later(amount: Amount, years: Value) -> Amount:
    """An amount ``years`` on."""
    return amount if is_zero(years) or isinstance(amount, Level) else amount.later(years)
