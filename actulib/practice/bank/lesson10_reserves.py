"""Exercises for lesson 10: premiums and state reserves with constant forces."""

from actulib.practice import authoring as ex
from actulib.practice.authoring import money, percent
from actulib.practice.bank.lesson10 import NO_RECOVERY, PRICING, SAME_MORTALITY, integral, model

RESERVES = "Lesson 10, State reserves"


@ex.exercise("states-deferred-spell", "One spell of sickness", lesson=10, teaches="integral-not-restarted")
def deferred_spell(draw: ex.Draw) -> ex.Problem:
    rho, nu = draw.decimal(0.3, 0.7, 0.05), draw.decimal(0.04, 0.09, 0.01)
    force, months = draw.decimal(0.03, 0.05, 0.005), draw.choice(3, 6, 9)
    n, t, amount = draw.integer(4, 6), draw.integer(1, 2), draw.integer(12_000, 30_000, step=2_000)
    decay, wait = force + rho + nu, months / 12
    return ex.Problem(
        f"""A policyholder has just fallen sick, at time 0. Nothing is paid for the first {months} months of
        the sickness. After that, {money(amount)} a year is paid continuously until recovery, death or time
        {n}, whichever comes first. Ignore any later spell of sickness, and all premiums and expenses.""",
        f"""The force of recovery is {rho:g}, the force of mortality while sick is {nu:g}, and the force of
        interest is {force:g}. All three are constant, and time is in years.""",
        ex.working(
            "Calculate the expected present value of the benefit at time 0.",
            ex.formula(f"{amount}*{integral(decay, n, wait)}", name="EPV", unit="money").replace(
                note=rf"A payment at time $s$ needs unbroken sickness from 0 to $s$. The forces add up to "
                rf"{decay:g}, so integrate ${amount}\,e^{{-{decay:g}s}}$ from {wait:g} to {n}."
            ),
            marks=3,
            hints="The wait changes the lower limit of the integral, and nothing else.",
            slips={
                NO_RECOVERY: f"{amount}*{integral(force + nu, n, wait)}",
                "exit-force-missing": f"{amount}*{integral(force + rho, n, wait)}",
                ex.Slip(
                    "wait-not-survived",
                    "shortened the annuity but started it at once",
                    "The life must stay sick through the deferred period, and the payments come later.",
                    PRICING,
                ): f"{amount}*{integral(decay, n - wait)}",
            },
        ),
        ex.working(
            f"At time {t} the same sickness continues. Calculate the reserve for the rest of the claim.",
            ex.in_state(
                {"healthy": rho, "dead": nu}, force_of_interest=force, term=n, t=t, annuity=amount
            ).replace(note="The wait is over, so value an annuity while sick for the rest of the term."),
            marks=2,
            hints="The wait is over, and it is known that the life is sick now.",
        ),
    )


