from nbformat.v4 import new_markdown_cell

from tests.notation.test_symbols import LATEX


def test_every_shape_of_symbol_typesets(lab):
    lab.open(
        [
            new_markdown_cell(r" $\quad$ ".join(f"${symbol}$" for symbol in LATEX.values())),
            "import actulib as al; basis = al.Basis('AM92 Select', interest=0.04)",
            "al.evaluate('12P adue(12)[45]:<20> = £75,000 x A:[45]:<20> + 5% P(1 + i)^0.5', basis)",
            "al.notation.parse('11/24*(1 - nEx@j) + 2A:x')",
            "al.notation.page(basis.replace(mortality='AM92'), ages=[45])",
        ]
    ).run_all()
    assert lab.errors() == []
    assert lab.maths_errors() == []
    assert lab.notebook.locator("mjx-container").count() > len(LATEX) + 20
