"""Where a node's optimum breaks the real model, its children: the most promising one first."""

from collections.abc import Callable, Generator, Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shaftopt.arrays import Array, Index
from shaftopt.catalog.keys import key_size, key_steps, smooth_depth
from shaftopt.search.batching import Answer, Request
from shaftopt.search.branch_and_bound.linear_model import Linearisation
from shaftopt.search.branch_and_bound.node import Ask, Node, tolerance
from shaftopt.search.space import Space


class _Test(NamedTuple):
    """Stricter versions of a node, to be judged at its optimum, and the split that they lead to."""

    split: Callable[[Array], list[Node]]  # from how far each version fails; none if all pass
    field: str  # of the node, in which they differ from it
    rows: Array | Index  # its value in each version


def children(
    node: Node, space: Space, ask: Ask, low_budget: bool, eager: bool
) -> Generator[Request, Answer, list[Node]]:
    """None, if the optimum is a real design but for the rounding of continuous dimensions.

    An `eager` split settles half of the stock sizes at once, which makes a dive shorter.
    """
    x, by_size = space.decode(node.z), _sizes(node, space, low_budget, eager)
    found = [_strength(node, x), _choices(node, x, low_budget), _keys(node, x, space)]
    found += [] if by_size else [_bearing_seats(node, x, space)]
    if not (tests := [test for test in found if test]):
        return by_size
    ends = np.cumsum([1, *(len(test.rows) for test in tests)])
    fields = ("held", "least", "bands")
    rows = {name: np.tile(getattr(node, name), (ends[-1], 1)) for name in fields}
    for test, start, stop in zip(tests, ends, ends[1:], strict=False):
        rows[test.field][start:stop] = test.rows
    held, least, bands = rows.values()
    designs = np.tile(x, (ends[-1], 1))
    request = Request(node.material_case, designs, node.regime, held, least, bands, node.exact)
    worst = (yield from ask(request)).utilisation.max(axis=-1)
    # The first row is the node itself, which a rough solve may leave a little over a limit.
    excess = np.split(worst - max(1 + tolerance(low_budget), min(worst[0], 1.02) + 1e-5), ends)
    splits = (test.split(own) for test, own in zip(tests, excess[1:], strict=False))
    return next(filter(None, splits), by_size)


def repaired(node: Node, model: Linearisation, space: Space) -> Node | None:
    """A node that fails, with the sizes that add most to its violation rounded the other way."""
    push = np.zeros(len(node.z))
    push[model.moving] = model.jacobian[model.c > 0.5 * model.violation].sum(axis=0)
    counted = np.rint(space.places(space.decode(node.z), space.grid))
    under, over = (space.at_places(counted + step, space.grid) for step in (-1, 1))
    violating = space.discrete & (
        np.abs(push) > 0.5 * np.abs(push[space.discrete]).max(initial=0.0)
    )
    fall, rise = (
        violating & (push > 0) & (under < node.low),
        violating & (push < 0) & (over > node.high),
    )
    if not (fall | rise).any():
        return None
    low = np.where(fall, space.low, np.where(rise, over, node.low))
    high = np.where(fall, under, np.where(rise, space.high, node.high))
    return replace(node, low=low, high=high, solved=None, neighbour=None)


def _at_once(choices: int) -> int:
    """One split at a time, unless there are so many that a dive would take too long."""
    return 1 if choices <= 6 else choices // 2


def _halves(node: Node, variable: int, under: float, over: float) -> list[Node]:
    this = np.arange(len(node.z)) == variable
    down = replace(node, high=np.where(this, np.minimum(under, node.high), node.high))
    up = replace(node, low=np.where(this, np.maximum(over, node.low), node.low))
    return _possible(each for each in (down, up) if each.low[variable] <= each.high[variable])


def _possible(nodes: Iterable[Node]) -> list[Node]:
    """Those that hold sizes in order. If none does, nothing passes, and all are near misses."""
    every = list(nodes)
    return [narrowed for node in every if (narrowed := node.narrowed())] or every


def _strength(node: Node, x: Array) -> _Test | None:
    """A shaft that is too thick for the node's strength splits at the start of its own band."""
    arrays, (first, last) = node.material_case.evaluator.arrays, node.bands
    largest = max(arrays.diameters(x).max(), arrays.diameters(x, "end_diameters").max())
    if first == last or (own := min(arrays.strength_band(largest / 1.001)[0], last)) <= first:
        return None
    parts = np.array([[own, last], [first, own - 1]])
    halves = [replace(node, bands=bands, neighbour=None) for bands in parts]
    return _Test(lambda excess: halves if excess[0] > 0 else [], "bands", parts[:1])


