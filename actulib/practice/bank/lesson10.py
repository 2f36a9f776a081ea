"""Exercises for lesson 10: probabilities and benefits in multi-state models."""

from actulib.mortality import ConstantForce
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, percent
from actulib.valuation import Basis

FORCES = "Lesson 10, Constant forces"
KOLMOGOROV = "Lesson 10, Kolmogorov's equations"
PRICING = "Lesson 10, Pricing"

ANY_EXIT = ex.Slip(
    "every-exit-counted",
    "counted everyone who leaves the state, whichever way they go",
    "Only a share of those who leave make this move: its force over the total force out of the state.",
    FORCES,
)
NO_LATER_DEATHS = ex.Slip(
    "second-state-never-left",
    "kept everyone who enters the second state in it",
    "A life must enter the state and then stay there, and the forces out of that state apply meanwhile.",
    FORCES,
)
SAME_MORTALITY = ex.Slip(
    "mortality-of-the-wrong-state",
    "kept the first state's force of mortality after the move",
    "Once a life has moved, it is subject to the forces out of its new state.",
    FORCES,
)
NO_RECOVERY = ex.Slip(
    "recovery-left-out",
    "left out recovery",
    "Recovery is a way out of the sick state and a way back into the healthy one.",
    KOLMOGOROV,
)


def model(forces: dict[str, float], heading: str = "All the forces of transition are constant") -> str:
    """A table of the forces, each under a name such as "healthy to sick"."""
    rows = "\n".join(f"| {move.capitalize()} | {force:g} |" for move, force in forces.items())
    return f"{heading}, and no other move is possible.\n\n| Transition | Force a year |\n|---|---|\n{rows}"


def sickness(sigma: float, mu: float, rho: float, nu: float) -> dict[str, float]:
    """The forces of the model with recovery."""
    return {"healthy to sick": sigma, "healthy to dead": mu, "sick to healthy": rho, "sick to dead": nu}


def integral(decay: float, end: float, start: float = 0) -> str:
    """The integral of exp(-decay s) from ``start`` to ``end``, in typed notation."""
    opening = f"exp(-{decay:g}*{start:g})" if start else "1"
    return f"({opening} - exp(-{decay:g}*{end:g}))/{decay:g}"


@ex.exercise("states-staying-healthy", "Staying healthy", lesson=10, teaches="exit-force-missing")
def staying_healthy(draw: ex.Draw) -> ex.Problem:
    sigma, mu = draw.decimal(0.02, 0.06, 0.005), draw.decimal(0.004, 0.014, 0.002)
    rho, nu, n = draw.decimal(0.3, 0.8, 0.1), draw.decimal(0.03, 0.08, 0.01), draw.integer(5, 15)
    out = f"({sigma:g} + {mu:g})"
    return ex.Problem(
        "A life is healthy now.",
        model(sickness(sigma, mu, rho, nu)),
        ex.number(
            f"Calculate the probability that the life is healthy throughout the next {n} years.",
            ex.formula(f"exp(-{out}*{n})", name="p").replace(
                note="The life must avoid both ways out of the healthy state. Recovery plays no part."
            ),
            marks=1,
            hints="Which arrows leave the healthy state? No other arrow matters.",
            slips={
                "exit-force-missing": f"exp(-{sigma:g}*{n})",
                ex.Slip(
                    "force-as-a-probability",
                    "treated the forces as yearly probabilities",
                    "A force acts continuously, so survival is an exponential and not a power of 1 - force.",
                    FORCES,
                ): f"(1 - {out})^{n}",
            },
        ),
        ex.working(
            f"Calculate the probability that the life falls sick at least once in the next {n} years.",
            ex.formula(f"{sigma:g}/{out}*(1 - exp(-{out}*{n}))", name="p").replace(
                note=rf"The life stays healthy until some time $s$, and then falls sick: integrate "
                rf"${sigma:g}\,e^{{-{sigma + mu:g}s}}$ from 0 to {n}."
            ),
            marks=2,
            hints="Think of the first sickness. The life must be healthy, and so alive, right up to it.",
            slips={ANY_EXIT: f"1 - exp(-{out}*{n})", "exit-force-missing": f"1 - exp(-{sigma:g}*{n})"},
        ),
        ex.choice(
            f"How does the probability of being healthy at time {n} compare with the answer to part (i)?",
            right="It is larger, because it includes lives who fall sick and recover.",
            wrong={
                "It is the same, because the forces are constant.": "Constant forces do not prevent a "
                "return. The two are equal only if the state cannot be re-entered.",
                "It is smaller, because sick lives have heavier mortality.": "Everyone who is healthy "
                "throughout is healthy at the end, so it cannot be smaller.",
            },
            marks=1,
            why="A transition probability counts every route; an occupancy probability counts only one.",
        ),
    )


