"""What a mistake is: words for the student, and a change to a quantity or to its symbols."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeVar

from actulib.errors import ActulibError
from actulib.notation import symbols as sym
from actulib.notation.written import Expr
from actulib.practice.marking import Slip
from actulib.practice.quantities import Quantity, factors_in

F = TypeVar("F", bound=Callable[..., Any])


class Scene(NamedTuple):
    """What a change to one symbol may know of the formula around it."""

    interest: float | None
    net_rate: Expr
    """The rate of those symbols that are not at the basis's own, or None."""
    youngest: Expr
    """The youngest age of a single life, or None."""
    select_period: int
    """That of the table, whether or not the basis uses its select rates."""
    is_tabulated: bool
    method: str


@dataclass(frozen=True, eq=False)
class Change:
    """One way to make a mistake. Each function gives None where the mistake cannot arise."""

    mistake: "Mistake"
    of_quantity: Callable[[Any], Quantity | None] | None = None
    of_symbol: Callable[[sym.Factor, Scene], Expr] | None = None


@dataclass(frozen=True)
class Mistake:
    """A common mistake. One ``number`` is shared by a mistake and its reverse."""

    number: int
    slip: Slip
    changes: list[Change] = field(default_factory=list, repr=False, compare=False)

    def on_symbols(self, change: F) -> F:
        """Make the mistake in every symbol for which ``change(symbol, scene)`` gives an expression."""
        self.changes.append(Change(self, of_symbol=change))
        return change

    def on(self, kind: type[Quantity], ways: Iterable[Any] = ()) -> Callable[[F], F]:
        """Make the mistake in a quantity of that kind: by ``change(quantity)``, or in several ``ways``."""

        def register(change: F) -> F:
            for call in [partial(change, way=way) for way in ways] or [partial(change)]:
                self.changes.append(Change(self, of_quantity=partial(_if_it_is, kind, call)))
            return change

        return register


def _if_it_is(
    kind: type[Quantity], change: Callable[[Any], Quantity | None], quantity: Quantity
) -> Quantity | None:
    return change(quantity) if isinstance(quantity, kind) else None


CATALOGUE: dict[str, Mistake] = {}


def mistake(number: int, id: str, section: str, did: str, why: str) -> Mistake:
    """Add a mistake to the catalogue. ``section`` is a lesson's number and one of its headings."""
    CATALOGUE[id] = Mistake(number, Slip(id, did, why, f"Lesson {section}"))
    return CATALOGUE[id]


@lru_cache(maxsize=4096)
def restated(quantity: Quantity, change: Change) -> Quantity:
    """A quantity and its side calculations after a change. It is the same object if nothing changes."""
    if change.of_quantity is None:
        return quantity
    inputs = {
        k: restated(each, change) if isinstance(each, Quantity) else each
        for k, each in quantity.inputs.items()
    }
    if inputs != quantity.inputs:
        quantity = quantity.replace(inputs=inputs)
    return change.of_quantity(quantity) or quantity


@lru_cache(maxsize=1024)
def scene_of(quantity: Quantity) -> Scene:
    basis, lives = quantity.basis, [factor for factor in quantity.factors if factor.status is not None]
    rates = {factor.rate for factor in lives if factor.rate is not None}
    ages = [factor.status.attained for factor in lives if isinstance(factor.status, sym.Age)]
    table = basis.tables[0]
    try:
        interest = basis.interest
    except ActulibError:
        interest = None
    return Scene(
        interest,
        rates.pop() if len(rates) == 1 else None,
        min(ages) if ages and all(age.is_Number for age in ages) else None,
        table.select.select_period if table.has_select and table == basis.tables[-1] else 0,
        not table.is_law,
        basis.method,
    )


@lru_cache(maxsize=8192)
def rewritten(symbol: sym.Factor, changes: tuple[Change, ...], scene: Scene) -> Expr:
    """What a symbol becomes after changes made one after another, or None if it stays as it is."""
    *earlier, last = changes
    assert last.of_symbol is not None
    if not earlier:
        return last.of_symbol(symbol, scene)
    so_far = rewritten(symbol, tuple(earlier), scene)
    if so_far is None:
        return rewritten(symbol, (last,), scene)
    further = replaced(so_far, lambda factor: rewritten(factor, (last,), scene))
    return so_far if further is None else further


def replaced(expression: Expr, change: Callable[[sym.Factor], Expr]) -> Expr:
    """An expression with a change made to each of its symbols, or None if it makes none."""
    changes = {factor: new for factor in factors_in(expression) if (new := change(factor)) is not None}
    return expression.xreplace(changes) if changes else None


def symbol_changes(quantity: Quantity, changes: Iterable[Change]) -> dict[sym.Factor, Expr]:
    """The symbols of a quantity's own formula that the changes alter, with what each becomes."""
    if not (made := tuple(change for change in changes if change.of_symbol)):
        return {}
    scene = scene_of(quantity)
    return {factor: new for factor in quantity.factors if (new := rewritten(factor, made, scene)) is not None}
