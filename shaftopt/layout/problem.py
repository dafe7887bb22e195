"""What is to go on a shaft, in order, once every position is fixed; and a shop's sizes for it."""

import math
from collections.abc import Set
from dataclasses import replace
from functools import lru_cache
from typing import Literal

import numpy as np

from shaftopt.analysis.mounted import FASTENED
from shaftopt.arrays import Array, Number
from shaftopt.catalog import sizes
from shaftopt.catalog.keys import key_size
from shaftopt.checks.limits.keys import LONGEST_CARRYING
from shaftopt.frozen import frozen
from shaftopt.study.model.bearings import Bearing
from shaftopt.study.model.layout import Holders, Layout, SeatRange
from shaftopt.study.model.parts import Belt, Gear, Part
from shaftopt.study.model.study import Study

SMALLEST, LARGEST = 0.006, 0.5  # m: the range of diameters that is searched, unless one is stated
_INCH = 0.0254
_BELT_RIM = 0.8  # the largest seat of a pulley or a sprocket, over its pitch diameter


@frozen
class Item:
    """A bearing, a hub or a seal."""

    name: str
    kind: Literal["bearing", "hub", "seal"]
    at: float
    width: float  # zero for a bearing, whose width comes with its size
    seat: SeatRange | None
    held_by: Holders = (None, None)  # where the study prescribes them
    bearing: Bearing | None = None
    part: Part | None = None

    @property
    def mount(self) -> str | None:
        return self.part.mount.kind if self.part and self.part.mount else None

    @property
    def is_coupling(self) -> bool:
        return self.part is not None and self.part.kind == "coupling"

    @property
    def fastened(self) -> bool:
        return self.mount in FASTENED


