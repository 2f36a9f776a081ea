"""Exercises for lesson 01: life tables, selection, the expectation of life and laws of mortality."""

from actulib.practice import authoring as ex
from actulib.practice.authoring import maths

TABLE = "Lesson 01, The life table"
FORCE, EXPECTATION = "Lesson 01, The force of mortality", "Lesson 01, The expectation of life"

NOT_DEFERRED = ex.Slip(
    "death-without-first-surviving",
    "found the probability of death for a life who has already reached the later age",
    "The life must first survive to that age, so the deaths are a share of those alive today.",
    TABLE,
)
DEATH_FOR_SURVIVAL = ex.Slip(
    "death-and-survival-swapped",
    "swapped the probabilities of death and of survival",
    "A ratio of two values of l is a probability of survival, and 1 minus the ratio is that of death.",
    TABLE,
)


@ex.exercise("reading-a-life-table", "Reading a life table", lesson=1)
def reading_a_life_table(draw: ex.Draw) -> ex.Problem:
    age, wait, span = draw.integer(40, 60), draw.choice(10, 15, 20), draw.integer(3, 8)
    basis, later = draw.basis(), age + wait
    return ex.Problem(
        f"A life is aged exactly {age}.",
        ex.describe(basis),
        ex.number(
            f"Calculate the probability that the life survives to age {later}.",
            ex.formula(f"{wait}p{age}", basis),
            marks=1,
            hints=f"Of the $l_{{{age}}}$ lives who reach age {age}, how many are still alive at {later}?",
            slips={DEATH_FOR_SURVIVAL: f"{wait}q{age}"},
        ),
        ex.number(
            f"Calculate the probability that the life dies between exact ages {later} and {later + span}.",
            ex.formula(f"{wait}|{span}q{age}", basis),
            marks=1,
            hints=f"Count the deaths between those ages, and divide by the number alive at {age}.",
            slips={NOT_DEFERRED: f"{span}q{later}"},
        ),
    )


@ex.exercise("building-a-life-table", "Building a life table", lesson=1)
def building_a_life_table(draw: ex.Draw) -> ex.Problem:
    age, radix = draw.integer(85, 90), draw.choice(1_000, 5_000, 10_000)
    first, rise = draw.decimal(0.10, 0.16, 0.01), draw.decimal(0.01, 0.03, 0.01)
    rates = [round(first + rise * year, 2) for year in range(3)]
    rows: dict[str, list[ex.Quantity | float | str]] = {}
    for year, rate in enumerate(rates):
        alive = f"{radix}" + "".join(f"*(1 - {earlier})" for earlier in rates[:year])
        start = ex.formula(alive) if year else f"{radix:,}"
        rows[f"Age {age + year}"] = [f"{rate:.2f}", start, ex.formula(f"{alive}*{rate}")]
    added = ex.Slip(
        "rates-added",
        "added the one-year rates of mortality",
        "Each rate applies only to those who are still alive, so it is the probabilities of survival that "
        "combine, and they multiply.",
        TABLE,
    )
    return ex.Problem(
        f"""Among the residents of a group of care homes, the one-year rates of mortality $q_x$ at ages {age},
        {age + 1} and {age + 2} are {rates[0]:.2f}, {rates[1]:.2f} and {rates[2]:.2f}. A life table for them
        starts from $l_{{{age}}}$ = {radix:,}.""",
        ex.table(
            "Complete the table.",
            ["$q_x$", "$l_x$", "$d_x$"],
            rows,
            marks=2.5,
            decimals=1,
            why="In each row $d_x = l_x q_x$, and the next row starts from $l_{x+1} = l_x - d_x$.",
            hints="The numbers are expected values, so they need not be whole.",
        ),
        ex.number(
            f"Calculate the probability that a resident aged exactly {age} dies within three years.",
            ex.formula("1 - " + "*".join(f"(1 - {rate})" for rate in rates)),
            marks=1,
            hints="Add up the deaths in your table, or find the probability of surviving all three years.",
            slips={added: sum(rates)},
        ),
    )


