"""One exercise in a notebook: the question, a box for each part, and feedback on request."""

from collections.abc import Callable, Mapping
from typing import Any

from actulib.errors import ActulibError
from actulib.practice import Exercise, Part, get
from actulib.practice.marking import Result
from actulib.practice.progress_file import progress_file
from actulib.practice.progress_sitting import Sitting
from actulib.widgets import page
from actulib.widgets.boxes import AnswerBox, Form
from actulib.widgets.markup import as_text, to_html
from actulib.widgets.verdicts import prompt_html, reference_html, result_html

Function = Callable[..., Any]


def ask(
    exercise: str | Exercise, variant: int | None = None, table: Any = None, *, answer: Function | None = None
) -> None:
    """Show an exercise, by its id or as an :class:`Exercise`, with boxes in which to answer it.

    Without a ``variant`` it has the numbers that you last worked on. ``table`` takes the place of AM92.
    For a part that asks for a function, pass yours as ``answer``, or type its name in the box.
    """
    found = _exercise(exercise)
    view = ExerciseView(Sitting.resume(found, table) if variant is None else Sitting(found, variant, table))
    if answer is not None:
        view.pass_function(answer)
    view.show()


def solution(exercise: str | Exercise, variant: int = 1, table: Any = None) -> None:
    """Show an exercise with its worked solution, and no boxes."""
    question = _exercise(exercise).question(variant, table)
    page.show_markdown(question.markdown(solution=True))


def _exercise(exercise: str | Exercise) -> Exercise:
    if not isinstance(exercise, str | Exercise):
        raise ActulibError(f"Give the id of an exercise, in quotes, not {exercise!r:.60}.")
    return get(exercise) if isinstance(exercise, str) else exercise


def saving_notice() -> str:
    """HTML that says so if progress is not being saved."""
    warning = progress_file().warning
    return page.notice(as_text(warning), "warning") if warning else ""


class PartView:
    """A part's prompt and box, with its buttons, hints and verdict."""

    def __init__(self, sitting: Sitting, part: Part, saving: page.Widget) -> None:
        self._sitting, self._part, self._saving = sitting, part, saving
        self.functions: Mapping[str, Any] = {}
        self.verdict, self.hints, errors = page.html(), page.html(), page.html()
        self.box = AnswerBox(
            Form.of(part.scheme, f"Answer to part ({part.name})"),
            sitting.answers[part.name],
            preview=part.preview,
            on_change=self._typed,
            on_submit=lambda _: self.check(),
        )
        check = page.guarded(self.check, errors)
        self.check_button = page.button("Check", lambda: page.after_typing(check), errors, main=True)
        self.hint_button = page.button("Hint", self._hint, errors)
        buttons = page.row([self.check_button, *[self.hint_button] * bool(part.hints)])
        prompt = page.html(prompt_html(sitting.question, part))
        self.widget = page.column([prompt, self.box.widget, buttons, self.hints, self.verdict, errors])
        self._show_hints()

    def check(self) -> None:
        """Mark what is in the box."""
        function = self._function() if self._part.kind == "code" else None
        self.show_result(self._sitting.check(self._part, function))
        self._saving.value = saving_notice()

    def show_result(self, result: Result) -> None:
        """Show the verdict on the present answer."""
        self.verdict.value = result_html(self._part, self._sitting.answers[self._part.name], result)

    def _function(self) -> Function:
        name = self.box.text.strip()
        function: Function | None = self.functions.get(name) or page.notebook_names().get(name)
        if not callable(function):
            raise ActulibError(
                "Define your function in a cell and run that cell. Then type its name here, with no brackets."
            )
        return function

    def _typed(self, text: str) -> None:
        self._sitting.type(self._part, text)
        self._saving.value = saving_notice()

    def _hint(self) -> None:
        self._sitting.take_hint(self._part)
        self._show_hints()

    def _show_hints(self) -> None:
        hints = self._part.hints
        seen = hints[: self._sitting.hints[self._part.name]]
        if seen:
            lines = (
                f"<p><b>Hint {number} of {len(hints)}.</b> {to_html(hint, inline=True)}</p>"
                for number, hint in enumerate(seen, 1)
            )
            self.hints.value = page.notice("".join(lines))
            self.hint_button.description = "Next hint" if len(seen) < len(hints) else "No more hints"
            self.hint_button.disabled = len(seen) == len(hints)


