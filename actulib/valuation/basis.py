"""The assumptions on which something is valued."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from typing import Any

from actulib.errors import ActulibError
from actulib.mortality import Mortality, table
from actulib.mortality.base import METHODS
from actulib.numeric import one_of
from actulib.valuation.interest import Interest, as_interest

Named = str | PathLike[str] | Mortality


class Expense:
    """An expense assumption, such as ``Initial(250)``."""


class Bonus:
    """An assumption about future bonuses, such as ``CompoundBonus(0.02)``."""


@dataclass(frozen=True, init=False, repr=False)
class Basis:
    """Mortality, interest, expenses, future bonuses, and the method for payments within a year.

    ``mortality`` is a name, a table or a law, or a pair of them for two lives. The methods are:

    - ``"exam"``, the default on tables: the examiners' approximations;
    - ``"udd"``: exact, with each life's deaths uniform over each year of age;
    - ``"constant-force"``: exact, with the force constant over each year of age;
    - ``"exact"``, the default on laws: the law itself is integrated (on a table it is ``"udd"``).

    >>> Basis("AM92 Select", interest=0.04).replace(interest=0.06, method="udd")
    Basis('AM92 Select', interest=0.06, method='udd')
    """

    tables: tuple[Mortality, ...]
    _interest: Interest | None
    method: str
    expenses: tuple[Any, ...]
    bonus: Any
    _named_method: str | None = field(compare=False)

    def __init__(
        self,
        mortality: Named | Sequence[Named],
        interest: float | Interest | None = None,
        *,
        force_of_interest: float | None = None,
        method: str | None = None,
        expenses: Expense | Iterable[Expense] = (),
        bonus: Bonus | None = None,
    ) -> None:
        named = mortality if isinstance(mortality, tuple | list) else (mortality,)
        if len(named) not in (1, 2):
            raise ActulibError(f"A basis takes one table, or one for each of two lives, not {len(named)}.")
        if force_of_interest is not None:
            if interest is not None:
                raise ActulibError("Give either interest or force_of_interest, not both.")
            interest = Interest.from_force(force_of_interest)
        if bonus is not None and not isinstance(bonus, Bonus):
            raise ActulibError(f"bonus must be a bonus such as CompoundBonus(0.02), not {bonus!r:.60}.")
        tables = tuple(map(table, named))
        usual = "exact" if tables[0].is_law and tables[-1].is_law else "exam"
        vars(self).update(
            tables=tables,
            _interest=None if interest is None else as_interest(interest),
            method=usual if method is None else one_of("method", method, METHODS),
            _named_method=method,
            expenses=_expenses(expenses),
            bonus=bonus,
        )

    @property
    def mortality(self) -> Any:
        """The table, or the pair of tables."""
        return self.tables[0] if len(self.tables) == 1 else self.tables

    @property
    def rates(self) -> Interest:
        """The rate of interest in all its forms."""
        if self._interest is None:
            raise ActulibError("This basis has no rate of interest: give one, such as interest=0.04.")
        return self._interest

    @property
    def interest(self) -> float:
        """The effective yearly rate of interest."""
        return self.rates.i

    @cached_property
    def force_of_interest(self) -> float:
        """The force of interest."""
        return self.rates.delta

    def replace(self, **changes: Any) -> "Basis":
        """The same basis with some of its arguments changed."""
        arguments: dict[str, Any] = {
            "mortality": self.tables,
            "interest": None if "force_of_interest" in changes else self._interest,
            "force_of_interest": None,
            "method": self._named_method,
            "expenses": self.expenses,
            "bonus": self.bonus,
        }
        if unknown := changes.keys() - arguments.keys():
            raise ActulibError(f"A basis has no {unknown.pop()!r}. It has {', '.join(arguments)}.")
        return Basis(**arguments | changes)

    def __repr__(self) -> str:
        names = tuple(mortality.name for mortality in self.tables)
        shown = {
            "interest": self._interest and float(f"{self.interest:.12g}"),
            "method": self._named_method,
            "expenses": list(self.expenses) or None,
            "bonus": self.bonus,
        }
        given = "".join(f", {name}={value!r}" for name, value in shown.items() if value is not None)
        return f"Basis({names if len(names) > 1 else names[0]!r}{given})"


def checked_basis(basis: Basis) -> Basis:
    """``basis``, provided that it is one."""
    if not isinstance(basis, Basis):
        raise ActulibError(f"Expected a basis, such as Basis('AM92', interest=0.04), not {basis!r:.60}.")
    return basis


def _expenses(expenses: Expense | Iterable[Expense]) -> tuple[Expense, ...]:
    listed = tuple(expenses) if isinstance(expenses, Iterable) else (expenses,)
    if not all(isinstance(expense, Expense) for expense in listed):
        raise ActulibError(
            f"expenses must be a list such as [Initial(250), Renewal(30)], not {expenses!r:.60}."
        )
    return listed
