"""Exercises for lesson 08: probabilities, annuities and assurances on two lives."""

from actulib.policies import AnnuityBenefit, Policy, Premiums
from actulib.practice import authoring as ex
from actulib.practice.authoring import maths, money, when
from actulib.practice.bank.couples import (
    COUPLE,
    DEFERRED,
    JOINT,
    LAST,
    TABLES,
    ages,
    constant_forces,
    couple,
    forces_of,
    stated,
)
from actulib.valuation import Basis, Joint, LastSurvivor, annuity_certain

OVERLAP = ex.Slip(
    "overlap-counted-twice",
    "added the two single lives without taking away the joint life",
    "The case in which it happens to both lives is in each of the two terms, so it is counted twice.",
    LAST,
)


@ex.exercise(
    "first-death-chances", "When is the first death?", lesson=8, teaches="joint-failure-as-a-product"
)
def first_death_chances(draw: ex.Draw) -> ex.Problem:
    (x, y), basis = ages(draw, 62, 75), Basis(TABLES)
    m, n = draw.integer(4, 8), draw.integer(3, 6)
    added = ex.Slip(
        "chances-of-death-added",
        "added the two probabilities of death",
        "Both lives may die in the period, and the sum counts that case twice.",
        JOINT,
    )
    unreached = ex.Slip(
        "survival-to-the-window-left-out",
        "took it as certain that both lives reach the start of the period",
        "The first death can fall in the period only if both lives survive until it starts.",
        JOINT,
    )
    return ex.Problem(
        f"Consider {couple(x, y)}.",
        stated(basis),
        ex.number(
            f"Calculate the probability that both are alive in {m} years' time.",
            ex.formula(f"{m}p:{x}:{y}", basis),
            marks=1,
            hints="The lives are independent. Take a ratio of $l$ from each life's own table.",
        ),
        ex.number(
            f"Calculate the probability that at least one of them dies in the next {m + n} years.",
            ex.formula(f"{m + n}q:{x}:{y}", basis),
            marks=1,
            hints="What is the opposite of 'at least one dies'?",
            slips={added: f"{m + n}q{x}(x) + {m + n}q{y}(y)"},
        ),
        ex.working(
            f"Calculate the probability that the first death occurs between {m} and {m + n} years from now.",
            ex.formula(f"{m}|{n}q:{x}:{y}", basis),
            marks=2,
            hints="Both must be alive at the start of the period, but not both at its end.",
            slips={unreached: f"{n}q:{x + m}:{y + m}"},
        ),
    )


@ex.exercise("second-death-chances", "When is the second death?", lesson=8)
def second_death_chances(draw: ex.Draw) -> ex.Problem:
    (x, y), basis = ages(draw, 68, 78), Basis(TABLES)
    m, n = draw.integer(8, 12), draw.integer(3, 6)
    one_way = ex.Slip(
        "one-survivor-only-counted",
        "counted only one of the two ways in which just one life is left",
        "The survivor may be the man or the woman. The two cases cannot both happen, so they add.",
        LAST,
    )
    both_within = ex.Slip(
        "both-deaths-in-the-window",
        "required both deaths to fall in the period",
        "Only the second death has to. The first may come at any earlier time.",
        LAST,
    )

    def both_dead(years: int) -> str:
        return f"{years}q{x}(x)*{years}q{y}(y)"

    return ex.Problem(
        f"Consider {couple(x, y)}.",
        stated(basis),
        ex.number(
            f"Calculate the probability that at least one of them is alive in {m} years' time.",
            ex.formula(f"1 - {both_dead(m)}", basis),
            marks=1,
            hints="What is the opposite of 'at least one is alive'?",
            slips={"joint-for-last-survivor": f"{m}p:{x}:{y}", OVERLAP: f"{m}p{x}(x) + {m}p{y}(y)"},
        ),
        ex.number(
            f"Calculate the probability that exactly one of them is alive in {m} years' time.",
            ex.formula(f"{m}p{x}(x)*{m}q{y}(y) + {m}q{x}(x)*{m}p{y}(y)", basis),
            marks=1,
            hints="List the ways in which it can happen.",
            slips={one_way: f"{m}q{x}(x)*{m}p{y}(y)"},
        ),
        ex.working(
            f"Calculate the probability that the second death occurs between {m} and {m + n} years from now.",
            ex.formula(f"{both_dead(m + n)} - {both_dead(m)}", basis),
            marks=2,
            hints="Both must be dead by the end of the period, but not both by its start.",
            slips={
                both_within: f"{m}|{n}q{x}(x) * {m}|{n}q{y}(y)",
                "joint-for-last-survivor": f"{m}|{n}q:{x}:{y}",
            },
        ),
    )


