"""Exercises for lesson 05: the distribution of the loss, and percentile premiums."""

from actulib.policies import Claim, Initial, PerPayment, Policy, Renewal
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, percent, when

LOSS = "Lesson 05, The future loss"
PORTFOLIO = "Lesson 05, Many policies"

PREMIUM_SHORT = ex.Slip(
    "loss-a-premium-short",
    "counted one premium too few",
    "A life with K = k dies in year k+1, having paid the premium at the start of that year.",
    LOSS,
)


@ex.exercise("writing-down-the-loss", "The loss as a random variable", lesson=5)
def writing_down_the_loss(draw: ex.Draw) -> ex.Problem:
    age, assured = draw.integer(40, 60), draw.integer(30_000, 90_000, step=5_000)
    initial, renewal = draw.integer(200, 400, step=50), draw.integer(30, 60, step=5)
    claim, year = draw.integer(200, 500, step=50), draw.integer(6, 15)
    basis = draw.basis(0.04, expenses=[Initial(initial), Renewal(renewal), Claim(claim, on="death")])
    paid = 10 * round(Policy.whole_life(age, assured).premium(basis) * 1.05 / 10)
    early = ex.Slip(
        "claim-discounted-a-year-short",
        "discounted the claim for one year too few",
        "A life with K = k dies in year k+1, and the claim is paid at the end of that year.",
        LOSS,
    )

    def loss(claim_at: object, renewals: object, premiums: object) -> str:
        outgo = f"{assured + claim}*v^{claim_at} + {initial} + {renewal}*a:<{renewals}>"
        return f"{outgo} - {paid}*adue:<{premiums}>"

    return ex.Problem(
        f"""A whole life assurance of {money(assured)}, paid {when("year-end")}, is issued to a life aged
        exactly {age}. The premium is {money(paid)}, paid {when("advance")} for life. Let $K$ be the life's
        curtate future lifetime, and $L$ the gross future loss at issue: the present value of all the outgo
        less that of all the premiums.""",
        ex.describe(basis),
        ex.notation(
            "Write down an expression for $L$ in terms of `K`, using `v` and annuities certain.",
            ex.formula(loss("(K+1)", "K", "K+1"), basis, name="L", unit="money", K=year - 1),
            marks=3,
            hints="List the dates of the premiums, the renewals and the claim. No probability appears.",
            slips={early: loss("K", "K", "K+1"), PREMIUM_SHORT: loss("(K+1)", "K", "K")},
        ),
        ex.number(
            f"Calculate $L$ if the life dies in policy year {year}.",
            ex.formula(loss(year, year - 1, year), basis, name="L", unit="money"),
            marks=2,
            hints="How many whole years has the life completed?",
            slips={
                early: loss(year - 1, year - 1, year),
                PREMIUM_SHORT: loss(year, year - 1, year - 1),
                "critical-year-one-out": loss(year + 1, year, year + 1),
            },
        ),
    )


@ex.exercise("every-outcome-of-the-loss", "Every outcome of a short policy", lesson=5)
def every_outcome(draw: ex.Draw) -> ex.Problem:
    age, assured = draw.integer(62, 72), draw.integer(10_000, 40_000, step=5_000)
    initial = draw.integer(50, 150, step=25)
    basis = draw.basis(draw.choice(0.03, 0.035, 0.045, 0.05), expenses=[Initial(initial)])
    policy = Policy.term_assurance(age, 3, assured)
    paid = 10 * round(policy.premium(basis) * draw.decimal(1.2, 1.4, 0.05) / 10)
    cases = {
        "Death in year 1": (f"{assured}*v + {initial} - {paid}", f"q{age}"),
        "Death in year 2": (f"{assured}*v^2 + {initial} - {paid}*(1 + v)", f"1|q{age}"),
        "Death in year 3": (f"{assured}*v^3 + {initial} - {paid}*(1 + v + v^2)", f"2|q{age}"),
        "Survival": (f"{initial} - {paid}*(1 + v + v^2)", f"3p{age}"),
    }
    rows = {
        case: [ex.formula(loss, basis, name="L", unit="money"), ex.formula(chance, basis)]
        for case, (loss, chance) in cases.items()
    }
    mean = ex.expected_loss(policy, basis, paid).replace(
        note="Multiply each loss by its probability and add. Gathering the terms by payment gives the "
        "usual factors.",
    )
    square = " + ".join(f"({chance})*({loss})^2" for loss, chance in cases.values())
    second = ex.formula(square, basis, name="M").replace(
        note="The second moment $M$ is the sum of each squared loss times its probability."
    )
    return ex.Problem(
        f"""A three-year term assurance of {money(assured)}, paid {when("year-end")}, is issued to a life aged
        exactly {age}. The premium is {money(paid)}, paid {when("advance")} for three years or until earlier
        death. $L$ is the gross future loss at issue, before any payment is made, so a profit is a negative
        loss.""",
        ex.describe(basis),
        ex.table(
            "Find each possible value of $L$ in pounds, and its probability. Keep the unrounded values for "
            "the later parts.",
            ["Loss", "Probability"],
            rows,
            marks=4,
            why="In each case, discount the payments that are then made, with no allowance for mortality.",
        ),
        ex.number(
            "Calculate the expected value of $L$.",
            mean,
            marks=2,
            decimals=0,
            hints="Multiply each loss by its probability and add, keeping every figure of the probabilities.",
        ),
        ex.number(
            "Calculate the standard deviation of $L$.",
            ex.formula("sqrt(M - EL^2)", name="SD", unit="money", M=second, EL=mean),
            marks=2,
            hints="Find the expected value of $L^2$ from the same table.",
        ),
        ex.choice(
            "The standard deviation is many times the expected profit. Why can the insurer accept that?",
            right="On many independent policies, the expected profit grows faster than the standard "
            "deviation.",
            wrong={
                "On many independent policies, the standard deviation of the total falls.": "It rises, as "
                "the square root of the number of policies. Only that of the average loss per policy falls.",
                "A policy with an expected profit cannot make a loss.": "Any death within the term gives a "
                "large loss.",
                "A larger sum assured would remove the risk.": "That would scale up the spread as well.",
            },
            marks=1,
            why=r"With $n$ policies the mean is multiplied by $n$, and the standard deviation by $\sqrt{n}$.",
        ),
    )


