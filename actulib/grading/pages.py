"""The feedback pages and the report. Each is one file, with no script and nothing to fetch."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from statistics import mean, median, stdev
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from actulib.grading import analysis
from actulib.grading.key import Content, Key, Pool
from actulib.grading.marks import STATUSES, Marked, Outcome
from actulib.grading.names import counted
from actulib.grading.uploads import Submission
from actulib.practice.marking import ChoiceScheme, Line, TableScheme
from actulib.widgets.markup import to_html

MOST_MISTAKES = 15
MOST_FITS = 100


class _Question(NamedTuple):
    pool: Pool
    content: Content
    answers: Sequence[str]
    parts: Sequence[Marked]
    marks: float


def feedback_page(key: Key, outcome: Outcome) -> str:
    """A student's answers, marks, mistakes and worked solutions. With no answers it gives no solutions."""
    template = _templates().get_template("feedback.html")
    return template.render(key=key, outcome=outcome, questions=list(_questions(key, outcome)))


def report_page(key: Key, outcomes: Sequence[Outcome], strays: Sequence[Submission]) -> str:
    """The marker's view of the whole class."""
    scripts = analysis.attempted(outcomes)
    totals = [each.total or 0.0 for each in scripts]
    counts = Counter(each.status for each in outcomes)
    spread = {"Mean": mean(totals), "Median": median(totals)} if totals else {}
    return (
        _templates()
        .get_template("report.html")
        .render(
            key=key,
            available=key.marks,
            outcomes=outcomes,
            strays=strays,
            scripts=len(scripts),
            statuses={status: counts[status] for status in STATUSES},
            spread=spread | ({"Standard deviation": stdev(totals)} if len(totals) > 1 else {}),
            bands=analysis.distribution(totals, key.marks),
            items=list(analysis.items(key, scripts)),
            mistakes=analysis.mistakes(key, scripts)[:MOST_MISTAKES],
            fits=analysis.fits(key, outcomes),
            most_fits=MOST_FITS,
        )
    )


def _questions(key: Key, outcome: Outcome) -> Iterator[_Question]:
    if not any(part.text or part.is_overridden for part in outcome.parts):
        return
    marked = iter(outcome.parts)
    for pool, variant in zip(key.pools, key.variants(outcome.places), strict=True):
        parts = [next(marked) for _ in pool.slots]
        yield _Question(pool, variant.content, variant.answers, parts, sum(part.marks for part in parts))


@lru_cache(maxsize=4096)
def _inline(markdown: str) -> Markup:
    return Markup(to_html(markdown, mathml=True, inline=True))


def _remarks(part: Marked) -> list[str]:
    """The paragraphs of feedback that the verdict and the marked lines do not already give."""
    return part.result.remarks(beside_lines=part.slot.kind == "working")


def _grid(scheme: TableScheme, lines: Sequence[Line]) -> list[list[Line | str]]:
    marked = iter(lines)
    return [
        [name, *(cell if isinstance(cell, str) else next(marked) for cell in cells)]
        for name, cells in zip(scheme.rows, scheme.cells, strict=True)
    ]


def _options(scheme: object) -> list[str]:
    return [option.text for option in scheme.options] if isinstance(scheme, ChoiceScheme) else []


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("actulib.grading"),
        autoescape=True,
        auto_reload=False,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=StrictUndefined,
    )
    environment.filters |= {
        "counted": counted,
        "figure": lambda value: f"{round(value, 2):g}",
        "grid": _grid,
        "inline": _inline,
        "options": _options,
        "remarks": _remarks,
    }
    return environment
