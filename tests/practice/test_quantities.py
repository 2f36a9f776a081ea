"""Quantities agree with the library's numeric routes, and words with the values that they describe."""

import pytest
from hypothesis import assume, given

from actulib import (
    ActulibError,
    Basis,
    Claim,
    CompoundBonus,
    ConstantForce,
    Initial,
    LifeTable,
    PerPayment,
    Policy,
    Renewal,
    SimpleBonus,
    SuperCompoundBonus,
    annuity_variance,
    endowment_variance,
    multistate,
)
from actulib.practice import authoring as ex
from tests.policies.strategies import cases

BASIS = Basis("AM92 Select", 0.04)
OFFICE = BASIS.replace(expenses=[Initial(200), Renewal(30, of_premium=0.02), Claim(100)])


@given(cases())
def test_a_reserve_and_its_formula_agree_with_the_policy(case):
    policy, basis, t = case
    try:
        expected = policy.reserve(basis, t, 100)
    except ActulibError:
        assume(False)
    quantity = ex.reserve(policy, basis, t, 100)
    assert quantity.value == pytest.approx(expected, rel=1e-9, abs=1e-6)
    assert quantity.solved(quantity.values) == pytest.approx(expected, rel=1e-8, abs=1e-5)


def test_the_other_values_of_a_policy():
    policy, basis = Policy.endowment(45, 20, 50_000, frequency=12), OFFICE.replace(bonus=SimpleBonus(0.02))
    assert ex.premium(policy, basis, profit=500).value == pytest.approx(policy.premium(basis, profit=500))
    assert ex.retrospective_reserve(policy, basis, 7).value == pytest.approx(policy.reserve(basis, 7))
    assert ex.net_premium_reserve(policy, basis, 7).value == pytest.approx(
        policy.net_premium_reserve(basis, 7)
    )
    for role in ("benefit", "expense", "premium"):
        expected = policy.value(basis, role, 3, premium=200)
        assert ex.present_value(policy, basis, role, 3, 200).value == pytest.approx(expected)


@pytest.mark.parametrize(
    "policy",
    [
        Policy.endowment(45, 10, 50_000, timing="immediate"),
        Policy.term_assurance(45, 10, 50_000),
        Policy.pure_endowment(45, 10, 50_000),
        Policy.annuity(60, 5_000, timing="arrears"),
        Policy.annuity(60, 5_000, defer=4),
    ],
)
@pytest.mark.parametrize("year", [1, 4, 10])
@pytest.mark.parametrize("basis", [OFFICE, BASIS.replace(bonus=CompoundBonus(0.02), expenses=PerPayment(9))])
def test_mortality_profit_agrees_with_the_policy(policy, year, basis):
    profit = ex.mortality_profit(ex.death_strain_at_risk(policy, basis, year), policies=500, deaths=3)
    assert profit.value == pytest.approx(
        policy.mortality_profit(basis, year, policies=500, deaths=3), abs=1e-5
    )


def test_variances_agree_with_the_factors():
    expected = endowment_variance(BASIS, 50, 10, timing="immediate", amount=7)
    assert ex.variance("EAbar:[50]:<10>", BASIS, 7).value == pytest.approx(expected)
    for symbol, term, timing in [
        ("a:[50]", None, "arrears"),
        ("adue:[50]:<9>", 9, "advance"),
        ("abar:[50]", None, "continuous"),
    ]:
        expected = annuity_variance(BASIS, 50, term, timing=timing)
        assert ex.variance(symbol, BASIS).value == pytest.approx(
            expected, rel=1e-3 if "bar" in symbol else 1e-9
        )


@pytest.mark.parametrize(
    "policy",
    [
        Policy.whole_life(50, 9_000),
        Policy.endowment(50, 25, 9_000),
        Policy.annuity(60, 900, timing="arrears"),
    ],
)
def test_percentiles_agree_with_the_loss_distribution(policy):
    premium = round(1.1 * policy.premium(OFFICE), 2)
    chance = policy.loss(OFFICE, premium=premium).probability_of_loss()
    assert ex.loss_probability(policy, OFFICE, premium).value == pytest.approx(chance)
    assert ex.percentile_premium(policy, OFFICE, 0.1).value == pytest.approx(
        policy.percentile_premium(OFFICE, 0.1)
    )
    held = policy.percentile_reserve(OFFICE, 5, premium, loss_probability=0.05)
    assert ex.percentile_reserve(policy, OFFICE, 5, premium, loss_probability=0.05).value == pytest.approx(
        held
    )


