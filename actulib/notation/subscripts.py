"""Reading what follows a symbol's name: ages, two lives, a term and a guarantee."""

import re
from dataclasses import dataclass, field
from typing import Any

from actulib.notation.book import MATURITY_AGES
from actulib.notation.cursor import CLOSERS, DECIMAL, TIME, Cursor
from actulib.notation.spelling import LONGEST_TERM_LIKE_AGE, TIME_LETTERS
from actulib.notation.symbols import Age, Lives
from actulib.notation.written import Expr

_LETTER = f"[{TIME_LETTERS}]"
_AGE_START = r"(?:\d|\[|[xy])"
_ANGLE = r"(?:\\bar)?\|(?![\d\[xy(])|[⌉┐¬]"
_OFFSET_ENDS = r"(?![A-Za-z\d(%']|\|(?![\d\[xy(])|[.,]\d|\^(?![12][:y])|/\d+(?![\d.]*[pqE]))"
_TABLES: dict[str, int | str] = {"x": 0, "y": 1, "m": "m", "f": "f"}
_SELECT_YEARS = 5
_LONGEST_OFFSET = 120
_LIKELY_AGE_GAP = 10


@dataclass
class Subscript:
    """What was found. ``first_fails`` and ``term_first`` are a 1 over the age and a 1 over the term."""

    lives: list[Age] = field(default_factory=list)
    pair: str = "joint"
    term: Expr = None
    guarantee: Expr = 0
    first_fails: bool = False
    term_first: bool = False

    @property
    def status(self) -> Any:
        return Lives(self.pair, *self.lives) if len(self.lives) == 2 else next(iter(self.lives), None)


