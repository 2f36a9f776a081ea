"""Exercises for lesson 08: premiums, reserves and mortality profit on two lives."""

from actulib.policies import Claim, DeathBenefit, Initial, Policy, Premiums, Renewal
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, when
from actulib.practice.bank.couples import CONVERSION, COUPLE, PROFIT, RESERVES, ages, couple, stated
from actulib.valuation import Joint, LastSurvivor, death_probability

ACCELERATE = "Allow for the immediate payment of death claims by the factor $(1 + i)^{1/2}$."
AS_IF_BOTH = ex.Slip(
    "reserve-as-if-both-alive",
    "valued the policy as if both lives were still alive",
    "After the first death the policy depends on the survivor alone, so it takes single life factors.",
    RESERVES,
)
WRONG_SURVIVOR = ex.Slip(
    "reserve-for-the-wrong-survivor",
    "valued the policy for the life who has died",
    "Use the age and the table of the life who is left.",
    RESERVES,
)


@ex.exercise(
    "first-death-term-cover", "Term cover on the first death", lesson=8, teaches="endowment-for-term"
)
def first_death_term_cover(draw: ex.Draw) -> ex.Problem:
    (x, y), term = ages(draw, 58, 66), draw.choice(10, 15)
    assured = draw.integer(50_000, 250_000, step=25_000)
    policy = Policy(Joint(x, y), DeathBenefit(assured, term), Premiums())
    return ex.Problem(
        f"""A {term}-year term assurance is issued to {couple(x, y)}. It pays {money(assured)} at the end of
        the year of the first death, if that death is within the term. Level premiums are paid
        {when("advance")} for the term, or until the first death if that is earlier.""",
        stated(COUPLE),
        ex.working(
            "Calculate the annual premium.",
            ex.premium(policy, COUPLE),
            marks=5,
            hints=[CONVERSION, "With a temporary annuity, premium conversion gives an endowment assurance."],
        ),
    )


@ex.exercise("second-death-cover", "Second-death cover, with premiums to the second death", lesson=8)
def second_death_cover(draw: ex.Draw) -> ex.Problem:
    (x, y), t = ages(draw, 58, 68), draw.integer(8, 15)
    assured = draw.integer(100_000, 400_000, step=25_000)
    policy = Policy.whole_life(LastSurvivor(x, y), assured)
    premium = ex.premium(policy, COUPLE)
    both, widow, widower = (ex.reserve(policy, COUPLE, t, premium, alive=who) for who in ("both", "y", "x"))
    return ex.Problem(
        f"""An insurer issues a whole life assurance to {couple(x, y)}. It pays {money(assured)} at the end
        of the year of the second death. Level premiums are paid {when("advance")} until the second death.
        Reserves are prospective, on the premium basis, and use the premium given in part (i).""",
        stated(COUPLE),
        ex.show_that("the annual premium", premium, marks=4, hints=CONVERSION),
        ex.working(
            f"""Calculate the reserve at the end of policy year {t}, just before the premium then due, if
            both are alive.""",
            both,
            marks=3,
            hints=f"It is a last survivor policy still, on lives who are each {t} years older.",
        ),
        ex.working(
            "Calculate the reserve at the same moment if only the woman is alive.",
            widow,
            marks=2,
            hints="What kind of policy is left, and on whose life?",
            slips={AS_IF_BOTH: both, WRONG_SURVIVOR: widower},
        ),
        ex.choice(
            "The first death causes no claim. What does it do to the insurer's profit for that year?",
            right="It reduces the profit, because the reserve must be raised.",
            wrong={
                "Nothing, because no money is paid out.": "Profit is struck after setting up the closing "
                "reserve, and that reserve has changed.",
                "It increases the profit, because only one life remains at risk.": "The claim is certain to "
                "be paid. With one life left it is expected sooner, and after fewer premiums.",
                "It reduces the profit, because the premiums stop.": "On this policy the survivor goes on "
                "paying the premiums.",
            },
            marks=1,
            why="The claim is now expected sooner and fewer premiums are expected, so the reserve jumps.",
        ),
    )


