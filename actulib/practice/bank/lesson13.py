"""Exercises for lesson 13: disability premiums by occupation, after Šťastný (1938)."""

from actulib.practice import authoring as ex
from actulib.practice.authoring import money, percent

PREMIUM = "Lesson 13, The premium"
BENEFITS = "Lesson 13, Three benefits in one"

EXTRA_ONLY = ex.Slip(
    "k-for-one-plus-k",
    "multiplied by k in place of 1 + k",
    "k is the extra disablement. The occupation has the standard disablement as well.",
    "Lesson 13, The exact ratio",
)
NOT_WAIVED = ex.Slip(
    "disabled-lives-pay-premiums",
    "let the premiums continue after disablement",
    "Premiums are paid only while active, so disablement ends them just as death does.",
    PREMIUM,
)


@ex.exercise("occupation-three-benefits", "One table for three benefits", lesson=13)
def three_benefits(draw: ex.Draw) -> ex.Problem:
    unit, k = draw.decimal(0.02, 0.045, 0.0005), draw.choice(0.25, 0.4, 0.6, 0.75)
    assured, main = draw.integer(60_000, 150_000, step=10_000), draw.integer(1_800, 3_600, step=100)
    basis, rated = draw.basis(draw.choice(0.035, 0.04, 0.045, 0.05)), f"{1 + k:g}*{unit:g}"
    return ex.Problem(
        f"""For a standard life of a certain age, a disability annuity of 1 a year until 65 has a premium of
        {unit:g} a year. Annuity and premium are paid continuously, the premium while active until 65. There
        is no recovery, and interest is {percent(basis.interest)} a year effective.""",
        f"""A roofer of that age has a force of disablement {percent(k)} higher than standard at every age,
        and standard mortality. The roofer holds an endowment assurance of {money(assured)}, paid at 65 or
        immediately on earlier death, for which the premium is {money(main)} a year, paid continuously. Use
        the rule that a disability premium is proportional to the force of disablement. Each option below is
        priced alone, and paid for while active.""",
        ex.number(
            "Estimate the yearly premium for waiving the endowment's premium after disablement.",
            ex.formula(f"{rated}*{main}", name="P", unit="money").replace(
                note="The waiver is a disability annuity of the endowment's premium."
            ),
            marks=1,
            decimals=2,
            hints="A waiver is an annuity, paid to the insurer on the policyholder's behalf.",
            slips={EXTRA_ONLY: f"{k:g}*{unit:g}*{main}"},
        ),
        ex.working(
            """Estimate the yearly premium for having the sum assured paid at disablement before 65, instead
            of at death or maturity. The endowment's own premiums go on until 65 or earlier death.""",
            ex.formula(f"{rated}*delta*{assured}", basis, name="P", unit="money").replace(
                note=r"Paying $S$ early costs the interest on it, $\delta S$ a year, until death or "
                r"maturity. That is a disability annuity of $\delta S$."
            ),
            marks=2.5,
            decimals=2,
            hints="The sum would be paid in any case. What does the insurer lose by paying it early?",
            slips={
                EXTRA_ONLY: f"{k:g}*{unit:g}*delta*{assured}",
                ex.Slip(
                    "advance-at-the-effective-rate",
                    "used i for the interest that is lost",
                    "The table prices an annuity that is paid continuously, so the interest is δ a year.",
                    BENEFITS,
                ): f"{rated}*i*{assured}",
                ex.Slip(
                    "advanced-sum-as-an-annuity",
                    "priced an annuity of the whole sum assured",
                    "The sum is only brought forward, so the cost is the interest on it.",
                    BENEFITS,
                ): f"{rated}*{assured}",
            },
        ),
    )


@ex.exercise("occupation-for-life", "When the rule is exact", lesson=13)
def for_life(draw: ex.Draw) -> ex.Problem:
    nu, active = draw.decimal(0.004, 0.012, 0.001), draw.decimal(0.015, 0.025, 0.001)
    disabled, force = draw.decimal(0.05, 0.09, 0.005), draw.decimal(0.03, 0.045, 0.005)
    factor, amount = draw.choice(1.5, 2.5, 3), draw.integer(10_000, 30_000, step=2_000)
    rated = f"{factor:g}*{nu:g}"
    wrong_mortality = ex.Slip(
        "claim-on-active-mortality",
        "valued the claim with the mortality of active lives",
        "The annuity is paid to a disabled life, and ends at that life's force of mortality.",
        PREMIUM,
    )
    return ex.Problem(
        f"""An active life buys an annuity of {money(amount)} a year, paid continuously from disablement until
        death. A level premium is paid continuously while active, with no age limit. There is no recovery.""",
        f"""All forces are constant. For a standard life the force of disablement is {nu:g}. The force of
        mortality is {active:g} while active and {disabled:g} while disabled, and the force of interest is
        {force:g}. This life's occupation multiplies the force of disablement by {factor:g}.""",
        ex.working(
            "Calculate the yearly rate of premium for this life.",
            ex.formula(f"{amount}*{rated}/({force:g} + {disabled:g})", name="P", unit="money").replace(
                note="A claim is worth the annuity divided by the sum of the forces of interest and "
                "disabled mortality, whenever it starts. Claims and premiums both arise while "
                "active, so the value of the annuity while active cancels."
            ),
            marks=3,
            decimals=2,
            hints="Value one claim at its start. Then compare the integrals for claims and for premiums.",
            slips={
                wrong_mortality: f"{amount}*{rated}/({force:g} + {active:g})",
                EXTRA_ONLY: f"{amount}*{factor - 1:g}*{nu:g}/({force:g} + {disabled:g})",
                NOT_WAIVED: f"{amount}*{rated}/({force:g} + {disabled:g})"
                f"/(1 + {rated}/({force:g} + {disabled:g}))",
            },
        ),
        ex.choice(
            f"This is exactly {factor:g} times the standard premium. Why?",
            right="The cost of cover is the same at every time, so the active life's reserve is always zero.",
            wrong={
                "Constant forces make the rule exact, with or without an age limit.": "With an age limit, a "
                "late claim is worth less than an early one, and the rule is not exact.",
                "The occupation leaves the value of the premium annuity unchanged.": "That annuity falls, "
                "but the same annuity is a factor of the value of the claims.",
                "The force of disablement is small.": "That makes the rule close in general, but not exact.",
            },
            marks=1,
            why="Claims and premiums then have the same weights in time, so the two averages are equal.",
        ),
    )


