"""From columns of figures by age to a life table, refusing whatever is not one."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from actulib.errors import ActulibError
from actulib.mortality.extracts import LEAST_FINAL_RATE
from actulib.mortality.readers.options import argument
from actulib.mortality.tables import LifeTable


class Figure(NamedTuple):
    """A rate or a number alive, and where in the file it stands."""

    value: float
    place: str


Series = dict[int, Figure]
"""A column's figures by age."""


def shifted(series: Series, years: int) -> Series:
    """The same figures, listed at ages greater by ``years``."""
    return {age + years: figure for age, figure in series.items()}


def by_entry_age(
    ultimate: Series, select: Sequence[Series], select_by: str | None
) -> tuple[Series, list[Series]]:
    """The ultimate column by attained age, and the select ones by entry age."""
    select_by = select_by or _evident_layout(select)
    if select_by == "attained":
        return ultimate, [shifted(series, -duration) for duration, series in enumerate(select)]
    return shifted(ultimate, len(select) if select_by == "entry-throughout" else 0), list(select)


def _evident_layout(select: Sequence[Series]) -> str:
    """Blank corners show the layout: by attained age, each duration starts or ends a row later."""
    if len(select) < 2:
        return "entry"
    starts, ends = [min(series) for series in select], [max(series) for series in select]
    if any(all(later == age + 1 for age, later in pairwise(edge)) for edge in (starts, ends)):
        return "attained"
    if len(select) > 2 and ends[-3] == ends[-2] + 1 == ends[-1] + 2:
        return "entry"
    raise ActulibError(
        "nothing says whether the select columns are listed by entry age or by attained age. "
        f"If the row for age x holds q[x], q[x]+1, ... give {argument('select_by', 'entry')}; "
        f"if it holds q[x], q[x-1]+1, ... give {argument('select_by', 'attained')}."
    )


def from_rates(ultimate: Series, select: Sequence[Series], radix: float = 100_000) -> LifeTable:
    """The table of these rates q, whose select columns are by entry age."""
    for series in (ultimate, *select):
        _check_rates(series)
    figures = _consecutive(ultimate)
    end = next((k for k, figure in enumerate(figures) if figure.value == 1), len(figures))
    if any(0 < figure.value < 1 for figure in figures[end:]):
        raise ActulibError(
            f"{figures[end].place}: the rate is 1, which leaves nobody alive, yet lower rates follow. "
            f"Correct it or, if the rates are not per unit, give {argument('per', 1000)} or per=100."
        )
    q, first_age = [figure.value for figure in figures[: end + 1]], min(ultimate)
    if select:
        rows = _select_rows(select, first_age, last_age=first_age + end)
        table = LifeTable.from_q(q, first_age, select=rows.values(), first_select_age=min(rows), radix=radix)
    else:
        table = LifeTable.from_q(q, first_age, radix=radix)
    return replace(table, is_extract=q[-1] < LEAST_FINAL_RATE)


def from_survivors(ultimate: Series, select: Sequence[Series]) -> LifeTable:
    """The table of these numbers alive: q = 1 - l(next year) / l. Nobody outlives the last age given."""
    figures, nobody = _consecutive(ultimate), Figure(0, "the end")
    if figures[0].value <= 0:
        raise ActulibError(f"{figures[0].place}: the first number alive must be above zero.")
    beyond = {max(ultimate) + years: nobody for years in range(1, len(select) + 2)}
    columns = [*select, shifted(ultimate | beyond, -len(select))]
    table = from_rates(
        _deaths(ultimate, shifted(ultimate | beyond, -1)),
        [
            _deaths(now, shifted(beyond, -duration) | later)
            for duration, (now, later) in enumerate(pairwise(columns), 1)
        ],
        radix=figures[0].value,
    )
    stops_early = figures[-1].value > 0 and max(table.rates[-2:-1], default=0) < LEAST_FINAL_RATE
    return replace(table, is_extract=stops_early)


def _deaths(now: Series, later: Series) -> Series:
    rates = {}
    for age in sorted(now.keys() & later.keys()):
        (alive, place), (left, next_place) = now[age], later[age]
        if left < 0:
            raise ActulibError(f"{next_place}: the number alive is negative.")
        if left > alive:
            raise ActulibError(
                f"{next_place}: the number alive rises from {alive:.10g} to {left:.10g}, but can only fall."
            )
        if alive > 0:
            rates[age] = Figure((alive - left) / alive, place)
    return rates


def _check_rates(series: Series) -> None:
    for value, place in series.values():
        if not 0 <= value <= 1:
            advice = (
                f"For rates per cent or per mille, give {argument('per', 100)} or {argument('per', 1000)}."
                if value > 1
                else "Correct it: only an improvement scale has negative rates."
            )
            raise ActulibError(f"{place}: the rate {value:.10g} is outside 0 to 1. {advice}")


def _consecutive(series: Series) -> list[Figure]:
    ages = sorted(series)
    for age, following in pairwise(ages):
        if following > age + 1:
            raise ActulibError(
                f"{series[following].place}: there is a gap in the ages, with no figure for age {age + 1}. "
                "A table needs one for every age."
            )
    return [series[age] for age in ages]


def _select_rows(select: Sequence[Series], first_age: int, last_age: int) -> dict[int, list[float]]:
    """The rates for each entry age, less the youngest and oldest if their rates are incomplete."""
    for series in select:
        _consecutive(series)
    rows = {
        age: [series[age].value if age in series else 1.0 for series in select]
        for age in sorted(select[0])
        if first_age - len(select) <= age <= last_age
        and all(age in series or age + duration >= last_age for duration, series in enumerate(select))
    }
    if not rows:
        raise ActulibError("no entry age has a rate for every select year and ultimate rates to follow them.")
    _consecutive({age: select[0][age] for age in rows})
    return rows


def check_not_improvement(rates: Series) -> None:
    """Mortality is high at the oldest ages, where rates of improvement fade away."""
    last = rates[max(rates)]
    if len(rates) >= 10 and max(rates) >= 70:
        values = [figure.value for figure in rates.values()]
        if last.value < median(values) and max(values) < 0.1:
            raise ActulibError(
                f"{last.place}: the rates end as low as {last.value:g}, like an improvement scale. "
                f"If they really are rates of mortality, give {argument('kind', 'q')}."
            )
