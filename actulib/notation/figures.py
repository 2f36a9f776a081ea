"""Numbers and words as a worked solution writes them."""

import re
from math import floor, log10

from actulib.notation.forms import mapped
from actulib.notation.printing import latex
from actulib.notation.written import Expr, Figure, Over, Plus, Times, minus


def figure(number: float, figures: int = 7) -> Expr:
    """A worked value to six or seven figures, and money to the penny, without zeros at the end."""
    size = floor(log10(abs(number))) if abs(number) > 1e-13 else 0
    places = 5 - size if size < 0 else max(figures - 1 - size, 2)
    decimals = f"{number:.{places}f}".rstrip("0").partition(".")[2]
    return Figure(
        number, places if abs(round(number, places) - number) > 1e-11 * abs(number) else len(decimals)
    )


def percent(rate: float) -> str:
    """A rate as a percentage, in LaTeX."""
    return latex(Figure(round(rate, 7), percent=True))


def with_signs_tidied(expression: Expr) -> Expr:
    """An expression in which the negative of a negative figure, alone or above a fraction, is positive."""

    def tidied(node: Expr) -> Expr:
        if isinstance(node, Over):
            return Over(*map(with_signs_tidied, node.args))
        inner = node.args[1]
        top = inner.args[0] if isinstance(inner, Over) else inner
        if not (isinstance(top, Figure) and top.value < 0):
            return node if isinstance(inner, Plus) else minus(with_signs_tidied(inner))
        size = Figure(-top.value, top.places)
        return Over(size, inner.args[1]) if isinstance(inner, Over) else size

    def is_leaf(node: Expr) -> bool:
        return isinstance(node, Over) or (
            isinstance(node, Times) and len(node.args) == 2 and node.args[0] == -1
        )

    return mapped(expression, tidied, is_leaf)


def as_text(text: str) -> str:
    """Words that Markdown, HTML and MathJax all leave as text."""
    return re.sub(r"[^\w ,.()=+%'’-]|_", lambda found: f"&#{ord(found[0])};", re.sub(r"[$\\]", " ", text))
