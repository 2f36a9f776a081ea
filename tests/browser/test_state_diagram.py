"""A model draws itself in a notebook, in the colour of the theme's text."""

import re

CELLS = [
    "from actulib import multistate as ms\n"
    "model = ms.MarkovModel({('healthy', 'sick'): 0.03, ('sick', 'healthy'): 0.5,"
    " ('sick', 'dead'): 'AM92'})\n"
    "model",
    "ms.MarkovPolicy(40, 10, ms.Annuity('sick'), ms.Premium('healthy')).thiele(model)",
    "from actulib.papers import marx\nmarx.formula(12)",
]


def test_the_diagram_follows_the_theme_and_the_equations_are_typeset(lab):
    lab.open(CELLS).run_all()
    label = lab.notebook.locator("svg[aria-label^='State diagram'] text").last

    def brightness(theme):
        lab.theme(theme)
        return int(re.search(r"\d+", label.evaluate("text => getComputedStyle(text).fill")).group())

    dark, light = brightness("Dark"), brightness("Light")
    assert light < 60 < 200 < dark
    assert lab.errors() == lab.maths_errors() == []
