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
from shaftopt.checks.constraint import Constraint, Note
from shaftopt.checks.limits import fatigue, strength
from shaftopt.units.display import show


def notes(responses: Responses) -> Iterator[Note]:
    pair = [i for i, bearing in enumerate(responses.study.bearings) if bearing.opposes]
    if not pair:
        return
    tension = _tension(responses, *pair)
    if (largest := np.abs(tension).max()) < NO_THRUST:
        return
    yield Note(
        "assumption",
        "A tapered bearing induces a thrust of 0.5 Fr/Y, and a 40° ball bearing one of Fr. That "
        "loads the bearings and what holds them, but is left out of the shaft's stress, buckling "
        "and critical speeds.",
    )
    loaded = copy(responses)
    loaded.stations = stations = copy(responses.stations)
    stations.tension, stations.thrust = stations.tension + tension, True
    worst, without = _most_used(loaded), _most_used(responses)
    if worst and without and worst.utilisation.max() > max(without.utilisation.max(), 1.0):
        column = int(worst.utilisation.max(axis=(0, 1)).argmax())
        first, second = (responses.study.bearings[i].name for i in pair)
        yield Note(
            "unchecked",
            f"The thrust of {show(largest, 'N', responses.study.units)} that bearings "
            f'"{first}" and "{second}" induce in the shaft: with it, {worst.kind} in '
            f'"{stations.segment_name((0, 0, column))}" comes to '
            f"{worst.utilisation.max():.1%} of its limit.",
        )


def _tension(responses: Responses, first: int, second: int) -> Array:
    """At each section. Between the pair it is the lesser of their two axial loads.

    It is a tension where they are back to back, and a compression where they are face to face.
    """
    own, other = (responses.bearing_selection.bearings[i] for i in (first, second))
    at, middle = responses.designs.at("bearings"), responses.stations.middle
    between = 1.0 * (middle > at[:, first, None]) - (middle > at[:, second, None])
    return np.asarray(between * own.direction * np.minimum(own.rating.axial, other.rating.axial))


def _most_used(responses: Responses) -> Constraint | None:
    with np.errstate(all="ignore"):
        found = [*strength.constraints(responses), *fatigue.constraints(responses)]
    return max(found, key=lambda each: each.utilisation.max(), default=None)
