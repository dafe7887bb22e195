"""Whirl and buckling by the Rayleigh-Ritz method, on exact static shapes.

The trial shapes are the beam's deflections under a unit force at each mass, a unit couple at each
disc, and waves of load along the shaft. They hold the exact modes of a massless shaft, meet every
support, and converge fast for the shaft's own mass, so the eigenproblem stays about 12 × 12.
"""

import numpy as np

from shaftopt.arrays import Array, Index
from shaftopt.frozen import frozen
from shaftopt.mechanics.beam import (
    Beam,
    Bending,
    deflection_before,
    put_units,
    rotation_before,
    solve,
)
from shaftopt.mechanics.linear import eigenvalues, gram, guarded, whitening

_MODES_IN_WHIRL = 80  # the lowest modes at rest, on which a Campbell diagram is solved


@frozen
class Shapes:
    """Trial shapes whose stiffness matrix is 1, so that an inertia's eigenvalues are 1/ω².

    Each is (designs, shapes, points): at the nodes, then at mid-element. They are whitened before
    any inertia is summed over them, or that sum's rounding would turn into modes.
    """

    beam: Beam
    bending: Bending  # under the load patterns, before whitening
    mid_rotation: Array  # likewise
    deflection: Array
    rotation: Array
    white: Array
    housings: Array | None  # (designs, shapes, supports): the deflection of each housing


def waves(phase_rate: Array, h: Array, count: int) -> Array:
    """cos(kπs) at mid-element for k below `count`; s runs from 0 to 1 at the local wave number."""
    step = phase_rate * h
    travelled = step.cumsum(axis=-1)
    found = np.empty((max(count, 2), *h.shape))
    found[0] = 1.0
    found[1] = np.cos(np.pi * (travelled - 0.5 * step) / travelled[:, -1:])
    twice = 2 * found[1]
    for k in range(2, count):
        np.subtract(twice * found[k - 1], found[k - 2], out=found[k])
    return found[:count]


def shapes(
    beam: Beam,
    area: Array,
    forces: Index,
    couples: Index,
    count: int,
    tilts: Array | None = None,
    grounding: Array | None = None,
) -> Shapes:
    """Trial shapes for unit `forces` and `couples` at the given nodes, and `count` load waves.

    Waves of couples stand for the rotary inertia of a stubby shaft; `tilts` is 1 for each that a
    design has: (waves, designs, 1). `grounding` is the part of each support's compliance that lies
    under a housing; each housing gets a unit force.
    """
    h = beam.h
    nodes = h.shape[-1]
    pushed, turned = forces.shape[-1], couples.shape[-1]
    first_tilt = pushed + turned
    first_wave = first_tilt + (tilted := 0 if tilts is None else len(tilts))
    last_wave, offset = first_wave + count, None
    housed = np.flatnonzero(() if grounding is None else grounding.any(axis=0))
    force, couple, load = np.zeros((3, last_wave + len(housed), *h.shape))
    if grounding is not None:
        offset = np.zeros((len(force), *beam.supports.shape))
        offset[last_wave + np.arange(len(housed)), :, housed] = grounding.T[housed]
    length = beam.x[:, -1:] - beam.x[:, :1]
    put_units(force, forces)
    put_units(couple[pushed:], couples, length)
    weight = area / (area * h).sum(axis=-1, keepdims=True)
    pattern = waves(np.sqrt(np.sqrt(area * beam.bending)), h, max(count, tilted))
    np.multiply(pattern[:count], weight, out=load[first_wave:last_wave])
    if tilts is not None and tilted:
        share = h / beam.bending
        half = pattern[:tilted] * tilts * (share * length / (2 * share.sum(axis=-1, keepdims=True)))
        couple[first_tilt:first_wave] = half
        couple[first_tilt:first_wave, :, 1:] += half[..., :-1]
    bent = solve(beam, force, couple, load, offset)

    w, theta, waved = bent.deflection, bent.rotation, slice(first_wave, last_wave)
    w_before, before = deflection_before(beam, bent), rotation_before(beam, bent)
    ends, turn = _next(w_before), _next(before)
    ends += w
    turn -= theta
    h2, curved = h * h, beam.bending * h * h
    mid_w = 0.5 * ends
    mid_w -= h / 8 * turn
    mid_w[waved] += h2 * (beam.shear / 8 + curved / 384) * load[waved]
    mid_theta = np.multiply(turn, 0.5, out=turn)
    mid_theta += theta
    mid_theta -= curved / 8 * bent.shear
    mid_theta[waved] -= curved * h / 16 * load[waved]

    # Work done by each load on each shape; Simpson's rule with its error term is exact here.
    swept = np.add(ends, 4 * mid_w, out=ends)
    swept[waved] -= curved * h2 / 480 * load[waved]
    work = [
        gram(force[:pushed], w),
        gram(couple[pushed:first_wave], before),
        gram(load[waved] * (h / 6), swept),
    ]
    housings = None
    if offset is not None and grounding is not None:
        housings = (offset - grounding * bent.reactions).swapaxes(0, 1)
        work.append(housings[..., housed].swapaxes(1, 2))
    noise = 1e-14 * (beam.flexibility + beam.compliance.max(axis=-1, keepdims=True))
    white = whitening(np.concatenate(work, axis=1), noise)
    deflection, rotation = np.empty((2, *white.shape[:2], 2 * nodes))
    for out, after, ahead, middle in (
        (deflection, w, w_before, mid_w),
        (rotation, theta, before, mid_theta),
    ):
        nodal = after if ahead is after else 0.5 * (after + ahead)
        np.matmul(white, nodal.swapaxes(0, 1), out=out[..., :nodes])
        np.matmul(white, middle.swapaxes(0, 1), out=out[..., nodes:])
    housings = None if housings is None else white @ housings
    return Shapes(beam, bent, mid_theta, deflection, rotation, white, housings)


