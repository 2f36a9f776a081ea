"""The solution, hints and table values that go with a part."""

from actulib import Basis, LastSurvivor, Policy, practice
from actulib.practice import authoring as ex
from actulib.practice import notes
from actulib.practice.neighbours import neighbours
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


def beside(text, basis=BASIS):
    return {value.typed: value.text for value in neighbours(formula(text, basis))}


def test_the_right_age_cannot_be_told_from_its_place_in_the_list():
    assert beside("q59") == beside("q60")
    assert beside("q60") == {"q58": "0.006352", "q59": "0.007140", "q60": "0.008022", "q61": "0.009009"}


def test_select_and_ultimate_values_stand_together():
    select = Basis("AM92 Select", 0.04)
    assert beside("A:[40]", select) == beside("A:40", select) == {"A:[40]": "0.23041", "A:40": "0.23056"}


def test_a_net_rate_stands_beside_the_other_printed_rate():
    assert beside("adue:40@4%", Basis("AM92", 0.06)) == {"adue:40@4%": "20.005", "adue:40@6%": "15.491"}


def test_the_student_sees_more_values_than_the_solution_lists():
    question = practice.get("annuity-strain-in-advance").question(1)
    used, shown = set(question.table_values), set(question.table_extract)
    assert used < shown
    assert all(value.text in reference_html(question) for value in shown)
    assert not any(value.text in question.solution for value in shown - used)


def test_a_figure_to_ten_pence_is_shown_in_pence():
    task = ex.show_that("it", formula("1147.8312", unit="money"), 2, nearest=0.1)
    assert task.prompt == "Show that it is approximately £1,147.80."


def test_the_terms_of_a_survivors_reserve_name_the_survivor():
    policy = Policy.whole_life(LastSurvivor(60, 55), 1_000)
    labels = [term.label for term in ex.reserve(policy, BASIS, 5, 10, alive="y").terms]
    assert labels == ["death benefit on the death of y", "premiums while y is alive"]
