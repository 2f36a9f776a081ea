"""Long formulas in LaTeX, broken over lines that fit a notebook."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import sympy

from actulib.notation import symbols as sym
from actulib.notation.forms import mapped, product, raised, terms_of
from actulib.notation.printing import latex
from actulib.notation.symbols import Factor
from actulib.notation.written import Expr, Over, Plus, Times, as_expression

WIDTH = 60
"""The length of a line, in digits."""

NARROW = 48
"""The length of a line that has words beside it."""

_SHOWN_FIGURES = 8
_MOST_TERMS = 14
_SCRIPT = re.compile(r"[_^]\{((?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*)\}")


class Row(NamedTuple):
    """One line: what stands before the equals sign, the rest, and a few words beside it."""

    left: str
    right: str
    note: str = ""


def block(rows: Iterable[Row]) -> str:
    """Lines aligned under one another, without dollar signs."""
    lines = [
        f"{row.left} &{row.right}" + (rf" &&{{\small\text{{{_escaped(row.note)}}}}}" if row.note else "")
        for row in rows
    ]
    return "\\begin{aligned}\n" + " \\\\[3pt]\n".join(lines) + "\n\\end{aligned}"


def equals(left: str, expression: Expr, note: str = "", room: float = WIDTH) -> list[Row]:
    """The lines for ``left = expression``."""
    first, *others = broken(expression, room - max(width(left) - 12, 0))
    return [Row(left, f"= {first}", note), *continuation(others)]


def continuation(lines: Iterable[str]) -> list[Row]:
    """Lines that carry on the one above."""
    return [Row("", rf"\quad {{}}{line}") for line in lines]


def spelt_out(expression: Expr) -> Expr:
    """An expression with each pure endowment as v^n npx, which is not mistaken for a term assurance."""

    def spelt(factor: Factor) -> Expr:
        if factor.kind != "pure-endowment":
            return factor
        return product(
            raised(sym.v(factor.rate), factor.moment * factor.term), sym.p(factor.status, factor.term)
        )

    return mapped(expression, spelt)


def broken(expression: Expr, room: float = WIDTH) -> list[str]:
    """An expression as lines, each after the first opening with its plus or minus sign."""
    lines: list[str] = []
    for piece in _pieces(spelt_out(shortened(expression)), max(room, WIDTH / 2)):
        if lines and width(lines[-1] + piece) <= room:
            lines[-1] += " " + piece
        else:
            lines.append(piece)
    return lines


def shortened(expression: Expr) -> Expr:
    """An expression with its long decimals cut to the figures that are worth reading."""

    def cut(number: Expr) -> Expr:
        size = float(number)
        return as_expression(round(size, 2) if abs(size) >= 1000 else float(f"{size:.{_SHOWN_FIGURES}g}"))

    return mapped(
        expression,
        lambda node: cut(node) if node.is_Float else node,
        lambda node: node.is_Float or isinstance(node, Factor),
    )


def width(text: str) -> float:
    """Roughly how many digits wide some LaTeX is."""
    scripts = sum(0.7 * _count(script) for script in _SCRIPT.findall(text))
    return _count(_SCRIPT.sub("", text)) + scripts


def _count(text: str) -> float:
    text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", lambda parts: max(parts.groups(), key=len), text)
    text = re.sub(r" (?:[-+=]|\\times) ", "xxx", text)
    return len(re.sub(r"\\[a-zA-Z]+|\\,|[{} .,]", "", text)) + 0.6 * len(re.findall(r"[.,A-Z]", text))


def _pieces(expression: Expr, room: float) -> list[str]:
    """The parts between which a line may break. Of a very long sum only the ends are shown."""
    terms = terms_of(expression)
    if len(terms) > _MOST_TERMS:
        return [*_pieces(Plus(*terms[:4]), room), r"+ \cdots", *_signed(terms[-1], room)]
    first = _term(terms[0], room)
    return [*first, *(piece for term in terms[1:] for piece in _signed(term, room))]


def _signed(term: Expr, room: float) -> list[str]:
    first, *others = _term(term, room)
    return [f"- {first[1:]}" if first.startswith("-") else f"+ {first}", *others]


def _term(term: Expr, room: float) -> list[str]:
    whole = rf"\left({latex(term)}\right)" if isinstance(term, Plus) else latex(term)
    if width(whole) <= room:
        return [whole]
    if isinstance(term, Plus):
        return _bracketed(term, room)
    if isinstance(term, Over):
        top, bottom = term.args
        first, *others = (_bracketed if isinstance(bottom, Times | Over) else _term)(bottom, room)
        return [*_term(top, room), rf"\div {first}", *others]
    if not isinstance(term, Times):
        return [whole]
    if term.args[0] is sympy.S.NegativeOne:
        first, *others = _term(Times(*term.args[1:]), room)
        return ["-" + first, *others]
    pieces = _term(term.args[0], room)
    for item in term.args[1:]:
        first, *others = _term(item, room)
        pieces += [
            rf"\times ({first})" if first.startswith("-") and not others else rf"\times {first}",
            *others,
        ]
    return pieces


def _bracketed(expression: Expr, room: float) -> list[str]:
    inside = _pieces(expression, room)
    inside[0] = r"\Bigl(" + inside[0]
    inside[-1] += r"\Bigr)"
    return inside


def _escaped(words: str) -> str:
    return re.sub(r"[^\w ,.;:()'’/+=-]|_", " ", words)
