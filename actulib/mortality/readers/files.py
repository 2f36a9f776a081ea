"""Reading a table from a file, whatever its format."""

import os
import re
from dataclasses import replace
from pathlib import Path

from actulib import spreadsheet
from actulib.errors import ActulibError
from actulib.mortality.readers.options import Options
from actulib.mortality.readers.sheets import from_sheet, holds_table
from actulib.mortality.readers.xtbml import from_xtbml, soa_file
from actulib.mortality.tables import LifeTable


def read(source: str | os.PathLike[str], options: Options, name: str | None) -> LifeTable:
    """The table in a file or at ``soa:ID``. Every message starts with the file's name."""
    if not isinstance(source, str | os.PathLike):
        raise ActulibError(
            f"Give the name of the table's file, not a {type(source).__name__}. "
            "For figures that are already in Python, use LifeTable.from_q or LifeTable.from_l."
        )
    path, file = Path(source), Path(source).name
    if isinstance(source, str) and source.strip().lower().startswith("soa:"):
        path, layout = soa_file(source.partition(":")[2].strip())
        file, options = source.strip(), replace(options, select_by=options.select_by or layout)
    content = spreadsheet.read_bytes(path)
    xml = _xml(content, file, options.encoding)
    sheet = None if xml else _sheet(spreadsheet.parse_sheets(content, file, options.encoding), file, options)
    try:
        table = from_sheet(sheet, options) if sheet else from_xtbml(xml, options)
    except ActulibError as error:
        where = f"{file}, sheet {sheet.name!r}" if sheet and not sheet.delimiter else file
        raise ActulibError(f"{where}: {error}") from None
    title = name or (xml and table.title) or " ".join(filter(None, [path.stem, options.column]))
    return replace(table, title=str(title))


def _xml(content: bytes, file: str, encoding: str | None) -> str:
    """The text of an XML file, and nothing for any other."""
    if not re.match(rb"[\xef\xbb\xbf\xff\xfe\s\0]*<\0*[?!A-Za-z]", content):
        return ""
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']((?!utf)[\w-]+)""", content, re.IGNORECASE)
    return spreadsheet.decode(content, file, encoding or (declared[1].decode() if declared else None))[0]


def _sheet(sheets: list[spreadsheet.Sheet], file: str, options: Options) -> spreadsheet.Sheet:
    """The sheet named, or the only one that has figures by age."""
    if options.sheet is not None:
        return spreadsheet.choose_sheet(sheets, str(options.sheet), file)
    if len(sheets) > 1:
        sheets = [sheet for sheet in sheets if holds_table(sheet)] or sheets[:1]
    return sheets[0] if len(sheets) == 1 else spreadsheet.choose_sheet(sheets, None, file)
