"""Exercises for lesson 03: benefits that change by fixed amounts."""

from actulib.policies import DeathBenefit, Policy, Premiums
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, when
from actulib.valuation import Linear

LINEAR = "Lesson 03, Linear changes"
LEVEL_PART = (
    "An increasing factor pays 1 in the first year, not 0. Check that your two parts add up to the first "
    "year's amount."
)


@ex.exercise(
    "whole-life-in-equal-steps", "A level part and a rising part", lesson=3, teaches="level-part-not-adjusted"
)
def whole_life_in_equal_steps(draw: ex.Draw) -> ex.Problem:
    age, basis = draw.integer(35, 60), draw.basis(draw.choice(0.04, 0.06))
    first, step = draw.integer(30_000, 90_000, step=5_000), draw.integer(1_000, 4_000, step=500)
    policy = Policy(age, DeathBenefit(Linear(first, step)), Premiums("single"))
    return ex.Problem(
        f"""A whole life assurance on a life aged exactly $x$ pays $S$ on death in the first policy year,
        $S + B$ on death in the second, $S + 2B$ in the third, and so on. The benefit is paid
        {when("year-end")}.""",
        ex.describe(basis),
        ex.notation(
            "Write the expected present value of the benefit in actuarial notation, using $x$, $S$ and $B$.",
            ex.formula("(S - B)*A:x + B*(IA):x", basis, name="EPV", x=age, S=first, B=step),
            marks=2,
            hints=LEVEL_PART,
            slips={"level-part-not-adjusted": "S*A:x + B*(IA):x"},
        ),
        ex.number(
            f"Calculate it when $x$ is {age}, $S$ is {money(first)} and $B$ is {money(step)}.",
            ex.present_value(policy, basis),
            marks=1,
            hints="Both factors are printed in the tables.",
        ),
    )


def _rising_from_one_step(draw: ex.Draw, *, matures: bool) -> ex.Problem:
    age, term = draw.integer(45, 60), draw.choice(15, 20)
    step, basis = draw.integer(2_000, 8_000, step=500), draw.basis(draw.choice(0.04, 0.06))
    cover = Linear(step, step)
    product = Policy.endowment if matures else Policy.term_assurance
    on_survival = money(term * step) if matures else "nothing"
    deaths_only = ex.present_value(Policy.term_assurance(age, term, cover), basis)
    return ex.Problem(
        f"""A {term}-year policy is issued to a life aged exactly {age}. It pays {money(step)} on death in the
        first policy year, {money(2 * step)} on death in the second, and so on, up to {money(term * step)} in
        the last. The death benefit is paid {when("year-end")}. On survival to the end of the term it pays
        {on_survival}.""",
        ex.describe(basis),
        ex.working(
            "Calculate the expected present value of the benefits.",
            ex.present_value(product(age, term, cover, frequency="single"), basis),
            marks=4,
            hints=[
                f"Start from the increasing whole life assurance. In year {term + 1} it pays {term + 1} "
                "steps, not one: what must you take away to leave nothing after the term?",
                f"A survivor receives {term} steps." if matures else "A survivor receives nothing.",
            ],
            slips={"increasing-term-for-endowment": deaths_only} if matures else None,
        ),
    )


@ex.exercise(
    "rising-cover-for-a-term",
    "Rising cover, with nothing on survival",
    lesson=3,
    teaches=["increasing-without-level-part", "increasing-endowment-for-term"],
)
def rising_cover_for_a_term(draw: ex.Draw) -> ex.Problem:
    return _rising_from_one_step(draw, matures=False)


@ex.exercise(
    "rising-cover-with-maturity",
    "Rising cover, with a payment on survival",
    lesson=3,
    teaches=["increasing-without-level-part", "increasing-term-for-endowment"],
)
def rising_cover_with_maturity(draw: ex.Draw) -> ex.Problem:
    return _rising_from_one_step(draw, matures=True)


