"""Factors and probabilities against figures from outside the code.

The expected values are independent full-precision recalculations of answers in a CM1 course, in IFoA
examiners' reports, and in Finan's manual for exam MLC.
"""

import math

import pytest

import actulib as al
from actulib import Compound, Joint, LastSurvivor, Linear, annuity, assurance, endowment, pure_endowment

U4, U6 = al.Basis("AM92", 0.04), al.Basis("AM92", 0.06)
S4, S6 = al.Basis("AM92 Select", 0.04), al.Basis("AM92 Select", 0.06)
COUPLE = al.Basis(("PMA92C20", "PFA92C20"), 0.04)
ELT = al.table("ELT15 Males")
ELT_SELECT = al.LifeTable.from_q(ELT.rates, select=[[0.9 * ELT.q(45)]], first_select_age=45)
ILT = al.Basis(al.Makeham(0.0007, 5e-5, 10**0.04), 0.06)
T = al.Basis(al.LifeTable.from_l(range(100, 0, -10)), 0.04)
AT_ONCE, FLOWING = {"timing": "immediate"}, {"timing": "continuous"}


def forces(*mu, delta=0.0):
    return al.Basis([al.ConstantForce(each) for each in mu], force_of_interest=delta)


def one_year(*q):
    return al.Basis([al.LifeTable.from_q([each]) for each in q])


def refunds(basis):
    return assurance(basis, 40, 25, amount=Linear(670, 670))


def by_who_is_alive(basis):
    both = Joint(60, 65)
    states = [(25_000, both), (20_000, al.Reversionary(60, 65)), (15_000, al.Reversionary(60, 65).swapped())]
    return sum(annuity(basis, status, timing="arrears", amount=amount) for amount, status in states)


