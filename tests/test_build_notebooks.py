import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from scripts import build_notebooks as builder


def test_a_draft_is_split_into_slides_run_and_stored(tmp_path):
    draft, target = tmp_path / "draft.md", tmp_path / "lessons" / "one.ipynb"
    draft.write_text("<!-- slide -->\n# One\n<!-- skip -->\nAside\n\n```python\n6 * 7\n```\n")
    builder.build(builder.read_draft(draft), target)
    stored = nbformat.read(target, as_version=4)
    assert [cell.metadata.get("slideshow", {}).get("slide_type") for cell in stored.cells] == [
        "slide",
        "skip",
        None,
    ]
    assert stored.cells[2].outputs[0].data["text/plain"] == "42"
    assert builder.cleaned(stored) == stored
    assert builder.faults(stored) == []


def test_a_widget_is_stored_as_its_fallback():
    output = new_output("display_data", {builder.WIDGET_VIEW: {"model_id": "a"}, "text/plain": "VBox(a=1)"})
    assert builder.without_widgets([output])[0].data == {"text/plain": builder.WIDGET_NOTE}


@pytest.mark.parametrize(
    ("stream", "text", "fault"),
    [
        ("stderr", "careful", "a warning"),
        ("stdout", "<Thing at 0x7f0012345678>", "a path or an address"),
        ("stdout", "saved in /home/ann/notes", "a path or an address"),
        ("stdout", "1 " * builder.LARGEST, "must be under"),
    ],
    ids=range(4),
)
def test_what_is_unfit_to_ship(stream, text, fault):
    cell = new_code_cell("f()", execution_count=1, outputs=[new_output("stream", name=stream, text=text)])
    (found,) = builder.faults(new_notebook(cells=[cell]))
    assert fault in found