def _critical_illness(draw: ex.Draw, condition: str) -> tuple[list[str], tuple[float, ...]]:
    sigma, mu = draw.decimal(0.01, 0.03, 0.002), draw.decimal(0.005, 0.011, 0.002)
    nu, interest = draw.decimal(0.08, 0.16, 0.01), draw.decimal(0.04, 0.06, 0.005)
    n, amount = draw.integer(8, 20), draw.integer(40_000, 120_000, step=10_000)
    text = [
        f"""A policy with a term of {n} years is issued to a healthy life. It pays {money(amount)}
        {condition}. There is no other benefit.
        Interest is {percent(interest)} a year effective.""",
        model({"healthy to ill": sigma, "healthy to dead": mu, "ill to dead": nu}),
    ]
    return text, (sigma, mu, nu, interest, n, amount)


@ex.exercise(
    "states-paid-on-falling-ill",
    "Paid on falling ill",
    lesson=10,
    teaches=["interest-as-force", "exit-force-missing"],
)
def paid_on_falling_ill(draw: ex.Draw) -> ex.Problem:
    text, (sigma, mu, nu, interest, n, amount) = _critical_illness(
        draw, "immediately, if the life falls ill during the term"
    )

    def value(**forces: float) -> ex.Quantity:
        return ex.in_state({"ill": sigma, **forces}, interest, term=n, on={"ill": amount})

    return ex.Problem(
        *text,
        ex.working(
            "Calculate the expected present value of the benefit.",
            value(dead=mu).replace(
                note=rf"The life stays healthy to time $s$ and then falls ill, so integrate ${amount} \times "
                rf"{sigma:g}\,e^{{-(\delta + {sigma:g} + {mu:g})s}}$ from 0 to {n}, with $\delta = \ln(1+i)$."
            ),
            marks=3,
            hints="The sum is paid at the move. Does anything after that matter?",
            slips={
                ex.Slip(
                    "force-of-another-state-added",
                    "added a force that does not lead out of the life's state",
                    "Until the claim the life is healthy, so only the forces out of that state apply.",
                    FORCES,
                ): value(dead=mu, later=nu)
            },
        ),
    )


@ex.exercise("states-paid-if-ill-at-the-end", "Paid if ill at the end", lesson=10)
def paid_if_ill(draw: ex.Draw) -> ex.Problem:
    text, (sigma, mu, nu, interest, n, amount) = _critical_illness(
        draw, "at the end of the term, if the life is then alive and ill"
    )

    def ill(out: float, then: float) -> str:
        return f"{sigma:g}/({then:g} - {out:g})*(exp(-{out:g}*{n}) - exp(-{then:g}*{n}))"

    chance = ex.formula(ill(sigma + mu, nu), name="p").replace(
        note=rf"The life stays healthy to time $s$, falls ill, and survives the remaining ${n} - s$ years: "
        rf"$$p = \int_0^{{{n}}} e^{{-{sigma + mu:g}s}} \times {sigma:g} \times e^{{-{nu:g}({n} - s)}}\,ds$$"
    )
    ever = f"{sigma:g}*{integral(sigma + mu, n)}"
    return ex.Problem(
        *text,
        ex.working(
            "Calculate the probability that the benefit is paid.",
            chance,
            marks=3,
            hints="If the life falls ill at time $s$, for how long must it then survive, and at what force?",
            slips={
                NO_LATER_DEATHS: ever,
                SAME_MORTALITY: ill(sigma + mu, mu),
                "exit-force-missing": ill(sigma, nu),
                ex.Slip(
                    "second-stay-for-the-whole-term",
                    "made the life survive in the second state for the whole term",
                    "A life that moves at time s spends only the remaining n - s years in the new state.",
                    FORCES,
                ): f"{ever}*exp(-{nu:g}*{n})",
            },
        ),
        ex.number(
            "Calculate the expected present value of the benefit.",
            ex.formula(
                f"{amount}*v^{n}*p", Basis(ConstantForce(mu), interest), name="EPV", unit="money", p=chance
            ),
            marks=1,
            hints="The date of payment is fixed, whenever the illness began.",
        ),
    )