@ex.exercise(
    "same-age-different-selection",
    "The same age, selected at different times",
    lesson=1,
    teaches=["ultimate-for-select", "select-for-ultimate", "down-the-select-column"],
)
def same_age_different_selection(draw: ex.Draw) -> ex.Problem:
    age, years, basis = draw.integer(55, 70), draw.integer(3, 5), draw.basis(select=True)
    period = basis.tables[0].select_period
    last_year = f"[{age - 1}]+1" if period else f"{age}"
    ask = f"Calculate the probability that {{}} dies within {years} years.".format
    return ex.Problem(
        f"""Three policyholders are each aged exactly {age} today. Life A has just been accepted for
        insurance, life B was accepted exactly one year ago, and life C exactly {period + 8} years ago. Each
        was a select life on the day of acceptance.""",
        ex.describe(basis),
        ex.number(
            ask("life A"),
            ex.formula(f"{years}q{ex.life(age, basis)}", basis),
            marks=1,
            hints="The age in square brackets is the age at which the life was accepted.",
        ),
        ex.number(
            ask("life B"),
            ex.formula(f"{years}q{last_year}", basis),
            marks=1,
            hints=f"Life B was accepted at age {age - 1}. Find that row, and move one year along it.",
        ),
        ex.number(
            ask("life C"),
            ex.formula(f"{years}q{age}", basis),
            marks=1,
            hints="Compare the time since life C was accepted with the select period.",
        ),
    )


@ex.exercise("select-table-backwards", "Working a select table backwards", lesson=1)
def select_table_backwards(draw: ex.Draw) -> ex.Problem:
    age, alive = draw.integer(60, 70), draw.integer(80_000, 90_000, step=500)
    first, rise = draw.decimal(0.012, 0.02, 0.001), draw.decimal(0.002, 0.003, 0.001)
    rates = [round(first + rise * year, 3) for year in range(3)]
    shares = [draw.decimal(0.4, 0.55, 0.05), draw.decimal(0.6, 0.75, 0.05), draw.decimal(0.8, 0.9, 0.05)]
    survive = [f"(1 - {share}*{rate})" for share, rate in zip(shares, rates, strict=True)]
    return ex.Problem(
        f"""A table has a select period of three years. In the first, second and third years after selection,
        the rate of mortality is {ex.percent(shares[0])}, {ex.percent(shares[1])} and {ex.percent(shares[2])}
        of the ultimate rate for the age then reached. The ultimate rates at ages {age}, {age + 1} and
        {age + 2} are {rates[0]:.3f}, {rates[1]:.3f} and {rates[2]:.3f}, and $l_{{{age + 3}}}$ =
        {alive:,}.""",
        ex.number(
            f"Calculate {maths(f'l[{age}]+2')}.",
            ex.formula(f"{alive}/{survive[2]}", name="L"),
            marks=1,
            decimals=0,
            hints=f"A year later, the survivors of these lives are the $l_{{{age + 3}}}$ ultimate lives.",
        ),
        ex.number(
            f"Calculate {maths(f'l[{age}]')}.",
            ex.formula(f"{alive}/({'*'.join(survive)})", name="L"),
            marks=2,
            decimals=0,
            hints="Go back a year at a time, dividing by the select probability of surviving that year.",
            slips={"ultimate-for-select": f"{alive}/({'*'.join(f'(1 - {rate})' for rate in rates)})"},
        ),
        ex.choice(
            f"Why is {maths(f'l[{age}]')} smaller than $l_{{{age}}}$?",
            right=f"Fewer select lives die, so fewer are needed to leave the same number at age {age + 3}.",
            wrong={
                "Select lives have heavier mortality.": "Their rates are a fraction of the ultimate ones. "
                "One value of l says nothing about mortality: only ratios do.",
                "The difference is the number of applicants who were declined.": "The values of l are worked "
                "out from rates of mortality. They do not count real applicants.",
                "Some select lives give up their policies.": "A life table allows for death alone.",
            },
            marks=1,
            why="Each select row is built backwards so that it joins the one ultimate column.",
        ),
    )


@ex.exercise("expectation-a-year-earlier", "The expectation of life, a year earlier", lesson=1)
def expectation_a_year_earlier(draw: ex.Draw) -> ex.Problem:
    age, rate = draw.integer(68, 72), draw.decimal(0.06, 0.15, 0.01)
    later = draw.decimal(11.5, 13.5, 0.1)
    curtate = ex.formula(f"(1 - {rate})*(1 + {later})", name="X").replace(
        note="A life who survives the year completes that year, and expects $e_{x+1}$ more. So "
        "$e_x = p_x(1 + e_{x+1})$."
    )
    certain = ex.Slip(
        "first-year-counted-as-certain",
        "counted the first year as certain to be completed",
        "A life who dies in the first year completes no whole year, so that year too needs the probability "
        "of survival.",
        EXPECTATION,
    )
    return ex.Problem(
        f"""A patient aged exactly {age} has just had a major operation, and has a probability of {rate:.2f}
        of dying within a year. If she survives to age {age + 1}, her curtate expectation of life will then be
        {later:.1f} years.""",
        ex.number(
            "Calculate her curtate expectation of life now, in years.",
            curtate,
            marks=2,
            decimals=2,
            hints="How many whole years does she expect to complete if she survives the first? And if not?",
            slips={certain: f"1 + (1 - {rate})*{later}"},
        ),
        ex.number(
            "Calculate her complete expectation of life now, in years, if deaths are uniformly distributed "
            "over each year of age.",
            ex.formula("X + 0.5", name="Y", X=curtate),
            marks=1,
            decimals=2,
            hints="The curtate lifetime leaves out the part of a year that is lived in the year of death.",
        ),
    )


