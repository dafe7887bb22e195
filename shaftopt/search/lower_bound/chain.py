"""Choosing one size for each segment, where only neighbours and a few sums tie them together.

Dynamic programming along the shaft gives the least cost exactly. The sums (cuts) enter by Lagrange
multipliers: any multipliers give a true bound, and good ones give a tight one.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shaftopt.arrays import Array, Index, Mask, Scalar
from shaftopt.frozen import frozen

_SLACK = 1e-9


class Costs(NamedTuple):
    """What each choice adds to a sum. Arrays of cuts have one more axis in front."""

    sizes: list[Array]  # for each segment, by size
    pairs: list[Array] | None = None  # for each joint: (left size, right size)

    def of(self, picks: list[int]) -> Array:
        total = sum(cost[..., i] for cost, i in zip(self.sizes, picks, strict=True))
        joints = zip(self.pairs or (), picks, picks[1:], strict=False)
        return np.asarray(total + sum(cost[..., i, j] for cost, i, j in joints))


@frozen
class Chain:
    mass: list[Array]  # for each segment, by size; infinite where the size cannot pass
    allowed: list[Mask]  # for each joint: (left size, right size)
    cuts: Costs  # a passing design sums each to at most 0

    def keeping(self, kept: list[Mask]) -> "Chain":
        sizes = [cuts[:, ok] for cuts, ok in zip(self.cuts.sizes, kept, strict=True)]
        cuts = Costs(sizes, self.cuts.pairs and kept_pairs(self.cuts.pairs, kept))
        mass = [mass[ok] for mass, ok in zip(self.mass, kept, strict=True)]
        return Chain(mass, kept_pairs(self.allowed, kept), cuts)

    @cached_property
    def _barred(self) -> list[Array]:
        return [np.where(allowed, 0.0, np.inf) for allowed in self.allowed]

    def weighted(self, weights: Array, mass: float = 1.0) -> tuple[list[Array], list[Array]]:
        """`mass` times the mass plus the weighted cuts: by size, and by pair of sizes."""
        own = self.mass if mass else [np.where(np.isinf(each), np.inf, 0.0) for each in self.mass]
        sizes = [each + weights @ cuts for each, cuts in zip(own, self.cuts.sizes, strict=True)]
        if not (self.cuts.pairs and weights.any()):
            return sizes, self._barred
        joints = zip(self._barred, self.cuts.pairs, strict=True)
        return sizes, [
            barred + (weights @ cuts.reshape(len(cuts), -1)).reshape(barred.shape)
            for barred, cuts in joints
        ]

    def through(self, weights: Array) -> list[Array]:
        """For each size of each segment, the least cost of a whole shaft that has it."""
        sizes, pairs = self.weighted(weights)
        ahead, before = _to_go(sizes, pairs), np.zeros(len(sizes[0]))
        found = [ahead[0]]
        for own, pair, rest in zip(sizes[:-1], pairs, ahead[1:], strict=True):
            before = (pair.T + (before + own)).min(axis=-1)
            found.append(before + rest)
        return found

    def promising(self, weights: Array, ceiling: float) -> list[Mask]:
        """The sizes that some passing design under the ceiling may have."""
        least = zip(self.through(0 * weights), self.through(weights), strict=True)
        return [np.maximum(*both) < ceiling for both in least]

    def cheapest(self, weights: Array) -> tuple[float, list[int]]:
        sizes, pairs = self.weighted(weights)
        ahead = _to_go(sizes, pairs)
        picks = [int(ahead[0].argmin())]
        for pair, rest in zip(pairs, ahead[1:], strict=True):
            picks.append(int((pair[picks[-1]] + rest).argmin()))
        return float(ahead[0][picks[0]]), picks

    def multipliers(self, weights: Array, ceiling: float) -> Array:
        """Better multipliers, by subgradient steps aimed at a known mass."""
        best, best_weights, stride, idle = -np.inf, weights, 1.0, 0
        for _ in range(60 if len(weights) else 0):
            value, picks = self.cheapest(weights)
            idle += 1
            if value > best:
                best, best_weights, idle = value, weights, 0
            if not value < ceiling:
                break
            if idle == 3:
                stride, idle = stride / 2, 0
            slope = self.cuts.of(picks)
            slope = np.where((weights > 0) | (slope > 0), slope, 0.0)
            if not slope.any():
                break
            target = min(ceiling, 2 * abs(best))
            weights = np.maximum(weights + stride * (target - value) / (slope @ slope) * slope, 0.0)
        return best_weights

    def survivors(self, weights: Array, ceiling: float, most: int) -> tuple[Index, float]:
        """Every choice of sizes that may pass and weigh less than the ceiling returned.

        The ceiling comes down wherever more than `most` partial choices would have to be kept.
        """
        # The mass, the Lagrangian, and then each cut alone.
        costs = [self.weighted(0 * weights), self.weighted(weights)]
        costs += [self.weighted(alone, mass=0.0) for alone in np.eye(len(weights))]
        ahead = [_to_go(*cost) for cost in costs]
        picks: Index = np.zeros((1, 0), dtype=int)
        sums = np.zeros((len(costs), 1))
        for i, sizes in enumerate(self.mass):
            last = picks[:, -1] if i else np.zeros(1, dtype=int)
            links = [pairs[i - 1] if i else np.zeros((1, len(sizes))) for _, pairs in costs]
            least = np.maximum(*(sums[k][:, None] + (links[k] + ahead[k][i])[last] for k in (0, 1)))
            parent, size = np.nonzero(least < ceiling)
            for k in range(2, len(costs)):
                kept = sums[k, parent] + links[k][last[parent], size] + ahead[k][i][size] <= _SLACK
                parent, size = parent[kept], size[kept]
            if len(parent) > most:
                estimate = least[parent, size]
                ceiling = float(np.partition(estimate, most)[most])
                parent, size = parent[estimate < ceiling], size[estimate < ceiling]
            added = [
                own[i][size] + link[last[parent], size]
                for (own, _), link in zip(costs, links, strict=True)
            ]
            picks, sums = np.column_stack([picks[parent], size]), sums[:, parent] + np.array(added)
        return picks[sums[0] < ceiling], ceiling


def _to_go(sizes: list[Array], pairs: list[Array]) -> list[Array]:
    """For each size of each segment, the least cost of it and all to its right."""
    found = [sizes[-1]]
    for own, pair in zip(sizes[-2::-1], pairs[::-1], strict=True):
        found.append(own + (pair + found[-1]).min(axis=-1))
    return found[::-1]


def kept_pairs(tables: list[NDArray[Scalar]], kept: list[Mask]) -> list[NDArray[Scalar]]:
    """Of a table for each joint, the rows and the columns of the sizes that are kept."""
    joints = zip(tables, kept, kept[1:], strict=False)
    return [table[..., left, :][..., right] for table, left, right in joints]
