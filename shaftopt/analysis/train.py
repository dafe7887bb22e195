"""The shafts of a gear train as one torsional system.

Each shaft is judged with the rest of the train attached to its gears, as inertias on springs.
Teeth are rigid. A belt or a chain is taken to isolate the shafts that it joins.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from shaftopt.analysis.designs import Designs, FixedChoices
from shaftopt.analysis.dynamics import RESOLUTIONS, Rotor
from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.analysis.torsional_modes import twists
from shaftopt.mechanics.torsion import seen_from
from shaftopt.study.model.rotor import GearedShafts, RemoteInertia
from shaftopt.study.model.study import Study
from shaftopt.study.model.train import GearMesh

_MODES = 12  # of whatever lies beyond one mesh


def gear_meshes(meshes: Sequence[GearMesh]) -> list[GearMesh]:
    return [mesh for mesh in meshes if mesh.kind not in ("belt", "chain")]


class _Gears:
    def __init__(self, shafts: Sequence[Study], meshes: Sequence[GearMesh]) -> None:
        self.shafts = {shaft.name: shaft for shaft in shafts}
        ends = [
            ((m.driver_shaft, m.driver), (m.driven_shaft, m.driven)) for m in gear_meshes(meshes)
        ]
        self.ends = ends + [(far, near) for near, far in ends]
        self._beyond: dict[tuple[str, str], list[tuple[float, float]]] = {}

    def part(self, shaft: str, name: str) -> int:
        return [part.name for part in self.shafts[shaft].parts].index(name)

    def ratio(self, shaft: str, other: str) -> float:
        return (self.shafts[other].speed or 1.0) / (self.shafts[shaft].speed or 1.0)

    def group(self, shaft: str) -> list[str]:
        """The shafts that gears join to this one, itself first."""
        found = [shaft]
        for name in found:
            found += {
                far[0]: None for near, far in self.ends if near[0] == name and far[0] not in found
            }
        return found

    def has_loop(self, group: list[str]) -> bool:
        return sum(near[0] in group for near, _ in self.ends) > 2 * (len(group) - 1)

    def attached(self, shaft: str, without: str | None = None) -> Iterator[RemoteInertia]:
        """What this shaft's gears drive, but for the one called `without`."""
        for (near, gear), far in self.ends:
            if near == shaft and gear != without:
                scale = self.ratio(shaft, far[0]) ** 2
                for inertia, stiffness in self.beyond(*far):
                    yield RemoteInertia(self.part(shaft, gear), scale * inertia, scale * stiffness)

    def beyond(self, shaft: str, gear: str) -> list[tuple[float, float]]:
        """A shaft and all that it drives, as its own gear feels them."""
        if (shaft, gear) not in self._beyond:
            drive = RemoteInertia(self.part(shaft, gear), 0.0)  # gives a trial shape loaded there
            rest = GearedShafts((drive, *self.attached(shaft, without=gear)), ())
            arrays = StudyArrays(replace(self.shafts[shaft], geared=rest))
            rotor = Rotor(Designs(arrays, np.zeros((1, 0)), FixedChoices()), RESOLUTIONS[1])
            node = rotor.mesh.node_of[0, arrays.slot["parts"].start + self.part(shaft, gear)]
            self._beyond[shaft, gear] = seen_from(twists(rotor), node, _MODES)
        return self._beyond[shaft, gear]


def geared_shafts(shafts: Sequence[Study], meshes: Sequence[GearMesh]) -> list[GearedShafts | None]:
    """For each of these fixed shafts, the rest of its train; None where no gear joins it."""
    gears = _Gears(shafts, meshes)
    found: list[GearedShafts | None] = []
    for shaft in shafts:
        group = gears.group(shaft.name)
        orders = {
            order * gears.ratio(shaft.name, other): None
            for other in group[1:]
            for order in gears.shafts[other].limits.torsional_orders
        }
        loop = gears.has_loop(group)
        inertias = () if loop else tuple(gears.attached(shaft.name))
        found.append(GearedShafts(inertias, tuple(orders), loop) if group[1:] else None)
    return found


def in_their_train(shafts: Sequence[Study], meshes: Sequence[GearMesh]) -> list[Study]:
    """The same fixed shafts, each to be judged against its own orders with the train attached."""
    return [
        replace(shaft, geared=rest and replace(rest, orders=()))
        for shaft, rest in zip(shafts, geared_shafts(shafts, meshes), strict=True)
    ]
