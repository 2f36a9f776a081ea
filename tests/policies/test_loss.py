"""The future loss as a distribution: published cases, identities, and a count of simulated lives."""

import numpy as np
import pytest
from hypothesis import given, settings
from matplotlib.figure import Figure

import actulib as al
from actulib.policies.loss_models import OneLifetime, TwoLifetimes
from tests.policies.strategies import cases

COUPLE = al.Basis(("PMA92C20", "PFA92C20"), interest=0.04)
TERM = al.Policy.term_assurance(60, 5, 10_000).loss(al.Basis("AM92", interest=0.055), premium=200)
SULT = al.Basis("SULT", interest=0.05)


def close(value):
    return pytest.approx(value, rel=1e-8)


# The figures in this group are from a CM1 course and the SOA's FAM-L sample questions, at full precision.
# They are gross-premiums-01, gross-premiums-02, gross-premiums-06, gross-premiums-07, gross-premiums-08,
# gross-premiums-09, gross-premiums-10, gross-premiums-11, gross-premiums-12, reserves-05, reserves-14,
# joint-lives-12, joint-lives-14, joint-lives-15, faml-6.54 and faml-6.45.


def test_percentile_premium():
    basis = al.Basis("AM92", interest=0.03, expenses=al.Renewal(of_premium=0.04, start="year-1"))
    assert al.Policy.whole_life(50, 10_000).percentile_premium(basis, 0.05) == close(789.618202269)


def test_percentile_benefit():
    basis = al.Basis("PMA92C20", interest=0.05, expenses=al.PerPayment(of_benefit=0.01))
    annuity = al.Policy.annuity(60, timing="arrears")
    assert annuity.percentile_benefit(basis, 200_000, 0.10) == close(12093.4073724)


def test_outcomes_of_a_term_assurance():
    assert len(TERM.outcomes) == 6
    assert TERM.outcomes[[2, 5]] == close([7946.87269898, -901.030024356])
    assert (TERM.mean(), TERM.std()) == close((-462.059785812, 1920.20602653))
    assert TERM.table()["death by"].tolist() == [1, 2, 3, 4, 5, np.inf]


def test_standard_deviation_loading():
    policy, basis = al.Policy.term_assurance(60, 2, 50_000), al.Basis("AM92", interest=0.04)
    benefit = policy.loss(basis, premium=0)
    assert (benefit.mean(), benefit.std()) == close((798.798530048, 6082.9089244))
    assert policy.premium(basis, deviations=0.1) == close(720.171674786)


def test_percentile_reserves():
    basis = al.Basis("AM92", interest=0.03)
    reserve = al.Policy.whole_life(50, 75_000).percentile_reserve(basis, 8, 1_500, loss_probability=0.025)
    assert reserve == close(60893.6115613)
    select = basis.replace(mortality="AM92 Select", expenses=al.Renewal(of_premium=0.05))
    policy = al.Policy.whole_life(30, 50_000)
    reserve = policy.percentile_reserve(select, 0, 700, loss_probability=0.01, when="after")
    assert reserve == close(25983.6449941)


@pytest.mark.parametrize(
    ("method", "profit", "spread"),
    [("exam", 1535102.84607, 362091.169225), ("udd", 1547324.26355, 362131.929325)],
)
def test_a_portfolio_of_last_survivor_annuities(method, profit, spread):
    policy = al.Policy.annuity(al.LastSurvivor(60, 60), 5_000, timing="continuous")
    total = policy.loss(COUPLE.replace(method=method), premium=90_000).portfolio(1_000)
    assert (-total.mean(), total.std()) == close((profit, spread))


def test_probability_of_profit_on_two_lives():
    policy = al.Policy.annuity(al.LastSurvivor(68, 65), 10_000, timing="arrears")
    assert policy.loss(COUPLE, premium=150_000).probability_of_profit() == close(0.424934710937)


def test_fam_l_questions():
    assert al.Policy.whole_life(45, 200_000).loss(SULT).std() == close(25441.69485)
    policy = al.Policy.whole_life(35, 100_000, timing="immediate", frequency="continuous")
    assert policy.loss(SULT.replace(method="udd"), premium=560).quantile(0.75) == close(689.2659416)


def test_a_constant_force_gives_the_closed_forms():
    basis = al.Basis(al.ConstantForce(0.02), force_of_interest=0.05)
    loss = al.Policy.whole_life(40, timing="immediate", frequency="continuous").loss(basis)
    assert loss.variance() == close(0.02 / 0.12)
    assert loss.probability_of_loss() == close(1 - (2 / 7) ** 0.4)
    assert loss.quantile(0.9) == close(1.4 * 0.9**2.5 - 0.4)


@settings(max_examples=40)
@given(cases(laws=False, methods=("udd",)))
def test_the_outcomes_average_to_the_reserve(case):
    policy, basis, t = case
    loss = policy.loss(basis, t, premium=900)
    assert loss.probabilities.sum() == pytest.approx(1, abs=1e-10)
    # Within a period shared by both deaths, the listed outcomes ignore which part each falls in.
    exact = not loss.flows or isinstance(loss._model, OneLifetime)
    exact |= not any(flow.timing in ("immediate", "continuous") for flow in loss.flows)
    if exact:
        mean = loss.outcomes @ loss.probabilities
        assert mean == pytest.approx(policy.reserve(basis, t, 900), rel=1e-9, abs=1e-6)


