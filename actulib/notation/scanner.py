"""Cutting typed notation into numbers, symbols, names and signs."""

import re
from decimal import Decimal
from typing import Any, NamedTuple

import sympy

from actulib.notation.cursor import CLOSERS, DECIMAL, Cursor
from actulib.notation.names import read_symbol
from actulib.notation.printing import CAPITAL_GREEK, GREEK
from actulib.notation.reading import NotationError
from actulib.notation.spelling import TIME_LETTERS
from actulib.notation.symbols import Factor
from actulib.notation.written import Expr, Figure

DEEPEST = 50

_FUNCTION = r"(sqrt|exp|ln|log|min|max|abs|Abs|floor|ceiling|√) ?(?=[(\[{])"
_NUMBER = (
    r"(?P<digits>[1-9]\d{0,2}(?:,\d{3})+(?!\d)(?:\.\d+)?|\d+\.\d*|\.?\d+)"
    r"(?:[eE](?P<power>[-+]?\d+)(?![\d:]|\.\d))?(?P<percent> ?%)?"
)
_RELATION = r"<=|>=|≤|≥|~=|≈|approx\.? ?=|c\. ?=|==?|<|>"
_RELATIONS = {"≤": "<=", "≥": ">=", "==": "=", "=": "=", "<=": "<=", ">=": ">=", "<": "<", ">": ">"}
_SIGNS = {"+": "SIGN", "-": "SIGN", "*": "TIMES", "/": "OVER", "^": "POWER", "**": "POWER", ",": "COMMA"}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_GREEK_LETTERS = dict(zip("αβγεθλμνπρστω", GREEK, strict=True))
_UNKNOWN = (
    rf"(?:{'|'.join(GREEK + CAPITAL_GREEK)}|[A-Za-z](?:\^?(?:bar|hat)(?![\w:\[]))?)"
    rf"(?:(?<=[A-Z])ij|_[A-Za-z\d]+|\d\d?(?![\w|]|[.,]\d))?'*|[{''.join(_GREEK_LETTERS)}]"
)
_ENDS_OPERAND = ("ATOM", "CLOSE", "RATE")
_AGES_OF_ADULTS = range(17, 121)


class Token(NamedTuple):
    """A piece of the text. An implied product is a ``TIMES`` of no width."""

    kind: str
    value: Any
    start: int
    end: int


