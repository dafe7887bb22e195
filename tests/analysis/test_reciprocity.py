"""Slopes that are worked out to first order, against closed forms and whole solves."""

import numpy as np
import pytest

import shaftopt
from benchmarks import generator
from shaftopt.analysis.designs import FixedChoices
from shaftopt.checks.evaluator import Evaluator
from shaftopt.search.space import Space

STEP = 1e-6


def differences(study, fractions, regime=0, first_order=True, rough=False):
    """The evaluation of a design, and of one step from it along each variable."""
    space = Space(study)
    count = len(space.low) + 1
    z = space.encode(space.between(fractions, space.low, space.high))
    marked = np.arange(count)[:, None] > 0 if first_order else None
    held = FixedChoices(np.full((count, 1), regime), rough=rough, differences=marked)
    return Evaluator(study, thorough=True)(
        space.decode(z + STEP * np.eye(count, count - 1, -1)), held
    )


def slopes(values):
    return np.log(values[1:] / values[0]) / STEP


@pytest.mark.parametrize(("rough", "error"), [(False, 5e-3), (True, 1e-2)])
def test_a_pinned_bars_speeds_go_with_its_diameter_over_its_length_squared(rough, error):
    study = shaftopt.load(
        {
            "material": "AISI 1045 CD",
            "speed": "100 rpm",
            "model": {"beam": "euler-bernoulli"},
            "limits": {"safety_factor": 2},
            "segment": [{"name": "bar", "to": "B", "diameter": {"min": "20 mm", "max": "60 mm"}}],
            "bearing": [
                {"name": "A", "at": "0 m"},
                {"name": "B", "at": {"min": "1 m", "max": "2 m"}},
            ],
        }
    )
    speeds = differences(study, np.full(2, 0.5), 1, rough=rough).responses.critical_speeds[:, :2]
    by_kind = dict(zip(Space(study).kinds, slopes(speeds), strict=True))
    assert by_kind["diameter"] == pytest.approx([1, 1], rel=error)
    assert by_kind["position"] == pytest.approx([-2 / 1.5] * 2, rel=error)


@pytest.mark.parametrize("seed", range(16))
def test_every_limit_has_the_slopes_that_whole_solves_give(seed):
    study = generator.study(seed, varied=seed % 2 == 1)
    fractions = np.random.default_rng(seed).uniform(0.4, 0.6, len(study.variables))
    fractions[Space(study).of_kind("bore", "bore_ratio")] = 0.2
    ours, whole = (differences(study, fractions, 1, each).utilisation for each in (True, False))
    np.testing.assert_allclose(ours[0], whole[0], rtol=1e-9, atol=1e-12)
    near = (whole[0] > 0.3) & (whole[0] < 10)
    np.testing.assert_allclose(slopes(ours[:, near]), slopes(whole[:, near]), rtol=0.03, atol=0.03)


def test_a_difference_that_is_picked_without_its_base_stands_alone():
    study = generator.study(3)
    designs = differences(study, np.full(len(study.variables), 0.5)).responses.designs
    assert designs.picked(np.array([0, 2])).bases.of.tolist() == [0, 0]
    assert designs.picked(np.array([1, 2])).bases.of.tolist() == [0, 1]
