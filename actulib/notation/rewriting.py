"""The identities applied to whole expressions, for lessons and for checking by eye."""

import warnings
from collections.abc import Iterable, Sequence

import sympy

from actulib.errors import ActulibError
from actulib.notation import identities as rule
from actulib.notation import symbols as sym
from actulib.notation.calculator import GuessWarning
from actulib.notation.equations import Formula
from actulib.notation.forms import divided, flattened, in_order, mapped, product, raised, total
from actulib.notation.growth import at_net_rate
from actulib.notation.identities import IDENTITIES, Identity
from actulib.notation.parser import read
from actulib.notation.sums import closed, summed
from actulib.notation.symbols import Factor
from actulib.notation.variants import VARIANTS
from actulib.notation.written import Equality, Expr, Plus, as_expression


def rewrite(expression: Expr | str, *names: str) -> Expr:
    """An expression with each of the named identities applied in turn, to every symbol that it fits.

    >>> rewrite("adue(12):x:<n>", "mthly")
    adue:x:<n> - 11/24*(1 - PE:x:<n>)
    >>> rewrite("TA:x:<n>", "temporary", "premium-conversion")
    1 - d*adue:x - PE:x:<n>*(1 - d*adue:x+n)
    """
    node = joined(*as_written(expression))
    if not names:
        raise ActulibError(f"Name an identity to apply: one of {', '.join(IDENTITIES)}.")
    for name in names:
        node = _applied(node, _named(name))
    return node


def net_rate(factor: Factor | str, growth: Expr, rate: Expr = None) -> Expr:
    """A level annuity or assurance whose payments grow at the compound rate b each year, in factors at
    the net ``rate`` j = (1 + i)/(1 + b) - 1. The first year's payment is 1.

    >>> net_rate("TA:x:<n>", sympy.Symbol("b"))
    TA:x:<n>@j/(1 + b)
    """
    level = joined(*as_written(factor))
    fits = isinstance(level, Factor) and level.kind in ("annuity", *rule.COVER) and not level.increasing
    if not fits or level.moment != 1 or (level.guarantee != 0 and not rule.is_yearly(level)):
        raise ActulibError("A net rate values one level annuity or assurance, such as adue:x or TA:x:<n>.")
    j, ratio = sympy.Symbol("j") if rate is None else as_expression(rate, "rate"), Plus(1, growth)
    if level.kind == "endowment" and level.timing == "immediate":
        end = level.defer + level.term
        maturity = divided(sym.pure_endowment(level.status, end, rate=j), raised(ratio, level.defer + 1))
        return total(net_rate(level.replace(kind="assurance"), growth, j), maturity)
    if level.status is None and not rule.is_yearly(level):
        years = rule.yearly_due(level).replace(rate=j)
        body, power = product(level.replace(term=1, defer=0), years), level.defer
    else:
        body, power = at_net_rate(level, j, ratio)
    return divided(body, raised(ratio, power))


def as_sum(expression: Expr | str) -> Expr:
    """An expression with each factor as its sum or integral over the future lifetime.

    >>> as_sum("adue:x:<n>").function, as_sum("adue:x:<n>").limits
    (v^k*kpx, ((k, 0, n - 1),))
    """
    return mapped(joined(*as_written(expression)), summed)


def under_constant_force(expression: Expr | str, mu: Expr = None, delta: Expr = None) -> Expr:
    """An expression in closed form, for constant forces of mortality (one, or a pair) and of interest.

    >>> under_constant_force("Abar:x")
    mu/(delta + mu)
    """
    forces = tuple(mu) if isinstance(mu, tuple | list) else (sympy.Symbol("mu") if mu is None else mu,)
    if len(forces) not in (1, 2):
        raise ActulibError(f"Give one force of mortality, or one for each of two lives, not {len(forces)}.")
    interest = sympy.Symbol("delta") if delta is None else as_expression(delta, "delta")
    pair = as_expression(forces[0], "mu"), as_expression(forces[-1], "mu")
    return closed(joined(*as_written(expression)), pair, interest)


def as_written(formula: Expr | str, names: Iterable[str] = ()) -> tuple[tuple[Expr, ...], tuple[str, ...]]:
    """The one or two sides of a formula in the order written, and any guesses made in reading it."""
    if isinstance(formula, Formula):
        return formula.account.sides, ()
    if isinstance(formula, str):
        reading = read(formula, tuple(names))
        sides, guesses = [side.expr for side in reading.sides], tuple(reading.guesses)
        fits = len(sides) <= 2 and set(reading.relations) <= {"=", "~="}
    else:
        node = as_expression(formula, "A formula")
        sides, guesses = list(node.args) if isinstance(node, sympy.Eq) else [node], ()
        fits = isinstance(node, sympy.Eq | sympy.Expr)
    if not fits:
        raise ActulibError("Give an expression, or an equation with one equals sign.")
    return tuple(map(in_order, sides)), guesses


def joined(sides: Sequence[Expr], guesses: Iterable[str] = ()) -> Expr:
    """The expression or equation with these sides, after a warning for each guess."""
    for guess in guesses:
        warnings.warn(guess, GuessWarning, stacklevel=3)
    return sides[0] if len(sides) == 1 else Equality(*sides, evaluate=False)


def _named(name: str) -> tuple[Identity, ...]:
    swapping = {key: tuple(each.swaps.values()) for key, each in VARIANTS.items() if each.swaps}
    known = {key: (identity,) for key, identity in IDENTITIES.items()} | swapping
    if not isinstance(name, str) or name not in known:
        raise ActulibError(f"There is no identity called {name!r:.60}: use one of {', '.join(known)}.")
    return known[name]


def _applied(node: Expr, identities: tuple[Identity, ...]) -> Expr:
    def first_to_fit(factor: Factor) -> Expr:
        return next((result for each in identities if (result := each(factor)) is not None), factor)

    return flattened(mapped(node, first_to_fit))
