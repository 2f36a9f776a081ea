"""Revision in a notebook: the next exercise that is due, and a picture of progress."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any

from actulib import mortality
from actulib.errors import ActulibError
from actulib.practice import exercises
from actulib.practice.progress import Attempt, Mastery, attempts, export, mastery, mistake_counts, named_slip
from actulib.practice.progress_sitting import Sitting, unmet_variant
from actulib.practice.revision import Suggestion, suggestions
from actulib.widgets import page
from actulib.widgets.asking import ExerciseView, saving_notice
from actulib.widgets.markup import as_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from actulib.widgets.plots import Picture

MOST_MISTAKES = 6


def revise(table: Any = None) -> None:
    """Ask the exercise that is most due for revision, with new numbers. ``table`` takes the place of AM92."""
    RevisionView(table).view.show()


def progress() -> "Progress":
    """Your mastery of each lesson and your commonest mistakes. ``progress().to_csv(name)`` exports them."""
    return Progress(attempts())


class RevisionView:
    """An exercise with a button that moves on to the next."""

    def __init__(self, table: Any = None) -> None:
        if table is not None:
            mortality.table(table)  # or a misspelt name would pass for a table that suits no exercise
        self._table = table
        self._asked: set[str] = set()
        self.view = ExerciseView(*self._next())
        self.next_button = page.button(
            "Next question", lambda: self.view.change_to(*self._next()), self.view.errors, main=True
        )
        self.view.buttons.children += (self.next_button,)

    def _next(self) -> tuple[Sitting, str]:
        queue = suggestions(attempts(), exercises(), datetime.now(UTC))
        if all(item.exercise.id in self._asked for item in queue):
            self._asked.clear()
        waiting = [item for item in queue if item.exercise.id not in self._asked]
        for place, item in enumerate(waiting):
            self._asked.add(item.exercise.id)
            with suppress(ActulibError):  # the student's own table may lack the ages that it needs
                sitting = Sitting(item.exercise, unmet_variant(item.exercise), self._table)
                return sitting, f"*{_reason(item, sum(each.reason == 'due' for each in waiting[place:]))}*"
        raise ActulibError("No exercise can be set on that table. Leave out table= to use the bundled ones.")


def _reason(item: Suggestion, due: int) -> str:
    opening = {
        "due": f"{due} exercises are due for revision." if due > 1 else "One exercise is due for revision.",
        "mistake": "Nothing is due just now.",
        "new": "Nothing is due just now, so here is an exercise that you have not tried.",
        "early": "Nothing is due just now, so here is the exercise that will be due soonest.",
    }[item.reason]
    if not item.mistake:
        return opening
    # Naming the mistake here would give the answer away.
    return f"{opening} This one gives practice against a mistake that you have made more than once."


@dataclass(frozen=True, repr=False)
class Progress:
    """A student's attempts. It shows itself in a notebook."""

    attempts: Sequence[Attempt]

    def to_csv(self, path: str | Path = "actulib-progress.csv") -> Path:
        """Write a row for each attempt to a file that a spreadsheet can open."""
        return export(self.attempts, path)

    def picture(self) -> "Picture":
        """The share of each lesson's marks that has been won, missed, and not yet tried."""
        from actulib.widgets.plots import draw

        lessons = mastery(self.attempts, exercises())
        return draw(lambda ax: _bars(ax, lessons), "The share of each lesson's marks won at the first try")

    def __repr__(self) -> str:
        if not self.attempts:
            return "You have not answered an exercise yet. Once you have, your progress will appear here."
        lessons = mastery(self.attempts, exercises())
        won, tried = sum(lesson.won for lesson in lessons), sum(lesson.tried for lesson in lessons)
        due = sum(item.reason == "due" for item in suggestions(self.attempts, exercises(), datetime.now(UTC)))
        summary = (
            f"You have won **{won:g} of the {tried:g} marks** that you have tried for, counting your first "
            f"try with the latest numbers. Exercises due for revision with `al.revise()`: **{due}**."
        )
        rows = [
            "| You {} | {} | {} |".format(slip.did.replace("|", r"\|"), times, slip.section)
            for id, times in mistake_counts(self.attempts).most_common(MOST_MISTAKES)
            for slip in [named_slip(id)]
        ]
        heading = ["", "| Your commonest mistakes | Questions | Reread |", "|:--|--:|:--|"]
        return "\n".join([summary, *(heading + rows if rows else [])])

    def _ipython_display_(self) -> None:
        if self.attempts:
            page.display(self.picture())
        page.show_markdown(repr(self))
        message = page.html(saving_notice())

        def save() -> None:
            names = (Path(f"actulib-progress{f'-{n}' * (n > 1)}.csv") for n in count(1))
            saved = self.to_csv(next(name for name in names if not name.exists()))
            message.value = page.notice(f"Saved as {as_text(str(saved.absolute()))}", "correct")

        buttons = [page.button("Save as CSV", save, message)] if self.attempts else []
        page.show(page.panel([page.row(buttons), message]), "*Run this cell to bring it up to date.*")


def _bars(ax: "Axes", lessons: Sequence[Mastery]) -> None:
    from actulib.widgets.plots import BLUE, ORANGE

    names = [f"{lesson.lesson:02}" if lesson.lesson else "Own" for lesson in lessons]
    won = [100 * lesson.won / lesson.available for lesson in lessons]
    tried = [100 * lesson.tried / lesson.available for lesson in lessons]
    ax.bar(names, 100, color="#e4e7ea", label="Not yet tried")
    ax.bar(names, tried, color=ORANGE, hatch="///", edgecolor="white", linewidth=0, label="Missed")
    ax.bar(names, won, color=BLUE, label="Won at the first try")
    ax.set_xticks(range(len(names)), names)
    ax.set(xlabel="Lesson", ylabel="Per cent of the lesson's marks", ylim=(0, 100))
    ax.grid(False)
