import math

import numpy as np
import pytest

import actulib as al
from actulib import multistate as ms
from tests.multistate.models import SICKNESS

BASIS = ms.MarkovBasis(SICKNESS, interest=0.05)
INCOME = ms.MarkovPolicy(
    45.5,
    20,
    [
        ms.Annuity("sick", al.Compound(10_000, rate=0.03)),
        ms.Annuity("sick", 1_200, start=2, timing="arrears", frequency=4),
        ms.LumpSum(["healthy", "sick"], "dead", lambda t: 50_000 - 1_000 * t),
        ms.LumpSum("sick", "healthy", 500),
        ms.Maturity("healthy", 5_000),
    ],
    ms.Premium("healthy", end=12.25),
)


def test_the_standard_sickness_death_model_at_60():
    def value(benefit, state):
        return ms.MarkovPolicy(60, None, benefit, state=state).value(BASIS)

    healthy, sick, death = ms.Annuity("healthy"), ms.Annuity("sick"), ms.LumpSum(["healthy", "sick"], "dead")
    cases = [(healthy, "healthy"), (sick, "healthy"), (sick, "sick"), (healthy, "sick")]
    found = [value(*case) for case in [*cases, (death, "healthy"), (death, "sick")]]
    assert found == pytest.approx(
        [8.390374408, 2.629335712, 10.20806259, 0.1081127045, 0.4623465341, 0.496672114], rel=1e-8
    )
    assert found[:4] == pytest.approx([8.3908, 2.6295, 10.2084, 0.1082], abs=1e-3)
    assert found[4:] == pytest.approx([0.46236, 0.49667], abs=1e-4)


def test_critical_illness_of_cm1_april_2025_q10():
    basis = ms.MarkovBasis({("healthy", "ill"): 0.002, ("healthy", "dead"): 0.005}, force_of_interest=0.06)
    cover = [
        ms.LumpSum("healthy", "ill", 100_000, start=2, end=10),
        ms.LumpSum("healthy", "ill", 150_000, start=10),
    ]
    policy = ms.MarkovPolicy(35, 30, cover, ms.Premium("healthy"))
    assert [policy.premium(basis), policy.reserve(basis, 11)] == pytest.approx(
        [214.653392, 917.169823], abs=1e-6
    )


@pytest.mark.parametrize(
    ("mortality", "method", "age"),
    [
        ("AM92 Select", "udd", 45),
        ("AM92", "constant-force", 70.5),
        (al.G82(), "exact", 30),
        (al.DeMoivre(100), "exact", 85.25),
        (al.LifeTable.from_l(range(100, 0, -10)), "udd", 2.5),
        (al.LifeTable.from_l(range(100, 0, -10)), "constant-force", 7),
        (al.table("A1949-52").ultimate.scaled(q=4), "udd", 60),
        (al.ConstantForce(0.03), "exact", 40),
    ],
)
def test_two_states_give_the_single_life_factors(mortality, method, age):
    life = al.Basis(mortality, interest=0.04, method=method)
    basis = ms.MarkovBasis({("alive", "dead"): life}, interest=0.04)
    rising = al.Linear(1, step=0.5)
    pairs = [
        (None, ms.Annuity("alive"), al.annuity(life, age, timing="continuous")),
        (None, ms.LumpSum("alive", "dead"), al.assurance(life, age, timing="immediate")),
        (12, ms.Annuity("alive", timing="advance", frequency=4), al.annuity(life, age, 12, frequency=4)),
        (
            6,
            ms.Annuity("alive", rising, start=1, timing="arrears"),
            al.annuity(life, age, 5, defer=1, timing="arrears", amount=rising),
        ),
        (2, ms.Maturity("alive"), al.pure_endowment(life, age, 2)),
    ]
    for term, benefit, factor in pairs:
        assert ms.MarkovPolicy(age, term, benefit).value(basis) == pytest.approx(factor, abs=3e-7)
    assert basis.model.probability("alive", "alive", age, 1.7) == pytest.approx(al.survival(life, age, 1.7))


