"""Symbols from first principles: as sums and integrals over the future lifetime."""

from collections import defaultdict
from math import ceil, floor

import sympy

from actulib.notation import identities as rule
from actulib.notation import symbols as sym
from actulib.notation.forms import ONE, divided, mapped, product, raised, total
from actulib.notation.symbols import Factor
from actulib.notation.written import Expr, Over, as_expression, plain

_SUMMED = ("annuity", "assurance", "e")


def summed(factor: Factor) -> Expr:
    """A symbol as sums and integrals of v, p, q and mu. One that is already of those is left alone."""
    for identity in (rule.guaranteed, rule.accumulation, rule.endowment, *_by_life(factor)):
        if (parts := identity(factor)) is not None:
            return mapped(parts, summed)
    if factor.kind == "pure-endowment":
        return product(_discount(factor, factor.term), sym.p(factor.status, factor.term))
    if factor.kind not in _SUMMED and not (factor.kind == "q" and rule.pair_of(factor) == "first"):
        return factor
    taken = {symbol.name for symbol in factor.free_symbols}
    k, r, t = (sympy.Symbol(_unused(name, taken)) for name in "krt")
    m, first = factor.frequency, int(factor.timing in ("arrears", "curtate"))
    smooth = factor.kind == "q" or factor.timing in ("continuous", "immediate", "complete")
    years, yearly = (k, 0, factor.term - 1), raised(k + 1, factor.moment) if factor.increasing else ONE
    if factor.timing == "year-end":
        dying = sym.q(factor.status, 1, factor.defer + k)
        return sympy.Sum(product(yearly, _discount(factor, factor.defer + k + 1), dying), years)
    if factor.increasing == "yearly" and smooth:
        return sympy.Sum(product(yearly, sympy.Integral(_payment(factor, t), (t, k, k + 1))), years)
    if factor.increasing == "yearly" and m != 1:
        within = sympy.Sum(_payment(factor, total(k, Over(r, m))), (r, first, m - 1 + first))
        return product(Over(1, m), sympy.Sum(product(yearly, within), years))
    time = t if smooth else divided(k, m)
    amount = {None: ONE, "yearly": k + 1 - first, "continuous": raised(time, factor.moment)}
    paid = product(amount[factor.increasing], _payment(factor, time))
    if smooth:
        return sympy.Integral(paid, (t, 0, factor.term))
    end = sympy.oo if factor.term is sympy.oo else m * factor.term - 1 + first
    return product(divided(1, m), sympy.Sum(paid, (k, first, end)))


def _by_life(factor: Factor) -> tuple[rule.Identity, ...]:
    """The identities that part two lives, for a symbol whose integral needs each one's force."""
    return (
        (rule.last_survivor, rule.second_death) if factor.timing == "immediate" or factor.kind == "q" else ()
    )


def _unused(name: str, taken: set[str]) -> str:
    return _unused(name + "'", taken) if name in taken else name


def _discount(factor: Factor, time: Expr) -> Expr:
    return raised(sym.v(factor.rate), product(factor.moment, time)) if factor.takes_rate else ONE


def _payment(factor: Factor, since_start: Expr) -> Expr:
    """The value now of 1 due at a time, or of the density of death then."""
    time, status = total(factor.defer, since_start), factor.status
    if status is None:
        return _discount(factor, time)
    if factor.kind not in ("assurance", "q"):
        return product(_discount(factor, time), sym.p(status, time))
    dying = status.x if rule.pair_of(factor) == "first" else status
    force = sym.mu(dying.later(plain(time)))
    return product(_discount(factor, time), sym.p(rule.all_alive(status), time), force)


