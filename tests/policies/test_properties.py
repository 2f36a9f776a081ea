"""Identities that hold for any policy on any basis."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import actulib as al
from tests.policies.strategies import bases, cases, policies


def close(policy, basis):
    """Equality to within rounding in the values whose difference a reserve is."""
    size = policy.value(basis) + policy.value(basis, "premium") + 1
    return lambda expected: pytest.approx(expected, rel=1e-9, abs=1e-9 * size)


def states(policy, basis, t):
    """The probability of each state at time t."""
    p = [al.survival(basis, life, t) for life in policy.status.lives]
    if len(p) == 1:
        return {"both": p[0]}
    return {"both": p[0] * p[1], "x": p[0] * (1 - p[1]), "y": (1 - p[0]) * p[1]}


def is_guaranteed(policy):
    return any(getattr(benefit, "guarantee", 0) for benefit in policy.benefits)


@given(cases())
def test_the_premium_balances_benefits_and_expenses(case):
    policy, basis, _ = case
    outgo = policy.value(basis, "benefit") + policy.value(basis, "expense")
    assert policy.value(basis, "premium") == pytest.approx(outgo, rel=1e-10)
    assert policy.reserve(basis, 0) == close(policy, basis)(0)


@given(cases(lives=1), st.sampled_from(["before", "after"]))
def test_prospective_and_retrospective_reserves_agree(case, when):
    policy, basis, t = case
    past = policy.retrospective_reserve(basis, t, when=when)
    assert past == close(policy, basis)(policy.reserve(basis, t, when=when))


@given(cases(lives=2).filter(lambda case: not is_guaranteed(case[0])), st.sampled_from(["before", "after"]))
def test_the_retrospective_reserve_on_two_lives_is_the_average_over_who_is_alive(case, when):
    policy, basis, t = case
    premium = policy.premium(basis)
    held = sum(
        p * policy.reserve(basis, t, premium, alive=alive, when=when)
        for alive, p in states(policy, basis, t).items()
    )
    average = held / al.survival(basis, policy.in_force, t)
    assert policy.retrospective_reserve(basis, t, premium, when=when) == close(policy, basis)(average)


@given(cases(), st.sampled_from(["both", "both", "x", "y"]))
def test_the_recursion_gives_the_prospective_reserves_in_both_directions(case, alive):
    policy, basis, t = case
    alive = alive if len(policy.status.lives) == 2 and not is_guaranteed(policy) else "both"
    t, premium, near = max(t, 1), policy.premium(basis), close(policy, basis)
    opening, closing = (policy.reserve(basis, time, premium, alive=alive) for time in (t - 1, t))
    assert policy.next_reserve(basis, t - 1, opening, premium, alive=alive) == near(closing)
    assert policy.previous_reserve(basis, t, closing, premium, alive=alive) == near(opening)


@given(cases())
def test_a_year_that_follows_the_basis_makes_only_its_mortality_profit(case):
    policy, basis, t = case
    year, premium, near = max(t, 1), policy.premium(basis), close(policy, basis)
    assert policy.profit(basis, year, premium) == near(0)
    block = {"policies": 50, "deaths": {"x": 3, "y": 2, "both": 1} if len(policy.status.lives) == 2 else 3}
    assert policy.profit(basis, year, premium, **block) == near(
        policy.mortality_profit(basis, year, premium, **block)
    )


@given(cases())
def test_the_benefit_that_the_premium_buys_is_the_sum_assured(case):
    policy, basis, _ = case
    profit = al.Profit(50, of_annual_premium=0.1, of_premiums=0.02)
    premium = policy.premium(basis, profit=profit)
    assert policy.with_sum(1).benefit(basis, premium, profit=profit) == pytest.approx(
        policy.sum_assured, rel=1e-7
    )


@given(cases(laws=False), st.sampled_from(["before", "after"]))
def test_an_array_of_times_equals_the_times_one_by_one(case, when):
    policy, basis, t = case
    times, premium, near = [0, t, policy.term or 12], policy.premium(basis), close(policy, basis)
    for method in (policy.reserve, policy.retrospective_reserve):
        assert method(basis, times, premium, when=when) == near(
            [method(basis, t, premium, when=when) for t in times]
        )


@given(bases(laws=False), st.sampled_from([1, 12, "continuous", "single"]))
def test_an_array_of_policies_equals_the_policies_one_by_one(basis, frequency):
    def results(age, term, defer, amount, t):
        benefits = [
            al.DeathBenefit(amount, term, defer=defer, timing="immediate"),
            al.MaturityBenefit(amount, term),
            al.AnnuityBenefit(amount / 10, term, defer=defer, guarantee=defer, timing="arrears"),
            al.ReturnOfPremiums(defer + 1),
        ]
        policy = al.Policy(
            age, benefits, al.Premiums(frequency, None if frequency == "single" else defer + 2)
        )
        premium = policy.premium(basis)
        return [
            premium,
            policy.reserve(basis, t, premium),
            policy.retrospective_reserve(basis, t, premium),
            policy.net_premium_reserve(basis, t),
            policy.profit(basis, t, premium, policies=10, deaths=1),
        ]

    columns = np.array([[30, 10, 0, 1_000, 10], [55, 4, 3, 9_000, 5], [41, 20, 5, 500, 1]])
    one_by_one = [results(*row) for row in columns.tolist()]
    np.testing.assert_allclose(np.transpose(results(*columns.T)), one_by_one, rtol=1e-9, atol=1e-6)


@given(policies(), bases())
def test_descriptions_are_values(policy, basis):
    copy = policy.replace(benefits=[benefit.replace() for benefit in policy.benefits])
    assert {(policy, basis): 1}[copy, basis.replace()] == 1
    assert hash(copy.flows(basis, 1)) == hash(policy.flows(basis, 1))


@given(
    cases(lives=1, methods=["udd", "constant-force"]), st.sampled_from([0.25, 1 / 3, 0.3, 0.99]), st.data()
)
def test_between_anniversaries_the_reserves_agree_on_an_exact_method(case, fraction, data):
    policy, basis, t = case
    assume(not is_guaranteed(policy))
    t, when = max(t, 1) - fraction, data.draw(st.sampled_from(["before", "after"]))
    premium, near = policy.premium(basis), close(policy, basis)
    reserve = policy.reserve(basis, t, premium, when=when)
    assert policy.retrospective_reserve(basis, t, premium, when=when) == near(reserve)
    assert policy.reserve(basis, [0, t], premium, when=when) == near(
        [policy.reserve(basis, 0, when=when), reserve]
    )


def test_a_tiny_net_premium_keeps_its_digits():
    basis = al.Basis(al.LifeTable.from_q([0] * 80), 0.5)
    expected = 1.5**-70 / al.annuity_certain(0.5, 70)
    assert al.Policy.endowment(0, 70).net_premium(basis) == pytest.approx(expected, rel=1e-10, abs=0)


def test_a_portfolio_of_endowments():
    k = np.arange(10_000)
    term = 5 + 11 * k % 26
    reserves = al.Policy.endowment(20 + 7 * k % 41, term).net_premium_reserve(
        al.Basis("AM92", 0.04), 13 * k % 1009 % term
    )
    assert reserves.sum() == pytest.approx(4036.470932, abs=5e-7)
