"""The shaft from the side with its diameters, tolerances and marks, in millimetres of paper."""

import math
from bisect import bisect
from collections.abc import Iterator

from shaftopt.report.drawing.geometry.envelope import SAME, Edge
from shaftopt.report.drawing.lettering import HEADING, LETTER, text_width
from shaftopt.report.drawing.profile import Profile
from shaftopt.report.drawing.shapes import (
    Bounds,
    Circle,
    Point,
    Shape,
    Text,
    extent,
    line,
    moved,
)
from shaftopt.report.drawing.specification import Datum, Specification, Surface
from shaftopt.report.drawing.symbols import (
    ARROW,
    FRAME_HEIGHT,
    arrow,
    datum_box,
    datum_triangle,
    dimension,
    roughness_symbol,
    run_out_frame,
)
from shaftopt.report.drawing.views.axis import Axis
from shaftopt.report.drawing.views.diameters import DiameterWriter, outer_diameters
from shaftopt.report.drawing.views.distances import distances
from shaftopt.report.drawing.views.lengths import stacked
from shaftopt.report.drawing.views.lettered import SectionMark, Views
from shaftopt.report.drawing.views.placement import Annotation, Canvas, text_annotation

_UNDER = 7.0  # room for datums and section marks, between the shaft and its lengths
_NARROW = 12.0  # a stretch this short is kept open above, for the leader that must point to it
_MOST_PLACES = 25  # that are tried for one label


def bare_view(profile: Profile, axis: Axis, shapes: list[Shape]) -> Canvas:
    """A canvas with these shapes, the centre line and the breaks."""
    left, right = axis.x(profile.start), axis.x(profile.end)
    for start, _ in axis.breaks:
        shapes = [*shapes, *axis.break_lines(start, profile.height(start))]
    surfaces = [seat.surface for seat in profile.seats]
    surfaces += [Edge(start, radius, end, radius) for start, end, radius in profile.blanks]
    heights = (axis.size(max(edge.y0, edge.y1)) for edge in surfaces)
    bodies = (
        Bounds(axis.x(e.x0), -y, axis.x(e.x1), y) for e, y in zip(surfaces, heights, strict=True)
    )
    return Canvas([*shapes, line("CENTRE", (left - 4, 0.0), (right + 4, 0.0))], bodies)