@ex.exercise(
    "second-death-cover-paid-up",
    "Second-death cover, with premiums to the first death",
    lesson=8,
    teaches=["joint-for-last-survivor", "no-acceleration"],
)
def second_death_cover_paid_up(draw: ex.Draw) -> ex.Problem:
    (x, y), t = ages(draw, 58, 68), draw.integer(8, 15)
    assured = draw.integer(100_000, 400_000, step=25_000)
    expenses = [
        Initial(draw.integer(400, 900, step=50)),
        Renewal(of_premium=draw.decimal(0.02, 0.05, 0.005), start="year-1"),
    ]
    basis = COUPLE.replace(expenses=expenses)
    policy = Policy(LastSurvivor(x, y), DeathBenefit(assured, timing="immediate"), Premiums(12, on="joint"))
    premium = ex.premium(policy, basis)
    both, widow, widower = (ex.reserve(policy, basis, t, premium, alive=who) for who in ("both", "y", "x"))
    return ex.Problem(
        f"""An insurer issues a whole life assurance to {couple(x, y)}. It pays {money(assured)} immediately
        on the second death. Level premiums are paid {when("advance", 12)} until the first death. Reserves
        are prospective, on the premium basis, and use the premium given in part (i).""",
        stated(basis),
        ACCELERATE,
        ex.show_that(
            "the monthly premium",
            premium,
            marks=6,
            hints=["The benefit and the premiums depend on different statuses.", CONVERSION],
        ),
        ex.working(
            f"""Calculate the reserve at the end of policy year {t}, just before the premium then due, if
            both are alive.""",
            both,
            marks=4,
            hints="The initial expenses are in the past. Each future premium still bears its expense.",
        ),
        ex.working(
            "Calculate the reserve at the same date if only the man is alive.",
            widower,
            marks=2,
            hints="Are any more premiums to come?",
            slips={WRONG_SURVIVOR: widow},
        ),
    )


@ex.exercise("joint-life-endowment", "An endowment on two lives", lesson=8, teaches="maturity-accelerated")
def joint_life_endowment(draw: ex.Draw) -> ex.Problem:
    (x, y), term, t = ages(draw, 56, 63), draw.choice(15, 20), draw.integer(6, 10)
    assured = draw.integer(40_000, 150_000, step=10_000)
    expenses = [
        Initial(draw.integer(200, 500, step=50), of_premium=draw.decimal(0.2, 0.5, 0.05)),
        Renewal(draw.integer(40, 90, step=10)),
    ]
    basis = COUPLE.replace(expenses=expenses)
    policy = Policy.endowment(Joint(x, y), term, assured, timing="immediate")
    premium = ex.premium(policy, basis)
    return ex.Problem(
        f"""A {term}-year endowment assurance is issued to {couple(x, y)}. It pays {money(assured)}
        immediately on the first death within the term, or at the end of the term if both are then alive.
        Level premiums are paid {when("advance")} for the term, or until the first death if that is earlier.
        The policy ends when the benefit is paid.""",
        stated(basis),
        ACCELERATE,
        ex.show_that(
            "the annual premium",
            premium,
            marks=6,
            hints=[CONVERSION, "Separate the pure endowment before you allow for immediate payment."],
        ),
        ex.working(
            f"""Using the premium given in part (i), calculate the prospective reserve on the same basis for
            a policy in force at the end of policy year {t}, just before the premium and expenses then
            due.""",
            ex.reserve(policy, basis, t, premium),
            marks=4,
            hints="The policy is in force only if both are alive. The maturity date has not moved.",
        ),
    )


@ex.exercise(
    "first-death-mortality-profit",
    "Mortality profit on first-death policies",
    lesson=8,
    teaches=["joint-failure-as-a-product", "rate-at-the-closing-age"],
)
def first_death_mortality_profit(draw: ex.Draw) -> ex.Problem:
    (x, y), year = ages(draw, 58, 65), draw.integer(8, 14)
    assured, policies = draw.integer(30_000, 120_000, step=10_000), draw.integer(800, 2_400, step=50)
    basis = COUPLE.replace(expenses=[Claim(draw.integer(300, 600, step=50), on="death")])
    policy = Policy.whole_life(Joint(x, y), assured)
    expected = policies * death_probability(basis, Joint(x + year - 1, y + year - 1))
    claims = round(expected * draw.choice(0.6, 0.7, 1.3, 1.4))
    premium = ex.premium(policy, basis)
    at_risk = ex.death_strain_at_risk(policy, basis, year, premium)
    return ex.Problem(
        f"""An insurer issued a block of identical whole life assurances, each to {couple(x, y)}. Each pays
        {money(assured)} at the end of the year of the first death, for level premiums paid {when("advance")}
        until the first death. Reserves are prospective, on the premium basis, and use the premium given in
        part (i).""",
        f"""At the start of policy year {year} there were {policies:,} policies in force. During that year
        {claims} of them became claims, and no other policy ended.""",
        stated(basis),
        ex.show_that("the annual premium", premium, marks=3, hints=CONVERSION),
        ex.working(
            f"Calculate the death strain at risk for one policy in policy year {year}.",
            at_risk,
            marks=3,
            hints="A claim costs its expense as well as the sum assured, and releases the year-end reserve.",
        ),
        ex.working(
            f"Calculate the mortality profit on the block in policy year {year}.",
            ex.mortality_profit(at_risk, policies=policies, deaths=claims),
            marks=3,
            hints="A policy becomes a claim if either life dies. Use the ages at the start of the year.",
        ),
    )


