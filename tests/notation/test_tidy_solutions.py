"""A worked solution is written as a person would write it."""

import pytest

from actulib import Basis
from actulib.notation import explain


@pytest.mark.parametrize(
    ("formula", "wanted", "blemish"),
    [
        ("P = 1000*adue:40 + 0.02*P", r"P &= 20{,}005 + 0.02\,P", r"1\,P"),
        ("10000*adue:40*1.0000123 - P = 0", "P &= 200{,}052.46", "200{,}052.46 = 200{,}052.46"),
        ("-L/2610", r"\frac{2706.4}{2610}", r"-\left(-"),
    ],
)
def test_no_blemish(formula, wanted, blemish):
    text = explain(formula, Basis("AM92", interest=0.04), given={"L": -2706.4}).markdown
    assert wanted in text
    assert blemish not in text
