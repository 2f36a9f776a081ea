"""Each common mistake against an example worked independently, to the digits given there."""

import re
from pathlib import Path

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
    Policy,
    Renewal,
    SimpleBonus,
    table,
)
from actulib.practice import MISTAKES
from actulib.practice import authoring as ex
from actulib.practice.diagnosis import formula_after, pairs, singles
from actulib.practice.quantities import Formula

SELECT, ULTIMATE = Basis("AM92 Select", 0.04), Basis("AM92", 0.04)
COUPLE = Basis(("PMA92C20", "PFA92C20"), 0.04)
COMPOUND = Basis("AM92", 0.06, bonus=CompoundBonus(1.06 / 1.04 - 1))
SIMPLE = Basis("AM92", 0.06, bonus=SimpleBonus(0.03))
GROSS = SELECT.replace(expenses=[Initial(300, of_premium=0.4), Renewal(60, of_premium=0.03), Claim(500)])
UNIT, TERM = Policy.endowment(52, 12), Policy.term_assurance(52, 12)
YEARLY, MONTHLY = Policy.endowment(52, 12, 50_000), Policy.endowment(52, 12, 50_000, frequency=12)
FORCES = {"sick": 0.03, "dead": 0.01}


def select(text):
    return ex.formula(text, SELECT)


def couple(text):
    return ex.formula(text, COUPLE)


def profit(policy):
    return ex.mortality_profit(ex.death_strain_at_risk(policy, ULTIMATE, 5), policies=1_000, deaths=8)


def gross_reserve(kind=ex.reserve):
    return kind(YEARLY, GROSS, 5, YEARLY.premium(GROSS))


def claim_cost():
    return ex.formula("EA:52:<12> + 0*A:52@4%", Basis("AM92", 0.06))


