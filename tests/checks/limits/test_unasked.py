"""What a study does not ask about is named in its verdict where it would fail."""

import itertools
import math

import pytest

import shaftopt
from shaftopt.catalog.bearings import bearing_catalog
from shaftopt.checks.batches import batches
from shaftopt.checks.limits.unrated_bearings import SURE_PRESSURE, SURE_SPEED
from shaftopt.results.build import results_of
from tests.validation.shafts import DENSITY, STEEL, ULTIMATE, YIELD, E, G, bar, check, typed

LOOSE = {"safety_factor": 1.05, "critical_speed_margin": 0}


def named(shaft, words):
    result = check(shaft | {"limits": LOOSE})
    assert result.feasible
    return [text for text in result.unchecked if words in text]


def bent_to(stress, **tables):
    force = 4 * stress * math.pi * 0.04**3 / 32
    return bar(speed=10, load=[{"name": "P", "at": 0.5, "fy": force}], **tables)


def test_fatigue_is_named_above_the_endurance_limit():
    """Shigley, 6-19 and 6-20: Se = 4.51 Su^−0.265 × 1.24 d^−0.107 × Su/2, in MPa and mm."""
    endurance = 4.51 * 600**-0.265 * 1.24 * 40**-0.107 * ULTIMATE / 2
    assert '"bar" is 0.80,' in named(bent_to(endurance / 0.8), "Fatigue")[0]
    assert not named(bent_to(0.98 * endurance), "Fatigue")


def test_fatigue_is_not_named_for_a_rare_case_an_axle_or_an_unknown_strength():
    axle = bent_to(300e6, rotating=False)
    del axle["speed"]
    unknown = {key: value for key, value in STEEL.items() if key != "ultimate_strength"}
    assert not named(bent_to(100e6, case=[{"factor": 3}]), "Fatigue")
    assert not named(axle, "Fatigue") and not named(bent_to(300e6, material=unknown), "Fatigue")


def keyed(torque, **hub):
    driver = {"name": "in", "at": 0.1, "torque_in": torque, "keyway": True} | hub
    return bar(speed=10, coupling=[driver, {"name": "out", "at": 0.9, "torque_out": "rest"}])


def test_a_key_that_would_be_crushed_is_named():
    """A 12 × 8 key, 20 mm long with round ends, bears on 4 × 8 mm, at a radius of 20 mm."""
    yielding = 370e6 * 0.004 * 0.008 * 0.02
    assert "yield is 0.5." in named(keyed(2 * yielding, width=0.02), 'key of "in"')[0]
    assert not named(keyed(0.99 * yielding, width=0.02), "key of")
    assert not named(keyed(2 * yielding), "key of")  # of unknown length


def on_ball_bearings(force=0.0, rpm=100):
    ends = [
        {"name": name, "at": at, "type": "deep-groove-ball"} for name, at in (("A", 0), ("B", 1))
    ]
    return bar(speed=f"{rpm} rpm", bearing=ends, load=[{"at": 0, "fy": force}])


def test_a_bearing_known_by_its_type_is_named_past_the_best_of_its_bore():
    strongest, fastest = bearing_catalog()["6308"], bearing_catalog()["6008"]
    (note,) = named(on_ball_bearings(2 * strongest.static_rating), "load on bearing")
    assert '"A"' in note and "static safety of 0.5." in note
    assert not named(on_ball_bearings(0.99 * strongest.static_rating), "bearing")
    limit = fastest.oil_speed * 30 / math.pi
    assert len(named(on_ball_bearings(rpm=1.01 * limit), "speed of bearing")) == 2
    assert not named(on_ball_bearings(rpm=0.99 * limit), "speed of bearing")


def test_each_bore_of_the_catalogue_has_a_bearing_for_the_duty_that_is_taken_as_sure():
    listed = bearing_catalog().values()
    strong = {
        (row.type, row.bore)
        for row in listed
        if row.static_rating >= max(1, row.x0 + row.y0) * SURE_PRESSURE * row.bore**2
    }
    fast = {(row.type, row.bore) for row in listed if row.oil_speed * row.bore / 2 >= SURE_SPEED}
    assert strong == fast == {(row.type, row.bore) for row in listed}


@pytest.mark.parametrize("bore", [0.0, 0.098])
def test_the_hoop_stress_is_named_above_a_tenth_of_yield(bore):
    """A thin ring has ρ v² at its mean radius; a solid cylinder (3 − 2ν)/8(1 − ν) of ρ v²."""
    poisson = E / (2 * G) - 1
    share = 0.99**2 if bore else (3 - 2 * poisson) / (8 * (1 - poisson))

    def spun_to(stress):
        speed = math.sqrt(stress / (share * DENSITY)) / 0.05
        return named(bar(0.1, speed=speed, **({"bore": bore} if bore else {})), "hoop")

    stress = float(spun_to(100e6)[0].split(", ")[1].split()[0])
    assert stress == pytest.approx(100, rel=0.02) and not spun_to(0.095 * YIELD)


def geared(teeth, **mount):
    gear = {"name": "pinion", "at": 0.5, "width": 0.04, "teeth": teeth, "module": "4 mm"}
    driver = {"name": "in", "at": 0, "torque_in": 50}
    return bar(speed=10, coupling=[driver], gear=[gear | {"torque_out": "rest"} | mount])


def test_a_thin_rim_is_named_with_its_factor():
    """Root radius 29 mm, less 23 mm to the key's top; Shigley, 14-40: 1.6 ln(2.242/mB)."""
    factor = 1.6 * math.log(2.242 / (6 / 9))
    (note,) = named(geared(17, keyway=True), "rim")
    assert "6 mm under" in note and f"{factor:.2f} times" in note
    assert not named(geared(20, keyway=True), "rim") and not named(geared(17), "rim")


def test_a_batch_names_what_each_study_does_alone():
    shaft = geared(17, keyway=True) | {"limits": LOOSE}
    shaft["bearing"] = on_ball_bearings()["bearing"]
    study = shaftopt.load(typed(shaft))
    points = itertools.product(["10 N*m", "3000 N*m"], ["100 rpm", "60000 rpm"])
    studies = [shaftopt.with_values(study, {"in.torque_in": t, "speed": n}) for t, n in points]
    ((_, evaluation),) = batches(studies)
    alone = [shaftopt.check(each).unchecked for each in studies]
    assert [each.unchecked for each in results_of(evaluation, studies)] == alone
    assert len(set(alone)) == 4
