"""Exercises for lesson 11: choosing between offers to an impaired life, after Marx (1959)."""

from actulib.papers import marx
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, percent, when
from actulib.practice.bank.lesson11 import (
    CLEARED,
    F_FOR_RELIEF,
    FLAT,
    I_FOR_D,
    STRAIGHT,
    TRADING,
    WHOLE_TERM,
    sinking_fund,
)
from actulib.valuation import annuity

RULES = "Lesson 11, Rules of thumb"


def _endowment(age: int, term: int, assured: int, multiple: float) -> str:
    times = "twice" if multiple == 2 else f"{multiple:g} times"
    return (
        f"A life aged exactly {age} has {times} the standard rate of mortality $q$ at every age. "
        f"The life buys an endowment assurance of {money(assured)} for {term} years, paid at maturity or "
        f"{when('year-end')}. Level premiums are paid {when('advance')} for the term, or until earlier "
        "death. Ignore expenses."
    )


@ex.exercise("debt-shortest-term", "How long must the debt last?", lesson=11)
def shortest_term(draw: ex.Draw) -> ex.Problem:
    age, multiple, h = draw.integer(40, 48), draw.integer(2, 4), draw.decimal(0.5, 0.8, 0.1)
    term, assured, m = 65 - age, 100_000, draw.integer(10, 14)
    basis = draw.basis(0.04)
    life = marx.impaired(basis, multiple)
    before, after = (assured * marx.premium(life, age, term, h, years) for years in (m - 1, m))
    offer, whole = round(0.7 * before + 0.3 * after), round(float(annuity(life, age, term)), 4)
    draw.require(marx.debt_term(life, age, term, offer / assured, h, nearest=True) == m - 1)
    terms = range(m - draw.integer(2, 4), m + draw.integer(2, 3))
    ratios = {years: f"{marx.survival_ratio(life, age, years):.5f}" for years in terms}
    required = ex.formula(f"({offer}/{assured} + d)*{whole} = 1 - {h}*(1 - F)", basis, name="F").replace(
        note=r"Per unit sum assured, $(P + d)\,\ddot a' = 1 - h(1 - f)$."
    )
    draw.require(float(ratios[m]) + 2e-4 < required.value < float(ratios[m - 1]) - 2e-4)
    return ex.Problem(
        _endowment(age, term, assured, multiple),
        f"""The life will pay {money(offer)} a year, and accepts a contingent debt of {percent(h)} of the sum
        assured for a whole number of years $m$. {sinking_fund("m")}""",
        rf"""Interest is {percent(basis.interest)} a year effective. On the impaired mortality,
        $\ddot a'_{{{age}:\overline{{{term}}}|}} = {whole:.4f}$, and
        $f(m) = \ddot a'_{{{age}:\overline{{m}}|}}/\ddot a_{{\overline{{m}}|}}$ is:""",
        f"| $m$ | {' | '.join(map(str, ratios))} |\n|{'---|' * (len(ratios) + 1)}\n"
        f"| $f(m)$ | {' | '.join(ratios.values())} |",
        ex.working(
            "Calculate the value F of $f(m)$ at which the premium would be exactly enough.",
            required,
            marks=3,
            decimals=4,
            hints="Put the premium per unit sum assured into the equation of value, and solve for $f$.",
            slips={
                F_FOR_RELIEF: f"({offer}/{assured} + d)*{whole} = 1 - {h}*F",
                I_FOR_D: f"({offer}/{assured} + i)*{whole} = 1 - {h}*(1 - F)",
            },
        ),
        ex.number(
            "Find the shortest term of debt, in years, at which the premium is at least enough.",
            ex.computed(
                m,
                f"A lower $f$ means larger deductions. $f({m - 1}) = {ratios[m - 1]}$ is still above the "
                f"value required, and $f({m}) = {ratios[m]}$ is the first below it.",
            ),
            marks=1,
            decimals=0,
            hints="Does the insurer need $f$ to be above the value from part (i), or below it?",
            slips={
                ex.Slip(
                    "nearest-debt-term",
                    "took the term whose f is nearest",
                    "The nearest term can leave the insurer short. It needs f at or below that value.",
                    TRADING,
                ): m - 1
            },
        ),
    )


