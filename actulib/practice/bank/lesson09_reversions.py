"""Exercises for lesson 09: reversionary annuities."""

from actulib.policies import AnnuityBenefit, Initial, PerPayment, Policy, Premiums, Renewal
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, when
from actulib.practice.bank.couples import COUPLE, LIMITED, REVERSION, ages, couple, stated
from actulib.valuation import Joint, Reversionary


@ex.exercise(
    "widows-pension",
    "A pension for a widow",
    lesson=9,
    teaches=["reversion-to-the-wrong-life", "reversion-adjusted-for-frequency"],
)
def widows_pension(draw: ex.Draw) -> ex.Problem:
    (x, y), yearly = ages(draw, 60, 75), draw.integer(6_000, 18_000, step=600)
    policy = Policy.annuity(Reversionary(x, y), yearly, frequency=12)
    return ex.Problem(
        f"""A policy is issued to {couple(x, y)}. After the man's death it pays the woman {money(yearly)} a
        year for the rest of her life, in monthly instalments. They start on the first monthly anniversary of
        the policy after his death.""",
        stated(COUPLE),
        ex.working(
            "Calculate the expected present value of the pension.",
            ex.present_value(policy, COUPLE),
            marks=3,
            hints="Pay her for life from today, and take back the payments made while he is alive too.",
        ),
        ex.choice(
            "Which of these, on its own, would make the pension worth more?",
            right=["Heavier mortality for the man.", "A lower rate of interest."],
            wrong={
                "Heavier mortality for the woman.": "She would be less likely to outlive him, and would draw "
                "the pension for less time.",
                "A younger man.": "He would be expected to live longer, so the pension would start later.",
            },
            marks=1,
            why="The pension gains from an early start, a late end and light discounting.",
        ),
    )


def _limited_pension(x: int, y: int, yearly: int, limit: str) -> str:
    return f"""A policy is issued to {couple(x, y)}. After the man's death it pays the woman {money(yearly)}
    on each policy anniversary on which she is alive. {limit}"""


@ex.exercise(
    "reversion-to-a-fixed-date",
    "A reversion that ends on a fixed date",
    lesson=9,
    teaches="term-of-reversion-ignored",
)
def reversion_to_a_fixed_date(draw: ex.Draw) -> ex.Problem:
    (x, y), n, yearly = ages(draw, 63, 72), draw.choice(15, 20), draw.integer(8_000, 20_000, step=1_000)
    policy = Policy(Reversionary(x, y), AnnuityBenefit(yearly, n, timing="arrears"), Premiums("single"))
    limit = f"The last possible payment is on the {n}th anniversary, whenever he dies."
    return ex.Problem(
        _limited_pension(x, y, yearly, limit),
        stated(COUPLE),
        ex.working(
            "Calculate the expected present value of the payments.",
            ex.present_value(policy, COUPLE),
            marks=5,
            hints=f"Payments can fall at times 1 to {n}. It is a difference of two annuities with that term.",
        ),
    )


@ex.exercise("reversion-on-early-death", "A reversion that must start by a fixed date", lesson=9)
def reversion_on_early_death(draw: ex.Draw) -> ex.Problem:
    (x, y), n, yearly = ages(draw, 63, 72), draw.choice(10, 15), draw.integer(8_000, 20_000, step=1_000)
    value = ex.formula(
        f"{yearly}*(a:{x}|{y} - PE:{x}:{y}:<{n}>*a:{x + n}|{y + n})", COUPLE, name="EPV", unit="money"
    ).replace(
        note=f"Start from the reversionary annuity with no limit. Take away the part that arises when both "
        f"survive {n} years and he dies later."
    )
    cut_short = ex.Slip(
        "reversion-stopped-at-the-term",
        "stopped the payments at the end of the term",
        "The term limits when the death may occur. A pension that has started goes on for her life.",
        LIMITED,
    )
    unlimited = ex.Slip(
        "late-death-still-covered",
        "allowed the pension to start whenever the man dies",
        "If both lives reach the end of the term, nothing is ever paid.",
        LIMITED,
    )
    limit = f"The payments are for the rest of her life, but are made only if he dies within {n} years."
    return ex.Problem(
        _limited_pension(x, y, yearly, limit),
        stated(COUPLE),
        ex.working(
            "Calculate the expected present value of the payments.",
            value,
            marks=5,
            hints=f"Compare it with a pension that has no limit. Who is alive at time {n} when they differ?",
            slips={cut_short: f"{yearly}*a:{x}|{y}:<{n}>", unlimited: f"{yearly}*a:{x}|{y}"},
        ),
    )


