"""Time cut into periods within which the loss is a smooth function of the moment of death.

A function of that moment is held as its values at the quadrature nodes, with a row for each period.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.polynomial import legendre

from actulib.errors import ActulibError
from actulib.numeric import Array, Numbers, cardinal_series, gauss, running_integral
from actulib.policies.flows import Flow
from actulib.valuation import Basis, Status, survival
from actulib.valuation.engine import exposures

_INSTANT = 1e-9
_MOST_PERIODS = 300_000


@dataclass(frozen=True)
class Periods:
    """The periods that begin at ``starts``. The last has no end, and nothing that counts happens in it."""

    starts: Array

    @classmethod
    def covering(cls, flows: Sequence[Flow], basis: Basis, per_year: int = 1) -> "Periods":
        """Periods that break at every payment and birthday, and at least ``per_year`` times a year."""
        end = max((_horizon(flow, basis) for flow in flows), default=0.0)
        if end * max([per_year, *(flow.frequency for flow in flows)]) > _MOST_PERIODS:
            raise ActulibError(
                "On this basis the lives last too long for the loss to have a finite spread: "
                "give the policy a term, or use a higher rate of interest."
            )
        years = np.arange(np.ceil(end))
        times: list[Numbers] = [[0, end], np.arange(end * per_year) / per_year]
        for flow in flows:
            stop = end if flow.end is None else min(flow.end, end)
            dates = np.arange((stop - flow.defer) * flow.frequency) / flow.frequency
            times += [flow.defer + dates, [stop, flow.defer + flow.guarantee]]
            for life in exposures(basis, flow.status):
                times += [years + birthday for birthday in life.birthdays()]
                times.append([life.mortality.limiting_age - float(life.age + life.duration)])
        ordered = np.sort(np.minimum(np.concatenate(times), end))
        return cls(ordered[np.diff(ordered, prepend=-1) > _INSTANT])

    @cached_property
    def widths(self) -> Array:
        """The length of each period, and 0 for the last."""
        return np.append(np.diff(self.starts), 0)

    @cached_property
    def times(self) -> Array:
        """The nodes of each period."""
        return np.asarray(self.starts[:, None] + self.widths[:, None] * gauss()[0])

    @cached_property
    def _inside(self) -> Array:
        return np.asarray(self.starts + np.append(self.widths[:-1] / 2, 2 * _INSTANT))

    def probabilities(self, basis: Basis, status: Status) -> Array:
        """The probability that a status fails in each period."""
        return np.asarray(np.maximum(-np.diff(survival(basis, status, self.starts), append=0), 0))

    def weights(self, basis: Basis, status: Status) -> Array:
        """The probability to attach to each node. The exam method has one node, in mid-period."""
        dying = self.probabilities(basis, status)[:, None]
        if basis.method == "exam":
            return dying
        # By parts, which needs no density and so copes with a period in which death is certain.
        later = np.append(self.starts[1:], self.starts[-1])[:, None]
        left = survival(basis, status, self.times) - survival(basis, status, later)
        return np.asarray(dying * interpolated(np.eye(len(gauss()[0])), 0) + left @ _slopes())

    def paid(self, flow: Flow, delta: float) -> Array:
        """The present value of a flow, without its sign, by the moment at which its status fails."""
        if flow.kind == "survival":
            values = (self._inside > flow.term)[:, None] * flow.amount.at(0) * np.exp(-delta * flow.term)
        elif flow.kind == "death":
            values = self._claims(flow, delta)
        elif flow.timing == "continuous":
            values = self._continuous(flow, delta)
        else:
            values = self._instalments(flow, delta)[:, None]
        return np.broadcast_to(values, self.times.shape)

    def _covered(self, flow: Flow) -> tuple[Array, Array, Array]:
        """Whether the flow runs in each period, its own year then, and each node's time in that year."""
        since = (self._inside - flow.defer)[:, None]
        runs = (
            (since > 0) & (since < (np.inf if flow.term is None else flow.term)) & (self.widths > 0)[:, None]
        )
        year = np.floor(since) * runs
        return runs, year, (self.times - flow.defer - year) * runs

    def _claims(self, flow: Flow, delta: float) -> Array:
        runs, year, within = self._covered(flow)
        when = 1.0 if flow.timing == "year-end" else within
        discount = np.exp(-delta * (flow.defer + year + when + flow.delay))
        return np.asarray(runs * flow.amount.at(year, when) * discount)

    def _continuous(self, flow: Flow, delta: float) -> Array:
        runs, year, within = self._covered(flow)
        rate = runs * flow.amount.at(year, within) * np.exp(-delta * self.times)
        weighted = rate * self.widths[:, None] * gauss()[1]
        certain = runs & (self._inside < flow.defer + flow.guarantee)[:, None]
        so_far = running_integral(weighted.ravel()).reshape(weighted.shape)
        return np.where(certain, (weighted * certain).sum(), so_far)

    def _instalments(self, flow: Flow, delta: float) -> Array:
        late, frequency = flow.timing == "arrears", flow.frequency
        years = self.starts[-1] - flow.defer + 1
        number = np.arange(int(np.ceil(max(years, 0) * frequency)))
        covered = (number + late) / frequency + (-_INSTANT if late else _INSTANT)
        if flow.term is not None:
            number, covered = number[covered < flow.term], covered[covered < flow.term]
        year, within = number // frequency, (number % frequency + late) / frequency
        dates = flow.defer + year + within
        values = flow.amount.at(year, within) / frequency * np.exp(-delta * dates)
        earned = np.where(covered < flow.guarantee, flow.defer, dates)
        return np.append(0, values.cumsum())[np.searchsorted(earned, self._inside)]


def interpolated(values: Array, part: Numbers) -> Array:
    """A function held at the nodes, at each ``part`` of the way through each period."""
    terms = legendre.legvander(2 * np.asarray(part) - 1, values.shape[-1] - 1) @ cardinal_series()
    first = values[..., :1]  # Taken out, so that a constant stays exactly that.
    result = first + (values - first) @ terms.T
    return np.asarray(result if np.ndim(part) else result[..., 0])


@cache
def _slopes() -> Array:
    """Entry (i, j): the weight of node i times the slope there of the function that is 1 at node j alone."""
    nodes, weights = gauss()
    return np.asarray(
        2 * weights[:, None] * legendre.legval(2 * nodes - 1, legendre.legder(cardinal_series())).T
    )


def _horizon(flow: Flow, basis: Basis) -> float:
    """The time after which the moment of death makes no difference that counts."""
    net = basis.force_of_interest - max(shape.growth for _, shape in flow.amount.terms())
    lives = exposures(basis, flow.status)
    lasting = max(life.mortality.years_left(life.age, life.duration, min(net, 2 * net)) for life in lives)
    return float(max(min(lasting, np.inf if flow.end is None else flow.end), flow.defer + flow.guarantee))
