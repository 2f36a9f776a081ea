"""Exercises for lesson 06: the reserving basis, bonuses, percentiles, negative reserves and alterations."""

from actulib.policies import Claim, CompoundBonus, Initial, Policy, Renewal, SimpleBonus
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, percent, when

WITH_PROFITS = "Lesson 06, Reserves for with-profits policies"


@ex.exercise("reserve-on-a-stronger-basis", "Pricing on one basis, reserving on another", lesson=6)
def reserve_on_stronger_basis(draw: ex.Draw) -> ex.Problem:
    age, t = draw.integer(38, 48), draw.integer(5, 10)
    assured, renewal = draw.integer(40_000, 100_000, step=5_000), draw.integer(30, 50, step=5)
    initial = Initial(draw.integer(200, 400, step=50), of_premium=draw.decimal(0.2, 0.5, 0.1))
    pricing = draw.basis(0.06, select=True, expenses=[initial, Renewal(renewal)])
    reserving = draw.basis(0.04, expenses=[initial, Renewal(renewal + draw.integer(10, 25, step=5))])
    policy = Policy.endowment(age, 65 - age, assured)
    premium = ex.premium(policy, pricing)
    repriced = ex.Slip(
        "premium-reset-on-reserving-basis",
        "worked out a new premium on the reserving basis",
        "A gross premium reserve values the premium that the policyholder really pays.",
        "Lesson 06, The reserving basis",
    )
    return ex.Problem(
        f"""An endowment assurance for {65 - age} years is issued to a life aged exactly {age}. It pays
        {money(assured)} at maturity, or {when("year-end")} if that is earlier. A level premium $P$, found by
        the equivalence principle on the pricing basis, is paid {when("advance")} throughout the term.""",
        ex.describe(pricing, "Pricing basis"),
        ex.describe(reserving, "Reserving basis"),
        ex.show_that("the annual premium", premium, marks=4),
        ex.working(
            f"""Using the premium given in part (i), calculate the gross premium prospective reserve after {t}
            years, just before the premium and expenses then due.""",
            ex.reserve(policy, reserving, t, premium),
            marks=3,
            hints="Only the premium comes from the pricing basis.",
            slips={repriced: ex.reserve(policy, reserving, t, round(policy.premium(reserving), 2))},
        ),
        ex.number(
            """Using the same premium, calculate the gross premium prospective reserve at issue, just before
            the first premium and the initial expenses are paid.""",
            ex.reserve(policy, reserving, 0, premium),
            marks=2,
            hints="It would be zero on the pricing basis. At this date all the expenses are still to come.",
        ),
        ex.choice(
            "What does the answer to part (iii) mean for the insurer?",
            right="It must put up capital to sell the policy, and gets it back if the pricing basis holds.",
            wrong={
                "It will lose that amount over the life of the policy.": "The total profit depends on "
                "what happens. The reserving basis only changes when it is recognised.",
                "It must collect that amount from the policyholder at issue.": "The policyholder pays the "
                "agreed premium and no more.",
                "It has made an error, since a reserve at issue is always zero.": "That holds only where "
                "the premium meets the equivalence principle on the reserving basis.",
            },
            marks=1,
            why="This is new business strain. The margins in the reserve are released in later years.",
        ),
    )


