"""The file in which a lecturer says what an assignment holds."""

import re
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass
from difflib import get_close_matches
from math import isfinite
from pathlib import Path
from typing import Any
from unicodedata import normalize

from actulib import practice
from actulib.errors import ActulibError
from actulib.grading.names import counted, digest, is_garbled
from actulib.mortality import Mortality, readers, to_record
from actulib.practice import Exercise
from actulib.spreadsheet import decode, read_bytes

MOST_VARIANTS = 1000
_KINDS = ("number", "notation", "working", "choice", "table", "code")
_SETTINGS = ("title", "exercises", "instructions", "files", "table", "table_values", "seed", "variants")
_TABLE_SETTINGS = ("file", "name", "select_by", "per", "column", "kind", "sheet", "decimal", "encoding")
_WANTED = {
    str: "text in quotes",
    int: "a whole number",
    bool: "true or false",
    list: "a list in square brackets",
}


@dataclass(frozen=True)
class Entry:
    """An exercise by its ``id``, or ``count`` of them from a ``lesson``. Each is worth ``marks`` if given."""

    id: str = ""
    lesson: int | str | None = None
    count: int = 1
    kinds: tuple[str, ...] = ()
    marks: float | None = None


@dataclass(frozen=True)
class Spec:
    """What a spec file says. ``variants`` is the most sets of numbers that a question may have."""

    path: Path
    title: str
    entries: tuple[Entry, ...]
    instructions: str = ""
    table: Mortality | None = None
    table_values: bool = False
    seed: str = ""
    variants: int | None = None

    def recipe(self) -> dict[str, Any]:
        """The settings that must not change once papers have been set, as JSON holds them."""
        return {
            "title": self.title,
            "exercises": [asdict(entry) | {"kinds": list(entry.kinds)} for entry in self.entries],
            "table": None if self.table is None else digest(to_record(self.table)),
            "table_values": self.table_values,
            "seed": self.seed,
        }

    def chosen(self, *, with_code: bool = False) -> list[tuple[Exercise, float | None]]:
        """The exercises, which are the same for the whole class, each with the marks it is given."""
        taken = {practice.get(entry.id).id for entry in self.entries if entry.id}
        chosen = []
        for entry in self.entries:
            found = [practice.get(entry.id)] if entry.id else self._drawn(entry, taken, with_code)
            if "code" in found[0].kinds and not with_code:
                raise ActulibError(
                    f"The exercise {found[0].id!r} asks for code, which must be run to be marked. "
                    "Take it out of the spec, or use --nbgrader."
                )
            taken |= {each.id for each in found}
            chosen += [(each, entry.marks) for each in found]
        return chosen

    def _drawn(self, entry: Entry, taken: Collection[str], with_code: bool) -> list[Exercise]:
        allowed = set(entry.kinds or _KINDS) - (set() if with_code else {"code"})
        lesson = practice.exercises(entry.lesson)
        suitable = [each for each in lesson if each.id not in taken and allowed.issuperset(each.kinds)]
        if len(suitable) < entry.count:
            raise ActulibError(
                f"Lesson {entry.lesson} has {counted(len(suitable), 'exercise')} left that can be set here, "
                f"and the spec draws {entry.count}. 'actulib exercise list' shows them all."
            )
        picked = sorted(suitable, key=lambda each: digest(self.title, self.seed, each.id))[: entry.count]
        return [each for each in suitable if each in picked]


def read_spec(path: Path) -> Spec:
    """The spec in a TOML file. Its files of exercises are run, and its paths start from its own folder."""
    settings = _parsed(path)
    try:
        return _spec(_known(settings, _SETTINGS, "a setting"), path.absolute())
    except ActulibError as error:
        raise ActulibError(f"{path.name}: {error}") from error


def _parsed(path: Path) -> dict[str, Any]:
    content = read_bytes(path)
    if content.startswith((b"PK\x03\x04", b"{\\rtf")):
        raise ActulibError(f"{path.name} is not plain text. Save the spec from a text editor, as UTF-8.")
    text, guess = decode(content, path.name)
    if guess and (guess != "cp1252" or is_garbled(text)):
        raise ActulibError(f"{path.name} is not UTF-8 text. Save it again with the encoding UTF-8.")
    text = re.sub(r"\r*\n|\r", "\n", text).replace("\u00a0", " ")
    text = normalize("NFC", re.sub("[\ufeff\u200b\x1a]", "", text))
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        place = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1] if place else ""
        if re.search("[“”‘’]", line):
            advice = 'Use straight quotes ("), not curly ones.'
        elif "\\" in line:
            advice = "Write a path with / in place of \\, and put text that holds \\ in single quotes."
        else:
            advice = 'A spec looks like: title = "Week 3" and, on the next line, exercises = ["an-id"].'
        raise ActulibError(f"{path.name} is not valid TOML: {error}. {advice}") from None


