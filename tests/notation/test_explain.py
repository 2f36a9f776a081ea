import itertools
import re

import pytest
import sympy

import actulib as al
from actulib.notation import VARIANTS, Book, Factor, explain, lines, prospective, reduction, value

SELECT = al.Basis("AM92 Select", interest=0.04)
COSTS = [al.Initial(250, of_premium=0.75), al.Renewal(30, of_premium=0.05), al.Claim(300)]
WITH_PROFITS = SELECT.replace(interest=0.06, expenses=COSTS, bonus=al.CompoundBonus(0.0192308))
MONTHLY = al.Policy.endowment(45, 25, 75_000, frequency=12, timing="immediate")


def test_the_working_starts_from_the_printed_tables():
    # A[45], A70, l[45] and l70 as the Formulae and Tables (2002) print them.
    work = explain("1000*TA:[45]:<25>", SELECT, name="EPV")
    assert work.typed.splitlines() == [
        "EPV = 1000*TA:[45]:<25>",
        "PE:[45]:<25> = v^25*l70/l[45] = 0.37512*8054.0544/9798.0837 = 0.308350",
        "TA:[45]:<25> = A:[45] - PE:[45]:<25>*A:70 = 0.27583 - 0.308350*0.60097 = 0.0905210",
        "EPV = 1000*0.0905210 = 90.5210",
    ]
    assert work.rounded == pytest.approx(
        1000 * (0.27583 - 0.37512 * 8054.0544 / 9798.0837 * 0.60097), rel=1e-13
    )
    assert work.exact == pytest.approx(1000 * al.assurance(SELECT, 45, 25), rel=1e-12)
    assert "90.5210" in work.markdown
    assert f"{work.exact:.4f}" in work.markdown


def test_d_appears_only_on_request():
    assert "D" not in explain("PE:[45]:<20>", SELECT).typed
    assert "D65/D[45] = 689.23/1677.42" in explain("PE:[45]:<20>", SELECT, commutation=True).typed


def test_a_last_survivor_assurance_needs_only_the_three_annuities():
    couple = al.Basis(("PMA92C20", "PFA92C20"), interest=0.04)
    work = explain(al.Policy.whole_life(al.LastSurvivor(60, 55), 1_000, timing="immediate"), couple)
    printed = {each.typed: each.text for each in work.lookups if each.source == "tables"}
    assert printed == {"adue:60(x)": "15.632", "adue:55(y)": "18.210", "adue:60:55": "14.756"}


def test_an_assurance_on_a_pensioner_table_comes_from_the_annuity():
    assert explain("A:65", al.Basis("PFA92C20", 0.04)).typed.startswith(
        "A:65 = 1 - d*adue:65 = 1 - 0.038462*14.871"
    )


def test_plain_arithmetic_is_written_once_and_adjusted_mortality_is_called_so():
    assert explain("3*(4 + 5)", SELECT).markdown.count("4 + 5") == 1
    doubled = al.Basis(al.table("AM92").scaled(q=2))
    assert r"\left[2\,q_{80}\right]_{\text{standard}} = 0.138606" in explain("2p80", doubled).markdown
    assert "adjusted" in explain("20p70", doubled).markdown


def test_a_net_rate_that_rounds_to_a_printed_one_uses_its_page():
    work = explain(MONTHLY, WITH_PROFITS)
    assert {each.typed: each.rounded for each in work.lookups}["A:[45]@4%"] == 0.27583
    assert work.exact == pytest.approx(MONTHLY.premium(WITH_PROFITS), rel=1e-12)
    assert r"net rate $\frac{1.06}{1.0192308} - 1 = 4\%$" in work.markdown


def test_a_rate_with_no_page_is_worked_from_first_principles():
    short, long = (
        explain(text, SELECT.replace(interest=0.05), rates=[0.04]) for text in ("a:50:<4>", "A:50")
    )
    assert {each.factor.kind for each in short.lookups if each.source == "tables"} <= {"l", "q"}
    assert [each.source for each in long.lookups] == ["sum"]
    assert r"\sum_{k=0}^{\infty}" in long.markdown


def test_any_select_period_reduces_to_what_a_book_prints():
    rows = [[0.002 * (1 + k / 10) * 1.08**x for k in range(5)] for x in range(30)]
    table = al.LifeTable.from_q([0.004 * 1.08**x for x in range(60)], 40, select=rows, name="Own <b>$*")
    basis = al.Basis(table, interest=0.035)
    text = "(IA):[45]+2 + adue(12):[45]+1:<12>"
    reduced = reduction(text, basis)
    assert all(Book(basis).places(factor) is not None for factor in reduced.atoms(Factor))
    assert value(reduced, basis) == pytest.approx(al.evaluate(text, basis), rel=1e-11)
    assert "Own &#60;b&#62; &#42; Select" in explain(text, basis).markdown