@ex.exercise("two-constant-forces", "Two lives with constant forces", lesson=8)
def two_constant_forces(draw: ex.Draw) -> ex.Problem:
    basis, x, y, words = constant_forces(draw)
    assured = draw.integer(20_000, 100_000, step=10_000)
    mu, nu = forces_of(basis, x)
    first = ex.formula(f"1/({mu} + {nu})", name="E").replace(
        note="The forces add, so the joint status has a constant force of failure. The expected lifetime "
        "under a constant force is its reciprocal."
    )
    longer = ex.Slip(
        "longer-expectation-taken",
        "took the expectation of life of the longer-lived person",
        "Either life may turn out to be the survivor, so the second death is on average later than both.",
        LAST,
    )
    return ex.Problem(
        words,
        ex.number(
            "Calculate the expected time until the first death, in years.",
            first,
            marks=1,
            hints="Multiply the two probabilities of surviving $t$ years. What constant force gives that?",
        ),
        ex.number(
            "Calculate the expected time until the second death, in years.",
            ex.formula(f"1/{mu} + 1/{nu} - E", E=first).replace(
                note="The times of the two deaths add up to the two lifetimes. $E$ is the answer to part (i)."
            ),
            marks=1.5,
            hints="The time of the first death plus the time of the second is $T_x + T_y$.",
            slips={longer: f"1/{nu}", OVERLAP: f"1/{mu} + 1/{nu}"},
        ),
        ex.working(
            f"Calculate the expected present value of {money(assured)} paid immediately on the second death.",
            ex.formula(f"{assured}*Abar:last(x:y)", basis, name="EPV", unit="money", x=x, y=y),
            marks=2.5,
            hints="The last survivor status has no constant force, but each life and the joint life have.",
        ),
    )


def _couples_annuity(draw: ex.Draw, status: type[Joint | LastSurvivor], words: str, hint: str) -> ex.Problem:
    (x, y), yearly = ages(draw, 60, 75), draw.integer(6_000, 24_000, step=1_200)
    policy = Policy.annuity(status(x, y), yearly, timing="arrears", frequency=12)
    return ex.Problem(
        f"""An annuity of {money(yearly)} a year is bought by {couple(x, y)}. It is paid
        {when("arrears", 12)} for as long as {words} alive.""",
        stated(COUPLE),
        ex.working(
            "Calculate the expected present value of the annuity.",
            ex.present_value(policy, COUPLE),
            marks=3,
            hints=hint,
        ),
    )


@ex.exercise("annuity-while-both-live", "While both are alive", lesson=8, teaches="last-survivor-for-joint")
def annuity_while_both_live(draw: ex.Draw) -> ex.Problem:
    hint = "Which death stops the payments? That status takes the same monthly adjustment as one life."
    return _couples_annuity(draw, Joint, "both of them are", hint)


@ex.exercise(
    "annuity-while-either-lives", "While either is alive", lesson=8, teaches="joint-for-last-survivor"
)
def annuity_while_either_lives(draw: ex.Draw) -> ex.Problem:
    hint = "Give each life an annuity. In which years would that pay twice?"
    return _couples_annuity(draw, LastSurvivor, "at least one of them is", hint)


@ex.exercise("two-life-identities", "True for any two lives?", lesson=8)
def two_life_identities(draw: ex.Draw) -> ex.Problem:
    x, y = ages(draw, 60, 70)
    return ex.Problem(
        """Two independent lives are aged $x$ and $y$. Each follows a life table of its own, and the rate of
        interest is positive.""",
        ex.choice(
            "Which of these hold whatever the tables and the ages?",
            right=[
                maths("A:x:y + A:last(x:y) = A:x + A:y"),
                maths("A:last(x:y) = 1 - d*adue:last(x:y)"),
                r"$\mu_{xy} = \mu_x + \mu_y$",
            ],
            wrong={
                maths("q:x:y = qx*qy"): "joint-failure-as-a-product",
                maths("adue:x:y = adue:x*adue:y"): "Independence lets you multiply probabilities, year by "
                "year. It does not let you multiply their discounted sums.",
                r"$\ddot{a}_{\overline{xy}} = 1 + v\,p_{\overline{xy}}\,\ddot{a}_{\overline{x+1:y+1}}$": (
                    "The last factor is for two living people, but the status also survives with only one."
                ),
            },
            marks=3,
            why="The two deaths are the first and the second in some order, premium conversion holds for any "
            "status that starts now and fails once, and the forces of independent lives add.",
        ),
        ex.notation(
            """An annuity of 1 a year is paid yearly in advance while exactly one of the two is alive. Write
            down its expected present value in terms of $x$ and $y$.""",
            ex.formula("adue:x + adue:y - 2*adue:x:y", COUPLE, x=x, y=y),
            marks=2,
            hints="Start from an annuity to each life. How much does that pay while both are alive?",
            slips={
                ex.Slip(
                    "at-least-one-for-exactly-one",
                    "valued an annuity that is paid while at least one life is alive",
                    "That annuity is also paid while both are alive, when this one is not.",
                    LAST,
                ): "adue:x + adue:y - adue:x:y"
            },
        ),
    )


