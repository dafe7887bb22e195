"""Why each segment of a buildable shaft is there, in words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from shaftopt.analysis.bearings.seats import TOUCHING
from shaftopt.analysis.mounted import Mounted, Mounting
from shaftopt.arrays import rows_of
from shaftopt.checks.constraint import Constraint
from shaftopt.checks.limits.bearing_life import designation
from shaftopt.results.records import SegmentResult
from shaftopt.text import either

_GOVERNS = 0.85  # the utilisation from which a limit is named as a reason
_CUTS = {"ring": "a retaining ring", "nut": "a lock nut", "spacer": "a spacer"}


def with_reasons(
    segments: tuple[SegmentResult, ...],
    mounting: Mounting,
    judged: Sequence[Constraint],
    design: int,
) -> tuple[SegmentResult, ...]:
    """`mounting` is that of one design, whose place in the batch that was `judged` is given."""
    if mounting.study.layout is None:
        return segments
    return tuple(
        replace(
            segment,
            reason="; ".join(_roles(mounting, i, segment)) or _free(mounting, judged, design, i),
        )
        for i, segment in enumerate(segments)
    )


def _called(mounting: Mounting, item: Mounted) -> str:
    for i, bearing in enumerate(mounting.study.bearings):
        if bearing.name == item.name:
            name = designation(bearing, mounting.responses.bearing_selection.bearings[i])
            return f"the {name} ({item.name})" if name else f"bearing {item.name}"
    return item.name


def _roles(mounting: Mounting, number: int, segment: SegmentResult) -> Iterator[str]:
    items = list(enumerate(mounting.items))
    for index, item in items:
        if item.seat.segment.item() == number:
            holders = [each[0] for side in (0, 1) if (each := mounting.holder(index, side))]
            cuts = [_CUTS[each] for each in holders if each in ("ring", "nut")]
            cuts = ["two retaining rings"] if cuts == [_CUTS["ring"]] * 2 else cuts
            noun = "land for" if item.kind == "seal" else "root of" if item.integral else "seat for"
            yield f"{noun} {_called(mounting, item)}" + (
                f", with {either(cuts, 'and')}" if cuts else ""
            )
    for index, item in items:
        for side, edge in enumerate((segment.end_m, segment.start_m)):
            held = mounting.holder(index, side)
            if held and held[0] == "shoulder" and abs(item.face(side).item() - edge) <= TOUCHING:
                noun = "abutment" if item.kind == "bearing" else "shoulder"
                yield f"{noun} for {_called(mounting, item)}"


def _free(mounting: Mounting, judged: Sequence[Constraint], design: int, number: int) -> str:
    """A section that carries nothing is as small as its own stress or the whole shaft allows."""
    own = mounting.responses.stations.segment[0] == number
    local: dict[str, float] = {}
    whole: dict[str, float] = {}
    for each in judged:
        used = np.nan_to_num(rows_of(each.utilisation, np.array([design]))).max(
            axis=(0, 1), initial=0.0
        )
        seated = each.names is not None and each.position is None  # such as a key, or a bearing
        if each.by_section:
            local[each.kind] = float(used[own].max(initial=0.0))
        elif not (each.rule or seated):
            whole[each.kind] = max(whole.get(each.kind, 0.0), float(used.max(initial=0.0)))
    reasons = [
        max(found, key=found.__getitem__)
        for found in (local, whole)
        if max(found.values(), default=0) >= _GOVERNS
    ]
    text = f"free section, sized by {either(reasons, 'and')}" if reasons else "free section"
    diameter, middle = (
        mounting.designs.diameter[0, number],
        mounting.designs.ends[0, number : number + 2].mean(),
    )
    widest = mounting.designs.ends[0, mounting.designs.diameter[0].argmax() + 1]
    passing = [
        item
        for item in mounting.items
        if item.slides and item.seat.diameter.item() > diameter
        if middle < item.start.item() < widest or widest <= item.start.item() < middle
    ]
    if passing:
        nearest = min(passing, key=lambda item: abs(item.start.item() - middle))
        text += f"; {_called(mounting, nearest)} slides over it"
    return text
