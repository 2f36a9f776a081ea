import math

import numpy as np
import pytest

import actulib as al

BASIS, COUPLE = al.Basis("AM92", 0.04), al.Basis(("PMA92C20", "PFA92C20"), 0.04)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: al.annuity(BASIS, 10), "17 to 120"),
        (lambda: al.annuity(BASIS, [40, 121]), "Age 121"),
        (lambda: al.annuity(BASIS, 100, duration=30), "Age 130"),
        (lambda: al.annuity(BASIS, math.nan), "age must be a finite number"),
        (lambda: al.annuity(BASIS, "forty"), "age must be a number"),
        (lambda: al.annuity(BASIS, True), "age must be a number"),
        (lambda: al.annuity(BASIS, None), "age must be a number"),
        (lambda: al.annuity(BASIS, 40, -1), "term must be zero or more"),
        (lambda: al.annuity(BASIS, 40, math.nan), "term must be a finite number"),
        (lambda: al.annuity(BASIS, 40, defer=-1), "defer"),
        (lambda: al.annuity(BASIS, 40, amount=math.inf), "amount"),
        (lambda: al.annuity(BASIS, 40, timing="due"), "'advance', 'arrears', 'continuous'"),
        (lambda: al.annuity(BASIS, 40, frequency=0), "frequency"),
        (lambda: al.annuity(BASIS, 40, frequency=2.5), "whole number"),
        (lambda: al.annuity(BASIS, 40, 5, guarantee=10), "guarantee is longer"),
        (lambda: al.annuity(BASIS, [40, 41], [1, 2, 3]), "do not match"),
        (lambda: al.annuity(BASIS, 40, 5, amount=al.Schedule([1, 2])), "2 years only"),
        (lambda: al.annuity(COUPLE, 60), "which applies"),
        (lambda: al.annuity(COUPLE, al.Contingent(60, 55)), "Reversionary"),
        (lambda: al.assurance(COUPLE, al.Reversionary(60, 55)), "Contingent"),
        (lambda: al.assurance(BASIS, 40, moment=0), "moment"),
        (lambda: al.assurance(BASIS, 40, amount=al.Compound(1, 0.01, "per-payment")), "only an annuity"),
        (lambda: al.endowment(BASIS, 40, None), "term"),
        (lambda: al.accumulation(BASIS, 100, 30), "Nobody survives"),
        (lambda: al.annuity("AM92", 40), "Expected a basis"),
        (lambda: al.annuity(al.Basis("AM92"), 40), "no rate of interest"),
        (lambda: al.annuity(al.Basis(al.ConstantForce(0.01), -0.02), 40), "no finite value"),
        (lambda: al.annuity_certain(0, None), "no finite value"),
        (lambda: al.Basis("AM92", interest=4), r"write 0\.04"),
        (lambda: al.Basis("AM92", interest=1), r"write 0\.01"),
        (lambda: al.Basis("AM92", interest="4%"), r"0\.04"),
        (lambda: al.Basis("AM92", math.nan), "finite"),
        (lambda: al.Basis("AM92", 0.04, force_of_interest=0.04), "not both"),
        (lambda: al.Basis("AM92", 0.04, method="woolhouse"), "'exam'"),
        (lambda: al.Basis("AM92", 0.04, expenses=[250]), "Initial"),
        (lambda: BASIS.replace(intrest=0.05), "no 'intrest'"),
        (lambda: al.Compound(1, rate=3), r"write 0\.03"),
    ],
)
def test_an_impossible_input_says_what_to_change(call, message):
    with pytest.raises(al.ActulibError, match=message):
        call()


def test_values_cannot_be_altered():
    ages = np.array([40, 50])
    life = al.Life(ages)
    ages[0] = 99
    assert life.age.tolist() == [40, 50]
    with pytest.raises(AttributeError):
        BASIS.method = "udd"


def test_the_default_method_follows_the_mortality_unless_one_was_named():
    assert BASIS.replace(mortality=al.G82()).method == "exact"
    assert BASIS.replace(method="exam").replace(mortality=al.G82()).method == "exam"
    assert BASIS.replace(method="exam") == BASIS


def test_no_policies_give_no_values():
    for basis in (BASIS, BASIS.replace(mortality=al.G82())):
        assert al.annuity(basis, np.array([], int)).shape == (0,)
