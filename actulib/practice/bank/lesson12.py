"""Exercises for lesson 12: the steps from a tariff to a basis, after Smid (1980)."""

from actulib.papers import smid
from actulib.practice import authoring as ex
from actulib.practice.authoring import percent

WAIVER = "Lesson 12, The active lives"
RISK = "Lesson 12, Risk premiums"
CLAIMS = "Lesson 12, The claim annuity"
INCEPTION = "Lesson 12, Inception rates"

COVER = (
    "A disability annuity is paid continuously during a claim, until age 65 at the latest. Net premiums are "
    "level, are paid yearly in advance until 65 or earlier death, and are waived during a claim. The "
    "*tariff* is the table of these premiums, and a life is *active* while alive and not claiming."
)
TIMING = (
    "Disablement occurs in the middle of a year of age, and a claim starts after a deferment of one year. "
    "The inception rate is the probability that an active life falls disabled in the next year, and goes on "
    "to claim."
)
RISK_PREMIUM = (
    "The risk premium at an age is the value then, for each active life, of the annuities that arise from "
    "disablement in the next year."
)
WAIVER_RULE = (
    "The tariff already allows for the waiver, as if it were a further disability annuity equal to the "
    "premium, with no adjustment for timing."
)

PER_THOUSAND = ex.Slip(
    "tariff-left-per-thousand",
    "used the rate per 1,000 as it stands",
    "The waived premium is compared with a benefit of 1, so the rate must be per unit.",
    WAIVER,
)
WAIVER_REVERSED = ex.Slip(
    "waiver-the-wrong-way",
    "multiplied by 1 + P where you should divide",
    "Waiver means fewer premiums, so the active annuity is the smaller and the waived rate the larger.",
    WAIVER,
)
FIRST_PAYMENT_KEPT = ex.Slip(
    "active-annuity-first-payment-kept",
    "left the first payment in the annuity",
    "An annuity-due is 1 now, and then next year's annuity for those who are still active.",
    WAIVER,
)
UNDISCOUNTED = ex.Slip(
    "next-age-not-discounted",
    "did not discount the value at the next age",
    "That value falls due a year from now, so it is multiplied by v.",
    RISK,
)
ALL_STAY = ex.Slip(
    "next-age-for-every-life",
    "carried every life forward to the next age",
    "Only the lives who are still active in a year need the cover of the later years.",
    RISK,
)
NO_TERMINATION = ex.Slip(
    "claims-never-end",
    "valued the claim at the rate of interest alone",
    "Claims also end by recovery and death, and Smid allows for this by adding C to the rate.",
    CLAIMS,
)
NO_DELAY_DISCOUNT = ex.Slip(
    "claim-not-discounted-to-its-year",
    "did not discount the claim from the date on which it starts",
    "The claim annuity is a value at the start of the claim: half a year, and then the deferment, later.",
    INCEPTION,
)
NO_HALF_YEAR = ex.Slip(
    "disablement-at-the-birthday",
    "allowed for the deferment but not for the half year before disablement",
    "Disablement falls in the middle of the year, so the delay is the deferment plus a half.",
    INCEPTION,
)
FULL_TERM = ex.Slip(
    "claim-runs-from-the-birthday",
    "let the claim run for the whole time to the terminal age",
    "Nothing is paid until the claim starts, so the delay comes off the time that it can run.",
    INCEPTION,
)


def recovered(draw: ex.Draw) -> smid.RecoveredBasis:
    """A realistic tariff to age 65, with the basis that it implies at 4%."""
    known, level = smid.KnownBasis().tariff(), draw.decimal(0.7, 1.2, 0.01)
    tariff = smid.Tariff({int(age): level * float(known.rate(age)) for age in known.ages}, 65)
    return smid.recover(tariff, draw.basis(0.04), waiver="simple")


def claim_rule(guess: smid.ClaimAnnuity) -> str:
    """The sentence that defines a claim annuity."""
    certain = r"\bar a_{\overline{k}|}"
    value = rf"\min({guess.A:g} + {guess.B:g}\,{certain},\ {certain})" if guess.A else certain
    return (
        f"A claim of 1 a year with $k$ years to run is valued at its start as ${value}$. The "
        f"annuity-certain is at the effective yearly rate $r + {guess.C:g}$, where $r$ is the rate of "
        "interest."
    )


