"""What the first lesson tells a student to type has the result that it promises."""

import re
from pathlib import Path

import nbformat

from actulib import practice

LESSON = Path(__file__).parents[1] / "lessons" / "00-start-here.ipynb"


def demonstration(heading):
    """The text of a section, and the part that the cell after it asks."""
    cells = nbformat.read(LESSON, as_version=4).cells
    place = next(k for k, cell in enumerate(cells) if cell.source.startswith(f"## {heading}"))
    id, variant = re.fullmatch(r'al\.ask\("(.+)", variant=(\d+)\)', cells[place + 1].source).groups()
    return cells[place].source, practice.get(id).question(int(variant)).part("i")


def test_the_deliberate_mistake_is_named_and_then_mended():
    text, part = demonstration("Answer a question")
    *_, wrong, ending = re.findall(r"`([^`]+)`", text)
    assert [slip.id for slip in part.mark(wrong).mistakes] == ["no-discount"]
    assert part.mark(f"{wrong} {ending}").verdict == "correct"


def test_the_slip_in_the_working_is_flagged_and_followed_through():
    text, part = demonstration("Show your working")
    result = part.mark(re.search(r"```text\n(.+?)```", text, re.DOTALL)[1])
    assert [line.status for line in result.lines] == ["right", "wrong", "follows"]
    assert result.verdict == "partial"