@ex.exercise("pension-given-up-for-a-spouse", "Giving up pension for a spouse", lesson=9)
def pension_given_up(draw: ex.Draw) -> ex.Problem:
    (x, y), yearly = ages(draw, 60, 68), draw.integer(15_000, 36_000, step=1_500)
    share, words = draw.choice(("1/2", "half"), ("2/3", "two thirds"))
    hers = f"adue(12):{y}(y)"

    def equation(spouse: str) -> str:
        return f"R*{hers} + {share}*R*{spouse} = {yearly}*{hers}"

    from_today = ex.Slip(
        "spouse-paid-from-today",
        "valued the spouse's pension as an ordinary life annuity",
        "It is not paid while both are alive, so the joint life annuity comes off.",
        REVERSION,
    )
    return ex.Problem(
        f"""A woman aged exactly {y} retires today on a pension of {money(yearly)} a year, paid
        {when("advance", 12)} for her life. She may exchange it for a smaller pension of $R$ a year, paid in
        the same way. After her death, {words} of the smaller pension would continue on the same monthly
        dates to her husband for the rest of his life. He is now aged exactly {x}.""",
        stated(COUPLE),
        ex.working(
            "Calculate $R$ so that the two arrangements have the same expected present value.",
            ex.formula(equation(f"(adue(12):{x}(x) - adue(12):{x}:{y})"), COUPLE, name="R", unit="money"),
            marks=5,
            hints="This time it is the man who receives the reversion. Whose annuity do you start from?",
            slips={
                "reversion-to-the-wrong-life": equation(f"({hers} - adue(12):{x}:{y})"),
                from_today: equation(f"adue(12):{x}(x)"),
            },
        ),
    )


@ex.exercise(
    "reversion-by-annual-premiums",
    "A widow's pension bought by annual premiums",
    lesson=9,
    teaches="reversion-to-the-wrong-life",
)
def reversion_by_annual_premiums(draw: ex.Draw) -> ex.Problem:
    (x, y), t = ages(draw, 58, 66), draw.integer(10, 15)
    yearly = draw.integer(10_000, 25_000, step=1_000)
    expenses = [
        Initial(draw.integer(300, 600, step=50)),
        Renewal(of_premium=draw.decimal(0.02, 0.05, 0.005)),
        PerPayment(of_benefit=draw.decimal(0.01, 0.025, 0.005)),
    ]
    basis = COUPLE.replace(expenses=expenses)
    policy = Policy(Reversionary(x, y), AnnuityBenefit(yearly), Premiums())
    premium = ex.premium(policy, basis)
    return ex.Problem(
        f"""An insurer issues a policy to {couple(x, y)}. After the man's death it pays the woman
        {money(yearly)} on each policy anniversary on which she is alive. Level premiums are paid
        {when("advance")} until the first death. Reserves are prospective, on the premium basis, and use the
        premium given in part (i).""",
        stated(basis),
        ex.show_that(
            "the annual premium",
            premium,
            marks=5,
            hints="The annuity expenses are paid on just the same occasions as the pension.",
        ),
        ex.working(
            f"""Calculate the reserve on the {t}th policy anniversary, just before any payments then due, if
            both are alive.""",
            ex.reserve(policy, basis, t, premium),
            marks=3,
            hints="The premium now due is not the first, so it bears the renewal expense.",
        ),
        ex.working(
            "Calculate the reserve at the same moment if only the woman is alive.",
            ex.reserve(policy, basis, t, premium, alive="y"),
            marks=2,
            hints="The pension is in payment, and an instalment is about to be paid.",
        ),
        ex.choice(
            "Why do the premiums stop at the first death, rather than at the man's death?",
            right="If the woman dies first nothing can ever be paid, so the man would stop paying.",
            wrong={
                "If the woman dies first, the pension is paid to the man.": "The pension is hers alone. If "
                "she dies first, nothing is paid to anyone.",
                "It makes each premium smaller.": "The same benefit is spread over fewer expected premiums, "
                "so each is larger.",
                "The equivalence principle holds only for a joint life status.": "It can be applied to any "
                "pattern of premiums. The difficulty would be collecting them.",
            },
            marks=1,
            why="Premiums due after her death would buy nothing, so the insurer could not count on them.",
        ),
    )


