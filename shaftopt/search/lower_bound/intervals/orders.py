"""The ranges of the positions, cut into cells in which no place passes another.

Within a cell, every length and every moment is a smooth function of the positions. A form is a
constant followed by a weight for each position.
"""

from collections.abc import Iterator
from itertools import islice, pairwise, product
from typing import NamedTuple

import numpy as np

from shaftopt.arrays import Array, distinct

MOST_CELLS = 250
_TOUCHING = 1e-11  # m


class Cell(NamedTuple):
    low: Array
    high: Array
    inside: Array  # positions at which no two places meet; an oblique face may cut the box


def span(forms: Array, low: Array, high: Array) -> tuple[Array, Array]:
    """The least and the greatest value of each form in a box."""
    centre = forms[..., 0] + forms[..., 1:] @ ((low + high) / 2)
    spread = np.abs(forms[..., 1:]) @ ((high - low) / 2)
    return centre - spread, centre + spread


def cells(places: Array, rules: Array, low: Array, high: Array) -> list[Cell] | None:
    """Every order of the `places` in which no form of `rules` is negative; None if too many."""
    first, second = np.triu_indices(len(places), 1)
    faces = _crossing(places[first] - places[second], low, high)
    aligned = np.count_nonzero(faces[:, 1:], axis=-1) == 1
    intervals = []
    for i, ends in enumerate(zip(low, high, strict=True)):
        own = faces[aligned & (faces[:, 1 + i] != 0)]
        cuts = distinct((-own[:, 0] / own[:, 1 + i]).round(13))
        intervals.append(list(pairwise([ends[0], *cuts, ends[1]])))
    boxes = (np.array(box).reshape(-1, 2).T for box in product(*intervals))
    every = (
        Cell(box[0], box[1], inside)
        for box in boxes
        for inside in _interior_points(_crossing(faces[~aligned], *box), rules, *box)
    )
    found = list(islice(every, MOST_CELLS + 1))
    return found if len(found) <= MOST_CELLS else None


def _crossing(forms: Array, low: Array, high: Array) -> Array:
    least, most = span(forms, low, high)
    return forms[(least < -_TOUCHING) & (most > _TOUCHING)]


def _interior_points(faces: Array, rules: Array, low: Array, high: Array) -> Iterator[Array]:
    """One point on each side of each face, wherever there is room."""
    least, most = span(rules, low, high)
    if ((most <= _TOUCHING) & (least < -_TOUCHING)).any():
        return
    if not len(faces):
        yield (low + high) / 2
        return
    point = _deepest(held := _crossing(rules, low, high), low, high)
    stack = [] if point is None else [(held, point, 0)]
    while stack:
        held, point, done = stack.pop()
        if done == len(faces):
            yield point
            continue
        for face in (faces[done], -faces[done]):
            more = np.vstack([held, face])
            found = point if face[0] + face[1:] @ point > 1e-6 else _deepest(more, low, high)
            if found is not None:
                stack.append((more, found, done + 1))


def _deepest(forms: Array, low: Array, high: Array) -> Array | None:
    """The point at which the least of the forms, and of the distances to the box, is largest."""
    from scipy.optimize import linprog

    unit = np.eye(len(low))
    forms = np.vstack([forms, np.column_stack([-low, unit]), np.column_stack([high, -unit])])
    rows = np.column_stack([-forms[:, 1:], np.ones(len(forms))])
    goal = np.append(np.zeros(len(low)), -1.0)
    # In micrometres, so that the solver's own tolerance is far below `_TOUCHING`.
    solved = linprog(goal, rows, 1e6 * forms[:, 0], bounds=(None, None))
    return solved.x[:-1] / 1e6 if solved.x[-1] > 1e6 * _TOUCHING else None
