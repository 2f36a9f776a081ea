"""A question with its numbers drawn, and its parts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from actulib.errors import ActulibError
from actulib.practice.marking import (
    ChoiceScheme,
    CodeScheme,
    NotationScheme,
    NumberScheme,
    Preview,
    Result,
    Scheme,
    TableScheme,
    WorkingScheme,
    scheme_from_record,
)

RECORD_VERSION = 1


class TableValue(NamedTuple):
    """A value that a tables book prints: its symbol, typeset and typed, and its digits.

    ``interest`` is the rate of the basis on which it is used, if that has one. ``table`` names its
    mortality, if that is a single table.
    """

    latex: str
    typed: str
    text: str
    interest: float | None = None
    table: str = ""


class Notes(NamedTuple):
    """The help that goes with a part."""

    solution: str
    hints: tuple[str, ...] = ()
    table_values: tuple[TableValue, ...] = ()
    neighbours: Callable[[], Sequence[TableValue]] = tuple


@dataclass(frozen=True)
class FollowThrough:
    """How an answer depends on earlier parts, so that an error in one of them costs marks only once.

    ``answer`` and the values of ``given`` are arithmetic in letters, and ``letters`` holds the name of the
    part and the model answer for which each letter stands.
    """

    letters: Mapping[str, tuple[str, float]]
    answer: str
    given: Mapping[str, str]

    def scheme(self, model: Scheme, figures: Mapping[str, float]) -> Scheme:
        """The scheme for a student whose answers to the earlier parts were ``figures``."""
        from actulib.notation import evaluate

        values = {letter: figures.get(name, right) for letter, (name, right) in self.letters.items()}
        (final,) = numbers_in(model)
        shift = evaluate(self.answer, None, **values) - final.value
        final = replace(
            final,
            value=final.value + shift,
            low=final.low + shift,
            high=final.high + shift,
            also=[(low + shift, high + shift) for low, high in final.also],
            wrong=(),
        )
        if not isinstance(model, WorkingScheme):
            return final
        given = {name: evaluate(text, None, **values) for name, text in self.given.items()}
        return replace(model, final=final, given={**model.given, **given})


@dataclass(frozen=True, eq=False)
class Part:
    """One thing that a question asks, with the scheme that marks it."""

    name: str
    prompt: str
    scheme: Scheme = field(repr=False)
    _write_notes: Callable[[], Notes] = field(repr=False)
    _follows: FollowThrough | None = field(default=None, repr=False)
    _earlier: Mapping[str, NumberScheme | WorkingScheme] = field(default_factory=dict, repr=False)
    from_tables: Callable[[], Sequence[float]] = field(default=tuple, repr=False)
    """Gives each number asked for, as it comes out from rounded table values."""

    @cached_property
    def _notes(self) -> Notes:
        return self._write_notes()

    @property
    def kind(self) -> str:
        """One of number, notation, working, choice, table and code."""
        return self.scheme.kind

    @property
    def marks(self) -> float:
        return self.scheme.marks

    @property
    def answer(self) -> str:
        """The model answer, as a student would type it."""
        return self.scheme.answer

    @property
    def hints(self) -> tuple[str, ...]:
        """Hints in Markdown, the gentlest first."""
        return self._notes.hints

    @property
    def solution(self) -> str:
        """The worked solution, in Markdown."""
        return self._notes.solution

    @property
    def table_values(self) -> tuple[TableValue, ...]:
        """The printed values that the solution uses."""
        return self._notes.table_values

    def preview(self, text: str) -> Preview:
        """How a text is read, with no verdict."""
        return self.scheme.preview(text)

    def mark(self, text: Any, earlier: Mapping[str, Any] | None = None) -> Result:
        """Mark an answer. Given the ``earlier`` answers by part name, errors in them are followed through."""
        result = self.scheme.mark(text)
        if self._only_copies(result):
            note = "The question gives this figure, so the marks are for the working that leads to it."
            return replace(result, verdict="wrong", marks=0.0, feedback=note)
        if self._follows is None or not earlier or result.verdict in ("correct", "unreadable"):
            return result
        figures = {
            name: figure
            for name, scheme in self._earlier.items()
            if isinstance(typed := earlier.get(name), str) and (figure := scheme.figure(typed)) is not None
        }
        if not figures:
            return result
        try:
            followed = self._follows.scheme(self.scheme, figures).mark(text)
        except ActulibError:  # The earlier answer leads nowhere, as a negative variance does.
            return result
        if followed.marks <= result.marks:
            return result
        used = " and ".join(f"({name})" for name in figures)
        return replace(
            followed, feedback=f"{followed.feedback}\nThis was marked using your answer to {used}."
        )

    def _only_copies(self, result: Result) -> bool:
        """Whether a part says "show that", and the answer is one line that earns just the last marks."""
        if not isinstance(self.scheme, WorkingScheme) or "show that" not in self.prompt.lower():
            return False
        checked = [line for line in result.lines if line.status != "passed"]
        return len(checked) == 1 and 0 < result.marks <= (self.scheme.split or ())[2] < self.marks

    def catches(self, mistake: str) -> bool:
        """Whether the mistake with that id is known here, and is sure to lose marks."""
        scheme: Any = self.scheme
        if isinstance(scheme, ChoiceScheme):
            return any(option.slip and option.slip.id == mistake for option in scheme.options)
        if isinstance(scheme, CodeScheme):
            return any(slip.id == mistake for slip, _ in scheme.wrong)
        if isinstance(scheme, NotationScheme):
            return any(wrong.slips[0].id == mistake for wrong in scheme.wrong)
        return any(
            not final.accepts((wrong.low + wrong.high) / 2, (wrong.high - wrong.low) / 2)
            for final in numbers_in(scheme)
            for wrong in final.wrong
            if [slip.id for slip in wrong.slips] == [mistake]
        )

    def markdown(self) -> str:
        """The prompt with its marks, and any options or blank table."""
        blocks = [f"**({self.name})** {self.prompt} **[{self.marks:g}]**"]
        if isinstance(self.scheme, ChoiceScheme):
            options = zip(self.scheme.letters, self.scheme.options, strict=True)
            blocks.append("\n".join(f"- **{letter}.** {option.text}" for letter, option in options))
        if isinstance(self.scheme, TableScheme):
            blocks.append(grid(self.scheme, filled=False))
        return "\n\n".join(blocks)

    def to_record(self) -> dict[str, Any]:
        """Everything needed to mark the part and show its solution, as plain JSON."""
        return {
            "version": RECORD_VERSION,
            "name": self.name,
            "prompt": self.prompt,
            "solution": self.solution,
            "scheme": self.scheme.to_record(),
            "follows": self._follows and asdict(self._follows),
            "earlier": {name: scheme.to_record() for name, scheme in self._earlier.items()},
        }

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> "Part":
        """The part that :meth:`to_record` saved, without its hints and table values."""
        try:
            if record["version"] != RECORD_VERSION:
                raise ActulibError(
                    f"This part was saved in format {record['version']!r:.20}, and this actulib reads "
                    f"format {RECORD_VERSION}: upgrade actulib."
                )
            notes = Notes(record["solution"])
            earlier: Any = {name: scheme_from_record(each) for name, each in record["earlier"].items()}
            follows = record["follows"] and FollowThrough(**record["follows"])
            scheme = scheme_from_record(record["scheme"])
            return cls(record["name"], record["prompt"], scheme, lambda: notes, follows, earlier)
        except (KeyError, TypeError, AttributeError) as error:
            raise ActulibError(f"This is not a saved part, or it is damaged ({error!r:.60}).") from error


@dataclass(frozen=True, eq=False)
class Question:
    """An exercise with its numbers drawn. ``text`` is what the parts share, in Markdown with $maths$."""

    id: str
    title: str
    variant: int
    text: str = field(repr=False)
    parts: tuple[Part, ...] = field(repr=False)

    @property
    def marks(self) -> float:
        return sum(part.marks for part in self.parts)

    @property
    def solution(self) -> str:
        """The worked solution of every part, in Markdown."""
        return "\n\n".join(f"**({part.name})**\n\n{part.solution}" for part in self.parts)

    @property
    def table_values(self) -> tuple[TableValue, ...]:
        """The printed values that the solution uses. Where its bases differ, each shows its rate or table."""
        from actulib.practice.notes import labelled

        return labelled([value for part in self.parts for value in part.table_values])

    @cached_property
    def table_extract(self) -> tuple[TableValue, ...]:
        """What to show before an answer: the table values among others that might be chosen in error."""
        from actulib.practice.notes import in_book_order, labelled

        answers = [final for part in self.parts for final in numbers_in(part.scheme)]
        values = [
            value
            for part in self.parts
            for value in part._notes.neighbours()
            if not any(final.accepts(float(value.text.replace(",", ""))) for final in answers)
        ]
        values += [value for part in self.parts for value in part.table_values]
        has_net_rate = any("@" in value.typed for value in values)
        return tuple(sorted(labelled(values, every_rate=has_net_rate), key=in_book_order))

    def part(self, name: str) -> Part:
        """The part of that name, such as "ii"."""
        for part in self.parts:
            if part.name == str(name).strip("() ").lower():
                return part
        names = ", ".join(part.name for part in self.parts)
        raise ActulibError(f"Exercise {self.id} has no part {name!r:.40}. Its parts are: {names}.")

    def mark(self, answers: Mapping[str, Any]) -> dict[str, Result]:
        """Mark answers given by part name, following errors through from one part to the next."""
        named = {self.part(name).name: answer for name, answer in answers.items()}
        return {part.name: part.mark(named.get(part.name, ""), named) for part in self.parts}

    def markdown(self, solution: bool = False) -> str:
        """The whole question as it would be printed, and its solution if asked."""
        blocks = [self.text, *(part.markdown() for part in self.parts)]
        return "\n\n".join([*blocks, "**Solution**", self.solution] if solution else blocks)

    def _repr_markdown_(self) -> str:
        return self.markdown()


def numbers_in(scheme: Scheme) -> list[NumberScheme]:
    """The schemes of the numbers that a part asks for."""
    if isinstance(scheme, TableScheme):
        return [cell for row in scheme.cells for cell in row if isinstance(cell, NumberScheme)]
    final = scheme.final if isinstance(scheme, WorkingScheme) else scheme
    return [final] if isinstance(final, NumberScheme) else []


def grid(scheme: TableScheme, *, filled: bool) -> str:
    """A schedule as a Markdown table, with its answers or with blanks for them."""
    rows = [
        [heading, *(cell if isinstance(cell, str) else cell.answer if filled else "?" for cell in cells)]
        for heading, cells in zip(scheme.rows, scheme.cells, strict=True)
    ]
    lines = [["", *scheme.columns], ["---", *["--:"] * len(scheme.columns)], *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
