"""Exercises for lesson 04: premiums that allow for bonuses, and asset shares."""

from actulib.policies import CompoundBonus, Initial, Policy, Renewal, SimpleBonus, SuperCompoundBonus
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, percent, when


@ex.exercise(
    "simple-bonus-endowment-premium",
    "Pricing an endowment with simple bonuses",
    lesson=4,
    teaches=["simple-bonus-compounded", "maturity-a-bonus-short", "increasing-without-level-part"],
)
def simple_bonus_endowment_premium(draw: ex.Draw) -> ex.Problem:
    age, basic = draw.integer(40, 50), draw.integer(40_000, 120_000, step=10_000)
    rate, term = draw.decimal(0.02, 0.04, 0.005), 65 - age
    expenses = [Initial(draw.integer(200, 400, step=50)), Renewal(of_premium=draw.decimal(0.02, 0.05, 0.01))]
    basis = draw.basis(0.06, select=True, bonus=SimpleBonus(rate), expenses=expenses)
    policy = Policy.endowment(age, term, basic)
    return ex.Problem(
        f"""A life aged exactly {age} buys a with-profits endowment assurance with a term of {term} years. The
        basic sum assured is {money(basic)}. It is paid with its bonuses {when("year-end")}, or at maturity,
        just after the last year's bonus is added. Level premiums are paid {when("advance")} for the term, or
        until earlier death.""",
        ex.describe(basis),
        ex.number(
            "Calculate the maturity benefit that the basis assumes.",
            ex.formula(f"{basic}*(1 + {term}*{rate})", name="M", unit="money"),
            marks=1,
            hints="How many bonuses has a survivor earned?",
            slips={
                "maturity-a-bonus-short": f"{basic}*(1 + {term - 1}*{rate})",
                "simple-bonus-compounded": f"{basic}*(1 + {rate})^{term}",
            },
        ),
        ex.working(
            "Calculate the annual premium.",
            ex.premium(policy, basis),
            marks=7,
            hints="Value the death benefit and the maturity benefit separately. The death benefit is a level "
            "term assurance plus an increasing one, and must come to the basic sum in the first year.",
        ),
        ex.choice(
            "Investment returns turn out far below those assumed. What can the insurer do about this policy?",
            right="Declare lower bonuses in future, or none.",
            wrong={
                "Reduce the bonuses that it has already added.": "Those are guaranteed.",
                "Raise the premium.": "The premium is fixed by the contract.",
                "Nothing, since the premium was calculated with these bonuses.": "The basis is an "
                "assumption. A bonus is not promised until it is declared.",
            },
            marks=1,
            why="The part of the premium that was meant for future bonuses is the insurer's margin.",
        ),
    )


@ex.exercise(
    "price-of-sharing-in-profits",
    "The price of sharing in profits",
    lesson=4,
    teaches=["maturity-bonus-divided-out", "net-rate-for-level-payments"],
)
def price_of_sharing_in_profits(draw: ex.Draw) -> ex.Problem:
    age, basic = draw.integer(40, 50), draw.integer(40_000, 150_000, step=10_000)
    term, plain = 65 - age, draw.basis(0.06, select=True)
    basis = plain.replace(bonus=CompoundBonus(ex.growth_for(plain.interest, net=0.04)))
    policy = Policy.endowment(age, term, basic, timing="immediate")
    sharing = ex.premium(policy, basis)
    return ex.Problem(
        f"""A life aged exactly {age} is choosing between two {term}-year endowment assurances, one with
        profits and one without. Each has a basic sum assured of {money(basic)}. The benefit is paid
        {when("immediate")}, or at maturity, when the with-profits policy has all {term} bonuses. Level
        premiums are paid {when("advance")} for the term, or until earlier death. Both are priced on this
        basis, with the bonuses left out for the without-profits policy.""",
        ex.describe(basis),
        ex.working(
            "Calculate the annual premium for the without-profits policy.",
            ex.premium(policy, plain),
            marks=3,
            hints="Only the death benefit is paid sooner than the end of a year.",
        ),
        ex.working(
            "Calculate the annual premium for the with-profits policy.",
            sharing,
            marks=5,
            hints=[
                "The benefits grow and the premiums do not, so you need two rates of interest.",
                "The death benefit needs two adjustments: for the bonus that it misses, and for being paid "
                "half a year early. The maturity benefit needs neither.",
            ],
        ),
        ex.choice(
            "What does the policyholder get for the higher premium?",
            right="A share in the insurer's surplus, which may be more or less than the basis assumes.",
            wrong={
                "A guarantee of the bonuses in the basis.": "They are an assumption for pricing. A bonus is "
                "guaranteed only once it has been declared.",
                "A higher guaranteed benefit from the first day.": "Both policies start with the same "
                "guarantee, the basic sum assured.",
                "A benefit that moves up and down with the value of a fund.": "That describes a unit-linked "
                "policy. Here the guaranteed benefit never falls.",
            },
            marks=1,
            why="The difference between the premiums is the bonus loading. It buys a right to share, not a "
            "fixed amount.",
        ),
    )


