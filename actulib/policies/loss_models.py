"""The loss as a function of one future lifetime, or of two."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Array, running_integral
from actulib.policies.flows import Flow
from actulib.policies.loss_periods import Periods, interpolated
from actulib.valuation import Basis, Reversionary, Status, survival

_ONE_STATUS = ("x", "y", "joint", "last-survivor")
_SAMPLES = np.linspace(0, 1, 17)
_EVERY_PERIOD, _MERGED_PERIODS = 1000, 300
"""For two lives the first so many periods are kept apart, and all later ones merged into so many more."""
_MOST_OUTCOMES = 5_000_000


class Pieces(NamedTuple):
    """Events that share out the probability, each with the least and the greatest loss that it can give."""

    low: Array
    high: Array
    probability: Array
    below: Callable[[Array, float], float]
    """The probability of the pieces at some positions, and a loss of no more than a level within each."""


@dataclass(frozen=True)
class Model(ABC):
    """Signed flows, with the premium put in, on a basis."""

    flows: Sequence[tuple[float, Flow]]
    basis: Basis

    @abstractmethod
    def variance(self) -> float:
        """The variance of the loss."""

    @abstractmethod
    def outcomes(self) -> dict[str, Array]:
        """Columns that describe each outcome, ending with "probability" and "loss"."""

    @abstractmethod
    def pieces(self) -> Pieces:
        """The distribution, with deaths spread through each period."""

    def _periods(self, per_year: int = 1) -> Periods:
        return Periods.covering([flow for _, flow in self.flows], self.basis, per_year)

    def _paid(self, periods: Periods) -> list[Array]:
        return [size * periods.paid(flow, self.basis.force_of_interest) for size, flow in self.flows]

    def _at_nodes(self, values: Array) -> Array:
        return interpolated(values, [0.5]) if self.basis.method == "exam" else values

    def _typical(self, values: Array, weights: Array) -> Array:
        """The mean within each period."""
        values, total = self._at_nodes(values), weights.sum(1)
        excess = ((values - values[:, :1]) * weights).sum(1) / np.where(total > 0, total, 1)
        return np.asarray(values[:, 0] + np.where(total > 1e-12, excess, 0))


def model_of(flows: Sequence[tuple[float, Flow]], basis: Basis) -> Model:
    """The simpler model, where the time at which one status fails settles everything."""
    uncertain = [flow for _, flow in flows if not _is_certain(flow)] or [flows[0][1]]
    if len({flow.on for flow in uncertain}) == 1 and uncertain[0].on in _ONE_STATUS:
        return OneLifetime(flows, basis, uncertain[0].status)
    return TwoLifetimes(flows, basis)


def _is_certain(flow: Flow) -> bool:
    return flow.kind == "survival" and flow.term == 0 and flow.on in _ONE_STATUS


@dataclass(frozen=True)
class OneLifetime(Model):
    """A loss that depends only on when ``status`` fails. Everything here is exact."""

    status: Status

    @cached_property
    def _parts(self) -> tuple[Periods, Array]:
        periods = self._periods()
        return periods, np.sum(self._paid(periods), axis=0)

    def variance(self) -> float:
        periods, loss = self._parts
        weights, loss = periods.weights(self.basis, self.status), self._at_nodes(loss)
        return float((weights * (loss - (weights * loss).sum()) ** 2).sum())

    def outcomes(self) -> dict[str, Array]:
        periods, loss = self._parts
        return {
            "death after": periods.starts,
            "death by": np.append(periods.starts[1:], np.inf),
            "probability": periods.probabilities(self.basis, self.status),
            "loss": self._typical(loss, periods.weights(self.basis, self.status)),
        }

    def pieces(self) -> Pieces:
        periods, loss = self._parts
        samples = interpolated(loss, _SAMPLES)

        def below(positions: Array, level: float) -> float:
            return sum(self._below(k, samples[k] <= level, level) for k in positions)

        return Pieces(samples.min(1), samples.max(1), periods.probabilities(self.basis, self.status), below)

    def _below(self, period: int, is_below: Array, level: float) -> float:
        from scipy.optimize import brentq

        periods, loss = self._parts

        def excess(part: float) -> float:
            return float(interpolated(loss[period], part)) - level

        parts = [0.0]
        for k in np.flatnonzero(np.diff(is_below)):
            start, end = _SAMPLES[k : k + 2]
            crosses = excess(start) * excess(end) < 0  # False only where rounding puts the root on a sample.
            nearest = min(start, end, key=lambda part: abs(excess(part)))
            parts.append(brentq(excess, start, end, xtol=1e-15) if crosses else nearest)
        times = periods.starts[period] + periods.widths[period] * np.array([*parts, 1.0])
        return float(-np.diff(survival(self.basis, self.status, times))[int(not is_below[0]) :: 2].sum())


class _Order(NamedTuple):
    """The loss when the lives die in one order, as a function of the first death plus one of the second."""

    first: str
    second: str
    on_first: Array
    on_second: Array


@dataclass(frozen=True)
class TwoLifetimes(Model):
    """A loss that depends on both deaths. Its probabilities take it as linear within each month."""

    @cached_property
    def _lives(self) -> dict[str, Status]:
        lives: dict[str, Status] = {}
        for _, flow in self.flows:
            named = flow.on if flow.on in ("x", "y") else "xy"
            if flow.on not in _ONE_STATUS:
                named = (flow.on[0] + flow.on[-1])[:: -1 if isinstance(flow.status, Reversionary) else 1]
            lives |= zip(named, flow.status.lives, strict=True)
        return lives

    def _orders(self, periods: Periods) -> list[_Order]:
        paid, orders = self._paid(periods), []
        for first, second in ("xy", "yx"):
            shares = np.array([_shares(flow, first) for _, flow in self.flows]).T
            totals = (sum(s * values for s, values in zip(row, paid, strict=True)) for row in shares)
            orders.append(_Order(first, second, *map(np.asarray, totals)))
        return orders

    def _weights(self, periods: Periods) -> dict[str, Array]:
        return {name: periods.weights(self.basis, life) for name, life in self._lives.items()}

    def variance(self) -> float:
        periods = self._periods()
        weights, orders = self._weights(periods), self._orders(periods)

        def moments(centre: float) -> tuple[float, float]:
            mean = square = 0.0
            for order in orders:
                a, b = (
                    self._at_nodes(order.on_first).ravel() - centre,
                    self._at_nodes(order.on_second).ravel(),
                )
                early, late = weights[order.first], weights[order.second].ravel()
                chance, of_a, of_square = (
                    running_integral(early.ravel() * a**power, early.shape[1]) for power in range(3)
                )
                mean += late @ (of_a + b * chance)
                square += late @ (of_square + 2 * b * of_a + b**2 * chance)
            return mean, square

        return float(moments(moments(0)[0])[1])

    def outcomes(self) -> dict[str, Array]:
        periods = self._periods()
        if len(periods.starts) ** 2 > _MOST_OUTCOMES:
            raise ActulibError("There are too many outcomes to list: give the policy a shorter term.")
        weights, (i, j), rows = self._weights(periods), np.triu_indices(len(periods.starts)), []
        for order in self._orders(periods):
            early, late = weights[order.first], weights[order.second]
            deaths = {order.first: periods.starts[i], order.second: periods.starts[j]}
            probability = early.sum(1)[i] * late.sum(1)[j] * np.where(i == j, 0.5, 1)
            loss = self._typical(order.on_first, early)[i] + self._typical(order.on_second, late)[j]
            rows.append([deaths["x"], deaths["y"], np.full(len(i), order.first), probability, loss])
        names = ("x dies after", "y dies after", "first to die", "probability", "loss")
        return dict(zip(names, map(np.concatenate, zip(*rows, strict=True)), strict=True))

    def pieces(self) -> Pieces:
        """Each pair of periods is two triangles, on which a linear loss has a triangular distribution."""
        smooth = any(flow.timing in ("immediate", "continuous") for _, flow in self.flows)
        periods = self._periods(12 if smooth else 1)
        count = len(periods.starts)
        kept = np.arange(count)
        if count > _EVERY_PERIOD + _MERGED_PERIODS:
            tail = np.geomspace(_EVERY_PERIOD, count - 1, _MERGED_PERIODS).round().astype(int)
            kept = np.union1d(kept[:_EVERY_PERIOD], tail)
        last = np.append(kept[1:], count) - 1
        dying = {
            name: np.add.reduceat(periods.probabilities(self.basis, life), kept)
            for name, life in self._lives.items()
        }
        corners, chances = [], []
        for order in self._orders(periods):
            a, b = (interpolated(values, [0, 1]) for values in order[2:])
            for gap in (0, 1):
                i, j = np.triu_indices(len(kept), gap)
                a0, a1, b0, b1 = a[kept, 0][i], a[last, 1][i], b[kept, 0][j], b[last, 1][j]
                corners.append([a0 + b0, a1 + b0 if gap else a0 + b1, a1 + b1])
                chances.append(dying[order.first][i] * dying[order.second][j] / 2)
        (low, mode, high), probability = np.sort(np.hstack(corners), axis=0), np.concatenate(chances)

        def below(k: Array, level: float) -> float:
            rising = level < mode[k]
            end = np.where(rising, low[k], high[k])
            tip = (level - end) ** 2 / np.abs((high[k] - low[k]) * (mode[k] - end))
            return float(probability[k] @ np.where(rising, tip, 1 - tip))

        return Pieces(low, high, probability, below)


def _shares(flow: Flow, first: str) -> tuple[int, int]:
    """The multiples of a flow, as if it stopped at the first death and at the second, that make it up."""
    if flow.on in _ONE_STATUS:
        return (1, 0) if flow.on in (first, "joint") else (0, 1)
    if "before" in flow.on:
        return int(flow.on[0] == first), 0
    return (0, 0) if flow.on[0] == first else (-int(flow.kind != "death"), 1)
