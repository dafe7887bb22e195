"""A box of stock sizes: narrowed by what lighter designs must meet, then listed or split."""

import itertools
from dataclasses import replace

import numpy as np

from shaftopt.arrays import Array, Mask
from shaftopt.frozen import frozen
from shaftopt.search.lower_bound.chain import Chain, Costs
from shaftopt.search.lower_bound.cut_pool import CutPool
from shaftopt.search.lower_bound.step_springs import PairSprings, SpringRanges
from shaftopt.search.lower_bound.subproblem import (
    Subproblem,
    apply_minimum_diameters,
    by_pair,
    step_springs,
)

_MOST_PAIRS = 6000
_FIRST_PAIRS = 600  # with more, a box is narrowed once before its pairs of sizes are tried


@frozen
class Box:
    """Holds every passing design of its sizes that is lighter than a ceiling."""

    cut_pool: CutPool
    sizes: list[Array]
    chain: Chain
    springs: PairSprings | None  # None where steps are rigid, or the pairs of sizes too many
    centre: Array  # the diameters about which the cuts are exact
    cheapest: Array  # those that minimise the Lagrangian
    tried: int  # how many sizes there were when their sections were last tried
    bound: float = 0.0
    untried: bool = False  # its pairs of sizes were put off

    @classmethod
    def of(cls, cut_pool: CutPool, sizes: list[Array], centre: Array) -> "Box":
        chain, springs = _sections(cut_pool.subproblem, sizes, _FIRST_PAIRS)
        box = cls(cut_pool, sizes, chain, springs, centre, centre, sum(map(len, sizes)))
        return box if _pairs(sizes) <= _FIRST_PAIRS else replace(box, untried=True)

    def _keeping(self, kept: list[Mask]) -> "Box | None":
        if not all(each.any() for each in kept):
            return None
        sizes = [sizes[ok] for sizes, ok in zip(self.sizes, kept, strict=True)]
        springs = self.springs and self.springs.keeping(kept)
        return replace(self, sizes=sizes, chain=self.chain.keeping(kept), springs=springs)

    def narrowed(self, ceiling: float) -> "Box | None":
        """None if nothing in it can pass under the ceiling."""
        box, subproblem = self, self.cut_pool.subproblem
        for turn in range(2 + self.untried):
            count = sum(map(len, box.sizes))
            if count < 0.6 * box.tried or (turn and box.untried):  # less is now unknown
                chain, paired = _sections(subproblem, box.sizes, _MOST_PAIRS)
                box = replace(box, chain=chain, springs=paired, tried=count, untried=False)
            cut_pool = box.cut_pool.touching(box.cheapest, 1.0 if box.cut_pool.held else 0.7)
            centre = np.clip(box.centre, [s[0] for s in box.sizes], [s[-1] for s in box.sizes])
            spread = subproblem.spread(box.sizes)
            springs = box.springs or (SpringRanges.of(spread) if subproblem.flexible else None)
            terms = cut_pool.terms([spread], box.sizes, springs, centre, ceiling)
            chain = replace(box.chain, cuts=terms)
            cut_pool = replace(cut_pool, weights=chain.multipliers(cut_pool.weights, ceiling))
            value, picks = chain.cheapest(cut_pool.weights)
            cheapest = np.array([s[pick] for s, pick in zip(box.sizes, picks, strict=True)])
            box = replace(box, cut_pool=cut_pool, chain=chain, centre=centre, cheapest=cheapest)
            box = replace(box, bound=max(box.bound, value))
            if (smaller := box._keeping(chain.promising(cut_pool.weights, ceiling))) is None:
                return None
            box = smaller
        return box

    def listed(self, ceiling: float, most: int) -> tuple[Array, float]:
        """The diameters of the designs that may pass, and the mass up to which they are all."""
        most = most * 50 // max(50, *map(len, self.sizes))
        chosen, reach = self.chain.survivors(self.cut_pool.weights, ceiling, most)
        return np.column_stack([s[chosen[:, i]] for i, s in enumerate(self.sizes)]), reach

    def sides(self) -> list["Box"]:
        return [replace(self, cut_pool=d) for d in self.cut_pool.sides(self.cheapest, self.centre)]

    def halves(self) -> list["Box"]:
        """Split at the segment whose mass is least known."""
        widest = int(np.argmax([np.ptp(mass[np.isfinite(mass)]) for mass in self.chain.mass]))
        sizes = self.sizes[widest]
        lower = sizes <= np.sqrt(sizes[0] * sizes[-1])
        kept = [np.ones(len(each), dtype=bool) for each in self.sizes]
        parts = (self._keeping([*kept[:widest], ok, *kept[widest + 1 :]]) for ok in (lower, ~lower))
        return [part for part in parts if part]


def _pairs(sizes: list[Array]) -> int:
    """How many designs it takes for every pair of sizes to meet at each joint."""
    return max(map(len, sizes[::2])) * max(map(len, sizes[1::2]), default=0)


def _sections(
    subproblem: Subproblem, sizes: list[Array], most_pairs: int
) -> tuple[Chain, PairSprings | None]:
    """What each size weighs, if its sections may pass; which sizes may meet; and their springs."""
    springs_by_pair = None
    spread = subproblem.spread(sizes)
    moment = subproblem.least_moment([spread])
    usable = subproblem.usable(sizes, moment)
    allowed = [np.ones((len(a), len(b)), dtype=bool) for a, b in itertools.pairwise(sizes)]
    if allowed and _pairs(sizes) <= most_pairs:
        pairs = subproblem.pairs(sizes)
        allowed = subproblem.shoulders(pairs, sizes, moment)
        if subproblem.flexible:
            ends = np.array([step_springs(pairs, stiffest) for stiffest in (True, False)])
            springs_by_pair = PairSprings(list(by_pair(ends, sizes)))
    for joint, (left, right) in enumerate(itertools.pairwise(subproblem.owners)):
        if left is not None and left == right:
            rise = subproblem.offsets[joint + 1] - subproblem.offsets[joint]
            allowed[joint] &= np.abs(sizes[joint][:, None] + rise - sizes[joint + 1]) < 1e-12
    apply_minimum_diameters(subproblem, sizes, sizes, usable, allowed)
    masses = subproblem.arrays.material.density * spread.area * spread.lengths
    mass = [np.where(ok, masses[: len(ok), i], np.inf) for i, ok in enumerate(usable)]
    return Chain(
        mass, allowed, Costs([np.zeros((0, len(each))) for each in sizes])
    ), springs_by_pair