def test_the_band_is_the_range_over_every_rounding():
    work = explain(prospective(al.Policy.endowment(45, 25, 75_000), SELECT, 10, 2_132), SELECT)
    ends = [(each.rounded - each.half_unit, each.rounded + each.half_unit) for each in work.lookups]
    answers = [work.answer(corner) for corner in itertools.product(*ends)]
    assert work.band() == pytest.approx((min(answers), max(answers)), rel=1e-12)
    assert min(answers) < work.exact < max(answers)


@pytest.mark.parametrize("name", VARIANTS)
def test_an_accepted_route_changes_the_working_but_hardly_the_answer(name):
    text = "TAbar:[52]:<8> + A:40 + PE:30:<12> + adue:50:<10>"
    usual, other = explain(text, SELECT), explain(text, SELECT, using=name)
    assert other.typed != usual.typed
    assert other.exact == pytest.approx(usual.exact, rel=1e-6)


def test_the_accepted_accelerations():
    yearly = al.assurance(SELECT, 52)
    assert explain("Abar:[52]", SELECT, using="half-year-simple").exact == pytest.approx(1.02 * yearly)
    exact = al.assurance(SELECT.replace(method="udd"), 52, timing="immediate")
    assert explain("Abar:[52]", SELECT, using="i-over-delta").exact == pytest.approx(exact)


def test_letters_take_values_and_the_last_is_solved_for():
    work = explain("P*adue:x:<n> = S*EA:x:<n>", SELECT, x=40, n=20, P=1_000)
    assert work.exact == pytest.approx(
        1_000 * al.annuity(al.Basis("AM92", 0.04), 40, 20) / al.evaluate("EA:40:<20>", SELECT)
    )
    assert work.typed.splitlines()[-1].startswith("S = ")


def test_fractional_ages_and_constant_forces():
    table = al.Basis("AM92")
    assert "l:80.25 = 0.75*l80 + 0.25*l81" in explain("0.5p80.25", table).typed
    law = al.Basis(al.ConstantForce(0.02), force_of_interest=0.05)
    assert (
        explain("Abar:40", law).typed == "Abar:40 = 0.02/(0.02 + delta) = 0.02/(0.02 + 0.050000) = 0.285714"
    )


def test_a_guess_in_reading_is_shown():
    (guess,) = al.notation.read("A[35]:30").guesses
    work = explain("A[35]:30", SELECT)
    assert repr(work).startswith(guess)
    assert work.markdown.startswith("*")
    assert not work.markdown.startswith("**")
    with pytest.warns(al.notation.GuessWarning):
        reduction("A[35]:30", SELECT)


def test_a_net_rate_follows_the_basis_on_which_it_is_explained():
    other = WITH_PROFITS.replace(interest=0.05, method="udd")
    assert explain(al.equation(MONTHLY, WITH_PROFITS), other).exact == pytest.approx(MONTHLY.premium(other))


def test_long_formulas_break_over_lines():
    text = " + ".join(f"{1000 + age}*adue(12):{age}:<7>" for age in range(30, 40))
    for markdown in (explain(f"({text})/adue:40", SELECT).markdown, explain(MONTHLY, WITH_PROFITS).markdown):
        rows = re.findall(r"^[^&\n]*&([^&\n]*?)(?: &&.*| \\\\.*)?$", markdown, re.MULTILINE)
        rows = [row for row in rows if "emsp" not in row]
        assert len(rows) > 15
        assert max(map(lines.width, rows)) < lines.WIDTH + 8


@pytest.mark.parametrize(
    ("formula", "options", "message"),
    [
        ("P*adue:40 = S*A:40", {}, "has P, S"),
        ("adue:40 = 20", {}, "has none"),
        ("P*P = A:40", {}, "not linear in P"),
        ("P + 1 = P", {}, "cancels"),
        ("P*adue:40", {}, "P has no value"),
        ("adue:x", {}, "x has no value"),
        ("A:40 < 1", {}, "one equals sign"),
        ("A:140", {}, "outside AM92"),
        ("A:40", {"using": ["guess"]}, "no route"),
        ("v^2", {"v": 0.9}, "follows from the rate"),
        ("P*A:40", {"P": "3"}, "P must be"),
        (None, {}, "A formula must be"),
        (sympy.Sum(sympy.Symbol("k"), (sympy.Symbol("k"), 0, 3)), {}, "worked out"),
    ],
)
def test_bad_input_is_refused(formula, options, message):
    with pytest.raises(al.ActulibError, match=message):
        explain(formula, SELECT, **options)