@dataclass
class SubscriptReader:
    """Reads one subscript. The flags say what the name before it leads one to expect."""

    cursor: Cursor
    strict: bool
    """A colon followed the name, as in the standard pattern."""
    needs_term: bool
    takes_term: bool
    """False for probabilities and columns of a table, whose numbers are all ages."""
    takes_order: bool = False
    """True for assurances and for q, where a 2 after the second age is an order of death."""
    _enclosed: bool = False

    def read(self) -> Subscript:
        found = Subscript()
        if named := self.cursor.take(r"(last|joint)(?=\()"):
            found.pair = "last-survivor" if named[1] == "last" else "joint"
            self._within_brackets(found, pair=True)
        elif self._brackets_hold_more_than_an_age():
            self._within_brackets(found, pair=False)
        else:
            self._lives(found)
        self._term(found)
        if self.cursor.take(r":?guar(?=<)"):
            found.guarantee = self.cursor.bracketed_years()
        if len(found.lives) == 2 and (
            said := self.cursor.take(r" ?\((joint|last)(?:[ -](?:life|survivor))?\)")
        ):
            found.pair = "last-survivor" if said[1] == "last" else found.pair
        return found

    def _brackets_hold_more_than_an_age(self) -> bool:
        cursor = self.cursor
        end = cursor.closing() if cursor.peek(r"[({]") else None
        return end is not None and bool(re.search(r"[:|<,]|xy", cursor.text[cursor.at : end]))

    def _within_brackets(self, found: Subscript, *, pair: bool) -> None:
        cursor, start = self.cursor, self.cursor.at
        cursor.take(r". *")
        self._enclosed = True
        if pair:
            found.lives.append(self._age())
            cursor.take(r" *[:,] *")
            found.lives.append(self._age())
        else:
            self._lives(found)
        self._term(found)
        self._enclosed = False
        if not cursor.take(" *" + re.escape(closer := CLOSERS[cursor.text[start]])):
            raise cursor.error(f"A closing {closer} should come here, after the ages.")

    def _lives(self, found: Subscript) -> None:
        cursor = self.cursor
        if cursor.peek("<") or (
            self.takes_term and cursor.peek(rf"{_LETTER}(?![a-z])|{TIME}(?:{self._angle()})")
        ):
            found.term = self._time()
            return
        found.lives.append(self._age())
        if cursor.take(rf"\|(?={_AGE_START}|\()"):
            found.pair = "reversionary"
            found.lives.append(self._age())
            return
        order = cursor.take(r"\^([12])(?=[:y<])")
        joined = cursor.peek(r"y(?![a-z])|y(?=bar)") and (order or cursor.text[cursor.at - 1] == "x")
        if joined or cursor.take(rf"{self._colon()}(?={_AGE_START}|\()"):
            self._second(found, marked=bool(order))
        if len(found.lives) == 2:
            self._kind_of_pair(found, order and order[1])
        elif order and order[1] == "2":
            raise cursor.error("A 2 over an age needs a second life, as in A:60^2:55.", order.start())
        else:
            found.first_fails = bool(order)

    def _kind_of_pair(self, found: Subscript, order: str | None) -> None:
        cursor = self.cursor
        second = r"(?![\d.])" if self.takes_order else "(?=:)"
        if not order and (late := cursor.take(rf"\^(1)(?![\d.])|\^(2){second}")):
            if late[2] and not cursor.peek(":"):
                cursor.remind("`^2` over an age is read as a second death. For a square, write `(A:x:y)^2`.")
            order, pair = late[1] or late[2], Lives("joint", *found.lives)
            if late[1]:
                self._doubt_marked_term(*found.lives)
            found.lives = [pair.y, pair.x]
        if order:
            found.pair = "first" if order == "1" else "second"
        elif cursor.take(r"\(bar\)|\^?bar"):
            found.pair = "last-survivor"
        elif cursor.peek(r"\^2(?![\d.])"):
            cursor.guess("`^2` after two ages is read as a square. For a second death, write `A:60^2:55`.")

    def _doubt_marked_term(self, first: Age, second: Age) -> None:
        """In A:45:20^1, the 1 may be over a term, which would make it a pure endowment."""
        bare = second.age.is_Number and first.age.is_Number and second.table is None and not second.select
        if self.takes_term and bare and not self.cursor.peek(" ?:|<") and second.age <= LONGEST_TERM_LIKE_AGE:
            self.cursor.guess(
                f"The last {second} is read as a second life's age. "
                f"For a pure endowment, write `PE:{first}:<{second}>`."
            )

    def _second(self, found: Subscript, *, marked: bool) -> None:
        """The item after the first age, which is a second age or a term."""
        cursor, start, noted = self.cursor, self.cursor.at, len(self.cursor.notes)
        number = cursor.peek(rf"{DECIMAL}(?![\d.]|[mf]\b|\([xymf]\)|\(?bar|\^[12]|\+\w+:)")
        if self.takes_term and number and self._is_term(found.lives[0], number, marked):
            found.term = self._time()
            return
        second = self._age()
        letters = {symbol.name for symbol in second.age.free_symbols}
        if (
            self.takes_term
            and letters
            and not letters & {"x", "y"}
            and second.table is None
            and not second.select
            and not cursor.peek(":<")
        ):
            cursor.at, cursor.notes[noted:] = start, []
            found.term = self._time()
        else:
            found.lives.append(second)

    def _is_term(self, first: Age, number: re.Match[str], marked: bool) -> bool:
        cursor, second = self.cursor, float(number[0])
        rest = cursor.text[number.end() : cursor.end]
        if re.match(self._angle(), rest):
            return True
        if re.match(rf" ?[:,] ?(?:{TIME}|[<(])|:?guar|<[^<>=]*>| ?\((?:joint|last)", rest):
            return False
        short, as_term = second <= LONGEST_TERM_LIKE_AGE, f"`<{number[0]}>`"
        as_age = f"`{first}:{number[0]}(y)`"
        loose = first.select or not self.strict or not first.age.is_Number
        if (self.needs_term and second <= LONGEST_TERM_LIKE_AGE + 10) or (short and loose):
            cursor.guess(
                f"The last {number[0]} is read as a term, {as_term}. For a second life, write {as_age}."
            )
            return True
        gap, total = first.attained - second, first.attained + second
        if self.needs_term or (short and (marked or gap > _LIKELY_AGE_GAP or float(total) in MATURITY_AGES)):
            raise cursor.error(
                f"Is {number[0]} a term or a second age? Write {first}:<{number[0]}> for a term, "
                f"or {first}:{number[0]}(y) for a second life."
            )
        note = f"The last {number[0]} is read as a second life's age. For a term, write {as_term}."
        (cursor.guess if short or not self.strict else cursor.remind)(note)
        return False

    def _term(self, found: Subscript) -> None:
        cursor = self.cursor
        if found.term is not None or not self.takes_term:
            return
        if cursor.take(r" ?: ?(?=<)|(?=<[^<>=]*>)"):
            found.term = self._time()
        elif cursor.take(rf"{self._colon()}(?={TIME}|\()"):
            start, found.term = cursor.at, self._time()
            if found.term.is_Number and cursor.text[start : cursor.at].isdigit():
                cursor.guess(f"The last {found.term} is read as a term, `<{found.term}>`.")
        found.term_first = found.term is not None and bool(cursor.take(r"\^1(?![\d.])"))

    def _time(self) -> Expr:
        cursor = self.cursor
        if cursor.peek(r"[<(]"):
            return cursor.bracketed_years()
        more = rf"(?: *[-+] *{TIME})*" if self._enclosed else rf"(?:(?:[-+]{TIME})+(?={self._angle()}))?"
        found = cursor.take(TIME + more)
        if not found:
            raise cursor.error("A term should come here, such as <20>.")
        if (
            not cursor.take(self._angle())
            and found[0].isalpha()
            and cursor.peek(rf"[-+]{TIME}{_OFFSET_ENDS}")
        ):
            raise cursor.error(
                "Is this part of the term? If so write it as <n-1>; if not, put spaces round the sign."
            )
        return cursor.years(*found.span())

    def _colon(self) -> str:
        return " *[:,] *" if self._enclosed else " ?: ?"

    def _angle(self) -> str:
        """The ways of typing the corner of a term. A square bracket is one, unless it closes another."""
        cursor = self.cursor
        closes = cursor.open and cursor.text[cursor.open[-1]] == "[" and not self._enclosed
        return _ANGLE if closes else _ANGLE + r"|\]"

    def _age(self) -> Age:
        cursor = self.cursor
        if cursor.peek(r"[({] *\["):
            start, end = cursor.at, cursor.closing()
            cursor.take(r". *")
            age = cursor.bracketed_years()
            if end is None or not (since := cursor.peek(r" *(?=[-+)}])")) or cursor.at > end:
                raise cursor.error("A select age is written [45], or [45]+1 a year later.", start)
            duration = cursor.years(since.end(), end) if since.end() < end else 0
            cursor.at, life = end + 1, Age(age, duration, select=True)
        elif cursor.peek(r"[({]"):
            life = Age(cursor.bracketed_years())
        elif cursor.peek(r"\["):
            life = self._older(Age(cursor.bracketed_years(), select=True))
        elif found := cursor.take(rf"{DECIMAL}|[xy]"):
            life = self._older(Age(cursor.years(*found.span())))
        else:
            raise cursor.error("An age should come here, such as 45, [45] or x.")
        tag = cursor.take(r"\(([xymf])\)|(?<=[\d\]])([mf])(?![A-Za-z\d])")
        return life.replace(table=_TABLES[tag[1] or tag[2]]) if tag else life

    def _older(self, life: Age) -> Age:
        """The life with any years that are added to its age, as in [45]+1 and x+n."""
        cursor = self.cursor
        if self._enclosed:
            added = cursor.take(rf"(?: *[-+] *{TIME})+")
            return life.later(cursor.arithmetic(*added.span())) if added else life
        while added := cursor.peek(rf"\+({TIME})(?:{_OFFSET_ENDS}|(?=\([xymf]\)))|-({TIME})(?=:|@)"):
            years = cursor.arithmetic(*added.span())
            if not self._is_part_of_age(life, years, added):
                break
            cursor.at, life = added.end(), life.later(years)
        if life.age.free_symbols and cursor.peek(rf"-{TIME}{_OFFSET_ENDS}"):
            cursor.guess(
                f"The minus after `{life}` is read as a subtraction. For a younger age, write `(x-1)`."
            )
        return life

    def _is_part_of_age(self, life: Age, years: Expr, added: re.Match[str]) -> bool:
        cursor = self.cursor
        rest = cursor.text[added.end() : cursor.end]
        if re.match(r"[:@|]|\([xymf]\)|\^", rest):
            return True
        multiplies, fixed = rest.startswith("*"), life.age.is_Number and not life.select
        if years.is_Number:
            whole, short = years.is_Integer, years <= _SELECT_YEARS
            if years > _LONGEST_OFFSET or not (whole or (short and not self.takes_term and not multiplies)):
                return False
            if (fixed and multiplies) or (
                self.takes_term and not short and (multiplies or years > LONGEST_TERM_LIKE_AGE)
            ):
                cursor.remind(f"`{added[0]}` is read as an addition. For an age, write `({life}{added[0]})`.")
                return False
            if (fixed and self.takes_term) or (multiplies and (self.takes_term or not short)):
                raise cursor.error(
                    f"Is {added[0]} part of the age? If so write ({life}{added[0]}); "
                    "if it is an addition, put spaces round the plus."
                )
        if years.is_Number and (fixed or self.takes_term or not years.is_Integer):
            note = cursor.remind if years.is_Integer and not fixed else cursor.guess
            note(f"`{life}{added[0]}` is read as one age. To add {added[0][1:]}, put spaces round the plus.")
        return True
