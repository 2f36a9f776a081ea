"""Exercises for lesson 07: the death strain at risk of each kind of policy."""

from actulib.policies import DeathBenefit, Initial, Policy, Renewal
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, when
from actulib.valuation import Basis, Linear, death_probability

START_AGE = "The expected deaths come from the number in force, and their age, at the start of the year."


def deaths_among(draw: ex.Draw, count: int, basis: Basis, age: int, duration: int = 0) -> int:
    """A likely number of deaths in a year, far enough from that expected for the profit to be clear."""
    expected = count * float(death_probability(basis, age, duration=duration))
    deaths: int = round(expected + draw.choice(-1, 1) * draw.decimal(0.8, 1.8, 0.1) * expected**0.5)
    draw.require(deaths > 1 and abs(deaths - expected) > 1)
    return deaths


def _assurance_strain(draw: ex.Draw, timing: str) -> ex.Problem:
    age, year = draw.integer(45, 58), draw.integer(8, 15)
    assured, count = draw.integer(40_000, 150_000, step=10_000), draw.integer(1_500, 4_000, step=100)
    basis, policy = draw.basis(draw.choice(0.04, 0.06)), Policy.whole_life(age, assured, timing=timing)
    opening, closing = (round(float(policy.reserve(basis, t))) for t in (year - 1, year))
    deaths = deaths_among(draw, count, basis, age, year - 1)
    at_risk = ex.death_strain_at_risk(policy, basis, year, closing=closing)
    return ex.Problem(
        f"""At the start of a year an insurer has {count:,} whole life assurances in force, on lives then aged
        exactly {age + year - 1}. Each pays {money(assured)} {when(timing)}. The reserve for each policy in
        force is {money(opening)} at the start of the year and {money(closing)} at the end, both before the
        annual premium then due. During the year {deaths} of the lives die.""",
        ex.describe(basis, "Reserving basis"),
        ex.number(
            "Calculate the death strain at risk for one policy, valued at the end of the year.",
            at_risk,
            marks=1.5,
            hints="A claim is paid on average halfway through the year. What has it cost by the end?"
            if timing == "immediate"
            else "Which reserve does the insurer no longer need when a life dies?",
            slips={
                "opening-reserve-in-strain": ex.death_strain_at_risk(policy, basis, year, closing=opening)
            },
        ),
        ex.working(
            "Calculate the mortality profit for the year.",
            ex.mortality_profit(at_risk, policies=count, deaths=deaths),
            marks=2.5,
            hints=START_AGE,
        ),
    )


@ex.exercise(
    "strain-claim-at-year-end",
    "Death strain, with claims at the year end",
    lesson=7,
    teaches=["opening-reserve-in-strain", "rate-at-the-closing-age", "profit-sign-reversed"],
)
def strain_claim_at_year_end(draw: ex.Draw) -> ex.Problem:
    return _assurance_strain(draw, "year-end")


@ex.exercise(
    "strain-claim-paid-at-once",
    "Death strain, with claims paid at once",
    lesson=7,
    teaches="claim-not-rolled-up",
)
def strain_claim_paid_at_once(draw: ex.Draw) -> ex.Problem:
    return _assurance_strain(draw, "immediate")


