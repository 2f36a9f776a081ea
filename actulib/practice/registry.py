"""Finding exercises: those of the bank, a module for each lesson, and those of a lecturer's own files."""

import re
import sys
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from hashlib import sha256
from importlib import import_module
from importlib.machinery import SourceFileLoader
from os import PathLike
from pathlib import Path
from types import CodeType, ModuleType

from actulib.errors import ActulibError
from actulib.practice.definition import COLLECTED, Exercise, located

BANK = Path(__file__).parent / "bank"

_loaded: dict[Path, list[Exercise]] = {}


def exercises(lesson: int | str | None = None) -> list[Exercise]:
    """Every exercise, or those of one lesson: the bank's in order, then any that were loaded.

    >>> exercises(3)[0].lesson
    3
    """
    if lesson is None:
        found = [each for name in _modules() for each in _bank(name)]
        return found + [each for listed in _loaded.values() for each in listed]
    if not (digits := re.fullmatch(r"(\d{1,3})(-[\w-]*)?", str(lesson).strip())):
        raise ActulibError(f"A lesson is given by its number, such as 3, not {lesson!r:.60}.")
    number = int(digits[1])
    found = [each for name in _modules() if _lesson(name) == number for each in _bank(name)]
    return found + [each for listed in _loaded.values() for each in listed if each.lesson == number]


def get(id: str) -> Exercise:
    """The exercise with that id."""
    wanted = str(id).strip().lower()
    for listed in _loaded.values():
        for each in listed:
            if each.id == wanted:
                return each
    if found := _in_bank(wanted):
        return found
    everything = {each.id: each for each in exercises()}
    if wanted in everything:
        return everything[wanted]
    nearest = get_close_matches(wanted, everything, cutoff=0.5)
    advice = (
        f"Did you mean {' or '.join(map(repr, nearest))}?"
        if nearest
        else "The command 'actulib exercise list' shows them all."
    )
    raise ActulibError(f"There is no exercise called {id!r:.80}. {advice}")


def load(path: str | PathLike[str]) -> list[Exercise]:
    """Run a Python file of exercises and add them to the bank. Loading it again replaces them.

    The file runs with your own permissions, so load only files that you trust.
    """
    file = Path(path).expanduser().resolve()
    if not file.is_file():
        raise ActulibError(f"There is no file {file}: give the path of a Python file of exercises.")
    found = _defined(_run(file))
    if not found:
        raise ActulibError(f"{file.name} has no exercises: put @exercise(...) above each one's function.")
    others = {each.id: source.name for source in _loaded.keys() - {file} for each in _loaded[source]}
    for each in found:
        if place := "the bank" if _in_bank(each.id) else others.get(each.id):
            raise ActulibError(f"The id {each.id!r} in {file.name} is also used in {place}: choose another.")
        others[each.id] = file.name
    _loaded[file] = found
    return list(found)


class _FreshLoader(SourceFileLoader):
    """Reads the source every time and leaves no cache beside it, so that a quick edit is never missed."""

    def get_code(self, fullname: str) -> CodeType:
        return self.source_to_code(self.get_data(self.path), self.path)


def _run(file: Path) -> ModuleType:
    module = ModuleType(f"actulib_exercises_{sha256(bytes(file)).hexdigest()[:12]}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module
    try:
        _FreshLoader(module.__name__, str(file)).exec_module(module)
    except Exception as error:
        raise ActulibError(located(error, str(file))) from error
    return module


def _defined(module: ModuleType) -> list[Exercise]:
    return list(vars(module).get(COLLECTED, ()))


@cache
def _modules() -> list[str]:
    return sorted(file.stem for file in BANK.glob("lesson[0-9][0-9]*.py"))


def _lesson(module: str) -> int:
    return int(module.removeprefix("lesson")[:2])


@cache
def _source(module: str) -> str:
    return (BANK / f"{module}.py").read_text(encoding="utf-8")


def _bank(module: str) -> list[Exercise]:
    return _defined(import_module(f"actulib.practice.bank.{module}"))


def _in_bank(id: str) -> Exercise | None:
    """The bank's exercise of that id. Only a module whose text has the id is imported."""
    likely: Iterator[str] = (module for module in _modules() if f'"{id}"' in _source(module))
    return next((each for module in likely for each in _bank(module) if each.id == id), None)