@ex.exercise(
    "with-profits-gross-and-net-reserves",
    "Two reserves for a with-profits policy",
    lesson=6,
    teaches="declared-bonuses-ignored",
)
def with_profits_reserves(draw: ex.Draw) -> ex.Problem:
    age, t = draw.integer(35, 50), draw.integer(8, 15)
    assured, past = draw.integer(30_000, 80_000, step=10_000), SimpleBonus(draw.decimal(0.02, 0.04, 0.005))
    expenses = [Renewal(draw.integer(40, 70, step=5)), Claim(draw.integer(200, 400, step=50), on="death")]
    gross = draw.basis(0.06, expenses=expenses, bonus=CompoundBonus(ex.growth_for(0.06, net=0.04)))
    net = draw.basis(0.04)
    policy = Policy.whole_life(age, assured)
    paid = 10 * round(policy.premium(gross) * 1.1 / 10)
    declared = round(past.sum_assured(assured, t) - assured)
    premium = ex.premium(policy, net)
    on_bonuses = ex.Slip(
        "net-premium-on-bonuses",
        "based the net premium on the sum assured with its bonuses",
        "The net premium is fixed at issue, for the basic sum alone.",
        WITH_PROFITS,
    )
    inflated = round(policy.with_sum(assured + declared).premium(net), 2)
    return ex.Problem(
        f"""Exactly {t} years ago a life then aged exactly {age} bought a with-profits whole life assurance,
        with a basic sum assured of {money(assured)}. The sum assured and its bonuses are paid
        {when("year-end")}. The premium is {money(paid)}, paid {when("advance")} for life.""",
        f"""Bonuses of {money(declared)} in all have been added, including that for the year just ended.
        Future compound bonuses apply to the basic sum assured and all earlier bonuses. The policy is valued
        today, just before the premium and expenses now due.""",
        ex.describe(gross, "Basis for the gross premium reserve"),
        ex.describe(net, "Basis for the net premium reserve"),
        ex.working(
            "Calculate the gross premium prospective reserve.",
            ex.reserve(policy, gross, t, paid, declared=declared),
            marks=5,
            hints="A death in the coming year is paid today's sum and bonuses, with no further bonus. Only "
            "the benefit takes the net rate.",
        ),
        ex.number(
            "Calculate the annual net premium $P$ that is used in the net premium reserve.",
            premium,
            marks=1,
            slips={on_bonuses: inflated},
        ),
        ex.working(
            "Calculate the net premium reserve.",
            ex.net_premium_reserve(policy, net, t, premium, declared=declared),
            marks=3,
            hints="Bonuses that have been added are guaranteed. Future ones are left out.",
            slips={on_bonuses: ex.net_premium_reserve(policy, net, t, inflated, declared=declared)},
        ),
        ex.choice(
            "The net premium reserve values no future bonuses. How does it allow for them?",
            right="Implicitly: it uses a low rate of interest, and ignores the loading in the premium.",
            wrong={
                "The net premium includes a loading for them.": "It is for the basic sum assured alone.",
                "The bonuses already added stand in for them.": "Those are a liability of their own.",
                "It uses heavier mortality.": "The mortality here is the same in both reserves.",
            },
            marks=1,
            why="Interest above the valuation rate, and premium above the net premium, are left to pay for "
            "future bonuses and expenses.",
        ),
    )


@ex.exercise("negative-early-reserve", "A reserve below zero", lesson=6)
def negative_early_reserve(draw: ex.Draw) -> ex.Problem:
    age, assured = draw.integer(28, 38), draw.integer(20_000, 40_000, step=5_000)
    cost, late = draw.integer(700, 1_000, step=50), draw.integer(12, 20)
    expenses = [Initial(cost), Renewal(of_premium=draw.decimal(0.03, 0.05, 0.01), start="year-1")]
    basis = draw.basis(0.06, expenses=expenses)
    policy = Policy.whole_life(age, assured)
    premium = ex.premium(policy, basis)
    draw.require(policy.reserve(basis, 2) < -250)
    return ex.Problem(
        f"""A whole life assurance of {money(assured)}, paid {when("year-end")}, is issued to a life aged
        exactly {age}. A level premium $P$ is paid {when("advance")} for life. The basis below is used for
        the premium and for reserves, which are taken just before the premium and expenses then due.""",
        ex.describe(basis),
        ex.working("Calculate $P$ by the equivalence principle.", premium, marks=3, decimals=2),
        ex.working(
            "Calculate the gross premium prospective reserve after two years.",
            ex.reserve(policy, basis, 2, premium),
            marks=3,
            hints="Keep the pence of the premium: this reserve is a small difference of large numbers.",
        ),
        ex.number(
            f"""Calculate the amount by which the net premium reserve exceeds the gross premium reserve after
            {late} years.""",
            ex.formula(f"{cost}*adue:{age + late}/adue:{age}", basis, name="G", unit="money").replace(
                note="After its renewal expense, each gross premium is the net premium plus a level "
                "repayment of the initial expense. The gap $G$ is the value of the repayments still to come."
            ),
            marks=2,
            hints="How much of each premium goes to repay the initial expense? Value what is left of that.",
        ),
        ex.choice(
            "Which of these statements about the reserve in part (ii) are true?",
            right=[
                "If the policy lapses then, the insurer will not have recovered all its initial expenses.",
                "It would be more prudent to hold a reserve of zero in its place.",
            ],
            wrong={
                "The policyholder must pay that amount in order to stop the policy.": "A policyholder "
                "is free to stop paying premiums at any time.",
                "It shows that the premium is too low.": "The premium meets the equivalence principle. "
                "A higher one would make this prospective reserve more negative still.",
            },
            marks=1,
            why="A negative reserve counts future premiums as an asset, and they may never be paid.",
        ),
    )


