"""Mistakes with varying benefits and bonuses: 23 to 31."""

from math import sqrt

from actulib.notation import symbols as sym
from actulib.notation.identities import reaching
from actulib.notation.written import Expr, Plus, Times, minus
from actulib.policies import CompoundBonus, Flow, SimpleBonus
from actulib.practice.contracts import FromFlows
from actulib.practice.mistakes.changes import Scene, mistake
from actulib.practice.mistakes.edits import edited, is_immediate, is_maturity, scaled, steps_yearly
from actulib.practice.mistakes.factors import MATURITY_ACCELERATED
from actulib.practice.mistakes.pieces import in_any_step, is_cut_short, is_simple, is_temporary
from actulib.practice.quantities import Quantity
from actulib.valuation import Compound, Level, Linear

GROWTH, LINEAR = "03, Compound growth", "03, Linear changes"
COMPOUND, SIMPLE = "04, Compound bonuses", "04, Simple bonuses"


def _has_bonus(quantity: FromFlows, kind: type, *vestings: str) -> bool:
    return isinstance(quantity.basis.bonus, kind) and quantity.basis.bonus.vesting in vestings  # type: ignore[attr-defined]


def _a_year_on(flow: Flow) -> list[Flow]:
    return [flow.replace(amount=flow.amount.later(1))]


def _grows_on_death(flow: Flow) -> bool:
    return flow.kind == "death" and flow.role == "benefit" and steps_yearly(flow, Compound)


@MATURITY_ACCELERATED.on(FromFlows)
def _separate_maturity_accelerated(quantity: FromFlows) -> Quantity | None:
    if not any(map(is_immediate, quantity.flows)) or all(
        f.kind != "pure-endowment" for f in quantity.factors
    ):
        return None
    return scaled(quantity, is_maturity, sqrt(1 + quantity.basis.interest))


@mistake(
    23,
    "bonus-in-year-of-death",
    COMPOUND,
    "paid a bonus for the year of death",
    "A bonus that vests at the year end is not earned by a life who dies in that year, so the death benefit "
    "has one bonus fewer than the net rate of interest allows for.",
).on(FromFlows)
def _bonus_in_year_of_death(quantity: FromFlows) -> Quantity | None:
    return (
        edited(quantity, _grows_on_death, _a_year_on)
        if _has_bonus(quantity, CompoundBonus, "year-end")
        else None
    )


@mistake(
    23,
    "no-bonus-in-year-of-death",
    COMPOUND,
    "left out the bonus for the year of death",
    "A bonus that vests at the start of the year has been added before any death in that year.",
).on(FromFlows)
def _no_bonus_in_year_of_death(quantity: FromFlows) -> Quantity | None:
    if not _has_bonus(quantity, CompoundBonus, "year-start"):
        return None
    return scaled(quantity, _grows_on_death, 1 / (1 + quantity.basis.bonus.rate))


@mistake(
    23,
    "growth-a-year-early",
    GROWTH,
    "gave the first year's payment a year's growth",
    "A factor at the net rate builds in a year's growth for each year of discount. The first payment has had "
    "none, so the extra year must be divided out.",
).on(FromFlows)
def _growth_a_year_early(quantity: FromFlows) -> Quantity | None:
    def grows(flow: Flow) -> bool:
        return flow.timing in ("year-end", "immediate", "arrears") and steps_yearly(flow, Compound)

    return edited(quantity, grows, _a_year_on) if quantity.basis.bonus is None else None


@mistake(
    24,
    "maturity-bonus-divided-out",
    COMPOUND,
    "divided the maturity benefit by 1 + b, as well as the death benefit",
    "A life who survives to the end has earned every year's bonus. Only the death benefit is one short.",
).on(FromFlows)
def _maturity_divided(quantity: FromFlows) -> Quantity | None:
    if not _has_bonus(quantity, CompoundBonus, "year-end"):
        return None
    return scaled(quantity, is_maturity, 1 / (1 + quantity.basis.bonus.rate))


@mistake(
    25,
    "accelerated-at-the-net-rate",
    GROWTH,
    "used the net rate of interest for claims acceleration",
    "The benefit does not grow within the year, so paying it half a year sooner costs interest at the full "
    "rate.",
).on(FromFlows)
def _accelerated_at_net_rate(quantity: FromFlows) -> Quantity | None:
    def slower(flow: Flow) -> list[Flow]:
        pieces = [
            each * (1 + each.rate) ** -0.5 if isinstance(each, Compound) else each
            for each in flow.amount.pieces()
        ]
        return [flow.replace(amount=sum(pieces[1:], pieces[0]))]

    return edited(quantity, lambda flow: is_immediate(flow) and steps_yearly(flow, Compound), slower)


