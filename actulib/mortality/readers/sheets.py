"""A life table from the columns of a CSV file or a worksheet."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

from actulib.errors import ActulibError
from actulib.mortality.readers import assembly
from actulib.mortality.readers.assembly import Figure, Series
from actulib.mortality.readers.columns import Column, find_columns
from actulib.mortality.readers.headings import IMPROVEMENT, is_entry_age, meaning, unit, words
from actulib.mortality.readers.numerals import decimal_marks, number_in
from actulib.mortality.readers.options import Options, argument
from actulib.mortality.tables import LifeTable
from actulib.spreadsheet import Row, Sheet


def holds_table(sheet: Sheet) -> bool:
    """Whether a sheet has figures by age, sound or not."""
    try:
        return bool(find_columns(sheet)[0])
    except ActulibError:
        return True


def from_sheet(sheet: Sheet, options: Options) -> LifeTable:
    """The table in a sheet. Where 1,234 can be read in two ways, only one of them may give a table."""
    columns, notes = find_columns(sheet)
    if not columns:
        raise ActulibError(
            "no table was found. It needs a column headed 'Age', with a row for each age, "
            "and a column of rates q or numbers alive l beside it."
        )
    ultimate, select = _chosen(_named(columns, options.column), options)
    texts = [text for column in (ultimate, *select) for _, text in column.cells.values()]
    marks = [options.decimal] if options.decimal else decimal_marks(texts)
    if len(marks) > 1 and (sheet.delimiter == "," or not (sheet.delimiter or "," in "".join(texts))):
        marks = ["."]
    tables, errors = [], []
    for mark in marks:
        try:
            tables.append(_Reading(ultimate, select, columns, notes, options, mark).table())
        except ActulibError as error:
            errors.append(error)
    if len(tables) == 1:
        return tables[0]
    advice = f"Give the decimal mark: {argument('decimal', '.')} or {argument('decimal', ',')}."
    if errors:
        raise ActulibError(f"{errors[0]} {advice}") if len(marks) > 1 else errors[0]
    row, text = next(cell for cell in ultimate.cells.values() if len(decimal_marks([cell[1]])) > 1)
    raise ActulibError(f"row {row}: the mark in {text} may separate decimals or thousands. {advice}")


def _named(columns: list[Column], name: str | None) -> list[Column]:
    """The columns with that heading, or else those words in or over their heading, or else that letter."""
    if name is None:
        return columns
    wanted = set(words(name))
    found = (
        [column for column in columns if column.heading.casefold() == name.strip().casefold()]
        or [column for column in columns if wanted <= set(words(column.heading))]
        or [column for column in columns if wanted <= set(words(f"{column.above} {column.heading}"))]
        or [column for column in columns if column.letter == name.upper()]
    )
    if not found:
        raise ActulibError(f"no column of figures is called {name!r:.60}. There are: {_listed(columns)}.")
    return found


def _labels(columns: Sequence[Column]) -> list[str]:
    """The shortest names that tell the columns apart."""
    for labels in ([c.heading for c in columns], [f"{c.above} {c.heading}".strip() for c in columns]):
        if all(labels) and len(set(labels)) == len(labels):
            return labels
    return [column.letter for column in columns]


def _listed(columns: Sequence[Column]) -> str:
    return ", ".join(f"{label!r:.60}" for label in _labels(columns)[:12]) + ", ..." * (len(columns) > 12)


def _chosen(columns: list[Column], options: Options) -> tuple[Column, list[Column]]:
    """The ultimate column, and the select ones in order. Rates are preferred to numbers alive."""
    meanings = [(column, meaning(column.heading)) for column in columns]
    groups = []
    for kind in [options.kind] if options.kind else ["q", "l"]:
        of_kind = [(column, said) for column, said in meanings if said.kind in (kind, None)]
        ultimate = [column for column, said in of_kind if said.duration is None and said.kind]
        if ultimate:
            groups.append((ultimate, [column for column, said in of_kind if said.duration is not None]))
    if not groups:
        usable = [pair for pair in meanings if pair[1].kind in (None, "L", options.kind or pair[1].kind)]
        usable = [pair for pair in usable if pair[1].kind != "other"] or (meanings if options.kind else [])
        groups.append(
            (
                [c for c, said in usable if said.duration is None],
                [c for c, said in usable if said.duration is not None],
            )
        )
    ultimate, select = max(groups, key=lambda group: bool(group[1]))
    if not ultimate:
        raise _no_ultimate(columns, select)
    if len(ultimate) > 1:
        raise ActulibError(
            f"several columns could be the table: {_listed(ultimate)}. "
            f"Choose one, as with {argument('column', _labels(ultimate)[0][:60])}."
        )
    unknown = [column for column, said in meanings if not said.kind and column not in ultimate]
    if options.select_by and unknown and not select:
        raise ActulibError(
            f"no heading among {_listed(unknown)} names a select year. Use 'Duration 0' and so on."
        )
    select.sort(key=lambda column: meaning(column.heading).duration or 0)
    durations = [meaning(column.heading).duration or 0 for column in select]
    in_symbols = bool(select) and "[" in select[0].heading
    if select and (durations[0] > (not in_symbols) or any(b != a + 1 for a, b in pairwise(durations))):
        raise ActulibError(
            f"the select columns must give each duration once, from the first, not {_listed(select)}. "
            "Correct the headings, or choose among the columns with column= (--column)."
        )
    return ultimate[0], select


def _no_ultimate(columns: list[Column], select: list[Column]) -> ActulibError:
    if select:
        return ActulibError(
            f"there are select columns ({_listed(select)}) but no ultimate rates. "
            "Add them, headed 'Ultimate'."
        )
    row = min(columns[0].cells.values())[0]
    if any(IMPROVEMENT.search(column.heading) for column in columns):
        return ActulibError(f"the figures from row {row} are an improvement scale, not rates of mortality.")
    return ActulibError(
        f"none of the columns from row {row} ({_listed(columns)}) is headed as rates q or numbers alive l. "
        f"If one of them is, name it with column= (--column) and give {argument('kind', 'q')} or kind='l'."
    )


@dataclass(frozen=True)
class _Reading:
    """The chosen columns, read with one decimal mark."""

    ultimate: Column
    select: list[Column]
    others: list[Column]
    notes: list[Row]
    options: Options
    decimal: str

    def table(self) -> LifeTable:
        self.check_ends()
        if self.kind() == "l":
            return assembly.from_survivors(*self.arranged(rates=False))
        ultimate, select = self.arranged(rates=True)
        if not self.options.kind:
            self.check_not_improvement(ultimate)
        table = assembly.from_rates(ultimate, select, self.radix())
        if not self.options.per:
            self.check_size(ultimate)
        return table

    def check_ends(self) -> None:
        """A figure left out at either end would shorten the table unseen. Columns may differ in length."""
        column = self.select[0] if self.select else self.ultimate
        first, last = min(column.cells), max(self.ultimate.cells)
        is_closed = number_in(self.ultimate.cells[last][1], self.decimal) in (0, 1, 100, 1000)
        if first - 1 in column.blanks and first - 2 not in column.blanks:
            age = first - 1
        elif last + 1 in self.ultimate.blanks and len(self.others) == 1 + len(self.select) and not is_closed:
            column, age = self.ultimate, last + 1
        else:
            return
        raise ActulibError(
            f"row {column.blanks[age]} (age {age}, column {column.letter}) has no figure. "
            "Fill it in, or delete the row."
        )

    def series(self, column: Column, per: int = 1) -> Series:
        series = {}
        for age, (row, text) in sorted(column.cells.items()):
            place = f"row {row} (age {age}, column {column.letter})"
            if (value := number_in(text, self.decimal)) is None:
                raise ActulibError(
                    f"{place}: {text!r:.40} is not a number with {self.decimal!r} as its decimal mark. "
                    "Correct it."
                )
            series[age] = Figure(float(value if text.endswith(("%", "‰")) else value / per), place)
        return series

    def kind(self) -> str:
        """As given, or as headed, or else from the run of the figures."""
        said = (meaning(column.heading).kind for column in (self.ultimate, *self.select))
        if kind := self.options.kind or next(filter(None, said), None):
            return kind.lower()
        first, *rest = (figure.value for figure in self.series(self.ultimate).values())
        if rest and rest[-1] < first and (first == 1 or first >= 1000):
            return "l"
        if first < 0.5 or (rest and rest[-1] > first):
            return "q"
        raise ActulibError(
            f"nothing says whether column {self.ultimate.letter} holds rates of mortality or numbers alive. "
            f"Give {argument('kind', 'q')} or {argument('kind', 'l')}."
        )

    def per(self, column: Column) -> int:
        """As given, or as the headings say. A title or a note counts only if the figures bear it out."""
        headings = (each.heading for each in (column, self.ultimate, *self.select))
        if per := self.options.per or next(filter(None, map(unit, headings)), None):
            return per
        said = {per: row for row in self.notes if (per := unit(" ".join(row.cells)))}
        figures = [figure.value for figure in self.series(self.ultimate).values()]
        if not said or figures[-1] == 1 or any(text[-1] in "%‰" for _, text in column.cells.values()):
            return 1
        per, row = next(iter(said.items()))
        if len(said) == 1 and 1 < max(figures) <= per:
            return per
        raise ActulibError(
            f"row {row.number} speaks of figures per {per}, but the rates may not be. "
            f"Give {argument('per', per)} or {argument('per', 1)}."
        )

    def arranged(self, rates: bool) -> tuple[Series, list[Series]]:
        """The ultimate figures by attained age, and the select ones by entry age."""
        ultimate, *select = (
            self.series(c, self.per(c) if rates else 1) for c in (self.ultimate, *self.select)
        )
        offsets = [meaning(column.heading).offset for column in self.select]
        select_by, age_heading = self.options.select_by, self.ultimate.age_heading
        ahead = meaning(self.ultimate.heading).offset
        if select and self.ultimate.age_step == len(select):
            ahead, select_by = ahead or len(select), select_by or "entry"
        if select and ahead and ahead != len(select):
            raise ActulibError(f"{self.ultimate.heading!r:.60} does not follow from {_listed(self.select)}.")
        if ahead:
            ultimate, select_by = assembly.shifted(ultimate, ahead), (select_by or "entry").partition("-")[0]
        if select and not select_by and ahead is None and is_entry_age(age_heading):
            raise ActulibError(
                f"the rows are by entry age x. Give {argument('select_by', 'entry')} if the ultimate "
                f"column is for age x, or {argument('select_by', 'entry-throughout')} "
                f"if it is for age x + {len(select)}."
            )
        if not self.options.select_by and None not in offsets[1:] and len(select) > 1:
            return ultimate, [assembly.shifted(s, k or 0) for s, k in zip(select, offsets, strict=True)]
        if not select_by and "attained" in words(age_heading):
            select_by = "attained"
        return assembly.by_entry_age(ultimate, select, select_by)

    def radix(self) -> float:
        """The first number alive, where one column of them stands beside the rates."""
        lives = [
            c for c in self.others if meaning(c.heading) == replace(meaning(self.ultimate.heading), kind="l")
        ]
        if (
            len(lives) == 1
            and lives[0] is not self.ultimate
            and min(lives[0].cells) == min(self.ultimate.cells)
        ):
            with suppress(ActulibError):
                if (first := next(iter(self.series(lives[0]).values())).value) > 0:
                    return first
        return 100_000

    def check_not_improvement(self, rates: Series) -> None:
        assembly.check_not_improvement(rates)
        for row in self.notes:
            if IMPROVEMENT.search(" ".join(row.cells)) and max(rate for rate, _ in rates.values()) < 0.1:
                raise ActulibError(
                    f"row {row.number} suggests that this is an improvement scale. "
                    f"If it holds rates of mortality, give {argument('kind', 'q')}."
                )

    def check_size(self, rates: Series) -> None:
        """Rates per cent for young lives all lie below 1, and so could pass for rates per unit."""
        young = [figure for age, figure in rates.items() if 15 <= age <= 60]
        last = rates[max(rates)]
        if len(young) >= 8 and last.value < 1 and median(figure.value for figure in young) > 0.04:
            problem = f"{young[-1].place}: a rate of {young[-1].value:g} is very high for the age"
        elif max(rates) >= 100 and last.value <= 0.01 and last.value > 10 * min(rates.values()).value:
            problem = f"{last.place}: a rate of {last.value:g} is very low for the age"
        else:
            return
        raise ActulibError(
            f"{problem}. Say what the rates are per: {argument('per', 1)}, per=100 or per=1000."
        )
