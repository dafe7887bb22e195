"""Finds room on paper for the labels of a view, so that none touches another or a line."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from shaftopt.report.drawing.lettering import LETTER, text_width
from shaftopt.report.drawing.shapes import (
    Bounds,
    Circle,
    DimensionLine,
    Path,
    Point,
    Shape,
    Text,
    extent,
    line,
    moved,
)
from shaftopt.report.drawing.symbols import arrow

Stroke = tuple[Point, Point]

# In millimetres of paper.
_CLEARANCE, _STEP, _LEAST_LIFT = 0.5, 1.5, 3.5
_SLOPES, _WIDEST_SLANT = (0.7, 0.3, 1.3, 0.15, 0.0), 14.0  # of a leader, from upright
_HIGHEST = 150.0
# How high above the view each round may go, and whether its leaders may cross other lines.
_ROUNDS = (
    *((ceiling, False) for ceiling in (7.0, 14.0, 24.0, 40.0)),
    *((ceiling, True) for ceiling in (40.0, 70.0, _HIGHEST)),
)


class Annotation(NamedTuple):
    """A label above a view, with a leader to `anchor`.

    A `slanted` leader ends in the line under a text. A `square` one meets a cylinder at a right
    angle. A `face` one points at the extension line of a shoulder, whose top is the anchor.
    An `extension` is that of a dimension line, which `dimension` draws with its figure at a height.
    """

    anchor: Point
    label: list[Shape]  # from (0, 0) up and right
    leader: Literal["slanted", "square", "face", "extension"]
    side: int  # where there is air beside the anchor: -1 left, 1 right, 0 both
    joint: float = 0.0  # how far up the label's edge the leader joins it
    arrowed: bool = True
    dimension: Callable[[float], list[Shape]] | None = None


class _Position(NamedTuple):
    leader: list[Point]  # from the anchor on
    corner: Point  # where the label's (0, 0) goes
    label: Bounds
    awkward: bool  # used only as a last resort


class _Positions:
    """Those of an annotation that may still be free, from the lowest up. Few are ever needed."""

    def __init__(self, annotation: Annotation, size: Bounds, ceiling: float) -> None:
        self._tried: list[_Position] = []
        self._untried = _positions(annotation, size, ceiling)

    def __iter__(self) -> Iterator[_Position]:
        yield from tuple(self._tried)
        for position in self._untried:
            self._tried.append(position)
            yield position

    def remove(self, position: _Position) -> None:
        self._tried.remove(position)


def text_annotation(anchor: Point, text: str, side: int = 0, height: float = LETTER) -> Annotation:
    width = text_width(text, height) + 1.0
    label: list[Shape] = [
        line("DIMENSIONS", (0, 0), (width, 0)),
        Text("NOTES", text, (width / 2, 0.8 + height / 2), height, 0.5),
    ]
    return Annotation(anchor, label, "slanted", side)


class Canvas:
    """The shapes of one view, and the room that they take."""

    def __init__(self, shapes: Iterable[Shape], bodies: Iterable[Bounds]) -> None:
        self.shapes = list(shapes)
        self.bodies = list(bodies)  # the part itself, which labels stay outside
        self.crowded = False  # true once a label has found no room
        self._labels: list[Bounds] = []
        self._strokes: list[Stroke] = []

    def add(self, shapes: Iterable[Shape]) -> None:
        shapes = list(shapes)
        labels, strokes = _room(shapes)
        self.shapes += shapes
        self._labels += labels
        self._strokes += strokes

    def reserve(self, path: Path) -> None:
        """Keep labels off a line that will be drawn later."""
        self._strokes += pairwise(path.points())

    def add_first_free(self, choices: Iterable[list[Shape]], inside: bool = False) -> list[Shape]:
        """Add the first choice that has room, and return it. `inside` allows the part itself."""
        for shapes in choices:
            if self._free(*_room(shapes), [] if inside else self.bodies):
                self.add(shapes)
                return shapes
        return []

    def annotate(self, annotations: Iterable[Annotation]) -> None:
        """Place each as low as it can be, narrow ones first.

        None goes above an anchor that has no label yet. So the outermost of those always has room.
        """
        top = max(body.top for body in self.bodies)
        sized = sorted(((a, extent(a.label)) for a in annotations), key=lambda each: each[1].width)
        waiting = {
            number: _Positions(annotation, size, top + _HIGHEST)
            for number, (annotation, size) in enumerate(sized)
        }

        def placed(number: int, ceiling: float, last_resort: bool) -> bool:
            others = [sized[other][0] for other in waiting if other != number]
            if self._place(sized[number][0], waiting[number], top + ceiling, others, last_resort):
                del waiting[number]
            return number not in waiting

        for ceiling, last_resort in _ROUNDS:
            while sum(placed(number, ceiling, last_resort) for number in list(waiting)):
                pass
        self.crowded |= bool(waiting)

    def _place(
        self,
        annotation: Annotation,
        positions: _Positions,
        ceiling: float,
        unplaced: list[Annotation],
        last_resort: bool,
    ) -> bool:
        """Positions that are found to be taken are removed, since no room is ever given back."""
        x, y = annotation.anchor
        walls = [b for b in self.bodies if not (b.left <= x <= b.right and y <= b.top + 1e-6)]
        anchors = [each.anchor for each in unplaced]
        lines = self._strokes + [((a, b), (a, b + _HIGHEST)) for a, b in anchors]
        leaning = [each for each in unplaced if each.leader == "slanted" and each.side]
        ways = [] if last_resort else [_steepest_leader(each) for each in leaning]
        for position in positions:
            leader, corner, label, awkward = position
            if label.top > ceiling:
                break
            if awkward and not last_resort:
                continue
            if any(label.left - 0.3 < a < label.right + 0.3 and b < label.top for a, b in anchors):
                continue
            if label.crossed_by_any(ways):
                continue
            strokes = list(pairwise(leader))
            through = _any_crossed(walls, strokes)
            if through or not self._free([label], strokes, self.bodies):
                positions.remove(position)
            elif last_resort or not any(_cross(a, b) for a in strokes for b in lines):
                self.shapes += _drawn(annotation, leader, corner)
                self._labels.append(label)
                self._strokes += strokes
                return True
        return False

    def _free(self, labels: list[Bounds], strokes: list[Stroke], bodies: list[Bounds]) -> bool:
        return not (
            any(new.overlaps_any(self._labels) or new.overlaps_any(bodies) for new in labels)
            or _any_crossed(self._labels, strokes)
            or any(new.crossed_by_any(self._strokes) for new in labels)
        )


def _any_crossed(areas: list[Bounds], strokes: list[Stroke]) -> bool:
    """For many areas and a few strokes."""
    for start, end in strokes:
        left, right = sorted((start[0], end[0]))
        if any(a.crossed_by(start, end) for a in areas if a.left < right and left < a.right):
            return True
    return False


def _steepest_leader(annotation: Annotation) -> Stroke:
    """Where the leader to a corner can go, if it is not to lie along the face."""
    (x, y), rise = annotation.anchor, 20.0
    return (x, y), (x + annotation.side * _SLOPES[-2] * rise, y + rise)


def _positions(annotation: Annotation, size: Bounds, ceiling: float) -> Iterator[_Position]:
    lowest = foot = annotation.anchor[1] + _LEAST_LIFT
    while True:
        for leader, corner, awkward in _leaders(annotation, size.width, foot):
            yield _Position(leader, corner, size.moved(*corner).grown(_CLEARANCE), awkward)
        if not foot + size.height < ceiling:
            return
        foot += max(_STEP, (foot - lowest) / 12)


def _leaders(
    annotation: Annotation, width: float, foot: float
) -> Iterator[tuple[list[Point], Point, bool]]:
    (x, y), joint, side = annotation.anchor, annotation.joint, annotation.side
    sides = (side, -side) if side else (1, -1)
    if annotation.leader == "extension":
        yield [(x, y), (x, foot)], (x, foot), False
    elif annotation.leader == "slanted":
        for slope in (each for each in _SLOPES if each * (foot - y) < _WIDEST_SLANT):
            for way in sides[:1] if side and slope else sides:
                knee = x + way * slope * (foot - y)
                # An upright leader to a corner lies along the face beside it.
                yield (
                    [(x, y), (knee, foot)],
                    (knee - width * (way < 0), foot),
                    bool(side) and not slope,
                )
    else:
        gap = 5.0 if annotation.leader == "face" else 2.0
        for way in sides:
            overshoot = [(x, foot + joint + 1.5)] * (annotation.leader == "face")
            leader = [(x, y), *overshoot, (x, foot + joint), (x + way * gap, foot + joint)]
            yield leader, (x + way * gap - width * (way < 0), foot), False
        for share in (0.5, 0.2, 0.8) if annotation.leader == "square" else ():
            yield [(x, y), (x, foot)], (x - share * width, foot), False


def _drawn(annotation: Annotation, leader: list[Point], corner: Point) -> list[Shape]:
    if annotation.dimension:
        return annotation.dimension(corner[1])
    label = moved(annotation.label, *corner)
    if annotation.leader == "face":
        (x, y), top, knee, end = leader
        extension = line("DIMENSIONS", (x, y + 0.5), top)
        return [extension, line("DIMENSIONS", knee, end), arrow(knee, end), *label]
    return [
        line("DIMENSIONS", *leader),
        *[arrow(leader[0], leader[1])] * annotation.arrowed,
        *label,
    ]


def _room(shapes: Iterable[Shape]) -> tuple[list[Bounds], list[Stroke]]:
    """Texts and boxes take an area. Other paths are strokes, and circles may be crossed."""
    labels: list[Bounds] = []
    strokes: list[Stroke] = []
    for shape in shapes:
        for each in (*shape.lines, *shape.texts) if isinstance(shape, DimensionLine) else (shape,):
            match each:
                case Text():
                    labels.append(each.bounds.grown(_CLEARANCE))
                case Path(closed=True, fill=None):
                    labels.append(extent([each]).grown(_CLEARANCE))
                case Path():
                    strokes += pairwise(each.points(4))
                case Circle():
                    pass
    return labels, strokes


def _cross(first: Stroke, second: Stroke) -> bool:
    """Whether the ends of each lie on opposite sides of the other."""
    ((ax, ay), (bx, by)), ((cx, cy), (dx, dy)) = first, second
    run, rise = bx - ax, by - ay
    if (run * (cy - ay) - rise * (cx - ax)) * (run * (dy - ay) - rise * (dx - ax)) >= -1e-6:
        return False
    run, rise = dx - cx, dy - cy
    return (run * (ay - cy) - rise * (ax - cx)) * (run * (by - cy) - rise * (bx - cx)) < -1e-6
