"""A root of the search tree: the whole space of one material and regime, and a start in it."""

from collections.abc import Generator
from dataclasses import replace

import numpy as np

from shaftopt.analysis.dynamics import RESOLUTIONS
from shaftopt.arrays import Array
from shaftopt.checks.limits.assembly import sliding_names
from shaftopt.search.batching import Answer, MaterialCase, Request
from shaftopt.search.branch_and_bound.node import Node
from shaftopt.search.branch_and_bound.tree import Tree

_MANY_SLIDE = 16  # bearings and parts that slide on


def undecided(material_case: MaterialCase) -> Array:
    """A root's either-or choices: NaN, but for the steps that `at_least` or fixed sizes decide."""
    arrays = material_case.evaluator.arrays
    affine = np.concatenate([arrays.constants, arrays.weights])
    sizes, minimum_diameters = (
        affine[:, arrays.slot["diameters"]],
        affine[:, arrays.slot["minimum_diameters"]],
    )
    left, right = arrays.joint_diameters(affine)
    rise = right - left
    steps = np.where(rise[1:].any(axis=0), np.nan, np.sign(rise[0].round(12)))
    for (own, _), floor in zip(arrays.minimum_diameters, minimum_diameters.T, strict=True):
        for other in (own - 1, own + 1):
            if 0 <= other < sizes.shape[1] and not arrays.tapered:
                over = floor - sizes[:, other]
                if over[0] > 1e-9 and not over[1:].any():
                    steps[min(own, other)] = own - other
    return np.concatenate([steps, np.full(len(sliding_names(arrays.study)), np.nan)])


def highest_regime(material_case: MaterialCase) -> int:
    allowed = material_case.evaluator.study.limits.max_criticals_below
    return RESOLUTIONS[-1] - 1 if allowed is None else min(allowed, RESOLUTIONS[-1] - 1)


def root(tree: Tree, material_case: MaterialCase, regime: int, x: Array) -> Node:
    space = tree.space
    low, high = (space.in_material(end, material_case.material) for end in (space.low, space.high))
    arrays, last = material_case.evaluator.arrays, material_case.bands - 1
    bands = np.array([min(arrays.strength_band(arrays.diameters(low).max())[0], last), last])
    z = space.encode(np.clip(x, low, high))
    node = Node(material_case, regime, low, high, undecided(material_case), bands, z, tree.orders)
    return node.narrowed() or node


def root_at(tree: Tree, material_cases: list[MaterialCase], x: Array) -> Node:
    """The root that starts from a given design, in its material and regime."""
    material_case = material_cases[tree.space.material(x)]
    regime = int(material_case.answer(x[None], None).criticals_below[0])
    return root(tree, material_case, min(regime, highest_regime(material_case)), x)


def outlined(tree: Tree, root: Node) -> Generator[Request, Answer, Node]:
    """Where many things slide on, the root with the ways of assembly that a short solve suggests.

    The rule of assembly then costs more than any other choice. Without it, roots cannot be
    compared, and the search spends its budget on those that only look light.
    """
    if len(root.held) - len(root.steps) < _MANY_SLIDE:
        return root
    z = (yield from tree.relax(root, prune=False, coarse=True, share=0.25)).z
    sides = root.as_built(tree.space.decode(z)).held[len(root.steps) :]
    return replace(root, z=z, held=np.concatenate([root.steps, sides])).narrowed() or root
