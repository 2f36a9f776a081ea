from io import BytesIO

import pytest
from PIL import Image

from actulib import ActulibError, Basis, assurance
from actulib.widgets import explore, plot
from actulib.widgets.explorers import definitions
from actulib.widgets.page import REPLACING
from actulib.widgets.sliders import Choice, LivePlot, Slider, explorer


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", list(explore))
def test_every_control_of_every_explorer_works_to_its_ends(name):
    found = explore[name]
    first = found.picture()
    assert found.description
    assert len(first.png) < 60_000
    assert len(found.controls) <= 6, "more will not fit a slide"
    for setting, control in found.controls.items():
        moved = [found.picture(**{setting: end}) for end in control.extremes if end != control.start]
        assert any(picture != first for picture in moved), f"{setting} changes nothing"
        assert not any(
            {"nan", "inf"} & set(p.caption.replace("£", " ").replace("*", " ").split()) for p in moved
        )


def test_no_two_explorers_share_a_name():
    assert len(dict(definitions())) == len(definitions())


def test_compound_increases_at_the_rate_of_interest_cancel_the_discount():
    undiscounted = assurance(Basis("AM92", interest=0.0), 45, 25, amount=100_000)
    caption = explore.variable_benefits.picture(growth=0.05, interest=0.05).caption
    assert f"compound **£{undiscounted / 1.05:,.0f}**" in caption


@explorer(power=Slider("Power", 0.0, 1.0, 0.1, start=0.5), sign=Choice("Sign", ("up", "down")))
def curve(ax, power, sign):
    """A curve."""
    ax.plot([0, 1, 2], [0, 1, (1 if sign == "up" else -1) / power])
    return f"{power} {sign}"


def test_a_move_redraws_and_a_failure_is_shown():
    live = LivePlot(curve, curve.picture(), {"power": 0.5, "sign": "up"})
    assert REPLACING not in live.widget._dom_classes
    live.controls["power"].value = 0.1 + 0.2
    assert live.image.value == curve.picture(power=0.3).png
    assert "0.3 up" in live.caption.value
    assert REPLACING in live.widget._dom_classes
    live.controls["power"].value = 0
    assert "ZeroDivisionError" in live.errors.value


@pytest.mark.parametrize(
    ("settings", "message"),
    [({"pwer": 1}, "power, sign"), ({"power": 4}, "from 0 to 1"), ({"sign": "left"}, "up, down")],
)
def test_a_bad_setting_is_named(settings, message):
    with pytest.raises(ActulibError, match=message):
        curve(**settings)


def test_a_misspelt_explorer_suggests_the_nearest():
    with pytest.raises(AttributeError, match="Try: variable_benefits"):
        explore.variable_benefit()


@pytest.mark.parametrize("kind", ["line", "step", "bar"])
def test_a_plot_is_the_same_every_time_and_follows_its_data(kind):
    first, again, other = (
        plot([1, 2, 3], {"a": [1, 2, top], "b": [3, 2, 1]}, kind=kind) for top in (3, 3, 2)
    )
    assert first == again != other
    assert Image.open(BytesIO(first.png)).convert("RGB").getpixel((0, 0)) == (255, 255, 255)


def test_series_of_the_wrong_length_are_refused():
    with pytest.raises(ActulibError, match="b has 2 values and x has 3"):
        plot([1, 2, 3], {"b": [1, 2]})
