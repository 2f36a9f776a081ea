"""Using the answer of one part in another."""

from collections.abc import Mapping

import sympy

from actulib import notation
from actulib.notation.evaluation import value
from actulib.notation.written import Expr, Figure, Over, Plus, minus
from actulib.practice.quantities import Known, Quantity
from actulib.practice.questions import FollowThrough


def settled(quantity: Quantity, known: Mapping[Quantity, Known]) -> Quantity:
    """The quantity with each side calculation that an earlier part has made replaced by its result."""
    inputs = {
        name: (known.get(each) or settled(each, known)) if isinstance(each, Quantity) else each
        for name, each in quantity.inputs.items()
    }
    return quantity if inputs == quantity.inputs else quantity.replace(inputs=inputs)


def follow_through(quantity: Quantity) -> FollowThrough | None:
    """How a settled quantity depends on the student's earlier answers, if it does."""
    earlier = [step for step in quantity.steps() if isinstance(step, Known) and step.part]
    if not earlier:
        return None
    names = {step: sympy.Symbol(f"X{count}") for count, step in enumerate(earlier, 1)}
    given = {
        name: notation.typed(_arithmetic(each, names))
        for step in quantity.steps()
        for name, each in step.inputs.items()
        if isinstance(each, Quantity) and name != quantity.name
    }
    letters = {letter.name: (step.part, step.value) for step, letter in names.items()}
    return FollowThrough(letters, notation.typed(_arithmetic(quantity, names)), given)


def _arithmetic(quantity: Quantity | float, names: Mapping[Known, Expr]) -> Expr:
    """The answer with every factor worked out, in the letters of the earlier answers."""
    if not isinstance(quantity, Quantity):
        return Plus(0, Figure(quantity))
    if isinstance(quantity, Known) and quantity in names:
        return names[quantity]
    if not names.keys() & set(quantity.steps()):
        return _arithmetic(quantity.value, names)
    numbers = {factor: Figure(value(factor, quantity.basis, quantity.values)) for factor in quantity.factors}
    numbers |= {
        sympy.Symbol(name): Plus(0, _arithmetic(each, names)) for name, each in quantity.inputs.items()
    }
    if not isinstance(quantity.expression, sympy.Rel):
        return quantity.expression.xreplace(numbers)
    gap = Plus(quantity.expression.lhs, minus(quantity.expression.rhs))
    at_0, at_1 = (gap.xreplace({**numbers, sympy.Symbol(quantity.name): sympy.Integer(x)}) for x in (0, 1))
    return Over(at_0, Plus(at_0, minus(at_1)))
