"""The harness must see what goes wrong, or the tests that rely on it could not fail."""

from nbformat.v4 import new_markdown_cell


def slide(text):
    return new_markdown_cell(text, metadata={"slideshow": {"slide_type": "slide"}})


def test_errors_bad_maths_and_long_slides_are_noticed(lab):
    lab.open(
        [
            slide(r"Fine: $\ddot{a}_{x:\overline{n}\vert}$"),
            "answer = 6 * 7; answer",
            slide(r"$\angl{n}$ and $\frac{1}$" + "\n\nMore." * 60),
            r"import ipywidgets; ipywidgets.HTML(r'$\bar{A}$')",
            "1 / 0",
        ]
    ).run_all()
    [error] = lab.errors()
    assert "ZeroDivisionError" in error
    refused, unknown, raw = lab.maths_errors()
    assert "Missing argument" in refused
    assert unknown.startswith("unknown command")
    assert raw == r"not typeset: $\bar{A}$"
    assert lab.save().cells[1].outputs[0].data["text/plain"] == "42"

    lab.start_slides()
    assert lab.slide_overflow() == 0
    assert lab.next_slide()
    assert lab.slide_overflow() > 720
    assert not lab.next_slide()


def test_a_reload_keeps_the_kernel_and_a_restart_does_not(lab):
    lab.open(["runs = globals().get('runs', 0) + 1; runs"]).run_all()
    output = lab.notebook.locator(".jp-OutputArea-output")
    lab.reload().run_cell(0)
    assert output.inner_text().strip() == "2"
    lab.restart_kernel().run_all()
    assert output.inner_text().strip() == "1"
