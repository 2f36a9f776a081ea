"""Exercises for lesson 14: how surplus arises, after Ramlau-Hansen (1991)."""

from actulib.practice import authoring as ex
from actulib.practice.authoring import money, percent

SOURCES = "Lesson 14, The rate of surplus"
VALUE = "Lesson 14, The value of the surplus"
ORDERS = (
    "The *first-order* basis sets premiums and reserves, and the *second-order* basis is what is expected "
    "to happen. Surplus arises continuously from the difference."
)
SIGN = "Give a loss as a negative number."

REVERSED = ex.Slip(
    "margin-reversed",
    "took the difference between two forces of transition the wrong way round",
    "The reserve allows for the first-order force and the actual cost follows the second-order one, so the "
    "gain is first order less second order, times the sum at risk.",
    SOURCES,
)
EFFECTIVE = ex.Slip(
    "interest-margin-from-effective-rates",
    "subtracted the effective rates of interest",
    "Surplus arises continuously, so the margin is the difference between the forces of interest.",
    SOURCES,
)
INTEREST_ONLY = ex.Slip(
    "surplus-from-interest-alone",
    "counted the interest margin alone",
    "Mortality differs between the two bases as well, and a death releases the reserve.",
    SOURCES,
)
FIRST_ORDER = ex.Slip(
    "surplus-valued-on-first-order",
    "used the first-order basis to value or accumulate the surplus",
    "The first-order basis fixes the reserves. What the surplus earns, and who is there to receive it, "
    "follow the second-order basis.",
    VALUE,
)


def bases(rows: dict[str, tuple[float, float]]) -> str:
    """A table of the forces on the two bases."""
    lines = "\n".join(f"| {name} | {first:g} | {second:g} |" for name, (first, second) in rows.items())
    return f"| Force of | First order | Second order |\n|---|---|---|\n{lines}"


@ex.exercise("surplus-by-source", "Three sources of surplus", lesson=14)
def by_source(draw: ex.Draw) -> ex.Problem:
    cautious, earned = draw.decimal(0.02, 0.035, 0.005), draw.decimal(0.05, 0.07, 0.005)
    sigma, mu = draw.decimal(0.004, 0.008, 0.001), draw.decimal(0.005, 0.009, 0.001)
    fewer, lighter = round(sigma * draw.choice(0.7, 0.8), 5), round(mu * draw.choice(0.6, 0.75), 5)
    active, disabled = draw.integer(3_000, 6_000, step=250), draw.integer(120_000, 180_000, step=5_000)
    return ex.Problem(
        ORDERS,
        f"""A policy pays an annuity during disability, with no lump sums and no recovery. Its first-order
        reserve is now {money(active)} for an active life and {money(disabled)} for a disabled one. Interest
        is {percent(cautious)} a year effective on the first-order basis, and {percent(earned)} on the
        second-order basis. The forces at the life's present age are:""",
        bases({"disablement": (sigma, fewer), "mortality while active": (mu, lighter)}),
        f"Each part asks for a yearly rate of surplus now, for an active life. {SIGN}",
        ex.number(
            "Calculate the surplus from interest.",
            ex.formula(
                f"(ln({1 + earned:g}) - ln({1 + cautious:g}))*{active}", name="G", unit="money"
            ).replace(note="Multiply the reserve held by the difference between the two forces of interest."),
            marks=1,
            hints="Extra interest is earned on the reserve that is held for this life.",
            slips={EFFECTIVE: f"({earned:g} - {cautious:g})*{active}"},
        ),
        ex.number(
            "Calculate the surplus from disablement.",
            ex.formula(f"({sigma:g} - {fewer:g})*({disabled} - {active})", name="G", unit="money").replace(
                note="Multiply the margin in the force by the sum at risk, which is the rise in the reserve."
            ),
            marks=1.5,
            decimals=2,
            hints="Each disablement that does not happen saves the sum at risk.",
            slips={
                REVERSED: f"({fewer:g} - {sigma:g})*({disabled} - {active})",
                ex.Slip(
                    "margin-on-the-whole-claim",
                    "applied the margin to the whole of the disabled reserve",
                    "The active reserve is released on disablement, so the sum at risk is the difference.",
                    SOURCES,
                ): f"({sigma:g} - {fewer:g})*{disabled}",
            },
        ),
        ex.number(
            "Calculate the surplus from mortality.",
            ex.formula(f"({mu:g} - {lighter:g})*(0 - {active})", name="G", unit="money").replace(
                note="A death costs nothing and releases the reserve, so fewer deaths mean a loss."
            ),
            marks=1.5,
            decimals=2,
            hints="Nothing is paid on death. What is the sum at risk?",
            slips={REVERSED: f"({mu:g} - {lighter:g})*{active}"},
        ),
    )


