"""The lower bound of one search: which method works on it, and for how long."""

import time
from functools import cached_property

import numpy as np

from shaftopt.arrays import Array
from shaftopt.search import batching
from shaftopt.search.batching import Budget, MaterialCase
from shaftopt.search.branch_and_bound.tree import Tree
from shaftopt.search.lower_bound.coverage import not_understood
from shaftopt.search.lower_bound.intervals.bound import IntervalBound
from shaftopt.search.lower_bound.stock import StockProof
from shaftopt.search.space import Space

_CLOSE = 0.005  # a gap at which the default search stops, unless a proof is possible
_CLOSEST = 1e-4  # the same for a longer proof
_HOPELESS = 0.3  # a gap
_TURN = 50.0  # the work of one turn, in the units of `Budget.work`
_NEAR_WHIRL = 0.6  # the utilisation of the critical-speed margin from which the bound counts it


class Proof:
    """Lighter designs that it meets become the tree's incumbents.

    Attributes:
        bound: No passing design is lighter. It is infinite if none passes, and None if unknown.
    """

    def __init__(self, material_cases: list[MaterialCase], tree: Tree, budget: Budget) -> None:
        self.material_cases, self.tree, self.budget = material_cases, tree, budget
        self.study = material_cases[0].evaluator.study
        self.bound: float | None = None

    @cached_property
    def listing(self) -> StockProof | None:
        found = StockProof(self.material_cases, self.tree, self.budget)
        return found if found.applies else None

    @cached_property
    def _intervals(self) -> IntervalBound | None:
        space, incumbents = Space(self.study), self.tree.incumbents
        # The default least wall rises with the diameter, so a thicker tube may be the weaker one.
        if space.of_kind("wall").any() or not_understood(self.study):
            return None
        about = incumbents.best or incumbents.miss
        assert about is not None
        whirl = not incumbents.best or self._near_whirl(about.x)
        found = IntervalBound(self.material_cases, space, self.budget, about.x, self._judge, whirl)
        return found if found.applies else None

    @property
    def gap(self) -> float:
        """The share of the incumbent's mass that is not ruled out; 1 if nothing is known."""
        mass = self.tree.incumbents.score()
        return 0.0 if self.bound == mass else 1 - (self.bound or 0.0) / mass

    @property
    def proved(self) -> bool:
        return self.gap <= 1e-9

    def _near_whirl(self, x: Array) -> bool:
        material = self.tree.space.material(x)
        answer = self.material_cases[material].answer(x[None], None)
        used = answer.utilisation[0, np.equal(answer.columns.names, "critical speed")]
        return bool(answer.criticals_below[0] or used.max(initial=0.0) > _NEAR_WHIRL)

    def _judge(self, material_case: MaterialCase, x: Array) -> float:
        return batching.gathered([self.tree.judge(material_case, x)], self.budget)[0]

    def by_listing(self, work: float) -> None:
        if self.listing and not self.proved:
            self.bound = max(self.bound or 0.0, self.listing.bound(work))

    def _turn(self, gap: float) -> float:
        """One turn of the interval bound, which it gives."""
        assert self._intervals is not None
        until, gap = self.budget.work + _TURN, 0.0 if self.tree.all_stock else gap
        found = self._intervals.bound(
            lambda: self.tree.incumbents.score() * (1 + 1e-6), lambda: self.budget.work > until, gap
        )
        self.bound = max(self.bound or 0.0, found) or None
        return found

    def by_intervals(self, work: float) -> None:
        """Stops early once the gap has stopped closing.

        It may take twice the `work` where a small gap is to be expected, and three times to give
        every box a first bound. Continuous sizes on two bearings get a third while the gap is wide,
        since it then seldom comes to be of use.
        """
        begun, found = self.budget.work, []
        while work and not self.proved and (intervals := self._intervals):
            before = self.budget.work
            found.append(self._turn(_CLOSE))
            share = 1.0 if found[-1] else 3.0
            if found[-1] and intervals.meshes.determinate:
                share = 2.0 if intervals.sizes.stock else 1 / 3 if self.gap > _HOPELESS else 1.0
            spent = self.budget.work == before or self.budget.work > begun + share * work
            if spent or self._stalled(found):
                return

    def _stalled(self, bounds: list[float]) -> bool:
        """Whether the last turn closed under 1% of a wide gap, or the last two under 5% of any."""
        left = min(self.tree.incumbents.score(), 2 * bounds[-1]) - bounds[-1]
        if len(bounds) > 1 and bounds[-1] - bounds[-2] < left / 100 and self.gap > _HOPELESS / 2:
            return True
        return len(bounds) > 2 and bounds[-1] - bounds[-3] < left / 20

    def for_longer(self, seconds: float) -> None:
        """Both methods take turns, until the time is up or neither can go on."""
        until, before = time.monotonic() + seconds, None
        while not self.proved and time.monotonic() < until and before != self.budget.work:
            before = self.budget.work
            if self._intervals:
                self._turn(_CLOSEST)
            self.by_listing(_TURN)
