"""Schemes read back from their records."""

from collections.abc import Callable, Mapping
from typing import Any

from actulib.errors import ActulibError
from actulib.mortality import from_record
from actulib.practice.marking.choice import ChoiceScheme, Option
from actulib.practice.marking.notation import NotationScheme, Term, WrongFormula
from actulib.practice.marking.number import NumberScheme, WrongAnswer
from actulib.practice.marking.results import Slip
from actulib.practice.marking.scheme import VERSION, Scheme
from actulib.practice.marking.table import TableScheme
from actulib.practice.marking.working import WorkingScheme
from actulib.valuation import Basis

Record = Mapping[str, Any]


def scheme_from_record(record: Record) -> Scheme:
    """The scheme that ``to_record`` stored, in this release or an earlier one.

    >>> scheme = NumberScheme(1, 0.5, 0.49, 0.51)
    >>> scheme_from_record(scheme.to_record()) == scheme
    True
    """
    try:
        if record["version"] > VERSION:
            raise ActulibError(
                f"A marking scheme was written by a newer release of actulib (format {record['version']}; "
                f"this release reads up to {VERSION}). Upgrade actulib."
            )
        return _READERS[record["kind"]]({k: v for k, v in record.items() if k not in ("version", "kind")})
    except ActulibError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError):
        raise ActulibError("A stored marking scheme is damaged: it is not as actulib wrote it.") from None


def _with_slips(record: Record) -> Record:
    return {**record, "slips": [Slip(**slip) for slip in record["slips"]]}


def _number(record: Record) -> NumberScheme:
    return NumberScheme(**{**record, "wrong": [WrongAnswer(**_with_slips(w)) for w in record["wrong"]]})


def _choice(record: Record) -> ChoiceScheme:
    options = [Option(**{**o, "slip": o["slip"] and Slip(**o["slip"])}) for o in record["options"]]
    return ChoiceScheme(**{**record, "options": options})


def _table(record: Record) -> TableScheme:
    cells = [[cell if isinstance(cell, str) else _number(cell) for cell in row] for row in record["cells"]]
    return TableScheme(**{**record, "cells": cells})


def _with_formulas(record: Record) -> Record:
    basis = record["basis"]
    return {
        **record,
        "basis": Basis([from_record(t) for t in basis["tables"]], basis["interest"], method=basis["method"]),
        "terms": [Term(**term) for term in record["terms"]],
        "wrong": [WrongFormula(**_with_slips(wrong)) for wrong in record["wrong"]],
    }


_READERS: dict[str, Callable[[Record], Scheme]] = {
    "number": _number,
    "choice": _choice,
    "table": _table,
    "notation": lambda record: NotationScheme(**_with_formulas(record)),
    "working": lambda record: WorkingScheme(**{**_with_formulas(record), "final": _number(record["final"])}),
}
