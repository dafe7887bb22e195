"""Plane geometry that belongs to no file format. y is up."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Literal, NamedTuple

from shaftopt.frozen import frozen
from shaftopt.report.drawing.lettering import LETTER, text_width

Point = tuple[float, float]
Layer = Literal[
    "OUTLINE", "CENTRE", "BORE", "KEYWAY", "HOLE", "THIN", "DIMENSIONS", "NOTES", "TITLE", "FRAME",
    "FAILS", "SECTION", "SECTION-CENTRE", "SECTION-HATCH", "SECTION-DIMENSIONS",
    "DETAIL", "DETAIL-DIMENSIONS",
]  # fmt: skip


class Vertex(NamedTuple):
    x: float
    y: float
    bulge: float = 0.0  # of the arc to the next vertex: tan(angle/4), anticlockwise positive


class Bounds(NamedTuple):
    """An upright rectangle."""

    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def grown(self, margin: float) -> "Bounds":
        left, bottom, right, top = self
        return Bounds(left - margin, bottom - margin, right + margin, top + margin)

    def moved(self, dx: float, dy: float) -> "Bounds":
        return Bounds(self.left + dx, self.bottom + dy, self.right + dx, self.top + dy)

    def overlaps(self, other: "Bounds") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.bottom < other.top
            and other.bottom < self.top
        )

    def overlaps_any(self, others: Iterable["Bounds"]) -> bool:
        left, _, right, _ = self
        return any(self.overlaps(o) for o in others if left < o.right and o.left < right)

    def crossed_by_any(self, lines: Iterable[tuple[Point, Point]]) -> bool:
        """Most lines lie wholly to one side, which is quickly seen."""
        left, bottom, right, _ = self
        for start, end in lines:
            (x0, y0), (x1, y1) = start, end
            beside = (x0 <= left and x1 <= left) or (x0 >= right and x1 >= right)
            if not (beside or (y0 <= bottom and y1 <= bottom)) and self.crossed_by(start, end):
                return True
        return False

    def crossed_by(self, start: Point, end: Point) -> bool:
        """Whether a straight line runs through the inside."""
        low, high = 0.0, 1.0
        for first, second, least, most in zip(start, end, self[:2], self[2:], strict=True):
            if max(first, second) <= least or min(first, second) >= most:
                return False
            if first != second:
                enters, leaves = (
                    (least - first) / (second - first),
                    (most - first) / (second - first),
                )
                low, high = max(low, min(enters, leaves)), min(high, max(enters, leaves))
        return low < high


@frozen
class Path:
    layer: Layer
    vertices: tuple[Vertex, ...]
    closed: bool = False
    fill: Literal["ink", "paper"] | None = None  # "paper" hides what was drawn before it

    def points(self, pieces: int = 10) -> list[Point]:
        """The path with each arc cut into straight pieces."""
        vertices = self.vertices + self.vertices[:1] * self.closed
        found = [complex(*vertices[0][:2])]
        for first, second in pairwise(vertices):
            start, end = complex(*first[:2]), complex(*second[:2])
            if first.bulge:
                centre = arc_centre(start, end, first.bulge)
                angle = 4 * math.atan(first.bulge) / pieces
                turn = complex(math.cos(angle), math.sin(angle))
                found += [centre + (start - centre) * turn**i for i in range(1, pieces)]
            found.append(end)
        return [(point.real, point.imag) for point in found]


@frozen
class Circle:
    layer: Layer
    centre: Point
    radius: float


@frozen
class Text:
    """One line. `at` is half-way up its capitals; `align` is 0 at its start and 1 at its end."""

    layer: Layer
    text: str
    at: Point
    height: float = LETTER
    align: float = 0.0
    upright: bool = False  # reads from bottom to top

    @property
    def bounds(self) -> Bounds:
        length, half, (x, y) = text_width(self.text, self.height), self.height / 2, self.at
        before, after = self.align * length, (1 - self.align) * length
        if self.upright:
            return Bounds(x - half, y - before, x + half, y + after)
        return Bounds(x - before, y - half, x + after, y + half)


@frozen
class DimensionLine:
    """A size between two points, along x or along y, and the lines and figures that show it."""

    layer: Layer
    first: Point
    second: Point
    line: float  # y of a horizontal dimension line, x of an upright one
    upright: bool
    size_m: float  # the true size
    lines: tuple[Path, ...]
    texts: tuple[Text, ...]  # they hide the lines behind them


Shape = Path | Circle | Text | DimensionLine


def line(layer: Layer, *points: Point) -> Path:
    return Path(layer, tuple(Vertex(*point) for point in points))


def box(layer: Layer, left: float, bottom: float, right: float, top: float) -> Path:
    corners = (left, bottom), (right, bottom), (right, top), (left, top)
    return Path(layer, tuple(Vertex(*corner) for corner in corners), closed=True)


def arc_centre(start: complex, end: complex, bulge: float) -> complex:
    return (start + end) / 2 + 0.25j * (end - start) * (1 / bulge - bulge)


def extent(shapes: Iterable[Shape]) -> Bounds:
    """The smallest rectangle that holds the shapes."""
    points: list[Point] = []
    for shape in flattened(shapes):
        match shape:
            case Path():
                points += shape.points(4)
            case Circle(_, (x, y), radius):
                points += [(x - radius, y - radius), (x + radius, y + radius)]
            case Text(bounds=(left, bottom, right, top)):
                points += [(left, bottom), (right, top)]
    xs, ys = zip(*points, strict=True)
    return Bounds(min(xs), min(ys), max(xs), max(ys))


def flattened(shapes: Iterable[Shape]) -> Iterator[Path | Circle | Text]:
    """Plain shapes in the order of painting: the figures of dimensions last, on blank paper."""
    figures: list[Text] = []
    for shape in shapes:
        if isinstance(shape, DimensionLine):
            yield from shape.lines
            figures += shape.texts
        else:
            yield shape
    for text in figures:
        yield replace(box(text.layer, *text.bounds.grown(0.15 * text.height)), fill="paper")
    yield from figures


def moved(shapes: Iterable[Shape], dx: float, dy: float, times: float = 1.0) -> list[Shape]:
    """The shapes enlarged about the origin, and then moved."""

    def point(at: Point) -> Point:
        return at[0] * times + dx, at[1] * times + dy

    def path(old: Path) -> Path:
        vertices = tuple(Vertex(x * times + dx, y * times + dy, b) for x, y, b in old.vertices)
        return Path(old.layer, vertices, old.closed, old.fill)

    def text(old: Text) -> Text:
        return Text(old.layer, old.text, point(old.at), old.height * times, old.align, old.upright)

    def any_shape(old: Shape) -> Shape:
        match old:
            case Path():
                return path(old)
            case Text():
                return text(old)
            case Circle(layer, centre, radius):
                return Circle(layer, point(centre), radius * times)
            case DimensionLine():
                return replace(
                    old,
                    first=point(old.first),
                    second=point(old.second),
                    line=old.line * times + (dx if old.upright else dy),
                    lines=tuple(map(path, old.lines)),
                    texts=tuple(map(text, old.texts)),
                )

    return list(map(any_shape, shapes))


def hatching(loops: list[list[Point]], pitch: float) -> Iterator[tuple[Point, Point]]:
    """Lines that rise at 45°, `pitch` apart, over all that lies inside an odd number of loops.

    >>> list(hatching([[(0, 0), (3, 0), (3, 3), (0, 3), (0, 0)]], 3.0))
    [((0.0, 0.0), (3.0, 3.0))]
    """
    edges = [(a[1] - a[0], b[1] - b[0], a[0], b[0]) for loop in loops for a, b in pairwise(loop)]
    low, high = min(edge[0] for edge in edges), max(edge[0] for edge in edges)
    step = pitch * math.sqrt(2)
    most = math.ceil((high - low) / 2 / step) - 1
    for offset in ((low + high) / 2 + number * step for number in range(-most, most + 1)):
        xs = sorted(
            x0 + (x1 - x0) * (offset - c0) / (c1 - c0)
            for c0, c1, x0, x1 in edges
            if (c0 <= offset) != (c1 <= offset)
        )
        for start, end in zip(xs[::2], xs[1::2], strict=True):
            yield (start, start + offset), (end, end + offset)


def spread(wanted: list[float], gap: float, low: float, high: float) -> list[float]:
    """Rising places, moved as little as may be to lie `gap` apart between two bounds.

    >>> spread([5.0, 5.0, 20.0], 2.0, 0.0, 30.0)
    [4.0, 6.0, 20.0]
    """
    pools: list[tuple[float, int]] = []
    for index, place in enumerate(wanted):
        mean, count = place - index * gap, 1
        while pools and pools[-1][0] > mean:
            before, size = pools.pop()
            mean, count = (before * size + mean * count) / (size + count), size + count
        pools.append((mean, count))
    last = high - (len(wanted) - 1) * gap
    means = [max(low, min(mean, last)) for mean, count in pools for _ in range(count)]
    return [mean + index * gap for index, mean in enumerate(means)]
