"""Combined stress, and the buckling formulas that bear on a single section."""

from typing import Literal

import numpy as np

from shaftopt.arrays import Array, Number

Theory = Literal["max-shear", "von-mises", "max-normal"]
SHORT_COLUMN = 115.0  # up to this slenderness the column factor does not depend on the material


def combined(theory: Theory, normal: Number, shear: Number) -> Array:
    """Maximum shear √((σ/2)² + τ²), maximum normal σ/2 + that, or von Mises √(σ² + 3τ²).

    For plane stress with σ ≥ 0, in any one unit (Shigley, 9th ed., sections 3-6 and 5-5).

    >>> [float(combined(t, 6.0, 4.0).round(3)) for t in ("max-shear", "max-normal", "von-mises")]
    [5.0, 8.0, 9.165]
    """
    if theory == "von-mises":
        return np.asarray(np.sqrt(normal * normal + 3 * shear * shear))
    radius = np.sqrt(normal * normal / 4 + shear * shear)
    return np.asarray(radius if theory == "max-shear" else radius + normal / 2)


def shear_peak(bore_ratio: Number) -> Number:
    """Transverse shear stress on the neutral axis of a round bar or tube, over V/A.

    >>> shear_peak(np.array([0.0, 1.0])).round(3).tolist()
    [1.333, 2.0]
    """
    return 4 / 3 * (1 + bore_ratio / (1 + bore_ratio * bore_ratio))


def column_factor(slenderness: Number, yield_strength: Number, modulus: Number) -> Array:
    """The shafting code's α on a compressive stress, for hinged ends.

    1/(1 − 0.0044 λ) up to λ = 115, then Sy λ²/(π² E). The code's two branches do not meet, so
    α is not allowed to drop where they change. λ is the length over the radius of gyration, and
    Sy and E are in one unit (ASME code for transmission shafting, B17c-1927).

    >>> column_factor(np.array([61.4, 116.0, 200.0]), 250e6, 207e9).round(2).tolist()
    [1.37, 2.02, 4.89]
    """
    short = 1 / (1 - 0.0044 * np.minimum(slenderness, SHORT_COLUMN))
    long = yield_strength * slenderness * slenderness / (np.pi**2 * modulus)
    return np.asarray(np.where(slenderness > SHORT_COLUMN, np.maximum(short, long), short))


def tube_buckling_torque(diameter: Array, bore: Array, modulus: Number) -> Array:
    """Elastic buckling torque of a long ideal tube: 2πR²t × 0.25 E (t/R)^1.5.

    In SI, with R the mean radius and t the wall (EN 1993-1-6, Annex D). It holds for a thin,
    elastic wall, and shorter tubes carry more.

    >>> round(float(tube_buckling_torque(np.array(0.101), np.array(0.099), 200e9)))
    2221
    """
    radius, wall = (diameter + bore) / 4, (diameter - bore) / 2
    return np.asarray(0.5 * np.pi * modulus * wall * wall * np.sqrt(radius * wall))


def tube_wrinkling_stress(diameter: Array, bore: Array, modulus: Number) -> Array:
    """The compressive stress at which a tube's wall buckles, in the unit of `modulus`.

    0.605 γ E t/R, with γ = 1 − 0.901 (1 − exp(−√(R/t)/16)) for imperfections. It holds for an
    elastic wall with R/t under 1500, and is on the safe side in bending (NASA SP-8007).

    >>> round(float(tube_wrinkling_stress(np.array(0.201), np.array(0.199), 200e3)))
    703
    """
    slenderness = (diameter + bore) / (2 * (diameter - bore))
    knockdown = 1 - 0.901 * (1 - np.exp(-np.sqrt(slenderness) / 16))
    return np.asarray(0.605 * knockdown * modulus / slenderness)
