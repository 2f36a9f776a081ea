"""Moving flows from a policy anniversary to a date later in the same year."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Value
from actulib.policies.description import is_zero, less, shorter, tidy
from actulib.policies.flows import Flow, Flows, later, only_where
from actulib.valuation import Amount, Basis, Level, Total

_SAME_DATE = 1e-9
"""Times this close together, in years, are the same date."""


def split(t: Value) -> tuple[Value, Value]:
    """The whole years in ``t``, and the fraction of a year since."""
    if np.asarray(t).dtype.kind == "i":
        return t, 0
    years = np.floor(t + _SAME_DATE).astype(int)
    return tidy(years), tidy(np.where(t - years < _SAME_DATE, 0, t - years))


def part_way(flows: Iterable[Flow], basis: Basis, fraction: Value) -> Flows:
    """What is left after a ``fraction`` of a year: the rest of that year, and the later years."""
    parts = []
    for flow in flows:
        parts.append(only_where(fraction == 0, flow))
        aged = replace(flow, status=flow.status.later(fraction))
        parts += [only_where(fraction > 0, part) for part in _parts(aged, basis, fraction)]
    return tuple(filter(None, parts))


def refuse_within_guarantee(flow: Flow, running: Value) -> None:
    """Refuse a date between anniversaries while a guarantee is ``running``."""
    if np.any(running):
        raise ActulibError(
            f"{flow.label} payments are guaranteed at that date, so t must be a whole number of years."
        )


def _parts(flow: Flow, basis: Basis, gone: Value) -> Iterator[Flow]:
    if flow.kind == "survival":
        if due := only_where(flow.term > 0, replace(flow, term=less(flow.term, gone))):
            yield due
        return
    started = less(1, flow.defer)
    refuse_within_guarantee(flow, started * flow.guarantee * gone)
    running = shorter(flow.term, started) > 0
    if (rest := _rest_of_year(flow, basis, gone)) and (rest := only_where(running, rest)):
        yield rest
    if not is_zero(term := less(flow.term, started)):
        amount, guarantee = later(flow.amount, started), less(flow.guarantee, started)
        yield replace(flow, amount=amount, defer=flow.defer + started - gone, term=term, guarantee=guarantee)


def _rest_of_year(flow: Flow, basis: Basis, gone: Value) -> Flow | None:
    flow = replace(flow, label=f"{flow.label}, rest of this year", defer=0, guarantee=0)
    if flow.timing == "year-end":
        # An assurance pays a full year from now, and this one pays sooner.
        sooner = flow.amount.at(0, 1.0) * (1 + basis.interest) ** gone
        return replace(flow, amount=Level(sooner), term=1 - gone)
    if flow.timing in ("immediate", "continuous"):
        return replace(flow, amount=_from(flow.amount, gone), term=1 - gone)
    m, in_arrears = flow.frequency, flow.timing == "arrears"
    following = np.floor((gone + _SAME_DATE) * m) + 1 if in_arrears else np.ceil((gone - _SAME_DATE) * m)
    wait = following / m - gone
    defer, term = tidy(np.where(wait < _SAME_DATE, 0, wait)), tidy((m + in_arrears - following) / m)
    if is_zero(term):
        return None
    return replace(flow, amount=_from(flow.amount, following / m), timing="advance", defer=defer, term=term)


def _from(amount: Amount, time: Value) -> Amount:
    """The first year's amount from ``time`` within it."""
    pieces = tuple(
        piece.later(time) if getattr(piece, "growth", "") == "continuous" else Level(piece.at(0))
        for piece in amount.pieces()
    )
    return Total(pieces) if len(pieces) > 1 else pieces[0]
