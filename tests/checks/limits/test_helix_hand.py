"""One helix gives a thrust Ft tan ψ that turns round with the torque (Shigley, section 13-16)."""

import math

import pytest
from pytest import approx

import shaftopt
from tests.validation.shafts import bar, check, row, typed

BELOW = {"mesh_angle": math.pi}


def mesh(name, thrust, **keys):
    """With 100 N m, Ft is 1000 N and the thrust 500 N."""
    teeth = {"type": "helical", "helix_angle": math.atan(0.5), "pitch_diameter": 0.2}
    return {"name": name, "at": 0.5, "thrust": thrust} | teeth | keys


def idler(thrust, **keys):
    meshes = [mesh("in", "+x", torque_in=100), mesh("out", thrust, torque_out=100, **BELOW | keys)]
    return bar(0.06, gear=meshes, case=[{"reverse": True}])


def test_an_idler_s_thrusts_cancel_and_their_couples_add():
    result = check(idler("-x"))
    assert result.feasible and all(each.kind != "helix hands" for each in result.checks)
    assert [each.fx_n for each in result.bearings] == approx([0, 0], abs=1e-9)
    assert [abs(each.fy_n) for each in result.bearings] == approx([2 * 500 * 0.1] * 2)


@pytest.mark.parametrize("side", [0.0, math.pi])
def test_an_idler_with_both_thrusts_one_way_fails(side):
    result = check(idler("+x", mesh_angle=side))
    assert not result.feasible and row(result, "helix hands").where == "in and out"


@pytest.mark.parametrize("other", [{"pitch_diameter": 0.1}, {"at": 0.7}])
def test_two_rows_of_teeth_may_have_either_hand(other):
    assert check(idler("+x", **other)).feasible


@pytest.mark.parametrize(("thrust", "possible"), [("+x", True), ("-x", False)])
def test_a_gear_that_drives_two_mates_is_pushed_one_way_by_both(thrust, possible):
    meshes = [mesh("a", "+x", torque_out=100), mesh("b", thrust, torque_out=100, **BELOW)]
    shaft = bar(0.06, gear=meshes, coupling=[{"at": 0, "torque_in": "rest"}])
    assert check(shaft).feasible == possible


def test_a_double_helical_idler_has_both_hands():
    halves = [mesh(f"in {way}", way, torque_in=50) for way in ("+x", "-x")]
    halves += [mesh(f"out {way}", way, torque_out=50, **BELOW) for way in ("+x", "-x")]
    assert check(bar(0.06, gear=halves)).feasible


def test_a_sweep_judges_each_point_by_its_own_sizes():
    sizes = {"out.pitch_diameter": ["100 mm", "200 mm", "300 mm"]}
    found = shaftopt.sweep(typed(idler("+x")), sizes, workers=1)
    assert list(found.to_frame()["status"]) == ["feasible", "infeasible", "feasible"]
