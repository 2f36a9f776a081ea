"""The factors against plain sums and scipy's integrals of their definitions."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import fixed_quad

import actulib as al
from tests.valuation.strategies import amounts, bases, lives, statuses

exact_bases = bases.map(lambda basis: basis.replace(method="udd") if basis.method == "exam" else basis)
spans = st.sampled_from([0, 2, 2.35, 9.5])


def integral(function, end):
    """Every jump in these tests falls on a twentieth of a year."""
    starts = np.arange(round(end * 20))[:, None] / 20
    return fixed_quad(lambda t: function(starts + t), 0, 1 / 20, n=8)[0].sum()


@given(exact_bases, statuses, spans, spans, amounts, st.sampled_from([1, 4, 12]), st.booleans())
def test_annuities_by_outcome(basis, status, term, defer, amount, m, arrears):
    times = np.array([j / m for j in range(arrears, 200) if (j / m <= term if arrears else j / m < term)])
    year = np.floor(times - arrears * 1e-6)
    paid = np.cumsum(amount.at(year, times - year) / m * basis.rates.v ** (defer + times))
    alive = al.survival(basis, status, defer + np.where(times - arrears * 1e-6 < term / 2, 0, times))
    last = -np.diff(alive, append=0)
    options = {
        "timing": "arrears" if arrears else "advance",
        "frequency": m,
        "defer": defer,
        "guarantee": term / 2,
    }
    mean, variance = (
        f(basis, status, term, amount=amount, **options) for f in (al.annuity, al.annuity_variance)
    )
    assert mean == pytest.approx(last @ paid, rel=1e-10)
    assert variance + mean**2 == pytest.approx(last @ paid**2, rel=1e-10)


@given(exact_bases, statuses, spans, spans, amounts)
def test_continuous_annuities(basis, status, term, defer, amount):
    def rate(t):
        return amount.at(t // 1, t % 1) * basis.rates.v ** (defer + t) * al.survival(basis, status, defer + t)

    value = al.annuity(basis, status, term, timing="continuous", defer=defer, amount=amount)
    assert value == pytest.approx(integral(rate, term), rel=1e-9)


@settings(max_examples=25)
@given(exact_bases, lives, lives, spans, amounts, st.integers(1, 3))
def test_contingent_assurances(basis, x, y, term, amount, moment):
    status = al.Contingent(x, y)

    def cost(t):
        force = basis.tables[0].intensity(np.asarray(x.age), x.duration + t, basis.method)
        claim = amount.at(t // 1, t % 1) * basis.rates.v**t
        return claim**moment * al.survival(basis, al.Joint(x, y), t) * force

    value = al.assurance(basis, status, term, timing="immediate", amount=amount, moment=moment)
    assert value == pytest.approx(integral(cost, term), rel=1e-9)


@given(bases.filter(lambda basis: basis.interest > 0.01), statuses, st.integers(1, 30))
def test_the_variance_of_a_continuous_annuity_follows_from_the_assurance(basis, status, term):
    of_assurance = al.endowment_variance(basis, status, term, timing="immediate") / basis.force_of_interest**2
    assert al.annuity_variance(basis, status, term, timing="continuous") == pytest.approx(
        of_assurance, rel=1e-8, abs=1e-11
    )


@pytest.mark.parametrize("interest", [-0.5, 0, 0.04, 0.95])
@pytest.mark.parametrize(("age", "defer", "term"), [(17, 0, 1), (17, 95, 3), (117, 0, 2), (60, 59, 9)])
def test_accuracy_at_the_oldest_ages_and_extreme_rates(interest, age, defer, term):
    basis, alive, value = al.Basis("AM92", interest), Fraction(1), Fraction(0)
    for k, q in enumerate(map(Fraction, basis.mortality.rates[age - 17 :][: defer + term])):
        value += (k >= defer) * alive * q / (1 + Fraction(interest)) ** (k + 1)
        alive *= 1 - q
    for ages in (age, [age], float(age)):
        assert al.assurance(basis, ages, term, defer=defer) == pytest.approx(float(value), rel=1e-12, abs=0)


def test_a_very_high_force():
    basis = al.Basis(al.ConstantForce(300), force_of_interest=0.05)
    assert al.annuity(basis, 40, timing="continuous") == pytest.approx(1 / 300.05, rel=1e-10)


def test_accumulation_per_survivor_obeys_its_recursion():
    basis = al.Basis("AM92", 0.04)
    now, later = al.accumulation(basis, 40, [10, 11], amount=100)
    assert (now + 100) * 1.04 == pytest.approx(later * al.survival(basis, 50, 1))
