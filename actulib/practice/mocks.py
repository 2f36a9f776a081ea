"""Timed papers. The paper, its clock and its answers live in the progress file, not in the kernel."""

import json
import os
import random
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from actulib import mortality
from actulib.errors import ActulibError
from actulib.numeric import number
from actulib.practice.definition import Exercise
from actulib.practice.marking import Result
from actulib.practice.progress_file import progress_file
from actulib.practice.progress_sitting import Sitting, table_name
from actulib.practice.questions import Part
from actulib.practice.registry import exercises

MINUTES_A_MARK = 2
LONGEST = 360
TOPICS: dict[tuple[int, ...], int] = {(1, 2): 14, (3, 4, 5, 6): 20, (7,): 19, (8, 9): 15, (10,): 12}
"""The lessons of each topic, and its percentage of the life contingencies marks in CM1 Paper A from
September 2020 to September 2025. The rest went to profit testing and multiple decrements."""
DRAFTS = 30


def set_paper(minutes: float, table: str | Path | None = None) -> list[Exercise]:
    """A random paper from the bank, with no question that needs ages which ``table`` lacks."""
    bank, own = exercises(), None if table is None else mortality.table(table)
    while True:
        paper = choose(bank, minutes, random.Random())
        unsuited = [exercise for exercise in paper if own is not None and not _suits(exercise, own)]
        if not unsuited:
            return paper
        bank = [exercise for exercise in bank if exercise not in unsuited]


def _suits(exercise: Exercise, table: mortality.Mortality) -> bool:
    try:
        exercise.question(0, table)
    except ActulibError:
        return False
    return True


def choose(bank: Sequence[Exercise], minutes: float, rng: random.Random) -> list[Exercise]:
    """A paper that fills the time, or as much of it as possible, with its topics in the exam's proportions.

    It is the best of several random drafts, and has no question that needs a computer.
    """
    minutes = number("minutes", minutes)
    if not 0 < minutes <= LONGEST:
        raise ActulibError(f"A mock must last more than 0 and at most {LONGEST} minutes, not {minutes:g}.")
    usable = [e for e in bank if "code" not in e.kinds and any(e.lesson in topic for topic in TOPICS)]
    if not usable:
        raise ActulibError("No exercise suits a paper. If you named a table, leave it out.")
    marks, shortest = minutes / MINUTES_A_MARK, min(exercise.marks for exercise in usable)
    if marks < shortest:
        raise ActulibError(f"The shortest question takes {shortest * MINUTES_A_MARK:g} minutes: allow more.")
    pools = {topic: pool for topic in TOPICS if (pool := [e for e in usable if e.lesson in topic])}
    targets = {topic: marks * TOPICS[topic] / sum(TOPICS[t] for t in pools) for topic in pools}

    def imbalance(paper: list[Exercise]) -> float:
        gaps = (aim - sum(e.marks for e in paper if e.lesson in topic) for topic, aim in targets.items())
        return sum(gap**2 for gap in gaps)

    drafts = [_draft(pools, targets, marks, rng) for _ in range(DRAFTS)]
    most = max(map(total_marks, drafts))
    fullest = [draft for draft in drafts if total_marks(draft) == most]
    # The best of many short papers would nearly always leave out the smallest topic.
    return sorted(min(fullest[: max(1, int(marks / 10))], key=imbalance), key=lambda exercise: exercise.marks)


def total_marks(paper: Iterable[Exercise]) -> float:
    """The marks of all the questions."""
    return sum(exercise.marks for exercise in paper)


def _draft(
    pools: dict[tuple[int, ...], list[Exercise]],
    targets: dict[tuple[int, ...], float],
    marks: float,
    rng: random.Random,
) -> list[Exercise]:
    """Add questions from the topics that are short of marks, preferring long ones, until none fits."""
    paper: list[Exercise] = []
    owed, unused = dict(targets), {topic: list(pool) for topic, pool in pools.items()}
    while unused := {t: fit for t, pool in unused.items() if (fit := [e for e in pool if e.marks <= marks])}:
        (topic,) = rng.choices(list(unused), [max(owed[topic], 0.01) for topic in unused])
        (place,) = rng.choices(range(len(unused[topic])), [e.marks for e in unused[topic]])
        paper.append(unused[topic].pop(place))
        owed[topic] -= paper[-1].marks
        marks -= paper[-1].marks
    return paper


@dataclass(frozen=True)
class Mock:
    """A paper that has been started. ``questions`` holds each exercise's id and variant."""

    id: str
    started: float
    minutes: float
    table: str
    questions: tuple[tuple[str, int], ...]

    @classmethod
    def start(cls, paper: Sequence[Exercise], table: str | Path | None = None) -> "Mock":
        """Draw numbers for a paper and start its clock, unless another is still to be handed in."""
        if (running := cls.latest()) and not running.handed_in:
            return running
        questions = tuple((exercise.id, random.randrange(1_000, 1_000_000)) for exercise in paper)
        for exercise, (_, variant) in zip(paper, questions, strict=True):
            exercise.question(variant, table)  # one that cannot be set must fail before the clock starts
        minutes = MINUTES_A_MARK * total_marks(paper)
        mock = cls(os.urandom(8).hex(), time.time(), minutes, table_name(table), questions)
        row = (mock.id, mock.started, minutes, mock.table, json.dumps(questions))
        progress_file().write(("INSERT INTO mocks VALUES (?, ?, ?, ?, ?, NULL)", row))
        return mock

    @classmethod
    def latest(cls) -> "Mock | None":
        """The paper that was started last."""
        for id, started, minutes, table, questions, _ in progress_file().read(
            "SELECT * FROM mocks ORDER BY rowid DESC LIMIT 1"
        ):
            return cls(id, started, minutes, table, tuple(map(tuple, json.loads(questions))))
        return None

    @property
    def ends(self) -> float:
        """When time is up, in seconds since 1970."""
        return self.started + 60 * self.minutes

    @property
    def seconds_left(self) -> float:
        """The clock runs whether or not a notebook is open."""
        return max(0.0, self.ends - time.time())

    @property
    def handed_in(self) -> bool:
        """Whether it has been handed in, from this notebook or another."""
        return bool(progress_file().read("SELECT 1 FROM mocks WHERE id = ? AND handed_in", self.id))

    def sittings(self) -> list[Sitting]:
        """The questions with their saved answers, less any whose exercise is no longer in the bank."""
        bank = {exercise.id: exercise for exercise in exercises()}
        return [
            Sitting(bank[id], variant, self.table or None, self.id)
            for id, variant in self.questions
            if id in bank
        ]

    def type(self, sitting: Sitting, part: Part, text: str) -> None:
        """Keep an answer, if there is still time."""
        if self.handed_in or not self.seconds_left:
            raise ActulibError("This paper is over, so that change does not count.")
        sitting.type(part, text)

    def close(self) -> None:
        """End the paper without marking it."""
        closing = "UPDATE mocks SET handed_in = ? WHERE id = ? AND handed_in IS NULL"
        progress_file().write((closing, (min(time.time(), self.ends), self.id)))

    def hand_in(self) -> list[tuple[Sitting, dict[str, Result]]]:
        """End the paper and mark it. However often this is done, each answer joins the progress once."""
        self.close()
        script = [(sitting, sitting.question.mark(sitting.answers)) for sitting in self.sittings()]
        progress_file().write(
            *(
                statement
                for sitting, results in script
                for part in sitting.question.parts
                if results[part.name].verdict != "unreadable"
                for statement in sitting.record(part, results[part.name], min(time.time(), self.ends))
            ),
            key=self.id,
        )
        return script