class MainView:
    """The rigid marks are placed first, and then the annotations find room round them."""

    def __init__(self, spec: Specification, views: Views, axis: Axis, with_bores: bool) -> None:
        self.spec, self.axis, self.figures = spec, axis, spec.figures
        self.profile = profile = spec.profile
        inner = (each for each in profile.details() if with_bores or each.layer != "BORE")
        self.canvas = bare_view(profile, axis, [axis.shape(s) for s in (profile.outline(), *inner)])
        self._taken = [axis.x(start) for start, _ in axis.breaks]  # x of marks on the upper edge
        marked = [profile.seats[datum.segment].surface.y0 for datum in spec.datums]
        marked += [profile.height((cut.start + cut.end) / 2) for cut in views.cuts]
        depth = max(axis.size(profile.radius), axis.size(max(marked, default=0.0)) + _UNDER)
        self.canvas.add(stacked(distances(spec, axis), -depth))
        if with_bores:
            self._through_bore()
        self._annotations = [*self._edges(), *self._faces(), *self._detail_marks(views)]
        spans = [(each.start, each.end) for each in spec.surfaces]
        spans += [(each.start, each.end) for each in views.cuts]
        spans += [(s.surface.x0, s.surface.x1) for s in profile.seats if s.surface.slope]
        ends = ([axis.x(x) for x in self._widened(*span)] for span in spans)
        self._narrow = [x for a, b in ends if b - a < _NARROW for x in (a, (a + b) / 2, b)]
        anchors = [each.anchor[0] for each in self._annotations]
        writer = DiameterWriter(self.canvas, axis, anchors + self._narrow)
        lines = {each.segment: writer.write(each) for each in outer_diameters(spec, axis)}
        self._taken += [each.anchor[0] + 3 * each.side for each in self._annotations]
        self._annotations += writer.waiting
        self._taken += [x - beside for x in lines.values() for beside in (0, 3)]
        for datum in spec.datums:
            self._datum(datum, lines.get(datum.segment))
        for cut in views.cuts:
            self._cutting_plane(cut)
        self._annotations += [*self._features(views), *map(self._surface, spec.surfaces)]
        self.canvas.annotate(self._annotations)

    def _through_bore(self) -> None:
        if radius := self.profile.seats[0].bore.y0:
            x, y = self.axis.point(self.profile.start, radius)
            wording = [f"Ø{self.figures.bore(2 * radius)}", "through"]
            half = max(map(text_width, wording)) / 2
            at, ends = 0.0 if half + ARROW < y else y + ARROW + 1 + half, ((x, -y), (x, y))
            aside = 24 if self.profile.seats[0].surface.slope else 10
            size = dimension(*ends, x - aside, 2 * radius, wording, text_at=at, upright=True)
            self.canvas.add([size])

    def _widened(self, start: float, end: float) -> Point:
        """A part of unknown width is marked anywhere near it on its segment."""
        if end > start:
            return start, end
        left, right, radius = self.profile.seat(start)
        return max(start - radius, left), min(end + radius, right)

    def _free_places(self, start: float, end: float) -> list[Point]:
        """Points of the upper edge between two positions, the furthest from any mark first."""
        axis, scored = self.axis, []
        start, end = self._widened(start, end)
        marks = sorted([-math.inf, axis.x(start), axis.x(end), *self._taken, math.inf])
        for edge in self.profile.edges(start - 2 * SAME, end + 2 * SAME):
            low, high = max(edge.x0, start), min(edge.x1, end)
            minor = edge.bulge or edge.at(low) < self.profile.seat(low).radius - SAME
            for x in (low + (high - low) * (i + 0.5) / _MOST_PLACES for i in range(_MOST_PLACES)):
                at = axis.point(x, edge.at(x))
                after = bisect(marks, at[0])
                room = min(at[0] - marks[after - 1], marks[after] - at[0])
                scored.append((bool(minor), -room, at))
        return [at for _, _, at in sorted(scored)[:_MOST_PLACES]]

    def _cutting_plane(self, cut: SectionMark) -> None:
        def marks(x: float, y: float) -> Iterator[Shape]:
            out = 1 if y > 0 else -1
            level = y + out * 3
            yield line("OUTLINE", (x, y + out * 0.8), (x, y + out * 5))
            yield line("DIMENSIONS", (x, level), (x + 4, level))
            yield arrow((x + 5, level), (x, level))
            yield Text("NOTES", cut.letter, (x + 5.7, level + out * 0.3), HEADING)

        places = self._free_places(cut.start, cut.end)
        anchors = [each.anchor[0] for each in self._annotations]
        clear = [(x, y) for x, y in places if not any(x - 2 < a < x + 11 for a in anchors)]
        clear = [(x, y) for x, y in clear if not any(x + 4 < a < x + 11 for a in self._narrow)]
        both = ([*marks(x, y), *marks(x, -y)] for x, y in clear)
        upper = ([*marks(x, y)] for x, y in clear)
        if found := self.canvas.add_first_free(both) or self.canvas.add_first_free(upper):
            x = extent(found).left
            self._taken += [x, x + 4, x + 8]
        else:
            self._annotations.append(text_annotation(places[0], f"{cut.letter}-{cut.letter}"))

    def _datum(self, datum: Datum, diameter_at: float | None) -> None:
        """In line with the diameter for the axis of a whole segment; else where its part sits."""
        surface = self.profile.seats[datum.segment].surface
        x = (surface.x0 + surface.x1) / 2 if datum.at is None else datum.at
        x, y = self.axis.point(x, surface.at(x))
        if datum.at is None and diameter_at is not None:
            x = diameter_at
        if not self.canvas.add_first_free([_datum_under(datum.letter, (x, -y))]):
            if x == diameter_at:  # its figure may be above
                x = min(x + 3, (x + self.axis.x(surface.x1)) / 2)
            self.canvas.shapes.append(datum_triangle((x, y), 1))
            self._taken.append(x)
            label = datum_box(datum.letter)
            self._annotations.append(
                Annotation((x, y), label, "square", 0, FRAME_HEIGHT / 2, False)
            )

    def _detail_marks(self, views: Views) -> Iterator[Annotation]:
        for letter, groove in views.details:
            record, threaded = groove.record, groove.record.type == "thread"
            x, y = self.axis.point((record.from_m + record.to_m) / 2, groove.radius)
            radius = 2.2 + (not threaded) * self.axis.size(groove.width) / 2
            self.canvas.shapes.append(Circle("THIN", (x, y), radius))
            self._taken.append(x)
            side = -groove.shoulder if record.type == "undercut" else 0
            anchor = x + 0.8 * side * radius, y + (0.6 if side else 1.0) * radius
            text = f"{self.spec.thread(groove)[0]}, {letter}" if threaded else letter
            height = LETTER if threaded else HEADING
            yield text_annotation(anchor, text, side, height)._replace(arrowed=False)

    def _edges(self) -> Iterator[Annotation]:
        size, fillet = self.figures.size, self.figures.fillet
        for arc, radius, _, side in self.profile.fillets:
            yield text_annotation(self.axis.point(*arc.middle), f"R{fillet(radius)}", -side)
        for chamfer in self.profile.chamfers:
            middle = chamfer.edge(self.profile.seats[chamfer.segment].surface).middle
            text = f"{size(chamfer.length)}×{chamfer.angle}°"
            yield text_annotation(self.axis.point(*middle), text, chamfer.side)

    def _features(self, views: Views) -> Iterator[Annotation]:
        profile, size = self.profile, self.figures.size

        def on(start: float, end: float, text: str) -> Annotation:
            anchor = self._free_places(start, end)[0]
            self._taken.append(anchor[0])
            return text_annotation(anchor, text)

        for groove in profile.grooves:
            if not any(groove is detailed for _, detailed in views.details):
                yield on(groove.record.from_m, groove.record.to_m, self.spec.thread(groove)[0])
        for hole in profile.result.study.holes:
            anchor = self.axis.point(hole.at.constant, hole.diameter / 2)
            yield text_annotation(anchor, f"Ø{size(hole.diameter)} through")
        for seat in profile.seats:
            if abs(slope := seat.surface.slope) > 1e-9:
                yield on(seat.surface.x0, seat.surface.x1, f"(Taper 1:{0.5 / abs(slope):.3g})")
        for retainer in profile.result.retainers:
            if retainer.kind == "end-plate":
                side = -1 if retainer.from_m < (profile.start + profile.end) / 2 else 1
                anchor = self.axis.x(profile.start if side < 0 else profile.end), 0.0
                yield text_annotation(anchor, f"DIN 332-D {retainer.standard}", side)

    def _faces(self) -> Iterator[Annotation]:
        for index, side, run_out in self.spec.faces:
            surface = self.profile.seats[index].surface
            x = surface.x0 if side < 0 else surface.x1
            frame = run_out_frame(self.figures.zone(run_out), self.spec.reference, total=False)
            anchor = self.axis.point(x, self.profile.height(x))
            yield Annotation(anchor, frame, "face", -side, FRAME_HEIGHT / 2)

    def _surface(self, surface: Surface) -> Annotation:
        anchor = self._free_places(surface.start, surface.end)[0]
        self._taken.append(anchor[0])
        symbol = roughness_symbol(surface.roughness)
        if surface.run_out is None:
            shelf = line("DIMENSIONS", (0, 0), (text_width(surface.roughness) + 7, 0))
            return Annotation(anchor, [shelf, *moved(symbol, 1, 0)], "slanted", 0)
        frame = run_out_frame(
            self.figures.zone(surface.run_out), self.spec.reference, surface.total
        )
        label = [*frame, *moved(symbol, 2, FRAME_HEIGHT)]
        return Annotation(anchor, label, "square", 0, FRAME_HEIGHT / 2)


def _datum_under(letter: str, foot: Point) -> list[Shape]:
    x, y = foot
    top = y - 3.4
    label = moved(datum_box(letter), x - FRAME_HEIGHT / 2, top - FRAME_HEIGHT)
    return [datum_triangle(foot, -1), line("NOTES", foot, (x, top)), *label]
