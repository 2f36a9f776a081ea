"""Exercises for lesson 11: contingent debts, after Marx (1959)."""

from actulib.papers import marx
from actulib.policies import DeathBenefit, MaturityBenefit, Policy
from actulib.practice import authoring as ex
from actulib.practice.authoring import maths, money, percent, when
from actulib.valuation import Basis, Linear

SCHEDULE = "Lesson 11, A debt that runs off like a sinking fund"
PREMIUM = "Lesson 11, The premium with a debt"
TRADING = "Lesson 11, Trading premium, debt and term"

FLAT = ex.Slip(
    "debt-not-run-off",
    "deducted the whole debt",
    "The debt runs off with every premium, the first included, so the whole of it is never deducted.",
    SCHEDULE,
)
STRAIGHT = ex.Slip(
    "debt-run-off-in-a-line",
    "ran the debt off in equal steps",
    "A sinking fund earns interest, so it grows slowly at first and faster later.",
    SCHEDULE,
)
CLEARED = ex.Slip(
    "cleared-debt-deducted",
    "deducted the part of the debt that has run off",
    "The ratio of the two accumulations is the share already cleared. The deduction is the rest.",
    SCHEDULE,
)
UNRATED = ex.Slip(
    "debt-on-standard-mortality",
    "used standard mortality for the impaired life",
    "The exact formulae take every life annuity on the mortality that this life is expected to have.",
    PREMIUM,
)
WHOLE_TERM = ex.Slip(
    "policy-term-for-debt-term",
    "valued the debt over the term of the policy",
    "Nothing is deducted once the debt has run off, so f is taken at the term of the debt.",
    PREMIUM,
)
F_FOR_RELIEF = ex.Slip(
    "f-for-one-less-f",
    "valued the deductions with f in place of 1 − f",
    "f is near 1. The deductions fall only on those who die, and are worth 1 − f for each unit of debt.",
    PREMIUM,
)
I_FOR_D = ex.Slip(
    "debt-premium-with-i-for-d",
    "used i in place of d",
    "Premiums are paid in advance, so premium conversion uses the rate of discount.",
    PREMIUM,
)


def sinking_fund(years: int | str) -> str:
    """The sentence that defines the schedule of a debt."""
    share = rf"\ddot s_{{\overline{{t}}|}}/\ddot s_{{\overline{{{years}}}|}}"
    return (
        "The debt is a deduction from the death benefit, and runs off like a sinking fund: on death in "
        rf"policy year $t \le {years}$ the deduction is the debt times $(1 - {share})$. No other payment is "
        "reduced."
    )


def _rated_endowment(draw: ex.Draw) -> tuple[Basis, int, int, int, int, str]:
    """An endowment that ends at a rated age of 65: basis, true age, rated age, term, sum and wording."""
    rated, addition = draw.integer(42, 50), draw.integer(4, 8)
    age, term, assured = rated - addition, 65 - rated, draw.integer(50_000, 200_000, step=10_000)
    text = f"""An impaired life aged exactly {age} is treated as a standard life {addition} years older. The
    life buys an endowment assurance of {money(assured)} for {term} years, paid at maturity or
    {when("year-end")}. Level premiums are paid {when("advance")} for the term, or until earlier death.
    Ignore expenses."""
    return draw.basis(0.04), age, rated, term, assured, " ".join(text.split())


@ex.exercise("debt-death-benefit", "What a claim pays under a debt", lesson=11)
def death_benefit(draw: ex.Draw) -> ex.Problem:
    assured, m = draw.integer(50_000, 200_000, step=10_000), draw.integer(12, 20)
    debt, t = assured * draw.integer(3, 7) // 10, draw.integer(4, 9)
    basis = draw.basis(draw.choice(0.04, 0.06))

    def paid(share_left: str) -> ex.Quantity:
        return ex.formula(f"{assured} - {debt}*{share_left}", basis, name="B", unit="money")

    def slips(year: int) -> dict[ex.Slip, ex.Quantity]:
        share = f"sdue:<{year}>/sdue:<{m}>"
        return {FLAT: paid("1"), STRAIGHT: paid(f"(1 - {year}/{m})"), CLEARED: paid(share)}

    return ex.Problem(
        f"""An assurance of {money(assured)} is issued subject to a contingent debt of {money(debt)} for {m}
        years. Interest is {percent(basis.interest)} a year effective. {sinking_fund(m)}""",
        ex.number(
            "Calculate the amount paid on death in the first policy year.",
            paid(f"(1 - sdue:<1>/sdue:<{m}>)"),
            marks=1,
            decimals=0,
            hints="By the end of the first year, one payment into the fund has earned a year's interest.",
            slips=slips(1),
        ),
        ex.working(
            f"Calculate the amount paid on death {t - 1} years and 3 months after the policy is issued.",
            paid(f"(1 - sdue:<{t}>/sdue:<{m}>)").replace(note=f"The death falls in policy year {t}."),
            marks=2,
            decimals=0,
            hints="First decide in which policy year the death falls.",
            slips={
                **slips(t),
                ex.Slip(
                    "debt-a-year-behind",
                    "counted the complete years, and not the policy year of death",
                    "A death after k years and some months falls in policy year k + 1.",
                    SCHEDULE,
                ): paid(f"(1 - sdue:<{t - 1}>/sdue:<{m}>)"),
            },
        ),
    )


