"""Branch and bound over regimes, shoulders and stock sizes, with a local solve at each node.

A node holds every either-or choice still, so its limits are smooth. It starts with no shoulder
factors, no assembly rule and continuous sizes; where its optimum breaks the real thing, it splits.
The values of nodes come from a local solver, so they steer the search but prove nothing.
"""

import heapq
import itertools
from collections.abc import Generator, Hashable, Mapping
from dataclasses import replace

import numpy as np

from shaftopt.arrays import Array
from shaftopt.search.batching import Answer, Columns, MaterialCase, Request, Task
from shaftopt.search.branch_and_bound import branching, rounding, sqp
from shaftopt.search.branch_and_bound.incumbents import Incumbents
from shaftopt.search.branch_and_bound.linear_model import Linearisation
from shaftopt.search.branch_and_bound.node import (
    FAILED,
    NEAR,
    RESERVE,
    RULE_WEIGHT,
    Node,
    tolerance,
)
from shaftopt.search.branch_and_bound.orders import Orders
from shaftopt.search.space import Space

_LEAP = 0.2  # of log mass: a child this much worse than its parent ends a dive
_ROUGH, _COARSE = 2.5e-4, 1.2e-3  # tolerances of a local solve that is not to be exact
_TRUSTED = 0.7  # of the rise in the objective that a parent's model predicts
_OTHER_REGIMES = 5e-3  # of log mass: the least gain that is sought in a regime that has lost
_NARROW = 0.015  # a violation that may be the error of a rough solve
_CUT_SHORT = 0.05  # the same for a solve on a low budget
_RESTART = 0.02  # of log mass: what a second start must be able to gain
_ROUNDING_LOSS = 3e-4  # what round figures may add to the objective
# Ever finer figures, as shares of `Space.grid`: for positions, and for sizes.
_STEPS = ((1, 1), (0.1, 1), (0.1, 0.1), (0.01, 0.01), (1e-4, 1e-4))


