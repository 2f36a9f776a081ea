"""Setting a solution out as a model answer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import floor, log10
from typing import Any

import sympy

from actulib.mortality.loadings import Adjusted
from actulib.notation import symbols as sym
from actulib.notation.equations import Account
from actulib.notation.forms import is_unit, mapped, product, total, units
from actulib.notation.growth import net_rate_of
from actulib.notation.lines import (
    NARROW,
    WIDTH,
    Row,
    block,
    broken,
    continuation,
    equals,
    shortened,
    spelt_out,
    width,
)
from actulib.notation.lookups import Lookup, Reduction, Step
from actulib.notation.printing import latex, typed
from actulib.notation.sums import summed
from actulib.notation.symbols import Factor
from actulib.notation.terms import growth_rates
from actulib.notation.variants import VARIANTS
from actulib.notation.written import Expr, Figure, Over, Plus

_REASONS = {
    "temporary": "from whole life",
    "recursion": "recursion",
    "deferred": "deferred",
    "guaranteed": "guaranteed",
    "endowment": "death and maturity",
    "term-assurance": "less the maturity",
    "premium-conversion": "premium conversion",
    "claims-acceleration": "claims acceleration",
    "arrears": "from annuity-due",
    "mthly": "from annuity-due",
    "uniform-deaths": "uniform deaths",
    "last-survivor": "last survivor",
    "reversionary": "reversionary",
    "second-death": "less the first death",
    "first-death": "share of first deaths",
    "first-principles": "first principles",
    "constant-force": "constant force",
    "between-birthdays": "between birthdays",
    "end-of-table": "the table ends",
}
_FREQUENCIES = {1: "annual", 2: "half-yearly", 4: "quarterly", 12: "monthly"}
_METHODS = {
    "udd": "deaths uniform over each year of age",
    "constant-force": "a constant force within each year",
}


@dataclass(frozen=True)
class Working:
    """A solved problem, to be written down.

    ``values`` has the number for each symbol, from the rounded look-ups. ``collected`` has the constant and
    the multiple of the unknown on each side of an equation, and is empty for an expression.
    """

    sides: tuple[Expr, ...]
    name: Expr
    account: Account | None
    reduction: Reduction
    values: dict[Any, float]
    collected: list[tuple[float, float]]
    rounded: float
    exact: float

    def markdown(self) -> str:
        """The equation, the table values, each factor, the numbers put in, and the answer."""
        parts = [self._opening(), _display(self._statement()), *self._net_rates()]
        parts += [*self._basis(), *self._table_values()]
        if rows := [
            *self._sums(),
            *(row for step in self.reduction.steps.values() for row in self._step(step)),
        ]:
            parts += ["**Factors**", _display(rows)]
        has_numbers = self.collected or self._put_in(self.sides[0]) != self.sides[0]
        if has_numbers and not self._is_one_symbol():
            parts += [
                "**Putting in the numbers**" + (", with factors carried unrounded" if rows else ""),
                _display(self._numbers()),
            ]
        label = "" if self.name is None else f"{latex(self.name)} = "
        parts.append(f"**Answer:** ${label}{latex(self._answer(self.rounded))}${self._beside('$', latex)}")
        return "\n\n".join(parts)

    def typed(self) -> str:
        """The same, as one line for the formula, each factor, and each stage of the arithmetic."""
        sides = [typed(shortened(self._shown(side))) for side in self.sides]
        label = [] if self.name is None else [typed(self.name)]
        stated = dict.fromkeys(unit for side in self.sides for unit in units(side))
        lookups = self.reduction.lookups
        lines = [] if self._is_one_symbol() else [sides if self.collected else [*label, *sides]]
        lines += [
            [each.typed, each.text]
            for unit, each in lookups.items()
            if unit in stated or each.source == "sum"
        ]
        lines += [
            [typed(shortened(part)) for part in self._chain(step)] for step in self.reduction.steps.values()
        ]
        numbers, answer = (
            [typed(shortened(self._put_in(side))) for side in self.sides],
            self._answer(self.rounded),
        )
        if self.collected:
            lines += [numbers, [*label, typed(self._quotient()), typed(answer)]]
        elif not self._is_one_symbol():
            lines.append([*(label or sides), *numbers, typed(answer)])
            lines = lines if label else lines[1:]
        elif label:
            lines.append([*label, *sides, typed(answer)])
        return "\n".join(" = ".join(dict.fromkeys(line)) for line in lines)

    def comparison(self) -> str:
        """The answer, and the one at full precision, in plain text."""
        return f"Answer: {typed(self._answer(self.rounded))}{self._beside('', typed)}"

    def _beside(self, dollar: str, show: Any) -> str:
        exact = self._answer(self.exact)
        if exact == self._answer(self.rounded):
            return ", which is also the answer at full precision." if self.reduction.lookups else "."
        return f" from the rounded table values. At full precision it is {dollar}{show(exact)}{dollar}."

    def _is_one_symbol(self) -> bool:
        return not self.collected and is_unit(self.sides[0]) and self.sides[0] not in self.reduction.rates

    def _opening(self) -> str:
        form = self.account.form if self.account else "equation" if self.collected else ""
        heading = {
            "equation": "**Equation of value**" if self.account else "**Equation**",
            "prospective": "**Prospective reserve**" if str(self.name)[0].isdigit() else "**Present value**",
            "retrospective": "**Retrospective reserve**",
        }.get(form, "**To find**")
        sentences = [heading + ("" if self.account is None else self._premium(self.account))]
        for name in dict.fromkeys(self.reduction.rules.using):
            if not (variant := VARIANTS[name]).accepted:
                sentences.append(f"*This working makes a mistake on purpose: {variant.description}.*")
        return "\n\n".join(sentences)

    def _premium(self, account: Account) -> str:
        flow = next((flow for flow in account.flows if flow.role == "premium"), None)
        if flow is None or not account.premium.is_Symbol:
            return ""
        words = f"{_FREQUENCIES[flow.frequency]} premium" if flow.frequency in _FREQUENCIES else "instalment"
        if flow.kind == "survival" or flow.timing == "continuous":
            words = "single premium" if flow.kind == "survival" else "yearly rate of premium"
        given = f" = {latex(_figure(self.values['P']))}" if "P" in self.values else ""
        return f", where $P{given}$ is the {words}"

    def _statement(self) -> list[Row]:
        left = "" if self.collected or self.name is None else latex(self.name)
        if self.account is not None:
            return self.account.rows(left, self.reduction.rules.on_page)
        sides = [self._shown(side) for side in self.sides]
        return _equation(*sides) if self.collected else _named(left, sides[0])

    def _net_rates(self) -> Iterator[str]:
        used: set[Expr] = {getattr(unit, "rate", None) for side in self.sides for unit in units(side)}
        for growth in growth_rates(self.account.flows) if self.account else ():
            interest = self.account.basis.interest  # type: ignore[union-attr]
            net = net_rate_of(interest, growth)
            if any(rate is not None and abs(float(rate) - net) < 1e-12 for rate in used):
                ratio = latex(shortened(Over(1 + interest, 1 + growth)))
                page = self.reduction.rules.on_page(sym.v(net)).rate
                yield (
                    f"Growth of ${_percent(growth)}$ a year is valued at the net rate "
                    f"${ratio} - 1 = {_percent(float(page))}$."
                )

    def _basis(self) -> Iterator[str]:
        rules, words = self.reduction.rules, []
        factors = [factor for side in self.sides for factor in side.atoms(Factor)]
        if any(factor.status is not None for factor in factors):
            marks = [" for $(x)$", " for $(y)$"] if rules.setting.has_two_tables else [""]
            tables = zip(rules.basis.tables, marks, strict=False)
            words.append(" and ".join(as_text(table.name) + mark for table, mark in tables))
            words += [_METHODS[rules.basis.method]] if rules.basis.method in _METHODS else []
        if rules.setting.interest is not None and any(factor.takes_rate for factor in factors):
            words.append(f"interest ${_percent(rules.setting.interest)}$")
        if words:
            yield f"**Basis:** {', '.join(words)}"

    def _table_values(self) -> Iterator[str]:
        is_adjusted = any(isinstance(table, Adjusted) for table in self.reduction.rules.basis.tables)
        tables = "From a table of the adjusted mortality" if is_adjusted else "From the tables"
        for source, heading in (("tables", tables), ("interest", "Interest functions")):
            found = [each for each in self.reduction.lookups.values() if each.source == source]
            found.sort(key=lambda each: getattr(each.factor, "kind", "") != "l")
            # The braces keep each value on one line with its symbol.
            if listed := dict.fromkeys(f"${{{each.latex} = {latex(_printed(each))}}}$" for each in found):
                yield f"**{heading}:** " + ",&emsp;".join(listed)

    def _sums(self) -> Iterator[Row]:
        for each in self.reduction.lookups.values():
            if each.source == "sum":
                is_whole = each.factor.term is sympy.oo or each.factor.term.is_Integer
                series = summed(each.factor) if is_whole else each.factor
                shown = "" if series == each.factor else f"= {latex(series)} "
                yield Row(each.latex, f"{shown}= {latex(_printed(each))}", "first principles")

    def _chain(self, step: Step) -> list[Expr]:
        """The factor, its formula, the numbers put in, and its value."""
        result = [] if is_unit(step.formula) or step.formula.is_Number else [self._number(step.factor)]
        return [self._shown(step.factor), self._shown(step.formula), self._put_in(step.formula), *result]

    def _step(self, step: Step) -> list[Row]:
        factor, formula, *numbers = self._chain(step)
        left = latex(spelt_out(factor))
        numbers = [part for part in dict.fromkeys(numbers) if part != formula]
        rows = equals(left, formula, _REASONS.get(step.identity, ""), NARROW)
        rest = " ".join(row.right for part in numbers for row in equals("", part))
        if len(rows) == 1 and width(f"{rows[0].right} {rest}") <= NARROW:
            return [rows[0]._replace(right=f"{rows[0].right} {rest}")]
        for part in numbers:
            rows = (
                rows + equals("", part, room=NARROW) if part is numbers[0] else _continued(rows, part, NARROW)
            )
        return rows

    def _numbers(self) -> list[Row]:
        numbers, answer = [self._put_in(side) for side in self.sides], self._answer(self.rounded)
        left = "" if self.name is None else latex(self.name)
        if not self.collected:
            return _continued(_named(left, numbers[0]), answer)
        gathered = [
            total(_figure(constant) if constant else 0, product(_figure(slope), self.name) if slope else 0)
            for constant, slope in self.collected
        ]
        rows = _equation(*numbers)
        if all(slope for _, slope in self.collected):
            rows += _equation(*gathered)
        return rows + _continued(equals(left, self._quotient()), answer)

    def _quotient(self) -> Expr:
        (left, left_slope), (right, right_slope) = self.collected
        way = 1 if left_slope > right_slope else -1
        top, bottom = way * (right - left), way * (left_slope - right_slope)
        return _figure(top) if bottom == 1 else Over(_figure(top), _figure(bottom))

    def _shown(self, expression: Expr) -> Expr:
        return mapped(expression, self.reduction.rules.on_page)

    def _put_in(self, expression: Expr) -> Expr:
        def accumulates(node: Expr) -> bool:
            return isinstance(node, Plus) and node.args[0] == 1 and node.args[1:] in rates

        def leaf(node: Expr) -> bool:
            return accumulates(node) or is_unit(node) or (node.is_Symbol and node.name in self.values)

        def number(node: Expr) -> Expr:
            return _figure(1 + self.values[node.args[1]]) if accumulates(node) else self._number(node)

        rates = [(rate,) for rate in self.reduction.rates]
        return mapped(expression, number, leaf)

    def _number(self, unit: Expr) -> Expr:
        if unit in self.reduction.lookups:
            return _printed(self.reduction.lookups[unit])
        return _figure(self.values[unit.name if unit.is_Symbol else unit])

    def _answer(self, number: float) -> Expr:
        if abs(self.exact) >= (1 if self.account else 100) or (self.account and abs(self.exact) < 1e-6):
            return Figure(number, 2)
        return _figure(number, 6)


def _figure(number: float, figures: int = 7) -> Expr:
    """A worked value to six or seven figures, and money to the penny, without zeros at the end."""
    size = floor(log10(abs(number))) if abs(number) > 1e-13 else 0
    places = 5 - size if size < 0 else max(figures - 1 - size, 2)
    decimals = f"{number:.{places}f}".rstrip("0").partition(".")[2]
    return Figure(
        number, places if abs(round(number, places) - number) > 1e-11 * abs(number) else len(decimals)
    )


def _printed(lookup: Lookup) -> Expr:
    return Figure(lookup.rounded, lookup.places)


def _percent(rate: float) -> str:
    return latex(Figure(round(rate, 7), percent=True))


def _named(left: str, expression: Expr) -> list[Row]:
    """The lines for an expression, after its name if it has one."""
    first, *others = broken(expression)
    return equals(left, expression) if left else [Row("", first), *continuation(others)]


def _equation(left: Expr, right: Expr) -> list[Row]:
    first, *others = broken(left)
    if not others and width(first) <= WIDTH / 2:
        return equals(first, right)
    return _named("", left) + equals("", right)


def _continued(rows: list[Row], part: Expr, room: float = WIDTH) -> list[Row]:
    """The rows followed by an equal expression, on the same line if there is room."""
    last, more = rows[-1], equals("", part, room=room)
    if len(more) == 1 and width(f"{last.right} {more[0].right}") <= room:
        return [*rows[:-1], last._replace(right=f"{last.right} {more[0].right}")]
    return rows + more


def _display(rows: list[Row]) -> str:
    return f"$$\n{block(rows)}\n$$"


def as_text(text: str) -> str:
    """Words that Markdown, HTML and MathJax all leave as text."""
    return re.sub(r"[^\w ,.()=+%'’-]|_", lambda found: f"&#{ord(found[0])};", re.sub(r"[$\\]", " ", text))