EXAMPLES = [
    (1, "ultimate-for-select", select("TA:[52]:<12>"), "0.055112", "0.055841"),
    (2, "down-the-select-column", select("TA:[52]:<12>"), "0.055112", "0.054462"),
    (3, "reselected", select("TA:[52]:<12>"), "0.055112", "0.056326"),
    (4, "endowment-for-term", select("TA:[52]:<12>"), "0.055112", "0.633261"),
    (5, "no-survival-factor", select("12|A:[52]"), "0.296782", "0.320625"),
    (6, "no-discount", select("PE:[52]:<12>"), "0.578149", "0.925635"),
    (7, "arrears-for-advance", select("adue:[52]:<12>"), "9.5352", "9.1134"),
    (8, "arrears-by-taking-off-one", select("a:[52]:<12>"), "9.1134", "8.5352"),
    (9, "no-acceleration", select("TAbar:[52]:<12>"), "0.056203", "0.055112"),
    (10, "maturity-accelerated", select("EAbar:[52]:<12>"), "0.634352", "0.645802"),
    (11, "bare-adjustment", select("adue(12):[52]:<12>"), "9.3419", "9.0769"),
    (12, "no-frequency-adjustment", select("adue(12):[52]:<12>"), "9.3419", "9.5352"),
    (13, "arrears-adjusted-downwards", select("a(12):[52]"), "16.3091", "15.3924"),
    (14, "wrong-page", ex.formula("EA:[52]:<12>", SELECT.replace(interest=0.05)), "0.566786", "0.633261"),
    (
        15,
        "udd-for-constant-force",
        ex.formula("0.5q80", Basis("AM92", method="constant-force")),
        "0.035274",
        "0.034652",
    ),
    (
        16,
        "udd-from-a-fractional-age",
        ex.formula("0.5q80.5", Basis("AM92", method="udd")),
        "0.035895",
        "0.034652",
    ),
    (17, "loading-on-q", ex.formula("q80", Basis(table("AM92").scaled(force=1.5))), "0.102132", "0.103955"),
    (18, "amount-not-squared", ex.variance("A:[52]", SELECT, 100), "236.64", "2.3664"),
    (19, "divisor-not-squared", ex.variance("adue:[52]", SELECT, 100), "159967", "6152.56"),
    (20, "survival-squared", select("12|2A:[52]"), "0.105950", "0.098072"),
    (21, "term-not-lengthened", ex.variance("a:[52]:<12>", SELECT, 100), "13915.31", "11042.13"),
    (22, "acceleration-not-squared", select("2Abar:[52]"), "0.153393", "0.150414"),
    (23, "bonus-in-year-of-death", ex.present_value(UNIT, COMPOUND), "0.632469", "0.633523"),
    (24, "maturity-bonus-divided-out", ex.present_value(UNIT, COMPOUND), "0.632469", "0.621570"),
    (
        25,
        "accelerated-at-the-net-rate",
        ex.present_value(TERM.with_benefits(timing="immediate"), COMPOUND),
        "0.056407",
        "0.055872",
    ),
    (26, "net-rate-for-level-payments", claim_cost(), "0.508299", "0.633523"),
    (27, "simple-bonus-compounded", ex.present_value(UNIT, SIMPLE), "0.682700", "0.713936"),
    (28, "level-part-not-adjusted", ex.present_value(TERM, SIMPLE), "0.057589", "0.059049"),
    (29, "maturity-a-bonus-short", ex.present_value(UNIT, SIMPLE), "0.682700", "0.668911"),
    (30, "increasing-without-level-part", ex.formula("(ITA):52:<12>", SIMPLE), "0.346360", "2.4765"),
    (31, "increasing-endowment-for-term", ex.formula("(ITA):52:<12>", SIMPLE), "0.346360", "5.8620"),
    (32, "renewals-from-year-one", ex.premium(YEARLY, GROSS), "3693.12", "3712.42"),
    (33, "claim-expense-on-death-only", ex.premium(YEARLY, GROSS), "3693.12", "3660.56"),
    (34, "instalment-as-annual-premium", ex.premium(MONTHLY, GROSS), "302.59", "3631.11"),
    (35, "initial-share-of-a-year", ex.premium(MONTHLY, GROSS), "302.59", "315.40"),
    (36, "first-year-excused", ex.premium(MONTHLY, GROSS), "302.59", "301.67"),
    (37, "yearly-expense-valued-monthly", ex.premium(MONTHLY, GROSS), "302.59", "302.49"),
    (38, "renewal-due-now-left-out", gross_reserve(), "17053.45", "16882.65"),
    (39, "wrong-duration", gross_reserve(), "17053.45", "13036.83"),
    (40, "future-premiums-left-out", gross_reserve(), "17053.45", "39657"),
    (41, "initial-expenses-left-out", gross_reserve(ex.retrospective_reserve), "17053.45", "19258.09"),
    (
        42,
        "declared-bonuses-ignored",
        ex.reserve(UNIT, COMPOUND, 5, 0, declared=CompoundBonus(0.03)),
        "0.885337",
        "0.763700",
    ),
    (43, "opening-reserve-in-strain", profit(YEARLY), "-95549", "-107024"),
    (44, "rate-at-the-closing-age", profit(YEARLY), "-95549", "-75476"),
    (45, "closing-head-count", profit(YEARLY), "-95549", "-96840"),
    (46, "profit-sign-reversed", profit(YEARLY), "-95549", "95549"),
    (
        47,
        "sum-assured-in-pure-endowment-strain",
        profit(Policy.pure_endowment(52, 12, 50_000)),
        "51484",
        "-97266",
    ),
    (
        48,
        "survival-payment-left-out",
        profit(Policy.annuity(52, 5_000, timing="arrears")),
        "226031",
        "211156",
    ),
    (49, "claim-not-rolled-up", profit(YEARLY.with_benefits(timing="immediate")), "-98461", "-95515"),
    (50, "joint-for-last-survivor", couple("adue:last(67:64)"), "16.5242", "11.5520"),
    (51, "reversion-to-the-wrong-life", couple("adue:67|64"), "3.6902", "1.282015"),
    (52, "reversion-adjusted-for-frequency", couple("adue(12):67|64"), "3.6902", "3.2319"),
    (53, "term-of-reversion-ignored", couple("adue:67|64:<10>"), "0.433378", "3.6902"),
    (54, "deferred-needs-both-alive", couple("10|adue:last(67:64)"), "8.1086", "6.5163"),
    (55, "joint-failure-as-a-product", couple("q:67:64"), "0.012401", "0.000034"),
    (
        56,
        "first-read-as-both",
        ex.formula("10q:67^1:64", Basis((ConstantForce(0.03), ConstantForce(0.02)))),
        "0.236082",
        "0.023882",
    ),
    (57, "interest-as-force", ex.in_state(FORCES, 0.05, term=10, annuity=1), "6.6278", "6.5937"),
    (58, "exit-force-missing", ex.in_state(FORCES, 0.05, term=10, on={"sick": 1}), "0.198833", "0.207590"),
    (59, "integral-not-restarted", ex.in_state(FORCES, 0.05, term=10, t=4, annuity=1), "4.6515", "3.2610"),
]


