"""Kolmogorov's and Thiele's equations for a given model, in sympy."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import sympy

from actulib.errors import ActulibError
from actulib.multistate.diagram import labels
from actulib.multistate.model import MarkovBasis, MarkovModel, checked_basis
from actulib.multistate.payments import Annuity, LumpSum, Premium, Regular
from actulib.numeric import number

if TYPE_CHECKING:
    from actulib.multistate.policy import MarkovPolicy

t, x, delta = sympy.symbols("t x delta")


class Written(sympy.Eq):  # type: ignore[misc]
    """An equation whose terms are typeset in the order in which they were written."""

    def _latex(self, printer: object) -> str:
        return " = ".join(sympy.latex(side, order="none") for side in self.args)


def _sum(plus: Sequence[Any], minus: Sequence[Any] = ()) -> Any:
    """The terms in the order given, without those that are None."""
    terms = [*plus, *(_product(-1, *sympy.Mul.make_args(term)) for term in minus if term is not None)]
    return sympy.Add(*(term for term in terms if term is not None), evaluate=False)


def _product(*factors: Any) -> Any:
    return sympy.Mul(*factors, evaluate=False)


class Equations(Mapping[str, Any]):
    """A sympy equation for each state. Subscripts are the states' initials, or else their numbers.

    >>> MarkovModel({("alive", "dead"): 0.02}).kolmogorov()["alive"].rhs
    -mu_ad(t + x)*p_aa(t)
    """

    def __init__(self, equations: dict[str, Any], values: Callable[..., dict[Any, float]]) -> None:
        self._equations, self._values = equations, values

    def slopes(self, *arguments: Any, **keywords: Any) -> dict[str, float]:
        """Each right-hand side as a number.

        Kolmogorov's equations take ``(age, t)``, and Thiele's take ``(basis, t, premium=None)``.
        """
        numbers = self._values(*arguments, **keywords)
        return {state: float(equation.rhs.xreplace(numbers)) for state, equation in self.items()}

    def __getitem__(self, state: str) -> Any:
        return self._equations[state]

    def __iter__(self) -> Iterator[str]:
        return iter(self._equations)

    def __len__(self) -> int:
        return len(self._equations)

    def __repr__(self) -> str:
        return "\n".join(f"{equation.lhs} = {equation.rhs}" for equation in self._equations.values())

    def _repr_latex_(self) -> str:
        lines = (sympy.latex(equation).replace(" = ", " &= ") for equation in self.values())
        return r"$$\begin{aligned}" + r" \\[6pt] ".join(lines) + r"\end{aligned}$$"


def _function(letter: str, model: MarkovModel, *states: int, at: Any = t) -> Any:
    names = labels(model.states)
    joint = "," if max(map(len, names)) > 1 else ""
    return sympy.Function(f"{letter}_{joint.join(names[state] for state in states)}")(at)


def _forces(model: MarkovModel) -> dict[tuple[int, int], Any]:
    pairs = [(model.index(source), model.index(target)) for source, target in model.transitions]
    return {pair: _function("mu", model, *pair, at=_sum([x, t])) for pair in pairs}


def kolmogorov(model: MarkovModel, start: int) -> Equations:
    """p_ij' = Σ_k p_ik mu_kj - p_ij Σ_k mu_jk."""
    forces, p = _forces(model), [_function("p", model, start, j) for j in range(len(model.states))]

    def slope(j: int) -> Any:
        entering = [_product(p[source], mu) for (source, target), mu in forces.items() if target == j]
        leaving = [mu for (source, _), mu in forces.items() if source == j]
        return _sum(entering, [_product(p[j], _sum(leaving))] if leaving else [])

    def values(age: float, t: float) -> dict[Any, float]:
        now = model.chain(age).forces(np.asarray(number("t", t, least=0)))
        probabilities = dict(zip(p, model.matrix(age, t)[start], strict=True))
        return probabilities | {mu: now[pair] for pair, mu in forces.items()}

    return Equations(
        {state: Written(p[j].diff(t), slope(j), evaluate=False) for j, state in enumerate(model.states)},
        values,
    )


def thiele_equations(model: MarkovModel, policy: "MarkovPolicy") -> Equations:
    """V_i' = δ V_i + P_i - b_i - Σ_j mu_ij (B_ij + V_j - V_i), without the terms that are always zero."""
    forces, count = _forces(model), len(model.states)
    regular = [payment for payment in policy.payments if isinstance(payment, Regular)]

    def rates(letter: str, kind: type) -> dict[int, Any]:
        paid = [
            payment for payment in regular if isinstance(payment, kind) and payment.timing == "continuous"
        ]
        rows = {model.index(state) for payment in paid for state in payment.states}
        return {row: _function(letter, model, row) for row in rows}

    premiums, annuities = rates("P", Premium), rates("b", Annuity)
    pairs = {
        (model.index(source), model.index(payment.target))
        for payment in policy.benefits
        if isinstance(payment, LumpSum)
        for source in payment.states
    }
    sums = {pair: _function("B", model, *pair) for pair in pairs}
    paid_in = {model.index(state) for payment in policy.payments for state in payment.states}
    live = paid_in | {source for source, _ in forces}
    reserves = {i: _function("V", model, i) for i in range(count) if i in live}

    def slope(i: int) -> Any:
        claims = [
            _product(mu, _sum([sums.get(pair), reserves.get(pair[1])], [reserves[i]]))
            for pair, mu in forces.items()
            if pair[0] == i
        ]
        return _sum([_product(delta, reserves[i]), premiums.get(i)], [annuities.get(i), *claims])

    def values(basis: MarkovBasis, t: float, premium: float | None = None) -> dict[Any, float]:
        if (checked_basis(basis).model.states, basis.model.transitions) != (model.states, model.transitions):
            raise ActulibError("This basis has other states or transitions than the equations.")
        solved = policy.solve(basis, premium, until=number("t", t, least=0))
        now = solved.times(t)
        paid, held = solved.flows.rates(now), solved.curve(now) @ [1, -solved.premium]
        tables = [
            (forces, solved.chain.forces(now)),
            (sums, solved.flows.lump_sums(now)),
            (annuities, paid[:, 0]),
            (premiums, paid[:, 1] * solved.premium),
            (reserves, held),
        ]
        found = {symbol: table[key] for symbols, table in tables for key, symbol in symbols.items()}  # type: ignore[attr-defined]
        return found | {delta: basis.force_of_interest}

    return Equations(
        {model.states[i]: Written(V.diff(t), slope(i), evaluate=False) for i, V in reserves.items()}, values
    )
