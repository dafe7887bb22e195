"""Narrowing a box by the order of its sizes, against a listing of every design."""

from itertools import product

import numpy as np
import pytest

import shaftopt
from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.checks.limits.assembly import minimum_diameter_limits
from shaftopt.search.branch_and_bound.orders import Orders
from shaftopt.search.space import Space

STEPS = (5, 5, 2, 3)  # mm


def stepped():
    sizes = ({"min": "20 mm", "max": "50 mm", "step": f"{step} mm"} for step in STEPS)
    segments = [{"name": n, "length": "100 mm", "diameter": next(sizes)} for n in "abcd"]
    segments[1]["at_least"] = ["a + 1 mm"]
    bearings = [{"name": "A", "at": "150 mm"}, {"name": "B", "at": "250 mm"}]
    study = {"material": "C45", "limits": {"safety_factor": 2}, "speed": "100 rpm"}
    return shaftopt.load(study | {"segment": segments, "bearing": bearings})


def in_order(d, steps, sides):
    stepping = np.all([~(np.diff(d).T[j] * s < 0) for j, s in enumerate(steps)], axis=0)
    flush = np.all([(s != 0) | (np.diff(d).T[j] == 0) for j, s in enumerate(steps)], axis=0)
    ways = [
        (d[:, :seat] if side < 0 else d[:, seat + 1 :]).max(axis=-1) <= d[:, seat]
        for seat, side in zip((1, 2), sides, strict=True)
        if not np.isnan(side)
    ]
    return stepping & flush & np.all([d[:, 1] >= d[:, 0] + 1, *ways], axis=0)


@pytest.mark.parametrize("seed", range(40))
def test_the_box_is_the_least_that_holds_every_design_in_order(seed):
    study, rng = stepped(), np.random.default_rng(seed)
    space = Space(study)
    steps, sides = rng.choice([np.nan, np.nan, -1, 0, 1], 3), rng.choice([np.nan, -1, 1], 2)
    low, high = np.sort([rng.choice(sizes, 2) for sizes in space.choices.values()]).T
    if seed % 2:
        low, high = space.low, space.high
    every = np.array(list(product(*space.choices.values())))
    every = every[((every >= low) & (every <= high)).all(axis=-1)]
    kept = every[in_order((1e3 * every).round(), steps, sides)]
    box = Orders(StudyArrays(study), space, ()).narrowed(low, high, np.r_[steps, sides])
    if len(kept):
        np.testing.assert_allclose(box, [kept.min(axis=0), kept.max(axis=0)])
    else:
        assert box is None


def test_two_sizes_in_steps_of_five_that_differ_at_all_differ_by_five():
    study = stepped()
    arrays, x = StudyArrays(study), np.array([[0.030, 0.032, 0.02, 0.02]])
    assert Orders(arrays, Space(study), ()).cuts(x).tolist() == [[pytest.approx(35 / 32)]]
    assert not Orders(arrays, Space(study), minimum_diameter_limits(arrays)).cuts(x).size
