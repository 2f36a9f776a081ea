"""The six kinds of part, as an author writes them."""

import inspect
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from textwrap import dedent
from typing import Any, NamedTuple, TypeAlias

from actulib.errors import ActulibError
from actulib.numeric import number as checked_number
from actulib.practice import notes
from actulib.practice.bands import places_for
from actulib.practice.draws import Draw, UnsuitableDrawError
from actulib.practice.follow import settled
from actulib.practice.marking import ChoiceScheme, CodeScheme, Option, Scheme, Slip, TableScheme
from actulib.practice.mistakes import MISTAKES
from actulib.practice.quantities import Formula, Known, Quantity, computed
from actulib.practice.questions import Notes, grid, numbers_in
from actulib.practice.schemes import Target

Slips: TypeAlias = Mapping[Any, Any]
"""Each key is a ``Slip`` or the id of a common mistake; each value is where that mistake leads."""

Hints: TypeAlias = str | Sequence[str]

WIDEST_BAND = 0.1
"""As a share of the answer. With a wider band of right answers, the numbers are drawn again."""


class Setting(NamedTuple):
    """What a part may draw on: earlier answers, as handed over and unrounded, and a source of shuffles."""

    known: Mapping[Quantity, Known]
    unrounded: Mapping[Quantity, Known]
    draw: Draw
    brief: bool


class Built(NamedTuple):
    scheme: Scheme
    write_notes: Callable[[], Notes]
    advice: str = ""
    numbers: Sequence[Quantity] = ()


@dataclass(frozen=True)
class Task:
    """A part before its scheme is made. ``shown`` is the figure that a "show that" part hands over."""

    kind: str
    prompt: str
    marks: float
    build: Callable[[Setting], Built]
    quantity: Quantity | None = None
    shown: float | None = None


def number(
    prompt: str,
    quantity: Quantity,
    marks: float,
    *,
    decimals: int | None = None,
    hints: Hints = (),
    slips: Slips | None = None,
    ignore: Collection[str] = (),
) -> Task:
    """Ask for a number. With ``decimals`` the part demands that precision, and otherwise four figures.

    ``slips`` adds mistakes of your own. Each leads to a number, a quantity, or typed notation in the same
    letters as the right formula. ``ignore`` lists common mistakes that are not to be suggested.
    """

    def build(setting: Setting) -> Built:
        target = _target(quantity, setting, slips, ignore)
        return _calculation(target, target.number(marks, decimals), decimals, hints)

    return Task("number", prompt, marks, build, _checked(quantity))


def working(
    prompt: str,
    quantity: Quantity,
    marks: float,
    *,
    decimals: int | None = None,
    split: Sequence[float] | None = None,
    hints: Hints = (),
    slips: Slips | None = None,
    ignore: Collection[str] = (),
) -> Task:
    """Ask for lines of working. ``split`` is the marks for the formula, the factors and the answer."""
    _needs_formula("working", quantity)

    def build(setting: Setting) -> Built:
        target = _target(quantity, setting, slips, ignore)
        built = _calculation(target, target.working(marks, decimals, split), decimals, hints)
        return built._replace(
            advice=f"Show your working, and end with {quantity.name} = your answer. {built.advice}"
        )

    return Task("working", prompt, marks, build, quantity)


def show_that(what: str, quantity: Quantity, marks: float, *, nearest: float = 1, **options: Any) -> Task:
    """Ask for the working behind a figure, given to the ``nearest`` unit, which later parts then use.

    ``what`` completes "Show that ... is approximately". The options are those of :func:`working`.
    """
    scale = 100 if _checked(quantity).unit == "percent" else 1
    step = checked_number("nearest", nearest, least=1e-12)
    places = max(places_for(step * scale, figures=1), 0)
    figure = round(round(quantity.value / step) * step, 12)
    digits = f"{'−' * (figure < 0)}{'£' * (quantity.unit == 'money')}{abs(figure) * scale:,.{places}f}"
    prompt = f"Show that {what} is approximately {digits}{'%' * (scale > 1)}."
    task = working(prompt, quantity, marks, **{"decimals": places + 2 - (step > 1) * 2} | options)
    return Task("working", prompt, marks, task.build, quantity, figure)


