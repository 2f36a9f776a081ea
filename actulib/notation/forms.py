"""Building sums and products in a chosen order, without the 0s, 1s and brackets that nobody writes."""

from collections.abc import Callable, Iterator

import sympy

from actulib.notation.printing import arranged
from actulib.notation.symbols import Factor
from actulib.notation.written import Expr, Over, Plus, Power, Times, as_expression, minus

ZERO, ONE = sympy.S.Zero, sympy.S.One


def terms_of(expression: Expr) -> tuple[Expr, ...]:
    """The terms of a sum, or the expression alone."""
    return tuple(expression.args) if isinstance(expression, Plus) else (expression,)


def total(*terms: Expr) -> Expr:
    """The sum of terms, with those of any inner sum brought out of their bracket."""
    return Plus(*(term for each in terms for term in terms_of(as_expression(each)) if term is not ZERO))


def product(*items: Expr) -> Expr:
    """The product of items, with those of any inner product brought out."""
    flat = [part for item in map(as_expression, items) for part in _items(item) if part is not ONE]
    if any(item is ZERO for item in flat):
        return ZERO
    kept = [item for item in flat if item is not sympy.S.NegativeOne]
    return minus(Times(*kept)) if (len(flat) - len(kept)) % 2 else Times(*kept)


def _items(item: Expr) -> list[Expr]:
    return [part for inner in item.args for part in _items(inner)] if isinstance(item, Times) else [item]


def less(first: Expr, second: Expr) -> Expr:
    """One expression minus another."""
    return total(first, product(-1, second))


def raised(base: Expr, exponent: Expr) -> Expr:
    """A power, unless the exponent is 0 or 1."""
    exponent = as_expression(exponent)
    return ONE if exponent is ZERO else as_expression(base) if exponent is ONE else Power(base, exponent)


def divided(top: Expr, bottom: Expr) -> Expr:
    """A fraction, unless it is over 1."""
    return as_expression(top) if as_expression(bottom) is ONE else Over(top, bottom)


def is_unit(node: Expr) -> bool:
    """Whether an expression is looked up whole: an actuarial symbol, or v to a fixed power."""
    if isinstance(node, Power):
        base, exponent = node.args
        return isinstance(base, Factor) and base.kind == "v" and not exponent.has(Factor, sympy.Symbol)
    return isinstance(node, Factor)


def units(expression: Expr) -> Iterator[Expr]:
    """The symbols and powers of v in an expression, from left to right."""
    if is_unit(expression):
        yield expression
    else:
        for item in expression.args:
            yield from units(item)


def _is_factor(node: Expr) -> bool:
    return isinstance(node, Factor)


def mapped(
    expression: Expr, change: Callable[[Expr], Expr], leaf: Callable[[Expr], bool] = _is_factor
) -> Expr:
    """The expression with ``change`` applied to each symbol, or to each part for which ``leaf`` holds."""
    if leaf(expression):
        return change(expression)
    items = tuple(mapped(item, change, leaf) for item in expression.args)
    if all(new is old for new, old in zip(items, expression.args, strict=True)):
        return expression
    if isinstance(expression, sympy.Rel):
        return expression.func(*items, evaluate=False)
    return expression.func(*items)


def in_order(expression: Expr) -> Expr:
    """An expression with every ordinary sum and product fixed in the order in which it is printed."""
    node = getattr(expression, "written", expression)
    if isinstance(node, Factor):
        return node
    while (settled := arranged(node)) is not node:
        node = settled
    return node.func(*map(in_order, node.args)) if node.args and not isinstance(node, Factor) else node


def flattened(expression: Expr) -> Expr:
    """An expression without the brackets round a sum within a sum, or a product within a product."""

    def opened(node: Expr) -> Expr:
        if isinstance(node, Factor):
            return node
        return (total if isinstance(node, Plus) else product)(*map(flattened, node.args))

    return mapped(expression, opened, lambda node: isinstance(node, Plus | Times | Factor))
