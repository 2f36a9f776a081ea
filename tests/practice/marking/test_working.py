"""Workings as candidates type them. In a pattern each letter is a line: right, wrong, follows, or passed."""

from textwrap import dedent

import pytest

from tests.practice.marking.schemes import (
    BONUS,
    CERTAIN,
    FACTOR,
    GROSS,
    GROSS_EQUATION,
    LAW,
    LETTERS,
    LOSS,
    MONTHLY,
    RECURSION,
    RESERVE,
    SURVIVOR,
)

FACTORS = "adue:[45]:<25> = 15.630\nEA:[45]:<25> = 0.39887"
MONTHLY_EQUATION = MONTHLY.formula


def mark(scheme, text):
    return scheme.mark(dedent(text).strip())


def pattern(result):
    return "".join(line.status[0] for line in result.lines)


RIGHT = {
    "three lines": (GROSS, f"{GROSS_EQUATION}\nadue:[45]:<25> = 15.630, EA:[45]:<25> = 0.39887\nP = 2171.53"),
    "factors first": (GROSS, f"{FACTORS}\n{GROSS_EQUATION}\n£2,171.55"),
    "named parts, principle first": (
        GROSS,
        """
        Let P be the annual premium. Basis: AM92 Select at 4%.
        EPV premiums = EPV benefits + EPV expenses
        EPV of premiums = P adue:[45]:<25> = 15.630P
        EPV of benefits = 75,000 EA:[45]:<25> = 75,000 x 0.39887 = £29,915.25
        EPV of expenses = 250 + 0.75P + (30 + 0.05P)(adue:[45]:<25> – 1) + 300 EA:[45]:<25>
        = 808.56 + 1.4815P
        So 15.630P = 29,915.25 + 808.56 + 1.4815P
        => P = 30,723.81 / 14.1485 = £2,171.52 per annum
        """,
    ),
    "named parts, equated in figures": (
        GROSS,
        """
        Premiums: P*adue:[45]:<25> = 15.630P
        Benefits: 75300*EA:[45]:<25> = 30034.91
        Expenses: 220 + 0.7P + 30*15.630 + 0.05P*15.630 = 688.9 + 1.4815P
        P = (30034.91 + 688.9)/(15.630 - 1.4815)
        The premium is £2,171.52 a year.
        """,
    ),
    "named parts, never equated": (
        GROSS,
        """
        EPV(premiums) = P*adue:[45]:<25> = 15.630P
        EPV(benefits) = 75000*EA:[45]:<25> = 29915.25
        EPV(expenses) = 250 + 0.75P + (30 + 0.05P)*(adue:[45]:<25> - 1) + 300*EA:[45]:<25> = 808.56 + 1.4815P
        Equating these, P = 2171.52
        """,
    ),
    "rearranged, another letter, premium conversion": (
        GROSS,
        """
        1. G(0.95 adue:[45]:<25> - 0.7) = 75,300 EA:[45]:<25> + 220 + 30 adue:[45]:<25>   ... (1)
        2. adue:[45]:<25> = adue:[45] - v^25 * l70/l[45] * adue:70
           = 18.829 - 0.37512*8054.0544/9798.0837*10.375
           = 15.630 (from the tables)
        3. EA:[45]:<25> = 1 - d*adue:[45]:<25> = 1 - 0.038462*15.630 = 0.39884
        4. G = (75300*0.39884 + 220 + 30*15.630)/(0.95*15.630 - 0.7) = 2171.36
        """,
    ),
    "figures only": (GROSS, "15.630P = 75300*0.39887 + 250 + 0.75P + (30 + 0.05P)*14.630\nP = 2171.52"),
    "no letter": (
        GROSS,
        f"""Premium = (75300*EA:[45]:<25> + 220 + 30*adue:[45]:<25>)/(0.95*adue:[45]:<25> - 0.7)
        {FACTORS}
        Premium = 2171.52""",
    ),
    "split over lines": (
        GROSS,
        """
        Equation of value:
        P adue:[45]:<25> = 75000 EA:[45]:<25>
           + 250 + 75% P
           + (30 + 5% P)(adue:[45]:<25> - 1) +
           300 EA:[45]:<25>
        where adue:[45]:<25> = 15.630 and EA:[45]:<25> = 0.39887
        Hence P ≈ 2172
        """,
    ),
    "letters defined": (
        GROSS,
        f"""x = 45, n = 25, S = 75000
        P adue:[x]:<n> = (S + 300) EA:[x]:<n> + 250 + 0.75P + (30 + 0.05P)(adue:[x]:<n> - 1)
        {FACTORS}
        P = 2171.52""",
    ),
    "values in a sentence": (
        GROSS,
        f"""{GROSS_EQUATION}
        From the tables, adue:[45]:<25> is 15.630 and EA:[45]:<25> is 0.39887.
        So the annual premium is £2,171.52 (to the nearest penny)""",
    ),
    "shorthand": (GROSS, f"{GROSS_EQUATION}\nadue = 15.630\nEndowment factor = 0.39887\n∴ P=2171.52 p.a."),
    "reserve by recursion": (
        RECURSION,
        """(4V + P)(1+i) = q56*50000 + p56*5V
        (13036.83+3320.64)*1.04 = 0.005025*50000 + 0.994975*5V
        5V = 16845.17""",
    ),
    "bonuses at a net rate": (
        BONUS,
        """
        b = 1.92308%, j = 1.06/1.0192308 - 1 = 4%
        EPV death = 50000/(1+b) * 1.06^0.5 * TA:52:<12>@j = 50000/1.0192308*1.029563*0.05584 = 2820.31
        EPV maturity = 50000*v^12@4%*l64/l52 = 50000*0.62460*8934.8771/9660.5021 = 28884.2
        adue:52:<12>@6% = 8.687
        P = (2820.31+28884.2)/8.687 = 3649.65
        """,
    ),
    "monthly, 1 + i/2": (
        MONTHLY,
        """
        12P adue(12):[52]:<12> = 50000(1.02 TA:[52]:<12> + PE:[52]:<12>) + 300 + 0.4P + 60(adue:[52]:<12> - 1)
        PE:[52]:<12> = D64/D[52] = 726.03/1255.78 = 0.57815
        adue(12):[52]:<12> = 9.5356 - 11/24*(1 - 0.57815) = 9.3423
        TA:[52]:<12> = 0.35189 - 0.57815*0.51333 = 0.05511
        111.7076P = 32530.25
        P = 291.21 per month
        Annual premium = 12*291.21 = 3494.52
        """,
    ),
    "annual premium first": (
        MONTHLY,
        """
        P adue(12):[52]:<12> = 50000 TAbar:[52]:<12> + 50000 PE:[52]:<12> + 240 + 0.4P/12 + 60 adue:[52]:<12>
        TAbar:[52]:<12> = i/delta * TA:[52]:<12> = 1.019869*0.05511 = 0.056205
        9.3423P = 50000*0.056205 + 50000*0.57815 + 240 + 0.4P/12 + 60*9.5356
        P = 3494.47
        Monthly premium = 3494.47/12 = 291.21
        """,
    ),
    "reserve": (
        RESERVE,
        "5V = 50000 EA:57:<7> - P adue:57:<7>\n= 50000*0.76459 - 3320.64*6.120\n= 17,907.18",
    ),
    "reserve in parts": (
        RESERVE,
        """
        Reserve = EPV future benefits - EPV future premiums
        EPV future benefits = 50000*EA:57:<7> = 38229.6
        EPV future premiums = 3320.64*adue:57:<7> = 20323.9
        Reserve at time 5 = 38229.6 - 20323.9 = 17905.7
        """,
    ),
    "reserve with its premium": (
        RESERVE,
        """
        P adue:[52]:<12> = 50000 EA:[52]:<12>
        P = 50000*0.63326/9.5356 = 3320.50
        V = 50000 EA:57:<7> - 3320.50 adue:57:<7>
        EA:57:<7> = 0.76459; adue:57:<7> = 6.1205
        V = 17906.38
        """,
    ),
    "reserve by the annuity ratio": (
        RESERVE,
        "V = 50000*(1 - adue:57:<7>/adue:[52]:<12>) = 50000*(1 - 6.120/9.536) = 17911.07",
    ),
    "reserve, retrospective": (
        RESERVE,
        """
        V = (P*adue:[52]:<5> - 50000*TA:[52]:<5>)/PE:[52]:<5>
        = (3320.64*4.6012 - 50000*0.016891)/0.80614 = 17905.55
        """,
    ),
    "factor": (
        FACTOR,
        "TA:[52]:<12> = A:[52] - v^12*12p[52]*A:64\n= 0.35189 - 0.62460*0.92564*0.51333 = 0.055105",
    ),
    "factor by commutation": (FACTOR, "(M[52] - M64)/D[52] = (441.90 - 372.69)/1255.78 = 0.055113"),
    "two lives": (
        SURVIVOR,
        """
        EPV = 10000(adue:67 + adue:64 - adue:67:64)
        adue:67 = 12.834, adue:64 = 15.242 and adue:64:67 = 11.552
        EPV = £165,240
        """,
    ),
    "constant force": (LAW, "EPV = 1000*(1 - exp(-0.07*10))/0.07\n= 7191.64"),
    "earlier results as letters": (LETTERS, "P*U = B\nP = 1438.33/7.1916 = 200.00"),
    "earlier results worked again": (
        LETTERS,
        "P(1 - exp(-0.7))/0.07 = 10000*0.02*(1 - exp(-0.7))/0.07\nP = 200",
    ),
    "a loss": (
        LOSS,
        """
        DSAR = 50000 - 17905.56 = 32094.44
        EDS = 1000*q56*DSAR = 1000*0.005025*32094.44 = 161274.56
        ADS = 8*DSAR = 256755.52
        Mortality profit = EDS - ADS = -95480.96
        So there is a mortality loss of £95,481
        """,
    ),
}


