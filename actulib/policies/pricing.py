"""Solving for the premium, or for the benefit that a premium buys."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Numbers, Value, number, one_of, plain
from actulib.policies.contract import Contract
from actulib.policies.description import money
from actulib.policies.expenses import Profit
from actulib.policies.flows import Flow, Flows, equivalence_premium, present_value
from actulib.valuation import Basis, Level

if TYPE_CHECKING:
    from actulib.policies.loss import Loss

Loading = Profit | Numbers | None


def premium(policy: Contract, basis: Basis, profit: Loading, deviations: float, of: str) -> Value:
    """The instalment that covers benefits, expenses and any loadings."""
    flows = policy.flows(basis, profit=profit)
    if _is_on_loss(deviations, of):
        from actulib.policies.percentile import loaded

        return loaded(loss_by_premium(policy, basis, profit), deviations)
    return equivalence_premium((*flows, *_margin(policy, flows, basis, deviations)), basis)


def benefit(
    policy: Contract, basis: Basis, paid: Numbers, profit: Loading, deviations: float, of: str
) -> Value:
    """The sum assured for which ``paid`` is the premium."""
    if _is_on_loss(deviations, of):
        from actulib.policies.percentile import loaded

        return loaded(loss_by_benefit(policy, basis, paid, profit), deviations)

    def shortfall(sum_assured: Numbers) -> Value:
        flows = policy.with_sum(sum_assured).flows(basis, profit=profit)
        return present_value((*flows, *_margin(policy, flows, basis, deviations)), basis, paid)

    trial = 100 * (money("premium", paid) + 1)  # Near enough to the answer that nothing cancels.
    without, with_trial = shortfall(0), shortfall(trial)
    if np.any(without > 0):
        raise ActulibError("This premium does not cover the expenses and loadings, so it buys no benefit.")
    if np.any(with_trial <= without):
        raise ActulibError("These benefits have no value on this basis, so no premium settles their size.")
    return plain(trial * without / (without - with_trial))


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


def probability(value: float) -> float:
    """A checked probability of loss."""
    chance = number("loss_probability", value)
    if not 0 < chance < 1:
        raise ActulibError(f"loss_probability must be between 0 and 1, such as 0.05 for 5%, not {chance:g}.")
    return chance


def single(policy: Contract, what: str) -> None:
    """Refuse an array of policies."""
    if policy.shape:
        raise ActulibError(f"{what} is for one policy: give single ages, terms and sums, not arrays.")


def _is_on_loss(deviations: float, of: str) -> bool:
    on_loss = one_of("deviations_of", of, ("benefits", "loss")) == "loss"
    return bool(number("deviations", deviations, least=0)) and on_loss


def _margin(policy: Contract, flows: Flows, basis: Basis, deviations: float) -> Flows:
    """A loading of some standard deviations of the present value of the benefits, as a payment at issue."""
    if not deviations:
        return ()
    benefits = tuple(flow for flow in flows if flow.role == "benefit")
    if any(flow.per_premium for flow in benefits):
        raise ActulibError(
            "The spread of a return of premiums depends on the premium itself: use deviations_of='loss'."
        )
    margin = Level(deviations * loss(policy, benefits, basis, 0).std())
    now: Flow = replace(policy.outline.in_force, kind="survival", term=0)
    return (replace(now, role="expense", label="Loading", amount=margin),)
