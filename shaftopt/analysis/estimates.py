"""The mode shapes of one design, and the two hand estimates of the first critical speed."""

import numpy as np

from shaftopt.analysis.dynamics import Rotor
from shaftopt.arrays import Array
from shaftopt.mechanics import beam, ritz
from shaftopt.mechanics.linear import eigenvalues


def mode_shapes(rotor: Rotor) -> Array:
    """Deflection at the nodes and then at mid-element, at each critical speed, lowest first.

    Where the supports differ by direction, it is that of the plane which deflects more.
    """
    inertia = rotor.under_thrust(rotor.synchronous_inertia(1))[0, 0]
    _, vectors = np.linalg.eigh(np.nan_to_num(inertia))
    planes = vectors[:, ::-1].T @ rotor.field(lambda shapes: shapes.deflection)[:, 0]
    return np.asarray(planes[np.abs(planes).max(axis=-1).argmax(axis=0), np.arange(len(vectors))])


def hand_estimates(rotor: Rotor) -> Array:
    """Rayleigh's and Dunkerley's figures in rad/s, from masses alone and without thrust.

    They are (designs, 2), and NaN without any mass, or where a housing or stiffness by direction
    adds modes of its own.
    Rayleigh: ω² = g ΣWδ / ΣWδ², with every weight acting the way the first mode bends.
    Dunkerley: 1/ω² = Σ m a + 1/ωs², with a the flexibility under each part and ωs the bare shaft's.
    """
    if len(rotor.planes) > 1 or rotor.arrays.supports.housing_mass.any():
        return np.full((rotor.designs.count, 2), np.nan)
    shapes, weights, mesh = rotor.planes[0], rotor.mass_weights(), rotor.mesh
    values, vectors = np.linalg.eigh(np.nan_to_num(rotor.translation[0]))
    sign = np.sign(vectors[:, None, :, -1] @ shapes.deflection)[:, 0]
    nodes, part_nodes = mesh.x.shape[-1], mesh.node_of[:, rotor.arrays.slot["parts"]]
    force, couple, load = np.zeros((3, 1 + part_nodes.shape[-1], *mesh.x.shape))
    force[0] = rotor.lumped(rotor.arrays.mass) * sign[:, :nodes]
    load[0] = rotor.elements.line_mass * sign[:, nodes:]
    beam.put_units(force[1:], part_nodes)
    bent = beam.solve(shapes.beam, force, couple, load)

    terms = beam.deflection_polynomial(shapes.beam, bent)
    middle = sum(term[0] * (mesh.h / 2) ** n for n, term in enumerate(terms))
    sag = np.concatenate([bent.deflection[0], middle], axis=-1)
    rayleigh = np.abs((weights * sign * sag).sum(axis=-1)) / (weights * sag**2).sum(axis=-1)

    own = (bent.deflection[1:] * force[1:]).sum(axis=-1).T
    bare = ritz.inertia_matrix(shapes.deflection, rotor.mass_weights(parts=False))
    dunkerley = 1 / ((rotor.arrays.mass * own).sum(axis=-1) + eigenvalues(bare)[:, 0])
    return np.where(values[:, -1:] > 1e-15, np.sqrt([rayleigh, dunkerley]).T, np.nan)
