"""A working read as statements: chains of equal sides, with the labels and prose around them set aside."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import product
from string import ascii_uppercase

import sympy

from actulib.errors import ActulibError
from actulib.notation import Factor, Figure, latex, typed
from actulib.notation.parser import read
from actulib.notation.written import Expr
from actulib.practice.marking import prose
from actulib.practice.marking.formulas import ANSWER, leaves, life_factors, rewritten, with_answer
from actulib.practice.marking.reading import Entry, plain_entry, tidy

LONGEST = 10_000
MOST_LINES = 100
_MOST_WORDS = 30

_PLACEHOLDERS = tuple(f"QQ{a}{b}" for a, b in product(ascii_uppercase, repeat=2))
_PIECES = re.compile(r"(\s-\s?|-\s|[+*/×])")
_OPERAND = re.compile(r"(\W*(?:[\d.,]+%?\s*)?)(.*?)([\s\]]*)", re.DOTALL)


@dataclass(frozen=True)
class Side:
    """One side of an equals sign. ``entry`` is set when it is a single number."""

    expr: Expr
    lines: tuple[int, ...]
    entry: Entry | None = None
    latex: str = ""


@dataclass(eq=False)
class Statement:
    """Sides that are said to be equal, under a ``name`` if they have one.

    A ``remark`` is a sentence that ends in a number, which matters only if it gives the answer.
    """

    sides: list[Side]
    lines: tuple[int, ...]
    name: Expr = None
    label: str = ""
    remark: bool = False


@dataclass
class Script:
    """A working. ``quotes`` has the student's own spelling of each term, and the line that it is on."""

    lines: dict[int, str]
    statements: list[Statement] = field(default_factory=list)
    problems: dict[int, str] = field(default_factory=dict)
    guesses: dict[int, list[str]] = field(default_factory=dict)
    latex: dict[int, str] = field(default_factory=dict)
    quotes: dict[tuple[Expr, int], tuple[str, int]] = field(default_factory=dict)

    unknown: Expr = ANSWER

    def reword(self, change: Callable[[Expr], Expr], unknown: Expr) -> None:
        """Keep the quotes in step with a change to the statements, in which ``unknown`` became the answer."""
        self.unknown = unknown or ANSWER
        for (written, line), quote in list(self.quotes.items()):
            with suppress(ActulibError):
                self.quotes[change(written), line] = quote

    def quote(self, written: Expr, line: int) -> tuple[str, int]:
        """A term of the side that begins on ``line``, as it was typed, and the line on which it stands."""
        if quoted := self.quotes.get((written, line)):
            return quoted
        labels = {s.name: sympy.Symbol(f"({s.label.strip()})") for s in self.statements if s.name and s.label}
        return typed(rewritten(with_answer(written, self.unknown), lambda x: labels.get(x, x))), line


def read_script(text: str, names: Sequence[str] = ()) -> Script:
    """The statements of a working. A line that cannot be read is noted, and spoils no other."""
    lines = {n: line.strip() for n, line in enumerate(text.splitlines(), 1) if tidy(line)}
    if len(text) > LONGEST or len(lines) > MOST_LINES:
        raise ActulibError(f"That is too long: type at most {MOST_LINES} lines and {LONGEST:,} characters.")
    return _Reader(Script(lines), tuple(names)).run()


