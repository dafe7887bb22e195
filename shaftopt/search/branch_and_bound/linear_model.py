"""A problem's linear model at a point, and the quadratic subproblem on it.

The subproblems go to SciPy's non-negative least squares, as those of its SLSQP do. Constraints are
elastic: where nothing passes, a step leads to the least violation.
"""

from collections.abc import Callable, Generator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from shaftopt.arrays import Array, Index
from shaftopt.search.branch_and_bound.least_squares import nnls

PENALTY = 200.0  # the weight of violation, far above any multiplier of log mass on log utilisation
UNSOLVED = (np.linalg.LinAlgError, RuntimeError, ValueError)
_NEAR = 0.25  # a constraint that is this close is in the first try of a subproblem
_DIFFERENCE = 1e-6  # the step of the finite differences

# From a point, and any finite differences from it, to f and c ≤ 0 at each.
Probe = Callable[[Array], Generator[Any, Any, tuple[Array, Array]]]


class Linearisation(NamedTuple):
    """The objective and the constraints at a point, with their slopes in the moving variables."""

    z: Array
    moving: Index
    f: float
    c: Array
    gradient: Array
    jacobian: Array  # (constraints, moving)
    violation: float

    def at(self, d: Array, f: float, c: Array) -> "Linearisation":
        """The same slopes one step away, with the values there."""
        violation = float(c.max(initial=0.0))
        return self._replace(z=self.point(d), f=f, c=c, violation=violation)

    def point(self, d: Array) -> Array:
        z = self.z.copy()
        z[self.moving] += d
        return z

    def extrapolated(self, d: Array) -> "Linearisation":
        return self.at(d, self.f + float(self.gradient @ d), self.c + self.jacobian @ d)

    def within(self, low: Array, high: Array) -> "Linearisation":
        """Extrapolated to the nearest point of a smaller box, in which fewer variables may move."""
        model = self.extrapolated((np.minimum(np.maximum(self.z, low), high) - self.z)[self.moving])
        free = (high > low)[self.moving]
        gradient, jacobian = self.gradient[free], self.jacobian[:, free]
        return model._replace(moving=self.moving[free], gradient=gradient, jacobian=jacobian)


class Move(NamedTuple):
    d: Array
    length: float  # the largest move of any variable
    left: float  # the violation that the linear model leaves
    multipliers: Array


def linearise(
    probe: Probe, z: Array, moving: Index, high: Array
) -> Generator[Any, Any, Linearisation]:
    steps = np.where((z + _DIFFERENCE > high)[moving], -_DIFFERENCE, _DIFFERENCE)
    points = z[None].repeat(len(moving) + 1, axis=0)
    points[np.arange(1, len(points)), moving] += steps
    f, c = yield from probe(points)
    jacobian = (c[1:] - c[0]).T / steps
    jacobian[np.abs(jacobian) > 1e3] = 0.0  # a jump lies between the two points, not a slope
    gradient = np.minimum(np.maximum((f[1:] - f[0]) / steps, -1e3), 1e3)
    violation = float(c[0].max(initial=0.0))
    return Linearisation(z, moving, float(f[0]), c[0], gradient, jacobian, violation)


def moved(probe: Probe, model: Linearisation, d: Array) -> Generator[Any, Any, Linearisation]:
    """The true values one step away, with the old slopes."""
    f, c = yield from probe(model.point(d)[None])
    return model.at(d, float(f[0]), c[0])


def best_step(
    model: Linearisation, c: Array, hessian: Array, low: Array, high: Array, radius: float
) -> Move:
    """Least g·d + d·H·d/2 + PENALTY (s + s²/2) with c + A d ≤ s and s ≥ 0, in a box and a radius.

    Most constraints are far off, so it is solved for the nearest, and again with any that it then
    breaks. Raises one of `UNSOLVED`.
    """
    down = np.maximum((low - model.z)[model.moving], -radius)
    up = np.minimum((high - model.z)[model.moving], radius)
    root = np.linalg.inv(np.linalg.cholesky(hessian))
    taken = c > -_NEAR
    while True:
        d, weights = _least_distance(
            model.gradient, model.jacobian[taken], c[taken], root, down, up
        )
        after = c + model.jacobian @ d
        left = float(after[taken].max(initial=0.0))
        if after.max(initial=0.0) <= left:
            break
        taken = taken | (after > -_NEAR)
    multipliers = np.zeros(len(c))
    multipliers[taken] = weights
    return Move(d, float(np.abs(d).max(initial=0.0)), left, multipliers)


def _least_distance(
    gradient: Array, slopes: Array, c: Array, root: Array, down: Array, up: Array
) -> tuple[Array, Array]:
    """The step and the multipliers, for H⁻¹ = rootᵀ root (Lawson and Hanson, ch. 23)."""
    count, size = slopes.shape
    centre = -(root @ gradient) @ root  # where the step would end without constraints
    # A column for each of c + A d ≤ s, d ≤ up, down ≤ d and 0 ≤ s. Its rows are d, s and the limit.
    system = np.zeros((size + 2, count + 2 * size + 1))
    system[:size, :-1] = np.concatenate([root @ slopes.T, root, -root], axis=1)
    system[size, :count] = system[size, -1] = -(PENALTY**-0.5)
    system[-1] = (
        np.concatenate([-1.0 - c - slopes @ centre, up - centre, centre - down, [-1.0]]) / 10
    )
    target = np.zeros(size + 2)
    target[-1] = -1.0
    weights = nnls(system, target, 30 * system.shape[1])
    residual = system @ weights - target
    scale = 10 / residual[-1]
    d = np.minimum(np.maximum(centre - scale * (residual[:size] @ root), down), up)
    return d, scale * weights[:count]


def _step_or_zero(
    model: Linearisation, c: Array, hessian: Array, low: Array, high: Array, radius: float
) -> Array:
    """The best step; one of no length where the subproblem cannot be solved."""
    with suppress(*UNSOLVED):
        if len(model.moving):
            return best_step(model, c, hessian, low, high, radius).d
    return np.zeros(len(model.moving))


def inward(model: Linearisation, margin: Array, low: Array, high: Array) -> Array:
    """A cheap point nearby that leaves each constraint its `margin`."""
    stiff = 100 * np.eye(len(model.moving))
    return model.point(_step_or_zero(model, model.c + margin, stiff, low, high, 0.1))


def way_back(model: Linearisation, low: Array, high: Array, radius: float) -> Array:
    """The shortest step back inside the limits."""
    flat = model._replace(gradient=np.zeros(len(model.moving)))
    return _step_or_zero(flat, model.c, np.eye(len(model.moving)), low, high, radius)


def optimum_within(
    neighbour: Linearisation, hessian: Array, low: Array, high: Array
) -> Linearisation | None:
    """The optimum of a smaller box; None where the model sees nothing there that passes.

    `hessian` is over all the variables.
    """
    model = neighbour.within(low, high)
    own = hessian[model.moving[:, None], model.moving]
    model = model.extrapolated(_step_or_zero(model, model.c, own, low, high, 0.5))
    return model if model.violation <= 1e-6 else None
