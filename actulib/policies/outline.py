"""Turning benefits and premiums into cash flows at issue."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Value
from actulib.policies.benefits import (
    AnnuityBenefit,
    Benefit,
    DeathBenefit,
    MaturityBenefit,
    Premiums,
    ReturnOfPremiums,
    SurvivalBenefit,
)
from actulib.policies.description import less, shorter, tidy
from actulib.policies.flows import Flow, Flows
from actulib.policies.lives import in_words, left_to, name_of, status_named
from actulib.valuation import Contingent, Level, Linear, Reversionary, Status, as_amount
from actulib.valuation.factors import guaranteed_years


class Outline(NamedTuple):
    """A policy at issue, before expenses and bonuses."""

    sum_assured: Value
    benefits: Flows
    premiums: Flow
    in_force: Flow
    """1 at the start of each year for as long as the policy lasts."""

    @property
    def premium_years(self) -> Value:
        """The number of policy years in which a premium falls due."""
        return 1 if self.premiums.kind == "survival" else self.premiums.term


def outline(
    lives: Status, benefits: tuple[Benefit, ...], premiums: Premiums, term: Value, sum_assured: Value
) -> Outline:
    """The outline of a policy with these parts."""
    income = _income(lives, premiums, term)
    outgo = tuple(flow for benefit in benefits for flow in _outgo(lives, benefit, income, term))
    lasting = (*outgo, income) if income.kind == "annuity" else outgo
    left = [life for life in "xy" if any(left_to(flow.on, life) for flow in lasting)]
    on = "last-survivor" if len(left) == 2 else left[0] if left else "joint"
    return Outline(sum_assured, outgo, income, _flow(lives, "annuity", "In force", None, 1, on=on, term=term))


def _income(lives: Status, premiums: Premiums, term: Value) -> Flow:
    own = name_of(lives)
    on = premiums.on or {"x-before-y": "joint", "y-after-x": "joint", "x-after-y": "x"}.get(own, own)
    same: dict[str, Any] = {"on": on, "role": "premium", "per_premium": True}
    if premiums.frequency == "single":
        return replace(_flow(lives, "survival", "", premiums, 1, term=0, **same), label="Single premium")
    same |= {"term": term if premiums.term is None else premiums.term, "frequency": premiums.per_year}
    timing = "continuous" if premiums.frequency == "continuous" else "advance"
    return _flow(lives, "annuity", "Premiums", premiums, premiums.per_year, timing=timing, **same)


def _outgo(lives: Status, benefit: Any, premiums: Flow, term: Value) -> Iterator[Flow]:
    def dates(*names: str) -> dict[str, Any]:
        return {name: getattr(benefit, name) for name in ("on", "term", *names)}

    if isinstance(benefit, DeathBenefit):
        yield _flow(
            lives, "death", "Death benefit", benefit, benefit.amount, **dates("defer", "timing", "delay")
        )
    elif isinstance(benefit, MaturityBenefit):
        yield _flow(lives, "survival", "Maturity benefit", benefit, benefit.amount, **dates())
    elif isinstance(benefit, SurvivalBenefit):
        when = {"on": benefit.on, "term": benefit.at, "timing": "arrears"}
        yield _flow(lives, "survival", "Survival benefit", benefit, benefit.amount, **when)
    elif isinstance(benefit, AnnuityBenefit):
        amount = as_amount(benefit.amount).per_year(benefit.frequency, benefit.timing)
        flow = _flow(
            lives, "annuity", "Annuity", benefit, amount, **dates("defer", "timing", "frequency", "guarantee")
        )
        guaranteed_years(flow.status, flow.guarantee, np.asarray(np.inf))
        yield flow
    else:
        yield from _refunds(lives, benefit, premiums, term if benefit.term is None else benefit.term)


def _refunds(lives: Status, benefit: ReturnOfPremiums, premiums: Flow, term: Value) -> Iterator[Flow]:
    dates = {"on": benefit.on, "term": term, "timing": benefit.timing}
    flow = _flow(lives, "death", "Return of premiums", benefit, benefit.share, per_premium=True, **dates)
    if premiums.kind == "survival":
        yield flow
        return
    if any(left_to(flow.on, life) and not left_to(premiums.on, life) for life in "xy"):
        raise ActulibError(
            "Premiums may stop before the death on which they are returned, so the refund is not known: "
            "put the premiums and their return on the same lives."
        )
    m, paying = premiums.frequency, premiums.term
    if premiums.timing == "advance":
        paid = Linear(tidy((m + 1) / 2), m)
    else:
        paid = Linear(0, 1, "continuous") if benefit.timing == "immediate" else Linear(0.5, 1)
    yield replace(flow, amount=paid * benefit.share, term=shorter(term, paying))
    if paying is not None and ((rest := less(term, paying)) is None or np.any(rest)):
        yield replace(flow, amount=Level(m * paying * benefit.share), defer=paying, term=rest)


def _flow(
    lives: Status,
    kind: str,
    label: str,
    source: Any,
    amount: Any,
    *,
    on: str | None,
    role: str = "benefit",
    **dates: Any,
) -> Flow:
    on_death = kind == "death"
    if on is None and isinstance(lives, Reversionary if on_death else Contingent):
        raise ActulibError(
            "Reversionary is for payments on survival, and Contingent for payments on death: say on whom "
            f"the {label.lower()} depends, such as on='x' or on='joint'."
        )
    on = on or name_of(lives)
    status = status_named(on, lives, on_death=on_death)
    if len(lives.lives) == 2:
        label = f"{label} {in_words(on, on_death=on_death)}"
    return Flow(kind, role, label, source, status, as_amount(amount), on, **dates)