def claim(guess: smid.ClaimAnnuity, years: float, rate: float) -> str:
    """The typed value of a claim that is long enough to escape the cap."""
    certain = f"abar:<{years:g}>@{percent(round(rate, 6))}"
    return f"({guess.A:g} + {guess.B:g}*{certain})" if guess.A else f"({certain})"


def inception_slips(risk: str, guess: smid.ClaimAnnuity, term: int, interest: float) -> dict[ex.Slip, str]:
    """Wrong ways from a risk premium to 1,000 times an inception rate."""
    rate = interest + guess.C
    return {
        NO_DELAY_DISCOUNT: f"{risk}/{claim(guess, term - 1.5, rate)}",
        NO_HALF_YEAR: f"{risk}/(v*{claim(guess, term - 1, rate)})",
        FULL_TERM: f"{risk}/(v^1.5*{claim(guess, term, rate)})",
        NO_TERMINATION: f"{risk}/(v^1.5*{claim(guess, term - 1.5, interest)})",
    }


def _neighbours(draw: ex.Draw) -> tuple[smid.RecoveredBasis, int, list[float], list[float]]:
    """An age, and the rates per 1,000 and the active annuities at that age and the next."""
    found, age = recovered(draw), draw.integer(30, 48)
    places = found.tariff.position([age, age + 1])
    rates = [round(1000 * found.tariff.rates[k], 2) for k in places]
    return found, age, rates, [round(float(found.active_annuities[k]), 4) for k in places]


@ex.exercise("tariff-waiver", "What the waiver of premium reveals", lesson=12)
def waiver(draw: ex.Draw) -> ex.Problem:
    found, age = recovered(draw), draw.integer(35, 55)
    quoted = round(1000 * float(found.tariff.rate(age)), 1)
    rate, life = f"{quoted / 1000:g}", f"adue:{age}:<{65 - age}>"
    return ex.Problem(
        f"""{COVER} For entry at exact age {age}, the tariff is £{quoted:.2f} a year for each £1,000 a year of
        benefit. {WAIVER_RULE}""",
        ex.describe(found.basis, "Basis for all lives together, active or not"),
        ex.number(
            "Calculate the annual premium for £1,000 a year if premiums were not waived during a claim.",
            ex.formula(f"{quoted:g}/(1 + {rate})", unit="money").replace(
                note="Per unit, a premium $P$ with waiver buys $1 + P$ of benefit without it, so the "
                "rate without waiver is $P/(1 + P)$."
            ),
            marks=1.5,
            decimals=2,
            hints="With waiver, a premium of $P$ per unit buys a benefit of $1 + P$ without it.",
            slips={PER_THOUSAND: f"{quoted:g}/(1 + {quoted:g})", WAIVER_REVERSED: f"{quoted:g}*(1 + {rate})"},
        ),
        ex.working(
            f"Calculate the value at age {age} of an annuity-due of 1 a year, paid until 65 while active.",
            ex.formula(f"{life}/(1 + {rate})", found.basis).replace(
                note="$P$ paid while active has the same value as $P/(1 + P)$ paid while alive."
            ),
            marks=2,
            decimals=3,
            hints="Both kinds of premium buy the same benefit, so they have the same expected present value.",
            slips={PER_THOUSAND: f"{life}/(1 + {quoted:g})", WAIVER_REVERSED: f"{life}*(1 + {rate})"},
        ),
    )


