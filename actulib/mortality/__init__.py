"""mortality."""

__all__: list[str] = []
