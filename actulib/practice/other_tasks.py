"""Parts that ask for a choice, a schedule or a function."""

import inspect
from collections.abc import Callable, Collection, Mapping, Sequence
from textwrap import dedent
from typing import Any

from actulib.errors import ActulibError
from actulib.practice import notes
from actulib.practice.marking import ChoiceScheme, CodeScheme, Option, Slip, TableScheme
from actulib.practice.neighbours import neighbours
from actulib.practice.quantities import Quantity, computed
from actulib.practice.questions import Notes, grid
from actulib.practice.schemes import Target
from actulib.practice.tasks import (
    Built,
    Hints,
    Setting,
    Slips,
    Task,
    precision,
    slip_named,
    target_for,
    texts_of,
)


def choice(
    prompt: str,
    right: str | Sequence[str],
    wrong: Mapping[str, str | Slip],
    marks: float,
    *,
    why: str,
    hints: Hints = (),
) -> Task:
    """Ask for one option or, if ``right`` is a list, for all that apply. The options are shuffled.

    ``wrong`` gives each wrong option with a sentence on why it is wrong, or with a ``Slip`` or the id of a
    common mistake. ``why`` explains the right answer.
    """
    options = [Option(text, right=True) for text in texts_of(right)]
    for text, reason in wrong.items():
        is_slip = isinstance(reason, Slip) or " " not in reason
        options.append(Option(text, slip=slip_named(reason)) if is_slip else Option(text, why=str(reason)))
    several = not isinstance(right, str)

    def build(setting: Setting) -> Built:
        scheme = ChoiceScheme(marks, setting.draw.shuffled(options), several)
        reasons = [
            f"- **{letter}** is wrong. {option.why or (option.slip and option.slip.why)}"
            for letter, option in zip(scheme.letters, scheme.options, strict=True)
            if not option.right
        ]
        solution = f"**{scheme.answer}.** {why}\n\n" + "\n".join(reasons)
        found = Notes(
            solution, texts_of(hints) or ("Take each option in turn, and look for a reason to rule it out.",)
        )
        return Built(scheme, lambda: found, "Choose all that apply." * several)

    return Task("choice", prompt, marks, build)


def table(
    prompt: str,
    columns: Sequence[str],
    rows: Mapping[str, Sequence[Quantity | float | str]],
    marks: float,
    *,
    why: str,
    decimals: int | None = None,
    hints: Hints = (),
    ignore: Collection[str] = (),
) -> Task:
    """Ask for a schedule. A cell is a quantity, an exact number, or a text that is shown ready filled in.

    ``why`` says how the cells are found. The solution adds the working of the first quantity in each column.
    """
    cells = [
        [each if isinstance(each, Quantity | str) else computed(each, "") for each in row]
        for row in rows.values()
    ]

    numbers = [each for row in cells for each in row if isinstance(each, Quantity)]

    def build(setting: Setting) -> Built:
        targets = [
            [
                each
                if isinstance(each, str)
                else target_for(each, setting._replace(brief=True), None, ignore)
                for each in row
            ]
            for row in cells
        ]
        schemes = [
            [each if isinstance(each, str) else each.number(1, decimals) for each in row] for row in targets
        ]
        scheme = TableScheme(marks, columns, list(rows), schemes)
        asked = [
            (column, name, each.quantity)
            for name, row in zip(rows, targets, strict=True)
            for column, each in zip(columns, row, strict=True)
            if isinstance(each, Target)
        ]

        def write_notes() -> Notes:
            first = {column: (name, each) for column, name, each in reversed(asked)}
            examples = [(column, *first[column]) for column in columns if column in first]
            shown = [
                f"*{name}, {column}*\n\n{text}"
                for column, name, each in examples
                if (text := notes.solution(each))
            ]
            values = tuple(value for *_, each in asked for value in notes.table_values(each))
            found = notes.hints(asked[0][2], texts_of(hints), with_formula=True)
            return Notes(
                "\n\n".join([why, *shown, grid(scheme, filled=True)]),
                found,
                tuple(dict.fromkeys(values)),
                lambda: [value for *_, each in asked for value in neighbours(each)],
            )

        units = {each.unit for *_, each in asked}
        model = asked[0][2] if len(units) == 1 else asked[0][2].replace(unit="number")
        return Built(scheme, write_notes, precision(model, decimals, "each entry"), numbers)

    return Task("table", prompt, marks, build)


def code(
    prompt: str,
    model: Callable[..., Any],
    cases: Sequence[Any],
    marks: float,
    *,
    why: str = "",
    tolerance: float = 1e-6,
    hints: Hints = (),
    slips: Slips | None = None,
) -> Task:
    """Ask for a function that agrees with ``model`` on the ``cases``, each a tuple or a dict of arguments.

    The source of ``model`` is shown as the solution. Each of the ``slips`` leads to another function.
    """

    def build(setting: Setting) -> Built:
        try:
            source = dedent(inspect.getsource(model)).strip()
        except (OSError, TypeError) as error:
            raise ActulibError(
                "The model answer is shown as source, so define it with def in a file."
            ) from error
        wrong = [(slip_named(name), function) for name, function in (slips or {}).items()]
        found = Notes(
            f"{why}\n\n```python\n{source}\n```".strip(),
            texts_of(hints) or ("Work one case on paper first.",),
        )
        return Built(CodeScheme(marks, model, cases, source, tolerance, wrong), lambda: found)

    return Task("code", prompt, marks, build)
