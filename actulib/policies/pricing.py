"""Solving for the premium, or for the benefit that a premium buys."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Numbers, Value, number, one_of, plain, whole
from actulib.policies.contract import Contract
from actulib.policies.description import money
from actulib.policies.expenses import Profit
from actulib.policies.flows import Flows, equivalence_premium, present_value
from actulib.policies.reserves import premium_on
from actulib.valuation import Basis

if TYPE_CHECKING:
    from actulib.policies.loss import Loss, Portfolio

Loading = Profit | Numbers | None


def premium(policy: Contract, basis: Basis, profit: Loading, deviations: float, of: str) -> Value:
    """The instalment that covers benefits, expenses and any loadings."""
    if _is_loaded(deviations, of):
        return _loaded(loss_by_premium(policy, basis, profit), deviations, of)
    if profit is None:
        return premium_on(policy, basis, None)
    return equivalence_premium(policy.flows(basis, profit=profit), basis)


def benefit(
    policy: Contract, basis: Basis, paid: Numbers, profit: Loading, deviations: float, of: str
) -> Value:
    """The sum assured for which ``paid`` is the premium."""
    if _is_loaded(deviations, of):
        return _loaded(loss_by_benefit(policy, basis, paid, profit), deviations, of)
    trial = 100 * (money("premium", paid) + 1)  # Near enough to the answer that nothing cancels.
    without, with_trial = (
        present_value(policy.with_sum(size).flows(basis, profit=profit), basis, paid) for size in (0, trial)
    )
    if np.any(without > 0):
        raise ActulibError("This premium does not cover the expenses and loadings, so it buys no benefit.")
    if np.any(with_trial <= without):
        raise ActulibError("These benefits have no value on this basis, so no premium settles their size.")
    return plain(trial * (0 - without) / (with_trial - without))


def by_percentile(loss_at: "Callable[[float], Loss]", loss_probability: float, policies: int) -> float:
    """The premium or benefit at which a portfolio has this probability of loss."""
    from actulib.policies.percentile import break_even

    return break_even(lambda size: _pooled(loss_at(size), policies), loss_probability)


def percentile_reserve(future: "Loss", loss_probability: float, policies: int) -> float:
    """Each policy's share of the reserve that a portfolio's loss exceeds with this probability."""
    from actulib.policies.loss import probabilities

    level = 1 - number("loss_probability", probabilities("loss_probability", loss_probability))
    return float(_pooled(future, policies).quantile(level) / policies)


def loss(policy: Contract, flows: Flows, basis: Basis, paid: Numbers) -> "Loss":
    """The distribution of the present value of one policy's flows."""
    from actulib.policies.loss import Loss

    single(policy, "A loss distribution")
    return Loss(flows, basis, number("premium", paid, least=0))


def loss_by_premium(policy: Contract, basis: Basis, profit: Loading = None) -> "Callable[[float], Loss]":
    """The loss at issue as a function of the premium."""
    flows = policy.flows(basis, profit=profit)
    return lambda paid: loss(policy, flows, basis, paid)


def loss_by_benefit(
    policy: Contract, basis: Basis, paid: Numbers, profit: Loading = None
) -> "Callable[[float], Loss]":
    """The loss at issue as a function of the sum assured."""
    return lambda size: loss(policy, policy.with_sum(size).flows(basis, profit=profit), basis, paid)


def single(policy: Contract, what: str) -> None:
    """Refuse an array of policies."""
    if policy.shape:
        raise ActulibError(f"{what} is for one policy: give single ages, terms and sums, not arrays.")


def _is_loaded(deviations: float, of: str) -> bool:
    one_of("deviations_of", of, ("benefits", "loss"))
    return bool(number("deviations", deviations, least=0))


def _loaded(loss_at: "Callable[[float], Loss]", deviations: float, of: str) -> float:
    from actulib.policies.percentile import loaded

    return loaded(loss_at, deviations, of)


def _pooled(one: "Loss", policies: int) -> "Loss | Portfolio":
    return one if whole("policies", policies, least=1) == 1 else one.portfolio(policies)
