"""The future loss on a policy, and on a portfolio, as a distribution."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from math import sqrt
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Array, Numbers, Value, finite, number, plain, whole
from actulib.policies.flows import Flow, present_value
from actulib.policies.loss_models import Model, Pieces, model_of
from actulib.valuation import Basis

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ROUNDING = 1e-12


class Loss:
    """L, the present value of future benefits and expenses less premiums, on one policy.

    Its mean is the reserve. Under the exam method its variance puts each death midway between payment dates,
    as claims acceleration does. Probabilities and quantiles always spread deaths through the year.

    >>> from actulib import Policy
    >>> loss = Policy.term_assurance(60, 5, 10_000).loss(Basis("AM92", interest=0.055), premium=200)
    >>> round(loss.mean(), 2), round(loss.std(), 2), round(loss.probability_of_profit(), 4)
    (-462.06, 1920.21, 0.9498)
    """

    def __init__(self, flows: Iterable[Flow], basis: Basis, premium: float = 0) -> None:
        self.flows, self.basis = tuple(flows), basis
        mean = present_value(self.flows, basis, premium)
        if np.ndim(mean):
            raise ActulibError(
                "A loss distribution is for one policy at one duration: give single numbers, not arrays."
            )
        self.premium, self._mean = float(premium), float(mean)

    def mean(self) -> float:
        """E[L], which is the prospective reserve."""
        return self._mean

    def variance(self) -> float:
        """var(L)."""
        return max(self._model.variance(), 0.0) if self.flows else 0.0

    var = variance

    def std(self) -> float:
        """The standard deviation of L."""
        return sqrt(self.variance())

    def cdf(self, level: Numbers) -> Value:
        """P(L <= level)."""
        return _each(lambda x: _at_most(self._pieces, x + self._slack), finite("level", level))

    def probability_of_loss(self) -> float:
        """P(L > 0)."""
        return float(1 - self.cdf(0))

    def probability_of_profit(self) -> float:
        """P(L < 0)."""
        return _at_most(self._pieces, -self._slack)

    def quantile(self, probability: Numbers) -> Value:
        """The smallest level with P(L <= level) of at least ``probability``."""
        return _each(self._quantile, probabilities("probability", probability))

    @property
    def outcomes(self) -> Array:
        """The loss for each period in which death may fall, in order of time, and then for survival."""
        return self._listed["loss"]

    @property
    def probabilities(self) -> Array:
        """The probability of each of the :attr:`outcomes`."""
        return self._listed["probability"]

    def table(self) -> Any:
        """The outcomes as a DataFrame, with times in years from now."""
        import pandas as pd

        return pd.DataFrame(self._listed)

    def portfolio(self, policies: int) -> "Portfolio":
        """The total loss on this many independent policies."""
        count = whole("policies", policies, least=1)
        return Portfolio(count, count * self.mean(), sqrt(count) * self.std())

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the probability of each outcome, with profits and losses told apart."""
        from actulib.policies.loss_plot import draw

        return draw(self.outcomes, self.probabilities, self.mean(), ax)

    def __repr__(self) -> str:
        return f"<Loss with mean {round(self.mean(), 2) + 0:,.2f} and standard deviation {self.std():,.2f}>"

    @cached_property
    def _model(self) -> Model:
        if not self.flows:
            raise ActulibError("This policy has no payments left, so its future loss is zero for certain.")
        sized = [(flow.sign * (self.premium if flow.per_premium else 1), flow) for flow in self.flows]
        return model_of(sized, self.basis)

    @cached_property
    def _listed(self) -> dict[str, Array]:
        columns = self._model.outcomes() if self.flows else {"probability": np.ones(1), "loss": np.zeros(1)}
        return {name: column[columns["probability"] > 0] for name, column in columns.items()}

    @cached_property
    def _pieces(self) -> Pieces:
        if not self.flows:
            return Pieces(np.zeros(1), np.zeros(1), np.ones(1), lambda *_: 0.0)
        return self._model.pieces()

    @cached_property
    def _slack(self) -> float:
        """Losses this close together differ only by rounding."""
        sizes = (
            abs(flow.value(self.basis)) * (self.premium if flow.per_premium else 1) for flow in self.flows
        )
        return _ROUNDING * max(sum(sizes), _ROUNDING)

    def _quantile(self, probability: float) -> float:
        from scipy.optimize import brentq

        pieces = self._pieces
        possible = pieces.probability > 0
        if probability in (0, 1):
            return float(pieces.high[possible].max() if probability else pieces.low[possible].min())
        wanted = probability * (1 - _ROUNDING)
        least, most = (_step_quantile(ends, pieces.probability, wanted) for ends in (pieces.low, pieces.high))
        near = np.flatnonzero(possible & (pieces.high > least) & (pieces.low <= most))
        short = wanted - pieces.probability[pieces.high <= least].sum()

        def excess(level: float) -> float:
            return float(_at_most(pieces, level, near) - short)

        if least == most or excess(least) >= 0:
            return least
        if excess(most) <= 0:
            return most
        return float(brentq(excess, least, most, xtol=self._slack / 100, maxiter=500))


