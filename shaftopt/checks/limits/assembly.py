"""Each bearing and part can slide to its seat from one end, and `at_least` is met."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from shaftopt.analysis.crank.throw import webs
from shaftopt.analysis.designs import Designs
from shaftopt.analysis.hubs import Hub
from shaftopt.analysis.mounted import outside_diameter
from shaftopt.analysis.responses import Responses
from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.arrays import Array, Index, gather
from shaftopt.caching import kept
from shaftopt.checks.constraint import At, Constraint, Working, limit_name, terms
from shaftopt.study.model.study import Study

AT_LEAST, ASSEMBLY = "at_least", "assembly"
_MANY_PAIRS = 400  # of things and segments, past which their limits would swamp a local solve
GEOMETRIC = True  # needs no loads, so a search may screen designs with it


@kept
def _sliding_things(study: Study) -> list[tuple[int, str]]:
    """Each bearing and part that must slide to its seat, with its index among them all."""
    if not study.limits.assembly or len(study.segments) < 3 or study.layout:
        return []  # with [layout], `buildability` has a stricter rule
    slides = [not bearing.split for bearing in study.bearings] + [p.slides_on for p in study.parts]
    names = [each.name for each in study.bearings] + [each.name for each in study.parts]
    return [(i, name) for i, name in enumerate(names) if slides[i]]


def sliding_names(study: Study) -> list[str]:
    return [name for _, name in _sliding_things(study)]


def sliding_limits(arrays: StudyArrays) -> list[tuple[str, int]]:
    """For each thing that slides on, the name of its limit and its column among the places."""
    first = arrays.slot["bearings"].start
    return [(limit_name(ASSEMBLY, name), first + i) for i, name in _sliding_things(arrays.study)]


def constraints(responses: Responses) -> Iterator[Constraint]:
    if responses.arrays.minimum_diameters:
        yield _minimum_diameters(responses)
    if things := _sliding_things(responses.study):
        yield _sliding(responses, things)


def _minimum_diameter_names(arrays: StudyArrays) -> list[str]:
    segments = arrays.study.segments
    return [f"{segments[i].name} ≥ {floor.text}" for i, floor in arrays.minimum_diameters]


def minimum_diameter_limits(arrays: StudyArrays) -> list[str]:
    """The name of each `at_least` as a limit."""
    return [limit_name(AT_LEAST, name) for name in _minimum_diameter_names(arrays)]


def _minimum_diameters(responses: Responses) -> Constraint:
    minimum_diameters = responses.arrays.minimum_diameters
    diameter = responses.designs.diameter[:, [segment for segment, _ in minimum_diameters]]
    needed = responses.designs.raw("minimum_diameters")
    names = _minimum_diameter_names(responses.arrays)
    return Constraint(
        AT_LEAST,
        "m",
        diameter,
        needed,
        needed / diameter,
        lambda at: names[at[2]],
        lambda at: Working(names[at[2]], terms(at, ("D", diameter, "m")), "Stated in the study"),
        names=names,
        rule=True,
    )


class _Ways(NamedTuple):
    """What lies on the way of each sliding thing. Arrays are (designs, things)."""

    seats: Index
    seat: Array  # its diameter
    across: Array  # the size of each segment: (designs, segments)
    own: Array | None  # on a taper, the two ends of its own seat

    @classmethod
    def of(cls, designs: Designs, things: list[tuple[int, str]]) -> "_Ways":
        crank, across, (seats, seat) = designs.study.crank, designs.widest, designs.mounted_seats
        if len(things) < seats.shape[-1]:
            chosen = [index for index, _ in things]
            seats, seat = seats[:, chosen], seat[:, chosen]
        index, own = np.arange(across.shape[-1]), None
        if designs.arrays.tapered:
            ends = gather(np.array([designs.diameter, designs.end_diameter]), seats)
            own = np.where(ends[0] == ends[1], 0.0, ends)
        for hub in (Hub(designs, number) for number in range(len(designs.arrays.hubs))):
            if hub.mount.kind == "integral":
                across = np.maximum(across, (index == hub.segment) * outside_diameter(hub))
        if crank:  # nothing slides past a web
            across = across + crank.radius * webs(crank, len(index))
        return cls(seats, seat, across, own)

    def obstacles(self) -> Array:
        """The largest size on the way from the left end, and from the right end."""
        left, right = both = np.zeros((2, *self.across.shape))
        left[:, 1:] = np.maximum.accumulate(self.across, axis=-1)[:, :-1]
        right[:, :-1] = np.maximum.accumulate(self.across[:, :0:-1], axis=-1)[:, ::-1]
        found = gather(both, self.seats)
        return found if self.own is None else np.maximum(found, self.own)


def easier_sides(designs: Designs) -> Array:
    """`FixedChoices.sides` for the end from which each thing slides on more easily."""
    if not (things := _sliding_things(designs.study)):
        return np.zeros((designs.count, 0))
    left, right = _Ways.of(designs, things).obstacles()
    return np.where(left <= right, -1.0, 1.0)


def _to_next_seat(seats: Index, sides: Array) -> Array:
    """Segments to the nearest seat on each thing's way whose own thing comes from the same end.

    Whatever lies beyond is no larger than that seat, so it needs no limit of its own.
    """
    apart = (seats[:, None] - seats[..., None]) * sides[..., None]
    alike = (apart > 0) & (sides[:, None] == sides[..., None])
    return np.asarray(np.where(alike, apart, np.inf).min(axis=-1))


def _sliding(responses: Responses, things: list[tuple[int, str]]) -> Constraint:
    designs, names = responses.designs, [name for _, name in things]
    seats, seat, across, own = ways = _Ways.of(designs, things)
    index = np.arange(across.shape[-1])
    if designs.fixed_choices.sides is None:
        obstacle = np.minimum(*ways.obstacles())
    else:  # with its end given, each segment on a part's way is a smooth limit of its own
        sides = designs.fixed_choices.sides
        offset = index - seats[..., None]
        ahead = offset * sides[..., None]
        on_the_way = across[:, None] * (ahead > 0)
        if seats.shape[-1] * len(index) > _MANY_PAIRS and own is None:
            on_the_way *= ahead <= _to_next_seat(seats, sides)[..., None]
        if own is not None:
            on_the_way += (offset == 0) * (own[0] * (sides < 0) + own[1] * (sides > 0))[..., None]
        obstacle = on_the_way.reshape(len(seats), -1)
        seat, names = seat.repeat(len(index), axis=-1), [name for name in names for _ in index]

    def working(index: At) -> Working:
        return Working(
            "largest diameter on the way from the better end ≤ seat",
            terms(index, ("on the way", obstacle, "m"), ("seat", seat, "m")),
            "Hubs and bearings are in one piece",
        )

    return Constraint(
        ASSEMBLY,
        "m",
        obstacle,
        seat,
        obstacle / seat,
        lambda index: names[index[2]],
        working,
        names=names,
        rule=True,
        remedy="If it is made in two halves, state split = true on the bearing, or "
        "assembly = false in [limits].",
    )