@pytest.mark.parametrize("name", RIGHT)
def test_right_working_earns_full_marks(name):
    scheme, text = RIGHT[name]
    result = mark(scheme, text)
    assert (result.verdict, result.marks) == ("correct", scheme.marks), result.feedback
    assert set(pattern(result)) <= {"r", "p"}


@pytest.mark.parametrize("scheme", [GROSS, MONTHLY, RESERVE, FACTOR, SURVIVOR, LAW, LOSS])
def test_model_working_earns_full_marks(scheme):
    result = scheme.mark(scheme.answer)
    assert result.verdict == "correct", result.feedback
    assert set(pattern(result)) == {"r"}


# The scheme, the working, the pattern of its lines, its marks, the slips named, and words in the feedback.
WRONG = {
    "slip in the equation": (
        GROSS,
        f"{GROSS_EQUATION.replace('30*(adue:[45]:<25> - 1)', '30 adue:[45]:<25>')}\n{FACTORS}\nP = 2173.64",
        "wrrf",
        7,
        ["renewals-from-year-1"],
        "The term 30 adue:[45]:<25> is wrong: look again at the renewal expenses",
    ),
    "two slips": (
        GROSS,
        GROSS_EQUATION.replace("30*(adue:[45]:<25> - 1)", "30*adue:[45]:<25>").replace("300*EA", "300*TA"),
        "w",
        3,
        ["renewals-from-year-1", "claim-on-death-only"],
        "and also",
    ),
    "one slip in every term": (
        GROSS,
        f"{GROSS_EQUATION.replace('[45]', '45')}\nadue:45:<25> = 15.625\nEA:45:<25> = 0.39905\nP = 2173.20",
        "wrrf",
        6.5,
        ["ultimate"],
        "line 1",
    ),
    "term left out": (
        GROSS,
        f"{GROSS_EQUATION.replace(' + 300*EA:[45]:<25>', '')}\n{FACTORS}\nP = 2163.06",
        "wrrf",
        7,
        [],
        "There is no term for the claim expenses",
    ),
    "wrong sign": (
        GROSS,
        f"{GROSS_EQUATION.replace('+ 250', '- 250')}\n{FACTORS}\nP = 2136.18",
        "wrrf",
        7,
        [],
        "The term 250 has the wrong sign",
    ),
    "slip in a named part": (
        GROSS,
        """
        EPV premiums = P*adue:[45]:<25> = 15.630P
        EPV benefits = 75000*EA:[45]:<25> = 29915.25
        EPV expenses = 250 + 0.75P + (30 + 0.05P)*(adue:[45]:<25> - 1) + 300*TA:[45]:<25>
        = 716.06 + 1.4815P
        15.630P = 29915.25 + 716.06 + 1.4815P
        P = 2164.99
        """,
        "rrwfff",
        7,
        ["claim-on-death-only"],
        "The first error is in line 3",
    ),
    "slip on a continued line": (
        GROSS,
        """
        P adue:[45]:<25> = 75300 EA:[45]:<25>
          + 250 + 0.75P + 0.05P(adue:[45]:<25> - 1)
          + 30 adue:[45]:<25>
        """,
        "ffw",
        3.5,
        ["renewals-from-year-1"],
        "The first error is in line 3",
    ),
    "wrong look-up followed through": (
        GROSS,
        f"""{GROSS_EQUATION}
        adue:[45] = 18.823
        adue:[45]:<25> = adue:[45] - 0.30835*10.375 = 15.624
        EA:[45]:<25> = 1 - d*15.624 = 0.39908
        P = 2173.50""",
        "rwfff",
        7,
        [],
        "adue:[45] is not 18.823. That is the value on the ultimate rates",
    ),
    "miscopied figure": (
        GROSS,
        f"""{GROSS_EQUATION}
        {FACTORS}
        15.630P = 75300*0.38987 + 250 + 0.75P + (30 + 0.05P)*14.630
        P = 2123.62""",
        "rrrwf",
        7,
        [],
        "Check 0.38987",
    ),
    "last line wrong": (GROSS, f"{GROSS_EQUATION}\n{FACTORS}\nP = 2117.52", "rrrw", 7, [], "line 4"),
    "slip and then bad arithmetic": (
        GROSS,
        f"{GROSS_EQUATION.replace('300*EA', '300*TA')}\nTA:[45]:<25> = 0.09052\n{FACTORS}\nP = 2000.12",
        "wrrrw",
        6,
        ["claim-on-death-only"],
        "Line 5",
    ),
    "right answer after a wrong equation": (
        GROSS,
        f"{GROSS_EQUATION.replace('0.75*P', '0.5*P')}\n{FACTORS}\nP = 2171.58",
        "wrrr",
        7,
        [],
        "initial expenses",
    ),
    "no factors": (GROSS, f"{GROSS_EQUATION}\nP = 2171.58", "rr", 5.5, [], "Show the value of"),
    "unfinished": (GROSS, f"{GROSS_EQUATION}\n{FACTORS}", "rrr", 7, [], "End with the answer"),
    "rounded answer": (GROSS, f"{GROSS_EQUATION}\n{FACTORS}\nP = 2.17e3", "rrrw", 7, [], "rounded too far"),
    "bare known wrong answer": (GROSS, "P = 2173.70", "w", 0, ["renewals-from-year-1"], "line 1"),
    "slip in a factor's formula": (
        MONTHLY,
        f"""{MONTHLY_EQUATION}
        adue:[52]:<12> = 9.5356, PE:[52]:<12> = 0.57815, TAbar:[52]:<12> = 0.05620
        adue(12):[52]:<12> = adue:[52]:<12> - 11/24 = 9.0773
        P = 299.74""",
        "rrwf",
        7,
        ["bare-adjustment"],
        "This is not a formula for adue(12):[52]:<12>",
    ),
    "a slip of 0.04%": (
        MONTHLY,
        MONTHLY_EQUATION.replace("60*(adue", "60*(adue(12)"),
        "w",
        3.5,
        ["yearly-expense-monthly"],
        "line 1",
    ),
    "annual premium left as the answer": (
        MONTHLY,
        "9.3423P = 50000*0.056205 + 50000*0.57815 + 240 + 0.4P/12 + 60*9.5356\nP = 3494.47",
        "rw",
        7,
        [],
        "each instalment",
    ),
    "reserve a year out": (
        RESERVE,
        "V = 50000 EA:56:<8> - P adue:56:<8>\n= 50000*0.73632 - 3320.64*6.856 = 14049.69",
        "wf",
        4,
        ["wrong-duration"],
        "line 1",
    ),
    "wrong premium carried into a reserve": (
        RESERVE,
        """
        P adue:[52]:<12> = 50000 TA:[52]:<12>
        P = 50000*0.05511/9.536 = 288.96
        V = 50000 EA:57:<7> - P adue:57:<7>
        = 50000*0.76459 - 288.96*6.120 = 36461.06
        """,
        "wfff",
        4,
        [],
        "the right value of P",
    ),
    "past the right value to a wrong answer": (
        FACTOR,
        "TA:[52]:<12> = 0.35189 - 0.57815*0.51333 = 0.05511\nEA:[52]:<12> = 0.05511 + 0.57815 = 0.63326",
        "rw",
        3,
        ["endowment-for-term"],
        "line 2",
    ),
    "no life factor": (
        CERTAIN,
        "10000*v^9 - P*a:<9> = 0\nP = 7025.9/7.4353 = 944.94",
        "wf",
        3,
        ["arrears"],
        "line 1",
    ),
    "wrong rate in the expected strain": (
        LOSS,
        """
        DSAR = 50000 - 17905.56 = 32094.44
        EDS = 1000*q57*DSAR = 1000*0.005650*32094.44 = 181333.59
        ADS = 8*DSAR = 256755.52
        Mortality profit = EDS - ADS = -75421.93
        """,
        "rwrf",
        2.5,
        [],
        "The term 1000*q57*DSAR is wrong",
    ),
    "wrong strain at risk": (
        LOSS,
        "DSAR = 50000\nEDS = 1000*q56*DSAR = 251250\nADS = 8*DSAR = 400000\nProfit = EDS - ADS = (148,750)",
        "wfff",
        2.5,
        [],
        "each term that uses it",
    ),
    "monthly premium without its 12": (
        MONTHLY,
        """
        P adue(12):[52]:<12> = 50000 EAbar:[52]:<12> + 240 + 0.4P + 60 adue:[52]:<12>
        9.3423P = 50000*0.63435 + 240 + 0.4P + 60*9.5356
        P = 3637.72
        """,
        "wff",
        7,
        [],
        "The term P adue(12):[52]:<12> is wrong",
    ),
    "wrong annuity": (
        GROSS,
        GROSS_EQUATION.replace("P*adue", "P a", 1),
        "w",
        3.5,
        [],
        "The term P a:[45]:<25> is wrong",
    ),
    "reselected": (
        FACTOR,
        "TA:[52]:<12> = A:[52] - PE:[52]:<12>*A:[64]\n= 0.35189 - 0.57815*0.51123 = 0.056322",
        "wf",
        3.5,
        ["reselect"],
        "line 1",
    ),
    "joint for last survivor": (
        SURVIVOR,
        "10000*adue:67:64\n= 10000*11.552 = 115520",
        "wf",
        3,
        ["joint"],
        "",
    ),
}


