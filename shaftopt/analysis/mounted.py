"""Everything that sits on the shaft, in order along it, and what holds each in place."""

from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

import numpy as np

from shaftopt.analysis.bearings.loads import type_of
from shaftopt.analysis.bearings.seats import TOUCHING, Seat, seat_at
from shaftopt.analysis.bearings.selection import Selected, outer_ring_bore, top_speed
from shaftopt.analysis.hubs import Hub, through_hubs
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array, Index, Mask, Number, columns, gather
from shaftopt.caching import cached_property
from shaftopt.catalog.retainers import RetainingRing, end_screw_for, nut_for, ring_for, rings
from shaftopt.mechanics import retention
from shaftopt.study.model.bearings import Bearing
from shaftopt.study.model.layout import Holder, Holders
from shaftopt.study.model.parts import Gear
from shaftopt.study.model.shaft import Groove

PLAY = 2.5e-4  # m: the gap that a ring, a nut or an end plate may leave
UNKNOWN_YIELD = 200e6  # Pa: for a material that states no strength
SIDES = ("left", "right")
FASTENED = ("press-fit", "clamp", "integral")  # mounts that hold their hub along the shaft


class Mounted(NamedTuple):
    """A bearing, a hub or a seal. Arrays are (designs, 1)."""

    name: str
    kind: Literal["bearing", "hub", "seal"]
    start: Array
    end: Array
    seat: Seat
    thrust: Array  # that it puts on the shaft, along +x, with a first axis of cases
    corner: Array  # the largest fillet that its bore clears
    abutment: Array  # the least diameter of a shoulder for it
    stated: Holders
    needs: tuple[Number, Number]  # whether it must be held on the left, and on the right
    fastened: bool = False  # by friction, or by being part of the shaft
    slides: bool = True
    integral: bool = False
    teeth: Number = np.inf  # the bore inside the teeth of a splined hub
    outside: Number = 0.0  # of an integral part
    widest: Number = np.inf  # the largest spacer that clears a bearing's outer ring

    def face(self, side: int) -> Array:
        return self.end if side else self.start


class Hold(NamedTuple):
    """One way of holding one face."""

    present: Mask
    capacity: Array
    shortfall: Array  # the utilisation of its own geometry
    groove: int | None = None  # index into `Study.grooves`


def yield_strength(strengths: tuple[Number, Number]) -> Array:
    """The yield strength; failing that the ultimate one, or that of mild steel."""
    return np.asarray(np.nan_to_num(np.fmin(*strengths), nan=UNKNOWN_YIELD))


def bearing_thrust(bearing: Bearing, chosen: Selected, shaft_thrust: Array) -> Array:
    """The axial force of a bearing on the shaft, along +x: (cases, designs, 1)."""
    if bearing.opposes:
        return np.asarray(-chosen.direction * chosen.rating.axial)
    return np.asarray(-shaft_thrust * bearing.locating)


def outside_diameter(hub: Hub) -> Number:
    """Of an integral part, over which nothing smaller slides: its tips, if it is a gear."""
    drive = hub.part.drive
    return drive.tip_diameter if isinstance(drive, Gear) else hub.outer_diameter


def groove_width(groove: Groove, diameter: Array) -> Number:
    if groove.width is not None:
        return groove.width
    if groove.type == "retaining-ring":
        return _by_size(lambda d: nearest_ring(d).groove_width, diameter)
    return 0.0 if groove.radius is None else 2 * groove.radius


def nearest_ring(diameter: float) -> RetainingRing:
    return ring_for(diameter) or min(rings(), key=lambda ring: abs(ring.size - diameter))


def _by_size(figure: Callable[[float], float], diameter: Array) -> Array:
    return np.array([figure(round(d, 7)) for d in diameter[:, 0].tolist()])[:, None]


