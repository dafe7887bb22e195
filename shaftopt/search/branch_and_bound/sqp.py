"""Sequential quadratic programming in a trust region, as a coroutine.

SciPy's SLSQP asks for one point at a time. This asks for its points by yielding them, so that the
many local solves of a search share each call of the batch evaluator, whose cost is mostly per
call. Where nothing passes, it ends at the least violation.
"""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from shaftopt.arrays import Array, Mask
from shaftopt.search.branch_and_bound import hessian as hessians
from shaftopt.search.branch_and_bound.linear_model import (
    UNSOLVED,
    Linearisation,
    Move,
    Probe,
    best_step,
    linearise,
    moved,
    way_back,
)

FEASIBLE = 1e-7
_MANY = 24  # variables, past which a step is tried before its gradient is taken
_PATIENCE = 4  # gradients without progress, after which a rough solve ends
_SLIGHT, _FAR = 0.02, 0.1  # violations: one step mends the first, and few solves mend the second
_USUAL_ERROR = 4.0  # of a linear model, over the square of the step


@dataclass
class Local:
    model: Linearisation
    hessian: Array  # over all variables, to start a neighbouring solve


@dataclass
class _Solve:
    """The state of one local solve."""

    probe: Probe
    low: Array
    high: Array
    model: Linearisation
    diameters: Mask  # which of the moving variables are logarithms of diameters
    hessian: Array  # over the moving variables
    expected: Array | None = None  # the diagonal to which it was last scaled
    radius: float = 0.5
    penalty: float = 1.0  # on violation, in the merit function
    error: float = np.inf  # the linear model's in the last step, over that step's length squared
    iterations: int = 0
    history: list[tuple[float, float]] = field(default_factory=list)  # f and violation, by gradient

    @property
    def many(self) -> bool:
        """Whether gradients cost so much that a step is first tried without one."""
        return len(self.model.moving) > _MANY

    def expect(self) -> None:
        """Set the Hessian from the slopes, and again from the multipliers that this gives."""
        of_objective = hessians.expected(self.model, 0 * self.model.c, self.diameters)
        self.hessian = np.diag(of_objective * np.where(self.diameters, 3.0, 1.0))
        if (step := self.step(self.model.c)) is not None:
            self.expected = hessians.expected(self.model, step.multipliers, self.diameters)
            self.hessian = np.diag(self.expected)

    def step(self, c: Array) -> Move | None:
        """The subproblem's answer for constraint values `c`; None where it could not be solved."""
        self.iterations += 1
        try:
            return best_step(self.model, c, self.hessian, self.low, self.high, self.radius)
        except UNSOLVED:
            self.hessian, self.radius = np.eye(len(self.hessian)), self.radius / 2
            return None

    def prediction(self, step: Move) -> tuple[float, float]:
        """The predicted fall of the objective, and of the merit function with its new penalty."""
        needed = 1.3 * float(step.multipliers.sum()) + 0.1
        self.penalty = max(needed, (self.penalty * needed) ** 0.5)
        gain = -float((self.model.gradient + 0.5 * step.d @ self.hessian) @ step.d)
        return gain, gain + self.penalty * (self.model.violation - step.left)

    def achieved(self, trial: Linearisation) -> float:
        return self.model.f - trial.f + self.penalty * (self.model.violation - trial.violation)

    def is_last(self, step: Move, tolerance: float) -> bool:
        """Whether a step ends so near the optimum that the linear model will do for it."""
        error = max(self.error * step.length**2, 0.5 * float(step.d @ self.hessian @ step.d))
        return step.left <= FEASIBLE and step.length < 0.9 * self.radius and error < tolerance

    def has_stalled(self, step: Move, tolerance: float, cutoff: float) -> bool:
        """Whether the last few gradients have led nowhere, at the rate that a rough solve asks.

        A near miss that could beat the `cutoff` goes on: giving up on it would lose its whole box.
        """
        if not tolerance or len(self.history) <= _PATIENCE:
            return False
        (f, violation), model = self.history[-1 - _PATIENCE], self.model
        if model.violation < _SLIGHT:
            # A solve that has just come inside the limits is heavier than it was, but not stalled.
            gain = f - model.f + self.penalty * (violation - model.violation)
            return gain < 2 * tolerance and (violation < _SLIGHT or gain > -2 * tolerance)
        hopeless = model.violation > _FAR or model.f > cutoff
        return hopeless and step.left > 0.3 * model.violation and model.violation > 0.85 * violation

    def linearised(self, step: Move) -> Generator[Any, Any, Linearisation]:
        z = self.model.point(step.d)
        return (yield from linearise(self.probe, z, self.model.moving, self.high))

    def attempt(self, step: Move, predicted: float) -> Generator[Any, Any, None]:
        """Try a step, with second-order corrections where the constraints curve away."""
        most = 3 if self.many else 1
        for corrections in range(most + 1):
            trial = yield from (
                moved(self.probe, self.model, step.d) if self.many else self.linearised(step)
            )
            enough = (
                self.achieved(trial) > (0.3 if self.many and corrections < 2 else 0.01) * predicted
            )
            curved = step.left + 1e-9 < trial.violation < (1.0 if self.many else 0.3)
            if enough or not curved or corrections == most:
                break
            if not self.many:
                self.note()
            if (corrected := self.step(trial.c - self.model.jacobian @ step.d)) is None:
                return
            step = corrected
        yield from self._learn(step, trial, predicted)

    def note(self) -> None:
        self.history.append((self.model.f, self.model.violation))

    def _learn(
        self, step: Move, trial: Linearisation, predicted: float
    ) -> Generator[Any, Any, None]:
        """Update the Hessian and the trust region, and take the step if it gained enough."""
        achieved = self.achieved(trial)
        taken = achieved > 0.01 * predicted
        if taken and self.many:
            trial = yield from self.linearised(step)
        if taken:
            self._observe(step, trial, moves=True)
            self.model = trial
        elif not self.many:
            self._observe(step, trial, moves=False)
        if taken or not self.many:
            self.note()
        if not taken:
            self.radius = 0.35 * min(step.length, self.radius)
        elif achieved > 0.6 * predicted:
            self.radius = min(max(self.radius, 2 * step.length), 1.0)
        elif achieved < 0.2 * predicted:
            self.radius = max(0.6 * step.length, 0.25 * self.radius)

    def _observe(self, step: Move, trial: Linearisation, moves: bool) -> None:
        """Learn the curvature on the way to a trial point, where the solve `moves` on or not."""
        model = self.model
        if moves:
            expected = hessians.expected(trial, step.multipliers, self.diameters)
            if self.expected is not None:
                self.hessian = hessians.rescaled(self.hessian, self.expected, expected)
            self.expected = expected
        active = step.multipliers.nonzero()[0]
        weights = hessians.capped(step.multipliers[active], 20.0)
        change = weights @ (trial.jacobian[active] - model.jacobian[active])
        self.hessian = hessians.updated(
            self.hessian, step.d, trial.gradient - model.gradient + change
        )
        error = np.abs(trial.c - model.c - model.jacobian @ step.d)[trial.c > -0.05]
        self.error = float(error.max(initial=0.0)) / max(step.length**2, 1e-18)