@ex.exercise("states-euler-steps", "Kolmogorov's equations, a step at a time", lesson=10)
def euler_steps(draw: ex.Draw) -> ex.Problem:
    sigma, mu = draw.decimal(0.08, 0.2, 0.02), draw.decimal(0.01, 0.03, 0.01)
    rho, nu, h = draw.decimal(0.4, 0.9, 0.1), draw.decimal(0.05, 0.12, 0.01), draw.choice(0.1, 0.2, 0.25)
    well, sick = "{}_tp^{hh}", "{}_tp^{hs}"
    slope, entering = rf"$\frac{{d}}{{dt}}\,{sick} = ", rf"{sigma:g}\,{well}"
    no_deaths = ex.Slip(
        "outflow-missing",
        "left the deaths out of the flow from the state",
        "Every arrow that leaves a state takes probability out of it.",
        KOLMOGOROV,
    )
    healthy = ex.formula(f"1 - {h:g}*({sigma:g} + {mu:g})", name="H").replace(
        note="At time 0 the life is healthy for certain, so nothing flows back from the sick state."
    )
    first = f"{h * sigma:g}"

    def second(leaving: str) -> str:
        return f"{first} + {h:g}*({sigma:g}*H - {leaving}*{first})"

    return ex.Problem(
        f"""A life is healthy at time 0. The probabilities that it is healthy and sick at time $t$ are
        ${well}$ and ${sick}$.""",
        model(sickness(sigma, mu, rho, nu)),
        ex.choice(
            f"Which is Kolmogorov's forward equation for ${sick}$?",
            right=rf"{slope}{entering} - {rho + nu:g}\,{sick}$",
            wrong={
                rf"{slope}{entering} - {nu:g}\,{sick}$": NO_RECOVERY,
                rf"{slope}{entering} - {rho:g}\,{sick}$": no_deaths,
                rf"{slope}{sigma:g}\,{sick} - {rho + nu:g}\,{well}$": "Each force multiplies the "
                "probability of the state that its arrow leaves.",
            },
            marks=1,
            why="The rate of change is the flow in from healthy, less the flows out to healthy and to dead.",
        ),
        ex.number(
            f"Use one step of Euler's method to estimate the probability of being healthy at time {h:g}.",
            healthy,
            marks=1,
            hints="Take the value at time 0, and add the step times the slope at time 0.",
            slips={no_deaths: f"1 - {h:g}*{sigma:g}"},
        ),
        ex.working(
            f"""Use Euler's method, with two steps of {h:g} years, to estimate the probability of being sick
            at time {2 * h:g}.""",
            ex.formula(second(f"({rho:g} + {nu:g})"), name="p", H=healthy).replace(
                note=rf"At time {h:g} the probability of being sick is ${h:g} \times {sigma:g} = {first}$, "
                "and that of being healthy is $H$, from part (ii)."
            ),
            marks=2,
            hints=f"The second step uses the slope at time {h:g}, which needs both probabilities then.",
            slips={
                NO_RECOVERY: second(f"{nu:g}"),
                no_deaths: second(f"{rho:g}"),
                ex.Slip(
                    "slope-not-updated",
                    "used the slope at time 0 for both steps",
                    "Each step of Euler's method starts from the latest probabilities and their slopes.",
                    KOLMOGOROV,
                ): f"{first} + {h:g}*{sigma:g}",
            },
        ),
    )


