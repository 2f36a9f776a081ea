"""The course's explorers. A module here defines some, and they appear as ``al.explore.<name>``."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from importlib import import_module
from importlib.resources import files

from actulib.widgets.sliders import Explorer

_DEFINITION = re.compile(r"^@explorer\(.*?^def (\w+)\(", re.MULTILINE | re.DOTALL)


def definitions() -> list[tuple[str, str]]:
    """Each explorer's name and module. They are read from the source, so that using one imports only it."""
    return sorted(
        (name, source.name.removesuffix(".py"))
        for source in files(__name__).iterdir()
        if source.name.endswith(".py") and not source.name.startswith("_")
        for name in _DEFINITION.findall(source.read_text("utf-8"))
    )


class Explorers:
    """Every explorer, as an attribute or by name. Iterating gives the names.

    >>> "variable_benefits" in explore
    True
    >>> list(explore["variable_benefits"].controls)
    ['growth', 'interest', 'age', 'term']
    """

    def __iter__(self) -> Iterator[str]:
        return (name for name, _ in definitions())

    def __dir__(self) -> list[str]:
        return list(self)

    def __getattr__(self, name: str) -> Explorer:
        modules = dict(definitions())
        if name not in modules:
            nearest = ", ".join(get_close_matches(name, modules) or modules)
            raise AttributeError(f"There is no explorer called {name!r}. Try: {nearest}.")
        found: Explorer = getattr(import_module(f"{__name__}.{modules[name]}"), name)
        return found

    __getitem__ = __getattr__

    def __repr__(self) -> str:
        return "\n".join(f"al.explore.{name}(): {self[name].description}" for name in self)


explore = Explorers()
