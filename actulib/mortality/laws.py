"""Laws of mortality: formulas for the force, which are integrated exactly."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from actulib.errors import ActulibError
from actulib.mortality.base import CERTAIN, LONGEST, Mortality
from actulib.numeric import Array, gauss, number

_EXTINCT = 750.0
"""A hazard whose survival probability is below the smallest float."""


@dataclass(frozen=True)
class ConstantForce(Mortality):
    """The same force ``mu`` at every age.

    >>> round(ConstantForce(0.02).expectation(40, complete=True), 6)
    50.0
    """

    mu: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "mu", number("mu", self.mu, least=0))

    @property
    def name(self) -> str:
        return f"a constant force of mortality of {self.mu:g}"

    def _force(self, age: Array, duration: Array) -> Array:
        return np.full(np.broadcast(age, duration).shape, self.mu)

    def _hazard(self, age: Array, duration: Array, years: Array) -> Array:
        return np.asarray(self._force(age, duration) * years)


@dataclass(frozen=True)
class DeMoivre(Mortality):
    """Deaths spread evenly up to the limiting age ``omega``: the force is 1/(omega - x)."""

    omega: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "omega", number("omega", self.omega, least=1))

    @property
    def name(self) -> str:
        return f"De Moivre's law with limiting age {self.omega:g}"

    @property
    def limiting_age(self) -> float:
        return self.omega

    @property
    def breaks(self) -> tuple[float, ...]:
        return (self.omega,)

    def _force(self, age: Array, duration: Array) -> Array:
        return np.asarray(1 / np.maximum(self.omega - age - duration, 1e-12))

    def _hazard(self, age: Array, duration: Array, years: Array) -> Array:
        used = years / np.maximum(self.omega - age - duration, 1e-12)
        return np.where(used < 1, -np.log1p(-np.where(used < 1, used, 0)), CERTAIN)


@dataclass(frozen=True)
class Makeham(Mortality):
    """The force A + B c^x."""

    A: float
    B: float
    c: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "B", number("B", self.B, least=0))
        object.__setattr__(self, "A", number("A", self.A, least=-self.B))
        object.__setattr__(self, "c", number("c", self.c))
        if self.c <= 1:
            raise ActulibError(f"c must be above 1, so that the force rises with age, not {self.c:g}.")

    @property
    def name(self) -> str:
        return f"Makeham's law with A = {self.A:g}, B = {self.B:g} and c = {self.c:g}"

    def _ageing(self, attained: Array) -> Array:
        return np.asarray(self.B * np.exp(np.minimum(attained * np.log(self.c), 300)))

    def _force(self, age: Array, duration: Array) -> Array:
        return self.A + self._ageing(age + duration)

    def _hazard(self, age: Array, duration: Array, years: Array) -> Array:
        growth = np.expm1(np.minimum(years * np.log(self.c), 300)) / np.log(self.c)
        return np.asarray(np.minimum(self.A * years + self._ageing(age + duration) * growth, CERTAIN))


@dataclass(frozen=True)
class Gompertz(Makeham):
    """The force B c^x."""

    A: float = field(default=0.0, init=False, repr=False)

    @property
    def name(self) -> str:
        return f"Gompertz's law with B = {self.B:g} and c = {self.c:g}"


@dataclass(frozen=True)
class G82(Makeham):
    """The Danish G82 basis for men: the force 0.0005 + 10^(0.038 x - 4.12)."""

    A: float = field(default=0.0005, init=False, repr=False)
    B: float = field(default=10**-4.12, init=False, repr=False)
    c: float = field(default=10**0.038, init=False, repr=False)

    @property
    def name(self) -> str:
        return "G82"


@dataclass(frozen=True)
class StandardModel(Makeham):
    """The Standard Ultimate and Standard Select survival models of Dickson, Hardy and Waters.

    The ultimate force is Makeham's. At a duration s below 2, the select force is 0.9^(2 - s) times that.
    """

    A: float = field(default=0.00022, init=False, repr=False)
    B: float = field(default=2.7e-6, init=False, repr=False)
    c: float = field(default=1.124, init=False, repr=False)
    uses_select: bool = False

    @property
    def name(self) -> str:
        return "Standard Select" if self.uses_select else "Standard Ultimate"

    @property
    def credit(self) -> str:
        return "Dickson, Hardy and Waters, Actuarial Mathematics for Life Contingent Risks"

    @property
    def select_period(self) -> int:
        return 2 if self.uses_select else 0

    @property
    def radix(self) -> tuple[float, float]:
        return 20, 100_000

    def _view(self, select: bool) -> Mortality:
        return replace(self, uses_select=select)

    def _force(self, age: Array, duration: Array) -> Array:
        return np.asarray(super()._force(age, duration) * 0.9 ** np.maximum(self.select_period - duration, 0))

    def _hazard(self, age: Array, duration: Array, years: Array) -> Array:
        left = np.maximum(self.select_period - duration, 0)
        early, wearing = np.minimum(years, left), -np.log(0.9)
        both = wearing + np.log(self.c)
        constant = self.A * np.expm1(wearing * early) / wearing
        ageing = self._ageing(age + duration) * np.expm1(both * early) / both
        return np.asarray(
            0.9**left * (constant + ageing) + super()._hazard(age, duration + early, years - early)
        )


@dataclass(frozen=True)
class ForceFunction(Mortality):
    """Any function of age as the force. It should be smooth between birthdays.

    ``start`` and ``omega`` bound the ages at which the function holds; nobody outlives ``omega``.

    >>> round(ForceFunction(lambda age: 0.001 * age).p(40, 10), 6)
    0.637628
    """

    function: Callable[[float], float]
    start: float = 0
    omega: float = np.inf

    def __post_init__(self) -> None:
        if not callable(self.function):
            raise ActulibError("ForceFunction takes a function of age. For a number, use ConstantForce.")
        number("start", self.start, least=0)
        if self.omega != np.inf:
            number("omega", self.omega, least=self.start + 1)

    @property
    def name(self) -> str:
        return "the given force of mortality"

    @property
    def first_age(self) -> float:
        return self.start

    @property
    def limiting_age(self) -> float:
        return self.omega

    @property
    def breaks(self) -> tuple[float, ...]:
        return (self.omega,) if self.omega < np.inf else ()

    def _force(self, age: Array, duration: Array) -> Array:
        ages = np.clip(age + duration, self.start, self.omega - 1e-9)
        try:
            forces = np.broadcast_to(np.asarray(self.function(ages), dtype=float), ages.shape)
        except (TypeError, ValueError):  # The function takes one age at a time.
            forces = np.vectorize(self.function, otypes=[float])(ages)
        if (bad := ~(forces >= 0)).any():
            raise ActulibError(
                f"The force is {forces[bad].flat[0]:g} at age {ages[bad].flat[0]:.4g}, below zero. "
                "If the function holds only for some ages, give them as start= and omega=."
            )
        return np.asarray(np.minimum(forces, CERTAIN))

    def _integral(self, lower: Array, upper: Array) -> Array:
        nodes, weights = gauss()
        lower = np.maximum(lower, self.start)
        width = np.maximum(np.minimum(upper, self.omega) - lower, 0)
        return np.asarray(self._force(lower[..., None], width[..., None] * nodes) @ weights * width)

    def _total(self, attained: Array) -> Array:
        """The hazard from the first age."""
        totals = _totals_at_birthdays(self, 2 ** int(min(attained.max(initial=0) + 1, LONGEST)).bit_length())
        birthday = np.clip(np.floor(attained), 0, len(totals) - 1).astype(int)
        return np.asarray(totals[birthday] + self._integral(birthday, np.minimum(attained, birthday + 1)))

    def _hazard(self, age: Array, duration: Array, years: Array) -> Array:
        now = np.asarray(age + duration)
        later = self._total(np.asarray(now + years))
        ended = (years > 0) & ((now + years >= self.omega) | (later > _EXTINCT))
        return np.where(ended, CERTAIN, later - self._total(now))


@lru_cache(maxsize=64)
def _totals_at_birthdays(law: ForceFunction, oldest: int) -> Array:
    """The hazard up to each whole age. It stops once all are dead, where a formula may overflow."""
    totals = np.zeros(1)
    while len(totals) <= oldest and totals[-1] <= _EXTINCT:
        ages = len(totals) - 1 + np.arange(max(8, len(totals) // 16))
        totals = np.append(totals, totals[-1] + law._integral(ages, ages + 1).cumsum())
    return totals
