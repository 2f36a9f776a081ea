"""Bonus as increased benefits: the surplus buys further units of every future benefit."""

import warnings
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from actulib.errors import ActulibError
from actulib.multistate import Paths
from actulib.multistate.paths import Stay
from actulib.multistate.solver import INSTANT, Curve, integral, solve
from actulib.numeric import Array, Numbers, Value, number, plain
from actulib.papers.ramlau_hansen.bonuses import PathLike, Scheme, in_state, state_at

# The price of a unit falls to zero when the benefits expire, so the equations are singular there. They are
# solved on ever shorter pieces up to the last of these gaps, about half an hour, and in closed form after it.
_GAPS = 0.5 ** np.arange(15)
_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class IncreasedBenefits(Scheme):
    """Every benefit is multiplied by 1 + D, where D' = (γ_i + D κ_i) / SP_i: formulas (4.4) to (4.8).

    SP_i is the first-order price of a unit of future benefits, and κ_i is the surplus on a unit. D is
    infinite at expiry if the price vanishes faster than the surplus. To prevent that, pay the surplus of the
    last ``cash_years`` before expiry in cash. It is also paid in cash in a state with no benefits to come.

    >>> from actulib.papers.ramlau_hansen import Surplus, disability_policy, g82_bases
    >>> scheme = IncreasedBenefits(Surplus(disability_policy(30), *g82_bases()))
    >>> round(scheme.multiple(20, path=[(10, "disabled")]), 2), scheme.multiple(35, path="active")
    (1.58, inf)
    """

    cash_years: float = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        number("cash_years", self.cash_years, least=0)

    def multiple(self, t: Numbers, path: PathLike = None) -> Value:
        """1 + D(t): what the original benefits are multiplied by at ``t``."""
        return plain(1 + self._along(self.surplus.times(t), self._history(path)))

    def rate(self, t: Numbers, path: PathLike = None) -> Value:
        """γ* = γ + D κ: the yearly rate of surplus on the increased policy, formula (4.5)."""
        surplus, history, times = self.surplus, self._history(path), self.surplus.times(t)
        gains, ending = self._gains(surplus.inside(t)), times == surplus.years
        # At the end of the term, what is left of a rate that tends to zero is rounding.
        scale = np.abs(self._gains(np.asarray(max(surplus.years - 0.5, 0))))
        gains = np.where(ending[..., None, None] & (np.abs(gains) < 1e-9 * scale), 0, gains)
        rates = self._combined(gains, times, history)
        if ending.any() and np.isinf(self._along(surplus.times(None), history)):
            rates = np.where(ending, self._final_rate(history), rates)
        return plain(rates)

    def reserve(self, t: Numbers, path: PathLike = None) -> Value:
        """V* = V + D SP: the reserve of the increased policy, formula (4.4)."""
        reserves, times = self.surplus.reserves, self.surplus.times(t)
        return self._combined(reserves.values(times) @ self._policy_and_unit, times, self._history(path))

    def expected_value(self) -> float:
        """The expected present value of the extra benefits and any cash, by solving for E[D; state]."""
        surplus, count = self.surplus, len(self.surplus.states)
        unit = np.eye(count)

        def matrix(t: Array) -> Array:
            moves = surplus.experience.generator(t).mT - surplus.second_order.force_of_interest * unit
            q, r = (unit * column[..., None] for column in np.moveaxis(self._purchases(t), -1, 0))
            return np.block([[moves, 0 * moves], [q, moves + r]])

        start = np.eye(2 * count)[:, [surplus.index(None)]]
        moments = solve(matrix, self._edges, start, tolerance=_TOLERANCE)

        def outgo(t: Array) -> Array:
            weights = moments(t).reshape(*t.shape, 2, count).mT
            return np.asarray((weights * self._payouts(t, surplus.experience.forces(t))).sum((-1, -2)))

        dates, amounts = self._dated
        dated = (moments(dates)[:, count:, 0] * amounts).sum()
        return float(integral(outgo, moments.edges)(surplus.years) + dated)

    def _values(self, paths: Paths) -> Array:
        flows, (dates, amounts) = self.surplus.reserves.flows, self._dated

        def flowing(t: Array) -> Array:
            cash, per_unit = np.moveaxis(self._payouts(t, np.zeros(1)), -1, 0)
            paid = self._growth(t) * per_unit[..., None] + cash[..., None] * [1, 0]
            return np.asarray(paid * self._discount(t)[..., None, None])

        running = integral(flowing, self._growth.edges)
        dated = self._growth(dates) * (amounts * self._discount(dates)[:, None])[..., None]
        dated = np.pad(dated.cumsum(0), ((1, 0), (0, 0), (0, 0)))

        def earned(t: Array, state: Array) -> Array:
            return np.asarray(in_state(running, t, state) + dated[np.searchsorted(dates, t), state])

        values, units = np.zeros(len(paths)), np.zeros(len(paths))
        for stay in paths.stays():
            lives = np.flatnonzero(stay.entered < np.inf)
            state, entered, left, following = (column[lives] for column in stay)
            weights = self._weights(units[lives], entered, state)
            values[lives] += ((earned(left, state) - earned(entered, state)) * weights).sum(-1)
            units[lives] = (in_state(self._growth, left, state) * weights).sum(-1)
            moved = left < np.inf
            sums = flows.lump_sums(left[moved])[range(moved.sum()), state[moved], following[moved]]
            values[lives[moved]] += self._discount(left[moved]) * units[lives[moved]] * sums
        return values

    # One life

    def _combined(self, pairs: Array, times: Array, history: Paths) -> Value:
        """The policy's figure plus D times a unit's, from ``pairs`` of them by state."""
        own = np.take_along_axis(pairs, state_at(history, times)[..., None, None], -2)[..., 0, :]
        return plain(own[..., 0] + np.where(own[..., 1] == 0, 0, self._along(times, history)) * own[..., 1])

    def _final_rate(self, history: Paths) -> float:
        """The limit of γ* when D is unbounded. It goes as a power of the time left, of either sign."""
        times = self.surplus.years - np.array([1e-5, 1e-7])
        earlier, later = self._combined(self._gains(times), times, history)
        if abs(later) > 1.001 * abs(earlier):
            return float(np.copysign(np.inf, later))
        return 0.0 if abs(later) < 0.999 * abs(earlier) else float(later)

    def _along(self, times: Array, history: Paths) -> Array:
        """D at each time."""
        flat = times.ravel()
        units, held = np.zeros(flat.shape), 0.0
        for stay in history.stays():
            later = flat >= stay.entered
            found = self._during(stay, held, np.minimum(np.append(flat[later], np.inf), stay.left))
            units[later], held = found[:-1], found[-1]
        return units.reshape(times.shape)

    def _during(self, stay: Stay, held: float, t: Array) -> Array:
        """D within one stay, which begins with ``held`` units."""
        if not np.isfinite(held):
            return np.full(t.shape, held)
        state, entered = int(stay.state[0]), float(stay.entered[0])
        units = (
            in_state(self._growth, t, stay.state)
            @ self._weights(np.array([held]), stay.entered, stay.state)[0]
        )
        expiry, stop = self._expiries[state], self._stops[state]
        if self.cash_years or not 0 < expiry <= self.surplus.years or entered >= expiry:
            return np.asarray(units)
        gap, begin = expiry - stop, max(stop, entered)
        near, far = self._purchases(expiry - np.array([1.001, 2.002]) * gap)[:, state]
        closing, left = t > begin, np.maximum(expiry - t, 0)
        if not (np.abs(near) > 1.5 * np.abs(far) + 1e-6 / gap).any():
            return np.asarray(
                np.where(closing, units + (near[0] + near[1] * units) * (expiry - begin - left), units)
            )
        # Here D' = (q + r D) / (expiry - t), with q and r extrapolated to the expiry.
        q, r = 2 * 1.001 * gap * (near - far)
        with np.errstate(divide="ignore", invalid="ignore"):
            log = np.log((expiry - begin) / left)
            grown = np.expm1(r * log) / r if abs(r) > 1e-6 else log
            return np.asarray(np.where(closing, units + (q + r * units) * grown, units))

    def _weights(self, units: Array, entered: Array, state: Array) -> Array:
        """The multiples of the two curves in ``_growth`` that give ``units`` at the start of a stay."""
        bought, compounded = in_state(self._growth, entered, state).T
        return np.stack([np.ones(len(units)), (units - bought) / compounded], -1)

    # Every state at once. A last axis of two is (the policy, one unit of benefits).

    @property
    def _policy_and_unit(self) -> Array:
        return np.array([[1, 1], [-self.surplus.reserves.premium, 0]])

    @cached_property
    def _expiries(self) -> Array:
        """The time in each state after which no benefit can follow."""
        curve = self.surplus.reserves.curve
        prices = curve.series[:, 0, :, 0]
        if prices.min() < -1e-9 * prices.max():
            raise ActulibError("Surplus cannot buy benefits whose value is negative: use CashBonus.")
        return np.asarray(((prices > 0) * curve.edges[1:, None]).max(0))

    @property
    def _stops(self) -> Array:
        return np.asarray(self._expiries - max(self.cash_years, _GAPS[-1]))

    @cached_property
    def _edges(self) -> Array:
        return self.surplus.edges(self._stops, self._expiries[:, None] - _GAPS)

    @cached_property
    def _curve(self) -> Curve:
        """The first-order values again, accurate relative to their size as they vanish."""
        surplus = self.surplus
        return surplus.policy.solve(surplus.first_order, until=surplus.years, dates=self._edges).curve

    def _gains(self, t: Array) -> Array:
        """(γ, κ)."""
        return np.asarray(self.surplus.gains(t, self._curve).sum(-2) @ self._policy_and_unit)

    def _purchases(self, t: Array) -> Array:
        """(q, r) = (γ, κ) / SP, and zero where nothing is bought."""
        price = self._curve(t)[..., 0]
        buying = (t[..., None] < self._stops) & (price > 0)
        return np.asarray(self._gains(t) / np.where(buying, price, np.inf)[..., None])

    def _payouts(self, t: Array, forces: Array) -> Array:
        """The rates of bonus paid out: any cash, and a unit's benefits with its lump sums at ``forces``."""
        benefits = self.surplus.reserves.flows.expected(t, forces)[..., :1] * [0, 1]
        return np.asarray(benefits + self._gains(t) * (t[..., None] >= self._stops)[..., None])

    @cached_property
    def _dated(self) -> tuple[Array, Array]:
        """A unit's benefits on fixed dates. For life, the last is the value of all that remain."""
        surplus = self.surplus
        dates, amounts, _ = surplus.reserves.flows.dated
        end, within = surplus.times(None), dates < surplus.years + INSTANT
        rest = surplus.reserves.values(end) - surplus.reserves.flows.due(end, arrears=False)
        return np.append(dates[within], end), np.concatenate([amounts[within], [rest]])[..., 0]

    @cached_property
    def _growth(self) -> Curve:
        """For a life who is always in one state: D, and what one unit at issue has compounded to."""
        count = len(self.surplus.states)
        curve = solve(
            lambda t: np.eye(count) * self._purchases(t)[..., 1:],
            self._edges,
            np.tile([0.0, 1.0], (count, 1)),
            source=lambda t: self._purchases(t) * [1, 0],
            tolerance=_TOLERANCE,
        )
        units = curve(self._edges[self._edges <= self.surplus.years - 1e-3])[..., 0]
        if (falling := (np.diff(units, axis=0) < -1e-7 * (1 + np.abs(units[1:]))).any(0)).any():
            warnings.warn(
                f"The surplus is negative at times in {self.surplus.states[falling.argmax()]!r}, so benefits "
                "fall. A declared bonus cannot be taken back: make the first-order basis more cautious.",
                stacklevel=1,
            )
        return curve
