"""Exercises for lesson 10: Thiele's equation."""

from actulib.practice import authoring as ex
from actulib.practice.authoring import money
from actulib.practice.bank.lesson10 import NO_RECOVERY, model, sickness

THIELE = "Lesson 10, Thiele's equation"

NOT_RELEASED = ex.Slip(
    "reserve-not-released",
    "did not release the reserve of the state that the life leaves",
    "The sum at risk is any lump sum, plus the new state's reserve, less the reserve already held.",
    THIELE,
)
NOT_SET_UP = ex.Slip(
    "new-reserve-not-set-up",
    "left out the reserve of the state that the life enters",
    "The policy carries on after the move, so the insurer must set up the new state's reserve.",
    THIELE,
)


@ex.exercise("states-thiele-step", "One step of Thiele's equation", lesson=10)
def thiele_step(draw: ex.Draw) -> ex.Problem:
    sigma, mu = draw.decimal(0.02, 0.04, 0.005), draw.decimal(0.004, 0.008, 0.001)
    rho, nu = draw.decimal(0.25, 0.4, 0.05), draw.decimal(0.03, 0.05, 0.01)
    force, t, h = draw.decimal(0.03, 0.05, 0.005), draw.integer(6, 12), draw.choice(0.1, 0.25)
    income, assured = draw.integer(12_000, 16_000, step=1_000), draw.integer(50_000, 90_000, step=10_000)
    well, sick = draw.integer(2_000, 5_000, step=100), draw.integer(38_000, 46_000, step=500)
    premium = draw.integer(1_900, 2_400, step=50)

    def growth(on_death: str = f"({assured} - {well})", paid: str = f"+ {premium}") -> str:
        return f"{force:g}*{well} {paid} - {sigma:g}*R - {mu:g}*{on_death}"

    at_risk = ex.formula(f"{sick} - {well}", name="R", unit="money").replace(
        note="No lump sum is paid. The insurer sets up the sick reserve and releases the healthy one."
    )
    slope = ex.formula(growth(), name="G", unit="money", R=at_risk).replace(
        note="The reserve gains interest and premium, and pays for each force times its sum at risk."
    )
    return ex.Problem(
        f"""A policy pays {money(income)} a year continuously while the life is sick, and {money(assured)}
        immediately on death from either state. A premium of {money(premium)} a year is paid continuously
        while the life is healthy. At time {t} the reserve is {money(well)} for a healthy life and
        {money(sick)} for a sick one. The force of interest is {force:g}, and there are no expenses.""",
        model(sickness(sigma, mu, rho, nu), f"These are the forces at time {t}"),
        ex.number(
            f"Calculate the sum at risk at time {t} on the move from healthy to sick.",
            at_risk,
            marks=1,
            hints="What must the insurer hold just after the move, and what does it hold just before?",
            slips={NOT_RELEASED: f"{sick}"},
        ),
        ex.working(
            f"""Use Thiele's equation to calculate the yearly rate of change of the healthy reserve at time
            {t}, with a minus sign if it is falling.""",
            slope,
            marks=2.5,
            hints="There are two ways out of the healthy state, each with a sum at risk.",
            slips={
                NOT_RELEASED: growth(on_death=f"{assured}"),
                ex.Slip(
                    "premium-taken-from-the-reserve",
                    "took the premium away",
                    "Future premiums reduce a reserve, but a premium that is received adds to it.",
                    THIELE,
                ): growth(paid=f"- {premium}"),
                ex.Slip(
                    "income-of-another-state",
                    "charged the sickness income to the healthy reserve",
                    "Each state's equation has only the payments made in that state, or on leaving it.",
                    THIELE,
                ): growth(paid=f"+ {premium} - {income}"),
            },
        ),
        ex.number(
            f"Use one Euler step, with that slope, to estimate the healthy reserve at time {t - h:g}.",
            ex.formula(f"{well} - {h:g}*G", name="V", unit="money", G=slope).replace(
                note="The step goes back in time, so take off the slope times the length of the step."
            ),
            marks=1,
            decimals=2,
            hints="The step goes back in time.",
            slips={
                ex.Slip(
                    "step-taken-forwards",
                    "stepped forwards in time",
                    "To reach an earlier time, take away the step times the slope.",
                    THIELE,
                ): f"{well} + {h:g}*G"
            },
        ),
    )


