"""Contracts against figures from outside the code.

The expected values are independent full-precision recalculations of answers in a CM1 course, in IFoA
examiners' reports, in the SOA's FAM-L sample questions, and in Dickson, Hardy and Waters.
"""

from pathlib import Path

import numpy as np
import pytest

import actulib as al
from actulib import (
    AnnuityBenefit,
    Claim,
    Compound,
    CompoundBonus,
    DeathBenefit,
    Initial,
    LastSurvivor,
    Linear,
    MaturityBenefit,
    Policy,
    Premiums,
    Renewal,
    ReturnOfPremiums,
    SimpleBonus,
)
from tests.shared import reference
from tests.valuation import test_published as factors
from tests.valuation.test_published import AT_ONCE, COUPLE, FLOWING, S4, S6, U4, U6

S8, SULT = al.Basis("AM92 Select", 0.08), al.Basis("Standard Ultimate", 0.05)


def costing(basis, *expenses, **changes):
    return basis.replace(expenses=expenses, **changes)


def with_profits(vesting, timing, *expected):
    basis = S8.replace(bonus=CompoundBonus(0.0384615, vesting=vesting))
    return basis, Policy.endowment(45, 20, 100_000, timing=timing).value, *expected


def block_profit(basis):
    return PER_THOUSAND.profit(
        basis,
        year=6,
        experience=basis.replace(interest=0.035),
        policies=15_500,
        deaths=295,
        expenses=76_500,
        surrenders=625,
        surrender_value=0.85 * PER_THOUSAND.reserve(basis, 6),
    )


def first_year_strain(basis):
    policy = Policy.whole_life(35, 1_000)
    preliminary_term = Policy.whole_life(36, 1_000).net_premium_reserve(basis, 0)
    return policy.reserve(basis, 1) - preliminary_term


def pension_package(basis):
    benefits = [
        AnnuityBenefit(25_000, frequency=12, on="x"),
        AnnuityBenefit(15_000, frequency=12, on="y-after-x"),
        DeathBenefit(200_000, 5, on="x", **AT_ONCE),
    ]
    return [Policy(LastSurvivor(60, 62), each).value(basis) for each in [*benefits, benefits]]


REFUND = Policy(40, [MaturityBenefit(30_000, 25), ReturnOfPremiums()])
ENDOWMENT, FIVE_PERCENT = Policy.endowment(45, 25, 75_000), costing(U4, Renewal(of_premium=0.05))
EXPERIENCE = al.Basis(al.table("AM92").scaled(q=0.73), 0.038, expenses=[Renewal(78), Claim(150)])
SINGLE, SINGLE_BASIS = (
    Policy.endowment(48, 5, 30_000, frequency="single"),
    costing(S4, Initial(360), Renewal(45)),
)
DECREASING = Policy.term_assurance(50, 10, Linear(150_000, -10_000), **AT_ONCE)
DECREASING_BASIS = costing(U4, Initial(300), Renewal(43), Claim(400))
PER_THOUSAND = Policy.endowment(40, 20, 1_000)
COMMISSION = costing(S4, Initial(of_premium=0.6), Renewal(of_premium=0.06))
TWO_DEATHS = Policy(LastSurvivor(60, 55), [DeathBenefit(100_000, on="joint"), DeathBenefit(50_000)])
MONTHLY_TERM = Policy.term_assurance(30, 35, 250_000, frequency=12, **AT_ONCE)
FALLING = Policy.endowment(45, 15, Linear(150_000, -5_000))
PENSION = Policy(65, [AnnuityBenefit(19_000, timing="arrears"), DeathBenefit(50_000)], Premiums("single"))
BY_STATE = [(25_000, "joint"), (20_000, "y-after-x"), (15_000, "x-after-y")]

