"""Tables kept under a name in the user's own folder."""

import os
import re
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from actulib.errors import ActulibError
from actulib.home import home
from actulib.mortality import catalogue
from actulib.mortality.base import Mortality
from actulib.mortality.catalogue import name_key
from actulib.mortality.records import from_record, to_record
from actulib.mortality.tables import LifeTable
from actulib.storage import DamagedFile, read_versioned, write_versioned

VERSION = 1
LONGEST_NAME = 50
_VIEWS = ("select", "ultimate", "ult")


def save_table(
    table: "Mortality | str | os.PathLike[str]", name: str, *, overwrite: bool = False
) -> Mortality:
    """Keep a table, so that its name serves wherever a bundled table's does.

    As with AM92, the name alone gives the ultimate rates, and the name with "Select" the select ones.

    >>> from actulib import table
    >>> save_table(LifeTable.from_q([0.25, 0.5], first_age=90), "Very old")
    <LifeTable 'Very old', ages 90 to 92>
    >>> table("very old").q(91)
    0.5
    """
    mortality, name = catalogue.table(table), _checked(name)
    if isinstance(mortality, LifeTable):
        mortality = replace(mortality, title=name)
    path = _path(name_key(name))
    record = to_record(mortality.select if mortality.has_select else mortality)
    if path.exists() and not overwrite and _read(path)[1] != from_record(record):
        raise ActulibError(
            f"Another table is already saved as {name!r}. Choose a new name, "
            "or replace it with overwrite=True (--overwrite)."
        )
    try:
        write_versioned(path, VERSION, {"name": name, "mortality": record})
    except OSError as error:
        raise ActulibError(
            f"The table cannot be saved in {path.parent}: {error.strerror}. "
            "Set ACTULIB_HOME to another folder."
        ) from None
    return mortality


def saved_table(name: str) -> Mortality | None:
    """The saved table of that name, if there is one."""
    key = name_key(name)
    for view in ("", *_VIEWS):
        if key.endswith(view) and len(key) < 2 * LONGEST_NAME and _is_saved(key.removesuffix(view)):
            mortality = _read(_path(key.removesuffix(view)))[1]
            return mortality.select if view == "select" else mortality.ultimate
    return None


def saved_names() -> list[str]:
    """The names of the saved tables that can be read, with "Select" names for those that have such rates."""
    names = []
    for path in sorted((home() / "tables").glob("table-*.json")):
        try:
            name, mortality = _read(path)
        except (ActulibError, OSError):
            continue
        names += [name, f"{name} Select"] if mortality.has_select else [name]
    return names


def _checked(name: str) -> str:
    if not isinstance(name, str) or not re.fullmatch(r"[^\W_][\w ()%+.,'–-]*", name.strip()):
        raise ActulibError(f"{name!r:.60} cannot name a table: use letters, digits, spaces and hyphens.")
    name = " ".join(name.split())
    if len(name) > LONGEST_NAME:
        raise ActulibError(f"A table's name may have at most {LONGEST_NAME} characters.")
    if re.search(r"\b(select|ultimate|ult)\W*$", name, re.IGNORECASE):
        raise ActulibError(
            f"Leave the last word off {name!r}: adding Select or Ultimate to a saved name chooses its rates."
        )
    if re.search(r"\.[a-z]{3,5}$", name, re.IGNORECASE):
        raise ActulibError(f"{name!r} looks like a file. Give the file first, then a name without an ending.")
    if catalogue.bundled(name):
        raise ActulibError(f"{name!r} is the name of a bundled table. Choose another.")
    return name


def _path(key: str) -> Path:
    return home() / "tables" / f"table-{key}.json"  # the prefix avoids names that Windows reserves


def _is_saved(key: str) -> bool:
    return len(key.encode()) < 240 and _path(key).is_file()


def _read(path: Path) -> tuple[str, Mortality]:
    status = path.stat()
    return _read_once(path, (status.st_ino, status.st_mtime_ns, status.st_size))


@lru_cache(maxsize=16)
def _read_once(path: Path, _edition: tuple[int, ...]) -> tuple[str, Mortality]:
    try:
        content = read_versioned(path, VERSION)
        name, mortality = content["name"], from_record(content["mortality"])
        mortality.q(mortality.first_age)
    except (DamagedFile, LookupError, TypeError) as error:
        raise DamagedFile(
            f"{path} is damaged. Save the table again, with overwrite=True (--overwrite)."
        ) from error
    return str(name), mortality
