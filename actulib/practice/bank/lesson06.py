"""Exercises for lesson 06: prospective and net premium reserves."""

from actulib.policies import Claim, Initial, PerPayment, Policy, Renewal
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, when

PROSPECTIVE = "Lesson 06, Prospective reserves"
NET = "Lesson 06, Net premium reserves"


@ex.exercise("net-reserve-from-annuities", "A net premium reserve from two annuities", lesson=6)
def net_reserve_from_annuities(draw: ex.Draw) -> ex.Problem:
    age, t = draw.integer(30, 55), draw.integer(5, 20)
    assured, basis = draw.integer(20_000, 150_000, step=5_000), draw.basis(draw.choice(0.04, 0.06))
    return ex.Problem(
        f"""A whole life assurance pays its sum assured {when("year-end")}. Level net premiums are paid
        {when("advance")} for life. Reserves are taken just before the premium then due.""",
        ex.describe(basis),
        ex.notation(
            """For a sum assured of 1 and an age at issue of `x`, write the net premium reserve after `t`
            whole years in terms of whole life annuities-due alone.""",
            ex.formula("1 - adue:(x+t)/adue:x", basis, name="V", x=age, t=t),
            marks=2,
            without=["A:x", "A:(x+t)"],
            hints=r"Start from benefits less premiums, and put $A = 1 - d\ddot{a}$ at both ages.",
        ),
        ex.number(
            f"""Calculate the net premium reserve after {t} years for a sum assured of {money(assured)},
            issued at exact age {age}.""",
            ex.net_premium_reserve(Policy.whole_life(age, assured), basis, t),
            marks=2,
            hints="Your formula from part (i) needs only two values from the tables.",
        ),
    )


def _around_a_premium(draw: ex.Draw, moment: str, hint: str) -> ex.Problem:
    age, t = draw.integer(38, 48), draw.integer(5, 10)
    assured = draw.integer(30_000, 100_000, step=5_000)
    expenses = [
        Initial(draw.integer(250, 400, step=50)),
        Renewal(draw.integer(50, 80, step=5), of_premium=draw.decimal(0.025, 0.05, 0.005)),
        Claim(draw.integer(200, 400, step=50)),
    ]
    basis = draw.basis(draw.choice(0.04, 0.06), expenses=expenses)
    policy = Policy.endowment(age, 65 - age, assured)
    paid = round(policy.premium(basis))
    other_side = ex.Slip(
        "other-side-of-the-premium",
        "valued the policy on the other side of the premium",
        "A premium that has been paid is no longer in the future, and nor are the expenses paid with it.",
        PROSPECTIVE,
    )
    other = "after" if moment == "before" else "before"
    return ex.Problem(
        f"""Exactly {t} years ago, a life then aged exactly {age} bought an endowment assurance for {65 - age}
        years. It pays {money(assured)} at maturity, or {when("year-end")} if that is earlier. The premium is
        {money(paid)}, paid {when("advance")} throughout the term. The policy is still in force.""",
        ex.describe(basis, "Reserving basis"),
        ex.working(
            f"""Calculate the gross premium prospective reserve just {moment} today's premium and renewal
            expenses are paid.""",
            ex.reserve(policy, basis, t, paid, when=moment),
            marks=4,
            hints=[hint, "The initial expenses are in the past."],
            slips={other_side: ex.reserve(policy, basis, t, paid, when=other)},
        ),
    )


@ex.exercise(
    "reserve-before-the-premium",
    "Just before a premium",
    lesson=6,
    teaches=["renewal-due-now-left-out", "future-premiums-left-out"],
)
def reserve_before_premium(draw: ex.Draw) -> ex.Problem:
    return _around_a_premium(draw, "before", "Today's premium and today's renewals are both still to come.")


@ex.exercise("reserve-after-the-premium", "Just after a premium", lesson=6)
def reserve_after_premium(draw: ex.Draw) -> ex.Problem:
    return _around_a_premium(draw, "after", "The next premium and the next renewals are a year away.")


@ex.exercise("reserve-from-calendar-dates", "A valuation date", lesson=6, teaches="wrong-duration")
def reserve_from_dates(draw: ex.Draw) -> ex.Problem:
    age, issued, t = draw.integer(35, 45), draw.integer(2008, 2014), draw.integer(7, 12)
    assured, term = draw.integer(40_000, 120_000, step=5_000), 60 - age
    basis = draw.basis(0.04, select=True)
    policy = Policy.endowment(age, term, assured)
    premium = ex.premium(policy, basis)
    return ex.Problem(
        f"""On 1 January {issued}, an endowment assurance for {term} years was issued to a life aged exactly
        {age}. It pays {money(assured)} at maturity, or {when("year-end")} if that is earlier. Level premiums
        are due each 1 January during the term, while the life is alive.""",
        ex.describe(basis),
        ex.number("Calculate the annual net premium $P$.", premium, marks=1.5),
        ex.working(
            f"Calculate the net premium reserve at the end of 31 December {issued + t - 1}.",
            ex.net_premium_reserve(policy, basis, t, premium),
            marks=3,
            hints=[
                f"The end of 31 December {issued} is duration 1.",
                "The life was selected once, at issue. Has that worn off?",
            ],
        ),
    )