# The basis, the calculation, its value, and its value with uniform deaths where that differs.
CASES = {
    "variable-benefits-02": (
        S4,
        lambda b: Policy(40, ReturnOfPremiums(25)).value(b, premium=670),
        587.031276557,
    ),
    "variable-benefits-03": (S4, lambda b: REFUND.value(b, premium=670), 10660.812438),
    "with-profits-01": (U4, lambda b: SimpleBonus(0.05).sum_assured(10_000, 3), 11500),
    "with-profits-02": (U4, lambda b: CompoundBonus(0.039).sum_assured(10_000, 3), 11216.22319),
    "with-profits-03": (U4, lambda b: al.SuperCompoundBonus(0.03, 0.075).sum_assured(10_000, 3), 10969.1875),
    "with-profits-04": (
        U4.replace(bonus=SimpleBonus(0.03, vesting="year-start")),
        Policy.whole_life(40, 2_000).value,
        938.538917875,
    ),
    "with-profits-05": with_profits("year-end", "year-end", 46763.8910232),
    "with-profits-06": with_profits("year-start", "year-end", 46982.1672885),
    "with-profits-07": with_profits("year-end", "immediate", 46986.5314208, 46987.9870641),
    "with-profits-08": with_profits("continuous", "immediate", 47098.8810041, 47099.2662307),
    "with-profits-09": (
        U4,
        lambda b: SimpleBonus(0.1, vesting="year-start-from-2").sum_assured(20_000, 9),
        36000,
    ),
    "with-profits-10": (
        costing(U4, Initial(200), Renewal(30), bonus=SimpleBonus(0.06)),
        Policy.endowment(45, 15, 25_000, frequency="single").premium,
        26849.1874072,
    ),
    "with-profits-11": (
        costing(U6, Renewal(40), Claim(300), bonus=CompoundBonus(0.019231)),
        lambda b: Policy.whole_life(45, 100_000).reserve(b, 5, 2_500, declared=CompoundBonus(0.03)),
        2943.15330704,
    ),
    "with-profits-12": (
        costing(
            U4,
            Renewal(90, of_premium=0.025),
            Claim(1_000, on="death"),
            Claim(500, on="maturity"),
            bonus=CompoundBonus(0.04),
        ),
        lambda b: Policy.endowment(35, 30, 100_000, frequency=4, **AT_ONCE).reserve(
            b, 25, 615.61, declared=145_000
        ),
        234879.406521,
        234882.12769,
    ),
    "with-profits-13": (
        costing(
            S4,
            Initial(275, of_annual_premium=0.75),
            Renewal(65, of_premium=0.025),
            Claim(200),
            bonus=SimpleBonus(0.02),
        ),
        Policy.whole_life(55, 75_000, frequency=12, premium_term=30, **AT_ONCE).premium,
        263.691187305,
        263.780209109,
    ),
    "gross-premiums-03": (
        costing(U4, Initial(160, of_premium=0.75), Renewal(50, of_premium=0.04), Claim(of_sum=0.025)),
        Policy.whole_life(45, 10_000, premium_term=10, **AT_ONCE).premium,
        537.711552679,
        537.736815104,
    ),
    "gross-premiums-04": (
        costing(S6, Initial(of_premium=0.015), Renewal(120, start="year-1", inflation=0.019231)),
        Policy.annuity(60, 8_500, frequency=12).premium,
        100626.490976,
        100570.944739,
    ),
    "gross-premiums-05": (
        costing(U4, Initial(of_annual_premium=0.8), Renewal(of_annual_premium=0.04), al.PerPayment(15)),
        lambda b: (
            12
            * Policy.annuity(40, 12_400, defer=20, frequency=4, premiums=Premiums(12)).premium(
                b, profit=al.Profit(of_annual_premium=0.02)
            )
        ),
        5979.50003214,
        5978.50066072,
    ),
    "gross-premiums-13": (
        U4,
        Policy(60, [ReturnOfPremiums(5), DeathBenefit(100_000, 15, defer=5)]).premium,
        1808.34462157,
    ),
    "reserves-01": (FIVE_PERCENT, lambda b: ENDOWMENT.reserve(b, 10, 2_132), 20898.0227815),
    "reserves-02": (FIVE_PERCENT, lambda b: ENDOWMENT.next_reserve(b, 10, 20_898, 2_132), 23610.677116),
    "reserves-03": (FIVE_PERCENT, lambda b: ENDOWMENT.previous_reserve(b, 10, 20_898, 2_132), 18275.6668769),
    "reserves-04": (
        FIVE_PERCENT,
        lambda b: ENDOWMENT.profit(b, 11, 2_132, experience=EXPERIENCE, opening=20_898, closing=23_611),
        45.03671257,
    ),
    "reserves-06": (
        U4,
        lambda b: Policy.pure_endowment(40, 20, frequency="single").asset_share(b, 20, 100),
        232.538321322,
    ),
    "reserves-07": (SINGLE_BASIS, SINGLE.premium, 25201.5139139),
    "reserves-08": (SINGLE_BASIS, lambda b: SINGLE.retrospective_reserve(b, 1), 25828.4708231),
    "reserves-09": (SINGLE_BASIS, lambda b: SINGLE.retrospective_reserve(b, 2), 26807.8827616),
    "reserves-10": (SINGLE_BASIS, lambda b: SINGLE.retrospective_reserve(b, 3), 27827.9505721),
    "reserves-11": (SINGLE_BASIS, lambda b: SINGLE.reserve(b, 2), 26807.8827616),
    "reserves-12": (U4, lambda b: Policy.endowment(50, 15, 10_000).net_premium_reserve(b, 10), 5956.54960134),
    "reserves-15": (DECREASING_BASIS, DECREASING.premium, 491.386610278, 491.413368503),
    "reserves-16": (
        DECREASING_BASIS,
        lambda b: DECREASING.reserve(b, 4, 491.31),
        -59.6203293636,
        -59.4692324713,
    ),
    "reserves-17": (COMMISSION, PER_THOUSAND.premium, 36.977946936),
    "reserves-18": (COMMISSION, lambda b: PER_THOUSAND.reserve(b, 5), 166.274296321),
    "reserves-19": (COMMISSION, block_profit, -255351.433802),
    "joint-lives-06": (COUPLE, TWO_DEATHS.premium, 2962.57351086),
    "joint-lives-07": (COUPLE, lambda b: TWO_DEATHS.reserve(b, 9, 2_962.50), 28330.1537987),
    "faml-6.1": (
        SULT.replace(interest=0.03),
        Policy(80, [DeathBenefit(1_000, 2), ReturnOfPremiums()]).premium,
        35.35922286,
    ),
    "faml-6.18": (
        SULT,
        Policy(40, [AnnuityBenefit(30_000, defer=20), ReturnOfPremiums(20)], Premiums("single")).premium,
        166362.8387,
    ),
    "faml-7.20": (
        costing(SULT, Initial(300, of_premium=0.3), Renewal(30, of_premium=0.04)),
        first_year_strain,
        -277.1930332,
    ),
    "faml-6.22": (
        SULT.replace(method="udd"),
        Policy.whole_life(45, 100_000, frequency=12, premium_term=20, **AT_ONCE).premium,
        102.406687,
    ),
    "dhw-7.1": (
        al.Basis("Standard Select", 0.05),
        Policy.endowment(50, 20, 500_000).net_premium,
        15114.32517,
    ),
    "cm1-2025a-11": (U6, Policy.whole_life(55, Compound(50_000, 0.0192308)).premium, 1463.366648),
    "cm1-2021-apr-q7": (
        costing(
            S6,
            Initial(200, of_premium=0.75),
            Renewal(of_premium=0.025),
            Claim(140),
            bonus=CompoundBonus(0.0192308),
        ),
        Policy.endowment(45, 20, 150_000).premium,
        6493.25893,
    ),
    "cm1-2022-apr-q11": (
        costing(S4, Initial(250, of_premium=0.6), Renewal(of_premium=0.03)),
        lambda b: [
            MONTHLY_TERM.premium(b),
            MONTHLY_TERM.retrospective_reserve(b.replace(interest=0.06), 25, 50),
        ],
        [49.4997047, 15953.3363],
    ),
    "cm1-2023-apr-q8": (COUPLE, pension_package, [379333.538, 33432.7495, 3250.55514, 416016.843]),
    "cm1-2023-sep-q8": (
        costing(U6, Initial(300, of_premium=0.25), Renewal(of_premium=0.03), Claim(of_benefit=0.02)),
        lambda b: [FALLING.premium(b), FALLING.reserve(b, 5)],
        [3735.75608, 18813.0404],
    ),
    "cm1-2024-apr-q8": (
        U6,
        lambda b: [
            PENSION.reserve(b, 1),
            PENSION.death_strain_at_risk(b, 1),
            PENSION.mortality_profit(b, 1, policies=200, deaths=3),
        ],
        [197378.204, -166378.204, 25189.6601],
    ),
}

