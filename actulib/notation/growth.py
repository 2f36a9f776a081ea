"""The value of payments that grow or follow a schedule, in the symbols for level and increasing ones."""

from collections.abc import Iterator
from itertools import groupby
from math import ceil, inf, log1p

import numpy as np
import sympy

from actulib.errors import ActulibError
from actulib.notation import identities as rule
from actulib.notation.forms import ONE, divided, less, mapped, product, raised, total
from actulib.notation.rules import Rules
from actulib.notation.symbols import Factor
from actulib.notation.written import Expr, as_expression
from actulib.valuation import Amount, Compound, Level, Linear, Schedule

_ROUND_FIGURES = 7
_MOST_YEARS = 400


def paying(factor: Factor, amount: Amount, rules: Rules) -> Iterator[Expr]:
    """The terms that value ``amount``, paid when the level ``factor`` pays 1."""
    for piece in amount.pieces():
        if isinstance(piece, Level):
            yield _times(piece.value, factor)
        elif isinstance(piece, Linear):
            yearly = piece.growth == "yearly"
            yield _times(piece.first - piece.step * yearly, factor)
            yield _times(piece.step, factor.replace(increasing=piece.growth))
        elif factor.guarantee != 0 and (isinstance(piece, Schedule) or steps_within(factor, piece)):
            yield from _guaranteed(factor, piece, rules)
        elif isinstance(piece, Compound):
            yield _compound(factor, piece, rules) if piece.rate else _times(piece.first, factor)
        elif isinstance(piece, Schedule):
            yield from _scheduled(factor, piece)
        else:
            raise ActulibError(f"There is no symbol for the amount {piece!r:.60}.")


def net_rate_of(interest: float, growth: float) -> float:
    """j = (1 + i)/(1 + b) - 1."""
    return round((1 + interest) / (1 + growth) - 1, 14)


def grown(amount: float, rate: float) -> tuple[float, int]:
    """A round sum and the number of years' growth that gives ``amount``, or else the amount and 0."""

    def figures(years: int) -> int:
        return len(f"{abs(amount) / (1 + rate) ** years:.12e}".split("e")[0].rstrip("0")) - 1

    years = min((0, -1, *range(1, 100)), key=figures)
    return (amount / (1 + rate) ** years, years) if figures(years) <= _ROUND_FIGURES else (amount, 0)


def at_net_rate(
    factor: Factor, j: Expr, ratio: Expr, accelerated: Expr = None, weights: tuple[Expr, Expr] | None = None
) -> tuple[Expr, Expr]:
    """For payments that are multiplied by ``ratio`` each year: an expression at the net rate j, and the
    power of the ratio by which to divide it.

    ``accelerated`` is the multiplier for immediate claims, and ``weights`` the alpha and beta of an annuity.
    """
    net = factor.replace(rate=j)
    if factor.kind in rule.COVER:
        sooner = ONE if factor.timing == "year-end" else accelerated or rule.half_year(factor)
        return product(sooner, net.replace(timing="year-end")), factor.defer + 1
    if rule.is_yearly(factor):
        return net, factor.defer + int(factor.timing == "arrears")
    due, late = rule.yearly_due(net), rule.lateness(factor)
    alpha, beta = weights or (ONE, late)
    drop = less(due, divided(due.replace(timing="arrears"), ratio))
    return less(product(alpha, due), product(beta, drop)), factor.defer


def _times(amount: float, factor: Factor) -> Expr:
    """An amount times a symbol. An annuity from year 2 is written as the annuity from year 1, less 1."""
    from_second = factor.kind == "annuity" and factor.defer == 1 and factor == rule.yearly_due(factor)
    is_level = not factor.increasing and factor.guarantee == 0
    if from_second and is_level and rule.pair_of(factor) != "reversionary":
        return product(amount, less(factor.replace(defer=0, term=factor.term + 1), 1))
    waits = factor.guarantee != 0 and rule.deferred(factor)  # The guarantee runs from the first payment.
    return product(amount, waits or factor)


