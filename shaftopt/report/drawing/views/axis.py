"""From the shaft to paper: a standard scale, and breaks that shorten long plain stretches."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, pairwise

from shaftopt.frozen import frozen
from shaftopt.report.drawing.shapes import Circle, Path, Point, Shape, Vertex, line

# The scales of ISO 5455, as paper over true size, from the largest down.
SCALES = tuple(step * 10.0**power for power in range(4, -6, -1) for step in (5, 2, 1))

# In millimetres of paper.
_LEAST_SHORTENED, _LEAST_SAVING, _BREAK_WIDTH = 24.0, 6.0, 2.0


def scale_text(scale: float) -> str:
    """
    >>> scale_text(0.2), scale_text(1.0), scale_text(10.0)
    ('1:5', '1:1', '10:1')
    """
    return f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"


def scale_within(size: float, paper: float) -> float:
    """The largest standard scale at which a size in m takes at most `paper` millimetres."""
    return next((scale for scale in SCALES if size * 1e3 * scale <= paper), SCALES[-1])


def scale_reaching(size: float, paper: float) -> float:
    """The smallest standard scale at which a size in m takes at least `paper` millimetres."""
    return next((scale for scale in SCALES[::-1] if size * 1e3 * scale >= paper), SCALES[0])


@frozen
class Axis:
    """Maps metres to millimetres of paper. `breaks` are the stretches of x that are left out."""

    scale: float
    breaks: tuple[Point, ...] = ()

    def size(self, metres: float) -> float:
        return metres * 1e3 * self.scale

    def x(self, metres: float) -> float:
        count = bisect_right(self.breaks, (metres, math.inf))
        inside = max(self.breaks[count - 1][1] - metres, 0.0) if count else 0.0
        return self.size(metres - self._left_out[count] + inside)

    def point(self, x: float, y: float) -> Point:
        return self.x(x), self.size(y)

    def shape(self, shape: Path | Circle) -> Path | Circle:
        if isinstance(shape, Circle):
            return Circle(shape.layer, self.point(*shape.centre), self.size(shape.radius))
        mapped = tuple(Vertex(*self.point(x, y), bulge) for x, y, bulge in shape.vertices)
        return replace(shape, vertices=mapped)

    def break_lines(self, start: float, radius: float) -> Iterator[Shape]:
        """Two wavy lines across a shaft of this radius, with blank paper between them."""
        x, reach = self.x(start), self.size(radius) + 1.0
        wave = [(0.7 * math.sin(i * math.pi / 8), reach * (i / 8 - 1)) for i in range(17)]
        left, right = ([(x + a + side * _BREAK_WIDTH / 2, b) for a, b in wave] for side in (-1, 1))
        yield replace(line("THIN", *left, *right[::-1]), closed=True, fill="paper")
        yield line("THIN", *left)
        yield line("THIN", *right)

    @cached_property
    def _left_out(self) -> list[float]:
        return list(accumulate((end - start for start, end in self.breaks), initial=0.0))


def shortened(scale: float, stations: Iterable[float], paper: float) -> Axis | None:
    """An axis that fits in `paper` millimetres by breaks between stations, if one can."""
    stretches, per_metre = list(pairwise(sorted(stations))), 1e3 * scale
    lengths = sorted((end - start) * per_metre for start, end in stretches)
    room, longest = paper, math.inf
    for index, length in enumerate(lengths):
        if length > (share := room / (len(lengths) - index)):
            longest = share
            break
        room -= length
    if longest < _LEAST_SHORTENED:
        return None
    kept = longest / per_metre / 2
    saving = (longest + _LEAST_SAVING) / per_metre
    return Axis(scale, tuple((a + kept, b - kept) for a, b in stretches if b - a > saving))
