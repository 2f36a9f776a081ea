from xml.etree import ElementTree

from hypothesis import given

import actulib as al
from tests.policies.strategies import cases


def test_a_timeline_in_words():
    expenses = [al.Initial(250), al.Renewal(30, of_premium=0.05)]
    basis = al.Basis("AM92", 0.04, expenses=expenses, bonus=al.SimpleBonus(0.02))
    timeline = al.Policy.endowment(45, 10, 75_000, frequency=12).timeline(basis, premium=600)
    assert repr(timeline).splitlines() == [
        "Premiums: 600 a month in advance, in years 1 to 10",
        "Death benefit: 75,000 at the end of the year of death, in years 1 to 10; 88,500 in year 10",
        "Maturity benefit: 90,000 on survival to time 10",
        "Initial expenses: 250 at issue",
        "Renewal expenses: 30 a year in advance, in years 2 to 10",
        "Renewal expenses (a share of premiums): 30 a month in advance, in years 1 to 10; "
        "the first is left out",
    ]
    assert [bar.start for bar in timeline.rows[4].bars] == list(range(1, 10))
    assert [len(row.bars) for row in timeline.rows] == [120, 10, 1, 1, 9, 119]


def test_a_policy_shows_itself_without_a_basis():
    policy = al.Policy.annuity(40, 9_000, defer=25, timing="arrears", guarantee=5, premiums=al.Premiums())
    text = "".join(ElementTree.fromstring(policy._repr_html_().replace("<br>", " ")).itertext())
    assert "P a year in advance, in years 1 to 25" in text
    assert "9,000 a year in arrears, from year 26 onwards; guaranteed for 5 years" in text
    assert policy.timeline().rows[1].bars[0].start == 26
    assert al.Policy.whole_life([40, 50])._repr_html_() is None


@given(cases(laws=False))
def test_every_bar_lies_on_the_axis(case):
    policy, basis, _ = case
    timeline = policy.timeline(basis, premium=100)
    assert all(0 <= bar.start <= bar.end <= timeline.years for row in timeline.rows for bar in row.bars)
    assert all(row.bars for row in timeline.rows)
    assert len(ElementTree.fromstring(timeline._repr_html_().replace("<br>", " "))) > len(timeline.rows)
