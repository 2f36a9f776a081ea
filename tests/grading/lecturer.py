"""A lecturer's own exercises, whose answers the tests work out from the wording."""

import numpy as np

from actulib import Basis, survival
from actulib.practice import authoring as ex

SIMPLE = ex.Slip("simple-interest", "used simple interest", "Interest earns interest.", "Lesson 00, Interest")
PER_CENT = 100


@ex.exercise("own-growth", "A growing fund", lesson=90)
def growth(draw):
    amount, years = draw.integer(1_000, 90_000), draw.integer(5, 20)
    fund = ex.formula(f"{amount}*1.04^{years}", name="F", unit="money")
    return ex.Problem(
        f"A sum of {amount} is invested for {years} years at 4%.",
        ex.number("Find the fund.", fund, marks=2, slips={SIMPLE: f"{amount}*(1 + 0.04*{years})"}),
        ex.number("Find half of the fund.", ex.formula("F/2", name="H", unit="money", F=fund), marks=1),
    )


@ex.exercise("own-doubling", "Doubling", lesson=90)
def doubling(draw):
    number = draw.integer(1_000, 90_000)
    twice = ex.computed(2 * number, "Multiply by two.")
    return ex.Problem(f"Take the number {number}.", ex.number("Double it.", twice, marks=3))


@ex.exercise("own-every-kind", "Every kind", lesson=91)
def every_kind(draw):
    age, basis = draw.integer(30, 60), draw.basis(0.04)
    premium = ex.formula(f"P*adue:{age} = 1000*A:{age}", basis, unit="money")
    return ex.Problem(
        f"A life aged {age} buys a whole life assurance of 1000.",
        ex.describe(basis),
        ex.working("Find the premium.", premium, marks=4),
        ex.notation(
            "Write down the value of the benefit.", ex.formula(f"1000*A:{age}", basis, name="X"), marks=1
        ),
        ex.choice("As $i$ rises, $A_x$", "falls", {"rises": "Then $v$ is smaller."}, marks=1, why="See $v$."),
        ex.table("Give the ages.", ["Age"], {"Year 1": [age + 1], "Year 2": [age + 2]}, marks=2, why="Add."),
    )


@ex.exercise("own-few", "Two sets of numbers", lesson=91)
def few(draw):
    number = draw.choice(1_500, 2_500)
    return ex.Problem(f"Take {number}.", ex.number("Copy it.", ex.computed(number, "Copy."), marks=1))


def as_percentage(share):
    return PER_CENT * share


def survivors(basis: Basis, ages):
    return as_percentage(survival(basis, np.array(ages), 10))


@ex.exercise("own-code", "A function", lesson=90)
def code(draw):
    cases = [(Basis("AM92", 0.04), [40, 50]), {"basis": Basis("PMA92C20", 0.04), "ages": np.array([70])}]
    prompt = "Write `survivors(basis, ages)`, the percentage alive after ten years."
    return ex.Problem("Use any basis.", ex.code(prompt, survivors, cases, marks=4))
