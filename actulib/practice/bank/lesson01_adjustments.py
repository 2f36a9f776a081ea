"""Exercises for lesson 01: fractional ages and extra mortality."""

from actulib.practice import authoring as ex
from actulib.practice.bank.lesson01 import NOT_DEFERRED

EXTRA = "Lesson 01, Extra mortality"


def _part_years(draw: ex.Draw, method: str, within: str) -> ex.Problem:
    age, gone, then = draw.integer(80, 92), draw.choice(3, 6), draw.choice(3, 6, 9)
    basis, start = draw.basis(method=method), age + gone / 12
    return ex.Problem(
        f"A pensioner is aged exactly {age} years and {gone} months.",
        ex.describe(basis),
        ex.number(
            "Calculate the probability that the pensioner dies in the next three months.",
            ex.formula(f"0.25q{start:g}", basis),
            marks=1.5,
            decimals=5,
            hints=within,
        ),
        ex.working(
            f"Calculate the probability that the pensioner survives to exact age {age + 2} years and {then} "
            "months.",
            ex.formula(f"{2 + (then - gone) / 12:g}p{start:g}", basis),
            marks=3,
            decimals=5,
            hints="Find $l$ at each end of the period, or split the period at each birthday.",
        ),
    )


@ex.exercise(
    "part-years-uniform-deaths",
    "Between birthdays, with uniform deaths",
    lesson=1,
    teaches=["constant-force-for-udd", "udd-from-a-fractional-age"],
)
def part_years_uniform_deaths(draw: ex.Draw) -> ex.Problem:
    return _part_years(draw, "udd", "Interpolate $l$ in a straight line, at both ends of the three months.")


@ex.exercise(
    "part-years-constant-force",
    "Between birthdays, with a constant force",
    lesson=1,
    teaches="udd-for-constant-force",
)
def part_years_constant_force(draw: ex.Draw) -> ex.Problem:
    return _part_years(
        draw, "constant-force", "All four quarters of this year of age have the same probability of survival."
    )


def _loaded(draw: ex.Draw, *, on_force: bool, hint: str) -> ex.Problem:
    age, multiple, basis = draw.integer(72, 85), draw.choice(1.5, 2, 2.5, 3), draw.basis()
    draw.require(multiple * basis.tables[0].q(age + 2) < 1)
    by_rates = "1 - " + "*".join(f"(1 - {multiple}*q{age + year})" for year in range(3))
    by_force = f"1 - (3p{age})^{multiple}"
    what = r"force of mortality $\mu_x$" if on_force else "one-year rate of mortality $q_x$"
    whole_period = ex.Slip(
        "loading-on-several-years",
        "multiplied the three-year probability of death by the loading",
        "Heavier mortality in one year leaves fewer lives to die in the next, so a multiple does not carry "
        "over to a longer period.",
        EXTRA,
    )
    other = {"loading-on-q": by_rates} if on_force else {"loading-on-the-force": by_force}
    return ex.Problem(
        f"""A life aged exactly {age} has a chronic illness. For the next three years, the life's {what} is
        {multiple:g} times that of the standard table at the same age.""",
        ex.describe(basis, heading="Standard table"),
        ex.number(
            "Calculate the probability that the life dies within three years.",
            ex.formula(by_force if on_force else by_rates, basis).replace(
                note="The symbols below are those of the standard table."
            ),
            marks=2,
            hints=hint,
            slips={**other, whole_period: f"{multiple}*3q{age}"},
        ),
    )


@ex.exercise("multiple-of-the-rates", "A multiple of the rates", lesson=1, teaches="loading-on-the-force")
def multiple_of_the_rates(draw: ex.Draw) -> ex.Problem:
    hint = "Load each of the three one-year rates, and multiply the probabilities of survival."
    return _loaded(draw, on_force=False, hint=hint)


@ex.exercise("multiple-of-the-force", "A multiple of the force", lesson=1, teaches="loading-on-q")
def multiple_of_the_force(draw: ex.Draw) -> ex.Problem:
    hint = "Write survival as the exponential of an integral, and take the multiple outside the integral."
    return _loaded(draw, on_force=True, hint=hint)


