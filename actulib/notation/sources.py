"""Where the numbers of a worked solution come from: the basis, the tables, and sums."""

from collections.abc import Iterable, Iterator
from math import log1p

import sympy

from actulib.mortality import Mortality
from actulib.notation.adjusted import Standard, is_adjusted, on_standard_table
from actulib.notation.book import PUBLISHED_RATES
from actulib.notation.evaluation import value
from actulib.notation.figures import as_text, figure, percent
from actulib.notation.forms import terms_of, units
from actulib.notation.identities import is_yearly, needs_all_alive
from actulib.notation.lines import Row
from actulib.notation.lookups import Lookup, Reduction
from actulib.notation.printing import latex
from actulib.notation.rules import Rules
from actulib.notation.sums import summed, written_out
from actulib.notation.symbols import Factor, i
from actulib.notation.written import Expr, Figure

_METHODS = {
    "udd": "deaths uniform over each year of age",
    "constant-force": "a constant force within each year",
}
_TERMS_SHOWN = 3


def printed(lookup: Lookup) -> Expr:
    """A look-up with the places to which it is printed."""
    return Figure(lookup.rounded, lookup.places)


def basis_in_words(factors: list[Factor], rules: Rules) -> Iterator[str]:
    """A line with as much of the basis as the factors use."""
    words = []
    if any(factor.status is not None for factor in factors):
        marks = [" for $(x)$", " for $(y)$"] if rules.setting.has_two_tables else [""]
        tables = zip(rules.basis.tables, marks, strict=False)
        words.append(" and ".join(as_text(table.name) + mark for table, mark in tables))
        words += [_METHODS[rules.basis.method]] if rules.basis.method in _METHODS else []
    if (rate := rules.setting.interest) is not None and any(factor.takes_rate for factor in factors):
        by_force = _is_round(log1p(rate)) and not _is_round(rate)
        words.append(
            f"force of interest ${percent(log1p(rate))}$" if by_force else f"interest ${percent(rate)}$"
        )
    if words:
        yield f"**Basis:** {', '.join(words)}"


def _is_round(rate: float) -> bool:
    return abs(rate - round(rate, 5)) < 1e-12


def table_values(reduction: Reduction) -> Iterator[str]:
    """A line of look-ups for each place in which they are found."""
    lines: dict[str, list[str]] = {}
    for each in sorted(reduction.lookups.values(), key=_in_book_order):
        if each.source == "sum":
            continue
        heading, shown = "Interest functions", [each.latex]
        if each.source == "tables":
            heading, standard = _source(each.factor, reduction.rules)
            if standard is not None and standard.formula != each.factor:
                shown.append(rf"\left[{latex(standard.formula)}\right]_{{\text{{standard}}}}")
        # The braces keep each value on one line with its symbol.
        lines.setdefault(heading, []).append(f"${{{' = '.join([*shown, latex(printed(each))])}}}$")
    for heading, listed in lines.items():
        yield f"**{heading}:** " + ",&emsp;".join(dict.fromkeys(listed))


def _source(factor: Factor, rules: Rules) -> tuple[str, Standard | None]:
    tables = [rules.table(life) for life in factor.status.lives]
    if not any(map(is_adjusted, tables)):
        return _unprinted(factor, tables[0], rules) or "From the tables", None
    standard = on_standard_table(factor, tables[0], rules.setting.interest) if len(tables) == 1 else None
    if standard is None:
        return "Calculated from the adjusted mortality, which no book prints", None
    reason = _unprinted(next(units(standard.formula)), standard.table, rules)
    return reason or f"From {as_text(standard.table.name)}", standard


def _unprinted(factor: Factor, table: Mortality, rules: Rules) -> str:
    """Why a value that is taken as given is in no published book, if that is so."""
    if table.is_law:
        return "Calculated from the law of mortality"
    pages = PUBLISHED_RATES.get(table.ultimate.name)
    if not factor.takes_rate or pages is None or rules.book.rates is not None:
        return ""
    rate = value(i(rate=factor.rate), rules.basis)
    if any(abs(rate - page) < 5e-6 for page in pages):
        return ""
    return f"Calculated at {100 * rate:.6g}%, a rate that the published tables do not have"


def _in_book_order(lookup: Lookup) -> tuple[bool, bool, str, bool, float]:
    factor = lookup.factor
    if lookup.source != "tables":
        return True, True, "", True, 0
    lives = factor.status.lives
    kind = f"{factor.kind} {len(lives)}"
    return False, factor.kind != "l", kind, bool(factor.increasing), float(lives[0].attained)


def sums(lookups: Iterable[Lookup], rules: Rules) -> Iterator[Row]:
    """Each factor that has to be added up or integrated, with its first terms if it is a yearly sum."""
    for each in lookups:
        if each.source != "sum":
            continue
        factor, result = each.factor, f"= {latex(printed(each))}"
        series = summed(factor) if factor.term is sympy.oo or factor.term.is_Integer else factor
        if series == factor:
            yield Row(each.latex, result, "by computer")
        elif first := _first_terms(factor, rules):
            yield Row(each.latex, f"= {latex(series)}", "first principles")
            yield Row("", rf"= {' + '.join(first)} + \cdots {result}", "by computer")
        else:
            yield Row(each.latex, f"= {latex(series)} {result}", "by computer")


def _first_terms(factor: Factor, rules: Rules) -> list[str]:
    is_series = factor.kind in ("annuity", "assurance") and factor.status is not None
    if not (is_series and is_yearly(factor) and needs_all_alive(factor)):
        return []
    if (
        factor.defer != 0
        or factor.guarantee != 0
        or min(factor.term, rules.years_left(factor)) <= _TERMS_SHOWN
    ):
        return []
    opening = written_out(factor.replace(term=_TERMS_SHOWN), _TERMS_SHOWN)
    terms = () if opening is None else terms_of(opening)
    return [latex(figure(value(term, rules.basis), 6)) for term in terms]
