"""Finding a table by name."""

import os
from dataclasses import replace
from functools import cache
from pathlib import Path

from actulib.errors import ActulibError
from actulib.mortality.base import Mortality
from actulib.mortality.laws import G82, StandardModel
from actulib.mortality.tables import LifeTable

DATA = Path(__file__).parent / "data"

_FILES = ("AM92", "PMA92C20", "PFA92C20", "ELT15 Males", "ELT15 Females", "A1924-29", "A1949-52", "A1967-70")
_LAWS = {
    "Standard Ultimate": StandardModel(),
    "Standard Select": StandardModel(uses_select=True),
    "G82": G82(),
}
_ALIASES = {
    "SULT": "Standard Ultimate",
    "Standard Ultimate Life Table": "Standard Ultimate",
    "Standard Ultimate Survival Model": "Standard Ultimate",
    "SSSM": "Standard Select",
    "Standard Select Survival Model": "Standard Select",
    "ELT15 Male": "ELT15 Males",
    "ELT15 Female": "ELT15 Females",
}


def name_key(name: str) -> str:
    """A name with its case, spacing and punctuation removed."""
    return "".join(character for character in name.casefold() if character.isalnum())


_TITLES = {name_key(name): name for name in (*_FILES, *_LAWS)} | {
    name_key(alias): name for alias, name in _ALIASES.items()
}


def table(name: "str | os.PathLike[str] | Mortality") -> Mortality:
    """A bundled table, a saved one, ``"soa:ID"`` or a file. Names ignore case and spacing.

    A bundled name alone gives the ultimate rates; add "Select" for the select ones.

    >>> table("am92 select")
    <LifeTable 'AM92 Select', ages 17 to 120>
    """
    if isinstance(name, Mortality):
        return name
    if not isinstance(name, str | os.PathLike):
        raise ActulibError(f"Mortality must be a table's name, a table or a law, not {name!r:.60}.")
    name = os.fspath(name)
    if found := bundled(name):
        return found
    from difflib import get_close_matches

    from actulib.mortality import readers

    if found := readers.find(name):
        return found
    known = {name_key(title): title for title in (*table_names(), *readers.saved_names())}
    nearest = [known[key] for key in get_close_matches(name_key(name), known, cutoff=0.5)]
    advice = (
        f"Did you mean {' or '.join(map(repr, nearest))}?"
        if nearest
        else f"Try one of: {', '.join(known.values())}."
    )
    raise ActulibError(f"There is no table called {name!r:.80}. {advice}")


def table_names() -> list[str]:
    """The names of the bundled tables."""
    views = (view for title in _FILES for view in (_load(title).ultimate, _load(title)))
    return [*dict.fromkeys(view.name for view in views), *_LAWS]


def bundled(name: str) -> Mortality | None:
    """The bundled table of that name, if there is one."""
    key = name_key(name)
    if key in _TITLES:
        return _LAWS.get(_TITLES[key]) or _load(_TITLES[key]).ultimate
    for ending in ("select", "ultimate", "ult"):
        if key.endswith(ending) and (found := _TITLES.get(key.removesuffix(ending))):
            mortality = _LAWS.get(found) or _load(found)
            return mortality.select if ending == "select" else mortality.ultimate
    return None


@cache
def _load(title: str) -> LifeTable:
    import json

    stored = json.loads((DATA / f"{name_key(title)}.json").read_text(encoding="utf-8"))
    graduation = tuple(stored.pop("graduation", ()))
    return replace(LifeTable.from_q(**stored), graduation=graduation)
