"""The wall of hollow sections, under keyways and grooves, and the metal that joins two of them."""

from collections.abc import Iterator

import numpy as np

from shaftopt.analysis import cuts
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array, Index, columns, gather, pick
from shaftopt.checks.constraint import At, Constraint, Note, Working, shortfall, terms
from shaftopt.checks.sections import section_constraint
from shaftopt.mechanics.bores import joined_pieces, unreachable
from shaftopt.study.model.study import Study
from shaftopt.text import either, quote

DEFAULT_WALL = 0.05  # of the diameter
_SOME_METAL = 5e-5  # of the diameter
_DEEPEST_KEYWAY = 0.5  # of the wall. Past it the shear flow under the keyway more than doubles
_SHARED = 0.98  # of the smaller diameter: the largest bore at a step


def least_wall(study: Study, diameter: Array, segment: Index | None = None) -> Array:
    """`min_wall`, or else the default on each segment whose bore the search chooses."""
    if study.limits.min_wall is not None:
        return np.asarray(study.limits.min_wall + np.zeros(diameter.shape))
    share = columns(DEFAULT_WALL * each.free_bore for each in study.segments)
    return np.asarray(diameter * (share if segment is None else gather(share, segment)))


def constraints(responses: Responses) -> Iterator[Constraint]:
    if not responses.arrays.hollow:
        return
    yield _wall(responses)
    if responses.arrays.keyed:
        yield _keyway_depth(responses)
    if len(responses.study.segments) > 1:
        yield joint(responses)


def _bore_under_cuts(responses: Responses) -> Array:
    """The end of a keyway, a thread or a spline can also break into the next segment's bore."""
    stations, designs = responses.stations, responses.designs
    if not cuts.feel_joints(designs):
        return np.asarray(stations.bore)
    cut = stations.cut_depth > 0
    cut[:, 2 * stations.places :] = False  # the sections between two places
    at = np.flatnonzero(cut.any(axis=0))
    near = cuts.nearest_bore(designs, cuts.gaps(designs, designs.places[:, at % stations.places]))
    bore: Array = stations.bore.copy()
    bore[:, at] = np.maximum(bore[:, at], near * cut[:, at])
    return bore


def _wall(responses: Responses) -> Constraint:
    stations, stated = responses.stations, responses.study.limits.min_wall
    least = least_wall(responses.study, stations.outer, stations.segment)
    bore = _bore_under_cuts(responses)
    wall = (stations.outer - bore) / 2 - stations.cut_depth
    hollow = bore > 0

    def working(at: At) -> Working:
        sizes = ("D", stations.outer, "m"), ("d", bore, "m")
        basis = "5% of the diameter, at a free bore" if stated is None else "min_wall"
        given = terms(at, *sizes, ("cut", stations.cut_depth, "m"))
        return Working("wall = (D − d)/2 − cut", given, f"The least wall: {basis}")

    # A solid section has no wall to fail; it keeps its figure so that a bore can open smoothly.
    used = shortfall(np.maximum(least, _SOME_METAL * stations.outer), wall)
    return Constraint(
        *("wall", "m", wall, least, np.where(hollow, used, np.minimum(used, 1.0))),
        stations.describe,
        working,
        rows=np.where(hollow & (least > 0), stations.segment, -1),
        position=lambda at: pick(stations.x, at),
        of_wall=True,
        by_section=True,
        remedy="Make the bore smaller, or state another min_wall in [limits].",
    )


def _keyway_depth(responses: Responses) -> Constraint:
    """A keyway's factors are a solid bar's, which do not hold once it cuts most of a wall."""
    stations = responses.stations
    depth = stations.keyway_depth
    allowed = _DEEPEST_KEYWAY * (stations.outer - stations.bore) / 2

    def working(at: At) -> Working:
        sizes = terms(at, ("D", stations.outer, "m"), ("d", stations.bore, "m"))
        return Working("depth ≤ (D − d)/4", sizes, "A keyway's factors are those of a solid bar")

    found = section_constraint(responses, "keyway depth", "m", depth, allowed, working)
    hollow = stations.bore > 0
    found.utilisation = np.where(hollow, found.utilisation, np.minimum(found.utilisation, 1.0))
    found.rows = np.where(hollow & stations.keyed, stations.segment, -1)
    found.of_wall = True
    found.remedy = "The keyway cuts most of the wall. Make the bore smaller under it."
    return found


def joint(responses: Responses) -> Constraint:
    """The ring that two segments share. Its stress is in the factors of the bore's step."""
    designs, segments = responses.designs, responses.study.segments
    joints = designs.joints
    bore, diameter = np.maximum(joints.left.bore, joints.right.bore), joints.small.diameter
    used = bore / (_SHARED * diameter)
    return Constraint(
        *("joint", "m", bore, _SHARED * diameter),
        np.where(joints.bore_steps, used, np.minimum(used, 1.0)),
        lambda at: f"{segments[at[2]].name} to {segments[at[2] + 1].name}",
        lambda at: Working(
            "larger bore ≤ 0.98 × smaller diameter",
            terms(at, ("d", bore, "m"), ("D", diameter, "m")),
            "Two segments must share some metal",
        ),
        rows=np.where(joints.bore_steps, 0, -1),
        position=lambda at: float(designs.ends[at[1], at[2] + 1]),
    )


def notes(responses: Responses) -> Iterator[Note]:
    yield from responses.of_shape(_notes)


def _notes(responses: Responses) -> Iterator[Note]:
    if not responses.arrays.hollow:
        return
    designs, names = responses.designs, [quote(each.name) for each in responses.study.segments]
    bores = designs.bore[0], designs.end_bore[0]
    pieces, hidden = joined_pieces(*bores), unreachable(*bores)
    for at in np.flatnonzero(np.diff(pieces)):
        yield Note(
            "unchecked",
            f"The bore is a closed cavity, so {names[at]} and {names[at + 1]} must be made apart "
            "and joined. The strength of that weld or fit is not checked; its stress is that of "
            "one piece of metal.",
        )
    if hidden.any():
        where = either([names[i] for i in np.flatnonzero(hidden)], "and")
        yield Note(
            "unchecked",
            f"No tool can reach the bore of {where} from an end, since a smaller bore lies on "
            "each side of it. How it is made is not checked.",
        )
