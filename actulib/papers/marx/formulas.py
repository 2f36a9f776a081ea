"""Formulas (5), (9) and (12) in sympy."""

from functools import cache
from types import SimpleNamespace
from typing import Any

from actulib.numeric import number, one_of, whole
from actulib.papers.marx.approximate import fund_premium
from actulib.papers.marx.debts import notional_annuity, premium
from actulib.valuation import Basis, annuity, annuity_certain

_NAMES = {
    "h": "h",
    "rated_n": r"\ddot{a}'_{x:\overline{n}|}",
    "rated_m": r"\ddot{a}'_{x:\overline{m}|}",
    "certain_m": r"\ddot{a}_{\overline{m}|}",
    "notional": r"\ddot{a}(x,n,h,m)",
    "full": r"P'_{x:\overline{n}|}",
    "fund": r"P_{\overline{n}|}",
    "with_debt": "P(x,n,h,m)",
    "with_long_debt": "P(x,n,h,n)",
}


@cache
def _symbols() -> SimpleNamespace:
    import sympy

    return SimpleNamespace(**{key: sympy.Symbol(name) for key, name in _NAMES.items()})


def formula(equation: int) -> Any:
    """The paper's equation (5), (9) or (12), as a sympy equation.

    >>> basis = Basis("AM92", interest=0.04)
    >>> values = formula_values(basis, 40, 25, debt=0.5, debt_term=15)
    >>> round(float(formula(5).rhs.subs(values)), 9) == round(notional_annuity(basis, 40, 25, 0.5, 15), 9)
    True
    """
    import sympy

    from actulib.multistate.symbolic import Written

    s, one = _symbols(), sympy.S.One
    with sympy.evaluate(False):
        sides = {
            5: (s.notional, s.rated_n / (one - s.h * (one - s.rated_m / s.certain_m))),
            9: (s.with_long_debt, (one - s.h) * s.full + s.h * s.fund),
            12: (s.full - s.with_debt, s.h / s.certain_m * ((s.certain_m - s.rated_m) / s.rated_n)),
        }
    return Written(*sides[one_of("equation", equation, sides)], evaluate=False)


def formula_values(
    impaired_basis: Basis, age: float, term: int, debt: float, debt_term: int
) -> dict[Any, float]:
    """The value of every symbol in the formulas, to pass to ``subs``."""
    basis, age, debt = impaired_basis, number("age", age), number("debt", debt)
    term, debt_term = whole("term", term), whole("debt_term", debt_term)
    values = {
        "h": debt,
        "with_debt": premium(basis, age, term, debt, debt_term),
        "with_long_debt": premium(basis, age, term, debt),
        "rated_n": annuity(basis, age, term),
        "rated_m": annuity(basis, age, debt_term),
        "certain_m": annuity_certain(basis.rates, debt_term),
        "notional": notional_annuity(basis, age, term, debt, debt_term),
        "full": premium(basis, age, term),
        "fund": fund_premium(basis, term),
    }
    return {getattr(_symbols(), key): value for key, value in values.items()}
