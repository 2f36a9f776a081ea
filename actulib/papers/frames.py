"""DataFrames that put rebuilt figures beside printed ones."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame


def frame(names: Sequence[str], rows: Mapping[Any, Mapping[Any, Any]], note: str = "") -> "DataFrame":
    """A row for each key, with index levels called ``names``. The ``note`` goes in ``attrs``."""
    from pandas import DataFrame, Index

    table = DataFrame(list(rows.values()), index=Index(list(rows)).set_names(list(names)), dtype=float)
    table.attrs["note"] = note
    return table


def beside(
    names: Sequence[str],
    figures: Sequence[str],
    printed: Mapping[Any, Sequence[float | None]],
    rebuild: Callable[..., Sequence[float | None]],
    note: str,
) -> "DataFrame":
    """Columns (figure, "rebuilt") and (figure, "printed"). ``rebuild`` takes a row's key."""
    from pandas import MultiIndex

    rows = {}
    for key, given in printed.items():
        pairs = zip(rebuild(*key) if len(names) > 1 else rebuild(key), given, strict=True)
        rows[key] = dict(enumerate(value for pair in pairs for value in pair))
    table = frame(names, rows, note)
    table.columns = MultiIndex.from_product([figures, ["rebuilt", "printed"]])
    return table


def listed(examples: Mapping[int, Sequence[tuple[str, float, float]]], note: str) -> "DataFrame":
    """A row for each (figure, rebuilt, printed) of each example."""
    rows = {
        (example, figure): {"rebuilt": rebuilt, "printed": printed}
        for example, figures in examples.items()
        for figure, rebuilt, printed in figures
    }
    return frame(["example", "figure"], rows, note)
