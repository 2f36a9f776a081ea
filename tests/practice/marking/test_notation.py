import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from actulib import Basis, ConstantForce
from actulib.practice.marking import NotationScheme, WrongFormula, preview
from tests.practice.marking.schemes import COUPLE, GROSS, GROSS_EQUATION, RESERVE, SELECT, slip

LETTERS = {"x": 45, "n": 20}
EQUATION = NotationScheme(4, GROSS_EQUATION, SELECT, terms=GROSS.terms, wrong=GROSS.wrong)


@pytest.mark.parametrize(
    ("model", "right", "wrong"),
    [
        ("TA:[52]:<12>", "A:[52] - v^12*12p[52]*A:64", "A:[52] - v^12*12p[52]*A:[64]"),
        ("TA:[52]:<12>", "(M[52] - M64)/D[52]", "TA:52:<12>"),
        ("TA:[52]:<12>", "EPV = EA:[52]:<12> - 0.62460*l64/l[52] = 0.0551", "EA:[52]:<12> - 0.578149"),
        ("EA:x:<n>", "1 - d*adue:x:<n>", "1 - d*a:x:<n>"),
        ("EA:x:<n>", "EA:x:<n> = 1 - (0.04/1.04)*adue:x:<n>", "EA:45:<20>"),
        ("a:x:<n>", "adue:x:<n> - 1 + v^n*npx", "adue:x:<n> - 1"),
        ("EAbar:x:<n>", "1.04^0.5*TA:x:<n> + PE:x:<n>", "1.04^0.5*EA:x:<n>"),
        ("EAbar:x:<n>", "i/delta*TA:x:<n> + PE:x:<n>", "EA:x:<n>"),
        ("EAbar:x:<n>", "1 - delta*abar:x:<n>", "1 - d*abar:x:<n>"),
        ("Abar:45", "1.02 A:45", "1.04 A:45"),
        ("Abar:45", "1.0198 A:45", "1.021 A:45"),
        ("(1+i)^0.5*A:45", "(1 + i/2)*A:45", "A:45"),
        ("abar:65", "adue:65 - 1/2", "adue:65 - 11/24"),
        ("adue(12):x:<n>", "adue:x:<n> - 11/24*(1 - PE:x:<n>)", "adue:x:<n> - 11/24"),
        ("a(12):65", "adue:65 - 0.5417", "a:65 - 11/24"),
        ("(ITA):x:<n>", "(IA):x - PE:x:<n>*((IA):x+n + n*A:x+n)", "(IA):x - PE:x:<n>*(IA):x+n"),
        ("10|adue:55", "adue:55 - adue:55:<10>", "v^10*adue:65"),
        ("A:45@6%", "1 - 0.06/1.06*adue:45@6%", "A:45"),
    ],
)
def test_identities_and_conventions_score_and_near_misses_do_not(model, right, wrong):
    scheme = NotationScheme(2, model, SELECT, variables=LETTERS)
    assert [scheme.mark(text).verdict == "correct" for text in (model, right, wrong)] == [True, True, False]
    assert scheme.mark(wrong).verdict != "unreadable"


def test_two_lives_keep_their_own_tables():
    scheme = NotationScheme(2, "a:67|64", COUPLE)
    texts = ["adue:64 - adue:67:64", "a:64 - a:64:67", "adue:last(67:64) - adue:67", "adue:67 - adue:67:64"]
    assert [scheme.mark(text).marks for text in texts] == [2, 2, 2, 0]


def test_a_constant_force_keeps_its_closed_forms():
    scheme = NotationScheme(1, "Abar:40", Basis(ConstantForce(0.02), force_of_interest=0.05))
    assert scheme.mark("mu40/(mu40 + delta)").verdict == "correct"