@ex.exercise("states-cover-for-life", "Sickness cover for life", lesson=10)
def cover_for_life(draw: ex.Draw) -> ex.Problem:
    sigma, mu = draw.decimal(0.03, 0.06, 0.01), draw.decimal(0.01, 0.02, 0.005)
    rho, nu = draw.decimal(0.2, 0.5, 0.05), draw.decimal(0.06, 0.1, 0.01)
    force, amount = draw.decimal(0.03, 0.05, 0.005), draw.integer(12_000, 30_000, step=2_000)
    worse = round(sigma * draw.choice(1.25, 1.5), 4)
    ending, start = f"({force:g} + {rho:g} + {nu:g})", rf"$\frac{{d}}{{dt}}V^s = {force:g}V^s"
    recovery, death = f"- {rho:g}(V^h - V^s)", f"+ {nu:g}V^s$"
    claim = ex.formula(f"{amount}/{ending}", name="VS", unit="money").replace(
        note="The healthy reserve is zero at issue, and so always. Put $V^h = 0$ and a zero derivative in "
        "the equation of part (i), and write $VS$ for $V^s$."
    )
    premium = ex.formula(f"{sigma:g}*VS", name="P", unit="money", VS=claim).replace(
        note=rf"With $V^h = 0$, Thiele's equation for the healthy state is $0 = P - {sigma:g}V^s$."
    )

    def strengthened(sick: str) -> str:
        return f"({force:g} + {worse:g} + {mu:g})*V = {worse:g}*{sick} - P"

    return ex.Problem(
        f"""A healthy life buys a policy with no end date. It pays {money(amount)} a year continuously during
        every spell of sickness, and nothing on death. A level premium, set by the equivalence principle, is
        paid continuously whenever the life is healthy. The force of interest is {force:g}, and there are no
        expenses. The reserves for a healthy and a sick life are $V^h$ and $V^s$.""",
        model(sickness(sigma, mu, rho, nu)),
        ex.choice(
            "Which is Thiele's equation for the sick state, whatever the value of $V^h$?",
            right=f"{start} - {amount} {recovery} {death}",
            wrong={
                f"{start} - {amount} + {rho:g}V^s {death}": NOT_SET_UP,
                f"{start} - {amount} - {rho:g}V^h$": NOT_RELEASED,
                f"{start} + {amount} {recovery} {death}": "A benefit is paid out of the reserve.",
            },
            marks=1,
            why="The reserve earns interest, pays the benefit, and pays each force times its sum at risk. "
            "On death the sum at risk is $-V^s$.",
        ),
        ex.working(
            "Neither reserve changes with time. Calculate the reserve for a sick life, on the premium basis.",
            claim,
            marks=3,
            hints="The equivalence principle fixes the healthy reserve at issue. What is it later?",
            slips={
                NO_RECOVERY: f"{amount}/({force:g} + {nu:g})",
                "exit-force-missing": f"{amount}/({force:g} + {rho:g})",
            },
        ),
        ex.number(
            "Calculate the yearly rate of premium.",
            premium,
            marks=1.5,
            hints="Write Thiele's equation for the healthy state.",
            slips={
                ex.Slip(
                    "claim-as-one-year-of-benefit",
                    "charged one year's benefit for each new sickness",
                    "A new sickness costs the whole reserve for a sick life.",
                    THIELE,
                ): f"{sigma:g}*{amount}"
            },
        ),
        ex.working(
            f"""The insurer now values the policy with a force of {worse:g} from healthy to sick. The premium
            and all the other forces are unchanged. Calculate the new reserve for a healthy life.""",
            ex.formula(
                strengthened(f"({amount} + {rho:g}*V)/{ending}"), name="V", unit="money", P=premium
            ).replace(
                note=f"Both derivatives are still zero. With $V$ for the healthy reserve, the sick state's "
                f"equation gives $V^s = ({amount} + {rho:g}V)/{force + rho + nu:g}$. Put that in the "
                "healthy state's equation."
            ),
            marks=4.5,
            hints="The healthy reserve is no longer zero, so the sick one changes too: solve two equations.",
            slips={NOT_SET_UP: strengthened(f"{amount}/{ending}")},
        ),
    )
