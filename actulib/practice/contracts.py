"""Quantities that come from a policy: its premium, values and reserves, and a year's mortality profit."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, reduce
from typing import Any, ClassVar

import sympy

from actulib import notation
from actulib.errors import ActulibError
from actulib.mortality import Mortality
from actulib.notation import symbols as sym
from actulib.notation.written import Expr, Plus, Power, Times, minus
from actulib.numeric import number, one_of, whole
from actulib.policies import Flow, Policy, Profit
from actulib.policies.flows import Flows
from actulib.practice.marking import Term
from actulib.practice.quantities import Quantity, as_typed
from actulib.valuation import Basis, Interest, Joint, Life, Status

Paid = Quantity | float | None
"""A premium: one that is given, one that is worked out, or None for that of the same basis."""


@dataclass(frozen=True, eq=False, kw_only=True)
class FromFlows(Quantity):
    """A quantity that is read from a policy's flows at time ``t``, once ``edits`` are made to them."""

    policy: Policy
    t: int = 0
    options: Mapping[str, Any] = field(default_factory=dict)
    edits: tuple[Callable[[Flows], Flows], ...] = ()
    unit: str = "money"

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.policy, Policy) or self.policy.shape:
            raise ActulibError(
                f"Expected one policy, such as Policy.whole_life(40), not {self.policy!r:.60}."
            )

    @cached_property
    def flows(self) -> Flows:
        return reduce(lambda flows, edit: edit(flows), self.edits, self._unedited())

    def _unedited(self) -> Flows:
        return self.policy.flows(self.basis, self.t, **self.options)

    def answer(self, letters: Mapping[str, float]) -> float:
        fixed, per_premium = self._totals()
        return fixed + per_premium * letters.get("P", 0.0)

    def _totals(self) -> tuple[float, float]:
        """Outgo less income, without the formula: what is fixed, and what each unit of premium adds."""
        totals = [0.0, 0.0]
        for flow in self.flows:
            totals[flow.per_premium] += flow.sign * _value(
                flow, self.basis.tables, self.basis.rates, self.basis.method
            )
        return totals[0], totals[1]

    @cached_property
    def _formula(self) -> Expr:
        return notation.value_of(self.flows, self.basis)

    def write(self, using: Sequence[str] = ()) -> Expr:
        sides = self._formula.account.sides
        return sides[0] if len(sides) == 1 else sympy.Eq(*sides, evaluate=False)

    def for_solution(self, using: Sequence[str]) -> Expr:
        return self._formula

    @property
    def terms(self) -> tuple[Term, ...]:
        return tuple(Term(term.label.lower(), as_typed(term.expression)) for term in self._formula.terms)


@lru_cache(maxsize=1024)
def _value(flow: Flow, tables: tuple[Mortality, ...], interest: Interest, method: str) -> float:
    return float(flow.value(Basis(tables, interest, method=method)))


@dataclass(frozen=True, eq=False, kw_only=True)
class Premium(FromFlows):
    hint: ClassVar[str] = (
        "Use the equivalence principle: the expected present value of the premiums equals that of the outgo."
    )
    name: str = "P"

    def answer(self, letters: Mapping[str, float]) -> float:
        fixed, per_premium = self._totals()
        if per_premium >= 0:
            raise ActulibError("No premium can pay for this policy: reduce the shares of the premium.")
        return fixed / -per_premium

    @cached_property
    def _formula(self) -> Expr:
        return notation.equation_of(self.flows, self.basis)


@dataclass(frozen=True, eq=False, kw_only=True)
class PresentValue(FromFlows):
    hint: ClassVar[str] = (
        "Take each kind of payment in turn: when is it made, how much is it, and on what event?"
    )
    name: str = "EPV"
    role: str = "benefit"

    def _unedited(self) -> Flows:
        return tuple(flow.replace(role="benefit") if flow.sign < 0 else flow for flow in self._chosen())

    def _chosen(self) -> list[Flow]:
        return [flow for flow in super()._unedited() if flow.role == self.role]


@dataclass(frozen=True, eq=False, kw_only=True)
class Prospective(FromFlows):
    hint: ClassVar[str] = (
        "Stand at the valuation date: how old is the life, and how long is left? Value the future outgo, and "
        "take away the future premiums."
    )
    advice: ClassVar[str] = "If the reserve is negative, give it with its sign."
    name: str = "V"
    date: str = ""
    """The valuation date in words, for a question that does not count the years from issue."""

    @property
    def heading(self) -> str:
        alive = self.options.get("alive", "both")
        who = "" if alive == "both" else f" with only $({alive})$ alive"
        return f"Prospective reserve at {self.date or f'time {self.t}'}{who}"

    @property
    def approach(self) -> str:
        if type(self) is not Prospective or any(flow.role == "premium" for flow in self.flows):
            return self.hint
        return "Stand at the valuation date: who is alive, at what age, and which payments are still to come?"


