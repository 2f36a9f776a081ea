"""What a multi-state policy pays and receives. Times count from the start of the policy."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, TypeAlias

import numpy as np

from actulib.errors import ActulibError
from actulib.multistate.forces import called
from actulib.multistate.solver import INSTANT
from actulib.numeric import Array, number
from actulib.valuation import Amount
from actulib.valuation.factors import annuity_stream

AmountLike: TypeAlias = float | Amount | Callable[[Any], Any]
"""A number, an amount such as ``Linear`` that counts its years from ``start``, or a function of time."""

States: TypeAlias = str | Sequence[str]


@dataclass(frozen=True)
class Payment:
    """An ``amount`` that is payable from time ``start`` to time ``end``, or to the end of the term."""

    _where: ClassVar[str] = "state"

    _: KW_ONLY
    start: float = 0
    end: float | None = None

    def __post_init__(self) -> None:
        if not self.states or not all(isinstance(state, str) for state in self.states):
            raise ActulibError(
                f"{self._where} must be a state's name or a list of them, not {self.states!r:.60}."
            )
        if isinstance(getattr(self, self._where), list | tuple):
            object.__setattr__(self, self._where, tuple(dict.fromkeys(self.states)))
        start = number("start", self.start, least=0)
        if self.end is not None and number("end", self.end) < start:
            raise ActulibError(f"end={self.end:g} is before start={start:g}: both count from the outset.")
        amount = self._amount
        if isinstance(amount, Amount):
            number("amount", amount.at(0))
        elif not callable(amount):
            number("amount", amount)

    @property
    def _amount(self) -> Any:
        return vars(self)["amount"]

    @property
    def states(self) -> tuple[str, ...]:
        """The states in which, or on leaving which, it is paid."""
        given = getattr(self, self._where)
        return tuple(given) if isinstance(given, list | tuple) else (given,)

    def stop(self, term: float) -> float:
        """The time at which it ceases, on a policy of that term."""
        return term if self.end is None else min(self.end, term)

    def breaks(self, term: float) -> Array:
        """The times at which it may jump."""
        return np.append(np.arange(self.start, self.stop(term)), self.stop(term))

    def size(self, t: Array, *, closing: bool = False) -> Array:
        """The amount at each time. A payment ``closing`` a year belongs to that year, not to the next."""
        amount = self._amount
        if isinstance(amount, Amount):
            elapsed = np.maximum(t - self.start, 0)
            year = np.maximum(np.floor(elapsed + (-INSTANT if closing else INSTANT) / 1e4), 0)
            if year.max(initial=0) >= amount.years:
                raise ActulibError(
                    f"The amounts cover {amount.years:g} years only: add more, or give an end."
                )
            return np.broadcast_to(amount.at(year, elapsed - year), t.shape)
        sizes = called(amount, t, "An amount") if callable(amount) else np.full(t.shape, float(amount))
        if not np.isfinite(sizes).all():
            raise ActulibError(f"An amount is not finite at time {t[~np.isfinite(sizes)].flat[0]:.4g}.")
        return sizes

    def in_force(self, t: Array, term: float) -> Array:
        """The amount at each time, and zero outside the period of payment."""
        live, sizes = (t >= self.start) & (t < self.stop(term)), np.zeros(t.shape)
        if live.any():
            sizes[live] = self.size(t[live])
        return sizes


@dataclass(frozen=True)
class Regular(Payment):
    """Payments while in a state: continuous, or ``frequency`` times a year in advance or in arrears."""

    state: States
    amount: AmountLike = 1
    _: KW_ONLY
    timing: str = "continuous"
    frequency: int = 1

    def __post_init__(self) -> None:
        object.__setattr__(
            self, "frequency", annuity_stream(0, "exact", self.timing, self.frequency).frequency
        )
        super().__post_init__()

    @property
    def _amount(self) -> Any:
        amount = self.amount
        return amount.per_year(self.frequency, self.timing) if isinstance(amount, Amount) else amount

    def instalments(self, term: float) -> tuple[Array, Array]:
        """The dates of the payments that are not continuous, and the amount at each."""
        periods = (self.stop(term) - self.start) * self.frequency
        if self.timing == "continuous":
            return np.empty(0), np.empty(0)
        late = self.timing == "arrears"
        count = np.floor(periods + INSTANT) if late else np.ceil(periods - INSTANT)
        dates = self.start + (np.arange(count) + late) / self.frequency
        return dates, self.size(dates, closing=late)


@dataclass(frozen=True)
class Annuity(Regular):
    """``amount`` a year while in ``state`` (or any of a list of states).

    >>> Annuity("sick", 12_000, timing="arrears", frequency=12).instalments(term=0.25)[1]
    array([1000., 1000., 1000.])
    """

    def instalments(self, term: float) -> tuple[Array, Array]:
        dates, sizes = super().instalments(term)
        return dates, sizes / self.frequency


@dataclass(frozen=True)
class Premium(Regular):
    """Premiums while in ``state``: P a year if continuous, and otherwise P at each instalment.

    ``amount`` multiplies P, for a premium that varies.
    """


@dataclass(frozen=True)
class LumpSum(Payment):
    """``amount`` at the moment of each transition from ``source`` (or any of a list) to ``target``."""

    _where: ClassVar[str] = "source"

    source: States
    target: str
    amount: AmountLike = 1

    def __post_init__(self) -> None:
        if not isinstance(self.target, str):
            raise ActulibError(
                f"Name both states, as in LumpSum('healthy', 'dead', 1000), not {self.target!r}."
            )
        super().__post_init__()


@dataclass(frozen=True)
class Maturity(Payment):
    """``amount`` to a life who is in ``state`` at the end of the term, or at time ``end`` if given."""

    state: States
    amount: AmountLike = 1

    def instalments(self, term: float) -> tuple[Array, Array]:
        """The date of payment and the amount."""
        date = np.array([self.stop(term)], dtype=float)
        return date, self.size(date, closing=True)