@ex.exercise("debt-premium", "The premium with a sinking-fund debt", lesson=11)
def debt_premium(draw: ex.Draw) -> ex.Problem:
    basis, age, x, n, assured, policy = _rated_endowment(draw)
    m, h = n - 5, draw.decimal(0.4, 0.8, 0.1)
    ratio = ex.formula(f"adue:{x}:<{m}>/adue:<{m}>", basis, name="F").replace(
        note=f"The impaired annuity is the standard one at the rated age, {x}."
    )

    def premium(life: int = x, relief: str = "(1 - F)", d: str = "d") -> str:
        return f"{assured}*((1 - {h}*{relief})/adue:{life}:<{n}> - {d})"

    return ex.Problem(
        policy,
        f"There is a contingent debt of {percent(h)} of the sum assured for {m} years. {sinking_fund(m)}",
        ex.describe(basis, "Basis for standard lives"),
        ex.number(
            rf"Calculate $f({m}) = \ddot a'_{{{age}:\overline{{{m}}}|}}/\ddot a_{{\overline{{{m}}}|}}$, "
            "where the prime marks the impaired life.",
            ratio,
            marks=1.5,
            decimals=5,
            hints="Enter the tables at the rated age. The annuity-certain is payable in advance too.",
            slips={
                UNRATED: f"adue:{age}:<{m}>/adue:<{m}>",
                WHOLE_TERM: f"adue:{x}:<{n}>/adue:<{n}>",
            },
        ),
        ex.working(
            "Calculate the annual premium. You may write F for your answer to part (i).",
            ex.formula(premium(), basis, name="P", unit="money", F=ratio).replace(
                note=r"Per unit sum assured, $(P + d)\,\ddot a' = 1 - h(1 - f)$, with the annuity at the "
                "rated age."
            ),
            marks=3,
            decimals=2,
            hints="Per unit sum assured, the deductions are worth $h(1 - f)$. Take them from the benefits.",
            slips={UNRATED: premium(life=age), F_FOR_RELIEF: premium(relief="F"), I_FOR_D: premium(d="i")},
        ),
    )


@ex.exercise("debt-straight-line", "The premium with a straight-line debt", lesson=11)
def straight_line(draw: ex.Draw) -> ex.Problem:
    basis, age, x, n, assured, policy = _rated_endowment(draw)
    step = assured * draw.integer(2, 4) // 100

    def premium(first: int, life: int = x, rise: int = step) -> ex.Quantity:
        benefits = [DeathBenefit(Linear(first, rise), n), MaturityBenefit(assured, n)]
        return ex.premium(Policy(life, benefits), basis)

    first = assured - n * step
    return ex.Problem(
        policy,
        f"""There is a contingent debt that runs off in a straight line. On death in the first policy year
        the deduction is {money(n * step)}, and it is {money(step)} less in each later year. Nothing is
        deducted at maturity.""",
        ex.describe(basis, "Basis for standard lives"),
        ex.working(
            "Calculate the annual premium.",
            premium(first),
            marks=5,
            decimals=2,
            hints="Marx's formula does not apply. Write out the death benefit: it rises by equal steps.",
            slips={UNRATED: premium(first, life=age), FLAT: premium(first, rise=0)},
        ),
        ex.choice(
            """Marx's debt runs off in step with a sinking fund, which is level payments accumulated at
            interest. Why does it need only annuities, when this debt needs increasing assurances?""",
            right="Under a sinking-fund debt, the rising part of the benefit is a fund of level payments.",
            wrong={
                "A straight-line debt is always the larger of the two.": "Either may be larger in a given "
                "year, and size does not decide which factors are needed.",
                "A sinking-fund debt is worth the same on every mortality table.": "It is worth more on "
                "heavier mortality. It is the premium for the fund that does not depend on mortality.",
                "A sinking-fund debt is also deducted at maturity.": "Survivors get the full sum under both.",
            },
            marks=1,
            why="Each claim is paid its own fund, so that part has no sum at risk, and costs the same "
            "premium on any mortality.",
        ),
    )


