"""Workings for exercises in the bank, written by a model from the questions and the tables alone.

Each has its formula, so that a change to the bank cannot change what is tested.
"""

from textwrap import dedent

import pytest

from actulib import Basis, ConstantForce, practice
from actulib.practice.audit import audit
from actulib.practice.marking.reading import Entry
from tests.practice.marking.schemes import (
    COUPLE,
    GROSS,
    GROSS_EQUATION,
    LOSS,
    MONTHLY,
    RESERVE,
    SURVIVOR,
    working,
)
from tests.practice.marking.test_working import FACTORS, mark, pattern

# The formula, the table, the rate, the unknown, the letters given, and the working.
SOLVED = {
    "a pure endowment typed as 28E37": (
        "50000*EAbar:37:<28>",
        "AM92",
        0.06,
        "EPV",
        {},
        """
        Only the death benefit is accelerated.
        Pure endowment: 28E37 = 0.17466
        Term part: 0.20979 - 0.17466 = 0.03513
        EPV = 50,000 x (1.06^0.5 x 0.03513 + 0.17466) = £10,541.43
        """,
    ),
    "acceleration taken outside the bracket": (
        "60000*TAbar:[50]:<15> + 15000*15|Abar:[50]",
        "AM92 Select",
        0.06,
        "B",
        {},
        """
        Whole life of 60,000 less a deferred whole life of 45,000
        B = 60000 Abar:[50] - 45000 * v^15 * 15p[50] * Abar:65
        v^15 * 15p[50] = 0.37923
        B = 1.06^0.5 * (60000*0.20463 - 45000*0.37923*0.40177)
        B = 5581.73
        """,
    ),
    "a printed rate of discount": (
        "9600*adue(12):65:guar<10>",
        "PFA92C20",
        0.04,
        "F",
        {},
        """
        F = 9600*(adue(12):<10> + v^10 * 10p65 * adue(12):75)
        Guaranteed part: (1 - v^10)/d(12) = 8.2855
        10p65 = 0.905319
        adue(12):75 = 10.933 - 11/24 = 10.475
        F = 141,042
        """,
    ),
    "a subtotal that is taken off": (
        "88800/1.0192308*A:57@4% + 60*adue:57 + 200*A:57 - P*adue:57",
        "AM92",
        0.06,
        "V",
        {"P": 1270.0},
        """
        1.06/1.0192308 = 1.04 so value the benefit at 4%
        Benefits = 88,800/1.0192308 * A:57@4% = 88,800/1.0192308 * 0.41556 = 36205.47
        Claim expenses = 200 * A:57@6% = 57.23
        Premiums less renewal expenses = 1210 * adue:57@6% = 1210 * 12.612 = 15260.52
        V = 21002.18
        """,
    ),
    "subtotals labelled as premiums": (
        "170000*(1/14.0986 - 1/adue:42:<23>)",
        "AM92",
        0.04,
        "X",
        {},
        """
        Impaired premium = 170000(1/14.0986 - d) = 5519.39
        Standard premium = 170000 EA:42:<23>/adue:42:<23> = 4727.98
        X = 791.41
        """,
    ),
    "the ratio of two subtotals": (
        "1.75*1.39553/1.54124/(17.15391/18.05486)",
        "AM92",
        0.04,
        "X",
        {},
        """
        Standard premium = 1.54124/18.05486 = 0.085364
        Occupation premium = 1.75*1.39553/17.15391 = 0.142369
        X = 1.668
        """,
    ),
    "a letter given a new value": (
        "4*exp(3*Z)",
        "AM92",
        0.04,
        "X",
        {"k": 0.65, "Z": -0.033938},
        """
        Z = ln(1.614/1.65)/0.65 = -0.03394
        Now k = 3
        X = 4 exp(3Z) = 3.613
        """,
    ),
    "a figure from an earlier part": (
        "(1700*adue:45:<20> - 18700*TA:45:<20>)/(v^20*20p45)",
        "AM92",
        0.04,
        "V",
        {},
        """
        Accumulated cost of death cover = 18700 (M45 - M65)/D65 = 18700*(463.2 - 363.82)/689.23 = 2696.35
        V = 57032 - 2696.35 = 54336
        """,
    ),
    "survival shown by a ratio of D": (
        "7000*16|adue(12):49 + 70*16|adue(12):49",
        "AM92",
        0.04,
        "V",
        {},
        """
        V = 1.01 × 7000 × v^16 × 16p49 × adue(12):65
        D65/D49 = 689.23/1424.47 = 0.48385
        adue(12):65 = 12.276 – 11/24 = 11.818
        V = 40426
        """,
    ),
    "a label that ends in a figure": (
        "95000*EA:52:<13> + 40*adue:52:<13> + 0.03*12*P*adue(12):52:<13> - 12*P*adue(12):52:<13>",
        "AM92",
        0.04,
        "V",
        {"P": 301.47},
        """
        adue(12):52:<13> = 10.106 - 11/24*(1 - 0.5484) = 9.8990
        Benefits: 95000 * 0.6113 = 58073.50
        Expenses: 40 * 10.106 = 404.24
        Premiums less 3%: 0.97 * 12 * 301.47 * 9.8990 = 34736.75
        V = 23740.99
        """,
    ),
    "four subtotals and no life factor": (
        "(1100*(22699 + 1558) - 49500)*1.06 - 2*45000 - 55*22600 - 1043*25096",
        "AM92",
        0.04,
        "PROFIT",
        {},
        """
        Fund at year end = (1,100*(22,699 + 1,558) - 49,500)*1.06 = 28,231,192
        Deaths = 2*45,000 = 90,000
        Surrenders = 55*22,600 = 1,243,000
        Closing reserves = 1,043*25,096 = 26,175,128
        PROFIT = 723,064
        """,
    ),
    "a rate in mid-line": (
        "16000*a:69@4%",
        "AM92",
        0.06,
        "EPV",
        {},
        """
        j = 1.06/1.0192308 - 1 = 4%
        EPV = 16,000 * a:69 at 4% = 16,000 * (10.754 - 1)
        EPV = 156,064
        """,
    ),
    "a net rate stated once": (
        "40000/1.0192308*TA:[52]:<13>@4% + 40000*1.0192308^13*PE:[52]:<13>",
        "AM92 Select",
        0.06,
        "EPV",
        {},
        """
        Use j = 4%
        PE = D65/D[52] = 0.54885
        Term part = 0.61102 - 0.54885 = 0.06217
        EPV = 40,000*(0.06217/1.0192308 + 0.54885)
        EPV = 24,394
        """,
    ),
    "an aside with an equals sign": (
        "100000*TA:[49]:<16>@4% + 100000*1.0192308^16*PE:[49]:<16>",
        "AM92 Select",
        0.06,
        "EPV",
        {},
        """
        EPV = 100,000 * EA:[49]:<16> at 4% (as 1.06/1.0192308 = 1.04)
        = 100,000 * 0.54608
        EPV = 54,608
        """,
    ),
    "factors from printed figures": (
        "30000*TAbar:46:<4> - 6000*(ITAbar):46:<4> + 0.05*P*adue:46:<4> + 200*TAbar:46:<4> - P*adue:46:<4>",
        "AM92",
        0.04,
        "V",
        {"P": 69.0},
        """
        Sum assured in year 7 is 24,000
        4E46 = 0.848262
        TA:46:<4> = 0.28605 - 0.848262*0.32907 = 0.006912
        (ITA):46:<4> = 8.39493 - 0.848262*(8.55929 + 4*0.32907) = 0.017859
        adue:46:<4> = 3.7659
        V = 1.04^0.5*(30,200 TA:46:<4> - 6,000 (ITA):46:<4>) - 0.95*69*adue:46:<4>
        V = -143.25
        """,
    ),
    "p shown by q": (
        "(31391 + 2670 - 40)*1.05 = q64*100000 + p64*V",
        "AM92",
        0.05,
        "V",
        {},
        """
        (31,391 + 2,670 - 40)*1.05 = q64*100,000 + p64*V
        q64 = 0.012716
        V = 34,894
        """,
    ),
    "the strain with its sign turned": (
        "2100*q75*DSAR - 49*DSAR",
        "PMA92C20",
        0.04,
        "MP",
        {"DSAR": -95011.661643},
        """
        q75 = 0.028121, so 59.054 deaths expected against 49 actual
        Each death releases 95014.0
        MP = (49 - 59.054)*95014.0 = -955,271
        """,
    ),
    "two strains and their difference": (
        "3237*q61*DSAR - 36*DSAR",
        "AM92",
        0.04,
        "MP",
        {"V": 72971.666557, "DSAR": 22028.333443},
        """
        In force on 1 January 2022: 3201 + 36 = 3237
        DSAR = 95,000 - 72970.0 = 22,030
        EDS = 3237*q61*DSAR = 3237*0.009009*22030.0 = 642,442
        ADS = 36*22030.0 = 793,080
        MP = -150,638, a loss
        """,
    ),
}


