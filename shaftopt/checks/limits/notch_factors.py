"""Where a stated notch factor and the drawn notch disagree, and where a chart's range ends."""

from collections.abc import Iterator, Sequence

import numpy as np

from shaftopt.analysis.notch_factors import groove_factors
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Number, pick
from shaftopt.checks.constraint import Note
from shaftopt.mechanics import notches
from shaftopt.units.display import show

_AGREEMENT = 1.1
_STEEP = np.tan(np.radians(15))  # a taper's slope, past which beam theory overstates its stiffness


def _disagreement(
    place: str, stated: Sequence[float | None], found: Sequence[Number], radius: str
) -> Iterator[Note]:
    for key, own, values in zip(("kt", "kts"), stated, found, strict=False):
        drawn = pick(values, (0, 0, 0))
        if own is None or 1 / _AGREEMENT <= drawn / own <= _AGREEMENT:
            continue
        yield Note(
            "warning",
            f"{place} states {key} = {own:g}, but its {radius} radius gives {drawn:.2f}. "
            "The stated factor is used. Change the radius, or leave the factor out.",
        )
        if drawn > own:
            yield Note("unchecked", f"{place}: the drawn notch is sharper than its stated {key}.")


def _shoulders(responses: Responses) -> Iterator[Note]:
    designs, study = responses.designs, responses.study
    joints = designs.joints
    for joint in np.flatnonzero(joints.steps[0] * ~np.isnan(joints.stated[:2, 0]).all(axis=0)):
        index = joint + (not joints.small_left[0, joint])
        segment, radius = study.segments[index], show(joints.fillet[0, joint], "m", study.units)
        found = joints.shoulder_factors[:2, 0, joint]
        place, stated = f'The shoulder of "{segment.name}"', (segment.kt, segment.kts)
        if study.crank and (index == study.crank.pin or {joint, joint + 1} & {*study.crank.webs}):
            continue  # a web is no shoulder of revolution
        if not joints.implied[0, joint]:
            yield from _disagreement(place, stated, list(found), radius)
        elif joints.fillet_runs[0, index] > designs.lengths[0, index] or (
            not joints.bore_steps[0, joint]
            and (found > _AGREEMENT * joints.stated[:2, 0, joint]).any()
        ):
            text = f"{place}: no fillet that fits gives so low a factor as the study states."
            yield Note("unchecked", text)


def _cuts(responses: Responses) -> Iterator[Note]:
    designs, study = responses.designs, responses.study

    def section(group: str, index: int) -> tuple[np.ndarray, np.ndarray]:
        at = designs.at(group)[:, index, None]
        outer = designs.seat_diameters(at)
        return outer, designs.bore_under(outer, designs.seats(at))

    for index, groove in enumerate(study.grooves):
        if groove.type == "u" and groove.radius and (groove.kt or groove.kts):
            outer, bore = section("grooves", index)
            found, radius = (
                groove_factors(groove, outer, bore, outer),
                show(groove.radius, "m", study.units),
            )
            yield from _disagreement(
                f'Groove "{groove.name}"', (groove.kt, groove.kts), found, radius
            )
    for index, part in enumerate(study.parts):
        if (keyway := part.keyway) and keyway.fillet:
            found = notches.keyseat(keyway.type, section("parts", index)[0], keyway.fillet)
            place, radius = f'The keyway of "{part.name}"', show(keyway.fillet, "m", study.units)
            yield from _disagreement(place, (keyway.kt, keyway.kts), found, radius)
    for index, hole in enumerate(study.holes):
        outer, bore = (each.item() for each in section("holes", index))
        said = notches.cross_hole_warning(outer, bore, hole.diameter)
        if said and None in (hole.kt, hole.kts):
            yield Note("warning", f'Hole "{hole.name}": {said}.')


def notes(responses: Responses) -> Iterator[Note]:
    yield from responses.of_shape(_notes)


def _notes(responses: Responses) -> Iterator[Note]:
    designs = responses.designs
    yield from _shoulders(responses)
    yield from _cuts(responses)
    if designs.steps.any() and responses.arrays.square:
        yield Note("assumption", "Shoulder factors are those of a round bar.")
    rise = np.abs(designs.end_diameter - designs.diameter)[0] / 2
    for index in np.flatnonzero(rise > _STEEP * designs.lengths[0]):
        name = responses.study.segments[index].name
        text = f'The taper "{name}" is steeper than 15°, so its stiffness and notch are estimates.'
        yield Note("unchecked", text)
