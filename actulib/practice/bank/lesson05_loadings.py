"""Exercises for lesson 05: expense inflation, and loadings for profit and risk."""

from actulib.policies import Claim, Initial, PerPayment, Policy, Profit, Renewal
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, percent, when

LOADINGS = "Lesson 05, Loadings for profit and risk"


@ex.exercise(
    "monthly-endowment-loaded-for-profit",
    "A monthly premium, loaded for profit",
    lesson=5,
    teaches=["yearly-expense-valued-monthly", "maturity-accelerated"],
)
def loaded_for_profit(draw: ex.Draw) -> ex.Problem:
    age, assured = draw.integer(38, 52), draw.integer(15_000, 40_000, step=2_500)
    term, target = 65 - age, draw.integer(300, 800, step=50)
    expenses = [
        Initial(draw.integer(200, 350, step=25), of_annual_premium=draw.decimal(0.2, 0.4, 0.05)),
        Renewal(draw.integer(60, 90, step=5), of_premium=draw.decimal(0.02, 0.04, 0.005)),
        Claim(draw.integer(150, 300, step=50)),
    ]
    basis = draw.basis(draw.choice(0.04, 0.06), select=True, expenses=expenses)
    policy = Policy.endowment(age, term, assured, timing="immediate", frequency=12)
    return ex.Problem(
        f"""An insurer sells an endowment assurance for {term} years to a life aged exactly {age}. The sum
        assured of {money(assured)} is paid at maturity, or {when("immediate")} if that is earlier. Level
        premiums are paid {when("advance", 12)} for the term, or until earlier death.""",
        ex.describe(basis),
        ex.working(
            "Calculate the gross monthly premium $P$ by the equivalence principle.",
            ex.premium(policy, basis),
            marks=8,
            decimals=2,
            hints="You need two annuities: a monthly one for the premiums, and a yearly one for the fixed "
            "renewal expense.",
        ),
        ex.number(
            f"""Calculate the monthly premium for which the expected present value of the profit at issue is
            {money(target)}.""",
            ex.premium(policy, basis, profit=Profit(target)),
            marks=2,
            decimals=2,
            hints="Treat the profit as one more payment at time 0. No factor changes.",
        ),
        ex.choice(
            "The insurer charges the premium in part (ii). What can be said of its profit on this policy?",
            right="It is random, and is negative if the life dies early enough.",
            wrong={
                f"Its present value is {money(target)} whenever the life dies.": "That is the mean over all "
                "the possible dates of death.",
                "It is random, but cannot be negative.": "A death in the first month costs the whole sum "
                "assured, against one premium.",
                "It is greatest if the life dies early.": "An early death brings the claim forward and cuts "
                "the premiums short.",
            },
            marks=1,
            why="A loading moves the distribution of the loss. It does not take away its spread.",
        ),
    )


@ex.exercise(
    "annuity-with-rising-expenses",
    "A level annuity with rising expenses",
    lesson=5,
    teaches=["full-rate-for-growing-payments", "growth-a-year-early"],
)
def annuity_with_rising_expenses(draw: ex.Draw) -> ex.Problem:
    age, pension = draw.integer(60, 72), draw.integer(4_000, 9_000, step=500)
    inflation, margin = ex.growth_for(0.06, net=0.04), draw.decimal(0.02, 0.05, 0.01)
    expenses = [
        Initial(draw.integer(300, 500, step=50), of_premium=draw.decimal(0.01, 0.025, 0.005)),
        PerPayment(draw.integer(60, 120, step=10), inflation=inflation),
    ]
    basis = draw.basis(0.06, expenses=expenses)
    policy = Policy.annuity(age, pension, timing="arrears")
    premium = ex.premium(policy, basis)
    return ex.Problem(
        f"""A life aged exactly {age} pays a single premium $P$ for a level annuity of {money(pension)} a
        year, paid {when("arrears")} for life. The "first premium" of the basis below is $P$
        itself. The expense with the first annuity payment is the amount for policy year 1, so the first
        increase applies to the expense with the second payment.""",
        ex.describe(basis),
        ex.working(
            "Calculate $P$ by the equivalence principle.",
            premium,
            marks=6,
            hints="The expense at time $k$ has had $k - 1$ increases. Only the expenses take the net rate.",
        ),
        ex.number(
            f"""Calculate the single premium for which the expected present value of the profit at issue is
            {percent(margin)} of that premium.""",
            ex.premium(policy, basis, profit=Profit(of_premiums=margin)),
            marks=2,
            hints="The profit is a share of the new premium, just as part of the initial expense is.",
        ),
        ex.choice(
            "Which of these changes to the basis would raise the premium?",
            right=["Lighter mortality.", "A lower rate of interest."],
            wrong={
                "Heavier mortality.": "Fewer payments would be made, so the annuity would cost less.",
                "Lower expense inflation.": "Every expense after the first year would be smaller.",
            },
            marks=1,
            why="An annuity costs more if it is paid for longer, or if the premium earns less meanwhile.",
        ),
    )