@ex.exercise(
    "three-applicants",
    "Three applicants and an underwriter",
    lesson=1,
    teaches=["ultimate-for-select", "reselected"],
)
def three_applicants(draw: ex.Draw) -> ex.Problem:
    age, wait, span = draw.integer(45, 58), draw.integer(4, 6), draw.integer(4, 6)
    extra, rating = draw.decimal(0.004, 0.012, 0.001), draw.integer(4, 8)
    basis = draw.basis(select=True)
    x, later, years = ex.life(age, basis), age + wait, wait + span
    ask = f"Calculate the probability that {{}} dies between exact ages {later} and {age + years}.".format
    for_ever = ex.Slip(
        "extra-force-never-stops",
        "kept the addition to the force after the extra risk had ended",
        "The addition is integrated only over the years in which it applies.",
        EXTRA,
    )
    once = ex.Slip(
        "extra-force-for-one-year",
        "allowed for the addition to the force for one year only",
        "The addition acts for as long as the risk lasts, so multiply it by that number of years.",
        EXTRA,
    )
    end_not_rated = ex.Slip(
        "only-the-starting-age-rated",
        "rated up the present age but not the later ages",
        "A rated life is looked up at an older age throughout, so every age moves by the same amount.",
        EXTRA,
    )
    draw.require(rating != wait)
    return ex.Problem(
        f"""An insurer has just accepted three applicants, each aged exactly {age}.

        - A teacher is a standard risk, and is treated as a select life.
        - A diver will stop diving at exact age {later}. Until then his force of mortality is the
          ultimate force plus {extra:g} a year. After that it is the ultimate force.
        - A chef has a heart condition. At every age she has the ultimate mortality of a life {rating} years
          older.""",
        ex.describe(basis),
        ex.working(
            ask("the teacher"),
            ex.formula(f"{wait}|{span}q{x}", basis),
            marks=2,
            hints="She is selected once, today. Her deaths are a share of the select lives at that age.",
            slips={
                NOT_DEFERRED: f"{span}q{later}",
                "reselected": f"{wait}p{x}*{span}q{ex.life(later, basis)}",
            },
        ),
        ex.working(
            ask("the diver"),
            ex.formula(f"exp(-{extra}*{wait})*{wait}|{span}q{age}", basis).replace(
                note=f"The extra force multiplies the probability of reaching age {later} by "
                rf"$e^{{-{extra} \times {wait}}}$. After that age the table applies unchanged."
            ),
            marks=3,
            hints=f"He must survive to {later} under the higher force, and then die under the ordinary one.",
            slips={
                for_ever: f"exp(-{extra}*{wait})*{wait}p{age} - exp(-{extra}*{years})*{years}p{age}",
                once: f"exp(-{extra})*{wait}|{span}q{age}",
                NOT_DEFERRED: f"{span}q{later}",
            },
        ),
        ex.working(
            ask("the chef"),
            ex.formula(f"{wait}|{span}q{age + rating}", basis),
            marks=2,
            hints=f"Add {rating} to every age before you look it up.",
            slips={
                end_not_rated: f"(l{later} - l{age + years})/l{age + rating}",
                NOT_DEFERRED: f"{span}q{later + rating}",
            },
        ),
        ex.choice(
            "The diver's probability is lower than it would be if he did not dive. Why?",
            right=f"He is less likely to reach age {later}, and diving adds no risk after that age.",
            wrong={
                f"A diver who reaches {later} is assumed to be healthier than other lives.": "From that age "
                "he has exactly the ultimate mortality.",
                "An addition to the force lowers the one-year rates of mortality.": "It raises the rate in "
                "every year in which it applies.",
                "He is more likely to survive beyond the end of the period.": "His probability of survival "
                "to every future age is lower.",
            },
            marks=1,
            why="Heavier mortality brings deaths forward, which leaves fewer lives to die in a later period.",
        ),
    )


@ex.exercise(
    "annuitants-between-birthdays",
    "Counting deaths between birthdays",
    lesson=1,
    teaches=["udd-for-constant-force", "constant-force-for-udd", "udd-from-a-fractional-age"],
)
def annuitants_between_birthdays(draw: ex.Draw) -> ex.Problem:
    age, lives = draw.integer(84, 93), draw.integer(2_000, 6_000, step=500)
    months, basis = draw.choice(9, 15), draw.basis()
    deaths = f"{lives}*{months / 12:g}q{age + 0.5:g}"
    ask = (
        f"Calculate the expected number of deaths in the next {months} months, if {{}} each year of age."
    ).format
    return ex.Problem(
        f"An insurer has {lives:,} annuitants, all aged exactly {age} years and 6 months.",
        ex.describe(basis),
        ex.working(
            ask("deaths are uniformly distributed over"),
            ex.formula(deaths, basis.replace(method="udd")),
            marks=3,
            decimals=1,
            hints="Find $l$ at each end of the period by interpolating in its own year of age.",
        ),
        ex.working(
            ask("instead the force of mortality is constant over"),
            ex.formula(deaths, basis.replace(method="constant-force")),
            marks=3,
            decimals=1,
            hints="Survival over any part of a year of age is a power of that year's $p$.",
        ),
        ex.choice(
            "Which of these statements about the two assumptions are true?",
            right=[
                "They give the same probability of surviving from one birthday to the next.",
                "With uniform deaths, the force of mortality rises through each year of age.",
            ],
            wrong={
                "With a constant force, the same number die in each month of a year of age.": "The same "
                "share of the survivors dies each month, and the survivors grow fewer.",
                "The choice between them matters most at young ages.": "The gap is of the order of $q^2$, "
                "which is tiny at young ages.",
            },
            marks=2,
            why="Both match the table at whole ages. Equal numbers of deaths from a shrinking group mean a "
            "rising force.",
        ),
    )
