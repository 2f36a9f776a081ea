"""The last step of a working that gives its subtotals and then its answer, with no line that joins them."""

from collections.abc import Callable, Sequence
from itertools import combinations, permutations, product

from actulib.notation import Over, Plus, Times, minus
from actulib.notation.written import Expr

_MOST = 6
"""Only the last so many subtotals are tried."""


def joined(subtotals: Sequence[tuple[Expr, float]], is_wanted: Callable[[float], bool]) -> Expr:
    """The simplest sum, difference, product or quotient of subtotals that has a wanted value, if any has.

    >>> from sympy.abc import a, b, c
    >>> from actulib.notation import typed
    >>> typed(joined([(a, 700), (b, 31), (c, 250)], lambda value: value == 450))
    'a - c'
    """
    last = subtotals[-_MOST:]
    for size in range(2, len(last) + 1):
        for group, signs in product(combinations(last, size), product((1, -1), repeat=size)):
            signed = list(zip(signs, group, strict=True))
            if is_wanted(sum(sign * value for sign, (_, value) in signed)):
                return Plus(*(term if sign > 0 else minus(term) for sign, (term, _) in signed))
    for (one, x), (other, y) in permutations(last, 2):
        if is_wanted(x * y):
            return Times(one, other)
        if y and is_wanted(x / y):
            return Over(one, other)
    return None
