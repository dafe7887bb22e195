"""A shaft on very many bearings, whose critical speeds come in bands.

On equal pinned spans, the first band runs from ω₁ to under 2.27 ω₁, and the second starts at 4 ω₁,
with ω₁ = (π/L)² (d/4) √(E/ρ).
"""

import math

import pytest

import shaftopt
from shaftopt.search import solver

SPANS, SPAN, SPEED, YOUNG, DENSITY = 16, 1.0, 600.0, 200e9, 8000.0


def test_a_search_with_few_solves_still_finds_the_gap_above_the_first_band(monkeypatch):
    study = shaftopt.load(
        {
            "speed": f"{SPEED} rad/s",
            "material": {
                "elastic_modulus": f"{YOUNG} Pa",
                "shear_modulus": "80 GPa",
                "density": f"{DENSITY} kg/m^3",
                "yield_strength": "400 MPa",
            },
            "model": {"beam": "euler-bernoulli", "gyroscopics": False},
            "limits": {"safety_factor": 2},
            "segment": [
                {"length": f"{SPANS * SPAN / 4} m", "diameter": {"min": "13 mm", "max": "90 mm"}}
            ]
            * 4,
            "bearing": [{"at": f"{SPAN * i} m"} for i in range(SPANS + 1)],
        }
    )
    monkeypatch.setattr(solver, "_FEW_SOLVES", math.inf)
    diameter = SPEED / 0.8 / (math.pi / SPAN) ** 2 / math.sqrt(YOUNG / DENSITY)
    found = solver.solve(study, bound=0.0)
    assert found.feasible and min(found.regimes, key=lambda k: found.regimes[k].score) == SPANS
    uniform = DENSITY * math.pi / 4 * diameter**2 * SPANS * SPAN
    assert found.score == pytest.approx(uniform, rel=0.02)
