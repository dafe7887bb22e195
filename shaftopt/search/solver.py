"""The global search: local solves from many starts in each regime, then branch and bound."""

from collections.abc import Sequence
from dataclasses import field, replace

import numpy as np

from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.arrays import Array
from shaftopt.checks.evaluator import DECIMALS
from shaftopt.frozen import frozen
from shaftopt.search import batching, costs
from shaftopt.search.batching import Budget, MaterialCase, OutOfTime, Request, Task
from shaftopt.search.branch_and_bound.incumbents import Incumbent
from shaftopt.search.branch_and_bound.multistart import Multistart
from shaftopt.search.branch_and_bound.neighbourhood import descend
from shaftopt.search.branch_and_bound.orders import Orders
from shaftopt.search.branch_and_bound.roots import highest_regime, root_at
from shaftopt.search.branch_and_bound.tree import Tree
from shaftopt.search.goal import Goal
from shaftopt.search.lower_bound.proof import Proof
from shaftopt.search.space import Space
from shaftopt.study.model.study import Study

_INTERVAL_WORK = 300.0  # for the bound by intervals, unless more is asked for
_FEW_SOLVES = 30  # that the budget affords, under which it is low
_WIDE_GAP = 0.1  # past it, the agreement of starts is the only evidence


@frozen
class Found:
    """The best design in its final sizes, or the nearest miss."""

    x: Array
    score: float
    worst: float
    feasible: bool
    evaluations: int
    regimes: dict[int, Incumbent] = field(default_factory=dict)
    bound: float | None = None  # no passing design is lighter; infinite if none passes
    stopped: str | None = None
    starts: tuple[int, int] = (0, 0)  # as `Multistart.agreement`

    def raising(self) -> "Found":
        """Pass a stop on, for a caller that has no use for half an answer."""
        if self.stopped:
            raise OutOfTime if self.stopped == "time limit" else KeyboardInterrupt
        return self


def solve(
    study: Study,
    goal: Goal | None = None,
    *,
    seed: int = 0,
    starts: Sequence[Array] = (),
    effort: float = 1.0,
    budget: Budget | None = None,
    thorough: bool = True,
    bound: float = 1.0,
    prove: float = 0.0,
) -> Found:
    """Search a study. Below an `effort` of 0.5, given `starts` replace the global ones.

    A `thorough` search for the least mass also bounds it, and finds the best of each regime.
    `bound` scales the work on the bound by intervals, and `prove` is seconds more for any bound.
    """
    search = Solver(study, goal or Goal(), seed, effort, budget or Budget())
    stopped = None
    try:
        search.run(starts, thorough, bound, prove)
    except OutOfTime:
        stopped = "time limit"
    except KeyboardInterrupt:
        if budget is None or not (search.tree.incumbents.best or search.tree.incumbents.miss):
            raise
        stopped = "interrupted"
    incumbents = search.tree.incumbents
    held = incumbents.best or incumbents.miss
    assert held is not None
    passes, count = incumbents.best is not None, search.budget.evaluations
    known = incumbents.regimes, search.proof.bound, stopped, search.agreement
    return Found(held.x, held.score, held.worst, passes, count, *known)


def full_budget(study: Study) -> float:
    """The work that a full search may take, in about milliseconds; most end long before."""
    return float(
        np.clip(1250 * len(study.variables) * costs.design_cost(study) ** 0.5, 2500, 25000)
    )


def search_space(study: Study, goal: Goal) -> Space:
    """A larger fillet helps static strength, so a continuous one is held at its largest.

    Not where something may limit it: fatigue, a crank's web, a bearing or a short segment.
    """
    fillets = [v.high for v in study.variables if v.kind == "fillet" and v.choices is None]
    if not fillets or study.fatigue or study.crank or goal.objective or goal.extra:
        return Space(study)
    space, arrays = Space(study), StudyArrays(study)
    lengths = (
        np.diff(arrays.weights[:, arrays.slot["ends"]])
        * np.array([space.low, space.high])[..., None]
    )
    shortest = np.diff(arrays.constants[0, arrays.slot["ends"]]) + lengths.min(axis=0).sum(axis=0)
    if (
        study.layout
        or any(each.candidates for each in study.bearings)
        or shortest.min() < 2 * max(fillets)
    ):
        return space
    pinned = (
        replace(v, choices=(v.high,)) if v.kind == "fillet" and not v.choices else v
        for v in study.variables
    )
    return Space(study, tuple(pinned))


