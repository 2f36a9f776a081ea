"""Changing some of a policy's flows."""

from collections.abc import Callable, Iterable

from actulib.policies import Flow, MaturityBenefit
from actulib.policies.flows import Flows
from actulib.practice.contracts import FromFlows
from actulib.valuation import Amount


def edited(
    quantity: FromFlows, which: Callable[[Flow], object], how: Callable[[Flow], Iterable[Flow]]
) -> FromFlows | None:
    """The quantity with each flow ``which`` picks replaced by those that ``how`` gives, if it picks any."""

    def edit(flows: Flows) -> Flows:
        return tuple(new for flow in flows for new in (how(flow) if which(flow) else (flow,)))

    return quantity.replace(edits=(*quantity.edits, edit)) if any(map(which, quantity.flows)) else None


def scaled(quantity: FromFlows, which: Callable[[Flow], object], by: float) -> FromFlows | None:
    """The quantity with some flows multiplied by a number."""
    return edited(quantity, which, lambda flow: [flow.replace(amount=flow.amount * by)])


def dropped(quantity: FromFlows, which: Callable[[Flow], object]) -> FromFlows | None:
    """The quantity with some flows left out."""
    return edited(quantity, which, lambda flow: [])


def steps_yearly(flow: Flow, kind: type[Amount]) -> bool:
    """Whether a flow's amount has a piece of that kind which changes once a year."""
    return any(
        isinstance(piece, kind) and vars(piece)["growth"] == "yearly" for piece in flow.amount.pieces()
    )


def is_maturity(flow: Flow) -> bool:
    return flow.role == "benefit" and isinstance(flow.source, MaturityBenefit)


def is_immediate(flow: Flow) -> bool:
    return flow.timing == "immediate"
