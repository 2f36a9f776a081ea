"""How a text is read, for showing to the student as they type. It needs no scheme and gives no verdict."""

from collections.abc import Callable

from actulib.errors import ActulibError
from actulib.numeric import one_of
from actulib.practice.marking.number import preview_number
from actulib.practice.marking.results import Preview
from actulib.practice.marking.scheme import previewed


def preview(kind: str, text: str) -> Preview:
    """How a text is read in a part of the kind "number", "notation" or "working".

    >>> preview("number", "(£2 132,10)").text
    '-2,132.1'
    """
    readings: dict[str, Callable[[str], Preview]] = {
        "number": preview_number,
        "notation": preview_notation,
        "working": preview_working,
    }
    return previewed(readings[one_of("kind", kind, readings)], text)


def long_names(*names: str) -> tuple[str, ...]:
    """Those of a scheme's names that the parser must be told of."""
    return tuple(name for name in names if len(name) > 1)


def preview_notation(text: str, names: tuple[str, ...] = ()) -> Preview:
    """How a formula is read."""
    shown = preview_working(text, names)
    if not shown.latex:
        raise ActulibError(shown.text)
    return shown


def preview_working(text: str, names: tuple[str, ...] = ()) -> Preview:
    """How each line of a working is read."""
    from actulib.practice.marking.script import read_script

    script = read_script(text, names)
    place = "Line {}: " if len(script.lines) > 1 else ""
    notes = [
        place.format(line) + note
        for line in script.lines
        for note in dict.fromkeys([*script.guesses.get(line, ()), script.problems.get(line, "")])
        if note
    ]
    rows = list(script.latex.values())
    block = r"\begin{aligned}" + r" \\ ".join(f"& {row}" for row in rows) + r"\end{aligned}"
    shown = notes or ["Read as shown." if rows else "There is no mathematics here yet."]
    return Preview("\n".join(shown), block if len(rows) > 1 else "".join(rows), not script.problems)
