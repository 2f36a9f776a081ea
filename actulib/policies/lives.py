"""The names by which a policy says on which of its lives a payment depends."""

from actulib.errors import ActulibError
from actulib.numeric import one_of
from actulib.valuation.statuses import Contingent, Joint, LastSurvivor, Pair, Reversionary, Status

WHILE_ALIVE = ("x", "y", "joint", "last-survivor", "x-after-y", "y-after-x")
ON_DEATH = (*WHILE_ALIVE, "x-before-y", "y-before-x")

_WORDS = {
    "x": ("on the death of x", "while x is alive"),
    "y": ("on the death of y", "while y is alive"),
    "joint": ("on the first death", "while both are alive"),
    "last-survivor": ("on the second death", "while either is alive"),
    "x-after-y": ("if x dies after y", "to x after y has died"),
    "y-after-x": ("if y dies after x", "to y after x has died"),
    "x-before-y": ("if x dies before y",),
    "y-before-x": ("if y dies before x",),
}


def in_words(name: str, *, on_death: bool) -> str:
    """How a label says on whom a payment depends."""
    return _WORDS[name][not on_death]


def name_of(status: Status) -> str:
    """The name of a policy's own status."""
    if isinstance(status, Contingent):
        return "x-before-y" if status.order == 1 else "x-after-y"
    names: dict[type, str] = {Joint: "joint", LastSurvivor: "last-survivor", Reversionary: "y-after-x"}
    return names.get(type(status), "x")


def status_named(name: str, lives: Status, *, on_death: bool = False) -> Status:
    """The status that ``name`` stands for, on the lives of ``lives``."""
    if not isinstance(lives, Pair):
        if name != "x":
            raise ActulibError(f"on={name!r} needs two lives: give a status such as Joint(60, 55).")
        return lives
    first, other = lives.lives[::-1] if name.startswith("y") else lives.lives
    if name in ("x", "y"):
        return first
    if name in ("joint", "last-survivor"):
        return Joint(first, other) if name == "joint" else LastSurvivor(first, other)
    if on_death:
        return Contingent(first, other, 1 if "before" in name else 2)
    return Reversionary(other, first)


def left_to(name: str, alive: str) -> str | None:
    """What ``name`` comes to when ``alive`` are the lives left, or None if nothing more can be paid."""
    if alive == "both":
        return name
    continues = name in (alive, "last-survivor") or name.startswith(f"{alive}-after")
    return alive if continues and alive != "neither" else None


def holds(name: str, alive: str) -> bool:
    """Whether a payment on survival is due when ``alive`` are the lives left."""
    return "after" not in name if alive == "both" else left_to(name, alive) is not None


def checked_alive(alive: str, lives: Status) -> str:
    """``alive``, provided that it suits the number of lives."""
    one_of("alive", alive, ("both", "x", "y"))
    if alive == "y" and not isinstance(lives, Pair):
        raise ActulibError("alive='y' needs a policy on two lives: leave it out for one life.")
    return alive
