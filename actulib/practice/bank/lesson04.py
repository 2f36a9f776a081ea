"""Exercises for lesson 04: how bonuses are added, and what they are worth."""

from actulib.policies import CompoundBonus, Policy, SimpleBonus, SuperCompoundBonus
from actulib.practice import authoring as ex
from actulib.practice.authoring import money, percent, when

COUNT_THEM = "Count the bonuses that are paid on a death in the first policy year."


@ex.exercise("three-kinds-of-bonus", "Three kinds of reversionary bonus", lesson=4)
def three_kinds_of_bonus(draw: ex.Draw) -> ex.Problem:
    basic, rate = draw.integer(20_000, 80_000, step=10_000), draw.decimal(0.02, 0.04, 0.005)
    on_bonuses = draw.decimal(0.06, 0.08, 0.01)
    scales = [SimpleBonus(rate), CompoundBonus(rate), SuperCompoundBonus(rate, on_bonuses)]

    def cell(total: float) -> ex.Quantity:
        return ex.computed(total, "", error=0.005, unit="money")

    return ex.Problem(
        f"""Three with-profits policies each have a basic sum assured of {money(basic)}. A reversionary bonus
        is added to each at the end of every policy year:""",
        f"""
        - a simple bonus of {percent(rate)};
        - a compound bonus of {percent(rate)};
        - a super-compound bonus of {percent(rate)} of the basic sum and {percent(on_bonuses)} of earlier
          bonuses.""",
        ex.table(
            "Find the basic sum assured plus bonuses, just after each of the first three bonuses is added.",
            ["Simple", "Compound", "Super-compound"],
            {f"Year {t}": [cell(float(scale.sum_assured(basic, t))) for scale in scales] for t in (1, 2, 3)},
            marks=3,
            decimals=2,
            why=f"Each policy gains {money(round(rate * basic, 2))} a year on its basic sum. The bonuses "
            f"already added earn nothing on the first policy, {percent(rate)} on the second and "
            f"{percent(on_bonuses)} on the third.",
            hints="Keep the basic sum and the bonuses to date apart, and ask what each of them earns.",
        ),
        ex.choice(
            "Which of these is true of a reversionary bonus once it has been added?",
            right="It is guaranteed, and is paid with the sum assured when there is a claim.",
            wrong={
                "It is paid to the policyholder at once in cash.": "It is an addition to the sum assured, so "
                "it waits for the claim.",
                "The insurer may take it back after a year of losses.": "The insurer may cut future bonuses, "
                "but not those already added.",
                "It fixes the rate of every later bonus.": "Each year's rate is a new decision.",
            },
            marks=1,
            why="That is why each reversionary bonus increases the insurer's liability.",
        ),
    )


@ex.exercise("claim-with-declared-bonuses", "A claim after four declarations", lesson=4)
def claim_with_declared_bonuses(draw: ex.Draw) -> ex.Problem:
    basic, terminal = draw.integer(20_000, 90_000, step=5_000), draw.decimal(0.2, 0.5, 0.05)
    rates = draw.shuffled([0.015, 0.02, 0.025, 0.03, 0.035])[:4]

    def total(count: int) -> str:
        return "*".join([f"{basic}", *(f"{1 + rate:g}" for rate in rates[:count])])

    guaranteed = ex.formula(total(3), name="G", unit="money").replace(
        note="The policy was in force at three year ends, so three bonuses have vested."
    )
    on_everything = ex.Slip(
        "terminal-bonus-on-the-total",
        "applied the terminal bonus to the basic sum as well",
        "This insurer's terminal bonus is a share of the reversionary bonuses alone.",
        "Lesson 04, Terminal bonuses",
    )
    return ex.Problem(
        f"""A with-profits policy has a basic sum assured of {money(basic)}. Compound reversionary bonuses
        vest at the end of each policy year, for policies then in force. The insurer's rates for the first
        four policy years are {", ".join(map(percent, rates[:3]))} and {percent(rates[3])}, in that order. A
        claim also receives a terminal bonus of {percent(terminal)} of the reversionary bonuses that have
        vested. The policyholder dies ten months into the fourth policy year.""",
        ex.number(
            "Calculate the basic sum assured plus reversionary bonuses at the date of death.",
            guaranteed,
            marks=1,
            decimals=2,
            hints="At how many year ends was the policy in force?",
            slips={
                "bonus-in-year-of-death": total(4),
                "compound-bonus-made-simple": basic * (1 + sum(rates[:3])),
            },
        ),
        ex.number(
            "Calculate the whole claim.",
            ex.formula(f"G + {terminal}*(G - {basic})", name="C", unit="money", G=guaranteed).replace(
                note="The terminal bonus is a share of the vested bonuses alone, without the basic sum."
            ),
            marks=1,
            hints="Separate the reversionary bonuses from the basic sum.",
            slips={on_everything: f"G + {terminal}*G"},
        ),
    )