def steps_within(factor: Factor, piece: Amount) -> bool:
    """Whether an amount grows once a year while payments fall within the year."""
    return isinstance(piece, Compound) and piece.growth == "yearly" and not rule.is_yearly(factor)


def _guaranteed(factor: Factor, piece: Amount, rules: Rules) -> Iterator[Expr]:
    years = factor.guarantee
    certain = factor.replace(status=None, term=years, defer=0, guarantee=0)
    yield product(rule.reaching(factor, factor.defer), total(*paying(certain, piece, rules)))
    if factor.term != years:
        rest = factor.replace(term=factor.term - years, defer=factor.defer + years, guarantee=0)
        yield from paying(rest, piece.later(int(years)), rules)


def _scheduled(factor: Factor, schedule: Schedule) -> Iterator[Expr]:
    start = 0
    for amount, run in groupby((*schedule.values, schedule.then or 0.0)):
        end = start + len(list(run))
        term = factor.term - start if end > len(schedule.values) else min(factor.term, end) - start
        if term > 0:
            yield _times(amount * schedule.scale, factor.replace(defer=factor.defer + start, term=term))
        start = end


def _compound(factor: Factor, piece: Compound, rules: Rules) -> Expr:
    ratio, j = as_expression(1 + piece.rate), net_rate_of(rules.basis.interest, piece.rate)
    reach = ONE
    if factor.defer > 1 and rule.needs_all_alive(factor) and factor.defer < rules.years_left(factor):
        reach = rule.reaching(factor, factor.defer)
        factor = rules.tidy(factor.replace(status=factor.status.later(factor.defer), defer=0))
    if piece.growth == "continuous":
        body, power = factor.replace(rate=j), factor.defer
    else:
        body, power = _stepped(factor, j, ratio, rules)
    if isinstance(body, Factor):
        body = _times(1, body)
    base, years = grown(piece.first, piece.rate)
    if years == power or years < 0:
        years, power = 0, power - years
    return product(divided(product(base, raised(ratio, years)), raised(ratio, power)), reach, body)


def _stepped(factor: Factor, j: float, ratio: Expr, rules: Rules) -> tuple[Expr, Expr]:
    """Growth once a year, by whichever formula is exact on the basis's method."""
    if rule.is_yearly(factor):
        return at_net_rate(factor, j, ratio)
    if rules.basis.method == "exam" and factor.status is not None:
        identity = rules.identities["claims-acceleration"]
        return at_net_rate(factor, j, ratio, identity(factor).args[0] if factor.kind == "assurance" else None)
    if rules.has_uniform_deaths(factor):
        weights = rule.uniform_weights(factor) if factor.kind == "annuity" else None
        return at_net_rate(factor, j, ratio, rule.i_over_delta(factor), weights)
    if parts := rule.last_survivor(factor) or rule.reversionary(factor) or rule.second_death(factor):

        def each(part: Factor) -> Expr:
            body, power = _stepped(rules.tidy(part), j, ratio, rules)
            return divided(body, raised(ratio, power))

        return mapped(parts, each), 0
    if rules.is_ageless(factor) and not (rules.basis.method == "udd" and factor.status is not None):
        status = factor.status and rule.all_alive(factor.status)
        years = Factor("annuity", status, factor.term, defer=factor.defer, rate=j)
        return product(factor.replace(term=1, defer=0), years), factor.defer
    each_year = (
        product(raised(ratio, k), factor.replace(defer=factor.defer + k, term=1))
        for k in range(_horizon(factor, j, rules))
    )
    return total(*each_year), 0


def _horizon(factor: Factor, j: float, rules: Rules) -> int:
    """The years of payment that count, when each must be written as a term of its own."""
    left = min(
        rules.table(life).years_left(np.asarray(float(life.age)), np.asarray(float(life.duration)), log1p(j))
        for life in factor.status.lives
    )
    years = min(inf if factor.term is sympy.oo else float(factor.term), left - float(factor.defer))
    if years > _MOST_YEARS:
        raise ActulibError(
            "These growing payments have no formula on this method, and last too long to be written year by "
            "year: shorten the term, or use method='exam'."
        )
    return ceil(years)
