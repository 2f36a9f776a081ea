"""The closed loop: make a tariff on a known basis, recover a basis from it, and compare the prices."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from actulib.errors import ActulibError
from actulib.mortality import G82
from actulib.multistate.forces import called
from actulib.numeric import (
    Array,
    Numbers,
    Value,
    finite,
    gauss,
    is_whole,
    not_negative,
    number,
    plain,
    rate,
    whole,
)
from actulib.papers.frames import frame
from actulib.papers.g82 import G82_DISABLEMENT
from actulib.papers.smid.recovery import CLAIM_ANNUITIES, ClaimAnnuity, recover, ultimate_basis
from actulib.papers.smid.tariffs import Tariff
from actulib.valuation import Basis

if TYPE_CHECKING:
    from pandas import DataFrame

_G82_AT_4_PER_CENT = Basis(G82(), interest=0.04)


def _three_times_g82(age: Array) -> Value:
    return 3 * G82_DISABLEMENT.force(age + 0.5)


@dataclass(frozen=True)
class KnownBasis:
    """A disability basis that is known in full. It is not in the paper.

    Everyone dies according to ``basis``. ``inception`` gives, by age, the probability of a disablement that
    outlasts the deferment. Each pair in ``recoveries`` is a share of the claims and its force of recovery.

    >>> round(1000 * KnownBasis().premium(30, terminal_age=65), 2)
    45.2
    """

    basis: Basis = _G82_AT_4_PER_CENT
    inception: Callable[[Any], Any] = _three_times_g82
    recoveries: Sequence[tuple[float, float]] = ((0.3, 1.0), (0.7, 0.02))
    deferment: float = 1

    def __post_init__(self) -> None:
        ultimate_basis(self.basis)
        number("deferment", self.deferment, least=0)
        pairs = not_negative("recoveries", self.recoveries)
        if pairs.shape[1:] != (2,) or abs(pairs[:, 0].sum() - 1) > 1e-9:
            raise ActulibError("recoveries must be (share, force) pairs whose shares add up to 1.")
        object.__setattr__(self, "recoveries", tuple(map(tuple, pairs.tolist())))

    def inception_rates(self, ages: Numbers) -> Value:
        """The true inception rates."""
        rates = called(self.inception, not_negative("ages", ages).astype(float), "inception")
        if not ((rates >= 0) & (rates <= 1)).all():
            raise ActulibError("inception must give a probability, from 0 to 1, at every age.")
        return plain(rates)

    def _alive(self, age: Array, years: Array) -> Array:
        return np.asarray(self.basis.mortality.p(age, years, method=self.basis.method))

    def _running(self, age: Array, years: Array) -> Array:
        """The probability that a claim which starts at ``age`` is still running after ``years``."""
        unrecovered = sum(share * np.exp(-force * years) for share, force in self.recoveries)
        return np.asarray(self._alive(age, years) * unrecovered)

    def premium(
        self, age: Numbers, terminal_age: int, *, escalation: float = 0, waived: bool = True
    ) -> Value:
        """The exact first year's premium per unit of benefit, as in :meth:`RecoveredBasis.premium`."""
        entry, end = finite("age", age), whole("terminal_age", terminal_age)
        if not (entry.size and is_whole(entry) and entry.min() >= 0 and entry.max() < end <= 150):
            raise ActulibError("Give whole ages at entry below the terminal age, which is at most 150.")
        ages, delay = np.arange(int(entry.min()), end), self.deferment + 0.5
        v = (1 + rate("escalation", escalation)) / (1 + self.basis.interest)
        starts, inception = np.minimum(ages + delay, end - 1e-9)[:, None], self.inception_rates(ages)
        nodes, weights = gauss()
        opens = np.maximum(ages, starts)
        widths = np.maximum(ages + 1 - opens, 0) * (ages + delay < end)[:, None]
        u = (opens - starts)[..., None] + widths[..., None] * nodes
        claims = v**delay * ((v**u * self._running(starts[..., None], u)) @ weights * widths).sum(1)
        # Rows are ages at entry (or at disablement), and columns are later birthdays.
        since = ages - ages[:, None]
        alive = (since >= 0) * self._alive(ages[:, None], np.maximum(since, 0))
        claiming = inception[:, None] * (since > delay) * self._running(starts, np.maximum(since - delay, 0))
        paying = np.linalg.solve(np.eye(len(ages)) + claiming.T, alive.T).T
        premiums = (
            (paying * v**since) @ (inception * claims) / ((paying if waived else alive) * v**since).sum(1)
        )
        return plain(premiums[entry.astype(int) - ages[0]])

    def tariff(self, first_age: int = 20, terminal_age: int = 65) -> Tariff:
        """The exact level tariff."""
        ages = np.arange(whole("first_age", first_age), whole("terminal_age", terminal_age))
        return Tariff(
            dict(zip(ages, self.premium(ages, terminal_age), strict=True)), terminal_age, self.deferment
        )


def closed_loop(
    known: KnownBasis | None = None,
    claim_annuities: Mapping[str, ClaimAnnuity] = CLAIM_ANNUITIES,
    *,
    ages: Sequence[int] = (20, 30, 40, 50),
    terminal_ages: Sequence[int] = (65, 60, 55),
    escalations: Sequence[float] = (0, 0.05),
) -> "DataFrame":
    """Premiums per 1,000: exact, on each recovered basis, and on its control.

    The tariff is the level one to the highest terminal age. A control keeps the crude claim annuity but uses
    the true inception rates, so that nothing offsets the error in the annuity.

    >>> closed_loop().loc[(0, 60, 30), ["exact", "I", "I control"]].round(2).tolist()
    [31.97, 30.89, 45.01]
    """
    known = KnownBasis() if known is None else known
    entries, ends = finite("ages", ages).ravel(), finite("terminal_ages", terminal_ages).ravel()
    if not (
        isinstance(known, KnownBasis) and isinstance(claim_annuities, Mapping) and entries.size and ends.size
    ):
        raise ActulibError("closed_loop takes a KnownBasis, claim annuities by name, and at least one age.")
    tariff, bases = known.tariff(entries.min(), ends.max()), {}
    for name, claim_annuity in claim_annuities.items():
        bases[name] = recovered = recover(tariff, known.basis, claim_annuity)
        bases[f"{name} control"] = recovered.with_inception_rates(known.inception_rates(tariff.ages))
    rows = {}
    for growth in finite("escalations", escalations).ravel():
        for end in ends:
            priced = {
                name: 1000 * basis.premium(entries, end, escalation=growth)  # type: ignore[attr-defined]
                for name, basis in {"exact": known, **bases}.items()
            }
            for k, age in enumerate(entries):
                rows[growth, end, age] = {name: premiums[k] for name, premiums in priced.items()}
    return frame(
        ["escalation", "terminal age", "age"], rows, "Premiums per 1,000. Not in the paper."
    ).sort_index()
