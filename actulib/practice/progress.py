"""A student's attempts, and what they say about mastery and mistakes."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, fields, replace
from datetime import UTC, datetime
from pathlib import Path

from actulib.errors import ActulibError
from actulib.practice.definition import Exercise
from actulib.practice.marking import Slip
from actulib.practice.progress_file import Statement, progress_file
from actulib.spreadsheet import write_csv

REVEALED = "revealed"
"""The verdict on a part whose solution was opened before it was answered."""


@dataclass(frozen=True)
class Attempt:
    """One marked answer to one part. ``at`` is in seconds since 1970, and ``mock`` is blank in practice."""

    at: float
    exercise: str
    variant: int
    mortality: str
    lesson: int
    part: str
    answer: str
    verdict: str
    marks: float
    out_of: float
    mistakes: tuple[str, ...] = ()
    hints: int = 0
    mock: str = ""

    @property
    def question(self) -> tuple[str, int, str]:
        """What identifies the exercise together with its numbers."""
        return self.exercise, self.variant, self.mortality

    def insertion(self) -> Statement:
        """The statement that stores it. The variant is text, since it may be too long for SQLite."""
        row = list(astuple(self))
        row[2], row[10] = str(self.variant), "\n".join(self.mistakes)
        return f"INSERT OR IGNORE INTO attempts VALUES ({', '.join('?' * len(row))})", row


@dataclass(frozen=True)
class Mastery:
    """A lesson's marks: ``won`` at the first try, out of those ``tried`` and ``available``."""

    lesson: int
    won: float
    tried: float
    available: float


def attempts(exercise: str | None = None) -> list[Attempt]:
    """The saved attempts, oldest first: all of them, or those at one exercise."""
    where, values = ("", []) if exercise is None else ("WHERE exercise = ?", [exercise])
    rows = progress_file().read(f"SELECT * FROM attempts {where} ORDER BY at, rowid", *values)
    return [replace(Attempt(*row), variant=int(row[2]), mistakes=tuple(row[10].splitlines())) for row in rows]


def named_slip(id: str) -> Slip:
    """A mistake that the student has made, in the words that they were told. Many belong to one exercise."""
    rows = progress_file().read("SELECT * FROM slips WHERE id = ?", id)
    return Slip(*rows[0]) if rows else Slip(id, f"made the mistake {id}", "")


def first_tries(history: Iterable[Attempt]) -> list[Attempt]:
    """The first attempt at each part of each question. Later ones had the feedback to go on."""
    first: dict[object, Attempt] = {}
    for attempt in history:
        first.setdefault((attempt.question, attempt.part), attempt)
    return list(first.values())


def mastery(history: Iterable[Attempt], bank: Iterable[Exercise]) -> list[Mastery]:
    """For each lesson, the marks won at the first try with the latest numbers met for each part."""
    latest = {(attempt.exercise, attempt.part): attempt for attempt in first_tries(history)}
    lessons: dict[int, dict[str, float]] = {}
    for exercise in bank:
        lessons.setdefault(exercise.lesson, {})[exercise.id] = exercise.marks
    found = []
    for lesson, marks in sorted(lessons.items()):
        tries = [attempt for attempt in latest.values() if attempt.exercise in marks]
        won, tried = sum(attempt.marks for attempt in tries), sum(attempt.out_of for attempt in tries)
        found.append(Mastery(lesson, won, tried, max(tried, sum(marks.values()))))
    return found


def mistake_counts(history: Iterable[Attempt]) -> Counter[str]:
    """The number of questions in which each mistake was made, however often it was checked in each."""
    made = dict.fromkeys((attempt.question, slip) for attempt in history for slip in attempt.mistakes)
    return Counter(slip for _, slip in made)


def export(history: Sequence[Attempt], path: str | Path) -> Path:
    """Write a CSV file with a row for each attempt, and times in UTC."""
    target = Path(path).expanduser()
    if target.suffix.lower() != ".csv":
        raise ActulibError(f"Give the file a name that ends in .csv, not {target.name!r}.")
    names = [field.name for field in fields(Attempt)]
    rows = [
        vars(attempt)
        | {
            "at": datetime.fromtimestamp(attempt.at, UTC).isoformat(timespec="seconds"),
            "mistakes": " ".join(attempt.mistakes),
        }
        for attempt in history
    ]
    try:
        write_csv(target, [names, *(row.values() for row in rows)])
    except OSError as error:
        raise ActulibError(f"{target} cannot be written ({error.strerror}). Name another file.") from None
    return target
