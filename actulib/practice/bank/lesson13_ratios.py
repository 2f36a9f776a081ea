"""Exercises for lesson 13: the exact ratio of two premiums, after Šťastný (1938)."""

from actulib.mortality import G82, Gompertz
from actulib.multistate import Annuity, MarkovPolicy
from actulib.papers import stastny
from actulib.practice import authoring as ex
from actulib.practice.authoring import percent
from actulib.practice.bank.lesson13 import EXTRA_ONLY

RATIO = "Lesson 13, The exact ratio"
SIGN = "Lesson 13, The sign of the deviation"

POLICY = (
    "A disability annuity is paid continuously from disablement to the end of the term, or until earlier "
    "death. A level premium is paid continuously while active within the term. There is no recovery."
)
UPSIDE_DOWN = ex.Slip(
    "averages-upside-down",
    "put the premiums' average over the claims' average",
    "A premium is claims over premiums, so the average weighted by claims goes on top.",
    RATIO,
)
RULE_ONLY = ex.Slip(
    "correction-left-out",
    "gave the rule of thumb",
    "The exact ratio also allows for the change in the number of lives who stay active.",
    RATIO,
)


def _scaled(draw: ex.Draw, force: str) -> tuple[float, str, str, str]:
    """k, the wording, and the typed averages M1 and M2, when ``force`` is multiplied by 1 + k."""
    age, k, basis = draw.integer(25, 35), draw.choice(0.5, 0.75, 1.5), stastny.railway_basis()
    term, is_disablement = 65 - age, force == "disablement"
    found = stastny.scaling(
        basis, age, term, k, force="disablement" if is_disablement else "active-mortality"
    )
    active = MarkovPolicy(age, term, Annuity("active")).value(basis.markov)
    claims = active * found.premium
    ai, aa, ai_k, aa_k = (
        f"{value:.5f}"
        for value in (claims, active, claims * found.benefit_average, active * found.premium_average)
    )
    text = (
        f"{POLICY} An occupation multiplies the force of {force} by $1 + k = {1 + k:g}$, and changes no "
        f"other force. $H(t)$ is the integral of the standard force of {force} from issue to time $t$. "
        "On the standard basis, $D^{aa}(t)$ is the discounted probability of being active, and $D^{ai}(t)$ "
        "is the discounted rate at which the cost of new claims arises. Integrated over the term:\n\n"
        "| | As it stands | Multiplied by $e^{-kH(t)}$ |\n|---|---|---|\n"
        f"| $D^{{ai}}(t)$ | {ai} | {ai_k} |\n| $D^{{aa}}(t)$ | {aa} | {aa_k} |"
    )
    return k, text, f"({ai_k}/{ai})", f"({aa_k}/{aa})"


@ex.exercise("occupation-two-averages", "An occupation with more disablement", lesson=13)
def two_averages(draw: ex.Draw) -> ex.Problem:
    k, text, claims, premiums = _scaled(draw, "disablement")
    return ex.Problem(
        text,
        ex.working(
            "Calculate the exact ratio of this occupation's premium to the standard one.",
            ex.formula(f"{1 + k:g}*{claims}/{premiums}").replace(
                note=r"Both integrands gain the factor $\exp(-kH)$, and the claims also gain $1 + k$."
            ),
            marks=3,
            decimals=3,
            hints="Both integrands gain the factor $e^{-kH}$. Does either of them gain anything else?",
            slips={
                UPSIDE_DOWN: f"{1 + k:g}*{premiums}/{claims}",
                RULE_ONLY: 1 + k,
                EXTRA_ONLY: f"{k:g}*{claims}/{premiums}",
                ex.Slip(
                    "claim-rate-not-scaled",
                    "left out the factor 1 + k",
                    "Each life that is still active now falls disabled 1 + k times as fast.",
                    RATIO,
                ): f"{claims}/{premiums}",
            },
        ),
        ex.choice(
            "What do the integrals say about the timing of claims and premiums?",
            right="On the whole, the cost of claims arises later than the premiums are paid.",
            wrong={
                "On the whole, the cost of claims arises earlier than the premiums are paid.": "The factor "
                "falls with time, so the earlier weights have the higher average.",
                "Nothing, because the two have the same present value.": "Equal present values can be spread "
                "quite differently over the term.",
            },
            marks=1,
            why="The factor $e^{-kH}$ falls with time, and it takes a larger share from the claims.",
        ),
    )