# Contracts whose bases and values are listed with the factors' cases.
BENEFITS = {
    "annuities-assurances-01": Policy.annuity(40, guarantee=10, **FLOWING),
    "annuities-assurances-02": Policy.annuity(al.Life(55, 1), term=4),
    "annuities-assurances-03": Policy.term_assurance(40, 10),
    "annuities-assurances-04": Policy.annuity(50, term=15, frequency=12),
    "annuities-assurances-05": Policy.annuity(50, frequency=12, guarantee=15),
    "annuities-assurances-06": Policy(60, DeathBenefit(2_000, delay=0.5, **AT_ONCE)),
    "annuities-assurances-07": Policy.endowment(30, 25, **AT_ONCE),
    "annuities-assurances-08": Policy.annuity(30, term=25, **FLOWING),
    "annuities-assurances-10": Policy.annuity(40, al.Schedule([100] * 5 + [150] * 5), **FLOWING),
    "annuities-assurances-11": Policy.term_assurance(40, 2, 10_000),
    "annuities-assurances-12": Policy.term_assurance(40, 2, 10_000),
    "annuities-assurances-13": Policy.endowment(50, 2, **AT_ONCE),
    "annuities-assurances-14": Policy.endowment(45, 20, **AT_ONCE),
    "variable-benefits-01": Policy.whole_life(50, Compound(100_000, 0.019231)),
    "variable-benefits-04": Policy.endowment(50, 10, Linear(1, 1), **AT_ONCE),
    "variable-benefits-05": Policy.annuity(50, Linear(1, 1), timing="arrears"),
    "variable-benefits-06": Policy.annuity(40, Linear(1, 1), **FLOWING),
    "variable-benefits-07": Policy.term_assurance(52, 8, Linear(120_000, 10_000)),
    "variable-benefits-08": Policy.annuity(40, Compound(200, 0.05, "continuous"), defer=20, **FLOWING),
    "variable-benefits-09": Policy.annuity(
        67, Compound(18_000, 0.0023726, "per-payment"), timing="arrears", frequency=12
    ),
    "joint-lives-05": Policy.whole_life(al.Joint(40, 40), **AT_ONCE),
    "joint-lives-16": Policy(
        LastSurvivor(60, 65), [AnnuityBenefit(amount, timing="arrears", on=on) for amount, on in BY_STATE]
    ),
}
CASES |= {
    name: (factors.CASES[name][0], policy.value, *factors.CASES[name][2:])
    for name, policy in BENEFITS.items()
}

