"""Exercises for lesson 02: annuities that are temporary, deferred, frequent or guaranteed."""

from actulib.policies import AnnuityBenefit, DeathBenefit, Policy, Premiums
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, when
from actulib.valuation import Basis

EPV = "Calculate the expected present value of the annuity."
GUARANTEES = "Lesson 02, Guaranteed annuities"


def _value(age: int, benefit: AnnuityBenefit | DeathBenefit, basis: Basis) -> ex.Quantity:
    return ex.present_value(Policy(age, benefit, Premiums("single")), basis)


def _temporary(draw: ex.Draw, timing: str, frequency: int, hint: str) -> ex.Problem:
    age, amount = draw.integer(48, 57), draw.integer(6_000, 24_000, step=1_200)
    term, basis = 65 - age, draw.basis(draw.choice(0.04, 0.06))
    benefit = AnnuityBenefit(amount, term, timing=timing, frequency=frequency)
    return ex.Problem(
        f"""A life aged exactly {age} retires early, and receives an annuity of {money(amount)} a year, paid
        {when(timing, frequency)} for {term} years or until earlier death.""",
        ex.describe(basis),
        ex.working(EPV, _value(age, benefit, basis), marks=2 if frequency == 1 else 3, hints=hint),
    )


@ex.exercise(
    "bridging-pension-in-advance", "A temporary annuity in advance", lesson=2, teaches="arrears-for-advance"
)
def bridging_pension_in_advance(draw: ex.Draw) -> ex.Problem:
    return _temporary(draw, "advance", 1, "The first payment is made today, so this is an annuity-due.")


@ex.exercise(
    "bridging-pension-in-arrears",
    "A temporary annuity in arrears",
    lesson=2,
    teaches=["advance-for-arrears", "arrears-by-taking-off-one"],
)
def bridging_pension_in_arrears(draw: ex.Draw) -> ex.Problem:
    hint = "List the payment dates beside those of the annuity-due. They differ at both ends."
    return _temporary(draw, "arrears", 1, hint)


@ex.exercise(
    "bridging-pension-monthly",
    "A temporary annuity paid monthly",
    lesson=2,
    teaches=["bare-adjustment", "no-frequency-adjustment"],
)
def bridging_pension_monthly(draw: ex.Draw) -> ex.Problem:
    hint = "It is a monthly annuity for life less a deferred one, and each of those has its own adjustment."
    return _temporary(draw, "advance", 12, hint)


@ex.exercise(
    "one-pension-three-ways",
    "One pension, paid in three ways",
    lesson=2,
    teaches=["arrears-adjusted-downwards", "no-frequency-adjustment"],
)
def one_pension_three_ways(draw: ex.Draw) -> ex.Problem:
    age, amount = draw.integer(60, 75), draw.integer(6_000, 30_000, step=1_200)
    basis = Basis(draw.choice("PMA92C20", "PFA92C20"), 0.04)
    ways = [
        ("advance", 4, "On average each payment is 3/8 of a year later than if it were yearly in advance."),
        ("arrears", 12, "Start from monthly in advance, and remove the instalment that is due today."),
        ("continuous", 1, "It lies about halfway between yearly in advance and yearly in arrears."),
    ]
    return ex.Problem(
        f"A pensioner aged exactly {age} is to receive {money(amount)} a year for life.",
        ex.describe(basis),
        *(
            ex.number(
                f"Calculate the expected present value if the pension is paid {when(timing, frequency)}.",
                _value(age, AnnuityBenefit(amount, timing=timing, frequency=frequency), basis),
                marks=1,
                hints=hint,
            )
            for timing, frequency, hint in ways
        ),
    )


@ex.exercise(
    "pension-from-a-later-age", "A deferred pension", lesson=2, teaches=["no-survival-factor", "reselected"]
)
def pension_from_a_later_age(draw: ex.Draw) -> ex.Problem:
    age, start = draw.integer(40, 55), draw.integer(65, 68)
    price, basis = draw.integer(20_000, 80_000, step=5_000), draw.basis(draw.choice(0.04, 0.06), select=True)
    return ex.Problem(
        f"""A life aged exactly {age} pays a single premium of {money(price)} for a pension of $X$ a year. The
        pension is paid {when("advance")} for life, with the first payment at age {start}. Nothing is paid on
        earlier death.""",
        ex.describe(basis),
        ex.working(
            "Calculate the pension $X$ whose expected present value equals the premium.",
            ex.formula(
                f"X*{start - age}|adue:{ex.life(age, basis)} = {price}", basis, name="X", unit="money"
            ),
            marks=3,
            hints=f"Value a pension of 1 a year at age {start}, then carry that value back to age {age}.",
        ),
    )


