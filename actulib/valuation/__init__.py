"""valuation."""

__all__: list[str] = []
