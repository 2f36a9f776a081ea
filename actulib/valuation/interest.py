"""A rate of interest in its equivalent forms."""

from dataclasses import dataclass
from math import expm1, log1p

from actulib.errors import ActulibError
from actulib.numeric import number, rate


@dataclass(frozen=True)
class Interest:
    """The effective yearly rate i, with 1 + i = 1/v = 1/(1 - d) = exp(delta) = (1 + i(m)/m)^m.

    >>> round(Interest(0.04).nominal(12), 6)
    0.039285
    >>> round(Interest.from_discount(0.04).i, 6)
    0.041667
    """

    i: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "i", rate("interest", self.i))

    @classmethod
    def from_force(cls, delta: float) -> "Interest":
        """The rate whose force of interest is ``delta``."""
        force = rate("force_of_interest", delta)
        if expm1(force) >= 1:
            raise ActulibError(
                f"force_of_interest={force:g} is 100% a year or more: did you mean {force / 100:g}?"
            )
        return cls(expm1(force))

    @classmethod
    def from_nominal(cls, nominal: float, frequency: float) -> "Interest":
        """The rate equivalent to a nominal rate of interest convertible ``frequency`` times a year."""
        return cls.from_force(_force(rate("nominal", nominal), _frequency(frequency)))

    @classmethod
    def from_discount(cls, discount: float, frequency: float = 1) -> "Interest":
        """The rate equivalent to a rate of discount convertible ``frequency`` times a year."""
        return cls.from_force(-_force(-rate("discount", discount), _frequency(frequency)))

    @property
    def v(self) -> float:
        """The present value of 1 due in a year."""
        return 1 / (1 + self.i)

    @property
    def d(self) -> float:
        """The effective rate of discount."""
        return self.i / (1 + self.i)

    @property
    def delta(self) -> float:
        """The force of interest."""
        return log1p(self.i)

    def nominal(self, frequency: float) -> float:
        """The nominal rate of interest convertible ``frequency`` times a year."""
        return frequency * expm1(self.delta / _frequency(frequency))

    def nominal_discount(self, frequency: float) -> float:
        """The nominal rate of discount convertible ``frequency`` times a year."""
        return -frequency * expm1(-self.delta / _frequency(frequency))


def as_interest(interest: "float | Interest") -> Interest:
    """An effective rate as an :class:`Interest`."""
    return interest if isinstance(interest, Interest) else Interest(interest)


def _frequency(frequency: float) -> float:
    return number("frequency", frequency, least=0.01)


def _force(nominal: float, frequency: float) -> float:
    if nominal <= -frequency:
        raise ActulibError(f"A rate of {abs(nominal):g} takes away all the capital within one period.")
    return frequency * log1p(nominal / frequency)