def written_out(factor: Factor, most: int) -> Expr:
    """A symbol as one term for each payment date, or None if it has more than ``most`` of them."""
    if factor.term is sympy.oo or factor.defer != 0 or factor.guarantee != 0:
        return None
    count, v = float(factor.term * factor.frequency), sym.v(factor.rate)
    if count > most:
        return None
    if factor.kind == "assurance" and factor.timing == "year-end":
        return total(
            *(
                product(
                    (k + 1) ** factor.moment if factor.increasing else 1,
                    raised(v, factor.moment * (k + 1)),
                    sym.q(factor.status, min(factor.term - k, 1), k),
                )
                for k in range(ceil(count))
            )
        )
    if factor.kind != "annuity" or factor.timing == "continuous":
        return None
    late, m = int(factor.timing == "arrears"), factor.frequency
    payments = []
    for k in range(floor(count + 1e-9) if late else ceil(count - 1e-9)):
        time = as_expression(k + late) / m
        amount = {None: 1, "yearly": k // m + 1, "continuous": time}[factor.increasing]
        alive = sym.p(factor.status, time) if time and factor.status is not None else ONE
        payments.append(product(amount, raised(v, time), alive))
    return product(divided(1, m), total(*payments))


def closed(expression: Expr, forces: tuple[Expr, Expr], delta: Expr) -> Expr:
    """An expression in closed form, when the forces of mortality and of interest are constant."""
    stand_ins = {force: sympy.Dummy(positive=True) for force in (*forces, delta)}
    mu = [stand_ins[force] for force in forces]

    def force_of(life: sym.Age) -> Expr:
        return mu[life.implied_table in (1, "f")]

    def exponential(factor: Factor) -> Expr:
        if factor.status is None:
            force = stand_ins[delta] if factor.rate is None else sympy.log(1 + factor.rate)
            m = factor.frequency
            return {
                "v": sympy.exp(-force),
                "delta": force,
                "i": m * (sympy.exp(force / m) - 1),
                "d": m * (1 - sympy.exp(-force / m)),
            }[factor.kind]
        parts = rule.last_survivor(factor) or rule.reversionary(factor) or rule.second_death(factor)
        if parts is not None:
            return plain(mapped(parts, exponential))
        force = sum(map(force_of, factor.status.lives))
        beyond = 0 if factor.term is sympy.oo else sympy.exp(-force * factor.term)
        share = force_of(factor.status.x) / force if rule.pair_of(factor) == "first" else 1
        dying = share * sympy.exp(-force * factor.defer) * (1 - beyond)
        return {"mu": force, "p": beyond, "q": dying}.get(factor.kind, factor)

    expanded = plain(mapped(plain(mapped(expression, summed)), exponential))
    result = expanded.replace(lambda node: isinstance(node, sympy.Sum | sympy.Integral), _worked_out)
    return result.xreplace({dummy: force for force, dummy in stand_ins.items()})


def _worked_out(node: Expr) -> Expr:
    """A sum or an integral of terms like t^n exp(-ct), in which c is taken to be positive."""
    (index, low, high), *outer = node.limits
    constant, varying = sympy.factor_terms(node.function).as_independent(index, as_Add=False)
    multiples: dict[tuple[Expr, int], Expr] = defaultdict(int)
    for term in sympy.Add.make_args(sympy.expand(varying)):
        items = sympy.Mul.make_args(term)
        steady, decaying = sympy.sift(items, lambda item: bool(item.is_polynomial(index)), binary=True)
        force = sympy.expand(-sympy.Add(*(item.diff(index) / item for item in decaying)))
        multiple, power = sympy.Mul(*steady).as_coeff_exponent(index)
        multiples[force, int(power)] += multiple * sympy.Mul(*decaying).subs(index, 0)
    parts = (
        multiple * _decaying(node.func, force, power, (index, low, high))
        for (force, power), multiple in multiples.items()
    )
    result = constant * sympy.factor_terms(sympy.Add(*parts))
    return _worked_out(node.func(result, *outer)) if outer else result


def _decaying(kind: type, force: Expr, power: int, limits: tuple[Expr, Expr, Expr]) -> Expr:
    """The sum or integral of t^power exp(-force t): that of exp(-ct), differentiated in -c."""
    index, low, high = limits
    if force == 0:
        return kind(index**power, limits).doit()
    c, is_sum = sympy.Dummy(), kind is sympy.Sum
    last = 0 if high is sympy.oo else sympy.exp(-c * (high + int(is_sum)))
    level = (sympy.exp(-c * low) - last) / (1 - sympy.exp(-c) if is_sum else c)
    return ((-1) ** power * level.diff(c, power)).xreplace({c: force})