@ex.exercise("chance-of-a-loss", "The chance of a loss", lesson=5, teaches="critical-year-one-out")
def chance_of_a_loss(draw: ex.Draw) -> ex.Problem:
    age, assured = draw.integer(45, 60), draw.integer(20_000, 80_000, step=5_000)
    basis = draw.basis(draw.choice(0.03, 0.04, 0.05))
    policy = Policy.whole_life(age, assured)
    paid = 10 * round(policy.premium(basis) * draw.decimal(1.1, 1.5, 0.1) / 10)
    draw.require(abs(policy.loss(basis, premium=paid).outcomes).min() > 20)
    return ex.Problem(
        f"""A life aged exactly {age} pays {money(paid)} {when("advance")} for life, for a whole life
        assurance of {money(assured)} paid {when("year-end")}.""",
        ex.describe(basis),
        ex.number(
            "Calculate the probability that the future loss at issue is greater than zero.",
            ex.loss_probability(policy, basis, paid),
            marks=4,
            hints="Write the annuity certain as $(1 - v^{K+1})/d$, solve $L > 0$ for $v^{K+1}$, and take "
            "logarithms.",
        ),
    )


@ex.exercise(
    "percentile-against-equivalence",
    "Two principles for one policy",
    lesson=5,
    teaches="critical-year-one-out",
)
def percentile_against_equivalence(draw: ex.Draw) -> ex.Problem:
    age, assured = draw.integer(40, 55), draw.integer(40_000, 120_000, step=10_000)
    chance = draw.choice(0.05, 0.1, 0.15)
    expenses = [
        Initial(draw.integer(200, 400, step=50)),
        Renewal(of_premium=draw.decimal(0.03, 0.06, 0.01), start="year-1"),
    ]
    basis = draw.basis(draw.choice(0.04, 0.06), expenses=expenses)
    policy = Policy.whole_life(age, assured)
    premium = ex.premium(policy, basis)
    paid = round(premium.value)
    draw.require(abs(policy.loss(basis, premium=paid).outcomes).min() > 50)
    return ex.Problem(
        f"""A whole life assurance of {money(assured)}, paid {when("year-end")}, is issued to a life aged
        exactly {age}. A level premium $P$ is paid {when("advance")} for life.""",
        ex.describe(basis),
        ex.show_that("the annual premium by the equivalence principle", premium, marks=3),
        ex.number(
            f"Calculate the probability that the loss at issue is above zero if $P$ is {money(paid)}.",
            ex.loss_probability(policy, basis, paid),
            marks=3,
            hints="Find the last year of death for which the claim costs more than the premiums bring in.",
        ),
        ex.working(
            f"""Calculate the smallest annual premium for which the probability that the loss at issue is
            above zero is at most {percent(chance)}.""",
            ex.percentile_premium(policy, basis, chance),
            marks=4,
            hints=f"Find the greatest age that at least {percent(1 - chance)} of these lives reach. The "
            "policy must break even on a death in the year after that birthday.",
        ),
        ex.choice(
            "Why would an insurer with many such policies not charge the premium in part (iii)?",
            right="Profits and losses on independent lives largely cancel, so a much lower premium makes a "
            "loss in total unlikely.",
            wrong={
                "Its expected loss at that premium is positive.": "The premium is above the one in part "
                "(i), so a profit is expected.",
                "That premium does not allow for expenses.": "The expenses are in the loss from which it "
                "was found.",
                "With many policies, each one is less likely to make a loss.": "One policy's loss does not "
                "depend on how many others are sold.",
            },
            marks=1,
            why="It is the total loss that matters, and a competitor who priced for the total would be "
            "far cheaper.",
        ),
    )


