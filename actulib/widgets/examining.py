"""A mock exam in a notebook: its cover, the paper with its clock, and the marked script."""

from collections.abc import Mapping, Sequence
from math import ceil
from pathlib import Path

import ipywidgets

from actulib.errors import ActulibError
from actulib.practice import Part
from actulib.practice.marking import Result
from actulib.practice.mocks import MINUTES_A_MARK, Mock, set_paper, total_marks
from actulib.practice.progress_sitting import Sitting
from actulib.widgets import page
from actulib.widgets.asking import saving_notice
from actulib.widgets.boxes import AnswerBox, Form
from actulib.widgets.markup import as_text, to_html
from actulib.widgets.verdicts import marks_text, prompt_html, reference_html, result_html, table_html

INSTRUCTIONS = """#### Mock exam

You have two minutes for each mark. Nothing is marked until you hand in, or until time is up.
Your answers are saved as you type. If you close this page or restart the kernel, run this cell again to
carry on: the clock keeps running."""


def mock(minutes: float = 60, table: str | Path | None = None) -> None:
    """Set a timed paper, or carry on with one that is under way. ``table`` names a table in place of AM92."""
    view = MockView(minutes, table)
    page.show_markdown(INSTRUCTIONS)
    page.show(view.widget, "*Run this cell to bring up the paper.*")


class MockView:
    """Shows the cover, the paper or the script, whichever the student has reached."""

    def __init__(self, minutes: float, table: str | Path | None = None) -> None:
        if not isinstance(table, str | Path | None):
            raise ActulibError("A mock must outlive the kernel, so give its table as a name or a file.")
        self._minutes, self._table = minutes, table
        self._paper = set_paper(minutes, table)
        self.saving, self.errors, self.body = page.html(), page.html(), page.column([])
        self.widget = page.panel([self.saving, self.body, self.errors], "al-mock")
        self.buttons: dict[str, page.Widget] = {}
        self.boxes: dict[tuple[int, str], AnswerBox] = {}
        self._running: Mock | None = None
        latest = Mock.latest()
        if latest and not latest.handed_in:
            page.guarded(lambda: self._sit(latest), self.errors)()
            if self.errors.value:
                self._show([self._button("Abandon this paper", lambda: self._abandon(latest))])
        else:
            self._cover(latest)

    def tick(self) -> bool:
        """Move the clock on, and hand in if time is up. False once there is no paper to time."""
        if running := self._running:
            if left := running.seconds_left:
                minutes = ceil(left / 60)
                self.clock.value = f'<b role="timer">{minutes} minute{"s" * (minutes > 1)} left</b>'
            else:
                page.guarded(lambda: self._hand_in(running), self.errors)()
        return self._running is not None

    def _button(self, label: str, action: page.Action, *, main: bool = False) -> page.Widget:
        self.buttons[label] = page.button(label, action, self.errors, main=main)
        return self.buttons[label]

    def _show(self, children: Sequence[page.Widget]) -> None:
        page.replace_children(self.body, children)
        self.saving.value = saving_notice()

    def _cover(self, last: Mock | None) -> None:
        marks = total_marks(self._paper)
        summary = (
            f"<p>This paper has <b>{marks_text(marks)}</b> and lasts "
            f"<b>{marks * MINUTES_A_MARK:g} minutes</b>. The clock starts when you press the button.</p>"
        )
        buttons = [self._button("Start the clock", self._start, main=True)]
        if last:
            buttons.append(self._button("See my last script", lambda: self._hand_in(last)))
        self._show([page.html(summary), page.row(buttons)])

    def _start(self) -> None:
        self._sit(Mock.start(self._paper, self._table))

    def _abandon(self, paper: Mock) -> None:
        paper.close()
        self._cover(None)

    def _another(self, last: Mock) -> None:
        self._paper = set_paper(self._minutes, self._table)
        self._cover(last)

    def _sit(self, paper: Mock) -> None:
        self.clock, self._count = ipywidgets.HTML(), ipywidgets.HTML()
        self.boxes = {}
        questions = [self._question(paper, n, sitting) for n, sitting in enumerate(paper.sittings(), 1)]
        self._ending = page.row([], "al-footer")
        self._offer_hand_in(paper)
        self._count_answers()
        self._show([page.row([self.clock, self._count], "al-clock"), *questions, self._ending])
        self._running = paper
        if self.tick():
            page.each_second(self.tick)

    def _question(self, paper: Mock, number: int, sitting: Sitting) -> page.Widget:
        def answer(part: Part) -> page.Widget:
            def typed(text: str) -> None:
                paper.type(sitting, part, text)
                self.saving.value = saving_notice()
                self._count_answers()

            form = Form.of(part.scheme, f"Answer to question {number}, part ({part.name})")
            box = AnswerBox(form, sitting.answers[part.name], part.preview, typed)
            self.boxes[number, part.name] = box
            return page.column([page.html(prompt_html(question, part)), box.widget])

        question = sitting.question
        stem = page.html(f"<h4>Question {number}</h4>{to_html(question.text)}")
        parts = page.column(map(answer, question.parts), "al-parts")
        reference = page.html(reference_html(question), "al-reference")
        return page.column([stem, page.row([parts, reference], "al-beside")], "al-question")

    def _blanks(self) -> int:
        return sum(not box.text.strip() for box in self.boxes.values())

    def _count_answers(self) -> None:
        self._count.value = f"Parts answered: {len(self.boxes) - self._blanks()} of {len(self.boxes)}"

    def _offer_hand_in(self, paper: Mock) -> None:
        def confirm() -> None:
            blanks = f" Parts still blank: {self._blanks()}." if self._blanks() else ""
            yes = self._button("Yes, mark it", lambda: self._hand_in(paper), main=True)
            no = self._button("Keep working", lambda: self._offer_hand_in(paper))
            page.replace_children(self._ending, [page.html(f"Hand in now?{blanks}"), yes, no])

        page.replace_children(self._ending, [self._button("Hand in", confirm, main=True)])

    def _hand_in(self, paper: Mock) -> None:
        late = self._running is not None and not paper.seconds_left
        self._running = None
        script = paper.hand_in()
        opening = page.notice("Time is up, so your paper has been handed in.") if late else ""
        marked = [page.html(_marked(n, *entry), "al-question") for n, entry in enumerate(script, 1)]
        again = page.row([self._button("Sit another paper", lambda: self._another(paper))], "al-footer")
        self._show([page.html(opening + _totals(script)), *marked, again])
        page.bring_into_view(self.body.children[0])


