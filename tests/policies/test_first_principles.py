"""Policies against sums written out year by year, and against the worked examples of common mistakes."""

import pytest

import actulib as al
from actulib import AnnuityBenefit, Claim, DeathBenefit, Initial, LastSurvivor, Policy, Premiums, Renewal

U4, U6, S4 = al.Basis("AM92", 0.04), al.Basis("AM92", 0.06), al.Basis("AM92 Select", 0.04)
COUPLE = al.Basis(("PMA92C20", "PFA92C20"), 0.04)
AM92, V = al.table("AM92"), 1 / 1.04


def exactly(expected):
    return pytest.approx(expected, rel=1e-10)


def alive(age, years):
    return V**years * AM92.p(age, years)


def dying(age, year):
    """1 at the end of ``year``, counted from 0, on death in it."""
    return alive(age, year) * V * AM92.q(age + year)


@pytest.mark.parametrize("vesting", ["year-end", "year-start", "year-start-from-2"])
@pytest.mark.parametrize(("t", "declared"), [(0, None), (1, None), (4, None), (4, 2_500)])
@pytest.mark.parametrize(("a", "b"), [(0.03, 0), (0.03, 0.03), (0.02, 0.05), (0, 0.04)])
def test_bonuses_added_one_at_a_time(vesting, t, declared, a, b):
    attached, expected = 0, 0
    for year in range(10):
        if year == t and declared:
            attached = declared
        if vesting == "year-start" or (vesting == "year-start-from-2" and year):
            attached += a * 10_000 + b * attached
        if year >= t:
            expected += (10_000 + attached) * dying(50 + t, year - t)
        if vesting == "year-end":
            attached += a * 10_000 + b * attached
    expected += (10_000 + 1.3 * attached) * alive(50 + t, 10 - t)
    terminal = {"terminal": 0.3, "terminal_of": "bonuses", "terminal_on": "maturity"}
    basis = U4.replace(bonus=al.SuperCompoundBonus(a, b, vesting=vesting, **terminal))
    assert Policy.endowment(50, 10, 10_000).value(basis, t=t, declared=declared) == exactly(expected)


@pytest.mark.parametrize(("of", "paid"), [("total", 1.5 * 1_200), ("bonuses", 1_300), ("sum", 1_700)])
def test_a_terminal_bonus_on_death(of, paid):
    basis = U4.replace(bonus=al.SimpleBonus(0.1, terminal=0.5, terminal_of=of))
    assert Policy(50, DeathBenefit(1_000, 1, defer=2)).value(basis) == exactly(paid * dying(50, 2))


def test_the_net_premium_reserve_keeps_past_bonuses_and_nothing_else():
    policy = Policy.endowment(45, 20, 10_000)
    basis = U4.replace(bonus=al.CompoundBonus(0.02), expenses=[Initial(300), Claim(50)])
    premium = 10_000 * al.endowment(U4, 45, 20) / al.annuity(U4, 45, 20)
    assert policy.net_premium(basis) == exactly(premium)
    for declared, total in [(None, 10_000 * 1.02**5), (700, 10_700), (0, 10_000)]:
        expected = total * al.endowment(U4, 50, 15) - premium * al.annuity(U4, 50, 15)
        assert policy.net_premium_reserve(basis, 5, declared=declared) == exactly(expected)


def test_a_surplus_buys_a_bonus_that_raises_the_reserve_by_as_much():
    policy = Policy.endowment(45, 20, 10_000)
    bonus = policy.bonus_bought(U4, 5, surplus=200)
    assert bonus == exactly(200 / al.endowment(U4, 50, 15))
    assert policy.reserve(U4, 5, declared=bonus) - policy.reserve(U4, 5) == exactly(200)


def test_the_asset_share_and_the_terminal_bonus():
    share = 0
    for year in range(10):
        q, claim = AM92.q(50 + year), 10_000 * (1 + 0.02 * year) + 30
        share = ((share + 1_000 - (20 if year else 200)) * 1.06 - q * claim) / (1 - q)
    experience = U6.replace(expenses=[Initial(200), Renewal(20), Claim(30)], bonus=al.SimpleBonus(0.02))
    policy = Policy.endowment(50, 10, 10_000)
    assert policy.asset_share(experience, 10, 1_000) == exactly(share)
    assert policy.terminal_bonus(experience, 1_000) == exactly(share - 12_030)
    assert policy.terminal_bonus(experience, 100) == 0


