"""Notebooks and docstrings are tested as a student with no history would run them."""

import os
import tempfile
from functools import partial
from importlib import import_module
from pathlib import Path

import pytest

SCRATCH = pytest.StashKey[Path]()


def pytest_configure(config):
    scratch = tempfile.TemporaryDirectory(prefix="actulib-", ignore_cleanup_errors=True)
    config.add_cleanup(scratch.cleanup)
    config.stash[SCRATCH] = Path(scratch.name)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    """Each file starts with an empty home. This runs before nbval starts a notebook's kernel."""
    folder = item.config.stash[SCRATCH] / item.path.parent.name / item.path.name
    os.environ["ACTULIB_HOME"] = str(folder / "home")
    if item.path.suffix == ".ipynb":
        os.environ["IPYTHONDIR"] = str(item.config.stash[SCRATCH] / "ipython")
        import_module("matplotlib.font_manager")  # or a new machine's first plot announces its font cache
        item.compare_outputs = partial(_compare_as_stored, item.compare_outputs)


def _compare_as_stored(compare, fresh, stored, **options):
    from scripts.build_notebooks import without_widgets

    return compare(without_widgets(fresh), stored, **options)
