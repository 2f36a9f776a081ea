"""A Markov model: named states and the forces of transition between them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from actulib.errors import ActulibError
from actulib.multistate.chain import Chain
from actulib.multistate.diagram import Diagram, draw
from actulib.multistate.forces import Force, ForceLike, as_force
from actulib.multistate.paths import Paths, simulate
from actulib.multistate.solver import integral, refined
from actulib.numeric import Array, Numbers, Value, common_shape, not_negative, number, one_of, plain
from actulib.valuation.interest import Interest, as_interest

if TYPE_CHECKING:
    from actulib.multistate.symbolic import Equations

Transition = tuple[str, str]


@dataclass(frozen=True, init=False, repr=False)
class MarkovModel:
    """States, and the force mu_ij(age) of each transition. The probabilities solve P' = P Q.

    A force is a number, a function of age, or a table or law. A table spreads its exits uniformly over each
    year of age; give a ``Basis`` to name another method. Select rates count from the starting age. The
    states are in order of first mention, unless ``states`` lists them.

    >>> model = MarkovModel({("healthy", "sick"): 0.03, ("healthy", "dead"): 0.01, ("sick", "healthy"): 0.5})
    >>> round(model.probability("healthy", "sick", age=40, years=10), 6)
    0.052102
    >>> round(model.occupancy("healthy", age=40, years=10), 6)
    0.67032
    """

    states: tuple[str, ...]
    _forces: tuple[tuple[Transition, Force], ...]

    def __init__(self, forces: Mapping[Transition, ForceLike], states: Sequence[str] | None = None) -> None:
        pairs = _transitions(forces)
        mentioned = tuple(dict.fromkeys(state for pair in pairs for state in pair))
        listed = mentioned if states is None else tuple(states) if isinstance(states, list | tuple) else ()
        if not all(map(_is_name, listed)) or len(set(listed)) < len(listed) or set(mentioned) - set(listed):
            raise ActulibError(f"states must name each state once, including {', '.join(mentioned)}.")
        given = tuple((pair, as_force(forces[pair], _title(pair))) for pair in pairs)
        vars(self).update(states=listed, _forces=given)

    @property
    def transitions(self) -> tuple[Transition, ...]:
        """The pairs of states (from, to) that have a force."""
        return tuple(pair for pair, _ in self._forces)

    @property
    def forces(self) -> dict[Transition, Force]:
        """The force of each transition, in a form that another model accepts."""
        return dict(self._forces)

    def index(self, state: str | None) -> int:
        """The number of a state. None means the first."""
        return 0 if state is None else self.states.index(one_of("The state", state, self.states))

    def replace(self, forces: Mapping[Transition, ForceLike]) -> "MarkovModel":
        """The same model with some forces changed or added."""
        states = dict.fromkeys([*self.states, *(state for pair in _transitions(forces) for state in pair)])
        return MarkovModel({**self.forces, **forces}, tuple(states))

    def scaled(self, multiples: Mapping[Transition, float]) -> "MarkovModel":
        """The same model with some forces multiplied."""
        return self.replace(
            {pair: self.transition(*pair).scaled(multiples[pair]) for pair in _transitions(multiples)}
        )

    def transition(self, source: str, target: str) -> Force:
        """The force of one transition, which must be in the model."""
        pair = (source, target)
        if pair not in self.transitions:
            listed = ", ".join(f"{source} to {target}" for source, target in self.transitions)
            raise ActulibError(f"The model has no transition from {pair[0]} to {pair[1]}. It has: {listed}.")
        return self.forces[pair]

    def chain(self, age: float) -> Chain:
        """The forces by time, for a life who starts at ``age``. Valuation is built on this."""
        age = number("age", age, least=0)
        courses = {
            (self.index(pair[0]), self.index(pair[1])): force.course(age, _title(pair))
            for pair, force in self._forces
        }
        return Chain(self.states, age, courses)

    def force(self, source: str, target: str, age: Numbers, *, duration: Numbers = 0) -> Value:
        """The force from ``source`` to ``target`` at ``age + duration``."""
        force, name = self.transition(source, target), _title((source, target))
        ages, durations = _broadcast(age=age, duration=duration)
        values = np.empty(ages.shape)
        for entry in np.unique(ages):
            values[ages == entry] = force.course(float(entry), name).at(durations[ages == entry])
        return plain(values)

    def matrix(
        self, age: Numbers, years: Numbers, *, duration: float = 0, step: float | None = None
    ) -> Array:
        """The probabilities of going from each state (row) to each state (column) in ``years``.

        With a ``step``, the forward equations are solved by Euler's method, as an exam question may ask.
        """
        ages, times = _broadcast(age=age, years=years)
        start, unit = number("duration", duration, least=0), np.eye(len(self.states))
        matrices = np.empty((*ages.shape, *unit.shape))
        for entry in np.unique(ages):
            chain, wanted = self.chain(entry), times[ages == entry]
            if step is None:
                solved = chain.forward(chain.edges(start, start + wanted.max()))(start + wanted).mT
                matrices[ages == entry] = np.where(wanted[:, None, None] > 0, np.clip(solved, 0, 1), unit)
            else:
                matrices[ages == entry] = chain.euler(start, wanted, step)
        return matrices

    def probability(
        self,
        source: str,
        target: str,
        age: Numbers,
        years: Numbers,
        *,
        duration: float = 0,
        step: float | None = None,
    ) -> Value:
        """The probability that a life now in ``source`` is in ``target`` after ``years``, by any route."""
        row, column = self.index(source), self.index(target)
        return plain(self.matrix(age, years, duration=duration, step=step)[..., row, column])

    def occupancy(self, state: str, age: Numbers, years: Numbers, *, duration: float = 0) -> Value:
        """The probability of staying in ``state`` throughout: exp(-integral of the forces out of it)."""
        row, start = self.index(state), number("duration", duration, least=0)
        ages, times = _broadcast(age=age, years=years)
        hazards = np.empty(ages.shape)
        for entry in np.unique(ages):
            chain, wanted = self.chain(entry), times[ages == entry]
            edges = chain.forward(chain.edges(start, start + wanted.max())).edges
            hazards[ages == entry] = -integral(chain.generator, edges)(start + wanted)[:, row, row]
        return plain(np.where(times > 0, np.exp(-np.maximum(hazards, 0)), 1.0))

    def paths(
        self, age: float, years: float, count: int = 1000, *, seed: int = 0, state: str | None = None
    ) -> Paths:
        """``count`` simulated lives, starting in ``state``. The same seed gives the same lives."""
        chain = self.chain(age)
        edges = refined(chain.edges(0, number("years", years, least=0)), chain.generator)
        return simulate(chain, edges, self.index(state), count, seed)

    def kolmogorov(self, state: str | None = None) -> "Equations":
        """The forward equations for a life who starts in ``state``, in sympy."""
        from actulib.multistate.symbolic import kolmogorov

        return kolmogorov(self, self.index(state))

    def diagram(self) -> Diagram:
        """The state diagram. A model shows this by itself in a notebook."""
        return draw(self.states, {pair: force.constant for pair, force in self._forces})

    def _repr_html_(self) -> str:
        return self.diagram().svg

    def __repr__(self) -> str:
        return f"<MarkovModel: {', '.join(f'{source} → {target}' for source, target in self.transitions)}>"


@dataclass(frozen=True, init=False, repr=False)
class MarkovBasis:
    """A Markov model and a rate of interest.

    >>> basis = MarkovBasis(MarkovModel({("alive", "dead"): 0.02}), force_of_interest=0.05)
    >>> round(basis.interest, 6)
    0.051271
    """

    model: MarkovModel
    rates: Interest

    def __init__(
        self,
        model: MarkovModel | Mapping[Transition, ForceLike],
        interest: float | Interest | None = None,
        *,
        force_of_interest: float | None = None,
    ) -> None:
        if interest is not None and force_of_interest is None:
            rates = as_interest(interest)
        elif force_of_interest is not None and interest is None:
            rates = Interest.from_force(force_of_interest)
        else:
            raise ActulibError("Give either interest or force_of_interest, such as interest=0.04.")
        vars(self).update(model=model if isinstance(model, MarkovModel) else MarkovModel(model), rates=rates)

    @property
    def interest(self) -> float:
        """The effective yearly rate of interest."""
        return self.rates.i

    @property
    def force_of_interest(self) -> float:
        """The force of interest."""
        return self.rates.delta

    def replace(self, **changes: Any) -> "MarkovBasis":
        """The same basis with another ``model``, ``interest`` or ``force_of_interest``."""
        if unknown := changes.keys() - {"model", "interest", "force_of_interest"}:
            raise ActulibError(
                f"A basis has no {unknown.pop()!r}. It has model, interest, force_of_interest."
            )
        kept: dict[str, Any] = {} if "force_of_interest" in changes else {"interest": self.rates}
        return MarkovBasis(changes.pop("model", self.model), **kept | changes)

    def __repr__(self) -> str:
        return f"MarkovBasis({self.model!r}, interest={self.interest:.12g})"


def checked_basis(basis: MarkovBasis) -> MarkovBasis:
    """``basis``, provided that it is a multi-state one."""
    if not isinstance(basis, MarkovBasis):
        raise ActulibError(f"Expected a basis such as MarkovBasis(model, interest=0.04), not {basis!r:.60}.")
    return basis


def _is_name(state: object) -> bool:
    return isinstance(state, str) and bool(state.strip())


def _title(pair: Transition) -> str:
    return f"The force from {pair[0]} to {pair[1]}"


def _transitions(given: Mapping[Transition, object]) -> tuple[Transition, ...]:
    example = "such as {('healthy', 'sick'): 0.03}"
    if not isinstance(given, Mapping) or not given:
        raise ActulibError(f"Give a dictionary with an entry for each transition, {example}.")
    for pair in given:
        if not (isinstance(pair, tuple) and len(pair) == 2 and all(map(_is_name, pair))):
            raise ActulibError(f"A transition is a pair of names, {example}, not {pair!r:.60}.")
        if pair[0] == pair[1]:
            raise ActulibError(f"Leave out {pair!r}: staying in a state needs no force.")
    return tuple(given)


def _broadcast(**named: Numbers) -> list[Array]:
    arrays = [not_negative(name, value).astype(float) for name, value in named.items()]
    shape = common_shape(*arrays)
    return [np.broadcast_to(array, shape) for array in arrays]
