"""The curvature that a local solve works with: what beam theory expects, corrected by BFGS.

Mass is a sum of terms in d², and flexibility a sum of terms in 1/d⁴. The logarithm of a sum of
terms in dᵖ, with a slope J in ln d, has the curvature J (p − J). So the slopes and the multipliers
give the diagonal of the Lagrangian's Hessian before any step is taken. Convex linearisation rests
on the like (Fleury and Braibant, Int. J. Numer. Methods Eng. 23, 1986).
"""

import numpy as np

from shaftopt.arrays import Array, Mask
from shaftopt.search.branch_and_bound.linear_model import Linearisation

_LEAST = 0.1  # of each entry of the diagonal
_USUAL_WEIGHT = 2.0  # the most that multipliers add up to, away from a dead end
_STEEP = 3.0  # a larger slope is that of a weighted rule of shape, which is straight


def expected(model: Linearisation, multipliers: Array, diameters: Mask) -> Array:
    """The diagonal. A variable that is not one of the `diameters` curves as much as it slopes."""
    active = multipliers.nonzero()[0]
    weights = np.ones(len(active) + 1)
    weights[1:] = capped(multipliers[active], _USUAL_WEIGHT)
    slopes = np.concatenate([model.gradient[None], model.jacobian[active]])
    of_powers = np.maximum(slopes * (np.where(slopes > 0, 2.0, -4.0) - slopes), 0.0)
    each = np.where(diameters, of_powers, np.minimum(np.abs(slopes), _STEEP))
    return np.asarray(_LEAST + weights @ each)


def capped(multipliers: Array, most: float) -> Array:
    """Where nothing passes, multipliers are as large as the penalty, and say only what governs."""
    return multipliers * min(1.0, most / (float(multipliers.sum()) + 1e-300))


def rescaled(hessian: Array, before: Array, after: Array) -> Array:
    """With what was learned kept in proportion, as the expected diagonal changes."""
    by = np.sqrt(after / before)
    return np.asarray(hessian * by * by[:, None])


def updated(hessian: Array, step: Array, change: Array) -> Array:
    """Powell's damped BFGS update, for the change of the Lagrangian's gradient over a step."""
    pushed = hessian @ step
    curvature, seen = step @ pushed, step @ change
    if curvature < 1e-14 or change @ change > 1e6 * (step @ step):
        return hessian
    if seen < 0.2 * curvature:
        mix = 0.8 * curvature / (curvature - seen)
        change, seen = mix * change + (1 - mix) * pushed, 0.2 * curvature
    new = hessian + change[:, None] * (change / seen) - pushed[:, None] * (pushed / curvature)
    new.flat[:: len(new) + 1] += 1e-5
    return np.asarray(new)
