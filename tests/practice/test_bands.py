"""The band of right answers: wide enough for a course's printed answers, and narrow enough to catch slips."""

import pytest

from actulib import (
    AnnuityBenefit,
    Basis,
    Claim,
    Compound,
    CompoundBonus,
    ConstantForce,
    DeathBenefit,
    Initial,
    Joint,
    LastSurvivor,
    Life,
    Linear,
    MaturityBenefit,
    PerPayment,
    Policy,
    Premiums,
    Profit,
    Renewal,
    ReturnOfPremiums,
    Schedule,
    SimpleBonus,
    table,
)
from actulib.practice import authoring as ex
from actulib.practice.bands import around, band, from_tables
from actulib.practice.schemes import Target
from tests.shared import reference

U4, U6, S4, S6, S8 = (
    Basis(name, rate)
    for name, rate in [("AM92", 0.04), ("AM92", 0.06)]
    + [("AM92 Select", rate) for rate in (0.04, 0.06, 0.08)]
)
U3, U55, ELT = Basis("AM92", 0.03), Basis("AM92", 0.055), Basis("ELT15 Males")
PAIR = Basis(("PMA92C20", "PFA92C20"), 0.04)
SINGLE = Premiums("single")
f, epv = ex.formula, ex.present_value


def forces(*mu, delta=None):
    return Basis([ConstantForce(each) for each in mu], force_of_interest=delta)


def bonus(vesting, timing):
    policy = Policy.endowment(45, 20, 100_000, timing=timing)
    return epv(policy, S8.replace(bonus=CompoundBonus(0.0384615, vesting=vesting)))


def annuities_and_assurances():
    term = Policy.term_assurance(40, 2, 10_000)
    stepped = Policy.annuity(40, Schedule([100] * 5 + [150] * 5), timing="continuous")
    return {
        1: epv(Policy.annuity(40, timing="continuous", guarantee=10), forces(0.02, delta=0.05)),
        2: epv(Policy.annuity(Life(55, 1), term=4), S4),
        3: epv(Policy.term_assurance(40, 10), S6),
        4: epv(Policy.annuity(50, term=15, frequency=12), U4),
        5: epv(Policy.annuity(50, guarantee=15, frequency=12), U4),
        6: epv(Policy(60, DeathBenefit(2_000, timing="immediate", delay=0.5)), S6),
        7: epv(Policy.endowment(30, 25, timing="immediate"), U6),
        8: epv(Policy.annuity(30, term=25, timing="continuous"), U6),
        9: f("1 - delta*abar:30:<25>", U6),
        10: epv(stepped, forces(0.01, delta=0.04)),
        11: epv(term, U4),
        12: epv(term, Basis(table("AM92").scaled(force=5), 0.04)),
        13: epv(Policy.endowment(50, 2, timing="immediate"), U4.replace(method="constant-force")),
    }


def variable_benefits():
    spliced = Basis(table("AM92 Select").spliced(60, "PFA92C20"), 0.05)
    rising = Compound(18_000, 0.0023726, "per-payment")
    return {
        1: epv(Policy(50, DeathBenefit(Compound(100_000, 0.019231))), U6),
        2: epv(Policy(40, ReturnOfPremiums(25)), S4, premium=670),
        3: epv(Policy(40, [MaturityBenefit(30_000, 25), ReturnOfPremiums()]), S4, premium=670),
        4: f("(IEAbar):50:<10>", U4),
        5: epv(Policy.annuity(50, Linear(1, 1), timing="arrears"), U4),
        6: epv(Policy.annuity(50, Linear(1, 1), timing="continuous"), forces(0.02, delta=0.04)),
        7: epv(Policy(52, DeathBenefit(Linear(120_000, 10_000), 8)), U4),
        8: epv(Policy.annuity(40, Compound(200, 0.05, "continuous"), defer=20, timing="continuous"), spliced),
        9: epv(Policy.annuity(67, rising, timing="arrears", frequency=12), Basis("PFA92C20", 0.07)),
    }


def with_profits():
    quarterly = Policy.endowment(35, 30, 100_000, timing="immediate", frequency=4)
    claims = [Claim(1_000, on="death"), Claim(500, on="maturity")]
    monthly = Policy.whole_life(55, 75_000, timing="immediate", frequency=12, premium_term=30)
    costs = [Initial(275, of_annual_premium=0.75), Renewal(65, of_premium=0.025), Claim(200)]
    return {
        1: f("10000*(1 + 3*0.05)"),
        2: f("10000*1.039^3"),
        3: f("10000 + 300*(1.075^3 - 1)/0.075"),
        4: epv(Policy.whole_life(40, 2_000), U4.replace(bonus=SimpleBonus(0.03, vesting="year-start"))),
        5: bonus("year-end", "year-end"),
        6: bonus("year-start", "year-end"),
        7: bonus("year-end", "immediate"),
        8: bonus("continuous", "immediate"),
        9: f("20000 + 8*2000"),
        10: ex.premium(
            Policy.endowment(45, 15, 25_000, frequency="single"),
            U4.replace(bonus=SimpleBonus(0.06), expenses=[Initial(200), Renewal(30)]),
        ),
        11: ex.reserve(
            Policy.whole_life(45, 100_000),
            U6.replace(bonus=CompoundBonus(0.019231), expenses=[Renewal(40), Claim(300)]),
            5,
            2_500,
            declared=CompoundBonus(0.03),
        ),
        12: ex.reserve(
            quarterly,
            U4.replace(bonus=CompoundBonus(0.04), expenses=[Renewal(90, of_premium=0.025), *claims]),
            25,
            615.61,
            declared=145_000,
        ),
        13: ex.premium(monthly, S4.replace(bonus=SimpleBonus(0.02), expenses=costs)),
    }


