"""Writing a user's files whole or not at all, and reading those that carry a version."""

import json
import os
from pathlib import Path
from typing import Any

from actulib.errors import ActulibError


class DamagedFile(ActulibError):
    """A stored file that is not what actulib wrote."""


def write_whole(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that an interruption leaves the old one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        draft.unlink(missing_ok=True)


def write_versioned(path: Path, version: int, content: dict[str, Any]) -> None:
    """Store a JSON object with the version of its format."""
    write_whole(path, (json.dumps({"version": version, **content}, indent=1) + "\n").encode())


def read_versioned(path: Path, newest: int) -> dict[str, Any]:
    """The object that :func:`write_versioned` stored, unless its version is after ``newest``."""
    try:
        content = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        content = None
    if not isinstance(content, dict) or not isinstance(content.get("version"), int):
        raise DamagedFile(f"{path} is damaged: it is not a file that actulib wrote.")
    if content["version"] > newest:
        raise ActulibError(
            f"{path} was written by a newer release of actulib (format {content['version']}; "
            f"this release reads up to {newest}). Upgrade actulib."
        )
    return content
