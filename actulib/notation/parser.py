"""Reading typed notation. The text is only ever matched against a grammar: none of it is run."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, NamedTuple

import lark
import sympy

from actulib.errors import ActulibError
from actulib.notation.cursor import Cursor
from actulib.notation.evaluation import value
from actulib.notation.reading import NotationError, Number, Reading, Side, Term
from actulib.notation.scanner import DEEPEST, Scanner, Token
from actulib.notation.spelling import TIME_LETTERS
from actulib.notation.symbols import Factor
from actulib.notation.written import (
    LARGEST_POWER,
    Equality,
    Expr,
    Figure,
    Over,
    Plus,
    Power,
    Times,
    as_expression,
    minus,
    plain,
)

LONGEST_TEXT = 2000
_LONGEST_PART = 80
_TALLEST = 3 * DEEPEST + 5

_GRAMMAR = """
start: RELATION? sum (RELATION sum)*
?sum: product (SIGN product)*
?product: signed ((TIMES | OVER) signed)*
?signed: rated | SIGN signed
?rated: power RATE?
?power: atom (POWER exponent)?
?exponent: power | SIGN exponent -> signed
?atom: ATOM -> leaf | OPEN sum CLOSE -> group | FUNCTION OPEN sum (COMMA sum)* CLOSE -> call
%declare RELATION SIGN TIMES OVER POWER RATE ATOM OPEN CLOSE FUNCTION COMMA
"""
_FUNCTIONS = {
    "exp": sympy.exp,
    "ln": sympy.log,
    "log": sympy.log,
    "abs": sympy.Abs,
    "floor": sympy.floor,
    "ceiling": sympy.ceiling,
    "min": sympy.Min,
    "max": sympy.Max,
}
_RELATIONS = {"=": Equality, "~=": Equality, "<": sympy.Lt, "<=": sympy.Le, ">": sympy.Gt, ">=": sympy.Ge}


def read(text: str, names: Iterable[str] = ()) -> Reading:
    """Typed notation as it was written, with its sides, terms and numbers and any guesses made.

    ``names`` are words that may appear as unknowns, besides single letters and capitals.

    >>> read("12Padue(12)[55]:<30> = £150,000 x A(45)")
    <Reading 12*P*adue(12):[55]:<30> = 150000*A:45>
    """
    if not isinstance(text, str):
        raise ActulibError(f"Typed notation must be text, such as 'adue:45', not {text!r:.60}.")
    if len(text) > LONGEST_TEXT:
        reason = f"The text is over {LONGEST_TEXT:,} characters long: split the calculation into steps."
        raise NotationError(reason, text, LONGEST_TEXT)
    return _read(text, (names,) if isinstance(names, str) else tuple(sorted(names)))


def parse(text: str, names: Iterable[str] = ()) -> Expr:
    """Typed notation as an ordinary sympy expression, or an equation.

    >>> from actulib.notation import symbols
    >>> parse("1 - d adue:45") == 1 - symbols.d() * symbols.annuity(45)
    True
    """
    reading = read(text, names)
    if len(reading.sides) > 2:
        raise NotationError("Give one equation, with one equals sign.", text, reading.sides[1].span[1])
    sides = [_ordinary(side.expr, text, side.span[0]) for side in reading.sides]
    return _RELATIONS[reading.relations[0]](*sides, evaluate=False) if reading.relations else sides[0]


def _ordinary(expression: Expr, text: str, position: int) -> Expr:
    try:
        result = plain(expression)
    except ActulibError as error:
        raise NotationError(str(error), text, position) from None
    except (ArithmeticError, RecursionError, TypeError, ValueError):  # How sympy refuses, say, min(0/0, 1).
        result = sympy.nan
    if result.has(sympy.nan, sympy.zoo, sympy.I, sympy.AccumBounds):
        reason = "This has no value: look for a division by zero, or the root of a negative number."
        raise NotationError(reason, text, position)
    return result


@lru_cache(maxsize=1024)
def _read(text: str, names: tuple[str, ...]) -> Reading:
    cursor = Cursor(text, _part)
    tokens = Scanner(cursor, names).scan()
    items = _build(cursor, tokens)
    continues = isinstance(items[0], Token)
    sides = [item for item in items if isinstance(item, _Node)]
    return Reading(
        text,
        tuple(Side(side.expr, side.span, side.terms or (Term(side.expr, side.span),)) for side in sides),
        tuple(item.value for item in items[continues:] if isinstance(item, Token)),
        continues,
        tuple(Number(token.value, token[2:]) for token in tokens if isinstance(token.value, Figure)),
        tuple((token.value, token[2:]) for token in tokens if isinstance(token.value, Factor)),
        tuple(dict.fromkeys(note for note, is_guess in cursor.notes if is_guess)),
        tuple(dict.fromkeys(note for note, _ in cursor.notes)),
    )


def _part(text: str, start: int, end: int) -> Expr:
    """An age, a term or a rate within a symbol."""
    if re.fullmatch(r"\+?[0-9]{1,9}", text[start:end]):
        return sympy.Integer(int(text[start:end]))
    if end - start > _LONGEST_PART:
        raise NotationError("This is too long for an age, a term or a rate: work it out first.", text, start)
    cursor = Cursor(text, _part)
    cursor.at, cursor.end = start, end
    items = _build(cursor, Scanner(cursor, simple=True).scan())
    if len(items) > 1:
        raise cursor.error("An age, a term or a rate cannot be an equation.", start)
    return as_expression(_ordinary(items[0].expr, text, start))


class _Tokens(lark.lexer.Lexer):
    """Stands in for lark's own lexer, since tokens are fed to the parser one by one."""

    def __init__(self, configuration: object) -> None:
        pass

    def lex(self, *state: Any) -> Any:
        return iter(())