# Profit testing and multiple decrements, which the library does not cover.
NOT_COVERED = {"cm1-2022-sep-q9", "cm1-2023-apr-q4", "cm1-2025-apr-q6"}


@pytest.mark.parametrize("name", CASES)
def test_published_case(name):
    basis, calculate, *expected = CASES[name]
    for each, value in zip([basis, basis.replace(method="udd")], expected, strict=False):
        assert calculate(each) == pytest.approx(value, rel=1e-8)


def reference_cases():
    return [*reference("course")["cases"], *reference("outside")["cases"], *reference("past-papers")]


def figures(case):
    computed = case["computed"]
    return np.ravel(list(computed.values()) if isinstance(computed, dict) else computed).tolist()


def test_the_expected_values_are_those_of_the_reference():
    for case in reference_cases():
        if case["id"] in CASES:
            value, *udd = CASES[case["id"]][2:]
            assert np.ravel(value).tolist() == figures(case), case["id"]
            assert udd == ([case["computed_udd"]] if "computed_udd" in case else []), case["id"]


def test_every_reference_case_is_in_some_test():
    tests = Path(__file__).parents[1].rglob("test_*.py")
    text = "\n".join(path.read_text(encoding="utf-8") for path in tests)
    for case in reference_cases():
        if case["id"] not in NOT_COVERED | CASES.keys() | factors.CASES.keys():
            assert all(str(figure) in text for figure in figures(case)), case["id"]