def _annuity_strain(draw: ex.Draw, timing: str) -> ex.Problem:
    age, amount = draw.integer(68, 82), draw.integer(4_000, 15_000, step=500)
    basis, count = Basis(draw.choice("PMA92C20", "PFA92C20"), 0.04), draw.integer(800, 2_500, step=100)
    policy = Policy.annuity(age - 1, amount, timing=timing)
    deaths = deaths_among(draw, count, basis, age)
    closing = ex.reserve(policy, basis, 2).replace(date="the end of the year")
    at_risk = ex.death_strain_at_risk(policy, basis, 2, closing=closing)
    day = "31 December" if timing == "arrears" else "1 January"
    return ex.Problem(
        f"""On 1 January an insurer has {count:,} annuitants, all aged exactly {age}. Each receives
        {money(amount)} every {day} for life, and nothing is paid on death. During the year {deaths} of them
        die.""",
        ex.describe(basis, "Reserving basis"),
        ex.number(
            """Calculate the reserve for one survivor at the very end of the year: after any payment on 31
            December, and before any on 1 January.""",
            closing,
            marks=1,
            hints="How old is the survivor, and how long is it until their next payment?",
        ),
        ex.number(
            "Calculate the death strain at risk for one annuity in that year.",
            at_risk,
            marks=1.5,
            hints="List every payment that a death in the year saves. Are they all in the closing reserve?",
        ),
        ex.working(
            "Calculate the mortality profit for the year.",
            ex.mortality_profit(at_risk, policies=count, deaths=deaths),
            marks=2.5,
            hints=[START_AGE, "Check the sign: does an insurer gain or lose when more annuitants die?"],
        ),
    )


@ex.exercise(
    "annuity-strain-in-arrears",
    "Annuities paid on 31 December",
    lesson=7,
    teaches="survival-payment-left-out",
)
def annuity_strain_in_arrears(draw: ex.Draw) -> ex.Problem:
    return _annuity_strain(draw, "arrears")


@ex.exercise("annuity-strain-in-advance", "Annuities paid on 1 January", lesson=7)
def annuity_strain_in_advance(draw: ex.Draw) -> ex.Problem:
    return _annuity_strain(draw, "advance")


@ex.exercise(
    "pure-endowment-strain",
    "When a death releases money",
    lesson=7,
    teaches=["sum-assured-in-pure-endowment-strain", "opening-reserve-in-strain"],
)
def pure_endowment_strain(draw: ex.Draw) -> ex.Problem:
    age, year = draw.integer(45, 50), draw.integer(8, 12)
    assured, count = draw.integer(20_000, 80_000, step=5_000), draw.integer(2_000, 5_000, step=250)
    basis, policy = draw.basis(0.04), Policy.pure_endowment(age, 65 - age, assured, frequency="single")
    deaths = deaths_among(draw, count, basis, age, year - 1)
    at_risk = ex.death_strain_at_risk(policy, basis, year)
    return ex.Problem(
        f"""An insurer sold single-premium pure endowments to lives aged exactly {age}. Each pays
        {money(assured)} on survival to age 65, and nothing on earlier death. At the start of policy year
        {year} there are {count:,} in force, and during that year {deaths} of the lives die.""",
        ex.describe(basis, "Reserving basis"),
        ex.working(
            f"Calculate the death strain at risk for one policy in policy year {year}.",
            at_risk,
            marks=3,
            hints=f"What is paid on death? What must be held at time {year} for a survivor?",
        ),
        ex.number(
            "Calculate the mortality profit for that year.",
            ex.mortality_profit(at_risk, policies=count, deaths=deaths),
            marks=2,
            hints=START_AGE,
        ),
    )


@ex.exercise(
    "mortality-profit-while-select",
    "Mortality profit in the second year",
    lesson=7,
    teaches="rate-at-the-closing-age",
)
def mortality_profit_while_select(draw: ex.Draw) -> ex.Problem:
    age, assured = draw.integer(55, 65), draw.integer(50_000, 200_000, step=10_000)
    basis, policy = draw.basis(0.04, select=True), Policy.term_assurance(age, 15, assured)
    count, closing = draw.integer(3_000, 6_000, step=250), round(float(policy.reserve(basis, 2)))
    first, second = deaths_among(draw, count, basis, age), deaths_among(draw, count, basis, age, 1)
    at_risk = ex.death_strain_at_risk(policy, basis, 2, closing=closing)
    as_issued = ex.Slip(
        "head-count-at-issue",
        "based the expected deaths on the number of policies issued",
        "Those who died in an earlier year were not at risk in this one.",
        "Lesson 07, Mortality profit",
    )
    return ex.Problem(
        f"""An insurer issues {count:,} term assurances on one day, to lives aged exactly {age} who have just
        been underwritten. Each pays {money(assured)} {when("year-end")}. There are {first} deaths in the
        first policy year and {second} in the second, and no policy ends in any other way. The reserve for
        each policy in force at the end of the second year is {money(closing)}.""",
        ex.describe(basis, "Reserving basis"),
        ex.working(
            "Calculate the mortality profit for the second policy year.",
            ex.mortality_profit(at_risk, policies=count - first, deaths=second),
            marks=4,
            hints=[START_AGE, f"These lives were selected at age {age}, a year before this year began."],
            slips={as_issued: ex.mortality_profit(at_risk, policies=count, deaths=second)},
        ),
    )


