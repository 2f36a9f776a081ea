"""``actulib table``: print a page of a tables book."""

import re
from pathlib import Path

from actulib.cli.rates import Text, read_interest
from actulib.cli.switch import Switch
from actulib.cli.table_options import NO_OPTIONS, TableOptions
from actulib.errors import ActulibError
from actulib.notation import page
from actulib.spreadsheet import csv_text, write_csv
from actulib.valuation import Basis


def table(
    name_or_file: str,
    out: Path | None = None,
    /,
    *,
    interest: Text = None,
    ages: str | None = None,
    joint: str | None = None,
    csv: Switch = False,
    overwrite: Switch = False,
    reading: TableOptions = NO_OPTIONS,
) -> None:
    """Print a page of a tables book, for any table and rate of interest.

    Parameters
    ----------
    name_or_file
        A table, such as AM92. "AM92 Select" adds the select columns.
    out
        With --csv, the file to write.
    interest
        The effective yearly rate, such as 4%. Without it you get the life table alone.
    ages
        One age, or a range such as 40-65.
    joint
        A second life's table, for a page of joint life annuities.
    csv
        Give one wide table for a spreadsheet: on the screen, or in the file named next.
    overwrite
        Replace that file if it exists.
    """
    rate = read_interest(interest)
    if out and not csv:
        raise ActulibError(f"Name one table, in quotes if it has spaces. To write {out}, add --csv.")
    if out:
        _check_destination(out, overwrite)
    printed = page(Basis(reading.tables([name_or_file, *([joint] if joint else [])]), rate), _ages(ages))
    if out:
        write_csv(out, printed.rows())
        print(f"Wrote {out}.")
    else:
        print("\n".join(csv_text(printed.rows()).splitlines()) if csv else printed)


def _check_destination(out: Path, overwrite: bool) -> None:
    if out.is_dir() or out.suffix.lower() in (".xls", ".xlsx", ".ods"):
        raise ActulibError(f"--csv writes a CSV file, which {out} is not: give a name such as table.csv.")
    if out.name.lower() in ("select", "ultimate"):
        raise ActulibError('Put quotes round a name that has spaces, as in "AM92 Select".')
    if out.exists() and not overwrite:
        raise ActulibError(f"{out} exists already: choose another name, or add --overwrite.")


def _ages(text: str | None) -> range | None:
    if text is None:
        return None
    found = re.fullmatch(r"([0-9]{1,3})(?: *(?:[-–:]|to) *([0-9]{1,3}))?", text.strip())
    if not found:
        raise ActulibError(f"--ages takes one age, or a range such as 40-65, not {text!r:.40}.")
    youngest, oldest = sorted((int(found[1]), int(found[2] or found[1])))
    return range(youngest, oldest + 1)
