"""The least fillet that gives a shoulder its stated factors: `notch_model.step`, inverted.

A search asks for this at every joint of every design, so it is tabulated once for each pair of
factors, against the height of the shoulder and the wall, and interpolated. The factor that the
fillet then has is within 0.3% of the stated one, unless the fillet is at an end of its range.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from shaftopt.arrays import Array, Index
from shaftopt.mechanics import notch_model

RANGE = (0.002, 0.5)  # of the diameter
_LOG_RANGE = np.log(RANGE)
_SOLVED_RANGE = (_LOG_RANGE[0] - 1.0, _LOG_RANGE[1] + 0.5)  # wider, so the table has no kink
# The table's axes, over the diameter: ln(h/(1 + h)) for a height h, and ln of the wall.
_HEIGHTS, _WALLS = np.linspace(-10.0, 0.0, 101)[:-1], np.linspace(np.log(0.5), np.log(0.005), 24)
_BAND = 8  # of the walls are tabulated at a time, since few shafts need the thin ones


Pairs = tuple[tuple[float, float], ...]  # kt and kts; a factor that is not stated is infinite


def for_factors(pairs: Pairs, which: Index | int, d: Array, D: Array, bore: Array) -> Array:
    """The fillet in m of each step from d to D, for the one of the `pairs` that it states.

    >>> d, D, bore = np.array([[0.05], [0.06], [0.0]])
    >>> fillet = for_factors(((2.0, np.inf),), 0, d, D, bore)
    >>> round(float(notch_model.step(d, D, fillet).outer[0, 0]), 2)
    2.0
    """
    walls = 1
    if np.count_nonzero(bore):
        row, down = _cell(np.log(np.maximum(0.5 - 0.5 * bore / d, 1e-30)), _WALLS)
        walls = ((int(row.max()) + 1) // _BAND + 1) * _BAND
    table = _tables(pairs, walls)
    at, along = _cell(np.log(np.maximum((D - d) / (D + d), 1e-30)), _HEIGHTS)
    at = at + which * (walls * len(_HEIGHTS))
    if walls == 1:
        low, high = table.take(at, axis=1)
    else:
        at += row * len(_HEIGHTS)
        near = table.take(at, axis=1)
        low, high = near + down * (table.take(at + len(_HEIGHTS), axis=1) - near)
    found = low + along * (high - low)
    return np.asarray(np.exp(np.minimum(np.maximum(found, _LOG_RANGE[0]), _LOG_RANGE[1])) * d)


def _cell(values: Array, axis: Array) -> tuple[Index, Array]:
    """The interval of an evenly spaced axis that holds each value, and the share of the way."""
    place = np.fmin(np.fmax((values - axis[0]) / (axis[1] - axis[0]), 0.0), len(axis) - 1.0)
    index = np.minimum(place.astype(int), len(axis) - 2)
    return index, place - index


@lru_cache(maxsize=16)
def _tables(pairs: Pairs, walls: int) -> Array:
    """Those of the pairs end to end, over the same at the next height."""
    bands = [(first, min(first + _BAND, walls)) for first in range(0, walls, _BAND)]
    flat = np.concatenate([_table(*pair, *band).ravel() for pair in pairs for band in bands])
    return np.array([flat, np.roll(flat, -1)])


@lru_cache(maxsize=256)
def _table(kt: float, kts: float, first: int, stop: int) -> Array:
    """ln(r/d) at some of the `_WALLS` and at all `_HEIGHTS`."""
    share, bore = np.exp(_HEIGHTS), 1 - 2 * np.exp(_WALLS[first:stop, None])
    wanted = np.maximum(np.array([kt, kts]) - 1, 1e-6)[:, None, None]

    def excess(log_ratio: Array) -> Array:
        step = notch_model.step(1.0, (1 + share) / (1 - share), np.exp(log_ratio), bore)
        return np.asarray(np.log(((step.outer[:2] - 1 + 1e-9) / wanted).max(axis=0)))

    return _falling_root(excess, np.full((len(bore), len(share)), np.log(0.05)), *_SOLVED_RANGE)


def _falling_root(function: Callable[[Array], Array], x: Array, low: float, high: float) -> Array:
    """Where a falling, nearly straight function is 0, by secants."""
    y, slope = function(x), np.full(x.shape, -0.6)
    for _ in range(4):
        moved = np.clip(x - y / slope, low, high)
        found = function(moved)
        apart = np.abs(moved - x) > 1e-9
        secant = (found - y) / np.where(apart, moved - x, 1.0)
        x, y, slope = moved, found, np.where(apart, np.minimum(secant, -0.2), slope)
    return np.asarray(np.clip(x - y / slope, low, high))
