"""A force of transition, from any of the forms in which it can be given."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from actulib.errors import ActulibError
from actulib.mortality import Mortality, table
from actulib.mortality.base import CERTAIN
from actulib.mortality.extracts import warn_past_end
from actulib.multistate.solver import OfTime
from actulib.numeric import Array, number
from actulib.valuation import Basis

ForceLike: TypeAlias = "float | str | Mortality | Basis | Callable[[Any], Any] | Force"
"""A number, a function of age, a table or law (or its name), or a basis for its table and method."""

# Where a table or law runs out, its force is infinite. It is held at _HIGHEST, and whoever is left then
# leaves within the last _FINAL years. Anyone who enters the state later leaves at the force _AFTERWARDS.
_HIGHEST, _FINAL, _AFTERWARDS = 1e4, 1e-7, 40.0


class Course(NamedTuple):
    """A force by time since entry, with the times at which it may jump."""

    at: OfTime
    dates: Array


@dataclass(frozen=True)
class Force:
    """``multiple`` times a constant, a function of age, or the force of a table or law."""

    source: Any
    multiple: float = 1.0
    method: str | None = None

    def scaled(self, multiple: float) -> "Force":
        """This force times ``multiple``."""
        return Force(self.source, self.multiple * number("A multiple", multiple, least=0), self.method)

    @property
    def constant(self) -> float | None:
        """The force, if it is one number."""
        return self.source * self.multiple if isinstance(self.source, float) else None

    def course(self, age: float, name: str) -> Course:
        """The force met by a life who entered at ``age``. ``name`` is for messages."""
        constant = self.constant if self.multiple else 0.0
        if constant is not None:
            return Course(lambda t: np.full(t.shape, constant), np.empty(0))
        if isinstance(self.source, Mortality):
            return self._mortality(age)
        return Course(lambda t: self.multiple * _checked(self.source, age + t, name), np.empty(0))

    def _mortality(self, age: float) -> Course:
        mortality, entry = self.source, np.asarray(age)
        mortality.check(entry, np.asarray(0))
        end = self._last_moment(age)

        def at(t: Array) -> Array:
            warn_past_end(mortality, age, t)
            force = mortality.intensity(entry, np.where(t < end, t, 0), self.method) * self.multiple
            late = np.where(t < end, 30 / _FINAL, _AFTERWARDS)
            return np.where(t < end - _FINAL, np.minimum(force, _HIGHEST), late)

        closing = end - np.array([self.multiple / _HIGHEST, _FINAL, 0])
        return Course(at, np.concatenate([np.array(mortality.breaks) - age, closing]))

    def _last_moment(self, age: float) -> float:
        """The time by which the table or law has removed everyone."""
        mortality = self.source
        left = float(mortality.limiting_age - age)
        if mortality.follows_formula(self.method) or left == np.inf:
            return left
        years = np.arange(int(np.ceil(left))) - age % 1
        hazards = mortality.intensity(np.asarray(age), np.maximum(years, 0), "constant-force")
        last = years[hazards > CERTAIN / 2]
        if not last.size:
            return left
        return float(max(last[0], 0) + _FINAL if self.method == "constant-force" else last[0] + 1)


def as_force(given: ForceLike, name: str) -> Force:
    """Any accepted form of a force as a :class:`Force`."""
    if isinstance(given, Force):
        return given
    if isinstance(given, Basis):
        if len(given.tables) > 1:
            raise ActulibError(f"{name} needs one table, but this basis has two.")
        return Force(given.mortality, method=given.method)
    if isinstance(given, str | Mortality):
        return Force(table(given))
    return Force(given if callable(given) else number(name, given, least=0))


def called(function: Callable[[Any], Any], at: Array, name: str) -> Array:
    """A user's function at every point, whether or not it was written for arrays."""
    try:
        return np.broadcast_to(np.asarray(function(at), dtype=float), at.shape)
    except (TypeError, ValueError):
        pass
    try:
        return np.array([float(function(point)) for point in at.ravel().tolist()]).reshape(at.shape)
    except (TypeError, ValueError, ArithmeticError) as error:
        raise ActulibError(f"{name} must take one number and return one number: {error}") from error


def _checked(function: Callable[[Any], Any], ages: Array, name: str) -> Array:
    forces = called(function, ages, name)
    if (bad := ~(np.isfinite(forces) & (forces >= 0))).any():
        raise ActulibError(
            f"{name} is {forces[bad].flat[0]:g} at age {ages[bad].flat[0]:.4g}, "
            "but a force must be finite and zero or more."
        )
    return forces