@ex.exercise(
    "reserve-that-is-nearly-sure",
    "A reserve that is nearly sure to do",
    lesson=6,
    teaches="critical-year-one-out",
)
def reserve_nearly_sure(draw: ex.Draw) -> ex.Problem:
    age, t = draw.integer(40, 52), draw.integer(6, 12)
    assured, chance = draw.integer(40_000, 100_000, step=10_000), draw.choice(0.05, 0.1)
    expenses = [Renewal(draw.integer(30, 60, step=5)), Claim(draw.integer(200, 400, step=100), on="death")]
    basis = draw.basis(0.04, expenses=expenses)
    policy = Policy.whole_life(age, assured)
    paid = 10 * round(policy.premium(basis) * 1.03 / 10)
    return ex.Problem(
        f"""Exactly {t} years ago a life then aged exactly {age} bought a whole life assurance of
        {money(assured)}, paid {when("year-end")}. The premium is {money(paid)}, paid {when("advance")} for
        life. The policy is valued today, just before the premium and expenses now due.""",
        ex.describe(basis, "Reserving basis"),
        ex.working(
            "Calculate the gross premium prospective reserve.", ex.reserve(policy, basis, t, paid), marks=3
        ),
        ex.working(
            f"""Calculate the smallest reserve for which the probability that the future loss exceeds the
            reserve is at most {percent(chance)}.""",
            ex.percentile_reserve(policy, basis, t, paid, loss_probability=chance),
            marks=5,
            hints=f"Measure $K$ from today's age. Find the greatest age that at least {percent(1 - chance)} "
            "of such lives reach, and the loss on a death in the year after that birthday.",
        ),
        ex.choice(
            """The insurer holds many such policies on independent lives, and wants the same confidence that
            its total reserve will meet its total loss. What does it need for each policy?""",
            right="A little more than the answer to part (i).",
            wrong={
                "The answer to part (ii).": "That provides for an early death on every policy at once.",
                "Exactly the answer to part (i).": "The total exceeds its mean about half of the time.",
                "A little less than the answer to part (i).": "Pooling narrows the spread about the mean, "
                "but does not lower the mean.",
            },
            marks=1,
            why=r"With $n$ policies, the margin that each needs above the mean shrinks like $1/\sqrt{n}$.",
        ),
    )


@ex.exercise("making-a-policy-paid-up", "Stopping the premiums", lesson=6)
def making_a_policy_paid_up(draw: ex.Draw) -> ex.Problem:
    age, t = draw.integer(35, 45), draw.integer(8, 14)
    assured, fee = draw.integer(40_000, 100_000, step=10_000), draw.integer(100, 250, step=50)
    renewal = Renewal(draw.integer(30, 60, step=5), of_premium=draw.decimal(0.02, 0.04, 0.01))
    basis = draw.basis(draw.choice(0.04, 0.06), expenses=[renewal])
    policy = Policy.endowment(age, 65 - age, assured)
    paid = 10 * round(policy.premium(basis) * 1.03 / 10)
    reserve, left = ex.reserve(policy, basis, t, paid), f"{age + t}:<{65 - age - t}>"
    free = ex.Slip(
        "paid-up-without-expenses",
        "left the future renewal expenses out of the paid-up policy",
        "The policy stays in force, and with no premiums the reserve must pay for running it.",
        "Lesson 06, Prospective reserves",
    )
    return ex.Problem(
        f"""Exactly {t} years ago a life then aged exactly {age} bought an endowment assurance for {65 - age}
        years. It pays {money(assured)} at maturity, or {when("year-end")} if that is earlier. The premium is
        {money(paid)}, paid {when("advance")} throughout the term. Today's premium and expenses have not
        yet been paid.""",
        ex.describe(basis),
        ex.working("Calculate the gross premium prospective reserve $V$ today.", reserve, marks=4),
        ex.working(
            f"""The policyholder asks to pay no more premiums, starting with today's. The insurer keeps the
            policy in force with a lower sum assured $S$, on death or at the same maturity date. The reserve
            in part (i) must meet an alteration expense of {money(fee)} today, and all the future benefits
            of the altered policy and its fixed renewal expenses, today's included. Calculate $S$.""",
            ex.formula(
                f"V = {fee} + S*EA:{left} + {renewal.amount:g}*adue:{left}",
                basis,
                name="S",
                unit="money",
                V=reserve,
            ),
            marks=3,
            hints="Treat the reserve as a single premium. Which of the renewal expenses carries on?",
            slips={free: f"V = {fee} + S*EA:{left}"},
        ),
        ex.choice(
            "Why does the insurer hold a reserve for this policy at all?",
            right="The premiums still to come are worth less than the benefits and expenses still to come.",
            wrong={
                "To cover the chance that its assumptions are wrong.": "A margin does that, but a reserve "
                "would be needed even if the basis were certain to hold.",
                "To be able to repay all the premiums on request.": "Some have been spent on cover and "
                "expenses, and the policy makes no such promise.",
                "To keep the profit that it has made so far.": "The reserve is a liability, not a profit.",
            },
            marks=1,
            why="Level premiums exceed the outgo in the early years, and the excess is needed later.",
        ),
    )
