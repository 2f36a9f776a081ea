"""Quantities with a standard closed form: variances, and payments in a state with constant forces."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import sympy

from actulib.errors import ActulibError
from actulib.mortality import ConstantForce
from actulib.notation import symbols as sym
from actulib.notation.written import Expr, Over, Plus, Power, Times, minus
from actulib.numeric import number
from actulib.practice.quantities import Quantity, formula
from actulib.valuation import Basis


@dataclass(frozen=True, eq=False, kw_only=True)
class Variance(Quantity):
    """S^2 (2A - A^2), over d^2 or delta^2 for an annuity."""

    hint: ClassVar[str] = (
        "Write the present value as a random variable in v to the power of a future lifetime. Its variance "
        "needs the second moment of that."
    )
    name: str = "VAR"
    factor: sym.Factor
    amount: float
    amount_power: int = 2
    divisor_power: int = 2
    years_added: int = 1
    """What a temporary annuity in arrears adds to its term, to become one in advance less 1."""

    def write(self, using: Sequence[str] = ()) -> Expr:
        mean, factor = self._assurance(), self.factor
        spread = Plus(mean.replace(moment=2), minus(Power(mean, 2)))
        if self.amount != 1:
            spread = Times(_raised(self.amount, self.amount_power), spread)
        if factor.kind != "annuity":
            return spread
        rate = sym.delta(factor.rate) if factor.timing == "continuous" else sym.d(rate=factor.rate)
        return Over(spread, _raised(rate, self.divisor_power))

    def _assurance(self) -> sym.Factor:
        factor = self.factor
        if factor.kind != "annuity":
            return factor
        options = {
            "timing": "immediate" if factor.timing == "continuous" else "year-end",
            "rate": factor.rate,
        }
        if factor.term is sympy.oo:
            return sym.assurance(factor.status, **options)
        return sym.endowment(
            factor.status, factor.term + self.years_added * (factor.timing == "arrears"), **options
        )


def _raised(base: Expr, power: int) -> Expr:
    return base if power == 1 else Power(base, power)


def variance(symbol: str, basis: Basis, amount: float = 1) -> Quantity:
    """The variance of the present value whose mean is ``amount`` times ``symbol``, such as "TA:[52]:<12>".

    For a standard deviation, use ``formula("sqrt(VAR)", VAR=variance(...))``.

    >>> round(variance("A:[52]", Basis("AM92 Select", 0.04), amount=100).value, 2)
    236.64
    """
    factor = formula(symbol, basis).expression
    kinds = ("assurance", "endowment", "pure-endowment", "annuity")
    if (
        not (isinstance(factor, sym.Factor) and factor.kind in kinds and factor.status is not None)
        or factor.increasing
        or factor.moment != 1
        or (factor.kind == "annuity" and (factor.defer, factor.guarantee, factor.frequency) != (0, 0, 1))
        or getattr(factor.status, "kind", "") == "reversionary"
    ):
        raise ActulibError(
            f"variance takes one level assurance, or a level annuity that starts now and is yearly or "
            f"continuous, not {symbol!r:.60}. Write any other with formula()."
        )
    return Variance(basis=basis, factor=factor, amount=number("amount", amount))


@dataclass(frozen=True, eq=False, kw_only=True)
class InState(Quantity):
    """The integral of exp(-k s) from 0 to n - t times the rate of outgo, where k is delta plus the forces."""

    hint: ClassVar[str] = (
        "Write the probability of staying in the state for s years, discount it, and integrate over the "
        "time that is left."
    )
    name: str = "EPV"
    unit: str = "money"
    forces: Mapping[str, float]
    delta: Expr
    term: float | None
    t: float
    annuity: float
    on: Mapping[str, float]
    maturity: float
    unnoticed: tuple[str, ...] = ()
    """Ways out of the state that are missing from the probability of staying in it."""
    restarts: bool = True

    def write(self, using: Sequence[str] = ()) -> Expr:
        decay = Plus(self.delta, *(force for way, force in self.forces.items() if way not in self.unnoticed))

        def left_at(time: float) -> Expr:
            return sympy.exp(minus(Times(time, decay)), evaluate=False) if time else 1

        start = 0 if self.restarts else self.t
        end = None if self.term is None else start + self.term - self.t
        annuity = Over(left_at(start) if end is None else Plus(left_at(start), minus(left_at(end))), decay)
        outgo = [self.annuity] * bool(self.annuity) + [
            Times(self.forces[way], paid) for way, paid in self.on.items()
        ]
        outgo += [minus(sympy.Symbol("P"))] * ("P" in self.inputs)
        parts = [annuity if outgo == [1] else Times(Plus(*outgo), annuity)] * bool(outgo)
        return Plus(
            *parts, *([Times(self.maturity, left_at(end))] if self.maturity and end is not None else [])
        )


def in_state(
    forces: Mapping[str, float],
    interest: float | None = None,
    *,
    force_of_interest: float | None = None,
    term: float | None = None,
    t: float = 0,
    annuity: float = 0,
    on: Mapping[str, float] | None = None,
    maturity: float = 0,
    premium: Quantity | float | None = None,
) -> Quantity:
    """The value at time t, for a life in a state that cannot be re-entered, of what is paid until it leaves.

    ``forces`` are the constant forces out of the state, by the name of the state entered. The payments are a
    continuous ``annuity``, sums ``on`` entering those states, and ``maturity`` for staying to the end of the
    term, less a continuous ``premium``.

    >>> round(in_state({"sick": 0.03, "dead": 0.01}, 0.05, term=10, annuity=1).value, 4)
    6.6278
    """
    forces = {way: number(f"the force to {way}", force, least=0) for way, force in forces.items()}
    if unknown := (on or {}).keys() - forces.keys():
        raise ActulibError(f"There is no force to {unknown.pop()!r}: add it to forces.")
    if maturity and term is None:
        raise ActulibError("A maturity payment needs a term.")
    return InState(
        basis=Basis(ConstantForce(sum(forces.values())), interest, force_of_interest=force_of_interest),
        name="V" if t else "EPV",
        forces=forces,
        delta=sym.delta() if force_of_interest is None else force_of_interest,
        term=None if term is None else number("term", term, least=t),
        t=number("t", t, least=0),
        annuity=annuity,
        on=dict(on or {}),
        maturity=maturity,
        inputs={} if premium is None else {"P": premium},
    )
