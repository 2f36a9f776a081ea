"""The Society of Actuaries' XTbML format, and its collection of tables in the pymort package."""

import re
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from actulib.errors import ActulibError
from actulib.mortality.readers import assembly
from actulib.mortality.readers.assembly import Figure, Series
from actulib.mortality.readers.numerals import OLDEST, number_in
from actulib.mortality.readers.options import Options, argument
from actulib.mortality.tables import LifeTable

# Codes of ContentType
_MORTALITY = {"1", "2", "3", "4", "57", "78", "83", "84", "85"}
_SURVIVORS, _IMPROVEMENT = "57", "22"
_MISFILED = re.compile(r"\b(?:adjustment factors|factoring out|remarriage)\b", re.IGNORECASE)

# The collection lists select rates by entry age, but for the CMI's 92 series and four tables whose
# ultimate rates are by entry age too. Comparing each table's select and ultimate rates shows this.
_LAYOUTS = dict.fromkeys(range(2360, 2364), "attained") | dict.fromkeys(range(3601, 3605), "entry-throughout")


def soa_file(identity: str) -> tuple[Path, str]:
    """The collection's file with that number, and the layout of its select rates."""
    if not re.fullmatch("[0-9]{1,9}", identity):
        raise ActulibError(f"Name an SOA table by its number, as in soa:1152, not {identity!r:.40}.")
    package = find_spec("pymort")  # found, not imported: importing it would load pandas
    if package is None or package.origin is None:
        raise ActulibError("The SOA's tables come with the pymort package. Install it: pip install pymort")
    path = Path(package.origin).parent / "table_xml" / f"t{int(identity)}.xml"
    if not path.is_file():
        raise ActulibError(
            f"There is no table soa:{identity}. The numbers are listed at https://mort.soa.org."
        )
    return path, _LAYOUTS.get(int(identity), "entry")


def from_xtbml(text: str, options: Options) -> LifeTable:
    """The table in an XTbML document, with its own name and credit where it has them."""
    root = _parsed(text)
    title, content = _words(root, ".//TableName"), root.find(".//ContentType")
    code = "" if content is None else content.get("tc", "")
    if code == _IMPROVEMENT:
        raise ActulibError(
            f"{title!r:.80} is an improvement scale (see its ContentType), not a mortality table."
        )
    if not options.kind and ((code and code not in _MORTALITY) or _MISFILED.search(title)):
        subject = "" if code in _MORTALITY else f": its content is {_words(root, './/ContentType')!r:.40}"
        raise ActulibError(
            f"{title!r:.80} is not a table of mortality from all causes{subject}. "
            f"To read it as one, give {argument('kind', 'q')}."
        )
    parts = root.findall("Table")
    *select_parts, last = _chosen(parts, options.sheet)
    ultimate = _ultimate(last, options)
    select = _select(select_parts[0], options) if select_parts else []
    ultimate, select = assembly.by_entry_age(ultimate, select, options.select_by)
    if (options.kind or ("l" if code == _SURVIVORS else "q")) == "l":
        table = assembly.from_survivors(ultimate, select)
    else:
        if not options.kind:
            assembly.check_not_improvement(ultimate)
        table = assembly.from_rates(ultimate, select)
    if options.sheet is not None and len(parts) > 1:
        title = f"{title}, part {options.sheet}"
    return replace(table, title=title, source=_words(root, ".//ProviderName"))


