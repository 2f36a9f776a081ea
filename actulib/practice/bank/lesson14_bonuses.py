"""Exercises for lesson 14: three ways to hand surplus back, after Ramlau-Hansen (1991)."""

from actulib.practice import authoring as ex
from actulib.practice.authoring import money, percent
from actulib.practice.bank.lesson14 import (
    EFFECTIVE,
    FIRST_ORDER,
    INTEREST_ONLY,
    ORDERS,
    REVERSED,
    SOURCES,
    bases,
)
from actulib.practice.tasks import Task
from actulib.valuation import Basis

SCHEMES = "Lesson 14, Three ways to pay it out"

NO_SURVIVORSHIP = ex.Slip(
    "terminal-bonus-for-everyone",
    "accumulated the surplus with interest alone",
    "Only those in the state at the end receive the bonus, so divide by the probability of being there.",
    SCHEMES,
)
NOT_COMPOUNDED = ex.Slip(
    "no-surplus-on-bonus",
    "left out the surplus on the units already bought",
    "Each extra unit has a reserve of its own, which earns surplus too, so the increases compound.",
    SCHEMES,
)


@ex.exercise("surplus-annuity-two-shapes", "One surplus, two shapes", lesson=14)
def two_shapes(draw: ex.Draw) -> ex.Problem:
    age, t, amount = draw.integer(60, 70), draw.integer(8, 15), draw.integer(6_000, 20_000, step=1_000)
    basis, earned = Basis(draw.choice("PMA92C20", "PFA92C20"), 0.04), draw.decimal(0.055, 0.07, 0.005)
    margin, rough = f"ln({1 + earned:g}/1.04)", f"({earned:g} - 0.04)"
    return ex.Problem(
        ORDERS,
        f"""A life aged exactly {age} buys a life annuity of {money(amount)} a year, paid continuously. The
        second-order basis has interest of {percent(earned)} a year effective, and the same mortality as the
        first. Take $\\bar a_x = \\ddot a_x - 1/2$.""",
        ex.describe(basis, heading="First-order basis"),
        ex.working(
            f"""Surplus is paid in cash as it arises. Calculate the total yearly rate of payment, annuity and
            bonus together, at age {age + t}.""",
            ex.formula(f"{amount}*(1 + {margin}*abar:{age + t})", basis, name="B", unit="money").replace(
                note="The bonus is the difference between the forces of interest, times the reserve."
            ),
            marks=3,
            hints="Find the first-order reserve at that age. Only interest gives a surplus.",
            slips={
                EFFECTIVE: f"{amount}*(1 + {rough}*abar:{age + t})",
                ex.Slip(
                    "surplus-on-the-opening-reserve",
                    "used the reserve at issue",
                    "Extra interest is earned on the reserve that is held at the time.",
                    SOURCES,
                ): f"{amount}*(1 + {margin}*abar:{age})",
            },
        ),
        ex.working(
            f"""Instead, surplus buys extra annuity as it arises, on the first-order basis. The extra annuity
            earns surplus too. Calculate the total yearly rate of payment at age {age + t}.""",
            ex.formula(f"{amount}*exp({margin}*{t})", name="B", unit="money").replace(
                note="The surplus and the price of a unit are both proportional to the annuity factor, so "
                "the annuity grows at the difference between the forces of interest."
            ),
            marks=2,
            hints="Divide the rate of surplus by the price of 1 a year. What cancels?",
            slips={EFFECTIVE: f"{amount}*exp({rough}*{t})", NOT_COMPOUNDED: f"{amount}*(1 + {margin}*{t})"},
        ),
        ex.choice(
            "Which scheme has the greater expected present value at issue, on the second-order basis?",
            right="Neither: they are equal.",
            wrong={
                "Cash, because it is paid sooner.": "Surplus that is kept earns the rate at which it is "
                "discounted, so waiting loses nothing.",
                "Extra annuity, because it compounds.": "The compounding only makes up for later payment "
                "and for the chance of dying first.",
            },
            marks=1,
            why="Each hands back the whole surplus, so annuity and bonus are worth the single premium.",
        ),
    )