@ex.exercise("bonus-that-a-premium-supports", "The bonus that a premium supports", lesson=4)
def bonus_that_a_premium_supports(draw: ex.Draw) -> ex.Problem:
    age, basic = draw.integer(35, 55), draw.integer(40_000, 100_000, step=10_000)
    basis, policy = draw.basis(0.04), Policy.whole_life(age, basic)
    aimed_at = basis.replace(bonus=SimpleBonus(draw.decimal(0.015, 0.035, 0.005)))
    paid = int(round(float(policy.premium(aimed_at)), -1))
    better = basis.replace(interest=0.06)
    bonuses = f"R*{basic}*((IA):{age} - A:{age})"
    equation = f"{paid}*adue:{age} = {basic}*A:{age} + {bonuses}"
    one_too_many = {"level-part-not-adjusted": equation.replace(bonuses, f"R*{basic}*(IA):{age}")}
    return ex.Problem(
        f"""A life aged exactly {age} pays {money(paid)} {when("advance")} for life for a with-profits whole
        life assurance with a basic sum assured of {money(basic)}. The benefit is paid {when("year-end")}. A
        simple bonus at a level rate $R$ will be added at the end of each policy year, with none for the year
        of death.""",
        ex.describe(basis),
        ex.number(
            "Calculate the annual premium for the same policy without profits.",
            ex.premium(policy, basis),
            marks=1,
            hints="Leave the bonuses out altogether.",
        ),
        ex.working(
            f"""Calculate the rate $R$ at which the premiums of {money(paid)} have the same expected present
            value as the benefits.""",
            ex.formula(equation, basis, name="R", unit="percent"),
            marks=4,
            hints="A death in year $k$ receives $k - 1$ bonuses. The equation of value is linear in $R$.",
            slips=one_too_many,
        ),
        ex.number(
            f"Calculate $R$ again, for the same premium, with interest at {percent(better.interest)} a year.",
            ex.formula(equation, better, name="R", unit="percent"),
            marks=2,
            hints="The equation is the same. Every factor in it changes.",
            slips=one_too_many,
        ),
        ex.choice(
            "The insurer expects to earn the higher rate. Why might it still declare the lower bonus?",
            right="A declared bonus is guaranteed, while the higher return is not.",
            wrong={
                "A bonus may not exceed the rate assumed in the premium.": "Bonuses follow the surplus that "
                "arises, which may be more than was assumed.",
                "Surplus that is not declared at once is lost to policyholders.": "It can be paid later, as "
                "a terminal bonus.",
                "A higher return makes each £1 of bonus cost more.": "A higher rate of interest lowers the "
                "present value of a future payment.",
            },
            marks=1,
            why="Holding surplus back keeps the guarantees low. It can be paid as a terminal bonus if the "
            "return is achieved.",
        ),
    )


@ex.exercise("super-compound-whole-life", "Valuing a super-compound bonus", lesson=4)
def super_compound_whole_life(draw: ex.Draw) -> ex.Problem:
    age, basic = draw.integer(40, 60), draw.integer(20_000, 80_000, step=10_000)
    rate, year = draw.choice(0.01, 0.015, 0.025, 0.03), draw.integer(12, 20)
    bonus = SuperCompoundBonus(rate, 0.04)
    basis, growing = draw.basis(bonus.on_bonuses, bonus=bonus), round(basic * rate / bonus.on_bonuses)
    level = basic - growing

    def on_death(count: int) -> str:
        return f"{level} + {growing}*{1 + bonus.on_bonuses:g}^{count}"

    return ex.Problem(
        f"""A with-profits whole life assurance with a basic sum assured of {money(basic)} is issued to a life
        aged exactly {age}. The sum assured and bonuses are paid {when("year-end")}. With a rate $a$ on the
        basic sum $S$ and a rate $b$ on earlier bonuses, the first $k$ bonuses total
        $aS\\,((1 + b)^k - 1)/b$.""",
        ex.describe(basis),
        ex.number(
            f"Calculate the benefit that is paid on death in policy year {year}.",
            ex.formula(on_death(year - 1), name="B", unit="money").replace(
                note=f"By then {year - 1} bonuses have been added. With $k$ bonuses, the benefit is "
                "$(S - aS/b) + (aS/b)(1 + b)^k$."
            ),
            marks=1,
            hints="How many bonuses have been added by then? Remember the basic sum.",
            slips={"bonus-in-year-of-death": on_death(year)},
        ),
        ex.working(
            "Calculate the expected present value of the benefits.",
            ex.formula(f"{level}*A:{age} + {growing}*v", basis, name="EPV", unit="money").replace(
                note=f"After $k$ bonuses the benefit is {money(level)} plus {money(growing)} times "
                "$(1 + b)^k$, and it is paid at time $k + 1$. Since $b = i$, the second part has the same "
                "present value whenever the life dies, and it is certain to be paid."
            ),
            marks=4,
            hints=[
                "Rearrange the benefit as a level amount plus an amount that grows at the compound rate $b$.",
                "At a net rate of 0%, a whole life assurance of 1 is worth 1.",
            ],
            slips={"bonus-in-year-of-death": f"{level}*A:{age} + {growing}"},
        ),
    )


