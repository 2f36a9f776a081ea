import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import actulib as al
from actulib.papers import marx
from tests.papers.figures import check_beside, check_listed
from tests.shared import reference

STANDARD = al.Basis("A1949-52 Ultimate", interest=0.025)
DOUBLE, TRIPLE = marx.impaired(STANDARD, 2), marx.impaired(STANDARD, 3)
LIVES = [al.table("AM92 Select").scaled(q=3), al.table("AM92").plus_force(0.01), al.G82().rated(7)]


def test_every_reference_figure():
    tables, expected = marx.tables(), {name: t["rows"] for name, t in reference("marx")["tables"].items()}
    assert tables.keys() == expected.keys()
    check_beside(
        tables["appendix_1"], expected["appendix_1"], ["P_fund", "P_linear_exact", "formula_1", "formula_2"]
    )
    check_beside(tables["appendix_3"], expected["appendix_3"], [f"multiple={k}" for k in (2, 3, 4, 6)])
    for name in ("appendix_2", "appendix_4"):
        check_listed(tables[name], expected[name])


@given(
    st.sampled_from(LIVES),
    st.sampled_from([-0.01, 0, 0.05]),
    st.sampled_from(marx.SCHEDULES),
    st.integers(20, 60),
    st.lists(st.integers(2, 30), min_size=3, max_size=3),
    st.floats(0.05, 1),
    st.booleans(),
)
def test_premium_debt_and_term_agree_with_first_principles(life, i, schedule, age, terms, debt, for_life):
    basis, (m, k), n = al.Basis(life, interest=i), terms[:2], max(terms)
    term, options = None if for_life else n, {"premium_term": k, "schedule": schedule}
    benefits = marx.death_benefits(basis, debt, m, term=n, schedule=schedule)
    deaths = al.death_probability(basis, age, defer=np.arange(n)) / (1 + i) ** np.arange(1, n + 1)
    rest = al.assurance(basis, age, defer=n) if for_life else al.pure_endowment(basis, age, n)
    premium = marx.premium(basis, age, term, debt, m, **options)
    assert premium == pytest.approx((benefits @ deaths + rest) / al.annuity(basis, age, k), rel=1e-11)
    assert marx.debt(basis, age, term, premium, m, **options) == pytest.approx(debt, rel=1e-8)
    assert marx.debt_term(basis, age, term, premium, debt, **options) == m
    assert marx.shortest_term(basis, age, term, premium, **options) <= m


def test_a_full_debt_costs_a_sinking_fund_on_any_mortality():
    for life in LIVES:
        assert marx.premium(al.Basis(life, 0.03), 50, 20, 1) == pytest.approx(
            1 / al.accumulation_certain(0.03, 20)
        )


def test_arrays_equal_the_calls_one_at_a_time():
    for schedule in marx.SCHEDULES:
        grid = marx.premium(DOUBLE, 40, 25, [[0], [0.5]], [1, 10, 25], schedule=schedule)
        single = [
            [marx.premium(DOUBLE, 40, 25, h, m, schedule=schedule) for m in (1, 10, 25)] for h in (0, 0.5)
        ]
        assert grid == pytest.approx(np.array(single))


def test_the_nearest_term_of_example_3_falls_short():
    target = marx.premium(DOUBLE, 40, 25, 0.5, 15)
    assert [marx.debt_term(DOUBLE, 40, 25, target, 0.4, nearest=flag) for flag in (True, False)] == [17, 18]


def test_no_debt_is_clipped():
    target = marx.premium(STANDARD, 60, None)
    with pytest.raises(al.ActulibError, match=r"No debt of this term is enough: it would take 1\.02"):
        marx.debt(TRIPLE, 60, None, target, 15)
    assert marx.debt(TRIPLE, 60, None, target, [1, 15], strict=False) == pytest.approx(
        [np.inf, 1.02], abs=0.005
    )
    assert marx.debt(TRIPLE, 60, None, 0.2, 15, strict=False) < 0


def test_the_approximations_are_exact_when_13_is():
    # The relative error of (13) is of the order of q, and those of the others of its square.
    basis = al.Basis(al.LifeTable.from_q([1e-5] * 9), interest=0.04)
    found = marx.approximations(basis, 0, 5, 3, 0.4, 3)
    assert list(found) == [1, 2, *range(13, 21)]
    for key in (14, 15, 16, 17, 18, 19):
        assert 0 < abs(found[key].relative_error) < 2e-9
    assert abs(found[13].relative_error) < 1e-4


def test_the_errors_of_19_and_20_are_in_proportion():
    found = marx.approximations(STANDARD, 50, 30, 4)
    fund = 1 / al.accumulation_certain(0.025, 30)
    epsilon = (
        marx.premium(marx.impaired(STANDARD, 4), 50, 30) / 4 + 0.75 * fund - marx.premium(STANDARD, 50, 30)
    )
    assert [found[19].error, found[20].error] == pytest.approx([-epsilon, -4 * epsilon])


@pytest.mark.parametrize("number", [5, 9, 12])
def test_the_symbolic_formulas_hold(number):
    values, formula = marx.formula_values(TRIPLE, 45, 20, 0.6, 12), marx.formula(number)
    assert float(formula.lhs.subs(values)) == pytest.approx(float(formula.rhs.subs(values)), rel=1e-11)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: marx.premium(DOUBLE, 40, 25, 50, 10), "0.5 for 50%"),
        (lambda: marx.premium(DOUBLE, 40, 25, 0.5, 30), "outlast"),
        (lambda: marx.premium(DOUBLE, 40, 25, 0.5, 2.5), "whole number"),
        (lambda: marx.premium(DOUBLE, 40, 25, premium_term=30), "outlast"),
        (lambda: marx.premium(al.Basis(al.G82(), 0.03), 40, None, 0.5), "needs a debt_term"),
        (lambda: marx.debt(DOUBLE, 40, 25, 31.59), "No debt is needed"),
        (lambda: marx.debt(DOUBLE, 40, 25, 0.033, 1), "deducts nothing"),
        (lambda: marx.shortest_term(DOUBLE, 40, 25, 0.02), "No term is enough"),
        (lambda: marx.approximations(STANDARD, 60, None, 3), "not for whole life"),
        (lambda: marx.formula(6), "5, 9, 12"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(al.ActulibError, match=message):
        call()


def test_the_paper_is_reached_from_the_top_level():
    assert al.papers.marx is marx
