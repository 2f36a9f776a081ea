"""The logic of start.py, with the programs that it would run replaced by a record of them."""

import ast
import runpy
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

SOURCE = (Path(__file__).parents[1] / "start.py").read_text(encoding="utf-8")


@pytest.fixture
def start(tmp_path):
    (tmp_path / "start.py").write_text(SOURCE, encoding="utf-8")
    (tmp_path / "pyproject.toml").write_text("first")
    main = runpy.run_path(str(tmp_path / "start.py"))["main"]
    names, python = main.__globals__, Path(main.__globals__["PYTHON"])
    script = SimpleNamespace(
        failing=None, python=python, **{k: names[k] for k in ("run", "environment_works")}
    )

    def run(command, folder=None):
        step = command[2] if command[1:2] == ["-m"] else Path(command[0]).name
        script.steps.append(f"pip {command[-1]}" if step == "pip" else step)
        script.last = command
        if step == "venv":
            python.parent.mkdir(parents=True, exist_ok=True)
            python.touch()
        return 3 if step == script.failing else 0

    def call(*arguments):
        script.steps = []
        script.status = main(list(arguments))
        return script.steps

    names.update(run=run, environment_works=python.exists)
    script.call = call
    return script


def test_it_sets_up_once_and_passes_arguments_to_lab(start):
    assert start.call() == ["venv", "pip .", "actulib"]
    assert start.call("my folder", "--no-browser") == ["actulib"]
    assert start.last == [str(start.python), "-m", "actulib", "lab", "my folder", "--no-browser"]


def test_the_tests_need_more_and_then_serve_lab_too(start):
    start.call()
    assert start.call("test") == ["pip .[dev]", "pytest"]
    assert start.call() == ["actulib"]
    start.failing = "pytest"
    assert start.call("test", "-k", "tables") == ["pytest"]
    assert (start.status, start.last[-2:]) == (3, ["-k", "tables"])


def test_new_requirements_or_a_lost_python_set_up_again(start, tmp_path):
    start.call()
    (tmp_path / "pyproject.toml").write_text("second")
    assert start.call() == ["pip .", "actulib"]
    start.python.unlink()
    assert start.call() == ["venv", "pip .", "actulib"]


@pytest.mark.parametrize(("step", "advice"), [("venv", "python3-venv"), ("pip", "run this again")])
def test_a_failed_set_up_is_explained_and_tried_again(start, step, advice):
    start.failing = step
    with pytest.raises(SystemExit, match=advice):
        start.call()
    start.failing = None
    assert start.call()[-2:] == ["pip .", "actulib"]


@pytest.mark.parametrize(("failing", "status"), [(None, 0), ("ruff", 1), ("lint-imports", 1)])
def test_every_check_runs_and_any_can_fail(start, failing, status):
    start.failing = failing
    assert start.call("check")[2:] == ["ruff", "ruff", "mypy", "lint-imports"]
    assert start.status == status


def test_help_installs_nothing(start, capsys):
    assert start.call("--help") == []
    assert "python start.py test" in capsys.readouterr().out


def test_an_old_python_can_parse_it_and_is_told_to_upgrade(start, monkeypatch):
    imports = list(ast.walk(ast.parse(SOURCE, feature_version=(3, 7))))
    modules = {alias.name for node in imports if isinstance(node, ast.Import) for alias in node.names}
    modules |= {node.module for node in imports if isinstance(node, ast.ImportFrom)}
    assert modules <= sys.stdlib_module_names
    with monkeypatch.context() as patch:
        patch.setattr(sys, "version_info", (3, 10, 0))
        with pytest.raises(SystemExit, match=r"3\.11 or later"):
            start.call()


def test_running_a_real_program(start):
    assert start.run([sys.executable, "-c", "raise SystemExit(5)"]) == 5
    assert not start.environment_works()
