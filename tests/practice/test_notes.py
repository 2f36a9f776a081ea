"""The solution, hints and table values that go with a part."""

from actulib import Basis, practice
from actulib.practice import notes
from actulib.practice.quantities import Known, formula
from actulib.widgets.verdicts import reference_html

BASIS = Basis("AM92", 0.04)


def test_a_letter_is_shown_only_if_it_is_introduced():
    assert "X" not in notes.solution(formula("20p42", BASIS), named=False)
    assert "$X$ stands for" in notes.solution(formula("X*adue:40 = 100", BASIS, name="X"), named=False)
    later = formula("2*E", E=Known(figure=12.5, part="i"))
    assert "$E = 12.5$ from part (i)" in notes.solution(later)


def test_an_answer_has_its_unit():
    assert r"\text{£}20{,}005.00" in notes.solution(formula("1000*adue:40", BASIS, unit="money"))
    assert r"12.5\%" in notes.solution(formula("1/8", unit="percent"))


def test_bare_arithmetic_is_not_given_as_a_hint():
    assert notes.hints(formula("0.89*14.3"), ["Think."], with_formula=True) == ("Think.",)


def test_table_values_do_not_give_an_answer_away():
    values = practice.get("percentile-price-of-an-annuity").question(1).table_values
    assert values
    assert all(value.typed.startswith("l") for value in values)
    assert "write the formula first" in reference_html(practice.get("assurance-from-an-annuity").question(1))
