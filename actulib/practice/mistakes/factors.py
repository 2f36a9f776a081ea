"""Mistakes in assurances, annuities and their variances: 4 to 14 and 18 to 22."""

from actulib.notation import symbols as sym
from actulib.notation.identities import half_year, pair_of, reaching
from actulib.notation.written import Expr, Plus, Power, Times, minus
from actulib.practice.closed_forms import Variance
from actulib.practice.mistakes.changes import Scene, mistake
from actulib.practice.mistakes.pieces import (
    carried_back,
    in_any_step,
    is_simple,
    is_temporary,
    shift,
    unexpired,
)
from actulib.practice.quantities import Quantity

ASSURANCES, DEFERRED = "02, Assurances", "02, Pure endowments and deferred benefits"
ANNUITIES, MTHLY = "02, Annuities", "02, Annuities paid more often than yearly"
IMMEDIATE, TABLES, VARIANCES = "02, Claims paid immediately", "02, Using the tables", "02, Variances"

USUAL_PAGE = 0.04
"""The rate at which published tables books print most of their factors."""


@mistake(
    4,
    "endowment-for-term",
    ASSURANCES,
    "used an endowment assurance factor for a payment made on death only",
    "An endowment assurance also pays on survival, so the pure endowment must come off.",
).on_symbols
def _endowment_for_term(factor: sym.Factor, scene: Scene) -> Expr:
    fits = factor.kind == "assurance" and is_temporary(factor) and pair_of(factor) not in ("first", "second")
    return factor.replace(kind="endowment") if fits and not factor.increasing else None


@mistake(
    4,
    "term-for-endowment",
    ASSURANCES,
    "valued the payment on death and left out the one on survival",
    "An endowment assurance pays on death within the term and also on survival to its end.",
).on_symbols
def _term_for_endowment(factor: sym.Factor, scene: Scene) -> Expr:
    return factor.replace(kind="assurance") if factor.kind == "endowment" and not factor.increasing else None


def _discount(factor: sym.Factor, years: Expr) -> Expr:
    return Power(sym.v(factor.rate), years * factor.moment)


@mistake(
    5,
    "no-survival-factor",
    DEFERRED,
    "discounted a factor for a later age without the probability of reaching that age",
    "A factor at age x+n is for a life who is alive then, so it needs both the discount and npx.",
).on_symbols
@in_any_step
def _no_survival(factor: sym.Factor, scene: Scene) -> Expr:
    return carried_back(factor, lambda years, later: Times(_discount(factor, years), later))


@mistake(
    6,
    "no-discount",
    DEFERRED,
    "did not discount a payment made on survival",
    "The probability of survival gives the expected payment. Its present value needs v^n as well.",
).on_symbols
def _no_discount(factor: sym.Factor, scene: Scene) -> Expr:
    if factor.kind == "endowment" and factor.defer == 0 and not factor.increasing:
        return Plus(factor.replace(kind="assurance"), sym.p(factor.status, factor.term))
    return sym.p(factor.status, factor.term) if factor.kind == "pure-endowment" else None


@mistake(
    7,
    "arrears-for-advance",
    ANNUITIES,
    "valued payments in advance as if they were in arrears",
    "Payments in advance start at once, so each comes one period earlier than in arrears.",
).on_symbols
def _arrears(factor: sym.Factor, scene: Scene) -> Expr:
    return factor.replace(timing="arrears") if factor.timing == "advance" else None


@mistake(
    7,
    "advance-for-arrears",
    ANNUITIES,
    "valued payments in arrears as if they were in advance",
    "The tables give annuities in advance. In arrears, each payment comes one period later.",
).on_symbols
def _advance(factor: sym.Factor, scene: Scene) -> Expr:
    return factor.replace(timing="advance") if factor.timing == "arrears" else None


def _is_level_annuity(factor: sym.Factor) -> bool:
    return is_simple(factor, "annuity") and not factor.increasing


def _is_frequent(factor: sym.Factor) -> bool:
    return bool(factor.frequency != 1 or factor.timing == "continuous")


@mistake(
    8,
    "arrears-by-taking-off-one",
    ANNUITIES,
    "turned a temporary annuity-due into one in arrears by taking off 1",
    "That removes the payment at the start but does not add the one at the end of the term, worth v^n npx.",
).on_symbols
@in_any_step
def _one_off(factor: sym.Factor, scene: Scene) -> Expr:
    fits = (
        _is_level_annuity(factor)
        and is_temporary(factor)
        and factor.timing == "arrears"
        and factor.frequency == 1
    )
    return Plus(factor.replace(timing="advance"), minus(1)) if fits else None


NO_ACCELERATION = mistake(
    9,
    "no-acceleration",
    IMMEDIATE,
    "valued a claim paid immediately on death as if it were paid at the end of the year",
    "On average it is paid half a year sooner, so it is worth half a year's interest more.",
)


@NO_ACCELERATION.on_symbols
def _at_year_end(factor: sym.Factor, scene: Scene) -> Expr:
    return factor.replace(timing="year-end") if factor.timing == "immediate" else None


