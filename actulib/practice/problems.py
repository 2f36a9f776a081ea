"""A problem as its author writes it, and how it becomes the parts of a question."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from inspect import cleandoc
from typing import Any

from actulib.errors import ActulibError
from actulib.practice.bands import from_tables
from actulib.practice.draws import Draw
from actulib.practice.follow import follow_through, settled
from actulib.practice.marking import NumberScheme
from actulib.practice.quantities import Known, Quantity
from actulib.practice.questions import Part, numbers_in
from actulib.practice.tasks import Setting, Task

NAMES = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x")


@dataclass(frozen=True, init=False)
class Problem:
    """Paragraphs of Markdown and then the parts, in order.

    A quantity that one part asks for and a later one uses is followed through.
    """

    text: str
    tasks: tuple[Task, ...]

    def __init__(self, *items: str | Task) -> None:
        paragraphs = [item for item in items if isinstance(item, str)]
        tasks = items[len(paragraphs) :]
        if not (0 < len(tasks) <= len(NAMES) and all(isinstance(task, Task) for task in tasks)):
            raise ActulibError(
                f"A Problem takes its paragraphs, and then from 1 to {len(NAMES)} parts such as "
                "number(prompt, quantity, marks). Put what only a later part needs in that part's prompt."
            )
        vars(self).update(text="\n\n".join(map(_tidied, paragraphs)), tasks=tasks)

    def parts(self, draw: Draw, *, brief: bool = False) -> tuple[Part, ...]:
        """The parts with their schemes, which if ``brief`` know only the answers of single mistakes."""
        known: dict[Quantity, Known] = {}
        unrounded: dict[Quantity, Known] = {}
        parts: dict[str, Part] = {}
        for name, task in zip(NAMES, self.tasks, strict=False):
            scheme, write_notes, advice, numbers = task.build(
                Setting(dict(known), dict(unrounded), draw, brief)
            )
            follows = None if task.quantity is None else follow_through(settled(task.quantity, known))
            earlier: Any = (
                {part: parts[part].scheme for part, _ in follows.letters.values()} if follows else {}
            )
            rounded = partial(_from_tables, numbers or [task.quantity])
            parts[name] = Part(
                name, _prompt(task.prompt, advice), scheme, write_notes, follows, earlier, rounded
            )
            if task.quantity is not None:
                found = _found(task.quantity, numbers_in(scheme)[0], name if task.shown is None else "")
                unrounded[task.quantity] = found
                known[task.quantity] = (
                    found if task.shown is None else found.replace(figure=task.shown, error=0)
                )
        return tuple(parts.values())


def _from_tables(quantities: Sequence[Quantity | None]) -> list[float]:
    return [from_tables(quantity) for quantity in quantities if quantity is not None]


def _found(quantity: Quantity, scheme: NumberScheme, part: str) -> Known:
    """An answer as a later part takes it: anything that earned full marks by the usual route will do."""
    error = max(scheme.value - scheme.low, scheme.high - scheme.value) + scheme.half
    return Known(figure=scheme.value, error=error, part=part, unit=quantity.unit)


def _tidied(text: str) -> str:
    """Markdown without the indentation of the Python around it, even where other text has been put in."""
    first, *rest = text.strip("\n").split("\n")
    indents = [len(line) - len(line.lstrip()) for line in rest if line.startswith("    ") and line.strip()]
    margin = re.compile(f"^ {{0,{min(indents, default=0)}}}")
    return cleandoc("\n".join([first, *(margin.sub("", line) for line in rest)])).strip()


def _prompt(prompt: str, advice: str) -> str:
    text = _tidied(prompt)
    ends_in_block = text.rsplit("\n", 1)[-1].startswith(("- ", "|", "$$", "```"))
    return f"{text}{chr(10) * 2 if ends_in_block else ' '}{advice}".strip()