# The basis, the calculation, its value, and its value with uniform deaths where that differs.
CASES = {
    "annuities-assurances-01": (
        forces(0.02, delta=0.05),
        lambda b: annuity(b, 40, guarantee=10, **FLOWING),
        14.9634625742,
    ),
    "annuities-assurances-02": (S4, lambda b: annuity(b, 55, 4, duration=1), 3.74570095929),
    "annuities-assurances-03": (S6, lambda b: assurance(b, 40, 10), 0.0100979811567),
    "annuities-assurances-04": (U4, lambda b: annuity(b, 50, 15, frequency=12), 11.0259801193, 11.0241633469),
    "annuities-assurances-05": (
        U4,
        lambda b: annuity(b, 50, frequency=12, guarantee=15),
        17.3177048372,
        17.315186799,
    ),
    "annuities-assurances-06": (
        S6,
        lambda b: assurance(b, 60, amount=2000, delay=0.5, **AT_ONCE),
        650.661494765,
        650.753547364,
    ),
    "annuities-assurances-07": (
        U6,
        lambda b: endowment(b, 30, 25, **AT_ONCE),
        0.239548996787,
        0.239551143683,
    ),
    "annuities-assurances-08": (U6, lambda b: annuity(b, 30, 25, **FLOWING), 13.0545194098, 13.0506796987),
    "annuities-assurances-09": (
        U6,
        lambda b: 1 - math.log(1.06) * annuity(b, 30, 25, **FLOWING),
        0.239327407907,
        0.239551143683,
    ),
    "annuities-assurances-10": (
        forces(0.01, delta=0.04),
        lambda b: annuity(b, 40, amount=al.Schedule([100] * 5 + [150] * 5), **FLOWING),
        959.208803934,
    ),
    "annuities-assurances-11": (U4, lambda b: assurance(b, 40, 2, amount=10_000), 18.3758310096),
    "annuities-assurances-12": (
        U4.replace(mortality=al.table("AM92").scaled(force=5)),
        lambda b: assurance(b, 40, 2, amount=10_000),
        91.525015607,
    ),
    "annuities-assurances-13": (
        U4.replace(method="constant-force"),
        lambda b: endowment(b, 50, 2, **AT_ONCE),
        0.924748397103,
    ),
    "annuities-assurances-14": (
        al.Basis(ELT_SELECT, 0.04),
        lambda b: endowment(b, 45, 20, **AT_ONCE),
        0.48230587323,
        0.482312497429,
    ),
    "variable-benefits-01": (
        U6,
        lambda b: assurance(b, 50, amount=Compound(100_000, 0.019231)),
        32286.3115008,
    ),
    "variable-benefits-02": (S4, refunds, 587.031276557),
    "variable-benefits-03": (
        S4,
        lambda b: refunds(b) + pure_endowment(b, 40, 25, amount=30_000),
        10660.812438,
    ),
    "variable-benefits-04": (
        U4,
        lambda b: endowment(b, 50, 10, amount=Linear(1, 1), **AT_ONCE),
        6.67297236124,
        6.67298600446,
    ),
    "variable-benefits-05": (
        U4,
        lambda b: annuity(b, 50, timing="arrears", amount=Linear(1, 1)),
        213.562890274,
    ),
    "variable-benefits-06": (
        forces(0.02, delta=0.04),
        lambda b: annuity(b, 40, amount=Linear(1, 1), **FLOWING),
        286.194439445,
    ),
    "variable-benefits-07": (
        U4,
        lambda b: assurance(b, 52, 8, amount=Linear(120_000, 10_000)),
        5047.45950245,
    ),
    "variable-benefits-08": (
        al.Basis(al.table("AM92 Select").spliced(60, "PFA92C20"), 0.05),
        lambda b: annuity(b, 40, defer=20, amount=Compound(200, 0.05, "continuous"), **FLOWING),
        1947.17041895,
    ),
    "variable-benefits-09": (
        al.Basis("PFA92C20", 0.07),
        lambda b: annuity(
            b, 67, timing="arrears", frequency=12, amount=Compound(18_000, 0.0023726, "per-payment")
        ),
        243667.238155,
        243581.775425,
    ),
    "with-profits-08": (
        S4.replace(interest=0.08),
        lambda b: endowment(b, 45, 20, amount=Compound(100_000, 0.0384615, "continuous"), **AT_ONCE),
        47098.8810041,
        47099.2662307,
    ),
    "gross-premiums-10": (U4, lambda b: assurance(b, 60, 2, amount=50_000), 798.798530048),
    "gross-premiums-11": (U4, lambda b: al.assurance_variance(b, 60, 2, amount=50_000) ** 0.5, 6082.9089244),
    "reserves-06": (U4, lambda b: 100 / pure_endowment(b, 40, 20), 232.538321322),
    "joint-lives-01": (U4, lambda b: al.survival(b, Joint(45, 41), 3), 0.991812827847),
    "joint-lives-02": (U4, lambda b: al.force_of_mortality(b, Joint(38, 30)), 0.00137253274044),
    "joint-lives-03": (U4, lambda b: al.death_probability(b, Joint(50, 60), 4, defer=6), 0.0880282417359),
    "joint-lives-04": (U4, lambda b: al.survival(b, LastSurvivor(62, 65), 1), 0.999855974784),
    "joint-lives-05": (
        forces(0.005, 0.002, delta=0.05),
        lambda b: assurance(b, Joint(40, 40), **AT_ONCE),
        0.122807017544,
    ),
    "joint-lives-09": (forces(0.025), lambda b: al.survival(b, LastSurvivor(50, 60), 10), 0.95107090643),
    "joint-lives-10": (one_year(0.3, 0.5), lambda b: al.death_probability(b, Joint(0, 0)), 0.65),
    "joint-lives-11": (one_year(0.3, 0.5), lambda b: al.death_probability(b, LastSurvivor(0, 0)), 0.15),
    "joint-lives-12": (
        COUPLE,
        lambda b: 1000 * (90_000 - annuity(b, LastSurvivor(60, 60), amount=5000, **FLOWING)),
        1535102.84607,
        1547324.26355,
    ),
    "joint-lives-13": (
        COUPLE,
        lambda b: assurance(b, LastSurvivor(60, 60), moment=2, **AT_ONCE),
        0.101835843908,
        0.101805850278,
    ),
    "joint-lives-14": (
        COUPLE,
        lambda b: (1000 * al.annuity_variance(b, LastSurvivor(60, 60), amount=5000, **FLOWING)) ** 0.5,
        362091.169225,
        362131.929325,
    ),
    "joint-lives-16": (COUPLE, by_who_is_alive, 375894.640559),
    "joint-lives-17": (
        forces(0.02, 0.03),
        lambda b: al.expectation_of_life(b, Joint(40, 40), complete=True),
        20,
    ),
    "cm1-2025a-3": (
        S4,
        lambda b: [annuity(b, 50), assurance(b, 50), assurance(b, 50, moment=2)],
        [17.45422498, 0.3286836547, 0.1301673429],
    ),
    "ilt-two-lives-60-70": (
        ILT,
        lambda b: [annuity(b, Joint(60, 70)), assurance(b, LastSurvivor(60, 70))],
        [7.556329142, 0.3117958719],
    ),
    "cm1-2023-sep-q3": (
        forces(0.025, 0.01),
        lambda b: al.death_probability(b, al.Contingent(40, 40), defer=5),
        0.0206234106,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_published_case(name):
    basis, calculate, *expected = CASES[name]
    for each, value in zip([basis, basis.replace(method="udd")], expected, strict=False):
        assert calculate(each) == pytest.approx(value, rel=1e-8)


def test_cases_on_the_printed_l_column_of_elt15():
    """The printed l cannot be rebuilt from the five-decimal q: death probabilities differ by up to 0.07%."""
    females, males = al.Basis("ELT15 Females", 0.075), al.Basis("ELT15 Males")
    assert 200 / pure_endowment(females, 25, 5) == pytest.approx(287.649939742, rel=1e-5)  # reserves-13
    both_die = al.death_probability(males, LastSurvivor(50, 60), 10)  # joint-lives-08
    assert both_die == pytest.approx(1 - 0.983479870918, rel=7e-4)


@pytest.mark.parametrize(
    ("calculate", "expected"),
    [
        (lambda: annuity(T, LastSurvivor(7, 8)), "2.109467"),
        (lambda: assurance(T.replace(interest=0), 7), "1.000000000000"),
        (lambda: al.survival(T, 7.5, 0.25), "0.900000000000"),
        (lambda: annuity(T, 7.5), "1.761834"),
        (lambda: annuity(T, 7, defer=1), "0.949211"),
        (lambda: annuity(S4, 40), "20.009221"),
        (lambda: annuity(U4, 40), "20.005447"),
        (lambda: annuity(U4, 60, timing="arrears", frequency=12), "13.591938"),
        (lambda: annuity(U4.replace(method="udd"), 60, timing="arrears", frequency=12), "13.587182"),
        (
            lambda: al.assurance_variance(al.Basis(al.LifeTable.from_q([0.25, 1], 40), 0.05), 40),
            "0.000385642",
        ),
        (lambda: assurance(forces(0.02, delta=0.03), 40, amount=100_000, **AT_ONCE), "40000.000000"),
        (lambda: annuity(U4.replace(interest=0), 40, 25), "24.271200"),
        (lambda: annuity(U4, 110, 30), "1.571448"),
        (lambda: al.annuity_variance(S4, 52, 12, timing="arrears", amount=100), "13915.31"),
        (lambda: al.death_probability(forces(0.03, 0.02), al.Contingent(40, 40), 10), "0.236082"),
        (lambda: annuity(COUPLE, al.Reversionary(67, 64), 10), "0.433378"),
        (lambda: annuity(COUPLE, LastSurvivor(67, 64), defer=10), "8.1086"),
    ],
)
def test_edge_case(calculate, expected):
    value = calculate()
    assert type(value) is float
    assert f"{value:.{len(expected.partition('.')[2])}f}" == expected


def test_compound_interest_functions():
    """The 4% page of Formulae and Tables for Examinations (IFoA, 2002)."""
    rates = al.Interest(0.04)
    shown = [rates.nominal(12), rates.nominal_discount(4), rates.delta, rates.d, rates.v]
    assert shown == pytest.approx([0.039285, 0.039029, 0.039221, 0.038462, 0.961538], abs=5e-7)
    assert al.annuity_certain(0.04, 10, timing="arrears") == pytest.approx(8.1109, abs=5e-5)
    assert al.accumulation_certain(0.04, 10, timing="arrears") == pytest.approx(12.0061, abs=5e-5)
    assert al.annuity_certain(0.04, None, timing="arrears") == pytest.approx(25, rel=1e-12)
    assert al.Interest.from_nominal(rates.nominal(12), 12).i == pytest.approx(0.04)
    assert al.Interest.from_discount(rates.nominal_discount(4), 4).i == pytest.approx(0.04)