@ex.exercise("debt-for-standard-premium", "A debt in place of the extra premium", lesson=11)
def for_standard_premium(draw: ex.Draw) -> ex.Problem:
    basis, age, x, n, assured, policy = _rated_endowment(draw)
    standard = ex.premium(Policy.endowment(age, n, assured), basis)
    m = n - draw.choice(0, 5)
    draw.require(marx.debt(basis, x, n, standard.value / assured, m, strict=False) < 0.98)

    def equation(relief: str = "(1 - adue:{x}:<{m}>/adue:<{m}>)", life: int = x, d: str = "d") -> str:
        return f"(P/{assured} + {d})*adue:{x}:<{n}> = 1 - h*{relief.format(x=life, m=m)}"

    return ex.Problem(
        policy,
        f"""The life will pay only the premium for a standard life aged {age}, and accepts a contingent debt
        for {m} years in return. {sinking_fund(m)}""",
        ex.describe(basis, "Basis for standard lives"),
        ex.working(
            f"Calculate the annual premium for a standard life aged {age}.",
            standard,
            marks=2,
            decimals=2,
            hints="This is an ordinary endowment assurance, at the true age.",
        ),
        ex.working(
            """Calculate the debt $h$, as a fraction of the sum assured. You may write P for your answer to
            part (i).""",
            ex.formula(equation(), basis, name="h", P=standard).replace(
                note="The standard premium must pay for the reduced benefits on the impaired mortality, "
                f"so both life annuities are at the rated age, {x}."
            ),
            marks=4,
            decimals=3,
            hints="The deductions must be worth as much as the extra premiums that they replace.",
            slips={UNRATED: equation(life=age), F_FOR_RELIEF: equation("adue:{x}:<{m}>/adue:<{m}>")},
        ),
    )


@ex.exercise("debt-limited-premiums", "A debt that outlasts the premiums", lesson=11)
def limited_premiums(draw: ex.Draw) -> ex.Problem:
    x, h = draw.integer(48, 54), draw.decimal(0.4, 0.8, 0.1)
    k, m, basis = 60 - x, 65 - x, draw.basis(draw.choice(0.04, 0.06))
    assured = draw.integer(50_000, 150_000, step=10_000)

    def equation(paying: str = f"adue:{x}:<{k}>", years: int = m, relief: str = "1 - ") -> str:
        return f"P*{paying} = {assured}*(A:{x} - {h}*({relief}adue:{x}:<{years}>/adue:<{years}>))"

    slips = {
        F_FOR_RELIEF: equation(relief=""),
        ex.Slip(
            "debt-ended-with-premiums",
            "valued the debt over the term of the premiums",
            "The deductions are part of the benefit. Their value does not depend on how it is paid for.",
            PREMIUM,
        ): equation(years=k),
        ex.Slip(
            "limited-premiums-paid-for-life",
            "valued the premiums as if they were paid for life",
            "The form with P + d holds only when premiums run for the whole of the policy.",
            PREMIUM,
        ): equation(paying=f"adue:{x}"),
    }
    premium = ex.formula(equation(), basis, unit="money").replace(
        note="Per unit sum assured the deductions are worth $h(1 - f)$, however the premiums are paid."
    )
    return ex.Problem(
        f"""An impaired life is treated as a standard life aged exactly {x}. The life buys a whole life
        assurance of {money(assured)}, paid {when("year-end")}. A level premium $P$ is paid
        {when("advance")} for {k} years, or until earlier death. Ignore expenses.""",
        f"There is a contingent debt of {percent(h)} of the sum assured for {m} years. {sinking_fund(m)}",
        ex.describe(basis, "Basis for standard lives"),
        ex.notation(
            f"Write down an equation of value for $P$, using symbols at age {x} such as {maths(f'A:{x}')}.",
            premium,
            marks=2,
            hints="Value the full benefit, take off the deductions, and set the rest against the premiums.",
            slips=slips,
        ),
        ex.number("Calculate $P$.", premium, marks=2, decimals=2, slips=slips),
    )
