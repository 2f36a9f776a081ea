"""Reading the answers out of a saved notebook, without running any of it.

A notebook holds them in two places. A record is an output of the type :data:`MIME`, which a box writes as
the student types. An answer can also be typed into the source of its cell, and then it overrules the records.
"""

import ast
import json
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from actulib.errors import ActulibError
from actulib.grading.misplaced import Seen, misplaced
from actulib.grading.names import folded

VERSION = 1
"""The format of a student's notebook, of the records in it, and of the journal."""
MIME = "application/vnd.actulib.answers+json"
LARGEST = 50_000_000
"""The most bytes in a notebook."""
LONGEST = 20_000
"""The most characters in an answer."""
CODE = re.compile(r"\bpaper-[0-9a-f]{16}\b")

_CALL = re.compile(r"""(?m)^[ \t]*paper\.(?:box\(\s*["']([^"'\n]{1,20})["']|start\()""")
_UNTOUCHED = re.compile(r'paper\.box\("[^"]*", answer=(""|"""\n""")\)\s*')
_MOST_PARSED = 20 * LONGEST


class Answer(NamedTuple):
    """Of two answers to one part, that with the greater ``sequence`` was given later."""

    sequence: int
    text: str


@dataclass(frozen=True)
class Script:
    """What a notebook says. ``boxes`` has the labels that it still has a cell or an answer for.

    ``misplaced`` says, by label, why a part with no answer may have been answered all the same.
    """

    code: str
    student: str
    answers: Mapping[str, Answer]
    boxes: frozenset[str]
    doubts: tuple[str, ...] = ()
    misplaced: Mapping[str, str] = field(default_factory=dict)

    @property
    def texts(self) -> dict[str, str]:
        """The answers that are not blank."""
        return {label: answer.text for label, answer in self.answers.items() if answer.text.strip()}


def record(code: str, student: str, answers: Mapping[str, Answer]) -> dict[str, Any]:
    """Answers as a notebook's output and the journal store them."""
    stored = {label: answer._asdict() for label, answer in answers.items()}
    return {"version": VERSION, "code": code, "student": student, "answers": stored}


def recorded(stored: Any) -> dict[str, Answer]:
    """The answers in a record. A record that is not as it was written raises ``ValueError``."""
    try:
        if stored["version"] > VERSION:
            raise ActulibError("was answered with a newer release of actulib: upgrade, and grade again")
        found = {label: Answer(each["sequence"], each["text"]) for label, each in stored["answers"].items()}
        if all(
            type(each.sequence) is int and type(each.text) in (str, int, float) for each in found.values()
        ):
            return {label: Answer(each.sequence, _clean(str(each.text))) for label, each in found.items()}
    except (KeyError, TypeError, AttributeError):
        pass
    raise ValueError("not a record")


def newest(*sets: Mapping[str, Answer]) -> dict[str, Answer]:
    """The latest answer to each part."""
    found: dict[str, Answer] = {}
    for answers in sets:
        for label, answer in answers.items():
            found[label] = max(answer, found.get(label, answer))
    return found


def read_script(content: bytes) -> Script:
    """The answers in a notebook's file. The message of an error completes "The file ..."."""
    notebook = _notebook(content)
    cells = [cell for cell in notebook["cells"] if isinstance(cell, dict)]
    sources = [_source(cell) for cell in cells]
    typed = _Typed()
    for source in sources:
        typed.read(source)
    records, doubts = _records(cells)
    identity = _member(_member(notebook, "metadata"), "actulib")
    if isinstance(identity.get("version"), int) and identity["version"] > VERSION:
        raise ActulibError("was set with a newer release of actulib: upgrade, and grade again")
    claimed = [code for source in [*sources, str(identity.get("code"))] for code in CODE.findall(source)]
    codes = list(dict.fromkeys([*claimed, *(code for code, _ in records)]))
    if not codes and not typed.boxes:
        raise ActulibError("is a notebook, but not an assignment")
    code = codes[0] if codes else ""
    ids = [typed.student, *(id for each, id in records if each == code), identity.get("student")]
    student = next((_clean(id) for id in ids if id and isinstance(id, str)), "")
    own = [found for (each, id), found in records.items() if (each, folded(id)) == (code, folded(student))]
    if len(codes) > 1 or len(own) < len(records):
        doubts.append("The notebook holds cells or answers from another paper, or under another ID.")
    answers = typed.over(newest(*own or records.values()))
    script = Script(code, student, answers, frozenset({*typed.boxes, *answers}), (*doubts, *typed.doubts))
    if not (blank := script.boxes - script.texts.keys()):
        return script
    seen = [Seen(cell, source, any(_stored(cell))) for cell, source in zip(cells, sources, strict=True)]
    return replace(script, misplaced={label: why for label, why in misplaced(seen) if label in blank})