@ex.exercise(
    "percentile-price-of-an-annuity", "When long life is the risk", lesson=5, teaches="critical-year-one-out"
)
def percentile_annuity(draw: ex.Draw) -> ex.Problem:
    age, pension = draw.integer(60, 72), draw.integer(5_000, 15_000, step=1_000)
    chance = draw.choice(0.1, 0.2, 0.25)
    expenses = [Initial(draw.integer(300, 600, step=50)), PerPayment(draw.integer(20, 50, step=5))]
    basis = draw.basis(draw.choice(0.03, 0.04, 0.05), expenses=expenses)
    return ex.Problem(
        f"""A life aged exactly {age} pays a single premium $P$ for an annuity of {money(pension)} a year,
        paid {when("arrears")} for life.""",
        ex.describe(basis),
        ex.working(
            f"""Calculate the smallest $P$ for which the probability that the loss at issue is above zero is
            at most {percent(chance)}.""",
            ex.percentile_premium(Policy.annuity(age, pension, timing="arrears"), basis, chance),
            marks=5,
            hints=f"Here the long lives cost most. Find the first age that at most {percent(chance)} of "
            "these lives reach: the premium need not cover the payment due at that age.",
        ),
    )


@ex.exercise("premium-for-a-portfolio", "A premium for many policies", lesson=5)
def premium_for_a_portfolio(draw: ex.Draw) -> ex.Problem:
    age, assured = draw.integer(40, 60), draw.integer(20_000, 60_000, step=5_000)
    count, initial = draw.choice(100, 150, 200, 250, 400), draw.integer(200, 400, step=50)
    basis = draw.basis(draw.choice(0.04, 0.06), expenses=[Initial(initial)])
    policy = Policy.whole_life(age, assured)
    paid = 10 * round(policy.premium(basis) * draw.decimal(1.06, 1.1, 0.01) / 10)
    draw.require(abs(policy.percentile_premium(basis, 0.05, policies=count) / paid - 1) > 0.01)
    mean = ex.expected_loss(policy, basis, paid)
    unit = ex.formula(f"sqrt(2A:{age} - (A:{age})^2)", basis, name="U").replace(
        note="Let $U$ be the standard deviation of $v^{K+1}$."
    )
    deviation = ex.formula(f"({assured} + {paid}/d)*U", basis, name="SD", unit="money", U=unit).replace(
        note=rf"The loss is $({assured} + {paid}/d)\,v^{{K+1}}$ plus a constant."
    )
    fixed = ex.Slip(
        "premiums-left-out-of-the-variance",
        "took the spread of the benefit alone",
        "The premiums are random too, and an early death both hastens the claim and cuts them short.",
        PORTFOLIO,
    )
    added = ex.Slip(
        "portfolio-deviation-times-n",
        "multiplied the standard deviation by the number of policies",
        "It is the variances of independent losses that add.",
        PORTFOLIO,
    )

    def safe(root: str) -> str:
        return (
            f"{count}*({assured}*A:{age} + {initial} - P*adue:{age}) + 1.645*{root}*({assured} + P/d)*U = 0"
        )

    return ex.Problem(
        f"""An insurer sells whole life assurances to {count} independent lives, each aged exactly {age}. Each
        policy pays {money(assured)} {when("year-end")}, for a premium of {money(paid)} paid {when("advance")}
        for life. $L$ is the gross future loss on one policy at issue, before any payment is made.""",
        ex.describe(basis),
        ex.number("Calculate the expected value of $L$.", mean, marks=2),
        ex.number(
            "Calculate the standard deviation of $L$.",
            deviation,
            marks=3,
            hints="Write the annuity certain as $(1 - v^{K+1})/d$, so that $K$ appears only once.",
            slips={fixed: f"{assured}*U"},
        ),
        ex.number(
            f"""The insurer reviews its price. Calculate the annual premium for which the total loss on the
            {count} policies would have a 5% probability of being above zero. Use the normal approximation,
            with 1.645 as the upper 5% point of the standard normal distribution.""",
            ex.formula(safe(f"sqrt({count})"), basis, unit="money", U=unit),
            marks=4,
            hints="The mean and the standard deviation of the total are both linear in the premium.",
            slips={added: safe(str(count))},
        ),
        ex.choice(
            "Which risk does selling more of these policies do nothing to reduce?",
            right="That the interest earned is below the rate assumed.",
            wrong={
                "That a few of the lives happen to die young.": "Chance deaths are independent, and so "
                "average out over many lives.",
                "That by chance the lives die sooner on average than the table says.": "If the table is "
                "right, the average comes closer to it as the number of lives grows.",
            },
            marks=1,
            why="An error in the basis falls on every policy at once, so it does not average out.",
        ),
    )
