"""One policy year: the recursion between reserves, the death strain at risk, and the year's profit.

All three come from one equation: the opening reserve and the year's income, with interest, meet the
expected cost at the year end, (tV + P - e)(1 + i) = q S + p (R + t+1V).
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Numbers, Value, common_shape, finite, one_of, plain
from actulib.policies.bonuses import Declared
from actulib.policies.contract import Contract
from actulib.policies.description import is_zero, less, money, shorter, whole_years
from actulib.policies.flows import Flow, Flows, moved_on
from actulib.policies.lives import holds
from actulib.policies.reserves import valued
from actulib.valuation import Basis, death_probability

Deaths = Numbers | Mapping[str, Numbers]
"""How many policies had a death: a number, or for two lives a number for each of "x", "y" and "both"."""

NOBODY = "nobody"


@dataclass(frozen=True)
class Account:
    """A policy year's revenue account.

    The ``opening`` reserves, ``premiums``, ``expenses`` and ``payments`` during the year are valued at its
    start, and earn the ``interest``. The rest is valued at its end, and benefits include their expenses.
    """

    opening: Value
    premiums: Value
    expenses: Value
    payments: Value
    interest: Value
    death_claims: Value
    survival_claims: Value
    surrenders: Value
    closing: Value

    @property
    def profit(self) -> Value:
        """What is left at the year end once the closing reserves are set up."""
        fund = self.opening + self.premiums - self.expenses - self.payments + self.interest
        return fund - self.death_claims - self.survival_claims - self.surrenders - self.closing


class PolicyYear:
    """Policy year ``year``, counted from 1, and its outcomes by who dies in it."""

    def __init__(
        self, policy: Contract, basis: Basis, year: Numbers, premium: Value, alive: str, declared: Declared
    ) -> None:
        self.policy, self.basis, self.premium = policy, basis, premium
        self.year = whole_years("year", year, least=1)
        policy.duration(self.year)
        self.flows = policy.flows(basis, self.year - 1, alive=alive, declared=declared)
        self.lives = policy.status.later(self.year - 1)
        lives = dict(zip("xy", self.lives.lives, strict=False))
        q = {name: death_probability(basis, life) for name, life in lives.items() if alive in (name, "both")}
        if len(q) == 1:
            ((life, dying),) = q.items()
            self.chances = {NOBODY: 1 - dying, life: dying}
            self.left = {NOBODY: life, life: "neither"}
        else:
            x, y = q.values()
            self.chances = {NOBODY: (1 - x) * (1 - y), "x": x * (1 - y), "y": (1 - x) * y, "both": x * y}
            self.left = {NOBODY: "both", "x": "y", "y": "x", "both": "neither"}
        self.deaths = [dies for dies in self.chances if dies != NOBODY]

    def running(self, role: str | None = None) -> Value:
        """The value at the start of what is paid before the year end, apart from death claims."""
        total = 0.0
        for flow in self.flows:
            if flow.kind == "death" or role not in (None, flow.role):
                continue
            if flow.kind == "survival":
                total = total + self._money(flow, flow.amount.at(0) * (flow.term == 0) * _is_due_now(flow))
                continue
            term = _this_year(flow)
            part = replace(flow, term=term, guarantee=shorter(flow.guarantee, term))
            due = sum(self.chances[dies] * _year_end(flow, left) for dies, left in self.left.items())
            total = total + self._money(flow, part.value(self.basis) - self.basis.rates.v * due)
        return total

    def claims(self, dies: str) -> Value:
        """The death claims and their expenses, at the year end."""
        deaths = [flow for flow in self.flows if flow.kind == "death" and dies != NOBODY]
        return sum(self._money(flow, self._claim(flow, dies)) for flow in deaths)

    def survival_claims(self, dies: str) -> Value:
        """The payments in arrears at the year end, and their expenses."""
        return sum(self._money(flow, _year_end(flow, self.left[dies])) for flow in self.flows)

    def closing(self, dies: str) -> Value:
        """The reserve at the year end."""
        flows: Flows = moved_on(self.flows, self.lives.later(1), 1, self.left[dies])
        return valued(self.policy, flows, self.basis, self.premium)

    def cost(self, dies: str, closing: Numbers | None = None) -> Value:
        """All that must be found at the year end."""
        reserve = self.closing(dies) if closing is None else self.checked("the reserve", closing)
        return self.claims(dies) + self.survival_claims(dies) + reserve

    def opening_from(self, closing: Numbers) -> Value:
        """One step of the recursion backwards."""
        expected = self.chances[NOBODY] * self.cost(NOBODY, closing) + self._cost_of_deaths()
        return plain(self.running() + self.basis.rates.v * expected)

    def closing_from(self, opening: Numbers) -> Value:
        """One step of the recursion forwards."""
        if np.any(self.chances[NOBODY] == 0):
            raise ActulibError("Nobody survives this year, so there is no reserve at its end.")
        fund = (self.checked("the reserve", opening) - self.running()) * (1 + self.basis.interest)
        return plain((fund - self._cost_of_deaths()) / self.chances[NOBODY] - self.survival_claims(NOBODY))

    def strain(self, dies: str | None, closing: Numbers | None) -> Value:
        """How much more a death costs than survival."""
        dies = (
            self._only_death("dies='x', 'y' or 'both'") if dies is None else one_of("dies", dies, self.deaths)
        )
        return plain(self.cost(dies) - self.cost(NOBODY, closing))

    def mortality_profit(self, policies: Numbers, deaths: Deaths, closing: Numbers | None) -> Value:
        """Expected less actual death strain."""
        expected, actual = self.counts(policies, None), self.counts(policies, deaths)
        return plain(
            sum((expected[dies] - actual[dies]) * self.strain(dies, closing) for dies in self.deaths)
        )

    def counts(self, policies: Numbers, deaths: Deaths | None) -> dict[str, Value]:
        """How many policies have each outcome: the number expected, unless ``deaths`` says."""
        start = self.checked("policies", money("policies", policies))
        if deaths is None:
            return {dies: start * chance for dies, chance in self.chances.items()}
        if not isinstance(deaths, Mapping):
            deaths = {self._only_death("deaths={'x': 3, 'y': 1, 'both': 0}"): deaths}
        counts = dict.fromkeys(self.deaths, 0)
        for dies, count in deaths.items():
            counts[one_of("each key of deaths", dies, self.deaths)] = self.checked(
                "deaths", money("deaths", count)
            )
        common_shape(start, *counts.values())
        survivors = start - sum(counts.values())
        if np.any(survivors < 0):
            raise ActulibError("There are more deaths than policies in force at the start of the year.")
        return {NOBODY: survivors, **counts}

    def checked(self, name: str, value: Numbers) -> Value:
        """Numbers that match the policies and years."""
        array = finite(name, value)
        common_shape(array, self.year, self.premium, np.broadcast_to(0, self.policy.shape))
        return plain(array)

    def _only_death(self, example: str) -> str:
        if len(self.deaths) > 1 and any(flow.on != "joint" for flow in self.flows):
            raise ActulibError(f"On this policy it matters which of the two lives dies: give {example}.")
        return self.deaths[0]

    def _cost_of_deaths(self) -> Value:
        return sum(self.chances[dies] * self.cost(dies) for dies in self.deaths)

    def _money(self, flow: Flow, units: Value) -> Value:
        return flow.sign * units * (self.premium if flow.per_premium else 1)

    def _claim(self, flow: Flow, dies: str) -> Value:
        """The year-end value of a claim, times the probability that these deaths give rise to one."""
        term, chance = _this_year(flow), death_probability(self.basis, flow.status)
        if is_zero(term):
            return 0.0
        time = 1.0 if flow.timing == "year-end" else 0.5
        usual = term * flow.amount.at(0, time) * self.basis.rates.v ** (time + flow.delay)
        each = _ratio(replace(flow, term=term).value(self.basis), chance, usual) * (1 + self.basis.interest)
        if dies != "both":
            return each * (flow.on in (dies, "joint") or flow.on.startswith(f"{dies}-before"))
        if "-before-" in flow.on:
            chance = chance - self.chances[flow.on[0]]
        elif "-after-" not in flow.on:
            return each
        return each * np.clip(_ratio(chance, self.chances["both"], 0.5), 0, 1)


def account(
    valuation: PolicyYear,
    actual: PolicyYear,
    *,
    policies: Numbers,
    deaths: Deaths | None,
    expenses: Numbers | None,
    surrenders: Numbers,
    surrender_value: Numbers,
    opening: Numbers | None,
    closing: Numbers | None,
) -> Account:
    """The year as it turned out, between the reserves of the valuation basis."""
    policy, counts = actual.policy, actual.counts(policies, deaths)
    start = actual.checked("policies", policies)
    leaving = actual.checked("surrenders", money("surrenders", surrenders))
    if np.any(leaving > counts[NOBODY]):
        raise ActulibError("There are more surrenders than policies left after the deaths.")
    if opening is None:
        opening = valued(policy, valuation.flows, valuation.basis, valuation.premium)
    last = actual.year == policy.term  # The last reserve is the maturity claim, at what it really costs.
    held = {dies: np.where(last, actual.closing(dies), valuation.closing(dies)) for dies in counts}
    if closing is not None:
        held[NOBODY] = actual.checked("closing", closing)
    spent = start * actual.running("expense") if expenses is None else money("expenses", expenses)
    lines: dict[str, Any] = {
        "opening": start * actual.checked("opening", opening),
        "premiums": 0 - start * actual.running("premium"),
        "expenses": actual.checked("expenses", spent),
        "payments": start * actual.running("benefit"),
        "death_claims": sum(count * actual.claims(dies) for dies, count in counts.items()),
        "survival_claims": sum(count * actual.survival_claims(dies) for dies, count in counts.items()),
        "surrenders": leaving * actual.checked("surrender_value", money("surrender_value", surrender_value)),
        "closing": sum(count * held[dies] for dies, count in counts.items()) - leaving * held[NOBODY],
    }
    fund = lines["opening"] + lines["premiums"] - lines["expenses"] - lines["payments"]
    return Account(interest=plain(fund * actual.basis.interest), **{k: plain(v) for k, v in lines.items()})


def _this_year(flow: Flow) -> Value:
    """1 if a death or annuity flow runs in the coming year, and otherwise 0."""
    return shorter(flow.term, less(1, flow.defer))


def _is_due_now(flow: Flow) -> bool:
    return flow.timing == "advance" and holds(flow.on, "both")


def _year_end(flow: Flow, alive: str) -> Value:
    """The payment in arrears at the end of the coming year, if ``alive`` are the lives then left."""
    if flow.timing != "arrears":
        return 0.0
    if flow.kind == "survival":
        return flow.amount.at(0) * (flow.term == 1) * holds(flow.on, alive)
    paid = holds(flow.on, alive) | (flow.guarantee > 0)
    return flow.amount.at(0, 1.0) / flow.frequency * _this_year(flow) * paid


def _ratio(top: Value, bottom: Value, otherwise: Value) -> Value:
    return np.where(bottom > 0, top / np.where(bottom > 0, bottom, 1), otherwise)
