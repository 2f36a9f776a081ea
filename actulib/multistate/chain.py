"""A model as one life meets it: forces by time since entry, and Kolmogorov's forward equations."""

from dataclasses import dataclass

import numpy as np

from actulib.errors import ActulibError
from actulib.multistate.forces import Course
from actulib.multistate.solver import INSTANT, Curve, mesh, solve
from actulib.numeric import Array, Numbers, number

LONGEST = 20_000
"""The most years that any calculation runs over."""


@dataclass(frozen=True, eq=False)
class Chain:
    """The forces between numbered states for a life who entered at ``age``."""

    states: tuple[str, ...]
    age: float
    courses: dict[tuple[int, int], Course]

    def forces(self, t: Array) -> Array:
        """The matrix of forces at each time, with zeros on its diagonal."""
        forces = np.zeros((*t.shape, len(self.states), len(self.states)))
        for (source, target), course in self.courses.items():
            forces[..., source, target] = course.at(t)
        return forces

    def generator(self, t: Array) -> Array:
        """The matrix of forces with minus each row's total on its diagonal."""
        forces = self.forces(t)
        return np.asarray(forces - np.eye(len(self.states)) * forces.sum(-1, keepdims=True))

    def edges(self, start: float, end: float, *dates: Numbers) -> Array:
        """The times between which every force is smooth, with other ``dates`` among them."""
        if end > LONGEST:
            raise ActulibError(f"{end:g} years is too long: give at most {LONGEST:,}.")
        birthdays = np.arange(np.floor(self.age + start), self.age + end) - self.age
        return mesh(start, end, birthdays, *(course.dates for course in self.courses.values()), *dates)

    def forward(self, edges: Array, force_of_interest: float = 0.0) -> Curve:
        """The discounted probabilities from the first edge, indexed by state reached, then state left."""
        unit = np.eye(len(self.states))
        return solve(lambda t: self.generator(t).mT - force_of_interest * unit, edges, unit)

    def euler(self, start: float, years: Array, step: float) -> Array:
        """The transition matrices by Euler's method, with the forces at the start of each step."""
        step = number("step", step, least=1e-4)
        counts = np.rint(years / step).astype(int)
        if (np.abs(counts * step - years) > INSTANT).any() or counts.max(initial=0) > 10**6:
            raise ActulibError(f"years must be a whole number of steps of {step:g}, and at most a million.")
        matrices = [np.eye(len(self.states))]
        changes = step * self.generator(start + step * np.arange(counts.max(initial=0)) + 1e-12)
        if changes.min(initial=0) < -1:
            raise ActulibError(f"A step of {step:g} gives negative probabilities here: use a shorter one.")
        for change in changes:
            matrices.append(matrices[-1] + matrices[-1] @ change)
        return np.asarray(np.array(matrices)[counts])
