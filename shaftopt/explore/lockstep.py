"""Many ε-constraint problems of one study, solved side by side.

The problems differ only in which figure is minimised and in the bounds on the others. So each has
its own branch-and-bound tree, and all the trees share each call of the evaluator.
"""

from collections import deque
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from shaftopt.arrays import Array, distinct_rows
from shaftopt.checks.evaluator import DECIMALS
from shaftopt.frozen import frozen
from shaftopt.search import batching, costs
from shaftopt.search.batching import Answer, Budget, MaterialCase, Request, Task
from shaftopt.search.branch_and_bound.incumbents import Incumbents
from shaftopt.search.branch_and_bound.multistart import COMPETITIVE
from shaftopt.search.branch_and_bound.node import FAILED, Node
from shaftopt.search.branch_and_bound.roots import highest_regime, outlined, root
from shaftopt.search.branch_and_bound.tree import Tree
from shaftopt.search.goal import Figure, Goal
from shaftopt.search.solver import Solver
from shaftopt.study.model.study import Study

_BATCH_COST = 60.0  # about the most milliseconds of one call, which bounds its memory
_OVERRUN = 2  # a plunge is abandoned once a problem has used this many times its steps
_GRACE = 3  # a problem with no passing design yet may use this many times its steps


@frozen
class Effort:
    """The work that one problem may take. It is counted, not timed, so that runs repeat."""

    steps: int = 15  # requests to the evaluator, after which no further plunge begins
    plunges: int = 1  # how many go on at once
    gradients: int = 14  # the most for one local solve, so that no slow one holds up the rest


@frozen
class Problem:
    """One figure to minimise, under the study's limits and bounds on other figures.

    Attributes:
        objective: The name of the figure to minimise.
        bounds: The name of each bounded figure, and the most that it may be.
        starts: Designs to start from, each in its own material and regime.
        samples: How many more starts are drawn in each material and regime.
        pinned: The places in `study.variables` of the stock sizes that keep their first values.
        effort: How long it is searched.
        settled: The places of the variables that follow from the bounds, and so are not sampled.
    """

    objective: str
    bounds: tuple[tuple[str, float], ...] = ()
    starts: tuple[tuple[float, ...], ...] = ()
    samples: int = 0
    pinned: tuple[int, ...] = ()
    effort: Effort = Effort()
    settled: tuple[int, ...] = ()


class Solutions(NamedTuple):
    """What the problems came to."""

    incumbents: list[Incumbents]  # of each problem
    passing: Array  # every design met that passes the study's limits, within the bounds or not
    evaluations: int