class Tree:
    def __init__(
        self, space: Space, orders: Orders, relaxed: Mapping[str, float], rng: np.random.Generator
    ) -> None:
        self.space, self.orders, self.relaxed, self.rng = space, orders, relaxed, rng
        self.diameters = space.of_kind("diameter") & space.logarithmic
        self.incumbents = Incumbents()
        self.all_stock = bool((space.discrete | (space.high <= space.low)).all())
        self._open: list[tuple[float, int, Node]] = []
        self._count = itertools.count()
        self._factors: dict[Columns, Array] = {}
        self._starts: dict[Hashable, list[Array]] = {}  # by box
        self._optima: dict[Hashable, list[Node]] = {}
        self.eager = False  # shorter dives, where a near design will do
        self.best_leaf: Node | None = None  # the rough node of the best design, if it has one
        self.rule_weight = RULE_WEIGHT
        self.least_gain = -1e-5 if self.all_stock else _ROUNDING_LOSS  # of log mass, for a node
        self.coarse = False  # every solve is, where a near design will do
        self.low_budget = False  # the study is so large that the budget holds only a few dives
        self.gradients = 60  # the most for a local solve that starts afresh
        self._each_regime = False
        self._aside: list[Node] = []

    def push(self, node: Node, priority: int = 0) -> None:
        priority += self._each_regime and not node.regime
        heapq.heappush(self._open, (node.bound - 3 * FAILED * priority, next(self._count), node))

    @property
    def open_gain(self) -> float:
        """The most that an open node may gain on the incumbent, in log mass."""
        return float(np.log(self.incumbents.score())) - self._open[0][0] if self._open else 0.0

    def next_task(self) -> Task | None:
        while self._open:
            node = heapq.heappop(self._open)[2]
            if not self._beaten(node):
                return self.dive(node)
        return None

    def cutoff(self, regime: int) -> float:
        own, best = self.incumbents.score(regime), self.incumbents.score()
        if self._each_regime and own > best:
            return float(np.log(own)) - _OTHER_REGIMES
        return float(np.log(best)) - self.least_gain

    def _beaten(self, node: Node) -> bool:
        if node.bound < self.cutoff(node.regime):
            return False
        if not self._each_regime:
            self._aside.append(node)
        return True

    def turn_to_each_regime(self) -> None:
        """Take up again the nodes that only another regime's design had beaten.

        A shaft that passes no critical speed is wanted most, and then one of each other regime.
        """
        self._each_regime, self.coarse, led = True, True, set(self.incumbents.regimes)
        nodes, self._open = self._aside + [node for _, _, node in self._open], []
        for node in sorted(nodes, key=lambda node: node.bound):
            self.push(node, priority=2 * (node.regime not in led and node.bound < FAILED))
            led.add(node.regime)

    def ask(self, request: Request) -> Generator[Request, Answer, Answer]:
        answer = yield request
        if self.low_budget and request.regime is not None:
            tighter = np.where(answer.columns.rule, 1.0, 1 + RESERVE)
            answer = answer._replace(utilisation=answer.utilisation * tighter)
        if not self.relaxed:
            return answer
        key = answer.columns
        if key not in self._factors:
            self._factors[key] = answer.columns.factors(self.relaxed)
        return answer._replace(utilisation=np.minimum(answer.utilisation, 1e9) / self._factors[key])

    def judge(self, material_case: MaterialCase, x: Array) -> Generator[Request, Answer, float]:
        """Offer allowed designs to the incumbents; gives the best passing score among them."""
        x = self.space.in_material(x, material_case.material)
        return self.incumbents.offer(x, (yield from self.ask(Request(material_case, x))))

    def relax(
        self, node: Node, prune: bool = True, coarse: bool = False, share: float = 1.0
    ) -> Generator[Request, Answer, Node]:
        """A `coarse` solve is only to tell which optimum a start leads to. It may take only a
        `share` of the usual gradients."""
        low, high = self.space.encode(node.low), self.space.encode(node.high)
        cutoff = (lambda: self.cutoff(node.regime)) if prune else (lambda: np.inf)
        warm = max(6, self.gradients // (3 if self.low_budget else 2))
        gradients = int(share * (self.gradients if node.hessian is None else warm))
        probe = node.probe(self.space, self.ask, self.rule_weight)
        error = self._error(node.exact, coarse or self.coarse)
        options = node.hessian, cutoff, gradients, error, node.neighbour is not None, self.diameters
        local = yield from sqp.minimise(probe, node.z, low, high, *options)
        model = local.model
        bound = (
            model.f if model.violation < tolerance(self.low_budget) else FAILED + model.violation
        )
        node = replace(node, z=model.z, hessian=local.hessian, neighbour=None)
        return replace(node, bound=bound, solved=local)

    def _error(self, exact: bool, coarse: bool) -> float:
        """That at which a local solve ends, in log mass."""
        if self.low_budget:
            return _ROUGH if exact else RESERVE / 2
        return 0.0 if exact else _COARSE if coarse else _ROUGH

    def dive(self, node: Node) -> Task:
        """Follow the most promising child down to a design, leaving its siblings for later.

        Until there is a design, or where dives are few, a dead end is repaired and tried again.
        """
        retries = 6
        while True:
            if node.solved is None:
                parent, warm = node.bound, node.hessian is not None
                node = self._predicted(node)
                if self._beaten(node) or not self._starts_anew(node):
                    return
                node = yield from self.relax(node)
                if (again := self._doubtful(node)) and not self._beaten(again):
                    node = yield from self.relax(again)
                if node.bound >= FAILED and warm and parent < FAILED:
                    self._restart(node, parent)
                if (
                    not self.low_budget
                    and parent + _LEAP < node.bound < FAILED
                    and np.isfinite(parent)
                ):
                    self.push(node)  # its sibling may well be better
                    return
            assert node.solved is not None
            model = node.solved.model
            yield from self.secure(node)
            if node.bound >= FAILED:
                if not self.incumbents.regimes:
                    yield from self._round(node, model, self.space.grid)
                repaired = branching.repaired(node, model, self.space)
                if (self.incumbents.regimes and not self.low_budget) or not (repaired and retries):
                    return
                node, retries = repaired, retries - 1
                continue
            if self._beaten(node) or not self._is_new(node):
                return
            node = replace(node, solved=None, neighbour=model)
            if self.all_stock or (self.eager and not self.coarse and self.space.discrete.any()):
                yield from self._round(node, model, self.space.grid)
            children = yield from branching.children(
                node, self.space, self.ask, self.low_budget, self.eager
            )
            if children:
                node, *siblings = children
                for sibling in siblings:
                    self.push(sibling)
                continue
            if self.all_stock or (yield from self._finish(node, model)) or node.exact:
                return
            node = replace(node, exact=True, neighbour=None)

    def secure(self, node: Node) -> Task:
        """On a low budget no dive may get to its end. Under every critical speed, thickening an
        optimum seldom fails, so that gives a design in any case."""
        if self.low_budget and not node.regime:
            arrays, x = node.material_case.evaluator.arrays, self.space.decode(node.z)
            yield from self.judge(node.material_case, rounding.stepped_up(self.space, x, arrays))

    def _predicted(self, node: Node) -> Node:
        """The node at the optimum that its parent's model predicts, with a cautious bound."""
        if (model := node.neighbour) is None or (guess := node.predicted(self.space)) is None:
            return node
        return replace(node, z=guess.z, bound=model.f + _TRUSTED * (guess.f - model.f))

    def _doubtful(self, node: Node) -> Node | None:
        """A node to solve again, where a rough solve fails too narrowly to be believed.

        It is then exact, unless the budget is low: there the first solve was only cut short.
        """
        assert node.solved is not None
        narrow = _CUT_SHORT if self.low_budget else _NARROW
        if node.exact or not FAILED <= node.bound < FAILED + narrow:
            return None
        return replace(node, exact=not self.low_budget, bound=node.solved.model.f, solved=None)

    def _starts_anew(self, node: Node) -> bool:
        """False where a solve of this box has already started or ended near its start."""
        space, known = self.space, self._starts.setdefault(node.box, [])
        z = np.minimum(np.maximum(node.z, space.encode(node.low)), space.encode(node.high))
        others = (*known, *(each.z for each in self._optima.get(node.box, ())))
        if not node.exact and any(np.abs(z - other).max() < NEAR for other in others):
            return False
        known.append(z)
        return True

    def _is_new(self, node: Node) -> bool:
        """False where another start has led to this box with the same optimum."""
        known = self._optima.setdefault(node.box, [])
        for other in known:
            gain = other.bound - node.bound
            if abs(gain) < _ROUGH or (gain < _ROUGH and node.ends_like(other, self.diameters)):
                return False
        known.append(node)
        return True

    def polish(self) -> Task:
        """Solve the best design's node to the last digits, and follow it down again."""
        if self.best_leaf is not None:
            yield from self.dive(replace(self.best_leaf, exact=True, neighbour=None))

    def _restart(self, node: Node, bound: float) -> None:
        """Queue a second start, from the strong end of a box in which a warm start has failed.

        A local minimum of the violation does not show that nothing passes. A tube has such minima
        between the sizes of its keys, and so has a shaft between two critical speeds.
        """
        space = self.space
        if (node.regime or node.material_case.evaluator.arrays.hollow) and not self.low_budget:
            fractions = np.where(space.of_kind("bore", "bore_ratio"), 0.0, 0.5)
            x = space.between(fractions + 0.2 * space.of_kind("diameter"), node.low, node.high)
            z, later = space.encode(x), bound + _RESTART
            self.push(replace(node, z=z, hessian=None, bound=later, solved=None))

    def _round(
        self, node: Node, model: Linearisation, grid: Array
    ) -> Generator[Request, Answer, float]:
        x = rounding.candidates(self.space, model, grid, self.rng, 12)
        if not self.all_stock:
            x = np.vstack([x, rounding.with_margin(self.space, model, grid)])
        flush = np.flatnonzero(node.steps == 0)
        x = rounding.level(x, flush, node.material_case.evaluator.arrays, self.space)
        return (yield from self.judge(node.material_case, x))

    def _finish(self, node: Node, model: Linearisation) -> Generator[Request, Answer, bool]:
        """Give the continuous dimensions the roundest figures that cost next to nothing.

        False where there are none. The finest figures are tried on an exact optimum alone.
        """
        places, before, done = self.space.of_kind("position", "length"), self.incumbents.best, False
        for place_step, size_step in _STEPS if node.exact else _STEPS[:2]:
            if places.any() or place_step == size_step:
                grid = self.space.grid * np.where(places, place_step, size_step)
                found = yield from self._round(node, model, grid)
                if done := bool(np.log(found) < model.f + _ROUNDING_LOSS):
                    break
        if self.incumbents.best is not before:
            self.best_leaf = None if node.exact else node
        return done