def solved(name):
    formula, table, interest, unknown, given, text = SOLVED[name]
    scheme = working(6, formula, Basis(table, interest=interest), unknown=unknown, given=given)
    return scheme, dedent(text).strip()


@pytest.mark.parametrize("name", SOLVED)
def test_true_lines_earn_full_marks(name):
    scheme, text = solved(name)
    result = scheme.mark(text)
    assert result.verdict == "correct", result.feedback
    assert set(pattern(result)) <= {"r", "p"}


@pytest.mark.parametrize(
    ("name", "changes", "line"),
    [
        ("a subtotal that is taken off", {"21002.18": "21202.18"}, 5),
        ("four subtotals and no life factor", {"723,064": "732,064"}, 5),
        ("four subtotals and no life factor", {"2*45,000 = 90,000": "2*54,000 = 108,000", "723,": "705,"}, 2),
        (
            "a pure endowment typed as 28E37",
            {"0.20979": "0.20413", "0.03513": "0.02947", "541.43": "250.06"},
            3,
        ),
        ("a net rate stated once", {"0.54885": "0.53403", "0.06217": "0.07699", "24,394": "24,383"}, 2),
        ("acceleration taken outside the bracket", {"0.37923": "0.36899", "5581.73": "5772.34"}, 3),
        ("an aside with an equals sign", {"100,000": "120,000", "54,608": "65,530"}, 1),
    ],
)
def test_a_slip_that_is_carried_through_is_flagged_where_it_starts_and_costs_once(name, changes, line):
    scheme, text = solved(name)
    for old, new in changes.items():
        text = text.replace(old, new)
    result = scheme.mark(text)
    assert [each.number for each in result.lines if each.status == "wrong"] == [line], result.feedback
    assert 0 < scheme.marks - result.marks <= 1


