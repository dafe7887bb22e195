"""The mass that is saved by relaxing each limit, and by widening each range.

Each saving is that of a real design. The searches for them start from the optimum, with its
shoulders held and its curvature known, and run side by side.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shaftopt.arrays import Array
from shaftopt.checks.limits.manufacture import LAYOUT, MATERIAL_SIZE
from shaftopt.results.records import Price
from shaftopt.search import batching, solver
from shaftopt.search.batching import Budget, Task
from shaftopt.search.branch_and_bound.neighbourhood import descend
from shaftopt.search.branch_and_bound.node import FAILED, Node
from shaftopt.search.branch_and_bound.orders import Orders
from shaftopt.search.branch_and_bound.roots import root_at
from shaftopt.search.branch_and_bound.tree import Tree
from shaftopt.search.explain.active_limits import LimitUse, limit_uses
from shaftopt.search.goal import DROPPED, Goal
from shaftopt.study.model.dimensions import Variable
from shaftopt.study.model.study import Study
from shaftopt.units.display import show

RELAXATION = 1.1
_LEAST_SAVING = 5e-4  # of the mass
_ACCURACY = 0.1  # of a saving: a search does not go on for less
_SHARE = 1 / 60  # of a full search's budget
_LARGE_GAIN = 0.05  # of log mass


class Relaxed(NamedTuple):
    """The study with one limit relaxed or one range widened."""

    kind: str  # as `Price.kind`
    name: str
    words: str
    goal: Goal
    study: Study
    released: str | None = None  # the rule that is dropped


def _relaxations(study: Study, x: Array, uses: list[LimitUse]) -> Iterator[Relaxed]:
    uses = [use for use in uses if use.name not in (LAYOUT, MATERIAL_SIZE)]
    for used, name, *_ in [use for use in uses if not use.rule][:6]:
        if used > 0.75:
            goal = Goal(relaxed={name: RELAXATION})
            yield Relaxed("limit", name, f"Relaxing {name} by 10%", goal, study)
    for _, name, _, spoken in [use for use in uses if use.rule and use.utilisation > 1 - 1e-9][:4]:
        words = f"Dropping the rule {spoken}"
        yield Relaxed("limit", name, words, Goal(relaxed={name: DROPPED}), study, name)
    widened = ((i, _widened(v, x[i])) for i, v in enumerate(study.variables))
    for i, (wider, end) in [(i, found) for i, found in widened if found][:4]:
        unit = "" if wider.kind == "bore_ratio" else "m"
        words = f"Letting {wider.name} go to {show(end, unit, study.units)}"
        variables = (*study.variables[:i], wider, *study.variables[i + 1 :])
        yield Relaxed("range", wider.name, words, Goal(), replace(study, variables=variables))


def _widened(variable: Variable, value: float) -> tuple[Variable, float] | None:
    """A range that ends at the value, with one more stock size or 10% more room at that end."""
    low, high, choices = variable.low, variable.high, variable.choices
    if variable.kind in ("material", "fillet") or low == high or low < value < high:
        return None
    rising = value >= high
    if choices:
        step = choices[-1] - choices[-2] if rising else choices[1] - choices[0]
    else:
        step = 0.1 * (high - low if variable.kind == "position" else value)
    end = value + step if rising else value - step
    if step <= 0 or (variable.kind != "position" and end <= 0):
        return None
    more = tuple(sorted((*choices, end))) if choices else None
    return replace(variable, low=min(low, end), high=max(high, end), choices=more), end


def sensitivities(
    study: Study, found: solver.Found, seed: int, budget: Budget
) -> tuple[Price, ...]:
    """The largest saving first. There are none for a very large study."""
    base = solver.Solver(study, Goal(), seed, 1.0, budget)
    if base.tree.low_budget:
        return ()
    uses = limit_uses(study, found.x)
    problems = list(_relaxations(study, found.x, uses))
    trees = _searched(base, found, problems)
    governing = [use.name for use in uses if use.utilisation > 0.99 and not use.rule]
    listed = []
    for (kind, name, words, *_), tree in zip(problems, trees, strict=True):
        saving = found.score - tree.incumbents.score()
        if saving > _LEAST_SAVING * found.score:
            text = f"{words} saves {show(saving, 'kg', study.units, 2)}"
            listed.append(Price(name, kind, saving, text))
        elif name in governing:
            listed.append(Price(name, kind, 0.0, f"{words} was not found to save anything"))
    return tuple(sorted(listed, key=lambda each: -each.saving_kg))


def _searched(base: solver.Solver, found: solver.Found, problems: list[Relaxed]) -> list[Tree]:
    """A short branch and bound for each problem, then a descent through the stock sizes."""
    budget, root = base.budget, root_at(base.tree, base.material_cases, found.x)
    (built,) = batching.gathered([base.tree.relax(root.as_built(found.x))], budget)
    pairs = [_start(base, found, built, problem) for problem in problems]
    trees = [tree for tree, _ in pairs]
    solved = batching.gathered((tree.relax(node) for tree, node in pairs), budget)
    for tree, node in zip(trees, solved, strict=True):
        # Where continuous sizes gain nothing, the descent alone looks for stock sizes that do.
        if node.bound < built.bound - _LEAST_SAVING / 2:
            tree.push(node, priority=1)
    begun, work = budget.work, _SHARE * solver.full_budget(base.study)

    def source() -> Task | None:
        """The tree with most to gain. Each starts once, and a large gain earns more work."""
        for tree in sorted(trees, key=lambda tree: -tree.open_gain):
            saved = float(np.log(found.score / tree.incumbents.score()))
            tree.least_gain = max(_LEAST_SAVING, _ACCURACY * saved)
            longer = not saved and tree.open_gain > _LARGE_GAIN
            allowed = work * (3 if longer else 1) if tree.open_gain < FAILED else np.inf
            if budget.work < begun + allowed and (task := tree.next_task()):
                return task
        return None

    batching.run(source, budget, max(base.width, len(trees)))
    limit, count = budget.work + work, base.neighbour_count // 4
    descents = (descend(t, base.material_cases, count, lambda: budget.work > limit) for t in trees)
    batching.run_all(descents, budget)
    return trees


def _start(
    base: solver.Solver, found: solver.Found, built: Node, problem: Relaxed
) -> tuple[Tree, Node]:
    """A problem's tree, and its root at the optimum of the design's own choices."""
    space, case = solver.search_space(problem.study, problem.goal), built.material_case
    orders = Orders(case.evaluator.arrays, space, problem.goal.relaxed)
    tree = Tree(space, orders, problem.goal.relaxed, base.rng)
    tree.incumbents.regimes, tree.eager, tree.coarse = dict(found.regimes), True, True
    low, high = (space.in_material(end, case.material) for end in (space.low, space.high))
    held, z = _released(built, problem.released, found.x), space.encode(base.space.decode(built.z))
    node = replace(built, low=low, high=high, held=held, z=z, orders=orders)
    return tree, node.narrowed() or node


def _released(built: Node, rule: str | None, x: Array) -> Array:
    """A design's choices, but for the shoulders of the segments that a dropped rule bears on."""
    if rule is None:
        return built.held
    arrays = built.material_case.evaluator.arrays
    owners = arrays.weights[:, arrays.slot["diameters"]] > 0
    answer = built.material_case.answer(x * (1 - 1e-3 * np.eye(len(x) + 1, len(x), -1)), None)
    used = answer.utilisation[:, np.equal(answer.columns.names, rule)].max(axis=-1)
    moves = (owners & (np.abs(used[1:] - used[0]) > 1e-6)[:, None]).any(axis=0)
    held = built.held.copy()
    held[: len(built.steps)][moves[:-1] | moves[1:]] = np.nan
    return held
