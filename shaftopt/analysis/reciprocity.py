"""The critical speeds of designs that differ very little from one that has been solved.

A frequency is stationary in its mode, so to first order the mode need not be solved again. With the
mode's strain energy scaled to ½, the Hellinger-Reissner functional gives

    Δω²/ω² = Σ [2 Δh V θ + Δh P w′² − Δ(h/EI) M² − Δ(h/κGA) V²] − Σ [Δc M² − 2 Δx M V + Δs V²]
             − ω² Σ [Δm w² + ΔI θ²].

The first sum has the means over each element of length h under a compression P. The second is over
the springs of the steps, as in `beam`, and the third over the weights of the inertia matrix. A
Ritz mode only nearly satisfies the beam equations, so these slopes steer a search and no more.
"""

from typing import NamedTuple

import numpy as np

from shaftopt.analysis.designs import Bases
from shaftopt.arrays import Array
from shaftopt.mechanics import ritz
from shaftopt.mechanics.beam import Beam


class Inertia(NamedTuple):
    """The weights of the inertia matrix: (designs, points)."""

    on_deflection: Array
    on_rotation: Array


def changes(
    shapes: ritz.Shapes,
    modes: Array,
    squares: Array,
    compression: Array | None,
    beam: Beam,
    inertia: Inertia,
    bases: Bases,
) -> Array:
    """Δω²/ω² of each design from its solved one: (thrusts, designs, modes).

    Args:
        shapes: Those of the solved designs.
        modes: (thrusts, solved designs, modes, shapes).
        squares: (thrusts, solved designs, modes): their ω².
        compression: (thrusts, solved designs, elements).
        beam: That of every design, as `inertia` is.
        bases: Which designs were solved.
    """
    slopes = _slopes(shapes, modes, squares, compression)
    sizes = [beam.h, beam.h * beam.bending, beam.h * beam.shear, *inertia]
    if beam.springs is not None:
        sizes += [beam.springs, *(() if beam.shear_springs is None else beam.shear_springs)]
    table = np.concatenate(sizes, axis=-1)
    table -= table[bases.row_of]
    return np.asarray((slopes[:, bases.of, :, : table.shape[-1]] @ table[..., None])[..., 0])


def _slopes(shapes: ritz.Shapes, modes: Array, squares: Array, compression: Array | None) -> Array:
    """Those of ln ω² in the sizes that `changes` lists."""
    bent, h, patterns = shapes.bending, shapes.beam.h[:, None], modes @ shapes.white
    fields = np.array([bent.load, bent.shear, bent.moment, bent.rotation, shapes.mid_rotation])
    load, shear, moment, rotation, mid_rotation = patterns @ fields.swapaxes(1, 2)[:, None]
    half = 0.5 * h * load
    mid_shear = shear + half
    mid_moment = moment + 0.25 * h * (shear + mid_shear)
    half_turn = mid_rotation - rotation
    by_length = 2 * (mid_shear * mid_rotation + half * half_turn / 3)
    if compression is not None:
        slope = mid_rotation - shapes.beam.shear[:, None] * mid_shear
        by_length += compression[:, :, None] * (slope * slope + half_turn * half_turn / 3)
    by_bending = mid_moment * (mid_moment + h * half / 6) + (h * mid_shear) ** 2 / 12
    by_shear = mid_shear * mid_shear + half * half / 3
    by_inertia = (
        -squares[..., None] * (modes @ v) ** 2 for v in (shapes.deflection, shapes.rotation)
    )
    by_springs = -moment * moment, 2 * moment * shear, -shear * shear
    return np.concatenate([by_length, -by_bending, -by_shear, *by_inertia, *by_springs], axis=-1)