def _notebook(content: bytes) -> dict[str, Any]:
    if not content.strip():
        raise ActulibError("is empty")
    try:
        notebook = json.loads(_decoded(content), strict=False)
    except (ValueError, RecursionError, MemoryError):
        is_json = content[:100].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")
        raise ActulibError("is cut short or damaged" if is_json else "is not a notebook") from None
    if not isinstance(notebook, dict) or not isinstance(notebook.get("cells"), list):
        raise ActulibError("is not a notebook")
    return notebook


def _decoded(content: bytes) -> str:
    """A text editor may have saved the notebook again, in the code page of Windows."""
    try:
        return content.decode(json.detect_encoding(content), "surrogatepass")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


def _member(holder: object, name: str) -> dict[str, Any]:
    member = holder.get(name) if isinstance(holder, dict) else None
    return member if isinstance(member, dict) else {}


def _source(cell: Mapping[str, Any]) -> str:
    source = cell.get("source")
    return "".join(map(str, source)) if isinstance(source, list) else str(source or "")


def _stored(cell: Mapping[str, Any]) -> Iterator[Any]:
    outputs = cell.get("outputs")
    for output in outputs if isinstance(outputs, list) else ():
        if (stored := _member(output, "data").get(MIME)) is not None:
            yield stored


def _records(
    cells: Iterable[Mapping[str, Any]],
) -> tuple[dict[tuple[str, str], dict[str, Answer]], list[str]]:
    """The answers recorded under each code and ID, and any doubt about them."""
    records: dict[tuple[str, str], dict[str, Answer]] = {}
    doubts = set()
    for cell in cells:
        for stored in _stored(cell):
            try:
                answers = recorded(stored)
            except ActulibError:
                raise
            except ValueError:
                doubts.add("A record of answers in the notebook is damaged.")
                continue
            if answers:
                held = records.setdefault((str(stored.get("code")), str(stored.get("student"))), {})
                held |= {label: max(each, held.get(label, each)) for label, each in answers.items()}
    return records, list(doubts)


def _clean(text: str) -> str:
    """A text that any file can hold. One character too many is kept, to show that it was too long."""
    return text[: LONGEST + 1].encode(errors="replace").decode().replace("\0", "")


@dataclass
class _Typed:
    """What the cells' sources say. A ``computed`` answer is an expression, whose value only a record has."""

    student: str = ""
    boxes: set[str] = field(default_factory=set)
    literal: dict[str, str] = field(default_factory=dict)
    computed: dict[str, str] = field(default_factory=dict)
    doubts: dict[str, None] = field(default_factory=dict)
    parsed: int = 0

    def read(self, source: str) -> None:
        labels = _CALL.findall(source)
        self.boxes.update(filter(None, labels))
        if not labels or _UNTOUCHED.fullmatch(source):
            return
        self.parsed += len(source)
        try:
            if self.parsed > _MOST_PARSED:
                raise ValueError("too long")
            calls = list(_calls(source))
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            self.doubts[f"The cell for {_clean(labels[0]) or 'the ID'} was changed and cannot be read."] = (
                None
            )
            return
        for label, text, is_literal in calls:
            if not label:
                self.student = text.strip() if is_literal else self.student
            elif is_literal and self.literal.setdefault(label, text) != text:
                self.doubts[f"Copies of the cell for {label} hold different answers."] = None
                self.literal[label] = text
            elif not is_literal:
                self.computed[label] = text

    def over(self, records: Mapping[str, Answer]) -> dict[str, Answer]:
        """The records, overruled by what was typed into the cells."""
        answers = {label: Answer(0, text) for label, text in self.computed.items()}
        answers |= {label: each for label, each in records.items() if each.text or label not in answers}
        for label, text in self.literal.items():
            answers[label] = Answer(answers[label].sequence if label in answers else 0, text)
        return answers


def _calls(source: str) -> Iterator[tuple[str, str, bool]]:
    """The label (none for the ID) and text of each call that is filled in, and whether it is a literal."""
    source = re.sub(r"(?m)^[%!].*", "", source.strip())
    with warnings.catch_warnings(action="ignore"):
        statements = ast.parse(source).body
    for statement in statements:
        match statement:
            case ast.Expr(
                ast.Call(ast.Attribute(ast.Name("paper"), "box" | "start" as name), args, keywords)
            ):
                values = [*args, *(keyword.value for keyword in keywords)]
            case _:
                continue
        label = str(getattr(values.pop(0), "value", "?")) if name == "box" and values else ""
        if len(values) > 1:
            raise ValueError("a number with a comma in it")
        for value in values:
            constant = value.value if isinstance(value, ast.Constant) else None
            text = constant if isinstance(constant, str) else ast.get_source_segment(source, value) or ""
            if text.strip() and text != "None":
                is_number = re.fullmatch(r"[-+]?[\d.]+(e[-+]?\d+)?", text)
                yield (
                    _clean(label),
                    _clean(text.removeprefix("\n")),
                    isinstance(constant, str) or bool(is_number),
                )
