"""A box for each kind of part. A box shows how it reads an answer, and never whether that is right."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from string import ascii_uppercase

import ipywidgets

from actulib.errors import ActulibError
from actulib.practice import marking
from actulib.practice.marking import ChoiceScheme, Preview, Scheme, TableScheme
from actulib.widgets import page
from actulib.widgets.markup import as_maths, as_text, to_html

PLACEHOLDERS = {
    "number": "A number, or a calculation such as 500*1.04^2",
    "notation": "Typed notation, such as 1000*A:[40] + 50*adue:[40]:<20>",
    "working": "One step on each line: the equation, then the factors, then the answer",
    "code": "The name of your function",
}

Listener = Callable[[str], object]


@dataclass(frozen=True)
class Form:
    """All that a box needs, and nothing that yields the answer.

    A table's ``cells`` hold the text that is shown, or None where the student fills in.
    """

    kind: str
    label: str = "Answer"
    options: Sequence[str] = ()
    several: bool = False
    columns: Sequence[str] = ()
    rows: Sequence[str] = ()
    cells: Sequence[Sequence[str | None]] = ()

    def __post_init__(self) -> None:
        if self.kind not in (kinds := (*PLACEHOLDERS, "choice", "table")):
            raise ActulibError(f"The kind of a part must be one of {', '.join(kinds)}, not {self.kind!r}.")
        vars(self).update(options=tuple(self.options), columns=tuple(self.columns), rows=tuple(self.rows))
        vars(self).update(cells=tuple(map(tuple, self.cells)))

    @classmethod
    def of(cls, scheme: Scheme, label: str = "Answer") -> "Form":
        """The form for a marking scheme."""
        if isinstance(scheme, ChoiceScheme):
            return cls("choice", label, [option.text for option in scheme.options], scheme.several)
        if isinstance(scheme, TableScheme):
            cells = [[cell if isinstance(cell, str) else None for cell in row] for row in scheme.cells]
            return cls("table", label, columns=scheme.columns, rows=scheme.rows, cells=cells)
        return cls(scheme.kind, label)


class _Typed:
    """One line, or several for a working."""

    def __init__(self, form: Form) -> None:
        make = ipywidgets.Textarea if form.kind == "working" else ipywidgets.Text
        self.widget = make(description=form.label, placeholder=PLACEHOLDERS[form.kind])
        self.inputs = [page.styled(self.widget, "al-input")]

    def read(self) -> str:
        text = str(self.widget.value)
        if isinstance(self.widget, ipywidgets.Textarea):
            self.widget.rows = min(30, max(5, text.count("\n") + 2))
        return text

    def write(self, text: str) -> None:
        self.widget.value = text


class _Options:
    """Tick boxes, since the labels of radio buttons cannot hold maths."""

    def __init__(self, form: Form) -> None:
        self.inputs = [
            ipywidgets.Checkbox(
                description=f"<b>{letter}</b> {to_html(option, inline=True)}",
                description_allow_html=True,
                indent=False,
            )
            for letter, option in zip(ascii_uppercase, form.options, strict=False)
        ]
        advice = page.html("Tick all that apply." if form.several else "Choose one.", "al-quiet")
        self.widget = page.column([advice, *self.inputs], "al-options", *["al-one"] * (not form.several))
        if not form.several:
            for box in self.inputs:
                box.observe(self._untick_others, "value")

    def _untick_others(self, change: dict[str, object]) -> None:
        for box in self.inputs:
            if change["new"] and box is not change["owner"]:
                box.value = False

    def read(self) -> str:
        return ", ".join(ascii_uppercase[place] for place, box in enumerate(self.inputs) if box.value)

    def write(self, text: str) -> None:
        for place, box in enumerate(self.inputs):
            box.value = ascii_uppercase[place] in text.replace(",", " ").upper().split()


class _Grid:
    """A schedule, with a small box in each cell to fill."""

    def __init__(self, form: Form) -> None:
        shown = [page.html(to_html(heading, inline=True), "al-head") for heading in (" ", *form.columns)]
        self._rows = []
        for name, cells in zip(form.rows, form.cells, strict=True):
            widgets = [
                page.styled(ipywidgets.Text(description=f"{name}, {column}"), "al-input")
                if cell is None
                else page.html(to_html(cell, inline=True))
                for column, cell in zip(form.columns, cells, strict=True)
            ]
            shown += [page.html(to_html(name, inline=True), "al-head"), *widgets]
            if boxes := [widget for widget in widgets if isinstance(widget, ipywidgets.Text)]:
                self._rows.append(boxes)
        self.inputs = [box for boxes in self._rows for box in boxes]
        layout = {"grid_template_columns": f"max-content repeat({len(form.columns)}, minmax(80px, 150px))"}
        self.widget = page.styled(ipywidgets.GridBox(shown, layout=layout), "al-grid")

    def read(self) -> str:
        if not any(box.value.strip() for box in self.inputs):
            return ""
        # A separator typed inside a cell would move its neighbours, and so is made unreadable instead.
        plain = str.maketrans(";|\t", "?? ")
        return "\n".join("; ".join(box.value.translate(plain) for box in boxes) for boxes in self._rows)

    def write(self, text: str) -> None:
        lines = iter(text.split("\n"))
        for boxes in self._rows:
            entries = iter(next(lines, "").split(";"))
            for box in boxes:
                box.value = next(entries, "").strip()


class AnswerBox:
    """The inputs for one part, above a live reading of what is in them."""

    def __init__(
        self,
        form: Form,
        text: str = "",
        preview: Callable[[str], Preview] | None = None,
        on_change: Listener | None = None,
        on_submit: Listener | None = None,
    ) -> None:
        """``on_change`` hears every edit, and ``on_submit`` Enter in a one-line box or the last cell."""
        kinds: dict[str, type[_Options | _Grid]] = {"choice": _Options, "table": _Grid}
        self._entry = kinds[form.kind](form) if form.kind in kinds else _Typed(form)
        self._kind, self._preview, self._on_change = form.kind, preview, on_change
        self.reading, self.errors = page.html("", "al-reading"), page.html()
        self.widget = page.column([self._entry.widget, self.reading, self.errors], "al-box")
        self._entry.write(text)
        self._heard = self.text
        page.guarded(self._show_reading, self.errors)()

        def heard(widget: page.Widget, message: dict[str, object], _: object) -> None:
            if message.get("event") != "submit":
                return
            if following := self.inputs[self.inputs.index(widget) + 1 :]:
                following[0].focus()
            elif on_submit:
                page.after_typing(page.guarded(lambda: on_submit(self.text), self.errors))

        for widget in self.inputs:
            widget.observe(page.guarded(self._changed, self.errors), "value")
            widget.on_msg(heard)

    @property
    def inputs(self) -> list[page.Widget]:
        """The widgets that the student types in or ticks."""
        return self._entry.inputs

    @property
    def text(self) -> str:
        """The answer, in the form that a marking scheme reads."""
        return self._entry.read()

    @text.setter
    def text(self, text: str) -> None:
        self._entry.write(text)

    def disable(self) -> None:
        """Take no more edits."""
        for widget in self.inputs:
            widget.disabled = True

    def _changed(self) -> None:
        if self.text != self._heard:
            self._heard = self.text
            if self._on_change:
                self._on_change(self.text)
            self._show_reading()

    def _show_reading(self) -> None:
        if self._kind not in ("number", "notation", "working") or not self.text.strip():
            self.reading.value = ""
            return
        preview = self._preview(self.text) if self._preview else marking.preview(self._kind, self.text)
        label = "Read as" if preview.readable or preview.latex else "Not yet readable"
        if self._kind == "number" or not preview.latex:
            shown = as_text(preview.text)
        else:
            notes = preview.text.removeprefix("Read as shown.").splitlines()
            shown = as_maths(preview.latex) + "".join(
                f'<div class="al-quiet">{as_text(n)}</div>' for n in notes
            )
        self.reading.value = f'<span class="al-quiet">{label}</span><div>{shown}</div>'