@ex.exercise("same-maturity-different-pace", "The same maturity value, at a different pace", lesson=4)
def same_maturity_different_pace(draw: ex.Draw) -> ex.Problem:
    basic, term = draw.integer(20_000, 80_000, step=10_000), draw.choice(20, 25, 30)
    rate, t = draw.decimal(0.025, 0.045, 0.005), draw.integer(10, 15)
    simple = ex.formula(f"({1 + rate:g}^{term} - 1)/{term}", name="R", unit="percent").replace(
        note=f"For a simple rate $R$, the maturity values agree when $1 + {term}R = {1 + rate:g}^{{{term}}}$."
    )
    return ex.Problem(
        f"""Two insurers each sell a {term}-year with-profits endowment assurance with a basic sum assured of
        {money(basic)}. Both add a bonus at the end of every policy year, the last included. The first adds a
        compound bonus of {percent(rate)} a year. The second adds a simple bonus at a level rate that gives
        the same maturity value. There is no terminal bonus.""",
        ex.number(
            "Calculate the second insurer's rate of bonus.",
            simple,
            marks=1.5,
            hints=f"Write down each maturity value for a basic sum of 1, after {term} bonuses.",
        ),
        ex.number(
            f"""Just after bonus number {t} is added, by how much does the second insurer's guaranteed benefit
            exceed the first's? Use the unrounded rate.""",
            ex.formula(f"{basic}*(1 + {t}*R - {1 + rate:g}^{t})", name="G", unit="money", R=simple).replace(
                note="Take the benefit with compound bonuses from the benefit with simple ones."
            ),
            marks=1.5,
            decimals=0,
            hints="The guaranteed benefit is the basic sum plus the bonuses to date.",
        ),
        ex.choice(
            "What does an insurer gain by deferring its bonuses, as the first one does?",
            right=[
                "Its guarantees are lower during the term, so it is less likely to become insolvent.",
                "It has more freedom to hold assets whose values fluctuate, such as shares.",
            ],
            wrong={
                "It can take back earlier bonuses if markets fall.": "A reversionary bonus is guaranteed "
                "once it is added, on any scale.",
                "It pays more on an early death.": "The guaranteed benefit is lower during the term, so an "
                "early claim receives less unless a terminal bonus makes it up.",
            },
            marks=1,
            why="Surplus that has not been promised is a cushion against falls in the value of the assets.",
        ),
    )


def _simple_bonus(draw: ex.Draw, vesting: str) -> ex.Problem:
    age, basic = draw.integer(35, 60), draw.integer(20_000, 100_000, step=5_000)
    rate = draw.decimal(0.02, 0.04, 0.005)
    basis = draw.basis(draw.choice(0.04, 0.06), bonus=SimpleBonus(rate, vesting=vesting))
    policy = Policy.whole_life(age, basic, frequency="single")
    other = "year-start" if vesting == "year-end" else "year-end"
    slip = "bonus-in-year-of-death" if vesting == "year-end" else "no-bonus-in-year-of-death"
    miscounted = ex.Slip(
        f"simple-{slip}",
        f"{'paid a' if vesting == 'year-end' else 'left out the'} bonus for the year of death",
        "The increasing factor counts one bonus in the first year. Choose the level part so that the total "
        "is right for a death in that year.",
        "Lesson 04, Simple bonuses",
    )
    return ex.Problem(
        f"""A with-profits whole life assurance with a basic sum assured of {money(basic)} is issued to a life
        aged exactly {age}. The sum assured and bonuses are paid {when("year-end")}.""",
        ex.describe(basis),
        ex.working(
            "Calculate the expected present value of the benefits.",
            ex.present_value(policy, basis),
            marks=3,
            hints=[COUNT_THEM, "The benefit rises by the same amount each year."],
            slips={
                miscounted: ex.present_value(policy, basis.replace(bonus=SimpleBonus(rate, vesting=other)))
            },
            ignore=["level-part-not-adjusted"],
        ),
    )