class LayoutProblem:
    """A study of parts with no free dimension but its outline. Lengths are in m.

    No section exceeds `bore_ratio`. `placed` names the items whose position the search has chosen.
    """

    def __init__(
        self, study: Study, bore_ratio: float = 1.0, placed: Set[str] = frozenset()
    ) -> None:
        assert study.layout is not None
        self.study, self.placed = study, placed
        self.layout: Layout = study.layout
        self.metric = study.units == "si"
        self.bore = self.layout.bore.constant
        self.smallest = max(1.02 * self.bore + 1e-3, self.bore / bore_ratio - 1e-9)
        self.largest = self._largest() * (1 + 1e-9)
        seats = {seat.name: seat for seat in self.layout.seats}
        items = [
            Item(b.name, "bearing", b.at.constant, 0.0, seats.get(b.name), b.held_by, bearing=b)
            for b in study.bearings
        ]
        items += [
            Item(p.name, "hub", p.at.constant, p.width, seats.get(p.name), p.held_by, part=p)
            for p in study.parts
            if p.is_hub
        ]
        items += [
            Item(s.name, "seal", s.at.constant, s.width, seats.get(s.name)) for s in study.seals
        ]
        self.items = sorted(items, key=lambda item: item.at)
        points = [each.at.constant for each in study.parts] + [item.at for item in items]
        points += [end.constant for q in study.cases[0].distributed for end in (q.start, q.end)]
        for way in (-1, 1):
            points += [hole.at.constant + way * 1.5 * hole.diameter for hole in study.holes]
            points += [
                g.at.constant + way * max(g.width or 0.0, 3 * g.depth) for g in study.grooves
            ]
            points += [item.at + way * item.width / 2 for item in items]
        self.reach = (min(points), max(points))  # the shaft runs at least from one to the other

    def _largest(self) -> float:
        tabulated = [band.up_to for band in self.study.materials[0].strengths[-1:]]
        largest = min([self.layout.max_diameter or LARGEST, *tabulated])
        if self.layout.tube is not None:
            tubes = sizes.stock_tubes(self.layout.tube)
            largest = min(largest, max(D for D, d in tubes if math.isclose(d, self.bore)))
        return largest

    def as_searched(self, drawn: Study) -> Study:
        """A drawn study in its train, if any, and with the least wall that binds a free bore."""
        return replace(with_free_bores(drawn), geared=self.study.geared)

    def mass_per_length(self, diameter: Number) -> Array:
        area = np.pi / 4 * np.maximum(np.square(diameter) - self.bore**2, 0.0)
        return np.asarray(self.study.materials[0].density * area)

    def flexibility(self, diameter: Number) -> Array:
        """1/(D⁴ − d⁴), to which slopes, deflections and twist are proportional."""
        fourth = np.power(diameter, 4) - self.bore**4
        return np.where(fourth > 0, 1 / np.maximum(fourth, 1e-30), 0.0)

    def shop_sizes(self, halves: bool = False) -> Array:
        """Whole or half millimetres, or sixteenths of an inch."""
        step = _INCH / 16 if not self.metric else 5e-4 if halves else 1e-3
        return self.within(_multiples(step))

    def within(self, diameters: Array) -> Array:
        return diameters[(diameters >= self.smallest) & (diameters <= self.largest)]

    def rounded_up(self, diameter: float) -> float:
        step = 1e-3 if self.metric else _INCH / 16
        return round(math.ceil(diameter / step - 1e-6) * step, 9)

    def length(self, least: float) -> float:
        """A length rounded up to half a millimetre, or to a thirty-second of an inch."""
        step = 5e-4 if self.metric else _INCH / 32
        return round(math.ceil(least / step - 1e-6) * step, 9)

    def position(self, x: float) -> float:
        step = 1e-3 if self.metric else _INCH / 16
        return round(round(x / step) * step, 9)

    def radius(self, most: float) -> float:
        """The largest standard radius within a limit; the smallest of all, if none is."""
        series = "metric-radii" if self.metric else "inch-radii"
        return sizes.at_most(series, most) or sizes.between(series, 0.0, 1.0)[0]

    def key_length(self, part: Part, seat: float | None = None) -> float | None:
        """The longest standard key that leaves room for a fillet at each end of its hub.

        On a given seat it is no longer than it needs to be to carry all that a key can.
        """
        if part.keyway is None or part.keyway.key_length or part.keyway.length:
            return None if part.keyway is None else part.keyway.key_length
        metric = self.study.keys.standard == "din-6885"
        series = "metric-key-lengths" if metric else "inch-key-lengths"
        longest = sizes.at_most(series, part.width - 2 * max(1.5e-3, 0.04 * part.width))
        if longest is None or seat is None:
            return longest
        useful = LONGEST_CARRYING * seat + float(key_size(self.study.keys.standard, seat).width)
        return min(sizes.between(series, useful, longest), default=longest)

    def seat_sizes(self, index: int) -> Array:
        """The diameters that a hub or a seal may take."""
        item = self.items[index]
        part, stated = item.part, item.seat
        if stated and (stated.choices or stated.low == stated.high):
            return self.within(np.array(stated.choices or (stated.low,)))
        found, series = self.shop_sizes(), None
        if item.kind == "seal":
            series = "seal-lands"
        elif item.kind == "bearing":
            series = "bearing-bores"
        elif self.at_end(index, 0) or self.at_end(index, 1):
            series = "shaft-ends"
        if series and (self.metric or item.kind == "bearing"):
            found = self.within(np.array(sizes.between(series, 0.0, LARGEST)))
        if part and item.mount == "integral" and isinstance(part.drive, Gear) and not stated:
            found = self.shop_sizes(halves=True)
            return found[found <= part.drive.root_diameter * (1 + 1e-9)][-1:]
        if stated:
            return found[(found >= stated.low - 1e-9) & (found <= stated.high + 1e-9)]
        if part and isinstance(part.drive, Belt | Gear):
            return found[found <= _BELT_RIM * part.drive.pitch_diameter]
        return found

    def at_end(self, index: int, side: int) -> bool:
        """Whether the shaft ends with this item on one side, with no free section beyond it."""
        item = self.items[index]
        beyond = abs(self.reach[side] - item.at) - item.width / 2
        return index == (len(self.items) - 1) * side and (
            (item.kind == "bearing" and beyond < 0.025) or beyond < 0.01
        )


def with_free_bores(drawn: Study) -> Study:
    """The layout chooses the wall, so the default least wall binds even a stated bore."""
    if not drawn.segments[0].bore.constant:
        return drawn
    return replace(drawn, segments=tuple(replace(s, free_bore=True) for s in drawn.segments))


@lru_cache(maxsize=4)
def _multiples(step: float) -> Array:
    return (np.arange(math.ceil(SMALLEST / step), LARGEST / step + 1) * step).round(9)