@ex.exercise("debt-rule-of-thumb", "Rating a life from standard tables alone", lesson=11)
def rule_of_thumb(draw: ex.Draw) -> ex.Problem:
    age, multiple = draw.integer(38, 50), draw.choice(2.5, 3, 4)
    n, assured, h = 65 - age, draw.integer(50_000, 200_000, step=10_000), draw.decimal(0.2, 0.4, 0.1)
    basis, alpha = draw.basis(0.04), multiple - 1
    risk = ex.formula(
        f"{assured}*(1/adue:{age}:<{n}> - 1/adue:<{n}>)", basis, name="W", unit="money"
    ).replace(note=r"Per unit, each premium is $1/\ddot a - d$, and $d$ cancels in the difference.")
    multiple_for_extra = ex.Slip(
        "multiple-for-extra-mortality",
        "took the whole multiple of mortality as the extra mortality",
        "The standard premium already pays for standard mortality. α is the multiple less 1.",
        RULES,
    )
    standard_relief = ex.Slip(
        "debt-relieves-standard-cost",
        "credited the debt with a share of the standard cost of cover",
        "The deductions fall on this life's deaths, which are 1 + α times the standard number.",
        RULES,
    )
    return ex.Problem(
        _endowment(age, n, assured, multiple),
        f"""Use Marx's rule of thumb: the excess of an endowment's premium over the premium for a sinking fund
        with the same sum and term is proportional to the mortality. The fund's premiums are paid yearly in
        advance too. Any contingent debt lasts for all {n} years. {sinking_fund(n)}""",
        ex.describe(basis, "Basis for standard lives"),
        ex.working(
            "Calculate W, the amount of that excess for a standard life.",
            risk,
            marks=2,
            decimals=2,
            hints=r"Per unit, each premium is $1/\ddot a - d$: one annuity is for a life, one is certain.",
        ),
        ex.number(
            "Estimate the extra annual premium, over the standard one, if there is no debt.",
            ex.formula(f"{alpha:g}*W", unit="money", W=risk).replace(
                note=f"The excess becomes {multiple:g} times W, of which the standard premium already has W."
            ),
            marks=1,
            decimals=2,
            slips={multiple_for_extra: f"{multiple:g}*W"},
        ),
        ex.number(
            f"Estimate the extra annual premium with a debt of {percent(h)} of the sum assured.",
            ex.formula(f"({alpha:g} - {h}*{multiple:g})*W", unit="money", W=risk).replace(
                note="The debt removes a share $h$ of the impaired life's excess, which is $(1 + "
                rf"\alpha)W$, where $\alpha = {alpha:g}$ is the extra mortality."
            ),
            marks=1.5,
            decimals=2,
            hints="A debt of $h$ over the whole term removes a share $h$ of the impaired life's excess.",
            slips={
                standard_relief: f"({alpha:g} - {h})*W",
                multiple_for_extra: f"({multiple:g} - {h}*{multiple + 1:g})*W",
            },
        ),
        ex.number(
            "Estimate the debt, as a fraction of the sum assured, at which no extra premium is needed.",
            ex.formula(f"{alpha:g}/{multiple:g}", name="h").replace(
                note=r"The extra premium is zero when $\alpha = h(1 + \alpha)$."
            ),
            marks=0.5,
            decimals=3,
            slips={standard_relief: alpha, multiple_for_extra: f"{multiple:g}/{multiple + 1:g}"},
        ),
    )