def test_payments_in_a_state_agree_with_thieles_equation():
    model = multistate.MarkovModel({("healthy", "sick"): 0.03, ("healthy", "dead"): 0.01})
    benefits = [multistate.LumpSum("healthy", "sick", 900), multistate.Maturity("healthy", 400)]
    policy = multistate.MarkovPolicy(
        age=40, term=10, benefits=benefits, premiums=multistate.Premium("healthy")
    )
    expected = policy.reserve(multistate.MarkovBasis(model, interest=0.05), t=4, state="healthy", premium=50)
    forces = {"sick": 0.03, "dead": 0.01}
    quantity = ex.in_state(forces, 0.05, term=10, t=4, on={"sick": 900}, maturity=400, premium=50)
    assert quantity.value == pytest.approx(expected)
    assert ex.in_state(forces, force_of_interest=0.06, annuity=3).value == pytest.approx(30)


def test_a_figure_is_printed_exactly_or_not_at_all():
    assert [ex.money(-1_234.5), ex.percent(0.1 + 0.2), ex.percent(0), ex.percent(1)] == [
        "−£1,234.50",
        "30%",
        "0%",
        "100%",
    ]
    for word, value in [(ex.money, 10.005), (ex.percent, 1.06 / 1.04 - 1)]:
        with pytest.raises(ActulibError, match="Round it"):
            word(value)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"expenses": Initial(of_annual_premium=0.5, of_sum=0.01)},
            "50% of the total of a full year's premiums plus 1% of the sum",
        ),
        (
            {"expenses": Renewal(30)},
            "£30 at the start of each policy year from the second, while the policy is in force",
        ),
        (
            {"expenses": Renewal(30, start="year-1", during="premiums")},
            "the first included, while premiums are payable",
        ),
        ({"expenses": Renewal(30, inflation=0.02)}, "is for policy year 2, and rises by 2% compound"),
        ({"expenses": Renewal(30, inflation=0.02, quoted_year=1)}, "is for policy year 1"),
        (
            {"expenses": Renewal(60, frequency=12)},
            "£60 a year, paid monthly in advance but for the very first",
        ),
        ({"expenses": Renewal(of_premium=0.03)}, "3% of each premium after the very first"),
        (
            {"expenses": Renewal(of_premium=0.03, start="year-2")},
            "3% of each premium from the second policy year",
        ),
        (
            {"expenses": Claim(50, of_benefit=0.01, on="maturity")},
            "£50 plus 1% of the whole benefit paid, paid with each maturity",
        ),
        ({"expenses": PerPayment(5)}, "£5, with each annuity payment"),
        ({"bonus": SimpleBonus(0.03, vesting="year-start")}, "simple, at 3% a year, added at the start"),
        ({"bonus": SuperCompoundBonus(0.03, 0.05, terminal=0.2)}, "5% a year of earlier bonuses"),
        (
            {"bonus": CompoundBonus(0, terminal=0.2, terminal_of="sum")},
            "Terminal bonus: 20% of the basic sum",
        ),
        (
            {"mortality": ConstantForce(0.02), "force_of_interest": 0.05},
            "of 0.02\n- Force of interest: 5% a year",
        ),
        ({"mortality": ("PMA92C20", "PFA92C20")}, "PMA92C20 for the first life and PFA92C20 for the second"),
        ({"method": "udd"}, "deaths are uniformly distributed"),
        ({"mortality": LifeTable.from_q([0.5], name="<b>$1*")}, r"\<b\>\$1\*"),
    ],
)
def test_a_basis_in_words(changes, words):
    assert words in ex.describe(BASIS.replace(**changes))