class Scanner:
    """Finds the tokens from the cursor onwards. Within an age, term or rate, ``simple`` is set."""

    def __init__(self, cursor: Cursor, names: tuple[str, ...] = (), simple: bool = False) -> None:
        self.cursor, self.simple = cursor, simple
        self.names = sorted(filter(None, names), key=len, reverse=True)
        self.tokens: list[Token] = []

    def scan(self) -> list[Token]:
        cursor = self.cursor
        while cursor.take(" *") and cursor.at < cursor.end:
            if not (self._sign() or self._bracket() or self._rate()):
                self._operand()
        if cursor.open:
            opener = cursor.text[cursor.open[-1]]
            raise cursor.error(f"This bracket is never closed: add a {CLOSERS[opener]}.", cursor.open[-1])
        return self.tokens

    def _after(self, *kinds: str) -> bool:
        return bool(self.tokens) and self.tokens[-1].kind in kinds

    def _in_exponent(self) -> bool:
        kinds = [token.kind for token in self.tokens[-2:]]
        return kinds[-1:] == ["POWER"] or kinds == ["POWER", "SIGN"]

    def _add(self, kind: str, value: Any, start: int) -> bool:
        if kind in ("ATOM", "OPEN", "FUNCTION") and self._after(*_ENDS_OPERAND):
            if isinstance(value, Figure):
                raise self.cursor.error("A sign such as * or + is missing before this number.", start)
            self.tokens.append(Token("TIMES", "", start, start))
        self.tokens.append(Token(kind, value, start, self.cursor.at))
        return True

    def _sign(self) -> bool:
        cursor, start, follows = self.cursor, self.cursor.at, self._after(*_ENDS_OPERAND)
        if cursor.peek(r"<[^<>=]+>[|pqE]") or (not follows and cursor.peek(r"\^2[A-Z]|²")):
            return False
        if found := cursor.take(_RELATION):
            return self._add("RELATION", _RELATIONS.get(found[0], "~="), start)
        if cursor.peek(",") and not any(token.kind == "FUNCTION" for token in self.tokens):
            raise cursor.error(
                "A comma can only separate thousands, as in 75,000. For a decimal, use a point."
            )
        if cursor.peek(r"(?:[-+] *){3}"):
            raise cursor.error("There are too many signs in a row: keep one.")
        if found := cursor.take(r"\*\*|[-+*/^,]"):
            return self._add(_SIGNS[found[0]], found[0], start)
        if follows and (found := cursor.take(r"⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,6}")):
            self._add("POWER", "^", start)
            return self._add("ATOM", sympy.Integer(int(found[0].translate(_SUPERSCRIPTS))), start)
        if (
            follows
            and not self.simple
            and not self._given_name(2)
            and cursor.take(r"x(?= *[\w(\[{£$.¯])(?![y_])")
        ):
            return self._add("TIMES", "x", start)
        if follows and cursor.take(r"(?<= )X(?= +[\w(\[{£$.])"):
            return self._add("TIMES", "x", start)
        return False

    def _bracket(self) -> bool:
        cursor, start = self.cursor, self.cursor.at
        if cursor.take(r"[)\]}]"):
            wanted = CLOSERS[cursor.text[cursor.open.pop()]] if cursor.open else None
            if cursor.text[start] != wanted:
                reason = (
                    f"A {wanted} should come before this." if wanted else "This bracket was never opened."
                )
                raise cursor.error(reason, start)
            return self._add("CLOSE", "", start)
        if not cursor.peek(r"[(\[{]"):
            return False
        if cursor.peek(r"\(a[lpqd]\)|\(a?mu\)[_x]"):
            raise cursor.error("Multiple-decrement symbols cannot be worked out: type their values instead.")
        if not (self.simple or self._in_exponent() or self._after("FUNCTION")) and self._symbol():
            return True
        if len(cursor.open) >= DEEPEST:
            raise cursor.error(f"Brackets are nested over {DEEPEST} deep: split the calculation into steps.")
        cursor.open.append(start)
        cursor.at += 1
        return self._add("OPEN", "", start)

    def _rate(self) -> bool:
        cursor, start = self.cursor, self.cursor.at
        if self.simple or not cursor.take(r"@ *|at +(?=[\d.]+ ?%)"):
            return False
        rate, last = self._rate_value(), self.tokens[-1] if self.tokens else None
        factor = last.value if last and isinstance(last.value, Factor) else None
        in_exponent = len(self.tokens) > 1 and self.tokens[-2].kind == "POWER"
        if last is None or factor is None or in_exponent or not factor.takes_rate or factor.rate is not None:
            return self._add("RATE", rate, start)
        self.tokens[-1] = Token("ATOM", factor.replace(rate=rate), last.start, cursor.at)
        earlier = [token.value for token in self.tokens[:-1] if isinstance(token.value, Factor)]
        if cursor.peek(" *$") and earlier and all(other.rate is None for other in earlier):
            note = cursor.guess if start > last.end else cursor.remind
            note("The rate is read for the last symbol alone. For them all, write `(...)@6%`.")
        return True

    def _rate_value(self) -> Expr:
        cursor, start = self.cursor, self.cursor.at
        if found := cursor.take(rf"-?{DECIMAL}(?:e[-+]\d+)?( ?%)?"):
            rate = cursor.arithmetic(*found.span())
            if not -1 < rate < 1:
                advice = (
                    "A rate lies between -100% and 100%." if found[1] else f"Did you mean @{found[0]:.12}%?"
                )
                raise cursor.error(f"That is not a rate of interest. {advice}", start)
            return rate
        if found := cursor.take(r"([a-z]\d?'*)(?![a-z])%?"):
            return None if found[1] == "i" else sympy.Symbol(found[1])
        if cursor.peek(r"\(") and (end := cursor.closing()) is not None:
            cursor.at = end + 1
            return cursor.arithmetic(start + 1, end) / (100 if cursor.take("%") else 1)
        raise cursor.error("A rate of interest should come here, such as @4% or @j.")

    def _operand(self) -> None:
        cursor, start = self.cursor, self.cursor.at
        if found := cursor.take(_FUNCTION):
            self._add("FUNCTION", found[1], start)
        elif cursor.take(r"(?:Infinity|Inf|infinity|inf|∞)(?![a-z])"):
            self._add("ATOM", sympy.oo, start)
        elif cursor.take(r"[£$€] ?"):
            if not (self._number(start) or cursor.peek(r"[-A-Z(]")):
                raise cursor.error("An amount should follow the currency sign.")
        elif self._in_exponent() and cursor.peek(rf"[\d.]|[{TIME_LETTERS}](?!u)"):
            if not self._number(start):
                self._letter()
            if cursor.peek(r"[pqE][\d\[xy:_]|\|"):
                raise cursor.error("Where does the power end? Put a * after it, as in v^20*20p45.", start)
        elif not (
            self._named(2) or self._symbol() or self._reserve() or self._number(start) or self._named(1)
        ):
            self._letter()

    def _symbol(self) -> bool:
        cursor, start = self.cursor, self.cursor.at
        if self.simple:
            found = cursor.take(r"(?:delta|[ivd])(?![_'\d])")
            return bool(found and self._add("ATOM", Factor(found[0]), start))
        factor = read_symbol(cursor)
        if factor is None:
            return False
        self._refuse_words(start)
        return self._add("ATOM", factor, start)

    def _given_name(self, shortest: int) -> str | None:
        """A name that the caller expects, unless it is only the start of a longer word or of a symbol."""
        cursor = self.cursor
        for name in self.names:
            if len(name) >= shortest and cursor.peek(re.escape(name) + r"(?![\w':]|\[[\dxy]+\]|\(\d+\))"):
                return name
        return None

    def _named(self, shortest: int) -> bool:
        cursor, start = self.cursor, self.cursor.at
        if (name := self._given_name(shortest)) is None:
            return False
        cursor.at += len(name)
        return self._add("ATOM", sympy.Symbol(name), start)

    def _reserve(self) -> bool:
        start = self.cursor.at
        found = None if self.simple else self.cursor.take(r"_?((?:\d\d?|[tkn])V)(?![A-Za-z\d_])")
        return bool(found and self._add("ATOM", sympy.Symbol(found[1]), start))

    def _number(self, start: int) -> bool:
        cursor = self.cursor
        if not (found := cursor.take(_NUMBER)):
            return False
        power = found["power"] or "0"
        if len(power) > 4 or abs(int(power)) > 250 or len(found["digits"]) > 50:
            raise cursor.error("This number is too large, or has too many digits, to be meant.", start)
        if power.isdigit() and int(power) in _AGES_OF_ADULTS and found["digits"] != "1":
            raise cursor.error(
                f"For a power of ten write *10^{power}; for an expectation write *e:{power}.", start
            )
        number = Decimal(f"{found['digits'].replace(',', '')}e{int(power) - 2 * bool(found['percent'])}")
        places = -int(number.as_tuple().exponent)
        return self._add("ATOM", Figure(float(number), places, bool(found["percent"])), start)

    def _letter(self) -> None:
        cursor, start = self.cursor, self.cursor.at
        if cursor.peek(r"e ?(?:\^|\*\*)"):
            cursor.at += 1
            self._add("ATOM", sympy.E, start)
            return
        if cursor.peek(r"PA(?:bar)?[:_\[(\dxy]"):
            cursor.guess("`PA` is read as P times A. A pure endowment is `PE`, with a term.")
        found = cursor.take(r"[A-Z]{2,}'*(?![\w:\[(])") or cursor.take(_UNKNOWN)
        if not found:
            raise self._unreadable()
        self._refuse_words(start)
        self._add("ATOM", sympy.Symbol(_GREEK_LETTERS.get(found[0], found[0].replace("^", ""))), start)

    def _refuse_words(self, start: int) -> None:
        """Refuse what was just taken if it is part of a word, which is no product of its letters."""
        if self.simple:
            return
        text, end = self.cursor.text, self.cursor.at
        piece, before, after = (
            text[start:end],
            text[start - 1 : start] if start else "",
            text[end : self.cursor.end][:1],
        )
        if self.tokens and self.tokens[-1].value == "x":
            before = ""
        glued = (_is_letter(before) and not self._in_exponent()) or (_is_letter(after) and after != "x")
        wordy = re.fullmatch(r"[acefhilopqsuwyz]|[ae][xy]", piece)
        if glued and wordy and not (self._in_exponent() and piece in TIME_LETTERS):
            first = start - len(re.split(r"[^A-Za-z]", text[:start])[-1])
            word = re.split(r"[^A-Za-z]", text[first:])[0]
            raise self.cursor.error(
                f"{word:.30} is not a known symbol. If it is a product, put * between its parts.", first
            )

    def _unreadable(self) -> NotationError:
        cursor = self.cursor
        character = cursor.source[cursor.at : cursor.at + 1]
        advice = {
            ":": "A colon goes between a symbol's name and its age, as in adue:45:<20>.",
            "|": "A bar marks a deferment, as in 10|adue:55, or a reversion, as in a:60|55.",
            "%": "A per cent sign goes straight after a number, as in 4%.",
        }
        return cursor.error(advice.get(character, f"{character!r} has no meaning here: take it out."))


def _is_letter(character: str) -> bool:
    return character.isascii() and character.isalpha()
