"""A lecturer's file that uses each kind of quantity."""

from actulib import (
    AnnuityBenefit,
    Basis,
    Claim,
    CompoundBonus,
    ConstantForce,
    DeathBenefit,
    Initial,
    Joint,
    LastSurvivor,
    PerPayment,
    Policy,
    Premiums,
    Renewal,
    SimpleBonus,
)
from actulib.practice import authoring as ex

EXPENSES = [Initial(300, of_premium=0.4), Renewal(60, of_premium=0.03), Claim(500)]
COUPLE = Basis(("PMA92C20", "PFA92C20"), 0.04)


@ex.exercise("sample-with-profits", "With profits", lesson=4, teaches=["first-year-excused"])
def with_profits(draw):
    bonus = CompoundBonus(ex.growth_for(0.06, 0.04))
    basis = draw.basis(0.06, select=True, expenses=EXPENSES, bonus=bonus)
    policy = Policy.endowment(draw.integer(35, 45), 20, 80_000, timing="immediate", frequency=12)
    premium = ex.premium(policy, basis)
    valuation = draw.basis(0.04, expenses=EXPENSES, bonus=SimpleBonus(0.02))
    return ex.Problem(
        ex.describe(basis),
        ex.working("Premium.", premium, 7),
        ex.working("Reserve.", ex.reserve(policy, valuation, 5, premium, declared=9_000), 5),
        ex.number("Net premium reserve.", ex.net_premium_reserve(policy, valuation, 5), 3),
    )


@ex.exercise("sample-profit", "Mortality profit", lesson=7, teaches="opening-reserve-in-strain")
def profit(draw):
    basis = draw.basis(0.04)
    policy = Policy.endowment(draw.integer(45, 55), 12, 50_000, timing="immediate")
    at_risk = ex.death_strain_at_risk(policy, basis, 5)
    pension = Policy.annuity(draw.integer(60, 70), 5_000, timing="arrears")
    released = ex.death_strain_at_risk(pension, basis, 3)
    return ex.Problem(
        ex.describe(basis),
        ex.working("Strain.", at_risk, 4),
        ex.working("Profit.", ex.mortality_profit(at_risk, policies=1_000, deaths=12), 3),
        ex.working("Annuities.", ex.mortality_profit(released, policies=800, deaths=4), 5),
        ex.working(
            "Retrospective.", ex.retrospective_reserve(policy, basis.replace(expenses=EXPENSES), 4, 3_700), 4
        ),
    )


@ex.exercise("sample-variance", "Variances", lesson=2, teaches="divisor-not-squared")
def variances(draw):
    basis, age = draw.basis(0.04, select=True), draw.integer(50, 65)
    spread = ex.variance(f"abar:{ex.life(age, basis)}", basis, 100)
    return ex.Problem(
        ex.describe(basis),
        ex.working("Variance.", spread, 4),
        ex.number("Deviation.", ex.formula("sqrt(VAR)", VAR=spread), 1),
        ex.working("Term.", ex.variance(f"TAbar:{age}:<10>", basis, 1_000), 4),
        ex.notation(
            "Convert.", ex.formula("A:x - PE:x:<n>*A:x+n", basis, x=age, n=10), 2, without=["TA:x:<n>"]
        ),
        ex.working("Fraction.", ex.formula(f"1.75p{age}.5", draw.basis(method="udd")), 3),
    )


@ex.exercise("sample-couple", "Two lives", lesson=8, teaches="joint-for-last-survivor")
def couple(draw):
    x, y = draw.integer(62, 68), draw.integer(58, 61)
    cover = Policy(LastSurvivor(x, y), DeathBenefit(100_000, timing="immediate"), Premiums(12, on="joint"))
    pension = Policy(
        Joint(x, y),
        [
            AnnuityBenefit(9_000, frequency=12, guarantee=5, on="x"),
            AnnuityBenefit(6_000, frequency=12, on="y-after-x"),
        ],
        Premiums("single"),
    )
    premium = ex.premium(cover, COUPLE)
    forces = Basis((ConstantForce(0.03), ConstantForce(0.02)), 0.05)
    return ex.Problem(
        ex.describe(COUPLE),
        ex.working("Premium.", premium, 5),
        ex.working("Widow's reserve.", ex.reserve(cover, COUPLE, 8, premium, alive="y"), 3),
        ex.working("Pension.", ex.premium(pension, COUPLE.replace(expenses=PerPayment(5))), 6),
        ex.working("Contingent.", ex.formula(f"1000*TAbar:{x}^1:{y}:<10>", forces), 3),
        ex.working("Deferred.", ex.formula(f"10|adue:last({x}:{y}) - adue:{y}", COUPLE), 3),
    )


@ex.exercise("sample-states", "Constant forces", lesson=10, teaches=["interest-as-force", "own"])
def states(draw):
    forces = {"sick": draw.decimal(0.02, 0.04, 0.005), "dead": 0.01}
    benefit = ex.in_state(forces, 0.05, term=10, on={"sick": 50_000}).replace(name="B")
    unit = ex.in_state(forces, 0.05, term=10, annuity=1).replace(name="U", unit="number")
    rate = ex.formula("P*U = B", unit="money", B=benefit, U=unit)
    held = ex.in_state(forces, 0.05, term=10, t=4, on={"sick": 50_000}, maturity=5_000, premium=rate)
    own = ex.Slip("own", "forgot the root", "It is a root.")
    return ex.Problem(
        "A three-state model.",
        ex.working("Benefit.", benefit, 3),
        ex.working("Premium.", rate, 3),
        ex.working("Reserve.", held, 3),
        ex.number("Root.", ex.computed(2**0.5, "Take the root.", error=1e-4), 1, slips={own: 2}),
        ex.choice("Which?", ["One", "Two"], {"Three": own, "Four": "exit-force-missing"}, 2, why="They are."),
    )


@ex.exercise("sample-risk", "Percentiles", lesson=5, teaches="critical-year-one-out")
def risk(draw):
    basis = draw.basis(0.04, expenses=EXPENSES)
    policy = Policy.whole_life(draw.integer(45, 55), 10_000)
    premium = ex.percentile_premium(policy, basis, 0.05)
    pension = Policy.annuity(draw.integer(60, 65), 5_000, timing="arrears")
    return ex.Problem(
        ex.describe(basis),
        ex.working("Premium.", premium, 5),
        ex.working("Reserve.", ex.percentile_reserve(policy, basis, 10, premium, loss_probability=0.1), 4),
        ex.number("Chance.", ex.loss_probability(pension, draw.basis(0.04), 75_000), 4),
    )