@ex.exercise(
    "states-illness-endowment",
    "An endowment with critical illness cover",
    lesson=10,
    teaches=["interest-as-force", "exit-force-missing", "integral-not-restarted"],
)
def illness_endowment(draw: ex.Draw) -> ex.Problem:
    sigma, mu = draw.decimal(0.008, 0.02, 0.002), draw.decimal(0.003, 0.007, 0.002)
    interest, n, t = draw.decimal(0.04, 0.06, 0.005), draw.choice(15, 20, 25), draw.integer(6, 12)
    maturity = draw.integer(30_000, 60_000, step=10_000)
    forces, on = {"ill": sigma, "dead": mu}, {"ill": maturity + 20_000, "dead": 2 * maturity + 20_000}
    benefits = ex.in_state(forces, interest, term=n, on=on, maturity=maturity).replace(
        note="While the life is healthy, claims cost each sum times its force, a year. Value that as an "
        r"annuity while healthy, with $\delta = \ln(1+i)$, and add the maturity benefit."
    )
    unit = ex.in_state(forces, interest, term=n, annuity=1).replace(
        name="U", unit="number", note="Let $U$ be the value of 1 a year while healthy."
    )
    premium = ex.formula("P*U = EPV", unit="money", U=unit, EPV=benefits)
    return ex.Problem(
        f"""A {n}-year policy is issued to a healthy life. It pays {money(on["ill"])} immediately on critical
        illness, {money(on["dead"])} immediately on death while healthy, or {money(maturity)} at the end of
        the term if neither has happened. The policy ends with the first of these payments. A level premium is
        paid continuously until then.""",
        f"""The force of critical illness is {sigma:g} and the force of mortality while healthy is {mu:g}, at
        all ages. Interest is {percent(interest)} a year effective. Ignore expenses.""",
        ex.working(
            "Calculate the expected present value of the benefits at issue.",
            benefits,
            marks=4,
            hints="All three benefits need the life to have stayed healthy until they are paid.",
        ),
        ex.working(
            "Calculate the yearly rate of premium.",
            premium,
            marks=2,
            hints="The integral for the premiums has already appeared in part (i).",
        ),
        ex.working(
            f"Calculate the prospective reserve at time {t} for a healthy life, on the same basis.",
            ex.in_state(forces, interest, term=n, t=t, on=on, maturity=maturity, premium=premium).replace(
                note=f"Start the clock again, with {n - t} years left."
            ),
            marks=3,
            hints="Value a new policy for the term that is left, but with the old premium.",
            slips={
                "future-premiums-left-out": ex.in_state(
                    forces, interest, term=n, t=t, on=on, maturity=maturity
                )
            },
        ),
        ex.choice(
            "Suppose that there were no maturity benefit, and the premium were reduced to match. What would "
            "the reserve for a healthy life be during the term?",
            right="Zero throughout.",
            wrong={
                "Positive, rising and then falling to zero.": "That shape comes from forces that rise with "
                "age, and these do not.",
                "Negative throughout.": "That needs claims to cost more early on than later.",
                "Positive, and rising throughout.": "With nothing to pay at the end, it must finish at zero.",
            },
            marks=1,
            why="Claims cost the same at every moment, so the premium pays for them as they arise.",
        ),
    )


