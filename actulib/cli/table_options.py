"""The flags that settle how a table's file is read, for every command that takes a table."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Annotated, Any, Literal

from cyclopts import Parameter

from actulib.errors import ActulibError
from actulib.mortality import Mortality


@Parameter(name="*", group="Reading a table's file", negative=(), show_default=False)
@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """The arguments of ``read_table``. Each is given once for all the files, or once for each table."""

    select_by: Annotated[
        tuple[Literal["entry", "attained", "entry-throughout"], ...],
        Parameter(help="The age by which select columns are listed."),
    ] = ()
    per: Annotated[tuple[int, ...], Parameter(help="1, 100 or 1000: rates per unit, cent or mille.")] = ()
    column: Annotated[tuple[str, ...], Parameter(help="The column to read, or a word in its heading.")] = ()
    kind: Annotated[tuple[Literal["q", "l"], ...], Parameter(help="Rates (q) or numbers alive (l).")] = ()
    sheet: Annotated[tuple[str, ...], Parameter(help="The sheet, or the part of an XTbML file.")] = ()
    decimal: Annotated[tuple[str, ...], Parameter(help="The decimal mark: '.' or ','.")] = ()
    encoding: Annotated[tuple[str, ...], Parameter(help="The encoding of a text file, such as cp1250.")] = ()

    def table(self, name: str) -> Mortality:
        """A bundled or saved table, ``soa:ID`` or a file."""
        return self.tables([name])[0]

    def tables(self, names: Sequence[str]) -> tuple[Mortality, ...]:
        """A table for each name."""
        from actulib.mortality import readers

        given = {option: values for option, values in asdict(self).items() if values}
        for option, values in given.items():
            flag = "--" + option.replace("_", "-")
            if len(values) not in (1, len(names)):
                raise ActulibError(f"Give {flag} once, or once for each table.")
            if not any(map(readers.is_source, names)):
                raise ActulibError(f"{flag} says how to read a table's file, but no file is named.")

        def options(place: int) -> dict[str, Any]:
            return {option: values[place % len(values)] for option, values in given.items()}

        return tuple(
            readers.open_table(name, **(options(place) if readers.is_source(name) else {}))
            for place, name in enumerate(names)
        )


NO_OPTIONS = TableOptions()
