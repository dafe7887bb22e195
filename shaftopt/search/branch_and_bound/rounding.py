"""Allowed designs near a continuous one, picked by its linear model before any is judged."""

import numpy as np

from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.arrays import Array, Index, distinct_rows
from shaftopt.search.branch_and_bound.linear_model import Linearisation, inward
from shaftopt.search.space import Space

_SAMPLES = 256
_THICKER = np.array([1.0, 1.01, 1.02, 1.04, 1.07, 1.1, 1.15, 1.25, 1.5])


def candidates(
    space: Space, model: Linearisation, grid: Array, rng: np.random.Generator, count: int
) -> Array:
    """The roundings with the least predicted objective that passes, and a few safe ones.

    Half of the samples round all dimensions of a kind at one threshold, which keeps the
    differences that `at_least` holds; the rest stray from that.
    """
    counted = space.places(space.decode(model.z), grid)
    kind = (space.kinds == space.kinds[:, None]).argmax(axis=-1)  # the first of each one's kind
    push = rng.random((_SAMPLES, len(kind)))[:, kind]
    stray = rng.random(push.shape) < np.linspace(-0.5, 1.0, _SAMPLES)[:, None]
    push = np.where(stray, rng.random(push.shape), push)
    up = space.of_kind("diameter", "fillet", "wall")
    push[:3] = np.where(up, 0.9999, np.where(space.of_kind("bore", "bore_ratio"), 1e-4, 0.5))
    push[1] += up & ~space.discrete
    push[2] = 0.5
    push[3::4] += rng.integers(0, 3, (len(push[3::4]), 1)) * (up & ~space.discrete)
    x = space.at_places(np.floor(counted + push), grid)
    moved = (space.encode(x) - model.z)[:, model.moving]
    near = model.c > -0.5
    over = (model.c[near] + moved @ model.jacobian[near].T).max(axis=-1, initial=0.0)
    predicted = moved @ model.gradient
    chosen = [x[:3]]
    for slack in (1e-6, 0.1 * float(np.abs(moved).max(initial=0.0))):
        _, first = np.unique(predicted + 1e3 * np.maximum(over - slack, 0.0), return_index=True)
        chosen.append(x[first[: count // 2]])
    return distinct_rows(np.concatenate(chosen))


def with_margin(space: Space, model: Linearisation, grid: Array) -> Array:
    """A rounding from far enough inside the limits, for an optimum wedged between two of them."""
    z, margin = model.z, np.zeros(len(model.c))
    low, high = (np.where(space.discrete, z, space.encode(end)) for end in (space.low, space.high))
    step = (space.encode(space.decode(z) + grid / 2) - z) * ~space.discrete
    reach = np.abs(model.jacobian) @ step[model.moving]
    for _ in range(4):
        x = space.at_places(np.rint(space.places(space.decode(z), grid)), grid)
        over = model.c + model.jacobian @ (space.encode(x) - model.z)[model.moving]
        broken = (over > 0.01 * reach) & (reach > margin)
        if not broken.any():
            break
        margin = np.where(broken, 1.1 * reach, margin)
        z = inward(model, margin, low, high)
    return x


def level(x: Array, joints: Index, arrays: StudyArrays, space: Space) -> Array:
    """Make the given joints exactly flush, where a continuous diameter can do it."""
    sides, constants = (
        arrays.joint_diameters(arrays.weights),
        arrays.joint_diameters(arrays.constants[0]),
    )
    x = x.copy()
    for order, own in ((joints, 1), (joints[::-1], 0)):
        free, other = sides[own] * (~space.discrete)[:, None], 1 - own
        for joint in order:
            if free[:, joint].any():
                gap = (
                    x @ (sides[other] - sides[own])[:, joint]
                    + (constants[other] - constants[own])[joint]
                )
                x[:, free[:, joint].argmax()] += gap
    return np.clip(x.round(14), space.low, space.high)


def stepped_up(space: Space, x: Array, arrays: StudyArrays) -> Array:
    """Thicker designs whose diameters fall from one peak to both ends, and meet each `at_least`.

    Any part can slide on to such a shaft, so one of them usually passes.
    """
    owners = arrays.weights[:, arrays.slot["diameters"]] > 0
    x = np.where(owners.any(axis=1), x * _THICKER[:, None], space.nearest(x))
    limited = [segment for segment, _ in arrays.minimum_diameters]
    for _ in range(3 * owners.shape[-1]):
        x = space.at_places(np.ceil(space.places(x, space.grid) - 1e-6), space.grid)
        present = arrays.diameters(x)
        rising, falling = (np.maximum.accumulate(present[:, ::way], axis=-1) for way in (1, -1))
        needed = np.minimum(rising, falling[:, ::-1])
        np.maximum.at(needed.T, limited, arrays.diameters(x, "minimum_diameters").T)
        raised = np.minimum(x + ((needed - present)[:, None] * owners).max(axis=-1), space.high)
        if (raised - x).max() < 1e-12:
            break
        x = raised
    return space.nearest(x)


def neighbours(space: Space, x: Array, rng: np.random.Generator, count: int) -> Array:
    """Stock designs a few sizes away: one dimension, two, a run of them, or a copy of the next."""
    movable = np.array([i for i, choices in space.choices.items() if len(choices) > 1], dtype=int)
    movable = movable[space.kinds[movable] != "material"]
    size = len(movable)
    if not size:
        return x[None]
    single = np.concatenate([step * np.eye(size) for step in (-1, 1, -2, 2)])
    index = np.arange(size)
    runs = [-1.0 * ((index >= a) & (index < a + n)) for a in index for n in range(2, 6)]
    basic = np.concatenate([single, runs, np.negative(runs)])
    mixed = basic[rng.integers(len(basic), size=(3, 6 * count))]
    mixed[2, ::2] = 0
    moves = np.concatenate([basic, mixed.sum(axis=0)])
    counted = np.repeat(np.rint(space.places(x, space.grid))[None], len(moves), axis=0)
    counted[:, movable] += moves
    found = np.where(space.discrete, space.at_places(counted, space.grid), x)
    copies = np.repeat(x[None], 2 * (size - 1), axis=0)
    pairs = np.array([np.r_[movable[1:], movable[:-1]], np.r_[movable[:-1], movable[1:]]])
    copies[np.arange(len(copies)), pairs[0]] = x[pairs[1]]
    return distinct_rows(
        np.concatenate([np.where(space.discrete, space.nearest(copies), x), found])
    )
