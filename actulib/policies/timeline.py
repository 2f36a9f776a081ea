"""A policy's cash flows drawn against time.

The picture is plain HTML with inline styles, which a notebook shows even when it is not trusted. Text takes
the page's colour and the bars are mid-tones, so it reads in light and dark themes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from typing import NamedTuple

import numpy as np

from actulib.numeric import Array, number
from actulib.policies.contract import Contract
from actulib.policies.flows import Flow
from actulib.policies.reserves import premium_on
from actulib.valuation import Basis, Level

_COLOURS = {"premium": "#2e9e6b", "benefit": "#4a8fe0", "expense": "#d9822b"}
_EACH = {1: "a year", 2: "a half-year", 4: "a quarter", 12: "a month", 52: "a week"}
_MOST_BARS = 150
"""More payments than this are drawn as a band."""


class Bar(NamedTuple):
    """A payment at ``start``, or cover or payments from ``start`` to ``end``."""

    start: float
    end: float
    amount: float


class Row(NamedTuple):
    """One flow, in words and as bars."""

    role: str
    label: str
    words: str
    bars: tuple[Bar, ...]


@dataclass(frozen=True, repr=False)
class Timeline:
    """A row for each cash flow, over the first ``years`` years. A notebook shows it as a picture."""

    rows: tuple[Row, ...]
    ages: tuple[float, ...]
    years: int
    for_life: bool

    def __repr__(self) -> str:
        return "\n".join(f"{row.label}: {row.words}" for row in self.rows)

    def _repr_html_(self) -> str:
        lines = [
            _line(
                f"<b>{escape(row.label)}</b><br>{escape(row.words)}",
                self._bars(row),
                34,
                "border-bottom:1px solid #888888",
            )
            for row in self.rows
        ]
        names = ["Age"] if len(self.ages) == 1 else ["Age of x", "Age of y"]
        for name, origin in zip(["Years from issue", *names], [0, *self.ages], strict=True):
            lines.append(_line(name, self._scale(origin), 18))
        lines.append('<div style="opacity:0.7">Each row is drawn to its own scale.</div>')
        style = "max-width:880px;font-size:12px;line-height:1.35"
        return f'<div class="actulib-timeline" style="{style}">{"".join(lines)}</div>'

    def _bars(self, row: Row) -> str:
        tallest = max((abs(bar.amount) for bar in row.bars), default=0) or 1
        return "".join(
            self._bar(bar, _COLOURS[row.role], abs(bar.amount) / tallest) for bar in row.bars if bar.amount
        )

    def _bar(self, bar: Bar, colour: str, height: float) -> str:
        if bar.end > bar.start:
            across = f"width:{100 * (bar.end - bar.start) / self.years:.3f}%;opacity:0.6"
        else:
            across = "width:3px;margin-left:-1px"
        return (
            f'<div style="position:absolute;bottom:0;left:{100 * bar.start / self.years:.3f}%;{across};'
            f'height:{max(round(26 * height), 2)}px;background-color:{colour}"></div>'
        )

    def _scale(self, origin: float) -> str:
        step = next(
            (step for step in (1, 2, 5, 10, 20, 50, 100) if self.years <= 12 * step), self.years // 10
        )
        ticks = [*(t for t in range(0, self.years, step) if self.years - t > 0.6 * step), self.years]
        return "".join(
            f'<div style="position:absolute;left:{100 * t / self.years:.3f}%;width:60px;margin-left:-30px;'
            f'text-align:center">{origin + t:g}{" …" * (self.for_life and t == self.years)}</div>'
            for t in ticks
        )


def timeline(policy: Contract, basis: Basis | None, premium: float | None) -> Timeline:
    """The picture of one policy. The premium is shown as P unless it is given or the basis sets it."""
    if basis is None:
        flows = (*policy.outline.benefits, policy.outline.premiums)
    else:
        flows, premium = policy.flows(basis), premium_on(policy, basis, premium)
    paid = None if premium is None else number("premium", premium, least=0)
    dates = [flow.defer + flow.guarantee if flow.end is None else flow.end for flow in flows]
    years = policy.term or 5 * (max(*dates, 20) // 5 + 2)
    omitted = [flow for flow in flows if flow.kind == "survival" and flow.amount.at(0) < 0]
    rows = [
        _row(flow, years, paid, any(_is_first_of(first, flow) for first in omitted))
        for role in _COLOURS
        for flow in flows
        if flow.role == role and flow not in omitted
    ]
    ages = tuple(life.age + life.duration for life in policy.status.lives)
    return Timeline(tuple(rows), ages, years, policy.term is None)


def _is_first_of(first: Flow, flow: Flow) -> bool:
    """Whether ``first`` takes away the first payment of ``flow``."""
    same = first.source is flow.source and first.per_premium == flow.per_premium
    return same and flow.kind == "annuity" and flow.frequency > 1


def _row(flow: Flow, years: int, premium: float | None, skips_first: bool) -> Row:
    bars = tuple(_bars(flow, years))[skips_first:] if _is_itemised(flow, years) else tuple(_bars(flow, years))

    def shown(amount: float) -> str:
        if flow.per_premium and premium is None:
            return "P" if amount == 1 else f"{amount:.4g}P"
        return _money(amount * premium if flow.per_premium and premium is not None else amount)

    label = flow.label + " (a share of premiums)" * (flow.per_premium and flow.role == "expense")
    if flow.kind == "survival":
        when = f"on survival to time {flow.term}" if flow.term else "at issue"
        return Row(flow.role, label, f"{shown(bars[0].amount)} {when}", bars)
    amounts = flow.amount.at(np.arange(_shown_years(flow, years))) / flow.frequency
    words = f"{shown(amounts[0])} {_how_paid(flow)}, {_period(flow)}"
    if not isinstance(flow.amount, Level) and np.ptp(amounts):
        words += f"; {shown(amounts[-1])} in year {flow.defer + len(amounts)}"
    if flow.guarantee:
        words += f"; guaranteed for {flow.guarantee} year{'s' * (flow.guarantee > 1)}"
    return Row(flow.role, label, words + "; the first is left out" * skips_first, bars)


def _shown_years(flow: Flow, years: int) -> int:
    return int(years - flow.defer if flow.term is None else flow.term)


def _is_itemised(flow: Flow, years: int) -> bool:
    return flow.timing in ("advance", "arrears") and (
        flow.frequency == 1 or years * flow.frequency <= _MOST_BARS
    )


def _bars(flow: Flow, years: int) -> Iterator[Bar]:
    if flow.kind == "survival":
        yield Bar(flow.term, flow.term, flow.amount.at(0))
        return
    within: Array = (np.arange(flow.frequency) + (flow.timing == "arrears")) / flow.frequency
    for year in range(_shown_years(flow, years)):
        start = flow.defer + year
        if _is_itemised(flow, years):
            yield from (Bar(start + time, start + time, flow.amount.at(year, time)) for time in within)
        else:
            yield Bar(start, start + 1, flow.amount.at(year, 0.5))


def _how_paid(flow: Flow) -> str:
    if flow.kind == "death":
        moment = "the end of the year of death" if flow.timing == "year-end" else "the moment of death"
        return (
            f"{flow.delay:g} year{'s' * (flow.delay != 1)} after {moment}" if flow.delay else f"at {moment}"
        )
    if flow.timing == "continuous":
        return "a year, continuously"
    return f"{_EACH.get(flow.frequency, f'{flow.frequency} times a year')} in {flow.timing}"


def _period(flow: Flow) -> str:
    if flow.term is None:
        return f"from year {flow.defer + 1} onwards"
    return f"in year {flow.end}" if flow.term == 1 else f"in years {flow.defer + 1} to {flow.end}"


def _money(amount: float) -> str:
    return f"{amount:.4g}" if abs(amount) < 1 else f"{amount:,.2f}".removesuffix(".00")


def _line(words: str, track: str, height: int, edge: str = "") -> str:
    return (
        '<div style="display:flex;align-items:flex-end;margin-top:3px">'
        f'<div style="width:38%;padding-right:24px">{words}</div>'
        f'<div style="position:relative;width:54%;height:{height}px;{edge}">{track}</div></div>'
    )