def _choices(node: Node, x: Array, low_budget: bool) -> _Test | None:
    """What is undecided and would fail: a joint splits three ways, and a part's end two."""
    undecided, joints = np.flatnonzero(np.isnan(node.held)), len(node.steps)
    if not undecided.size:
        return None
    arrays = node.material_case.evaluator.arrays
    left, right = arrays.joint_diameters(arrays.constants[0] + x @ arrays.weights)
    rise = np.log(right / left)
    trials = [(i, 1.0 if rise[i] > 0 else -1.0) for i in undecided if i < joints]
    trials += [(i, side) for i in undecided if i >= joints for side in (-1.0, 1.0)]
    held = np.tile(node.held, (len(trials), 1))
    held[np.arange(len(trials)), [i for i, _ in trials]] = [way for _, way in trials]

    def split(excess: Array) -> list[Node]:
        easiest = {trials[row][0]: (excess[row], trials[row][1]) for row in np.argsort(-excess)}
        failing = [i for i in sorted(easiest, key=easiest.__getitem__) if easiest[i][0] > 0]
        failing = [i for i in failing if i >= joints] or failing  # the outline before its notches
        found = [replace(node, neighbour=None)]
        for i in failing[::-1][: None if low_budget else _at_once(len(failing))]:
            ways = [easiest[i][1], -easiest[i][1]]
            if i < joints:
                ways.insert(0 if abs(rise[i]) < 0.02 else 1, 0.0)
            this = np.arange(len(node.held)) == i
            held = (np.where(this, way, found[0].held) for way in ways)
            found[:1] = _possible(replace(found[0], held=each) for each in held)
        return found if failing else []

    return _Test(split, "held", held)


def _at_own_sizes(
    node: Node, sizes: Array, segments: Index, split: Callable[[int], list[Node]]
) -> _Test | None:
    """Each of some segments with the key and the bearing of its own size. The worst is split."""
    if not segments.size:
        return None
    least = np.tile(node.least, (len(segments), 1))
    least[np.arange(len(segments)), segments] = sizes[segments]
    return _Test(lambda e: split(segments[e.argmax()]) if e.max() > 0 else [], "least", least)


def _keys(node: Node, x: Array, space: Space) -> _Test | None:
    """A wall that fails under its true keyway splits at the diameter where that key begins."""
    arrays = node.material_case.evaluator.arrays
    if not arrays.hollow or all(keyway.depth is not None for _, keyway in arrays.keyed):
        return None
    standard = arrays.study.keys.standard
    sizes, owners = arrays.diameters(x), arrays.weights[:, arrays.slot["diameters"]]
    shallow = key_size(standard, sizes).depth - smooth_depth(standard, sizes, node.least)

    def split(segment: int) -> list[Node]:
        variable = int(owners[:, segment].argmax())
        begins = max(step for step in key_steps(standard) if step < sizes[segment])
        under = x[variable] - sizes[segment] + begins
        over = min(under + space.grid[variable], node.high[variable])
        if variable in space.choices:
            choices = space.choices[variable]
            above = int(np.searchsorted(choices, under + 1e-12))
            under, over = choices[above - 1], choices[above]
        return _halves(replace(node, neighbour=None), variable, under, over)[::-1]

    return _at_own_sizes(node, sizes, np.flatnonzero((shallow > 1e-9) & owners.any(axis=0)), split)


def _bearing_seats(node: Node, x: Array, space: Space) -> _Test | None:
    """A node allows a seat the best bearing of any smaller bore. If its own fail, it splits."""
    arrays = node.material_case.evaluator.arrays
    if not any(bearing.must_match for bearing in arrays.study.bearings):
        return None
    sizes, owners = arrays.diameters(x), arrays.weights[:, arrays.slot["diameters"]]
    stocked = (owners * space.discrete[:, None]).any(axis=0)

    def split(segment: int) -> list[Node]:
        variable = int(owners[:, segment].argmax())
        choices = space.choices[variable]
        place = int(np.abs(choices - x[variable]).argmin())
        ends = choices[place - 1], choices[place]
        return _halves(replace(node, neighbour=None), variable, *ends)[::-1] if place else []

    return _at_own_sizes(node, sizes, np.flatnonzero(stocked & (sizes > node.least + 1e-6)), split)


def _sizes(node: Node, space: Space, low_budget: bool, eager: bool) -> list[Node]:
    """Stock dimensions that lie between two sizes, those with the coarsest steps first."""
    counted = space.places(space.decode(node.z), space.grid)
    under, over = (space.at_places(whole(counted), space.grid) for whole in (np.floor, np.ceil))
    below, above = space.encode(under), space.encode(over)
    between = np.minimum(node.z - below, above - node.z) > 1e-7
    loose = np.flatnonzero(space.discrete & between & (node.high > node.low))
    found = [node]
    safe = low_budget or (eager and not space.discrete.all())  # rounding up is likelier to pass
    count = max(_at_once(len(loose)), eager * (len(loose) + 1) // 2)
    count = max(len(loose) // 3, 6) if low_budget else count
    for i in loose[np.argsort((below - above)[loose], kind="stable")][:count]:
        thicker = space.kinds[i] == "diameter" and (safe or len(loose) > 8)
        rises = thicker or counted[i] % 1 > (0.7 if space.kinds[i].startswith("bore") else 0.4)
        halves = _halves(found[0], i, under[i], over[i])[:: -1 if rises else 1]
        if low_budget:  # there will be no time to come back, so the linear model chooses
            halves.sort(
                key=lambda half: np.inf if (own := half.predicted(space)) is None else own.f
            )
        found[:1] = halves
    return found if loose.size else []
