"""Reserves: prospective, retrospective and net premium, and what a surplus adds to a with-profits policy."""

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Numbers, Value, common_shape, finite, plain
from actulib.policies.benefits import DeathBenefit, MaturityBenefit
from actulib.policies.bonuses import Declared, level_sum, sharing
from actulib.policies.contract import Contract
from actulib.policies.description import is_zero, money
from actulib.policies.flows import Flows, equivalence_premium, present_value
from actulib.valuation import Amount, Basis, annuity, pure_endowment
from actulib.valuation.basis import checked_basis

_CANCELS = 1e-5
"""A net premium for each unit assured below which 1/ä - d loses too many digits."""


def premium_on(policy: Contract, basis: Basis, premium: Numbers | None) -> Value:
    """The premium given, or else the one that the basis sets by equivalence."""
    return equivalence_premium(policy.flows(basis), basis) if premium is None else money("premium", premium)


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
    net = net_basis(basis)
    if _follows_from_annuities(policy):
        unit = 1 / annuity(net, policy.status, policy.term) - net.rates.d
        if np.min(unit, initial=1) > _CANCELS:
            return policy.sum_assured * unit
    return premium_on(policy, net, None)


def net_premium_reserve(
    policy: Contract, basis: Basis, t: Numbers, alive: str, when: str, declared: Declared
) -> Value:
    """The benefits guaranteed so far, less future net premiums."""
    net = net_basis(basis)
    if declared is None and sharing(policy.benefits):
        declared = basis.bonus
    if declared is None and (alive, when) == ("both", "before") and _follows_from_annuities(policy):
        years = policy.duration(t)
        if np.asarray(years).dtype.kind == "i":
            left = annuity(
                net, policy.status, None if policy.term is None else policy.term - years, duration=years
            )
            return policy.sum_assured * (1 - left / annuity(net, policy.status, policy.term))
    flows = policy.flows(net, t, alive=alive, when=when, declared=declared)
    return valued(policy, flows, net, net_premium(policy, net))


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


def _follows_from_annuities(policy: Contract) -> bool:
    """Whether A = 1 - dä holds, so that P = 1/ä - d and the reserve is 1 - ä(t)/ä(0).

    That is a level whole life or endowment assurance on one life, with yearly premiums throughout.
    """
    death, *others = policy.benefits
    if (
        not isinstance(death, DeathBenefit)
        or isinstance(death.amount, Amount)
        or len(policy.status.lives) > 1
    ):
        return False
    if not (death.timing == "year-end" and is_zero(death.defer) and is_zero(death.delay)):
        return False
    if policy.premiums.frequency != 1 or policy.premiums.term is not None:
        return False
    if len(others) == 1 and isinstance(maturity := others[0], MaturityBenefit):
        return _same(maturity.term, death.term) and _same(maturity.amount, death.amount)
    return not others and death.term is None


def _same(first: Value, second: Value) -> bool:
    return first is second or np.array_equal(first, second)
