"""Catalogue bearings: printed examples of ISO 281, their seats, and their choice."""

import math

import pytest
from pytest import approx

import shaftopt
from shaftopt import InputError
from shaftopt.search.optimize import optimize


def shaft(first, radial, thrust=0.0, diameter=40, rpm=900, life="1 h", second=None, **more):
    """All of a load on bearing A, which sits in the middle of a plain bar."""
    return {
        "speed": f"{rpm} rpm",
        "material": "42CrMo4",
        "model": {"gravity": False},
        "limits": {"bearing_life": life},
        "segment": [{"length": "400 mm", "diameter": f"{diameter} mm"}],
        "bearing": [
            {"name": "A", "at": "100 mm", **first},
            {"name": "B", "at": "300 mm", **(second or {"type": "deep-groove-ball"})},
        ],
        "load": [{"name": "W", "at": "100 mm", "fy": f"{radial} N", "fx": f"{thrust} N"}],
    } | more


def failed(result):
    return {check.kind for check in result.checks if check.utilisation > 1}


@pytest.mark.parametrize(("thrust", "load", "hours"), [(0, 2500, 29000), (1000, 3070, 15800)])
def test_the_examples_of_the_nsk_catalogue(thrust, load, hours):
    bearing = shaftopt.check(shaft({"designation": "6208"}, 2500, thrust)).bearings[0]
    assert (bearing.equivalent_load_n, bearing.life_h) == approx((load, hours), rel=0.01)


def test_stated_ratings_replace_the_catalogue_s_as_in_ntn_s_example():
    own = {"designation": "6208", "dynamic_rating": "32.5 kN", "static_rating": "17.8 kN"}
    bearing = shaftopt.check(shaft(own, 3200, 1800, rpm=650)).bearings[0]
    assert (bearing.equivalent_load_n, bearing.life_h) == approx((4380, 10500), rel=0.01)


def pair(thrust, first=(), second=()):
    """NSK's example 5: 1569 N on bearing 1, and 3931 N on bearing 2."""
    tapered = {"type": "tapered-roller", "x_factor": 0.4}
    study = shaft(
        tapered | {"dynamic_rating": "38 kN", "y_factor": 0.73, **dict(first)},
        1569,
        thrust,
        rpm=600,
        second=tapered | {"dynamic_rating": "43 kN", "y_factor": 1.6, **dict(second)},
    )
    study["load"].append({"at": "300 mm", "fy": "3931 N"})
    return shaftopt.check(study).bearings


def test_an_opposed_pair_carries_its_induced_thrust():
    first, second = pair(2000)
    induced = 0.5 * 3931 / 1.6
    assert (first.fx_n, second.fx_n) == approx((-2000 - induced, induced), rel=1e-3)
    # NSK prints 109,750 h with an induced thrust of 0.6 Fr/Y, which is 133,900 h with 0.5.
    assert (first.life_h, second.life_h) == approx((133900, 80400), rel=0.01)


def test_the_thrust_goes_to_the_bearing_that_takes_its_direction():
    first, second = pair(2000, second={"takes_thrust": "+x"})
    induced = 0.5 * 1569 / 0.73
    assert (first.fx_n, second.fx_n) == approx((induced, -2000 - induced), rel=1e-3)


def test_a_spherical_bearing_has_two_thrust_factors():
    def load(thrust):
        study = shaft({"designation": "22208"}, 10000, thrust)
        return shaftopt.check(study).bearings[0].equivalent_load_n

    assert (load(2000), load(4000)) == approx((10000 + 2.4 * 2000, 6700 + 3.6 * 4000), rel=1e-3)


def test_a_spectrum_sums_the_damage_of_its_cases():
    cases = [{"name": "peak", "factor": 2, "share": 0.1}]
    bearing = shaftopt.check(shaft({"designation": "6208"}, 2500, case=cases)).bearings[0]
    assert bearing.life_h == approx((29100 / 2500) ** 3 * 1e6 / (60 * 900) / (0.9 + 0.1 * 8))


def test_static_safety_counts_a_case_that_does_not_last():
    def stalled(factor):
        cases = [{"name": "stall", "factor": factor}]
        return shaftopt.check(shaft({"designation": "6208"}, 1790, case=cases))

    assert stalled(9.9).feasible and stalled(9.9).bearings[0].static_safety == approx(10 / 9.9)
    assert failed(stalled(10.1)) == {"bearing static load"}


@pytest.mark.parametrize(("lubrication", "passes"), [("grease", False), ("oil", True)])
def test_the_limiting_speed_follows_the_lubrication(lubrication, passes):
    named = {"designation": "6208", "lubrication": lubrication}  # 8500 and 10,000 rpm
    result = shaftopt.check(shaft(named, 100, rpm=9000, second=named))
    assert ("bearing speed" not in failed(result)) == passes