@ex.exercise("surplus-terminal-bonus", "Who gets the terminal bonus?", lesson=14)
def terminal_bonus(draw: ex.Draw) -> ex.Problem:
    n, cautious, earned = draw.choice(20, 25, 30), draw.choice(0.025, 0.03), draw.decimal(0.05, 0.07, 0.005)
    well, ill = draw.decimal(0.68, 0.76, 0.01), draw.decimal(0.08, 0.13, 0.01)
    active, disabled = draw.integer(900, 1_500, step=50), draw.integer(350, 650, step=25)

    def bonus(prompt: str, surplus: str, chance: float, hint: str) -> Task:
        grown = f"{surplus}*{1 + earned:g}^{n}"
        return ex.number(
            prompt,
            ex.formula(f"{grown}/{chance:g}", name="T", unit="money").replace(
                note="The bonus, discounted and multiplied by the probability of receiving it, must equal "
                "the value of the surplus that it hands back."
            ),
            marks=1.5,
            hints=hint,
            slips={
                NO_SURVIVORSHIP: grown,
                FIRST_ORDER: f"{surplus}*{1 + cautious:g}^{n}/{chance:g}",
                ex.Slip(
                    "terminal-bonus-for-all-survivors",
                    "shared the surplus among all who are alive at the end",
                    "This bonus goes to one state only, so use the probability of ending in that state.",
                    SCHEMES,
                ): f"{grown}/({well:g} + {ill:g})",
            },
        )

    return ex.Problem(
        ORDERS,
        f"""A {n}-year disability policy is issued to an active life. Interest is {percent(cautious)} a year
        effective on the first-order basis and {percent(earned)} on the second-order basis.""",
        f"""On the second-order basis, the surplus that arises while active has an expected present value at
        issue of {money(active)}, and the surplus that arises while disabled one of {money(disabled)}. On that
        basis the life ends the term active with probability {well:g}, and disabled with probability {ill:g}.
        All surplus is handed back at the end of the term.""",
        bonus(
            "Each state's surplus goes to those who end in that state. Calculate a disabled life's bonus.",
            f"{disabled}",
            ill,
            "The bonus is a pure endowment, paid in one state.",
        ),
        bonus(
            "Instead, all the surplus goes to those who end the term active. Calculate their bonus.",
            f"({active} + {disabled})",
            well,
            "The surplus of both states now pays for one bonus.",
        ),
        ex.choice(
            """Surplus arises fastest while a large reserve is held. Under the scheme in part (i), who
            receives most in relation to the surplus that has arisen on their own policy?""",
            right="A life disabled a month before the end.",
            wrong={
                "A life disabled a month after issue, who survives to the end.": "That life's large reserve "
                "earned surplus for the whole term, and the bonus is the same for every disabled life.",
                "A life who dies a month before the end.": "That life receives nothing.",
            },
            marks=1,
            why="The bonus depends only on the final state, and not on how long the life has been in it.",
        ),
    )


@ex.exercise("surplus-near-expiry", "Increases near expiry", lesson=14)
def near_expiry(draw: ex.Draw) -> ex.Problem:
    theta, multiple = draw.choice(0.65, 0.7, 0.75, 0.85, 0.9), draw.decimal(2, 4, 0.1)
    months = draw.choice(1, 2, 3)
    power = ex.formula(f"2*(1 - {theta:g})", name="c").replace(
        note=rf"The surplus on a unit is $(1 - {theta:g})\,\sigma h$. Divide by the price, $\sigma h^2/2$."
    )
    return ex.Problem(
        ORDERS,
        """A disability annuity is close to expiry, and its premiums have stopped. Surplus buys extra units
        of benefit as it arises, so that the benefit is $1 + D$ times the original. Every unit earns surplus.
        With $h$ years left, take the first-order price of a unit as $h$ for a disabled life and
        $\\sigma h^2/2$ for an active one, where $\\sigma$ is the first-order force of disablement.""",
        f"""The second-order force of disablement is ${theta:g}\\sigma$. Ignore surplus from interest and
        mortality, and take the sum at risk on disablement as $h$ for each unit.""",
        ex.number(
            "For an active life, $\\ln(1 + D)$ grows at the yearly rate $c/h$. Calculate $c$.",
            power,
            marks=2,
            hints="The rate of growth is the surplus on one unit, divided by the price of one unit.",
            slips={
                REVERSED: f"2*({theta:g} - 1)",
                ex.Slip(
                    "half-lost-from-the-price",
                    "lost the half in the price of a unit",
                    "Dividing by a price that has a half in it doubles the rate of growth.",
                    "Lesson 14, Increases near expiry",
                ): f"1 - {theta:g}",
            },
        ),
        ex.working(
            f"""With one year left, $1 + D = {multiple:g}$. Calculate $1 + D$ with {months}
            month{"s" * (months > 1)} left, for a life who is still active.""",
            ex.formula(f"{multiple:g}*(12/{months})^c", name="M", c=power).replace(
                note=rf"Integrating $c/h$ over $h$ from ${months}/12$ to 1 gives $c \ln(12/{months})$."
            ),
            marks=2,
            hints="Integrate the rate of growth, which rises as the time left shrinks.",
            slips={
                ex.Slip(
                    "growth-rate-held-level",
                    "kept the rate of growth at its value with one year left",
                    "The price of a unit falls faster than the surplus, so the rate of growth keeps rising.",
                    "Lesson 14, Increases near expiry",
                ): f"{multiple:g}*exp(c*(1 - {months}/12))"
            },
        ),
        ex.choice(
            "As expiry approaches, $1 + D$ tends to infinity. What happens to the active life's reserve?",
            right="It tends to zero.",
            wrong={
                "It tends to infinity.": "The price of a unit falls faster than the number of units rises.",
                "It tends to a positive limit.": "That would need the units to grow as fast as $1/h^2$.",
            },
            marks=1,
            why="The reserve is the number of units times their price, which is proportional to $h^{2-c}$.",
        ),
    )


