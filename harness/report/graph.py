"""Where to draw the variables of a constraint graph."""

from math import cos, pi, sin
from typing import NamedTuple

SPACING = 74  # between neighbors on the circle, in pixels
MARGIN = 46


class Layout(NamedTuple):
    width: int
    height: int
    spots: list[tuple[int, int]]


def layout(count: int) -> Layout:
    """On a circle, which no edge can leave and on which none passes through a third variable."""
    radius = 0 if count == 1 else max(76, SPACING * count / (2 * pi))
    start = pi if count == 2 else -pi / 2 - (count % 2 == 0) * pi / count
    angles = [start + 2 * pi * place / count for place in range(count)]
    xs, ys = [radius * cos(a) for a in angles], [radius * sin(a) for a in angles]
    spots = [(round(x - min(xs)) + MARGIN, round(y - min(ys)) + MARGIN) for x, y in zip(xs, ys)]
    return Layout(max(x for x, _ in spots) + MARGIN, max(y for _, y in spots) + MARGIN, spots)
