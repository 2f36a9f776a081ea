"""A student at one question: what they have typed, and what that adds to their progress."""

import time
from os import PathLike, fspath
from typing import Any

from actulib import mortality
from actulib.practice.definition import Exercise
from actulib.practice.marking import Result
from actulib.practice.progress import REVEALED, Attempt, attempts
from actulib.practice.progress_file import Statement, progress_file
from actulib.practice.questions import Part

FIRST_VARIANT = 1


class Sitting:
    """One variant of an exercise, with the answers and hints restored from when it was last open.

    ``mock`` is the id of the paper that it belongs to, if any.
    """

    def __init__(self, exercise: Exercise, variant: int, table: Any = None, mock: str = "") -> None:
        self.exercise, self.table, self.mock = exercise, table, mock
        self.question = exercise.question(variant, table)
        self.variant = self.question.variant
        self._file = progress_file()
        self._key = (mock, exercise.id, str(self.variant), table_name(table))
        self.answers = {part.name: "" for part in self.question.parts}
        self.hints = dict.fromkeys(self.answers, 0)
        for name, answer, hints in self._file.read(
            "SELECT part, answer, hints FROM drafts "
            "WHERE (mock, exercise, variant, mortality) = (?, ?, ?, ?)",
            *self._key,
        ):
            if name in self.answers:
                self.answers[name], self.hints[name] = answer, hints

    @classmethod
    def resume(cls, exercise: Exercise, table: Any = None) -> "Sitting":
        """The numbers that the student last worked on."""
        rows = progress_file().read(
            "SELECT variant FROM drafts WHERE (mock, exercise, mortality) = ('', ?, ?) "
            "ORDER BY at DESC, rowid DESC LIMIT 1",
            exercise.id,
            table_name(table),
        )
        return cls(exercise, int(rows[0][0]) if rows else FIRST_VARIANT, table)

    def with_new_numbers(self) -> "Sitting":
        """The same exercise with numbers that the student has not met. It is the one that will be resumed."""
        fresh = Sitting(self.exercise, unmet_variant(self.exercise, after=self.variant), self.table)
        fresh._save(fresh.question.parts[0])
        return fresh

    def type(self, part: Part, text: str) -> None:
        """Keep what is in a box, without marking it."""
        self.answers[part.name] = text
        self._save(part)

    def take_hint(self, part: Part) -> None:
        """Count one more of the part's hints as seen."""
        self.hints[part.name] = min(self.hints[part.name] + 1, len(part.hints))
        self._save(part)

    def check(self, part: Part, function: Any = None) -> Result:
        """Mark the part's answer, or ``function`` in its place, and record the attempt.

        An answer that cannot be read is no attempt, and nor is the same answer again.
        """
        result = self._mark(part, function)
        last = self._last_attempts().get(part.name)
        this = self._attempt(part, result)
        repeated = last and (last.answer, last.verdict, last.marks) == (this.answer, this.verdict, this.marks)
        if result.verdict != "unreadable" and not repeated:
            self._file.write(*self.record(part, result))
        return result

    def checked(self) -> dict[str, Result]:
        """The result of each typed answer that stands as it was last checked."""
        last = {name: a.answer for name, a in self._last_attempts().items() if a.verdict != REVEALED}
        return {
            part.name: self._mark(part)
            for part in self.question.parts
            if part.kind != "code" and last.get(part.name) == self.answers[part.name]
        }

    def reveal(self) -> None:
        """Record that the solution was opened. A part not yet tried counts as one that could not be done."""
        tried = self._last_attempts()
        if untried := [part for part in self.question.parts if part.name not in tried]:
            self._file.write(*(self._attempt(part, None).insertion() for part in untried))

    def record(self, part: Part, result: Result, at: float | None = None) -> list[Statement]:
        """The statements that store an attempt, and the wording of its mistakes."""
        slips = [
            ("REPLACE INTO slips VALUES (?, ?, ?, ?)", (s.id, s.did, s.why, s.section))
            for s in result.mistakes
        ]
        return [self._attempt(part, result, at).insertion(), *slips]

    def _attempt(self, part: Part, result: Result | None, at: float | None = None) -> Attempt:
        """The record of a result or, without one, of the solution being opened."""
        return Attempt(
            at=time.time() if at is None else at,
            exercise=self.exercise.id,
            variant=self.variant,
            mortality=table_name(self.table),
            lesson=self.exercise.lesson,
            part=part.name,
            answer=self.answers[part.name],
            verdict=result.verdict if result else REVEALED,
            marks=result.marks if result else 0.0,
            out_of=part.marks,
            mistakes=tuple(slip.id for slip in result.mistakes) if result else (),
            hints=self.hints[part.name],
            mock=self.mock,
        )

    def _mark(self, part: Part, function: Any = None) -> Result:
        return part.mark(self.answers[part.name] if function is None else function, self.answers)

    def _last_attempts(self) -> dict[str, Attempt]:
        question = (self.exercise.id, self.variant, table_name(self.table))
        return {a.part: a for a in attempts(self.exercise.id) if a.question == question}

    def _save(self, part: Part) -> None:
        row = (*self._key, part.name, self.answers[part.name], self.hints[part.name], time.time())
        self._file.write(("REPLACE INTO drafts VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row), key=row[:5])


def table_name(table: Any) -> str:
    """The name under which work with a table is stored: blank for the exercise's own."""
    if table is None:
        return ""
    return str(fspath(table)) if isinstance(table, str | PathLike) else mortality.table(table).name


def unmet_variant(exercise: Exercise, after: int = FIRST_VARIANT) -> int:
    """The next variant after ``after`` that the student has not worked on."""
    rows = progress_file().read(
        "SELECT variant FROM drafts WHERE exercise = ?1 "
        "UNION SELECT variant FROM attempts WHERE exercise = ?1",
        exercise.id,
    )
    met, variant = {int(variant) for (variant,) in rows}, after + 1
    while variant in met:
        variant += 1
    return variant
