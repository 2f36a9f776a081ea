"""Exercises for lesson 07: exam-length questions on the mortality profit of a portfolio."""

from actulib.policies import AnnuityBenefit, Claim, DeathBenefit, Policy, Premiums, Renewal, SimpleBonus
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, when
from actulib.practice.bank.lesson07_at_risk import START_AGE, deaths_among
from actulib.practice.tasks import Task


def _explain_result(at_risk: ex.Quantity, profit: ex.Quantity, marks: float = 1) -> Task:
    """Ask which of the four pairs of signs lies behind a mortality profit or loss."""
    costs, fewer = at_risk.value > 0, (profit.value > 0) == (at_risk.value > 0)

    def reason(is_fewer: bool, is_cost: bool) -> str:
        result = "profit" if is_fewer == is_cost else "loss"
        return (
            f"{'Fewer' if is_fewer else 'More'} lives died than expected, and a death costs the insurer "
            f"{'more' if is_cost else 'less'} than a survival: a {result}."
        )

    deaths, sign = "Compare the actual deaths with the number expected.", "Look at the sign of the strain."
    return ex.choice(
        "Which of these explains the year's result?",
        right=reason(fewer, costs),
        wrong={
            reason(not fewer, costs): deaths,
            reason(fewer, not costs): sign,
            reason(not fewer, not costs): f"{deaths} {sign}",
        },
        marks=marks,
        why=f"The death strain at risk is {'positive' if costs else 'negative'}, so each death "
        f"{'short of' if fewer else 'beyond'} the number expected "
        f"{'saves' if profit.value > 0 else 'costs'} the insurer that amount.",
        hints="Find the sign of the death strain at risk, and that of expected less actual deaths.",
    )


@ex.exercise(
    "mortality-profit-from-dates",
    "Endowments, from the dates and a closing count",
    lesson=7,
    teaches=["closing-head-count", "rate-at-the-closing-age", "wrong-duration"],
)
def mortality_profit_from_dates(draw: ex.Draw) -> ex.Problem:
    age, year, issued = draw.integer(40, 48), draw.integer(9, 14), draw.integer(2008, 2011)
    assured, count = draw.integer(30_000, 100_000, step=5_000), draw.integer(2_500, 6_000)
    basis, policy = draw.basis(draw.choice(0.04, 0.06)), Policy.endowment(age, 65 - age, assured)
    deaths, now = deaths_among(draw, count, basis, age, year - 1), issued + year - 1
    premium = ex.premium(policy, basis)
    closing = ex.reserve(policy, basis, year, premium)
    at_risk = ex.death_strain_at_risk(policy, basis, year, closing=closing)
    profit = ex.mortality_profit(at_risk, policies=count, deaths=deaths)
    return ex.Problem(
        f"""On 1 January {issued} an insurer issued {65 - age}-year endowment assurances to lives aged exactly
        {age}. Each pays {money(assured)} at maturity or {when("year-end")}. Level premiums are paid
        {when("advance")} for the term, or until earlier death. During {now} there were {deaths} deaths and no
        other exits, which left {count - deaths:,} policies in force on 31 December {now}.""",
        ex.describe(basis, "Basis for premiums and reserves"),
        ex.number("Calculate the annual premium.", premium, 2, hints="Both factors run to age 65."),
        ex.working(
            f"Calculate the reserve for each policy in force on 31 December {now}.",
            closing,
            marks=3,
            hints=f"Policy year 1 ended on 31 December {issued}. The next premium is due tomorrow.",
        ),
        ex.working(
            f"Calculate the mortality profit for {now}.",
            profit,
            marks=4,
            hints=[START_AGE, "The number of policies that you are given is the one at the end of the year."],
        ),
        _explain_result(at_risk, profit),
    )


