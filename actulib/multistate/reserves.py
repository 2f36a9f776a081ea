"""State reserves by Thiele's equation."""

from dataclasses import dataclass

import numpy as np

from actulib.errors import ActulibError
from actulib.multistate.cashflows import CashFlows
from actulib.multistate.chain import Chain
from actulib.multistate.model import MarkovBasis
from actulib.multistate.solver import INSTANT, Curve, solve
from actulib.numeric import Array, Numbers, Value, not_negative, plain


@dataclass(frozen=True, eq=False, repr=False)
class Reserves:
    """Thiele's equation, solved once for every state and time: V_i' = δ V_i + P_i - b_i - Σ mu_ij R_ij.

    R_ij = B_ij + V_j - V_i is the sum at risk. A reserve at time t is taken just before any premium, payment
    in advance or maturity value due then, and just after any payment in arrears.

    >>> from actulib.multistate import Annuity, MarkovBasis, MarkovPolicy
    >>> basis = MarkovBasis({("alive", "dead"): 0.02}, force_of_interest=0.03)
    >>> MarkovPolicy(60, 10, Annuity("alive")).solve(basis).at([0, 5, 10]).round(4)
    array([7.8694, 4.424 , 0.    ])
    """

    basis: MarkovBasis
    chain: Chain
    flows: CashFlows
    curve: Curve
    """The values of the future benefits and of future premiums of 1, by state."""
    state: str
    """The state at issue."""
    until: float
    """The latest time at which there are values."""
    premium: float
    """The premium that the reserves assume."""

    def times(self, t: Numbers) -> Array:
        """``t``, provided that there are values then."""
        times = not_negative("t", t).astype(float)
        if (times > self.until + INSTANT).any():
            raise ActulibError(f"t={times.max():g} is after the end: give a time from 0 to {self.until:g}.")
        return np.asarray(np.minimum(times, self.until))

    def values(self, t: Numbers) -> Array:
        """The values of (benefits, premiums of 1) in every state."""
        times = self.times(t)
        running = (times < self.flows.term - INSTANT / 1e4)[..., None, None]
        return np.where(running, self.curve(times), 0) + self.flows.due(times, arrears=False)

    def _row(self, state: str | None) -> int:
        return self.basis.model.index(self.state if state is None else state)

    def at(self, t: Numbers, state: str | None = None) -> Value:
        """The reserve at time ``t`` for a life in ``state`` (by default, the state at issue)."""
        return plain(self.values(t)[..., self._row(state), :] @ [1, -self.premium])

    def benefits(self, t: Numbers = 0, state: str | None = None) -> Value:
        """The expected present value of the future benefits: their single premium."""
        return plain(self.values(t)[..., self._row(state), 0])

    def premium_annuity(self, t: Numbers = 0, state: str | None = None) -> Value:
        """The expected present value of future premiums of 1."""
        return plain(self.values(t)[..., self._row(state), 1])

    def sum_at_risk(self, t: Numbers, source: str, target: str) -> Value:
        """B_ij + V_j - V_i: what a transition at time ``t`` costs beyond the reserve held."""
        self.basis.model.transition(source, target)
        times = np.minimum(self.times(t), max(self.flows.term - INSTANT / 1e3, 0))
        row, column, reserves = self._row(source), self._row(target), self.curve(times) @ [1, -self.premium]
        return plain(
            self.flows.lump_sums(times)[..., row, column] + reserves[..., column] - reserves[..., row]
        )

    def __repr__(self) -> str:
        return f"<Reserves from time 0 to {self.until:g}, for a premium of {self.premium:.6g}>"


def thiele(basis: MarkovBasis, chain: Chain, flows: CashFlows, dates: Numbers = ()) -> Curve:
    """The values of the benefits and of premiums of 1, worked back from the end of the term."""
    interest = basis.force_of_interest * np.eye(len(chain.states))
    return solve(
        lambda t: interest - chain.generator(t),
        chain.edges(0, flows.term, flows.breaks, dates),
        np.zeros((len(chain.states), 2)),
        source=lambda t: -flows.expected(t, chain.forces(t)),
        backward=True,
        lumps=flows.due,
    )
