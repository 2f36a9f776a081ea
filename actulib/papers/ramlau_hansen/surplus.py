"""The surplus that arises when a policy is reserved on one basis and experience follows another."""

from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from actulib.errors import ActulibError
from actulib.multistate import MarkovBasis, MarkovModel, MarkovPolicy, Reserves
from actulib.multistate.model import Transition, checked_basis
from actulib.multistate.solver import INSTANT, Curve, integral
from actulib.numeric import Array, Numbers, Value, plain

Source: TypeAlias = Literal["interest"] | Transition


class Surplus:
    """γ_i = (δ⁰ - δ) V_i + Σ_j (mu_ij - mu⁰_ij) R_ij, the rate of surplus in state i: formula (3.1).

    The premium, the reserves V and the sums at risk R are on the cautious ``first_order`` basis. Experience,
    marked ⁰, follows ``second_order``. The two differences run in opposite directions.

    >>> from actulib.papers.ramlau_hansen import disability_policy, g82_bases
    >>> surplus = Surplus(disability_policy(30), *g82_bases())
    >>> round(surplus.rate(0, "disabled"), 3), round(surplus.present_value(), 4)
    (0.56, 0.1445)
    """

    def __init__(
        self,
        policy: MarkovPolicy,
        first_order: MarkovBasis,
        second_order: MarkovBasis,
        *,
        premium: float | None = None,
    ) -> None:
        if not isinstance(policy, MarkovPolicy):
            raise ActulibError(f"Expected a MarkovPolicy from actulib.multistate, not {policy!r:.60}.")
        model, experience = checked_basis(first_order).model, checked_basis(second_order).model
        if set(model.states) != set(experience.states):
            raise ActulibError(f"Both bases must have the same states: {', '.join(model.states)}.")
        experience = MarkovModel({**dict.fromkeys(model.transitions, 0), **experience.forces}, model.states)
        self.policy, self.first_order = policy, first_order
        self.second_order = second_order.replace(model=experience)
        self.years: float = max(policy.years(first_order), policy.years(self.second_order))
        """The term, or for life the time by which nobody is left."""
        self.reserves: Reserves = policy.solve(first_order, premium, until=self.years)
        """The first-order premium and reserves."""
        self.experience = experience.chain(policy.age)

    @property
    def states(self) -> tuple[str, ...]:
        """The model's states."""
        return self.first_order.model.states

    @property
    def sources(self) -> tuple[Source, ...]:
        """The sources of surplus: "interest", and each transition."""
        return ("interest", *self.second_order.model.transitions)

    def rate(self, t: Numbers, state: str | None = None, source: Source | None = None) -> Value:
        """The yearly rate of surplus in ``state`` (by default that at issue), from one source or all."""
        row = self.index(state)
        return plain(self._select(self.by_source(self.inside(t)), source)[..., row])

    def present_value(
        self, t: Numbers | None = None, state: str | None = None, source: Source | None = None
    ) -> Value:
        """Γ(t) = Σ_i ∫ exp(-δ⁰ s) p⁰_1i(s) γ_i(s) ds, up to ``t`` or the end: formulas (3.2) and (3.3).

        Give a ``state`` or a ``source`` for that part alone.
        """
        values = self._select(self._totals(self.times(t)), source)
        return plain(values.sum(-1) if state is None else values[..., self.index(state)])

    def present_value_by_cash_flows(self, t: Numbers | None = None, state: str | None = None) -> Value:
        """Γ(t) again, as income less outgo less the reserve set up: formulas (3.4) and (3.5).

        A state receives the reserve of each life who enters it, and the first receives any single premium.
        """
        reserves, times = self.reserves, self.times(t)
        flows, net = reserves.flows, np.array([1, -reserves.premium])

        def income(s: Array) -> Array:
            forces, held, w = self.experience.forces(s), reserves.curve(s) @ net, self.weights(s)
            outgo = flows.expected(s, forces) @ net + (forces * held[..., None, :]).sum(-1)
            return np.asarray((w[..., None] * forces).sum(-2) * held - w * outgo)

        dates, amounts, _ = flows.dated
        paid = np.pad(
            (self.weights(np.minimum(dates, self.years)) * (amounts @ net)).cumsum(0), ((1, 0), (0, 0))
        )
        after = (reserves.values(times) - flows.due(times, arrears=False)) @ net
        values = (
            self.weights(np.asarray(0.0)) * reserves.at(0)
            + integral(income, self.cells)(times)
            - paid[np.searchsorted(dates, times + INSTANT)]
            - self.weights(times) * after
        )
        return plain(values.sum(-1) if state is None else values[..., self.index(state)])

    def __repr__(self) -> str:
        return f"<Surplus with present value {self.present_value():.6g}>"

    # The arrays, by state, on which the bonus schemes are built

    def index(self, state: str | None) -> int:
        """The number of a state. None means the state at issue."""
        return self.first_order.model.index(self.reserves.state if state is None else state)

    def times(self, t: Numbers | None) -> Array:
        """Checked times. None means the end."""
        return self.reserves.times(self.years if t is None else t)

    def inside(self, t: Numbers) -> Array:
        """Checked times, with the end of the term moved to the moment before it."""
        return np.minimum(self.times(t), self.years - INSTANT / 1e3)

    def gains(self, t: Array, curve: Curve) -> Array:
        """The surplus on (benefits, premiums of 1) by transition, with interest on the diagonal."""
        values, first = curve(t), self.reserves.chain
        at_risk = values[..., None, :, :] - values[..., :, None, :]
        at_risk[..., 0] += self.reserves.flows.lump_sums(t)
        excess = self.second_order.force_of_interest - self.first_order.force_of_interest
        interest = excess * np.eye(len(self.states))[..., None] * values[..., None, :]
        return np.asarray(interest + (first.forces(t) - self.experience.forces(t))[..., None] * at_risk)

    def by_source(self, t: Array) -> Array:
        """The surplus on the policy, laid out as in :meth:`gains`."""
        return np.asarray(self.gains(t, self.reserves.curve) @ [1, -self.reserves.premium])

    def weights(self, t: Array) -> Array:
        """The second-order probability of each state, discounted."""
        return self._forward(t)[..., self.index(None)]

    def edges(self, *dates: Numbers) -> Array:
        """The times between which the forces of both bases and the payments are smooth."""
        first = self.reserves.chain.edges(0, self.years)
        return self.experience.edges(0, self.years, first, self.reserves.flows.breaks, *dates)

    @cached_property
    def cells(self) -> Array:
        """Times close enough together for quadrature."""
        return self.edges(self._forward.edges, self.reserves.curve.edges)

    @cached_property
    def _forward(self) -> Curve:
        return self.experience.forward(self.edges(), self.second_order.force_of_interest)

    @cached_property
    def _totals(self) -> Curve:
        return integral(lambda t: self.weights(t)[..., None] * self.by_source(t), self.cells)

    def _select(self, parts: Array, source: Source | None) -> Array:
        if source is None:
            return np.asarray(parts.sum(-1))
        if source not in self.sources:
            raise ActulibError(
                f"source must be one of {', '.join(map(repr, self.sources))}, not {source!r:.60}."
            )
        if source == "interest":
            return np.diagonal(parts, axis1=-2, axis2=-1)
        row, column = map(self.index, source)
        return np.asarray(parts[..., column] * (np.arange(len(self.states)) == row))
