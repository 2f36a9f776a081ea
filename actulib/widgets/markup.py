"""Markdown with maths as HTML in which the source can only ever be text."""

import re
from functools import cache, lru_cache
from html import escape, unescape
from typing import Any
from xml.etree.ElementTree import Element

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

_DELIMITER = re.compile(r"[$\\]")
_UNSAFE_TEX = re.compile(
    r"\\(href|url|style|class|cssId|data|require|def|let|(re)?new(command|environment))(?![a-zA-Z])"
)
_MATHML_ATTRIBUTES = frozenset(
    {"accent", "accentunder", "columnalign", "columnspacing", "display", "displaystyle", "fence", "form"}
    | {"linethickness", "lspace", "mathvariant", "maxsize", "minsize", "movablelimits", "notation"}
    | {"rowspacing", "rspace", "scriptlevel", "separator", "stretchy", "width"}
)


def to_html(markdown: str, *, mathml: bool = False, inline: bool = False) -> str:
    r"""HTML for Markdown with ``$maths$`` and tables. Tags, links and images in the source stay text.

    Maths is left for an ``HTMLMath`` widget to typeset or, with ``mathml``, needs no script at all.
    With ``inline`` the text is not made a paragraph.

    >>> print(to_html("**Find** $a<b$ <i>", inline=True))
    <strong>Find</strong> <span class="math inline">\(a&lt;b\)</span> &lt;i&gt;
    """
    parser = _parser(mathml)
    return str(parser.renderInline(markdown) if inline else parser.render(markdown))


def as_text(text: str) -> str:
    """HTML that shows ``text`` as it is, even where MathJax is looking for maths.

    >>> as_text("<b> $5")
    '&lt;b&gt; <span>$</span>5'
    """
    return _DELIMITER.sub(r"<span>\g<0></span>", escape(text))


def as_maths(tex: str, *, display: bool = False) -> str:
    """HTML that an ``HTMLMath`` widget typesets. TeX that could link, style or redefine stays text."""
    if _UNSAFE_TEX.search(tex):
        return f"<code>{escape(tex)}</code>"
    return (r"\[%s\]" if display else r"\(%s\)") % escape(tex)


@cache
def _parser(mathml: bool) -> MarkdownIt:
    def maths(tex: str, options: dict[str, Any]) -> str:
        display = options["display_mode"]
        return _mathml(tex, display) if mathml else as_maths(tex, display=display)

    parser = MarkdownIt("commonmark", {"html": False}).enable("table")
    parser.disable(["link", "image", "autolink", "reference"])
    parser.use(dollarmath_plugin, allow_labels=False, double_inline=True, renderer=maths)
    if not mathml:
        parser.add_render_rule("text", lambda _, tokens, index, *rest: as_text(tokens[index].content))
    return parser


@lru_cache(maxsize=4096)
def _mathml(tex: str, display: bool) -> str:
    from latex2mathml.converter import convert_to_element

    try:
        return _serialised(convert_to_element(_convertible(tex), display="block" if display else "inline"))
    except Exception:  # the converter's errors have no common base
        return f"<code>{escape(tex)}</code>"


def _convertible(tex: str) -> str:
    """The converter knows neither ``aligned`` nor space between rows, and splits a number at its commas."""
    tex = re.sub(r"\\\\\[[\d.]+(pt|ex|em)\]", r"\\\\", tex.replace("{aligned}", "{align*}"))
    return re.sub(r"\d+(\{,\}\d{3})+(\.\d+)?", lambda n: rf"\text{{{n[0].replace('{,}', ',')}}}", tex)


def _serialised(element: Element) -> str:
    """The converter's own serialiser would let the tags inside a ``\\text`` through."""
    if element.tag == "mover" and unescape(element[-1].text or "") == "\N{HORIZONTAL BAR}":
        # Browsers do not stretch an overline to the width of what is under it.
        return f'<mrow style="border-top: 1px solid; padding-top: 0.12em">{_serialised(element[0])}</mrow>'
    kept = "".join(
        f' {name}="{escape(value)}"' for name, value in element.attrib.items() if name in _MATHML_ATTRIBUTES
    )
    inside = escape(unescape(element.text or "")) + "".join(map(_serialised, element))
    return f"<{element.tag}{kept}>{inside}</{element.tag}>"