def test_yearly_premiums_give_the_single_life_reserve():
    life, basis = (
        al.Basis("AM92 Select", 0.04, method="udd"),
        ms.MarkovBasis({("a", "d"): "AM92 Select"}, 0.04),
    )
    policy = ms.MarkovPolicy(40, None, ms.LumpSum("a", "d"), ms.Premium("a", timing="advance"))
    t = np.array([0, 1, 10, 70])
    cover, annuity = al.assurance(life, 40, timing="immediate", duration=t), al.annuity(life, 40, duration=t)
    assert policy.reserve(basis, t) == pytest.approx(cover - cover[0] / annuity[0] * annuity, abs=1e-9)


@pytest.mark.parametrize(("t", "state"), [(0, "healthy"), (3, "sick"), (12.25, "healthy"), (17.1, "sick")])
def test_thiele_agrees_with_the_integral_and_with_simulation(t, state):
    reserve = INCOME.reserve(BASIS, t, state)
    assert INCOME.reserve_by_integral(BASIS, t, state) == pytest.approx(reserve, rel=1e-9, abs=1e-5)
    sample = INCOME.simulate(BASIS, 30_000, seed=2, t=t, state=state)
    assert abs(sample.mean - reserve) < 3.5 * sample.standard_error < 900


def test_the_reserve_is_exact_on_both_sides_of_the_date_when_premiums_stop():
    basis = ms.MarkovBasis({("a", "d"): 0.02}, force_of_interest=0.03)
    policy = ms.MarkovPolicy(40, 20, ms.Maturity("a", 1000), ms.Premium("a", end=7.3))
    t = np.array([0, 7.299, 7.3, 7.301, 20])
    exact = 1000 * np.exp(-0.05 * (20 - t)) + 40 * np.expm1(-0.05 * np.maximum(7.3 - t, 0)) / 0.05
    assert policy.reserve(basis, t, premium=40) == pytest.approx(exact, rel=1e-11)


def test_a_policy_for_life_allows_for_growth_and_for_payments_that_never_stop():
    basis = ms.MarkovBasis({("a", "d"): 0.02}, force_of_interest=0.05)
    growing = ms.MarkovPolicy(40, None, ms.Annuity("a", lambda t: np.exp(0.04 * t)))
    assert growing.value(basis, [0, 50]) == pytest.approx([1 / 0.03, math.exp(2) / 0.03], rel=1e-9)
    assert ms.MarkovPolicy(40, None, ms.Annuity("d")).value(basis) == pytest.approx(1 / 0.05 - 1 / 0.07)
    assert ms.MarkovPolicy(40, None, ms.Annuity("a", end=10)).value(basis) == pytest.approx(
        -math.expm1(-0.7) / 0.07
    )


def test_the_symbolic_thiele_equations_give_the_slopes_of_the_reserves():
    equations, reserves = INCOME.thiele(SICKNESS), INCOME.solve(BASIS)
    assert list(equations) == ["healthy", "sick"]
    for t in (4.1, 15.1):
        for state, slope in equations.slopes(BASIS, t).items():
            assert slope == pytest.approx(
                np.diff(reserves.at([t - 1e-4, t + 1e-4], state))[0] / 2e-4, rel=1e-6
            )
    assert reserves.sum_at_risk(4, "healthy", "dead") == pytest.approx(46_000 - reserves.at(4))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: INCOME.premium(al.Basis("AM92", 0.04)), "MarkovBasis"),
        (lambda: INCOME.reserve(BASIS, 21), "0 to 20"),
        (lambda: INCOME.replace(premiums=ms.Premium("healthy", end=60)), "not ages"),
        (lambda: INCOME.replace(state="dead").premium(BASIS), "never pays"),
        (lambda: INCOME.replace(term=None), "needs a date"),
        (lambda: INCOME.replace(benefits=[1000]), "benefits must"),
        (lambda: INCOME.replace(benefits=ms.LumpSum("dead", "sick")).premium(BASIS), "no transition"),
        (lambda: INCOME.replace(benefits=ms.Annuity("ill")).premium(BASIS), "'sick'"),
        (lambda: INCOME.replace(premiums=None).reserve(BASIS, 1, premium=5), "no regular premiums"),
        (lambda: ms.LumpSum("healthy", 1000), "both states"),
        (lambda: ms.Annuity("sick", frequency=12), "no frequency"),
        (lambda: ms.Annuity("sick", start=5, end=2), "before start"),
        (
            lambda: ms.MarkovPolicy(0, None, ms.Annuity("d")).value(ms.MarkovBasis({("a", "d"): 1}, -0.2)),
            "die away",
        ),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(al.ActulibError, match=message):
        call()