@ex.exercise("profit-at-the-market-price", "What the market price leaves over", lesson=5)
def profit_at_market_price(draw: ex.Draw) -> ex.Problem:
    age, assured = draw.integer(40, 55), draw.integer(40_000, 100_000, step=10_000)
    expenses = [
        Initial(draw.integer(200, 400, step=50)),
        Renewal(draw.integer(30, 60, step=5), of_premium=draw.decimal(0.02, 0.04, 0.01)),
    ]
    basis = draw.basis(0.04, select=True, expenses=expenses)
    policy = Policy.whole_life(age, assured)
    paid = 10 * round(policy.premium(basis) * draw.decimal(1.04, 1.07, 0.01) / 10)
    loss = ex.expected_loss(policy, basis, paid)
    return ex.Problem(
        f"""A whole life assurance of {money(assured)}, paid {when("year-end")}, is sold to lives aged exactly
        {age}. Competition fixes the premium at {money(paid)}, paid {when("advance")} for life.""",
        ex.describe(basis),
        ex.working(
            """Calculate EL, the expected value of the gross future loss at issue, just before the first
            premium and the initial expenses are paid.""",
            loss,
            marks=4,
            hints="The premium is known, so there is no equation to solve: value outgo less income.",
        ),
        ex.number(
            """The insurer is thinking of paying a broker a commission at issue, on top of these expenses.
            Calculate the greatest commission that it can pay without expecting a loss, as a percentage of
            the first premium.""",
            ex.formula(f"-EL/{paid}", unit="percent", EL=loss),
            marks=1,
            decimals=1,
            hints="Each pound paid at time 0 adds a pound to the expected loss.",
        ),
    )


@ex.exercise("standard-deviation-loading", "A loading for the spread", lesson=5, teaches="amount-not-squared")
def standard_deviation_loading(draw: ex.Draw) -> ex.Problem:
    age, assured = draw.integer(40, 65), draw.integer(20_000, 100_000, step=10_000)
    share = draw.decimal(0.1, 0.3, 0.05)
    basis = draw.basis(draw.choice(0.04, 0.06))
    spread = ex.variance(f"A:{age}", basis, amount=assured).replace(name="VAR")
    deviation = ex.formula("sqrt(VAR)", name="SD", unit="money", VAR=spread)
    every_year = ex.Slip(
        "loading-in-every-premium",
        "added the whole loading to every premium",
        "The loading is a present value, so it is spread over the premiums as the benefit is.",
        LOADINGS,
    )
    return ex.Problem(
        f"""A whole life assurance of {money(assured)}, paid {when("year-end")}, is issued to a life aged
        exactly {age}. A level premium $P$ is paid {when("advance")} for life. The insurer makes the expected
        present value of the premiums equal to the mean of the present value of the benefit, plus
        {percent(share)} of the standard deviation of that present value.""",
        ex.describe(basis),
        ex.number("Calculate SD, the standard deviation of the present value of the benefit.", deviation, 2),
        ex.working(
            "Calculate $P$.",
            ex.formula(f"P*adue:{age} = {assured}*A:{age} + {share:g}*SD", basis, unit="money", SD=deviation),
            marks=3,
            hints="The loading enters the equation of value once, like an initial expense.",
            slips={every_year: f"P*adue:{age} = {assured}*A:{age} + {share:g}*SD*adue:{age}"},
        ),
    )