@dataclass(frozen=True, eq=False, kw_only=True)
class ExpectedLoss(Prospective):
    hint: ClassVar[str] = "Value all the outgo at issue, and take away the value of all the premiums."
    advice: ClassVar[str] = "Give an expected profit as a negative number."
    name: str = "EL"

    @property
    def heading(self) -> str:
        return "Expected loss at issue"


@dataclass(frozen=True, eq=False, kw_only=True)
class Retrospective(Prospective):
    hint: ClassVar[str] = (
        "Value at issue the premiums paid so far, less the outgo so far. Then accumulate with interest and "
        "survival to the valuation date."
    )

    @property
    def heading(self) -> str:
        return f"Retrospective reserve at time {self.t}"

    def _unedited(self) -> Flows:
        return self.policy.flows(self.basis)

    def answer(self, letters: Mapping[str, float]) -> float:
        return self.solved(letters)

    @cached_property
    def _formula(self) -> Expr:
        return notation.retrospective_of(self.flows, self.basis, self.t, in_force=self.policy.in_force)


def premium(policy: Policy, basis: Basis, *, profit: Profit | float | None = None) -> Quantity:
    """Each instalment P of the premium, by the equivalence principle, loaded for any ``profit``.

    >>> round(premium(Policy.whole_life(40, 10_000), Basis("AM92", 0.04)).value, 2)
    115.25
    """
    return Premium(policy=policy, basis=basis, options={"profit": profit})


def present_value(
    policy: Policy, basis: Basis, role: str = "benefit", t: int = 0, premium: Paid = None, **options: Any
) -> Quantity:
    """The expected present value of the flows of one ``role``: "benefit", "expense" or "premium"."""
    one_of("role", role, ("benefit", "expense", "premium"))
    return _with_premium(PresentValue(policy=policy, basis=basis, role=role, t=t, options=options), premium)


def reserve(policy: Policy, basis: Basis, t: int, premium: Paid = None, **options: Any) -> Quantity:
    """The prospective reserve at time t. The options are those of ``Policy.reserve``."""
    return _with_premium(Prospective(policy=policy, basis=basis, t=t, options=options), premium)


def expected_loss(policy: Policy, basis: Basis, premium: Quantity | float) -> Quantity:
    """E[L] at issue, before any payment is made.

    >>> round(expected_loss(Policy.term_assurance(60, 5, 10_000), Basis("AM92", 0.055), 200).value, 2)
    -462.06
    """
    return _with_premium(ExpectedLoss(policy=policy, basis=basis), premium)


def retrospective_reserve(policy: Policy, basis: Basis, t: int, premium: Paid = None) -> Quantity:
    """The premiums less the outgo to time t, accumulated for each survivor."""
    return _with_premium(Retrospective(policy=policy, basis=basis, t=whole("t", t, least=1)), premium)


def net_premium_reserve(
    policy: Policy, basis: Basis, t: int, premium: Paid = None, **options: Any
) -> Quantity:
    """The reserve with no expenses and no future bonus, for the net premium on the basic sum."""
    bare = basis.replace(expenses=(), bonus=None)
    return reserve(policy, bare, t, premium, **{"declared": basis.bonus} | options)


def _with_premium(quantity: FromFlows, paid: Paid) -> Quantity:
    if not any(flow.per_premium for flow in quantity.flows):
        return quantity
    return quantity.replace(inputs={"P": premium_for(quantity.policy, quantity.basis, paid)})


def premium_for(policy: Policy, basis: Basis, paid: Paid) -> Quantity | float:
    """The premium that is given, or else that of the same basis."""
    return premium(policy, basis) if paid is None else paid


@dataclass(frozen=True, eq=False, kw_only=True)
class StrainAtRisk(Quantity):
    """S - (V + R): what a death costs at the year end, less what a survivor costs.

    ``at_once`` is the part of the outgo ``on_death`` that is paid immediately, and so loses interest.
    """

    hint: ClassVar[str] = (
        "At the end of the year, compare what a death has cost with what a survivor costs, reserve included."
    )
    advice: ClassVar[str] = "If it is negative, give it with its sign."
    name: str = "DSAR"
    unit: str = "money"
    policy: Policy
    year: int
    on_death: float
    at_once: float
    on_survival: float

    @property
    def heading(self) -> str:
        return "Death strain at risk: the cost of a death less that of a survivor"

    def write(self, using: Sequence[str] = ()) -> Expr:
        claims = [Times(self.at_once, _interest_lost(using))] if self.at_once else []
        if (later := self.on_death - self.at_once) or not claims:
            claims.append(later)
        held = sympy.Symbol("V")
        return Plus(*claims, minus(Plus(held, self.on_survival) if self.on_survival else held))