def gross_premiums():
    limited = Policy.whole_life(45, 10_000, timing="immediate", premium_term=10)
    costs = [Initial(160, of_premium=0.75), Renewal(50, of_premium=0.04), Claim(of_sum=0.025)]
    inflating = [Initial(of_premium=0.015), Renewal(120, start="year-1", inflation=0.019231)]
    pension = Policy.annuity(40, 12_400, defer=20, frequency=4, premiums=Premiums(12, 20))
    loaded = U4.replace(
        expenses=[Initial(of_annual_premium=0.8), Renewal(of_annual_premium=0.04), PerPayment(15)]
    )
    spread = f("sqrt(VAR)", VAR=ex.variance("TA:60:<2>", U4, 50_000))
    return {
        1: ex.percentile_premium(
            Policy.whole_life(50, 10_000), U3.replace(expenses=Renewal(of_premium=0.04, start="year-1")), 0.05
        ),
        2: f("1.01*P*a:<35> = 200000", Basis("PMA92C20", 0.05)),
        3: ex.premium(limited, U4.replace(expenses=costs)),
        4: ex.premium(Policy.annuity(60, 8_500, frequency=12), S6.replace(expenses=inflating)),
        5: f("12*M", M=ex.premium(pension, loaded, profit=Profit(of_annual_premium=0.02))),
        6: f("10000*v^3 - 200*adue:<3>", U55),
        7: f("-200*adue:<5>", U55),
        8: ex.reserve(Policy.term_assurance(60, 5, 10_000), U55, 0, 200),
        9: f(
            "sqrt((10000 + 200/d)^2*2TA:60:<5> + (200/d)^2*2PE:60:<5> "
            "- ((10000 + 200/d)*TA:60:<5> + 200/d*PE:60:<5>)^2)",
            U55,
        ),
        10: epv(Policy.term_assurance(60, 2, 50_000), U4),
        11: spread,
        12: f("P*adue:60:<2> = 50000*TA:60:<2> + 0.1*SD", U4, SD=spread),
        13: ex.premium(Policy(60, [ReturnOfPremiums(5), DeathBenefit(100_000, 15, defer=5)]), U4),
    }


def reserves():
    single, costs = (
        Policy.endowment(48, 5, 30_000, frequency="single"),
        S4.replace(expenses=[Initial(360), Renewal(45)]),
    )
    falling = Policy(50, DeathBenefit(Linear(150_000, -10_000), 10, timing="immediate"))
    office = U4.replace(expenses=[Initial(300), Renewal(43), Claim(400)])
    block, commission = (
        Policy.endowment(40, 20, 1_000),
        S4.replace(expenses=[Initial(of_premium=0.6), Renewal(of_premium=0.06)]),
    )
    held = {name: ex.reserve(block, commission, t) for name, t in [("V1", 5), ("V2", 6)]}
    return {
        1: ex.reserve(
            Policy.endowment(45, 25, 75_000), U4.replace(expenses=Renewal(of_premium=0.05)), 10, 2_132
        ),
        2: f("((20898 + 0.95*2132)*1.04 - 75000*q55)/p55", U4),
        3: f("(75000*q54 + 20898*p54)*v - 0.95*2132", U4),
        4: f("(20898 + 2132 - 78)*1.038 - 0.73*q55*75150 - (1 - 0.73*q55)*23611", U4),
        5: ex.percentile_reserve(Policy.whole_life(50, 75_000), U3, 8, 1_500, loss_probability=0.025),
        6: f("100/PE:40:<20>", U4),
        7: ex.premium(single, costs),
        **{7 + t: ex.retrospective_reserve(single, costs, t) for t in (1, 2, 3)},
        11: ex.reserve(single, costs, 2),
        12: ex.net_premium_reserve(Policy.endowment(50, 15, 10_000), U4, 10),
        13: f("200/PE:25:<5>", Basis("ELT15 Females", 0.075)),
        14: ex.percentile_reserve(
            Policy.whole_life(30, 50_000),
            Basis("AM92 Select", 0.03, expenses=Renewal(of_premium=0.05)),
            0,
            700,
            loss_probability=0.01,
            when="after",
        ),
        15: ex.premium(falling, office),
        16: ex.reserve(falling, office, 4, 491.31),
        17: ex.premium(block, commission),
        18: held["V1"],
        19: f(
            "(15500*(V1 + P) - 76500)*1.035 - 295000 - (14580 + 0.85*625)*V2",
            P=ex.premium(block, commission),
            **held,
        ),
    }


