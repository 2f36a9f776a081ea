"""A policy on a Markov model: its premium, and its reserves by three separate routes."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from actulib.errors import ActulibError
from actulib.multistate.cashflows import CashFlows, check_states, horizon
from actulib.multistate.model import MarkovBasis, MarkovModel, checked_basis
from actulib.multistate.paths import Sample, fine, simulate
from actulib.multistate.payments import Annuity, LumpSum, Maturity, Payment, Premium
from actulib.multistate.reserves import Reserves, thiele
from actulib.multistate.solver import INSTANT, integral, refined
from actulib.numeric import Array, Numbers, Value, not_negative, number

if TYPE_CHECKING:
    from actulib.multistate.symbolic import Equations

Benefit = Annuity | LumpSum | Maturity


@dataclass(frozen=True, init=False)
class MarkovPolicy:
    """Benefits and premiums for a life aged ``age``, who starts in ``state`` (by default the model's first).

    A ``term`` of None is for life. With no ``premiums``, the policy is bought by a single premium, which
    the reserves do not count.

    >>> basis = MarkovBasis({("healthy", "ill"): 0.002, ("healthy", "dead"): 0.005}, force_of_interest=0.06)
    >>> policy = MarkovPolicy(40, 30, LumpSum("healthy", "ill", 100_000, start=2), Premium("healthy"))
    >>> round(policy.premium(basis), 2), round(policy.reserve(basis, t=11), 2)
    (171.04, 311.24)
    """

    age: float
    term: float | None
    benefits: tuple[Benefit, ...]
    premiums: tuple[Premium, ...]
    state: str | None

    def __init__(
        self,
        age: float,
        term: float | None,
        benefits: Benefit | Iterable[Benefit],
        premiums: Premium | Iterable[Premium] | None = None,
        *,
        state: str | None = None,
    ) -> None:
        vars(self).update(
            age=number("age", age, least=0),
            term=None if term is None else number("term", term, least=1e-6),
            benefits=_listed(
                "benefits", benefits, Benefit, "[Annuity('sick', 1000), Maturity('healthy', 50)]"
            ),
            premiums=_listed("premiums", () if premiums is None else premiums, Premium, "Premium('healthy')"),
            state=state,
        )
        if not self.benefits:
            raise ActulibError("A policy needs at least one benefit, such as Annuity('sick', 1000).")
        for payment in self.payments:
            if isinstance(payment, Maturity) and payment.end is None and term is None:
                raise ActulibError("A maturity benefit needs a date: give the policy a term.")
            if term is not None and (last := max(payment.start, payment.end or 0)) > term + INSTANT:
                raise ActulibError(
                    f"A payment runs to time {last:g}, past the term of {term:g} years. "
                    "start and end are years since the outset, not ages."
                )

    @property
    def payments(self) -> tuple[Payment, ...]:
        """The benefits and the premiums."""
        return (*self.benefits, *self.premiums)

    def replace(self, **changes: Any) -> "MarkovPolicy":
        """The same policy with some of its arguments changed."""
        names = [field.name for field in fields(self)]
        if unknown := changes.keys() - set(names):
            raise ActulibError(f"A policy has no {unknown.pop()!r}. It has {', '.join(names)}.")
        return replace(self, **changes)

    def years(self, basis: MarkovBasis, t: float = 0) -> float:
        """The term. For life, a time after which nothing is left that matters to a value at ``t``."""
        check_states(checked_basis(basis).model, self.payments)
        return horizon(basis, self.age, self.payments, t) if self.term is None else self.term

    def solve(
        self,
        basis: MarkovBasis,
        premium: float | None = None,
        *,
        until: float | None = None,
        dates: Numbers = (),
    ) -> Reserves:
        """The reserves for every state and time, from one solution of Thiele's equation.

        The ``premium`` is found on this basis if left out. A policy for life has values up to ``until``, by
        default for as long as anyone is left. The solver also restarts at ``dates``.
        """
        last = self.years(basis) if until is None or self.term else number("until", until, least=0)
        flows = CashFlows(checked_basis(basis).model, self.payments, self.years(basis, last))
        chain, state = basis.model.chain(self.age), basis.model.states[basis.model.index(self.state)]
        curve = thiele(basis, chain, flows, not_negative("dates", dates))
        reserves = Reserves(basis, chain, flows, curve, state, last, 0.0)
        if premium is not None:
            if not self.premiums:
                raise ActulibError("This policy has no regular premiums: add premiums=Premium(state).")
            return replace(reserves, premium=number("premium", premium))
        if not self.premiums:
            return reserves
        if (annuity := reserves.premium_annuity()) <= 0:
            raise ActulibError(f"A life who starts in {state!r} never pays a premium: check the Premium.")
        return replace(reserves, premium=reserves.benefits() / annuity)

    def value(self, basis: MarkovBasis, t: Numbers = 0, state: str | None = None) -> Value:
        """The expected present value at time ``t`` of the future benefits, for a life in ``state``."""
        return self.replace(premiums=None).solve(basis, until=_latest(t)).benefits(t, state)

    def premium(self, basis: MarkovBasis) -> float:
        """The premium by the equivalence principle: a yearly rate, one instalment, or the single premium."""
        return self.solve(basis, until=0).premium if self.premiums else float(self.value(basis))

    def reserve(
        self, basis: MarkovBasis, t: Numbers, state: str | None = None, *, premium: float | None = None
    ) -> Value:
        """The reserve at time ``t`` for a life in ``state``, by Thiele's equation."""
        return self.solve(basis, premium, until=_latest(t)).at(t, state)

    def reserve_by_integral(
        self, basis: MarkovBasis, t: float, state: str | None = None, *, premium: float | None = None
    ) -> float:
        """The reserve as Σ_j ∫ v^(u-t) p_ij(t, u) (b_j - P_j + Σ_k mu_jk B_jk) du, plus dated payments."""
        solved, t, row = self._start(basis, t, state, premium)
        chain, flows = solved.chain, solved.flows
        weights = chain.forward(chain.edges(t, flows.term, flows.breaks), basis.force_of_interest)

        def outgo(u: Array) -> Array:
            return np.asarray((weights(u)[..., [row]] * flows.expected(u, chain.forces(u))).sum(-2))

        dates, amounts = _still_due(flows, t)
        dated = np.einsum("dj,djc->c", weights(dates)[..., row], amounts)
        return float((integral(outgo, weights.edges)(flows.term) + dated) @ [1, -solved.premium])

    def simulate(
        self,
        basis: MarkovBasis,
        count: int = 10_000,
        *,
        seed: int = 0,
        t: float = 0,
        state: str | None = None,
        premium: float | None = None,
    ) -> Sample:
        """The value at ``t`` of benefits less premiums for simulated lives. Its mean is the reserve."""
        solved, t, row = self._start(basis, t, state, premium)
        chain, flows, net = solved.chain, solved.flows, np.array([1, -solved.premium])
        edges = refined(chain.edges(t, flows.term, flows.breaks), chain.generator)
        paths, (grid, middles) = simulate(chain, edges, row, count, seed), fine(edges)

        def discount(times: Array) -> Array:
            return np.asarray(np.exp(-basis.force_of_interest * (times - t)))

        dates, amounts = _still_due(flows, t)
        flowing = _totals(flows.rates(middles) @ net * (discount(middles) * np.diff(grid))[:, None])
        dated = _totals(amounts @ net * discount(dates)[:, None])

        def earned(times: Array, states: Array) -> Array:
            running = np.array([np.interp(times, grid, column) for column in flowing.T])
            paid = dated[np.where(times > t, np.searchsorted(dates, times), 0), states]
            return np.asarray(running[states, np.arange(len(times))] + paid)

        values = np.zeros(len(paths))
        for stay in paths.stays():
            values += earned(stay.left, stay.state) - earned(stay.entered, stay.state)
            moved = np.flatnonzero(stay.left < np.inf)
            sums = flows.lump_sums(stay.left[moved])[
                range(len(moved)), stay.state[moved], stay.following[moved]
            ]
            values[moved] += discount(stay.left[moved]) * sums
        return Sample(values, paths)

    def thiele(self, model: MarkovModel | MarkovBasis) -> "Equations":
        """Thiele's equation for each state, in sympy."""
        from actulib.multistate.symbolic import thiele_equations

        model = model if isinstance(model, MarkovModel) else checked_basis(model).model
        check_states(model, self.payments)
        return thiele_equations(model, self)

    def _start(
        self, basis: MarkovBasis, t: float, state: str | None, premium: float | None
    ) -> tuple[Reserves, float, int]:
        solved = self.solve(basis, premium, until=number("t", t, least=0))
        return solved, float(solved.times(t)), basis.model.index(solved.state if state is None else state)


def _listed(name: str, given: Any, kind: Any, example: str) -> tuple[Any, ...]:
    listed = tuple(given) if isinstance(given, Iterable) else (given,)
    if not all(isinstance(item, kind) for item in listed):
        raise ActulibError(f"{name} must come from actulib.multistate, as in {example}, not {given!r:.60}.")
    return listed


def _latest(t: Numbers) -> float:
    return float(not_negative("t", t).max(initial=0))


def _still_due(flows: CashFlows, t: float) -> tuple[Array, Array]:
    dates, amounts, late = flows.dated
    future = dates > t + np.where(late, INSTANT, -INSTANT)
    return dates[future], amounts[future]


def _totals(amounts: Array) -> Array:
    return np.pad(amounts.cumsum(0), ((1, 0), (0, 0)))