def _interest_lost(using: Sequence[str]) -> Expr:
    if "i-over-delta" in using:
        return sym.i() / sym.delta()
    return Plus(1, sym.i() / 2) if "half-year-simple" in using else Power(Plus(1, sym.i()), 0.5)


@dataclass(frozen=True, eq=False, kw_only=True)
class MortalityProfit(Quantity):
    """The expected death strain less the actual one: (N q - deaths) DSAR."""

    hint: ClassVar[str] = (
        "Find the death strain at risk. Then compare the deaths expected with those that occurred."
    )
    advice: ClassVar[str] = "Give a loss as a negative number."
    name: str = "MP"
    unit: str = "money"
    status: Status
    policies: float
    deaths: float
    reversed: bool = False

    @property
    def heading(self) -> str:
        return "Mortality profit: the expected death strain less the actual one"

    def _strains(self) -> tuple[Expr, Expr]:
        at_risk = sympy.Symbol("DSAR")
        rate = sym.q(sym.status_of(self.status, self.basis))
        return Times(self.policies, rate, at_risk), Times(self.deaths, at_risk)

    def write(self, using: Sequence[str] = ()) -> Expr:
        expected, actual = self._strains()
        return Plus(actual, minus(expected)) if self.reversed else Plus(expected, minus(actual))

    @property
    def terms(self) -> tuple[Term, ...]:
        labels = ("expected death strain", "actual death strain")
        return tuple(map(Term, labels, map(as_typed, self._strains())))


def death_strain_at_risk(
    policy: Policy, basis: Basis, year: int, premium: Paid = None, *, closing: Paid = None, **options: Any
) -> Quantity:
    """The death strain at risk of one policy in policy ``year``, which counts from 1.

    ``closing`` is the reserve at the end of that year, by default the prospective one on this basis.
    """
    year = whole("year", year, least=1)
    if not isinstance(policy.in_force, Life | Joint):
        raise ActulibError("This policy can outlast a death, so write its death strain with formula().")
    flows = [flow for flow in policy.flows(basis, year - 1, **options) if flow.sign > 0 and flow.defer == 0]
    if any(
        flow.kind != "annuity" and (flow.per_premium or flow.delay) and flow.term != 0 for flow in flows
    ) or any(
        flow.kind == "annuity" and (flow.frequency > 1 or flow.timing == "continuous" or flow.guarantee)
        for flow in policy.flows(basis, year - 1, **options)
    ):
        raise ActulibError(
            "A death strain is written for yearly payments of fixed amounts with no delay or guarantee: "
            "for this policy, write it with formula()."
        )
    claims = [flow for flow in flows if flow.kind == "death"]
    arrears = [
        flow for flow in flows if flow.timing == "arrears" and (flow.kind == "annuity" or flow.term == 1)
    ]
    return StrainAtRisk(
        policy=policy,
        basis=basis,
        year=year,
        on_death=sum(flow.amount.at(0) for flow in claims),
        at_once=sum(flow.amount.at(0) for flow in claims if flow.timing == "immediate"),
        on_survival=sum(flow.amount.at(0) for flow in arrears),
        inputs={"V": reserve(policy, basis, year, premium, **options) if closing is None else closing},
    )


def mortality_profit(at_risk: Quantity, *, policies: float, deaths: float) -> Quantity:
    """The year's profit on ``policies`` in force at its start, each with that death strain ``at_risk``.

    >>> at_risk = death_strain_at_risk(Policy.endowment(52, 12, 50_000), Basis("AM92", 0.04), year=5)
    >>> round(mortality_profit(at_risk, policies=1_000, deaths=8).value)
    -95549
    """
    if not isinstance(at_risk, StrainAtRisk):
        raise ActulibError("mortality_profit takes the result of death_strain_at_risk(policy, basis, year).")
    return MortalityProfit(
        basis=at_risk.basis,
        status=at_risk.policy.in_force.later(at_risk.year - 1),
        policies=number("policies", policies, least=number("deaths", deaths, least=0)),
        deaths=deaths,
        inputs={"DSAR": at_risk},
    )