@ex.exercise("surplus-longer-lives", "When annuitants live longer", lesson=14)
def longer_lives(draw: ex.Draw) -> ex.Problem:
    force, margin = draw.decimal(0.025, 0.04, 0.005), draw.decimal(0.01, 0.02, 0.005)
    mu, theta = draw.decimal(0.02, 0.035, 0.001), draw.choice(0.75, 0.8, 0.85)
    reserve, growth = draw.integer(80_000, 160_000, step=5_000), draw.choice(1.09, 1.1, 1.11)
    earned, shortfall = force + margin, f"(1 - {theta:g})*{mu:g}"
    return ex.Problem(
        ORDERS,
        f"""A life annuity is paid continuously and has no death benefit. Its first-order reserve is now
        {money(reserve)}. The force of interest is {force:g} on the first-order basis and {earned:g} on the
        second-order basis. The first-order force of mortality is now {mu:g}, and after $t$ more years it is
        ${mu:g} \\times {growth:g}^t$. The second-order force is {percent(theta)} of that at every age.""",
        ex.working(
            f"Calculate the yearly rate at which surplus now arises. {SIGN}",
            ex.formula(f"({earned:g} - {force:g} - {shortfall})*{reserve}", name="G", unit="money").replace(
                note="The sum at risk on death is minus the reserve, so both margins act on the reserve."
            ),
            marks=2,
            hints="Is lighter mortality good or bad for the insurer here?",
            slips={
                REVERSED: f"({margin:g} + {shortfall})*{reserve}",
                INTEREST_ONLY: f"{margin:g}*{reserve}",
            },
        ),
        ex.working(
            "Calculate the number of years after which the surplus on a surviving annuitant turns to a loss.",
            ex.formula(f"ln({margin:g}/({shortfall}))/ln({growth:g})", name="T").replace(
                note=rf"The reserve is a factor of both terms, so the surplus is zero when "
                rf"${margin:g} = {1 - theta:g} \times {mu:g} \times {growth:g}^T$."
            ),
            marks=2,
            decimals=2,
            hints="You do not need to know the future reserve.",
            slips={
                ex.Slip(
                    "actual-force-for-the-margin",
                    "used the second-order force of mortality in place of the margin",
                    "Only the difference between the two forces gives a surplus or a loss.",
                    SOURCES,
                ): f"ln({margin:g}/({theta:g}*{mu:g}))/ln({growth:g})"
            },
        ),
        ex.choice(
            "Why is that a difficulty if all surplus is used at once to buy extra guaranteed annuity?",
            right="Later losses could be met only by taking back increases that have been guaranteed.",
            wrong={
                "The extra annuity earns no surplus of its own.": "It has a reserve of its own, which gains "
                "and loses as the original one does.",
                "The premium would have to rise.": "Bonus changes the benefits and leaves premiums alone.",
            },
            marks=1,
            why="The scheme needs a surplus that is never negative, unless some is held back.",
        ),
    )


