"""Exercises for lesson 03: variable benefits."""

from actulib.policies import (
    AnnuityBenefit,
    Claim,
    DeathBenefit,
    Initial,
    MaturityBenefit,
    Policy,
    Premiums,
    Renewal,
    ReturnOfPremiums,
)
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, percent, when
from actulib.valuation import Compound, Linear

GROWTH = "Lesson 03, Compound growth"


@ex.exercise("growing-whole-life", "A sum assured that grows", lesson=3, teaches="growth-a-year-early")
def growing_whole_life(draw: ex.Draw) -> ex.Problem:
    age, first = draw.integer(35, 60), draw.integer(20_000, 150_000, step=5_000)
    basis = draw.basis(0.06, select=draw.choice(True, False))
    growth = ex.growth_for(basis.interest, net=0.04)
    policy = Policy(age, DeathBenefit(Compound(first, growth)), Premiums("single"))
    year = draw.integer(8, 15)
    simple = ex.Slip(
        "compound-growth-made-simple",
        "added the same increase every year",
        "Each year's increase is a share of the benefit as it then stands, not of the first year's.",
        GROWTH,
    )
    return ex.Problem(
        f"""A whole life assurance is issued to a life aged exactly {age}. It pays {money(first)} on death in
        the first policy year, and the benefit rises by {percent(growth)} compound at the start of each later
        year. It is paid {when("year-end")}.""",
        ex.describe(basis),
        ex.number(
            f"Calculate the benefit that is paid on death in policy year {year}.",
            ex.formula(f"S*(1 + b)^{year - 1}", name="B", unit="money", S=first, b=growth),
            marks=1,
            slips={simple: f"S*(1 + {year - 1}*b)", "growth-a-year-early": f"S*(1 + b)^{year}"},
        ),
        ex.working(
            "Calculate the expected present value of the benefit.", ex.present_value(policy, basis), 3
        ),
    )


@ex.exercise(
    "decreasing-term-premium",
    "Cover that falls each year",
    lesson=3,
    teaches=["level-part-not-adjusted", "increasing-without-level-part", "no-acceleration"],
)
def decreasing_term_premium(draw: ex.Draw) -> ex.Problem:
    age, term = draw.integer(40, 55), draw.choice(10, 15)
    step = draw.integer(4_000, 10_000, step=1_000)
    first, t = step * (term + draw.integer(0, 5)), draw.integer(3, 6)
    expenses = [
        Initial(draw.integer(150, 300, step=25)),
        Renewal(of_premium=draw.decimal(0.02, 0.05, 0.005)),
        Claim(draw.integer(200, 400, step=50), on="death"),
    ]
    basis = draw.basis(draw.choice(0.04, 0.06), expenses=expenses)
    policy = Policy(age, DeathBenefit(Linear(first, -step), term, timing="immediate"))
    premium = ex.premium(policy, basis)
    return ex.Problem(
        f"""An insurer issues a {term}-year term assurance to a life aged exactly {age}. The sum assured is
        {money(first)} in the first policy year and {money(step)} less in each later year, and it is paid
        {when("immediate")}. Level premiums are paid {when("advance")} for the term, or until earlier
        death.""",
        ex.describe(basis),
        ex.show_that("the annual premium", premium, marks=6),
        ex.working(
            f"""The *prospective reserve* is the expected present value of a policy's future benefits and
            expenses, less that of its future premiums, for a life who is alive at the date of the
            calculation. Using the premium given in part (i), calculate it on the same basis at the end of
            policy year {t}, just before the premium and renewal expenses then due.""",
            ex.reserve(policy, basis, t, premium),
            marks=4,
        ),
        ex.choice(
            "Reserves for level-premium policies with falling cover are often negative. Why is that a risk?",
            right="A policyholder who stops paying leaves the insurer with costs that it has not recovered.",
            wrong={
                "The premium must have been set too low.": "The premium meets the equivalence principle, "
                "however the reserve moves along the way.",
                "The insurer must pay the policyholder the size of the reserve on lapse.": "A negative "
                "reserve is value that the insurer expects to receive, not an amount that it owes.",
                "The insurer cannot pay a death claim while the reserve is negative.": "Claims are met from "
                "the premiums and assets of the whole portfolio, not from one policy's reserve.",
            },
            marks=1,
            why="Cover and expenses are heaviest early on, and later premiums are meant to pay for them.",
        ),
    )