@ex.exercise("simple-bonus-at-year-end", "A simple bonus, added at the year end", lesson=4)
def simple_bonus_at_year_end(draw: ex.Draw) -> ex.Problem:
    return _simple_bonus(draw, "year-end")


@ex.exercise("simple-bonus-at-year-start", "A simple bonus, added at the start of the year", lesson=4)
def simple_bonus_at_year_start(draw: ex.Draw) -> ex.Problem:
    return _simple_bonus(draw, "year-start")


def _compound_bonus(draw: ex.Draw, vesting: str) -> ex.Problem:
    age, basic = draw.integer(40, 52), draw.integer(30_000, 120_000, step=5_000)
    term = 65 - age
    basis = draw.basis(0.06, select=True, bonus=CompoundBonus(ex.growth_for(0.06, net=0.04), vesting=vesting))
    value = ex.present_value(Policy.endowment(age, term, basic, frequency="single"), basis)
    in_one = (
        "Every claim has one bonus for each year of discount, so the two terms below add up to the basic sum "
        "times one endowment assurance factor at the net rate."
    )
    return ex.Problem(
        f"""A with-profits endowment assurance with a term of {term} years and a basic sum assured of
        {money(basic)} is issued to a life aged exactly {age}. The sum assured and bonuses are paid at
        maturity, when all {term} bonuses have been added, or {when("year-end")}.""",
        ex.describe(basis),
        ex.working(
            "Calculate the expected present value of the benefits.",
            value.replace(note=in_one) if vesting == "year-start" else value,
            marks=4,
            decimals=0,
            hints=[
                COUNT_THEM,
                "A factor at the net rate allows one bonus for each year of discount. Is that right for the "
                "death benefit? Is it right for the maturity benefit?",
            ],
        ),
    )


@ex.exercise(
    "compound-bonus-at-year-end",
    "A compound bonus, added at the year end",
    lesson=4,
    teaches=["bonus-in-year-of-death", "maturity-bonus-divided-out", "compound-bonus-made-simple"],
)
def compound_bonus_at_year_end(draw: ex.Draw) -> ex.Problem:
    return _compound_bonus(draw, "year-end")


@ex.exercise(
    "compound-bonus-at-year-start",
    "A compound bonus, added at the start of the year",
    lesson=4,
    teaches="no-bonus-in-year-of-death",
)
def compound_bonus_at_year_start(draw: ex.Draw) -> ex.Problem:
    return _compound_bonus(draw, "year-start")


@ex.exercise("bonus-that-surplus-buys", "Turning surplus into bonus", lesson=4)
def bonus_that_surplus_buys(draw: ex.Draw) -> ex.Problem:
    age, basic = draw.integer(45, 55), draw.integer(40_000, 80_000, step=5_000)
    attached, surplus = draw.integer(8_000, 20_000, step=500), draw.integer(600, 1_200, step=50)
    left, basis = 65 - age, draw.basis(0.04)
    bonus = ex.formula(f"B*EA:{age}:<{left}> = {surplus}", basis, name="B", unit="money")
    as_cash = ex.Slip(
        "surplus-added-pound-for-pound",
        "added the surplus to the sum assured pound for pound",
        "A bonus is not paid until there is a claim, so each £1 of it costs less than £1 now.",
        "Lesson 04, Reversionary bonuses",
    )
    on_basic = ex.Slip(
        "compound-rate-on-the-basic-sum",
        "gave the bonus as a share of the basic sum alone",
        "A compound bonus is a share of the earlier bonuses as well as of the basic sum.",
        "Lesson 04, Compound bonuses",
    )
    return ex.Problem(
        f"""A with-profits endowment assurance has exactly {left} years to run, and the life assured is aged
        exactly {age}. The basic sum assured is {money(basic)}, and bonuses of {money(attached)} have been
        added. The benefit is paid at maturity or {when("year-end")}. The insurer has a surplus of
        {money(surplus)} for this policy, and spends all of it now on one more reversionary bonus. It values
        that bonus on the basis below, with no allowance for any later ones.""",
        ex.describe(basis),
        ex.working(
            "Calculate $B$, the amount by which the guaranteed benefit rises.",
            bonus,
            marks=2,
            hints="The bonus is a small endowment assurance, and the surplus is its single premium.",
            slips={as_cash: surplus},
        ),
        ex.number(
            "What rate of compound bonus is this?",
            ex.formula(f"B/({basic} + {attached})", name="R", unit="percent", B=bonus),
            marks=1,
            hints="On what amount is a compound bonus declared?",
            slips={on_basic: f"B/{basic}"},
        ),
    )
