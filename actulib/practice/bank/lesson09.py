"""Exercises for lesson 09: contingent probabilities and assurances."""

from actulib.policies import DeathBenefit, Initial, Policy, Premiums
from actulib.practice import authoring as ex
from actulib.practice.authoring import money
from actulib.practice.bank.couples import CONTINGENT, TABLES, ages, constant_forces, couple, forces_of, stated
from actulib.valuation import Basis, Contingent

ANY_ORDER = ex.Slip(
    "order-of-deaths-ignored",
    "counted the death whether or not the other life is alive",
    "The order matters, so the integrand needs the probability that the other life is alive, or dead, then.",
    CONTINGENT,
)
EITHER_FIRST = ex.Slip(
    "either-first-death-counted",
    "counted the first death, whichever life it is",
    "Only one life's death counts, so only that life's force of mortality multiplies the joint survival.",
    CONTINGENT,
)
ORDER_REVERSED = ex.Slip(
    "order-of-deaths-reversed",
    "put the two deaths in the wrong order",
    "Stand at the moment of the death that counts, and ask whether the other life must be alive or dead.",
    CONTINGENT,
)


@ex.exercise("who-dies-first", "Who dies first?", lesson=9, teaches="first-read-as-both")
def who_dies_first(draw: ex.Draw) -> ex.Problem:
    basis, x, y, words = constant_forces(draw, discounted=False)
    n, (mu, nu) = draw.integer(10, 20), forces_of(basis, x)
    return ex.Problem(
        words,
        ex.working(
            f"Calculate the probability that the man dies within {n} years and before the woman.",
            ex.formula(f"{n}q:x^1:y", basis, x=x, y=y),
            marks=2,
            hints="Integrate over the time of his death: both survive to that time, and then he dies.",
            slips={ANY_ORDER: f"{n}qx", EITHER_FIRST: f"{n}q:x:y"},
        ),
        ex.working(
            f"Calculate the probability that the man dies within {n} years and after the woman.",
            ex.formula(f"{n}q:x^2:y", basis, x=x, y=y),
            marks=2,
            hints="If he dies within the period, he dies either first or second.",
            slips={ORDER_REVERSED: f"{n}q:x^1:y"},
        ),
        ex.number(
            "Calculate the probability that the woman outlives the man, with no limit of time.",
            ex.formula(f"{mu}/({mu} + {nu})").replace(
                note="Let the term in part (i) grow without limit. A first death is then certain, and what "
                "remains is his share of the total force."
            ),
            marks=1,
            hints="She outlives him just when he dies first.",
            slips={ORDER_REVERSED: f"{nu}/({mu} + {nu})"},
        ),
    )


@ex.exercise("order-of-deaths-by-symmetry", "Two lives of the same age", lesson=9)
def order_of_deaths_by_symmetry(draw: ex.Draw) -> ex.Problem:
    age, n, basis = draw.integer(55, 70), draw.choice(10, 15, 20), Basis(draw.table())
    first = ex.formula(f"(1 - ({n}p{age})^2)/2", basis).replace(
        note="The first death must fall within the period, and by symmetry A is as likely as B to be first."
    )
    second = ex.formula(f"({n}q{age})^2/2", basis).replace(
        note="Both must die within the period, and by symmetry A is as likely as B to be second."
    )
    halved = ex.Slip(
        "own-death-halved",
        "halved the probability that the one life dies",
        "A life that dies within the period is more often first than second, since the other may survive it. "
        "It is an event that treats the two lives alike that can be halved.",
        CONTINGENT,
    )
    return ex.Problem(
        f"Two people, A and B, are each aged exactly {age}. They are independent and follow one table.",
        ex.describe(basis),
        ex.number(
            f"Calculate the probability that A dies within {n} years and before B.",
            first,
            marks=2,
            hints="Swap A and B. What event do the two versions make up between them?",
            slips={halved: f"{n}q{age}/2", "first-read-as-both": second, EITHER_FIRST: f"1 - ({n}p{age})^2"},
        ),
        ex.number(
            f"Calculate the probability that A dies within {n} years and after B.",
            second,
            marks=2,
            hints="How many of the two must have died by the end of the period?",
            slips={halved: f"{n}q{age}/2", ORDER_REVERSED: first},
        ),
    )


