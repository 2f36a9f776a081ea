"""Exercises for lesson 05: the equivalence principle, expenses and monthly premiums."""

from actulib.policies import Claim, Initial, Policy, Renewal
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, when

EQUIVALENCE = "Lesson 05, The equivalence principle"
EXPENSES = "Lesson 05, Expenses"


@ex.exercise("net-premium-two-ways", "Premiums for life, or only to 65", lesson=5)
def net_premium_two_ways(draw: ex.Draw) -> ex.Problem:
    age, assured = draw.integer(30, 52), draw.integer(20_000, 150_000, step=5_000)
    basis = draw.basis(draw.choice(0.04, 0.06), select=True)
    for_life = ex.premium(Policy.whole_life(age, assured), basis)
    limited = ex.premium(Policy.whole_life(age, assured, premium_term=65 - age), basis)
    cover_stopped = ex.Slip(
        "cover-stopped-with-premiums",
        "ended the cover when the premiums end",
        "Only the premiums are limited. The benefit is still paid whenever death occurs.",
        EQUIVALENCE,
    )
    return ex.Problem(
        f"""A life aged exactly {age} wants a whole life assurance of {money(assured)}, paid
        {when("year-end")}. Level premiums are paid {when("advance")}.""",
        ex.describe(basis),
        ex.number("Calculate the annual net premium if premiums are paid for life.", for_life, 1.5),
        ex.working(
            f"Calculate the annual net premium if at most {65 - age} premiums are paid.",
            limited,
            marks=2.5,
            hints="The benefit has not changed, so only one side of the equation does.",
            slips={cover_stopped: ex.premium(Policy.term_assurance(age, 65 - age, assured), basis)},
        ),
    )


def _yearly_endowment(draw: ex.Draw, start: str, hint: str) -> ex.Problem:
    age, assured = draw.integer(35, 50), draw.integer(30_000, 120_000, step=5_000)
    term = draw.choice(60, 65) - age
    expenses = [
        Initial(draw.integer(200, 400, step=25)),
        Renewal(draw.integer(40, 80, step=5), of_premium=draw.decimal(0.02, 0.05, 0.005), start=start),
        Claim(draw.integer(250, 500, step=50)),
    ]
    basis = draw.basis(draw.choice(0.04, 0.06), select=True, expenses=expenses)
    return ex.Problem(
        f"""A life aged exactly {age} buys an endowment assurance for {term} years. The sum assured of
        {money(assured)} is paid at maturity, or {when("year-end")} if that is earlier. Level premiums are
        paid {when("advance")} for the term, or until earlier death.""",
        ex.describe(basis),
        ex.working(
            "Calculate the gross annual premium $P$ by the equivalence principle.",
            ex.premium(Policy.endowment(age, term, assured), basis),
            marks=5,
            hints=[hint, "A maturity is a claim, so the claim expense takes the same factor as the benefit."],
        ),
    )


@ex.exercise(
    "renewals-from-the-second-year",
    "Renewal expenses from the second year",
    lesson=5,
    teaches=["renewals-from-year-one", "claim-expense-on-death-only"],
)
def renewals_from_second_year(draw: ex.Draw) -> ex.Problem:
    return _yearly_endowment(draw, "year-2", "An annuity-due has a payment at time 0. Do these renewals?")


@ex.exercise(
    "renewals-from-the-outset", "Renewal expenses from the outset", lesson=5, teaches="first-renewal-left-out"
)
def renewals_from_outset(draw: ex.Draw) -> ex.Problem:
    return _yearly_endowment(draw, "year-1", "These renewals fall on exactly the same dates as the premiums.")


