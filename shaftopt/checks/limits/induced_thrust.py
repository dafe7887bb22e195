"""The thrust that an opposed pair of bearings induces, and which the shaft carries between them.

It depends on the bearings that are chosen, so the limits on stress leave it out. It is named
where it would take one of them past its limit.
"""

from collections.abc import Iterator
from copy import copy

import numpy as np

from shaftopt.analysis.loads import NO_THRUST
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array
from shaftopt.checks.constraint import Note
from shaftopt.checks.limits import fatigue, strength
from shaftopt.study.model.study import Study
from shaftopt.units.display import show


def notes(responses: Responses) -> Iterator[Note]:
    if not (pair := _pair(responses.study)):
        return
    if (largest := np.abs(responses.share_of(_tension)).max()) < NO_THRUST:
        return
    yield Note(
        "assumption",
        "A tapered bearing induces a thrust of 0.5 Fr/Y, and a 40° ball bearing one of Fr. That "
        "loads the bearings and what holds them, but is left out of the shaft's stress, buckling "
        "and critical speeds.",
    )
    loaded, without = responses.share_of(_with_and_without)
    if not loaded:
        return
    kind, used = max(loaded, key=lambda each: each[1].max())
    if used.max() > max(1.0, *(each.max() for _, each in without)):
        column = int(used.max(axis=(0, 1)).argmax())
        first, second = (responses.study.bearings[i].name for i in pair)
        yield Note(
            "unchecked",
            f"The thrust of {show(largest, 'N', responses.study.units)} that bearings "
            f'"{first}" and "{second}" induce in the shaft: with it, {kind} in '
            f'"{responses.stations.segment_name((0, 0, column))}" comes to '
            f"{used.max():.1%} of its limit.",
        )


def _pair(study: Study) -> list[int]:
    return [i for i, bearing in enumerate(study.bearings) if bearing.opposes]


def _tension(responses: Responses) -> Array:
    """At each section. Between the pair it is the lesser of their two axial loads.

    It is a tension where they are back to back, and a compression where they are face to face.
    """
    first, second = _pair(responses.study)
    own, other = (responses.bearing_selection.bearings[i] for i in (first, second))
    at, middle = responses.designs.at("bearings"), responses.stations.middle
    between = 1.0 * (middle > at[:, first, None]) - (middle > at[:, second, None])
    return np.asarray(between * own.direction * np.minimum(own.rating.axial, other.rating.axial))


def _with_and_without(responses: Responses) -> list[list[tuple[str, Array]]]:
    """The kind and the utilisation of each limit on stress: with the thrust, and as judged."""
    loaded = copy(responses)
    loaded.stations = stations = copy(responses.stations)
    stations.tension, stations.thrust = stations.tension + _tension(responses), True
    with np.errstate(all="ignore"):
        return [
            [
                (c.kind, c.utilisation)
                for c in (*strength.constraints(own), *fatigue.constraints(own))
            ]
            for own in (loaded, responses)
        ]