@pytest.mark.parametrize(
    ("expense", "expected"),
    [
        (Initial(5, of_sum=0.01, of_annual_premium=0.5), 5 + 100 + 50),
        (Renewal(30, inflation=0.03), sum(30 * 1.03 ** (k - 1) * alive(50, k) for k in range(1, 10))),
        (Renewal(30, inflation=0.03, quoted_year=1), sum(30 * 1.03**k * alive(50, k) for k in range(1, 10))),
        (Renewal(of_sum=0.002, start="year-1", during="premiums"), sum(20 * alive(50, k) for k in range(6))),
        (Renewal(of_premium=0.1, start="year-1"), sum(10 * alive(50, k) for k in range(6))),
        (Renewal(120, frequency=12), sum(10 * alive(50, k / 12) for k in range(1, 120))),
        (Renewal(120, frequency=12, start="year-2"), sum(10 * alive(50, k / 12) for k in range(12, 120))),
        (
            Claim(40, inflation=0.03),
            sum(40 * 1.03 ** (k + 1) * dying(50, k) for k in range(10)) + 40 * 1.03**10 * alive(50, 10),
        ),
        (Claim(of_sum=0.01, on="maturity"), 100 * alive(50, 10)),
        (Claim(of_benefit=0.01, on="maturity"), 150 * alive(50, 10)),
    ],
)
def test_expenses(expense, expected):
    basis = U4.replace(method="udd", expenses=expense, bonus=al.SimpleBonus(0.05))
    policy = Policy.endowment(50, 10, 10_000, premium_term=6)
    assert policy.value(basis, "expense", premium=100) == exactly(expected)