@ex.exercise(
    "mortality-profit-on-three-products",
    "Three products in one year",
    lesson=7,
    teaches=["sum-assured-in-pure-endowment-strain", "survival-payment-left-out"],
)
def mortality_profit_on_three_products(draw: ex.Draw) -> ex.Problem:
    age, year, basis = draw.integer(48, 52), draw.integer(6, 10), draw.basis(0.04)
    term, cover = 65 - age, draw.integer(100_000, 200_000, step=25_000)
    saved, pension = draw.integer(30_000, 60_000, step=5_000), draw.integer(5_000, 12_000, step=1_000)
    assurance = Policy.term_assurance(age, term, cover)
    paid = round(float(assurance.premium(basis)))
    policies = {
        "TP": ("term assurances", assurance, paid),
        "EP": ("pure endowments", Policy.pure_endowment(age, term, saved, frequency="single"), None),
        "AP": ("annuities", Policy.annuity(age, pension, timing="arrears"), None),
    }
    rows, profits = [], {}
    for letter, (name, policy, premium) in policies.items():
        count = draw.integer(1_500, 5_000, step=100)
        deaths = deaths_among(draw, count, basis, age, year - 1)
        at_risk = ex.death_strain_at_risk(policy, basis, year, premium)
        profits[letter] = ex.mortality_profit(at_risk, policies=count, deaths=deaths).replace(name=letter)
        rows.append(f"| {name.capitalize()} | {count:,} | {deaths} |")
    hints = {
        "TP": f"Find the reserve at time {year} first. It is small beside the sum assured.",
        "EP": "Nothing is paid on death, and there are no more premiums.",
        "AP": "A death saves the payment at the end of this year, as well as all the later ones.",
    }
    return ex.Problem(
        f"Exactly {year} years ago an insurer sold three kinds of policy to lives aged exactly {age}:",
        f"""
        - {term}-year term assurances of {money(cover)}, paid {when("year-end")}, for a premium of
          {money(paid)} paid {when("advance")} for the term;
        - {term}-year pure endowments of {money(saved)}, for a single premium;
        - whole life annuities of {money(pension)} a year, paid {when("arrears")}, for a single premium.""",
        f"Policy year {year} has just ended. Its experience was as follows.",
        "\n".join([f"| Policy year {year} | In force at the start | Deaths |", "|---|---|---|", *rows]),
        ex.describe(basis, "Basis for prospective reserves"),
        *(
            ex.working(
                f"Calculate the mortality profit on the {name} in policy year {year}.",
                profits[letter],
                marks=5 if letter == "TP" else 3,
                hints=hints[letter],
            )
            for letter, (name, *_) in policies.items()
        ),
        ex.choice(
            "In a later year, mortality is heavier than assumed for all three groups. Which make a profit?",
            right=["The pure endowments.", "The annuities."],
            wrong={"The term assurances.": "Each extra death costs the sum assured, less a small reserve."},
            marks=1,
            why="Their death strain at risk is negative. An insurer that sells both kinds of business has "
            "some protection against an error in its mortality basis.",
        ),
    )


@ex.exercise("mortality-profit-with-bonuses", "Mortality profit with bonuses and expenses", lesson=7)
def mortality_profit_with_bonuses(draw: ex.Draw) -> ex.Problem:
    age, year = draw.integer(45, 55), draw.integer(10, 16)
    basic, count = draw.integer(40_000, 100_000, step=10_000), draw.integer(1_500, 4_000, step=50)
    expenses = [Renewal(draw.integer(40, 80, step=10)), Claim(draw.integer(200, 500, step=100), on="death")]
    basis = draw.basis(0.04, bonus=SimpleBonus(draw.decimal(0.015, 0.03, 0.005)), expenses=expenses)
    policy = Policy.whole_life(age, basic)
    paid, deaths = round(float(policy.premium(basis))), deaths_among(draw, count, basis, age, year - 1)
    closing = ex.reserve(policy, basis, year, paid)
    at_risk = ex.death_strain_at_risk(policy, basis, year, closing=closing)
    profit = ex.mortality_profit(at_risk, policies=count, deaths=deaths)
    bare = ex.Slip(
        "bonuses-left-out-of-strain",
        "left the bonuses out of the claim in the death strain at risk",
        "A death costs all that is paid: the basic sum, the bonuses that have vested, and the claim expense.",
        "Lesson 07, Death strain at risk",
    )
    free = ex.Slip(
        "claim-expense-left-out-of-strain",
        "left the claim expense out of the death strain at risk",
        "The expense is paid only if the life dies, so it is part of what a death costs.",
        "Lesson 07, Death strain at risk",
    )

    def strain_with(**changes: object) -> ex.Quantity:
        return ex.death_strain_at_risk(policy, basis.replace(**changes), year, closing=closing)

    return ex.Problem(
        f"""An insurer issued with-profits whole life assurances to lives aged exactly {age}. Each has a basic
        sum assured of {money(basic)}, paid with its bonuses {when("year-end")}, and a premium of
        {money(paid)} paid {when("advance")} for life. Bonuses have always been added as the basis below
        assumes. At the start of policy year {year} there are {count:,} policies in force, and during that
        year {deaths} of the lives die.""",
        ex.describe(basis, "Reserving basis"),
        ex.working(
            f"""Calculate the gross premium prospective reserve for a survivor at the end of policy year
            {year}, just after that year's bonus is added and before the next premium.""",
            closing,
            marks=5,
            hints=f"A death in the next year will receive {year} bonuses, and each later year adds one more.",
        ),
        ex.number(
            f"Calculate the death strain at risk for one policy in policy year {year}.",
            at_risk,
            marks=2,
            hints=f"How many bonuses does a death in year {year} receive? What else does the claim cost?",
            slips={
                bare: strain_with(bonus=None),
                free: strain_with(expenses=()),
                "bonus-in-year-of-death": strain_with(bonus=basis.bonus.replace(vesting="year-start")),
            },
        ),
        ex.working("Calculate the mortality profit for that year.", profit, marks=2, hints=START_AGE),
        _explain_result(at_risk, profit),
    )


