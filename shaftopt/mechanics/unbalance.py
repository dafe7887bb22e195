"""The steady response of a rotor to unbalance, on trial shapes whose stiffness matrix is 1.

    (1 + iΩC − Ω²Ms) q = Ω² U

Ms is the inertia in synchronous whirl, C the damping and U the unbalance, all in SI (Friswell et
al., Dynamics of Rotating Machines, ch. 6). The system is linear, and the speed is steady.
"""

import numpy as np
from numpy.typing import NDArray

from shaftopt.arrays import Array, Number
from shaftopt.mechanics.linear import solved

Complex = NDArray[np.complex128]

_LEAST_DAMPING = 1e-9  # keeps the response of an undamped rotor finite
_NO_PEAK = 0.7  # the damping ratio from which a mode has no peak


def permissible_unbalance(grade: Number, mass: Number, speed: Number) -> Number:
    """U = G m/Ω in kg·m, for a grade G in mm/s at the highest speed Ω (ISO 21940-11).

    >>> round(permissible_unbalance(2.5, 3600.0, 3000 * np.pi / 30) * 1e6)
    28648
    """
    return 1e-3 * grade * mass / speed


def modal_damping(at_rest: Array, ratio: Number) -> Array:
    """C = 2ζ √M, which gives each mode of the rotor at rest the damping ratio ζ."""
    values, vectors = np.linalg.eigh(np.nan_to_num(at_rest))
    root = 2 * np.maximum(ratio, _LEAST_DAMPING) * np.sqrt(np.maximum(values, 0.0))
    return np.asarray((vectors * root[:, None]) @ vectors.swapaxes(1, 2))


def resonances(inertia: Array, damping: Array, count: int) -> tuple[Array, Array]:
    """The speeds of the first `count` peaks and their half widths, in rad/s: (designs, count).

    They follow from the poles s = −b ± iω of 1 + sC + s²Ms: an isolated mode peaks at
    |s|/√(1 − 2ζ²), with ζ = b/|s|. The speed is infinite where there is no further peak.
    """
    size = inertia.shape[-1]
    scale = np.sqrt(np.abs(np.nan_to_num(inertia)).max(axis=(1, 2), keepdims=True)) + 1e-30
    companion = np.zeros((len(inertia), 2 * size, 2 * size))
    companion[:, :size, :size], companion[:, :size, size:] = -damping / scale, -inertia / scale**2
    companion[:, size:, :size] = np.eye(size)
    inverse = np.linalg.eigvals(np.nan_to_num(companion))  # 1/s, over the scale
    modulus = np.abs(inverse) + 1e-300
    ratio = np.minimum(np.abs(inverse.real) / modulus, _NO_PEAK)
    peaked = (inverse.imag > 0) & (ratio < _NO_PEAK) & (modulus > 1e-6)
    speed = np.where(peaked, 1 / (modulus * scale[:, 0] * np.sqrt(1 - 2 * ratio**2)), np.inf)
    order = speed.argsort(axis=-1)[:, :count]
    speed, ratio = (np.take_along_axis(each, order, -1) for each in (speed, ratio))
    return speed, ratio * np.where(np.isfinite(speed), speed, 0.0)


def response(inertia: Array, damping: Array, unbalance: Array, speeds: Array) -> Complex:
    """q as (designs, speeds, sets, shapes), for `unbalance` as (designs, shapes, sets)."""
    speed = speeds[..., None, None]
    dynamic = np.eye(inertia.shape[-1]) + speed * (1j * damping[:, None] - speed * inertia[:, None])
    return np.asarray(solved(dynamic, unbalance[:, None] * speed * speed).swapaxes(-1, -2))


def orbit_radius(planes: Complex) -> Array:
    """Half the major axis of the orbit y = Re(Y e^iΩt), z = Im(Z e^iΩt): (|Y + Z| + |Y − Z|)/2.

    The first axis holds Y and Z, or Y alone for a circular orbit.
    """
    if len(planes) == 1:
        return np.asarray(np.abs(planes[0]))
    return np.asarray((np.abs(planes[0] + planes[1]) + np.abs(planes[0] - planes[1])) / 2)