class _Reader:
    def __init__(self, script: Script, names: tuple[str, ...]) -> None:
        self.script, self.names = script, names
        self.keys: dict[str, str] = {}
        self.heading = ""

    def run(self) -> Script:
        clauses = list(self._clauses())
        for _, parts in clauses:
            for label in {parts[0], prose.labelled(parts[0])[0]}:
                if (key := prose.key(label)) and prose.is_name(label) and len(self.keys) < len(_PLACEHOLDERS):
                    self.keys.setdefault(key, _PLACEHOLDERS[len(self.keys)])
        for lines, parts in clauses:
            self._clause(lines, parts)
        return self.script

    def _clauses(self) -> Iterator[tuple[tuple[int, ...], list[str]]]:
        """Each statement, split at its equals signs. An aside waits for the end of its chain."""
        waiting: list[tuple[tuple[int, ...], list[str]]] = []
        for lines, line in self._joined():
            text, asides = prose.asides(line)
            if not text.lstrip().startswith("="):
                yield from waiting
                waiting = []
            yield from ((lines, parts) for parts in prose.clauses(text))
            waiting += [
                (lines, parts) for each in asides for parts in prose.clauses(each) if parts[0].strip()
            ]
        yield from waiting

    def _joined(self) -> Iterator[tuple[tuple[int, ...], str]]:
        """The lines, with those that carry on an expression joined to the one before."""
        numbers: tuple[int, ...] = ()
        text = ""
        for number, line in zip(
            self.script.lines, prose.with_points(self.script.lines.values()), strict=True
        ):
            line = tidy(line)
            if numbers and prose.runs_on(text, line):
                numbers, text = (*numbers, number), f"{text} {line}"
                continue
            if numbers:
                yield numbers, text
            numbers, text = (number,), prose.unmarked(line)
        yield numbers, text

    def _clause(self, lines: tuple[int, ...], parts: list[str]) -> None:
        head, *rest = parts
        continues = bool(rest) and not head.strip()
        label, first = ("", None) if continues else self._head(head, lines, alone=not rest)
        if not rest and first is None:
            self._sentence(head, lines)
            return
        sides = [side for side in (first, *(self._side(text, lines) for text in rest)) if side]
        statements = self.script.statements
        if continues and statements and not statements[-1].remark and not prose.is_quantity(self.heading):
            last = statements[-1]
            is_bare_name = last.name is None and len(last.sides) == 1 and last.sides[0].expr.is_Symbol
            last.sides += sides
            if is_bare_name:  # Its own line could not be read, so it gets its meaning here.
                statements[-1] = self._statement(last.sides, lines, last.label, False)
        else:
            statements.append(self._statement(sides, lines, label or self.heading, continues))
        self.heading = ""
        if sides:
            shown = [prose.as_latex(label)] if label and first is None else [""] * continues
            before = self.script.latex.get(lines[0])
            line = " = ".join([*shown, *(side.latex for side in sides)]).strip()
            self.script.latex[lines[0]] = rf"{before}, \quad {line}" if before else line

    def _statement(self, sides: list[Side], lines: tuple[int, ...], label: str, continues: bool) -> Statement:
        first = sides[0].expr if sides else None
        if (
            isinstance(first, sympy.Symbol)
            and len(sides) > 1
            and not continues
            and first.name not in self.keys
        ):
            return Statement(sides[1:], lines, first, label)
        key = prose.key(label)
        is_named = prose.is_quantity(label) or prose.is_short_name(label)
        is_look_up = isinstance(first, Factor) and len(sides) > 1 and not is_named
        return Statement(sides, lines, sympy.Symbol(key) if key and not is_look_up else None, label)

    def _sentence(self, text: str, lines: tuple[int, ...]) -> None:
        """Prose: a heading for what follows, unless it says that something is a number."""
        label, entry = prose.stated(text)
        if entry is None:
            self.heading = text if len(text.split()) <= 8 else ""
            return
        subject = self._head(label, lines, alone=False)[1]
        side = _figure(entry, lines)
        if subject and isinstance(subject.expr, Factor | sympy.Symbol):
            self.script.statements.append(self._statement([subject, side], lines, label, False))
        else:
            self.script.statements.append(
                Statement([side], lines, sympy.Symbol(prose.key(label)), label, True)
            )
        self.script.latex[lines[0]] = rf"{prose.as_latex(label)}\ {side.latex}"

    def _head(self, text: str, lines: tuple[int, ...], alone: bool) -> tuple[str, Side | None]:
        """What stands before the first equals sign: words, then mathematics; either may be absent."""
        if not alone and prose.is_name(text) and not prose.is_wordy(text):
            return text, None
        if not prose.is_wordy(rated := prose.in_notation(text)) and prose.reads(rated):
            text = rated
        if not prose.is_wordy(text) and not (alone and prose.is_remark(text) and not prose.reads(text)):
            return "", self._side(text, lines)
        label, after = prose.labelled(text)
        if after and not prose.is_wordy(after):
            return label, self._side(after, lines)
        if _PIECES.search(after or text) and (side := self._attempt(after or text, lines)):
            return label, side
        for words, ending in prose.endings(text, _MOST_WORDS):
            side = self._attempt(ending, lines)
            if side and _stands_alone(side.expr, words, alone):
                return words, side
        return after or text, None

    def _side(self, text: str, lines: tuple[int, ...]) -> Side | None:
        """A side, less any words after it. One that is neither notation nor words is noted as a problem."""
        text = prose.untagged(text)
        if not text or prose.is_calculus(text):
            return None
        for attempt in (text, *prose.beginnings(text)):
            if side := self._attempt(attempt, lines):
                return side
        if not prose.is_wordy(text) or prose.has_notation(text):
            try:
                read(text, self.names)
            except ActulibError as error:
                self.script.problems.update(dict.fromkeys(lines, str(error)))
        return None

    def _attempt(self, text: str, lines: tuple[int, ...]) -> Side | None:
        if entry := plain_entry(text):
            return _figure(entry, lines)
        text, used = self._with_placeholders(prose.in_notation(text))
        if prose.is_wordy(text):
            return None
        try:
            reading = read(text, (*self.names, *used))
        except ActulibError:
            return None
        side = reading.sides[0]
        if len(reading.sides) > 1:
            return None
        self.script.guesses.setdefault(lines[0], []).extend(reading.notes)
        for term in side.terms if not used else ():
            spelt = text[slice(*term.span)].lstrip("+- ")
            line = next((n for n in lines if spelt in tidy(self.script.lines[n])), lines[0])
            for written in (term.expr, *_unsigned(term.expr)):
                self.script.quotes[written, lines[0]] = (spelt, line)
        shown = latex(side.expr)
        for placeholder, key in used.items():
            shown = shown.replace(placeholder, prose.as_latex(key))
        names = {sympy.Symbol(placeholder): sympy.Symbol(key) for placeholder, key in used.items()}
        return Side(rewritten(side.expr, lambda leaf: names.get(leaf, leaf)), lines, latex=shown)

    def _with_placeholders(self, text: str) -> tuple[str, dict[str, str]]:
        """The text with a single word for each quantity that the working names in several."""
        pieces, used = _PIECES.split(text), {}
        for index, piece in enumerate(pieces):
            match = _OPERAND.fullmatch(piece)
            before, phrase, after = match.groups() if match else ("", "", "")
            if prose.is_name(phrase) and (key := prose.key(phrase)) in self.keys:
                used[self.keys[key]] = key
                closing = ")" * (phrase.count(")") - phrase.count("("))
                pieces[index] = f"{before} {self.keys[key]} {closing}{after}"
        return "".join(pieces), used


def _unsigned(term: Expr) -> list[Expr]:
    return [term.func(*term.args[1:])] if len(term.args) > 1 and term.args[0] == -1 else []


def _stands_alone(expression: Expr, words: str, alone: bool) -> bool:
    """Whether the end of a phrase is mathematics, and not the 10 of "reserve at time 10"."""
    if life_factors(expression) or (expression.args and len(leaves(expression)) > 1 and not alone):
        return True
    return not alone and (isinstance(expression, sympy.Symbol | Factor) or prose.leads_in(words))


def _figure(entry: Entry, lines: tuple[int, ...]) -> Side:
    figure = Figure(entry.value, min(max(entry.places, 0), 30), entry.percent)
    return Side(figure, lines, entry, latex(figure))
