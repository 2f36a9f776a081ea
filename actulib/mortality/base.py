"""What every table and law has in common."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

import numpy as np

from actulib.errors import ActulibError
from actulib.mortality.extracts import warn_past_end
from actulib.numeric import Array, Numbers, Value, common_shape, gauss, not_negative, one_of, plain

if TYPE_CHECKING:
    from actulib.mortality.commutation import Commutation

CERTAIN = 1e6
"""The hazard that stands for certain death. It is finite so that hazards can be subtracted."""

NEGLIGIBLE = 45.0
"""A sum over future years stops once its terms have shrunk by the factor exp(-NEGLIGIBLE)."""

LONGEST = 2**17
"""The most years that any sum runs over."""

METHODS = ("exam", "udd", "constant-force", "exact")


class Mortality(ABC):
    """A table or a law of mortality.

    Throughout, ``age`` is the age at selection and ``duration`` the time since then, so the life is now
    ``age + duration``. Between birthdays a law follows its formula and a table spreads deaths uniformly,
    unless ``method`` is ``"udd"`` or ``"constant-force"``.

    >>> from actulib import table
    >>> table("AM92 Select").q(55, duration=1)
    0.004903
    >>> round(table("AM92").l(60), 4)
    9287.2164
    """

    # What a table or law supplies

    @abstractmethod
    def _hazard(self, age: Array, duration: Array, years: Array) -> Array:
        """Minus the logarithm of the survival probability. A table is asked about whole numbers only."""

    @abstractmethod
    def _force(self, age: Array, duration: Array) -> Array:
        """The force of mortality. A table is asked about whole numbers only."""

    @property
    @abstractmethod
    def name(self) -> str:
        """The name to print."""

    @property
    def credit(self) -> str:
        """Who made the table, where that is known."""
        return ""

    @property
    def is_law(self) -> bool:
        """Whether survival is defined at every real age, and not only at birthdays."""
        return True

    @property
    def first_age(self) -> float:
        """The youngest age (at selection, for select rates)."""
        return 0

    @property
    def limiting_age(self) -> float:
        """The age that nobody reaches, which is infinite for most laws."""
        return np.inf

    @property
    def extract_end(self) -> float:
        """The age to which survival is known, if the rates are only part of a table; otherwise infinite."""
        return np.inf

    @property
    def select_period(self) -> int:
        """The years for which selection matters; 0 for ultimate rates."""
        return 0

    @property
    def last_select_age(self) -> float:
        """The oldest age at which a life may be selected."""
        return self.last_age

    @property
    def radix(self) -> tuple[float, float]:
        """An age, and the ultimate number of lives l at that age."""
        return self.ultimate.first_age, 100_000

    @property
    def breaks(self) -> tuple[float, ...]:
        """Ages other than birthdays at which the force jumps."""
        return ()

    def _view(self, select: bool) -> "Mortality":
        """The select or the ultimate rates, or itself when it has one set only."""
        return self

    # Select and ultimate rates

    @property
    def last_age(self) -> float:
        """The oldest whole age that anybody reaches."""
        return int(np.ceil(self.limiting_age)) - 1 if self.limiting_age < np.inf else np.inf

    @property
    def has_select(self) -> bool:
        """Whether there are select rates, whichever view this is."""
        return self._view(True).select_period > 0

    @property
    def ultimate(self) -> "Mortality":
        """The same mortality without selection."""
        return self._view(False)

    @property
    def select(self) -> "Mortality":
        """The same mortality with its select rates."""
        if not self.has_select:
            raise ActulibError(f"{self.name} has no select rates: use an age without brackets.")
        return self._view(True)

    # The unchecked core, on which valuation is built

    def check(self, age: Array, duration: Array) -> None:
        """Refuse a life for which there are no rates."""
        if not (age.size and duration.size):
            return
        youngest, oldest = age.min(), age.max()
        if self.select_period:
            if youngest < self.first_age or oldest > self.last_select_age:
                raise ActulibError(
                    f"{self.name} has no select rates for age "
                    f"{youngest if youngest < self.first_age else oldest:g}: give an age at selection from "
                    f"{self.first_age:g} to {self.last_select_age:g}, or use the ultimate rates."
                )
            if not self.is_law and (np.floor(age) != age).any():
                raise ActulibError(
                    f"{self.name} selects lives at whole ages only: give a whole age at selection, "
                    "and the time since then as the duration."
                )
        if youngest < self.first_age or oldest + duration.max() >= self.limiting_age:
            attained = age + duration
            outside = attained[(attained < self.first_age) | (attained >= self.limiting_age)]
            if outside.size:
                end = f"to {self.last_age:g}" if self.last_age < np.inf else "upwards"
                raise ActulibError(
                    f"Age {outside.flat[0]:g} is outside {self.name}, which covers ages "
                    f"{self.first_age:g} {end}: give an age in that range, or use another table."
                )

    def hazard(self, age: Array, duration: Array, years: Array, method: str | None = None) -> Array:
        """Minus the logarithm of the probability of surviving ``years``. Nothing is checked."""
        if self.follows_formula(method):
            return self._hazard(age, duration, years)
        if age.dtype.kind == duration.dtype.kind == years.dtype.kind == "i":
            return self._hazard(age, duration, years)
        age, start, gone = self._year_of_age(age, duration)
        end = np.minimum(gone + years, LONGEST)
        completed = np.floor(end).astype(int)
        return np.asarray(
            self._hazard(age, start, completed)
            + self._part_year(age, start + completed, end - completed, method)
            - self._part_year(age, start, gone, method)
        )

    def intensity(self, age: Array, duration: Array, method: str | None = None) -> Array:
        """The rate at which :meth:`hazard` grows. Nothing is checked."""
        if self.follows_formula(method):
            return self._force(age, duration)
        age, start, gone = self._year_of_age(age, duration)
        hazard = self._hazard(age, start, np.asarray(1))
        if method == "constant-force":
            return hazard
        q = -np.expm1(-hazard)
        return np.asarray(q / (1 - gone * q))

    def follows_formula(self, method: str | None) -> bool:
        """Whether survival within a year comes from the law itself, and not by interpolation."""
        return self.is_law and method not in ("udd", "constant-force")

    def _year_of_age(self, age: Array, duration: Array) -> tuple[Array, Array, Array]:
        """The age and whole duration at which the life's present year began, and the part of it gone."""
        if not self.select_period:
            age, duration = np.asarray(0), age + duration
        start = np.floor(duration).astype(int)
        return (age if self.is_law else age.astype(int)), start, duration - start

    def _part_year(self, age: Array, start: Array, part: Array, method: str | None) -> Array:
        hazard = self._hazard(age, start, np.asarray(1))
        return np.asarray(
            part * hazard if method == "constant-force" else -np.log1p(part * np.expm1(-hazard))
        )

    def years_left(self, age: Array, duration: Array, discount: float = 0.0) -> float:
        """A whole number of years after which survival, discounted at that force, no longer counts.

        It is infinite when the discounted probabilities do not die away.
        """
        if self.limiting_age < np.inf:
            return max(int(np.ceil(self.limiting_age - (age + duration).min())), 1)
        years = 16
        while years <= LONGEST:
            if self.hazard(age, duration, np.asarray(years)).min() + discount * years > NEGLIGIBLE:
                return years
            years += years // 4
        return np.inf

    def _life(self, age: Numbers, duration: Numbers, *others: Array) -> tuple[Array, Array]:
        age, duration = not_negative("age", age), not_negative("duration", duration)
        common_shape(age, duration, *others)
        self.check(age, duration)
        return age, duration

    def _future(self, age: Array, duration: Array, discount: float = 0.0) -> Array:
        """The years 0, 1, 2, ... that matter to a sum for life."""
        warn_past_end(self, np.inf)
        years = self.years_left(age, duration, discount)
        if years == np.inf:
            raise ActulibError(f"On {self.name} lives last too long for this sum to have a finite value.")
        return np.arange(int(years))

    # Life table functions

    def p(
        self, age: Numbers, years: Numbers = 1, *, duration: Numbers = 0, method: str | None = None
    ) -> Value:
        """The probability of surviving ``years``."""
        years = not_negative("years", years)
        age, duration = self._life(age, duration, years)
        warn_past_end(self, age, duration, years)
        return plain(np.exp(-self.hazard(age, duration, years, _method(method))))

    def q(
        self,
        age: Numbers,
        years: Numbers = 1,
        *,
        duration: Numbers = 0,
        defer: Numbers = 0,
        method: str | None = None,
    ) -> Value:
        """The probability of surviving ``defer`` years and then dying within ``years``."""
        years, defer, method = not_negative("years", years), not_negative("defer", defer), _method(method)
        age, duration = self._life(age, duration, years, defer)
        warn_past_end(self, age, duration, years, defer)
        dying = -np.expm1(-self.hazard(age, duration + defer, years, method))
        return plain(np.exp(-self.hazard(age, duration, defer, method)) * dying)

    def l(self, age: Numbers, duration: Numbers = 0, *, method: str | None = None) -> Value:
        """The expected number alive. Select values are worked backwards from the ultimate column."""
        age, duration = not_negative("age", age), not_negative("duration", duration)
        common_shape(age, duration)
        warn_past_end(self, age, duration)
        ended = age + duration >= self.limiting_age
        self.check(*(values[~ended] for values in np.broadcast_arrays(age, duration)))
        return plain(np.where(ended, 0.0, self._survivors(age, duration, _method(method))))

    def _survivors(self, age: Array, duration: Array, method: str | None = None) -> Array:
        ultimate, (radix_age, lives) = self.ultimate, self.radix
        first, zero = np.asarray(ultimate.first_age), np.asarray(0)
        still_select = np.maximum(self.select_period - duration, 0)
        if self.select_period and not self.is_law:  # selection that outlasts the table ends at its last age
            still_select = np.minimum(still_select, np.maximum(self.last_age - age - duration, 0))
        lost = (
            ultimate.hazard(first, zero, age + duration + still_select - first, method)
            - ultimate.hazard(first, zero, radix_age - first, method)
            - self.hazard(age, duration, still_select, method)
        )
        return np.asarray(lives * np.exp(-lost))

    def d(self, age: Numbers, duration: Numbers = 0) -> Value:
        """The expected number who die in the next year."""
        return self.l(age, duration) * self.q(age, duration=duration)

    def force(self, age: Numbers, duration: Numbers = 0, *, method: str | None = None) -> Value:
        """The force of mortality.

        At a whole age a table gives its graduation formula if it has one, and otherwise an estimate from
        the neighbouring rates. Naming a method gives the force which that assumption implies.
        """
        age, duration = self._life(age, duration)
        implied = self.intensity(age, duration, _method(method))
        if self.is_law or method in ("udd", "constant-force"):
            return plain(implied)
        age, start, gone = self._year_of_age(age, duration)
        return plain(np.where(gone == 0, self._force(age, start), implied))

    def expectation(self, age: Numbers, duration: Numbers = 0, *, complete: bool = False) -> Value:
        """The curtate expectation of life, or the complete one."""
        age, duration = (life[..., None] for life in self._life(age, duration))
        years = self._future(age, duration)
        if not complete:
            return plain(np.exp(-self.hazard(age, duration, years + 1)).sum(-1))
        attained = age + duration
        jumps = [np.arange(len(years) + 2) - attained % 1, np.array(self.breaks) - attained]
        edges = np.clip(np.sort(np.concatenate(jumps, -1)), 0, self.limiting_age - attained)
        nodes, weights = gauss()
        widths = np.diff(edges)
        times = edges[..., :-1, None] + widths[..., None] * nodes
        return plain(
            (np.exp(-self.hazard(age[..., None], duration[..., None], times)) @ weights * widths).sum(-1)
        )

    def commutation(self, interest: float) -> "Commutation":
        """The columns D, N, S, C, M and R at a rate of interest."""
        from actulib.mortality.commutation import Commutation

        return Commutation(self, interest)

    # Adjusted mortality

    def scaled(self, *, q: float | None = None, force: float | None = None) -> "Mortality":
        """Multiply each one-year rate q (capped at 1), or multiply the force."""
        from actulib.mortality.loadings import ChangedForce, ScaledRates

        if q is not None and force is None:
            return ScaledRates(self, q)
        if force is not None and q is None:
            return ChangedForce(self, multiple=force)
        raise ActulibError("Say what to scale: either scaled(q=...) or scaled(force=...).")

    def plus_force(self, extra: float) -> "Mortality":
        """Add a constant to the force of mortality."""
        from actulib.mortality.loadings import ChangedForce

        return ChangedForce(self, extra=extra)

    def rated(self, years: float) -> "Mortality":
        """Treat every life as ``years`` older, or younger if it is negative."""
        from actulib.mortality.loadings import Rated

        return Rated(self, years)

    def spliced(self, age: float, later: "Mortality | str") -> "Mortality":
        """Use this mortality below ``age``, and ``later`` from then on."""
        from actulib.mortality.catalogue import table
        from actulib.mortality.loadings import Spliced

        return Spliced(self, age, table(later))


def _method(method: str | None) -> str | None:
    return None if method is None else one_of("method", method, METHODS)
