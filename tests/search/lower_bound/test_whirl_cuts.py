"""The cuts on the first critical speed: true for every design, and tight where theory says."""

import math

import numpy as np
import pytest
from pytest import approx

import shaftopt
from benchmarks import generator
from benchmarks.search_quality import raw_bound
from shaftopt.search import batching, solver
from shaftopt.search.goal import Goal
from shaftopt.search.lower_bound import stiffness_cuts, whirl_cuts
from shaftopt.search.lower_bound.subproblem import Subproblem, step_springs
from shaftopt.search.space import Space

E, RHO, SPAN = 200e9, 8000.0, 1.2


def bar(segments, diameter, **limits):
    """A bare hinged bar that runs at 300 rad/s."""
    steel = {"name": "steel", "elastic_modulus": f"{E} Pa", "shear_modulus": "80 GPa"}
    return shaftopt.load(
        {
            "speed": "300 rad/s",
            "material": steel | {"density": f"{RHO} kg/m^3", "yield_strength": "400 MPa"},
            "model": {"beam": "euler-bernoulli", "gyroscopics": False},
            "limits": limits,
            "segment": [
                {"name": f"S{i}", "length": f"{SPAN / segments} m", "diameter": diameter}
                for i in range(segments)
            ],
            "bearing": [{"name": "A", "at": "0 m"}, {"name": "B", "at": f"{SPAN} m"}],
        }
    )


def subproblem_of(study):
    return Subproblem(batching.by_band(batching.material_cases(study, Goal()))[0], Space(study).low)


def summed(designs, by_segment, of_springs):
    springs = step_springs(designs).swapaxes(1, 2).reshape(-1, designs.count)
    return by_segment.sum(axis=-1) + of_springs(np.arange(len(springs)), springs)[0]


def diameter_for(frequency):
    """A hinged bar's first frequency is (π/L)² (d/4) √(E/ρ)."""
    return 4 * frequency * (SPAN / math.pi) ** 2 / math.sqrt(E / RHO)


def test_the_bound_on_a_plain_bar_comes_close_to_the_closed_form():
    study = bar(1, {"min": "10 mm", "max": "90 mm"}, max_criticals_below=0)
    least = RHO * SPAN * math.pi / 4 * diameter_for(300 / 0.8) ** 2
    assert 0.98 * least < solver.solve(study).bound <= least


def test_dunkerleys_sum_is_that_of_every_mode():
    """For a hinged bar Σ 1/ωn² = Σ 1/(n⁴ ω1²) = π⁴/90 ω1⁻²."""
    subproblem = subproblem_of(bar(3, {"min": "10 mm", "max": "90 mm"}))
    designs = subproblem.designs(np.full((1, 3), diameter_for(300 / 1.2 / whirl_cuts.SLACK)))
    total, _ = stiffness_cuts.terms(
        whirl_cuts.dunkerley(subproblem)[None], [designs], designs, np.inf
    )
    assert total.sum() == approx(1 - math.pi**4 / 90, abs=1e-6)


def test_a_space_too_large_to_list_is_proved_where_whirl_governs():
    sizes = {"min": "10 mm", "max": "90 mm", "step": "1 mm"}
    found = solver.solve(bar(7, sizes, max_criticals_below=0))
    assert found.bound == approx(found.score, rel=1e-9)
    assert found.score < RHO * SPAN * math.pi / 4 * diameter_for(300 / 0.8) ** 2


@pytest.mark.parametrize("seed", [1, 15, 19, 39, 41, 43, 51, 87])
def test_no_design_on_its_side_of_the_band_breaks_a_cut(seed):
    document = generator.generate(seed, determinate=True)
    document["bearing"][0] |= {"stiffness": "5e7 N/m"} if seed % 3 else {}
    study, rng = shaftopt.load(document), np.random.default_rng(seed)
    subproblem, speed = subproblem_of(study), study.speed_range[0]
    ranges = [(v.low, v.high) for v in study.variables if v.kind == "diameter"]
    low, high = np.array(ranges).T
    share = np.clip(rng.uniform(0, 1, (600, 1)) + rng.normal(0, 0.2, (600, subproblem.count)), 0, 1)
    diameters = low + share * (high - low)
    x = np.tile(subproblem.x, (600, 1))
    x[:, subproblem.owners] = diameters
    first = subproblem.material_case.evaluator(x).responses.critical_speeds[:, 0]
    under, over = first >= speed / 0.8, first <= speed / 1.2
    assert under.any() and over.any()
    designs = subproblem.designs(diameters)

    for design in diameters[np.argsort(np.abs(first - speed / 0.8))[:5]]:
        terms = whirl_cuts.rayleigh(subproblem, design, 0.0).terms([designs])
        assert (summed(designs, *terms)[under] <= 0).all()
    about, form = subproblem.designs(diameters[:1]), whirl_cuts.dunkerley(subproblem)[None]
    own, of_springs = stiffness_cuts.terms(form, [designs], about, np.inf)
    assert (summed(designs, own[0], of_springs)[over] <= 0).all()


def stepped_tube(seed):
    """Short, with high steps, a thin collar and heavy discs on either side of a step."""
    rng = np.random.default_rng(seed)
    lengths = [rng.integers(40, 200), rng.choice([4, 30]), rng.integers(40, 200)]
    discs = [
        {"at": f"{lengths[0] + side} mm", "mass": "150 kg", "polar_inertia": "2 kg*m^2"}
        | {"diametral_inertia": f"{rng.choice([1, 3])} kg*m^2"}
        for side in (-0.1, 0.1)
    ]
    return {
        "material": "1045 CD",
        "speed": "100 rpm",
        "bore": "44 mm",
        "model": {"gravity": False},
        "limits": {"normal_stress": "5 GPa", "assembly": False},
        "segment": [
            {"length": f"{length} mm", "diameter": f"{diameter} mm"}
            for length, diameter in zip(lengths, (50, 90, rng.choice([50, 62])), strict=True)
        ],
        "disc": discs,
        "bearing": [{"at": "0 mm"}, {"at": f"{sum(lengths) - 1} mm"}],
    }


def test_a_step_that_can_stiffen_a_tube_gets_no_cut_in_stock_sizes():
    """Its work c M² − 2 x M V + s V² is negative for some M and V if x² > c s."""
    subproblem = subproblem_of(shaftopt.load(stepped_tube(0)))
    joints = subproblem.designs(np.array([[0.05, 0.055, 0.05]])).joints
    cross, shear = joints.shear_springs
    assert (cross**2 > joints.springs[0] * shear).all()
    assert not whirl_cuts.apply_to(subproblem)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("share", [0.79999, 1.20001])
def test_the_bound_keeps_the_lightest_stepped_tube_with_one_on_the_edge_of_the_band(seed, share):
    document = stepped_tube(seed)
    document["speed"] = f"{share * shaftopt.check(document).critical_speeds_rpm[0]} rpm"
    on_the_edge = shaftopt.check(document)
    assert on_the_edge.feasible
    for segment in document["segment"]:
        least = int(segment["diameter"].removesuffix(" mm"))
        segment["diameter"] = [f"{least + more} mm" for more in (0, 3, 10, 30)]
    study = shaftopt.load(document)
    truth = generator.enumerate_lightest(study)
    assert truth == approx(on_the_edge.mass_kg)
    assert raw_bound(study, 2 * truth) <= truth * (1 + 1e-9)
