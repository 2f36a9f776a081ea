"""The figures in the captions of the bonus and mortality profit explorers, by a second route."""

import re

import pytest

from actulib import Basis, annuity, death_probability, explore

BASIS = Basis("AM92", interest=0.04)


def pounds(picture):
    found = re.findall(r"(−?)£([\d,]*\d)", picture.caption)
    return [int(digits.replace(",", "")) * (-1 if sign else 1) for sign, digits in found]


def test_bonus_scales_with_one_payout_defer_in_order():
    payout, simple, compound, super_compound = pounds(explore.bonus_types.picture(total=1.0, terminal=0.2))
    assert (payout, simple, compound) == (100_000, 70_000, round(50_000 * 1.8**0.5))
    assert 50_000 < super_compound < compound


@pytest.mark.parametrize(("bonus", "is_short"), [(0.02, False), (0.03, True)])
def test_a_higher_bonus_leaves_no_cushion_for_a_fall(bonus, is_short):
    share = 0
    for t in range(20):
        q = death_probability(BASIS, 45 + t)
        share = ((share + 2_500) * 1.06 - q * 50_000 * (1 + bonus) ** t) / (1 - q)
    share, guarantee = 0.85 * share, 50_000 * (1 + bonus) ** 20
    picture = explore.asset_share_and_guarantee.picture(earned=0.06, bonus=bonus, fall=0.15)
    assert pounds(picture) == [round(share), round(guarantee), round(abs(share - guarantee))]
    assert ("no terminal bonus" in picture.caption) == is_short


def test_deaths_of_annuitants_release_the_reserve_and_the_payment():
    at_risk = -3_000 * annuity(BASIS, 60)
    profit = (2_000 * death_probability(BASIS, 59) - 30) * at_risk
    picture = explore.death_strain.picture(product="Annuity in arrears", year=10, deaths=30)
    assert pounds(picture) == [round(at_risk), round(profit)]


def test_nothing_is_at_risk_in_the_last_year_of_an_endowment():
    assert pounds(explore.death_strain.picture(product="Endowment", year=20)) == [0, 0]