@ex.exercise("states-stepped-cover", "Cover that steps up", lesson=10, teaches="integral-not-restarted")
def stepped_cover(draw: ex.Draw) -> ex.Problem:
    sigma, mu = draw.decimal(0.006, 0.014, 0.002), draw.decimal(0.003, 0.007, 0.002)
    force, n, m = draw.decimal(0.03, 0.05, 0.005), draw.choice(20, 25), draw.choice(8, 10)
    low, t = draw.integer(40_000, 80_000, step=10_000), draw.integer(4, 6)
    high, initial = low + draw.integer(50_000, 80_000, step=10_000), draw.integer(150, 300, step=50)
    share, decay = draw.choice(0.04, 0.05, 0.06), force + sigma + mu

    def claims(k: float, step: float, end: float, start: float = 0) -> str:
        return f"{sigma:g}*({low}*{integral(k, step, start)} + {high}*{integral(k, end, step)})"

    def income(k: float, end: float, start: float = 0) -> str:
        return f"{1 - share:g}*P*{integral(k, end, start)}"

    benefits = ex.formula(claims(decay, m, n), name="EPV", unit="money").replace(
        note=rf"The forces of interest, illness and mortality add up to {decay:g}. Integrate "
        rf"${sigma:g}\,e^{{-{decay:g}s}}$ times the sum insured, from 0 to {m} and from {m} to {n}."
    )
    premium = ex.formula(f"{income(decay, n)} = EPV + {initial}", unit="money", EPV=benefits)
    future = ex.formula(claims(decay, m - t, n - t), name="B", unit="money").replace(
        note=f"Counting from time {t}, the sum steps up after {m - t} years and ends after {n - t}."
    )
    return ex.Problem(
        f"""A {n}-year critical illness policy is issued to a healthy life. It pays {money(low)} immediately
        on illness in the first {m} years, or {money(high)} immediately on illness in the rest of the term,
        and then ends. Nothing is paid on death or at the end of the term. A level premium is paid
        continuously during the term while the life is healthy.""",
        f"""The force of illness is {sigma:g}, the force of mortality while healthy is {mu:g}, and the force
        of interest is {force:g}, all constant. Expenses are {money(initial)} at issue and {percent(share)} of
        all premiums as they are paid.""",
        ex.working(
            "Calculate the expected present value of the benefit at issue.",
            benefits,
            marks=4,
            hints="Split the integral where the sum changes. Both pieces are discounted to time 0.",
            slips={
                "exit-force-missing": claims(force + sigma, m, n),
                ex.Slip(
                    "later-cover-not-deferred",
                    "valued the later cover as if it began at once",
                    "The life must stay healthy until that cover starts, and its claims are discounted more.",
                    PRICING,
                ): f"{sigma:g}*({low}*{integral(decay, m)} + {high}*{integral(decay, n - m)})",
            },
        ),
        ex.show_that(
            "the yearly rate of gross premium",
            premium,
            marks=2,
            hints="Premiums less their expenses pay for the benefit and the initial expense.",
            slips={
                ex.Slip(
                    "premiums-certain",
                    "valued the premiums as an annuity certain",
                    "Premiums are paid only while the life is healthy, so illness and death both end them.",
                    PRICING,
                ): f"{income(force, n)} = EPV + {initial}"
            },
        ),
        ex.working(
            f"""Using the premium given in part (ii), calculate the prospective gross premium reserve at time
            {t} for a healthy life, on the same basis.""",
            ex.formula(f"B - {income(decay, n - t)}", name="V", unit="money", B=future, P=premium),
            marks=4,
            decimals=0,
            hints="Measure both the step and the end of the term from the date of the valuation.",
            slips={
                "integral-not-restarted": f"{claims(decay, m, n, start=t)} - {income(decay, n, start=t)}",
                "future-premiums-left-out": claims(decay, m - t, n - t),
                ex.Slip(
                    "step-not-brought-forward",
                    "shortened the term but left the step as far away as it was at issue",
                    "When the clock starts again, every future date comes nearer by the time that has gone.",
                    RESERVES,
                ): f"{claims(decay, m, n - t)} - {income(decay, n - t)}",
            },
        ),
        ex.choice(
            "When is the reserve for a healthy life at its highest?",
            right=f"At time {m}, when the sum steps up.",
            wrong={
                "Just after issue.": "Just after issue it is negative, by the initial expense.",
                f"Just before time {n}.": "Nothing is paid at the end, so it runs down to zero.",
                "It is level, because the forces are constant.": "The cost of claims changes with the sum "
                "insured, while the premium does not.",
            },
            marks=1,
            why="The premium exceeds the cost of claims until the step, and falls short of it afterwards.",
        ),
    )