def _next(values: Array) -> Array:
    """The value at the next node; the last element has no length."""
    found = np.empty(values.shape)
    found.reshape(-1)[:-1] = values.reshape(-1)[1:]
    found[..., -1] = values[..., -1]
    return found


def simpson_weights(h: Array, per_length: Array, lumped: Array) -> Array:
    """Weights at the nodes, then at mid-element, for an inertia that is spread and lumped."""
    share = per_length * h / 6
    at_nodes = lumped + share
    at_nodes[:, 1:] += share[:, :-1]
    return np.concatenate([at_nodes, 4 * share], axis=-1)


def inertia_matrix(values: Array, weights: Array, others: Array | None = None) -> Array:
    """Σ weight × values[i] × others[j] over the points; `others` are by default the same shapes."""
    return (values * weights[:, None]) @ (values if others is None else others).swapaxes(-1, -2)


def geometric_matrix(trial: Shapes, compression: Array) -> Array:
    """∫ P w'² dx for a compression P that is (cases, designs, elements)."""
    beam, bent = trial.beam, trial.bending
    start, end = bent.rotation, _next(rotation_before(beam, bent))
    total = bent.load * beam.h
    mean = (start + end + 4 * trial.mid_rotation) / 6
    mean -= beam.shear * (bent.shear + 0.5 * total)
    change = end - start - beam.shear * total
    weight = (compression * beam.h)[:, None]
    matrix = gram(mean * weight, mean) + gram(change * (weight / 12), change)
    return trial.white @ matrix @ trial.white.swapaxes(-1, -2)


def under_thrust(geometric: Array) -> Array:
    """W with W (1 − Kg) Wᵀ = 1, which restores a unit stiffness matrix under an axial force.

    A shaft at or past its buckling load is taken at 99.9% of it; the buckling limit fails it.
    """
    size, unit = np.abs(geometric).sum(axis=-1).max(initial=0.0), np.eye(geometric.shape[-1])
    if size < 1e-3:  # the series of (1 − Kg)^−½ is then good to 10⁻¹², and far quicker
        tail = geometric @ (3 / 8 * unit + 5 / 16 * geometric)
        return np.asarray(unit + geometric @ (unit / 2 + tail))
    if not size <= 0.5:
        geometric = geometric * (0.999 / np.maximum(eigenvalues(geometric)[..., :1, None], 0.999))
    return guarded(np.linalg.inv, guarded(np.linalg.cholesky, unit - geometric))


def whirl_frequencies(mass: Array, gyroscopic: Array, speeds: Array) -> Array:
    """Natural frequencies of one design at each spin speed: forward positive, backward negative.

    Solves (1 + ωΩG − ω²M) v = 0 as a symmetric problem in 1/ω. Each row is sorted by 1/ω.
    """
    values, vectors = np.linalg.eigh(mass)
    values, vectors = values[-_MODES_IN_WHIRL:], vectors[:, -_MODES_IN_WHIRL:]
    root, gyroscopic = np.diag(np.sqrt(np.maximum(values, 0.0))), vectors.T @ gyroscopic @ vectors
    size = len(values)
    system = np.zeros((len(speeds), 2 * size, 2 * size))
    system[:, :size, :size] = -speeds[:, None, None] * gyroscopic
    system[:, :size, size:], system[:, size:, :size] = root, root.T
    inverse = np.linalg.eigvalsh(system)[:, ::-1]
    real = np.abs(inverse) > 1e-6 * np.abs(inverse).max(axis=-1, keepdims=True) + 3e-8
    return np.where(real, 1 / np.where(real, inverse, 1.0), np.nan)
