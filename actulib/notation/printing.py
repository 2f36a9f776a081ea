"""Expressions as LaTeX and as typed notation, with terms in the order that a person would write them."""

import re
from decimal import Decimal
from typing import Any

import sympy
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

from actulib.notation import spelling
from actulib.notation.symbols import INTEREST, Age, Factor, Lives
from actulib.notation.written import DIGITS, Expr, Figure, Over, Plus, Power, Times, as_expression, minus

GREEK = (
    "alpha",
    "beta",
    "gamma",
    "epsilon",
    "theta",
    "lambda",
    "mu",
    "nu",
    "pi",
    "rho",
    "sigma",
    "tau",
    "omega",
)
CAPITAL_GREEK = ("Gamma", "Delta", "Theta", "Lambda", "Sigma", "Omega")
_RELATIONS = {"==": "=", "<=": r"\le", ">=": r"\ge", "!=": r"\ne", "~=": r"\approx"}
_OPEN_AGE = re.compile(r"[^ ]\+\w+$")


def latex(expression: Expr) -> str:
    r"""Actuarial notation in LaTeX, without dollar signs.

    >>> from actulib.notation import symbols
    >>> print(latex(symbols.annuity(40, 20)))
    \ddot{a}_{40:\overline{20}\vert}
    """
    return str(_Latex()._print(as_expression(expression)))


def typed(expression: Expr) -> str:
    """Typed notation, which ``parse`` reads back as the same expression.

    >>> from actulib.notation import symbols
    >>> typed(1 - symbols.d() * symbols.annuity(40))
    '1 - d*adue:40'
    """
    return str(_Typed()._print(as_expression(expression)))


def latex_relation(relation: str) -> str:
    """The LaTeX for a sign such as ``<=``."""
    return _RELATIONS.get(relation, relation)


def arranged(node: Expr) -> Expr:
    """The top of an ordinary sum, product or power, set out in the usual order."""
    node = getattr(node, "written", node)  # A policy's formula knows its own order.
    if isinstance(node, sympy.Add):
        terms = node.as_ordered_terms() if node.has(sympy.Order) else node.args
        return Plus(*sorted(terms, key=lambda term: (_is_negative(term), _term_rank(term))))
    if isinstance(node, sympy.Rational) and node.q != 1:
        return Over(node.p, node.q)
    if isinstance(node, sympy.Mul):
        return _product(node.args)
    if isinstance(node, sympy.Pow):
        return Over(1, node.base) if node.exp == -1 else Power(*node.args)
    return node


def _product(items: tuple[Expr, ...]) -> Expr:
    if items[0].is_Number and items[0].is_negative:
        return minus(_product(items[1:] if items[0] == -1 else (-items[0], *items[1:])))
    top, bottom, front = [], [], []
    for item in sorted(items, key=_item_rank):
        if item.is_Pow and item.exp.is_Number and item.exp.is_negative:
            bottom.append(item.base if item.exp == -1 else Power(item.base, -item.exp))
        elif item.is_Rational and item.q != 1:
            front.append(item)
        else:
            top.append(item)
    return Times(*front, *([Over(Times(*top), Times(*bottom))] if bottom else top))


def _item_rank(item: Expr) -> int:
    """Numbers come first in a product, then unknowns, interest, other factors and brackets."""
    base = item.base if item.is_Pow else item
    if base.is_Number or isinstance(base, Figure):
        return 0
    if base.is_Symbol:
        return 1
    if isinstance(base, Factor):
        return 2 if base.kind in INTEREST else 3 if base.kind in ("p", "pure-endowment") else 4
    return 2 if item.is_Pow else 5


def _term_rank(term: Expr) -> int:
    """x + n + 1, but 1 + i."""
    if term.is_Symbol and term.name in ("x", "y", "K", "T"):
        return 0
    small = (isinstance(term, Factor) and term.kind in INTEREST) or (term.is_Symbol and term.name in "bgij")
    return 3 if small else 2 if term.is_Number else 1


