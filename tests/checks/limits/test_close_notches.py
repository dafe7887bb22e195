"""Grooves, holes and keyways beside a joint, or beside each other."""

from typing import Any

import numpy as np
import pytest

import shaftopt

MOMENT = 800.0  # N*m, at mid-span
HOLE = {"name": "pin", "at": "200 mm", "diameter": "10 mm", "kt": 2, "kts": 2}
RING = {"at": "200 mm", "type": "retaining-ring", "depth": "1 mm", "width": "2 mm"}
KEYED = [{"name": "F", "at": "200 mm", "fy": "8 kN", "width": "40 mm", "keyway": True}]


def checked(*segments: tuple[float, float, float], **more: Any) -> shaftopt.Result:
    """Each segment is its right end, its diameter and its bore, in mm."""
    return shaftopt.check(
        {
            "speed": "300 rpm",
            "material": "42CrMo4",
            "model": {"gravity": False},
            "limits": {"normal_stress": "400 MPa"},
            "bearing": [{"at": "0 mm"}, {"at": "400 mm"}],
            "load": [{"at": "200 mm", "fy": "8 kN"}],
            "segment": [
                {"to": f"{to} mm", "diameter": f"{outer} mm", "bore": f"{bore} mm"}
                for to, outer, bore in segments
            ],
        }
        | more
    )


def stress(result: shaftopt.Result, word: str) -> float:
    return max(c.value for c in result.checks if c.kind == "normal stress" and word in c.where)


@pytest.mark.parametrize(("width", "diameter"), [(1, 0.04), (12, 0.0412), (200, 0.06)])
def test_a_collar_strengthens_a_hole_only_as_far_as_stress_spreads(width, diameter):
    collar = (200 - width / 2, 40, 0), (200 + width / 2, 60, 0), (400, 40, 0)
    result = checked(*collar, hole=[HOLE | {"kt": 4}])
    assert stress(result, "pin") == pytest.approx(4 * 32 * MOMENT / (np.pi * diameter**3))


@pytest.mark.parametrize(("width", "root"), [(1, 0.038), (8, 0.058)])
def test_a_groove_with_no_walls_is_cut_in_the_smaller_diameter(width, root):
    result = checked(
        (200 - width / 2, 40, 0), (200 + width / 2, 60, 0), (400, 40, 0), groove=[RING]
    )
    assert stress(result, "groove") == pytest.approx(5 * 32 * MOMENT / (np.pi * root**3))


@pytest.mark.parametrize(("bore_end", "passes"), [(199, False), (150, True)])
def test_a_groove_that_breaks_into_the_next_bore_fails(bore_end, passes):
    groove = {"at": "200 mm", "depth": "8 mm", "radius": "4 mm"}
    assert checked((bore_end, 80, 66), (400, 80, 0), groove=[groove]).feasible is passes


@pytest.mark.parametrize(("bore_end", "passes"), [(180, False), (150, True)])
def test_a_keyway_that_breaks_into_the_next_bore_fails(bore_end, passes):
    assert checked((bore_end, 80, 66), (400, 80, 0), load=KEYED).feasible is passes


@pytest.mark.parametrize(
    ("more", "named"),
    [
        ({"hole": [HOLE]}, False),
        ({"hole": [HOLE, {"at": "211 mm", "diameter": "10 mm"}]}, True),
        ({"hole": [HOLE, {"at": "221 mm", "diameter": "10 mm"}]}, False),
        ({"hole": [HOLE | {"at": "292 mm"}]}, True),
        ({"hole": [HOLE], "groove": [RING]}, True),
        ({"hole": [HOLE], "load": KEYED}, True),
        ({"groove": [RING], "load": KEYED}, True),
        ({"groove": [RING | {"at": "221 mm"}], "load": KEYED}, False),
    ],
)
def test_notches_that_raise_each_other_are_unchecked(more, named):
    result = checked((300, 50, 0), (400, 60, 0), **more)
    assert any("combined notch" in text for text in result.unchecked) is named


@pytest.mark.parametrize(
    ("more", "words", "named"),
    [
        ({"hole": [HOLE | {"at": "396 mm"}]}, "breaks out", True),
        ({"hole": [HOLE | {"at": "395 mm"}]}, "breaks out", False),
        ({"groove": [RING | {"at": "20.5 mm"}]}, "under its middle", True),
        ({"groove": [RING | {"at": "21 mm"}]}, "under its middle", False),
    ],
)
def test_a_hole_through_an_end_or_a_groove_under_a_bearing_is_unchecked(more, words, named):
    result = checked((400, 50, 0), bearing=[{"at": "20 mm"}, {"at": "380 mm"}], **more)
    assert any(words in text for text in result.unchecked) is named


def test_an_undercut_in_a_thin_collar_is_cut_in_the_smaller_diameter():
    undercut = {"at": "200 mm", "type": "undercut", "depth": "1 mm", "radius": "0.4 mm", "kt": 4}
    result = checked((199.5, 40, 0), (200.5, 60, 0), (400, 40, 0), groove=[undercut])
    assert stress(result, "groove") == pytest.approx(4 * 32 * MOMENT / (np.pi * 0.038**3))


@pytest.mark.parametrize(("width", "named"), [(2, True), (40, False)])
def test_a_keyway_of_no_length_on_a_thin_collar_is_unchecked(width, named):
    collar = (200 - width / 2, 40, 0), (200 + width / 2, 60, 0), (400, 40, 0)
    result = checked(*collar, load=[{"at": "200 mm", "fy": "8 kN", "keyway": True}])
    assert any("too short for a key" in text for text in result.unchecked) is named