@ex.exercise("occupation-fixed-term", "Testing the rule on a fixed term", lesson=13)
def fixed_term(draw: ex.Draw) -> ex.Problem:
    nu, mu = draw.decimal(0.01, 0.02, 0.002), draw.decimal(0.004, 0.009, 0.001)
    interest, n = draw.choice(0.03, 0.04, 0.05), draw.integer(15, 25, step=5)
    factor, amount = draw.choice(1.5, 2.5, 3), draw.integer(10_000, 30_000, step=2_000)

    def annuity(name: str, **forces: float) -> ex.Quantity:
        return ex.in_state(forces, interest, term=n, annuity=1).replace(name=name, unit="number")

    alive, active = annuity("L", dead=mu), annuity("U", dead=mu, disabled=nu)
    rated = annuity("Y", dead=mu, disabled=round(factor * nu, 6))
    standard = ex.formula(f"{amount}*(L - U)/U", name="P", unit="money", L=alive, U=active).replace(
        note="An annuity while disabled is an annuity while alive less one while active."
    )
    return ex.Problem(
        f"""A policy for {n} years, issued to an active life, pays {money(amount)} a year continuously while
        the life is disabled within the term. A level premium is paid continuously while the life is active
        within the term. There is no recovery.""",
        f"""The force of mortality is {mu:g}, whether active or disabled. For a standard life the force of
        disablement is {nu:g}. Interest is {percent(interest)} a year effective.""",
        ex.working(
            f"Calculate L, the value of 1 a year paid continuously for up to {n} years while alive.",
            alive,
            marks=1.5,
            decimals=4,
            hints="Mortality is the same in both states, so disablement does not affect this annuity.",
        ),
        ex.working(
            "Calculate U, the value of the same annuity paid only while a standard life is active.",
            active,
            marks=1.5,
            decimals=4,
            hints="There are two ways to stop being active.",
        ),
        ex.working(
            "Calculate the yearly rate of premium for a standard life.",
            standard,
            marks=2,
            decimals=2,
            hints="A life that is alive and not active is disabled.",
            slips={NOT_WAIVED: f"{amount}*(L - U)/L"},
        ),
        ex.working(
            f"""An occupation multiplies the force of disablement by {factor:g}. Calculate the exact yearly
            rate of premium for that occupation. You may write Y for its annuity while active.""",
            ex.formula(
                f"{amount}*(L - Y)/Y", name="Q", unit="money", L=alive, U=active, P=standard, Y=rated
            ).replace(
                note="The annuity while alive is unchanged. Only the annuity while active falls, to $Y$."
            ),
            marks=3,
            decimals=2,
            hints="Only one of the two annuities changes.",
            slips={
                NOT_WAIVED: f"{amount}*(L - Y)/L",
                ex.Slip(
                    "rule-for-exact-premium",
                    "multiplied the standard premium by the factor",
                    "That is the rule of thumb. The exact premium allows for fewer lives staying active.",
                    "Lesson 13, The exact ratio",
                ): f"{factor:g}*P",
                ex.Slip(
                    "premium-annuity-not-rated",
                    "kept the standard annuity for the premiums",
                    "More disablement also means that fewer premiums are paid.",
                    PREMIUM,
                ): f"{amount}*(L - Y)/U",
            },
        ),
        ex.choice(
            f"The exact premium is more than {factor:g} times the standard one. Why?",
            right="The reserve is negative, and the insurer loses that asset at each extra disablement.",
            wrong={
                "The reserve is positive, and each extra disablement releases it.": "A release would lower "
                "the premium. Here the cost of cover falls with time, so no positive reserve builds up.",
                "The occupation makes each claim last longer.": "Disabled mortality has not changed.",
                "It always is, when a force of disablement is multiplied.": "Where the cost of cover rises "
                "with age, as for young entrants, the ratio is below the factor.",
            },
            marks=1,
            why="With a constant force, cover gets cheaper as the end nears, so premiums lag behind costs.",
        ),
    )
