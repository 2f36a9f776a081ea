"""An assignment as a source notebook for nbgrader, which can run the code that we never do."""

import ast
import inspect
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from textwrap import dedent, indent
from types import ModuleType
from typing import Any

import numpy as np

from actulib.errors import ActulibError
from actulib.grading import notebooks
from actulib.grading.dealing import draw
from actulib.grading.key import Slot, slots_of
from actulib.grading.notebooks import Cell
from actulib.grading.setting import Location
from actulib.grading.spec import read_spec
from actulib.mortality import Mortality, to_record
from actulib.practice import Part
from actulib.practice.marking import CodeScheme, NumberScheme, WorkingScheme
from actulib.valuation import Basis

_BASIS = ("interest", "method", "expenses", "bonus")
_HOW = """\
Put each answer in place of the line `raise NotImplementedError()`, and run the cell below it to check its
form. Before you hand in, choose **Kernel ▸ Restart Kernel and Run All Cells**, and save."""


def export_nbgrader(spec: Location, out: Location) -> Path:
    """Write ``out/source/NAME/NAME.ipynb``, named after the title. Every student gets the same numbers."""
    read = read_spec(Path(spec).expanduser())
    introduction = [f"# {notebooks.literal(read.title)}", read.instructions, _HOW]
    cells = [_locked("introduction", "\n\n".join(filter(None, introduction)))]
    for number, (exercise, marks) in enumerate(read.chosen(with_code=True), 1):
        question = draw(read, exercise.id)
        slots = slots_of(question, number, marks)
        heading = notebooks.heading(number, sum(slot.marks for slot in slots))
        cells.append(_locked(f"q{number}_text", f"{heading}\n\n{question.text}"))
        for slot, part in zip(slots, question.parts, strict=True):
            try:
                cells += _part_cells(slot, part)
            except ActulibError as error:
                raise ActulibError(f"Exercise {exercise.id}, part ({part.name}): {error}") from None
    name = re.sub(r"[\W_]+", "-", read.title.lower())[:60].strip("-") or "assignment"
    path = Path(out).expanduser() / "source" / name / f"{name}.ipynb"
    source = notebooks.notebook(cells)
    if path.exists() and path.read_bytes() != notebooks.saved(source):
        raise ActulibError(
            f"{path} differs from this export, and may hold your own changes. Delete it to write it again."
        )
    notebooks.write(path, source)
    return path


def _flags(id: str, *, solution: bool = False, points: float | None = None) -> dict[str, Any]:
    flags = {"grade": points is not None, "solution": solution, "locked": not solution, "task": False}
    return {"schema_version": 3, "grade_id": id, **flags} | ({} if points is None else {"points": points})


def _locked(id: str, source: str) -> Cell:
    return notebooks.markdown(source, nbgrader=_flags(id))


def _part_cells(slot: Slot, part: Part) -> list[Cell]:
    name = re.sub(r"\W+", "_", slot.label.lower()).strip("_")
    scheme = part.scheme
    answer, visible, hidden = _function(scheme) if isinstance(scheme, CodeScheme) else _value(name, part)
    tests = f"{visible}\n### BEGIN HIDDEN TESTS\n{hidden}\n### END HIDDEN TESTS"
    return [
        _locked(f"{name}_prompt", f"{notebooks.prompt(part, slot)}\n\n{notebooks.layout(part)}".strip()),
        notebooks.code(answer, nbgrader=_flags(f"{name}_answer", solution=True)),
        notebooks.code(tests, nbgrader=_flags(name, points=slot.marks)),
    ]


def _solution(source: str) -> str:
    return f"### BEGIN SOLUTION\n{source}\n### END SOLUTION"


def _value(name: str, part: Part) -> tuple[str, str, str]:
    """The answer cell, the visible test and the hidden one. Of a working, only the result is asked for."""
    scheme = part.scheme.final if isinstance(part.scheme, WorkingScheme) else part.scheme
    if isinstance(scheme, NumberScheme):
        scheme = replace(scheme, wrong=())
        wanted = "a number, as a decimal and not a percentage" if scheme.percent else "a number"
        value: object = scheme.value
        visible, given = f"float({name})  # This fails unless the answer is a number.", f"float({name})"
    else:
        wanted, value = f"text in quotes: {notebooks.TYPING[part.kind]}", scheme.answer
        visible, given = f'assert isinstance({name}, str), "Put the answer in quotes."', name
    hidden = [
        "from actulib.practice.marking import scheme_from_record\n",
        f"result = scheme_from_record({scheme.to_record()!r}).mark({given})",
        'assert result.verdict == "correct", result.feedback',
    ]
    return f"# Set {name} to {wanted}.\n{_solution(f'{name} = {value!r}')}", visible, "\n".join(hidden)


