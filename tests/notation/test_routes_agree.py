"""The symbolic route against the numeric one, on random policies and random symbols."""

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import actulib as al
from actulib import notation
from actulib.notation import Age, Factor, Lives, explain, parse, value
from tests.notation.symbol_strategies import written
from tests.policies.strategies import bases, cases, pick

PREMIUM = 700


def close(expected, scale=0):
    """To 1e-9 of the value, or of the terms that cancel in it. Floats hold sums like 100,000 to 1e-10."""
    return pytest.approx(expected, rel=1e-9, abs=1e-9 * max(scale, 1))


def size(flows, basis):
    """The size of the terms that a reserve is the difference of."""
    return sum(abs(flow.value(basis)) * (PREMIUM if flow.per_premium else 1) for flow in flows)


def assert_each_step_keeps_its_value(work, basis):
    for step in work.steps:
        assert value(step.formula, basis) == pytest.approx(value(step.factor, basis), rel=1e-9, abs=1e-11), (
            step
        )


@settings(max_examples=40)
@given(cases())
def test_the_equation_gives_the_premium(case):
    policy, basis, _ = case
    try:
        premium = policy.premium(basis)
    except al.ActulibError:
        assume(False)
    equation = notation.equation(policy, basis)
    work = explain(equation, basis)
    assert work.exact == close(premium)
    assert value(equation.lhs, basis, {"P": premium}) == close(value(equation.rhs, basis, {"P": premium}))
    assert_each_step_keeps_its_value(work, basis)
    low, high = work.band()
    assert low <= work.rounded <= high
    assert "Answer" in work.markdown


@settings(max_examples=30)
@given(cases(), pick(["before", "after"]), st.data())
def test_the_reserves_are_the_numeric_ones(case, when, data):
    policy, basis, t = case
    alive = data.draw(pick(["both", "x", "y"])) if isinstance(policy.status, al.LastSurvivor) else "both"
    future = notation.prospective(policy, basis, t, when=when, alive=alive)
    expected = policy.reserve(basis, t, PREMIUM, when=when, alive=alive)
    scale = size(policy.flows(basis, t, when=when, alive=alive), basis)
    assert explain(future, basis, P=PREMIUM).exact == close(expected, scale)
    assert value(future, basis, {"P": PREMIUM}) == close(expected, scale)
    past = explain(notation.retrospective(policy, basis, t, PREMIUM, when=when), basis)
    scale = size(policy.past_flows(basis, t, when=when), basis)
    assert past.exact == close(policy.retrospective_reserve(basis, t, PREMIUM, when=when), scale)
    assert "Answer" in past.markdown


@settings(max_examples=12)
@given(cases(methods=[None], laws=False))
def test_the_typed_working_reads_back_and_each_line_is_true(case):
    policy, basis, t = case
    formula = notation.prospective(policy, basis, t, PREMIUM)
    scale = size(policy.flows(basis, t), basis)
    assert value(parse(formula.typed), basis) == close(policy.reserve(basis, t, PREMIUM), scale)
    work = explain(formula, basis)
    for line in work.typed.splitlines():
        *_, numbers, result = (side.expr for side in notation.read(line).sides)
        if not (numbers.has(Factor, sympy.Symbol) or result.has(Factor)):
            slack = 1e-4 * scale + 0.01 if line.startswith(f"{t}V") else 3e-4
            assert value(numbers) == pytest.approx(value(result), rel=1e-5, abs=slack), line


@st.composite
def symbols(draw):
    """Any symbol at all, with a basis on which it may have a value."""
    two = draw(pick([False, False, True]))
    basis = draw(bases(1 + two))

    def life(table):
        select = basis.tables[table].select_period > 0 and draw(st.booleans())
        age = draw(pick([30, 45, 60, 64] if select else [30, 45, 60, 60, 60.25, 98]))
        return Age(age, draw(pick([0, 0, 1, 1.5, 3])) if select else 0, select)

    status = Lives(draw(pick(notation.lives.PAIRS)), life(0), life(1)) if two else life(0)
    kind = draw(
        pick(["annuity"] * 4 + ["assurance"] * 3 + ["endowment", "pure-endowment", "accumulation", *"pqe"])
    )
    options = {"term": draw(pick([None, None, 0, 1, 3, 5, 15, 20, 0.5, 2.5, 70]))}
    if kind in ("annuity", "accumulation"):
        timings = [("advance", 1), ("arrears", 1), ("advance", 12), ("arrears", 4), ("continuous", 1)]
        options["timing"], options["frequency"] = draw(pick(timings))
        status = draw(pick([status] * 4 + [None]))
        options["guarantee"] = draw(pick([0, 0, 0, 3]))
    if kind in ("assurance", "endowment"):
        options |= {"timing": draw(pick(["year-end", "immediate"])), "moment": draw(pick([1, 1, 2]))}
    if kind == "e":
        options["timing"] = draw(pick(["curtate", "complete"]))
    if kind not in ("p", "e", "pure-endowment"):
        options["defer"] = draw(pick([0, 0, 0, 1, 10, 0.5, 65]))
    if kind not in "pqe":
        options["rate"] = draw(pick([None, None, 0.04, 0.023, 0]))
    if kind not in ("p", "q", "e", "pure-endowment"):
        options["increasing"] = draw(pick([None, None, None, "yearly", "continuous"]))
    try:
        factor = Factor(kind, status, **options)
        value(factor, basis)
    except al.ActulibError:
        assume(False)
    return factor, basis


@settings(max_examples=150)
@given(
    symbols(), pick([(), (), "commutation", "premium-conversion", "whole-life-tables", "first-principles"])
)
def test_any_symbol_reduces_without_changing_its_value(drawn, using):
    factor, basis = drawn
    work = explain(factor, basis, using=using)
    assert_each_step_keeps_its_value(work, basis)
    assert work.exact == pytest.approx(value(factor, basis), rel=1e-9, abs=1e-10)
    book = notation.Book(basis)
    for lookup in work.lookups:
        if lookup.source == "tables" and lookup.places == book.places(lookup.factor):
            assert lookup.rounded == book.look_up(lookup.factor).value
    assert work.typed
    assert "Answer" in work.markdown


@settings(max_examples=50)
@given(written, pick([al.Basis("AM92 Select", 0.04), al.Basis(("PMA92C20", al.ConstantForce(0.03)), 0.05)]))
def test_explain_gives_the_value_of_any_expression_or_our_own_error(expression, basis):
    letters = {"x": 50, "y": 45, "n": 10, "t": 2, "m": 4, "j": 0.03, "P": 100, "S": 1_000}
    try:
        expected = value(expression, basis, letters)
    except al.ActulibError:
        with pytest.raises(al.ActulibError):
            explain(expression, basis, given=letters)
    else:
        work = explain(expression, basis, given=letters)
        assert work.exact == close(expected)
        assert work.typed
        assert "Answer" in work.markdown