@ex.exercise("expenses-outlast-premiums", "Expenses that outlast the premiums", lesson=5)
def expenses_outlast_premiums(draw: ex.Draw) -> ex.Problem:
    age, assured = draw.integer(40, 52), draw.integer(25_000, 80_000, step=5_000)
    initial = Initial(draw.integer(150, 300, step=25), of_premium=draw.decimal(0.3, 0.6, 0.1))
    renewal = Renewal(draw.integer(40, 75, step=5), of_premium=draw.decimal(0.02, 0.04, 0.005))
    basis = draw.basis(0.04, expenses=[initial, renewal])
    policy = Policy.whole_life(age, assured, timing="immediate", premium_term=60 - age)
    premium = ex.premium(policy, basis)
    stopped = ex.Slip(
        "expenses-stopped-with-premiums",
        "stopped the fixed renewal expense when the premiums stop",
        "The policy still has to be administered after the last premium, so this expense runs for life.",
        EXPENSES,
    )
    shorter = basis.replace(expenses=[initial, renewal.replace(during="premiums")])
    slips = {stopped: ex.premium(policy, shorter)}
    return ex.Problem(
        f"""A whole life assurance of {money(assured)}, paid {when("immediate")}, is issued to a life aged
        exactly {age}. A level premium $P$ is paid {when("advance")} for {60 - age} years, or until earlier
        death. The policy stays in force after that.""",
        ex.describe(basis),
        ex.notation(
            "Write down the equation of value for $P$ in actuarial notation.",
            premium,
            marks=3,
            hints="The two renewal expenses stop at different times, so they need different annuities.",
            slips=slips,
        ),
        ex.number("Calculate $P$.", premium, marks=2, slips=slips),
    )


def _monthly_term(draw: ex.Draw, share_of: str, hint: str) -> ex.Problem:
    age, assured = draw.integer(45, 55), draw.integer(150_000, 400_000, step=25_000)
    expenses = [
        Initial(draw.integer(150, 300, step=25), **{share_of: draw.decimal(0.5, 0.9, 0.1)}),
        Renewal(of_premium=draw.decimal(0.04, 0.075, 0.005)),
    ]
    basis = draw.basis(0.04, select=True, expenses=expenses)
    return ex.Problem(
        f"""A term assurance for {65 - age} years is issued to a life aged exactly {age}. It pays
        {money(assured)} {when("year-end")}, if death occurs within the term. Level premiums are paid
        {when("advance", 12)} for the term, or until earlier death. Each monthly payment is one premium.""",
        ex.describe(basis),
        ex.working(
            "Calculate the gross monthly premium $P$ by the equivalence principle.",
            ex.premium(Policy.term_assurance(age, 65 - age, assured, frequency=12), basis),
            marks=6,
            hints=[hint, "The renewal percentage falls on all the premiums but one, and that one is $P$."],
        ),
    )


@ex.exercise(
    "commission-on-one-instalment",
    "An initial charge on the first month's premium",
    lesson=5,
    teaches=["instalment-as-annual-premium", "initial-share-of-a-year", "first-year-excused"],
)
def commission_on_one_instalment(draw: ex.Draw) -> ex.Problem:
    return _monthly_term(draw, "of_premium", "The first premium is one month's, not one year's.")


@ex.exercise(
    "commission-on-a-full-year",
    "An initial charge on a full year's premiums",
    lesson=5,
    teaches="initial-share-of-an-instalment",
)
def commission_on_a_full_year(draw: ex.Draw) -> ex.Problem:
    return _monthly_term(
        draw, "of_annual_premium", "The initial charge is a share of $12P$, all paid at time 0."
    )


@ex.exercise("cover-for-a-budget", "The cover that a premium buys", lesson=5)
def cover_for_a_budget(draw: ex.Draw) -> ex.Problem:
    age, paid = draw.integer(35, 60), draw.integer(600, 1_800, step=100)
    initial = Initial(draw.integer(150, 300, step=25), of_sum=draw.decimal(0.005, 0.015, 0.005))
    renewal = Renewal(of_premium=draw.decimal(0.03, 0.06, 0.01))
    claim = Claim(of_benefit=draw.decimal(0.01, 0.02, 0.005), on="death")
    basis = draw.basis(draw.choice(0.04, 0.06), select=True, expenses=[initial, renewal, claim])
    x = ex.life(age, basis)

    def equation(renewed: str) -> str:
        return (
            f"{paid}*adue:{x} = S*A:{x} + {initial.amount:g} + {initial.of_sum:g}*S"
            f" + {renewal.of_premium:g}*{paid}*{renewed} + {claim.of_benefit:g}*S*A:{x}"
        )

    return ex.Problem(
        f"""A life aged exactly {age} can afford a premium of {money(paid)}, paid {when("advance")} for life.
        It is to buy a whole life assurance without profits, whose sum assured $S$ is paid
        {when("year-end")}.""",
        ex.describe(basis),
        ex.working(
            "Calculate $S$ by the equivalence principle.",
            ex.formula(equation(f"(adue:{x} - 1)"), basis, name="S", unit="money"),
            marks=4,
            hints="Two of the expenses are multiples of $S$. Gather all three terms in $S$ before dividing.",
            slips={"renewals-from-year-one": equation(f"adue:{x}")},
        ),
    )