@ex.exercise("pension-by-who-is-alive", "A pension with three rates", lesson=8)
def pension_by_who_is_alive(draw: ex.Draw) -> ex.Problem:
    x, y = ages(draw, 62, 72)
    both = draw.integer(20_000, 30_000, step=1_000)
    his, hers = both - draw.integer(3_000, 5_000, step=500), both - draw.integer(6_000, 9_000, step=500)
    value = ex.formula(
        f"{his}*adue:{x}(x) + {hers}*adue:{y}(y) - {his + hers - both}*adue:{x}:{y}",
        COUPLE,
        name="EPV",
        unit="money",
    ).replace(
        note=f"""Annuities of {money(his)} to the man and {money(hers)} to the woman are right when one life
is left. While both are alive they pay {money(his + hers - both)} a year too much."""
    )
    stacked = ex.Slip(
        "single-annuities-for-sole-survivors",
        "valued the amounts for a sole survivor with whole single life annuities",
        "A single life annuity is also paid while the other life is alive, so those years are overpaid.",
        LAST,
    )
    return ex.Problem(
        f"""A pension is paid {when("advance")}, starting now, to {couple(x, y)}. Each payment is
        {money(both)} if both are then alive, {money(his)} if only the man is, and {money(hers)} if only the
        woman is.""",
        stated(COUPLE),
        ex.working(
            "Calculate the expected present value of the pension.",
            value,
            marks=4,
            hints="Get the payment right for each sole survivor first. Then correct it while both are alive.",
            slips={stacked: f"{his}*adue:{x}(x) + {hers}*adue:{y}(y) + {both}*adue:{x}:{y}"},
        ),
    )


@ex.exercise(
    "deferred-annuity-for-a-couple",
    "A deferred annuity, if either or if both",
    lesson=8,
    teaches="deferred-needs-both-alive",
)
def deferred_annuity_for_a_couple(draw: ex.Draw) -> ex.Problem:
    (x, y), wait = ages(draw, 55, 62), draw.choice(10, 15)
    yearly = draw.integer(8_000, 20_000, step=1_000)
    policy = Policy(LastSurvivor(x, y), AnnuityBenefit(yearly, defer=wait), Premiums("single"))
    unconditional = ex.Slip(
        "condition-at-the-start-ignored",
        "allowed the annuity to start when only one life reaches the starting date",
        "This annuity needs both lives to be alive on that date, so a joint pure endowment carries it back.",
        DEFERRED,
    )
    return ex.Problem(
        f"""A deferred annuity of {money(yearly)} a year is bought by {couple(x, y)}. It is paid
        {when("advance")}, with the first payment in exactly {wait} years' time. Once it has started, it
        continues for as long as at least one of them is alive.""",
        stated(COUPLE),
        ex.working(
            "Calculate its expected present value, if it starts provided that at least one is then alive.",
            ex.present_value(policy, COUPLE),
            marks=4,
            hints="Split it into the man, the woman and the joint life first. Then defer each of the three.",
        ),
        ex.working(
            "Calculate its expected present value, if it starts provided that both are then alive.",
            ex.formula(
                f"{yearly}*PE:{x}:{y}:<{wait}>*adue:last({x + wait}:{y + wait})",
                COUPLE,
                name="EPV",
                unit="money",
            ),
            marks=2,
            hints="This time you know who is alive when the annuity starts.",
            slips={unconditional: f"{yearly} * {wait}|adue:last({x}:{y})"},
        ),
    )


@ex.exercise("couples-annuity-profit", "Will the annuity make a profit?", lesson=8)
def couples_annuity_profit(draw: ex.Draw) -> ex.Problem:
    (x, y), yearly = ages(draw, 65, 72), draw.integer(5_000, 15_000, step=1_000)
    policy = Policy.annuity(LastSurvivor(x, y), yearly, timing="arrears")
    price = round(1.04 * policy.premium(COUPLE) / 1_000) * 1_000
    draw.require(
        all(
            abs(price - yearly * annuity_certain(COUPLE.interest, n, timing="arrears")) > 50
            for n in range(15, 45)
        )
    )
    chance = ex.loss_probability(policy, COUPLE, price)
    return ex.Problem(
        f"""For a single premium of {money(price)}, an insurer pays {money(yearly)} at the end of each year
        to {couple(x, y)}, for as long as at least one of them is alive.""",
        stated(COUPLE),
        ex.working(
            "Calculate the expected present value of the annuity payments.",
            ex.present_value(policy, COUPLE),
            marks=2,
            hints="The tables print annuities-due, and these payments are in arrears.",
        ),
        ex.number(
            "Calculate the probability that the present value of the payments exceeds the premium.",
            chance.replace(
                note=f"The lifetime that counts is the time until the second death. {chance.note}"
            ),
            marks=3,
            hints=[
                "Use an annuity certain to find the greatest number of payments that the premium covers.",
                "Who must be alive, and when, for one more payment to be made?",
            ],
        ),
    )