class Mounting:
    """What is mounted on a batch of designs. The first design gives the order."""

    def __init__(self, responses: Responses) -> None:
        self.responses, self.designs, self.study = responses, responses.designs, responses.study
        self._strength = yield_strength(self.designs.strengths)
        found = [*self._bearings(), *self._hubs(), *self._seals()]
        self.items = sorted(found, key=lambda item: item.start[0, 0] + item.end[0, 0])
        self._unsorted = found

    @property
    def orders(self) -> Index:
        """The order that each design would give by itself: (designs, items)."""
        middles = columns(item.start + item.end for item in self._unsorted)
        return middles.argsort(axis=-1, kind="stable")

    def diameter_at(self, x: Array) -> Array:
        """Zero beyond the ends of the shaft."""
        designs = self.designs
        inside = (x > designs.ends[:, :1]) & (x < designs.ends[:, -1:])
        segment = (x > designs.ends[:, 1:-1]).sum(axis=-1, keepdims=True)
        return np.asarray(inside * designs.diameter_at(x, segment))

    def _bearings(self) -> Iterator[Mounted]:
        if not self.study.bearings:
            return
        selection = self.responses.bearing_selection
        for i, bearing in enumerate(self.study.bearings):
            chosen, at = selection.bearings[i], self.designs.at("bearings")[:, i, None]
            rows, diameter = chosen.rows, chosen.seat.diameter
            one_way = bool(bearing.opposes or type_of(bearing).induced)
            left, right = (
                np.logical_or(bearing.locating, one_way & (way * chosen.direction > 0)) * 1.0
                for way in (1, -1)
            )
            yield Mounted(
                bearing.name,
                "bearing",
                np.where(np.isnan(rows.width), at, chosen.fit.start),
                np.where(np.isnan(rows.width), at, chosen.fit.end),
                chosen.seat,
                bearing_thrust(bearing, chosen, selection.loads.thrust),
                np.where(np.isnan(rows.corner), retention.hub_chamfer(diameter), rows.corner),
                np.where(np.isnan(rows.abutment), retention.hub_shoulder(diameter), rows.abutment),
                bearing.held_by,
                (left, right),
                slides=not bearing.split,
                widest=np.nan_to_num(outer_ring_bore(rows), nan=np.inf, posinf=np.inf),
            )

    def _hubs(self) -> Iterator[Mounted]:
        every = (Hub(self.designs, n) for n in range(len(self.designs.arrays.hubs)))
        hubs = {hub.index: hub for hub in every}
        thrusts = through_hubs(self.designs, self.designs.arrays.loads.fx)
        for i, part in enumerate(self.study.parts):
            if part.is_hub:
                at = self.designs.at("parts")[:, i, None]
                seat, mount = seat_at(self.designs, at), part.mount and part.mount.kind
                yield Mounted(
                    *(part.name, "hub", at - part.width / 2, at + part.width / 2, seat),
                    thrusts[..., i, None],
                    retention.hub_chamfer(seat.diameter),
                    retention.hub_shoulder(seat.diameter),
                    part.held_by,
                    (1.0, 1.0),
                    fastened=mount in FASTENED,
                    slides=mount != "integral",
                    integral=mount == "integral",
                    teeth=np.asarray(hubs[i].root_diameter) if mount == "spline" else np.inf,
                    outside=outside_diameter(hubs[i]) if mount == "integral" else 0.0,
                )

    def _seals(self) -> Iterator[Mounted]:
        for i, seal in enumerate(self.study.seals):
            at = self.designs.at("seals")[:, i, None]
            start, end, seat = at - seal.width / 2, at + seal.width / 2, seat_at(self.designs, at)
            none = 0 * at
            yield Mounted(
                seal.name, "seal", start, end, seat, none[None], none, none, (None, None), (0, 0)
            )

    @cached_property
    def grooves(self) -> list[tuple[Array, Array, Array]]:
        """The start, the end and the uncut diameter of each groove."""
        found = []
        for i, groove in enumerate(self.study.grooves):
            at = self.designs.at("grooves")[:, i, None]
            diameter = gather(self.designs.diameter, self.designs.seats(at))
            start = at - (width := groove_width(groove, diameter)) / 2
            if groove.type == "undercut":  # it lies on the smaller side of its step
                smaller_left = self.diameter_at(at - PLAY) < self.diameter_at(at + PLAY)
                start = at - width * smaller_left
            found.append((start, start + width, diameter))
        return found

    def neighbour(self, index: int, side: int) -> Mounted | None:
        other = index + (1 if side else -1)
        return self.items[other] if 0 <= other < len(self.items) else None

    def ways(self, index: int, side: int) -> Iterator[tuple[Holder, Hold]]:
        """What may hold a face, in the order in which it is looked for."""
        item, way = self.items[index], 1 if side else -1
        face, seat, stated = item.face(side), item.seat.diameter, item.stated[side]
        always, none = np.ones(face.shape, dtype=bool), np.zeros(face.shape)
        for number, groove in enumerate(self.study.grooves):
            start, end, diameter = self.grooves[number]
            gap, length = way * ((start if side else end) - face), end - start
            if groove.type == "retaining-ring" and (present := np.abs(gap) <= PLAY).any():
                yield "ring", self._ring(item, side, number, present)
            elif groove.type == "thread" and (present := (gap <= PLAY) & (gap > -length / 2)).any():
                needed = _by_size(lambda d: n.width if (n := nut_for(d)) else d / 4, diameter)
                root = diameter - 2 * groove.depth
                capacity = retention.nut_capacity(root, needed, self._strength)
                yield "nut", Hold(present, capacity, needed / (length + gap), number)
        beyond = self.diameter_at(face + way * TOUCHING)
        capacity = retention.shoulder_capacity(beyond, seat, item.corner, self._strength)
        low = np.minimum(item.abutment / np.maximum(beyond, 1e-9), 2.0)
        shoulder = Hold((beyond > seat * (1 + 1e-9)) | (stated == "shoulder"), capacity, low)
        if self.designs.fixed_choices.least_diameters is not None and stated is None:
            shoulder = shoulder._replace(present=shoulder.present | self._wants_step(item, side))
        if item.fastened and stated is None:  # a low step beside such a hub does no harm
            shoulder = shoulder._replace(present=shoulder.present & (low <= 1 + 1e-9))
        other = self.neighbour(index, side)
        if other is not None and other.kind != "seal":
            touches = np.abs(other.face(1 - side) - face) <= TOUCHING
            named = "spacer" in (stated, other.stated[1 - side])
            high = shoulder.present & (low <= 1 + 1e-9) & (not named)
            wide = np.maximum(item.abutment, other.abutment) / np.minimum(item.widest, other.widest)
            yield "spacer", Hold((touches & ~high) | named, none + np.inf, wide)
        yield "shoulder", shoulder
        if stated == "spacer":  # between the part and the shoulder at the end of its seat
            step = (item.seat.left, item.seat.right)[side].shoulder
            capacity = retention.shoulder_capacity(step, seat, item.corner, self._strength)
            yield "spacer", Hold(step > 0, capacity, none)
        if stated == "end-plate":
            last = self.designs.ends[:, -1:] if side else self.designs.ends[:, :1]
            bore = self.designs.bore[:, -1:] if side else self.designs.bore[:, :1]
            area = _by_size(lambda d: s.stress_area if (s := end_screw_for(d)) else 0.0, seat)
            present = (np.abs(last - face) <= PLAY) & (bore == 0) & (area > 0)
            yield "end-plate", Hold(present, retention.end_plate_capacity(area), none)
        if item.fastened:
            yield "fit", Hold(always, none + np.inf, none)

    def _wants_step(self, item: Mounted, side: int) -> Mask:
        """In a node of the search, a joint at a face that must be held counts as its shoulder."""
        joints = self.designs.ends[:, 1:-1]
        here, other = (
            (np.abs(joints - item.face(each)) <= TOUCHING).any(axis=-1, keepdims=True)
            for each in (side, 1 - side)
        )
        return np.asarray(here & ((np.asarray(item.needs[side]) > 0) | ~other))

    def _ring(self, item: Mounted, side: int, number: int, present: Mask) -> Hold:
        start, end, diameter = self.grooves[number]
        ring = RetainingRing(
            *np.array([nearest_ring(round(d, 7)) for d in diameter[:, 0].tolist()]).T[..., None]
        )
        step = (item.seat.left, item.seat.right)[side]
        margin = np.where(step.shoulder > 0, np.inf, step.x - end if side else start - step.x)
        used = np.maximum(
            ring.margin / np.maximum(margin + 1e-9, 1e-5),
            top_speed(self.study) / ring.lift_off_speed,
        )
        if self.designs.fixed_choices.least_diameters is None:
            used = np.maximum(used, _by_size(lambda d: 0.0 if ring_for(d) else 2.0, diameter))
        depth = self.study.grooves[number].depth
        strength = self._strength * retention.flank_share(item.teeth)
        capacity = retention.ring_capacity(
            diameter, depth, strength, ring.capacity, ring.chamfer, item.corner
        )
        return Hold(present, capacity, used, number)

    @cached_property
    def holds(self) -> list[list[list[tuple[Holder, Hold]]]]:
        """For each item and side, the ways that hold it; in each design, one at most is present."""
        found: list[list[list[tuple[Holder, Hold]]]] = []
        for index, item in enumerate(self.items):
            found.append([[], []])
            for side in (0, 1) if item.kind != "seal" else ():
                taken = np.zeros(item.start.shape, dtype=bool)
                for holder, hold in self.ways(index, side):
                    if item.stated[side] in (None, holder) and (hold.present & ~taken).any():
                        found[-1][side].append(
                            (holder, hold._replace(present=hold.present & ~taken))
                        )
                        taken = taken | hold.present
        return found

    def holder(self, index: int, side: int) -> tuple[Holder, Hold] | None:
        """What holds a face in the first design."""
        return next((way for way in self.holds[index][side] if way[1].present[0, 0]), None)

    def held(self, index: int, side: int, holder: Holder | None = None) -> Mask:
        """Whether a face is held at all, or in one way."""
        found = np.zeros(self.items[index].start.shape, dtype=bool)
        for kind, hold in self.holds[index][side]:
            found = found | (hold.present & (holder in (None, kind)))
        return found

    def splines(self) -> Iterator[tuple[Mounted, float, float]]:
        """Each splined hub of the first design, and the two ends of its teeth.

        Beyond a ring or a nut they run on to the edge of the seat, so that the hub goes on.
        """
        for index, item in enumerate(self.items):
            if np.isfinite(item.teeth).all():
                ends = [item.start, item.end]
                for side, edge in enumerate((item.seat.left, item.seat.right)):
                    held = self.holder(index, side)
                    if held and held[0] in ("ring", "nut") and not edge.shoulder[0, 0]:
                        ends[side] = edge.x
                yield item, float(ends[0][0, 0]), float(ends[1][0, 0])

    def thrusts(self, side: int) -> list[Array]:
        """The force on what holds each item on one side, with all that spacers pass on to it."""
        found: list[Array] = [np.zeros(1)] * len(self.items)
        passed: Array = np.zeros(1)
        for index in range(len(self.items))[:: 1 if side else -1]:
            item = self.items[index]
            own = item.thrust * (1 if side else -1) * (not item.fastened)
            found[index] = np.maximum(own + passed, 0.0)
            passed = found[index] * self.held(index, side, "spacer")
        return found