class _ProblemTree(Tree):
    """A tree that reads its objective and its bounds from the last columns of each answer."""

    def __init__(self, solver: Solver, problem: Problem, passing: list[Array]) -> None:
        super().__init__(solver.space, solver.tree.orders, {}, solver.rng)
        self.low_budget = solver.tree.low_budget
        self.gradients = min(solver.tree.gradients, problem.effort.gradients)
        self.problem, self._steps, self._plunging = problem, 0, 0
        names, bounds = list(solver.goal.extra), dict(problem.bounds)
        self._column = names.index(problem.objective)
        self._bounded = np.array([name in bounds for name in names])
        self._bounds = np.array([bounds.get(name, 1.0) for name in names])
        self._passing = passing
        self._waiting, self._later = deque[Node](), list[Node]()  # roots that are not yet solved
        self._roots, self._unsolved = list[Node](), 0

    def survey(self, material_cases: Sequence[MaterialCase]) -> Task:
        """Judge the starts, and make a root at each and at points sampled in each regime.

        The first wave has the starts, and one sample wherever none of those lies.
        """
        starts, nodes = np.array(self.problem.starts), []
        materials = np.array([self.space.material(x) for x in starts])
        for case in material_cases:
            if len(own := starts[materials == case.material]):
                answer = yield from self.ask(Request(case, own))
                self.incumbents.offer(own, answer)
                regimes = np.minimum(answer.criticals_below, highest_regime(case)).tolist()
                nodes += [self._root(case, *each) for each in zip(regimes, own, strict=True)]
        started = set(map(_group, nodes))
        for group in product(material_cases, range(max(node.regime for node in nodes) + 1)):
            sampled = [self._root(*group, x) for x in _sampled(self, starts)]
            at_once = int(group not in started)
            nodes += sampled[:at_once]
            self._later += sampled[at_once:]
        self._waiting, self._unsolved = deque(nodes), len(nodes)

    def _root(self, case: MaterialCase, regime: int, x: Array) -> Node:
        node = root(self, case, regime, x)
        x = self.space.nearest(self.space.decode(node.z))
        kept = np.array([place in self.problem.pinned for place in range(len(x))])
        return replace(node, low=np.where(kept, x, node.low), high=np.where(kept, x, node.high))

    def task(self) -> Task | None:
        """The solve of a root or, once they are all solved, a plunge."""
        if self._waiting:
            return self._solve(self._waiting.popleft())
        # A problem that has used its steps in vain is among the last, so its calls have room.
        late = not self.incumbents.best and self._steps >= self.problem.effort.steps
        full = self._plunging >= self.problem.effort.plunges * (_GRACE if late else 1)
        if self._unsolved or full or self._steps >= self._allowed_steps:
            return None
        if (task := self.next_task()) is None:
            return None
        self._plunging += 1
        return self._counted(task)

    def _solve(self, node: Node) -> Task:
        node = yield from outlined(self, node)
        self._roots.append((yield from self.relax(node, prune=False, coarse=True)))
        self._unsolved -= 1
        if not self._unsolved:
            self._waiting, self._later = deque(filter(self._may_win, self._later)), []
            self._unsolved = len(self._waiting)
        if not self._unsolved:
            self._push_distinct()

    def _push_distinct(self) -> None:
        pushed: list[Node] = []
        for node in sorted(self._roots, key=lambda node: node.bound):
            if not any(node.ends_like(other, self.diameters) for other in pushed):
                self.push(node)
                pushed.append(node)

    def _may_win(self, start: Node) -> bool:
        """False where its material and regime pass, but far behind the best."""
        own = min(node.bound for node in self._roots if _group(node) == _group(start))
        return own >= FAILED or own < min(node.bound for node in self._roots) + COMPETITIVE

    @property
    def _allowed_steps(self) -> int:
        return self.problem.effort.steps * (1 if self.incumbents.best else _GRACE)

    def _counted(self, task: Task) -> Task:
        with suppress(StopIteration):
            request = next(task)
            while self._steps < _OVERRUN * self._allowed_steps:
                self._steps += 1
                request = task.send((yield request))
        self._plunging -= 1

    def ask(self, request: Request) -> Generator[Request, Answer, Answer]:
        answer = yield from super().ask(request)
        count = len(self._bounds)
        own, figures = answer.utilisation[:, :-count], answer.utilisation[:, -count:]
        if request.regime is None:
            self._passing.append(request.x[own.max(axis=-1).round(DECIMALS) <= 1])
        table = np.concatenate([own, np.where(self._bounded, figures / self._bounds, 0.0)], axis=-1)
        return answer._replace(score=figures[:, self._column], utilisation=table)


def solve_together(
    study: Study, figures: Mapping[str, Figure], problems: Sequence[Problem], seed: Sequence[int]
) -> Solutions:
    """Solve problems over some `figures`, each of which is positive and better when less."""
    budget = Budget()
    passing: list[Array] = [np.empty((0, len(study.variables)))]
    solver = Solver(study, Goal(extra=figures), 0, 1.0, budget)
    solver.rng = np.random.default_rng(seed)
    trees = [_ProblemTree(solver, problem, passing) for problem in problems]
    width = max(int(_BATCH_COST / costs.gradient_cost(study)), 1)
    batching.run_all((tree.survey(solver.material_cases) for tree in trees), budget, width)
    batching.run(lambda: next(filter(None, (t.task() for t in trees)), None), budget, width)
    met = distinct_rows(np.concatenate(passing))
    return Solutions([tree.incumbents for tree in trees], met, budget.evaluations)


def _group(node: Node) -> tuple[MaterialCase, int]:
    return node.material_case, node.regime


def _sampled(tree: _ProblemTree, starts: Array) -> Iterator[Array]:
    """A Latin hypercube of layouts, with diameters midway between those of the starts."""
    space, count = tree.space, tree.problem.samples
    sizes = space.of_kind("diameter", "fillet", "material")
    sizes[[*tree.problem.pinned, *tree.problem.settled]] = True
    if sizes.all():
        count = min(count, 1)
    cells = tree.rng.permuted(np.tile(np.arange(count), (len(sizes), 1)), axis=1).T
    for fractions in (cells + tree.rng.random(cells.shape)) / max(count, 1):
        yield np.where(sizes, starts.mean(axis=0), space.between(fractions, space.low, space.high))
