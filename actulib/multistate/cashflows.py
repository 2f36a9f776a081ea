"""A policy's payments as arrays by state. The last axis is always (benefits, premiums per unit of P)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from actulib.errors import ActulibError
from actulib.multistate.chain import LONGEST
from actulib.multistate.model import MarkovBasis, MarkovModel
from actulib.multistate.payments import LumpSum, Maturity, Payment, Premium, Regular
from actulib.multistate.solver import INSTANT
from actulib.numeric import Array

_NEGLIGIBLE = 1e-12
_STEPS = 2**20


@dataclass(frozen=True, eq=False)
class CashFlows:
    """The payments of a policy that ends at ``term``, on the states of ``model``."""

    model: MarkovModel
    payments: Sequence[Payment]
    term: float

    def _rows(self, payment: Payment) -> list[int]:
        return [self.model.index(state) for state in payment.states]

    def rates(self, t: Array) -> Array:
        """The yearly rate of continuous payment in each state."""
        rates = np.zeros((*t.shape, len(self.model.states), 2))
        for payment in self.payments:
            if isinstance(payment, Regular) and payment.timing == "continuous":
                column = int(isinstance(payment, Premium))
                rates[..., self._rows(payment), column] += payment.in_force(t, self.term)[..., None]
        return rates

    def lump_sums(self, t: Array) -> Array:
        """The benefit on a transition from each state (row) to each state (column)."""
        sums = np.zeros((*t.shape, len(self.model.states), len(self.model.states)))
        for payment in self.payments:
            if isinstance(payment, LumpSum):
                column = self.model.index(payment.target)
                sums[..., self._rows(payment), column] += payment.in_force(t, self.term)[..., None]
        return sums

    def expected(self, t: Array, forces: Array) -> Array:
        """The rates of payment, with the expected cost of the lump sums added to the benefits."""
        rates = self.rates(t)
        rates[..., 0] += (forces * self.lump_sums(t)).sum(-1)
        return rates

    @cached_property
    def dated(self) -> tuple[Array, Array, Array]:
        """The payments on fixed dates, in order: the dates, the amounts, and whether each is in arrears."""
        shape = (len(self.model.states), 2)
        dates, amounts, late = [np.empty(0)], [np.empty((0, *shape))], [np.empty(0, dtype=bool)]
        for payment in self.payments:
            if isinstance(payment, Regular | Maturity):
                times, sizes = payment.instalments(self.term)
                where = np.zeros(shape)
                where[self._rows(payment), int(isinstance(payment, Premium))] = 1
                dates.append(times)
                amounts.append(sizes[:, None, None] * where)
                late.append(np.full(len(times), isinstance(payment, Regular) and payment.timing == "arrears"))
        order = np.argsort(np.concatenate(dates))
        return np.concatenate(dates)[order], np.concatenate(amounts)[order], np.concatenate(late)[order]

    def due(self, t: Array, *, arrears: bool = True) -> Array:
        """What falls due at exactly each time, with or without the payments in ``arrears``."""
        dates, amounts, late = self.dated
        totals = np.zeros((*t.shape, *amounts.shape[1:]))
        first, last = np.searchsorted(dates, t - INSTANT), np.searchsorted(dates, t + INSTANT)
        counted = amounts * (arrears | ~late)[:, None, None]
        for offset in range(int((last - first).max(initial=0))):
            inside = first + offset < last
            totals[inside] += counted[(first + offset)[inside]]
        return totals

    @property
    def breaks(self) -> Array:
        """The times at which a payment starts, stops, changes or falls due."""
        return np.concatenate([self.dated[0], *(payment.breaks(self.term) for payment in self.payments)])


def check_states(model: MarkovModel, payments: Sequence[Payment]) -> None:
    """Refuse a payment for a state or a transition that the model does not have."""
    for payment in payments:
        for state in payment.states:
            model.index(state)
            if isinstance(payment, LumpSum):
                model.transition(state, payment.target)


def horizon(basis: MarkovBasis, age: float, payments: Sequence[Payment], start: float) -> float:
    """A time after which the payments of a policy without a term no longer count, as seen from ``start``."""
    chain, endless = basis.model.chain(age), [payment for payment in payments if payment.end is None]
    settled = max(start, *(payment.end or payment.start for payment in payments))
    paying = _can_be_paid(basis.model, endless)
    weights, size, largest, year = np.diag(paying), 1.0, 0.0, np.floor(start) + 1
    while year < LONGEST and largest < 1e100:
        middles = year + np.arange(8 + (year - start) // 16) + 0.5
        # A rough matrix for each year will do, since only the order of magnitude matters.
        changes = np.clip(chain.generator(middles) / _STEPS, -1, 1)
        steps = np.linalg.matrix_power(np.eye(len(paying)) + changes, _STEPS) / (1 + basis.interest)
        sizes = sum((np.abs(payment.in_force(middles, np.inf)) for payment in endless), 0 * middles)
        for step, paid in zip(steps, sizes, strict=True):
            weights, size, year = weights @ step, max(size, paid), year + 1
            worth = size * (weights @ paying).max()
            largest = max(largest, worth)
            if worth <= _NEGLIGIBLE * largest:
                return float(max(year, settled))
    raise ActulibError("On this basis the payments do not die away: give the policy a term.")


def _can_be_paid(model: MarkovModel, payments: Sequence[Payment]) -> Array:
    """1 for each state from which one of the payments can follow, and 0 for the others."""
    states = {state for payment in payments for state in payment.states}
    for _ in model.states:
        states |= {source for source, target in model.transitions if target in states}
    return np.array([float(state in states) for state in model.states])