@ex.exercise("tariff-risk-premium", "One year's cover from two level premiums", lesson=12)
def risk_premium(draw: ex.Draw) -> ex.Problem:
    found, age, (first, second), (now, later) = _neighbours(draw)
    stay = ex.formula(f"({now} - 1)/(v*{later})", found.basis, name="Y").replace(
        note="An annuity-due is 1 now, plus next year's annuity, discounted, for those still active."
    )
    return ex.Problem(
        f"{COVER} Interest is {percent(found.basis.interest)} a year effective.",
        f"""| Exact age at entry | Premium for £1,000 a year | Annuity-due to 65 while active |
        |---|---|---|
        | {age} | £{first:.2f} | {now:.4f} |
        | {age + 1} | £{second:.2f} | {later:.4f} |""",
        ex.working(
            f"Calculate $p^{{aa}}_{{{age}}}$, the ratio of active lives at {age + 1} to those at {age}.",
            stay,
            marks=2,
            decimals=5,
            hints="Write the annuity at one age in terms of the annuity at the next.",
            slips={FIRST_PAYMENT_KEPT: f"{now}/(v*{later})", UNDISCOUNTED: f"({now} - 1)/{later}"},
        ),
        ex.working(
            f"""Calculate the risk premium at age {age} for £1,000 a year: the value at that age, for each
            active life, of the claims from disablement in the next year. You may write Y for your answer to
            part (i).""",
            ex.formula(
                f"{first}*{now} - v*Y*{second}*{later}", found.basis, name="W", unit="money", Y=stay
            ).replace(
                note="Premium times annuity is the value of all future cover. Take off the cover from "
                "next year onwards, for the lives who are then active."
            ),
            marks=3,
            decimals=2,
            hints="Premium times annuity is the value of all future cover. Take off the later years.",
            slips={
                UNDISCOUNTED: f"{first}*{now} - Y*{second}*{later}",
                ALL_STAY: f"{first}*{now} - v*{second}*{later}",
            },
        ),
    )


@ex.exercise("tariff-claim-annuity", "A crude value for a claim", lesson=12)
def claim_annuity(draw: ex.Draw) -> ex.Problem:
    guess = smid.ClaimAnnuity(0.3, draw.choice(0.85, 0.9), draw.choice(0.02, 0.03))
    basis, years = draw.basis(draw.choice(0.03, 0.04)), draw.integer(8, 25) + 0.5
    rate, growth = basis.interest + guess.C, draw.choice(0.02, 0.025, 0.03)
    net = ex.formula(f"{1 + rate:g}/{1 + growth:g} - 1", name="j")
    uncapped = ex.Slip(
        "claim-annuity-not-capped",
        "left out the cap",
        "No claim can be worth more than one that runs to the end, so take the smaller of the two values.",
        CLAIMS,
    )
    return ex.Problem(
        f"{claim_rule(guess)} Interest is {percent(basis.interest)} a year effective.",
        ex.working(
            f"Calculate the value of a claim with {years:g} years to run.",
            ex.formula(claim(guess, years, rate)[1:-1], basis).replace(
                note="For so long a claim, the first expression in the minimum is the smaller."
            ),
            marks=2,
            decimals=3,
            hints=r"$\bar a_{\overline{k}|} = (1 - v^k)/\delta$, with $v$ and $\delta$ at the raised rate.",
            slips={NO_TERMINATION: claim(guess, years, basis.interest)},
        ),
        ex.number(
            "Calculate the value of a claim with half a year to run.",
            ex.formula(f"abar:<0.5>@{percent(round(rate, 6))}", basis).replace(
                note="For so short a claim, the annuity-certain is the smaller expression in the minimum."
            ),
            marks=1,
            decimals=3,
            hints="Work out both expressions inside the minimum.",
            slips={uncapped: claim(guess, 0.5, rate), NO_TERMINATION: "abar:<0.5>"},
        ),
        ex.number(
            f"""The claim in part (i) now starts at 1 a year and grows continuously, by {percent(growth)} a
            year effective. Only the annuity-certain changes: its payments grow, and are discounted at the
            same rate as before. Calculate the value of the claim.""",
            ex.formula(f"{guess.A:g} + {guess.B:g}*(1 - (1 + j)^(-{years:g}))/ln(1 + j)", j=net).replace(
                note="A growing annuity is a level one at the net rate $j$. The cap still does not apply."
            ),
            marks=2,
            decimals=3,
            hints="Find the net rate at which a level annuity has the same value.",
            slips={
                ex.Slip(
                    "claim-escalation-subtracted",
                    "took the rate of growth away from the raised rate",
                    "Growth and discount compound, so divide 1 + r + C by 1 + g.",
                    "Lesson 12, Repricing",
                ): ex.formula(claim(guess, years, rate - growth), basis)
            },
        ),
    )