def joint_lives():
    both = Policy(LastSurvivor(60, 55), [DeathBenefit(100_000, on="joint"), DeathBenefit(50_000)])
    amounts = {"joint": 25_000, "y-after-x": 20_000, "x-after-y": 15_000}
    pension = Policy(
        Joint(60, 65),
        [AnnuityBenefit(amount, timing="arrears", on=on) for on, amount in amounts.items()],
        SINGLE,
    )
    return {
        1: f("3p:45:41", U4),
        2: f("mu38 + mu30", U4),
        3: f("6|4q:50:60", U4),
        4: f("p:last(62:65)", U4),
        5: f("Abar:50:50", forces(0.005, 0.002, delta=0.05)),
        6: ex.premium(both, PAIR),
        7: ex.reserve(both, PAIR, 9, 2_962.5),
        8: f("10p:last(50:60)", ELT),
        9: f("10p:last(50:50)", forces(0.025)),
        10: f("1 - 0.7*0.5"),
        11: f("0.3*0.5"),
        12: f("1000*(90000 - 5000*abar:last(60:60))", PAIR),
        15: f("24q68(x)*24q65(y)", PAIR),
        16: epv(pension, PAIR),
        17: f("ecirc:50:50", forces(0.02, 0.03)),
    }


CHAPTERS = {
    "annuities-assurances": annuities_and_assurances,
    "variable-benefits": variable_benefits,
    "with-profits": with_profits,
    "gross-premiums": gross_premiums,
    "reserves": reserves,
    "joint-lives": joint_lives,
}


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_band_admits_the_printed_answers_of_a_course(chapter):
    quantities = {f"{chapter}-{number:02}": quantity for number, quantity in CHAPTERS[chapter]().items()}
    cases = {
        case["id"]: case
        for case in reference("course")["cases"]
        if case["id"].startswith(chapter) and "erratum" not in case
    }
    assert quantities.keys() == cases.keys()
    for id, quantity in quantities.items():
        case, (low, high) = cases[id], band(quantity)
        half = case["printed_unit"] / 2
        assert quantity.value == pytest.approx(
            case["computed"], rel=2e-5 if "ELT15" in case["statement"] else 1e-8
        ), id
        assert low - half <= case["printed"] <= high + half, id
        assert low <= from_tables(quantity) <= high, id


def test_the_band_follows_the_working_and_not_a_flat_percentage():
    def relative(quantity):
        return band(quantity).half_width / abs(quantity.value)

    assert relative(reserves()[17]) < 0.0002
    assert relative(reserves()[16]) > 0.005


def test_a_slip_of_four_parts_in_ten_thousand_is_caught():
    expenses = [Initial(300, of_premium=0.4), Renewal(60, of_premium=0.03), Claim(500)]
    scheme = Target(
        ex.premium(Policy.endowment(52, 12, 50_000, frequency=12), S4.replace(expenses=expenses))
    ).number(3)
    assert scheme.mark("302.59").verdict == "correct"
    assert [slip.id for slip in scheme.mark("302.49").mistakes] == ["yearly-expense-valued-monthly"]


@pytest.mark.parametrize(
    "route",
    [
        "(1 + i)^0.5*A:60",
        "i/delta*A:60",
        "(1 + i/2)*A:60",
        "1.06^0.5*(1 - 0.056604*11.891)",
        "1.02956*0.32692",
    ],
)
def test_the_alternatives_that_examiners_accept(route):
    low, high = band(f("Abar:60", U6))
    assert low <= f(route, U6).value <= high


def test_a_wrong_answer_has_a_band_on_its_own_scale():
    assert around(2.0, right=200.0, half_width=0.1).half_width == pytest.approx(0.002)
    assert around(3_000, right=-50, half_width=0.5).half_width == pytest.approx(3)
    assert around(1_010, right=1_000, half_width=0.1).half_width == pytest.approx(0.101)


def test_pairs_of_mistakes_do_not_explain_everything():
    costs = [Initial(300, of_premium=0.4), Renewal(60, of_premium=0.03), Claim(500)]
    policy = Policy.endowment(42, 20, 80_000, timing="immediate", frequency=12)
    scheme = Target(ex.premium(policy, S6.replace(expenses=costs, bonus=CompoundBonus(0.0192308)))).number(3)
    pairs = [wrong for wrong in scheme.wrong if len(wrong.slips) == 2]
    assert len(pairs) > 200
    guesses = [scheme.explanations(scheme.value * (1 + k / 10_000)) for k in range(-500, 500)]
    assert sum(len(found[0]) == 2 for found in guesses if found) < 70
    assert sum(pair.slips in scheme.explanations((pair.low + pair.high) / 2) for pair in pairs) > 0.8 * len(
        pairs
    )
