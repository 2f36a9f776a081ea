"""Exercises for lesson 03: compound growth and the net rate of interest."""

from math import floor, log

from actulib.policies import DeathBenefit, Initial, Policy, Renewal
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, percent, when
from actulib.valuation import Compound

GROWTH = "Lesson 03, Compound growth"
NET_RATE = "Find the net rate $j$ from $1 + j = (1 + i)/(1 + b)$, where $b$ is the rate of growth."
A_YEAR_LATE = ex.Slip(
    "growth-a-year-late",
    "divided by 1 + b where no year's growth was missing",
    "Divide only when each payment has had one year less of growth than it has of discount.",
    GROWTH,
)


def _growing_annuity(draw: ex.Draw, *, rises_first: bool) -> ex.Problem:
    age, amount = draw.integer(60, 75), draw.integer(6_000, 20_000, step=500)
    basis = draw.basis(0.06)
    growth = ex.growth_for(basis.interest, net=0.04)
    net = f"{amount}*a:{age}@4%"
    divided = f"{net}/{1 + growth:.7f}"
    return ex.Problem(
        f"""A life aged exactly {age} is granted a pension of {money(amount)} a year, paid {when("arrears")}
        for life. It rises by {percent(growth)} compound each year. The first payment, a year from now,
        includes {"one increase" if rises_first else "no increase"}.""",
        ex.describe(basis),
        ex.working(
            "Calculate the expected present value of the pension.",
            ex.formula(net if rises_first else divided, basis, name="EPV", unit="money").replace(
                note=f"The payment at time $k$ has had ${'k' if rises_first else 'k - 1'}$ increases, and is "
                f"discounted for $k$ years. The net rate is $1.06/{1 + growth:.7f} - 1$, which is 4%."
            ),
            marks=3,
            hints=[NET_RATE, "How many increases has the payment at time $k$ had?"],
            slips={A_YEAR_LATE: divided} if rises_first else {"growth-a-year-early": net},
        ),
    )


@ex.exercise("pension-raised-from-first-payment", "A pension that rises before it is first paid", lesson=3)
def raised_from_first_payment(draw: ex.Draw) -> ex.Problem:
    return _growing_annuity(draw, rises_first=True)


@ex.exercise(
    "pension-raised-from-second-payment",
    "A pension that rises after it is first paid",
    lesson=3,
    teaches="growth-a-year-early",
)
def raised_from_second_payment(draw: ex.Draw) -> ex.Problem:
    return _growing_annuity(draw, rises_first=False)


@ex.exercise("premiums-that-grow", "Level cover, growing premiums", lesson=3)
def premiums_that_grow(draw: ex.Draw) -> ex.Problem:
    age, assured = draw.integer(35, 50), draw.integer(40_000, 120_000, step=5_000)
    term, basis = 65 - age, draw.basis(0.06, select=True)
    growth, x = ex.growth_for(basis.interest, net=0.04), ex.life(age, basis)
    benefits, premiums = f"{assured}*EA:{x}:<{term}>", f"P*adue:{x}:<{term}>@4%"
    return ex.Problem(
        f"""A life aged exactly {age} buys an endowment assurance with a term of {term} years and a level sum
        assured of {money(assured)}, paid at maturity or {when("year-end")}. Premiums are paid
        {when("advance")} for the term, or until earlier death. The first is $P$, and each later one is
        {percent(growth)} more than the one before.""",
        ex.describe(basis),
        ex.working(
            "Calculate $P$.",
            ex.formula(f"{premiums} = {benefits}", basis, unit="money").replace(
                note=f"The premiums take the net rate, $1.06/{1 + growth:.7f} - 1$, which is 4%. The premium "
                "at time $k$ has had $k$ increases, so no adjustment is needed. The benefit is level."
            ),
            marks=4,
            hints=[NET_RATE, "Only one side of the equation grows."],
            slips={
                A_YEAR_LATE: f"{premiums}/{1 + growth:.7f} = {benefits}",
                "net-rate-for-level-payments": f"{premiums} = {benefits}@4%",
            },
        ),
    )


@ex.exercise("growth-equal-to-interest", "When growth cancels interest", lesson=3)
def growth_equal_to_interest(draw: ex.Draw) -> ex.Problem:
    age, term = draw.integer(45, 60), draw.choice(10, 15, 20)
    first, rate = draw.integer(50_000, 200_000, step=10_000), draw.choice(0.03, 0.035, 0.045, 0.05)
    basis = draw.basis(rate)
    claims = f"{first}*{term}q{age}"
    return ex.Problem(
        f"""A {term}-year term assurance is issued to a life aged exactly {age}. It pays {money(first)} on
        death in the first policy year, and the benefit rises by {percent(rate)} compound at the start of each
        later year. It is paid {when("year-end")}.""",
        ex.describe(basis),
        ex.working(
            "Calculate the expected present value of the benefit.",
            ex.formula(f"v*{claims}", basis, name="EPV", unit="money").replace(
                note="A claim at time $k + 1$ has had $k$ years of growth and is discounted for $k + 1$ "
                "years at the same rate. So every claim has the same present value, whenever it falls."
            ),
            marks=3,
            hints="Write down the present value of a claim in year 1, in year 2 and in year 3. You will not "
            "need a table of assurances.",
            slips={"growth-a-year-early": claims},
        ),
    )