@ex.exercise("states-sick-by-any-route", "Sick, by any route", lesson=10)
def any_route(draw: ex.Draw) -> ex.Problem:
    sigma, mu = draw.decimal(0.04, 0.1, 0.01), draw.decimal(0.01, 0.02, 0.005)
    rho, force = draw.decimal(0.2, 0.5, 0.05), draw.decimal(0.03, 0.05, 0.005)
    t, amount = draw.integer(3, 6), draw.integer(10_000, 24_000, step=2_000)

    def sick(back: float) -> str:
        return f"{sigma:g}/{sigma + back:g}*(exp(-{mu:g}*{t}) - exp(-{mu + sigma + back:g}*{t}))"

    def value(back: float) -> str:
        return f"{amount}*{sigma:g}/{sigma + back:g}*(1/{force + mu:g} - 1/{force + mu + sigma + back:g})"

    return ex.Problem(
        "A life is healthy at time 0. Sickness does not affect mortality.",
        model(sickness(sigma, mu, rho, mu)),
        ex.working(
            f"""By solving Kolmogorov's forward equation, calculate the probability that the life is sick at
            time {t}.""",
            ex.formula(sick(rho), name="p").replace(
                note=rf"Let $p(t)$ be the probability of being sick. That of being healthy is "
                rf"$e^{{-{mu:g}t}} - p(t)$, so $$p'(t) + {sigma + rho + mu:g}\,p(t) = {sigma:g}\,"
                rf"e^{{-{mu:g}t}}$$ Multiply by $e^{{{sigma + rho + mu:g}t}}$ and integrate, with $p(0) = 0$."
            ),
            marks=4,
            hints=[
                "With one force of mortality, the probabilities of healthy and sick have a known sum.",
                "Use that sum to remove the healthy state from the equation, and find an integrating factor.",
            ],
            slips={
                NO_RECOVERY: sick(0),
                ex.Slip(
                    "first-spell-only",
                    "counted only the first spell of sickness",
                    "A life that recovers can fall sick again, and a transition probability includes that.",
                    KOLMOGOROV,
                ): f"{sigma:g}/{rho - sigma:g}*(exp(-{sigma + mu:g}*{t}) - exp(-{rho + mu:g}*{t}))",
            },
        ),
        ex.working(
            f"""Calculate the expected present value of {money(amount)} a year, paid continuously whenever the
            life is sick, with no time limit. The force of interest is {force:g}.""",
            ex.formula(value(rho), name="EPV", unit="money").replace(
                note=rf"Multiply $p(t)$ by ${amount}\,e^{{-{force:g}t}}$, and integrate from 0 to infinity."
            ),
            marks=3,
            hints="Keep $t$ as a letter in the probability from part (i). Each term is an exponential.",
            slips={NO_RECOVERY: value(0)},
        ),
    )


@ex.exercise("states-widows-annuity", "When bereavement changes mortality", lesson=10)
def widows_annuity(draw: ex.Draw) -> ex.Problem:
    his, hers = draw.decimal(0.03, 0.045, 0.005), draw.decimal(0.016, 0.026, 0.002)
    alone, force = round(hers * draw.choice(1.25, 1.5), 4), draw.decimal(0.03, 0.05, 0.005)
    amount = draw.integer(8_000, 20_000, step=1_000)

    def value(first: str, then: float) -> str:
        return f"{his:g}/({force:g} + {first})*{amount}/({force:g} + {then:g})"

    both = f"{his:g} + {hers:g}"
    return ex.Problem(
        f"""A husband and wife are both alive. While that is so, their forces of mortality are {his:g} and
        {hers:g} respectively, and they cannot die at the same moment. After his death, her force of mortality
        is {alone:g}. These forces are constant, and the force of interest is {force:g}.""",
        ex.working(
            f"""Calculate the expected present value of {money(amount)} a year, paid continuously to the wife
            from her husband's death for the rest of her life.""",
            ex.formula(value(both, alone), name="EPV", unit="money").replace(
                note="The first factor values 1 paid on the move from both alive to widowed. The second is "
                "the value of the annuity at that moment, which is the same whenever it comes."
            ),
            marks=3,
            hints="Value the annuity at the moment of his death, and treat that as a lump sum on the move.",
            slips={SAME_MORTALITY: value(both, hers), "exit-force-missing": value(f"{his:g}", alone)},
        ),
    )