def _won(results: Mapping[str, Result]) -> float:
    return sum(result.marks for result in results.values())


def _totals(script: Sequence[tuple[Sitting, Mapping[str, Result]]]) -> str:
    won = sum(_won(results) for _, results in script)
    available = sum(sitting.question.marks for sitting, _ in script)
    rows = [
        (
            f"Question {number}",
            as_text(sitting.exercise.title),
            f"Lesson {sitting.exercise.lesson:02}",
            f"{_won(results):g} of {sitting.question.marks:g}",
        )
        for number, (sitting, results) in enumerate(script, 1)
    ]
    share = f" ({won / available:.0%})" if available else ""
    return f"<h3>Your script: {won:g} of {marks_text(available)}{share}</h3>{table_html(rows)}"


def _marked(number: int, sitting: Sitting, results: Mapping[str, Result]) -> str:
    question = sitting.question
    blocks = [f"<h4>Question {number}: {as_text(question.title)}</h4>", to_html(question.text)]
    for part in question.parts:
        answer, options = sitting.answers[part.name], Form.of(part.scheme).options
        choices = "".join(f"<li>{to_html(option, inline=True)}</li>" for option in options)
        blank = page.notice(f"<b>Not answered: 0 of {marks_text(part.marks)}.</b>", "wrong")
        blocks += [
            prompt_html(question, part),
            f'<ol class="al-lettered">{choices}</ol>' if choices else "",
            result_html(part, answer, results[part.name]) if answer.strip() else blank,
        ]
    return "".join([*blocks, page.folded("Worked solution", to_html(question.solution))])
