"""Diameters, each written on its own dimension line, in millimetres of paper."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from shaftopt.report.drawing.geometry.envelope import SAME, Edge
from shaftopt.report.drawing.lettering import Tolerance, text_width
from shaftopt.report.drawing.shapes import Bounds, Circle, Layer, Path, Point, Shape, box, line
from shaftopt.report.drawing.specification import Specification
from shaftopt.report.drawing.symbols import ARROW, dimension
from shaftopt.report.drawing.views.axis import Axis
from shaftopt.report.drawing.views.placement import Annotation, Canvas

_FIGURE_WIDTH = 3.9  # beside the line
_ELBOW_ROOM = 5.0  # that a figure above the shaft leaves round the anchors of other labels
_MOST_PLACES = 12


class Diameter(NamedTuple):
    radius: float  # m
    wording: list[str]
    places: list[float]  # x on paper where it can be measured
    segment: int | None = None
    layer: Layer = "DIMENSIONS"
    section: float | None = None  # of a taper: the x on paper to which extension lines lead


def outer_diameters(spec: Specification, axis: Axis) -> Iterator[Diameter]:
    """Of each cylinder and gear blank, and of each end of a taper that no cylinder shares."""
    profile, figures = spec.profile, spec.figures

    def wording(radius: float, limits: Tolerance | None = None) -> list[str]:
        rows = figures.stacked(2 * radius, limits, "Ø" if spec.round else "□")
        return rows if figures.inch else rows[:1]  # the table of fits has the deviations

    for index, seat in enumerate(profile.seats):
        x0, y0, x1, y1, _ = seat.surface
        if abs(y1 - y0) > SAME:
            for side, x, y in ((-1, x0, y0), (1, x1, y1)):
                shared = 0 <= index + side < len(profile.seats) and not profile.step(index, side)
                if not shared or (side > 0 and profile.seats[index + 1].surface.slope):
                    out = -side if profile.step(index, side) > 0 else side
                    places = [axis.x(x) + out * (not shared) * gap for gap in (9, 7, 11, 13)]
                    yield Diameter(y, wording(y), places, section=axis.x(x))
            continue
        if profile.continues(index) and not profile.seats[index].seated:
            continue
        edges = profile.edges(x0, x1)
        if any(min(edge.y0, edge.y1) <= y0 + SAME for edge in edges):  # else inside a gear blank
            places = _along(_lands(spec, edges, seat.surface) or [(x0, x1)], axis)
            yield Diameter(y0, wording(y0, spec.diameter(index)), places, index)
    for start, end, radius in profile.blanks:
        yield Diameter(radius, wording(radius), _along([(start, end)], axis))


def bore_diameters(spec: Specification, axis: Axis, bores: list[Edge]) -> Iterator[Diameter]:
    for x0, y0, x1, y1, _ in bores:
        ends = [(y0, [axis.x(x0)]), (y1, [axis.x(x1)])]
        for y, places in ends if abs(y1 - y0) > SAME else [(y0, _along([(x0, x1)], axis))]:
            if y:
                yield Diameter(
                    y, [f"Ø{spec.figures.bore(2 * y)}"], places, None, "SECTION-DIMENSIONS"
                )


def _lands(spec: Specification, edges: list[Edge], surface: Edge) -> list[Point]:
    """Where a cylinder has its own diameter; clear of threads and splines, if it can be."""
    level = (e for e in edges if max(abs(e.y0 - surface.y0), abs(e.y1 - surface.y0)) <= SAME)
    plain = lands = [(max(e.x0, surface.x0), min(e.x1, surface.x1)) for e in level]
    toothed = [(g.record.from_m, g.record.to_m) for g in spec.profile.grooves]
    for start, end in toothed + [(hub.from_m, hub.to_m) for hub, _ in spec.profile.splines]:
        halves = (half for a, b in plain for half in ((a, min(b, start)), (max(a, end), b)))
        plain = [(a, b) for a, b in halves if b - a > SAME]
    return plain or lands


def _along(lands: list[Point], axis: Axis) -> list[float]:
    """Places on paper, the furthest from an end or a break first."""
    breaks, scored = [axis.x(start) for start, _ in axis.breaks], []
    for low, high in ((axis.x(start), axis.x(end)) for start, end in lands):
        count = min(int(high - low) + 2, 60)
        for x in (low + (high - low) * i / count for i in range(1, count)):
            middle = x - min(1.5, (high - low) / 8)  # of the line and its figure
            room = min(middle - low, high - middle, *(abs(middle - each) - 2 for each in breaks))
            scored.append((-room, x))
    return [x for _, x in sorted(scored)]


class DiameterWriter:
    """Writes a figure inside the shaft if it can, and else on the line's extension above it.

    A figure that could stand in the way of other labels waits, to be placed together with them.
    """

    def __init__(self, canvas: Canvas, axis: Axis, anchors: Sequence[float]) -> None:
        self.canvas, self.axis, self._anchors = canvas, axis, list(anchors)
        self.waiting: list[Annotation] = []
        self._walls: list[tuple[Point, Point]] = []
        for shape in canvas.shapes:
            if isinstance(shape, Circle):
                (x, y), r = shape.centre, shape.radius
                self._walls += [((x - r, y), (x + r, y)), ((x, y - r), (x, y + r))]
            elif isinstance(shape, Path) and shape.layer in (
                "OUTLINE",
                "KEYWAY",
                "THIN",
                "SECTION",
            ):
                self._walls += pairwise(shape.points(4))

    def write(self, diameter: Diameter) -> float:
        """Gives the x of its line."""
        y, half = self.axis.size(diameter.radius), max(map(text_width, diameter.wording)) / 2
        right = _FIGURE_WIDTH if len(diameter.wording) > 1 else 0.4
        middle = (y - ARROW) / 2 if 2 * half + 2 < y - ARROW else 0.0
        low, high = min(diameter.places) - 10, max(diameter.places) + 10
        walls = [(a, b) for a, b in self._walls if max(a[0], b[0]) > low and min(a[0], b[0]) < high]
        for margin, x in product((5.0, 0.0), diameter.places if half + ARROW <= y else ()):
            top = max(middle + half, y / 2)
            room = Bounds(x - _FIGURE_WIDTH - margin, -y / 2, x + right + margin, top)
            clear = not room.crossed_by_any(walls)
            if clear and self.canvas.add_first_free(
                [self._drawn(diameter, x, middle)], inside=True
            ):
                return x
        for x in diameter.places[:_MOST_PLACES]:
            clear = all(abs(x - 1.5 - anchor) > _ELBOW_ROOM for anchor in self._anchors)
            if clear and self.canvas.add_first_free([self._drawn(diameter, x, y + ARROW + half)]):
                return x
        x = diameter.places[0]
        self._anchors.append(x)
        self.canvas.reserve(line("DIMENSIONS", (x, -y), (x, y)))
        label = box("DIMENSIONS", 0.6 - _FIGURE_WIDTH, 0.0, right - 0.4, 2 * half)

        def drawn(foot: float) -> list[Shape]:
            return self._drawn(diameter, x, foot + half)

        self.waiting.append(Annotation((x, y), [label], "extension", 0, dimension=drawn))
        return x

    def _drawn(self, diameter: Diameter, x: float, text_at: float) -> list[Shape]:
        radius, wording, _, _, layer, section = diameter
        at = x if section is None else section
        ends = (at, -self.axis.size(radius)), (at, self.axis.size(radius))
        return [
            dimension(*ends, x, 2 * radius, wording, text_at=text_at, upright=True, layer=layer)
        ]
