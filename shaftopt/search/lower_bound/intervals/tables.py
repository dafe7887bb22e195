"""What each size of each segment weighs, how stiff it is, and the moment that it can carry.

A continuous range is cut into cells. A cell weighs what its thinnest, most hollow member does, and
is as strong as its thickest, most solid one.
"""

from typing import NamedTuple

import numpy as np

from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.arrays import Array, Index
from shaftopt.catalog.keys import key_steps
from shaftopt.checks.limits.wall import least_wall
from shaftopt.mechanics.sections import section
from shaftopt.search.batching import Budget, MaterialCase
from shaftopt.search.branch_and_bound.roots import undecided
from shaftopt.search.costs import design_cost
from shaftopt.search.lower_bound.intervals.meshes import CellMeshes
from shaftopt.search.lower_bound.step_springs import SpringRanges
from shaftopt.search.lower_bound.subproblem import Subproblem, by_pair, step_springs
from shaftopt.search.space import Space

_CELL, _ALL_CELLS = 0.002, 1500  # the finest, over the diameter; the most for all segments
_MOST_SIZES = 400  # a longer list is treated as a range
_MOST_PAIRED = 36  # sizes of each segment
# The compliances of a step, none of them negative: see `mechanics.beam`. Only a tube has the last
# three, of which two are the positive and the negative part of x.
SPRINGS = ("bending", "torsion", "x up", "x down", "shear")


