"""A policy's reserves year by year, as a table."""

from typing import TYPE_CHECKING, Any

import numpy as np

from actulib.numeric import Array, Numbers, Value
from actulib.policies.contract import Contract
from actulib.policies.lives import left_to
from actulib.policies.reserves import net_premium_reserve, valued
from actulib.policies.years import PolicyYear
from actulib.valuation import Basis, survival

if TYPE_CHECKING:
    import pandas as pd

_LONGEST = 150
"""The most years shown for a policy with no term."""


def schedule(policy: Contract, basis: Basis, premium: Value) -> "pd.DataFrame":
    """A row for each anniversary that every life can reach."""
    import pandas as pd

    t = _anniversaries(policy, basis)
    lives = policy.status.lives

    def reserve(alive: str = "both") -> Value:
        return valued(policy, policy.flows(basis, t, alive=alive), basis, premium) + np.zeros(len(t))

    names = ["age"] if len(lives) == 1 else ["age_x", "age_y"]
    columns: dict[str, Any] = {
        name: life.age + life.duration + t for name, life in zip(names, lives, strict=True)
    }
    columns |= {"in_force": survival(basis, policy.in_force, t), "reserve": reserve()}
    in_force = policy.outline.in_force.on
    if len(lives) == 2:
        columns |= {f"reserve_{life}_alone": reserve(life) for life in "xy" if left_to(in_force, life)}
    columns["net_premium_reserve"] = net_premium_reserve(policy, basis, t, "both", "before", None)
    if len(t) > 1:
        year = PolicyYear(policy, basis, t[1:], premium, "both", None)
        one_decrement = len(lives) == 1 or all(flow.on == "joint" for flow in year.flows)
        for dies in year.deaths[:1] if one_decrement else year.deaths:
            name = "death_strain_at_risk" if one_decrement else f"death_strain_at_risk_{dies}"
            columns[name] = _from_year_one(year.strain(dies, None), len(t))
    return pd.DataFrame(columns, index=pd.Index(t, name="t"))


def _anniversaries(policy: Contract, basis: Basis) -> Array:
    t = np.arange((_LONGEST if policy.term is None else policy.term) + 1)
    least = 1e-12 if policy.term is None else 0
    reached = [
        survival(basis, life, t) > (least if life.mortality(basis).is_law else 0)
        for life in policy.status.lives
    ]
    return np.asarray(t[np.all(reached, axis=0)])


def _from_year_one(values: Numbers, rows: int) -> Array:
    return np.concatenate([[np.nan], np.broadcast_to(values, rows - 1)])
