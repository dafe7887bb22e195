"""The speeds and frequencies that a result gives beside its critical speeds."""

import math

import numpy as np

from shaftopt.analysis.estimates import hand_estimates
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array
from shaftopt.checks.limits.whirl import RPM
from shaftopt.results.records import Dynamics


def rpm(speeds: Array, count: int) -> list[tuple[float, ...]]:
    """The finite speeds of each of so many designs. One row may serve them all."""
    rows = np.broadcast_to(speeds * RPM, (count, speeds.shape[-1])).tolist()
    return [tuple(filter(math.isfinite, row)) for row in rows]


def dynamics(responses: Responses) -> list[Dynamics]:
    """Those of each design of a batch."""
    count, square = responses.designs.count, responses.arrays.square
    torsional = [()] * count if square else rpm(responses.torsional_frequencies, count)
    if not responses.whirls:
        return [Dynamics(torsional_rpm=each) for each in torsional]
    found, levels = {}, responses.resolutions
    for modes in set(levels):
        rotor = responses.rotor(modes)
        at_rest = rpm(rotor.critical_speeds(0)[0], count)
        # Supports that differ by direction mix both kinds of whirl, and all are critical speeds.
        mixed = len(rotor.planes) > 1
        backward = [()] * count if mixed else rpm(rotor.critical_speeds(-1)[0], count)
        estimates = np.broadcast_to(hand_estimates(rotor) * RPM, (count, 2)).tolist()
        for i in (i for i, level in enumerate(levels) if level == modes):
            rayleigh, dunkerley = (None if math.isnan(each) else each for each in estimates[i])
            found[i] = Dynamics(backward[i], at_rest[i], torsional[i], rayleigh, dunkerley)
    return [found[i] for i in range(count)]