@ex.exercise("states-income-protection", "Income protection", lesson=10, teaches="integral-not-restarted")
def income_protection(draw: ex.Draw) -> ex.Problem:
    sigma, mu = draw.decimal(0.008, 0.016, 0.002), draw.decimal(0.003, 0.007, 0.002)
    nu, force = draw.decimal(0.07, 0.12, 0.01), draw.decimal(0.03, 0.05, 0.005)
    n, t, amount = draw.choice(20, 25), draw.integer(8, 13), draw.integer(15_000, 30_000, step=2_500)
    out = sigma + mu

    def claims(years: float, leaving: float = out, dying: float = nu) -> str:
        gap = f"{integral(force + leaving, years)} - {integral(force + dying, years)}"
        return f"{amount}*{sigma:g}/({dying:g} - {leaving:g})*({gap})"

    benefits = ex.formula(claims(n), name="EPV", unit="money").replace(
        note=rf"The probability of being disabled at time $s$ is $$\int_0^s e^{{-{out:g}u}} \times {sigma:g} "
        rf"\times e^{{-{nu:g}(s - u)}}\,du = \frac{{{sigma:g}}}{{{nu:g} - {out:g}}}\,(e^{{-{out:g}s}} - "
        rf"e^{{-{nu:g}s}})$$ Multiply by ${amount}\,e^{{-{force:g}s}}$, and integrate from 0 to {n}."
    )
    premium = ex.formula(f"P*{integral(force + out, n)} = EPV", unit="money", EPV=benefits)
    return ex.Problem(
        f"""A {n}-year policy is issued to a healthy life. It pays {money(amount)} a year continuously while
        the life is disabled, and all payments stop at the end of the term. A level premium is paid
        continuously during the term while the life is healthy. The force of interest is {force:g}. Ignore
        expenses, and find reserves on the premium basis.""",
        model({"healthy to disabled": sigma, "healthy to dead": mu, "disabled to dead": nu}),
        ex.working(
            "Calculate the expected present value of the benefit at issue.",
            benefits,
            marks=5,
            decimals=0,
            hints="First find the probability of being disabled at time $s$, as two exponentials.",
            slips={
                SAME_MORTALITY: claims(n, dying=mu),
                "exit-force-missing": claims(n, leaving=sigma),
                ex.Slip(
                    "claim-outlasts-the-term",
                    "let each claim run for life",
                    "Payments stop at the end of the term, so a late claim is worth less than an early one.",
                    PRICING,
                ): f"{sigma:g}*{amount}/{force + nu:g}*{integral(force + out, n)}",
            },
        ),
        ex.number(
            "Calculate the yearly rate of premium.",
            premium,
            marks=1,
            hints="Divide by the value of 1 a year while healthy.",
            slips={
                ex.Slip(
                    "premiums-while-claiming",
                    "let the premiums continue during disablement",
                    "Premiums are paid only while the life is healthy, so disablement ends them too.",
                    PRICING,
                ): f"P*{integral(force + mu, n)} = EPV"
            },
        ),
        ex.working(
            f"Calculate the reserve at time {t} for a disabled life.",
            ex.in_state({"dead": nu}, force_of_interest=force, term=n, t=t, annuity=amount).replace(
                note="No premiums remain, so value an annuity until death or the end of the term."
            ),
            marks=2,
            hints="This life will pay no more premiums, and has one way out of its state.",
            slips={
                SAME_MORTALITY: ex.in_state(
                    {"dead": mu}, force_of_interest=force, term=n, t=t, annuity=amount
                )
            },
        ),
        ex.working(
            f"Calculate the reserve at time {t} for a healthy life, with a minus sign if it is negative.",
            ex.formula(
                f"{claims(n - t)} - P*{integral(force + out, n - t)}", name="V", unit="money", P=premium
            ).replace(note=f"The formulas of parts (i) and (ii) apply, with {n - t} years in place of {n}."),
            marks=3,
            decimals=0,
            hints="The forces are constant, so this life is like a new entrant with a shorter term.",
            slips={"future-premiums-left-out": claims(n - t)},
        ),
        ex.choice(
            "Which change would prevent a negative reserve for a healthy life in the last five years?",
            right="Charging a higher premium, which stops five years before the end.",
            wrong={
                "Doubling the benefit and the premium.": "That doubles the reserve, which is negative.",
                "Charging a lower premium at first and a higher one later.": "That leaves more premium still "
                "to come, which lowers the reserve.",
                "Stopping the benefit five years sooner, with premiums for the full term.": "The last five "
                "years would have premiums and no cover, so the reserve would be negative.",
            },
            marks=1,
            why="Late claims are short and cheap, so a level premium overpays at the end and the reserve is "
            "negative. Once premiums have stopped, it cannot be.",
        ),
    )
