"""The state diagram, as an SVG picture that takes its colour from the text around it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from math import cos, pi, sin
from string import ascii_letters
from typing import NamedTuple

# A point is a complex number, with y downwards.
_HEIGHT, _LETTER, _GAP, _LANE = 40.0, 8.6, 130.0, 8.0


@dataclass(frozen=True, repr=False)
class Diagram:
    """A picture that shows itself in a notebook. Write ``svg`` to a file to use it elsewhere."""

    svg: str

    def _repr_html_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return "<Diagram>"


class _Arrow(NamedTuple):
    tail: complex
    tip: complex
    side: complex
    """The direction in which its label lies."""


def labels(states: Sequence[str]) -> tuple[str, ...]:
    """A subscript for each state: its initial if the initials differ, and otherwise its number."""
    found = [ascii_letters.find(state[0]) for state in states]
    if min(found) >= 0 and len(set(found)) == len(states):
        return tuple(ascii_letters[place] for place in found)
    return tuple(map(str, range(len(states))))


def draw(states: Sequence[str], forces: Mapping[tuple[str, str], float | None]) -> Diagram:
    """Boxes on a ring, and an arrow for each transition that shows its force, or its symbol if it varies."""
    tags = dict(zip(states, labels(states), strict=True))
    titles = {state: f"{state} ({tag})" for state, tag in tags.items()}
    width = max(96.0, _LETTER * max(map(len, titles.values())) + 24)
    places = dict(zip(states, _ring(len(states), width), strict=True))
    arrows = {
        (source, target): _route(places[source], places[target], width, both=(target, source) in forces)
        for source, target in forces
    }
    parts, joint = [], "," if len(states) > 10 and "0" in tags.values() else ""
    for (source, target), force in forces.items():
        symbol = f'μ<tspan dy="4" font-size="11">{tags[source]}{joint}{tags[target]}</tspan>'
        value = "" if force is None else f" = {force:.6g}"
        arrow = arrows[source, target]
        place = _label_place(arrow, 26 + 7 * len(value), [a for a in arrows.values() if a is not arrow])
        parts += [_arrow(arrow), _text(place, f'{symbol}<tspan dy="-4">{value}</tspan>')]
    leaving = {source for source, _ in forces}
    parts += [_box(places[state], width, titles[state], absorbing=state not in leaving) for state in states]
    xs, ys = [place.real for place in places.values()], [place.imag for place in places.values()]
    margin = max(width / 2 + 10, 120.0 if len(states) > 2 else 0)
    across, down = max(xs) - min(xs) + 2 * margin, max(ys) - min(ys) + 2 * _HEIGHT
    summary = escape("State diagram: " + "; ".join(f"{source} to {target}" for source, target in forces))
    return Diagram(
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{summary}" width="{across:.0f}" '
        f'viewBox="{min(xs) - margin:.0f} {min(ys) - _HEIGHT:.0f} {across:.0f} {down:.0f}" '
        'style="max-width:100%;height:auto" font-family="sans-serif" font-size="14" fill="currentColor">'
        f"{''.join(parts)}</svg>"
    )


def _ring(count: int, width: float) -> list[complex]:
    """Clockwise from the top left, with the first two states side by side."""
    side = width + _GAP + 25 * max(count - 3, 0)
    radius = side / 2 / sin(pi / count)
    angles = [(2 * k - 1) * pi / count for k in range(count)]
    return [radius * complex(sin(angle), -0.72 * cos(angle)) for angle in angles]


def _box(centre: complex, width: float, title: str, *, absorbing: bool) -> str:
    return (
        f'<rect x="{centre.real - width / 2:.1f}" y="{centre.imag - _HEIGHT / 2:.1f}" width="{width:.1f}" '
        f'height="{_HEIGHT}" rx="7" fill="{"#888" if absorbing else "#3b8fd9"}" fill-opacity="0.22" '
        f'stroke="currentColor" stroke-width="1.3"/>{_text(centre, escape(title))}'
    )


def _route(start: complex, end: complex, width: float, *, both: bool) -> _Arrow:
    along = (end - start) / abs(end - start)
    side = along * -1j
    if not both and ((start + end) * side.conjugate()).real < -1:
        side = -side  # The label goes on the outside of the ring.
    lane = side * _LANE if both else 0j
    tail = start + lane + along * _clear(lane, along, width)
    return _Arrow(tail, end + lane - along * _clear(lane, -along, width), side)


def _arrow(arrow: _Arrow) -> str:
    tail, tip, side = arrow
    neck = tip - 10 * (tip - tail) / abs(tip - tail)
    head = " ".join(f"{z.real:.1f},{z.imag:.1f}" for z in (tip, neck + 4.5 * side, neck - 4.5 * side))
    return (
        f'<path d="M{tail.real:.1f} {tail.imag:.1f}L{neck.real:.1f} {neck.imag:.1f}" stroke="currentColor" '
        f'stroke-width="1.3"/><polygon points="{head}"/>'
    )


def _label_place(arrow: _Arrow, width: float, others: Sequence[_Arrow]) -> complex:
    """Beside the arrow, as near to its middle as the other arrows allow."""
    tail, tip, side = arrow
    offset = side * (abs(side.real) * width / 2 + abs(side.imag) * 9 + 4)
    obstacles = [other.tail + (other.tip - other.tail) * k / 40 for other in others for k in range(41)]

    def room(place: complex) -> float:
        gaps = (max(abs((z - place).real) - width / 2, abs((z - place).imag) - 9) for z in obstacles)
        return min([14.0, *gaps])

    shares = (0.5, 0.6, 0.4, 0.7, 0.3, 0.8, 0.2)
    return max((tail + (tip - tail) * share + offset for share in shares), key=room)


def _clear(offset: complex, along: complex, width: float) -> float:
    """How far a line runs from ``offset`` within a box until it is just outside."""
    axes = ((offset.real, along.real, width / 2 + 4), (offset.imag, along.imag, _HEIGHT / 2 + 4))
    return min(half / abs(slope) - begin / slope for begin, slope, half in axes if abs(slope) > 1e-9)


def _text(place: complex, markup: str) -> str:
    return f'<text x="{place.real:.1f}" y="{place.imag + 5:.1f}" text-anchor="middle">{markup}</text>'