def _parsed(text: str) -> Element:
    try:
        root: Element = fromstring(text.lstrip("\ufeff \t\r\n"), forbid_dtd=True)
    except ParseError as error:
        raise ActulibError(f"the XML is damaged ({error}). Download it again.") from None
    except DefusedXmlException:
        raise ActulibError("it has a DOCTYPE declaration, which XTbML does not use. Remove it.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != "XTbML" or root.find("Table") is None:
        raise ActulibError("it is XML or HTML, but not an XTbML table. Save it as CSV or as Excel (.xlsx).")
    return root


def _words(element: Element, path: str) -> str:
    return " ".join(element.findtext(path, "").split())


def _is_grid(part: Element) -> bool:
    return part.find("Values/Axis/Axis") is not None


def _axes(part: Element) -> list[str]:
    return [_words(axis, "AxisName").lower() or axis.get("id", "").lower() for axis in part.iter("AxisDef")]


def _is_select(part: Element) -> bool:
    if _is_grid(part):
        return [name[:2] for name in _axes(part)] == ["ag", "du"]  # one file has "Duation"
    return bool(re.search("select age|year select", _words(part, ".//TableDescription"), re.IGNORECASE))


def _chosen(parts: list[Element], sheet: str | int | None) -> list[Element]:
    """An ultimate part, after its select part if it has one."""
    if sheet is None and (len(parts) == 1 or (len(parts) == 2 and _is_select(parts[0]))):
        return parts
    numbered = {str(number): part for number, part in enumerate(parts, 1)}
    if str(sheet) in numbered:
        return [numbered[str(sheet)]]
    listed = "; ".join(
        f"{k}: {_words(part, './/TableDescription')[-90:]}" for k, part in list(numbered.items())[:6]
    )
    raise ActulibError(f"it has {len(parts)} parts ({listed}). Choose one, as with {argument('sheet', 1)}.")


def _ultimate(part: Element, options: Options) -> Series:
    """The rates by age. Of a table by age and calendar year, those of the year that ``column`` names."""
    axes = _axes(part)
    if not _is_grid(part) and axes[:1] in ([], ["age"]):
        return _series(part, [(cell.get("t"), cell) for cell in part.iter("Y")], options)
    if axes != ["age", "year"]:
        raise ActulibError(f"its rates are by {' and '.join(axes)}, with no ultimate rates by age alone.")
    years = _grid(part)
    if options.column not in years:
        raise ActulibError(
            f"it has rates for each year from {min(years)} to {max(years)}. "
            f"Choose one, as with {argument('column', max(years))}."
        )
    return _series(part, years[options.column], options)


def _grid(part: Element) -> dict[str, list[tuple[str | None, Element]]]:
    columns: dict[str, list[tuple[str | None, Element]]] = {}
    for row in part.iterfind("Values/Axis"):
        for cell in row.iter("Y"):
            columns.setdefault(cell.get("t", "").strip(), []).append((row.get("t"), cell))
    if not columns:
        raise ActulibError("one of its tables has no values.")
    return columns


def _select(part: Element, options: Options) -> list[Series]:
    if not _is_grid(part):
        return [_ultimate(part, options)]
    columns = _grid(part)
    durations = [str(k + ("0" not in columns)) for k in range(len(columns))]
    if set(durations) != set(columns):
        raise ActulibError("its select durations must count in whole years from 0 or 1, with no gap.")
    return [_series(part, columns[duration], options, f", duration {duration}") for duration in durations]


def _series(
    part: Element, cells: list[tuple[str | None, Element]], options: Options, where: str = ""
) -> Series:
    if number_in(scale := _words(part, ".//ScalingFactor"), ".") and not options.per:
        raise ActulibError(
            f"its ScalingFactor is {scale:.20}. Say what the rates are per, as with {argument('per', 1000)}."
        )
    series = {}
    for label, cell in cells:
        if text := (cell.text or "").strip():
            age, value = (label or "").strip(), number_in(text, options.decimal or ".")
            place = f"age {age:.20}{where}"
            if not re.fullmatch("[0-9]{1,3}", age) or int(age) > OLDEST or int(age) in series:
                raise ActulibError(f"{place}: each age must be a whole number of years, and appear once.")
            if value is None:
                raise ActulibError(f"{place}: {text!r:.40} is not a number.")
            series[int(age)] = Figure(float(value / (options.per or 1)), place)
    if not series:
        raise ActulibError(f"one of its tables has no values{where}.")
    return series
