"""Each hub has room: for its seat and key, clear of bearings, other hubs and any shoulder."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from shaftopt.analysis.designs import Designs
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array, Index, Number, columns, gather
from shaftopt.caching import kept
from shaftopt.catalog.keys import key_size
from shaftopt.checks.constraint import Constraint, Note, Working, terms
from shaftopt.study.model.parts import Belt, Gear, Part
from shaftopt.study.model.study import Study
from shaftopt.units.display import show

GEOMETRIC = True
_SOURCE = "The assembly must be one that can be made"
_DEDENDUM, _RIM = 1.25, 1.125  # modules; the rim is half a tooth's height (ISO 6336-3)
_TOOTH, _FULL_RIM = 2.25, 1.2  # modules; tooth heights, under which a rim weakens its teeth
_RIM_WITHOUT_MODULE = 0.05  # of the pitch diameter: the same for a gear of 48 teeth


class _Hubs(NamedTuple):
    """Some of a study's parts."""

    parts: Index
    names: list[str]
    half: Array  # of each one's width

    @classmethod
    def of(cls, study: Study, chosen: Callable[[Part], object]) -> "_Hubs":
        own = [(i, part) for i, part in enumerate(study.parts) if chosen(part)]
        half = columns(part.width / 2 for _, part in own)
        return cls(np.array([i for i, _ in own], dtype=int), [p.name for _, p in own], half)

    def centres(self, designs: Designs) -> Array:
        return designs.at("parts").take(self.parts, axis=-1)


def _is_wheel(part: Part) -> bool:
    return part.drive is not None and part.slides_on


@kept
def _kinds(study: Study) -> tuple[_Hubs, _Hubs, _Hubs]:
    """The wheels that slide on, the parts with a width, and those of them that slide on."""

    def wide(part: Part) -> bool:
        return part.kind != "load" and bool(np.any(part.width))

    wheels = _Hubs.of(study, _is_wheel)
    return wheels, _Hubs.of(study, wide), _Hubs.of(study, lambda p: wide(p) and p.slides_on)


def constraints(responses: Responses) -> Iterator[Constraint]:
    designs, study = responses.designs, responses.study
    wheels, hubs, sliding = _kinds(study)
    if wheels.names:
        yield _wheel_size(designs, wheels)
    if study.layout:  # `buildability` knows the faces of the bearings too
        return
    if hubs.names and study.bearings:
        yield _clear_of_bearings(designs, hubs)
    if len(hubs.names) > 1:
        yield _clear_of_each_other(designs, hubs)
    if sliding.names and len(study.segments) > 1:
        yield _clear_of_shoulders(designs, sliding)


def largest_bore(part: Part) -> Number:
    """The largest circle that a wheel's bore, with its keyway, may reach."""
    drive = part.drive
    assert isinstance(drive, Gear | Belt)
    if isinstance(drive, Gear) and drive.module is not None:
        return drive.pitch_diameter - 2 * drive.module * (_DEDENDUM + _RIM * bool(part.keyway))
    return drive.pitch_diameter * (1 - 2 * _RIM_WITHOUT_MODULE * bool(part.keyway))


@kept
def _wheel_room(study: Study) -> tuple[Array | None, Array]:
    """Which of the wheels have a key, if any does, and the largest bore of each."""
    parts = [study.parts[i] for i in _kinds(study)[0].parts]
    keyed = columns(part.keyway is not None for part in parts)
    return keyed if keyed.any() else None, np.maximum(columns(map(largest_bore, parts)), 1e-6)


def _bores(designs: Designs, wheels: _Hubs) -> tuple[Array, Array]:
    """Each wheel's seat, and the height of its key above that."""
    seat, keyed = designs.seats_of_parts(wheels.parts)[1], _wheel_room(designs.study)[0]
    if keyed is None:
        return seat, np.zeros(1)
    key = key_size(designs.study.keys.standard, seat)
    return seat, keyed * (key.height - key.depth)


def _bore_radii(responses: Responses) -> Array:
    """To the top of the key, if there is one: (designs, wheels)."""
    seat, above = _bores(responses.designs, _kinds(responses.study)[0])
    return seat / 2 + above


def notes(responses: Responses) -> Iterator[Note]:
    """A rim that is thin multiplies the stress in the teeth by YB (ISO 6336-3)."""
    study = responses.study
    wheels = (part for part in study.parts if _is_wheel(part))
    for column, part in enumerate(wheels):
        gear = part.drive
        if not (isinstance(gear, Gear) and gear.module and (part.keyway or part.mount)):
            continue
        root, tooth = gear.pitch_diameter / 2 - _DEDENDUM * gear.module, _TOOTH * gear.module
        rim = root - responses.share_of(_bore_radii)[0, column]
        if 0 < rim < _FULL_RIM * tooth:
            yield Note(
                "unchecked",
                f'The rim of "{part.name}": {show(rim, "m", study.units, 3)} under its teeth '
                f"raises their root stress {1.6 * np.log(2.242 * tooth / rim):.2f} times. Rate "
                'the gear with that, or give it a smaller seat or mount = "integral".',
            )