@pytest.mark.parametrize(("radial", "name"), [(1600, "6008"), (2000, "6208"), (3500, "6308")])
def test_the_lightest_bearing_that_lasts_is_taken(radial, name):
    """1000 million turns need C = 10 P; the three have 16.8, 29.1 and 40.5 kN."""
    life = f"{1e9 / 60 / 900} h"
    result = shaftopt.check(shaft({"type": "deep-groove-ball"}, radial, life=life))
    assert result.feasible and result.bearings[0].designation == name


@pytest.mark.parametrize(("radial", "said"), [(2500, "29000"), (1, "over 10 million")])
def test_a_life_that_was_not_asked_for_is_named(radial, said):
    """The first is the example of the NSK catalogue."""
    result = shaftopt.check(shaft({"designation": "6208"}, radial, limits={}))
    assert any(f"The 6208 lasts {said} h." in text for text in result.unchecked)


def test_a_seat_on_which_nothing_lasts_fails_and_says_what_would_serve():
    result = shaftopt.check(shaft({"series": ["60", "62"]}, 3500, life="20000 h"))
    assert failed(result) == {"bearing life"}
    assert all(text in result.warnings[0] for text in ("3500 N", "20,000 h", "6208", "NU208"))


@pytest.mark.parametrize(("kind", "bore"), [("deep-groove-ball", 41), ("self-aligning-ball", 40)])
def test_what_the_catalogue_lacks_is_unchecked(kind, bore):
    result = shaftopt.check(shaft({"type": kind}, 1000, diameter=bore, life=f"{1e9 / 54000} h"))
    assert result.feasible and result.bearings[0].life_h is result.bearings[0].designation is None
    assert any('"A"' in text and "10000 N" in text for text in result.unchecked)


def seated(seat=30, length=16, shoulder=35, fillet=1):
    """A 6206 is 30 by 62 by 16 mm, and asks for a 35 mm shoulder and a fillet of 1 mm at most."""
    segments = [
        {"length": "92 mm", "diameter": "25 mm"},
        {"length": f"{length} mm", "diameter": f"{seat} mm", "fillet": f"{fillet} mm"},
        {"length": "30 mm", "diameter": f"{shoulder} mm"},
        {"length": "250 mm", "diameter": "25 mm"},
    ]
    return shaft({"designation": "6206"}, 500, segment=segments)


@pytest.mark.parametrize(
    ("change", "kind"),
    [
        ({"seat": 29}, "bearing bore"),
        ({"length": 15}, "bearing width"),
        ({"shoulder": 34}, "bearing shoulder"),
        ({"shoulder": 54}, "outer ring clearance"),
        ({"fillet": 1.2}, "bearing fillet"),
    ],
)
def test_a_bearing_brings_its_geometry(change, kind):
    assert shaftopt.check(seated()).feasible
    assert failed(shaftopt.check(seated(**change))) == {kind}


def test_the_ring_of_a_tapered_bearing_lies_off_its_load_centre():
    """A 30208 has B = 18, T = 19.75 and a = 16.6 mm."""
    named = {"designation": "30208"}
    result = shaftopt.check(shaft(named | {"takes_thrust": "-x"}, 500, second=named))
    faces = [1e3 * face for each in result.bearings for face in (each.from_m, each.to_m)]
    assert faces == approx([85.15, 103.15, 296.85, 314.85])


@pytest.mark.parametrize("step", [{}, {"step": "1 mm"}])
def test_the_search_cannot_escape_to_a_bore_that_is_not_made(step):
    study = shaft({"type": "deep-groove-ball"}, 3500, life=f"{1e9 / 54000} h")
    study["segment"][0]["diameter"] = {"min": "20 mm", "max": "60 mm"} | step
    result = shaftopt.optimize(study)  # 35 kN: the 6307 has 33.5, and the 6308 40.5
    assert (result.segments[0].diameter_m, result.bearings[0].designation) == (0.04, "6308")
    assert result.feasible and not result.unchecked


def test_the_search_passes_over_bores_whose_bearings_are_too_wide():
    """On 22 mm of seat, 35.5 kN comes only from the 6211 and the 6212."""
    study = seated(length=22)
    free = {"min": "20 mm", "max": "70 mm"}
    study["segment"][1:3] = [
        {
            "name": "seat",
            "length": "22 mm",
            "diameter": free,
            "fillet": {"min": "1 mm", "max": "4 mm"},
        },
        {"length": "30 mm", "diameter": free | {"step": "1 mm"}, "at_least": "seat + 2 mm"},
    ]
    study["bearing"][0] = {"name": "A", "at": "103 mm", "type": "deep-groove-ball"}
    study["load"][0] |= {"at": "103 mm", "fy": "3550 N"}
    study["limits"]["bearing_life"] = f"{1e9 / 54000} h"
    result = optimize(shaftopt.load(study), explain=False)
    assert result.feasible and result.bearings[0].designation == "6211"
    assert math.isclose(result.segments[2].diameter_m, 0.063)