@ex.exercise("cover-in-two-layers", "Cover in two layers", lesson=3, teaches="no-survival-factor")
def cover_in_two_layers(draw: ex.Draw) -> ex.Problem:
    age, basis = draw.integer(40, 52), draw.basis(draw.choice(0.04, 0.06))
    later = draw.integer(20_000, 50_000, step=5_000)
    first, term = later + draw.integer(80_000, 200_000, step=10_000), 65 - age
    layers = [DeathBenefit(first, term), DeathBenefit(later, defer=term)]
    overlap = ex.Slip(
        "layers-overlap",
        "counted the later sum assured in the early years as well",
        "A whole life layer pays from the outset, so the layer on top of it is only the extra cover.",
        "Lesson 03, Any pattern of benefits",
    )
    value = ex.present_value(Policy(age, layers, Premiums("single")), basis)
    return ex.Problem(
        f"""A life aged exactly {age} buys an assurance that pays {money(first)} on death before age
        {age + term}, or {money(later)} on death after that age. The benefit is paid {when("year-end")}.""",
        ex.describe(basis),
        ex.working(
            "Calculate the expected present value of the benefit.",
            value,
            marks=4,
            hints="Sketch the cover against time, and cut the shape into two level benefits.",
            slips={overlap: f"{first}*TA:{age}:<{term}> + {later}*A:{age}"},
        ),
    )


@ex.exercise(
    "pension-in-equal-steps",
    "A deferred pension that rises in equal steps",
    lesson=3,
    teaches=["level-part-not-adjusted", "no-survival-factor"],
)
def pension_in_equal_steps(draw: ex.Draw) -> ex.Problem:
    age, retirement = draw.integer(42, 52), 65
    first, step = draw.integer(8_000, 16_000, step=1_000), draw.integer(200, 500, step=50)
    lump_sum, wait = draw.integer(20_000, 40_000, step=5_000), retirement - age
    basis, rising = draw.basis(0.04), Linear(first, step)

    at_retirement = ex.present_value(Policy.annuity(retirement, rising), basis).replace(name="R")
    premium = ex.formula(
        f"P*adue:{age}:<{wait}> = PE:{age}:<{wait}>*({lump_sum} + R)",
        basis,
        unit="money",
        R=at_retirement,
    )
    deferred_steps = ex.Slip(
        "steps-during-deferment",
        "let the pension rise during the years before it starts",
        "The first payment is the amount stated. The increases are counted from then, not from issue.",
        LINEAR,
    )
    too_high = Policy.annuity(retirement, Linear(first + wait * step, step))
    return ex.Problem(
        f"""A life aged exactly {age} buys a pension policy. On survival to age {retirement} it pays a lump
        sum of {money(lump_sum)}, and starts a pension that is paid {when("advance")} for life. The first
        payment of the pension is {money(first)}, and each later one is {money(step)} more than the one
        before. Nothing is paid on death. Level premiums are paid {when("advance")} for {wait} years, or
        until earlier death.""",
        ex.describe(basis),
        ex.working(
            f"""Calculate $R$, the expected present value of the pension alone at age {retirement}, just
            before its first payment, for a life who is then alive.""",
            at_retirement,
            marks=3,
            hints=LEVEL_PART,
            slips={deferred_steps: ex.present_value(too_high, basis)},
        ),
        ex.working(
            "Calculate the annual premium.",
            premium,
            marks=4,
            hints=f"The lump sum and $R$ are both needed at age {retirement}, and only for a survivor.",
        ),
        ex.choice(
            "The insurer later finds that lives of all ages live longer than it assumed. What follows?",
            right="The premium is too low, and by a larger share than if the pension had been level.",
            wrong={
                "The premium is too low, but by a smaller share than if the pension had been level.": "The "
                "extra years of life come at the end, where a rising pension makes its largest payments.",
                "The premium is too high, because more premiums are received.": "A few more premiums are "
                "received, but more lives reach the pension and each draws it for longer.",
                "The premium is still right, because nothing is paid on death.": "Every benefit is paid on "
                "survival, so its value depends on mortality.",
            },
            marks=1,
            why="Longer lives add payments at the oldest ages, and a rising pension has more of its value "
            "there.",
        ),
    )
