"""The arguments that settle what a table's file leaves open."""

from dataclasses import dataclass

from actulib.errors import ActulibError

_CHOICES: dict[str, tuple[object, ...]] = {
    "select_by": ("entry", "attained", "entry-throughout"),
    "per": (1, 100, 1000, 10_000, 100_000, 1_000_000),
    "kind": ("q", "l"),
    "decimal": (".", ","),
}


@dataclass(frozen=True)
class Options:
    """See :func:`read_table`. None leaves the matter to the file."""

    select_by: str | None = None
    per: int | None = None
    column: str | None = None
    kind: str | None = None
    sheet: str | int | None = None
    decimal: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) is not None and value not in choices:
                raise ActulibError(
                    f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r:.40}."
                )
        for name in ("column", "encoding"):
            if not isinstance(value := getattr(self, name), str | None):
                raise ActulibError(f"{name} must be text in quotes, not {value!r:.40}.")


def argument(name: str, value: str | int) -> str:
    """An argument as it is written in Python and on the command line.

    >>> argument("select_by", "entry")
    "select_by='entry' (--select-by entry)"
    """
    word = f'"{value}"' if " " in str(value) else value
    return f"{name}={value!r} (--{name.replace('_', '-')} {word})"