@ex.exercise("order-of-deaths-in-a-year", "The order of deaths from a table", lesson=9)
def order_of_deaths_in_a_year(draw: ex.Draw) -> ex.Problem:
    (x, y), basis = ages(draw, 82, 90), Basis(TABLES, method="udd")

    def he_first(t: int) -> str:
        return f"q{x + t}(x)*(1 - q{y + t}(y)/2)"

    this_year = ex.formula(he_first(0), basis, name="Q").replace(
        note=r"With uniform deaths ${}_tp_x\,\mu_{x+t} = q_x$ and ${}_tp_y = 1 - t\,q_y$ during the year. "
        r"Integrate their product from 0 to 1."
    )
    to_year_end = ex.Slip(
        "other-life-alive-at-the-year-end",
        "required the other life to survive the whole year",
        "She need only be alive when he dies. If both die in the year, he is first half of the time.",
        CONTINGENT,
    )
    unreached = ex.Slip(
        "second-year-not-reached",
        "added the second year's probability without the chance that both lives reach that year",
        "He can die first in the second year only if both survive the first.",
        CONTINGENT,
    )
    return ex.Problem(
        f"Consider {couple(x, y)}.",
        stated(basis),
        ex.number(
            "Calculate the probability that the man dies within one year and before the woman.",
            this_year,
            marks=2,
            hints=r"With uniform deaths, ${}_tp_x\,\mu_{x+t}$ is constant over the year.",
            slips={to_year_end: f"q{x}(x)*(1 - q{y}(y))", ANY_ORDER: f"q{x}(x)"},
        ),
        ex.number(
            "Calculate the probability that the man dies within two years and before the woman.",
            ex.formula(f"Q + (1 - q{x}(x))*(1 - q{y}(y))*{he_first(1)}", basis, Q=this_year).replace(
                note="To $Q$, the answer to part (i), add the same event a year later if both survive."
            ),
            marks=2,
            hints="Deaths are uniform within each year of age, not over two years. Take the years in turn.",
            slips={unreached: f"Q + {he_first(1)}"},
        ),
    )


@ex.exercise("reading-contingent-integrals", "From an integral to words", lesson=9)
def reading_contingent_integrals(draw: ex.Draw) -> ex.Problem:
    n = draw.choice(10, 15, 20, 25)
    return ex.Problem(
        "Two independent lives, $(x)$ and $(y)$, are aged $x$ and $y$.",
        ex.choice(
            rf"What does $\int_0^{{{n}}} v^t\,{{}}_tp_y\,\mu_{{y+t}}\,(1 - {{}}_tp_x)\,dt$ value?",
            right=f"1 paid on the death of $(y)$ within {n} years, if $(x)$ has already died.",
            wrong={
                f"1 paid on the death of $(y)$ within {n} years, if $(x)$ is still alive.": ORDER_REVERSED,
                f"1 paid on the death of $(x)$, if $(y)$ dies later and within {n} years.": "The payment is "
                "discounted from time $t$, and the force of mortality shows whose death falls at that time.",
                f"1 paid on the second death, if that is within {n} years.": "That would need a second "
                "integral, for the case in which $(x)$ is the second to die.",
            },
            marks=1.5,
            why="The force of mortality says who dies at time $t$, and the bracket that $(x)$ is dead.",
        ),
        ex.choice(
            r"What does $\int_0^\infty v^t\,{}_tp_{xy}\,\mu_{x+t}\,\bar{a}_{y+t}\,dt$ value?",
            right="1 a year, paid continuously to $(y)$ for life from the death of $(x)$.",
            wrong={
                "1 a year, paid continuously to $(x)$ for life from the death of $(y)$.": (
                    "The force of mortality shows that $(x)$ dies, and the annuity factor that $(y)$ is paid."
                ),
                "1 a year, paid continuously to the survivor for life from the first death.": EITHER_FIRST,
                "1 a year, paid continuously to $(y)$ until the death of $(x)$.": "The annuity factor is "
                "taken at the moment when $(x)$ dies, so that is when the payments begin.",
            },
            marks=1.5,
            why="Both survive to time $t$, then $(x)$ dies, and what falls due is a life annuity for $(y)$.",
        ),
    )


