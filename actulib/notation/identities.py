"""The identities of the course. Each takes one symbol, and gives None if it does not apply to it."""

from collections.abc import Callable
from typing import TypeAlias

import sympy

from actulib.notation import symbols as sym
from actulib.notation.forms import ONE, ZERO, divided, less, product, raised, total
from actulib.notation.symbols import Age, Factor, Lives
from actulib.notation.written import Expr, Over, Plus, Power

Identity: TypeAlias = Callable[[Factor], Expr]

COVER = ("assurance", "endowment")


def pair_of(factor: Factor) -> str | None:
    """How the two lives of a symbol are combined, or None if it has fewer."""
    return factor.status.kind if isinstance(factor.status, Lives) else None


def needs_all_alive(factor: Factor) -> bool:
    """Whether payments stop at the first death, so that a later start needs every life to be alive."""
    return factor.status is not None and pair_of(factor) in (None, "joint", "first")


def is_yearly(factor: Factor) -> bool:
    """Whether payments fall on anniversaries only."""
    return factor.frequency == 1 and factor.timing not in ("continuous", "immediate")


def all_alive(status: Age | Lives) -> Age | Lives:
    """The status that lasts until the first death."""
    return status if isinstance(status, Age) else Lives("joint", status.x, status.y)


def reaching(factor: Factor, years: Expr) -> Expr:
    """v^n npx on the symbol's own status, rate and moment."""
    if years is sympy.oo or years == 0:
        return ZERO if years is sympy.oo else ONE
    if factor.status is None:
        return raised(sym.v(factor.rate), years)
    status = all_alive(factor.status) if pair_of(factor) == "first" else factor.status
    if not factor.takes_rate:
        return sym.p(status, years)
    return sym.pure_endowment(status, years, moment=factor.moment, rate=factor.rate)


def final_amount(factor: Factor) -> Expr:
    """The payment that a level or an increasing benefit has reached by the end of its term."""
    if not factor.increasing:
        return ONE
    is_counted = factor.term.is_Number and factor.increasing == "yearly"
    return raised(max(sympy.ceiling(factor.term), 1) if is_counted else factor.term, factor.moment)


def _starts_now(factor: Factor) -> bool:
    return bool(factor.status is not None and factor.defer == 0 and factor.guarantee == 0)


def _is_life_annuity(factor: Factor) -> bool:
    return factor.kind == "annuity" and _starts_now(factor)


def after(factor: Factor, years: Expr, term: Expr) -> Expr:
    """What a symbol's payments are worth after ``years``, for a further ``term``, to lives then alive."""
    later = factor.replace(status=factor.status.later(years), term=term)
    return total(later, product(years, later.replace(increasing=None))) if factor.increasing else later


def _beyond(factor: Factor, years: Expr) -> Expr:
    return factor.term if factor.term is sympy.oo else factor.term - years


def _can_be_cut(factor: Factor) -> bool:
    return (
        factor.kind in ("annuity", "assurance", "e")
        and _starts_now(factor)
        and needs_all_alive(factor)
        and (not factor.increasing or factor.moment == 1)
    )


def temporary(factor: Factor) -> Expr:
    """adue:x:<n> = adue:x - nEx adue:x+n, and likewise for assurances and increasing benefits."""
    if not _can_be_cut(factor) or factor.term is sympy.oo:
        return None
    beyond = product(reaching(factor, factor.term), after(factor, factor.term, sympy.oo))
    return less(factor.replace(term=sympy.oo), beyond)


def split(factor: Factor, years: Expr = ONE) -> Expr:
    """adue:x = adue:x:<1> + 1Ex adue:x+1: the first years, and the rest."""
    if not _can_be_cut(factor) or factor.term == years:
        return None
    rest = after(factor, years, _beyond(factor, years))
    return total(factor.replace(term=years), product(reaching(factor, years), rest))


def increasing(factor: Factor) -> Expr:
    """(ITA):x:<n> = (IA):x - nEx ((IA):x+n + n A:x+n), and for life (IA):x = adue:x - d (Iadue):x."""
    if not factor.increasing:
        return None
    if factor.term is not sympy.oo:
        return endowment(factor) or temporary(factor)
    if factor.timing != "year-end" or factor.moment != 1 or pair_of(factor) in ("first", "second"):
        return None
    rising = factor.replace(kind="annuity", increasing="yearly")
    return less(rising.replace(increasing=None), product(sym.d(rate=factor.rate), rising))


def deferred(factor: Factor) -> Expr:
    """m|adue:x = mEx adue:x+m."""
    if factor.defer == 0 or factor.kind == "accumulation":
        return None
    if factor.status is None:
        return product(reaching(factor, factor.defer), factor.replace(defer=0))
    if not needs_all_alive(factor):
        return None
    return product(
        reaching(factor, factor.defer), factor.replace(status=factor.status.later(factor.defer), defer=0)
    )


