"""Where a user's progress and saved tables are kept."""

import os
from pathlib import Path


def home() -> Path:
    """The folder named by ``ACTULIB_HOME``, or else the platform's data folder. It may not exist yet."""
    if chosen := os.environ.get("ACTULIB_HOME"):
        return Path(chosen).expanduser()
    import platformdirs

    return platformdirs.user_data_path("actulib", appauthor=False)