def _contingent_cover(draw: ex.Draw, order: int, hint: str) -> ex.Problem:
    basis, x, y, words = constant_forces(draw)
    n, assured = draw.choice(15, 20, 25), draw.integer(50_000, 200_000, step=10_000)
    return ex.Problem(
        words,
        f"""A policy pays {money(assured)} immediately on the man's death within {n} years, provided that the
        woman {"is then alive" if order == 1 else "has already died"}.""",
        ex.working(
            "Calculate the expected present value of the benefit.",
            ex.formula(f"{assured}*TAbar:x^{order}:y:<{n}>", basis, name="EPV", unit="money", x=x, y=y),
            marks=4,
            hints=hint,
            slips={
                ANY_ORDER: f"{assured}*TAbar:x:<{n}>",
                ORDER_REVERSED: f"{assured}*TAbar:x^{3 - order}:y:<{n}>",
                EITHER_FIRST: f"{assured}*TAbar:x:y:<{n}>",
            },
        ),
    )


@ex.exercise("cover-if-she-is-alive", "Paid if she is alive", lesson=9, teaches="first-read-as-both")
def cover_if_she_is_alive(draw: ex.Draw) -> ex.Problem:
    return _contingent_cover(draw, 1, "Integrate: discount, both survive to time $t$, and then he dies.")


@ex.exercise("cover-if-she-has-died", "Paid if she has died", lesson=9)
def cover_if_she_has_died(draw: ex.Draw) -> ex.Problem:
    return _contingent_cover(draw, 2, "Start from cover on his life alone. Which claims must be taken out?")


@ex.exercise("contingent-cover-premium", "Pricing and reserving for contingent cover", lesson=9)
def contingent_cover_premium(draw: ex.Draw) -> ex.Problem:
    forces, x, y, words = constant_forces(draw)
    term, paying, t = draw.choice(20, 25), draw.choice(10, 15), draw.integer(4, 8)
    assured, initial = draw.integer(40_000, 120_000, step=10_000), draw.integer(300, 800, step=50)
    basis = forces.replace(expenses=[Initial(initial)])
    benefit = DeathBenefit(assured, term, timing="immediate")
    policy = Policy(Contingent(x, y), benefit, Premiums("continuous", paying))
    premium = ex.premium(policy, basis)
    return ex.Problem(
        words,
        f"""A policy pays {money(assured)} immediately on the man's death within {term} years, provided that
        the woman is then alive. Premiums are paid continuously at a level rate for {paying} years, or until
        the first death if that is earlier. The only expense is {money(initial)} at the outset.""",
        ex.show_that(
            "the yearly rate of premium",
            premium,
            marks=5,
            hints="Both forces and interest run in each exponent, but only his force gives rise to a claim.",
        ),
        ex.working(
            f"""Using the premium given in part (i), calculate the prospective reserve on the same basis
            after exactly {t} years, if both are alive.""",
            ex.reserve(policy, basis, t, premium),
            marks=3,
            hints="The forces have not changed, but the cover and the premiums have less time to run.",
        ),
        ex.choice(
            "The woman dies just after that, while the man is alive. What happens to the reserve?",
            right="It falls to nothing, and the insurer keeps what it held.",
            wrong={
                "It becomes the reserve for a term assurance on the man.": "His death can now only be the "
                "second, and the policy pays only if it is the first.",
                "It is used to pay the sum assured.": "The sum is paid only on his death, and not on hers.",
                "It is unchanged, because the forces are constant.": "A reserve values what can still be "
                "paid, and that depends on who is alive.",
            },
            marks=1,
            why="No claim is now possible, and no more premiums are due. The premium allowed for this.",
        ),
    )