def guaranteed(factor: Factor) -> Expr:
    """An annuity guaranteed for g years is an annuity certain for g years and a life annuity deferred g."""
    years = factor.guarantee
    if factor.kind != "annuity" or years == 0:
        return None
    certain = factor.replace(status=None, term=years, defer=0, guarantee=0)
    rest = factor.replace(term=_beyond(factor, years), defer=factor.defer + years, guarantee=0)
    earlier = product(years, rest.replace(increasing=None)) if factor.increasing else ZERO
    return total(
        product(reaching(factor, factor.defer), certain), *([] if rest.term == 0 else [rest, earlier])
    )


def endowment(factor: Factor) -> Expr:
    """EA:x:<n> = TA:x:<n> + nEx."""
    if factor.kind != "endowment":
        return None
    maturity = product(final_amount(factor), reaching(factor, factor.defer + factor.term))
    return total(factor.replace(kind="assurance"), maturity)


def term_assurance(factor: Factor) -> Expr:
    """TA:x:<n> = EA:x:<n> - nEx."""
    if factor.kind != "assurance" or factor.term is sympy.oo or pair_of(factor) in ("first", "second"):
        return None
    maturity = product(final_amount(factor), reaching(factor, factor.defer + factor.term))
    return less(factor.replace(kind="endowment"), maturity)


def premium_conversion(factor: Factor) -> Expr:
    """A = 1 - d adue, and Abar = 1 - delta abar, for whole life and endowment assurances."""
    is_sure = factor.kind == "endowment" or (factor.kind == "assurance" and factor.term is sympy.oo)
    is_level = not factor.increasing and factor.moment == 1
    if not (is_sure and is_level and _starts_now(factor)) or pair_of(factor) in ("first", "second"):
        return None
    if factor.timing == "year-end":
        return less(1, product(sym.d(rate=factor.rate), factor.replace(kind="annuity")))
    return less(1, product(sym.delta(factor.rate), factor.replace(kind="annuity", timing="continuous")))


def half_year(factor: Factor) -> Expr:
    """(1 + i)^0.5: the interest that is lost by paying a claim half a year sooner."""
    return raised(Plus(1, sym.i(rate=factor.rate)), factor.moment * 0.5)


def i_over_delta(factor: Factor) -> Expr:
    """i/delta: the same, with deaths spread evenly over the year."""
    i, delta = sym.i(rate=factor.rate), sym.delta(factor.rate)
    gain = i if factor.moment == 1 else less(Power(Plus(1, i), factor.moment), 1)
    return Over(gain, product(factor.moment, delta))


def claims_acceleration(factor: Factor, by: Callable[[Factor], Expr] = half_year) -> Expr:
    """Abar = (1 + i)^0.5 A, on the death benefit alone."""
    if factor.timing != "immediate":
        return None
    if factor.kind == "endowment":
        maturity = product(final_amount(factor), reaching(factor, factor.defer + factor.term))
        on_death = claims_acceleration(factor.replace(kind="assurance"), by)
        return on_death and total(on_death, maturity)
    yearly = factor.replace(timing="year-end")
    if factor.increasing != "continuous":
        return product(by(factor), yearly)
    if factor.moment != 1:
        return None
    level = product(Over(1, 2), yearly.replace(increasing=None))
    return product(by(factor), less(yearly.replace(increasing="yearly"), level))


def lateness(factor: Factor) -> Expr:
    """How far into the year an annuity's payments fall, on average: 11/24 for monthly in advance."""
    m = factor.frequency
    if factor.timing == "continuous":
        return Over(1, 2)
    top = m + (1 if factor.timing == "arrears" else -1)
    return ZERO if top == 0 else ONE if top == 2 * m else Over(top, 2 * m)


def yearly_due(factor: Factor) -> Factor:
    """The annuity that is paid yearly in advance on the same lives."""
    due: Factor = factor.replace(timing="advance", frequency=1, increasing=factor.increasing and "yearly")
    return due


def _adjusted(factor: Factor, alpha: Expr, beta: Expr) -> Expr:
    due, end = yearly_due(factor), reaching(factor, factor.term)
    level, last = due.replace(increasing=None), product(final_amount(factor), end)
    if factor.increasing == "continuous":
        return total(less(due, level), product(beta, last))
    first = level if factor.increasing else ZERO if pair_of(factor) == "reversionary" else ONE
    if beta is ONE:
        return total(less(due, first), last)
    return less(product(alpha, due), product(beta, less(first, last)))


def mthly(factor: Factor) -> Expr:
    """adue(m):x:<n> = adue:x:<n> - (m - 1)/2m (1 - nEx), with (m + 1)/2m in arrears and 1/2 if continuous."""
    if not _is_life_annuity(factor) or is_yearly(factor):
        return None
    return _adjusted(factor, ONE, lateness(factor))


def arrears(factor: Factor) -> Expr:
    """a:x:<n> = adue:x:<n> - 1 + nEx."""
    if not _is_life_annuity(factor) or not is_yearly(factor) or factor == yearly_due(factor):
        return None
    return _adjusted(factor, ONE, lateness(factor))


