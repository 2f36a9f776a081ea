"""Right answers by another convention, spelling or choice of names."""

import pytest

from actulib import Basis
from actulib.notation import evaluate, parse
from actulib.practice.quantities import computed, formula
from actulib.practice.schemes import Target
from tests.practice.marking.schemes import slip, working

PENSIONER = Basis("PMA92C20", 0.04)
AT_ONCE = formula("100000*Abar:65", PENSIONER, unit="money")
CONVERTED = 100000 * (1 - 0.039221 * (13.666 - 0.5))


def test_a_claim_paid_at_once_may_come_from_the_annuity():
    scheme = Target(AT_ONCE).number(2)
    assert not scheme.low <= CONVERTED <= scheme.high
    assert scheme.mark(f"{CONVERTED:.2f}").verdict == "correct"
    assert scheme.mark(f"{100000 * evaluate('A:65', PENSIONER):.2f}").mistakes


@pytest.mark.parametrize(
    ("model", "other"),
    [
        ("Abar:65", "1 - delta*(adue:65 - 1/2)"),
        ("EAbar:65:<10>", "1 - delta*(adue:65:<10> - (1 - PE:65:<10>)/2)"),
        ("TAbar:65:<10>", "1 - delta*(adue:65:<10> - (1 - PE:65:<10>)/2) - PE:65:<10>"),
    ],
)
def test_conversion_scores_as_a_number_and_in_working(model, other):
    target = Target(formula(f"100000*{model}", PENSIONER, unit="money"))
    answer = 100000 * evaluate(other, PENSIONER)
    assert target.number(2).mark(f"{answer:.2f}").verdict == "correct"
    values = "".join(
        f"{each} = {evaluate(each, PENSIONER):.6f}\n"
        for each in ("adue:65", "adue:65:<10>", "PE:65:<10>")
        if f"{each} " in other or f"{each})" in other
    )
    result = target.working(4, None, None).mark(f"X = 100000*({other})\n{values}X = {answer:.2f}")
    assert result.marks == 4, result.feedback


def test_a_taught_mistake_is_not_hidden_by_the_second_band():
    taught = slip("taught")
    scheme = Target(AT_ONCE, {taught: computed(CONVERTED, "A slip.")}).number(2)
    assert taught in scheme.mark(f"{CONVERTED:.2f}").mistakes


def test_a_two_over_the_second_age_is_an_order_of_death():
    basis = Basis("AM92", 0.04)
    assert evaluate("A:60:55^1 + A:60:55^2", basis) == pytest.approx(evaluate("A:55", basis))
    assert evaluate("5q:60:55^1 + 5q:60:55^2", basis) == pytest.approx(evaluate("5q55", basis))
    assert parse("(A:x:y)^2") == parse("A:x:y") ** 2
    assert parse("adue:x:y^2") == parse("adue:x:y") ** 2


@pytest.mark.parametrize(("first", "second"), [("a1", "a2"), ("A1", "A2"), ("Vs", "Vh"), ("Va", "Vd")])
def test_a_student_may_define_short_names(first, second):
    scheme = working(4, "1000*adue:60 + 500*adue:65", Basis("AM92", 0.04))
    lines = f"{first} = adue:60 = 14.134\n{second} = adue:65 = 12.276\n"
    assert scheme.mark(f"{lines}EPV = 1000*{first} + 500*{second}\nEPV = 20272").marks == 4
    assert scheme.mark(f"{lines}EPV = 1000*{second} + 500*{first}\nEPV = 19343").marks < 4
