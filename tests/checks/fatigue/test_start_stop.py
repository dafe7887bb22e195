"""A start and a stop take the torque from nothing to T and back: Ta = Tm = T/2."""

import math

import pytest
from pytest import approx

from tests.checks.fatigue.test_din743 import bent
from tests.validation.shafts import ULTIMATE, check, modulus, row

ENDURANCE = 150e6
GOODMAN = {"method": "shigley", "safety_factor": 1.5, "endurance_limit": ENDURANCE}
STATIC = {"safety_factor": 1.2}
STOP = {"name": "stop", "reverse": True, "factor": 0.001, "continuous": True}


def twisted_to(shear, fatigue, **tables):
    return check(bent(0.0, 2 * modulus(0.04) * shear, fatigue=fatigue, limits=STATIC, **tables))


def named(result):
    return [text for text in result.unchecked if "starting and stopping" in text]


def goodman(shear):
    half = math.sqrt(3) * shear / 2
    return 1 / (half / ENDURANCE + half / ULTIMATE)


def test_it_is_named_with_its_safety_factor_where_that_is_too_low():
    result = twisted_to(120e6, GOODMAN)
    assert result.feasible and f'"bar" falls to {goodman(120e6):.2f}.' in named(result)[0]


def test_it_is_not_named_where_the_shaft_bears_it_for_ever():
    assert goodman(90e6) > 1.5 and not named(twisted_to(90e6, GOODMAN))


def test_it_is_not_named_where_bending_alone_makes_the_life_finite():
    short = GOODMAN | {"life": 1000}
    result = check(bent(200e6 * modulus(0.04), 1.0, fatigue=short, limits=STATIC))
    assert result.feasible and not named(result)


def test_a_rare_case_does_not_set_its_height():
    assert not named(twisted_to(90e6, GOODMAN, case=[{"factor": 1.4}]))


def test_the_case_that_the_note_advises_judges_it():
    result = twisted_to(120e6, GOODMAN, case=[STOP])
    assert not result.feasible and not named(result)
    assert row(result, "fatigue", "reversal").value == approx(goodman(120e6), rel=2e-3)


@pytest.mark.parametrize("mean_stress_case", [1, 2])
def test_din_743_names_what_it_then_judges(mean_stress_case):
    asked = {"safety_factor": 4, "yield_safety_factor": 1.2, "mean_stress_case": mean_stress_case}
    judged = row(twisted_to(100e6, asked, case=[STOP]), "fatigue", "reversal").value
    (note,) = named(twisted_to(100e6, asked))
    assert float(note.split("falls to ")[1][:4]) == approx(judged, abs=0.01)
