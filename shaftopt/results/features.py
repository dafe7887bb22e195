"""Seals, the standard cuts in a shaft, and the small parts that hold its bearings and hubs."""

from collections.abc import Iterator
from dataclasses import replace

from shaftopt.analysis.mounted import Mounting
from shaftopt.catalog.retainers import end_screw_for, nut_for, ring_for, undercut_for
from shaftopt.frozen import frozen
from shaftopt.results.records import GrooveResult, KeyResult
from shaftopt.results.shape import length

_SAME = 2e-5  # m: a cut this near to a standard's sizes is that standard's
_KEY_STANDARDS = {"din-6885": "DIN 6885", "ansi-b17.1": "ANSI B17.1"}


@frozen
class SealResult:
    """A radial seal.

    Attributes:
        name: As in the study.
        from_m: Its left face.
        to_m: Its right face.
        diameter_m: Of its land.
        segment: Index of its land.
    """

    name: str
    from_m: float
    to_m: float
    diameter_m: float
    segment: int | None = None


@frozen
class FeatureResult:
    """A cut in the shaft that a standard part needs.

    Attributes:
        kind: "ring-groove", "thread", "undercut", "keyway" or "spline".
        from_m: Its left end.
        to_m: Its right end.
        diameter_m: At the root of a ring groove or an undercut; otherwise that of the shaft.
        standard: Such as "DIN 471 30x1.5"; None if its sizes are those of no standard.
        name: That of the groove, or of the part whose keyway or spline it is.
        part: The bearing or hub that it serves, if any.
        pitch_m: Of a standard thread.
        nut: The size of the lock nut that a standard thread takes, such as "KM6".
    """

    kind: str
    from_m: float
    to_m: float
    diameter_m: float
    standard: str | None
    name: str = ""
    part: str | None = None
    pitch_m: float | None = None
    nut: str | None = None


@frozen
class RetainerResult:
    """A loose part that holds a bearing or a hub.

    Attributes:
        kind: "ring", "nut", "spacer" or "end-plate".
        part: What it holds; a spacer between two is listed under the left one.
        from_m: Its left face. The thickness of an end plate is not chosen, so its two are equal.
        to_m: Its right face.
        bore_m: Its bore; for an end plate, the diameter of its screw.
        outer_diameter_m: Of a spacer or an end plate, the least that covers the part's face.
        standard: Such as "DIN 471 30x1.5", "KM6", or an end plate's screw "M10".
    """

    kind: str
    part: str
    from_m: float
    to_m: float
    bore_m: float
    outer_diameter_m: float | None = None
    standard: str | None = None


def seals(mounting: Mounting) -> tuple[SealResult, ...]:
    lands = {item.name: item for item in mounting.items}
    return tuple(
        SealResult(
            seal.name,
            length(lands[seal.name].start.item()),
            length(lands[seal.name].end.item()),
            length(lands[seal.name].seat.diameter.item()),
            int(lands[seal.name].seat.segment.item()),
        )
        for seal in mounting.study.seals
    )


def features(
    mounting: Mounting, grooves: tuple[GrooveResult, ...], keys: tuple[KeyResult, ...]
) -> tuple[FeatureResult, ...]:
    """From left to right."""
    study, diameters = mounting.study, mounting.designs.diameter[0].tolist()
    found = [
        replace(_cut(groove, diameters[groove.segment]), part=_served(mounting, number, groove))
        for number, groove in enumerate(grooves)
        if groove.type != "u"
    ]
    for key in keys:
        assert key.from_m is not None and key.to_m is not None and key.segment is not None
        scale, unit = (1e3, "") if study.keys.standard == "din-6885" else (1 / 0.0254, " in")
        sizes = (key.width_m, key.height_m, key.to_m - key.from_m)
        standard = "x".join(f"{size * scale:.5g}" for size in sizes)
        standard = f"{_KEY_STANDARDS[study.keys.standard]} {standard}{unit}"
        seat = length(diameters[key.segment])
        found.append(
            FeatureResult("keyway", key.from_m, key.to_m, seat, standard, key.part, key.part)
        )
    for item, *ends in mounting.splines():
        start, end, seat = map(length, (*ends, item.seat.diameter.item()))
        found.append(FeatureResult("spline", start, end, seat, None, item.name, item.name))
    return tuple(sorted(found, key=lambda each: each.from_m))