@ex.exercise("lifetime-under-constant-force", "A lifetime under a constant force", lesson=1)
def lifetime_under_constant_force(draw: ex.Draw) -> ex.Problem:
    force, years = draw.decimal(0.04, 0.09, 0.005), draw.integer(5, 12)
    as_rate = ex.Slip(
        "force-used-as-a-rate",
        "used the force of mortality as if it were the one-year probability of death",
        "The force acts at every instant on those still alive, so survival is an exponential.",
        FORCE,
    )
    mean = ex.Slip(
        "mean-for-median",
        "found the mean lifetime, not the median",
        "The median is the time by which the probability of survival has fallen to a half.",
        EXPECTATION,
    )
    return ex.Problem(
        f"A life is subject to a constant force of mortality of {force:g} a year at all future ages.",
        ex.number(
            f"Calculate the probability of surviving {years} years.",
            ex.formula(f"exp(-{force}*{years})"),
            marks=1,
            hints="Integrate the force over the period, change the sign and take the exponential.",
            slips={as_rate: f"(1 - {force})^{years}"},
        ),
        ex.number(
            "Calculate the median future lifetime, in years.",
            ex.formula(f"ln(2)/{force}", name="T").replace(note=r"Solve $e^{-\mu t} = 0.5$ for $t$."),
            marks=1,
            hints="Find the time at which the probability of survival is 0.5.",
            slips={mean: f"1/{force}", as_rate: f"ln(0.5)/ln(1 - {force})"},
        ),
        ex.choice(
            f"The life does survive {years} years. What is its complete expectation of life then?",
            right="The same as it is today.",
            wrong={
                f"{years} years less than it is today.": "That would need the age at death to be fixed in "
                "advance. Surviving rules out the early deaths.",
                "More than it is today.": "The expected age at death has risen, but the years still to come "
                "depend only on the force from then on.",
            },
            marks=1,
            why=r"With a constant force the life does not age, and expects $1/\mu$ more years at any time.",
        ),
    )


@ex.exercise("fitting-gompertz", "Fitting Gompertz's law", lesson=1)
def fitting_gompertz(draw: ex.Draw) -> ex.Problem:
    age, gap, years = draw.choice(55, 60), draw.choice(20, 25), draw.choice(10, 15)
    low, high = draw.decimal(0.005, 0.008, 0.0005), draw.decimal(0.05, 0.07, 0.002)
    growth = ex.formula(f"({high}/{low})^(1/{gap})", name="c").replace(
        note=f"Dividing one force by the other removes $B$, and leaves $c^{{{gap}}}$."
    )
    alive = ex.formula(f"exp(-{low}*(c^{years} - 1)/ln(c))", c=growth).replace(
        note=rf"The force at age ${age} + s$ is $\mu_{{{age}}}\,c^s$, and its integral from 0 to $t$ is "
        rf"$\mu_{{{age}}}(c^t - 1)/\ln c$."
    )
    frozen = ex.Slip(
        "force-held-at-the-starting-age",
        "kept the force of mortality at its value for the starting age",
        "The force grows throughout the period, so it has to be integrated.",
        "Lesson 01, Laws of mortality",
    )
    return ex.Problem(
        rf"""Mortality follows Gompertz's law, $\mu_x = Bc^x$, with $\mu_{{{age}}} = {low:g}$ and
        $\mu_{{{age + gap}}} = {high:g}$.""",
        ex.number("Calculate $c$.", growth, marks=1, decimals=5, hints="Divide one force by the other."),
        ex.number(
            f"Calculate the probability that a life aged exactly {age} survives {years} years.",
            alive,
            marks=3,
            hints=rf"You do not need $B$, because $\mu_{{{age}+s}} = \mu_{{{age}}}\,c^s$.",
            slips={frozen: f"exp(-{low}*{years})"},
        ),
    )