@ex.exercise("occupation-active-mortality", "An occupation with more deaths", lesson=13)
def active_mortality(draw: ex.Draw) -> ex.Problem:
    k, text, claims, premiums = _scaled(draw, "mortality of active lives")
    return ex.Problem(
        text,
        ex.working(
            "Calculate the exact ratio of this occupation's premium to the standard one.",
            ex.formula(f"{claims}/{premiums}").replace(
                note=r"Both integrands gain the factor $\exp(-kH)$. The rate of claim for an active life "
                "is as before."
            ),
            marks=3,
            decimals=3,
            hints="Both integrands gain the factor $e^{-kH}$. Does either of them gain anything else?",
            slips={
                UPSIDE_DOWN: f"{premiums}/{claims}",
                RULE_ONLY: 1,
                ex.Slip(
                    "mortality-scales-the-claims",
                    "multiplied by 1 + k",
                    "A death is not a claim. An active life falls disabled no faster than before.",
                    "Lesson 13, Which assumptions matter",
                ): f"{1 + k:g}*{claims}/{premiums}",
            },
        ),
        ex.choice(
            "Which other change would lower this premium?",
            right="Heavier mortality of disabled lives.",
            wrong={
                "Lighter mortality of disabled lives.": "Claims would last longer, and so cost more.",
                "A higher force of disablement.": "The premium rises almost in proportion to that force.",
            },
            marks=1,
            why="It shortens every claim, and leaves the premium annuity as it was.",
        ),
    )


@ex.exercise("occupation-mean-times", "The ratio from two mean times", lesson=13)
def mean_times(draw: ex.Draw) -> ex.Problem:
    age, k = draw.choice(25, 30, 35, 52, 55), draw.choice(0.5, 0.75, 1.5)
    first, growth = draw.decimal(0.003, 0.005, 0.0005), draw.choice(1.12, 1.13, 1.14)
    basis = stastny.DisabilityBasis(Gompertz(first / growth**40, growth), G82(), interest=0.035)
    found = stastny.scaling(basis, age, 62 - age, k)
    claims, premiums = round(found.benefit_time, 2), round(found.premium_time, 2)

    def between(start: float, end: float, divisor: str = f"/ln({growth})") -> str:
        return f"{first:g}*({growth}^({end - 40:g}) - {growth}^({start - 40:g})){divisor}"

    hazard = ex.formula(between(age + claims, age + premiums), name="Z").replace(
        note=r"Add the age at entry to each time, and use $\int c^y\,dy = c^y/\ln c$."
    )
    signs = [
        "Mainly positive, since the cost of claims arises later than the premiums are paid.",
        "Mainly negative, since the cost of claims arises earlier than the premiums are paid.",
    ]
    right, wrong = signs if claims > premiums else signs[::-1]
    return ex.Problem(
        rf"""{POLICY} The life is aged exactly {age}, and the term is {62 - age} years. The standard force of
        disablement at age $y$ is $\nu_y = {first:g} \times {growth}^{{\,y - 40}}$, and an occupation
        multiplies it by $1 + k = {1 + k:g}$.""",
        rf"""Šťastný's mean times, in years from issue, are $\tau_1 = {claims:.2f}$ for the claims and
        $\tau_2 = {premiums:.2f}$ for the premiums. They are the times at which $e^{{-kH}}$ equals its average
        over the term, weighted by the standard cost of claims or by the standard premiums, where
        $H(t) = \int_0^t \nu_{{{age}+u}}\,du$.""",
        ex.working(
            rf"Calculate $Z = \int_{{\tau_1}}^{{\tau_2}} \nu_{{{age}+u}}\,du$, with its sign.",
            hazard,
            marks=2,
            decimals=5,
            hints=r"The integral of $c^y$ is $c^y/\ln c$. The limits are times, so turn them into ages.",
            slips={
                ex.Slip(
                    "mean-times-reversed",
                    "integrated from the premiums' time to the claims' time",
                    "The lower limit is the claims' time, even when it is the later of the two.",
                    SIGN,
                ): between(age + premiums, age + claims),
                ex.Slip(
                    "mean-times-as-ages",
                    "used the mean times as ages",
                    "They are measured from issue, so the age at entry must be added.",
                    RATIO,
                ): between(claims, premiums),
                ex.Slip(
                    "force-differenced",
                    "took the difference of the force, and not of its integral",
                    "Integrating a power of c divides it by ln c.",
                    RATIO,
                ): between(age + claims, age + premiums, ""),
            },
        ),
        ex.number(
            "Calculate the ratio of this occupation's premium to the standard one.",
            ex.formula(f"{1 + k:g}*exp({k:g}*Z)", Z=hazard).replace(
                note=r"The ratio of the two averages is $\exp(-kH(\tau_1) + kH(\tau_2)) = \exp(kZ)$."
            ),
            marks=1.5,
            decimals=4,
            hints="Each average is $e^{-kH}$ at its own mean time.",
            slips={
                RULE_ONLY: 1 + k,
                UPSIDE_DOWN: f"{1 + k:g}*exp(-{k:g}*Z)",
                ex.Slip(
                    "whole-force-in-the-correction",
                    "put 1 + k in the exponent",
                    "The standard force is already in the weights. Only the extra force thins them further.",
                    RATIO,
                ): f"{1 + k:g}*exp({1 + k:g}*Z)",
            },
        ),
        ex.choice(
            "What can you say about the reserve for an active standard life during the term?",
            right=right,
            wrong={
                wrong: "Compare the two mean times again: the first belongs to the claims.",
                "Zero throughout, since the premium is a net premium.": "That makes it zero at issue only.",
            },
            marks=1,
            why="A reserve is positive when premiums are paid ahead of the cost that they meet.",
        ),
    )


