"""A node of the search tree: a box of sizes in which every limit is smooth."""

from collections.abc import Callable, Generator, Hashable
from dataclasses import replace

import numpy as np

from shaftopt.arrays import Array, Index, Mask
from shaftopt.checks.limits.assembly import easier_sides
from shaftopt.frozen import frozen
from shaftopt.search.batching import Answer, MaterialCase, Request
from shaftopt.search.branch_and_bound import sqp
from shaftopt.search.branch_and_bound.linear_model import Linearisation, Probe, optimum_within
from shaftopt.search.branch_and_bound.orders import Orders
from shaftopt.search.space import Space

RESERVE = 0.005  # a solve on a low budget aims this far inside the limits, since it may stop short
FAILED = 1e3  # added to the violation to give the value of a node in which nothing passes
NEAR = 0.1  # in every coordinate: two starts this close lead to the same optimum
RULE_WEIGHT = 10.0  # where nothing passes, rules of shape are the last to be broken

Ask = Callable[[Request], Generator[Request, Answer, Answer]]


def tolerance(low_budget: bool) -> float:
    """The violation below which a node still counts as passing."""
    return 0.8 * RESERVE if low_budget else 2e-4


@frozen
class Node:
    material_case: MaterialCase
    regime: int
    low: Array
    high: Array
    held: Array  # as `Request.held`; NaN where undecided, which lifts that shoulder or rule
    bands: Index  # the first and the last band of strength; it has the strength of the first
    z: Array
    orders: Orders
    hessian: Array | None = None
    bound: float = -np.inf
    solved: sqp.Local | None = None
    exact: bool = False  # to be solved to the last digits
    neighbour: Linearisation | None = None  # the parent's optimum, if it held the same choices

    @property
    def steps(self) -> Array:
        return self.held[: len(self.material_case.evaluator.study.segments) - 1]

    @property
    def least(self) -> Array:
        """The least diameter of each segment."""
        return self.material_case.evaluator.arrays.diameters(self.low)

    @property
    def box(self) -> Hashable:
        """The same for nodes that stand for the same problem, wherever they start."""
        ends = np.concatenate([self.low, self.high, self.held, self.bands])
        return self.material_case, self.regime, self.exact, ends.tobytes()

    def ends_like(self, other: "Node", diameters: Mask) -> bool:
        """Whether two solves have found one optimum, as far as rough solves can tell.

        An optimum is often flat in a position, so one outline of one mass counts once.
        """
        if self.material_case is not other.material_case or self.regime != other.regime:
            return False
        apart, gap = np.abs(self.z - other.z), abs(self.bound - other.bound)
        if gap < 3e-3 and diameters.any() and apart[diameters].max() < NEAR / 3:
            return True
        return bool(gap < 0.01 and apart.max() < (2 * NEAR if gap < 1e-3 else NEAR / 2))

    def narrowed(self) -> "Node | None":
        """Without the sizes that its orders rule out; None if that is all of them."""
        box = self.orders.narrowed(self.low, self.high, self.held)
        return None if box is None else replace(self, low=box[0], high=box[1])

    def predicted(self, space: Space) -> Linearisation | None:
        """Its optimum by its parent's model; None where that sees nothing that passes."""
        if self.neighbour is None or self.hessian is None:
            return None
        low, high = space.encode(self.low), space.encode(self.high)
        return optimum_within(self.neighbour, self.hessian, low, high)

    def as_built(self, x: Array) -> "Node":
        """The same with the shoulders, ways of assembly and band of strength of a design."""
        designs = self.material_case.evaluator(x).responses.designs
        held = np.concatenate([designs.steps[0], easier_sides(designs)[0]])
        own = designs.arrays.strength_band(designs.largest_diameter)[0, 0]
        return replace(self, held=held, bands=np.array([min(own, self.bands[1]), self.bands[1]]))

    def probe(self, space: Space, ask: Ask, rule_weight: float) -> Probe:
        """The logarithms of the objective and of each utilisation, then of the order of sizes."""
        no_fall, no_rise = np.flatnonzero(self.steps >= 0), np.flatnonzero(self.steps <= 0)
        joints = np.concatenate([no_fall, no_rise])
        signs = RULE_WEIGHT * np.repeat([-1.0, 1.0], [len(no_fall), len(no_rise)])
        choices = self.regime, self.held, self.least, self.bands, self.exact

        def probe(z: Array) -> Generator[Request, Answer, tuple[Array, Array]]:
            x = space.decode(z)
            answer = yield from ask(
                Request(self.material_case, x, *choices, differences=len(x) > 1)
            )
            used = np.minimum(answer.utilisation, 1e9)
            # A utilisation may reach zero, so far under its limit it goes on in a straight line.
            c = np.log(np.maximum(used, 0.5)) + np.minimum(2 * used - 1, 0.0)
            rules = np.where(answer.columns.shape, RULE_WEIGHT, rule_weight)
            c *= np.where(answer.columns.rule, rules, 1.0)
            cuts = RULE_WEIGHT * np.log(self.orders.cuts(x))
            c = np.concatenate([c, signs * answer.rise[:, joints], cuts], axis=-1)
            return np.log(np.minimum(np.maximum(answer.score, 1e-300), 1e300)), c

        return probe