@ex.exercise("reserve-once-premiums-stop", "Before and after the last premium", lesson=6)
def reserve_once_premiums_stop(draw: ex.Draw) -> ex.Problem:
    age, assured = draw.integer(40, 50), draw.integer(25_000, 90_000, step=5_000)
    paying = 60 - age
    expenses = [
        Renewal(draw.integer(40, 70, step=5), of_premium=draw.decimal(0.02, 0.04, 0.01)),
        Claim(draw.integer(200, 400, step=50), on="death"),
    ]
    basis = draw.basis(0.04, expenses=expenses)
    policy = Policy.whole_life(age, assured, timing="immediate", premium_term=paying)
    paid = 10 * round(policy.premium(basis) * 1.04 / 10)
    early, late = paying - draw.integer(4, 6), paying + draw.integer(3, 10)
    return ex.Problem(
        f"""A whole life assurance of {money(assured)}, paid {when("immediate")}, was issued to a life aged
        exactly {age}. The premium is {money(paid)}, paid {when("advance")} for {paying} years or until
        earlier death. Reserves are taken just before any premium and expenses then due.""",
        ex.describe(basis, "Reserving basis"),
        ex.working(
            f"Calculate the gross premium prospective reserve after {early} years.",
            ex.reserve(policy, basis, early, paid),
            marks=4,
            hints="The premiums and their percentage expense are temporary, but the fixed expense is not.",
        ),
        ex.number(
            f"Calculate the gross premium prospective reserve after {late} years.",
            ex.reserve(policy, basis, late, paid),
            marks=2,
            hints="No premiums are left. Is one of the renewal expenses still being paid?",
        ),
    )


@ex.exercise("reserve-for-a-pension", "Before and after a pension starts", lesson=6)
def reserve_for_a_pension(draw: ex.Draw) -> ex.Problem:
    age, pension = draw.integer(45, 55), draw.integer(6_000, 18_000, step=1_000)
    basis = draw.basis(0.04, expenses=[PerPayment(of_benefit=draw.decimal(0.01, 0.02, 0.005))])
    policy = Policy.annuity(age, pension, defer=65 - age, frequency=12)
    early, late = draw.integer(3, 7), 65 - age + draw.integer(4, 12)
    return ex.Problem(
        f"""A life aged exactly {age} paid a single premium for a pension of {money(pension)} a year, to be
        paid {when("advance", 12)} for life from exact age 65. Nothing is paid on death.""",
        ex.describe(basis, "Reserving basis"),
        ex.working(
            f"Calculate the prospective reserve {early} years after issue, if the life is then alive.",
            ex.reserve(policy, basis, early),
            marks=3,
            hints="You do not need the premium, because it is in the past.",
        ),
        ex.number(
            f"""Calculate the prospective reserve {late} years after issue, just before the payment then due,
            if the life is then alive.""",
            ex.reserve(policy, basis, late),
            marks=1.5,
            hints="The pension is now in payment, so nothing is deferred.",
        ),
        ex.choice(
            "How does the reserve for a surviving policyholder move from one anniversary to the next?",
            right="It rises until age 65, and then falls.",
            wrong={
                "It is level until age 65, and then falls.": "No premiums come in, but it earns interest "
                "and takes a share of the reserves of those who die.",
                "It falls throughout.": "Until 65 the payments are getting nearer and more likely.",
                "It rises throughout.": "After 65 each year leaves fewer payments to be expected.",
            },
            marks=0.5,
            why="Interest and survivorship build it up, and the pension then draws it down.",
        ),
    )


@ex.exercise(
    "reserves-with-monthly-premiums",
    "Gross and net reserves with monthly premiums",
    lesson=6,
    teaches="instalment-as-annual-premium",
)
def reserves_with_monthly_premiums(draw: ex.Draw) -> ex.Problem:
    age, t = draw.integer(38, 48), draw.integer(6, 11)
    assured = draw.integer(40_000, 100_000, step=5_000)
    expenses = [
        Initial(draw.integer(300, 500, step=50), of_annual_premium=draw.decimal(0.4, 0.6, 0.1)),
        Renewal(draw.integer(40, 70, step=5), of_premium=draw.decimal(0.02, 0.04, 0.01)),
    ]
    basis = draw.basis(0.04, expenses=expenses)
    policy = Policy.endowment(age, 65 - age, assured, frequency=12)
    paid = round(policy.premium(basis), 2)
    net = ex.premium(policy, basis.replace(expenses=()))
    office = ex.Slip(
        "office-premium-in-net-reserve",
        "used the premium that is actually paid in a net premium reserve",
        "That premium includes money for expenses, which this reserve ignores. Use the net premium.",
        NET,
    )
    return ex.Problem(
        f"""An endowment assurance for {65 - age} years was issued to a life aged exactly {age}. It pays
        {money(assured)} at maturity, or {when("year-end")} if that is earlier. The premium of {money(paid)}
        a month is paid {when("advance", 12)} throughout the term, and was found by the equivalence principle
        on the basis below. Reserves are on the same basis, just before the premium and expenses then due.""",
        ex.describe(basis),
        ex.working(
            f"Calculate the gross premium prospective reserve after {t} years.",
            ex.reserve(policy, basis, t, paid),
            marks=5,
            hints="Every future premium bears the renewal percentage. The fixed expense is yearly.",
        ),
        ex.number(
            "Calculate the monthly net premium $P$.", net, 2, hints="Go back to issue, with no expenses."
        ),
        ex.working(
            f"Calculate the net premium reserve after {t} years, with net premiums paid monthly.",
            ex.net_premium_reserve(policy, basis, t, net),
            marks=2,
            hints="The factors are those of part (i).",
            slips={office: ex.net_premium_reserve(policy, basis, t, paid)},
        ),
        ex.choice(
            "Why is the gross premium reserve the smaller of the two?",
            right="It takes credit for the part of each future premium that repays the initial expenses.",
            wrong={
                "It deducts the future renewal expenses.": "Future expenses are outgo, so they are added.",
                "It values a smaller benefit.": "Both reserves value the same sum assured in the same way.",
                "It counts the initial expenses as future outgo.": "They are in the past, and more outgo "
                "would make it larger.",
            },
            marks=1,
            why="The gross premium exceeds the net premium by more than the renewal expenses.",
        ),
    )
