"""Signs that a part with no answer was not simply left blank, so that its zero is looked at."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

_BOX = re.compile(r"""paper\.box\(\s*["']([^"'\n]{1,20})["'](?:\s*,\s*answer\s*=["'\s]*\))?""")
_OURS = ("paper.", "**(", "## Question", "## Hand in")


class Seen(NamedTuple):
    """A cell of a notebook, its source as one text, and whether it holds a record of answers."""

    cell: Mapping[str, Any]
    source: str
    has_record: bool


def misplaced(cells: Sequence[Seen]) -> Iterator[tuple[str, str]]:
    """The label of each box whose answer may be elsewhere or lost, with the reason for thinking so."""
    recording = [each.source for each in cells if each.has_record]
    may_be_lost = bool(recording) and not any("paper.hand_in(" in source for source in recording)
    for each, following in zip(cells, [*cells[1:], None], strict=False):
        if not (box := _BOX.search(each.source)):
            continue
        if beside := _BOX.sub("", each.source).strip(" \t\r\n;)"):
            yield box[1], f"its cell also holds {beside[:200]!r:.60}"
        elif following and _is_added(following):
            yield box[1], f"the cell below it holds {following.source.strip()[:200]!r:.60}"
        elif may_be_lost and not each.has_record and not _still_shows_advice(each.cell):
            yield box[1], "its output was cleared or replaced, and may have held an answer"


def _is_added(seen: Seen) -> bool:
    metadata = seen.cell.get("metadata")
    is_fixed = isinstance(metadata, dict) and metadata.get("deletable") is False
    return bool(text := seen.source.strip()) and not is_fixed and not text.startswith(_OURS)


def _still_shows_advice(cell: Mapping[str, Any]) -> bool:
    """A cell that was never run has the output with which it was handed out."""
    match cell.get("outputs"):
        case [{"data": {"text/markdown": _}}]:
            return True
    return False