def notation(
    prompt: str,
    quantity: Quantity,
    marks: float,
    *,
    without: Sequence[str] = (),
    hints: Hints = (),
    slips: Slips | None = None,
    ignore: Collection[str] = (),
) -> Task:
    """Ask for the formula of a quantity. Any equivalent one scores, unless it uses a symbol in ``without``.

    A letter that ``formula`` gave a plain number is a variable: the answer must hold for its other values.
    """
    _needs_formula("notation", quantity)
    free = [
        k
        for k, each in quantity.inputs.items()
        if isinstance(quantity, Formula) and not isinstance(each, Quantity)
    ]

    def build(setting: Setting) -> Built:
        target = _target(quantity, setting, slips, ignore)
        asked = target.quantity
        return Built(
            target.formula(marks, free, without),
            lambda: Notes(
                notes.formula_solution(asked), notes.hints(asked, _texts(hints), with_formula=False)
            ),
        )

    return Task("notation", prompt, marks, build)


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
    options = [Option(text, right=True) for text in _texts(right)]
    for text, reason in wrong.items():
        is_slip = isinstance(reason, Slip) or " " not in reason
        options.append(Option(text, slip=_slip(reason)) if is_slip else Option(text, why=str(reason)))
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
            solution, _texts(hints) or ("Take each option in turn, and look for a reason to rule it out.",)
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
                each if isinstance(each, str) else _target(each, setting._replace(brief=True), None, ignore)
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
            found = notes.hints(asked[0][2], _texts(hints), with_formula=True)
            return Notes(
                "\n\n".join([why, *shown, grid(scheme, filled=True)]), found, tuple(dict.fromkeys(values))
            )

        return Built(scheme, write_notes, _precision(asked[0][2], decimals, "each entry"), numbers)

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
        wrong = [(_slip(name), function) for name, function in (slips or {}).items()]
        found = Notes(
            f"{why}\n\n```python\n{source}\n```".strip(), _texts(hints) or ("Work one case on paper first.",)
        )
        return Built(CodeScheme(marks, model, cases, source, tolerance, wrong), lambda: found)

    return Task("code", prompt, marks, build)


def _target(quantity: Quantity, setting: Setting, slips: Slips | None, ignore: Collection[str]) -> Target:
    asked = settled(quantity, setting.known)
    own = {
        _slip(name): settled(_wrong(quantity, led_to), setting.known)
        for name, led_to in (slips or {}).items()
    }
    is_rounded = any(
        setting.known[step] is not setting.unrounded[step]
        for step in quantity.steps()[:-1]
        if step in setting.known
    )
    unrounded = settled(quantity, setting.unrounded) if is_rounded else None
    return Target(asked, own, [_slip(name).id for name in _texts(ignore)], unrounded, setting.brief)


def _wrong(right: Quantity, led_to: Quantity | float | str) -> Quantity:
    if isinstance(led_to, str):
        return Formula(text=led_to, basis=right.basis, name=right.name, inputs=right.inputs)
    return led_to if isinstance(led_to, Quantity) else computed(led_to, "")


def _slip(name: str | Slip) -> Slip:
    if isinstance(name, Slip):
        return name
    if name not in MISTAKES:
        nearest = get_close_matches(str(name), MISTAKES, n=1)
        advice = (
            f"Did you mean {nearest[0]!r}?" if nearest else "For one of your own, give Slip(id, did, why)."
        )
        raise ActulibError(f"There is no common mistake called {name!r:.60}. {advice}")
    return MISTAKES[name].slip


def _calculation(target: Target, scheme: Scheme, decimals: int | None, hints: Hints) -> Built:
    asked = target.quantity

    def write_notes() -> Notes:
        solution = notes.solution(asked)
        if isinstance(asked, Known) or asked.unit == "percent":
            solution = f"{solution}\n\nThe answer is **{final.answer}**.".strip()
        return Notes(
            solution, notes.hints(asked, _texts(hints), with_formula=True), notes.table_values(asked)
        )

    (final,) = numbers_in(scheme)
    if final.high - final.low > WIDEST_BAND * abs(final.value) > 1e-7:
        raise UnsuitableDrawError("an answer is so small a difference that rounding the tables swamps it")
    return Built(scheme, write_notes, f"{_precision(asked, decimals)} {asked.advice}".strip())


def _precision(quantity: Quantity, decimals: int | None, what: str = "the answer") -> str:
    unit = {"money": " in pounds", "percent": " as a percentage"}.get(quantity.unit, "")
    if decimals is None:
        return f"Give {what}{unit} to at least four significant figures."
    places = f"{decimals} decimal place{'s' * (decimals > 1)}"
    nearest = "whole number" if decimals == 0 else f"{10**-decimals:,}"
    return f"Give {what}{unit} to {places if decimals > 0 else f'the nearest {nearest}'}."


def _texts(texts: str | Iterable[str]) -> tuple[str, ...]:
    return (texts,) if isinstance(texts, str) else tuple(texts)


def _checked(quantity: Quantity) -> Quantity:
    if not isinstance(quantity, Quantity):
        raise ActulibError(
            f"A part asks for a quantity such as premium(policy, basis) or formula('A:40', basis), not "
            f"{quantity!r:.40}. For a number that you work out yourself, use computed(number, working)."
        )
    return quantity


def _needs_formula(kind: str, quantity: Quantity) -> None:
    if isinstance(_checked(quantity), Known):
        raise ActulibError(f"A {kind} part needs a formula, and computed() has none: use a number part.")
