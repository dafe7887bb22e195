"""A section along the axis, for a bore that is not one plain hole right through."""

from collections.abc import Iterator
from itertools import pairwise

from shaftopt.report.drawing.geometry.envelope import (
    SAME,
    Edge,
    backwards,
    lowest,
    merged,
    mirrored,
    vertices,
)
from shaftopt.report.drawing.lettering import HEADING
from shaftopt.report.drawing.profile import Profile
from shaftopt.report.drawing.shapes import Path, Shape, Text, Vertex, extent, hatching, line
from shaftopt.report.drawing.specification import Specification
from shaftopt.report.drawing.views.axis import Axis
from shaftopt.report.drawing.views.diameters import DiameterWriter, bore_diameters
from shaftopt.report.drawing.views.lengths import Length, stacked
from shaftopt.report.drawing.views.main_view import bare_view
from shaftopt.report.drawing.views.placement import Annotation, Canvas, text_annotation

_HATCH_PITCH = 2.0


def bores(profile: Profile) -> list[Edge]:
    """The inner surface without its fillets. Neighbours with the same bore are one edge."""
    return merged(seat.bore for seat in profile.seats)


def needs_section(profile: Profile) -> bool:
    first, *others = bores(profile)
    return bool(others) or abs(first.y1 - first.y0) > SAME


def bore_view(spec: Specification, axis: Axis) -> Canvas:
    """Cut in the plane of the paper, which the keyways do not reach."""
    profile, fillet = spec.profile, spec.figures.fillet
    canvas = bare_view(profile, axis, list(_metal(profile, axis)))
    edges = bores(profile)
    joints = [start for start, _ in profile.pieces[1:]]
    steps = sorted({*joints, *(edge.x0 for edge in edges[1:])})
    canvas.add(stacked(_depths(spec, axis, steps), -axis.size(profile.radius)))
    annotations: list[Annotation] = [
        text_annotation(axis.point(*arc.middle), f"R{fillet(radius)}", -side)
        for arc, radius, _, side in profile.bore_fillets
    ]
    for number, x in enumerate(joints, 1):
        annotations.append(text_annotation(axis.point(x, profile.height(x)), f"Joint {number}"))
    writer = DiameterWriter(canvas, axis, [each.anchor[0] for each in annotations])
    for diameter in bore_diameters(spec, axis, edges):
        writer.write(diameter)
    canvas.annotate(annotations + writer.waiting)
    whole = extent(canvas.shapes)
    at = (whole.left + whole.right) / 2, whole.top + 4
    canvas.shapes.append(Text("NOTES", "Section along the axis", at, HEADING, 0.5))
    return canvas


def _metal(profile: Profile, axis: Axis) -> Iterator[Shape]:
    """Both walls of each piece. The hatching of neighbouring pieces leans opposite ways."""
    for number, (start, end) in enumerate(profile.pieces):
        outer, inner = (lowest(edges, start, end) for edges in (profile.top, profile.inside))
        ring = [*vertices(outer), *backwards(vertices(inner))]
        ring = [Vertex(*axis.point(x, y), bulge) for x, y, bulge in ring]
        lean = -1 if number % 2 else 1
        walls = [Path("SECTION", tuple(each), closed=True) for each in (ring, mirrored(ring))]
        loops = [[(x, lean * y) for x, y in wall.points(6)] for wall in walls]
        for (x0, y0), (x1, y1) in hatching(loops, _HATCH_PITCH):
            yield line("SECTION-HATCH", (x0, lean * y0), (x1, lean * y1))
        for wall in walls:
            drawn = pairwise(wall.vertices + wall.vertices[:1])
            yield from (Path("SECTION", (a, b._replace(bulge=0.0))) for a, b in drawn if a.y or b.y)
    for left, right in pairwise([profile.inside[0]._replace(y1=0.0), *profile.inside]):
        if abs(left.y1 - right.y0) > SAME:
            x, y = axis.point(right.x0, max(left.y1, right.y0))
            yield line("SECTION", (x, -y), (x, y))
    x, y = axis.point(profile.end, profile.inside[-1].y1)
    yield line("SECTION", (x, -y), (x, y))


def _depths(spec: Specification, axis: Axis, steps: list[float]) -> Iterator[Length]:
    """Each step of the bore from the end that its tool comes from, and each joint."""
    profile = spec.profile
    for x in steps:
        here = profile.segments_at(x)
        before, after = (profile.seats[i].bore.at(x) for i in (here[0], here[-1]))
        from_left = x - profile.start <= profile.end - x
        if len(profile.pieces) == 1 and before != after:
            from_left = before > after
        start, end = (profile.start, x) if from_left else (x, profile.end)
        left, right = (axis.point(each, -profile.height(each)) for each in (start, end))
        yield Length(left, right, end - start, spec.figures.size(end - start))
