"""Exercises for lesson 07: the recursion between reserves, and a year's profit."""

from actulib.policies import Claim, Initial, Policy, Renewal
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, percent, when

RECURSION, PROFIT = "Lesson 07, The recursion", "Lesson 07, A year's profit"
FOR_EVERYONE = ex.Slip(
    "closing-reserve-for-everyone",
    "set up the closing reserve for every policy that started the year",
    "A reserve is needed at the year end only for the policies that are still in force.",
    RECURSION,
)
NO_EXPENSES = ex.Slip(
    "expenses-left-out-of-the-year",
    "left out the expenses at the start of the year",
    "Only what is left of the premium after the expenses is there to earn interest and meet claims.",
    RECURSION,
)
BALANCE = (
    "The opening reserve and the premium, less expenses, earn a year's interest. They then pay for the claim "
    "if the life dies, and for the closing reserve if it survives."
)


def _one_step(draw: ex.Draw, *, forwards: bool) -> ex.Problem:
    age, term, t = draw.integer(45, 55), draw.choice(20, 25), draw.integer(8, 14)
    assured, renewal = draw.integer(40_000, 120_000, step=5_000), draw.integer(40, 90, step=10)
    expenses = [Initial(draw.integer(200, 400, step=50)), Renewal(renewal)]
    basis = draw.basis(draw.choice(0.035, 0.045, 0.05), expenses=expenses)
    policy = Policy.endowment(age, term, assured)
    paid = round(float(policy.premium(basis)))
    known = round(float(policy.reserve(basis, t, paid)))
    start = age + t - (not forwards)
    opening, closing = (known, "V") if forwards else ("V", known)

    def step(x: int = start, cost: str = f" - {renewal}", surviving: bool = True) -> str:
        held = f"p{x}*{closing}" if surviving else closing
        return f"({opening} + {paid}{cost})*{1 + basis.interest:g} = q{x}*{assured} + {held}"

    return ex.Problem(
        f"""A {term}-year endowment assurance of {money(assured)} was issued to a life aged exactly {age}. The
        benefit is paid at maturity or {when("year-end")}, and the premium is {money(paid)}, paid
        {when("advance")}. The reserve at time {t}, just before the premium and expenses then due, is
        {money(known)}.""",
        ex.describe(basis, "Reserving basis"),
        ex.working(
            f"""Use the recursion between reserves to calculate $V$, the reserve at time
            {t + 1 if forwards else t - 1}, just before the premium and expenses then due.""",
            ex.formula(step(), basis, name="V", unit="money").replace(note=BALANCE),
            marks=3,
            decimals=0,
            hints=f"Follow one policy through the year from age {start} to age {start + 1}. What comes in, "
            "with interest, must meet the claim if the life dies and the reserve if it survives.",
            slips={
                FOR_EVERYONE: step(surviving=False),
                NO_EXPENSES: step(cost=""),
                "rate-at-the-closing-age": step(start + 1),
            },
        ),
    )


@ex.exercise("reserve-one-year-on", "The reserve a year later", lesson=7)
def reserve_one_year_on(draw: ex.Draw) -> ex.Problem:
    return _one_step(draw, forwards=True)


@ex.exercise("reserve-one-year-back", "The reserve a year earlier", lesson=7)
def reserve_one_year_back(draw: ex.Draw) -> ex.Problem:
    return _one_step(draw, forwards=False)


@ex.exercise("reserves-back-from-maturity", "Working back from maturity", lesson=7)
def reserves_back_from_maturity(draw: ex.Draw) -> ex.Problem:
    age, term, assured = draw.integer(45, 55), 15, draw.integer(20_000, 60_000, step=5_000)
    basis = draw.basis(draw.choice(0.03, 0.035, 0.045, 0.05))
    paid = round(float(Policy.endowment(age, term, assured).premium(basis)))
    rows: dict[str, list[ex.Quantity]] = {}
    later: ex.Quantity | float = assured
    for t in range(term - 1, term - 4, -1):
        step = f"(q{age + t}*{assured} + p{age + t}*W)/{1 + basis.interest:g} - {paid}"
        later = ex.formula(step, basis, name="V", unit="money", W=later)
        rows[f"Time {t}"] = [later]

    def opening_reserve(closing: float, premium: float, claim: float, rates: list[float], i: float) -> float:
        reserve = closing
        for q in reversed(rates):
            reserve = (q * claim + (1 - q) * reserve) / (1 + i) - premium
        return reserve

    return ex.Problem(
        f"""A {term}-year endowment assurance of {money(assured)} was issued to a life aged exactly {age}. The
        benefit is paid at maturity or {when("year-end")}, and the premium is {money(paid)}, paid
        {when("advance")}.""",
        ex.describe(basis, "Reserving basis"),
        ex.table(
            "Use the recursion to find the reserve at each of these times, just before the premium then due.",
            ["Reserve"],
            rows,
            marks=3,
            decimals=0,
            why="Just before maturity the reserve is the sum assured. Each step discounts the expected cost "
            "at the year end, where $W$ is the next reserve, and takes off the premium.",
            hints="What must the insurer hold for a survivor just before the policy matures?",
        ),
        ex.code(
            """Write a Python function `opening_reserve(closing, premium, claim, rates, i)` that works back
            through any number of years of such a policy, and returns the reserve at the start of the first.
            `closing` is the reserve at the end of the last year, `claim` is the death benefit, `rates` lists
            each year's rate of mortality, earliest first, and `i` is the rate of interest as a decimal.""",
            opening_reserve,
            [
                (10_000, 3_000, 10_000, [0.01, 0.02, 0.04], 0.05),
                (0, 900, 50_000, [0.01, 0.03], 0.03),
                (700, 0, 0, [0.2], 0.04),
            ],
            marks=2,
            hints="`reversed(rates)` runs through the list from its last entry to its first.",
        ),
    )