@pytest.mark.parametrize(
    ("first", "said"),
    [
        ({"designation": "6208-2RS"}, 'Did you mean "6208"'),
        ({"designation": ["6208", "NU208"]}, "mixes the types"),
        ({"designation": "6208", "type": "tapered-roller"}, "mixes the types"),
        ({"type": "deep-groove-ball", "series": "302"}, "no series of deep-groove-ball"),
        ({"series": "62", "dynamic_rating": "9 kN"}, "that of one bearing"),
        ({"designation": "6208", "width": "9 mm"}, "comes with the designation"),
        ({"designation": "6208", "seat": "40 mm"}, "without segments"),
        ({"designation": "6208", "held_by": {"left": "nut"}}, r"\[layout\]"),
    ],
)
def test_refusals(first, said):
    with pytest.raises(InputError, match=said):
        shaftopt.load(shaft(first, 100))


def test_a_bearing_does_not_sit_on_a_cone():
    cone = [{"length": "400 mm", "diameter": "35 mm", "end_diameter": "55 mm"}]  # 40 mm at A
    assert "bearing bore" in failed(shaftopt.check(shaft({"designation": "6208"}, 9, segment=cone)))


@pytest.mark.parametrize(("at", "kinds"), [(139, set()), (138, {"bearing room"})])
def test_a_hub_stays_off_the_inner_ring(at, kinds):
    disc = [{"at": f"{at} mm", "width": "60 mm"}]  # the 6208 reaches to 109 mm
    assert failed(shaftopt.check(shaft({"designation": "6208"}, 100, disc=disc))) == kinds


@pytest.mark.parametrize(("thrust", "kinds"), [(8900, set()), (9000, {"bearing axial load"})])
def test_a_deep_groove_bearing_carries_half_its_static_rating_in_thrust(thrust, kinds):
    assert failed(shaftopt.check(shaft({"designation": "6208"}, 100, thrust))) == kinds


def test_thrust_on_cylindrical_rollers_fails_without_a_life_too():
    rollers = {"type": "cylindrical-roller"}
    study = shaft(rollers, 100, 3000, second=rollers, limits={})
    assert failed(shaftopt.check(study)) == {"bearing thrust"}


@pytest.mark.parametrize(
    ("ways", "cases"),
    [
        (({"takes_thrust": "-x"}, {}), []),
        (({}, {"locating": True}), []),
        (({}, {}), [{"name": "back", "set": {"W.fx": "15 kN"}}]),
    ],
)
def test_the_bearing_that_takes_a_thrust_ends_the_column(ways, cases):
    """The thrust enters beside A and leaves at B, 2 m away: Euler's π²EI/L², over n = 2."""
    tapered = {"type": "tapered-roller"}
    study = {
        "material": "42CrMo4",
        "model": {"gravity": False, "beam": "euler-bernoulli"},
        "segment": [{"length": "2100 mm", "diameter": "25 mm"}],
        "bearing": [tapered | {"at": "50 mm"} | ways[0], tapered | {"at": "2050 mm"} | ways[1]],
        "load": [{"name": "W", "at": "51 mm", "fx": "-1 kN" if cases else "15 kN"}],
        "case": cases,
    }
    result = shaftopt.check(study)
    column = next(check for check in result.checks if check.kind == "column buckling")
    stiffness = result.study.materials[0].elastic_modulus * math.pi * 0.025**4 / 64
    assert column.utilisation == approx(2 * 15e3 / (math.pi**2 * stiffness / 2**2), rel=0.005)


@pytest.mark.parametrize(("tilt", "unloaded"), [("0 deg", []), ("90 deg", ["B"])])
def test_a_bearing_with_no_load_is_warned_of(tilt, unloaded):
    study = {
        "speed": "1500 rpm",
        "material": "C45",
        "model": {"tilt": tilt},
        "segment": [{"length": "300 mm", "diameter": "30 mm"}],
        "bearing": [
            {"name": "A", "at": "20 mm", "designation": "6206", "locating": True},
            {"name": "B", "at": "280 mm", "designation": "6206"},
        ],
    }
    warnings = shaftopt.check(study).warnings
    assert [each.split('"')[1] for each in warnings if "may skid" in each] == unloaded
