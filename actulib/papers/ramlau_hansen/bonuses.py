"""What every bonus scheme can do, and the two schemes that pay money: cash and terminal bonuses."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from actulib.errors import ActulibError
from actulib.multistate import Paths, Sample
from actulib.multistate.solver import Curve, integral
from actulib.numeric import Array, Numbers, Value, number, plain
from actulib.papers.ramlau_hansen.surplus import Surplus

PathLike: TypeAlias = str | Sequence[tuple[float, str]] | None
"""A life's moves, such as ``[(10, "disabled")]``. A name is that state throughout, and None is no move."""


@dataclass(frozen=True, eq=False)
class Scheme(ABC):
    """A way to hand back the surplus. Present values are at issue, at the second-order rate of interest."""

    surplus: Surplus

    def __post_init__(self) -> None:
        if not isinstance(self.surplus, Surplus):
            raise ActulibError("A bonus scheme takes a Surplus(policy, first_order, second_order).")

    @abstractmethod
    def _values(self, paths: Paths) -> Array:
        """The present value of each life's bonuses."""

    @abstractmethod
    def expected_value(self) -> float:
        """The expected present value of the bonuses, which equals that of the surplus."""

    def value(self, path: PathLike = None) -> float:
        """The present value of the bonuses that one life receives."""
        return float(self._values(self._history(path))[0])

    def simulate(self, count: int = 10_000, *, seed: int = 0) -> Sample:
        """The present value of the bonuses for lives simulated on the second-order basis."""
        surplus = self.surplus
        model, state = surplus.second_order.model, surplus.reserves.state
        paths = model.paths(surplus.policy.age, surplus.years, count, seed=seed, state=state)
        return Sample(self._values(paths), paths)

    def _discount(self, t: Array) -> Array:
        return np.asarray(np.exp(-self.surplus.second_order.force_of_interest * t))

    def _history(self, path: PathLike) -> Paths:
        surplus = self.surplus
        moves = [(0, path)] if isinstance(path, str) else [] if path is None else path
        if not (
            isinstance(moves, Sequence) and all(isinstance(m, tuple | list) and len(m) == 2 for m in moves)
        ):
            raise ActulibError(
                f"A path is a list of (time, state), such as [(10, 'disabled')], not {path!r:.60}."
            )
        times = [float(surplus.times(number("The time of a move", time))) for time, _ in moves]
        states = [surplus.index(state) for _, state in moves]
        if not times or times[0] > 0:
            times, states = [0.0, *times], [surplus.index(None), *states]
        if any(later < earlier for earlier, later in pairwise(times)):
            raise ActulibError("List the moves of a path in order of time.")
        for source, target in pairwise(states):
            surplus.second_order.model.transition(surplus.states[source], surplus.states[target])
        return Paths(
            surplus.states, surplus.years, np.array([[*times, np.inf]]), np.array([[*states, states[-1]]])
        )


def in_state(curve: Curve, t: Array, state: Array) -> Array:
    """A curve by state, at each life's own time and state. Times beyond its end count as the end."""
    times, lives = np.unique(np.minimum(t, curve.edges[-1]), return_inverse=True)
    return np.asarray(curve(times)[lives.reshape(t.shape), state])


@dataclass(frozen=True, eq=False)
class CashBonus(Scheme):
    """The surplus is paid as it arises: C(t) = ∫ exp(-δ⁰ s) γ(s) ds along the path, formula (4.1).

    >>> from actulib.papers.ramlau_hansen import disability_policy, g82_bases
    >>> cash = CashBonus(Surplus(disability_policy(30), *g82_bases()))
    >>> cash.value([(10, "disabled")]) > 10 * cash.value("active")
    True
    """

    @cached_property
    def _paid(self) -> Curve:
        surplus = self.surplus
        return integral(lambda t: self._discount(t)[..., None] * surplus.by_source(t).sum(-1), surplus.cells)

    def _up_to(self, paths: Paths, t: Array) -> Array:
        total = np.zeros(1)
        for stay in paths.stays():
            opened, closed = (
                in_state(self._paid, np.minimum(s, t), stay.state) for s in (stay.entered, stay.left)
            )
            total = total + closed - opened
        return total

    def _values(self, paths: Paths) -> Array:
        return self._up_to(paths, np.asarray(np.inf))

    def rate(self, t: Numbers, path: PathLike = None) -> Value:
        """The yearly rate of bonus at ``t``."""
        times = self.surplus.inside(t)
        rates = self.surplus.by_source(times).sum(-1)
        return plain(np.take_along_axis(rates, state_at(self._history(path), times)[..., None], -1)[..., 0])

    def paid(self, t: Numbers, path: PathLike = None) -> Value:
        """C(t): the present value of the bonuses up to ``t``."""
        times = self.surplus.times(t)
        return plain(self._up_to(self._history(path), times.ravel()).reshape(times.shape))

    def account(self, t: Numbers, path: PathLike = None) -> Value:
        """What the bonuses have grown to by ``t``, if they are left on deposit."""
        return plain(self.paid(t, path) / self._discount(self.surplus.times(t)))

    def expected_value(self) -> float:
        return float(self.surplus.present_value())


@dataclass(frozen=True, eq=False)
class TerminalBonus(Scheme):
    """The surplus is paid at the end of the term: T_i = Γ_i / (exp(-δ⁰ n) p⁰_1i(n)), formula (4.2).

    Each state's surplus goes to those then in that state, unless all of it goes ``to`` one state (4.3).

    >>> from actulib.papers.ramlau_hansen import disability_policy, g82_bases
    >>> surplus = Surplus(disability_policy(30), *g82_bases())
    >>> [round(TerminalBonus(surplus, to).amount("active"), 2) for to in (None, "active")]
    [2.13, 3.04]
    """

    to: str | None = None

    @cached_property
    def _amounts(self) -> Array:
        surplus = self.surplus
        if surplus.policy.term is None:
            raise ActulibError(
                "A terminal bonus is paid at the end of the term, and this policy is for life."
            )
        shares = np.array([surplus.present_value(state=state) for state in surplus.states])
        if self.to is not None:
            shares = shares.sum() * (np.arange(len(shares)) == surplus.index(self.to))
        weights = surplus.weights(surplus.times(None))
        empty = weights / self._discount(surplus.times(None)) < 1e-12
        if (lost := empty & (shares != 0)).any():
            raise ActulibError(
                f"Nobody is in {surplus.states[lost.argmax()]!r} at the end of the term to receive a bonus: "
                "name another state with to=."
            )
        return np.asarray(shares / np.where(empty, 1, weights))

    def amount(self, state: str | None = None) -> float:
        """The bonus for a life who ends the term in ``state``: by default ``to``, or the state at issue."""
        return float(self._amounts[self.surplus.index(self.to if state is None else state)])

    def _values(self, paths: Paths) -> Array:
        return np.asarray(self._amounts[paths.visited[:, -1]] * self._discount(self.surplus.times(None)))

    def expected_value(self) -> float:
        return float(self._amounts @ self.surplus.weights(self.surplus.times(None)))


def state_at(history: Paths, t: Array) -> Array:
    """The number of the state that one life is in at each time."""
    return np.asarray(history.visited[0][np.searchsorted(history.times[0], t, "right") - 1])
