"""What a sketch is made of. Sizes are in pixels, y is up, and the shaft's axis is at y = 0."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from shaftopt.frozen import frozen
from shaftopt.report.drawing.shapes import Point
from shaftopt.report.style import INK

WIDTH = 960.0
FONT_SIZE, LINE_HEIGHT = 12, 15.0


class Patch(NamedTuple):
    """An outline, or a line if it has no `fill`. Its `name` is its tooltip."""

    points: Sequence[Point]
    fill: str | None = None
    name: str = ""
    stroke: str = INK
    dashes: str = ""  # lengths of the dashes and gaps, such as "4,3"
    weight: float = 1.0


class Label(NamedTuple):
    """One line of text, centred on its point."""

    x: float
    y: float
    text: str
    colour: str = INK
    upright: bool = False  # reads from bottom to top


@frozen
class Picture:
    """Patches from back to front, and labels, from x = 0 to `WIDTH`."""

    patches: Sequence[Patch]
    labels: Sequence[Label]
    bottom: float
    top: float


class Scale(NamedTuple):
    """Turns the study's metres into pixels."""

    left: float  # the study's x at the picture's left edge, in metres
    per_metre: float

    @classmethod
    def centred(cls, start: float, end: float, per_metre: float) -> "Scale":
        return cls((start + end - WIDTH / per_metre) / 2, per_metre)

    @property
    def right(self) -> float:
        return self.left + WIDTH / self.per_metre

    def x(self, metres: float) -> float:
        return (metres - self.left) * self.per_metre

    def points(self, points: Iterable[Point]) -> list[Point]:
        return [(self.x(x), y * self.per_metre) for x, y in points]


def rectangle(left: float, bottom: float, right: float, top: float) -> list[Point]:
    return [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]


def circle(x: float, y: float, radius: float, pieces: int = 20) -> list[Point]:
    turns = (2 * math.pi * step / pieces for step in range(pieces + 1))
    return [(x + radius * math.cos(turn), y + radius * math.sin(turn)) for turn in turns]


def spring(start: Point, end: Point) -> list[Point]:
    """A zigzag between two points."""
    first, along = complex(*start), complex(*end) - complex(*start)
    across = 4j * along / abs(along)
    turns = [first + along * (step + 0.5) / 4 + across * (-1) ** step for step in range(4)]
    return [start, *((point.real, point.imag) for point in turns), end]


def mirrored(patches: Iterable[Patch]) -> list[Patch]:
    """Each patch, and its image on the other side of the axis."""
    return [
        each
        for patch in patches
        for each in (patch, patch._replace(points=[(x, -y) for x, y in patch.points]))
    ]


def extent(patches: Iterable[Patch]) -> tuple[float, float]:
    """The lowest and the highest y."""
    heights = [y for patch in patches for _, y in patch.points]
    return min(heights, default=0.0), max(heights, default=0.0)