@ex.exercise("tariff-two-guesses", "Two bases for one tariff", lesson=12)
def two_guesses(draw: ex.Draw) -> ex.Problem:
    found, age = recovered(draw), draw.integer(35, 52)
    risk, basis = round(1000 * float(found.risk_premiums[found.tariff.position(age)]), 2), found.basis
    guesses = smid.CLAIM_ANNUITIES["I"], smid.CLAIM_ANNUITIES["IV"]
    parts = [
        ex.working(
            f"Calculate actuary {name}'s inception rate at age {age}, per 1,000 active lives.",
            ex.formula(f"{risk}/(v^1.5*{claim(guess, 63.5 - age, basis.interest + guess.C)})", basis).replace(
                note=f"The claim starts in 1.5 years, and can then run for {63.5 - age:g}."
            ),
            marks=2.5,
            decimals=3,
            hints="The risk premium is the inception rate times the value, at the birthday, of one claim.",
            slips=inception_slips(f"{risk}", guess, 65 - age, basis.interest),
        )
        for name, guess in zip("AB", guesses, strict=True)
    ]
    return ex.Problem(
        f"""{COVER} {TIMING} Interest is {percent(basis.interest)} a year effective. The tariff implies a risk
        premium at exact age {age} of £{risk:.2f} for £1,000 a year of benefit. Two actuaries guess the value
        of a claim. {RISK_PREMIUM}""",
        f"**Actuary A.** {claim_rule(guesses[0])}",
        f"**Actuary B.** {claim_rule(guesses[1])}",
        *parts,
        ex.choice(
            "Each actuary finds a rate at every age in this way. What could tell their bases apart?",
            right=[
                "The number of new claims at each age, with the lives exposed.",
                "The office's premiums for cover to age 55, on the true basis behind its tariff.",
            ],
            wrong={
                "The same tariff to age 65, printed to more decimal places.": "Each guess would be fitted to "
                "the finer tariff, and would again give it back exactly.",
                "Pricing the cover to age 65 on each basis, to compare with the tariff.": "That reverses the "
                "steps, so it returns the tariff whatever the guess.",
            },
            marks=1,
            why="The tariff fixes only the product of rate and claim value. Other data must split it.",
        ),
    )


@ex.exercise("tariff-rounding", "How far can rounding move a risk premium?", lesson=12)
def rounding(draw: ex.Draw) -> ex.Problem:
    _, age, rates, (now, _) = _neighbours(draw)
    first, second, now = round(rates[0]), round(rates[1]), round(now, 1)

    def risk(this: float, following: float) -> str:
        return f"{this:g}*{now} - {following:g}*({now} - 1)"

    return ex.Problem(
        rf"""A disability tariff is printed to the nearest £1 for each £1,000 a year of benefit. It shows
        £{first} at age {age} and £{second} at age {age + 1}. The risk premium, or cost of one year's cover,
        at age $x$ is $P_x\,\ddot a^{{aa}}_x - P_{{x+1}}(\ddot a^{{aa}}_x - 1)$. Here $P_x$ is the tariff and
        $\ddot a^{{aa}}_x$ the annuity that values the premiums. Take $\ddot a^{{aa}}_{{{age}}}$ to be
        exactly {now:.1f}, whatever the premiums.""",
        ex.number(
            f"Calculate the risk premium at age {age} for £1,000 a year, from the printed rates.",
            ex.formula(risk(first, second), name="W", unit="money"),
            marks=1,
            decimals=2,
        ),
        ex.number(
            "Calculate the upper limit of the risk premium, over all tariffs that would be printed so.",
            ex.formula(risk(first + 0.5, second - 0.5), name="W", unit="money").replace(
                note="The first rate may be up to 50p higher than printed, and the second up to 50p lower."
            ),
            marks=2,
            decimals=2,
            hints="Each true rate is within 50p of the printed one. Which way must each move?",
            slips={
                ex.Slip(
                    "rounding-errors-moved-together",
                    "raised both premiums",
                    "The second premium is subtracted, so the worst case moves the two opposite ways.",
                    "Lesson 12, A rounded tariff",
                ): risk(first + 0.5, second + 0.5)
            },
        ),
        ex.choice(
            """The risk premiums at all ages are used to price level premiums for shorter cover. Why are
            those far more accurate than the risk premiums themselves?""",
            right="An error in one rate enters two neighbouring risk premiums with opposite signs.",
            wrong={
                "Discounting makes the errors negligible.": "The first years are hardly discounted, and "
                "their errors are as large as any.",
                "The claim annuity is refitted to absorb the errors.": "The claim annuity is a guess, and is "
                "never fitted.",
                "Rounding always errs on the safe side.": "A rate is as likely to be rounded down as up.",
            },
            marks=1,
            why="A level premium adds the risk premiums up again, and the errors then nearly cancel.",
        ),
    )
