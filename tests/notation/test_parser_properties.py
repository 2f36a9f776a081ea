from xml.etree import ElementTree

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from latex2mathml.converter import convert

from actulib import ActulibError, Basis
from actulib.notation import Book, evaluate, in_words, latex, parse, plain, read, typed
from tests.notation.symbol_strategies import factors, written

MANY = settings(max_examples=8 * settings.default.max_examples)
COUPLE = Basis(("AM92", "PFA92C20"), interest=0.04)

PIECES = [
    *"aAspqEldDNSMxynPvie0129:<>[](){}|^_@%+-*/=,. '£×–²¯äμ\\",
    *(
        "due",
        "bar",
        "(bar)",
        "TA",
        "EA",
        "PE",
        "PA",
        "(IA)",
        "(12)",
        "45",
        "60",
        ":45",
        ":[45]",
        ":<20>",
        ":60:55",
    ),
    *(
        "adue",
        "last(",
        "joint(",
        "guar<5>",
        "^1",
        "^2",
        "@4%",
        "(x)",
        "(f)",
        "10|",
        "Inf",
        "1e3",
        "9999",
        "0.5",
    ),
    *("min(", "max(1,", "exp(", "ln(", "sqrt(", "floor(", "mu", "delta", "circ", " x ", "+1", "/0", "(-1)"),
]


def value_or_our_error(text):
    for attempt in (parse, lambda text: read(text).markdown() + read(text).typed):
        try:
            assert isinstance(attempt(text), sympy.Basic | str)
        except ActulibError as error:
            assert "\n" not in str(error)  # noqa: PT017
    try:
        result = evaluate(text, COUPLE, x=45, y=40, n=10, P=100)
    except ActulibError:
        return
    assert abs(result) < float("inf")


@pytest.mark.filterwarnings("error", "ignore::actulib.notation.GuessWarning")
class TestAnyTextGivesAValueOrOurError:
    @given(st.text(max_size=30))
    def test_any_characters(self, text):
        value_or_our_error(text)

    @MANY
    @given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
    def test_pieces_of_notation(self, text):
        value_or_our_error(text)

    @given(written, st.data())
    def test_good_notation_with_a_slip(self, expression, data):
        text = typed(expression)
        place, lost = data.draw(st.integers(0, len(text))), data.draw(st.integers(0, 2))
        value_or_our_error(text[:place] + data.draw(st.sampled_from(["", *PIECES])) + text[place + lost :])


@MANY
@given(factors)
def test_a_symbol_parses_back_to_itself_with_no_guess(factor):
    assert parse(typed(factor)) == factor
    assert not read(typed(factor)).guesses
    assert in_words(factor)


@MANY
@given(factors)
def test_a_book_prints_a_symbol_to_within_its_last_place_or_not_at_all(factor):
    basis = Basis("A1967-70", interest=0.06)
    if (printed := Book(basis).look_up(factor)) is not None:
        assert printed.value == pytest.approx(evaluate(factor, basis), abs=0.5 * 10**-printed.places + 1e-12)


@given(written)
def test_an_expression_parses_back_to_itself(expression):
    ordinary = plain(expression)
    assume(not ordinary.has(sympy.zoo, sympy.nan, sympy.I))
    assert parse(typed(expression)) == ordinary
    assert plain(parse(typed(ordinary))) == plain(ordinary)


@given(written)
def test_latex_converts_to_mathml_with_no_command_left_over(expression):
    markup = ElementTree.fromstring(convert(latex(expression)))
    assert "\\" not in "".join(markup.itertext())
