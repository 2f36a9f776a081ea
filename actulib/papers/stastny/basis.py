"""A basis for disability without recovery."""

from dataclasses import dataclass

import numpy as np

from actulib.mortality import Mortality
from actulib.multistate import Annuity, MarkovBasis, MarkovPolicy
from actulib.multistate.forces import Force, ForceLike, as_force
from actulib.multistate.solver import OfTime
from actulib.numeric import Array
from actulib.valuation import Basis, Interest, annuity
from actulib.valuation.interest import as_interest


@dataclass(frozen=True, init=False)
class DisabilityBasis:
    """The forces of disablement and of death, each a number, a function of age, or a table or law.

    Disabled lives die as active ones do (on ultimate rates), unless ``disabled_mortality`` is given. If that
    is select, selection counts from disablement; a table is interpolated between whole ages at selection.

    >>> DisabilityBasis(0.01, "AM92", interest=0.04).markov.model.states
    ('active', 'disabled', 'dead')
    """

    disablement: Force
    active_mortality: Force
    disabled_mortality: Force
    rates: Interest

    def __init__(
        self,
        disablement: ForceLike,
        active_mortality: ForceLike,
        disabled_mortality: "ForceLike | None" = None,
        *,
        interest: float | Interest,
    ) -> None:
        active = as_force(active_mortality, "active_mortality")
        if disabled_mortality is None:
            ultimate = active.source.ultimate if isinstance(active.source, Mortality) else active.source
            disabled_mortality = Force(ultimate, active.multiple, active.method)
        vars(self).update(
            disablement=as_force(disablement, "disablement"),
            active_mortality=active,
            disabled_mortality=as_force(disabled_mortality, "disabled_mortality"),
            rates=as_interest(interest),
        )

    def scaled(
        self, *, disablement: float = 1, active_mortality: float = 1, disabled_mortality: float = 1
    ) -> "DisabilityBasis":
        """The same basis with its forces multiplied."""
        return DisabilityBasis(
            self.disablement.scaled(disablement),
            self.active_mortality.scaled(active_mortality),
            self.disabled_mortality.scaled(disabled_mortality),
            interest=self.rates,
        )

    @property
    def markov(self) -> MarkovBasis:
        """The same forces as a Markov model, in which any selection counts from issue."""
        forces = {
            ("active", "disabled"): self.disablement,
            ("active", "dead"): self.active_mortality,
            ("disabled", "dead"): self.disabled_mortality,
        }
        return MarkovBasis(forces, self.rates)

    def claim_annuity(self, age: float, term: float) -> OfTime:
        """The value of 1 a year to the end of the term, by the time of disablement."""
        force = self.disabled_mortality
        if not (isinstance(force.source, Mortality) and force.source.select_period):
            basis = MarkovBasis({("disabled", "dead"): force}, self.rates)
            return MarkovPolicy(age, term, Annuity("disabled")).solve(basis).at
        method = "exact" if force.method in (None, "exam") else force.method
        life = Basis(force.source.scaled(force=force.multiple), self.rates, method=method)

        def value(t: Array) -> Array:
            selected = np.asarray(age + t)
            if force.source.is_law:
                return np.asarray(annuity(life, selected, term - t, timing="continuous"))
            below, above = (
                annuity(life, f(selected), term - t, timing="continuous") for f in (np.floor, np.ceil)
            )
            return np.asarray(below + selected % 1 * (above - below))

        return value
