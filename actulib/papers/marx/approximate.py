"""The paper's approximations, each beside the exact value."""

from dataclasses import dataclass

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Numbers, Value, finite, number, plain
from actulib.papers.marx.debts import notional_annuity, premium, survival_ratio
from actulib.valuation import Basis, annuity, annuity_certain, assurance
from actulib.valuation.basis import checked_basis


@dataclass(frozen=True)
class Approximation:
    """An ``approximate`` value of a ``quantity``, and the ``exact`` one."""

    quantity: str
    approximate: Value
    exact: Value

    @property
    def error(self) -> Value:
        """Approximate less exact."""
        return self.approximate - self.exact

    @property
    def relative_error(self) -> Value:
        """The error as a share of the exact value."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return plain(np.where(self.error == 0, 0.0, np.divide(self.error, self.exact)))


def impaired(standard_basis: Basis, multiple: float) -> Basis:
    """The basis with q' = min(multiple q, 1). It is q that is multiplied, not the force."""
    tables = checked_basis(standard_basis).tables
    return standard_basis.replace(mortality=[table.scaled(q=multiple) for table in tables])


def fund_premium(basis: Basis, term: Numbers) -> Value:
    """The premium for a sinking fund, 1/ä(n) - d."""
    return 1 / annuity_certain(basis.rates, term) - basis.rates.d


def linear_approximations(basis: Basis, age: Numbers, term: Numbers) -> dict[int, Approximation]:
    """Formulas (1) and (2), for an m-year endowment that pays t/m on death in year t.

    They add m i/12 and 1/m of the term assurance premium to the premium for a sinking fund.

    >>> round(1000 * linear_approximations(Basis("A1924-29 Ultimate", 0.03), 70, 10)[2].error, 1)
    5.6
    """
    m = finite("term", term)
    exact = premium(basis, age, m, 1, schedule="linear-end")
    fund, cover = fund_premium(basis, m), assurance(basis, age, m) / annuity(basis, age, m)
    return {
        key: Approximation("the premium for a death benefit of t/m", plain(fund + share * cover), exact)
        for key, share in {1: m * basis.interest / 12, 2: 1 / m}.items()
    }


def approximations(
    standard_basis: Basis,
    age: Numbers,
    term: Numbers,
    multiple: float,
    debt: Numbers | None = None,
    debt_term: Numbers | None = None,
) -> dict[int, Approximation]:
    """Formulas (1), (2) and (13) to (20) by number, for an endowment on a life with q' = (1 + α) q.

    ``multiple`` is 1 + α. The debt defaults to β = α/(1 + α), over the whole term. The error of (19) is
    minus the paper's ε, and that of (20) is 1 + α times as much.

    >>> found = approximations(Basis("A1949-52 Ultimate", 0.025), age=50, term=30, multiple=6)[13]
    >>> found.approximate, round(found.exact, 1)
    (6.0, 5.1)
    """
    if term is None:
        raise ActulibError("These approximations hold for endowments, not for whole life: give a term.")
    basis, multiple = standard_basis, number("multiple", multiple, least=1)
    rated, alpha, beta = impaired(basis, multiple), multiple - 1, 1 - 1 / multiple
    h, n, m = (
        beta if debt is None else plain(finite("debt", debt)),
        term,
        term if debt_term is None else debt_term,
    )
    with_debt, standard, full = premium(rated, age, n, h, m), premium(basis, age, n), premium(rated, age, n)
    fund, a = fund_premium(basis, n), annuity(basis, age, n)
    phi_m, phi_n = survival_ratio(basis, age, m), survival_ratio(basis, age, n)
    risk, ratio = standard - fund, (1 - beta * phi_m) / (1 - beta * phi_n)
    scaling = plain(np.divide(full - fund, np.where(np.abs(risk) > 1e-14, risk, np.nan)))
    rows = {
        13: ("(P' - P(n)) / (P - P(n))", multiple, scaling),
        14: ("the impaired annuity", a / (multiple - alpha * phi_n), annuity(rated, age, n)),
        15: ("the notional annuity for a debt of β", a * ratio, notional_annuity(rated, age, n, beta, m)),
        16: (
            "the premium with the debt",
            standard + alpha * risk - h * multiple * (1 - phi_m) / a / ratio,
            with_debt,
        ),
        17: (
            "the notional annuity for a debt of 1",
            a / phi_m * ratio,
            notional_annuity(rated, age, n, 1, m),
        ),
        18: (
            "the premium with the debt over the whole term",
            standard + (alpha - h * multiple) * risk,
            premium(rated, age, n, h),
        ),
        19: ("the premium with a debt of β over the whole term", standard, premium(rated, age, n, beta)),
        20: ("the extra premium without a debt", alpha * risk, full - standard),
    }
    return linear_approximations(basis, age, m) | {key: Approximation(*row) for key, row in rows.items()}