@ex.exercise("price-of-a-guarantee", "The price of a guarantee", lesson=2, teaches="no-survival-factor")
def price_of_a_guarantee(draw: ex.Draw) -> ex.Problem:
    age, years = draw.integer(65, 75), draw.choice(5, 10)
    amount, basis = draw.integer(5_000, 20_000, step=1_000), Basis(draw.choice("PMA92C20", "PFA92C20"), 0.04)
    twice = ex.Slip(
        "guaranteed-years-counted-twice",
        "added the annuity certain to a life annuity that starts at once",
        "That pays the guaranteed years twice. The life annuity must be deferred until the guarantee ends.",
        GUARANTEES,
    )
    return ex.Problem(
        f"""A life aged exactly {age} buys an annuity of {money(amount)} a year, paid {when("advance")}. The
        first {years} payments are made whether or not the life survives, and later ones only while the life
        is alive.""",
        ex.describe(basis),
        ex.working(
            EPV,
            _value(age, AnnuityBenefit(amount, guarantee=years), basis),
            marks=3,
            hints="Split it into an annuity certain and a deferred life annuity.",
            slips={twice: f"{amount}*(adue:<{years}> + adue:{age})"},
        ),
        ex.choice(
            "For an older buyer, would the same guarantee add more or less to the price?",
            right="More, because the buyer is more likely to die within the guaranteed period.",
            wrong={
                "Less, because annuities are cheaper at older ages.": "The annuity is cheaper, but the "
                "guarantee is the part that pays after an early death.",
                "The same, because the guaranteed payments do not depend on age.": "The guarantee adds only "
                "those payments that would otherwise have been lost, and they do depend on age.",
            },
            marks=1,
            why="The cost of the guarantee is the annuity certain less the temporary life annuity.",
        ),
    )


@ex.exercise(
    "retirement-plan",
    "A retirement plan on two tables",
    lesson=2,
    teaches=["no-survival-factor", "no-acceleration", "no-frequency-adjustment"],
)
def retirement_plan(draw: ex.Draw) -> ex.Problem:
    age, years = draw.integer(40, 52), draw.choice(5, 10)
    pension, cover = draw.integer(6_000, 18_000, step=1_200), draw.integer(30_000, 80_000, step=10_000)
    term, working, retired = 65 - age, draw.basis(0.04, select=True), Basis("PFA92C20", 0.04)
    x = ex.life(age, working)
    annuity = AnnuityBenefit(pension, frequency=12, guarantee=years)
    at_retirement = _value(age + term, annuity, retired).replace(name="F")
    death = _value(age, DeathBenefit(cover, term, timing="immediate"), working).replace(name="B")
    return ex.Problem(
        f"""A woman aged exactly {age} buys a retirement plan with a single premium. If she reaches age
        {age + term}, it pays {money(pension)} a year from that age, {when("advance", 12)}. The pension is
        then guaranteed for {years} years, and continues after that for as long as she lives. If she dies
        before age {age + term}, the plan pays only {money(cover)}, {when("immediate")}.""",
        ex.describe(working, heading=f"Basis before age {age + term}"),
        ex.describe(retired, heading=f"Basis from age {age + term}"),
        ex.working(
            f"Calculate the expected present value of the pension at age {age + term}, if she is then alive.",
            at_retirement,
            marks=4,
            hints="The guaranteed part is an annuity certain, which needs $d^{(12)}$ and no mortality.",
        ),
        ex.working(
            "Calculate the expected present value of the death benefit at issue.",
            death,
            marks=2.5,
            hints="It is a term assurance, on the table for the years before retirement.",
        ),
        ex.number(
            "Calculate the single premium, which is the expected present value of both benefits at issue.",
            ex.formula(f"B + F*PE:{x}:<{term}>", working, name="P", unit="money", B=death, F=at_retirement),
            marks=1.5,
            hints="Even the guaranteed payments are made only if she reaches retirement.",
            slips={"no-survival-factor": f"B + F*v^{term}"},
        ),
        ex.choice(
            "Which of these changes, each on its own, would raise the single premium?",
            right=["A lower rate of interest.", "Lighter mortality after retirement."],
            wrong={
                "Paying the pension monthly in arrears.": "Every payment would be made a month later.",
                "Paying the death benefit at the end of the year of death.": "The same sum would be paid "
                "later, so it would be worth less.",
            },
            marks=1,
            why="Lower interest raises the value of every payment, and longer lives draw more pension.",
        ),
    )
