"""Random policies and bases. ``cases()`` gives a policy, a basis for it, and a time within its term."""

from hypothesis import strategies as st

import actulib as al

TABLES = ["AM92", "AM92 Select", "A1924-29 Select", "ELT15 Males", "PFA92C20"]
LAWS = [al.ConstantForce(0.04), al.table("Standard Select")]
VESTINGS = ["year-end", "year-start", "year-start-from-2", "continuous"]

pick = st.sampled_from
ages, terms = st.integers(25, 65), st.integers(2, 25)
sums = pick([1_000, 25_000, 120_000])
claim_timings = pick(["year-end", "immediate"])
_terminal = {
    "vesting": pick(VESTINGS),
    "terminal": pick([0, 0, 0.25]),
    "terminal_of": pick(["total", "bonuses", "sum"]),
    "terminal_on": pick(["both", "death", "maturity"]),
}
bonuses = st.one_of(
    st.builds(al.SimpleBonus, pick([0.02, 0.05]), **_terminal),
    st.builds(al.CompoundBonus, pick([0.0192308, 0.03]), **_terminal),
    st.builds(al.SuperCompoundBonus, pick([0.02]), pick([0.01, 0.045]), **_terminal),
)
_inflation = pick([0, 0, 0.02])
expenses = st.one_of(
    st.builds(
        al.Initial,
        pick([0, 250]),
        of_premium=pick([0, 0.2]),
        of_annual_premium=pick([0, 0.1]),
        of_sum=pick([0, 0.01]),
    ),
    st.builds(
        al.Renewal,
        pick([0, 40]),
        of_premium=pick([0, 0.03]),
        of_annual_premium=pick([0, 0, 0.01]),
        of_sum=pick([0, 0, 0.001]),
        start=pick(["second-payment", "year-1", "year-2"]),
        during=pick(["policy", "premiums"]),
        frequency=pick([1, 1, 12]),
        inflation=_inflation,
    ),
    st.builds(
        al.Claim,
        pick([0, 300]),
        of_sum=pick([0, 0, 0.01]),
        of_benefit=pick([0, 0.02]),
        on=pick(["both", "death", "maturity"]),
        inflation=_inflation,
    ),
    st.builds(al.PerPayment, pick([0, 5]), of_benefit=pick([0, 0.01]), inflation=_inflation),
)


def amounts(level=False):
    varying = [
        al.Linear(10_000, 500),
        al.Linear(30_000, -250),
        al.Linear(10_000, 300, "continuous"),
        al.Compound(10_000, 0.02),
        al.Compound(10_000, 0.015, "continuous"),
        al.Schedule([5_000, 5_000, 8_000], then=12_000),
    ]
    return sums if level else st.one_of(sums, pick(varying))


@st.composite
def benefits(draw, term, two_lives):
    """One benefit that ends by ``term``. Only level ones are with profits."""
    on_survival = (
        [None, "x", "y", "joint", "last-survivor", "y-after-x", "x-after-y"] if two_lives else [None]
    )
    on_death = [*on_survival, "x-before-y", "y-before-x"] if two_lives else [None]
    kind = draw(pick(["death", "death", "maturity", "survival", "annuity"]))
    if kind == "maturity":
        return al.MaturityBenefit(draw(sums), term or draw(terms), on=draw(pick(on_survival)))
    if kind == "survival":
        return al.SurvivalBenefit(draw(sums), draw(st.integers(1, term or 20)), on=draw(pick(on_survival)))
    defer, amount = draw(pick([0, 0, (term or 20) // 2])), draw(amounts())
    years = term and term - defer
    if kind == "death":
        return al.DeathBenefit(
            amount,
            years,
            defer=defer,
            timing=draw(claim_timings),
            delay=draw(pick([0, 0, 0.5])),
            on=draw(pick(on_death)),
            with_profits=not isinstance(amount, al.Amount),
        )
    on = draw(pick(on_survival))
    timing, frequency = draw(
        pick([("advance", 1), ("arrears", 1), ("advance", 12), ("arrears", 4), ("continuous", 1)])
    )
    guarantee = 0 if "after" in str(on) else min(draw(pick([0, 0, 5])), years or 5)
    return al.AnnuityBenefit(
        amount, years, defer=defer, timing=timing, frequency=frequency, guarantee=guarantee, on=on
    )


@st.composite
def policies(draw, lives=None):
    """A policy on one life or two, or on the number given."""
    two_lives = (lives or draw(pick([1, 1, 2]))) == 2
    if two_lives:
        status = draw(pick([al.Joint, al.LastSurvivor]))(draw(ages), draw(ages))
    else:
        status = al.Life(draw(ages), draw(pick([0, 0, 0, 1])))
    listed = draw(
        st.lists(benefits(draw(st.one_of(terms, terms, st.none())), two_lives), min_size=1, max_size=3)
    )
    policy = al.Policy(status, listed)
    frequency = draw(pick([1, 1, 12, 4, "continuous", "single"]))
    limited = frequency != "single" and draw(st.booleans())
    premiums = al.Premiums(frequency, draw(st.integers(1, policy.term or 25)) if limited else None)
    if draw(pick([False, False, False, True])):
        listed.append(al.ReturnOfPremiums(min(policy.term or 8, 8), timing=draw(claim_timings), share=0.5))
    return al.Policy(status, listed, premiums)


@st.composite
def bases(draw, lives=1, laws=True, methods=(None, None, "udd", "constant-force")):
    """A basis with expenses and perhaps bonuses."""
    mortality = [draw(pick(TABLES + LAWS if laws else TABLES)) for _ in range(lives)]
    return al.Basis(
        mortality,
        draw(pick([0.04, 0.06, 0.055])),
        method=draw(pick(methods)),
        expenses=draw(st.lists(expenses, max_size=3, unique_by=type)),
        bonus=draw(st.one_of(st.none(), bonuses)),
    )


@st.composite
def cases(draw, lives=None, **basis):
    policy = draw(policies(lives))
    return policy, draw(bases(len(policy.status.lives), **basis)), draw(st.integers(0, policy.term or 25))