@pytest.mark.parametrize(
    "text",
    [
        "P = (75300 EA:[45]:<25> + 220 + 30 adue:[45]:<25>)/(0.95 adue:[45]:<25> - 0.7)",
        "(75300 EA:[45]:<25> + 220 + 30 adue:[45]:<25>)/(0.95 adue:[45]:<25> - 0.7)",
        "75,300(1 - d adue:[45]:<25>) + 250 + 0.75G + (30 + 0.05G) a:[45]:<24> = G adue:[45]:<25>",
    ],
)
def test_an_equation_may_be_rearranged(text):
    assert EQUATION.mark(text).verdict == "correct"


def test_the_wrong_term_is_quoted_and_its_slip_named():
    result = EQUATION.mark(GROSS_EQUATION.replace("300*EA", "300 TA"))
    assert (result.verdict, result.marks, result.mistakes) == ("partial", 3, (slip("claim-on-death-only"),))
    assert "The term 300 TA:[45]:<25> is wrong: look again at the claim expenses." in result.feedback


@pytest.mark.parametrize(
    "text", ["P = P", "P*adue:[45]:<25> = 2171.58*adue:[45]:<25>", "P = 33941/adue:[45]:<25>"]
)
def test_an_equation_that_only_fits_the_answer_earns_nothing(text):
    assert EQUATION.mark(text).marks == 0


@pytest.mark.parametrize(
    "text", ["2171.58", "P = 2171.58", "P = 4343.16/2", "P*adue:[45", "no idea", "P = S*A:45"]
)
def test_what_is_not_a_formula_costs_no_attempt(text):
    assert EQUATION.mark(text).verdict == "unreadable"


def test_a_given_value_may_be_typed_as_its_letter_or_its_figure():
    scheme = NotationScheme(2, RESERVE.formula, SELECT, unknown="V", given=RESERVE.given)
    for premium, verdict in [
        ("P", "correct"),
        ("3320.64", "correct"),
        ("3,321", "correct"),
        ("3330", "partial"),
    ]:
        assert scheme.mark(f"5V = 50000 EA:57:<7> - {premium}*adue:57:<7>").verdict == verdict


def test_a_slip_that_nearly_cancels_is_still_named():
    model = "P*adue:[35]:<30> = 60000*PE:[35]:<30> + P*(ITA):[35]:<30>"
    wrong = WrongFormula([slip("ultimate")], model.replace("[35]", "35"))
    scheme = NotationScheme(2, model, SELECT, wrong=[wrong])
    assert scheme.mark(model).verdict == "correct"
    assert scheme.mark(wrong.formula).mistakes == wrong.slips


def test_restating_the_question_earns_nothing():
    wrong = [WrongFormula([slip("no-survival")], "A:45 - v^20*A:65")]
    scheme = NotationScheme(2, "A:45 - PE:45:<20>*A:65", SELECT, wrong=wrong, without=["TA:45:<20>"])
    assert scheme.mark("1*TA:45:<20>").marks == 0
    assert scheme.mark("TA:45:<20> = A:45 - D65/D45*A:65").marks == 2
    assert scheme.mark("A:45 - A:65/1.04^20").mistakes == (slip("no-survival"),)


def test_a_preview_typesets_the_reading_and_keeps_words_as_text():
    assert "A_{45}" in preview("notation", "100 x A(45)").latex
    assert not preview("notation", "A:45 *").readable
    shown = preview("working", "EPV \\input{secret} $ = 100*A:45\nSome prose\nP = 2").latex
    assert shown.startswith(r"\begin{aligned}")
    assert not any(text in shown for text in (r"\input", "$", "prose"))


WORDS = (
    "P V X j = = = + - * / ^ ( ) \n \n , : 0 1 2171.58 15.630 75000 4% v i EPV benefits premium is so loss"
)
WORDS += " adue:[45]:<25> EA:[45]:<25> A:x A:200 @j exp( min( 1e300 => £"


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(WORDS.split(" ")), max_size=16).map(" ".join))
def test_any_text_gets_a_verdict_and_jumble_never_earns_full_marks(text):
    for scheme in (EQUATION, GROSS, RESERVE):
        assert 0 <= scheme.mark(text).marks < scheme.marks
        assert scheme.preview(text).text
