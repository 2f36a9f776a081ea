"""Simulated lives: a route to every value that uses no differential equation."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from actulib.errors import ActulibError
from actulib.multistate.chain import Chain
from actulib.numeric import Array, Numbers, Value, not_negative, one_of, plain, whole

_MOST_STAYS = 3 * 10**7

Path = tuple[tuple[float, str], ...]
"""One life's history: the time at which it entered each state, starting at 0."""


class Stay(NamedTuple):
    """The k-th stay of every life. A life that has no such stay enters and leaves at infinity."""

    state: Array
    entered: Array
    left: Array
    following: Array


@dataclass(frozen=True, eq=False, repr=False)
class Paths:
    """Many simulated lives. ``paths[0]`` is the first life's history, as (time, state) pairs.

    >>> from actulib.multistate import MarkovModel
    >>> lives = MarkovModel({("alive", "dead"): 0.1}).paths(age=40, years=10, count=20_000, seed=1)
    >>> round(lives.share("alive", 10), 2)
    0.37
    """

    states: tuple[str, ...]
    years: float
    times: Array
    """A row for each life: when it entered each state in turn, then infinity."""
    visited: Array
    """The number of each of those states."""

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, life: int) -> Path:
        entries = zip(self.times[life].tolist(), self.visited[life], strict=True)
        return tuple((time, self.states[state]) for time, state in entries if time < np.inf)

    def __iter__(self) -> Iterator[Path]:
        return (self[life] for life in range(len(self)))

    def __repr__(self) -> str:
        return f"<Paths: {len(self):,} lives over {self.years:g} years>"

    def stays(self) -> Iterator[Stay]:
        """Every life's first stay, then every life's second, and so on."""
        for k in range(self.times.shape[1] - 1):
            yield Stay(self.visited[:, k], self.times[:, k], self.times[:, k + 1], self.visited[:, k + 1])

    def share(self, state: str, t: Numbers) -> Value:
        """The proportion of the lives who are in ``state`` at time ``t``."""
        times, wanted = not_negative("t", t), self.states.index(one_of("The state", state, self.states))
        if (times > self.years).any():
            raise ActulibError(f"These lives were followed for {self.years:g} years: give a t up to that.")
        inside = self.visited[:, :-1] == wanted
        entered, left = np.sort(self.times[:, :-1][inside]), np.sort(self.times[:, 1:][inside])
        present = np.searchsorted(entered, times, "right") - np.searchsorted(left, times, "right")
        return plain(present / len(self))


@dataclass(frozen=True, eq=False, repr=False)
class Sample:
    """A present value for each of the simulated ``paths``."""

    values: Array
    paths: Paths

    @property
    def mean(self) -> float:
        """The estimate of the expected present value."""
        return float(self.values.mean())

    @property
    def std(self) -> float:
        """The standard deviation between lives."""
        return float(self.values.std(ddof=1)) if len(self.values) > 1 else np.inf

    @property
    def standard_error(self) -> float:
        """The standard deviation of :attr:`mean`."""
        return float(self.std / np.sqrt(len(self.values)))

    def __repr__(self) -> str:
        return f"<Sample: mean {self.mean:.6g}, standard error {self.standard_error:.2g}>"


def fine(edges: Array) -> tuple[Array, Array]:
    """A grid with 32 cells to each piece, and the middles of its cells."""
    grid = np.append((edges[:-1, None] + np.diff(edges)[:, None] * np.arange(32) / 32).ravel(), edges[-1])
    return grid, (grid[:-1] + grid[1:]) / 2


def simulate(chain: Chain, edges: Array, state: int, count: int, seed: int) -> Paths:
    """Lives who leave a state when its hazard, summed on a fine grid, passes an exponential variate."""
    count, random = whole("count", count, least=1), np.random.default_rng(whole("seed", seed, least=0))
    grid, middles = fine(edges)
    forces = chain.forces(middles).cumsum(-1)
    hazards = np.pad((forces[..., -1] * np.diff(grid)[:, None]).cumsum(0), ((1, 0), (0, 0)))
    _check_size(count)
    times, visited = [np.full(count, grid[0])], [np.full(count, state)]
    while (moving := times[-1] < np.inf).any():
        _check_size(count * len(times))
        left, following = np.full(count, np.inf), visited[-1].copy()
        for current, hazard in enumerate(hazards.T):
            lives = np.flatnonzero(moving & (visited[-1] == current))
            target = np.interp(times[-1][lives], grid, hazard) + random.exponential(size=len(lives))
            lives, target = lives[target < hazard[-1]], target[target < hazard[-1]]
            left[lives] = np.interp(target, hazard, grid)
            exits = forces[np.searchsorted(hazard, target, "right") - 1, current]
            following[lives] = (exits <= random.random((len(lives), 1)) * exits[:, -1:]).sum(-1)
        times.append(left)
        visited.append(following)
    return Paths(chain.states, float(edges[-1]), np.stack(times, 1), np.stack(visited, 1))


def _check_size(stays: int) -> None:
    if stays > _MOST_STAYS:
        raise ActulibError("This simulation has too many transitions to hold: give a smaller count.")
