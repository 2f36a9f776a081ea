"""Bad input is refused with its cause."""

import pytest

import actulib as al
from actulib import DeathBenefit, Policy, Premiums

BASIS = al.Basis("AM92", 0.04)
BONUS = BASIS.replace(bonus=al.CompoundBonus(0.02))
POLICY, MANY = Policy.endowment(45, 20, 10_000), Policy.endowment([40, 50], 20)
COUPLE = Policy.whole_life(al.LastSurvivor(60, 55))
GUARANTEED = Policy.annuity(60, guarantee=5)

REFUSALS = [
    (lambda: Policy.endowment(45, 0), "term must be 1 or more"),
    (lambda: Policy.endowment(45, 10.5), "whole number of years"),
    (lambda: Policy.endowment(45, 75_000, 25), "order of the arguments"),
    (lambda: Policy.term_assurance(45, 12, al.Linear(1_000, -100)), "falls below zero"),
    (lambda: Policy.term_assurance(45, 11, al.Linear(1_000, -100, "continuous")), "falls below zero"),
    (lambda: Policy.endowment(45, None), "needs a term"),
    (lambda: Policy.endowment(45, 10, -1), "zero or more"),
    (lambda: Policy.endowment(45, 10, "10,000"), "must be a number"),
    (lambda: Policy.endowment(45, 10, premium_term=11), "after the policy ends"),
    (lambda: Policy.endowment([40, 41], [10, 11, 12]), "do not match"),
    (lambda: Policy.endowment(45, 10, frequency="monthly"), "12 for monthly"),
    (lambda: Policy.whole_life(45, timing="advance"), "timing must be one of"),
    (lambda: Policy.term_assurance(45, 3, al.Schedule([1, 2])), "2 years only"),
    (lambda: Policy.whole_life(45, al.Schedule([1, 2])), "then="),
    (lambda: Policy.annuity(60, term=3, guarantee=5), "longer than the term"),
    (lambda: Policy.annuity(al.Reversionary(60, 55), guarantee=5), "cannot take a guarantee"),
    (lambda: Policy.whole_life(al.Reversionary(60, 55)), "say on whom"),
    (lambda: Policy(45, []), "benefits must be a list"),
    (lambda: Policy(45, DeathBenefit(1), 500), "premiums must be a pattern"),
    (lambda: Policy(45, DeathBenefit(1, on="y")), "needs two lives"),
    (lambda: Policy(al.LastSurvivor(60, 55), al.ReturnOfPremiums(), Premiums(on="joint")), "same lives"),
    (lambda: Premiums("single", term=5), "has no term"),
    (lambda: al.Initial(of_premium=75), "write 0.75"),
    (lambda: al.Renewal(of_premium=2.5), "write 0.025"),
    (lambda: al.Renewal(30, inflation=3), "write 0.03"),
    (lambda: al.CompoundBonus(2), "write 0.02"),
    (lambda: al.SimpleBonus(-0.02), "0 or more"),
    (lambda: al.SimpleBonus(0.02, terminal=40), "write 0.4"),
    (lambda: POLICY.replace(age=50), "has no 'age'"),
    (lambda: POLICY.with_benefits(guarantee=5), "No benefit"),
    (lambda: POLICY.premium(0.04), "Expected a basis"),
    (lambda: POLICY.net_premium(0.04), "Expected a basis"),
    (
        lambda: POLICY.premium(BASIS.replace(expenses=al.Renewal(of_premium=0.9, of_annual_premium=0.9))),
        "use all",
    ),
    (lambda: POLICY.benefit(BASIS.replace(expenses=al.Initial(500)), 1), "buys no benefit"),
    (lambda: POLICY.reserve(BASIS, 21), "Time 21 is after the end"),
    (lambda: POLICY.net_premium_reserve(BASIS, [3, 21]), "Time 21 is after the end"),
    (lambda: POLICY.reserve(BASIS, -1), "zero or more"),
    (lambda: POLICY.reserve(BASIS, 5, premium=-3), "zero or more"),
    (lambda: POLICY.reserve(BASIS, [1, 2], premium=[1, 2, 3]), "do not match"),
    (lambda: POLICY.reserve(BASIS, 5, alive="y"), "two lives"),
    (lambda: POLICY.reserve(BONUS, 5, declared=0.03), "looks like a rate"),
    (lambda: POLICY.retrospective_reserve(BONUS, 5, declared=500), "as a scale"),
    (lambda: POLICY.next_reserve(BASIS, 20, 1), "after the end"),
    (lambda: POLICY.next_reserve(BASIS, 2.5, 1), "whole number"),
    (lambda: POLICY.death_strain_at_risk(BASIS, 0), "year must be 1 or more"),
    (lambda: POLICY.mortality_profit(BASIS, 3, policies=5, deaths=6), "more deaths"),
    (lambda: POLICY.profit(BASIS, 3, policies=5, deaths=2, surrenders=4), "more surrenders"),
    (lambda: POLICY.percentile_reserve(BASIS, 3, loss_probability=5), "0.05 for 5%"),
    (lambda: Policy.whole_life(45, al.Linear(1, 1)).premium(BONUS), "with_profits=False"),
    (lambda: Policy.whole_life(45).terminal_bonus(BASIS, 1), "at maturity"),
    (lambda: Policy.whole_life(100).retrospective_reserve(BASIS, 30), "still in force"),
    (lambda: GUARANTEED.reserve(BASIS, 2.5), "guaranteed at that date"),
    (lambda: GUARANTEED.retrospective_reserve(BASIS, 2.5), "guaranteed at that date"),
    (lambda: GUARANTEED.reserve(BASIS, 2, declared=100), "leave out declared"),
    (lambda: GUARANTEED.bonus_bought(BASIS, 2, 100), "No with-profits benefit"),
    (lambda: COUPLE.death_strain_at_risk(BASIS, 3), "which of the two lives"),
    (lambda: MANY.reserve(BASIS, [1, 2, 3]), "do not match"),
    (lambda: MANY.schedule(BASIS), "for one policy"),
    (lambda: MANY.loss(BASIS), "for one policy"),
]


@pytest.mark.parametrize(("attempt", "message"), REFUSALS)
def test_refusal(attempt, message):
    with pytest.raises(al.ActulibError, match=message):
        attempt()
