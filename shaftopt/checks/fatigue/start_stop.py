"""Starting and stopping, which no study counts: it is named where it could break the shaft."""

from collections.abc import Iterator

import numpy as np

from shaftopt.analysis.load_cycles import LoadCycles
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array
from shaftopt.checks.constraint import Note
from shaftopt.checks.fatigue import din743, shigley
from shaftopt.study.model.fatigue import Fatigue

_NAMED = 1.05  # times the limit, and times the worst cycle that was judged at the section


def notes(responses: Responses, asked: Fatigue) -> Iterator[Note]:
    study, stations = responses.study, responses.stations
    if not study.rotating or study.crank:  # a crank's stress counts as fully reversed
        return
    yield Note("assumption", "Starts and stops are not counted as cycles of torque or thrust.")
    named = responses.share_of(_past_the_limit)[0]
    if named.any():
        name = stations.segment_name((0, 0, int(named.argmax())))
        yield Note(
            "unchecked",
            "Fatigue from starting and stopping: if that is frequent, the safety factor in "
            f'"{name}" falls to {asked.safety_factor / named.max():.2f}. To judge it, add a '
            "continuous [[case]] with reverse = true and factor = 0.001.",
        )


def _past_the_limit(responses: Responses) -> Array:
    """The utilisation of a start and a stop where it is to be named, or 0: (designs, sections)."""
    asked = responses.study.fatigue
    assert asked is not None
    cycles = LoadCycles(responses.stations, asked)
    counted = [*cycles.continuous, *[True] * cycles.reverses, False]
    cycles.add_start_and_stop()
    din = asked.method == "din-743"
    inverse = din743.endless(cycles) if din else shigley.endless(responses, cycles)
    used = asked.safety_factor * inverse
    return np.asarray(used[-1] * (used[-1] > _NAMED * np.maximum(used[counted].max(axis=0), 1.0)))