def uniform_weights(factor: Factor) -> tuple[Expr, Expr]:
    """alpha(m) and beta(m), which turn a yearly annuity-due into this annuity if deaths are uniform."""
    rate, m = factor.rate, factor.frequency
    i, d = sym.i(rate=rate), sym.d(rate=rate)
    if factor.timing == "continuous":
        square = Power(sym.delta(rate), 2)
        return Over(product(i, d), square), Over(less(i, sym.delta(rate)), square)
    both = product(sym.i(m, rate), sym.d(m, rate))
    nominal = sym.d(m, rate) if factor.timing == "arrears" else sym.i(m, rate)
    return Over(product(i, d), both), Over(less(i, nominal), both)


def uniform_deaths(factor: Factor) -> Expr:
    """adue(m) = alpha(m) adue - beta(m) (1 - nEx) and Abar = (i/delta) A, for one life."""
    if is_yearly(factor) or not isinstance(factor.status, Age) or factor.increasing == "continuous":
        return None
    if factor.kind in COVER:
        return claims_acceleration(factor, i_over_delta)
    return _adjusted(factor, *uniform_weights(factor)) if _is_life_annuity(factor) else None


def last_survivor(factor: Factor) -> Expr:
    """The last survivor is x plus y less the joint life."""
    if pair_of(factor) != "last-survivor" or factor.kind == "accumulation":
        return None
    lives = factor.status
    return less(
        total(factor.replace(status=lives.x), factor.replace(status=lives.y)),
        factor.replace(status=all_alive(lives)),
    )


def reversionary(factor: Factor) -> Expr:
    """a:x|y = a:y - a:x:y."""
    if pair_of(factor) != "reversionary" or factor.kind == "accumulation":
        return None
    return less(factor.replace(status=factor.status.y), factor.replace(status=all_alive(factor.status)))


def second_death(factor: Factor) -> Expr:
    """A:x^2:y = A:x - A:x^1:y."""
    if pair_of(factor) != "second":
        return None
    lives = factor.status
    return less(factor.replace(status=lives.x), factor.replace(status=Lives("first", lives.x, lives.y)))


def survival(factor: Factor) -> Expr:
    """nEx = v^n l(x+n)/l(x), and probabilities from l likewise."""
    if factor.kind not in ("pure-endowment", "p", "q") or pair_of(factor) not in (None, "joint"):
        return None
    status, start, end = factor.status, factor.defer, factor.defer + factor.term

    def alive(years: Expr) -> Expr:
        if years is sympy.oo:
            return ZERO
        return sym.l(status.later(years)) if isinstance(status, Age) else reaching(factor, years)

    if factor.kind == "q":
        return divided(less(alive(start), alive(end)), alive(ZERO))
    discount = raised(sym.v(factor.rate), factor.moment * end) if factor.takes_rate else ONE
    return product(discount, *(Over(sym.l(life.later(end)), sym.l(life)) for life in status.lives))


def commutation(factor: Factor) -> Expr:
    """nEx = D(x+n)/D(x)."""
    if factor.kind != "pure-endowment" or not isinstance(factor.status, Age) or factor.moment != 1:
        return None
    return Over(*(sym.commutation("D", factor.status.later(n), factor.rate) for n in (factor.term, 0)))


def certain(factor: Factor) -> Expr:
    """adue(m):<n> = (1 - v^n)/d(m), with i(m) in arrears and delta if continuous."""
    if factor.kind != "annuity" or factor.status is not None or factor.defer != 0:
        return None
    if factor.increasing == "continuous" and factor.timing != "continuous":
        return None
    m, rate = factor.frequency, factor.rate
    below = {"advance": sym.d(m, rate), "arrears": sym.i(m, rate), "continuous": sym.delta(rate)}
    level = (yearly_due(factor) if factor.increasing == "yearly" else factor).replace(increasing=None)
    last = product(final_amount(factor), reaching(factor, factor.term))
    return Over(less(level if factor.increasing else 1, last), below[factor.timing])


def accumulation(factor: Factor) -> Expr:
    """s = a (1 + i)^n, or a/nEx for each survivor."""
    if factor.kind != "accumulation":
        return None
    paid, end = factor.replace(kind="annuity"), factor.defer + factor.term
    if factor.status is None:
        return product(raised(Plus(1, sym.i(rate=factor.rate)), end), paid)
    return divided(paid, reaching(factor, end))


IDENTITIES: dict[str, Identity] = {
    "temporary": temporary,
    "recursion": split,
    "deferred": deferred,
    "guaranteed": guaranteed,
    "endowment": endowment,
    "term-assurance": term_assurance,
    "premium-conversion": premium_conversion,
    "claims-acceleration": claims_acceleration,
    "arrears": arrears,
    "mthly": mthly,
    "uniform-deaths": uniform_deaths,
    "increasing": increasing,
    "last-survivor": last_survivor,
    "reversionary": reversionary,
    "second-death": second_death,
    "survival": survival,
    "commutation": commutation,
    "certain": certain,
    "accumulation": accumulation,
}
"""Each identity by name."""
