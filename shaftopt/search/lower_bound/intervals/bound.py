"""Best-first branch and bound on boxes of positions, sizes, bores and redundant moments."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from shaftopt.arrays import Array, Index, Mask, distinct
from shaftopt.search.batching import Budget, MaterialCase, by_band
from shaftopt.search.lower_bound import whirl_cuts
from shaftopt.search.lower_bound.coverage import plain_rotor
from shaftopt.search.lower_bound.intervals import splitting
from shaftopt.search.lower_bound.intervals.boxes import Boxes, OpenBoxes, box_type
from shaftopt.search.lower_bound.intervals.meshes import CellMeshes
from shaftopt.search.lower_bound.intervals.open_sizes import OpenSizes
from shaftopt.search.lower_bound.intervals.relaxation import ANY_MOMENT, Relaxation, corner_count
from shaftopt.search.lower_bound.intervals.tables import Sizes, Tables
from shaftopt.search.lower_bound.intervals.whirl import OVER, UNDER
from shaftopt.search.space import Space

_MOST_OPEN = 150_000  # boxes, which keeps the memory under about 100 MB
_BATCH, _BATCH_SIZE = 96, 250_000  # boxes, and the entries of their tables
_REACH = 0.4  # of the gap: a box further above the lowest is left for later


@dataclass
class Region:
    """A material case, one order of the sections, and a box of bores and fillets."""

    material_case: MaterialCase
    group: int
    low: Array
    high: Array
    tables: Tables | None = None
    halves: list[int] | None = None


class IntervalBound:
    """Bounds the mass of a study that `coverage` understands. Each call of `bound` goes on.

    Args:
        about: A design near the lightest, about which the first cuts are made.
        whirl: Whether to bound each side of the first critical speed by itself.
        judge: Gives the least passing mass among some designs, and may lower the ceiling.
    """

    def __init__(
        self,
        material_cases: list[MaterialCase],
        space: Space,
        budget: Budget,
        about: Array,
        judge: Callable[[MaterialCase, Array], float],
        whirl: bool = True,
    ) -> None:
        self.space, self.budget, self.judge = space, budget, judge
        material_cases = by_band(material_cases)
        arrays = material_cases[0].evaluator.arrays
        self.meshes, self.sizes = CellMeshes(arrays, space), Sizes(arrays, space)
        self.applies = bool(self.meshes.cells)
        self._choices = [space.choices.get(i) for i in self.meshes.moving.tolist()]
        self._regions: list[Region] = []
        bearings = len(arrays.study.bearings)
        hinges = max(bearings - 2, 0) * self.meshes.bends
        self._open = OpenBoxes(box_type(len(self._choices), len(self.sizes.count), hinges))
        self._settled = np.inf  # the least bound of the boxes that are closed
        self._batches = 0
        sides = [0]
        if whirl and bearings == 2 and plain_rotor(arrays.study):
            sides = [UNDER, OVER][: whirl_cuts.sides_judged(material_cases[0])] or sides
        for material_case in material_cases if self.applies else ():
            roots = self._roots(material_case, arrays.diameters(about))
            for side in sides:
                roots["side"] = side
                self._open.push(roots)
        self._heaviest = max(map(self._heaviest_design, material_cases))

    def _heaviest_design(self, material_case: MaterialCase) -> float:
        longest = self.meshes.longest_lengths @ self.sizes.thick[:, -1] ** 2
        return float(1.01 * material_case.evaluator.arrays.material.density * longest)

    def _roots(self, material_case: MaterialCase, about: Array) -> Boxes:
        space, meshes, sizes = self.space, self.meshes, self.sizes
        boxes = np.zeros(len(meshes.cells), self._open.dtype)
        boxes["cell"], boxes["about"], boxes["last"] = np.arange(len(boxes)), about, sizes.count - 1
        boxes["moments"][:, 0], boxes["moments"][:, 1] = -ANY_MOMENT, ANY_MOMENT
        boxes["low"], boxes["high"], _ = np.array(meshes.cells).swapaxes(0, 1)
        for i, listed in enumerate(self._choices):
            if listed is not None:
                boxes["low"][:, i] = listed[np.searchsorted(listed, boxes["low"][:, i] - 1e-11)]
                below = np.searchsorted(listed, boxes["high"][:, i] + 1e-11) - 1
                boxes["high"][:, i] = listed[below]
        kept = (boxes["low"] <= boxes["high"]).all(axis=-1)
        if (band := material_case.band) is not None:
            strengths = material_case.evaluator.arrays.material.strengths
            within = (sizes.thin <= strengths[band].up_to * (1 + 1e-9)).sum(axis=-1)
            boxes["last"] = np.minimum(boxes["last"], within - 1)
            kept &= within.all() and sizes.thick.max() > material_case.band_start
        free = space.of_kind("bore", "bore_ratio", "fillet")
        for group in sorted(set(meshes.groups)):
            low = space.low.copy()
            low[meshes.moving] = meshes.cells[group].inside
            boxes["region"][np.equal(meshes.groups, group)] = len(self._regions)
            self._regions.append(Region(material_case, group, low, np.where(free, space.high, low)))
        return boxes[kept]

    def bound(
        self, ceiling: Callable[[], float], spent: Callable[[], bool], gap: float = 0.0
    ) -> float:
        """No passing design is lighter. It stops once `spent`, or within `gap` of the ceiling.

        The ceiling is just over the mass of a passing design, if there is one. So a sound bound
        stays under it, and one that has ruled out that design comes back above its mass.
        """
        while len(self._open) and len(self._open) < _MOST_OPEN:
            top = min(ceiling(), self._heaviest)
            if self._open.least >= min(top * (1 - gap), self._settled) or spent():
                break
            self._step(top, min(top * (1 - gap), self._settled))
            self.budget.watch()
        return float(min(self._open.least, self._settled, ceiling()))

    def _step(self, ceiling: float, goal: float) -> None:
        least = self._open.least
        boxes = self._open.pop(_BATCH, least + _REACH * (goal - least))
        groups = 32 if self.sizes.stock or least > 0.85 * ceiling else 12
        counts = np.maximum.accumulate(np.minimum(boxes["last"] - boxes["first"] + 1, groups))
        nodes, corners = self.meshes.stacked.x.shape[1], 2 ** corner_count(self.meshes)
        each = (counts[:, 1:] * counts[:, :-1]).sum(axis=-1) * (1 + corners / 2)
        each += nodes * (6 * (len(self._choices) + 2) + nodes * abs(boxes["side"][0]))
        size = each * np.arange(1, len(boxes) + 1)
        count = max(1, int((size <= _BATCH_SIZE).sum()))
        self._open.push(boxes[count:])
        boxes = boxes[:count]
        open_sizes = OpenSizes(
            self.sizes, boxes["first"], boxes["last"], self._tables(boxes), groups
        )
        with np.errstate(all="ignore"):
            relaxed = Relaxation(self.meshes, boxes, open_sizes, ceiling)
            losses = splitting.Losses(relaxed, self.sizes, ceiling)
        self.budget.charge(0, 5 + 0.5 * len(self.sizes.count) + 1e-4 * size[count - 1])
        alive, self._batches = relaxed.alive, self._batches + 1
        lowest = min(self._open.least, boxes["bound"][alive].min(initial=goal))
        near = (alive & (boxes["bound"] < lowest + _REACH * (goal - lowest))).sum()
        near += len(self._open) * (self._open.least < lowest + _REACH * (goal - lowest))
        room = _BATCH_SIZE / each[count - 1]
        times = int(np.clip(np.log2(2 * min(room, _BATCH) / (near + 1)), 1, 4))
        alive = alive & self._in_band(boxes) & ~self._judged(boxes, alive)
        self._split(boxes[alive], np.nan_to_num(losses.table[alive]), losses.split_at[alive], times)
        if self.sizes.stock and alive.any() and self._batches % 4 == 0:
            lowest = boxes[alive & (boxes["region"] == boxes["region"][alive][0])][:24]
            self._judge(self._regions[lowest["region"][0]], lowest, lowest["about"])

    def _in_band(self, boxes: Boxes) -> Mask:
        """A design is in a band of strength only if some diameter is above the band before it."""
        largest = self.sizes.thick[np.arange(len(self.sizes.count)), boxes["last"]].max(axis=-1)
        cases = (self._regions[number].material_case for number in boxes["region"])
        return np.asarray(largest > [each.band_start for each in cases])

    def _judged(self, boxes: Boxes, alive: Mask) -> Mask:
        """Close the boxes that hold one design only, with the evaluator's own verdict."""
        single = alive & (boxes["first"] == boxes["last"]).all(axis=-1) & self.sizes.stock
        single &= (boxes["low"] == boxes["high"]).all(axis=-1)
        for number in distinct(boxes["region"][single]):
            region, rows = self._regions[number], single & (boxes["region"] == number)
            if (region.low < region.high).any():
                single &= ~rows
                continue
            sizes = self.sizes.thick[np.arange(len(self.sizes.count)), boxes["first"][rows]]
            self._settled = min(self._settled, self._judge(region, boxes[rows], sizes))
        return np.asarray(single)

    def _tables(self, boxes: Boxes) -> list[tuple[Tables, Index]]:
        """Each region's tables are made when first needed, for the sizes that are still open."""
        found: list[tuple[Tables, Index]] = []
        every = None
        for number in distinct(boxes["region"]):
            region = self._regions[number]
            tables, visits = region.tables, region.tables.visits if region.tables else 0
            if not tables or (tables.exact and visits in (1, 4, 16, 64)):
                every = np.concatenate([boxes, self._open.all()]) if every is None else every
                if tables:
                    own = every[every["region"] == number]
                    tables.pair(own["first"].min(axis=0), own["last"].max(axis=0))
                else:
                    covered = every["first"].min(axis=0), every["last"].max(axis=0)
                    box = region.low, region.high
                    shared = region.material_case, self.meshes, self.sizes
                    tables = region.tables = Tables(*shared, box, covered, self.budget)
            tables.visits += 1
            found.append((tables, np.flatnonzero(boxes["region"] == number)))
        return found

    def _split(self, boxes: Boxes, losses: Array, split_at: Index, times: int) -> None:
        """Split each box so many times. One that cannot be split is closed with its bound."""
        for turn in range(times):
            for row, number in enumerate(boxes["region"]):
                region = self._regions[number]
                if (self.space.discrete & (region.high > region.low)).any():
                    losses[row, -1] = max(losses[row, -1], 0.05)
                elif not self._halves(number):
                    losses[row, -1] = 0.0
            losses[:, : len(self._choices)] *= boxes["high"] > boxes["low"]
            whole = losses.max(axis=-1, initial=0.0) <= 0
            if turn:
                self._open.push(boxes[whole])
            else:
                self._settled = min(self._settled, boxes["bound"][whole].min(initial=np.inf))
            boxes, losses, split_at = boxes[~whole], losses[~whole], split_at[~whole]
            if not len(boxes):
                return
            column, count = losses.argmax(axis=-1), len(boxes)
            boxes = splitting.halves(boxes, column, split_at, self._choices)
            for row in np.flatnonzero(column == losses.shape[-1] - 1).tolist():
                boxes["region"][[row, count + row]] = self._halves(boxes["region"][row])
            of_interval = column < losses.shape[-1] - 1 - split_at.shape[-1]
            losses[np.arange(count), column] *= 0.5 * of_interval
            losses, split_at = np.tile(losses, (2, 1)), np.tile(split_at, (2, 1))
        self._open.push(boxes)

    def _halves(self, number: int) -> list[int]:
        region = self._regions[number]
        if region.halves is None:
            parts = splitting.halved_bores(self.space, region.low, region.high)
            region.halves = [len(self._regions) + i for i in range(len(parts))]
            self._regions += [Region(region.material_case, region.group, *box) for box in parts]
        return region.halves

    def _judge(self, region: Region, boxes: Boxes, diameters: Array) -> float:
        """The designs with these diameters, at the middles of their boxes."""
        x = np.tile(region.low, (len(boxes), 1))
        x[:, self.meshes.moving] = (boxes["low"] + boxes["high"]) / 2
        for segment, owner in enumerate(self.sizes.owners):
            if owner is not None:
                x[:, owner] = diameters[:, segment] - self.sizes.offsets[segment]
        return self.judge(region.material_case, self.space.nearest(x))
