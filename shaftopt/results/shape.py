"""The shape of one judged design, as the drawing must show it."""

import math

import numpy as np

from shaftopt.analysis.mounted import nearest_ring
from shaftopt.analysis.notch_factors import KEYWAY_CORNER, keyway_corner
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array, Index, Mask
from shaftopt.catalog.keys import KeySize
from shaftopt.checks.limits import keys
from shaftopt.mechanics.bores import joined_pieces
from shaftopt.mechanics.notches import keyseat_fillet
from shaftopt.results.records import GrooveResult, KeyResult, SegmentResult
from shaftopt.study.model.parts import Keyway
from shaftopt.study.model.shaft import Groove
from shaftopt.study.model.study import Study

_RAMP = math.tan(math.radians(15))  # out of an undercut (DIN 509)
_FINEST = {"si": 1e-5, "us": 0.0254e-3}  # the step to which an implied fillet is rounded up


def length(value: float | np.floating) -> float:
    """Without the noise of sums and unit conversions."""
    return round(float(value), 14)


def _largest_by_segment(values: Array, counted: Mask, on_left: Mask) -> list[float | None]:
    """Of a value at each joint: the largest that belongs to each segment."""
    found = np.maximum(
        np.append(values * (counted & on_left), 0), np.append(0, values * (counted & ~on_left))
    )
    return [length(value) or None for value in found]


def segments(responses: Responses) -> tuple[SegmentResult, ...]:
    designs = responses.designs
    joints, study = designs.joints, designs.study
    step = _FINEST[study.units]
    radius = np.where(joints.implied, np.ceil(joints.fillet / step) * step, joints.fillet)[0]
    rounded = joints.steps[0] != 0
    if joints.corner_factors is not None:
        rounded |= joints.corner_factors[0, 0] > 1
    fillets = _largest_by_segment(radius, rounded, joints.small_left[0])
    wider_left = (joints.left.bore > joints.right.bore)[0]
    bore_fillets = _largest_by_segment(joints.bore_fillet[0], joints.bore_steps[0], wider_left)
    masses = designs.arrays.material.density * designs.area[0] * designs.lengths[0]
    pieces = joined_pieces(designs.bore[0], designs.end_bore[0]).tolist()
    return tuple(
        SegmentResult(
            name=segment.name,
            start_m=length(designs.ends[0, i]),
            end_m=length(designs.ends[0, i + 1]),
            diameter_m=length(designs.diameter[0, i]),
            bore_m=length(designs.bore[0, i]),
            fillet_m=fillets[i],
            mass_kg=float(masses[i]),
            end_diameter_m=length(designs.end_diameter[0, i]) if segment.end_diameter else None,
            end_bore_m=length(designs.end_bore[0, i]) if segment.end_diameter else None,
            bore_fillet_m=bore_fillets[i],
            piece=pieces[i],
            roughness_m=segment.roughness,
            fit=segment.fit,
        )
        for i, segment in enumerate(study.segments)
    )


def _groove_width(groove: Groove, diameter: float) -> float:
    if groove.span is not None:
        return float(groove.span)
    if groove.radius is None or groove.type == "retaining-ring":
        return nearest_ring(diameter).groove_width
    return 1.2 * groove.radius + groove.depth / _RAMP  # an undercut


def grooves(responses: Responses) -> tuple[GrooveResult, ...]:
    """One that would reach past an end of its segment lies against that end."""
    designs = responses.designs
    places = designs.at("grooves")
    found = []
    for groove, at, seat in zip(
        designs.study.grooves, places[0], designs.seats(places)[0], strict=True
    ):
        half = _groove_width(groove, float(designs.diameter[0, seat])) / 2
        start, end = designs.ends[0, seat : seat + 2]
        middle = min(max(at, start + half), end - half)
        edges = length(max(middle - half, start)), length(middle + half)
        found.append(
            GrooveResult(groove.name, groove.type, int(seat), *edges, groove.depth, groove.radius)
        )
    return tuple(found)


def _corner(study: Study, keyway: Keyway, diameter: Array) -> float:
    """As stated, or the least that gives a stated factor, or else the standard's."""
    corner = keyway_corner(study, keyway, diameter)
    if keyway.fillet is None and keyway.kt is not None and keyway.type == "end-milled":
        step = _FINEST[study.units]
        corner = math.ceil(keyseat_fillet(keyway.kt, float(diameter)) / step) * step
    return length(float(KEYWAY_CORNER * diameter if corner is None else corner))


def _key_seats(responses: Responses) -> tuple[Array, KeySize, Array, Index]:
    """For each keyed part: its seat's diameter, its key, the length in metal, and its segment."""
    designs, (diameter, key) = responses.designs, keys.sizes(responses)
    seats = designs.seats_of_parts([i for i, p in enumerate(designs.study.parts) if p.keyway])[0]
    return diameter, key, keys.seated(responses, diameter, key), seats


def keyways(responses: Responses) -> tuple[KeyResult, ...]:
    designs, keyed = responses.designs, responses.arrays.keyed
    if not keyed:
        return ()
    diameter, key, seated, seats = responses.share_of(_key_seats)
    return tuple(
        KeyResult(
            part=part.name,
            width_m=float(key.width[0, i]),
            height_m=float(key.height[0, i]),
            depth_m=keyway.depth or float(key.depth[0, i]),
            length_m=min(
                keyway.key_length or keyway.length or part.width, round(float(seated[0, i]), 12)
            ),
            from_m=length(designs.at("keyway_starts")[0, i]),
            to_m=length(designs.at("keyway_ends")[0, i]),
            fillet_m=_corner(designs.study, keyway, diameter[0, i]),
            segment=int(seats[0, i]),
            type=keyway.type,
        )
        for i, (part, keyway) in enumerate(keyed)
    )