@ex.exercise("asset-share-and-terminal-bonus", "From asset share to terminal bonus", lesson=4)
def asset_share_and_terminal_bonus(draw: ex.Draw) -> ex.Problem:
    age, term = draw.integer(40, 50), draw.choice(15, 20)
    basic, bonus = draw.integer(30_000, 80_000, step=5_000), CompoundBonus(draw.decimal(0.015, 0.025, 0.005))
    policy, table = Policy.endowment(age, term, basic), draw.basis(0.04, bonus=bonus)
    paid, expense = int(round(float(policy.premium(table)), -1)), draw.integer(40, 80, step=10)
    past = table.replace(interest=0.06, expenses=[Renewal(expense, start="year-1")])
    opening = int(round(float(policy.asset_share(past, term - 2, paid)), -1))
    returns = [draw.decimal(0.07, 0.11, 0.01), draw.decimal(0.01, 0.04, 0.01)]
    not_shared = ex.Slip(
        "asset-share-without-survivorship",
        "did not divide by the probability of surviving the year",
        "The fund that is left after the claims belongs to the survivors alone.",
        "Lesson 04, Asset shares",
    )

    def roll(start: str, year: int, earned: float) -> str:
        claim = f"{basic}*{1 + bonus.rate:g}^{year - 1}"
        return f"({start} + {paid} - {expense})*{1 + earned:g} - q{age + year - 1}*{claim}"

    first, second = roll(f"{opening}", term - 1, returns[0]), roll("F", term, returns[1])
    before = ex.formula(f"({first})/p{age + term - 2}", table, name="F", unit="money").replace(
        note="Accumulate the asset share and the premium, less expenses. Pay the expected claims, and "
        "share what is left among the survivors."
    )
    final = ex.formula(f"({second})/p{age + term - 1}", table, name="M", unit="money", F=before)
    guaranteed = ex.formula(f"{basic}*{1 + bonus.rate:g}^{term}", name="G", unit="money").replace(
        note="Let $G$ be the guaranteed benefit at maturity. The terminal bonus is the rest."
    )
    return ex.Problem(
        f"""A {term}-year with-profits endowment assurance was issued to a life aged exactly {age}, with a
        basic sum assured of {money(basic)} and a premium of {money(paid)} paid {when("advance")}. A compound
        bonus of {percent(bonus.rate)} vests at the end of every policy year, the last included, for policies
        then in force. A death claim is paid {when("year-end")}, with no bonus for that year and no terminal
        bonus.""",
        f"""At the end of policy year {term - 2}, before the next premium, the asset share of each policy in
        force is {money(opening)}. The fund earns {percent(returns[0])} in year {term - 1} and
        {percent(returns[1])} in year {term}. Expenses are {money(expense)} a policy at the start of each
        year, there are no surrenders, and deaths follow the mortality below.""",
        "\n".join(ex.describe(table, "Experience").splitlines()[:3]),
        ex.working(
            f"Calculate $F$, the asset share of each policy in force at the end of year {term - 1}.",
            before,
            marks=3,
            decimals=0,
            hints=f"Add the premium, take off the expenses, add interest and pay the claims. A death in year "
            f"{term - 1} receives {term - 2} bonuses.",
            slips={not_shared: first},
        ),
        ex.working(
            "Calculate $M$, the asset share of each policy at maturity, before the maturity benefit is paid.",
            final,
            marks=2,
            decimals=0,
            hints="Repeat the step, with the next age, the next return and one more bonus.",
            slips={not_shared: second},
        ),
        ex.number(
            """The insurer pays out the whole asset share at maturity. Calculate the terminal bonus as a
            percentage of the basic sum assured plus reversionary bonuses.""",
            ex.formula("M/G - 1", name="T", unit="percent", M=final, G=guaranteed),
            marks=2,
            decimals=1,
            hints="First find the guaranteed benefit at maturity. The terminal bonus is the rest.",
        ),
        ex.choice(
            "Had the asset share at maturity been below the guaranteed benefit, what would have been paid?",
            right="The guaranteed benefit, with no terminal bonus.",
            wrong={
                "The asset share.": "The basic sum and the declared bonuses must be paid whatever the assets "
                "have earned.",
                "The basic sum assured alone.": "Reversionary bonuses are as firmly guaranteed as the basic "
                "sum.",
                "The guaranteed benefit, less a negative terminal bonus.": "A terminal bonus can be nil, but "
                "it cannot be negative.",
            },
            marks=1,
            why="The insurer meets the shortfall from its other funds.",
        ),
    )