@mistake(
    26,
    "net-rate-for-level-payments",
    GROWTH,
    "valued level payments at the net rate of interest",
    "The net rate allows for growth, so it suits only the payments that grow. The others take the full rate.",
).on_symbols
def _net_rate_throughout(factor: sym.Factor, scene: Scene) -> Expr:
    fits = scene.net_rate is not None and factor.rate is None and factor.kind != "pure-endowment"
    return (
        factor.replace(rate=scene.net_rate)
        if fits and factor.status is not None and factor.takes_rate
        else None
    )


@mistake(
    26,
    "full-rate-for-growing-payments",
    GROWTH,
    "valued growing payments at the full rate of interest",
    "Growth offsets part of the discounting, so payments that grow take the net rate.",
).on_symbols
def _full_rate_throughout(factor: sym.Factor, scene: Scene) -> Expr:
    fits = scene.interest is not None and factor.status is not None and factor.rate is not None
    return factor.replace(rate=None) if fits else None


def _on_scale(quantity: FromFlows, right: type, wrong: type) -> Quantity | None:
    bonus = quantity.basis.bonus
    return (
        quantity.replace(basis=quantity.basis.replace(bonus=wrong(**vars(bonus))))
        if type(bonus) is right
        else None
    )


@mistake(
    27,
    "simple-bonus-compounded",
    SIMPLE,
    "compounded a simple bonus",
    "A simple bonus is a share of the basic sum alone, so the benefit rises by the same amount each year.",
).on(FromFlows)
def _compounded(quantity: FromFlows) -> Quantity | None:
    return _on_scale(quantity, SimpleBonus, CompoundBonus)


@mistake(
    27,
    "compound-bonus-made-simple",
    COMPOUND,
    "treated a compound bonus as a simple one",
    "A compound bonus is a share of the earlier bonuses as well as of the basic sum.",
).on(FromFlows)
def _made_simple(quantity: FromFlows) -> Quantity | None:
    return _on_scale(quantity, CompoundBonus, SimpleBonus)


@mistake(
    28,
    "level-part-not-adjusted",
    LINEAR,
    "took the first year's amount as the level part",
    "The increasing factor already counts one step in the first year, so the level part is the first amount "
    "less one step.",
).on(FromFlows)
def _level_part(quantity: FromFlows) -> Quantity | None:
    def fits(flow: Flow) -> bool:
        return (
            flow.role == "benefit"
            and steps_yearly(flow, Linear)
            and flow.amount.at(1) != 2 * flow.amount.at(0)
        )

    return edited(quantity, fits, _a_year_on)


@mistake(
    29,
    "maturity-a-bonus-short",
    SIMPLE,
    "left the last year's bonus out of the maturity benefit",
    "A life who survives to the end earns the bonus of every year, the last included.",
).on(FromFlows)
def _maturity_short(quantity: FromFlows) -> Quantity | None:
    def short(flow: Flow) -> list[Flow]:
        return [
            flow.replace(amount=Level(flow.amount.at(0) - quantity.basis.bonus.rate * flow.source.amount))
        ]

    if not _has_bonus(quantity, SimpleBonus, "year-end", "year-start"):
        return None
    return edited(quantity, lambda flow: is_maturity(flow) and flow.source.with_profits, short)


@mistake(
    30,
    "increasing-without-level-part",
    LINEAR,
    "cut an increasing benefit off at the end of the term by taking away only an increasing factor",
    "After n years the benefit has already reached n, so a level benefit of n must be taken away as well.",
).on_symbols
@in_any_step
def _no_level_part(factor: sym.Factor, scene: Scene) -> Expr:
    if not (is_cut_short(factor) and factor.increasing):
        return None
    later = factor.replace(status=factor.status.later(factor.term), term=None)
    return Plus(factor.replace(term=None), minus(Times(reaching(factor, factor.term), later)))


@mistake(
    31,
    "increasing-endowment-for-term",
    LINEAR,
    "used an increasing endowment assurance for an increasing payment made on death only",
    "The endowment factor includes a payment of n on survival, which is no part of the death benefit.",
).on_symbols
def _increasing_endowment(factor: sym.Factor, scene: Scene) -> Expr:
    fits = is_simple(factor, "assurance") and factor.increasing and is_temporary(factor)
    return factor.replace(kind="endowment") if fits else None


@mistake(
    31,
    "increasing-term-for-endowment",
    LINEAR,
    "left the payment on survival out of an increasing endowment assurance",
    "On survival it pays n, the amount that the benefit has reached by then.",
).on_symbols
def _increasing_term(factor: sym.Factor, scene: Scene) -> Expr:
    return factor.replace(kind="assurance") if factor.kind == "endowment" and factor.increasing else None
