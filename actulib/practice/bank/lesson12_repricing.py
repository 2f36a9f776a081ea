"""Exercises for lesson 12: repricing on a recovered basis, after Smid (1980)."""

from actulib.papers import smid
from actulib.practice import authoring as ex
from actulib.practice.authoring import percent
from actulib.practice.bank.lesson12 import (
    COVER,
    FULL_TERM,
    NO_DELAY_DISCOUNT,
    PER_THOUSAND,
    RISK_PREMIUM,
    TIMING,
    WAIVER_REVERSED,
    WAIVER_RULE,
    claim,
    claim_rule,
    inception_slips,
    recovered,
)

REPRICING = "Lesson 12, Repricing"

OLD_END = ex.Slip(
    "claims-to-the-old-terminal-age",
    "let the claims run to the terminal age of the old tariff",
    "A lower terminal age shortens every claim, as well as the period of cover.",
    REPRICING,
)


@ex.exercise("tariff-short-cover", "Repricing a short policy", lesson=12)
def short_cover(draw: ex.Draw) -> ex.Problem:
    found, end = recovered(draw), draw.choice(55, 58, 60)
    age, basis, guess = end - 3, found.basis, found.claim_annuity
    places, rate = found.tariff.position([age, age + 1, age + 2]), basis.interest + guess.C
    starts = [f"{found.inception_rates[k]:.5f}" for k in places]
    stays = [f"{found.active_survival[k]:.5f}" for k in places]

    def benefits(years: float = 1.5, discount: str = "v^1.5*") -> str:
        first, second = claim(guess, years, rate), claim(guess, years - 1, rate)
        return f"10000*{discount}({starts[0]}*{first} + v*{stays[0]}*{starts[1]}*{second})"

    value = ex.formula(benefits(), basis, name="EPV", unit="money").replace(
        note="Claims from the first two years start at times 1.5 and 2.5, with 1.5 and 0.5 years "
        "to run. A claim from the third year would start after the cover has ended."
    )
    rows = "".join(f"\n| {age + k} | {starts[k]} | {stays[k]} |" for k in range(3))
    return ex.Problem(
        f"""An active life aged exactly {age} buys a disability annuity of £10,000 a year, paid continuously
        during a claim until age {end} at the latest. Level net premiums are paid yearly in advance for three
        years while the life is active. {TIMING}""",
        f"""Interest is {percent(basis.interest)} a year effective. {claim_rule(guess)} The rates in the
        table were found from cover to age 65, and hold for this cover too.""",
        f"| Age $x$ | Inception rate $i_x$ | Active survival $p^{{aa}}_x$ |\n|---|---|---|{rows}",
        ex.working(
            "Calculate the expected present value of the benefit.",
            value,
            marks=4,
            decimals=2,
            hints="For each year of disablement, when does the claim start, and how long can it then run?",
            slips={
                OLD_END: benefits(63.5 - age),
                NO_DELAY_DISCOUNT: benefits(discount=""),
                FULL_TERM: f"{benefits(3)} + 10000*v^3.5*{stays[0]}*{stays[1]}*{starts[2]}"
                f"*{claim(guess, 1, rate)}",
            },
        ),
        ex.working(
            "Calculate the annual premium. You may write EPV for your answer to part (i).",
            ex.formula(
                f"EPV/(1 + v*{stays[0]} + v^2*{stays[0]}*{stays[1]})",
                basis,
                name="P",
                unit="money",
                EPV=value,
            ),
            marks=2,
            decimals=2,
            hints="There are three premiums, although disablement in the last year leads to no claim.",
            slips={
                ex.Slip(
                    "repriced-premiums-certain",
                    "valued the premiums as certain",
                    "They stop on death and are waived during a claim, so each needs the active survival.",
                    REPRICING,
                ): "EPV/(1 + v + v^2)"
            },
        ),
    )


