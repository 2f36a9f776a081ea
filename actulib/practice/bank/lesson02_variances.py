"""Exercises for lesson 02: the variances of present values."""

from actulib.mortality import ConstantForce
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, when
from actulib.valuation import Basis

VARIANCES = "Lesson 02, Variances"

MEAN_NOT_REMOVED = ex.Slip(
    "second-moment-for-variance",
    "stopped at the second moment",
    "The variance is the second moment less the square of the mean.",
    VARIANCES,
)


def _deviation(variance: ex.Quantity) -> ex.Quantity:
    return ex.formula("sqrt(VAR)", name="SD", unit="money", VAR=variance)


@ex.exercise(
    "spread-of-a-whole-life-claim", "The spread of a whole life claim", lesson=2, teaches="amount-not-squared"
)
def spread_of_a_whole_life_claim(draw: ex.Draw) -> ex.Problem:
    age, amount = draw.integer(40, 70), draw.integer(2_000, 10_000, step=1_000)
    basis = draw.basis(draw.choice(0.04, 0.06))
    variance = ex.variance(f"A:{age}", basis, amount)
    return ex.Problem(
        f"A whole life assurance on a life aged exactly {age} pays {money(amount)} {when('year-end')}.",
        ex.describe(basis),
        ex.working(
            "Calculate the variance of the present value of the benefit, in pounds squared.",
            variance,
            marks=2,
            hints="The tables print the second moment ${}^2A_x$ beside $A_x$.",
            slips={MEAN_NOT_REMOVED: f"{amount}^2*2A:{age}"},
        ),
        ex.number(
            "Calculate its standard deviation.", _deviation(variance), 0.5, hints="Take the square root."
        ),
    )


@ex.exercise(
    "spread-of-deferred-cover",
    "The spread of deferred cover",
    lesson=2,
    teaches=["survival-squared", "acceleration-not-squared"],
)
def spread_of_deferred_cover(draw: ex.Draw) -> ex.Problem:
    age, wait = draw.integer(45, 60), draw.choice(10, 15, 20)
    amount, basis = draw.integer(2_000, 10_000, step=1_000), draw.basis(draw.choice(0.04, 0.06))
    return ex.Problem(
        f"""A policy on a life aged exactly {age} pays {money(amount)} {when("immediate")}, provided that
        death occurs after age {age + wait}.""",
        ex.describe(basis),
        ex.working(
            "Calculate the variance of the present value of the benefit, in pounds squared.",
            ex.variance(f"{wait}|Abar:{age}", basis, amount),
            marks=5,
            hints="For the second moment, square every factor that is interest, and no probability.",
        ),
    )


@ex.exercise(
    "spread-of-an-annuity-in-arrears",
    "The spread of a temporary annuity in arrears",
    lesson=2,
    teaches=["term-not-lengthened", "divisor-not-squared"],
)
def spread_of_an_annuity_in_arrears(draw: ex.Draw) -> ex.Problem:
    age, term = draw.integer(62, 72), draw.choice(10, 15)
    amount, basis = draw.integer(1_000, 5_000, step=500), draw.basis(draw.choice(0.04, 0.06))
    variance = ex.variance(f"a:{age}:<{term}>", basis, amount)
    return ex.Problem(
        f"""An annuity of {money(amount)} a year is paid {when("arrears")} to a life now aged exactly {age},
        for {term} years or until earlier death.""",
        ex.describe(basis),
        ex.choice(
            "Which of these, for the same life and yearly amount, has the same variance of present value?",
            right=f"A temporary annuity-due with a term of {term + 1} years.",
            wrong={
                f"A temporary annuity-due with a term of {term} years.": "term-not-lengthened",
                f"A temporary annuity-due with a term of {term - 1} years.": "That stops two years before "
                "the last payment of the annuity in arrears.",
            },
            marks=1,
            why="The two differ only by a payment at once, which is certain and so adds no variance.",
        ),
        ex.working(
            "Calculate the variance of the present value of the annuity, in pounds squared.",
            variance,
            marks=5,
            hints="The annuity-due is $(1 - Z)/d$, where $Z$ is the present value of an endowment assurance.",
        ),
    )


@ex.exercise("continuous-benefits-constant-force", "Continuous benefits under a constant force", lesson=2)
def continuous_benefits(draw: ex.Draw) -> ex.Problem:
    force, delta = draw.decimal(0.02, 0.06, 0.005), draw.decimal(0.03, 0.05, 0.005)
    draw.require(force != delta)
    amount = draw.integer(5_000, 20_000, step=1_000)
    basis = Basis(ConstantForce(force), force_of_interest=delta)
    first, second = f"{force}/({force} + {delta})", f"{force}/({force} + 2*{delta})"
    spread = f"{amount}*sqrt({second} - ({first})^2)"
    return ex.Problem(
        f"An annuity is paid continuously, at a rate of {money(amount)} a year, for the whole of a life.",
        ex.describe(basis),
        ex.number(
            "Calculate its expected present value.",
            ex.formula(f"{amount}/({force} + {delta})", name="EPV", unit="money").replace(
                note=r"$\bar{a}_x = \int_0^\infty e^{-\delta t} e^{-\mu t}\,dt = 1/(\mu + \delta)$."
            ),
            marks=1.5,
            hints="Discount and survival are both exponentials, so their product is easy to integrate.",
        ),
        ex.number(
            "Calculate the standard deviation of its present value.",
            ex.formula(f"{spread}/{delta}", name="SD", unit="money").replace(
                note=r"The present value of 1 a year is $(1 - v^T)/\delta$. The mean of $v^T$ is "
                r"$\bar{A}_x = \mu/(\mu + \delta)$, and its second moment is $\mu/(\mu + 2\delta)$."
            ),
            marks=3,
            hints=r"Find $\bar{A}_x$ by integration. For the second moment, double the force of interest.",
            slips={"divisor-not-squared": f"{spread}/sqrt({delta})"},
        ),
    )