@pytest.mark.parametrize("method", ["exam", "udd", "constant-force"])
@pytest.mark.parametrize("status", [al.Joint(70, 64), al.LastSurvivor(70, 64)])
def test_two_lifetimes_agree_with_one_where_both_apply(method, status):
    basis = COUPLE.replace(method=method)
    policy = al.Policy.endowment(status, 20, al.Linear(9_000, 250), timing="immediate")
    one = policy.loss(basis, premium=500)
    two = policy.loss(basis, premium=500)
    two._model = TwoLifetimes(one._model.flows, basis)
    if method != "exam":  # which puts the status's failure, not each death, at mid-year
        assert two.variance() == pytest.approx(one.variance(), rel=1e-9)
    assert two.quantile([0.5, 0.9, 0.99]) == pytest.approx(one.quantile([0.5, 0.9, 0.99]), abs=0.25)


def test_against_simulated_couples():
    basis = al.Basis((al.ConstantForce(0.09), al.ConstantForce(0.06)), force_of_interest=0.05)
    benefits = [
        al.AnnuityBenefit(1_000, timing="continuous", on="y-after-x"),
        al.DeathBenefit(4_000, 10, timing="immediate", on="y-before-x"),
        al.DeathBenefit(2_000, on="x-after-y"),
    ]
    loss = al.Policy(al.Joint(60, 60), benefits, al.Premiums(on="joint")).loss(basis, premium=700)
    x, y = np.random.default_rng(1).exponential([[1 / 0.09], [1 / 0.06]], (2, 400_000))
    v = np.exp(-0.05)
    simulated = (
        (x < y) * 1_000 * (v**x - v**y) / 0.05
        + (y < x) * ((y < 10) * 4_000 * v**y + 2_000 * v ** np.ceil(x))
        - 700 * (1 - v ** np.ceil(np.minimum(x, y))) / (1 - v)
    )
    errors = 4 / np.sqrt(len(x))  # four standard errors
    assert loss.mean() == pytest.approx(simulated.mean(), abs=errors * simulated.std())
    squares = (simulated - loss.mean()) ** 2
    assert loss.variance() == pytest.approx(squares.mean(), abs=errors * squares.std())
    levels = np.array([-8_000, -2_000, 0, 3_000, 9_000])
    assert loss.cdf(levels) == pytest.approx((simulated <= levels[:, None]).mean(1), abs=errors / 2)


@settings(max_examples=15)
@given(cases(lives=1))
def test_a_quantile_is_the_least_level_with_that_probability(case):
    policy, basis, t = case
    loss = policy.loss(basis, t, premium=900)
    for probability in (0.03, 0.5, 0.99):
        level = loss.quantile(probability)
        assert loss.cdf(level) >= probability - 1e-9
        assert loss.cdf(level - 0.01) < probability


def test_a_percentile_premium_is_the_least_that_will_do():
    policy = al.Policy.endowment(50, 30, 80_000, timing="immediate", frequency=12)
    basis = al.Basis("AM92 Select", interest=0.04, expenses=[al.Initial(200), al.Renewal(of_premium=0.03)])
    premium = policy.percentile_premium(basis, 0.10)
    assert policy.loss(basis, premium=premium).probability_of_loss() <= 0.10 + 1e-9
    assert policy.loss(basis, premium=premium - 0.01).probability_of_loss() > 0.10


def test_a_portfolio_premium_lies_the_normal_quantile_from_zero():
    policy = al.Policy.whole_life(45, 200_000)
    total = policy.loss(SULT, premium=policy.percentile_premium(SULT, 0.05, policies=400)).portfolio(400)
    assert total.mean() / total.std() == close(-1.6448536269514722)
    assert (total.probability_of_loss(), total.probability_of_profit()) == close((0.05, 0.95))


def test_a_claim_less_likely_than_the_limit_needs_no_premium_and_allows_any_sum():
    policy = al.Policy.term_assurance(30, 2, 1_000)
    assert policy.percentile_premium(SULT, 0.05) == 0
    with pytest.raises(al.ActulibError, match="any size"):
        policy.percentile_benefit(SULT, 10, 0.05)


def test_an_expired_policy_has_no_loss():
    loss = al.Policy.term_assurance(60, 5, 10_000).loss(SULT, t=5)
    assert (loss.mean(), loss.std(), loss.quantile(0.9), loss.probability_of_loss()) == (0, 0, 0, 0)


def test_the_plot_has_a_stem_for_each_outcome():
    profits, losses = TERM.plot(Figure().subplots()).lines[:2]
    assert [*profits.get_xdata(), *losses.get_xdata()] == pytest.approx(sorted(TERM.outcomes))


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        (lambda: TERM.quantile(95), "0.05 for 5%"),
        (lambda: TERM.portfolio(0), "policies"),
        (lambda: TERM.portfolio(9).quantile(1), "normal approximation"),
        (lambda: al.Policy.whole_life([40, 50]).loss(SULT), "one policy"),
    ],
)
def test_errors_name_the_cause(wrong, message):
    with pytest.raises(al.ActulibError, match=message):
        wrong()
