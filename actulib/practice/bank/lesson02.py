"""Exercises for lesson 02: assurances, and their relations with annuities."""

from actulib.policies import DeathBenefit, MaturityBenefit, Policy, Premiums
from actulib.practice import authoring as ex
from actulib.practice.authoring import maths, money, when
from actulib.valuation import Basis

RELATIONS = "Lesson 02, Relations between assurances and annuities"
EPV = "Calculate the expected present value of the benefit."

I_FOR_D = ex.Slip(
    "interest-for-discount",
    "used the rate of interest i in place of the rate of discount d",
    "An annuity-due pays at the start of each year, and interest paid at the start of a year is d.",
    RELATIONS,
)


@ex.exercise("gift-on-survival", "A payment on survival", lesson=2, teaches="no-discount")
def gift_on_survival(draw: ex.Draw) -> ex.Problem:
    age, term = draw.integer(35, 55), draw.choice(10, 15, 20)
    amount, basis = draw.integer(10_000, 50_000, step=5_000), draw.basis(draw.choice(0.03, 0.04, 0.05))
    return ex.Problem(
        f"""A policy pays {money(amount)} in {term} years' time if a life now aged exactly {age} is then
        alive. It pays nothing on earlier death.""",
        ex.describe(basis),
        ex.number(
            EPV,
            ex.present_value(Policy.pure_endowment(age, term, amount), basis),
            marks=2,
            hints="Multiply three things: the amount, the discount factor and the probability of payment.",
        ),
    )


@ex.exercise(
    "term-cover-from-the-tables",
    "A term assurance from whole life factors",
    lesson=2,
    teaches=["endowment-for-term", "no-survival-factor", "reselected"],
)
def term_cover_from_the_tables(draw: ex.Draw) -> ex.Problem:
    age, term = draw.integer(46, 58), draw.choice(12, 15, 20)
    draw.require(age + term not in (60, 65))
    amount = draw.integer(50_000, 250_000, step=10_000)
    basis = draw.basis(draw.choice(0.04, 0.06), select=True)
    return ex.Problem(
        f"""A policy is issued to a life aged exactly {age}. It pays {money(amount)} {when("year-end")}, if
        death occurs within {term} years.""",
        ex.describe(basis),
        ex.working(
            EPV,
            ex.present_value(Policy.term_assurance(age, term, amount), basis),
            marks=3,
            hints=f"Take cover for life, and remove the cover that starts at age {age + term}.",
        ),
    )


def _paid_at_once(draw: ex.Draw, *, matures: bool, hint: str) -> ex.Problem:
    age, amount = draw.integer(35, 50), draw.integer(20_000, 100_000, step=5_000)
    term, basis = 65 - age, draw.basis(draw.choice(0.04, 0.06))
    policy = (Policy.endowment if matures else Policy.term_assurance)(age, term, amount, timing="immediate")
    return ex.Problem(
        f"""A policy issued to a life aged exactly {age} pays {money(amount)} {when("immediate")} before age
        {age + term}, and {"the same sum" if matures else "nothing"} on survival to that age.""",
        ex.describe(basis),
        ex.working(EPV, ex.present_value(policy, basis), marks=3, hints=hint),
    )


@ex.exercise(
    "term-cover-paid-at-once",
    "A term assurance paid immediately",
    lesson=2,
    teaches=["no-acceleration", "endowment-for-term"],
)
def term_cover_paid_at_once(draw: ex.Draw) -> ex.Problem:
    hint = "Find the value for payment at the end of the year, then bring the payment forward half a year."
    return _paid_at_once(draw, matures=False, hint=hint)


@ex.exercise(
    "endowment-paid-at-once",
    "An endowment assurance paid immediately",
    lesson=2,
    teaches=["maturity-accelerated", "term-for-endowment", "no-acceleration"],
)
def endowment_paid_at_once(draw: ex.Draw) -> ex.Problem:
    hint = "Split the benefit into death and survival. Only one of the two is paid any sooner."
    return _paid_at_once(draw, matures=True, hint=hint)


