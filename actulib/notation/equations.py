"""A policy's equation of value and its reserves, as sympy objects that keep an examiner's order."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import sympy

from actulib.errors import ActulibError
from actulib.notation import symbols as sym
from actulib.notation.forms import ONE, divided, mapped, product, terms_of, total
from actulib.notation.lines import NARROW, Row, block, broken, continuation, spelt_out
from actulib.notation.printing import latex, typed
from actulib.notation.rules import Rules
from actulib.notation.symbols import Factor
from actulib.notation.terms import P, Term, checked_flows, terms_for
from actulib.notation.variants import checked_variants
from actulib.notation.written import Equality, Expr, as_expression, plain
from actulib.numeric import number, whole
from actulib.policies.contract import Contract
from actulib.policies.flows import Flow, elapsed_part
from actulib.valuation import Basis, Status, as_status
from actulib.valuation.basis import checked_basis

Using = str | Iterable[str]


@dataclass(frozen=True)
class Account:
    """The flows behind a formula, and how they are put together.

    ``form`` is "equation", "prospective" or "retrospective"; the last is divided by ``survivors``.
    """

    form: str
    flows: tuple[Flow, ...]
    basis: Basis
    using: tuple[str, ...]
    premium: Expr = P
    name: str = "V"
    survivors: Expr = ONE

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """The terms in the order in which they are written."""
        terms = terms_for(self.flows, Rules(self.basis, self.using), self.premium)
        income_first = self.form != "prospective"
        return tuple(sorted(terms, key=lambda term: income_first and term.role != "premium"))

    @cached_property
    def sides(self) -> tuple[Expr, ...]:
        """Both sides of an equation, or the one expression for a reserve."""
        if self.form != "equation":
            return (divided(total(*map(self._signed, self.terms)), self.survivors),)
        return tuple(
            total(*(term.expression for term in self.terms if (term.role == "premium") == income))
            for income in (True, False)
        )

    def rows(self, left: str = "", change: Callable[[Factor], Factor] = lambda factor: factor) -> list[Row]:
        """A line for each term, with its label beside it."""
        rows: list[Row] = []
        opened = self.form != "equation"
        for term in self.terms:
            first, *others = broken(mapped(self._signed(term), change), NARROW)
            if not opened and term.role != "premium":
                lead, opened = ("=" if rows else "0 ="), True
            elif rows:
                lead = r"\quad {}" + ("" if first.startswith("-") else "+")
            else:
                lead = "=" if left else ""
            if not rows and self.survivors is not ONE:
                lead += rf"\frac{{1}}{{{latex(spelt_out(self.survivors))}}}\Bigl("
            rows.append(Row("" if rows else left, f"{lead} {first}", term.label.lower()))
            rows += continuation(others)
        if not rows:
            return [Row(left, "= 0" if left else "0")]
        if self.survivors is not ONE:
            rows[-1] = rows[-1]._replace(right=rows[-1].right + r"\Bigr)")
        return rows if opened else [*rows, Row("", "= 0")]

    def _signed(self, term: Term) -> Expr:
        taken_off = self.form != "equation" and (term.role == "premium") == (self.form == "prospective")
        return (
            total(*(product(-1, part) for part in terms_of(term.expression)))
            if taken_off
            else term.expression
        )


class Formula:
    """What an equation of value and a reserve have in common. Anything made from one is ordinary sympy."""

    account: Account

    @property
    def terms(self) -> tuple[Term, ...]:
        """The labelled terms."""
        return self.account.terms

    @property
    def typed(self) -> str:
        """The formula in typed notation."""
        return " = ".join(map(typed, self.account.sides))

    @property
    def latex(self) -> str:
        """The formula in LaTeX, with a labelled line for each term."""
        return block(self.account.rows())

    def _repr_latex_(self) -> str:
        return f"$${self.latex}$$"

    def _sympystr(self, printer: object) -> str:
        return self.typed

    def _latex(self, printer: object) -> str:
        return " = ".join(map(latex, self.account.sides))

    def __reduce_ex__(self, protocol: Any) -> Any:
        return type(self), (self.account,)


class Equation(Formula, Equality):
    """Premiums = benefits + expenses, in expected present values."""

    func = property(lambda self: Equality)

    def __new__(cls, account: Account) -> Self:
        made: Self = sympy.Basic.__new__(cls, *map(plain, account.sides))
        made.account = account
        return made

    @property
    def reversed(self) -> Expr:
        """The same equation with its sides exchanged."""
        return Equality(self.rhs, self.lhs, evaluate=False)


class Reserve(Formula, sympy.Add):  # type: ignore[misc]
    """The value of some cash flows at one time."""

    func = property(lambda self: sympy.Add)
    is_commutative = True

    def __new__(cls, account: Account) -> Self:
        made: Self = sympy.Basic.__new__(cls, *sympy.Add.make_args(plain(account.sides[0])))
        made.account = account
        return made

    @property
    def written(self) -> Expr:
        """The same value in the order in which it is printed."""
        return self.account.sides[0]

    def _new_rawargs(self, *args: Expr, **options: Any) -> Expr:
        return sympy.Add(*args)


def equation(policy: Contract, basis: Basis, *, using: Using = (), profit: Any = None) -> Equation:
    """The equation of value in P, the amount of one instalment of premium.

    >>> from actulib import Policy
    >>> equation(Policy.endowment(45, 25, 75_000, frequency=12), Basis("AM92 Select", interest=0.04))
    12*P*adue(12):[45]:<25> = 75000*EA:[45]:<25>
    """
    return equation_of(checked_policy(policy).flows(basis, profit=profit), basis, using=using)


def prospective(
    policy: Contract, basis: Basis, t: int, premium: float | None = None, *, using: Using = (), **options: Any
) -> Reserve:
    """Future benefits and expenses less future premiums at time t, with the options of ``policy.flows``.

    >>> from actulib import Policy
    >>> prospective(Policy.whole_life(40, 1_000), Basis("AM92", interest=0.04), 10)
    1000*A:50 - P*adue:50
    """
    flows = checked_policy(policy).flows(basis, whole("t", t, least=0), **options)
    return Reserve(_account("prospective", flows, basis, using, premium, name=f"{int(t)}V"))


def retrospective(
    policy: Contract, basis: Basis, t: int, premium: float | None = None, *, using: Using = (), **options: Any
) -> Reserve:
    """Past premiums less past benefits and expenses, accumulated with interest and survivorship to time t.

    >>> from actulib import Policy
    >>> retrospective(Policy.whole_life(40, 1_000), Basis("AM92", interest=0.04), 10)
    (P*adue:40:<10> - 1000*TA:40:<10>)/PE:40:<10>
    """
    flows = checked_policy(policy).past_flows(basis, whole("t", t, least=0), **options)
    return _accumulated(flows, policy.in_force, basis, int(t), premium, using)


def equation_of(flows: Iterable[Flow], basis: Basis, *, using: Using = ()) -> Equation:
    """The equation of value for any cash flows."""
    return Equation(_account("equation", flows, basis, using))


def value_of(
    flows: Iterable[Flow], basis: Basis, premium: float | None = None, *, using: Using = ()
) -> Reserve:
    """The expected present value of outgo less income, for any cash flows."""
    return Reserve(_account("prospective", flows, basis, using, premium))


def retrospective_of(
    flows: Iterable[Flow],
    basis: Basis,
    t: int,
    premium: float | None = None,
    *,
    using: Using = (),
    in_force: Status | None = None,
) -> Reserve:
    """The retrospective reserve from the flows at issue, for each policy whose status ``in_force`` holds.

    By default that is the status of the first flow.
    """
    listed, years = checked_flows(flows), whole("t", t, least=0)
    if not listed:
        raise ActulibError("There are no cash flows to accumulate: give policy.flows(basis).")
    past = [part for flow in listed for part in elapsed_part(flow, years)]
    return _accumulated(past, as_status(in_force or listed[0].status), basis, years, premium, using)


def checked_policy(policy: object) -> Contract:
    """A policy, or an error that says one is needed."""
    if not isinstance(policy, Contract):
        raise ActulibError(f"Give a policy, such as Policy.whole_life(40, 1_000), not {policy!r:.60}.")
    return policy


def premium_term(premium: float | None) -> Expr:
    """The premium as a number, or else as the symbol P."""
    return P if premium is None else as_expression(number("premium", premium, least=0))


def _account(
    form: str,
    flows: Iterable[Flow],
    basis: Basis,
    using: Using,
    premium: float | None = None,
    name: str = "V",
) -> Account:
    return Account(
        form, checked_flows(flows), checked_basis(basis), checked_variants(using), premium_term(premium), name
    )


def _accumulated(
    past: Iterable[Flow], status: Status, basis: Basis, t: int, premium: float | None, using: Using
) -> Reserve:
    account = _account("retrospective", past, basis, using, premium, f"{t}V")
    return Reserve(
        replace(account, survivors=sym.pure_endowment(sym.status_of(status, basis), t) if t else ONE)
    )