def like(printed, value):
    return f"{value:.{len(printed.partition('.')[2])}f}"


def after(quantity, *ids):
    found = singles(quantity)
    outcomes = found if len(ids) == 1 else pairs(quantity, found)
    return [outcome.value for outcome in outcomes if {slip.id for slip in outcome.slips} == set(ids)]


@pytest.mark.parametrize(
    ("number", "id", "quantity", "right", "wrong"), EXAMPLES, ids=[row[1] for row in EXAMPLES]
)
def test_example_figures(number, id, quantity, right, wrong):
    assert MISTAKES[id].number == number
    assert like(right, quantity.value) == right
    assert wrong in [like(wrong, value) for value in after(quantity, id)]


def test_there_is_an_example_of_every_number():
    assert [row[0] for row in EXAMPLES] == sorted({mistake.number for mistake in MISTAKES.values()})[:59]
    assert len(EXAMPLES) == 59


@pytest.mark.parametrize("quantity", [row[2] for row in EXAMPLES], ids=[row[1] for row in EXAMPLES])
def test_a_wrong_formula_gives_its_wrong_answer(quantity):
    assert singles(quantity)
    for outcome in singles(quantity):
        if (text := formula_after(quantity, outcome)) and not any(
            map(is_worked_out, quantity.inputs.values())
        ):
            typed = Formula(text=text, basis=quantity.basis, name=quantity.name, inputs=quantity.inputs)
            assert typed.value == pytest.approx(outcome.value, rel=1e-9, abs=1e-12), text


def is_worked_out(letter):
    return isinstance(letter, ex.Quantity)


def growing(amount, **changes):
    return ex.present_value(Policy(52, DeathBenefit(amount, 12, **changes)), Basis("AM92", 0.06))


YEAR_START = COMPOUND.replace(bonus=COMPOUND.bonus.replace(vesting="year-start"))
ANNUAL_SHARE = SELECT.replace(expenses=Initial(of_annual_premium=0.4))
FROM_YEAR_1 = SELECT.replace(expenses=Renewal(60, start="year-1"))
DOUBLED = table("AM92").scaled(q=2)

OTHER_FORMS = {
    "select-for-ultimate": (ex.formula("A:52", ULTIMATE), select("A:[52]")),
    "term-for-endowment": (select("EA:[52]:<12>"), select("TA:[52]:<12>")),
    "advance-for-arrears": (select("a(4):52"), select("adue(4):52")),
    "constant-force-for-udd": (ex.formula("0.25p80", ULTIMATE), select("p80^0.25")),
    "loading-on-the-force": (ex.formula("3p80", Basis(DOUBLED)), select("(3p80)^2")),
    "no-bonus-in-year-of-death": (ex.present_value(UNIT, YEAR_START), ex.present_value(UNIT, COMPOUND)),
    "growth-a-year-early": (growing(Compound(1, 1.06 / 1.04 - 1)), select("TA:52:<12>")),
    "full-rate-for-growing-payments": (ex.formula("A:52@4%", SIMPLE), select("A:52@6%")),
    "compound-bonus-made-simple": (
        ex.present_value(UNIT, SIMPLE.replace(bonus=CompoundBonus(0.03))),
        ex.present_value(UNIT, SIMPLE),
    ),
    "increasing-term-for-endowment": (select("(IEA):52:<12>"), select("(ITA):52:<12>")),
    "first-renewal-left-out": (
        ex.premium(YEARLY, FROM_YEAR_1),
        ex.premium(YEARLY, SELECT.replace(expenses=Renewal(60))),
    ),
    "initial-share-of-an-instalment": (
        ex.premium(MONTHLY, ANNUAL_SHARE),
        select("12*P*adue(12):[52]:<12> = 50000*EA:[52]:<12> + 0.4*P"),
    ),
    "last-survivor-for-joint": (couple("adue:67:64"), couple("adue:67 + adue:64 - adue:67:64")),
}


