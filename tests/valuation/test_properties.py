"""Identities that hold for every table, law, method and status."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import actulib as al
from actulib.valuation.sums import _grid, _look_up, summed
from actulib.valuation.years import Exposure, Stream
from tests.valuation.strategies import (
    MORTALITY,
    ages,
    amounts,
    bases,
    claims,
    interests,
    lives,
    methods,
    payments,
    statuses,
)

terms = st.integers(0, 45)


def close(value):
    return pytest.approx(value, rel=1e-10, abs=1e-12)


@given(bases, statuses, claims)
def test_a_whole_life_assurance_is_one_without_interest(basis, status, timing):
    assert al.assurance(basis.replace(interest=0), status, timing=timing) == close(1)


@given(bases, statuses, terms)
def test_premium_conversion(basis, status, term):
    rates = basis.rates
    assert al.assurance(basis, status) == close(1 - rates.d * al.annuity(basis, status))
    assert al.endowment(basis, status, term) == close(1 - rates.d * al.annuity(basis, status, term))
    if basis.method != "exam":
        flowing = al.annuity(basis, status, timing="continuous")
        assert al.assurance(basis, status, timing="immediate") == close(1 - rates.delta * flowing)


@given(bases, statuses, terms, payments, claims, amounts)
def test_temporary_plus_deferred_is_whole_life(basis, status, term, payment, timing, amount):
    for factor, options in ((al.annuity, payment), (al.assurance, {"timing": timing})):
        early = factor(basis, status, term, amount=amount, **options)
        late = factor(basis, status, defer=term, amount=amount.later(term), **options)
        assert min(early, late) >= 0
        assert early + late == close(factor(basis, status, amount=amount, **options))


@given(bases, lives, lives, payments, claims, st.sampled_from([None, 7, 12.5]))
def test_two_life_statuses_add_up(basis, x, y, payment, timing, term):
    joint, last = al.Joint(x, y), al.LastSurvivor(x, y)

    def annuity(status):
        return al.annuity(basis, status, term, **payment)

    def assurance(status):
        return al.assurance(basis, status, term, timing=timing)

    for value in (annuity, assurance):
        assert value(joint.swapped()) + value(last) == close(value(joint.x) + value(joint.y))
        assert value(last.swapped()) == close(value(last))
    first, second = al.Contingent(x, y), al.Contingent(x, y, order=2)
    assert assurance(first) + assurance(first.swapped()) == close(assurance(joint))
    assert assurance(second) + assurance(second.swapped()) == close(assurance(last))
    assert annuity(al.Reversionary(x, y)) + annuity(joint.x) == close(annuity(last))


@given(bases, statuses, payments, amounts)
def test_zero_growth_is_level_and_value_scales(basis, status, payment, amount):
    level = al.annuity(basis, status, amount=3, **payment)
    for flat in (
        al.Linear(3, 0),
        al.Compound(3, 0),
        al.Compound(3, 0, "continuous"),
        al.Schedule([3], then=3),
    ):
        assert al.annuity(basis, status, amount=flat, **payment) == close(level)
    value = al.annuity(basis, status, amount=amount, **payment)
    assert al.annuity(basis, status, amount=2.5 * amount, **payment) == close(2.5 * value)


@given(bases, statuses, payments, amounts)
def test_a_loading_applies_whatever_else_varies(basis, status, payment, amount):
    heavier = basis.replace(mortality=[table.scaled(force=1.5) for table in basis.tables])
    assert al.annuity(heavier, status, amount=amount, **payment) < al.annuity(
        basis, status, amount=amount, **payment
    )


@given(bases, statuses)
def test_survival_never_rises(basis, status):
    alive = al.survival(basis, status, np.linspace(0, 120, 400))
    assert alive[0] == close(1)
    assert np.diff(alive).max() <= 1e-15


@given(
    bases,
    st.lists(st.tuples(ages, ages, terms, terms, st.sampled_from([0, 1, 2, 0.5])), min_size=1, max_size=4),
    payments,
    amounts,
    st.booleans(),
)
def test_arrays_equal_single_calls(basis, rows, payment, amount, two_lives):
    def values(x, y, term, defer, duration):
        status = al.LastSurvivor(x, y) if two_lives else al.Life(x, table=0)
        options = {"defer": defer, "duration": duration, "amount": amount * (1 + y)}
        return [
            al.annuity(basis, status, term + duration, guarantee=term // 2, **options, **payment),
            al.endowment(basis, status, term, timing="immediate", moment=2, **options),
            al.annuity_variance(basis, status, term, **options, **payment)
            + al.annuity(basis, status, term, **options, **payment) ** 2,
        ]

    together = values(*map(np.array, zip(*rows, strict=True)))
    assert np.transpose(together) == close(np.array([values(*row) for row in rows]))


@given(
    st.sampled_from([table for table in MORTALITY if not table.is_law]),
    st.one_of(interests, st.sampled_from([-0.6, 0.99])),
    methods,
    st.sampled_from(["advance", "arrears", "continuous", "year-end", "immediate", "survival"]),
    st.data(),
)
def test_the_quick_routes_equal_the_general_one(table, interest, method, timing, data):
    basis = al.Basis(table, interest, method=method)
    age = data.draw(st.integers(int(table.first_age), int(table.last_select_age)))
    duration, term = np.arange(int(table.limiting_age) - age), data.draw(st.integers(0, 130))
    life = Exposure(table, np.asarray(age), duration)
    stream = Stream(timing, 1, basis.force_of_interest, basis.method)
    general = pytest.approx(summed((life,), stream, np.asarray(term)), rel=1e-12, abs=1e-300)
    assert _look_up(life, stream, np.asarray(term)) == general
    factor = {"survival": al.pure_endowment, "year-end": al.assurance, "immediate": al.assurance}.get(
        timing, al.annuity
    )
    options = {} if timing == "survival" else {"timing": timing}
    assert [factor(basis, age, term, duration=s, **options) for s in duration.tolist()] == general


@given(
    st.tuples(*[st.sampled_from([table for table in MORTALITY if table.limiting_age < 200])] * 2),
    st.sampled_from([-0.9, -0.02, 0, 0.04, 0.99]),
    payments,
    amounts,
    st.integers(0, 130),
)
def test_a_grid_of_joint_annuities_equals_the_general_route(tables, interest, payment, amount, term):
    x, y = (np.array([0, 0.5, 31, table.last_age - 31, table.last_age - 30]) for table in tables)
    pair = (Exposure(tables[0], np.asarray(30), x[:, None]), Exposure(tables[1], np.asarray(30), y))
    for _, shape in amount.terms():
        stream = Stream(payment["timing"], payment.get("frequency", 1), np.log1p(interest), "exam", shape)
        general = summed(pair, stream, np.asarray(term))
        assert _grid(pair, stream, np.asarray(term)) == pytest.approx(general, rel=1e-11, abs=1e-300)