@dataclass(frozen=True, repr=False)
class Portfolio:
    """The total loss on independent policies. Probabilities and quantiles use the normal approximation."""

    policies: int
    _mean: float
    _std: float

    def mean(self) -> float:
        """n E[L]."""
        return self._mean

    def variance(self) -> float:
        """n var(L)."""
        return self._std**2

    var = variance

    def std(self) -> float:
        """The standard deviation of the total."""
        return self._std

    def cdf(self, level: Numbers) -> Value:
        """The approximate probability that the total is no more than ``level``."""
        levels = finite("level", level)
        if not self._std:
            return plain((levels >= self._mean) * 1.0)
        return _each(NormalDist(self._mean, self._std).cdf, levels)

    def probability_of_loss(self) -> float:
        """The approximate probability that the total is above zero."""
        return float(1 - self.cdf(0))

    def probability_of_profit(self) -> float:
        """The approximate probability that the total is below zero."""
        return float(self.cdf(0) if self._std else self._mean < 0)

    def quantile(self, probability: Numbers) -> Value:
        """The mean plus the standard normal quantile times the standard deviation."""
        wanted = probabilities("probability", probability)
        if ((wanted == 0) | (wanted == 1)).any():
            raise ActulibError("The normal approximation has no least or greatest value: use 0.001 or 0.999.")
        return self._mean + self._std * _each(NormalDist().inv_cdf, wanted)

    def __repr__(self) -> str:
        return (
            f"<Total loss on {self.policies:,} policies, with mean {round(self._mean, 2) + 0:,.2f} "
            f"and standard deviation {self._std:,.2f}>"
        )


def probabilities(name: str, value: object) -> Array:
    """``value`` as an array of probabilities."""
    array = finite(name, value)
    if (outside := array[(array < 0) | (array > 1)]).size:
        raise ActulibError(f"{name} must be a decimal from 0 to 1, such as 0.05 for 5%, not {outside[0]:g}.")
    return array


def _each(function: Any, values: Array) -> Value:
    return plain(np.array([function(number("value", value)) for value in values.flat]).reshape(values.shape))


def _at_most(pieces: Pieces, level: float, among: Array | slice = slice(None)) -> float:
    """The probability of a loss of no more than ``level``, from the pieces ``among`` those given."""
    low, high, probability = pieces.low[among], pieces.high[among], pieces.probability[among]
    straddling = np.flatnonzero((low <= level) & (level < high) & (probability > 0))
    positions = straddling if isinstance(among, slice) else among[straddling]
    return min(float(probability[high <= level].sum()) + pieces.below(positions, level), 1.0)


def _step_quantile(values: Array, probability: Array, wanted: float) -> float:
    order = np.argsort(values)
    return float(values[order.take(np.searchsorted(probability[order].cumsum(), wanted), mode="clip")])