@cache
def _parser() -> lark.Lark:
    return lark.Lark(_GRAMMAR, parser="lalr", lexer=_Tokens)


def _build(cursor: Cursor, tokens: list[Token]) -> list[Any]:
    """The sides and the relations between them."""
    if not tokens:
        raise cursor.error("There is nothing to read: type a number or a symbol, such as adue:45.")
    parser = _parser().parse_interactive("")
    for index, token in enumerate(tokens):
        try:
            parser.feed_token(lark.Token(token.kind, index))
        except lark.UnexpectedToken:
            reasons = {
                "COMMA": "A comma can only separate thousands, or the numbers in min and max.",
                "RATE": "A rate goes once, straight after a symbol, as in A:45@4%.",
            }
            out_of_place = index and tokens[index - 1].kind in ("ATOM", "CLOSE", "RATE")
            usual = (
                "This sign cannot come here." if out_of_place else "A number or a symbol should come here."
            )
            raise cursor.error(reasons.get(token.kind, usual), token.start) from None
    try:
        tree = parser.feed_eof()  # type: ignore[no-untyped-call]
    except lark.UnexpectedToken:
        raise cursor.error("The text stops early: a number or a symbol should come here.") from None
    try:
        return list(_Builder(cursor, tokens).transform(tree))
    except lark.exceptions.VisitError as error:
        raise error.orig_exc from None


class _Node(NamedTuple):
    """An expression, where it was typed, how many operations deep it is, and how many powers high."""

    expr: Expr
    span: tuple[int, int]
    height: int = 0
    tower: int = 0
    terms: tuple[Term, ...] = ()