@ex.exercise("strain-above-the-sum-assured", "Mortality profit with a negative reserve", lesson=7)
def strain_above_the_sum_assured(draw: ex.Draw) -> ex.Problem:
    age, term, year = draw.integer(45, 50), 15, draw.integer(4, 7)
    step, count = draw.integer(8_000, 15_000, step=1_000), draw.integer(4_000, 9_000, step=250)
    basis = draw.basis(0.04, expenses=[Renewal(of_premium=draw.decimal(0.02, 0.05, 0.01))])
    policy = Policy(age, DeathBenefit(Linear(term * step, -step), term))
    paid = round(float(policy.premium(basis.replace(expenses=[*basis.expenses, Initial(400)]))))
    deaths, closing = deaths_among(draw, count, basis, age, year - 1), ex.reserve(policy, basis, year, paid)
    at_risk = ex.death_strain_at_risk(policy, basis, year, closing=closing)
    next_year = ex.Slip(
        "next-years-benefit-in-strain",
        "used the next year's sum assured in the death strain at risk",
        "The reserve looks ahead to later years, but the claim is the one for a death in this year.",
        "Lesson 07, Death strain at risk",
    )
    return ex.Problem(
        f"""An insurer issued {term}-year decreasing term assurances to lives aged exactly {age}. The sum
        assured is {money(term * step)} in the first policy year and {money(step)} less in each later year,
        and is paid {when("year-end")}. The premium is {money(paid)}, paid {when("advance")} for the term. At
        the start of policy year {year} there are {count:,} policies in force, and during that year {deaths}
        of the lives die. The insurer holds gross premium prospective reserves, even if they are negative.""",
        ex.describe(basis, "Reserving basis"),
        ex.working(
            f"Calculate the reserve at the end of policy year {year}, just before the premium then due.",
            closing,
            marks=5,
            hints=f"Find the sum assured in year {year + 1}. Write the cover from then on as a level term "
            "assurance less an increasing one.",
        ),
        ex.number(
            f"Calculate the death strain at risk for one policy in policy year {year}.",
            at_risk,
            marks=1,
            decimals=0,
            hints="Keep the sign of the reserve.",
            slips={next_year: ex.death_strain_at_risk(policy, basis, year + 1, closing=closing)},
        ),
        ex.working(
            "Calculate the mortality profit for that year.",
            ex.mortality_profit(at_risk, policies=count, deaths=deaths),
            marks=2,
            hints=START_AGE,
        ),
        ex.choice(
            "When a reserve is negative, the death strain at risk exceeds the sum assured. Why?",
            right="A death also ends future premiums that were worth more than the future outgo.",
            wrong={
                "The insurer pays the size of the reserve to the claimant too.": "The claimant receives the "
                "sum assured and no more.",
                "More lives have died than expected.": "The strain at risk is for one policy, and does not "
                "depend on how many die.",
                "The claim earns interest until the year end.": "This claim is not paid until the year end.",
            },
            marks=1,
            why="A policy with a negative reserve is an asset, which the insurer loses when the life dies.",
        ),
    )