CONTINUOUS = working(4, "1000*Abar:40", Basis(ConstantForce(0.03), force_of_interest=0.045), unknown="X")
PARTS = "Benefits = 50000*0.76459 = 38229.50\nPremiums = 3320.64*6.120 = 20322.32"
TRUE = {
    "a side result first": (
        GROSS,
        f"Without expenses, P = 75000*0.39887/15.630 = 1913.96\n{GROSS_EQUATION}\n{FACTORS}\nP = 2171.52",
    ),
    "a side result last": (RESERVE, f"{PARTS}\nV = 17907.18\nAt the start of the policy V = 0"),
    "our letter for something else": (
        RESERVE,
        "P = 3320.64/50000 = 0.0664128\nV = 50000*(EA:57:<7> - P adue:57:<7>)\n"
        "= 50000*(0.76459 - 0.0664128*6.120) = 17907.18",
    ),
    "a total of subtotals": (
        SURVIVOR,
        "His = 10000*12.834 = 128340\nHers = 10000*15.242 = 152420\nBoth together = 280760\n"
        "Overlap = 10000*11.552 = 115520\nX = 165240",
    ),
    "shorthand used again": (
        RESERVE,
        "EA = 0.76459, adue = 6.120 (p. 104)\nV = 50000*EA - P*adue = 17907.18",
    ),
    "several terms tried": (GROSS, f"Try n = 24\nTry n = 25: {GROSS_EQUATION}\n{FACTORS}\nP = 2171.52 > 0"),
    "decimal commas": (
        RESERVE,
        "adue:57:<7> = 6,120; EA:57:<7> = 0,76459\nV = 50 000*0,76459 - P*6,120 = 17907",
    ),
    "no bar where all is continuous": (CONTINUOUS, "A40 = 0.03/0.075 = 0.4000\nX = 1000 A40 = 400"),
    "forces collected": (
        working(3, "50000*(exp(-(0.025 + 0.014)*20) - exp(-(0.055 + 0.0084)*20))", unknown="X"),
        "X = 50000(exp(-0.78) - exp(-1.268)) = 8850.61",
    ),
    "factors under labels in words": (
        working(4, "16000*a:45:<20>", unknown="X"),
        "X = 16000*(a:45 - 20|a:45)\nFor life: 18.823 - 1 = 17.823\nLater: 0.41075*11.276 = 4.6316"
        "\nX = 211,100",
    ),
    "four significant figures": (SURVIVOR, "X = 10000*(12.834 + 15.242 - 11.552)\nX = 165,200"),
}