@pytest.mark.parametrize("name", WRONG)
def test_an_error_is_placed_named_and_costs_once(name):
    scheme, text, lines, marks, slips, words = WRONG[name]
    result = mark(scheme, text)
    assert (pattern(result), result.marks, [s.id for s in result.mistakes]) == (lines, marks, slips), (
        result.feedback
    )
    assert words in result.feedback
    told = result.feedback + " ".join(line.note for line in result.lines)
    assert scheme.final.answer[:-1] not in told


@pytest.mark.parametrize(
    "padding",
    [
        "",
        "Using the equivalence principle and the AM92 tables at 4%.",
        "1 + 1 = 2\nv = 1/1.04 = 0.961538\nl45 = 9801.3123",
        "P = P\nP*adue:[45]:<25> = P*adue:[45]:<25>\nEA:[45]:<25> = EA:[45]:<25>",
        "P*adue:[45]:<25> = 2171.58*adue:[45]:<25>",
        "P*adue:[45]:<25> = 33942.1",
        "2P = 4343.16",
        "P = 2000 + 170 + 1.58",
        "P = 2000 + 170 + 1.58 + 0*EA:[45]:<25>*adue:[45]:<25>",
        "X = 2171.58\nP*EA:[45]:<25> = X*EA:[45]:<25>",
        "P = 75000*0.0289544",
        "EPV premiums = EPV benefits + EPV expenses",
    ],
)
def test_a_right_answer_without_a_method_earns_the_last_marks_only(padding):
    result = GROSS.mark(f"{padding}\nP = 2171.58")
    assert (result.verdict, result.marks) == ("partial", GROSS.split[2]), result.feedback