@ex.exercise("occupation-find-the-factor", "Which factor made this table?", lesson=13)
def find_the_factor(draw: ex.Draw) -> ex.Problem:
    k, basis, other = draw.decimal(0.35, 0.85, 0.05), stastny.railway_basis(), draw.choice(2, 3)
    found = {age: stastny.scaling(basis, age, 60 - age, k) for age in (25, 42, 52)}
    ratios = {age: f"{each.ratio:.3f}" for age, each in found.items()}
    rows = "".join(
        f"\n| {age} | {ratios[age]} | {each.benefit_time:.1f} | {each.premium_time:.1f} |"
        for age, each in found.items()
    )
    section = "Lesson 13, Karup's table"
    extra = ex.computed(
        k,
        f"The two times are closest at age 42, where the correction is nearly 1. So $1 + k$ is close to "
        f"{ratios[42]}, and $k$ is {k:g}.",
    ).replace(name="k")
    gap = ex.formula(f"ln({ratios[25]}/(1 + k))/k", name="Z", k=extra)
    return ex.Problem(
        rf"""An old table gives the ratio $P'/P$ of disability premiums to age 60, when the force of
        disablement is multiplied by $1 + k$. The value of $k$ is lost, but it was a multiple of
        {percent(0.05)}. A similar basis gives Šťastný's mean times, $\tau_1$ for the claims and $\tau_2$ for
        the premiums. The ratio is $(1 + k)e^{{kZ}}$, where $Z$ is the integral of the standard force of
        disablement from time $\tau_1$ to time $\tau_2$.""",
        f"| Age at entry | $P'/P$ | $\\tau_1$ | $\\tau_2$ |\n|---|---|---|---|{rows}",
        ex.number(
            "Find $k$, as a decimal.",
            extra,
            marks=1,
            decimals=2,
            hints="In which row is the rule of thumb closest to exact?",
            slips={
                ex.Slip(
                    "factor-given-for-k", "gave the factor 1 + k", "k is the extra part alone.", section
                ): 1 + k
            },
        ),
        ex.working(
            f"""For entry at 25, find $Z$ from the table, and suppose that it does not change with $k$.
            Estimate the ratio at that age if the force is multiplied by {1 + other}.""",
            ex.formula(f"{1 + other}*exp({other}*Z)", Z=gap).replace(
                note=f"The new factor has $k = {other}$."
            ),
            marks=3,
            decimals=3,
            hints="Take logarithms to find $Z$. It is negative.",
            slips={
                RULE_ONLY: 1 + other,
                ex.Slip(
                    "correction-not-rescaled",
                    "kept the same correction for the larger factor",
                    "The correction has k in its exponent, so it grows with the factor.",
                    "Lesson 13, Where the rule fails",
                ): ex.formula(f"{1 + other}*{ratios[25]}/(1 + k)", k=extra),
            },
        ),
    )
