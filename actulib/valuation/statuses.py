"""Statuses: the life, or the combination of two independent lives, on which a payment depends."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, Self, TypeAlias

from actulib.errors import ActulibError
from actulib.mortality import Mortality
from actulib.numeric import Numbers, common_shape, frozen, not_negative, one_of
from actulib.valuation.basis import Basis

Parts: TypeAlias = "tuple[tuple[int, Status], ...]"


class Status(ABC):
    """Something that lasts for a random time. It goes wherever an age does."""

    @property
    @abstractmethod
    def lives(self) -> "tuple[Life, ...]":
        """The lives involved."""

    @abstractmethod
    def later(self, years: Numbers) -> Self:
        """The same status after ``years``, with every life still alive."""

    def parts(self) -> Parts:
        """Signed single lives, joint lives and first deaths whose values add up to this status's."""
        return ((1, self),)


@dataclass(frozen=True)
class Life(Status):
    """One life, selected at ``age`` and now ``age + duration``.

    ``select`` forces the select or the ultimate rates of the basis's table. ``table`` is 0 or 1, and says
    which table of a two-table basis applies.
    """

    age: Any
    duration: Any = 0
    select: bool | None = None
    table: int | None = None

    def __post_init__(self) -> None:
        for name in ("age", "duration"):
            value = getattr(self, name)
            if type(value) is not int or value < 0:
                object.__setattr__(self, name, frozen(not_negative(name, value)))
        one_of("select", self.select, (None, True, False))
        one_of("table", self.table, (None, 0, 1))

    @property
    def lives(self) -> "tuple[Life, ...]":
        return (self,)

    def later(self, years: Numbers) -> Self:
        elapsed = not_negative("duration", years)
        common_shape(self.age, self.duration, elapsed)
        return replace(self, duration=self.duration + elapsed)

    def mortality(self, basis: Basis) -> Mortality:
        """The rates that apply to this life."""
        tables = basis.tables
        if self.table is None and len(tables) == 2 and tables[0] != tables[1]:
            raise ActulibError(
                f"This basis has two tables, so say which applies: Life(age, table=0) for {tables[0].name}, "
                f"or Life(age, table=1) for {tables[1].name}. "
                "For both lives, give a status such as Joint(60, 55)."
            )
        mortality = tables[-1 if self.table else 0]
        if self.select is None:
            return mortality
        return mortality.select if self.select else mortality.ultimate


@dataclass(frozen=True)
class Pair(Status):
    """Two lives, each an age or a :class:`Life`. They follow the basis's first and second tables."""

    x: Any
    y: Any

    def __post_init__(self) -> None:
        for table, name in enumerate("xy"):
            life = getattr(self, name)
            if not isinstance(life, Life):
                object.__setattr__(self, name, Life(life, table=table))
            elif life.table is None:
                object.__setattr__(self, name, replace(life, table=table))

    @property
    def lives(self) -> tuple[Life, Life]:
        return self.x, self.y

    def later(self, years: Numbers) -> Self:
        return replace(self, x=self.x.later(years), y=self.y.later(years))

    def swapped(self) -> Self:
        """The same status with the lives' roles exchanged. Each keeps its table."""
        return replace(self, x=self.y, y=self.x)


@dataclass(frozen=True)
class Joint(Pair):
    """Lasts until the first death."""


@dataclass(frozen=True)
class LastSurvivor(Pair):
    """Lasts until the second death."""

    def parts(self) -> Parts:
        return (1, self.x), (1, self.y), (-1, Joint(self.x, self.y))


@dataclass(frozen=True)
class Reversionary(Pair):
    """Holds while ``y`` is alive after the death of ``x``. For annuities and pure endowments."""

    def parts(self) -> Parts:
        return (1, self.y), (-1, Joint(self.x, self.y))


@dataclass(frozen=True)
class Contingent(Pair):
    """The death of ``x`` while ``y`` is alive or, with ``order=2``, after ``y`` has died. For assurances."""

    order: int = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of("order", self.order, (1, 2))

    def parts(self) -> Parts:
        return ((1, self),) if self.order == 1 else ((1, self.x), (-1, Contingent(self.x, self.y)))


def as_status(age: Numbers | Status, duration: Numbers = 0) -> Status:
    """An age or a status, ``duration`` years on."""
    if not isinstance(age, Status):
        return Life(age, duration)
    return age if type(duration) is int and duration == 0 else age.later(duration)