@ex.exercise("mortality-behind-the-reserves", "The mortality behind two reserves", lesson=7)
def mortality_behind_the_reserves(draw: ex.Draw) -> ex.Problem:
    age, t, assured = draw.integer(50, 60), draw.integer(10, 18), draw.integer(50_000, 150_000, step=10_000)
    basis, policy = draw.basis(draw.choice(0.03, 0.035, 0.045, 0.05)), Policy.whole_life(age, assured)
    paid = round(float(policy.premium(basis)))
    opening, closing = (round(float(policy.reserve(basis, time, paid))) for time in (t, t + 1))
    fund = f"({opening} + {paid})*{1 + basis.interest:g}"
    return ex.Problem(
        f"""A whole life assurance pays {money(assured)} {when("year-end")}, for a premium of {money(paid)}
        paid {when("advance")}. Its reserve is {money(opening)} at the start of a certain policy year and
        {money(closing)} at the end, each just before the premium then due. The reserving basis has interest
        at {percent(basis.interest)} a year effective and no expenses.""",
        ex.working(
            "Calculate $Q$, the rate of mortality that the reserving basis assumes for that year.",
            ex.formula(f"{fund} = {closing} + Q*({assured} - {closing})", name="Q").replace(
                note="The fund must provide the closing reserve for all, and the rest of each claim."
            ),
            marks=3,
            hints="Write the recursion with $1 - Q$ for the probability of survival, and collect the terms "
            "in $Q$.",
            slips={FOR_EVERYONE: f"{fund} = {closing} + Q*{assured}"},
        ),
    )


@ex.exercise("profit-with-surrenders", "A year's profit, with surrenders", lesson=7)
def profit_with_surrenders(draw: ex.Draw) -> ex.Problem:
    age, t, assured = draw.integer(40, 50), draw.integer(6, 12), draw.integer(20_000, 60_000, step=5_000)
    basis, policy = draw.basis(0.04, expenses=[Renewal(50)]), Policy.endowment(age, 20, assured)
    paid = round(float(policy.premium(basis)))
    opening, closing = (round(float(policy.reserve(basis, time, paid))) for time in (t, t + 1))
    count, deaths, leavers = draw.integer(800, 1_500, step=100), draw.integer(2, 6), draw.integer(30, 60)
    value, earned = int(round(0.9 * closing, -2)), draw.decimal(0.045, 0.06, 0.005)
    spent = count * draw.integer(40, 70, step=5)
    fund = f"({count}*({opening} + {paid}) - {spent})*{1 + earned:g}"
    left = f"{fund} - {deaths}*{assured} - {leavers}*{value}"
    still_held = ex.Slip(
        "reserve-kept-for-surrenders",
        "kept a closing reserve for the policies that were surrendered",
        "Once the surrender value is paid the policy has ended, and its reserve is released.",
        PROFIT,
    )
    return ex.Problem(
        f"""At the start of a year an insurer has {count:,} identical endowment assurances in force, none of
        which matures in the year. Each has a sum assured of {money(assured)}, paid {when("year-end")}, and a
        premium of {money(paid)} is due at the start of each year. The reserve for each policy in force is
        {money(opening)} at the start of the year and {money(closing)} at the end, both before the premium
        then due.""",
        f"""Expenses total {money(spent)}, all paid at the start of the year, and the insurer earns
        {percent(earned)}. During the year {deaths} policyholders die. At its end {leavers} of the survivors
        surrender their policies, and each receives {money(value)}.""",
        ex.working(
            "Calculate the insurer's total profit at the end of the year.",
            ex.formula(f"{left} - {count - deaths - leavers}*{closing}", name="PROFIT", unit="money").replace(
                note=f"Accumulate the opening reserves and premiums, less expenses. Take off the claims, the "
                f"surrender values, and closing reserves for the {count - deaths - leavers:,} policies left."
            ),
            marks=4,
            hints="Find the fund at the year end, pay those who leave, and set up reserves for the rest.",
            slips={
                still_held: f"{left} - {count - deaths}*{closing}",
                FOR_EVERYONE: f"{left} - {count}*{closing}",
            },
        ),
        ex.number(
            "By how much would the profit have been lower if none of the survivors had surrendered?",
            ex.formula(f"{leavers}*({closing} - {value})", name="SP", unit="money").replace(
                note="Each surrender releases the closing reserve, and costs only the surrender value."
            ),
            marks=1,
            hints="Compare what the insurer pays on a surrender with what it would otherwise have to hold.",
        ),
    )


