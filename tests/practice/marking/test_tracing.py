"""One slip is put on the line where it is made, and costs marks once."""

import pytest

from actulib import Basis
from tests.practice.marking.schemes import GROSS, GROSS_EQUATION, LAW, working
from tests.practice.marking.test_working import mark, pattern

AM92 = Basis("AM92", interest=0.04)
PROFIT = working(4, "1500*12134*1.055 - 6*35000 - 42*11200 - 1452*12497", AM92, unknown="X")
STRAIN = working(4, "5152*q55*DSAR - 31*DSAR", AM92, unknown="X", given={"V": 32908.4545, "DSAR": 37091.5455})
SINGLE = working(3, "P*adue:50:<15> = PE:50:<15>*(25000 + R)", AM92, given={"R": 172716.2097})
CLOSED = working(3, "150000*0.03/(0.03 + 0.016 + 0.055)", LAW.basis, unknown="X")


def test_a_labelled_result_that_spoils_the_equation_is_the_wrong_line():
    text = """
        Fund = 1,500 * 12,134 * 1.055 = 19,202,055
        Policies left = 1,500 - 6 = 1,494
        Closing reserves = 1,494 * 12,497 = 18,670,518
        X = 19,202,055 - 6*35,000 - 42*11,200 - 18,670,518 = -148,863
        """
    result = mark(PROFIT, text)
    assert pattern(result) == "rwff"
    assert "1452" not in result.feedback.replace(",", "")
    assert result.marks == 3


def test_a_result_is_traced_through_a_step_that_is_left_out():
    text = """
        DSAR = 70,000 - 32,907.66 = 37,092.34
        Expected deaths = 5,152 * q56 = 5,152 * 0.005025 = 25.8888
        EDS = 960,276
        ADS = 31 * 37,092.34 = 1,149,863
        X = EDS - ADS = -189,587
        """
    assert pattern(mark(STRAIN, text)) == "rwfrf"


def test_a_force_with_a_part_left_out_is_the_wrong_line():
    assert (
        pattern(mark(CLOSED, "Total force = 0.03 + 0.055 = 0.085\nX = 150000*0.03/0.085 = 52941.18")) == "wf"
    )


def test_a_result_that_the_model_has_too_is_not_blamed_for_its_misuse():
    scheme = working(3, "53.56*16.7325 - v*0.95*55.57*16.3948", AM92, unknown="X")
    text = (
        "Cover now = 53.56*16.7325 = 896.1927\nLater = 55.57*16.3948 = 911.0590\nX = 896.1927 - 911.0590/1.04"
    )
    assert pattern(mark(scheme, f"{text}\nX = 20.17")) == "rrwf"


def test_a_subtotal_with_a_multiplier_left_out_is_the_wrong_line():
    scheme = working(5, "P*adue:45:<20> = 10000/1.02*A:45 + 300", AM92)
    text = "Benefits = 10000*A:45 = 2760.50\nadue:45:<20> = 13.780\n13.780P = 2760.50 + 300\nP = 222.10"
    assert pattern(mark(scheme, text)) == "wrff"


def test_a_result_that_may_be_the_cause_is_not_ticked():
    result = mark(CLOSED, "Total force = 0.03 + 0.055 = 0.085\nX = 150000*0.016/0.085 = 28235.29")
    assert pattern(result) == "pw"
    assert "check that it is the value needed" in result.lines[0].note


def test_a_long_chain_of_results_is_still_marked():
    lines = [
        f"Step number {'x' * n} = {1000 + n}.25*0.5 + {1000 + n}.25*0.5 + 1 = {1001 + n}.25"
        for n in range(40)
    ]
    assert mark(CLOSED, "\n".join([*lines, "X = 150000*0.03/1040.25 = 4.326"])).verdict != "correct"


def test_one_less_a_misread_rate_is_no_second_error():
    scheme = working(3, "(31676 + 3313)*1.035 = q65*100000 + p65*V", AM92, unknown="V")
    text = "q65 = 0.01594\nV = ((31676 + 3313)*1.035 - 100000*0.01594)/0.984060\nV = 35,180.39"
    assert pattern(mark(scheme, text)) == "wff"


def test_a_formula_in_figures_follows_a_wrong_force_of_interest():
    scheme = working(3, "1000*(1 - exp(-20*(delta + 0.005)))/(delta + 0.005)", AM92, unknown="X")
    result = mark(scheme, "delta = 0.04\nX = 1000*(1 - exp(-0.9))/0.045\nX = 13187.34")
    assert pattern(result) == "wff"


