"""``actulib assign``: set a class its own numbers."""

import os
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from actulib import grading
from actulib.cli.progress_bar import progress_bar
from actulib.cli.switch import Switch
from actulib.errors import ActulibError
from actulib.grading.names import counted

Reading = Annotated[str | None, Parameter(group="Reading the roster")]


def assign(
    spec: Path,
    /,
    *,
    out: Path,
    roster: Path | None = None,
    common: Switch = False,
    nbgrader: Switch = False,
    id_column: Reading = None,
    name_column: Reading = None,
    sheet: Reading = None,
    encoding: Reading = None,
) -> None:
    """Write each student an assignment with their own numbers.

    Parameters
    ----------
    spec
        A TOML file with at least title = "..." and exercises = ["an-id", ...].
    out
        The folder for key.json, which you keep, and students/, which you hand out. Use the same folder
        again to add late joiners.
    roster
        A CSV or Excel file with an ID and a name for each student, or an export from Moodle or Canvas.
    common
        Write one notebook for everyone, in which each student types their ID.
    nbgrader
        Write a source notebook for nbgrader instead, which can hold code questions. It needs no roster.
    id_column
        The heading of the IDs, if it is not found or another is wanted.
    name_column
        The heading of the names.
    sheet
        The worksheet, if several hold a list.
    encoding
        The encoding of a CSV file, such as cp1250.
    """
    if nbgrader and common:
        raise ActulibError("Choose --common or --nbgrader, not both.")
    if nbgrader:
        path = grading.export_nbgrader(spec, out)
        print(f"Wrote {path}, which holds the solutions. Every student gets the same numbers.")
        print(f"Next, in {out}: nbgrader generate_assignment {path.stem}")
        return
    if roster is None:
        raise ActulibError("Give the class list, as in --roster class.csv.")
    reading = {"id_column": id_column, "name_column": name_column, "sheet": sheet, "encoding": encoding}
    workers = os.cpu_count() or 1
    done = grading.assign(spec, roster, out, common=common, workers=workers, progress=progress_bar, **reading)
    print(*done.notes, sep="\n")
    listed = f": {', '.join(done.added)}" if 0 < len(done.added) <= 10 else ""
    print(f"Added {counted(len(done.added), 'student')}{listed}.")
    print(f"Hand out what is in {done.students}. Keep {done.key} to yourself: it holds the answers.")
