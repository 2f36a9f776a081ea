"""Exercises for lesson 06: retrospective reserves, and when they equal prospective ones."""

from actulib.policies import Claim, Initial, Policy, Renewal
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, when

RETROSPECTIVE = "Lesson 06, Retrospective reserves"


@ex.exercise("fund-shared-by-survivors", "A fund shared by the survivors", lesson=6)
def fund_shared_by_survivors(draw: ex.Draw) -> ex.Problem:
    age, paid = draw.integer(42, 55), draw.integer(500, 2_500, step=100)
    term, cover = 65 - age, draw.integer(10, 25) * paid
    basis = draw.basis(draw.choice(0.04, 0.06))
    net = f"({paid}*adue:{age}:<{term}> - {cover}*TA:{age}:<{term}>)"
    interest_only = ex.Slip(
        "accumulated-without-survivorship",
        "accumulated with interest alone",
        "The fund is shared among those who are left, so divide by the probability of survival too.",
        RETROSPECTIVE,
    )
    return ex.Problem(
        f"""Each member of a large group of lives aged exactly {age} pays {money(paid)} into a fund
        {when("advance")} for {term} years, or until earlier death. At age 65 the fund is shared equally
        among the survivors. Experience follows the basis exactly.""",
        ex.describe(basis),
        ex.working(
            "Calculate each survivor's share if nothing is paid on death.",
            ex.formula(f"{paid}*adue:{age}:<{term}>/(v^{term}*{term}p{age})", basis, name="V", unit="money"),
            marks=2.5,
            hints="Value one member's payments at the start. What sum, paid on survival, has that value?",
            slips={interest_only: f"{paid}*adue:{age}:<{term}>/v^{term}"},
        ),
        ex.working(
            f"""Calculate each survivor's share if the fund also pays {money(cover)} {when("year-end")} for
            each member who dies before 65.""",
            ex.formula(f"{net}/(v^{term}*{term}p{age})", basis, name="V", unit="money"),
            marks=2.5,
            hints="Take the value of the death benefits from that of the payments before you accumulate.",
            slips={interest_only: f"{net}/v^{term}"},
        ),
    )


@ex.exercise("retrospective-year-by-year", "The fund for each survivor, year by year", lesson=6)
def retrospective_year_by_year(draw: ex.Draw) -> ex.Problem:
    age, assured = draw.integer(55, 68), draw.integer(10_000, 30_000, step=2_500)
    expenses = [Initial(draw.integer(200, 400, step=50)), Renewal(draw.integer(30, 60, step=5))]
    basis = draw.basis(draw.choice(0.03, 0.035, 0.045, 0.05), expenses=expenses)
    policy = Policy.endowment(age, 5, assured)
    paid = round(policy.premium(basis))
    return ex.Problem(
        f"""A five-year endowment assurance is issued to a life aged exactly {age}. It pays {money(assured)}
        at maturity, or {when("year-end")} if that is earlier. The premium is {money(paid)}, paid
        {when("advance")} throughout the term.""",
        ex.describe(basis),
        ex.table(
            """Find the gross premium retrospective reserve at the end of each of the first three years, just
            before the premium and expenses then due.""",
            ["Reserve"],
            {f"End of year {t}": [ex.retrospective_reserve(policy, basis, t, paid)] for t in (1, 2, 3)},
            marks=4.5,
            why="Each is the premiums less the expenses and claims so far, accumulated for each survivor.",
            hints="You can go a year at a time: add the premium, pay the expenses, add interest, pay the "
            "expected claims, and share what is left among the survivors.",
        ),
    )