def _signed(node: Expr) -> tuple[bool, Expr]:
    """Whether an expression is written with a minus in front, and the rest of it."""
    node = arranged(node)
    if isinstance(node, Figure) and node.value < 0:
        return True, Figure(-node.value, node.places, node.percent)
    if node.is_Number and node.is_extended_negative:
        return True, -node
    if isinstance(node, Times) and node.args[0] == -1:
        return True, arranged(Times(*node.args[1:]))
    if isinstance(node, Times | Over):
        negative, first = _signed(node.args[0])
        if negative:
            return True, node.func(first, *node.args[1:])
    return False, node


def _is_negative(node: Expr) -> bool:
    return _signed(node)[0]


def digits(value: float, places: int | None = None, percent: bool = False) -> str:
    """A number in plain decimals, to ``places`` or else to as many as it has."""
    number = Decimal(f"{value:.{DIGITS}g}" if places is None else f"{value:.{max(places, 0)}f}")
    number = number.scaleb(2) if percent else number
    return f"{number:f}" if not number or -16 < number.adjusted() < 21 else f"{number.normalize():e}"


class _Layout:
    """What the two printers share: signs, and where brackets are needed."""

    bracket: str

    def _print(self, node: Expr, **options: Any) -> str:
        if not isinstance(node, sympy.Basic):
            return super()._print(node, **options)  # type: ignore[misc,no-any-return]
        negative, node = _signed(node)
        if negative:
            return "-" + self.operand(node)
        if isinstance(node, Plus):
            later = (
                f" {'-' if sign else '+'} {self.operand(term)}" for sign, term in map(_signed, node.args[1:])
            )
            first = node.args[0]
            return (self._print(first) if _is_negative(first) else self.operand(first)) + "".join(later)
        if isinstance(node, Times):
            return self.product([self.operand(item) for item in node.args])
        if isinstance(node, Over):
            return self.fraction(*map(arranged, node.args))
        if isinstance(node, Power):
            return self.power(*map(arranged, node.args))
        if isinstance(node, Figure):
            return self.number(digits(node.value, node.places, node.percent), node.percent)
        if isinstance(node, sympy.Float | sympy.Integer):
            return self.number(digits(float(node)) if node.is_Float else str(node.p), False)
        if isinstance(node, Factor | Age | Lives):
            return self.symbol(node)
        return super()._print(node, **options)  # type: ignore[misc,no-any-return]

    def operand(self, node: Expr, *also: type) -> str:
        """An expression, in brackets if it is a sum, is negative, or is of one of the types named."""
        text = self._print(node)
        loose = isinstance(arranged(node), (Plus, *also)) or _is_negative(node)
        return self.bracket % text if loose else text

    def product(self, items: list[str]) -> str:
        raise NotImplementedError

    def fraction(self, top: Expr, bottom: Expr) -> str:
        raise NotImplementedError

    def power(self, base: Expr, exponent: Expr) -> str:
        raise NotImplementedError

    def number(self, text: str, percent: bool) -> str:
        raise NotImplementedError

    def symbol(self, node: Expr) -> str:
        raise NotImplementedError


