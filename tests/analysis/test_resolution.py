"""A rotor on many bearings is solved on as few trial shapes as its speeds need."""

import numpy as np
import pytest

import shaftopt
from shaftopt.analysis import screening
from shaftopt.analysis.dynamics import RESOLUTIONS, Rotor
from shaftopt.checks.evaluator import Evaluator
from shaftopt.search.space import Space

E, DENSITY, DIAMETER = 200e9, 8000.0, 0.02
FIRST = np.pi**2 * DIAMETER / 4 * np.sqrt(E / DENSITY)  # rad/s, of a pinned span of 1 m


def line(spans, speed, diameter=f"{DIAMETER} m"):
    material = {"elastic_modulus": f"{E} Pa", "shear_modulus": "77 GPa"}
    return shaftopt.load(
        {
            "material": material | {"name": "steel", "density": f"{DENSITY} kg/m^3"},
            "speed": f"{speed} rad/s",
            "model": {"beam": "euler-bernoulli"},
            "limits": {"shear_stress": "50 MPa"},
            "segment": [{"name": "bar", "length": f"{spans} m", "diameter": diameter}],
            "bearing": [{"name": f"B{i}", "at": f"{i} m"} for i in range(spans + 1)],
        }
    )


def band(spans):
    """The first frequency of each span of a continuous beam, over that of one pinned span.

    With λ = π √(ω/ω₁), the three-moment equation gives
    cos(jπ/n) = (sinh λ cos λ − cosh λ sin λ)/(sinh λ − sin λ) for j from n down to 1.
    """
    root = np.linspace(np.pi, 4.73, 200_001)
    ratio = np.sinh(root) * np.cos(root) - np.cosh(root) * np.sin(root)
    ratio /= np.sinh(root) - np.sin(root)
    return (np.interp(np.cos(np.arange(spans, 0, -1) * np.pi / spans), ratio, root) / np.pi) ** 2


@pytest.mark.parametrize(("spans", "times"), [(5, 0.5), (12, 0.9), (12, 1.2), (19, 1.5)])
def test_equal_spans_have_the_speeds_of_the_three_moment_equation(spans, times):
    found = Evaluator(line(spans, times * FIRST), thorough=True)().responses.critical_speeds[0]
    exact = FIRST * band(spans)
    needed = max(RESOLUTIONS[0], int((exact < times * FIRST / 0.8).sum()) + 1)
    np.testing.assert_allclose(found[:needed], exact[:needed], rtol=1e-3)


def test_a_design_has_the_same_speeds_in_any_batch():
    study = line(12, 1.1 * FIRST, {"min": "8 mm", "max": "60 mm"})
    space, evaluator = Space(study), Evaluator(study, thorough=True)
    x = space.between(np.linspace(0, 1, 9)[:, None], space.low, space.high)
    together = evaluator(x).responses.critical_speeds
    assert len({np.isfinite(row).sum() for row in together}) > 2
    for design, row in zip(x, together, strict=True):
        alone = evaluator(design).responses.critical_speeds[0]
        np.testing.assert_allclose(row[~np.isinf(row)], alone[~np.isinf(alone)], rtol=1e-9)


def test_the_screen_of_many_spans_is_that_of_one():
    """A span of mass m has 1/ω² ≤ m L³/(16 EI), which is 4/π² of its speed."""
    designs = Evaluator(line(12, 1.0))().responses.designs
    bound = screening.bounds(designs).least_critical_speed.item()
    assert bound == pytest.approx(4 / np.pi**2 * FIRST, rel=1e-3)
    assert bound < Rotor(designs, 3).critical_speeds(-1).min()
