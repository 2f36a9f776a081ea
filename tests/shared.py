"""Reference material kept beside the repository. A test that needs it skips where it is absent."""

import json
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared_file(name):
    path = SHARED / name
    if not path.exists():
        pytest.skip(f"the reference file {name} is not beside this checkout")
    return path


def reference(name):
    return json.loads(shared_file(f"reference/{name}.json").read_text(encoding="utf-8"))