def test_two_values_from_the_wrong_page_cost_as_one():
    one = mark(GROSS, f"{GROSS_EQUATION}\nadue:[45]:<25> = 15.625\nEA:[45]:<25> = 0.39887\nP = 2172.24")
    two = mark(GROSS, f"{GROSS_EQUATION}\nadue:[45]:<25> = 15.625\nEA:[45]:<25> = 0.39905\nP = 2173.20")
    assert (pattern(one), pattern(two)) == ("rwrf", "rwwf")
    assert two.marks == one.marks < GROSS.marks


def test_multiples_of_the_premium_may_be_collected_silently():
    scheme = working(
        5, "P*adue:45:<20> = 10000*A:45 + 60*(adue:45:<20> - 1) + 0.03*P*(adue:45:<20> - 1)", AM92
    )
    text = """
        adue:45:<20> = 13.780, A:45 = 0.27605
        Fixed expenses = 60*13.780 = 826.80
        Commission = 0.03P*12.780 = 0.38340P
        13.39660P = 10000*0.27605 + 826.80
        P = 267.78
        """
    result = mark(scheme, text)
    assert pattern(result) == "rwrff"
    assert "13.39660" not in result.feedback


def test_an_equation_that_rests_on_an_earlier_result_is_followed_through():
    text = "P*adue:50:<15> = PE:50:<15>*172716.21\nadue:50:<15> = 11.253, PE:50:<15> = 0.504334\nP = 7740.75"
    assert pattern(mark(SINGLE, text)) == "wrf"


def test_an_earlier_result_alone_is_no_serious_attempt():
    assert mark(STRAIN, "X = DSAR*q55\nq55 = 0.004469\nX = 165.76").marks <= 1


TRUE = {
    "a closing zero dropped": (
        working(3, "7500*a:70", Basis("AM92", interest=0.06), unknown="X"),
        "X = 7500*a:70\na:70 = 9.14 - 1 = 8.14\nX = 61050",
    ),
    "a rate stated once for an annuity-certain": (
        working(2, "0.3 + 0.85*abar:<24.5>@5%", AM92, unknown="X", decimals=3),
        "Rate = 5%\nabar:<24.5> = (1 - 1.05^-24.5)/ln(1.05) = 14.29396\nX = 0.3 + 0.85*14.29396 = 12.450",
    ),
    "the limits of an integral": (
        working(2, "3.9*(12/2)^0.7", AM92, unknown="X", decimals=3),
        "Integrate 0.7/h from h = 2/12 to h = 1\nX = 3.9*6^0.7 = 13.670",
    ),
    "a name of the student's in a letter of the question's": (
        STRAIN,
        "8V = 32908.45\nDSAR = 70000 - 8V = 37091.55\nX = (5152*q55 - 31)*DSAR\nq55 = 0.004469\nX = -295831",
    ),
    "an earlier result worked out in figures": (
        working(3, "0 - V", AM92, unknown="DSAR", given={"V": 40527.6938}),
        "Reserve at age 55 = 65000 * 689.23/1105.41 = 40528\nDSAR = 0 - 40528 = -40528",
    ),
    "a sum that the model holds as one figure": (
        working(3, "120500 - V", AM92, unknown="DSAR", given={"V": 46839.8201}),
        "DSAR = 120,000 + 500 - 46,838.17\nDSAR = 73,661.83",
    ),
    "an annuity called a": (
        working(3, "12*P*adue(12):47:<18> = 50000", AM92),
        "Let a = adue(12):47:<18>\na = 12.570\n12 P a = 50000\nP = 331.48",
    ),
    "an integral after a sum of money": (
        working(3, "130000*TAbar:x:<20>", LAW.basis, unknown="X", given={"x": 69}),
        "X = 130000 x integral from 0 to 20 of 0.02 exp(-0.07t) dt\n= 2600 x (1 - exp(-1.4))/0.07 = 27983.54",
    ),
    "a derivative": (CLOSED, "dp/dt = 0.03 - 0.101p\nX = 150000*0.03/0.101 = 44554.46"),
    "a rate shown only by 1 + i": (
        working(2, "0.3 + 0.85*abar:<17.5>@7%", AM92, unknown="X", decimals=3),
        "abar:<17.5> = (1 - 1.07^-17.5)/ln(1.07) = 10.2567\nX = 0.3 + 0.85*10.2567 = 9.018",
    ),
    "a basis in brackets": (
        working(2, "45000*A:52", AM92, unknown="X"),
        "X = 45000 A:52   (4% ultimate)\n= 45000 x 0.35238 = 15857",
    ),
    "values set apart by spaces": (
        GROSS,
        f"{GROSS_EQUATION}\nadue:[45]:<25> = 15.630     EA:[45]:<25> = 0.39887\nP = 2171.52",
    ),
}


@pytest.mark.parametrize("name", TRUE)
def test_a_true_working_has_no_line_in_error(name):
    result = mark(*TRUE[name])
    assert result.verdict == "correct", result.feedback
    assert set(pattern(result)) <= {"r", "p"}