def _wheel_size(designs: Designs, wheels: _Hubs) -> Constraint:
    (seat, above), room = _bores(designs, wheels), _wheel_room(designs.study)[1]
    needed, names = seat + 2 * above, wheels.names
    formula = (
        "D + 2 t ≤ d − 2.5 m, less a rim of 2.25 m over a key; with no module m, d or 0.9 d. "
        "t is the key's height above the seat, and d the pitch diameter"
    )
    return Constraint(
        *("hub size", "m", needed, room, needed / room),
        lambda at: names[at[2]],
        lambda at: Working(formula, terms(at, ("D", seat, "m"), ("t", above, "m")), _SOURCE),
        names=names,
        rule=True,
        remedy="Make the wheel larger or its seat smaller, or cut it "
        'from the shaft with mount = "integral".',
    )


def _clear_of_bearings(designs: Designs, hubs: _Hubs) -> Constraint:
    names, bearings = hubs.names, designs.study.bearings
    gaps = np.abs(hubs.centres(designs) - designs.at("bearings").T[..., None])
    gap = gaps.min(axis=0)
    working = Working("distance to the nearest bearing ≥ half the hub's width", (), _SOURCE)
    return Constraint(
        *("hub clearance", "m", gap, hubs.half, 2 - gap / hubs.half),
        lambda at: f"{names[at[2]]} and bearing {bearings[gaps[:, *at[1:]].argmin()].name}",
        lambda _: working,
        names=names,
        rows=-1 - np.arange(len(names))[None],
        rule=True,
        remedy="The bearing lies inside the hub. Move one of them, or narrow the hub.",
    )


def _clear_of_each_other(designs: Designs, hubs: _Hubs) -> Constraint:
    """Parts at one position are one wheel with several mates, such as an idler."""
    at, (parts, names, half) = hubs.centres(designs), hubs
    gaps, reach = np.abs(at[..., None] - at[:, None]), half[..., None] + half[:, None]
    one_wheel = designs.arrays.together.take(parts, axis=1).take(parts, axis=2)
    overlap = np.where(one_wheel, 0.0, np.maximum(2 - (gaps + 1e-9) / reach, 0.0))
    other, (used, gap, needed) = _at_largest(overlap, gaps, reach + 0 * gaps)
    working = Working("distance between two hubs ≥ half of their two widths", (), _SOURCE)
    return Constraint(
        *("hub overlap", "m", gap, needed, used),
        lambda at: f"{names[at[2]]} and {names[other[at[1:]]]}",
        lambda _: working,
        names=names,
        rows=np.full((1, len(names)), -1),
        rule=True,
        remedy="Move one of them, or narrow it. Give two meshes of one gear the same position.",
    )


def _clear_of_shoulders(designs: Designs, hubs: _Hubs) -> Constraint:
    """A hub fails where it both reaches over another segment and is smaller than that segment."""
    study, at, (parts, names, half) = designs.study, hubs.centres(designs)[..., None], hubs
    seats, ends = designs.seats_of_parts(parts)[0], designs.ends[:, None]
    seat = gather(designs.widest, seats)[..., None]
    offset = np.arange(len(study.segments)) - seats[..., None]
    on_right = offset > 0
    gaps = np.where(on_right, ends[..., :-1] - at, at - ends[..., 1:])
    facing = np.where(on_right, designs.diameter[:, None], designs.end_diameter[:, None])
    overlap = np.minimum(2 - gaps / half[..., None], facing / seat) * (offset != 0)
    other, (used, gap) = _at_largest(overlap, gaps)
    working = Working("distance to a larger segment ≥ half the hub's width", (), _SOURCE)
    return Constraint(
        *("hub seat", "m", gap, half, used),
        lambda at: f"{names[at[2]]} over {study.segments[other[at[1:]]].name}",
        lambda _: working,
        names=names,
        rows=-1 - np.arange(len(names))[None],
        rule=True,
        remedy="The hub reaches over a larger segment. Move it, or lengthen its seat.",
    )


def _at_largest(*tables: Array) -> tuple[Index, list[Array]]:
    """Where along its last axis the first table is largest, and each table's value there."""
    place = tables[0].argmax(axis=-1)
    flat = place + np.arange(0, tables[0].size, tables[0].shape[-1]).reshape(place.shape)
    return place, [each.take(flat) for each in tables]
