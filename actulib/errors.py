"""The one error that bad input raises."""


class ActulibError(ValueError):
    """An input that cannot be used. The message names the cause and says what to change."""
