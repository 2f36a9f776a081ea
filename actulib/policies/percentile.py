"""Solving for a premium or a benefit by a criterion other than equivalence."""

from collections.abc import Callable
from typing import TypeVar

from actulib.errors import ActulibError
from actulib.numeric import number
from actulib.policies.loss import Loss, Portfolio, probabilities

L = TypeVar("L", bound=Loss | Portfolio)

_DOUBLINGS = 40


def break_even(loss_at: Callable[[float], Loss | Portfolio], probability: float) -> float:
    """The smallest premium, or the largest benefit, x with P(L > 0) of at most ``probability``."""
    allowed = number("loss_probability", probabilities("loss_probability", probability))
    return _solve(loss_at, lambda loss: loss.quantile(1 - allowed), f"a probability of loss of {allowed:g}")


def loaded(loss_at: Callable[[float], Loss], deviations: float, of: str = "loss") -> float:
    """The x at which the expected profit is ``deviations`` standard deviations of the loss or benefits."""
    multiple = number("deviations", deviations)

    def margin(loss: Loss) -> float:
        benefits = (flow for flow in loss.flows if flow.role == "benefit")
        risk = loss if of == "loss" else Loss(benefits, loss.basis, loss.premium)
        return loss.mean() + multiple * risk.std()

    return _solve(loss_at, margin, f"a loading of {multiple:g} standard deviations")


def _solve(loss_at: Callable[[float], L], shortfall: Callable[[L], float], aim: str) -> float:
    """The x of zero or more at which the shortfall of the loss changes sign."""
    from scipy.optimize import brentq

    nothing = loss_at(0.0)
    slope = loss_at(1.0).mean() - nothing.mean()
    is_premium, enough = slope < 0, shortfall(nothing) <= 0
    if is_premium and enough:
        return 0.0
    if not is_premium and not enough:
        raise ActulibError(f"The expenses and other payments alone rule out {aim}: raise the premium.")
    low, high = 0.0, abs(nothing.mean() / slope) if nothing.mean() and slope else 1.0
    for _ in range(_DOUBLINGS):
        if (shortfall(loss_at(high)) <= 0) == is_premium:
            return float(brentq(lambda x: shortfall(loss_at(x)), low, high, xtol=1e-14 * high, maxiter=500))
        low, high = high, 2 * high
    if is_premium:
        raise ActulibError(f"No premium is large enough for {aim}: ask for less, or reduce the expenses.")
    raise ActulibError(
        f"A benefit of any size meets {aim}, because it is so unlikely to be paid: ask for more."
    )
