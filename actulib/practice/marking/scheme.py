"""What every scheme has in common, and how a scheme is stored."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from numbers import Real
from typing import Any, ClassVar

from actulib.errors import ActulibError
from actulib.mortality import to_record
from actulib.numeric import number
from actulib.practice.marking.results import Preview, Result, unreadable
from actulib.valuation import Basis

VERSION = 1
"""The format of a record. Its keys are the names of the schemes' fields, so those never change."""


class Scheme(ABC):
    """All that is needed to mark one part of a question."""

    kind: ClassVar[str]
    marks: float

    @property
    @abstractmethod
    def answer(self) -> str:
        """The model answer, as a student would type it."""

    @abstractmethod
    def _mark(self, text: str) -> Result:
        """The result for a text that is not blank, or :class:`ActulibError` if it cannot be read."""

    @abstractmethod
    def _preview(self, text: str) -> Preview:
        """The reading of a text that is not blank, or :class:`ActulibError` if it cannot be read."""

    def mark(self, text: Any) -> Result:
        """Mark an answer. One that is blank or cannot be read is ``unreadable``, and never an error."""
        try:
            return self._mark(typed_text(text))
        except ActulibError as error:
            return unreadable(error)

    def preview(self, text: Any) -> Preview:
        """Show how an answer is read, without marking it."""
        return previewed(self._preview, text)

    def to_record(self) -> dict[str, Any]:
        """Data that JSON can hold, from which :func:`scheme_from_record` gives the same scheme."""
        return {"version": VERSION, "kind": self.kind, **_stored(self)}

    def _settle(self, **values: Any) -> None:
        """Check the marks, and give the fields of a frozen scheme their final form."""
        marks = number("marks", self.marks, least=0.5)
        if not (2 * marks).is_integer():
            raise ActulibError(f"Marks come in halves, so {marks:g} will not do.")
        vars(self).update(values, marks=marks)


def previewed(reading: Callable[[str], Preview], text: object) -> Preview:
    """A reading of the text, or the reason why there is none."""
    try:
        return reading(typed_text(text))
    except ActulibError as error:
        return Preview(str(error), readable=False)


def typed_text(text: object) -> str:
    """An answer as text, provided that there is one."""
    if isinstance(text, Real) and not isinstance(text, bool):
        return str(text)
    if not isinstance(text, str | None):
        raise ActulibError(f"Type the answer as text, not as a {type(text).__name__}.")
    if not text or text.isspace():
        raise ActulibError("Nothing has been typed yet.")
    return text


def _stored(value: Any) -> Any:
    if isinstance(value, Basis):
        return {
            "tables": [to_record(table) for table in value.tables],
            "interest": value.interest if value._interest else None,
            "method": value.method,
        }
    if is_dataclass(value):
        return {field.name: _stored(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, Mapping):
        return {name: _stored(item) for name, item in value.items()}
    if isinstance(value, tuple | list):
        return [_stored(item) for item in value]
    return value
