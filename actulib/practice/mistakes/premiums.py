"""Mistakes in gross premiums and reserves: 32 to 42, and 70."""

from actulib.policies import Claim, Flow, Initial, Renewal
from actulib.policies.flows import without_first_payment
from actulib.practice.contracts import FromFlows, Prospective, Retrospective
from actulib.practice.mistakes.changes import mistake
from actulib.practice.mistakes.edits import dropped, edited, scaled
from actulib.practice.quantities import Quantity
from actulib.practice.risk import Critical
from actulib.valuation import Level

EXPENSES, MONTHLY = "05, Expenses", "05, Monthly premiums"
PROSPECTIVE, RETROSPECTIVE = "06, Prospective reserves", "06, Retrospective reserves"
_FIXED, _SHARES = ("amount", "of_sum"), ("of_premium", "of_annual_premium")


def _is_renewal(flow: Flow) -> bool:
    return isinstance(flow.source, Renewal)


def _with_expenses(quantity: FromFlows, expenses: list[object]) -> Quantity | None:
    if tuple(expenses) == quantity.basis.expenses or (quantity.t and not isinstance(quantity, Retrospective)):
        return None
    return quantity.replace(basis=quantity.basis.replace(expenses=expenses))


def _instalments(quantity: FromFlows) -> int:
    return int(quantity.policy.premiums.per_year)


@mistake(
    32,
    "renewals-from-year-one",
    EXPENSES,
    "charged renewal expenses from the very start",
    "Here they begin later, so the first payment must come off the annuity that values them.",
).on(FromFlows, ways=(_FIXED + _SHARES, _FIXED, _SHARES))
def _renewals_from_the_start(quantity: FromFlows, way: tuple[str, ...]) -> Quantity | None:
    """The slip may be in the fixed expenses, in the shares of the premium, or in both."""
    others = dict.fromkeys({*_FIXED, *_SHARES} - {*way}, 0)
    expenses: list[object] = []
    for each in quantity.basis.expenses:
        if isinstance(each, Renewal) and each.start != "year-1" and any(vars(each)[name] for name in way):
            expenses += [each.replace(start="year-1", **others), each.replace(**dict.fromkeys(way, 0))]
        else:
            expenses.append(each)
    return _with_expenses(quantity, expenses)


@mistake(
    32,
    "first-renewal-left-out",
    EXPENSES,
    "took the first payment off an expense that is charged from the start",
    "This expense is paid at the start too, so it takes the whole annuity.",
).on(FromFlows)
def _first_renewal_left_out(quantity: FromFlows) -> Quantity | None:
    def from_the_start(flow: Flow) -> bool:
        return _is_renewal(flow) and flow.source.start == "year-1" and flow.kind == "annuity"

    return None if quantity.t else edited(quantity, from_the_start, without_first_payment)


@mistake(
    33,
    "claim-expense-on-death-only",
    EXPENSES,
    "charged the claim expense on death only",
    "A maturity is a claim too, and this basis charges for it.",
).on(FromFlows)
def _on_death_only(quantity: FromFlows) -> Quantity | None:
    if all(flow.kind != "death" for flow in quantity.flows):
        return None
    return dropped(quantity, lambda flow: isinstance(flow.source, Claim) and flow.kind == "survival")


@mistake(
    34,
    "instalment-as-annual-premium",
    MONTHLY,
    "confused one instalment with the premium for a year",
    "An m-thly annuity values 1 a year in all, so an instalment must be multiplied by the number in a year.",
).on(FromFlows, ways=("throughout", "in the annuities"))
def _annual_for_instalment(quantity: FromFlows, way: str) -> Quantity | None:
    def fits(flow: Flow) -> bool:
        return flow.per_premium and (way == "throughout" or flow.frequency > 1)

    return scaled(quantity, fits, 1 / _instalments(quantity)) if _instalments(quantity) > 1 else None


def _initial_shares(quantity: FromFlows, right: str, wrong: str) -> Quantity | None:
    def moved(each: object) -> object:
        shares = vars(each)
        return (
            each.replace(**{right: 0, wrong: shares[wrong] + shares[right]})
            if isinstance(each, Initial)
            else each
        )

    return (
        _with_expenses(quantity, [*map(moved, quantity.basis.expenses)])
        if _instalments(quantity) > 1
        else None
    )


@mistake(
    35,
    "initial-share-of-a-year",
    MONTHLY,
    "charged the initial percentage on a whole year's premiums",
    "This basis charges it on the first instalment alone.",
).on(FromFlows)
def _share_of_a_year(quantity: FromFlows) -> Quantity | None:
    return _initial_shares(quantity, "of_premium", "of_annual_premium")