@ex.exercise(
    "growing-term-cover-premium",
    "Growing cover for a level premium",
    lesson=3,
    teaches=[
        "growth-a-year-early",
        "accelerated-at-the-net-rate",
        "net-rate-for-level-payments",
        "full-rate-for-growing-payments",
    ],
)
def growing_term_cover_premium(draw: ex.Draw) -> ex.Problem:
    age, first = draw.integer(42, 52), draw.integer(100_000, 300_000, step=25_000)
    initial, share = draw.integer(200, 400, step=50), draw.decimal(0.02, 0.05, 0.01)
    expenses = [Initial(initial), Renewal(of_premium=share)]
    term, basis = 65 - age, draw.basis(0.06, select=True, expenses=expenses)
    growth = ex.growth_for(basis.interest, net=0.04)
    policy = Policy(age, DeathBenefit(Compound(first, growth), term, timing="immediate"))
    benefit = ex.present_value(policy, basis).replace(name="B")
    annuity = f"adue:{ex.life(age, basis)}:<{term}>"
    equation = f"P*{annuity} = B + {initial} + {share}*P*({annuity} - 1)"
    return ex.Problem(
        f"""A life aged exactly {age} buys a term assurance that runs for {term} years. The sum assured is
        {money(first)} throughout the first policy year, and rises by {percent(growth)} compound on each
        policy anniversary. It is paid {when("immediate")}. Level premiums are paid {when("advance")} for the
        term, or until earlier death.""",
        ex.describe(basis),
        ex.working(
            "Calculate $B$, the expected present value of the death benefit.",
            benefit,
            marks=4,
            hints=[
                NET_RATE,
                "Value the benefit as if it were paid at the year end. Then bring it forward half a year, "
                "during which it does not grow.",
            ],
        ),
        ex.working(
            "Calculate the annual premium.",
            ex.formula(equation, basis, unit="money", B=benefit),
            marks=3,
            hints="The premiums and the expenses do not grow.",
            slips={
                "net-rate-for-level-payments": equation.replace(annuity, f"{annuity}@4%"),
                "renewals-from-year-one": equation.replace(f"({annuity} - 1)", annuity),
            },
        ),
        ex.choice(
            """Suppose that the sum assured started at the same amount but grew continuously, at the same
            effective rate a year. How would $B$ change?""",
            right="It would rise by about half a year's growth.",
            wrong={
                "It would rise by about a whole year's growth.": "On average a death falls halfway between "
                "anniversaries, not just before the next one.",
                "It would fall by about half a year's growth.": "The two benefits agree on each anniversary, "
                "and the continuous one is the larger in between.",
                "It would stay the same.": "The two benefits agree only on the anniversaries, and deaths "
                "fall between them.",
            },
            marks=1,
            why="A death falls on average half a year after the last anniversary, and the benefit would have "
            "grown for that half-year.",
        ),
    )


@ex.exercise("three-pensions-for-one-fund", "Three pensions for the same money", lesson=3)
def three_pensions(draw: ex.Draw) -> ex.Problem:
    age, fund = draw.integer(60, 70), draw.integer(100_000, 300_000, step=10_000)
    step, basis = fund // 1_000 * draw.choice(1, 2), draw.basis(0.06)
    growth = ex.growth_for(basis.interest, net=0.04)

    def bought(cost: str, name: str) -> ex.Quantity:
        return ex.formula(f"{fund} = {cost}", basis, name=name, unit="money")

    level, compound = bought(f"L*adue:{age}", "L"), bought(f"G*adue:{age}@4%", "G")
    steps = f"{step}*(Iadue):{age}"
    years = log(level.value / compound.value) / log(1 + growth)
    draw.require(0.1 < years % 1 < 0.9)
    return ex.Problem(
        f"""A life aged exactly {age} spends {money(fund)} on a pension that is paid {when("advance")} for
        life. The expected present value of the pension equals the price. There are three to choose from:""",
        f"""
        - a level pension of $L$ a year;
        - a pension that starts at $F$, with each payment {money(step)} more than the one before;
        - a pension that starts at $G$, with each payment {percent(growth)} more than the one before.""",
        ex.describe(basis),
        ex.number("Calculate $L$.", level, marks=1, hints="The price is $L$ times an annuity factor."),
        ex.working(
            "Calculate $F$.",
            bought(f"(F - {step})*adue:{age} + {steps}", "F"),
            marks=3,
            hints=f"Split the pension into a level part and one that pays {money(step)}, {money(2 * step)}, "
            "and so on.",
            slips={"level-part-not-adjusted": f"{fund} = F*adue:{age} + {steps}"},
        ),
        ex.working(
            "Calculate $G$.",
            compound,
            marks=2,
            hints=NET_RATE,
            slips={A_YEAR_LATE: f"{fund} = G*adue:{age}@4%/{1 + growth:.7f}"},
        ),
        ex.number(
            "At what exact age does the third pension first make a payment that is larger than $L$?",
            ex.computed(
                age + floor(years) + 1,
                f"The payment at time $k$ is $G(1 + b)^k$. It exceeds $L$ when $k > \\ln(L/G)/\\ln(1 + b) = "
                f"{years:.1f}$, so first at $k = {floor(years) + 1}$.",
            ),
            marks=1,
            decimals=0,
            hints="Solve $G(1 + b)^k > L$ by taking logarithms. The first payment is at $k = 0$.",
        ),
        ex.choice(
            "The buyer is in much poorer health than the basis assumes. Which pension is worth most to them?",
            right="The level pension.",
            wrong={
                "The pension with compound increases.": "It gives up early income for late income, which "
                "this buyer is less likely to receive.",
                "The pension with equal increases.": "It starts below the level pension, and takes years to "
                "catch up.",
                "All three are worth the same.": "They have the same value only on the mortality that was "
                "used to price them.",
            },
            marks=1,
            why="The level pension pays the most in the early years, which this buyer is most likely to see.",
        ),
    )
