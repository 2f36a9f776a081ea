"""The boxes of an assignment, as its notebook calls them. They give no verdict, and could not."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from actulib.errors import ActulibError
from actulib.grading.answers import MIME, VERSION, record
from actulib.grading.journal import Journal
from actulib.grading.names import counted, place_in_pool, roll_mark
from actulib.practice.marking import Preview
from actulib.practice.marking.previews import preview_notation, preview_working
from actulib.practice.marking.scheme import previewed
from actulib.widgets import page
from actulib.widgets.boxes import AnswerBox, Form
from actulib.widgets.markup import as_text, to_html
from actulib.widgets.verdicts import TYPING, table_html

_AGAIN = "*Choose Run ▸ Run All Cells to bring back the boxes, with your answers in them.*"


class Paper:
    """One student's paper. ``boxes`` gives the fields of each part's ``Form``, by the part's label."""

    def __init__(self, *, version: int, code: str, student: str, boxes: Mapping[str, Any]) -> None:
        _check_version(version)
        self._journal, self._boxes = Journal(code, student), boxes
        self._views: dict[str, Callable[[], None]] = {}
        """What brings each cell's outputs up to date, by its label."""

    def box(self, label: str, answer: object = "") -> None:
        """Show the box for a part. An ``answer`` that is given here is the one that counts."""
        if label not in self._boxes:
            raise ActulibError(f"This paper has no part {label!r:.20}. It has {', '.join(self._boxes)}.")
        typed = "" if answer is None else str(answer).removeprefix("\n")
        self._journal.refresh()
        if typed.strip():
            self._changed(label, typed)
        fields = dict(self._boxes[label])
        preview = _preview(fields["kind"], tuple(fields.pop("names", ())))
        form = Form(label=f"Answer to {label}", **fields)
        box = AnswerBox(form, self._journal.text(label), preview, partial(self._changed, label))
        warning, extras = page.html(), []
        if typed.strip():
            box.disable()
            extras.append(page.html("This is typed in the cell. Delete it there to use the box.", "al-quiet"))
        if form.kind in ("notation", "working"):
            extras.append(page.html(page.folded("How to type notation", to_html(TYPING)), "al-quiet"))

        def show_warning() -> None:
            text = self._journal.warning
            warning.value = page.notice(as_text(text), "warning") if text else ""

        self._show(label, [label], [box.widget, warning, *extras], show_warning)

    def hand_in(self) -> None:
        """Record all the answers afresh, and show a button that checks the saved file against them."""
        self._journal.refresh()
        summary, verdict, errors = page.html(), page.html(), page.html()

        def check() -> None:
            is_saved, message = self._saved()
            verdict.value = page.notice(as_text(message), "correct" if is_saved else "wrong")

        def summarise() -> None:
            texts = {label: self._journal.text(label).strip() for label in self._boxes}
            rows = [(f"<b>{as_text(label)}</b>", _listed(text)) for label, text in texts.items()]
            count = f"You have answered {sum(map(bool, texts.values()))} of {counted(len(texts), 'part')}."
            summary.value, verdict.value = f"<p><b>{count}</b></p>{table_html(rows)}", ""

        button = page.button("Check the saved file", check, errors, main=True)
        self._show("", list(self._boxes), [summary, page.row([button]), verdict, errors], summarise)

    def check(self) -> None:
        """Say whether the file on disk holds the answers, as the button does."""
        print(self._saved()[1])

    def _saved(self) -> tuple[bool, str]:
        self._journal.refresh()
        given = {label: self._journal.text(label).strip() for label in self._boxes}
        scripts = {path.name: script for path, script in self._journal.saved()}
        unsaved = {
            name: [label for label, text in given.items() if not _same(script.texts.get(label, ""), text)]
            for name, script in scripts.items()
        }
        if not unsaved:
            return False, "No saved copy of this notebook was found in its folder. Save it, and check again."
        name, differing = next(iter(unsaved.items()))
        blank = [label for label, text in given.items() if not text]
        if differing:
            others = [f" (The file {other} does hold them.)" for other, gaps in unsaved.items() if not gaps]
            return False, (
                f"Not saved yet: the file {name} does not hold your latest answer to {', '.join(differing)}. "
                f"Choose Run ▸ Run All Cells, save (Ctrl+S), and check again.{''.join(others[:1])}"
            )
        if doubts := scripts[name].doubts:
            return False, f"The file {name} is saved, but has a fault to put right. {' '.join(doubts)}"
        if len(blank) == len(given):
            return False, f"The file {name} holds no answers, because you have not given any yet."
        held = counted(len(given) - len(blank), "answer")
        left = f" You have left {', '.join(blank)} blank." if blank else ""
        return True, f"Saved: the file {name} holds your {held}.{left} Upload that file."

    def _changed(self, label: str, text: str) -> None:
        self._journal.set(label, text)
        for view in self._views.keys() & {label, ""}:
            self._views[view]()

    def _show(
        self, view: str, labels: Sequence[str], widgets: Iterable[page.Widget], update: Callable[[], None]
    ) -> None:
        """The record is an output of its own, since updating a widget's would take away the focus."""
        handle = page.display(self._record(labels), raw=True, display_id=True)
        page.show(page.panel(widgets, page.REPLACING), _AGAIN)

        def refresh() -> None:
            if handle:
                handle.update(self._record(labels), raw=True)
            update()

        self._views[view] = refresh
        update()

    def _record(self, labels: Sequence[str]) -> dict[str, Any]:
        journal = self._journal
        answers = {label: journal.answers[label] for label in labels if label in journal.answers}
        lines = [f"{label}: {journal.text(label).strip() or '(no answer)'}" for label in labels]
        return {MIME: record(journal.code, journal.student, answers), "text/plain": "\n".join(lines)}


