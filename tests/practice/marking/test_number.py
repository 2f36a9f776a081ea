import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from actulib import ActulibError
from actulib.practice.marking import NumberScheme, Slip, WrongAnswer, preview, read_number

ONE, TWO, THREE = (Slip(name, f"did {name}", f"Because {name}.", "Lesson 05, Expenses") for name in "abc")
PREMIUM = NumberScheme(
    2,
    2132.1,
    2132.0,
    2132.2,
    also=[(2132.6, 2132.7)],
    wrong=[
        WrongAnswer([ONE], 2140.0, 2140.2),
        WrongAnswer([TWO], 2150.0, 2150.2),
        WrongAnswer([THREE], 2150.1, 2150.3),
        WrongAnswer([ONE, TWO], 2158.0, 2158.2),
        WrongAnswer([TWO, THREE], 2140.0, 2140.2),
    ],
)


@pytest.mark.parametrize(
    ("number", "texts"),
    [
        (
            2132.1,
            ["£2,132.10", "2 132.1", "2\u202f132,10", "2.132,10", "2132,1", "2'132.10", "P = £2132.10 p.a."],
        ),
        (
            2132.1,
            ["GBP 2132.10", "2132.10.", "≈ 2132.1", "about £2,132.10 per month", "２１３２.１", "+2132.1"],
        ),
        (
            2132,
            ["2 132", "2,132", "=2132", "2132.", "2.132k", "= 1066*2", "4264/2", "2,000 + 132", "1066 × 2"],
        ),
        (-59.62, ["(59.62)", "−59.62", "–59.62", "-£59.62", "£-59.62", "(£59.62)", "£(59.62)", "- 59,62"]),
        (0.04, ["4%", "4 %", "4 per cent", ".04", "0,04", "0,040", "4E-2", "4 x 10^-2", "0.040 000"]),
        (1_200_000, ["1.2e6", "£1.2m", "1.2 million", "1,200,000", "12,00,000", "1 200 000"]),
        (540.8, ["500*1.04^2", "500(1.04)^2", "=500*(1+4%)^2"]),
    ],
)
def test_numbers_are_read_as_people_type_them(number, texts):
    assert {text: read_number(text) for text in texts} == dict.fromkeys(texts, pytest.approx(number))


@pytest.mark.parametrize(
    "text",
    [
        "",
        " ",
        "lots",
        "nan",
        "inf",
        "1e999",
        "1,23,4",
        "1.2.3",
        "21 32",
        "1/0",
        "2131 or 2132",
        "1\n2",
        "9^9^9^9",
        "__import__('os')",
        "adue:45",
        "£",
        "%",
        ".",
        "1, 2",
        "1" * 600,
        None,
        [1],
    ],
)
def test_unreadable_input_costs_no_attempt(text):
    result = PREMIUM.mark(text)
    assert (result.verdict, result.marks) == ("unreadable", 0)
    assert PREMIUM.preview(text).text == result.feedback


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.text("0123456789.,-+()%£e*/^ =k'", max_size=14))
def test_any_text_gets_a_verdict(text):
    assert PREMIUM.mark(text).verdict in ("correct", "partial", "wrong", "unreadable")


@pytest.mark.parametrize(
    ("text", "marks"),
    [
        ("2132.2", 2),
        ("2132.65", 2),
        ("2132.4", 0),
        (2132.1, 2),
        ("2.13e3", 1),
        ("2130", 1),
        ("2e3", 0),
        ("-2132.1", 0),
    ],
)
def test_the_band_decides(text, marks):
    assert PREMIUM.mark(text).marks == marks


def test_a_stated_precision_must_be_kept():
    free, stated = (NumberScheme(2, 0.055112, 0.05511, 0.055114, 6, stated=flag) for flag in (False, True))
    assert stated.mark("0.05511").verdict == "correct"
    assert [s.mark("0.0551").verdict for s in (free, stated)] == ["partial", "partial"]
    free, stated = (NumberScheme(2, 2132.4, 2132.3, 2132.5, stated=flag) for flag in (False, True))
    assert [s.mark("2132").verdict for s in (free, stated)] == ["correct", "partial"]
    assert "2 decimal places" in stated.mark("2132").feedback


@pytest.mark.parametrize(
    ("text", "slips", "words"),
    [
        ("2140.1", [ONE], "You probably did a. Because a. Reread Lesson 05, Expenses."),
        ("2150.15", [TWO, THREE], "Either you did b; or you did c."),
        ("2158.1", [ONE, TWO], "You probably did a, and also did b."),
        ("2170", [], "no mistake that we know"),
    ],
)
def test_a_mistake_is_named_and_never_guessed(text, slips, words):
    result = PREMIUM.mark(text)
    assert (result.verdict, list(result.mistakes)) == ("wrong", slips)
    assert words in result.feedback
    assert "2132" not in result.feedback


def test_a_percentage_may_be_typed_three_ways():
    scheme = NumberScheme(1, 0.0412, 0.0412, 0.0412, percent=True)
    assert scheme.answer == "4.12%"
    assert [scheme.mark(text).marks for text in ("4.12%", "0.0412", "4.12", "0.0412%")] == [1, 1, 1, 0]


def test_a_loss_is_a_negative_profit():
    loss = NumberScheme(1, -500, -500, -500)
    profit = NumberScheme(1, 500, 500, 500, wrong=[WrongAnswer([ONE], -500, -500)])
    assert [loss.mark(text).marks for text in ("a loss of £500", "500 loss", "profit of 500")] == [1, 1, 0]
    assert profit.mark("loss of 500").mistakes == (ONE,)


def test_a_preview_shows_the_reading():
    assert preview("number", "2.132,1").text == "2,132.1"
    assert preview("number", "4.5%").latex == r"4.5\%"


@pytest.mark.parametrize("arguments", [(0.7, 1, 1, 1), (1, 5, 1, 2), (1, float("nan"), 0, 1)])
def test_a_bad_scheme_is_refused(arguments):
    with pytest.raises(ActulibError):
        NumberScheme(*arguments)


def test_marking_a_number_from_its_record_needs_no_sympy():
    program = (
        "import sys; from actulib.practice.marking import scheme_from_record as load;"
        f"print(load({PREMIUM.to_record()!r}).mark('£2,132.10').verdict, 'sympy' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["correct", "False"]


@pytest.mark.parametrize(
    ("value", "text", "verdict"),
    [
        (18247.31, "18250", "correct"),
        (152275.27, "£152,300", "correct"),
        (-18203.9, "-18200", "correct"),
        (18247.31, "18200", "partial"),
        (18247.31, "18240", "wrong"),
        (18247.31, "18250.00", "wrong"),
        (18247.31, "18000", "wrong"),
    ],
)
def test_closing_zeros_may_be_rounding(value, text, verdict):
    assert NumberScheme(2, value, value - 0.2, value + 0.2).mark(text).verdict == verdict
