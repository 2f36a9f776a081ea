"""The manual's examples run, and its links lead somewhere."""

import re
import runpy
from pathlib import Path

import matplotlib
import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def with_figures_checked(code):
    """A line that ends in a comment holding one number must give that number, to the places shown."""

    def check(line):
        figure = line[2].replace(",", "")
        return f"assert f'{{float({line[1]}):.{len(figure.partition('.')[2])}f}}' == {figure!r}"

    return re.sub(r"""(?m)^((?![\w, ]+ = )\w[^#'\n]*?) +# (-?\d[\d,]*\.\d+)$""", check, code)


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_the_examples_run_in_order(page, tmp_path, monkeypatch):
    matplotlib.use("Agg")
    monkeypatch.chdir(tmp_path)
    script = tmp_path / "page.py"
    script.write_text(with_figures_checked("\n".join(examples(page))), encoding="utf-8")
    assert any(not name.startswith("__") for name in runpy.run_path(str(script)))


def test_a_wrong_figure_in_a_comment_fails(tmp_path):
    script = tmp_path / "page.py"
    script.write_text(with_figures_checked("round(1 / 3, 9)   # 0.333\nround(2 / 3, 9)   # 0.666"))
    with pytest.raises(AssertionError) as failure:
        runpy.run_path(str(script))
    assert failure.traceback[-1].lineno == 1


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"(?s)```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