@ex.exercise("rate-not-in-the-tables", "A rate that is not in the tables", lesson=2, teaches="wrong-page")
def rate_not_in_the_tables(draw: ex.Draw) -> ex.Problem:
    age, amount = draw.integer(62, 75), draw.integer(10_000, 40_000, step=5_000)
    basis = draw.basis(draw.choice(0.025, 0.03, 0.05, 0.07))
    rows = {}
    for year in (1, 2, 3):
        factor = f"v^{year}*{year - 1}|q{age}" if year > 1 else f"v*q{age}"
        rows[f"Year {year}"] = [ex.formula(f"{amount}*{factor}", basis, name="EPV", unit="money")]
    return ex.Problem(
        f"""A three-year endowment assurance is issued to a life aged exactly {age}. It pays {money(amount)}
        at maturity, or {when("year-end")} if that is earlier.""",
        ex.describe(basis),
        ex.table(
            "Find the expected present value, at issue, of the benefit paid on death in each policy year.",
            ["Expected present value"],
            rows,
            marks=3,
            decimals=2,
            why="Multiply the sum assured by the discount factor to the end of the year, and by the "
            "probability, at issue, of death in that year.",
            hints="To die in year 3, the life must first survive two years.",
        ),
        ex.number(
            "Calculate the expected present value of all the benefits of the policy, at issue.",
            ex.present_value(Policy.endowment(age, 3, amount), basis),
            marks=1,
            hints="Add the maturity benefit to your three figures.",
        ),
    )


@ex.exercise("name-that-benefit", "From present value to symbol", lesson=2)
def name_that_benefit(draw: ex.Draw) -> ex.Problem:
    age, term, basis = draw.integer(40, 60), draw.choice(10, 15, 20), draw.basis(0.04)
    ask = "Write down, in actuarial notation, the expected value of {}.".format
    k, t = f"K_{{{age}}}", f"T_{{{age}}}"
    return ex.Problem(
        f"""A life aged exactly {age} has ultimate mortality. Its complete future lifetime is ${t}$, and its
        curtate future lifetime is ${k}$. In each part, answer with a single symbol.""",
        ex.notation(
            ask(rf"$v^{{\min({k} + 1,\ {term})}}$"),
            ex.formula(f"EA:{age}:<{term}>", basis).replace(
                note="This is 1 paid at the end of the year of death or of the term, whichever is sooner."
            ),
            marks=1,
            hints="When is 1 paid if the life dies early? When is it paid if the life survives the term?",
        ),
        ex.notation(
            ask(f"the present value that is $v^{{{t}}}$ if ${t} < {term}$, and 0 otherwise"),
            ex.formula(f"TAbar:{age}:<{term}>", basis).replace(
                note="This is 1 paid at the moment of death, but only for a death within the term."
            ),
            marks=1,
            hints="The payment is discounted from the moment of death. A bar is typed as `bar`.",
        ),
        ex.notation(
            ask(rf"$a_{{\overline{{\min({k},\ {term})}}|}}$"),
            ex.formula(f"a:{age}:<{term}>", basis).replace(
                note="This is 1 paid at the end of each year that the life completes, within the term."
            ),
            marks=1,
            hints="There is one payment for each whole year completed, up to a limit.",
        ),
    )


@ex.exercise("assurance-from-an-annuity", "An assurance from an annuity table", lesson=2)
def assurance_from_an_annuity(draw: ex.Draw) -> ex.Problem:
    age, amount = draw.integer(60, 80), draw.integer(3_000, 10_000, step=500)
    basis = Basis(draw.choice("PMA92C20", "PFA92C20"), 0.04)
    return ex.Problem(
        f"""A pension scheme pays a funeral grant of {money(amount)} {when("year-end")} of a pensioner now
        aged exactly {age}. The scheme's tables print annuities but no assurances.""",
        ex.describe(basis),
        ex.notation(
            f"Express {maths(f'A:{age}')} in terms of {maths(f'adue:{age}')}.",
            ex.formula(f"1 - d*adue:{age}", basis),
            marks=1,
            without=[f"A:{age}"],
            hints="A loan of 1 is worth its interest, paid in advance for life, plus its repayment on death.",
            slips={I_FOR_D: f"1 - i*adue:{age}"},
        ),
        ex.number(
            "Calculate the expected present value of the grant.",
            ex.formula(f"{amount}*(1 - d*adue:{age})", basis, name="EPV", unit="money"),
            marks=1,
            hints="Keep at least five significant figures in $d$, since the annuity multiplies its error.",
            slips={I_FOR_D: f"{amount}*(1 - i*adue:{age})"},
        ),
    )


