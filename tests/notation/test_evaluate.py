import pytest
import sympy
from IPython.lib.pretty import pretty

import actulib as al
from actulib.notation import GuessWarning, NotationError, assign_tables, evaluate, parse, read, value

SELECT = al.Basis("AM92 Select", interest=0.04)
COUPLE = al.Basis(("PMA92C20", "PFA92C20"), interest=0.04)


@pytest.mark.parametrize(
    ("text", "printed", "places"),
    [  # From Formulae and Tables for Examinations (2002): AM92 and compound interest.
        ("A:[45]", 0.27583, 5),
        ("A:30", 0.16023, 5),
        ("adue:[40]:<20>", 13.930, 3),
        ("EA:40:<20>@6%", 0.32088, 5),
        ("(IA):[35]", 7.47005, 5),
        ("(Iadue):50", 231.007, 3),
        ("D[45]", 1677.42, 2),
        ("l[40]", 9854.3036, 4),
        ("q[55]+1", 0.004903, 6),
        ("mu30", 0.000585, 6),
        ("e[35]", 43.909, 3),
    ],
)
@pytest.mark.parametrize("table", ["AM92", "AM92 Select"])
def test_printed_values_where_brackets_alone_decide_selection(table, text, printed, places):
    assert round(evaluate(text, al.Basis(table, interest=0.04)), places) == printed


@pytest.mark.parametrize(
    "identity",
    [
        "A:[x] = 1 - d*adue:[x]",
        "EAbar:x:<n> = (1+i)^0.5*TA:x:<n> + v^n*l(x+n)/lx",
        "adue(12):x:<n> = adue:x:<n> - 11/24*(1 - nEx)",
        "n|a:x = N(x+n+1)/Dx",
        "(ITA):x:<n> = (Rx - R(x+n) - n*M(x+n))/Dx",
        "(Iadue):x = Sx/Dx",
        "TA:x:<1> = Cx/Dx",
        "(IEA):x:<n> = (ITA):x:<n> + n*PE:x:<n>",
        "2A:x = A:x@((1+i)^2 - 1)",
        "adue:x:guar<5> = adue:<5> + 5|adue:x",
        "sdue:x:<n> = adue:x:<n>/nEx",
        "s(12):<n> = ((1+i)^n - 1)/i(12)",
        "adue(4):<n> = (1 - v^n)/d(4)",
        "(Ibarabar):<n> = (abar:<n> - n*v^n)/delta",
        "5|2qx = (d(x+5) + d(x+6))/lx",
        "ecirc:x = e:x + 1/2",
        "adue:last(x:y) = adue:x + adue:y - adue:x:y",
        "a:x|y = a:y - a:x:y",
        "A:x^1:y + A:x:y^1 = A:x:y",
        "A:y^1:x + A:y^2:x = A:y",
        "np:x:y = l:x+n:y+n / l:x:y",
        "mu:x:y = mu:x + mu:y",
    ],
)
def test_identities(identity):
    basis = al.Basis(("AM92", "PFA92C20"), interest=0.05)
    left, right = (evaluate(side, basis, x=52, y=48, n=12) for side in identity.split("="))
    assert left == pytest.approx(right, rel=1e-11)


@pytest.mark.parametrize(
    "text",
    ["adue:55(y)", "adue:55(f)", "adue:55f", "adue:y", "adue:55 + 0*adue:60:55", "a:60|55 + adue:60:55"],
)
def test_the_second_life_follows_the_second_table(text):
    assert evaluate(text, COUPLE, y=55) == pytest.approx(al.annuity(al.Basis("PFA92C20", 0.04), 55))


def test_male_and_female_follow_the_names_of_the_tables_and_not_their_order():
    swapped = al.Basis(("ELT15 Females", "ELT15 Males"))
    assert evaluate("q45(m)", swapped) == pytest.approx(0.00266)
    with pytest.raises(al.ActulibError, match="named as female"):
        evaluate("q45(f)", al.Basis("ELT15 Males"))


def test_a_lone_age_on_two_tables_is_not_guessed():
    with pytest.raises(NotationError, match=r"55\(y\) for PFA92C20"):
        evaluate("adue:55", COUPLE)
    with pytest.raises(al.ActulibError, match="which applies"):
        evaluate("adue:60 - adue:60:60", COUPLE)
    assert assign_tables(parse("adue:55"), ages=(60, 55)) == parse("adue:55(y)")


def test_an_equation_is_solved():
    premium = 75_000 * al.endowment(SELECT, 45, 25) / (0.95 * al.annuity(SELECT, 45, 25))
    text = "P adue:[45]:<25> = 75,000 EA:[45]:<25> + 5% P adue:[45]:<25>"
    assert evaluate(text, SELECT) == pytest.approx(premium, rel=1e-12)
    assert evaluate(parse(text), SELECT) == pytest.approx(premium, rel=1e-12)
    assert evaluate("P = 1e-9") == pytest.approx(1e-9, rel=1e-12, abs=0)


def test_the_reading_is_echoed_and_a_guess_warns():
    with pytest.warns(GuessWarning, match="read as a term"):
        answer = evaluate("A[35]:30", SELECT)
    assert answer._repr_markdown_().startswith(r"$\displaystyle A_{[35]:\overline{30}\vert} = 0.32187")
    assert "read as a term" in answer._repr_markdown_()


def test_a_notebook_stores_ten_figures_so_that_its_text_is_the_same_on_every_machine():
    assert pretty(evaluate("2/3")) == "0.6666666667"


def test_arithmetic_needs_no_basis():
    assert evaluate("£1,000(1 + 4%)² + max(1, sqrt(4))") == pytest.approx(1083.6)
    assert evaluate("v^2", i=0.25) == evaluate("v^2@25%") == pytest.approx(0.64)


def test_figures_and_factors_can_be_overridden():
    reading = read("0.5*adue:45 + P")
    changed = {reading.numbers[0].figure: 2, parse("adue:45"): 10, "P": 1}
    assert value(reading.sides[0].expr, None, changed) == 21


@pytest.mark.parametrize(
    ("text", "basis", "reason"),
    [
        ("1 + adue:10", SELECT, "character 5.*outside AM92"),
        ("adue:[60]", al.Basis("PMA92C20", 0.04), "no select rates"),
        ("adue:60", al.Basis("AM92"), "no rate of interest"),
        ("q60", None, "no table"),
        ("P*2", None, "P has no value"),
        ("1/(2 - 2)", None, "divides by zero"),
        ("(-8)^0.5", None, "no root"),
        ("ln(0)", None, "logarithm"),
        ("10^400", None, "too large"),
        ("P^2 = 4", None, "linear in P"),
        ("P = P + 1", None, "cancels out"),
        ("P = S", None, "has P, S"),
        ("1 < 2", None, "one equals sign"),
        (sympy.Symbol("P"), "AM92", "Expected a basis"),
    ],
)
def test_what_has_no_value_says_why(text, basis, reason):
    with pytest.raises(al.ActulibError, match=reason):
        evaluate(text, basis)