def test_an_expense_with_each_annuity_payment():
    basis = U4.replace(method="udd", expenses=al.PerPayment(5, of_benefit=0.01, inflation=0.02))
    expected = sum((5 * 1.02 ** (k // 4) + 10) * alive(60, k / 4) for k in range(12, 32))
    assert Policy.annuity(60, 4_000, term=5, defer=3, frequency=4).value(basis, "expense") == exactly(
        expected
    )


def test_one_death_is_one_claim_however_many_benefits_it_brings():
    benefits = [DeathBenefit(1, 3, defer=2), al.ReturnOfPremiums(8), DeathBenefit(5, 2, defer=10)]
    policy = Policy(50, [*benefits, al.MaturityBenefit(1, 12), al.MaturityBenefit(2, 12)], Premiums(term=4))
    expected = sum(dying(50, k) for k in [*range(8), 10, 11]) + alive(50, 12)
    assert policy.value(U4.replace(expenses=Claim(70)), "expense") == exactly(70 * expected)


def test_a_return_of_monthly_premiums_paid_for_a_limited_term():
    def dying_in(month):
        return V ** (month // 12 + 1) * (AM92.p(50, month / 12) - AM92.p(50, (month + 1) / 12))

    policy = Policy(50, al.ReturnOfPremiums(8, share=0.9), Premiums(12, term=5))
    expected = sum(0.9 * 20 * min(month + 1, 60) * dying_in(month) for month in range(96))
    assert policy.value(U4, premium=20) == exactly(expected)


def test_what_is_paid_at_the_date_of_a_reserve():
    policy = Policy(50, [al.SurvivalBenefit(300, at=2), al.MaturityBenefit(1_000, 4)])
    basis = U4.replace(expenses=Renewal(7, of_premium=0.1))
    before = 1_000 * alive(52, 2) - (0.9 * 250 - 7) * (1 + alive(52, 1))
    assert policy.reserve(basis, 2, 250) == exactly(before)
    assert policy.reserve(basis, 2, 250, when="after") == exactly(before + 0.9 * 250 - 7)
    assert policy.reserve(basis, 4, 250) == 1_000
    assert policy.death_strain_at_risk(basis, 2, 250) == exactly(-before - 300)


def test_a_reserve_between_anniversaries():
    policy, basis = Policy.endowment(50, 10, 10_000, frequency=2), U4.replace(method="udd")
    p = AM92.p(54.25, 0.75)
    year_end = (1 - p) * 10_000 + p * policy.reserve(basis, 5, 400)
    assert policy.reserve(basis, 4.25, 400) == exactly(V**0.75 * year_end - 400 * alive(54.25, 0.25))
    assert policy.reserve(basis, 4.5, 400, when="after") == exactly(policy.reserve(basis, 4.5, 400) + 400)


def test_death_within_a_guarantee_costs_the_payments_still_certain():
    policy = Policy.annuity(60, 1_000, guarantee=5, timing="arrears")
    assert policy.death_strain_at_risk(U4, 2) == exactly(
        -1_000 * al.annuity(U4, 62, defer=3, timing="arrears")
    )
    couple = Policy(LastSurvivor(60, 55), AnnuityBenefit(1_000, guarantee=5, on="x"), Premiums("single"))
    assert couple.reserve(COUPLE, 2, alive="y") == exactly(1_000 * (1 + V + V**2))


def test_two_lives_by_who_is_alive():
    his, hers, both = al.Life(69, table=0), al.Life(64, table=1), al.Joint(69, 64)
    benefits = [AnnuityBenefit(1_000, on="y-after-x"), DeathBenefit(5_000, on="x-before-y")]
    policy = Policy(al.Joint(60, 55), [*benefits, DeathBenefit(700, on="x-after-y")])
    basis = COUPLE.replace(expenses=Renewal(10))
    widow = policy.reserve(basis, 9, 300, alive="y")
    widower = policy.reserve(basis, 9, 300, alive="x")
    assert widow == exactly(1_010 * al.annuity(COUPLE, hers))
    assert widower == exactly(700 * al.assurance(COUPLE, his) + 10 * al.annuity(COUPLE, his))
    married = policy.reserve(basis, 9, 300)
    assert policy.value(basis, "premium", 9, premium=300) == exactly(300 * al.annuity(COUPLE, both))
    assert policy.death_strain_at_risk(basis, 9, 300, dies="x") == exactly(5_000 + widow - married)
    assert policy.death_strain_at_risk(basis, 9, 300, dies="y") == exactly(widower - married)
    assert policy.death_strain_at_risk(basis, 9, 300, dies="both") == exactly(2_850 - married)


def test_premiums_stop_when_a_contingent_or_reversionary_policy_is_settled():
    joint = al.annuity(COUPLE, al.Joint(60, 55))
    first, second, reversion = al.Contingent(60, 55), al.Contingent(60, 55, 2), al.Reversionary(60, 55)
    assert Policy.whole_life(first).premium(COUPLE) == exactly(al.assurance(COUPLE, first) / joint)
    assert Policy.whole_life(second).premium(COUPLE) == exactly(
        al.assurance(COUPLE, second) / al.annuity(COUPLE, second.x)
    )
    assert Policy.annuity(reversion, premiums=Premiums()).premium(COUPLE) == exactly(
        al.annuity(COUPLE, reversion) / joint
    )


def test_a_year_in_which_nobody_can_die_still_has_a_strain():
    basis = al.Basis(al.LifeTable.from_q([0, 0.1, 0.2]), 0.04)
    policy = Policy.term_assurance(0, 3, 1_000, timing="immediate")
    assert policy.death_strain_at_risk(basis, 1) == exactly(1_000 * 1.04**0.5 - policy.reserve(basis, 1))


def test_the_account_of_a_last_year():
    policy, basis = Policy.endowment(50, 10, 1_000), U4.replace(expenses=Claim(10))
    experience = U6.replace(expenses=[Renewal(4), Claim(25)])
    account = policy.account(basis, 10, 90, experience=experience, policies=100, deaths=2)
    fund = 100 * (1_010 * V - 4)
    assert (account.premiums, account.expenses, account.interest) == exactly((9_000, 400, 0.06 * fund))
    assert (account.death_claims, account.closing) == exactly((2 * 1_025, 98 * 1_025))
    assert account.profit == exactly(1.06 * fund - 102_500)


def test_loadings_and_portfolios():
    policy = Policy.whole_life(50, 10_000)
    assert policy.reserve(U4, 0, policy.premium(U4, profit=75)) == exactly(-75)
    assert policy.premium(U4, profit=al.Profit(of_premiums=0.2)) == exactly(policy.premium(U4) / 0.8)
    premium = policy.premium(U4, deviations=0.2, deviations_of="loss")
    loss = policy.loss(U4, premium=premium)
    assert loss.mean() == exactly(-0.2 * loss.std())
    assert policy.benefit(U4, policy.premium(U4, deviations=0.2), deviations=0.2) == exactly(10_000)
    premium = policy.percentile_premium(U4, 0.05, policies=400)
    assert premium == exactly(policy.premium(U4, deviations=1.6448536269514722 / 20, deviations_of="loss"))
    assert policy.percentile_benefit(U4, premium, 0.05, policies=400) == exactly(10_000)
    loss = policy.loss(U4, 5)
    reserve = policy.percentile_reserve(U4, 5, loss_probability=0.05, policies=400)
    assert reserve == exactly(loss.mean() + 1.6448536269514722 * loss.std() / 20)


def test_a_schedule():
    policy = Policy.endowment(50, 10, 1_000)
    table = policy.schedule(U4.replace(expenses=Initial(40)), 90)
    assert list(table.index) == list(range(11))
    reserve = 1_000 * al.endowment(U4, 54, 6) - 90 * al.annuity(U4, 54, 6)
    expected = [54, AM92.p(50, 4), reserve, policy.reserve(U4, 4), 1_000 - reserve]
    assert table.loc[4].tolist() == exactly(expected)
    assert Policy.whole_life(100).schedule(U4).age.iloc[-1] == 120
    couple = Policy.whole_life(LastSurvivor(60, 55))
    assert couple.schedule(COUPLE).reserve_y_alone[9] == exactly(couple.reserve(COUPLE, 9, alive="y"))


ENDOWMENT, MONTHLY = Policy.endowment(52, 12, 50_000), Policy.endowment(52, 12, 50_000, frequency=12)
INITIAL, RENEWAL, CLAIM = Initial(300, of_premium=0.4), Renewal(60, of_premium=0.03), Claim(500)
BLOCK = {"year": 5, "policies": 1_000, "deaths": 8}


def costing(*expenses):
    return S4.replace(expenses=expenses or (INITIAL, RENEWAL, CLAIM))


@pytest.mark.parametrize(
    ("calculate", "expected"),
    [
        (lambda: ENDOWMENT.premium(costing()), "3693.12"),
        (lambda: ENDOWMENT.premium(costing(INITIAL, RENEWAL.replace(start="year-1"), CLAIM)), "3712.42"),
        (lambda: ENDOWMENT.premium(costing(INITIAL, RENEWAL, CLAIM.replace(on="death"))), "3660.56"),
        (lambda: MONTHLY.premium(costing()), "302.59"),
        (lambda: MONTHLY.premium(costing(Initial(300, of_annual_premium=0.4), RENEWAL, CLAIM)), "315.40"),
        (lambda: ENDOWMENT.reserve(costing(), 5), "17053.45"),
        (
            lambda: ENDOWMENT.retrospective_reserve(costing(RENEWAL, CLAIM), 5, ENDOWMENT.premium(costing())),
            "19258.09",
        ),
        (lambda: Policy.endowment(52, 12).value(U6.replace(bonus=al.SimpleBonus(0.03))), "0.682700"),
        (lambda: ENDOWMENT.mortality_profit(U4, **BLOCK), "-95549"),
        (lambda: ENDOWMENT.mortality_profit(U4, closing=ENDOWMENT.reserve(U4, 4), **BLOCK), "-107024"),
        (lambda: Policy.pure_endowment(52, 12, 50_000).mortality_profit(U4, **BLOCK), "51484"),
        (lambda: Policy.annuity(52, 5_000, timing="arrears").mortality_profit(U4, **BLOCK), "226031"),
        (lambda: ENDOWMENT.with_benefits(timing="immediate").mortality_profit(U4, **BLOCK), "-98461"),
    ],
)
def test_worked_examples_and_single_changes_to_them(calculate, expected):
    value = calculate()
    assert type(value) is float
    assert f"{value:.{len(expected.partition('.')[2])}f}" == expected