@ex.exercise("surplus-pure-endowment", "Three schemes on a pure endowment", lesson=14)
def pure_endowment(draw: ex.Draw) -> ex.Problem:
    force, earned = draw.decimal(0.02, 0.03, 0.005), draw.decimal(0.045, 0.06, 0.005)
    mu, n, t = draw.decimal(0.012, 0.02, 0.002), draw.choice(15, 20, 25), draw.integer(5, 10)
    lighter, assured = round(mu * draw.choice(0.6, 0.75), 5), draw.integer(40_000, 100_000, step=10_000)
    first, second = f"({force:g} + {mu:g})", f"({earned:g} + {lighter:g})"
    margins = {
        REVERSED: f"({earned:g} - {force:g} + ({mu:g} - {lighter:g}))",
        INTEREST_ONLY: f"({earned:g} - {force:g})",
    }
    margin, reserve = f"({earned:g} - {force:g} - ({mu:g} - {lighter:g}))", f"exp(-{first}*{n - t})"
    value = ex.formula(f"{assured}*(exp(-{first}*{n}) - exp(-{second}*{n}))", name="EPV", unit="money")
    value = value.replace(note="It is the single premium, less the second-order value of the benefit.")
    return ex.Problem(
        ORDERS,
        f"""A pure endowment pays {money(assured)} on survival for {n} years, and nothing on earlier death. It
        is bought by a single premium. The premium and reserves are on the first-order basis, there are no
        expenses, and all forces are constant.""",
        bases({"interest": (force, earned), "mortality": (mu, lighter)}),
        ex.working(
            f"Surplus is paid in cash as it arises. Calculate its yearly rate at time {t}, for a survivor.",
            ex.formula(f"{margin}*{assured}*{reserve}", name="G", unit="money").replace(
                note="Extra interest is earned on the reserve, and fewer deaths release less of it."
            ),
            marks=3,
            hints="Find the first-order reserve. The sum at risk on death is minus that.",
            slips={slip: f"{wrong}*{assured}*{reserve}" for slip, wrong in margins.items()},
        ),
        ex.working(
            "Calculate the expected present value at issue of all the surplus, on the second-order basis.",
            value,
            marks=2.5,
            hints="You can integrate the surplus, but it is quicker to value the cash flows.",
            slips={
                FIRST_ORDER: f"{margin}*{n}*{assured}*exp(-{first}*{n})",
                INTEREST_ONLY: f"{assured}*(exp(-{first}*{n}) - exp(-({earned:g} + {mu:g})*{n}))",
            },
        ),
        ex.number(
            f"Instead, all surplus is paid to survivors at time {n}. Calculate this terminal bonus.",
            ex.formula(f"EPV*exp({second}*{n})", name="T", unit="money", EPV=value).replace(
                note="Accumulate the value of the surplus with second-order interest and survival."
            ),
            marks=1.5,
            hints="The bonus must have the value that you found in part (ii).",
            slips={NO_SURVIVORSHIP: f"EPV*exp({earned:g}*{n})", FIRST_ORDER: f"EPV*exp({first}*{n})"},
        ),
        ex.working(
            f"""Instead, surplus buys extra sum assured as it arises, on the first-order basis. The extra
            sum earns surplus too. Calculate the total sum assured at time {t}, for a survivor.""",
            ex.formula(f"{assured}*exp({margin}*{t})", name="S", unit="money").replace(
                note="No premiums remain, so the sum grows at the rate of surplus divided by the reserve."
            ),
            marks=2,
            hints="Divide the surplus on one unit by the price of one unit.",
            slips={
                NOT_COMPOUNDED: f"{assured}*(1 + {margin}*{t})",
                **{slip: f"{assured}*exp({wrong}*{t})" for slip, wrong in margins.items()},
            },
        ),
        ex.choice(
            "How does the total paid at maturity under part (iv) compare with that under part (iii)?",
            right="They are equal.",
            wrong={
                "Part (iv) pays more, because bonus is earned on bonus.": "Surplus that is held back for a "
                "terminal bonus compounds as well.",
                "Part (iii) pays more, because survivors inherit from those who die.": "Extra sum assured is "
                "also lost on death, so survivors gain under both.",
            },
            marks=1,
            why="Both hand back the same value, to the same lives, on the same date. They differ only in "
            "when the bonus becomes guaranteed.",
        ),
    )
