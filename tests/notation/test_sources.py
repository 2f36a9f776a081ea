"""Where a worked solution says that its numbers come from."""

import pytest
import sympy

import actulib as al
from actulib.mortality.laws import Makeham
from actulib.notation import explain, parse, value
from actulib.notation.adjusted import on_standard_table

AM92, SELECT = al.table("AM92"), al.table("AM92 Select")
BASIS = al.Basis(AM92, 0.04)
ADJUSTED = [
    AM92.rated(5),
    SELECT.rated(-3),
    AM92.plus_force(0.0190482),
    SELECT.plus_force(0.01),
    AM92.scaled(q=2),
    AM92.scaled(force=1.5),
    SELECT.spliced(65, "PMA92C20"),
    AM92.spliced(58, "PFA92C20"),
]
FORMULAS = [
    "adue(12):[50]",
    "Abar:50",
    "EAbar:[45]:<15>",
    "a:50:<25>",
    "3p70",
    "20p50",
    "q64",
    "(IA):50",
    "7|A:55",
]


@pytest.mark.parametrize("table", ADJUSTED, ids=lambda table: table.name)
def test_adjusted_mortality_is_worked_from_the_standard_table(table):
    basis, traced = al.Basis(table, 0.04), 0
    for text in FORMULAS:
        work = explain(text, basis)
        assert work.exact == pytest.approx(al.evaluate(text, basis), rel=1e-9)
        assert "From the tables" not in work.markdown
        for each in work.lookups:
            if each.source != "tables":
                continue
            own = table.select if each.factor.status.select else table.ultimate
            if standard := on_standard_table(each.factor, own, 0.04):
                traced += 1
                assert value(standard.formula, al.Basis(standard.table, 0.04)) == pytest.approx(
                    each.exact, rel=1e-5
                )
    assert traced


def test_a_splice_is_cut_where_the_table_changes():
    work = explain("adue:50", al.Basis(AM92.spliced(65, "PMA92C20"), 0.04))
    assert {each.typed: each.text for each in work.lookups}["adue:65"] == "13.666"
    assert "From PMA92C20" in work.markdown


def test_only_published_values_are_said_to_be_from_the_tables():
    assert "From the tables" in explain("A:40", BASIS).markdown
    assert "Calculated at 3.7%" in explain("A:40", al.Basis(AM92, 0.037)).markdown
    assert "from the law" in explain("A:40", al.Basis(Makeham(0.0002, 2.7e-6, 1.124), 0.04)).markdown


def test_a_sum_shows_its_first_terms():
    second = AM92.p(40) / 1.025
    assert f"= 1 + {second:.6f} + " in explain("adue:40@2.5%", BASIS).markdown


def test_a_single_premium_is_not_equated_to_itself():
    policy = al.Policy(50, [al.DeathBenefit(1000)], al.Premiums("single"))
    assert "P &= P" not in explain(policy, BASIS).markdown


def test_simplifying_an_equation_keeps_the_premium():
    basis = BASIS.replace(expenses=[al.Renewal(30, of_premium=0.05), al.Initial(of_premium=0.5)])
    policy, premium = al.Policy.endowment(45, 20, 1000), sympy.Symbol("P")
    typed = al.equation(policy, basis).typed
    doubled = al.equation(policy, basis).subs(premium, 2 * premium)
    for equation, share in ((parse(typed), 1), (doubled, 0.5)):
        (root,) = sympy.solve(equation.simplify(), premium)
        assert value(root, basis) == pytest.approx(share * policy.premium(basis))
    ordinary = sympy.Eq(*parse(typed).args, evaluate=False)
    assert ordinary == parse(typed)
    assert hash(ordinary) == hash(parse(typed))
