"""A policy, and all that can be asked of it."""

from typing import TYPE_CHECKING, Any

from actulib.numeric import Numbers, Value, finite, number, one_of
from actulib.policies import pricing, reserves, years
from actulib.policies.bonuses import Declared
from actulib.policies.description import whole_years
from actulib.policies.pricing import Loading
from actulib.policies.products import Products
from actulib.policies.years import Account, Deaths, PolicyYear
from actulib.valuation import Basis
from actulib.valuation.basis import checked_basis

if TYPE_CHECKING:
    import pandas as pd

    from actulib.policies.loss import Loss
    from actulib.policies.timeline import Timeline


class Policy(Products):
    """A status, a list of benefits, and premiums. Expenses and future bonuses belong to the basis.

    A ``premium`` is one instalment, and when it is left out it is solved by equivalence on the basis given.
    ``t`` is the time from issue in years, ``year`` counts policy years from 1, and ``alive``, ``when``
    and ``declared`` are as in :meth:`flows`. Ages, terms, sums and times broadcast as arrays.

    >>> basis = Basis("AM92", interest=0.04)
    >>> policy = Policy.endowment(age=50, term=15, sum_assured=10_000)
    >>> round(policy.premium(basis), 2), round(policy.reserve(basis, t=10), 2)
    (504.02, 5956.55)
    """

    def value(
        self, basis: Basis, role: str = "benefit", t: Numbers = 0, *, premium: Numbers | None = None,
        alive: str = "both", when: str = "before", declared: Declared = None,
    ) -> Value:  # fmt: skip
        """The expected present value at time t of one role's flows: "benefit", "expense" or "premium"."""
        one_of("role", role, ("benefit", "expense", "premium"))
        flows = tuple(
            f for f in self.flows(basis, t, alive=alive, when=when, declared=declared) if f.role == role
        )
        needed = premium is not None or any(flow.per_premium for flow in flows)
        value = reserves.valued(
            self, flows, basis, reserves.premium_on(self, basis, premium) if needed else 0
        )
        return 0 - value if role == "premium" else value

    def premium(
        self, basis: Basis, *, profit: Loading = None, deviations: float = 0, deviations_of: str = "benefits"
    ) -> Value:
        """The instalment for which EPV(premiums) = EPV(benefits) + EPV(expenses) + loadings.

        The loadings are a ``profit`` (money, or a :class:`Profit`), and ``deviations`` standard deviations
        of the present value of the "benefits" or of the whole "loss".
        """
        return pricing.premium(self, basis, profit, deviations, deviations_of)

    def benefit(
        self, basis: Basis, premium: Numbers, *, profit: Loading = None, deviations: float = 0,
        deviations_of: str = "benefits",
    ) -> Value:  # fmt: skip
        """The :attr:`sum_assured` that ``premium`` buys, with the other benefits in proportion."""
        return pricing.benefit(self, basis, premium, profit, deviations, deviations_of)

    def net_premium(self, basis: Basis) -> Value:
        """The instalment that pays for the basic benefits, with no expenses or bonuses."""
        return reserves.net_premium(self, basis)

    def percentile_premium(self, basis: Basis, loss_probability: float, *, policies: int = 1) -> float:
        """The smallest instalment for which P(L > 0) is at most ``loss_probability``.

        For more than one of the ``policies``, L is their total loss, by the normal approximation.
        """
        return pricing.by_percentile(pricing.loss_by_premium(self, basis), loss_probability, policies)

    def percentile_benefit(
        self, basis: Basis, premium: float, loss_probability: float, *, policies: int = 1
    ) -> float:
        """The largest :attr:`sum_assured` for which P(L > 0) is at most ``loss_probability``."""
        return pricing.by_percentile(
            pricing.loss_by_benefit(self, basis, premium), loss_probability, policies
        )

    def loss(
        self, basis: Basis, t: float = 0, premium: float | None = None, *,
        alive: str = "both", when: str = "before", declared: Declared = None,
    ) -> "Loss":  # fmt: skip
        """The distribution of L, the present value at time t of future outgo less income."""
        flows = self.flows(basis, number("t", t), alive=alive, when=when, declared=declared)
        return pricing.loss(self, flows, basis, reserves.premium_on(self, basis, premium))

    def reserve(
        self, basis: Basis, t: Numbers, premium: Numbers | None = None, *,
        alive: str = "both", when: str = "before", declared: Declared = None,
    ) -> Value:  # fmt: skip
        """The prospective reserve, EPV(future benefits and expenses) - EPV(future premiums).

        It is taken after payments in arrears at time t and before a maturity benefit, and may be negative.
        """
        return reserves.prospective(self, basis, t, premium, alive, when, declared)

    def net_premium_reserve(
        self,
        basis: Basis,
        t: Numbers,
        *,
        alive: str = "both",
        when: str = "before",
        declared: Declared = None,
    ) -> Value:
        """EPV(basic benefits and bonuses to date) - EPV(net premiums): no expenses, and no future bonuses."""
        return reserves.net_premium_reserve(self, basis, t, alive, when, declared)

    def percentile_reserve(
        self, basis: Basis, t: float, premium: float | None = None, *, loss_probability: float,
        policies: int = 1, alive: str = "both", when: str = "before", declared: Declared = None,
    ) -> float:  # fmt: skip
        """The smallest V a policy for which P(L > V) is at most ``loss_probability``."""
        future = self.loss(basis, t, premium, alive=alive, when=when, declared=declared)
        return pricing.percentile_reserve(future, loss_probability, policies)

    def retrospective_reserve(
        self, basis: Basis, t: Numbers, premium: Numbers | None = None, *,
        when: str = "before", declared: Declared = None,
    ) -> Value:  # fmt: skip
        """Past premiums less past benefits and expenses, accumulated for each policy :attr:`in_force`.

        Where a policy outlasts the first of two deaths, this is the average over who is alive.
        """
        return reserves.retrospective(self, basis, t, premium, when, declared)

    def asset_share(self, experience: Basis, t: Numbers, premium: Numbers) -> Value:
        """The retrospective reserve on the interest, mortality, expenses and bonuses that really occurred."""
        return self.retrospective_reserve(experience, t, finite("premium", premium))

    def bonus_bought(self, basis: Basis, t: Numbers, surplus: Numbers, *, alive: str = "both") -> Value:
        """The reversionary bonus, as an addition to the sum assured, whose value at time t is ``surplus``."""
        return reserves.bonus_bought(self, basis, t, surplus, alive)

    def terminal_bonus(self, experience: Basis, premium: Numbers) -> Value:
        """What the asset share leaves at maturity after the sum assured, its bonuses and claim expenses."""
        return reserves.terminal_bonus(self, experience, premium)

    def next_reserve(
        self, basis: Basis, t: Numbers, reserve: Numbers, premium: Numbers | None = None, *,
        alive: str = "both", declared: Declared = None,
    ) -> Value:  # fmt: skip
        """The reserve at t + 1 from the ``reserve`` at t, by (tV + P - e)(1 + i) = q S + p t+1V."""
        return self._year(basis, whole_years("t", t) + 1, premium, alive, declared).closing_from(reserve)

    def previous_reserve(
        self, basis: Basis, t: Numbers, reserve: Numbers, premium: Numbers | None = None, *,
        alive: str = "both", declared: Declared = None,
    ) -> Value:  # fmt: skip
        """The reserve at t - 1 from the ``reserve`` at t. ``declared`` is the bonuses to t - 1."""
        return self._year(basis, whole_years("t", t, least=1), premium, alive, declared).opening_from(reserve)

    def death_strain_at_risk(
        self, basis: Basis, year: Numbers, premium: Numbers | None = None, *, dies: str | None = None,
        closing: Numbers | None = None, alive: str = "both", declared: Declared = None,
    ) -> Value:  # fmt: skip
        """S - (V + R): the claim at the year end, less the ``closing`` reserve and any survival payment.

        For two lives, ``dies`` is "x", "y" or "both", and S includes what is needed for a survivor.
        ``declared`` is the bonuses to the start of the year.
        """
        return self._year(basis, year, premium, alive, declared).strain(dies, closing)

    def mortality_profit(
        self, basis: Basis, year: Numbers, premium: Numbers | None = None, *, policies: Numbers,
        deaths: Deaths, closing: Numbers | None = None, alive: str = "both", declared: Declared = None,
    ) -> Value:  # fmt: skip
        """(N q - deaths) times the death strain at risk, for N ``policies`` at the start of the year."""
        return self._year(basis, year, premium, alive, declared).mortality_profit(policies, deaths, closing)

    def account(
        self, basis: Basis, year: Numbers, premium: Numbers | None = None, *, experience: Basis | None = None,
        policies: Numbers = 1, deaths: Deaths | None = None, expenses: Numbers | None = None,
        surrenders: Numbers = 0, surrender_value: Numbers = 0, opening: Numbers | None = None,
        closing: Numbers | None = None, alive: str = "both", declared: Declared = None,
    ) -> Account:  # fmt: skip
        """The year's revenue account for a block of ``policies``, with reserves on ``basis``.

        ``experience`` has the actual interest, mortality and expenses. ``deaths`` and ``expenses`` (the
        block's, at the start of the year) replace what it expects. ``surrenders`` policies leave at the year
        end for ``surrender_value`` each. ``opening`` and ``closing`` replace the reserves for one policy.
        """
        valuation = actual = self._year(basis, year, premium, alive, declared)
        if experience is not None:
            happened = checked_basis(experience).replace(bonus=basis.bonus)
            actual = self._year(happened, year, valuation.premium, alive, declared)
        return years.account(
            valuation, actual, policies=policies, deaths=deaths, expenses=expenses, surrenders=surrenders,
            surrender_value=surrender_value, opening=opening, closing=closing,
        )  # fmt: skip

    def profit(self, basis: Basis, year: Numbers, premium: Numbers | None = None, **actual: Any) -> Value:
        """The profit at the year end, with the arguments of :meth:`account`."""
        return self.account(basis, year, premium, **actual).profit

    def schedule(self, basis: Basis, premium: float | None = None) -> "pd.DataFrame":
        """The reserves at each time t, and the death strain at risk in the year that ends then."""
        from actulib.policies.schedule import schedule

        pricing.single(self, "A schedule")
        return schedule(self, basis, number("premium", reserves.premium_on(self, basis, premium)))

    def timeline(self, basis: Basis | None = None, premium: float | None = None) -> "Timeline":
        """A picture of the cash flows. With a basis it shows expenses, bonuses and the premium too."""
        from actulib.policies.timeline import timeline

        pricing.single(self, "A timeline")
        return timeline(self, basis, premium)

    def _repr_html_(self) -> str | None:
        return None if self.shape else self.timeline()._repr_html_()

    def _year(
        self, basis: Basis, year: Numbers, premium: Numbers | None, alive: str, declared: Declared
    ) -> PolicyYear:
        return PolicyYear(self, basis, year, reserves.premium_on(self, basis, premium), alive, declared)
