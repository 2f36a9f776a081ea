from html.parser import HTMLParser

import pytest

from actulib.widgets.markup import as_text, to_html


def tags(html):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.extend([tag, *dict(attributes)])
    parser.feed(html)
    return set(found)


@pytest.mark.parametrize("mathml", [False, True])
@pytest.mark.parametrize(
    "source",
    [
        "<script>x</script> <img src=x>",
        "[here](page.html) ![a](b.png) <https://example.org>",
        r"$\text{<script>x</script>}$ and $$\text{<img src=x>}$$",
        r"$\text{&lt;script&gt;}$",
        r"$\href{page.html}{x}$ $\style{color:red}{x}$",
        r"$\frac{1}$ $\left($",
    ],
)
def test_the_source_stays_text(source, mathml):
    html = to_html(source, mathml=mathml)
    assert not tags(html) & {"script", "img", "a", "href", "src", "style"}
    assert r"\(\href" not in html


def test_maths_is_not_read_as_markdown():
    html = to_html("| a |\n|---|\n| $a_x*b_y*c$ |\n\n$$\nx_1 \\\\ y_1\n$$")
    assert r"<td><span class=" in html
    assert r"\(a_x*b_y*c\)" in html
    assert r"\[x_1 \\ y_1\]" in html


def test_mathml_needs_no_script():
    assert {"math", "msub", "mover"} <= tags(to_html(r"$\ddot{a}_{x:\overline{n}\vert}$", mathml=True))


def test_plain_text_has_no_delimiters_left_for_mathjax():
    assert as_text(r"\(a\)") == r"<span>\</span>(a<span>\</span>)"
    assert to_html(r"\$5 and \$6", inline=True) == "<span>$</span>5 and <span>$</span>6"


def test_aligned_lines_become_the_rows_of_a_mathml_table():
    html = to_html(r"$$\begin{aligned} a &= 1{,}000 \\[3pt] &= b \end{aligned}$$", mathml=True)
    assert html.count("<mtr>") == 2
    assert "1,000" in html
    assert "&amp;" not in html
    assert "3pt<" not in html
