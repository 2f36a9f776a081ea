"""An exercise: a function from drawn numbers to a problem, under a permanent id."""

import re
import traceback
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from actulib import mortality
from actulib.errors import ActulibError
from actulib.mortality import Mortality
from actulib.numeric import whole
from actulib.practice.draws import Draw, UnsuitableDrawError
from actulib.practice.questions import Question

if TYPE_CHECKING:
    from actulib.practice.problems import Problem

MOST_DRAWS = 40
_TRIES_ON_OWN_TABLE = 4
"""On another table a taught mistake may never show, as one of selection cannot on ultimate rates."""


@dataclass(frozen=True, eq=False)
class Exercise:
    """A question whose numbers come from a variant. ``teaches`` names the mistakes it is built to catch."""

    id: str
    lesson: int
    title: str
    _write: "Callable[[Draw], Problem]" = field(repr=False)
    teaches: tuple[str, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        if not (isinstance(self.id, str) and re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", self.id)):
            raise ActulibError(
                f"An exercise's id is lower-case words and digits joined by hyphens, such as "
                f"'term-premium', not {self.id!r:.60}."
            )
        whole("lesson", self.lesson, least=0)

    @property
    def marks(self) -> float:
        """The total marks, which are the same in every variant."""
        return sum(task.marks for task in self._sample.tasks)

    @property
    def kinds(self) -> tuple[str, ...]:
        """The kinds of its parts, each once."""
        return tuple(dict.fromkeys(task.kind for task in self._sample.tasks))

    def question(self, variant: int, table: str | PathLike[str] | Mortality | None = None) -> Question:
        """The question with the numbers of that variant, on ``table`` in place of AM92 if one is given."""
        own = None if table is None else mortality.table(table)
        is_plain = type(variant) is int and variant >= 0  # Of any size.
        return drawn(self, variant if is_plain else whole("variant", variant, least=0), own)

    def _problem(self, draw: Draw) -> "Problem":
        from actulib.practice.problems import Problem

        try:
            problem = self._write(draw)
        except (ActulibError, UnsuitableDrawError):
            raise
        except Exception as error:
            raise ActulibError(located(error, self._write.__code__.co_filename)) from error
        if not isinstance(problem, Problem):
            raise ActulibError(f"Exercise {self.id} must end with: return Problem(text, part, ...).")
        return problem

    def _draws(self, variant: int, own: Mortality | None = None) -> Iterator[Draw]:
        return (Draw(self.id, variant, attempt, own) for attempt in range(MOST_DRAWS))

    @cached_property
    def _sample(self) -> "Problem":
        for draw in self._draws(0):
            try:
                return self._problem(draw)
            except UnsuitableDrawError:
                continue
            except ActulibError as error:
                raise ActulibError(f"Exercise {self.id}: {error}") from error
        raise ActulibError(f"Exercise {self.id} rejects all its draws: relax what draw.require asks for.")


def located(error: Exception, file: str) -> str:
    """An error in an author's Python, with the line of their file at which it arose."""
    lines = [step.lineno for step in traceback.extract_tb(error.__traceback__) if step.filename == file]
    return f"{Path(file).name}{f', line {lines[-1]}' if lines else ''}: {type(error).__name__}: {error}"


COLLECTED = "__exercises__"
"""The name under which a module collects its exercises, in the order written."""


def exercise(
    id: str, title: str, *, lesson: int = 0, teaches: str | Iterable[str] = ()
) -> "Callable[[Callable[[Draw], Problem]], Exercise]":
    """Make an exercise of the function below, which takes a ``Draw`` and returns a ``Problem``.

    The ``id`` seeds the numbers and is stored with students' progress, so it never changes. The numbers are
    drawn again until each mistake named in ``teaches`` gives an answer clear of the right ones.
    """
    taught = (teaches,) if isinstance(teaches, str) else tuple(teaches)

    def define(write: "Callable[[Draw], Problem]") -> Exercise:
        made = Exercise(id, lesson, title, write, taught)
        write.__globals__.setdefault(COLLECTED, []).append(made)
        return made

    return define


@lru_cache(maxsize=128)
def drawn(exercise: Exercise, variant: int, own: Mortality | None = None, *, brief: bool = False) -> Question:
    """The first draw that suits. A ``brief`` question has the same numbers, and fewer diagnoses."""
    reason: object = None
    spare: list[Question] = []
    for draw in exercise._draws(variant, own):
        try:
            problem = exercise._problem(draw)
            question = Question(
                exercise.id, exercise.title, variant, problem.text, problem.parts(draw, brief=brief)
            )
        except (UnsuitableDrawError, ActulibError) as error:
            if own is None and isinstance(error, ActulibError):
                raise ActulibError(f"Exercise {exercise.id}, variant {variant}: {error}") from error
            reason = error  # On the student's own table, other ages may do.
            continue
        missed = [name for name in exercise.teaches if not any(part.catches(name) for part in question.parts)]
        if not missed:
            return question
        reason = f"the mistake {missed[0]!r}, which it teaches, cannot arise or stays within the band"
        spare.append(question)
        if own is not None and len(spare) == _TRIES_ON_OWN_TABLE:
            break
    if own is None:
        raise ActulibError(f"Exercise {exercise.id} found no numbers in {MOST_DRAWS} draws: {reason}.")
    if not spare:
        raise ActulibError(f"Exercise {exercise.id} cannot be set on {own.name}: {reason}")
    return spare[0]
