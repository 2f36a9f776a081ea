"""Mistakes with constant forces: 57 to 59."""

from actulib.practice.closed_forms import InState
from actulib.practice.mistakes.changes import mistake, scene_of
from actulib.practice.quantities import Quantity

FORCES = "10, Constant forces"


@mistake(
    57,
    "interest-as-force",
    FORCES,
    "used the effective rate of interest as the force of interest",
    "In continuous time the discount is exp(-delta t), where delta is ln(1 + i).",
).on(Quantity)
def _interest_as_force(quantity: Quantity) -> Quantity | None:
    scene = scene_of(quantity)
    if scene.is_tabulated or scene.interest is None or scene.interest != round(scene.interest, 6):
        return None  # A rate that is not round was given as a force.
    return quantity.replace(basis=quantity.basis.replace(force_of_interest=scene.interest))


@mistake(
    58,
    "exit-force-missing",
    FORCES,
    "left one of the ways out of the state out of the probability of staying in it",
    "A life stays in a state only by avoiding every exit, so all the forces out of it are added.",
).on(InState, ways=range(4))
def _exit_missing(quantity: InState, way: int) -> Quantity | None:
    exits = list(quantity.forces)
    if len(exits) < 2 or way >= len(exits) or list(quantity.on) == [exits[way]]:
        return None
    return quantity.replace(unnoticed=(exits[way],))


@mistake(
    59,
    "integral-not-restarted",
    "10, State reserves",
    "integrated from t to n, with discounting and survival still counted from issue",
    "A reserve is a value at time t for a life known to be in the state then, so the clock starts again at "
    "t.",
).on(InState)
def _not_restarted(quantity: InState) -> Quantity | None:
    return quantity.replace(restarts=False) if quantity.t else None