@ex.exercise("surplus-disability-for-life", "Valuing the surplus on a disability policy", lesson=14)
def disability_for_life(draw: ex.Draw) -> ex.Problem:
    force, earned = draw.decimal(0.02, 0.03, 0.005), draw.decimal(0.045, 0.06, 0.005)
    sigma, mu = draw.decimal(0.01, 0.02, 0.005), draw.decimal(0.015, 0.025, 0.005)
    nu, amount = draw.decimal(0.06, 0.09, 0.01), draw.integer(12_000, 30_000, step=2_000)
    fewer, heavier = round(sigma * draw.choice(0.7, 0.8), 5), round(nu + draw.choice(0.01, 0.015), 5)
    reserve = ex.formula(f"{amount}/({force:g} + {nu:g})", name="V", unit="money")
    active = ex.formula(f"({sigma:g} - {fewer:g})*V", name="GA", unit="money", V=reserve).replace(
        note="The active reserve is zero, so there is no surplus from interest or mortality."
    )
    disabled = ex.formula(
        f"({earned:g} - {force:g})*V + ({nu:g} - {heavier:g})*(0 - V)", name="GD", unit="money", V=reserve
    )

    def value(delta: float, falling: float, dying: float) -> str:
        return f"(GA + {falling:g}*GD/({delta:g} + {dying:g}))/({delta:g} + {falling:g} + {mu:g})"

    return ex.Problem(
        ORDERS,
        f"""An active life buys an annuity of {money(amount)} a year, paid continuously from disablement until
        death. A level premium is paid continuously while active, with no age limit. There is no recovery and
        there are no expenses. The premium and reserves are on the first-order basis, and the reserve for an
        active life is always zero. All forces are constant.""",
        bases(
            {
                "interest": (force, earned),
                "disablement": (sigma, fewer),
                "mortality while active": (mu, mu),
                "mortality while disabled": (nu, heavier),
            }
        ),
        ex.number(
            "Calculate the reserve for a disabled life.",
            reserve,
            marks=1,
            hints="It is a continuous annuity for life, at constant forces.",
            slips={
                ex.Slip(
                    "reserve-on-second-order",
                    "found the reserve on the second-order basis",
                    "Reserves are held on the cautious first-order basis. That is why surplus arises.",
                    SOURCES,
                ): f"{amount}/({earned:g} + {heavier:g})"
            },
        ),
        ex.number(
            "Calculate the yearly rate of surplus while the life is active.",
            active,
            marks=1.5,
            hints="Take interest, disablement and death in turn. Which have anything at stake?",
            slips={REVERSED: f"({fewer:g} - {sigma:g})*V"},
        ),
        ex.working(
            "Calculate the yearly rate of surplus while the life is disabled.",
            disabled,
            marks=2,
            hints="Disabled lives die sooner than the reserve assumes.",
            slips={
                REVERSED: f"({earned:g} - {force:g})*V + ({nu:g} - {heavier:g})*V",
                INTEREST_ONLY: f"({earned:g} - {force:g})*V",
            },
        ),
        ex.working(
            "Calculate the expected present value at issue of all future surplus, on the second-order basis.",
            ex.formula(
                value(earned, fewer, heavier), name="EPV", unit="money", GA=active, GD=disabled
            ).replace(
                note="The surplus is an annuity of $GA$ while active and of $GD$ while disabled, the answers "
                "to parts (ii) and (iii). Value the second at disablement, as a lump sum on that move."
            ),
            marks=4.5,
            hints="Treat the two rates of surplus as annuities in their states, and value them as usual.",
            slips={
                FIRST_ORDER: value(force, sigma, nu),
                ex.Slip(
                    "surplus-of-one-state",
                    "valued only the surplus that arises while active",
                    "The policy goes on producing surplus after a claim has begun.",
                    VALUE,
                ): f"GA/({earned:g} + {fewer:g} + {mu:g})",
            },
        ),
        ex.choice(
            "Which of these equals the answer to part (iv)?",
            right="The premiums less the benefits, both valued on the second-order basis.",
            wrong={
                "The premiums less the benefits, both valued on the first-order basis.": "That is zero, by "
                "the equivalence principle.",
                "The benefits on the first-order basis, less the benefits on the second-order basis.": "The "
                "value of the premiums also changes with the basis.",
            },
            marks=1,
            why="Reserves decide when surplus appears. Its total value depends only on the cash flows.",
        ),
    )