@ex.exercise("survivor-annuity-mortality-profit", "Mortality profit on last survivor annuities", lesson=8)
def survivor_annuity_mortality_profit(draw: ex.Draw) -> ex.Problem:
    (x, y), yearly = ages(draw, 72, 80), draw.integer(6_000, 15_000, step=1_000)
    policies = draw.integer(800, 2_000, step=100)
    policy, swing = Policy.annuity(LastSurvivor(x - 5, y - 5), yearly), draw.choice(0.7, 1.3)
    qx, qy = f"q{x}(x)", f"q{y}(y)"
    men, women = (round(swing * policies * ex.formula(q, COUPLE).value) for q in (qx, qy))
    names = {"both": "V", "y": "W", "x": "M"}
    held = {name: ex.reserve(policy, COUPLE, 6, alive=who).replace(name=name) for who, name in names.items()}
    expected = f"{policies}*({qx}*(1 - {qy})*(W - V) + (1 - {qx})*{qy}*(M - V) - {qx}*{qy}*V)"
    actual = f"({men}*(W - V) + {women}*(M - V))"
    profit = ex.formula(
        f"{expected} - {actual}", COUPLE, name="MP", unit="money", V=held["V"], W=held["W"], M=held["M"]
    ).replace(
        note="The death strain at risk is $W - V$ if only the man dies, $M - V$ if only the woman dies, and "
        "$-V$ if both die. The profit is the expected strain less the actual strain."
    )
    no_double = ex.Slip(
        "both-deaths-not-expected",
        "left out the chance that both lives die in the year",
        "No couple did, but the basis expected some to, and that belongs in the expected death strain.",
        PROFIT,
    )
    return ex.Problem(
        f"""On 1 January an insurer has {policies:,} annuities in force, each on the lives of {couple(x, y)},
        both alive. Each pays {money(yearly)} every 1 January for as long as at least one of the two is
        alive. All were bought exactly five years ago.""",
        f"""During the year {men} of the men and {women} of the women die, and no couple suffers two deaths.
        Reserves are held at 31 December, just before the next payment, on this basis.""",
        stated(COUPLE),
        ex.working(
            "Calculate $V$, the reserve for one annuity at the end of the year if both are then alive.",
            held["V"],
            marks=2,
            hints="Both lives are a year older, and a payment is about to be made.",
        ),
        ex.number(
            "Calculate $W$, the reserve at the end of the year if only the woman is then alive.",
            held["W"],
            marks=1,
            slips={AS_IF_BOTH: held["V"], WRONG_SURVIVOR: held["M"]},
        ),
        ex.number(
            "Calculate $M$, the reserve at the end of the year if only the man is then alive.",
            held["M"],
            marks=1,
            slips={WRONG_SURVIVOR: held["W"]},
        ),
        ex.working(
            "Calculate the mortality profit on the block for the year. Give a loss as a negative number.",
            profit,
            marks=5,
            hints=[
                "There are three ways to have a death: the man only, the woman only, and both.",
                "For each, the death strain at risk is the reserve then needed less $V$.",
            ],
            slips={
                no_double: f"{policies}*({qx}*(1 - {qy})*(W - V) + (1 - {qx})*{qy}*(M - V)) - {actual}",
                "profit-sign-reversed": f"{actual} - {expected}",
            },
        ),
        ex.choice(
            "The annuity does not fall at the first death. Why does that death still release money?",
            right="The payments are now expected to stop sooner, so a smaller reserve is enough.",
            wrong={
                "The payment due on the next 1 January is saved.": "The survivor receives that payment.",
                "Half of the reserve belonged to the life who died.": "The reserve is the value of the "
                "future payments, which are now the survivor's single life annuity. It is not shared out.",
                "The survivor's own mortality becomes heavier.": "That may be so in life, but the basis "
                "takes the lives to be independent.",
            },
            marks=1,
            why="An annuity for one life is worth less than one for the longer of that life and another.",
        ),
    )