class _Typed(_Layout, StrPrinter):  # type: ignore[misc]
    bracket = "(%s)"

    def product(self, items: list[str]) -> str:
        return "".join(self.followed(item, "*") for item in items[:-1]) + items[-1]

    def followed(self, text: str, operator: str) -> str:
        """Spaces keep the end of an age such as [45]+1 apart from the arithmetic after it."""
        return f"{text} {operator} " if _OPEN_AGE.search(text) else text + operator

    def fraction(self, top: Expr, bottom: Expr) -> str:
        below = self.operand(bottom, Times, Over)
        moment = isinstance(bottom, Factor) and bottom.moment == 2
        return self.followed(self.operand(top), "/") + (f"({below})" if moment else below)

    def power(self, base: Expr, exponent: Expr) -> str:
        if exponent == Over(1, 2) and not isinstance(base, Factor):
            return f"sqrt({self._print(base)})"
        above = self.operand(exponent, Times, Over, Power, Factor)
        if isinstance(base, Factor) and base.kind == "v":
            own_rate = base.rate is not None and not exponent.has(Factor)
            if own_rate or base.rate is None:
                return f"v^{above}{spelling.typed_rate(base.rate, self._print)}"
        if (
            isinstance(base, Factor)
            and base.kind in INTEREST
            and base == Factor(base.kind)
            and above[0] != "("
        ):
            return f"{base.kind}^{above}"
        if base.is_Symbol and base.name == "e":
            return f"(e)^{above}"
        return f"{self.operand(base, Times, Over, Power, Factor)}^{above}"

    def number(self, text: str, percent: bool) -> str:
        return text + "%" * percent

    def symbol(self, node: Expr) -> str:
        return spelling.typed_symbol(node, self._print)

    def _print_Relational(self, node: Expr) -> str:
        return f"{self._print(node.lhs)} {node.rel_op.replace('==', '=')} {self._print(node.rhs)}"

    def _print_Function(self, node: Expr) -> str:
        name = node.func.__name__
        name = {"log": "ln", "Min": "min", "Max": "max"}.get(name, name)
        return f"{name}({', '.join(map(self._print, node.args))})"

    _print_Min = _print_Max = _print_Function

    def _print_Infinity(self, node: Expr) -> str:
        return "Inf"

    def _print_Exp1(self, node: Expr) -> str:
        return "exp(1)"

    def _print_Dummy(self, node: Expr) -> str:
        return str(node.name)


class _Latex(_Layout, LatexPrinter):  # type: ignore[misc]
    bracket = r"\left(%s\right)"

    def __init__(self) -> None:
        LatexPrinter.__init__(self, {"ln_notation": True})

    def product(self, items: list[str]) -> str:
        joins = (r" \times " if re.match(r"\d|\\frac\{\d", item) else r"\," for item in items[1:])
        return items[0] + "".join(join + item for join, item in zip(joins, items[1:], strict=True))

    def fraction(self, top: Expr, bottom: Expr) -> str:
        return rf"\frac{{{self._print(top)}}}{{{self._print(bottom)}}}"

    def power(self, base: Expr, exponent: Expr) -> str:
        bare = isinstance(base, Factor) and base.kind in INTEREST and base.frequency == 1
        below = self.operand(base, Times, Over, Power, sympy.Function, *(() if bare else (Factor,)))
        simple = isinstance(exponent, Over) and all(part.is_Atom for part in exponent.args)
        above = "/".join(map(self.operand, exponent.args)) if simple else self._print(exponent)
        return (
            f"{{{below}}}^{{{above}}}"
            if below.endswith(("'", "%")) or "^" in below
            else f"{below}^{{{above}}}"
        )

    def number(self, text: str, percent: bool) -> str:
        mantissa, _, exponent = text.partition("e")
        whole, point, decimals = mantissa.partition(".")
        if len(whole) > 4:
            whole = re.sub(r"(?<=\d)(?=(\d{3})+$)", "{,}", whole)
        scale = rf" \times 10^{{{int(exponent)}}}" if exponent else ""
        return whole + point + decimals + scale + r"\%" * percent

    def symbol(self, node: Expr) -> str:
        return spelling.latex_symbol(node, self._print)

    def _print_Symbol(self, node: Expr, style: str = "plain") -> str:
        name = str(node.name)
        if found := re.fullmatch(r"(\d+|[tkn])V", name):
            return f"{{}}_{{{found[1]}}}V"
        found = re.fullmatch(r"([A-Za-z]+)(?:_([A-Za-z0-9]+)|([0-9]+))?('*)", name)
        if not found:
            return r"\text{" + re.sub(r"[^A-Za-z0-9 ]", " ", name) + "}"
        stem, below = found[1], found[2] or found[3]
        if stem in (*GREEK, *CAPITAL_GREEK, "delta"):
            stem = f"\\{stem}"
        elif stem[1:] in ("bar", "hat"):
            stem = f"\\{stem[1:]}{{{stem[0]}}}"
        elif stem[1:]:
            stem = rf"\mathrm{{{stem}}}"
        return stem + (f"_{{{below}}}" if below else "") + found[4]

    _print_Dummy = _print_Symbol

    def _print_Relational(self, node: Expr) -> str:
        return f"{self._print(node.lhs)} {latex_relation(node.rel_op)} {self._print(node.rhs)}"
