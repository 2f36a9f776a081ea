"""The premium for a disability benefit, and what scaling a force does to it.

With D^aa the discounted probability of being active, and D^ai = D^aa ν ā^i the cost of claims, the premium
for an annuity of 1 is ∫ D^ai / ∫ D^aa.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from actulib.errors import ActulibError
from actulib.multistate import MarkovModel
from actulib.multistate.solver import OfTime, integral, refined
from actulib.numeric import Array, Numbers, Value, not_negative, number, one_of, plain
from actulib.papers.stastny.basis import DisabilityBasis

BENEFITS = ("annuity", "waiver", "advance")

_FORCES = ("disablement", "active-mortality")


@dataclass(frozen=True)
class Scaling:
    """The effect on the premium of multiplying a force by 1 + k. H is that force's integral since issue."""

    premium: float
    scaled_premium: float
    rule: float
    """The rule of thumb for the ratio: 1 + k for disablement, and 1 for active mortality."""
    benefit_average: float
    """M1, the mean of exp(-k H) weighted by the cost of claims. The ratio is exactly ``rule`` M1/M2."""
    premium_average: float
    """M2, the same mean weighted by the premiums."""
    benefit_time: float
    """τ1, the time at which exp(-k H) equals M1."""
    premium_time: float
    """τ2, the time at which exp(-k H) equals M2."""
    ratio_by_reserves: float
    """The exact ratio again, from the active life's reserve: positive reserves pull it below the rule."""
    first_order_ratio: float
    """``rule`` times exp(k (mean of H by premiums - mean of H by claims))."""

    @property
    def ratio(self) -> float:
        """P'/P, which is the same for all three forms of benefit."""
        return self.scaled_premium / self.premium


class Profile(NamedTuple):
    """An annuity policy through time. Each set of weights has an integral of 1 over the term."""

    benefit_weights: Value
    premium_weights: Value
    reserve: Value
    """For an active life."""


class _Policy:
    """The curves of an annuity of 1, integrated finely enough for forces ``headroom`` times as large."""

    def __init__(self, basis: DisabilityBasis, age: float, term: float, headroom: float = 1) -> None:
        if not isinstance(basis, DisabilityBasis):
            raise ActulibError(f"Expected a DisabilityBasis, such as g82_basis(), not {basis!r:.60}.")
        self.term, self.delta = number("term", term, least=1e-6), basis.rates.delta
        exits = {("active", "disabled"): basis.disablement, ("active", "dead"): basis.active_mortality}
        self.chain, self.claim = MarkovModel(exits).chain(age), basis.claim_annuity(age, self.term)
        edges = self.chain.edges(0, self.term, self.term - np.arange(min(self.term, 200)))
        edges = self.chain.forward(refined(edges, lambda t: headroom * self.chain.generator(t))).edges
        self.edges, self.hazards = edges, integral(self.forces, edges)
        self.totals = integral(self.weights, edges)

    def forces(self, t: Array) -> Array:
        """(disablement, active mortality)."""
        return self.chain.forces(t)[..., 0, 1:]

    def weights(self, t: Array) -> Array:
        """(D^ai, D^aa)."""
        active = np.exp(-self.delta * t - self.hazards(t).sum(-1))
        return np.stack([active * self.forces(t)[..., 0] * self.claim(t), active], -1)

    @property
    def premium(self) -> float:
        benefits, premiums = self.totals(self.term)
        return float(benefits / premiums)

    def fund(self, t: Array) -> Array:
        """D^aa times the reserve."""
        return np.asarray((self.totals(self.term) - self.totals(t)) @ [1, -self.premium])

    def averages(self, function: OfTime) -> Array:
        """The means of a function under the two sets of weights."""
        weighted = integral(lambda t: self.weights(t) * function(t)[..., None], self.edges)
        return np.asarray(weighted(self.term) / self.totals(self.term))


def premium(
    basis: DisabilityBasis, age: float, term: float, benefit: str = "annuity", amount: float = 1
) -> float:
    """The yearly premium, payable continuously while active: α ∫ D^ai / ∫ D^aa.

    For an "annuity" of ``amount`` a year, or the "waiver" of a main premium of ``amount`` a year, α is that
    amount. For the "advance" at disablement of an endowment's sum assured, α is δ times it.

    >>> from actulib.papers.stastny import g82_basis
    >>> round(premium(g82_basis(), age=25, term=40), 5)
    0.02151
    """
    policy = _Policy(basis, age, term)
    share = policy.delta if one_of("benefit", benefit, BENEFITS) == "advance" else 1
    return share * number("amount", amount) * policy.premium


def scaling(
    basis: DisabilityBasis, age: float, term: float, k: float, *, force: str = "disablement"
) -> Scaling:
    """P'/P = (1 + k) M1/M2 = (1 + k) exp(k (H(τ2) - H(τ1))), when disablement is multiplied by 1 + k.

    With ``force="active-mortality"`` that force alone is multiplied, and the leading 1 + k drops out.

    >>> from actulib.papers.stastny import g82_basis
    >>> found = scaling(g82_basis(), age=25, term=40, k=0.3)
    >>> round(found.ratio, 4), round(found.benefit_time, 2), round(found.premium_time, 2)
    (1.2931, 25.96, 20.33)
    """
    from scipy.optimize import brentq

    if (k := number("k", k)) <= -1:
        raise ActulibError(f"The force is multiplied by 1 + k, so k must be above -1, not {k:g}.")
    which, policy = _FORCES.index(one_of("force", force, _FORCES)), _Policy(basis, age, term, max(1 + k, 1))
    if policy.premium <= 0:
        raise ActulibError("Nobody is disabled on this basis, so there is no premium to scale.")

    def hazard(t: Array) -> Array:
        return policy.hazards(t)[..., which]

    def time_of(level: float) -> float:
        if not 0 < level < hazard(np.asarray(policy.term)):
            return np.nan  # The force is zero throughout, so any time would do.
        return float(brentq(lambda t: hazard(np.asarray(t)) - level, 0, policy.term))

    rule, means = 1.0 if which else 1 + k, policy.averages(hazard)
    changes = policy.averages(lambda t: np.expm1(-k * hazard(t)))
    averages, levels = 1 + changes, -np.log1p(changes) / k if k else means
    released = integral(
        lambda t: np.exp(-k * hazard(t)) * policy.forces(t)[..., which] * policy.fund(t), policy.edges
    )
    drift = k * released(policy.term) / (policy.totals(policy.term)[0] * averages[1])
    return Scaling(
        premium=policy.premium,
        scaled_premium=float(policy.premium * rule * averages[0] / averages[1]),
        rule=rule,
        benefit_average=float(averages[0]),
        premium_average=float(averages[1]),
        benefit_time=time_of(levels[0]),
        premium_time=time_of(levels[1]),
        ratio_by_reserves=float(rule * (1 - drift)),
        first_order_ratio=float(rule * np.exp(k * (means[1] - means[0]))),
    )


def profile(basis: DisabilityBasis, age: float, term: float, t: Numbers) -> Profile:
    """The two sets of weights and the active life's reserve at times ``t``, for an annuity of 1."""
    policy, times = _Policy(basis, age, term), not_negative("t", t).astype(float)
    if (times > policy.term).any():
        raise ActulibError(f"t must be from 0 to the term, {policy.term:g}.")
    weights = policy.weights(times)
    shares = weights / np.maximum(policy.totals(policy.term), 1e-300)
    return Profile(plain(shares[..., 0]), plain(shares[..., 1]), plain(policy.fund(times) / weights[..., 1]))
