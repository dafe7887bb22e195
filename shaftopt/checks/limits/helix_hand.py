"""The meshes of one helical gear, such as an idler, must state thrusts that one helix gives."""

from collections.abc import Iterator

import numpy as np

from shaftopt.analysis.loads import thrust_sense
from shaftopt.analysis.responses import Responses
from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.arrays import Array, Mask, columns
from shaftopt.caching import kept
from shaftopt.checks.constraint import Constraint, Working
from shaftopt.study.model.parts import Gear

_SAME_TEETH = 0.005  # the part by which two pitch diameters may differ through rounding
_WORKING = Working(
    "the thrust of one helix turns round with its torque", (), "Shigley, 9th ed., section 13-16"
)


def constraints(responses: Responses) -> Iterator[Constraint]:
    yield from _contradictions(responses.arrays)


@kept
def _contradictions(arrays: StudyArrays) -> list[Constraint]:
    parts = arrays.study.parts
    gears = {
        index: part.drive
        for index, part in enumerate(parts)
        if isinstance(part.drive, Gear) and part.drive.type == "helical"
    }
    if len(gears) < 2:
        return []
    wrong, names = _need_both_hands(arrays, gears), [parts[index].name for index in gears]
    return [
        _one_hand(f"{names[i]} and {names[j]}", 1.0 + wrong[..., i, j, None])
        for i, j in np.argwhere(np.triu(wrong.any(axis=(0, 1))))
    ]


def _need_both_hands(arrays: StudyArrays, gears: dict[int, Gear]) -> Mask:
    """Pairs of meshes of one row of teeth that disagree: (cases, designs or 1, gears, gears).

    Two that share a mate and a torque's direction are the halves of a double helical gear.
    """
    study, own = arrays.study, list(gears)
    torque = arrays.loads.torque[..., own]
    senses = [
        columns(thrust_sense(study, case, case.parts[i], gear) for i, gear in gears.items())
        for case in study.cases
    ]
    hand = torque * np.array(np.broadcast_arrays(*senses))
    size = columns(gear.pitch_diameter for gear in gears.values())
    side = columns(gear.mesh_angle for gear in gears.values())
    one_row = np.abs(size[..., None] / size[:, None] - 1) <= _SAME_TEETH
    opposed = arrays.together[:, own][..., own] & one_row & (_products(hand) < 0)
    one_mate = (np.cos(side[..., None] - side[:, None]) > 1 - 1e-6) & (_products(torque) > 0)
    single = np.asarray(~(opposed & one_mate).any(axis=-1))
    return np.asarray(opposed & single[..., None] & single[..., None, :])


def _products(values: Array) -> Array:
    return np.asarray(values[..., None] * values[..., None, :])


def _one_hand(meshes: str, hands: Array) -> Constraint:
    return Constraint(
        *("helix hands", "", hands, 1.0, hands),
        lambda _: meshes,
        lambda _: _WORKING,
        rows=np.full((1, 1), -1),
        rule=True,
        remedy="These are two meshes of one gear. Its thrusts are opposite where it is driven at "
        "one and drives at the other, and otherwise alike. Turn one thrust round.",
    )