MATURITY_ACCELERATED = mistake(
    10,
    "maturity-accelerated",
    IMMEDIATE,
    "gave the payment at maturity half a year's extra interest, along with the one on death",
    "Only a death claim is brought forward. The maturity payment is made at the end of the term regardless.",
)


@MATURITY_ACCELERATED.on_symbols
def _all_accelerated(factor: sym.Factor, scene: Scene) -> Expr:
    fits = factor.kind == "endowment" and factor.timing == "immediate" and factor.increasing != "continuous"
    return Times(half_year(factor), factor.replace(timing="year-end")) if fits else None


@mistake(
    11,
    "bare-adjustment",
    MTHLY,
    "adjusted a temporary annuity for its frequency as you would one for life",
    "The adjustment applies only to the years of the term, so it must be multiplied by 1 - v^n npx.",
).on_symbols
@in_any_step
def _bare_adjustment(factor: sym.Factor, scene: Scene) -> Expr:
    if not (_is_level_annuity(factor) and _is_frequent(factor) and is_temporary(factor)):
        return None
    if factor.timing == "arrears":
        return Plus(factor.replace(frequency=1), shift(factor))
    return Plus(factor.replace(frequency=1, timing="advance"), minus(shift(factor)))


@mistake(
    12,
    "no-frequency-adjustment",
    MTHLY,
    "valued payments spread through the year as if they were made once a year",
    "Spreading the payments changes both when they are made and how many a life who dies receives.",
).on_symbols
def _yearly(factor: sym.Factor, scene: Scene) -> Expr:
    if factor.kind != "annuity" or factor.status is None or not _is_frequent(factor):
        return None
    return factor.replace(frequency=1, timing="arrears" if factor.timing == "arrears" else "advance")


@mistake(
    13,
    "arrears-adjusted-downwards",
    MTHLY,
    "took the adjustment for frequency off a yearly annuity in arrears",
    "In arrears, more frequent payments come earlier, so they are worth more than yearly ones, not less.",
).on_symbols
@in_any_step
def _wrong_shift(factor: sym.Factor, scene: Scene) -> Expr:
    if not (_is_level_annuity(factor) and factor.timing == "arrears" and factor.frequency != 1):
        return None
    return Plus(factor.replace(frequency=1), minus(Times(shift(factor), unexpired(factor))))


@mistake(
    14,
    "wrong-page",
    TABLES,
    "used factors at 4% where another rate of interest applies",
    "A printed factor holds for its own rate only. Use the page for the right rate, or work from first "
    "principles if there is none.",
).on_symbols
def _wrong_page(factor: sym.Factor, scene: Scene) -> Expr:
    fits = scene.is_tabulated and scene.interest != USUAL_PAGE and factor.status is not None
    return factor.replace(rate=USUAL_PAGE) if fits and factor.takes_rate and factor.rate is None else None


@mistake(
    18,
    "amount-not-squared",
    VARIANCES,
    "did not square the amount in a variance",
    "Multiplying a random variable by S multiplies its variance by the square of S.",
).on(Variance)
def _amount_not_squared(quantity: Variance) -> Quantity | None:
    return quantity.replace(amount_power=1)


@mistake(
    19,
    "divisor-not-squared",
    VARIANCES,
    "divided the variance by d or delta instead of by its square",
    "The annuity's present value is a power of v divided by d or delta, and a constant comes out of a "
    "variance squared.",
).on(Variance)
def _divisor_not_squared(quantity: Variance) -> Quantity | None:
    return quantity.replace(divisor_power=1)


@mistake(
    20,
    "survival-squared",
    VARIANCES,
    "squared the probability of survival in a second moment",
    "A second moment squares the present value and keeps its probability: v^n npx becomes v^(2n) npx.",
).on_symbols
@in_any_step
def _survival_squared(factor: sym.Factor, scene: Scene) -> Expr:
    def squared(years: Expr) -> Expr:
        return Power(reaching(factor, years).replace(moment=1), 2)

    if factor.moment != 2:
        return None
    if factor.kind == "pure-endowment":
        return squared(factor.term)
    return carried_back(factor, lambda years, later: Times(squared(years), later))


@mistake(
    21,
    "term-not-lengthened",
    VARIANCES,
    "used the moments of an n-year endowment assurance for an annuity in arrears",
    "An n-year annuity in arrears is an (n+1)-year annuity-due less 1, so it takes the moments for n+1 "
    "years.",
).on(Variance)
def _term_not_lengthened(quantity: Variance) -> Quantity | None:
    return quantity.replace(years_added=0)


@mistake(
    22,
    "acceleration-not-squared",
    VARIANCES,
    "used half a year's interest for claims acceleration in a second moment",
    "The second moment squares the present value, so the acceleration is squared too.",
).on_symbols
@in_any_step
def _acceleration_not_squared(factor: sym.Factor, scene: Scene) -> Expr:
    fits = factor.kind == "assurance" and factor.timing == "immediate" and factor.moment == 2
    return Times(half_year(factor.replace(moment=1)), factor.replace(timing="year-end")) if fits else None
