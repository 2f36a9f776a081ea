import numpy as np
import pytest

from actulib import ActulibError
from actulib.practice.marking import (
    ChoiceScheme,
    CodeScheme,
    NumberScheme,
    Option,
    Slip,
    TableScheme,
    WrongAnswer,
)

SLIP = Slip("simple", "used simple interest", "Interest compounds.", "Lesson 02, Assurances")
OPTIONS = [
    Option("It rises", True),
    Option("It falls", why="Not so.", slip=SLIP),
    Option("Neither", why="No."),
]
ONE = ChoiceScheme(1, OPTIONS)
SEVERAL = ChoiceScheme(2, [*OPTIONS, Option("It is positive", True)], several=True)


def cell(value, wrong=()):
    return NumberScheme(1, value, value, value, wrong=[WrongAnswer([SLIP], x, x) for x in wrong])


TABLE = TableScheme(
    4,
    ["Age", "Reserve", "Strain"],
    ["Year 1", "Year 2"],
    [["40", cell(1000), cell(-5.5)], ["41", cell(2100, wrong=[2000]), cell(7)]],
)
CODE = CodeScheme(
    2,
    lambda i, n: (1 + i) ** n,
    [(0.04, 1), (0.04, 2), {"i": 0.1, "n": 3}, (0.2, 0)],
    "def f(i, n): ...",
    wrong=[(SLIP, lambda i, n: 1 + i * n)],
)


@pytest.mark.parametrize(
    ("text", "verdict"),
    [("A", "correct"), (" (a) ", "correct"), ("it rises", "correct"), ("C", "wrong")]
    + [(text, "unreadable") for text in ("D", "A, B", "1", "")],
)
def test_one_choice(text, verdict):
    assert ONE.mark(text).verdict == verdict


@pytest.mark.parametrize(("text", "marks"), [("A, D", 2), ("d and a", 2), ("A", 1), ("ABD", 1), ("ABCD", 0)])
def test_several_choices(text, marks):
    assert SEVERAL.mark(text).marks == marks


def test_each_wrong_option_picked_is_explained():
    result = SEVERAL.mark("B C")
    assert result.feedback.startswith("B is wrong. Not so. Reread Lesson 02, Assurances.\nC is wrong. No.")
    assert result.mistakes == (SLIP,)


def test_a_choice_must_be_answerable_and_explained():
    with pytest.raises(ActulibError, match="why"):
        Option("wrong")
    with pytest.raises(ActulibError, match="right=True"):
        ChoiceScheme(1, OPTIONS[1:])


@pytest.mark.parametrize(
    "text",
    [TABLE.answer, "£1,000\t(5.5)\r\n2,100\t7\r\n", "| 1000 | -5.5 |\n\n| 2100 | 7 |", "1000, -5.5, 2100, 7"],
)
def test_a_table_is_read_as_typed_or_pasted(text):
    assert TABLE.mark(text).verdict == "correct"


def test_a_table_is_marked_by_cell():
    result = TABLE.mark("1000; \n2000; seven")
    assert [line.status for line in result.lines] == ["right", "wrong", "wrong", "unreadable"]
    assert (result.marks, result.mistakes) == (1, (SLIP,))
    assert "Year 2, Reserve: That is not right. You probably used simple interest." in result.feedback
    assert TABLE.mark("\n2100; 7").marks == 2
    assert TABLE.preview("1 000; x").text == "1,000; ?\n; "


@pytest.mark.parametrize("text", [";\n;", "a; b", "1;2;3\n4;5", "1\n2\n3"])
def test_a_table_that_cannot_be_read_costs_no_attempt(text):
    assert TABLE.mark(text).verdict == "unreadable"


def test_a_function_is_tried_on_each_input():
    assert CODE.mark(lambda i, n: np.exp(n * np.log1p(i))).verdict == "correct"
    result = CODE.mark(lambda i, n: 1 + n * i)
    assert (result.marks, result.mistakes) == (1, (SLIP,))
    assert "Given 0.04, 2, it returned 1.08." in result.feedback
    assert "1.0816" not in result.feedback


@pytest.mark.parametrize(
    ("answer", "words"),
    [(lambda i, n: None, "lack a return"), (lambda i: i, "TypeError"), ("lambda i, n: 1", "function itself")],
)
def test_code_that_gives_no_value_costs_no_attempt(answer, words):
    result = CODE.mark(answer)
    assert result.verdict == "unreadable"
    assert words in result.feedback


def test_a_function_cannot_alter_the_cases():
    scheme = CodeScheme(1, sum, [([1, 2],)], "sum")
    assert scheme.mark(lambda numbers: numbers.clear() or 0).verdict == "wrong"
    assert scheme.mark(sum).verdict == "correct"