@ex.exercise("debt-three-offers", "Three offers to one impaired life", lesson=11)
def three_offers(draw: ex.Draw) -> ex.Problem:
    age, multiple, h = draw.integer(38, 45), draw.integer(2, 4), draw.decimal(0.3, 0.5, 0.1)
    n, assured, basis = 65 - age, draw.integer(80_000, 200_000, step=10_000), draw.basis(0.04)
    long, short, t = draw.integer(15, 18), draw.integer(11, 13), draw.integer(3, 7)
    life = marx.impaired(basis, multiple)
    draw.require(marx.debt(life, age, n, marx.premium(life, age, n, h, long), short, strict=False) < 0.95)
    a = {years: f"{annuity(life, age, years):.4f}" for years in (short, long, n)}
    given = [rf"$\ddot a'_{{{age}:\overline{{{years}}}|}} = {value}$" for years, value in a.items()]

    def premium(years: int = long, relief: str = "1 - ", d: str = "d") -> str:
        return f"{assured}*((1 - {h}*({relief}{a[years]}/adue:<{years}>))/{a[n]} - {d})"

    def debt(years: int = short) -> str:
        return f"h*(1 - {a[years]}/adue:<{years}>) = {h}*(1 - {a[long]}/adue:<{long}>)"

    second = ex.formula(debt(), basis, name="h").replace(
        note="Equal premiums need deductions of equal value, so $h(1 - f)$ is the same for both."
    )
    return ex.Problem(
        _endowment(age, n, assured, multiple),
        f"""The insurer offers (1) an extra premium and no debt; (2) a contingent debt of {percent(h)} of the
        sum assured for {long} years, with a smaller extra premium; or (3) a larger debt for {short} years,
        at exactly the same premium as offer 2. Let $m$ be the term of a debt. {sinking_fund("m")}""",
        ex.describe(basis, "Basis for standard lives"),
        f"On the impaired mortality, at the same rate of interest: {', '.join(given)}.",
        ex.working(
            "Calculate the extra annual premium under offer 1, over that for a standard life.",
            ex.formula(f"{assured}*(1/{a[n]} - 1/adue:{age}:<{n}>)", basis, unit="money").replace(
                note=r"Per unit, each premium is $1/\ddot a - d$, and $d$ cancels in the difference."
            ),
            marks=2,
            decimals=2,
            hints=r"Each premium is $1/\ddot a - d$ per unit, so $d$ cancels in the difference.",
        ),
        ex.working(
            "Calculate the whole annual premium under offer 2.",
            ex.formula(premium(), basis, name="P", unit="money").replace(
                note=r"Per unit sum assured, $(P + d)\,\ddot a' = 1 - h(1 - f)$, with $f$ at the term of "
                "the debt."
            ),
            marks=3,
            decimals=2,
            hints="Find $f$ at the term of the debt. The premiums still run for the term of the policy.",
            slips={WHOLE_TERM: premium(n), F_FOR_RELIEF: premium(relief=""), I_FOR_D: premium(d="i")},
        ),
        ex.working(
            "Calculate the debt $h$ under offer 3, as a fraction of the sum assured.",
            second,
            marks=3,
            decimals=4,
            hints="Two debts give the same premium when their deductions have the same value.",
            slips={
                WHOLE_TERM: debt(n),
                ex.Slip(
                    "debt-inverse-to-its-term",
                    "kept the debt times its term constant",
                    "A shorter debt is both smaller in each year and met by fewer deaths. Equate h(1 − f).",
                    TRADING,
                ): f"h*{short} = {h}*{long}",
            },
        ),
        ex.number(
            f"Calculate the amount paid under offer 3 on death in policy year {t}.",
            ex.formula(
                f"{assured}*(1 - h*(1 - sdue:<{t}>/sdue:<{short}>))", basis, name="B", unit="money", h=second
            ),
            marks=2,
            slips={
                FLAT: f"{assured}*(1 - h)",
                STRAIGHT: f"{assured}*(1 - h*(1 - {t}/{short}))",
                CLEARED: f"{assured}*(1 - h*sdue:<{t}>/sdue:<{short}>)",
            },
        ),
        ex.choice(
            """New evidence shows that the extra mortality will be far heavier than assumed in the first five
            years, and as assumed afterwards. Under which offer does the insurer lose least?""",
            right="Offer 3, because it deducts most from an early claim.",
            wrong={
                "Offer 1, because its premium is highest.": "That premium was fixed for the mortality "
                "assumed. Each unexpected early death costs the full sum assured.",
                "Offer 2, because its debt lasts longest.": "The unexpected deaths come early, when it "
                "deducts less than offer 3.",
                "All are equal, because each meets the equivalence principle.": "They are equal in value "
                "only on the mortality that was used to price them.",
            },
            marks=1,
            why="A debt protects the insurer in the years in which it is large.",
        ),
    )
