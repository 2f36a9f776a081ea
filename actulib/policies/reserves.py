"""Reserves: prospective, retrospective and net premium, and what a surplus adds to a with-profits policy."""

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Numbers, Value, common_shape, finite, plain
from actulib.policies.benefits import MaturityBenefit
from actulib.policies.blocks import block_values
from actulib.policies.bonuses import Declared, level_sum, sharing
from actulib.policies.contract import Contract
from actulib.policies.description import money
from actulib.policies.flows import Flows, equivalence_premium, present_value
from actulib.valuation import Basis, pure_endowment
from actulib.valuation.basis import checked_basis


def premium_on(policy: Contract, basis: Basis, premium: Numbers | None) -> Value:
    """The premium given, or else the one that the basis sets by equivalence."""
    if premium is not None:
        return money("premium", premium)
    if (values := block_values(policy, basis)) is not None:
        return values[0] / values[1]
    return equivalence_premium(policy.flows(basis), basis)


def prospective(
    policy: Contract,
    basis: Basis,
    t: Numbers,
    premium: Numbers | None,
    alive: str,
    when: str,
    declared: Declared,
) -> Value:
    """Future benefits and expenses less future premiums."""
    paid = premium_on(policy, basis, premium)
    usual = declared is None and (alive, when) == ("both", "before")
    if usual and (values := block_values(policy, basis, t)) is not None:
        common_shape(paid, *values)
        return values[0] - paid * values[1]
    return valued(policy, policy.flows(basis, t, alive=alive, when=when, declared=declared), basis, paid)


def valued(policy: Contract, flows: Flows, basis: Basis, premium: Numbers) -> Value:
    """Outgo less income, with an entry for each policy even where nothing is left to pay."""
    value = present_value(flows, basis, premium)
    shape = common_shape(value, np.broadcast_to(0, policy.shape))
    return value if np.shape(value) == shape else value + np.zeros(shape)


def retrospective(
    policy: Contract, basis: Basis, t: Numbers, premium: Numbers | None, when: str, declared: Declared
) -> Value:
    """Past premiums less past benefits and expenses, accumulated for each policy still in force."""
    flows = policy.past_flows(basis, t, when=when, declared=declared)
    in_force = pure_endowment(basis, policy.in_force, t)
    if np.any(in_force == 0):
        raise ActulibError("No policy is still in force at that time, so there is no reserve for each one.")
    return plain((0 - valued(policy, flows, basis, premium_on(policy, basis, premium))) / in_force)


def net_basis(basis: Basis) -> Basis:
    """The basis without expenses or bonuses."""
    return basis.replace(expenses=(), bonus=None) if checked_basis(basis).expenses or basis.bonus else basis


def net_premium(policy: Contract, basis: Basis) -> Value:
    """The instalment that pays for the basic benefits alone."""
    return premium_on(policy, net_basis(basis), None)


def net_premium_reserve(
    policy: Contract, basis: Basis, t: Numbers, alive: str, when: str, declared: Declared
) -> Value:
    """The benefits guaranteed so far, less future net premiums."""
    net = net_basis(basis)
    if declared is None and sharing(policy.benefits):
        declared = basis.bonus
    return prospective(policy, net, t, None, alive, when, declared)


def bonus_bought(policy: Contract, basis: Basis, t: Numbers, surplus: Numbers, alive: str) -> Value:
    """The addition to the sum assured whose expected present value is ``surplus``."""
    flows = tuple(flow for flow in policy.flows(net_basis(basis), t, alive=alive) if sharing([flow.source]))
    cost, spent = valued(policy, flows, basis, 0), money("surplus", surplus)
    if np.any(cost == 0):
        raise ActulibError("No with-profits benefit is left to which a bonus could be added.")
    common_shape(cost, spent)
    return plain(spent * level_sum(sharing(policy.benefits)) / cost)


def terminal_bonus(policy: Contract, basis: Basis, premium: Numbers) -> Value:
    """The asset share at maturity, less the guaranteed benefit and the cost of paying it."""
    if policy.term is None or not any(isinstance(benefit, MaturityBenefit) for benefit in policy.benefits):
        raise ActulibError("A terminal bonus is found at maturity, and this policy does not end with one.")
    share = retrospective(policy, basis, policy.term, finite("premium", premium), "before", None)
    guaranteed = basis.replace(bonus=basis.bonus and basis.bonus.replace(terminal=0))
    return plain(np.maximum(share - valued(policy, policy.flows(guaranteed, policy.term), basis, premium), 0))