class Solver:
    def __init__(self, study: Study, goal: Goal, seed: int, effort: float, budget: Budget) -> None:
        self.study, self.goal, self.effort, self.budget = study, goal, effort, budget
        self.space = search_space(study, goal)
        self.rng = np.random.default_rng(seed)
        self.material_cases = batching.material_cases(study, goal)
        orders = Orders(self.material_cases[0].evaluator.arrays, self.space, goal.relaxed)
        self.tree = Tree(self.space, orders, goal.relaxed, self.rng)
        self.proof = Proof(self.material_cases, self.tree, budget)
        self.agreement = 0, 0
        self.samples: list[tuple[int, float]] = []  # as `Multistart.spread` takes them
        self.limit = budget.work + effort * full_budget(study)
        each = costs.design_cost(study) + goal.cost
        rows = costs.gradient_cost(study) + (len(study.variables) + 1) * goal.cost
        self.neighbour_count = int(np.clip(25 * effort / each, 8, 200))
        self.width = int(np.clip(35 / rows, 1, 24))
        # More variables need more solves to a dive, and each of those more gradients.
        affordable = full_budget(study) / rows / (8 + len(study.variables) / 2)
        self.tree.low_budget = affordable < _FEW_SOLVES
        self.tree.gradients = int(np.clip(2.5 * affordable, 12, 60))

    def run(
        self, starts: Sequence[Array], thorough: bool, bound: float = 1.0, prove: float = 0.0
    ) -> None:
        local = len(starts) > 0 and self.effort < 0.5
        thorough &= not (local or self.goal.objective or self.goal.extra or self.goal.relaxed)
        self.tree.eager = thorough and self.proof.listing is not None
        top = self._survey(starts)
        geared, sampled = self.study.geared, self.tree.incumbents.best
        if sampled and (self.study.limits.torsional_orders or (geared and geared.orders)):
            starts = [*starts, sampled.x]  # a local solve cannot cross a torsional resonance
        if (self.space.high > self.space.low).any():
            halfway = (self.budget.work + self.limit) / 2
            options = 2 * self.width, self.effort, halfway, thorough
            multistart = Multistart(self.tree, self.budget, *options)
            given = (root_at(self.tree, self.material_cases, x) for x in starts)
            multistart.solve(given, independent=False)
            if not local:
                multistart.spread(
                    self.material_cases,
                    top,
                    self.samples,
                    self._first_dives,
                )
            multistart.push_roots()
            self._settle(thorough)
            if thorough:
                self._finish(multistart, bound, prove)
        elif thorough:
            self.proof.bound = self.tree.incumbents.score()
        batching.run_one(self._shrink_fillets(), self.budget)

    def _share(self, share: float) -> float:
        return share * self.effort * full_budget(self.study)

    def _settle(self, thorough: bool) -> None:
        """Branch and bound, unless a proof leaves nothing to find."""
        if thorough and self.proof.listing:
            if not self.tree.incumbents.best or len(self.material_cases) > 1:
                self._grow(self.budget.work, dives=len(self.material_cases) + 1)
            self._descend()
            self.proof.by_listing(self._share(0.15))
        self.tree.eager = False
        if not self.proof.proved:
            self._grow(self.limit)
            batching.run_one(self.tree.polish(), self.budget)
            self._descend()

    def _finish(self, multistart: Multistart, bound: float, prove: float) -> None:
        """Bound the mass, and find the best design of each regime."""
        tree, proof, incumbents = self.tree, self.proof, self.tree.incumbents
        if not incumbents.best:
            self._approach()
        searched = incumbents.best
        proof.by_intervals(_INTERVAL_WORK * self.effort * bound)
        proof.by_listing(self._share(0.25))
        proof.for_longer(prove)
        if not (best := incumbents.best):
            return
        own = root_at(tree, self.material_cases, best.x)
        if best is not searched and not proof.proved:
            multistart.solve([own], independent=False)
        if bound and proof.gap > _WIDE_GAP and not tree.low_budget:
            multistart.confirm(own.material_case.material, own.regime)
        self.agreement = multistart.agreement(own.material_case.material, own.regime)
        if multistart.push_roots():
            self._grow(self.budget.work + self._share(0.1))
        if not tree.low_budget:
            tree.turn_to_each_regime()
            self._grow(self.budget.work + self._share(0.15))

    def _approach(self) -> None:
        """Nothing passes, so lessen the worst utilisation, with no limit preferred to another."""
        tree, miss = self.tree, self.tree.incumbents.miss
        assert miss is not None
        tree.rule_weight = 1.0
        root = replace(root_at(tree, self.material_cases, miss.x), exact=True)
        for node in (root, root.as_built(miss.x)):
            batching.run_one(tree.dive(node), self.budget)
        self._descend()

    def _survey(self, starts: Sequence[Array]) -> int:
        """Judge a first few designs, so that there is always an answer; gives the top regime."""
        space = self.space
        count = 2 if self.goal.cost else 4 if costs.design_cost(self.study) > 0.5 else 12
        fractions = self.rng.random((count, len(space.low)))
        fractions[:, space.of_kind("diameter")] = np.linspace(0, 1, count)[:, None]
        fractions[-1, space.of_kind("bore", "bore_ratio")] = 0.0
        fractions[-1, space.of_kind("wall")] = 1.0
        x = np.array([*starts, *space.nearest(space.between(fractions, space.low, space.high))])
        x = np.where(space.discrete, space.nearest(x), np.clip(x, space.low, space.high))
        most = 0

        def survey(material_case: MaterialCase) -> Task:
            nonlocal most
            rows = space.in_material(x, material_case.material)
            answer = yield from self.tree.ask(Request(material_case, rows))
            self.tree.incumbents.offer(rows, answer)
            most = max(most, int(answer.criticals_below.max()))
            names, rule = answer.columns.names, answer.columns.rule
            others = answer.utilisation[:, ~rule & (np.array(names) != "critical speed")]
            near = others.max(axis=-1, initial=0.0) < 1.5
            self.samples += zip(answer.criticals_below[near], answer.score[near], strict=True)

        for material_case in self.material_cases:
            batching.run_one(survey(material_case), self.budget)
        moves = space.of_kind("position", "length", "bore", "bore_ratio", "wall").any()
        return min(most + int(moves and most > 0), highest_regime(self.material_cases[0]))

    def _first_dives(self) -> None:
        """One dive at a time, until a design passes or a small share of the budget is spent."""
        limit, tree = self.budget.work + self._share(0.02), self.tree
        while (task := tree.next_task()) is not None:
            batching.run_one(task, self.budget)
            if tree.incumbents.best or self.budget.work > limit:
                return

    def _grow(self, limit: float, dives: int = 3) -> None:
        """Work through the tree until `limit`, but start so many dives in any case."""
        started = 0

        def source() -> Task | None:
            nonlocal started
            started += 1
            grace = 0.0 if self.tree.incumbents.best else self._share(0.4)
            spent = self.budget.work > limit + grace and started > min(dives, self.width)
            return None if spent else self.tree.next_task()

        batching.run(source, self.budget, self.width)

    def _descend(self) -> None:
        def spent() -> bool:
            return self.budget.work > 1.3 * self.limit

        task = descend(self.tree, self.material_cases, self.neighbour_count, spent)
        batching.run_one(task, self.budget)

    def material_case_of(self, x: Array) -> MaterialCase:
        return self.material_cases[self.space.material(x)]

    def _shrink_fillets(self) -> Task:
        """Give each free fillet the least value that passes, in ever finer scans."""
        incumbents, space = self.tree.incumbents, Space(self.study)
        for i in np.flatnonzero(space.of_kind("fillet")):
            low = space.low[i]
            for _ in range(3):
                if (held := incumbents.best) is None:
                    return
                x = np.tile(held.x, (32, 1))
                x[:, i] = np.linspace(low, held.x[i], len(x))
                x[:-1, i] = space.nearest(x)[:-1, i]
                answer = yield from self.tree.ask(Request(self.material_case_of(held.x), x))
                worst = answer.utilisation.max(axis=-1).round(DECIMALS)
                for row in np.flatnonzero((worst <= 1) & (answer.score <= held.score))[:1]:
                    low = x[max(row - 1, 0), i]
                    least = Incumbent(float(answer.score[row]), x[row], float(worst[row]))
                    incumbents.regimes[int(answer.criticals_below[row])] = least
