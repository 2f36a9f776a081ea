"""Setting a solution out as a model answer."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from math import isclose
from typing import Any, NamedTuple

from actulib.notation import symbols as sym
from actulib.notation.equations import Account
from actulib.notation.figures import figure, percent, with_signs_tidied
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
from actulib.notation.lookups import Reduction, Step
from actulib.notation.printing import latex, typed
from actulib.notation.sources import basis_in_words, printed, sums, table_values
from actulib.notation.symbols import Factor
from actulib.notation.terms import growth_rates
from actulib.notation.written import Expr, Figure, Over, Plus

_REASONS = {
    "temporary": "from whole life",
    "recursion": "recursion",
    "deferred": "deferred",
    "splice": "the table changes",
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


class Style(NamedTuple):
    """How a solution reads within a question.

    ``heading`` replaces the usual one, and ``remark`` follows the formula. ``unit`` is "money", "percent" or
    "number". A result that ``is_final`` is called the answer, and one that ``is_named`` keeps its letter.
    """

    heading: str = ""
    remark: str = ""
    unit: str = "number"
    is_final: bool = True
    is_named: bool = True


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
    style: Style = field(default_factory=Style)

    def markdown(self) -> str:
        """The equation, the table values, each factor, the numbers put in, and the answer."""
        if (
            not self.collected
            and not self.account
            and not self.reduction.lookups
            and not self.reduction.steps
        ):
            return "\n\n".join(filter(None, self._arithmetic()))
        rules = self.reduction.rules
        parts = [] if self._is_stated_below() else [self._opening(), _display(self._statement())]
        factors = [factor for side in self.sides for factor in side.atoms(Factor)]
        parts += [self.style.remark, *self._net_rates(), *basis_in_words(factors, rules)]
        parts += table_values(self.reduction)
        if rows := [
            *sums(self.reduction.lookups.values(), rules),
            *(row for step in self.reduction.steps.values() for row in self._step(step)),
        ]:
            parts += ["**Working**" if self._is_one_symbol() else "**Factors**", _display(rows)]
        has_numbers = self.collected or self._put_in(self.sides[0]) != self.sides[0]
        if has_numbers and not self._is_one_symbol():
            parts += [
                "**Putting in the numbers**" + (", with factors carried unrounded" if rows else ""),
                _display(self._numbers()),
            ]
        return "\n\n".join(filter(None, [*parts, self._conclusion()]))

    def _arithmetic(self) -> Iterator[str]:
        """A formula that needs no tables, as one chain from its letters to its value."""
        formula, answer = self.sides[0], self._answer(self.rounded)
        rows, seen = self._statement(), {latex(formula)}
        if not (formula.is_Number or isinstance(formula, Figure)):
            for part in (self._put_in(formula), answer):
                rows = rows if latex(part) in seen else _continued(rows, part)
                seen.add(latex(part))
        yield self.style.heading and f"**{self.style.heading}**"
        yield self.style.remark
        yield _display(rows)
        yield self._conclusion() if self.style.is_final else ""

    def _is_stated_below(self) -> bool:
        """Whether the formula is one symbol, which the working and the answer will both show."""
        return self._is_one_symbol() and self.account is None and not self.style.heading

    def _conclusion(self) -> str:
        names = [self._label(), latex(spelt_out(self._shown(self.sides[0]))) * self._is_stated_below()]
        label = "".join(f"{name} = " for name in names if name)
        lead = "**Answer:**" if self.style.is_final else "So"
        return f"{lead} ${label}{self._in_unit(self.rounded)}${self._beside('$', self._in_unit)}"

    def _label(self) -> str:
        return latex(self.name) if self.name is not None and (self.style.is_named or self.collected) else ""

    def _in_unit(self, number: float) -> str:
        answer = self._answer(number)
        if self.style.unit == "percent":
            return latex(figure(100 * number, 6)) + r"\%"
        if self.style.unit == "money" and answer.places == 2:
            return ("-" if answer.value < 0 else "") + rf"\text{{£}}{abs(answer.value):,.2f}".replace(
                ",", "{,}"
            )
        return latex(answer)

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

        def show(number: float) -> str:
            return typed(self._answer(number))

        return f"Answer: {show(self.rounded)}{self._beside('', show)}"

    def _beside(self, dollar: str, show: Callable[[float], str]) -> str:
        if (exact := show(self.exact)) == show(self.rounded):
            return "."
        return f" from the rounded table values. At full precision it is {dollar}{exact}{dollar}."

    def _is_one_symbol(self) -> bool:
        return not self.collected and is_unit(self.sides[0]) and self.sides[0] not in self.reduction.rates

    def _opening(self) -> str:
        form = self.account.form if self.account else "equation" if self.collected else ""
        heading = {
            "equation": "Equation of value" if self.account else "Equation",
            "prospective": "Prospective reserve" if str(self.name)[0].isdigit() else "Expected present value",
            "retrospective": "Retrospective reserve",
        }.get(form, "Formula")
        premium = "" if self.account is None else self._premium(self.account)
        return f"**{self.style.heading or heading}**{premium}"

    def _premium(self, account: Account) -> str:
        flow = next((flow for flow in account.flows if flow.role == "premium"), None)
        if flow is None or not account.premium.is_Symbol:
            return ""
        words = f"{_FREQUENCIES[flow.frequency]} premium" if flow.frequency in _FREQUENCIES else "instalment"
        if flow.kind == "survival" or flow.timing == "continuous":
            words = "single premium" if flow.kind == "survival" else "yearly rate of premium"
        given = f" = {latex(figure(self.values['P']))}" if "P" in self.values else ""
        return f", where $P{given}$ is the {words}"

    def _statement(self) -> list[Row]:
        left = "" if self.collected else self._label()
        if self.account is not None:
            left = "" if self.account.form == "equation" else left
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
                    f"Growth of ${percent(growth)}$ a year is valued at the net rate "
                    f"${ratio} - 1 = {percent(float(page))}$."
                )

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
        left = self._label()
        if not self.collected:
            return _continued(_named(left, numbers[0]), answer)
        gathered = [
            total(figure(constant) if constant else 0, self._multiple(slope))
            for constant, slope in self.collected
        ]
        rows = _equation(*numbers)
        if all(slope for _, slope in self.collected) and [*map(latex, gathered)] != [*map(latex, numbers)]:
            rows += _equation(*gathered)
        rows += equals(left, quotient := self._quotient())
        return rows if isinstance(quotient, Figure) else _continued(rows, answer)

    def _multiple(self, slope: float) -> Expr:
        return self.name if isclose(slope, 1) else product(figure(slope), self.name) if slope else 0

    def _quotient(self) -> Expr:
        (left, left_slope), (right, right_slope) = self.collected
        way = 1 if left_slope > right_slope else -1
        top, bottom = way * (right - left), way * (left_slope - right_slope)
        return self._answer(self.rounded) if isclose(bottom, 1) else Over(figure(top), figure(bottom))

    def _shown(self, expression: Expr) -> Expr:
        return mapped(expression, self.reduction.rules.on_page)

    def _put_in(self, expression: Expr) -> Expr:
        def accumulates(node: Expr) -> bool:
            return isinstance(node, Plus) and node.args[0] == 1 and node.args[1:] in rates

        def leaf(node: Expr) -> bool:
            return accumulates(node) or is_unit(node) or (node.is_Symbol and node.name in self.values)

        def number(node: Expr) -> Expr:
            return figure(1 + self.values[node.args[1]]) if accumulates(node) else self._number(node)

        rates = [(rate,) for rate in self.reduction.rates]
        return with_signs_tidied(mapped(expression, number, leaf))

    def _number(self, unit: Expr) -> Expr:
        if unit in self.reduction.lookups:
            return printed(self.reduction.lookups[unit])
        return figure(self.values[unit.name if unit.is_Symbol else unit])

    def _answer(self, number: float) -> Expr:
        is_money = self.account is not None or self.style.unit == "money"
        if abs(self.exact) >= (10 if is_money else 100) or (is_money and abs(self.exact) < 1e-6):
            return Figure(number, 2)
        return figure(number, 6)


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