class ExerciseView:
    """The question is static output, which outlives the kernel, and the boxes are a widget beneath it.

    Once the page has been reloaded a kernel can no longer update static output. So when the question
    changes, the widget shows the new one itself and hides the static one.
    """

    def __init__(self, sitting: Sitting, introduction: str = "") -> None:
        self._static: list[Any] = []
        self.stem, self.solution, self.saving, self.errors = (page.html() for _ in range(4))
        self.reference = page.html("", "al-reference")
        self._boxes = page.column([], "al-parts")
        self.solution_button = page.button("Show solution", self._toggle_solution, self.errors)
        self.new_button = page.button("New numbers", self._new_numbers, self.errors)
        self.buttons = page.row([self.solution_button, self.new_button], "al-footer")
        body = page.row([self._boxes, self.reference], "al-beside")
        self.widget = page.panel(
            [self.stem, self.saving, body, self.buttons, self.errors, self.solution], "al-exercise"
        )
        self._set(sitting, introduction)

    def show(self) -> None:
        """Put the question and the boxes on the page."""
        self._static = [page.show_markdown(text, updatable=True) for text in self._markdown()]
        page.show(self.widget, "*Run this cell to bring up the answer boxes.*")

    def change_to(self, sitting: Sitting, introduction: str = "") -> None:
        """Show another question in place of this one."""
        self._set(sitting, introduction)
        self.stem.value = to_html(self._markdown()[0])
        self.widget.add_class(page.REPLACING)
        for handle, text in zip(self._static, self._markdown(), strict=False):
            page.update_markdown(handle, text)

    def pass_function(self, function: Function) -> None:
        """Answer the first part that asks for a function."""
        wanted = [part for part in self.sitting.question.parts if part.kind == "code"]
        if not wanted:
            raise ActulibError("This exercise asks for no function. Leave out answer= and use the boxes.")
        if not callable(function):
            raise ActulibError("Pass the function itself as answer=, without brackets or quotes.")
        view, name = self.parts[wanted[0].name], getattr(function, "__name__", "function")
        view.functions, view.box.text = {name: function}, name
        view.check()

    def _markdown(self) -> tuple[str, str]:
        """The stem, and the parts. While the widget is live it shows each part beside its box instead."""
        question = self.sitting.question
        stem = f"{self._introduction}\n\n#### {question.title}\n\n{question.text}".strip()
        return stem, "\n\n".join(part.markdown() for part in question.parts)

    def _set(self, sitting: Sitting, introduction: str) -> None:
        parts = {part.name: PartView(sitting, part, self.saving) for part in sitting.question.parts}
        for name, result in sitting.checked().items():
            parts[name].show_result(result)
        self.reference.value = reference_html(sitting.question)
        self.sitting, self._introduction, self.parts = sitting, introduction, parts
        page.replace_children(self._boxes, [view.widget for view in parts.values()])
        self.solution.value, self.solution_button.description = "", "Show solution"
        self.saving.value = saving_notice()

    def _new_numbers(self) -> None:
        self.change_to(self.sitting.with_new_numbers())

    def _toggle_solution(self) -> None:
        if self.solution.value:
            self.solution.value, self.solution_button.description = "", "Show solution"
            return
        worked = to_html(self.sitting.question.solution)
        self.solution.value = f'<div class="al-solution"><h4>Worked solution</h4>{worked}</div>'
        self.solution_button.description = "Hide solution"
        self.sitting.reveal()