@ex.exercise("mortality-profit-by-sums-assured", "A block known only by its totals", lesson=7)
def mortality_profit_by_sums_assured(draw: ex.Draw) -> ex.Problem:
    age, year, basis = draw.integer(45, 55), draw.integer(10, 18), draw.basis(draw.choice(0.04, 0.06))
    count, average = draw.integer(1_000, 3_000, step=100), draw.integer(30_000, 60_000, step=5_000)
    rate = ex.formula(f"q{age + year - 1}", basis)
    deaths = round(count * rate.value * draw.decimal(0.7, 0.85, 0.05))
    total, claims = (
        count * average,
        int(round(count * average * rate.value * draw.decimal(1.2, 1.5, 0.05), -3)),
    )
    draw.require(2 < deaths < count * rate.value - 1)
    unit = Policy.whole_life(age, 1)
    closing = ex.formula(f"1 - adue:{age + year}/adue:{age}", basis, name="V")
    at_risk = ex.death_strain_at_risk(unit, basis, year, closing=closing).replace(unit="number")
    by_heads = ex.Slip(
        "deaths-at-the-average-sum",
        "took each death to have the average sum assured",
        "The actual strain depends on the sums assured of the lives who died, not on how many they were.",
        "Lesson 07, Mortality profit",
    )

    def expected_strain(x: int) -> str:
        return f"q{x}*{total}*(1 - V)"

    return ex.Problem(
        f"""An insurer issued whole life assurances with various sums assured to lives aged exactly {age}, all
        on the same day. Benefits are paid {when("year-end")}, and level premiums are paid {when("advance")}
        for life. At the start of policy year {year} there are {count:,} policies in force, with sums assured
        that total {money(total)}. During that year {deaths} of the lives die, and their sums assured total
        {money(claims)}. The insurer holds net premium reserves.""",
        ex.describe(basis, "Reserving basis"),
        ex.working(
            f"Calculate the reserve at the end of policy year {year} for a sum assured of 1.",
            closing,
            marks=3,
            hints="The net premium is found on the reserving basis, at the age at issue.",
        ),
        ex.number(
            "Calculate the expected death strain for the whole block in that year.",
            ex.formula(expected_strain(age + year - 1), basis, name="EDS", unit="money", V=closing),
            marks=2,
            hints="Every £1 of sum assured has the same death strain at risk.",
            slips={"rate-at-the-closing-age": expected_strain(age + year)},
        ),
        ex.working(
            "Calculate the mortality profit for that year.",
            ex.mortality_profit(at_risk, policies=total, deaths=claims),
            marks=2,
            hints="The actual strain is the claims paid, less the reserves that they release.",
            slips={by_heads: ex.mortality_profit(at_risk, policies=total, deaths=deaths * average)},
        ),
        ex.choice(
            "Which of these explains the year's result?",
            right="Fewer lives died than expected, but they had much larger policies than the average.",
            wrong={
                "More lives died than expected.": "Multiply the number of policies by the rate of mortality, "
                "and compare.",
                "The death strain at risk is negative.": "The reserve is less than the sum assured.",
                "The insurer earned less interest than it assumed.": "The interest actually earned plays no "
                "part in the mortality profit.",
            },
            marks=1,
            why="Mortality profit follows the amounts claimed, not the number of claims.",
        ),
    )


@ex.exercise(
    "pension-with-a-death-benefit",
    "A pension with a lump sum on death",
    lesson=7,
    teaches="survival-payment-left-out",
)
def pension_with_a_death_benefit(draw: ex.Draw) -> ex.Problem:
    age, year = draw.integer(60, 68), draw.integer(4, 9)
    pension, lump_sum = draw.integer(8_000, 15_000, step=500), draw.integer(15_000, 40_000, step=5_000)
    basis, count = draw.basis(draw.choice(0.04, 0.06)), draw.integer(500, 1_500, step=50)
    benefits = [AnnuityBenefit(pension, timing="arrears"), DeathBenefit(lump_sum, timing="immediate")]
    policy, deaths = (
        Policy(age, benefits, Premiums("single")),
        deaths_among(draw, count, basis, age, year - 1),
    )
    closing = ex.reserve(policy, basis, year)
    at_risk = ex.death_strain_at_risk(policy, basis, year, closing=closing)
    profit = ex.mortality_profit(at_risk, policies=count, deaths=deaths)
    return ex.Problem(
        f"""An insurer sold single-premium policies to lives aged exactly {age}. Each pays a pension of
        {money(pension)} {when("arrears")} for life, and a lump sum of {money(lump_sum)} {when("immediate")}.
        At the start of policy year {year} there are {count:,} in force, and during that year {deaths} of the
        lives die.""",
        ex.describe(basis, "Reserving basis"),
        ex.working(
            f"""Calculate the reserve for a survivor at the end of policy year {year}, just after the pension
            payment then due.""",
            closing,
            marks=3,
            hints="There are two benefits to value, and no more premiums.",
        ),
        ex.working(
            f"Calculate the death strain at risk for one policy in policy year {year}, at the year end.",
            at_risk,
            marks=2,
            hints="A death brings one payment, on average at mid-year. It saves the reserve, and something "
            "that the reserve leaves out.",
        ),
        ex.working("Calculate the mortality profit for that year.", profit, marks=2, hints=START_AGE),
        _explain_result(at_risk, profit),
    )
