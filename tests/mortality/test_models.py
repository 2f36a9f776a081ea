import json
import math

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad

import actulib as al
from actulib.mortality import from_record, to_record

AM92, SELECT = al.table("AM92"), al.table("AM92 Select")
LAWS = [
    al.ConstantForce(0.02),
    al.DeMoivre(100.5),
    al.Gompertz(3e-5, 1.1),
    al.Makeham(7e-4, 5e-5, 10**0.04),
    al.G82(),
    al.table("SSSM"),
    al.G82().scaled(force=2).plus_force(0.01).rated(2.5),
    al.ConstantForce(0.01).spliced(50.25, al.G82()),
]
TABLES = [
    SELECT,
    SELECT.scaled(q=3),
    SELECT.scaled(force=5).rated(-3),
    SELECT.spliced(65, "PFA92C20"),
    al.table("SSSM").scaled(q=0.5),
    al.LifeTable.from_q([0.1] * 9, 40, select=[[0.01, 0.02, 0.03, 0.04, 0.05]], name="Own"),
]


@pytest.mark.parametrize("law", LAWS, ids=str)
def test_a_law_survives_as_the_integral_of_its_force(law):
    hazard, _ = quad(lambda t: law.force(45.5, 0.25 + t), 0, 20.3, points=[1.75, 4.5], epsabs=1e-13)
    assert law.p(45.5, 20.3, duration=0.25) == pytest.approx(math.exp(-hazard), rel=1e-10)


@pytest.mark.parametrize(
    "function", [lambda y: 5e-4 + 10 ** (0.038 * y - 4.12), lambda y: 5e-4 + math.pow(10, 0.038 * y - 4.12)]
)
def test_any_function_serves_as_the_force(function):
    ours, law = (al.Basis(mortality, 0.045) for mortality in (al.ForceFunction(function), al.G82()))
    assert al.annuity(ours, 60.3, timing="continuous") == pytest.approx(
        al.annuity(law, 60.3, timing="continuous"), rel=1e-11
    )


def test_a_function_may_be_constant_or_end_at_an_age():
    assert al.ForceFunction(lambda y: 0.02).expectation(40, complete=True) == pytest.approx(50)
    assert al.ForceFunction(lambda y: 1 / (100 - y), omega=100).expectation(
        40, complete=True
    ) == pytest.approx(30)
    with pytest.raises(al.ActulibError, match="omega"):
        al.ForceFunction(lambda y: 1 / (100 - y)).expectation(40)


@pytest.mark.parametrize("mortality", LAWS + TABLES, ids=lambda m: m.name)
def test_l_d_p_and_q_agree(mortality):
    lives = mortality.l(40, np.arange(9))
    assert mortality.p(40, np.arange(9)) == pytest.approx(lives / lives[0], rel=1e-12)
    assert mortality.d(40, np.arange(8)) == pytest.approx(-np.diff(lives), rel=1e-9)
    assert mortality.q(40, 3, defer=2) == pytest.approx((lives[2] - lives[5]) / lives[0], rel=1e-9)
    assert lives[6] == pytest.approx(mortality.ultimate.l(46), rel=1e-12)


@pytest.mark.parametrize("mortality", LAWS + TABLES, ids=lambda m: m.name)
def test_commutation_columns_and_expectations_give_the_factors(mortality):
    basis, columns, rising = al.Basis(mortality, 0.05), mortality.commutation(0.05), al.Linear(1, 1)
    ratios = [
        column(40, 1) / columns.D(40, 1) for column in (columns.N, columns.S, columns.M, columns.R, columns.C)
    ]
    assert ratios == pytest.approx(
        [
            al.annuity(basis, 40, duration=1),
            al.annuity(basis, 40, duration=1, amount=rising),
            al.assurance(basis, 40, duration=1),
            al.assurance(basis, 40, duration=1, amount=rising),
            al.assurance(basis, 40, 1, duration=1),
        ]
    )
    for complete in (False, True):
        expected = al.expectation_of_life(basis, 40, duration=0.5, complete=complete)
        assert mortality.expectation(40, 0.5, complete=complete) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("mortality", LAWS + TABLES, ids=lambda m: m.name)
