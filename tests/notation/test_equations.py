import copy
import pickle

import numpy as np
import pytest
import sympy

import actulib as al
from actulib.notation import equation, prospective, retrospective, retrospective_of, typed, value, value_of

COSTS = [al.Initial(250, of_premium=0.75), al.Renewal(30, of_premium=0.05), al.Claim(300)]
BASIS = al.Basis("AM92 Select", interest=0.04, expenses=COSTS)
POLICY = al.Policy.endowment(45, 25, 75_000)
P = sympy.Symbol("P")


def test_an_equation_is_written_as_an_examiner_writes_it():
    found = equation(POLICY, BASIS)
    assert [(term.label, term.role, term.typed) for term in found.terms] == [
        ("Premiums", "premium", "P*adue:[45]:<25>"),
        ("Death and maturity benefits", "benefit", "75000*EA:[45]:<25>"),
        ("Initial expenses", "expense", "250 + 0.75*P"),
        ("Renewal expenses", "expense", "30*(adue:[45]:<25> - 1) + 0.05*P*(adue:[45]:<25> - 1)"),
        ("Claim expenses", "expense", "300*EA:[45]:<25>"),
    ]
    assert str(found) == typed(found) == found.typed
    assert found.typed.startswith("P*adue:[45]:<25> = 75000*EA:[45]:<25> + 250 + ")


@pytest.mark.parametrize(
    ("bonus", "benefits"),
    [
        (al.SimpleBonus(0.03), "970*TA:40:<9> + 30*(ITA):40:<9> + 1270*PE:40:<9>"),
        (al.CompoundBonus(0.04), "1000/1.04*TA:40:<9>@25% + 1000*1.04^9*PE:40:<9>"),
        (al.CompoundBonus(0.04, vesting="year-start"), "1000*TA:40:<9>@25% + 1000*1.04^9*PE:40:<9>"),
    ],
)
def test_bonuses_part_the_death_benefit_from_the_maturity(bonus, benefits):
    found = equation(al.Policy.endowment(40, 9, 1_000), al.Basis("AM92", interest=0.3, bonus=bonus))
    assert found.typed == f"P*adue:40:<9> = {benefits}"


def test_shares_of_monthly_premiums_keep_their_twelves():
    costs = [al.Initial(of_annual_premium=0.8), al.Renewal(of_premium=0.05, of_annual_premium=0.01)]
    found = equation(al.Policy.whole_life(40, 1, frequency=12), al.Basis("AM92", 0.04, expenses=costs))
    assert found.typed == (
        "12*P*adue(12):40 = A:40 + 0.8*12*P + 0.05*P*(12*adue(12):40 - 1) + 0.01*12*P*(adue:40 - 1)"
    )


def test_sympy_can_solve_and_change_the_formulas():
    found, reserve = equation(POLICY, BASIS), prospective(POLICY, BASIS, 10)
    assert isinstance(found, sympy.Eq)
    assert found.free_symbols == {P}
    for same in (found, found.reversed, found.expand(), found.simplify(), found.canonical):
        assert value(sympy.solve(same, P)[0], BASIS) == pytest.approx(POLICY.premium(BASIS))
    expected = POLICY.reserve(BASIS, 10, 2_132)
    for same in (reserve, reserve.expand(), (2 * reserve + 1 - 1) / 2, reserve.simplify()):
        assert value(same.subs(P, 2_132), BASIS) == pytest.approx(expected)
    assert value(sympy.solve(reserve - expected, P)[0], BASIS) == pytest.approx(2_132)
    for formula in (found, reserve):
        assert pickle.loads(pickle.dumps(formula)).typed == copy.deepcopy(formula).typed == formula.typed


def test_the_two_reserves_agree_at_the_premium_that_the_equation_gives():
    premium, flows = al.explain(POLICY, BASIS).exact, POLICY.flows(BASIS)
    expected = value(prospective(POLICY, BASIS, 10, premium), BASIS)
    assert value(retrospective(POLICY, BASIS, 10, premium), BASIS) == pytest.approx(expected, rel=1e-10)
    assert value(retrospective_of(flows, BASIS, 10, premium), BASIS) == pytest.approx(expected, rel=1e-10)
    assert value(value_of(flows, BASIS, premium), BASIS) == pytest.approx(0, abs=1e-8)


def test_a_profit_loading_is_a_term_of_the_equation():
    found = equation(POLICY, BASIS, profit=al.Profit(100, of_annual_premium=0.1))
    assert (found.terms[-1].label, found.terms[-1].typed) == ("Profit", "100 + 0.1*P")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: equation(al.Policy.whole_life(np.array([40, 50]), 1), BASIS), "one policy at one time"),
        (lambda: equation(BASIS, POLICY), "Give a policy"),
        (lambda: equation(POLICY, BASIS, using="guess"), "no route called 'guess'"),
        (lambda: prospective(POLICY, BASIS, 30), "after the end"),
        (lambda: prospective(POLICY, BASIS, 3, "200"), "premium"),
        (lambda: value_of([POLICY], BASIS), "cash flows"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(al.ActulibError, match=message):
        call()