@ex.exercise("guaranteed-pension-with-spouse", "A guaranteed pension with a spouse's pension", lesson=9)
def guaranteed_pension_with_spouse(draw: ex.Draw) -> ex.Problem:
    (x, y), n = ages(draw, 62, 70), draw.choice(5, 10)
    yearly = draw.integer(12_000, 30_000, step=1_200)
    spouse, initial = yearly // 2, draw.integer(500, 1_500, step=100)

    def valued(benefit: AnnuityBenefit, name: str) -> ex.Quantity:
        return ex.present_value(Policy(Joint(x, y), benefit, Premiums("single")), COUPLE).replace(name=name)

    own = valued(AnnuityBenefit(yearly, frequency=12, guarantee=n, on="x"), "MAN")
    hers = valued(AnnuityBenefit(spouse, frequency=12, defer=n, on="y-after-x"), "WIFE")
    charge = draw.decimal(0.01, 0.03, 0.005)
    overlapping = ex.Slip(
        "spouse-paid-during-the-guarantee",
        "let the spouse's pension start during the guarantee",
        "She receives nothing of her own until the guarantee ends, so both annuities are deferred.",
        LIMITED,
    )
    both_reach = ex.Slip(
        "death-in-the-guarantee-left-out",
        "paid the spouse's pension only if both lives outlast the guarantee",
        "If he dies during the guarantee, her pension starts when it ends. Defer each annuity separately.",
        LIMITED,
    )
    return ex.Problem(
        f"""A man aged exactly {x} buys a pension of {money(yearly)} a year, paid {when("advance", 12)} from
        today. It is paid for {n} years in any event, and after that for as long as he lives.""",
        f"""His wife is aged exactly {y}. She has a pension of {money(spouse)} a year, in instalments on the
        same monthly dates. It is paid on each of those dates, from exactly {n} years after purchase onwards,
        on which she is alive and he is not.""",
        stated(
            COUPLE.replace(expenses=[Initial(initial), PerPayment(of_benefit=charge)]),
        ),
        ex.working(
            "Calculate the expected present value of the man's pension, without expenses.",
            own,
            marks=3,
            hints="It is an annuity certain followed by a deferred life annuity.",
        ),
        ex.working(
            "Calculate the expected present value of the wife's pension, without expenses.",
            hers,
            marks=4,
            hints="Take a deferred joint life annuity from a deferred annuity on her life. The two monthly "
            "adjustments carry different probabilities, so they do not cancel.",
            slips={
                overlapping: f"{spouse}*adue(12):{x}|{y}",
                both_reach: f"{spouse}*PE:{x}:{y}:<{n}>*adue(12):{x + n}|{y + n}",
            },
        ),
        ex.number(
            "Calculate the single premium for the two pensions, with expenses.",
            ex.formula(
                f"{1 + charge:g}*(MAN + WIFE) + {initial}", name="P", unit="money", MAN=own, WIFE=hers
            ),
            marks=1,
            hints="Every payment of either pension bears the annuity expense.",
        ),
    )
