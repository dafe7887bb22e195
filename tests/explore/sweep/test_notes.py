"""What a compact sweep says is unchecked."""

import math

import numpy as np
import pytest

import shaftopt

DISC = {"mass": "1 kg", "polar_inertia": "0.5 kg*m^2"}
TWO_DISCS = {
    "material": "C45",
    "speed": "100 rpm",
    "segment": [{"name": "bar", "length": "400 mm", "diameter": "30 mm"}],
    "bearing": [{"name": "A", "at": "0 mm"}, {"name": "B", "at": "400 mm"}],
    "disc": [{"name": "left", "at": "0 mm", **DISC}, {"name": "right", "at": "400 mm", **DISC}],
}


@pytest.fixture
def compact(monkeypatch):
    monkeypatch.setattr("shaftopt.explore.sweep.run.MOST_FULL_CHECKS", 0)


def speeds(count):
    return {"speed": f"100 rpm..4000 rpm:{count}"}


def test_a_torsional_resonance_in_the_middle_of_a_range_is_named(compact):
    found = shaftopt.sweep(TWO_DISCS, speeds(300), workers=1)
    assert found.counts["feasible"] == 300
    (named,) = (text for text in found.unchecked if "torsional natural frequency" in text)
    point = int(named.removeprefix("Point ").partition(",")[0])
    stiffness = 80e9 * math.pi * 0.03**4 / 32 / 0.4
    natural = math.sqrt(2 * stiffness / 0.5) * 30 / math.pi
    assert np.linspace(100, 4000, 300)[point - 1] == pytest.approx(natural, rel=0.2)


def test_a_list_from_a_sample_says_so_last(compact):
    found = shaftopt.sweep(TWO_DISCS, speeds(300), workers=1)
    assert ["a sample of" in text for text in found.unchecked] == [False, True]
    assert found.to_dict()["unchecked"] == list(found.unchecked)


def test_with_few_points_that_pass_a_compact_sweep_says_what_a_whole_one_does(request):
    whole = shaftopt.sweep(TWO_DISCS, speeds(40), workers=1)
    request.getfixturevalue("compact")
    found = shaftopt.sweep(TWO_DISCS, speeds(40), workers=1)
    assert found.to_dict()["compact"] and whole.unchecked
    assert (found.unchecked, found.assumptions) == (whole.unchecked, whole.assumptions)
