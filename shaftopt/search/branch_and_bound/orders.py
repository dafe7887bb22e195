"""Rules that keep one diameter above another, which narrow a box without any evaluation."""

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterator
from typing import NamedTuple

import numpy as np

from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.arrays import Array
from shaftopt.checks.limits.assembly import minimum_diameter_limits, sliding_limits
from shaftopt.search.space import Space

_SLACK, _CLEAR = 1e-12, 1e-6  # m


_MOST_PASSES = 100  # orders that contradict each other by a small gap would take very many


class Order(NamedTuple):
    """x[upper] ≥ x[lower] + gap. A side that is a fixed size has the index -1, and counts as 0."""

    upper: int
    lower: int
    gap: float


class Orders:
    """Those of `at_least`, and of the steps and the ways of assembly that a node holds.

    A `relaxed` limit gives none.
    """

    def __init__(self, arrays: StudyArrays, space: Space, relaxed: Container[str]) -> None:
        self._sizes = {i: sizes.tolist() for i, sizes in space.choices.items()}
        affine = np.concatenate([arrays.constants, arrays.weights])
        own = affine[:, arrays.slot["diameters"]][:, [i for i, _ in arrays.minimum_diameters]]
        rules = zip(
            minimum_diameter_limits(arrays),
            (own - affine[:, arrays.slot["minimum_diameters"]]).T,
            strict=True,
        )
        stated = [each for name, row in rules if name not in relaxed for each in _order(row)]
        self._stated = [self._between_sizes(each) for each in stated]
        wider = [a for a, b in zip(self._stated, stated, strict=True) if a.gap > b.gap + _SLACK]
        table = np.reshape(wider, (-1, 3)).T
        self._uppers, self._lowers, self._gaps = *table[:2].astype(int), table[2]
        left, right = arrays.joint_diameters(affine)
        self._joints = [(list(_order(rise)), list(_order(-rise))) for rise in (right - left).T]
        self._diameters = affine[:, arrays.slot["diameters"]]
        ends = affine[:, arrays.slot["ends"]]
        self._seats = [
            None if name in relaxed or arrays.tapered else _seat(space, affine[:, [place]] - ends)
            for name, place in sliding_limits(arrays)
        ]
        self._by_choices: dict[bytes, list[Order]] = {}

    def _between_sizes(self, order: Order) -> Order:
        """With the least gap that two stock sizes can keep: 5 mm where 1 mm is asked, say."""
        upper, lower = self._sizes.get(order.upper), self._sizes.get(order.lower)
        if upper is None or lower is None:
            return order
        above = ((bisect_left(upper, size + order.gap - _SLACK), size) for size in lower)
        gaps = (upper[place] - size for place, size in above if place < len(upper))
        return order._replace(gap=min(gaps, default=order.gap))

    def cuts(self, x: Array) -> Array:
        """Utilisations of the gaps that stock sizes widen: (designs, cuts)."""
        return np.asarray((x[:, self._lowers] + self._gaps) / x[:, self._uppers])

    def _of_choices(self, held: Array) -> list[Order]:
        steps, sides = held[: len(self._joints)].tolist(), held[len(self._joints) :].tolist()
        orders = self._stated.copy()
        for step, (rises, falls) in zip(steps, self._joints, strict=True):
            orders += rises * (step >= 0) + falls * (step <= 0)
        for side in (-1, 1):
            own = {seat for seat, way in zip(self._seats, sides, strict=True) if way == side}
            seat = None  # the nearest, going out towards that end
            for segment in range(self._diameters.shape[-1])[::side]:
                if seat is not None:
                    orders += _order(self._diameters[:, seat] - self._diameters[:, segment])
                seat = segment if segment in own else seat
        return orders

    def narrowed(self, low: Array, high: Array, held: Array) -> tuple[Array, Array] | None:
        """The least box with the same designs in order; None if there is none."""
        if (key := held.tobytes()) not in self._by_choices:
            self._by_choices[key] = self._of_choices(held)
        orders = self._by_choices[key]
        least, most = [*low.tolist(), 0.0], [*high.tolist(), 0.0]
        for _ in range(_MOST_PASSES):
            before = least + most
            for upper, lower, gap in (*orders, *reversed(orders)):
                if least[lower] + gap > most[upper] + _SLACK:
                    return None
                if least[lower] + gap > least[upper] + _SLACK:
                    least[upper] = min(self._at_least(upper, least[lower] + gap), most[upper])
                if most[upper] - gap < most[lower] - _SLACK:
                    most[lower] = max(self._at_most(lower, most[upper] - gap), least[lower])
            if least + most == before:
                break
        return np.array(least[:-1]), np.array(most[:-1])

    def _at_least(self, variable: int, value: float) -> float:
        sizes = self._sizes.get(variable)
        return value if sizes is None else sizes[bisect_left(sizes, value - 2 * _SLACK)]

    def _at_most(self, variable: int, value: float) -> float:
        sizes = self._sizes.get(variable)
        return value if sizes is None else sizes[bisect_right(sizes, value + 2 * _SLACK) - 1]


def _seat(space: Space, past: Array) -> int | None:
    """The segment inside which a place lies in every design, if there is one.

    `past` is how far it lies beyond each end: a constant, then a weight for each variable.
    """
    reach = past[1:] * np.array([space.low, space.high])[..., None]
    least, most = past[0] + reach.min(axis=0).sum(axis=0), past[0] + reach.max(axis=0).sum(axis=0)
    inside = np.flatnonzero((least[:-1] > _CLEAR) & (most[1:] < -_CLEAR))
    return int(inside[0]) if inside.size else None


def _order(excess: Array) -> Iterator[Order]:
    """The order that keeps a constant and some weights on the variables at or over zero, if any."""
    weights = excess[1:]
    upper, lower = ([*np.flatnonzero(weights == sign).tolist(), -1] for sign in (1, -1))
    if 0 < np.count_nonzero(weights) == (upper[0] >= 0) + (lower[0] >= 0):
        yield Order(upper[0], lower[0], -float(excess[0]))