@ex.exercise("profit-by-source", "Where the year's profit came from", lesson=7)
def profit_by_source(draw: ex.Draw) -> ex.Problem:
    age, t, assured = draw.integer(45, 55), draw.integer(8, 14), draw.integer(30_000, 80_000, step=5_000)
    renewal, claim = draw.integer(50, 80, step=10), draw.integer(200, 400, step=100)
    basis = draw.basis(0.04, expenses=[Renewal(renewal), Claim(claim, on="death")])
    policy, count = Policy.whole_life(age, assured), draw.integer(2_000, 5_000, step=500)
    paid = round(float(policy.premium(basis)))
    opening = round(float(policy.reserve(basis, t, paid)), 2)
    closing = round(float(policy.next_reserve(basis, t, opening, paid)), 2)
    rate = ex.formula(f"q{age + t}", basis).value
    deaths = round(count * rate) + draw.choice(-5, -4, -3, 3, 4, 5)
    earned, spent = draw.decimal(0.05, 0.06, 0.005), renewal + draw.choice(-15, -10, 10, 15, 20)
    draw.require(deaths > 1)
    fund = f"{count}*({opening} + {paid} - {spent})*{1 + earned:g} - {deaths}*({assured} + {claim})"
    at_risk = ex.death_strain_at_risk(policy, basis, t + 1, paid, closing=closing)
    no_interest = ex.Slip(
        "expense-profit-without-interest",
        "left the expense profit at the start of the year",
        "Profit is measured at the year end, so a saving at the start earns a year's interest.",
        "Lesson 07, Profit by source",
    )
    return ex.Problem(
        f"""At the start of a year an insurer has {count:,} identical whole life assurances in force, on lives
        then aged exactly {age + t}. All were issued {t} years ago. Each pays {money(assured)}
        {when("year-end")}, for a premium of {money(paid)} paid {when("advance")}. The reserve for each policy
        in force is {money(opening)} at the start of the year and {money(closing)} at the end, both before the
        premium then due.""",
        ex.describe(basis, "Reserving basis"),
        f"""In fact the insurer earns {percent(earned)} in the year, its renewal expenses are {money(spent)} a
        policy, and {deaths} policyholders die. The expenses of each claim are the {money(claim)} that was
        assumed, and there are no surrenders. Measure every profit at the year end, and give a loss as a
        negative number.""",
        ex.working(
            "Calculate the total profit for the year.",
            ex.formula(f"{fund} - {count - deaths}*{closing}", name="PROFIT", unit="money").replace(
                note="Accumulate the opening reserves and premiums, less expenses, at the rate earned. "
                f"Take off the claims with their expenses, and reserves for {count - deaths:,} survivors."
            ),
            marks=3,
            hints="Use what really happened for the cash flows, and the reserves as they are given.",
            slips={FOR_EVERYONE: f"{fund} - {count}*{closing}"},
        ),
        ex.number(
            "Calculate the profit from interest, taking the expenses to be those of the reserving basis.",
            ex.formula(
                f"{count}*({opening} + {paid} - {renewal})*({earned} - {basis.interest})",
                name="IP",
                unit="money",
            ).replace(
                note="The extra interest is earned on the reserves and premiums, less the assumed expenses."
            ),
            marks=1.5,
            hints="On how much money was the extra interest earned?",
        ),
        ex.number(
            "Calculate the profit from expenses, with interest at the rate actually earned.",
            ex.formula(f"{count}*({renewal} - {spent})*{1 + earned:g}", name="EP", unit="money").replace(
                note="Take the assumed expenses less the actual ones, with interest to the year end."
            ),
            marks=1.5,
            hints="Compare the expenses that were assumed with those that were paid.",
            slips={
                no_interest: f"{count}*({renewal} - {spent})",
                "profit-sign-reversed": f"{count}*({spent} - {renewal})*{1 + earned:g}",
            },
        ),
        ex.working(
            "Calculate the mortality profit, from the death strain at risk.",
            ex.mortality_profit(at_risk, policies=count, deaths=deaths),
            marks=3,
            hints="A death costs the claim expense too. As a check, the three sources add up to the total, "
            "apart from the rounding of the reserves.",
        ),
        ex.choice(
            """Suppose that the expense profit were found first, at the assumed rate of interest, and the
            interest profit next, with the actual expenses. What would change?""",
            right="The split between those two sources, but not their total.",
            wrong={
                "The total profit.": "The total comes from the actual cash flows and the reserves, however "
                "it is divided up.",
                "The mortality profit.": "That depends only on the deaths and the death strain at risk.",
                "Nothing at all.": "The extra interest on the difference in expenses belongs to both "
                "sources, and the order decides which of them gets it.",
            },
            marks=1,
            why="The extra interest on the difference in expenses moves from one source to the other.",
        ),
    )
