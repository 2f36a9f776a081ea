"""Comparing rebuilt tables with the reference figures."""

import math

import pytest


def check(figure, rebuilt, printed=None):
    """One reference figure against the rebuilt value, and against the printed value shown beside it."""
    if figure["computed"] is None:
        assert math.isnan(rebuilt)
    else:
        assert rebuilt == pytest.approx(figure["computed"], rel=1e-5, abs=0 if figure["computed"] else 1e-9)
    if figure["printed"] is not None:
        assert printed == figure["printed"]
    if figure.get("status") in ("rounds", "close"):
        assert abs(rebuilt - printed) <= figure["tolerance"]


def key(row):
    inputs = [
        part for value in row["inputs"].values() for part in (value if isinstance(value, list) else [value])
    ]
    return tuple(inputs) if len(inputs) > 1 else inputs[0]


def check_beside(table, rows, names):
    """A table with rebuilt and printed columns. ``names`` are the reference's names for its figures."""
    columns = dict(zip(names, table.columns.unique(0), strict=True))
    assert list(table.index) == [key(row) for row in rows]
    for row, (_, found) in zip(rows, table.iterrows(), strict=True):
        for name, figure in row["values"].items():
            check(figure, *found[columns[name]])


def check_listed(table, rows):
    """A table with a row for each figure, in the reference's order."""
    figures = [figure for row in rows for figure in row["values"].values()]
    for figure, found in zip(figures, table.to_numpy(), strict=True):
        check(figure, *found)
