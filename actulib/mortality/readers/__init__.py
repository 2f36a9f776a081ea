"""A user's own tables: files, the Society of Actuaries' collection, and tables saved under a name."""

import os
import re
from typing import Any, Literal

from actulib.errors import ActulibError
from actulib.mortality import catalogue
from actulib.mortality.base import Mortality
from actulib.mortality.readers.options import Options
from actulib.mortality.readers.saved import save_table, saved_names, saved_table
from actulib.mortality.tables import LifeTable

__all__ = ["find", "is_source", "open_table", "read_table", "save_table", "saved_names"]

_SOURCE = re.compile(r"^\s*soa:|[/\\]|\.(?:csv|tsv|txt|xls[xmb]?|ods|xml|xtbml)$", re.IGNORECASE)


def read_table(
    path: str | os.PathLike[str],
    *,
    select_by: Literal["entry", "attained", "entry-throughout"] | None = None,
    per: int | None = None,
    column: str | None = None,
    kind: Literal["q", "l"] | None = None,
    sheet: str | int | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    name: str | None = None,
) -> LifeTable:
    """A table of q or l from a CSV, TSV, Excel or XTbML file, or from ``"soa:ID"``.

    A select table comes back with its select rates in use; ``.ultimate`` gives the others. No other argument
    is needed unless the file is ambiguous, and then the message names it.

    - ``select_by``: the row for age x holds q[x]+1 (``"entry"``) or q[x-1]+1 (``"attained"``). With
      ``"entry-throughout"`` it holds q[x]+1, and its ultimate rate is for the end of the select period.
    - ``per``: 1, 100 or 1000, for rates per unit, per cent or per mille.
    - ``column``: a heading, a word in or over the headings (such as "Females"), or a column's letter.
    - ``kind``: whether the figures are rates or numbers alive.
    - ``sheet``: a worksheet's name, or the number of a part of an XTbML file.
    - ``decimal`` and ``encoding``: the decimal mark, and the encoding of a text file.
    - ``name``: what to call the table in working. By default it is named after the file.

    >>> import tempfile
    >>> from pathlib import Path
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = Path(folder, "mine.csv").write_text("Age;q per mille\\n90;170,2\\n91;184,7")
    ...     read_table(Path(folder, "mine.csv")).q(91)
    0.1847
    """
    from actulib.mortality.readers.files import read

    return read(path, Options(select_by, per, column, kind, sheet, decimal, encoding), name)


def is_source(name: str) -> bool:
    """Whether a table's name is a file or ``soa:ID``. A known name comes before a bare file name."""
    if _SOURCE.search(name):
        return not catalogue.bundled(name)
    return os.path.isfile(name) and not (catalogue.bundled(name) or saved_table(name))  # noqa: PTH113


def find(name: str) -> Mortality | None:
    """The table in that file or saved under that name, if there is one."""
    return read_table(name) if is_source(name) else saved_table(name)


def open_table(name: str, **options: Any) -> Mortality:
    """Any table by name, with the arguments of :func:`read_table` if it is a file."""
    if not options:
        return catalogue.table(name)
    if not is_source(name):
        raise ActulibError(
            f"{', '.join(options)} can be given only for a table's file, which {name!r:.60} is not."
        )
    return read_table(name, **options)
