"""Mortality as plain data, so that it can be stored in a file that outlives this release."""

from dataclasses import fields
from typing import Any

from actulib.errors import ActulibError
from actulib.mortality import laws, loadings
from actulib.mortality.base import Mortality
from actulib.mortality.catalogue import bundled
from actulib.mortality.tables import LifeTable

# These tags and the classes' field names are stored in users' files, so they never change.
_KINDS: dict[str, Any] = {
    "table": LifeTable,
    "constant-force": laws.ConstantForce,
    "de-moivre": laws.DeMoivre,
    "makeham": laws.Makeham,
    "gompertz": laws.Gompertz,
    "g82": laws.G82,
    "changed-force": loadings.ChangedForce,
    "scaled-q": loadings.ScaledRates,
    "rated": loadings.Rated,
    "spliced": loadings.Spliced,
}
_TAGS = {kind: tag for tag, kind in _KINDS.items()}


def to_record(mortality: Mortality) -> dict[str, Any]:
    """Data that JSON can hold. A bundled table is stored by name, and any other with all its rates."""
    if bundled(mortality.name) == mortality:
        return {"kind": "bundled", "name": mortality.name}
    if type(mortality) not in _TAGS:
        raise ActulibError(f"Mortality from {mortality.name} cannot be stored: use a table or a named law.")
    values = {field.name: getattr(mortality, field.name) for field in fields(mortality) if field.init}  # type: ignore[arg-type]
    if not values.get("is_extract"):
        values.pop("is_extract", None)
    return {"kind": _TAGS[type(mortality)]} | {name: _stored(value) for name, value in values.items()}


def from_record(record: dict[str, Any]) -> Mortality:
    """The mortality that :func:`to_record` stored."""
    try:
        values = {name: _restored(value) for name, value in record.items() if name != "kind"}
        found: Mortality | None = (bundled if record["kind"] == "bundled" else _KINDS[record["kind"]])(
            **values
        )
    except (AttributeError, KeyError, TypeError):
        found = None
    if found is None:
        raise ActulibError("The stored mortality is damaged, or was written by a newer release of actulib.")
    return found


def _stored(value: object) -> object:
    if isinstance(value, Mortality):
        return to_record(value)
    return [_stored(item) for item in value] if isinstance(value, tuple) else value


def _restored(value: object) -> Any:
    if isinstance(value, dict):
        return from_record(value)
    return tuple(map(_restored, value)) if isinstance(value, list) else value