@pytest.mark.parametrize("name", TRUE)
def test_other_true_statements_are_not_called_wrong(name):
    result = mark(*TRUE[name])
    assert result.verdict == "correct", result.feedback
    assert set(pattern(result)) <= {"r", "p"}


def test_an_earlier_result_may_be_written_out():
    scheme = working(3, "P*adue:45:<20> = B + 400", given={"B": 300000 / 1.0192308 * 0.27605})
    text = "P*adue:45:<20> = 300000/1.0192308*A:45 + 400\nadue:45:<20> = 13.780, A:45 = 0.27605\nP = 5925.4"
    assert scheme.mark(text).verdict == "correct"


@pytest.mark.parametrize(
    ("scheme", "text"), [(LOSS, "EDS = 1000*0.005025*32094.44 = 161274.56"), (RESERVE, PARTS)]
)
def test_the_last_subtotal_of_an_unfinished_working_is_not_its_answer(scheme, text):
    result = scheme.mark(text)
    assert "w" not in pattern(result)
    assert "End with the answer" in result.feedback


def test_a_subtotal_added_with_the_wrong_sign_is_an_error_where_it_is_added():
    assert pattern(RESERVE.mark(f"{PARTS}\nV = 58551.82")) == "rrw"


def test_totals_with_no_working_earn_the_last_marks_only():
    assert RESERVE.mark("V = 38229.6 - 20323.9 = 17905.7").marks == RESERVE.split[2]


def test_terms_that_cannot_be_told_apart_are_not_checked():
    scheme = working(4, "25000*adue:70(x) + 22000*adue:68(y) - 17000*adue:70:68", COUPLE, unknown="X")
    text = """
        Both alive: 30000*10.088 = 302640
        Man only: 25000*11.562 = 289050
        Woman only: 22000*(13.723 - 10.088) = 79970
        Total = 671,660
        """
    result = mark(scheme, text)
    assert pattern(result) == "prpw"
    assert result.lines[0].note == "This line was not checked."


def test_a_contingent_probability_is_marked():
    scheme = working(4, "1000*10q:70^1:68", Basis((ConstantForce(0.03), ConstantForce(0.02))), unknown="X")
    assert "Show the value" in scheme.mark("X = 1000*10q:70^1:68\nX = 236.08").feedback


def test_the_audit_tries_the_answer_rounded_as_asked(monkeypatch):
    exercise = practice.get("gift-on-survival")
    assert audit(exercise, 7, thorough=False) == []
    monkeypatch.setattr(Entry, "room", lambda entry, figures: 0.0)
    assert "rounded as the question asks" in " ".join(audit(exercise, 7, thorough=False))


def test_bad_arithmetic_is_not_named_as_a_slip_that_gives_the_same_figure():
    figure = next(each.low for each in MONTHLY.final.wrong if each.slips[0].id == "initial-on-a-year")
    figures = "12*9.3423P = 50000*0.056205 + 50000*0.57815 + 300 + 0.4P + 60*8.5356"
    assert MONTHLY.mark(f"P = {figure:.2f}").mistakes
    result = MONTHLY.mark(f"{MONTHLY.formula}\n{figures}\nP = {figure:.2f}")
    assert (pattern(result), result.mistakes) == ("rrw", ())


def test_copying_the_figure_that_is_to_be_shown_earns_nothing():
    part = practice.get("decreasing-term-premium").question(7).parts[0]
    assert part.mark(f"P = {part.scheme.final.answer}").marks == 0
    assert part.mark(part.answer).marks == part.marks


def test_a_closed_form_after_an_integral_is_the_formula():
    text = "X = 1000 * integral of 0.03 e^(-0.075t) dt\n= 1000*0.03/(0.03 + 0.045)\nX = 415"
    assert pattern(CONTINUOUS.mark(text)) == "prw"


def test_a_table_value_that_the_question_s_numbers_give_by_chance_is_still_rounded():
    part = practice.get("monthly-endowment-loaded-for-profit").question(29).parts[0]
    assert "= 12.495\n" in part.answer
    assert part.mark(part.answer).marks == part.marks


def test_an_equation_whose_expenses_take_nearly_all_the_premiums_is_still_an_equation():
    assert audit(practice.get("commission-on-a-full-year"), 20) == []