@pytest.mark.parametrize("id", OTHER_FORMS)
def test_the_reverse_mistakes(id):
    right, wrong = OTHER_FORMS[id]
    assert after(right, id) == [pytest.approx(wrong.value, rel=1e-9)]


def test_every_mistake_is_tested():
    assert {row[1] for row in EXAMPLES} | OTHER_FORMS.keys() | {"critical-year-one-out"} == MISTAKES.keys()


def test_a_mistake_is_made_in_any_step_of_a_policy():
    pension = Policy(52, AnnuityBenefit(1_000, term=10, defer=8, frequency=12))
    wrong = select("1000*PE:52:<8>*(adue:60:<10> - 11/24)")
    assert after(ex.present_value(pension, ULTIMATE), "bare-adjustment") == [pytest.approx(wrong.value)]


def test_the_maturity_of_a_with_profits_policy_can_be_accelerated():
    quantity = ex.present_value(UNIT.with_benefits(timing="immediate"), COMPOUND)
    assert after(quantity, "maturity-accelerated") == [pytest.approx(1.06**0.5 * 0.632469, abs=1e-6)]


def test_a_critical_year_can_be_one_out_either_way():
    chance = ex.loss_probability(Policy.whole_life(50, 10_000), ULTIMATE, 400)
    wrong = [table("AM92").q(50, chance.years + way) for way in (-1, 1)]
    assert after(chance, "critical-year-one-out") == pytest.approx(wrong)


def test_two_mistakes_together():
    both = "P*adue:52:<12> = 50500*EA:52:<12> + 300 + 0.4*P + (60 + 0.03*P)*adue:52:<12>"
    ways = [both, f"{both} - 0.03*P", f"{both} - 60"]
    found = after(ex.premium(YEARLY, GROSS), "ultimate-for-select", "renewals-from-year-one")
    assert found == pytest.approx([select(way).value for way in ways])
    found = after(select("a(12):[52]:<12>"), "ultimate-for-select", "bare-adjustment")
    assert found == [pytest.approx(select("a:52:<12> + 11/24").value)]


def test_a_mistake_in_a_side_calculation_reaches_the_answer():
    early = [Initial(60, of_premium=0.03), Initial(60), Initial(of_premium=0.03)]
    wrong_premiums = [YEARLY.premium(GROSS.replace(expenses=[*GROSS.expenses, each])) for each in early]
    found = after(ex.reserve(YEARLY, GROSS, 5), "renewals-from-year-one")
    assert found == pytest.approx([YEARLY.reserve(GROSS, 5, premium) for premium in wrong_premiums])


def test_only_mistakes_that_can_arise_are_tried():
    assert [outcome.slips[0].id for outcome in singles(couple("A:67(x)"))] == []
    assert not after(ex.premium(YEARLY, SELECT), "renewals-from-year-one")
    assert not after(ex.in_state(FORCES, force_of_interest=0.05, annuity=1), "interest-as-force")


def test_the_words_of_a_mistake_are_complete():
    listed = (Path(__file__).parents[2] / "docs" / "writing-an-exercise.md").read_text(encoding="utf-8")
    for id, mistake in MISTAKES.items():
        slip = mistake.slip
        assert slip.did[0].islower()
        assert not slip.did.endswith(".")
        assert slip.why.endswith(".")
        assert re.search(rf"^\| {slip.section} \|.*`{id}`", listed, re.MULTILINE)


@pytest.mark.parametrize("early", [["fixed"], ["share"], ["fixed", "share"]])
def test_renewals_from_year_one_are_named_in_either_kind_of_expense(early):
    policy, basis = Policy.endowment(40, 20, 30_000), Basis("AM92", 0.04)
    starts = {kind: "year-1" if kind in early else "second-payment" for kind in ("fixed", "share")}
    charged = [Renewal(80, start=starts["fixed"]), Renewal(of_premium=0.025, start=starts["share"])]
    wrong = policy.premium(basis.replace(expenses=charged))
    found = singles(ex.premium(policy, basis.replace(expenses=Renewal(80, of_premium=0.025))))
    assert [each.slips[0].id for each in found if each.value == pytest.approx(wrong)] == [
        "renewals-from-year-one"
    ]
