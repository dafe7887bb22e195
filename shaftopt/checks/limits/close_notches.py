"""Notches that lie too close: to each other, to a bearing or to an end of the shaft."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from shaftopt.analysis.cuts import groove_reach
from shaftopt.analysis.designs import Designs
from shaftopt.analysis.responses import Responses
from shaftopt.checks.constraint import Note
from shaftopt.text import either, quote

_TOUCHING = 1e-9  # m
_SHORTEST_KEY = 0.5  # of the diameter


class _Span(NamedTuple):
    name: str
    start: float
    end: float

    def near(self, others: list["_Span"], clear: float) -> list[str]:
        start, end = self.start - clear + _TOUCHING, self.end + clear - _TOUCHING
        return [other.name for other in others if other.start < end and other.end > start]


def _centred(name: str, at: float, reach: float) -> _Span:
    return _Span(name, at - reach, at + reach)


def _keyways(designs: Designs) -> list[_Span]:
    ends = designs.at("keyway_starts")[0], designs.at("keyway_ends")[0]
    return [
        _Span(f"the keyway of {quote(part.name)}", start, end)
        for (part, _), start, end in zip(designs.arrays.keyed, *ends, strict=True)
    ]


def _grooves(designs: Designs) -> list[_Span]:
    return [
        _centred(
            f"groove {quote(each.name)}",
            at,
            float((each.width or 0.0) / 2 if each.type == "thread" else groove_reach(each)),
        )
        for each, at in zip(designs.study.grooves, designs.at("grooves")[0], strict=True)
    ]


def _holes(designs: Designs) -> list[_Span]:
    pairs = zip(designs.study.holes, designs.at("holes")[0], strict=True)
    return [_centred(f"hole {quote(each.name)}", at, each.diameter / 2) for each, at in pairs]


def _steps(designs: Designs) -> list[_Span]:
    names, joints = [quote(each.name) for each in designs.study.segments], designs.joints
    found = []
    for i in np.flatnonzero((designs.steps[0] != 0) | joints.bore_steps[0]):
        at, step = designs.ends[0, i + 1], designs.steps[0, i]
        fillet = joints.fillet[0, i]
        name = f"the step from {names[i]} to {names[i + 1]}"
        found.append(_Span(name, at - fillet * (step > 0), at + fillet * (step < 0)))
    return found


def notes(responses: Responses) -> Iterator[Note]:
    yield from responses.of_shape(_notes)


def _notes(responses: Responses) -> Iterator[Note]:
    designs = responses.designs
    yield from _keyways_without_room(designs)
    if designs.study.holes or designs.study.grooves:
        yield from _combined(designs)
        yield from _misplaced(designs)


def _keyways_without_room(designs: Designs) -> Iterator[Note]:
    """A keyway with no length is judged at one section, which a search can make a thin collar."""
    ends, places = designs.ends[0], designs.at("keyway_starts")
    seats = zip(_keyways(designs), designs.seat_diameters(places)[0], strict=True)
    for keyway, diameter in seats:
        thinner = designs.widest[0] < diameter - _TOUCHING
        left = ends[1:][thinner & (ends[1:] <= keyway.start)].max(initial=ends[0])
        right = ends[:-1][thinner & (ends[:-1] >= keyway.end)].min(initial=ends[-1])
        short = right - left < _SHORTEST_KEY * diameter and right - left < ends[-1] - ends[0]
        if short and keyway.start == keyway.end:
            yield Note(
                "unchecked",
                f"The length of {keyway.name}: its seat is too short for a key, so the keyway "
                "would run into a thinner segment, which was not judged. State the part's width.",
            )


def _combined(designs: Designs) -> Iterator[Note]:
    """A hole's own stress has fallen to 7% at one diameter from its edge (Kirsch)."""
    study = designs.study
    keyways = _keyways(designs)
    grooves = _grooves(designs)
    close = [
        (span, span.near(keyways, 0.0))
        for span, groove in zip(grooves, study.grooves, strict=True)
        if groove.type in ("u", "retaining-ring")
    ]
    others = [*grooves, *keyways, *(_steps(designs) if len(study.segments) > 1 else [])]
    holes = zip(study.holes, _holes(designs), strict=True)
    for hole, span in sorted(holes, key=lambda pair: pair[0].diameter):
        close.append((span, span.near(others, hole.diameter)))
        others.append(span)
    for span, names in close:
        if names:
            yield Note(
                "unchecked",
                f"The combined notch of {either([span.name, *names], 'and')}: they lie close "
                "enough to raise each other's stress, and each was judged alone. Move them apart.",
            )


def _misplaced(designs: Designs) -> Iterator[Note]:
    """A bearing is judged at its centre, on a plain seat, and a hole with metal all round it."""
    centres = zip(designs.study.bearings, designs.at("bearings")[0], strict=True)
    bearings = [_centred(f"bearing {quote(each.name)}", at, 0.0) for each, at in centres]
    for span in _grooves(designs):
        if names := span.near(bearings, 0.0):
            yield Note(
                "unchecked",
                f"The seat of {either(names, 'and')}: {span.name} lies under its middle, and it "
                "was judged as if on a plain seat. Move the groove beside the bearing.",
            )
    ends = [_centred("end", at, 0.0) for at in designs.ends[0, [0, -1]]]
    for span in _holes(designs):
        if span.near(ends, 0.0):
            yield Note(
                "unchecked",
                f"The slot that {span.name} makes: it breaks out of the end of the shaft, and was "
                "judged as a closed hole. Move it in.",
            )
