"""Local solves from many starts, in each material and regime."""

from bisect import insort
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from shaftopt.search import batching
from shaftopt.search.batching import Budget, MaterialCase, Task
from shaftopt.search.branch_and_bound.node import FAILED, Node
from shaftopt.search.branch_and_bound.roots import outlined, root
from shaftopt.search.branch_and_bound.tree import Tree

COMPETITIVE = 0.3  # of log mass: a first solve this close to the best earns more starts
_NEAR_MISS = 0.1  # and so does one that is lighter, and fails by less than this
_SAME_OPTIMUM = 0.005  # of log mass
_FIRST_ROUND = 3  # of the further starts. The rest follow only where these disagree
_THICKER = 0.1  # of log diameter: a plain bar must be thicker than the mean of a stepped one
_FEWEST_STARTS = 4  # for a design that no close bound speaks for


def _windows(material_case: MaterialCase) -> int:
    """How many load cases have a speed of their own, which every mode must keep clear of."""
    return sum(case.held_speed is not None for case in material_case.evaluator.study.cases)


class Multistart:
    """Tries every material and regime once, then spends more starts where they may win."""

    def __init__(
        self, tree: Tree, budget: Budget, width: int, effort: float, limit: float, thorough: bool
    ) -> None:
        """A `thorough` one wants a shaft under every critical speed, even if another is lighter."""
        self.tree, self.budget, self.width = tree, budget, width
        self.effort, self.limit, self.thorough = effort, limit, thorough
        self.solved: list[Node] = []
        self._independent: list[Node] = []  # those of them that did not start from a given design
        self._pushed: dict[int, list[Node]] = {}

    def solve(
        self, roots: Iterable[Node], optional: bool = False, independent: bool = True
    ) -> list[Node]:
        queue, found = iter(roots), []

        def relax(node: Node) -> Task:
            node = yield from outlined(self.tree, node)
            found.append(node := (yield from self.tree.relax(node, prune=False, coarse=optional)))
            yield from self.tree.secure(node)

        def source() -> Task | None:
            node = None if optional and self.budget.work > self.limit else next(queue, None)
            return None if node is None else relax(node)

        batching.run(source, self.budget, self.width)
        self.solved += found
        self._independent += found * independent
        return found

    def spread(
        self,
        material_cases: list[MaterialCase],
        top: int,
        samples: list[tuple[int, float]],
        dive: Callable[[], None],
    ) -> None:
        """One solve in each regime that is worth opening, then more starts where they may win.

        The first solves are followed down by `dive` at once, so that a good design comes early.
        `samples` are the regime and the score of designs that nearly pass, but for whirl.
        """
        if self.tree.low_budget:
            opened, waiting = top, self._bisected(material_cases, top)
        else:
            opened = min(top, 2)
            waiting = self._open(material_cases, range(opened + 1))
            if self._best() < FAILED:
                self.push_roots()
                dive()
        while not (self.tree.low_budget and self._best() < FAILED):
            if opened < top and self._opens_next(opened, samples):
                opened += 1
                material_cases = [
                    material_case
                    for material_case in material_cases
                    if self._stays_open(material_case)
                ]
                waiting += self._open(material_cases, [opened])
            elif waiting:
                waiting.sort(key=lambda entry: entry[0].bound)
                more = [
                    rest[:: self._thinning(n)] for n, rest in waiting if self._needs_more_starts(n)
                ]
                self._in_turn(each[:_FIRST_ROUND] for each in more)
                self._in_turn(
                    each[_FIRST_ROUND:] for each in more if each and self._disagree(each[0])
                )
                waiting = []
            else:
                return

    def _bisected(
        self, material_cases: list[MaterialCase], top: int
    ) -> list[tuple[Node, list[Node]]]:
        """`_open` for a few of many regimes: each halves a gap beside the best so far."""
        opened = sorted({0, top // 2, top})
        waiting = self._open(material_cases, opened)
        while self.budget.work <= self.limit:
            best = min(opened, key=lambda regime: self._best(regime=regime))
            place = opened.index(best)
            far = max(opened[max(place - 1, 0) : place + 2], key=lambda other: abs(other - best))
            if abs(far - best) < 2:
                break
            insort(opened, middle := (best + far) // 2)
            waiting += self._open(material_cases, [middle])
        return waiting

    def _in_turn(self, starts: Iterable[list[Node]]) -> None:
        """One of each list, then the next of each, while the budget lasts."""
        self.solve((n for turn in zip_longest(*starts) for n in turn if n), optional=True)

    def _disagree(self, start: Node) -> bool:
        """Whether the solves in its material and regime have met several optima that may matter."""
        best, *others = self._like_the_best(start.material_case.material, start.regime)
        if best.bound > FAILED:
            return best.bound < FAILED + _NEAR_MISS or self._best() > FAILED
        return any(node.bound > best.bound + _SAME_OPTIMUM for node in others)

    def _open(
        self, material_cases: list[MaterialCase], regimes: Sequence[int]
    ) -> list[tuple[Node, list[Node]]]:
        """The first solve of each material and regime, with its remaining starts."""
        starts = {(s, k): self._starts(s, k) for s in material_cases for k in regimes}
        firsts = self.solve(nodes[0] for nodes in starts.values())
        return [(n, self._sized_like(n, starts[n.material_case, n.regime])) for n in firsts]

    def _sized_like(self, first: Node, starts: list[Node]) -> list[Node]:
        """The later starts, scaled to the size at which the first one ended, to save steps."""
        sizes = self.tree.diameters
        if first.bound > FAILED or _windows(first.material_case) or not sizes.any():
            return starts[1:]
        shift = sizes * ((first.z - starts[0].z)[sizes].mean() + _THICKER)
        return [replace(node, z=node.z + shift) for node in starts[1:]]

    def _opens_next(self, regime: int, samples: list[tuple[int, float]]) -> bool:
        """A narrow regime may be poor between two good ones, so the one before it counts too."""
        last, best = min(self._best(regime=k) for k in (regime - 1, regime)), self._best()
        promising = (k > regime and score < np.exp(best) for k, score in samples)
        worth = best > FAILED or last <= best + COMPETITIVE or any(promising)
        return bool(worth and self.budget.work <= self.limit)

    def _like_the_best(self, material: int, regime: int) -> list[Node]:
        """The independent solves in a material and a regime, the lightest first."""
        own = (n for n in self._independent if n.material_case.material == material)
        return sorted((n for n in own if n.regime == regime), key=lambda node: node.bound)

    def agreement(self, material: int, regime: int) -> tuple[int, int]:
        """How many independent starts there were, and how many ended at the lightest optimum."""
        found = [node.bound for node in self._like_the_best(material, regime)]
        return len(found), sum(value < min(found[0] + _SAME_OPTIMUM, FAILED) for value in found)

    def confirm(self, material: int, regime: int) -> None:
        """Make more starts, where there were too few for their agreement to mean much."""
        if 0 < len(found := self._like_the_best(material, regime)) < _FEWEST_STARTS:
            self.solve(self._starts(found[0].material_case, regime, _FEWEST_STARTS)[len(found) :])

    def push_roots(self) -> bool:
        """Hand the tree any new local optima, the best of each regime first."""
        before = sum(map(len, self._pushed.values()))
        for node in sorted(self.solved, key=lambda node: node.bound):
            others = self._pushed.setdefault(node.regime, [])
            if not any(node.ends_like(other, self.tree.diameters) for other in others):
                # Until a design passes, one under every critical speed is the surest to reach.
                wanted = self.tree.low_budget and not self.tree.incumbents.best
                safest = wanted and node.regime == 0 and node.bound < FAILED
                leads = all(node.bound < other.bound for other in others)
                self.tree.push(node, priority=leads * (1 + safest))
                others.append(node)
        return sum(map(len, self._pushed.values())) > before

    def _best(self, material_case: MaterialCase | None = None, regime: int | None = None) -> float:
        return min(
            node.bound
            for node in self.solved
            if material_case in (None, node.material_case) and regime in (None, node.regime)
        )

    def _stays_open(self, material_case: MaterialCase) -> bool:
        """A material in which nothing has passed yet may still win in a higher regime."""
        best = self._best(material_case)
        return best < self._best() + COMPETITIVE or best > FAILED

    def _thinning(self, first: Node) -> int:
        return 2 if first.bound - _NEAR_MISS > FAILED > self._best() else 1

    def _needs_more_starts(self, first: Node) -> bool:
        if first.bound > FAILED > self._best():
            assert first.solved is not None
            if first.bound < FAILED + _NEAR_MISS and first.solved.model.f < self._best():
                return True
            # Try again next to a regime that passes, or where nothing of this material does.
            alike = (node for node in self.solved if node.material_case is first.material_case)
            best = min(alike, key=lambda node: node.bound)
            if best.bound > FAILED:
                return first is best
            return first.regime <= best.regime + 1 and best.bound < self._best() + COMPETITIVE
        own = first.regime == 0 and self.thorough
        return first.bound < self._best(regime=0 if own else None) + COMPETITIVE

    def _starts(self, material_case: MaterialCase, regime: int, least: int = 1) -> list[Node]:
        """The middle, then a Latin hypercube; few where the problem is close to convex."""
        space, rng = self.tree.space, self.tree.rng
        shape = space.of_kind("position", "length", "bore", "bore_ratio", "wall") & (
            space.high > space.low
        )
        indeterminate = len(material_case.evaluator.study.bearings) > 2
        count = 1 + 2 * min(int(shape.sum()), 4) + 3 * (regime > 0) + 2 * indeterminate
        # A local solve cannot take a mode past the speed of a load case.
        windows = _windows(material_case)
        count += 4 * min(windows, 3)
        count = max(least, round(count * min(2 * self.effort, max(1.0, self.effort))))
        cells = rng.permuted(np.tile(np.arange(count), (len(shape), 1)), axis=1).T
        fractions = (cells + rng.random(cells.shape)) / count
        sizes = space.of_kind("diameter")
        middle, spread = (0.6, 0.3) if regime == 0 else (0.3, 0.6)
        fractions[:, sizes] = middle + spread * (fractions[:, sizes] - 0.5)
        if windows:  # so the starts range from thin shafts to thick ones
            fractions[1::2, sizes] = np.linspace(0.1, 0.8, count // 2)[:, None]
        fractions[0] = np.where(sizes, middle, 0.5)
        points = space.between(fractions, space.low, space.high)
        # A bore that is wider than its shaft leaves a local solve no slope to follow.
        thinnest = material_case.evaluator.arrays.diameters(points).min(axis=-1, keepdims=True)
        points = np.where(space.of_kind("bore"), np.minimum(points, fractions * thinnest), points)
        return [root(self.tree, material_case, regime, x) for x in points]