def _known(settings: Mapping[str, Any], names: Collection[str], what: str) -> dict[str, Any]:
    """The settings under their proper names. One that is misspelt must not be passed over."""
    found = {}
    for written, value in settings.items():
        name = re.sub("[- ]", "_", written.strip().lower())
        if name not in names:
            near = get_close_matches(name, names, n=1)
            if name in _SETTINGS:
                advice = "Move it above the first line in square brackets."
            else:
                advice = f"Did you mean {near[0]!r}?" if near else f"The choices are {', '.join(names)}."
            raise ActulibError(f"{written!r:.40} is not {what}. {advice}")
        if name in found:
            raise ActulibError(f"{name} is given twice.")
        found[name] = value
    return found


def _setting(settings: Mapping[str, Any], name: str, kind: type, default: Any = None) -> Any:
    value = settings.get(name, default)
    if kind is list and isinstance(value, str):
        return [value]
    if value is not None and type(value) is not kind:
        raise ActulibError(f"{name} must be {_WANTED[kind]}, not {value!r:.40}.")
    return value


def _spec(settings: Mapping[str, Any], path: Path) -> Spec:
    folder = path.parent
    title = " ".join(_setting(settings, "title", str, "").split())
    if not title:
        raise ActulibError('give the assignment a title, such as title = "Week 3".')
    entries = tuple(map(_entry, _setting(settings, "exercises", list, [])))
    if not entries:
        raise ActulibError('list at least one exercise, as in exercises = ["an-id", {lesson = 3}].')
    variants = _setting(settings, "variants", int)
    if variants is not None and not 1 <= variants <= MOST_VARIANTS:
        raise ActulibError(f"variants must be from 1 to {MOST_VARIANTS}, not {variants}.")
    for file in _setting(settings, "files", list, []):
        practice.load(_beside(folder, file))
    return Spec(
        path,
        title,
        entries,
        _setting(settings, "instructions", str, "").strip(),
        _table(settings["table"], folder) if "table" in settings else None,
        _setting(settings, "table_values", bool, False),
        str(settings.get("seed", "")),
        variants,
    )


def _entry(item: object) -> Entry:
    if not isinstance(item, str | dict):
        raise ActulibError(f"an exercise is an id in quotes or {{lesson = 3}}, not {item!r:.40}.")
    names = ("id", "lesson", "count", "kinds", "marks")
    given = _known({"id": item} if isinstance(item, str) else item, names, "a setting of an exercise")
    id = _setting(given, "id", str, "").strip().lower()
    if bool(id) == ("lesson" in given) or (id and given.keys() & {"count", "kinds"}):
        raise ActulibError(f"give either an id, or a lesson with any count and kinds, not {item!r:.80}.")
    marks, count = given.get("marks"), _setting(given, "count", int, 1)
    if marks is not None and not (type(marks) in (int, float) and isfinite(marks) and marks > 0):
        raise ActulibError(f"marks must be a number above 0, without quotes, not {marks!r:.40}.")
    if count < 1:
        raise ActulibError(f"count must be at least 1, not {count}.")
    kinds = tuple(_setting(given, "kinds", list, []))
    if unknown := [kind for kind in kinds if kind not in _KINDS]:
        raise ActulibError(f"kinds are chosen from {', '.join(_KINDS)}, not {unknown[0]!r:.40}.")
    lesson = given.get("lesson")
    return Entry(id, lesson if isinstance(lesson, int | None) else str(lesson), count, kinds, marks)


def _table(setting: object, folder: Path) -> Mortality:
    if not isinstance(setting, str | dict):
        raise ActulibError(f"table must be a table's name or a file, in quotes, not {setting!r:.40}.")
    given = {"file": setting} if isinstance(setting, str) else setting
    options = _known(given, _TABLE_SETTINGS, "a setting of the table")
    name = _setting(options, "file", str, "")
    if not name:
        raise ActulibError('say which table to read, as in file = "rates.csv".')
    del options["file"]
    file = _beside(folder, name)
    is_file = file.is_file() or (readers.is_source(name) and not name.lower().startswith("soa:"))
    return readers.open_table(str(file.absolute()) if is_file else name, **options)


def _beside(folder: Path, name: object) -> Path:
    if not isinstance(name, str) or "\0" in name:
        raise ActulibError(f"the name of a file goes in quotes, unlike {name!r:.40}.")
    return folder / Path(name.strip().replace("\\", "/")).expanduser()