@ex.exercise("tariff-errors-cancel", "A bad guess and a good price", lesson=12)
def errors_cancel(draw: ex.Draw) -> ex.Problem:
    age, risk = draw.integer(38, 48), draw.integer(30, 70)
    long, short = (
        round(float(smid.CLAIM_ANNUITIES["I"].value(end - age - 1.5, 0.04)), 2) for end in (65, 55)
    )
    share = draw.decimal(0.6, 0.75, 0.01)
    true_long, true_short = round(share * long, 2), round((share + draw.decimal(0.02, 0.04, 0.01)) * short, 2)
    section = "Lesson 12, Why the errors cancel"
    uncorrected = ex.Slip(
        "true-rate-with-guessed-claim",
        "combined the true inception rate with the guessed value of a claim",
        "Smid's rate is recovered with the same guess, so it errs in the opposite direction.",
        section,
    )
    return ex.Problem(
        f"""For disability cover to age 65, a tariff implies a risk premium of £{risk} at age {age}. The table
        shows the value of a claim of 1 a year that arises from disablement at that age: as an actuary
        guesses it, and as it truly is. The actuary knows only the guesses, and follows Smid's method: find
        the rate of claim that gives this risk premium, and use it to price other cover.""",
        f"""| Value at the start of the claim | To age 65 | To age 55 |
        |---|---|---|
        | Guessed | {long:.2f} | {short:.2f} |
        | True | {true_long:.2f} | {true_short:.2f} |""",
        ex.number(
            f"Calculate the risk premium at age {age} for the same benefit to age 55, by Smid's method.",
            ex.formula(f"{risk}*{short}/{long}", name="W", unit="money").replace(
                note="Recovering the inception rate divides by the guess to 65, and repricing multiplies "
                "by the guess to 55. The discount cancels."
            ),
            marks=1.5,
            decimals=2,
            hints="The recovered inception rate and the discount are the same for both terminal ages.",
            slips={uncorrected: f"{risk}*{short}/{true_long}"},
        ),
        ex.number(
            "Calculate its error, relative to the true risk premium. An underestimate is negative.",
            ex.formula(f"({short}/{long})/({true_short}/{true_long}) - 1", unit="percent").replace(
                note="The true risk premium uses the ratio of the true values in the same way."
            ),
            marks=1.5,
            decimals=1,
            hints="The true risk premium is found in the same way, from the true values.",
            slips={uncorrected: f"{short}/{true_short} - 1"},
        ),
        ex.choice(
            "Which guess would give exactly the true risk premium for every lower terminal age?",
            right="One that is 40% too high, however long the claim has to run.",
            wrong={
                "One that is too high by 0.1, however long the claim has to run.": "A fixed addition is a "
                "larger share of a short claim, so it changes the ratio.",
                "One that is right for cover to 65, and 5% too high for shorter cover.": "The "
                "inception rates are then right, and nothing offsets the 5%.",
                "Any guess that gives back the tariff to 65.": "Every guess does that.",
            },
            marks=1,
            why="Only the ratio of two claim values enters the new premium, so a constant factor cancels.",
        ),
    )


