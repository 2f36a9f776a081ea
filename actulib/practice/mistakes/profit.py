"""Mistakes in the death strain at risk and in mortality profit: 43 to 49."""

from actulib.policies import MaturityBenefit
from actulib.practice.contracts import MortalityProfit, Prospective, StrainAtRisk
from actulib.practice.mistakes.changes import mistake
from actulib.practice.quantities import Quantity

STRAIN, PROFIT = "07, Death strain at risk", "07, Mortality profit"


@mistake(
    43,
    "opening-reserve-in-strain",
    STRAIN,
    "used the reserve at the start of the year in the death strain at risk",
    "A death releases the reserve that would have been needed for a survivor, which is that at the end of "
    "the year.",
).on(StrainAtRisk)
def _opening_reserve(quantity: StrainAtRisk) -> Quantity | None:
    closing = quantity.inputs["V"]
    return (
        quantity.replace(inputs={"V": closing.replace(t=closing.t - 1)})
        if isinstance(closing, Prospective)
        else None
    )


@mistake(
    44,
    "rate-at-the-closing-age",
    PROFIT,
    "used the rate of mortality for the age at the end of the year",
    "The rate qx covers the year from age x to x+1, so use the age at the start of the year.",
).on(MortalityProfit)
def _closing_age(quantity: MortalityProfit) -> Quantity | None:
    return quantity.replace(status=quantity.status.later(1))


@mistake(
    45,
    "closing-head-count",
    PROFIT,
    "based the expected deaths on the policies in force at the end of the year",
    "Everybody in force at the start was at risk, those who died included.",
).on(MortalityProfit)
def _closing_count(quantity: MortalityProfit) -> Quantity | None:
    return quantity.replace(policies=quantity.policies - quantity.deaths)


@mistake(
    46,
    "profit-sign-reversed",
    PROFIT,
    "reversed the sign of the profit",
    "A profit arises when deaths cost less than was expected: it is the expected strain less the actual "
    "strain.",
).on(MortalityProfit)
def _reversed(quantity: MortalityProfit) -> Quantity | None:
    return quantity.replace(reversed=True)


@mistake(
    47,
    "sum-assured-in-pure-endowment-strain",
    STRAIN,
    "counted the sum assured in the death strain of a policy that pays nothing on death",
    "Only what is paid on death goes in. With no death benefit, a death just releases the reserve.",
).on(StrainAtRisk)
def _sum_assured_at_risk(quantity: StrainAtRisk) -> Quantity | None:
    sums = [benefit.amount for benefit in quantity.policy.benefits if isinstance(benefit, MaturityBenefit)]
    return quantity.replace(on_death=sum(sums)) if sums and not quantity.on_death else None


@mistake(
    48,
    "survival-payment-left-out",
    STRAIN,
    "left the payment due to survivors at the year end out of the death strain at risk",
    "A death saves that payment as well as the reserve, which is taken after it has been made.",
).on(StrainAtRisk)
def _no_survival_payment(quantity: StrainAtRisk) -> Quantity | None:
    return quantity.replace(on_survival=0) if quantity.on_survival else None


@mistake(
    49,
    "claim-not-rolled-up",
    STRAIN,
    "did not add interest to a claim paid immediately in the death strain at risk",
    "The strain is measured at the year end, by when a claim paid at mid-year has cost half a year's "
    "interest.",
).on(StrainAtRisk)
def _not_rolled_up(quantity: StrainAtRisk) -> Quantity | None:
    return quantity.replace(at_once=0) if quantity.at_once else None