def test_a_record_brings_back_the_same_mortality(mortality):
    assert from_record(json.loads(json.dumps(to_record(mortality)))) == mortality


def test_loadings():
    q = AM92.q(80)
    assert AM92.scaled(q=1.5).q(80) == pytest.approx(1.5 * q)
    assert AM92.scaled(force=1.5).q(80) == pytest.approx(1 - (1 - q) ** 1.5)
    assert AM92.plus_force(0.01).p(80) == pytest.approx((1 - q) * math.exp(-0.01))
    assert AM92.rated(5).q(75) == pytest.approx(q)
    assert AM92.scaled(q=6).q([100, 110]).tolist() == [1, 1]
    assert AM92.scaled(q=0.5).q(120) == AM92.scaled(force=0).q(120) == 1
    assert AM92.scaled(q=2).select.q(55, duration=1) == pytest.approx(2 * 0.004903)
    assert AM92.q(80) == q


def test_a_splice_changes_table_at_its_age():
    pensioners = al.table("PFA92C20")
    spliced = SELECT.spliced(65, pensioners)
    assert spliced.p(60, 10) == pytest.approx(SELECT.p(60, 5) * pensioners.p(65, 5))
    assert spliced.q(70) == pytest.approx(pensioners.q(70))


def test_a_select_period_of_any_length():
    table = TABLES[-1]
    assert table.q(40, duration=np.arange(7)).tolist() == [0.01, 0.02, 0.03, 0.04, 0.05, 0.1, 0.1]


def test_fractional_ages_follow_the_method():
    q = AM92.q(80)
    assert AM92.q(80.5, 0.5) == pytest.approx(0.5 * q / (1 - 0.5 * q))
    assert AM92.q(80.5, 0.5, method="constant-force") == pytest.approx(1 - (1 - q) ** 0.5)
    assert AM92.force(80.5) == pytest.approx(q / (1 - 0.5 * q))
    assert AM92.force(80, method="constant-force") == pytest.approx(-math.log(1 - q))


def test_the_estimated_force_is_close_to_the_graduation():
    ages = np.arange(19, 111)
    assert AM92.scaled(q=1).force(ages) == pytest.approx(AM92.force(ages), abs=2e-6)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: al.LifeTable.from_q([0.1, 1.2], 40), "1.2 at age 41"),
        (lambda: al.LifeTable.from_q([0.1, math.nan]), "finite"),
        (lambda: al.LifeTable.from_q([]), "one rate for each age"),
        (lambda: al.LifeTable.from_l([100, 90, 95], 7), "rises at age 9"),
        (lambda: al.LifeTable.from_q([0.1] * 5, 40, select=[[0.1]], first_select_age=30), "from age 31"),
        (lambda: al.ConstantForce(-0.01), "0 or more"),
        (lambda: al.Gompertz(1e-5, 0.9), "above 1"),
        (lambda: AM92.scaled(), "what to scale"),
        (lambda: AM92.rated(1.5), "whole number"),
        (lambda: AM92.spliced(10, "PFA92C20"), "outside"),
        (lambda: SELECT.q(91), "17 to 90"),
        (lambda: SELECT.q(40.5), "whole ages"),
        (lambda: al.DeMoivre(100).q(100), "outside"),
        (lambda: to_record(al.ForceFunction(abs)), "cannot be stored"),
        (lambda: from_record({"kind": "newer"}), "newer release"),
    ],
)
def test_bad_input_names_its_cause(build, message):
    with pytest.raises(al.ActulibError, match=message):
        build()


@pytest.mark.parametrize("build", [al.LifeTable.from_q, al.LifeTable.from_l])
def test_a_pandas_index_of_ages_is_not_passed_over(build):
    column = pd.Series([0.5, 0.25], index=[40, 41])
    with pytest.raises(al.ActulibError, match="first_age=40"):
        build(column)
    assert build(column, first_age=40).q(40) == build(column.reset_index(drop=True)).q(0) == 0.5