@pytest.mark.parametrize(
    ("scheme", "text"),
    [(RESERVE, "17905.56"), (FACTOR, "0.055112"), (LAW, "X = 14383.28/2"), (LAW, "7191.64")],
)
def test_other_bare_answers_earn_no_more(scheme, text):
    assert scheme.mark(text).marks <= scheme.split[2]


def test_a_factor_that_is_only_asserted_lacks_its_marks():
    assert FACTOR.mark("TA:[52]:<12> = 0.055112").marks == FACTOR.marks - FACTOR.split[1]


@pytest.mark.parametrize(
    "text", ["2P = 10\nP = 5", "P*adue:[45]:<25> = 100\nP = 6.398", "P = 2171.58\nP = 2180"]
)
def test_consistent_nonsense_is_not_followed_through(text):
    assert GROSS.mark(text).marks == 0


@pytest.mark.parametrize("text", ["", "I do not know how to start.", "P*adue:[45:<25> = = )(", "x\n" * 101])
def test_a_working_with_nothing_to_check_costs_no_attempt(text):
    assert GROSS.mark(text).verdict == "unreadable"


def test_an_unreadable_line_spoils_no_other():
    result = GROSS.mark(f"{GROSS_EQUATION}\nadue:[45]:<25> = 18.829 - * 3\n{FACTORS}\nP = 2171.52")
    assert (result.verdict, pattern(result)) == ("correct", "rurrr")
    assert "Line 2 could not be read" in result.feedback


def test_the_final_figure_is_found_for_later_parts():
    assert MONTHLY.figure(dedent(RIGHT["monthly, 1 + i/2"][1])) == 291.21
    assert LOSS.figure("The mortality loss is £95,000") == -95000
    assert GROSS.figure(GROSS_EQUATION) is None
