"""A part as its author writes it, and those that ask for a quantity: by number, working or formula."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, NamedTuple, TypeAlias

from actulib.errors import ActulibError
from actulib.numeric import number as checked_number
from actulib.practice import notes
from actulib.practice.bands import places_for
from actulib.practice.draws import Draw, UnsuitableDrawError
from actulib.practice.follow import settled
from actulib.practice.marking import Scheme, Slip
from actulib.practice.mistakes import MISTAKES
from actulib.practice.quantities import Formula, Known, Quantity, computed
from actulib.practice.questions import Notes, numbers_in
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
        target = target_for(quantity, setting, slips, ignore)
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
        target = target_for(quantity, setting, slips, ignore)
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
    is_pence = quantity.unit == "money" and 0 < places <= 2
    places = 2 if is_pence else places
    figure = round(round(quantity.value / step) * step, 12)
    digits = f"{'−' * (figure < 0)}{'£' * (quantity.unit == 'money')}{abs(figure) * scale:,.{places}f}"
    prompt = f"Show that {what} is approximately {digits}{'%' * (scale > 1)}."
    options.setdefault("decimals", 0 if step > 1 else 2 if is_pence and step > 0.01 else places + 2)
    task = working(prompt, quantity, marks, **options)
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
        target = target_for(quantity, setting, slips, ignore)
        asked = target.quantity
        return Built(
            target.formula(marks, free, without),
            lambda: Notes(
                notes.formula_solution(asked), notes.hints(asked, texts_of(hints), with_formula=False)
            ),
        )

    return Task("notation", prompt, marks, build)


def target_for(quantity: Quantity, setting: Setting, slips: Slips | None, ignore: Collection[str]) -> Target:
    """A quantity with the earlier answers put in, and the author's own mistakes."""
    asked = settled(quantity, setting.known)
    own = {
        slip_named(name): settled(_wrong(quantity, led_to), setting.known)
        for name, led_to in (slips or {}).items()
    }
    is_rounded = any(
        setting.known[step] is not setting.unrounded[step]
        for step in quantity.steps()[:-1]
        if step in setting.known
    )
    unrounded = settled(quantity, setting.unrounded) if is_rounded else None
    return Target(asked, own, [slip_named(name).id for name in texts_of(ignore)], unrounded, setting.brief)


def _wrong(right: Quantity, led_to: Quantity | float | str) -> Quantity:
    if isinstance(led_to, str):
        return Formula(text=led_to, basis=right.basis, name=right.name, inputs=right.inputs)
    return led_to if isinstance(led_to, Quantity) else computed(led_to, "")


def slip_named(name: str | Slip) -> Slip:
    """A slip, or the common mistake with that id."""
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
        solution = notes.solution(asked, named=scheme.kind == "working")
        if isinstance(asked, Known):
            solution = f"{solution}\n\n**Answer:** {final.answer}.".strip()
        found = notes.hints(asked, texts_of(hints), with_formula=True)
        return Notes(solution, found, notes.table_values(asked), target.neighbours)

    (final,) = numbers_in(scheme)
    if final.high - final.low > WIDEST_BAND * abs(final.value) > 1e-7:
        raise UnsuitableDrawError("an answer is so small a difference that rounding the tables swamps it")
    return Built(scheme, write_notes, f"{precision(asked, decimals)} {asked.advice}".strip())


def precision(quantity: Quantity, decimals: int | None, what: str = "the answer") -> str:
    """The sentence that states the unit and the rounding."""
    unit = {"money": " in pounds", "percent": " as a percentage"}.get(quantity.unit, "")
    if decimals is None:
        return f"Give {what}{unit} to at least four significant figures."
    places = f"{decimals} decimal place{'s' * (decimals > 1)}"
    nearest = "whole number" if decimals == 0 else f"{10**-decimals:,}"
    return f"Give {what}{unit} to {places if decimals > 0 else f'the nearest {nearest}'}."


def texts_of(texts: str | Iterable[str]) -> tuple[str, ...]:
    """One text, or several."""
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
