"""Stations along a shaft, sorted for each design of a batch."""

from functools import lru_cache

import numpy as np

from shaftopt.arrays import Array, Index, gather
from shaftopt.caching import cached_property

SAME_PLACE = 1e-10  # of the shaft's length: closer stations differ by rounding alone


@lru_cache(maxsize=64)
def _is_joint(places: int, segments: int) -> Index:
    index = np.arange(places)
    return ((index > 0) & (index < segments)).astype(np.intp)


class Mesh:
    """Nodes at the given places, of which the first `segments + 1` are the segment ends.

    Nothing is merged: an element may have no length, which costs the flexibility method no
    accuracy. Element i runs from node i to node i + 1, and the last one is always empty.
    A place on a joint goes to the left of it where `tie` is 1, and to the right where it is -1.
    """

    def __init__(self, places: Array, segments: int, tie: Array | None = None) -> None:
        keys = places
        if tie is not None:
            keys = places.copy()
            keys[:, 1:segments] += tie * (
                1e-3 * SAME_PLACE * (places[:, segments, None] - places[:, :1])
            )
        self.order = keys.argsort(axis=-1, kind="stable")
        self.node_of = np.empty_like(self.order)  # place -> node
        self.node_of[np.arange(len(keys))[:, None], self.order] = np.arange(keys.shape[-1])
        self.x = gather(places, self.order)
        self.h = np.zeros(self.x.shape)
        np.subtract(self.x[:, 1:], self.x[:, :-1], out=self.h[:, :-1])
        self.length = self.x[:, -1:] - self.x[:, :1]
        self.segment: Index = _is_joint(keys.shape[-1], segments).take(self.order).cumsum(axis=-1)

    def per_element(self, per_segment: Array) -> Array:
        return gather(per_segment, self.segment)

    def per_node(self, values: Array, first: int) -> Array:
        """Spread values that belong to the places from `first` on over the nodes."""
        full = np.zeros((*values.shape[:-1], self.x.shape[-1]))
        full[..., first : first + values.shape[-1]] = values
        return gather(full, self.order)

    @cached_property
    def sides(self) -> tuple[Index, Index]:
        """For each place, the nearest element with some length on its left, and on its right.

        An end of the shaft has -1, or the number of nodes, on its outer side.
        """
        count = self.x.shape[-1]
        real = self.h > SAME_PLACE * self.length
        index = np.arange(count)
        left = np.full(self.x.shape, -1)
        left[:, 1:] = np.maximum.accumulate(np.where(real, index, -1), axis=-1)[:, :-1]
        right = np.minimum.accumulate(np.where(real, index, count)[:, ::-1], axis=-1)[:, ::-1]
        return gather(left, self.node_of), gather(right, self.node_of)
