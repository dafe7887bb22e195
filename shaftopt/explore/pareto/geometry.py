"""The geometry of a front. Points are rows of losses: less is better in every column."""

from itertools import pairwise

import numpy as np

from shaftopt.arrays import Array, Index, Mask, distinct

TIE = 1e-9  # relative differences below this are round-off
_BLOCK = 512
_EVENLY = 20  # so many points are chosen by distance alone


def non_dominated(losses: Array) -> Index:
    """The rows that no other row dominates. Of rows that tie, the first stays.

    >>> non_dominated(np.array([[2.0, 2], [1, 3], [2, 3], [1, 3], [3, 1]])).tolist()
    [0, 1, 4]
    """
    kept = np.empty(0, dtype=int)
    for start in range(0, len(losses), _BLOCK):
        rows = np.concatenate([kept, np.arange(start, min(start + _BLOCK, len(losses)))])
        kept = rows[merged(losses[kept], losses[start : start + _BLOCK])]
    return kept


def merged(front: Array, new: Array) -> Index:
    """`non_dominated` of a front followed by more rows, without comparing the front with itself."""
    fresh = np.flatnonzero(~dominated(new, front))
    covers = _covers(new[fresh], new[fresh])
    fresh = fresh[~(covers & (~covers.T | np.triu(covers, 1))).any(axis=0)]
    old = np.flatnonzero(~_covers(new[fresh], front).any(axis=0))
    return np.concatenate([old, len(front) + fresh])


def dominated(losses: Array, front: Array) -> Mask:
    """Whether some row of the front is as good as each row in every column."""
    return np.asarray(_covers(front, losses).any(axis=0))


def _covers(these: Array, those: Array) -> Mask:
    """Whether each of these rows is as good as each of those in every column."""
    covers = np.ones((len(these), len(those)), dtype=bool)
    for own, other in zip(these.T, those.T, strict=True):
        covers &= own[:, None] <= other + TIE * np.abs(other)
    return covers


def scaled(losses: Array, like: Array | None = None) -> Array:
    """Each column from 0 at its best to 1 at its worst, in `like` if that is given."""
    like = losses if like is None else like
    span = np.ptp(like, axis=0)
    flat = span <= TIE * np.abs(like).max(axis=0)
    return np.asarray((losses - like.min(axis=0)) / np.where(flat, np.inf, span))


def thin(losses: Array, count: int, passes: int = 0, evenly: int = _EVENLY) -> Index:
    """At most `count` rows of a front: its ends, and then the rows farthest from those taken.

    With two objectives, once `evenly` are taken, the rest are those that add most hypervolume. In
    each of the `passes`, each of these is given up and chosen again.
    """
    if len(losses) <= count:
        return np.arange(len(losses))
    points = scaled(losses)
    taken = list(dict.fromkeys(points.argmin(axis=0).tolist()))[:count]
    gap = np.linalg.norm(points[:, None] - points[taken], axis=-1).min(axis=1)
    while len(taken) < count:
        by_area = points.shape[1] == 2 and len(taken) >= evenly
        gain = _added_area(points, taken) if by_area else gap.copy()
        gain[taken] = -1.0
        taken.append(int(gain.argmax()))
        gap = np.minimum(gap, np.linalg.norm(points - points[taken[-1]], axis=-1))
    for _ in range(passes * max(count - evenly, 0) if points.shape[1] == 2 else 0):
        del taken[evenly]
        gain = _added_area(points, taken)
        gain[taken] = -1.0
        taken.append(int(gain.argmax()))
    return np.sort(taken)


def spread(losses: Array, count: int) -> Index:
    """About `count` rows spread along a front, in the order of the first column.

    With two objectives this is a quick stand-in for `thin`. Rows are then evenly spaced in a
    measure that counts the area between neighbours, and a little of their distance.

    >>> spread(np.array([[4.0, 0], [0, 4], [3, 1], [1, 3], [2, 2]]), 3).tolist()
    [1, 4, 0]
    """
    if losses.shape[1] != 2 or len(losses) <= count:
        rows = thin(losses, count)
        return np.asarray(rows[losses[rows, 0].argsort(kind="stable")])
    order = losses[:, 0].argsort(kind="stable")
    steps = np.abs(np.diff(scaled(losses[order]), axis=0))
    along = np.cumsum(np.r_[0.0, np.sqrt(steps.prod(axis=1)) + 0.1 * steps.sum(axis=1)])
    marks = np.linspace(0, along[-1], count)[1:-1]
    # A mark inside a gap takes the rows on both sides of it.
    after = np.searchsorted(along, marks - 1e-12)
    wide = along[after] - along[after - 1] > along[-1] / (count - 1)
    return np.asarray(order[distinct(np.r_[0, after, after[wide] - 1, len(order) - 1])])


def _added_area(points: Array, taken: list[int]) -> Array:
    steps = points[taken][points[taken, 0].argsort()]
    right = np.searchsorted(steps[:, 0], points[:, 0]).clip(1, len(steps) - 1)
    return np.asarray((steps[right, 0] - points[:, 0]) * (steps[right - 1, 1] - points[:, 1]))


def neighbours(losses: Array) -> list[tuple[int, int]]:
    """Pairs of rows with no other between them (the Gabriel graph), the widest apart first.

    >>> neighbours(np.array([[0.0, 9], [9, 0], [1, 7]]))
    [(1, 2), (0, 2)]
    """
    points = scaled(losses)
    square = ((points[:, None] - points) ** 2).sum(axis=-1)
    if points.shape[1] == 2:  # the front is a chain
        chain = points[:, 0].argsort(kind="stable").tolist()
        pairs = [(min(pair), max(pair)) for pair in pairwise(chain)]
    else:
        pairs = [
            (first, int(second))
            for first, own in enumerate(square)
            for second in np.flatnonzero((own + square).min(axis=1) >= own - 1e-15)
            if first < second
        ]
    return sorted(pairs, key=lambda pair: -square[pair])


def knee(losses: Array) -> int | None:
    """The row that stands out farthest from the line, or plane, through the front's scaled ends.

    >>> knee(np.array([[0.0, 10], [2, 3], [5, 2], [10, 0]]))
    1
    """
    if len(losses) < 3:
        return None
    total = scaled(losses).sum(axis=1)
    best = int(total.argmin())
    return None if best in losses.argmin(axis=0) else best