class _Builder(lark.visitors.Transformer_NonRecursive[lark.Token, Any]):
    """Turns each rule of the grammar into a node, from the leaves up."""

    def __init__(self, cursor: Cursor, tokens: list[Token]) -> None:
        super().__init__()
        self.cursor, self.tokens = cursor, tokens

    def __default_token__(self, token: lark.Token) -> Token:
        return self.tokens[int(token.value)]

    def _node(self, expression: Expr, items: list[Any], extra: int = 1) -> _Node:
        spans = [item.span if isinstance(item, _Node) else item[2:] for item in items]
        height = max((item.height for item in items if isinstance(item, _Node)), default=0) + extra
        if height > _TALLEST:
            raise self.cursor.error(
                "This is nested too deeply: split the calculation into steps.", spans[0][0]
            )
        return _Node(expression, (spans[0][0], spans[-1][1]), height)

    def start(self, items: list[Any]) -> list[Any]:
        return items

    def leaf(self, items: list[Any]) -> _Node:
        return self._node(items[0].value, items, 0)

    def group(self, items: list[Any]) -> _Node:
        return self._node(items[1].expr, items, 0)

    def signed(self, items: list[Any]) -> _Node:
        sign, node = items
        return self._node(minus(node.expr) if sign.value == "-" else node.expr, items)._replace(
            tower=node.tower
        )

    def sum(self, items: list[Any]) -> _Node:
        terms = [Term(items[0].expr, items[0].span)]
        for sign, node in zip(items[1::2], items[2::2], strict=True):
            terms.append(Term(minus(node.expr) if sign.value == "-" else node.expr, node.span))
        return self._node(Plus(*(term.expr for term in terms)), items)._replace(terms=tuple(terms))

    def product(self, items: list[Any]) -> _Node:
        self._node(None, items, sum(sign.kind == "OVER" for sign in items[1::2]))
        parts, layers = [items[0].expr], 1
        for index in range(1, len(items), 2):
            sign, node = items[index : index + 2]
            if sign.value == "":
                self._check_implied(items[max(index - 3, 0) : index], node)
            if sign.kind == "OVER":
                self._check_fraction_of_year(items[index - 1], node)
                layers += len(parts) > 1
                parts, layers = [Over(Times(*parts), node.expr)], layers + 1
            else:
                parts.append(node.expr)
        return self._node(Times(*parts), items, layers - (len(parts) == 1))

    def _check_fraction_of_year(self, above: _Node, below: _Node) -> None:
        source = self.cursor.text[above.span[0] : below.span[1]]
        found = re.fullmatch(r"(\d\d?)/([234]|12|52)([pq]:?[\d\[xy].*)", source)
        if found and int(found[1]) < int(found[2]):
            self.cursor.guess(
                f"`{source}` is read as a division by `{found[2]}{found[3]}`. "
                f"For part of a year, write `<{found[1]}/{found[2]}>{found[3]}`."
            )

    def _check_implied(self, before: list[Any], node: _Node) -> None:
        """A product without a sign leaves it unclear where a divisor or a power ends."""
        cursor, left = self.cursor, before[-1]
        source = cursor.text[slice(*left.span)]
        touching = left.span[1] == node.span[0]
        rate = re.fullmatch(r"\( ?([\d.]+ ?%) ?\)", cursor.text[slice(*node.span)])
        if rate and isinstance(left.expr, Factor) and left.expr.takes_rate:
            cursor.guess(f"`{rate[0]}` is read as a multiplier. For a rate of interest, write `@{rate[1]}`.")
        is_time = node.expr.is_Symbol and node.expr.name in TIME_LETTERS
        if "^" in source and source[-1] not in ")]}" and is_time:
            raise cursor.error(
                "Is this part of the power? If so put the power in brackets; if not, put a * here.",
                node.span[0],
            )
        if len(before) == 3 and before[1].kind == "OVER":
            fraction = isinstance(before[0].expr, Figure) and isinstance(left.expr, Figure)
            if touching and not fraction and source[-1] not in ")]}":
                raise cursor.error(
                    "Is this part of the divisor? If so put the divisor in brackets; if not, put a * here.",
                    node.span[0],
                )
            note = cursor.remind if fraction else cursor.guess
            note(f"Only `{source}` is read as the divisor. To divide by more, put it all in brackets.")

    def power(self, items: list[Any]) -> _Node:
        base, _, exponent = items
        if not exponent.expr.free_symbols and not exponent.expr.has(Factor):
            try:
                absurd = abs(value(exponent.expr)) > LARGEST_POWER
            except ActulibError as error:
                raise self.cursor.error(str(error), exponent.span[0]) from None
            if absurd:
                reason = f"A power above {LARGEST_POWER:,} is too large to be meant."
                raise self.cursor.error(reason, exponent.span[0])
        if (
            re.match(r"1/\d", self.cursor.text[exponent.span[0] :])
            and exponent.span[1] == exponent.span[0] + 1
        ):
            raise self.cursor.error("Put a fractional power in brackets, as in 1.04^(1/2).", exponent.span[0])
        if exponent.tower >= DEEPEST:
            raise self.cursor.error(f"Powers are nested over {DEEPEST} deep: use fewer.", base.span[0])
        natural = base.expr is sympy.E
        raised = _unevaluated(sympy.exp, exponent.expr) if natural else Power(base.expr, exponent.expr)
        return self._node(raised, items)._replace(tower=exponent.tower + 1)

    def rated(self, items: list[Any]) -> _Node:
        node, rate = items
        factors = [factor for factor in node.expr.atoms(Factor) if factor.takes_rate and factor.rate is None]
        if not factors:
            raise self.cursor.error(
                "Nothing just before this needs a rate. To cover several symbols, write (v^20*20p45)@6%.",
                rate.start,
            )
        return self._node(_with_rate(node.expr, rate.value), items, 0)

    def call(self, items: list[Any]) -> _Node:
        name, arguments = items[0].value.lower(), [item.expr for item in items[2::2]]
        if (len(arguments) > 1) != (name in ("min", "max")):
            wanted = "two or more numbers, as in min(5, 10)" if len(arguments) == 1 else "one number"
            raise self.cursor.error(f"{name} takes {wanted}.", items[0].start)
        if name == "log":
            self.cursor.remind("`log` is read as the natural logarithm, `ln`.")
        if name in ("sqrt", "√"):
            return self._node(Power(arguments[0], sympy.S.Half), items)
        return self._node(_unevaluated(_FUNCTIONS[name], *arguments), items)


def _unevaluated(function: type, *arguments: Expr) -> Expr:
    """A function of its arguments in the order given, without any of sympy's checks or rewriting."""
    return sympy.Expr.__new__(function, *arguments)


def _with_rate(node: Expr, rate: Expr) -> Expr:
    if isinstance(node, Factor):
        return node.replace(rate=rate) if node.takes_rate and node.rate is None else node
    return _unevaluated(type(node), *(_with_rate(item, rate) for item in node.args)) if node.args else node