@mistake(
    35,
    "initial-share-of-an-instalment",
    MONTHLY,
    "charged the initial percentage on one instalment",
    "This basis charges it on the premiums of a whole year.",
).on(FromFlows)
def _share_of_an_instalment(quantity: FromFlows) -> Quantity | None:
    return _initial_shares(quantity, "of_annual_premium", "of_premium")


@mistake(
    36,
    "first-year-excused",
    MONTHLY,
    "excused a whole year's instalments from the renewal percentage",
    "Only the first instalment is excused, so take off one instalment, not one year's worth.",
).on(FromFlows)
def _first_year_excused(quantity: FromFlows) -> Quantity | None:
    def is_excused(flow: Flow) -> bool:
        return _is_renewal(flow) and flow.per_premium and flow.kind == "survival"

    return (
        scaled(quantity, is_excused, _instalments(quantity))
        if _instalments(quantity) > 1 and not quantity.t
        else None
    )


@mistake(
    37,
    "yearly-expense-valued-monthly",
    MONTHLY,
    "valued a yearly expense with the annuity for the premiums",
    "Each payment takes the annuity for its own dates, and this expense is paid once a year.",
).on(FromFlows)
def _yearly_as_monthly(quantity: FromFlows) -> Quantity | None:
    def is_yearly(flow: Flow) -> bool:
        yearly = flow.kind == "annuity" and flow.frequency == 1 and flow.defer <= 1
        return _is_renewal(flow) and yearly and isinstance(flow.amount, Level)

    def monthly(flow: Flow) -> list[Flow]:
        whole = flow.replace(frequency=_instalments(quantity), defer=0, term=flow.end)
        return [whole, *[flow.replace(kind="survival", amount=-flow.amount, defer=0, term=0)] * flow.defer]

    return edited(quantity, is_yearly, monthly) if _instalments(quantity) > 1 else None


def _is_in_force(quantity: Prospective) -> bool:
    return quantity.t > 0 and not isinstance(quantity, Retrospective)


@mistake(
    38,
    "renewal-due-now-left-out",
    PROSPECTIVE,
    "left the renewal expenses that are due now out of the reserve",
    "Taking 1 off the annuity belongs to pricing, where the first year has no renewal. At a later date the "
    "next renewal falls due at once.",
).on(Prospective)
def _pricing_minus_one(quantity: Prospective) -> Quantity | None:
    if not _is_in_force(quantity) or quantity.options.get("when") == "after":
        return None
    return edited(quantity, lambda flow: _is_renewal(flow) and flow.kind == "annuity", without_first_payment)


@mistake(
    39,
    "wrong-duration",
    PROSPECTIVE,
    "worked at a duration that is one year out",
    "Count the complete years since issue. The age has risen, and the term has fallen, by just that many.",
).on(Prospective, ways=(-1, 1))
def _a_year_out(quantity: Prospective, way: int) -> Quantity | None:
    return quantity.replace(t=quantity.t + way) if quantity.t else None


@mistake(
    40,
    "future-premiums-left-out",
    PROSPECTIVE,
    "left the future premiums out of the reserve",
    "The premiums still to come will pay for part of the outgo, so their value is taken away.",
).on(Prospective)
def _no_premiums(quantity: Prospective) -> Quantity | None:
    return dropped(quantity, lambda flow: flow.role == "premium") if _is_in_force(quantity) else None


@mistake(
    41,
    "initial-expenses-left-out",
    RETROSPECTIVE,
    "left the initial expenses out of the retrospective reserve",
    "It accumulates everything paid in and out since issue, and the initial expenses were paid out.",
).on(Retrospective)
def _no_initial_expenses(quantity: Retrospective) -> Quantity | None:
    return dropped(quantity, lambda flow: isinstance(flow.source, Initial))


@mistake(
    42,
    "declared-bonuses-ignored",
    "06, Reserves for with-profits policies",
    "started from the basic sum assured, without the bonuses already declared",
    "A declared bonus is guaranteed, so it is part of the benefit that the reserve must meet.",
).on(Prospective)
def _no_declared_bonuses(quantity: Prospective) -> Quantity | None:
    if not _is_in_force(quantity) or (
        quantity.basis.bonus is None and quantity.options.get("declared") is None
    ):
        return None
    return quantity.replace(options={**quantity.options, "declared": 0})


@mistake(
    70,
    "critical-year-one-out",
    "05, Percentile premiums",
    "took a critical lifetime that is one year out",
    "A life with K = k dies in year k+1, and the probability that K is below k is kqx. Test the years on "
    "each side of the critical one.",
).on(Critical, ways=(-1, 1))
def _critical_year_out(quantity: Critical, way: int) -> Quantity | None:
    return quantity.replace(years=quantity.years + way) if quantity.years + way >= 0 else None
