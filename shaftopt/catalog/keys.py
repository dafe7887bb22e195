"""Parallel keys by shaft diameter."""

from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from shaftopt.arrays import Array, Mask, Number
from shaftopt.catalog.tables import SLACK, metres, table

Standard = Literal["din-6885", "ansi-b17.1"]


class KeySize(NamedTuple):
    """A key and its seat, in m."""

    width: Array
    height: Array
    depth: Array  # of the seat in the shaft, from the uncut circle
    in_range: Mask


@cache
def _columns(standard: Standard) -> Array:
    entry = table("keys")[standard]
    return np.array([[metres(value, entry["unit"]) for value in row] for row in entry["rows"]]).T


@cache
def key_steps(standard: Standard) -> tuple[float, ...]:
    """The diameters in m just above which the key changes, the table's two ends included.

    >>> key_steps("din-6885")[:4]
    (0.006, 0.008, 0.01, 0.012)
    """
    entry = table("keys")[standard]
    return (metres(entry["over"], entry["unit"]), *_columns(standard)[0].tolist())


def key_size(standard: Standard, diameter: Number) -> KeySize:
    """The standard key for each diameter in m. ANSI keys are the square ones.

    ANSI measures half the key's height at the side of the seat, so the depth from the uncut
    circle is H/2 + (D − √(D² − W²))/2.

    Outside the table the key is the one that counts least and the seat the one that cuts most:
    below it, the first key shrinks with the shaft and its seat stays (up to half the diameter);
    above it, the last key stays and its seat deepens with the shaft.

    >>> [float(value) for value in key_size("din-6885", 0.04)[:3]]
    [0.012, 0.008, 0.005]
    """
    columns, steps = _columns(standard), key_steps(standard)
    d = np.asarray(diameter, dtype=float)
    nudged = d / (1 + SLACK)
    width, height, depth = columns[1:].take(columns[0, :-1].searchsorted(nudged), axis=1)
    in_range = (nudged > steps[0]) & (nudged <= steps[-1])
    if not in_range.all():
        shrink = np.minimum(d / steps[0], 1.0)
        width, height = width * shrink, height * shrink
        depth = np.where(in_range, depth, depth * np.maximum(d / steps[-1], 1.0))
    if table("keys")[standard].get("depth_at_side"):
        depth = depth + (d - np.sqrt(d * d - width * width)) / 2
    depth = np.minimum(depth, d / 2)
    return KeySize(np.asarray(width), np.asarray(height), np.asarray(depth), np.asarray(in_range))


def smooth_depth(standard: Standard, diameter: Array, least: Array) -> Array:
    """A seat depth without jumps, for diameters known to be `least` or more; never too deep.

    It is exact while the key is that of `least`, and then runs straight from the top of each key's
    range to the top of the next.

    >>> smooth_depth("din-6885", np.array([0.025, 0.034]), np.array(0.024)).round(5).tolist()
    [0.004, 0.0045]
    """
    exact, (steps, at_steps) = key_size(standard, diameter).depth, _depths_at_steps(standard)
    band, first = (steps.searchsorted(d / (1 + SLACK)) for d in (diameter, least))
    smooth = np.minimum(np.interp(diameter, steps, at_steps), exact)
    return np.where((band <= first) | (band == len(steps)), exact, smooth)


@cache
def _depths_at_steps(standard: Standard) -> tuple[Array, Array]:
    steps = np.array(key_steps(standard))
    return steps, key_size(standard, steps).depth


def corner_radius(standard: Standard, diameter: Number) -> Array | None:
    """The radius of a keyway's bottom corners in m; None where the standard gives none.

    Just above a change of key it rises over 0.3% of the diameter, so that stress has no jump.

    >>> corner_radius("din-6885", np.array([0.03, 0.031])).tolist()
    [0.00025, 0.0004]
    """
    if "corners" not in table("keys")[standard]:
        return None
    return np.asarray(np.interp(diameter, *_corners(standard)))


@cache
def _corners(standard: Standard) -> tuple[Array, Array]:
    entry = table("keys")[standard]
    tops, radii = np.array([[metres(v, entry["unit"]) for v in row] for row in entry["corners"]]).T
    return np.outer(tops, [1 + SLACK, 1.003]).ravel()[:-1], radii.repeat(2)[1:]
