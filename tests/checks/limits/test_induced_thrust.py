"""Two tapered bearings with Y = 1 each carry 10 kN, and so induce 0.5 Fr/Y = 5 kN (SKF)."""

import pytest

from tests.validation.shafts import area, bar, check, modulus

BENDING = 10e3 * 0.05 / modulus(0.04)  # under 20 kN in the middle of a span of 100 mm
DIRECT = 5e3 / area(0.04)


def pair(allowable, left="+x", load=None):
    tapered = {"type": "tapered-roller", "dynamic_rating": 1e5, "x_factor": 0.4, "y_factor": 1}
    bearings = [{"name": "A", "at": 0.2, "takes_thrust": left}, {"name": "B", "at": 0.3}]
    shaft = bar(0.04, 0.5, bearing=[each | tapered for each in bearings], speed=10)
    loads = [load or {"at": 0.25, "fy": 20e3}]
    return check(
        shaft | {"load": loads, "limits": {"normal_stress": allowable, "bearing_life": "1 h"}}
    )


def named(result):
    return [text for text in result.unchecked if "induce" in text]


@pytest.mark.parametrize("left", ["+x", "-x"])
def test_it_is_named_where_it_takes_the_stress_past_its_limit(left):
    result = pair(80e6, left)
    (note,) = named(result)
    assert result.feasible and "5000 N" in note and f"{(BENDING + DIRECT) / 80e6:.1%}" in note


def test_it_is_only_an_assumption_where_the_shaft_bears_it():
    result = pair(1.001 * (BENDING + DIRECT))
    assert not named(result) and any("induces" in text for text in result.assumptions)


@pytest.mark.parametrize(("left", "tension"), [("+x", 5e3 + 2e3), ("-x", -5e3 - 2e3)])
def test_it_adds_to_a_thrust_from_outside(left, tension):
    """Back to back, A holds the shaft against +x and stretches it. Face to face, B compresses."""
    load = {"at": 0.25, "fy": 20e3, "fx": 2e3}
    (note,) = named(pair(82e6, left, load))
    assert f"{(BENDING + abs(tension) / area(0.04)) / 82e6:.1%}" in note