def _cut(groove: GrooveResult, seat: float) -> FeatureResult:
    root, span = length(seat - 2 * groove.depth_m), (groove.from_m, groove.to_m)
    if groove.type == "thread":
        found = FeatureResult("thread", *span, length(seat), None, groove.name)
        if (nut := nut_for(seat)) and abs(nut.depth - groove.depth_m) <= _SAME:
            return replace(found, standard=nut.standard, pitch_m=nut.pitch, nut=f"KM{nut.number}")
        return found
    if groove.type == "undercut":
        usual = undercut_for(seat)
        same = (
            abs(usual.depth - groove.depth_m) + abs(usual.radius - (groove.radius_m or 0)) <= _SAME
        )
        standard = f"DIN 509 E{usual.radius * 1e3:g}x{usual.depth * 1e3:g}"
        return FeatureResult("undercut", *span, root, standard if same else None, groove.name)
    ring = ring_for(seat)
    fitting = ring.standard if ring and abs(ring.groove_diameter - root) <= _SAME else None
    return FeatureResult("ring-groove", *span, root, fitting, groove.name)


def _served(mounting: Mounting, number: int, groove: GrooveResult) -> str | None:
    for index, item in enumerate(mounting.items):
        holds = (mounting.holder(index, side) for side in (0, 1))
        under = item.start.item() < (groove.from_m + groove.to_m) / 2 < item.end.item()
        if under or any(each and each[1].groove == number for each in holds):
            return item.name
    return None


def retainers(mounting: Mounting) -> tuple[RetainerResult, ...]:
    return tuple(
        each
        for index in range(len(mounting.items))
        for side in (0, 1)
        for each in _retainer(mounting, index, side)
    )


def _retainer(mounting: Mounting, index: int, side: int) -> Iterator[RetainerResult]:
    item, held = mounting.items[index], mounting.holder(index, side)
    if held is None:
        return
    kind, face, seat = held[0], float(item.face(side).item()), length(item.seat.diameter.item())
    cover, way = length(item.abutment.item()), 2 * side - 1

    def of(reach: float, bore: float, outer: float | None, standard: str | None) -> RetainerResult:
        start, end = sorted((length(face), length(face + way * reach)))
        return RetainerResult(kind, item.name, start, end, bore, outer, standard)

    if kind == "ring" and (ring := ring_for(seat)):
        yield of(ring.thickness, ring.groove_diameter, None, ring.standard)
    elif kind == "nut" and held[1].groove is not None:
        if nut := nut_for(float(mounting.grooves[held[1].groove][2].item())):
            yield of(nut.width, nut.size, None, f"KM{nut.number}")
    elif kind == "end-plate" and (screw := end_screw_for(seat)):
        yield of(0.0, screw.size, cover, f"M{screw.size * 1e3:g}")
    elif kind == "spacer":
        other = mounting.neighbour(index, side)
        mate = other and mounting.holder(index + way, 1 - side)
        if other is None or not (mate and mate[0] == "spacer"):
            yield of(
                abs(float((item.seat.left, item.seat.right)[side].x.item()) - face),
                seat,
                cover,
                None,
            )
        elif side and (gap := float(other.start.item()) - face) > _SAME:
            ends, sizes = mounting.designs.ends[0], mounting.designs.diameter[0]
            under = sizes[(ends[1:] > face + _SAME) & (ends[:-1] < face + gap - _SAME)]
            outer = max(cover, length(other.abutment.item()))
            yield of(gap, length(under.max(initial=0.0) or seat), outer, None)