@ex.exercise("premiums-refunded-on-death", "Premiums refunded on death", lesson=3)
def premiums_refunded(draw: ex.Draw) -> ex.Problem:
    age, maturity = draw.integer(35, 50), draw.integer(20_000, 100_000, step=5_000)
    term, basis = 65 - age, draw.basis(0.04, select=True)
    policy = Policy(age, [MaturityBenefit(maturity, term), ReturnOfPremiums()])
    premium = ex.premium(policy, basis)
    return ex.Problem(
        f"""A policy issued to a life aged exactly {age} pays {money(maturity)} on survival to age
        {age + term}. On earlier death, the premiums paid so far are refunded without interest
        {when("year-end")}. A level premium $P$ is paid {when("advance")} for {term} years, or until
        earlier death.""",
        ex.describe(basis),
        ex.notation(
            "Write down the equation of value for $P$ in actuarial notation.",
            premium,
            marks=2,
            hints="On death in year $k$ the refund is $kP$, so $P$ appears on both sides.",
        ),
        ex.number("Calculate $P$.", premium, marks=3),
        ex.number(
            "Calculate the expected present value of the refunds at issue.",
            ex.formula(f"P*(ITA):{ex.life(age, basis)}:<{term}>", basis, name="EPV", unit="money", P=premium),
            marks=1,
        ),
    )


@ex.exercise("rising-annuity-by-year", "A rising annuity, year by year", lesson=3)
def rising_annuity(draw: ex.Draw) -> ex.Problem:
    age, first = draw.integer(60, 75), draw.integer(4_000, 12_000, step=500)
    growth, basis = draw.decimal(0.02, 0.035, 0.005), draw.basis(draw.choice(0.045, 0.05, 0.055))
    benefit = AnnuityBenefit(Compound(first, growth), term=3, timing="arrears")
    x = ex.life(age, basis)
    rows = {}
    for year in range(1, benefit.term + 1):
        paid = ex.formula(f"{first}*{1 + growth:g}^{year - 1}", name="B", unit="money")
        value = ex.formula(f"B*v^{year}*{year}p{x}", basis, name="EPV", unit="money", B=paid)
        rows[f"Year {year}"] = [paid, value]

    def annuity_value(first: float, growth: float, interest: float, survival: list[float]) -> float:
        total = 0.0
        for year, alive in enumerate(survival, start=1):
            total += first * (1 + growth) ** (year - 1) * alive / (1 + interest) ** year
        return total

    return ex.Problem(
        f"""A life aged exactly {age} receives an annuity {when("arrears")} for at most {benefit.term} years.
        The first payment is {money(first)}, and each later one is {percent(growth)} more than the one
        before.""",
        ex.describe(basis),
        ex.table(
            "Find the payment at the end of each year, and its expected present value now.",
            ["Payment", "Expected present value"],
            rows,
            marks=3,
            decimals=2,
            why="Discount each payment, and multiply it by the probability of being alive to receive it.",
        ),
        ex.code(
            """Write a Python function `annuity_value(first, growth, interest, survival)` for the expected
            present value of any such annuity. The rates are decimals, and `survival` lists the probabilities
            of being alive at the ends of years 1, 2, and so on.""",
            annuity_value,
            [
                (1_000, 0.03, 0.05, [0.99, 0.97, 0.94]),
                (500, 0.0, 0.04, [0.9]),
                (80, 0.05, 0.02, [1, 0.8, 0.5, 0.1]),
            ],
            marks=2,
            slips={
                "growth-a-year-early": lambda first, growth, *rest: annuity_value(
                    first * (1 + growth), growth, *rest
                )
            },
        ),
    )