class Sizes:
    """The cells of every segment: `thin` and `thick` are (segments, cells), padded with the last.

    Attributes:
        owners: The variable that each diameter follows, or None.
        stock: Whether each cell is a single size.
        rules: (own, other, margin) for each rule own ≥ other + margin between two segments.
        least: The constant that each diameter must reach.
    """

    def __init__(self, arrays: StudyArrays, space: Space) -> None:
        slot = arrays.slot["diameters"]
        self.offsets = arrays.constants[0, slot]
        self.owners = [int(c.argmax()) if c.any() else None for c in arrays.weights[:, slot].T]
        keys = np.array(key_steps(arrays.study.keys.standard))
        cells = [
            _cells(space, owner, offset, keys, max(_ALL_CELLS // len(self.owners), 64))
            for owner, offset in zip(self.owners, self.offsets, strict=True)
        ]
        self.count = np.array([each.shape[-1] for each in cells])
        index = np.arange(self.count.max())
        padded = [each[:, np.minimum(index, each.shape[-1] - 1)] for each in cells]
        self.thin, self.thick = np.array(padded).swapaxes(0, 1)
        self.stock = bool((self.thin == self.thick).all())
        self.least = np.zeros(len(cells))
        self.rules = [
            (own, other, self.offsets[own] - self.offsets[other])
            for own, owner in enumerate(self.owners)
            for other, same in enumerate(self.owners)
            if own != other and owner is not None and owner == same
        ]
        for own, rule in arrays.minimum_diameters:
            terms, margin = rule.diameter.terms, rule.diameter.constant
            if not terms:
                self.least[own] = max(self.least[own], margin)
            self.rules += [
                (own, other, margin - self.offsets[other])
                for other, owner in enumerate(self.owners)
                if own != other and tuple(terms) == ((owner, 1.0),)
            ]

    def between(self, ends: Array, first: Index, last: Index) -> list[Array]:
        return [row[a : b + 1] for row, a, b in zip(ends, first, last, strict=True)]


def _cells(space: Space, owner: int | None, offset: float, keys: Array, finest: int) -> Array:
    """(thin and thick, cells). No cell spans a change of key."""
    if owner is None:
        return np.full((2, 1), offset)
    if 0 < len(space.choices.get(owner, ())) <= _MOST_SIZES:
        return np.tile(np.maximum(offset + space.choices[owner], 1e-6), (2, 1))
    least, most = (max(offset + end[owner], 1e-6) for end in (space.low, space.high))
    count = min(int(np.ceil(np.log(most / least) / _CELL)), finest)
    edges = np.geomspace(least, most, count + 1)
    edges = np.sort(np.concatenate([[least], edges, keys[(keys > least) & (keys < most)]]))
    return np.array([edges[:-1], edges[1:]])


class Pairs(NamedTuple):
    """For each joint, tables by (left size, right size), for the sizes from `first` to `last`."""

    first: Index
    last: Index
    capacity: list[Array]  # (cases, left and right side, ...)
    springs: list[Array]  # (least and most, `SPRINGS`, ...)


class Tables:
    """For one material case, one order of the sections and one box of bores and fillets.

    They cover the sizes from `first` to `last`, along their last axis.

    Attributes:
        exact: Whether sizes, bores and fillets are single values, so that shoulders are known.
        by_thin: (fields, segments, sizes): the least mass per length, the three greatest
            flexibilities, the greatest spring of a step in bending and in torsion, the greatest
            extra length in bending, the greatest bore ratio and the least mean diameter.
        by_thick: The greatest mass and rotary inertia per length, the least flexibilities, and the
            greatest mean diameter.
        capacity: (alone and with all smaller sizes, cases, sections, sizes): a moment above which
            the section surely fails. It is negative where the section fails under any.
    """

    def __init__(
        self,
        material_case: MaterialCase,
        meshes: CellMeshes,
        sizes: Sizes,
        box: tuple[Array, Array],
        covered: tuple[Index, Index],
        budget: Budget,
    ) -> None:
        """`box` holds the least and the greatest design, at the same positions."""
        self.meshes, self.sizes, self.budget, self.first = meshes, sizes, budget, covered[0]
        self.exact = sizes.stock and len(sizes.count) > 1 and bool((box[0] == box[1]).all())
        self.pairs: Pairs | None = None
        self.visits = 0
        # Only stated factors count here, and fatigue feels those least at the smallest fillet.
        self.strong = Subproblem(material_case, box[0])
        arrays = self.strong.arrays
        thin, thick = (sizes.between(ends, *covered) for ends in (sizes.thin, sizes.thick))
        strong = self.strong.spread(thick, _stated_steps(material_case))
        # The least wall bounds the bore, and area then still rises with the diameter.
        hollow = Subproblem(material_case, box[1])
        light, widest = hollow.spread(thin), hollow.spread(thick)
        narrowest = self.strong.spread(thin)
        self.sheared = hollow.sheared
        ratio = np.maximum(light.bore / light.diameter, widest.bore / widest.diameter)
        wall = least_wall(arrays.study, light.diameter)
        light.bore = np.maximum(np.minimum(light.bore, light.diameter - 2 * wall), 0.0)
        light.area, light.inertia = section(light.diameter, light.bore, arrays.square)
        springs = SpringRanges.of(light).limits * self.strong.flexible
        density = arrays.material.density
        in_shear = springs[0] / light.flexibilities[0], ratio, narrowest.diameter + narrowest.bore
        self.by_thin = np.array(
            [density * light.area, *light.flexibilities, *springs, *in_shear]
        ).mT
        heavy = density * strong.area, density * strong.inertia
        self.by_thick = np.array([*heavy, *strong.flexibilities, widest.diameter + widest.bore]).mT
        capacity = self.strong.capacity(strong, *meshes.known).mT
        self.capacity = np.array([capacity, np.maximum.accumulate(capacity, axis=-1)])
        self._charge(strong.count)

    def _charge(self, rows: int) -> None:
        cases = len(self.meshes.cases)
        self.budget.charge(
            0, 2 + cases * (1.0 + 0.25 * rows * design_cost(self.strong.arrays.study))
        )

    def pair(self, first: Index, last: Index) -> None:
        """Work out the shoulders between these sizes, or between the smallest of them."""
        last = np.minimum(last, first + _MOST_PAIRED - 1)
        if self.pairs and (self.pairs.first <= first).all() and (self.pairs.last >= last).all():
            return
        subproblem, sizes = self.strong, self.sizes.between(self.sizes.thick, first, last)
        designs = subproblem.pairs(sizes)
        designs.lengths = self.meshes.shortest_lengths + 0 * designs.lengths
        found = subproblem.capacity(designs, *self.meshes.known)
        places, count = subproblem.arrays.place_count, subproblem.count
        sides = np.stack([found[..., 1:count], found[..., places + 1 : places + count]], axis=1)
        ends = [step_springs(designs, stiffest) for stiffest in (True, False)]
        springs = np.array([each[:2] + each[2:] for each in ends])
        if self.sheared:
            assert designs.joints.shear_springs is not None
            cross, shear = designs.joints.shear_springs
            kept = springs[:, 0] / np.maximum(springs[1, 0], 1e-300)  # the share of extra length
            in_shear = np.broadcast_arrays(
                np.maximum(cross, 0), np.maximum(-cross, 0), kept * shear
            )
            springs = np.concatenate([springs, np.stack(in_shear, axis=1)], axis=1)
        self.pairs = Pairs(first, last, list(by_pair(sides, sizes)), list(by_pair(springs, sizes)))
        self._charge(2 * designs.count)


def _stated_steps(material_case: MaterialCase) -> Array:
    """The steps that the study forces and whose factors it states; NaN for the others."""
    study = material_case.evaluator.study
    steps = undecided(material_case)[: len(study.segments) - 1]
    stated = np.array([None not in (s.kt, s.kts) for s in study.segments])
    known = (steps != 0) & np.where(steps > 0, stated[:-1], stated[1:])
    if study.fatigue and study.fatigue.method != "shigley":
        known[:] = False  # under DIN 743 a stated factor is only a minimum
    return np.where(known, steps, np.nan)
