"""Symbols from first principles: as sums and integrals over the future lifetime."""

from math import ceil, floor

import sympy

from actulib.notation import identities as rule
from actulib.notation import symbols as sym
from actulib.notation.forms import ONE, divided, mapped, product, raised, total
from actulib.notation.symbols import Factor
from actulib.notation.written import Expr, as_expression, plain

_SUMMED = ("annuity", "assurance", "e")


def summed(factor: Factor) -> Expr:
    """A symbol as sums and integrals of v, p, q and mu. One that is already of those is left alone."""
    parts = rule.guaranteed(factor) or rule.accumulation(factor) or rule.endowment(factor)
    if parts is None and (factor.timing == "immediate" or factor.kind == "q"):
        parts = rule.last_survivor(factor) or rule.second_death(factor)
    if parts is not None:
        return plain(mapped(parts, summed))
    if factor.kind == "pure-endowment":
        return _discount(factor, factor.term) * sym.p(factor.status, factor.term)
    if factor.kind not in _SUMMED and not (factor.kind == "q" and rule.pair_of(factor) == "first"):
        return factor
    taken = {symbol.name for symbol in factor.free_symbols}
    k, r = (sympy.Symbol(_unused(name, taken), integer=True, nonnegative=True) for name in "kr")
    t = sympy.Symbol(_unused("t", taken), nonnegative=True)
    m, first = factor.frequency, int(factor.timing in ("arrears", "curtate"))
    smooth = factor.kind == "q" or factor.timing in ("continuous", "immediate", "complete")
    if factor.timing == "year-end":
        dying = sym.q(factor.status, 1, factor.defer + k)
        paid = (k + 1) ** factor.moment if factor.increasing else 1
        return sympy.Sum(paid * _discount(factor, factor.defer + k + 1) * dying, (k, 0, factor.term - 1))
    if factor.increasing == "yearly" and (smooth or m != 1):
        within = (
            sympy.Integral(_payment(factor, t), (t, k, k + 1))
            if smooth
            else sympy.Sum(_payment(factor, k + r / m), (r, first, m - 1 + first)) / m
        )
        return sympy.Sum((k + 1) ** factor.moment * within, (k, 0, factor.term - 1))
    time = t if smooth else k / m
    amount = {None: 1, "yearly": k + 1 - first, "continuous": time}[factor.increasing] ** factor.moment
    if smooth:
        return sympy.Integral(amount * _payment(factor, t), (t, 0, factor.term))
    end = sympy.oo if factor.term is sympy.oo else m * factor.term - 1 + first
    return sympy.Sum(amount * _payment(factor, time), (k, first, end)) / m


def _unused(name: str, taken: set[str]) -> str:
    return _unused(name + "'", taken) if name in taken else name


def _discount(factor: Factor, time: Expr) -> Expr:
    return sym.v(factor.rate) ** (factor.moment * time) if factor.takes_rate else ONE


def _payment(factor: Factor, since_start: Expr) -> Expr:
    """The value now of 1 due at a time, or of the density of death then."""
    time, status = factor.defer + since_start, factor.status
    if status is None:
        return _discount(factor, time)
    if factor.kind not in ("assurance", "q"):
        return _discount(factor, time) * sym.p(status, time)
    dying = status.x if rule.pair_of(factor) == "first" else status
    return _discount(factor, time) * sym.p(rule.all_alive(status), time) * sym.mu(dying.later(time))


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

    expanded = plain(mapped(mapped(plain(expression), summed), exponential))
    result = expanded.replace(lambda node: isinstance(node, sympy.Sum | sympy.Integral), _worked_out)
    return result.xreplace({dummy: force for force, dummy in stand_ins.items()})


def _worked_out(node: Expr) -> Expr:
    """A sum or an integral of terms like t^n exp(-ct), for which sympy is told that c is positive."""
    (index, low, high), *outer = node.limits
    c, ratio = sympy.Dummy(positive=True), sympy.Dummy()
    results = []
    for term in sympy.Add.make_args(sympy.expand(node.function, power_exp=False)):
        constant, varying = sympy.powsimp(sympy.expand_power_exp(term)).as_independent(index, as_Add=False)
        decay = sympy.Mul(*(item for item in sympy.Mul.make_args(varying) if not item.is_polynomial(index)))
        force, rest = sympy.expand(sympy.cancel(-decay.diff(index) / decay)), sympy.powsimp(varying / decay)
        if isinstance(node, sympy.Integral):
            found = sympy.integrate(rest * sympy.exp(-c * index), (index, low, high)).xreplace({c: force})
        else:
            found = sympy.summation(rest * ratio**index, (index, low, high))
            found = found.replace(sympy.Piecewise, _usual_case).xreplace({ratio: sympy.exp(-force)})
        results.append(constant * decay.subs(index, 0) * found)
    result = sympy.factor_terms(sympy.Add(*results))
    return _worked_out(node.func(result, *outer)) if outer else result


def _usual_case(*cases: Expr) -> Expr:
    """The value of a geometric series whose ratio is below 1."""
    return next(value for value, when in cases if not isinstance(when, sympy.Eq))
