"""One generation of an evolutionary search, bred from the front so far."""

import numpy as np

from shaftopt.arrays import Array, Index, distinct_rows
from shaftopt.explore.pareto.archive import Archive
from shaftopt.explore.pareto.geometry import neighbours, scaled, spread

_PARENTS = 150


def offspring(
    archive: Archive, rng: np.random.Generator, count: int, part: int = 0, parts: int = 1
) -> Array:
    """About `count` designs that the study allows, near one of `parts` stretches of the front.

    Half lie between neighbours on the front, and half beside its widest gaps. Most are mutated.
    A few more are designs from anywhere on the front, made thicker or thinner throughout.
    """
    chosen = spread(archive.losses, _PARENTS)
    first_row, last_row = ((len(chosen) - 1) * each // parts for each in (part, part + 1))
    chosen = chosen[first_row : last_row + 1]
    parents = archive.x[chosen]
    pairs = np.array(neighbours(archive.losses[chosen]) or [(0, 0)])
    first, second = parents[pairs[rng.integers(len(pairs), size=count // 2)].T]
    between = first + rng.uniform(-0.1, 1.1, (len(first), 1)) * (second - first)
    points = scaled(archive.losses[chosen], archive.losses)
    children = np.concatenate([between, _outward(parents, points, pairs, rng, len(first))])
    # Half of the blends stay as they are; every other child moves a few of its values.
    moved = rng.random(children.shape) < min(0.6, 2 / children.shape[1])
    moved[: len(between) // 2] = False
    reach = 10 ** rng.uniform(-3.5, -0.9, len(children))
    for column, variable in enumerate(archive.study.variables):
        steps = rng.normal(size=len(children)) * moved[:, column]
        if variable.choices:
            sizes = np.array(variable.choices)
            at = np.searchsorted((sizes[1:] + sizes[:-1]) / 2, children[:, column])
            at += (np.sign(steps) * np.ceil(np.abs(steps) / 1.5)).astype(int)
            children[:, column] = sizes[at.clip(0, len(sizes) - 1)]
        else:
            children[:, column] += steps * reach * (variable.high - variable.low)
    shifted = _shifted(archive, rng, count // 6)
    return distinct_rows(archive.snap(np.concatenate([children, shifted])))


def _outward(x: Array, points: Array, pairs: Index, rng: np.random.Generator, count: int) -> Array:
    """Designs beside the widest gaps, of which half go on away from a near neighbour.

    That pushes out the tail of each regime, which no blend of two designs reaches.
    """
    widths = ((points[pairs[:, 0]] - points[pairs[:, 1]]) ** 2).sum(axis=-1) + 1e-12
    gaps = rng.choice(len(pairs), size=count, p=widths / widths.sum())
    picked = pairs[gaps, rng.integers(2, size=count)]
    nearest = np.linalg.norm(points[picked, None] - points, axis=-1).argsort(axis=-1)
    behind = nearest[np.arange(count), rng.integers(min(6, len(x)), size=count)]
    stride = np.maximum(rng.uniform(-1.5, 1.5, (count, 1)), 0.0)
    return np.asarray(x[picked] + stride * (x[picked] - x[behind]))


def _shifted(archive: Archive, rng: np.random.Generator, count: int) -> Array:
    """Designs with the same amount added to each diameter, which keeps every shoulder's height.

    The amount takes one stock diameter to a size nearby. A bore grows by it, or by a part of it.
    """
    variables = archive.study.variables
    stock = [i for i, v in enumerate(variables) if v.kind == "diameter" and v.choices]
    if not stock:
        return archive.x[:0]
    rows = spread(archive.losses, _PARENTS)
    x = archive.x[rng.choice(rows, count)]
    amounts = np.empty((count, 1))
    for row, column in enumerate(rng.choice(stock, count).tolist()):
        sizes = np.array(variables[column].choices)
        place = np.abs(sizes - x[row, column]).argmin() + rng.choice([-2, -1, -1, 1, 1, 2])
        amounts[row] = sizes[np.clip(place, 0, len(sizes) - 1)] - x[row, column]
    kinds = np.array([v.kind for v in variables])
    bore_share = rng.uniform(0.0, 1.3, (count, 1)).clip(max=1.0)
    return np.asarray(x + amounts * ((kinds == "diameter") + bore_share * (kinds == "bore")))