def _function(scheme: CodeScheme) -> tuple[str, str, str]:
    """The same three for a function. The values expected of it are written out, so they never change."""
    definition = ast.parse(scheme.source).body[0]
    if not isinstance(definition, ast.FunctionDef):
        raise ActulibError("its model must be defined with def.")
    for argument in ast.walk(definition.args):
        if isinstance(argument, ast.arg):
            argument.annotation = None
    name = definition.name
    body = "\n".join([*_surroundings(scheme.model, {name}), *map(ast.unparse, definition.body)])
    answer = f"def {name}({ast.unparse(definition.args)}):\n{indent(_solution(body), '    ')}"
    hidden = ["import numpy", "import actulib\n"]
    for case in scheme.cases:
        named = case.items() if isinstance(case, Mapping) else [("", each) for each in case]
        call = f"{name}({', '.join(f'{key}={_source(each)}'.removeprefix('=') for key, each in named)})"
        expected = scheme.model(**case) if isinstance(case, Mapping) else scheme.model(*case)
        hidden += _assertions(call, expected, scheme.tolerance)
    return answer, f"assert callable({name})", "\n".join(hidden)


def _assertions(call: str, expected: Any, tolerance: float) -> list[str]:
    if isinstance(expected, str):
        return [f"assert {call} == {expected!r}"]
    wanted = np.asarray(expected, dtype=float)
    floor = 1e-3 * tolerance * float(np.abs(wanted).max(initial=0)) + 1e-12
    return [
        f"found = numpy.asarray({call}, dtype=float)",
        f"assert found.shape == {wanted.shape}",
        f"assert numpy.allclose(found, {_source(wanted.tolist())}, rtol={tolerance:g}, atol={floor:.3g})",
    ]


def _surroundings(function: Callable[..., Any], known: set[str]) -> Iterator[str]:
    """Statements that define whatever a function takes from the file in which it was written."""
    code = function.__code__
    closure = dict(zip(code.co_freevars, function.__closure__ or (), strict=True))
    outside = function.__globals__ | {name: cell.cell_contents for name, cell in closure.items()}
    nodes = list(ast.walk(ast.parse(dedent(inspect.getsource(function)))))
    used = {node.id for node in nodes if isinstance(node, ast.Name)} - {*code.co_varnames, *code.co_cellvars}
    for name in sorted(used & outside.keys()):
        value = outside[name]
        if name in known:
            continue
        known.add(name)
        if isinstance(value, ModuleType):
            yield f"import {value.__name__} as {name}"
        elif inspect.isfunction(value) and value.__globals__ is function.__globals__:
            yield from _surroundings(value, known)
            yield dedent(inspect.getsource(value)).strip()
        elif callable(value) and hasattr(value, "__name__"):
            yield f"from {getattr(value, '__module__', 'numpy')} import {value.__name__} as {name}"
        else:
            source = _source(value)
            yield from (f"import {module}" for module in ("numpy", "actulib") if f"{module}." in source)
            yield f"{name} = {source}"


def _source(value: Any) -> str:
    """Python that gives a value again, once numpy and actulib have been imported."""
    match value:
        case np.ndarray():
            return f"numpy.array({_source(value.tolist())})"
        case np.generic():
            return _source(value.item())
        case float() if not np.isfinite(value):
            return f'float("{value}")'
        case None | int() | float() | str() | range():
            return repr(value)
        case list():
            return f"[{', '.join(map(_source, value))}]"
        case tuple():
            return f"({''.join(f'{_source(each)}, ' for each in value)})"
        case Mapping():
            return f"{{{', '.join(f'{_source(key)}: {_source(each)}' for key, each in value.items())}}}"
        case Mortality():
            return f"actulib.mortality.from_record({to_record(value)!r})"
        case Basis():
            others = ", ".join(f"{name}={_source(getattr(value, name))}" for name in _BASIS)
            return f"actulib.Basis({_source(value.tables)}, {others})"
    kind = type(value)
    if not (is_dataclass(value) and kind.__module__.startswith(("actulib.policies", "actulib.valuation"))):
        raise ActulibError(
            f"a {kind.__name__} cannot be written into a notebook: use numbers, text or lists."
        )
    given = (f"{each.name}={_source(getattr(value, each.name))}" for each in fields(value) if each.init)
    return f"{kind.__module__}.{kind.__name__}({', '.join(given)})"