@ex.exercise("tariff-to-new-cover", "From a tariff to a new price", lesson=12)
def to_new_cover(draw: ex.Draw) -> ex.Problem:
    found, x, end = recovered(draw), draw.integer(36, 48), draw.choice(55, 60)
    basis, guess = found.basis, smid.CLAIM_ANNUITIES[draw.choice("II", "IV")]
    first, second = (round(1000 * float(found.tariff.rate(age)), 2) for age in (x, x + 1))
    life, rate = f"adue:{x}:<{65 - x}>", basis.interest + guess.C
    active = ex.formula(f"{life}/(1 + {first / 1000:g})", basis, name="U").replace(
        note="Per unit, $P$ paid while active has the same value as $P/(1 + P)$ paid while alive."
    )
    risk = ex.formula(f"{first}*U - {second}*(U - 1)", name="W", unit="money", U=active).replace(
        note="All future cover is worth this age's premium times U. The cover from next year is "
        "bought by the next age's premium, paid from then on: an annuity of U − 1."
    )
    inception = ex.formula(f"W/(v^1.5*{claim(guess, 63.5 - x, rate)})", basis, name="Z", W=risk).replace(
        note=f"The claim starts in 1.5 years, and can then run for {63.5 - x:g}. The cap does not apply."
    )
    return ex.Problem(
        f"""{COVER} {TIMING} The office has lost its disability basis. For £1,000 a year of benefit, its
        tariff is £{first:.2f} for entry at exact age {x} and £{second:.2f} at exact age {x + 1}.
        {RISK_PREMIUM}""",
        f"{WAIVER_RULE} {claim_rule(guess)}",
        ex.describe(basis, "Basis for all lives together, active or not"),
        ex.working(
            f"Calculate U, the value at age {x} of an annuity-due of 1 a year, paid until 65 while active.",
            active,
            marks=2,
            decimals=3,
            hints="Start from the annuity on the life table, and use the premium per unit of benefit.",
            slips={
                PER_THOUSAND: f"{life}/(1 + {first})",
                WAIVER_REVERSED: f"{life}*(1 + {first / 1000:g})",
            },
        ),
        ex.working(
            f"""Calculate W, the risk premium at age {x} for £1,000 a year of benefit. Cover from age {x + 1}
            is needed only for those who are then active.""",
            risk,
            marks=3,
            decimals=2,
            hints=r"Use the relation $v\,p^{aa}_x\,\ddot a^{aa}_{x+1} = \ddot a^{aa}_x - 1$.",
            slips={
                ex.Slip(
                    "tariff-taken-as-risk-premium",
                    "took the level premium as the cost of this year's cover",
                    "A level premium averages the costs of all the years to the terminal age.",
                    "Lesson 12, Risk premiums",
                ): first,
                ex.Slip(
                    "next-premium-from-this-age",
                    "valued next year's premium from this age",
                    "The later cover is bought by premiums that start in a year, so the first payment goes.",
                    "Lesson 12, Risk premiums",
                ): f"{first}*U - {second}*U",
            },
        ),
        ex.working(
            f"Calculate Z, the inception rate at age {x} per 1,000 active lives.",
            inception,
            marks=3,
            decimals=3,
            hints="Find the age at which the claim starts. That fixes both its discount and its length.",
            slips=inception_slips("W", guess, 65 - x, basis.interest),
        ),
        ex.number(
            f"Calculate the risk premium at age {x} for £1,000 a year, if the benefit stops at age {end}.",
            ex.formula(
                f"Z*v^1.5*{claim(guess, end - x - 1.5, rate)}", basis, unit="money", Z=inception
            ).replace(
                note=f"The inception rate is the same, but the claim can run for only {end - x - 1.5:g} "
                "years."
            ),
            marks=2,
            decimals=2,
            hints="Keep the inception rate, and value a shorter claim.",
            slips={
                OLD_END: f"Z*v^1.5*{claim(guess, 63.5 - x, rate)}",
                NO_DELAY_DISCOUNT: f"Z*{claim(guess, end - x - 1.5, rate)}",
                FULL_TERM: f"Z*v^1.5*{claim(guess, end - x, rate)}",
            },
        ),
        ex.choice(
            "The office repeats this at every age. For which purpose is the recovered basis fit?",
            right="Pricing the same cover to a lower terminal age.",
            wrong={
                "Pricing the same cover to age 70.": "The tariff holds nothing about the ages after 65.",
                "Pricing cover with a deferment of three months.": "The tariff holds nothing about "
                "disabilities that end within a year.",
                "Forecasting the number of new claims.": "The rates offset the error in the guessed claim "
                "value. They are not estimates of real rates.",
            },
            marks=1,
            why="The errors offset each other only when the rate multiplies a similar claim value.",
        ),
    )
