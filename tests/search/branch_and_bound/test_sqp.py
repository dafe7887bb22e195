"""The SQP solver against SciPy's SLSQP, on problems of Hock and Schittkowski (1981)."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize

from shaftopt.search.branch_and_bound import sqp
from shaftopt.search.branch_and_bound.linear_model import optimum_within

# By number: the objective, the constraints (at most 0), the start, the box and the published least.
PROBLEMS = {
    12: (
        lambda x: 0.5 * x[0] ** 2 + x[1] ** 2 - x[0] * x[1] - 7 * x[0] - 7 * x[1],
        lambda x: [4 * x[0] ** 2 + x[1] ** 2 - 25],
        *([0, 0], (-10, 10), -30),
    ),
    22: (
        lambda x: (x[0] - 2) ** 2 + (x[1] - 1) ** 2,
        lambda x: [x[0] + x[1] - 2, x[0] ** 2 - x[1]],
        *([2, 2], (-10, 10), 1),
    ),
    29: (
        lambda x: -x[0] * x[1] * x[2],
        lambda x: [x[0] ** 2 + 2 * x[1] ** 2 + 4 * x[2] ** 2 - 48],
        *([1, 1, 1], (0, 10), -16 * 2**0.5),
    ),
    35: (
        lambda x: 9 - x @ [8, 6, 4] + x**2 @ [2, 2, 1] + 2 * x[0] * (x[1] + x[2]),
        lambda x: [x @ [1, 1, 2] - 3],
        *([0.5, 0.5, 0.5], (0, 10), 1 / 9),
    ),
    43: (
        lambda x: x**2 @ [1, 1, 2, 1] - x @ [5, 5, 21, -7],
        lambda x: [
            x @ x + x @ [1, -1, 1, -1] - 8,
            x**2 @ [1, 2, 1, 2] - x[0] - x[3] - 10,
            x**2 @ [2, 1, 1, 0] + x @ [2, -1, 0, -1] - 5,
        ],
        *([0, 0, 0, 0], (-10, 10), -44),
    ),
}


def solved(objective, constraints, start, box, calls=None, **options):
    def probe(points):
        if calls is not None:
            calls.append(points[0])
        yield
        return np.array([*map(objective, points)]), np.array([*map(constraints, points)])

    low, high = (np.full(len(start), float(end)) for end in box)
    solve = sqp.minimise(probe, np.array(start, dtype=float), low, high, **options)
    while True:
        try:
            next(solve)
        except StopIteration as end:
            return end.value.model


def slsqp(objective, constraints, start, box):
    limits = {"type": "ineq", "fun": lambda x: -np.array(constraints(x))}
    bounds = [box] * len(start)
    return minimize(objective, start, method="SLSQP", bounds=bounds, constraints=limits, tol=1e-10)


@pytest.mark.parametrize("number", PROBLEMS)
def test_standard_problems(number):
    *problem, least = PROBLEMS[number]
    ours, theirs = solved(*problem), slsqp(*problem)
    assert ours.violation <= sqp.FEASIBLE and ours.f == approx(least, abs=1e-5)
    assert ours.z == approx(theirs.x, abs=5e-3)


@pytest.mark.parametrize("number", PROBLEMS)
def test_a_rough_solve_comes_near_in_fewer_calls(number):
    objective, constraints, *rest, least = PROBLEMS[number]
    exact, rough = [], []
    solved(objective, constraints, *rest, exact)
    z = solved(objective, constraints, *rest, rough, tolerance=1e-4).z
    assert objective(z) == approx(least, abs=2e-3) and max(constraints(z)) < 1e-3
    assert len(rough) < len(exact)


def test_a_neighbours_model_predicts_the_optimum_of_a_smaller_box():
    """The least x + 2y with x + y ≥ 1 is at (1, 0). With y ≥ 0.25 it is 1.25."""
    problem = lambda z: z[0] + 2 * z[1], lambda z: [1 - z[0] - z[1]], [1, 0]
    parent, low = solved(*problem, (0, 5)), np.full(2, 0.25)
    child = optimum_within(parent, 0.01 * np.eye(2), low, np.full(2, 5.0))
    assert child.z == approx([0.75, 0.25]) and child.f == approx(1.25)
    assert optimum_within(parent, 0.01 * np.eye(2), low, np.full(2, 0.4)) is None


def test_a_cantilever_of_many_segments():
    """Svanberg's beam, in logarithms, with enough variables to try steps before their gradients."""
    weights = np.diff(np.arange(27.0) ** 3) / 26**3
    problem = lambda z: np.log(np.exp(z).sum()), lambda z: [np.log(weights @ np.exp(-3 * z))]
    ours, theirs = (solve(*problem, np.ones(26), (-5, 5)) for solve in (solved, slsqp))
    assert ours.f == approx(4 / 3 * np.log((weights**0.25).sum()), abs=1e-4) == theirs.fun


def test_where_nothing_passes_it_ends_at_the_least_violation():
    found = solved(lambda x: x[0], lambda x: [x[0] - 1, 3 - x[0]], [0], (-10, 10))
    assert (found.z[0], found.violation) == approx((2, 1), abs=1e-3)
