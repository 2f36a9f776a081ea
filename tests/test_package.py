"""The top-level namespace."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import actulib as al


def test_importing_the_package_loads_numpy_alone():
    code = (
        "import sys; before = set(sys.modules); import actulib as al;"
        "al.Policy.endowment(45, 25).premium(al.Basis('AM92', interest=0.04));"
        "print(*{name.split('.')[0] for name in set(sys.modules) - before} - sys.stdlib_module_names)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert {name for name in loaded.split() if not name.startswith("_")} == {"actulib", "numpy"}


def test_every_name_loads_and_is_offered_for_completion():
    for name in (*al.__all__, *al._PACKAGES):
        assert getattr(al, name) is not None
        assert name in dir(al)
    with pytest.raises(AttributeError, match="no attribute 'anuity'"):
        al.anuity  # noqa: B018


def test_type_checkers_see_every_name_that_loads_on_first_use():
    tree = ast.parse(Path(al.__file__).read_text(encoding="utf-8"))
    guarded = next(node for node in tree.body if isinstance(node, ast.If))
    assert {node.names[0].asname for node in guarded.body} == {*al._NAMES, *al._PACKAGES}