class CommonPaper:
    """A paper for the whole class, which holds several variants of each question and picks by the ID."""

    def __init__(self, *, version: int, code: str, roll: str, questions: Sequence[Sequence[Any]]) -> None:
        _check_version(version)
        self._code, self._roll, self._questions = code, roll.split(), questions
        self._own: Paper | None = None
        self._chosen: list[Any] = []

    def start(self, student: object = "") -> None:
        """Choose the questions that go with a student's ID."""
        id, self._own = str(student).strip(), None
        if not id:
            return _say("Type your student ID between the quotes above. Then choose Run ▸ Run All Cells.")
        self._chosen = [
            pool[place_in_pool(self._code, id, number, len(pool))]
            for number, pool in enumerate(self._questions)
        ]
        boxes = {label: box for question in self._chosen for label, box in question["boxes"].items()}
        self._own = Paper(version=VERSION, code=self._code, student=id, boxes=boxes)
        if roll_mark(self._code, id) in self._roll:
            return _say(f"These are the questions for the ID {id}.", "correct")
        return _say(
            f"The ID {id} was not on the class list when this paper was set. Check it, with any zeros at "
            "its start, since your numbers depend on it. If it is right, carry on."
        )

    def question(self, number: int) -> None:
        """Show what the parts of a question share."""
        if self._started():
            page.show_markdown(self._chosen[number - 1]["text"])

    def box(self, label: str, answer: object = "") -> None:
        """Show what a part asks, and its box."""
        if own := self._started():
            for question in self._chosen:
                if label in question["prompts"]:
                    page.show_markdown(question["prompts"][label])
            own.box(label, answer)

    def hand_in(self) -> None:
        """See :meth:`Paper.hand_in`."""
        if own := self._started():
            own.hand_in()

    def check(self) -> None:
        """See :meth:`Paper.check`."""
        if own := self._started():
            own.check()

    def _started(self) -> Paper | None:
        if self._own is None:
            page.show_markdown("*Type your student ID near the top first. Then choose Run ▸ Run All Cells.*")
        return self._own


def _check_version(version: int) -> None:
    if version > VERSION:
        raise ActulibError("This assignment was set with a newer release of actulib. Upgrade actulib.")


def _preview(kind: str, names: tuple[str, ...]) -> Callable[[str], Preview] | None:
    reading = preview_working if kind == "working" else preview_notation
    return partial(previewed, partial(reading, names=names)) if names else None


def _same(saved: str, given: str) -> bool:
    """A number typed into a cell as 12.50 reaches the kernel as 12.5."""
    try:
        return saved.strip() == given or float(saved) == float(given)
    except ValueError:
        return False


def _listed(text: str) -> str:
    lines = (f"<code>{as_text(line)}</code>" for line in text.splitlines() if line.strip())
    return "<br>".join(lines) or '<span class="al-quiet">no answer</span>'


def _say(text: str, kind: str = "warning") -> None:
    from actulib.grading.notebooks import literal

    page.show(page.panel([page.html(page.notice(as_text(text), kind))]), literal(text))