@ex.exercise("one-dangerous-year", "One dangerous year", lesson=2)
def one_dangerous_year(draw: ex.Draw) -> ex.Problem:
    age, rate = draw.integer(35, 55), draw.decimal(0.03, 0.08, 0.005)
    amount, basis = draw.integer(50_000, 150_000, step=10_000), draw.basis(draw.choice(0.04, 0.06))
    same_age = ex.Slip(
        "recursion-at-the-same-age",
        "used the factor for the present age for the years after the first",
        "A life who survives the first year is a year older when the table takes over.",
        RELATIONS,
    )
    cover = f"{amount}*v*({rate} + (1 - {rate})*A:{{}})".format
    income = f"1 + v*(1 - {rate})*adue:{{}}".format
    return ex.Problem(
        f"""A climber aged exactly {age} is leaving on an expedition, and has a probability of {rate:g} of
        dying in the coming year. From age {age + 1} the climber's mortality follows the basis below.""",
        ex.describe(basis),
        ex.working(
            f"Calculate the expected present value of {money(amount)} paid {when('year-end')}, whenever the "
            "climber dies.",
            ex.formula(cover(age + 1), basis, name="EPV", unit="money"),
            marks=2.5,
            hints="In a year's time either the sum is paid, or the policy is an ordinary whole life one.",
            slips={same_age: cover(age)},
        ),
        ex.number(
            f"Calculate the expected present value of 1 a year, paid {when('advance')} while the climber "
            "lives.",
            ex.formula(income(age + 1), basis, name="EPV"),
            marks=1.5,
            hints="The first payment is certain. The rest are an annuity-due that starts in a year's time.",
            slips={same_age: income(age)},
        ),
    )


@ex.exercise(
    "cover-that-steps-down",
    "Cover that steps down at retirement",
    lesson=2,
    teaches=["no-acceleration", "no-survival-factor", "bare-adjustment", "no-frequency-adjustment"],
)
def cover_that_steps_down(draw: ex.Draw) -> ex.Problem:
    age, later = draw.integer(35, 50), draw.integer(10_000, 30_000, step=5_000)
    early, lump = later * draw.integer(4, 6), draw.integer(5_000, 20_000, step=2_500)
    term, basis = 65 - age, draw.basis(draw.choice(0.04, 0.06), select=True)
    benefits = [
        DeathBenefit(early, term, timing="immediate"),
        DeathBenefit(later, defer=term, timing="immediate"),
    ]
    x = ex.life(age, basis)
    deaths = ex.present_value(Policy(age, benefits, Premiums("single")), basis).replace(name="B")
    survival = ex.present_value(Policy(age, MaturityBenefit(lump, term)), basis).replace(name="G")
    annuity = ex.formula(f"adue(12):{x}:<{term}>", basis, name="U")
    return ex.Problem(
        f"""A policy issued to a life aged exactly {age} pays {money(early)} on death before age {age + term},
        and {money(later)} on death after that age. Both are paid {when("immediate")}. It also pays
        {money(lump)} on survival to age {age + term}.""",
        ex.describe(basis),
        ex.working(
            "Calculate the expected present value of the death benefits.",
            deaths,
            marks=4,
            hints="Treat them as a term assurance and a deferred whole life assurance.",
        ),
        ex.number(
            "Calculate the expected present value of the survival benefit.",
            survival,
            marks=1,
            hints="You have already found the factor, as the one that carries a value back over the term.",
        ),
        ex.working(
            f"Calculate the expected present value of 1 a year, paid {when('advance', 12)} until age "
            f"{age + term} or earlier death.",
            annuity,
            marks=2,
            hints="The adjustment for monthly payment applies only to the years before the annuity stops.",
        ),
        ex.number(
            f"""A level premium is paid {when("advance", 12)} until age {age + term} or earlier death.
            Calculate the monthly premium whose expected present value equals that of all the benefits.""",
            ex.formula("12*P*U = B + G", unit="money", U=annuity, B=deaths, G=survival),
            marks=1,
            hints="Your annuity factor is for payments that add up to 1 a year.",
            slips={"instalment-as-annual-premium": "P*U = B + G"},
        ),
    )