@ex.exercise(
    "looking-forward-and-back",
    "One reserve, found in two ways",
    lesson=6,
    teaches=["initial-expenses-left-out", "renewal-due-now-left-out"],
)
def looking_forward_and_back(draw: ex.Draw) -> ex.Problem:
    t, assured = draw.choice(10, 12, 15, 20), draw.integer(40_000, 120_000, step=10_000)
    age = draw.choice(60, 65) - t
    expenses = [
        Initial(draw.integer(200, 400, step=50), of_premium=draw.decimal(0.3, 0.6, 0.1)),
        Renewal(of_premium=draw.decimal(0.03, 0.06, 0.01)),
        Claim(draw.integer(200, 500, step=100), on="death"),
    ]
    basis = draw.basis(draw.choice(0.04, 0.06), select=True, expenses=expenses)
    policy = Policy.whole_life(age, assured)
    premium = ex.premium(policy, basis)
    return ex.Problem(
        f"""A whole life assurance of {money(assured)}, paid {when("year-end")}, is issued to a life aged
        exactly {age}. A level premium $P$ is paid {when("advance")} for life. The basis below is used for
        the premium and for reserves, which are taken just before the premium and expenses then due.""",
        ex.describe(basis),
        ex.working("Calculate $P$ by the equivalence principle.", premium, marks=4, decimals=2),
        ex.working(
            f"Calculate the gross premium reserve after {t} years by the prospective method.",
            ex.reserve(policy, basis, t, premium),
            marks=3,
            hints="Every premium that is still to come is a renewal premium.",
        ),
        ex.working(
            "Calculate the gross premium reserve at the same date by the retrospective method.",
            ex.retrospective_reserve(policy, basis, t, premium),
            marks=4,
            hints=f"Write the equation of part (i) for the first {t} years only, with a term assurance for "
            "the claims. Then accumulate the difference between its sides.",
        ),
        ex.choice(
            "Apart from rounding, the two reserves are equal. Which of these facts does that depend on?",
            right=[
                "The premium satisfies the equivalence principle on the reserving basis.",
                "Both reserves use the same mortality, interest and expenses.",
            ],
            wrong={
                "The premium is level.": "The proof splits any pattern of payments into past and future.",
                "The insurer's actual experience has followed the basis.": "Both reserves are calculated "
                "on the basis, whatever has happened. It is the asset share that uses experience.",
            },
            marks=1,
            why="On one basis, the prospective less the retrospective reserve is the expected loss at "
            "issue, accumulated with interest and survivorship.",
        ),
    )


@ex.exercise("gap-between-the-reserves", "When the premium carries a margin", lesson=6)
def gap_between_the_reserves(draw: ex.Draw) -> ex.Problem:
    age, t = draw.integer(40, 55), draw.integer(8, 15)
    assured = draw.integer(40_000, 100_000, step=10_000)
    basis = draw.basis(draw.choice(0.04, 0.06))
    policy = Policy.whole_life(age, assured)
    paid = 10 * round(policy.premium(basis) * draw.decimal(1.1, 1.2, 0.02) / 10)
    loss = ex.expected_loss(policy, basis, paid)
    not_accumulated = ex.Slip(
        "margin-not-accumulated",
        "left the expected profit at its value at issue",
        "Both reserves are values at the later date, for each policy that is then in force.",
        "Lesson 06, When the two reserves are equal",
    )
    return ex.Problem(
        f"""A whole life assurance of {money(assured)}, paid {when("year-end")}, is issued to a life aged
        exactly {age}. The premium charged is {money(paid)}, paid {when("advance")} for life. Both reserves
        below use this premium and this basis.""",
        ex.describe(basis),
        ex.number("Calculate the expected future loss at issue, just before the first premium.", loss, 1.5),
        ex.number(
            f"""Calculate the amount by which the retrospective reserve exceeds the prospective reserve after
            {t} years. You need not find either reserve.""",
            ex.formula(f"-EL/(v^{t}*{t}p{age})", basis, name="G", unit="money", EL=loss),
            marks=2.5,
            hints="Split the expected loss at issue into the years before and after the valuation date.",
            slips={not_accumulated: "-EL"},
        ),
    )