def minimise(
    probe: Probe,
    z: Array,
    low: Array,
    high: Array,
    hessian: Array | None = None,
    cutoff: Callable[[], float] = lambda: np.inf,
    gradients: int = 60,
    tolerance: float = 0.0,
    predicted: bool = False,
    diameters: Mask | None = None,
) -> Generator[Any, Any, Local]:
    """A local minimum in a box. It gives up early once it clearly cannot get under `cutoff()`.

    With a `tolerance` it is rough: it ends at about that error, often on an extrapolated model, or
    when it stalls. The start may be `predicted` by the linear model of a neighbouring optimum.
    `diameters` are the variables that are logarithms of diameters.
    """
    moving = np.flatnonzero(high > low)
    full = 0.3 * np.eye(len(z)) if hessian is None else hessian.copy()
    block, z = (moving[:, None], moving), np.minimum(np.maximum(z, low), high)
    model = yield from linearise(probe, z, moving, high)
    sizes = np.zeros(len(z), dtype=bool) if diameters is None else diameters
    solve = _Solve(probe, low, high, model, sizes[moving], full[block])
    solve.note()
    if hessian is None and len(moving):
        solve.expect()
    if predicted:
        solve.error = _USUAL_ERROR
    while len(moving) and solve.iterations < 4 * gradients:
        if (step := solve.step(solve.model.c)) is None:
            continue
        gain, promised = solve.prediction(step)
        beaten = solve.model.f - gain - 4 * promised - 1e-4 > cutoff()
        if beaten and solve.iterations > 2 and step.length < 0.9 * solve.radius:
            break
        if _settled(solve.model, gain, step.left) or step.length < 1e-9:
            break
        if solve.is_last(step, tolerance):
            solve.model = solve.model.extrapolated(step.d)
            break
        spent = len(solve.history) >= gradients or solve.radius < 1e-6
        if spent or solve.has_stalled(step, tolerance, cutoff()):
            if tolerance and solve.model.violation < _SLIGHT:
                solve.model = solve.model.extrapolated(way_back(solve.model, low, high, 0.1))
            elif spent:
                solve.model = yield from _restored(probe, solve.model, low, high)
            break
        yield from solve.attempt(step, promised)
    full[moving], full[:, moving] = 0.0, 0.0
    full[block] = solve.hessian
    return Local(solve.model, full)


def _restored(
    probe: Probe, model: Linearisation, low: Array, high: Array
) -> Generator[Any, Any, Linearisation]:
    """For a solve that was cut short: steps back inside the limits."""
    radius, fresh = 0.3, 4
    for _ in range(20):
        if model.violation <= FEASIBLE or not (d := way_back(model, low, high, radius)).any():
            break
        trial = yield from moved(probe, model, d)
        if trial.violation > 0.5 * model.violation and fresh and model.violation < 0.05:
            trial = yield from linearise(probe, trial.z, model.moving, high)
            model, fresh = trial, fresh - 1
        elif trial.violation < model.violation:
            model = trial
        else:
            radius = 0.4 * float(np.abs(d).max())
    return model


def _settled(model: Linearisation, gain: float, left: float) -> bool:
    if model.violation <= FEASIBLE:
        return gain < 2e-6
    return left > FEASIBLE and model.violation - left < 2e-3 * model.violation
