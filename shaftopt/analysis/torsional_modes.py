"""The torsional modes of a shaft, with its discs and whatever springs lead on from them."""

import numpy as np

from shaftopt.analysis.dynamics import Rotor
from shaftopt.arrays import Array, Number, columns
from shaftopt.mechanics import torsion


def twists(rotor: Rotor) -> torsion.Twists:
    arrays, elements, study = rotor.arrays, rotor.elements, rotor.study
    remote: list[tuple[int, Number, Number]] = []  # part, inertia and stiffness
    on_shaft = arrays.polar_inertia.copy()
    for each in (*study.remote_inertias, *(study.geared.inertias if study.geared else ())):
        springs: list[tuple[Number, Number]] = [(each.inertia, each.stiffness)]
        if each.spreads:
            own, on_shaft[:, each.part] = study.parts[each.part].polar_inertia, 0.0
            springs = torsion.massive_spring(each.stiffness, own, each.inertia)
        remote += [(each.part, *spring) for spring in springs]
    density = arrays.material.density * study.model.shaft_mass
    bar = torsion.TorsionBar(
        rotor.mesh.h,
        elements.flexibilities[2],
        np.zeros(1) if elements.springs is None else elements.springs[1],
        2 * density * elements.inertia,
        rotor.lumped(on_shaft),
        rotor.nodes_with(on_shaft),
        rotor.mesh.node_of[:, arrays.slot["parts"]][:, [part for part, _, _ in remote]],
        1 / columns(stiffness for _, _, stiffness in remote),
        columns(inertia for _, inertia, _ in remote),
    )
    return torsion.twists(bar, rotor.waves + 1)


def spectrum(rotor: Rotor) -> Array:
    """A frequency for every trial shape. Those past the rotor's `modes` are upper bounds."""
    return torsion.natural_frequencies(twists(rotor))