@ex.exercise(
    "fund-for-many-annuitants",
    "A fund for many annuitants",
    lesson=2,
    teaches=["divisor-not-squared", "amount-not-squared"],
)
def fund_for_many_annuitants(draw: ex.Draw) -> ex.Problem:
    age, amount = draw.integer(62, 75), draw.integer(2_000, 8_000, step=500)
    lives, basis = draw.integer(100, 500, step=50), draw.basis(draw.choice(0.04, 0.06))
    mean = ex.formula(f"{amount}*adue:{age}", basis, name="EPV", unit="money")
    variance = ex.variance(f"adue:{age}", basis, amount)
    margin = ex.formula(f"1.645*sqrt({lives}*VAR)/({lives}*EPV)", unit="percent", VAR=variance, EPV=mean)
    deviations_added = ex.Slip(
        "standard-deviations-added",
        "multiplied the standard deviation by the number of lives",
        "For independent lives it is the variances that add, so the standard deviation of the total grows "
        "with the square root of their number.",
        VARIANCES,
    )
    return ex.Problem(
        f"""A fund is to pay {money(amount)} a year to each of {lives} people, {when("advance")} for life.
        All are aged exactly {age}, and their lifetimes are independent.""",
        ex.describe(basis),
        ex.number(
            "Calculate the expected present value of one annuity.",
            mean,
            marks=1,
            hints="The first payment is made today.",
        ),
        ex.working(
            "Calculate the variance of the present value of one annuity, in pounds squared.",
            variance,
            marks=3,
            hints="The present value of 1 a year is $(1 - v^{K+1})/d$. Start from the variance of $v^{K+1}$.",
        ),
        ex.number(
            """The fund is to be large enough to pay all the annuities with probability 95%. Using a normal
            approximation, with 1.645 as the 95th percentile of the standard normal distribution, calculate
            the margin by which it must exceed their total expected present value, relative to that value.""",
            margin.replace(
                note=f"The total has {lives} times the mean and {lives} times the variance of one annuity. "
                "The margin is 1.645 of its standard deviations."
            ),
            marks=3,
            decimals=2,
            hints="Find the mean and the variance of the total first. Means add, and here variances do too.",
            slips={deviations_added: "1.645*sqrt(VAR)/EPV"},
        ),
        ex.choice(
            "Which risk would stay just as large, relative to the fund, if there were many more annuitants?",
            right="That the table overstates the mortality of all of them.",
            wrong={
                "That, by chance, more of them than expected reach very old ages.": "Chance variation, "
                "relative to the fund, shrinks with the square root of the number of lives.",
                "That one of them lives to 110.": "Any one life matters less as the fund grows.",
            },
            marks=1,
            why="An error in the basis affects every life in the same way, so pooling does not reduce it.",
        ),
    )


@ex.exercise(
    "unequal-death-and-maturity",
    "Different sums on death and at maturity",
    lesson=2,
    teaches=["endowment-for-term", "survival-squared"],
)
def unequal_death_and_maturity(draw: ex.Draw) -> ex.Problem:
    age, maturity = draw.integer(42, 52), draw.integer(2_000, 10_000, step=1_000)
    death, term = maturity * draw.integer(2, 4), 65 - age
    basis = draw.basis(draw.choice(0.04, 0.06))
    span = f"{age}:<{term}>"
    mean = ex.formula(f"{death}*TA:{span} + {maturity}*PE:{span}", basis, name="EPV", unit="money")
    second = ex.formula(f"{death}^2*2TA:{span} + {maturity}^2*2PE:{span}", basis, name="Y").replace(
        note="Only one of the two benefits is ever paid, so the square of their sum has no cross term."
    )
    return ex.Problem(
        f"""A {term}-year policy on a life aged exactly {age} pays {money(death)} {when("year-end")}, if
        death occurs within the term. It pays {money(maturity)} on survival to the end of the term. Let $Z$ be
        the present value of the benefit.""",
        ex.describe(basis),
        ex.working(
            "Calculate the expected value of $Z$.",
            mean,
            marks=3,
            hints="The sums differ, so value a term assurance and a pure endowment separately.",
        ),
        ex.working(
            "Calculate the expected value of $Z^2$, in pounds squared.",
            second,
            marks=4,
            hints="Repeat part (i) with each sum squared and with $v^2$ in place of $v$.",
            slips={"amount-not-squared": f"{death}*2TA:{span} + {maturity}*2PE:{span}"},
        ),
        ex.number(
            "Calculate the standard deviation of $Z$.",
            ex.formula("sqrt(Y - EPV^2)", name="SD", unit="money", Y=second, EPV=mean),
            marks=1,
            hints="The variance is the mean of the square less the square of the mean.",
            slips={MEAN_NOT_REMOVED: "sqrt(Y)"},
        ),
        ex.choice(
            "How does the variance of $Z$ compare with the sum of the variances of its two benefits?",
            right="It is smaller, because one benefit is paid exactly when the other is not.",
            wrong={
                "It is the same, because the two benefits are never both paid.": "Benefits that exclude each "
                "other are not independent: knowing that one was paid tells you that the other was not.",
                "It is larger, because both benefits depend on the same life.": "They do depend on the same "
                "life, but in opposite directions.",
            },
            marks=1,
            why="Their product is always 0, so their covariance is minus the product of their means.",
        ),
    )
