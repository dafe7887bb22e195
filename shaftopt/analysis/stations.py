"""The cross-sections at which stress is judged, with their loads and notches."""

import numpy as np

from shaftopt.analysis.notch_factors import Notches, hub_factors, keyway_notches, point_notches
from shaftopt.analysis.sections import Sections
from shaftopt.analysis.statics import Statics, larger, resultant
from shaftopt.arrays import Array, Number, gather
from shaftopt.caching import cached_property
from shaftopt.mechanics.beam import moment_at


class Stations(Sections):
    """The sections with their loads, as (cases, designs, sections), and their notch factors."""

    # The bending moment of unbalance whirl: from rest to the top speed, and in the running band.
    run_up_moment: Number = 0.0
    whirl_moment: Number = 0.0

    def __init__(self, statics: Statics) -> None:
        super().__init__(statics.designs, statics.mesh)
        self.statics = statics
        self.thrust = statics.arrays.thrust  # False only where no section has a `tension`

    @cached_property
    def x(self) -> Array:
        mesh = self.statics.mesh
        peak = mesh.x + self.statics.peak_moment[0]
        return self.take(*np.broadcast_arrays(mesh.x + mesh.h, mesh.x, peak))

    @cached_property
    def planes(self) -> Array:
        """The bending moment in the y and z planes."""
        own, first = self._planes_of(self.statics), self.statics.first_order
        return own if first is None else larger(self._planes_of(first), own)

    @cached_property
    def aligned_planes(self) -> Array:
        """The same, with every case taken where the largest peak of any lies within an element."""
        statics = self.statics
        offset, peak = statics.peak_moment
        offset = np.take_along_axis(offset, resultant(peak).argmax(axis=0)[None], 0)
        ends = moment_at(statics.bending, self.mesh.h), statics.bending.moment
        own = self.take(*ends, moment_at(statics.bending, offset))
        first = statics.first_order
        return own if first is None else larger(self._planes_of(first), own)

    def _planes_of(self, statics: Statics) -> Array:
        end = moment_at(statics.bending, self.mesh.h)
        return self.take(end, statics.bending.moment, statics.peak_moment[1])

    def _at_outer_fibre(self, planes: Array) -> Array:
        return np.abs(planes).sum(axis=0) if self.arrays.square else resultant(planes)

    @cached_property
    def moment(self) -> Array:
        """The moment that stresses the outermost fibre."""
        if self.statics.first_order is None:
            return self._at_outer_fibre(self.planes)
        return np.maximum(
            self._at_outer_fibre(self._planes_of(self.statics)), self.first_order_moment
        )

    @cached_property
    def first_order_moment(self) -> Array:
        """The same, before compression amplifies it."""
        first = self.statics.first_order
        return self.moment if first is None else self._at_outer_fibre(self._planes_of(first))

    @cached_property
    def shear(self) -> Array:
        """The shear force in the y and z planes."""
        bent = self.statics.bending
        end = bent.shear + bent.load * self.statics.mesh.h
        return self.take(end, bent.shear, end)

    @cached_property
    def torque(self) -> Array:
        return np.abs(gather(self.statics.torque, self.element))

    @cached_property
    def tension(self) -> Array:
        start, end, _ = self.statics.axial
        return self.take(end, start, np.where(np.abs(start) > np.abs(end), start, end))

    @cached_property
    def notches(self) -> Notches:
        """Shoulders, grooves and holes."""
        return point_notches(self)

    @cached_property
    def keyways(self) -> Notches:
        return keyway_notches(self)

    @cached_property
    def hub_factors(self) -> Array:
        return hub_factors(self)

    @cached_property
    def unkeyed_factors(self) -> Array:
        """Of every notch but the keyways. Where notches coincide, the larger factor counts."""
        factors = self.notches.factors
        return np.maximum(factors, self.hub_factors) if self.hubs else factors

    @cached_property
    def all_factors(self) -> Array:
        return np.maximum(self.unkeyed_factors, self.keyways.factors)

    def segment_name(self, at: tuple[int, int, int]) -> str:
        name: str = self.arrays.study.segments[self.segment[at[1:]]].name
        return name

    def describe(self, at: tuple[int, int, int]) -> str:
        """Name the section in one (case, design, column): its segment, and what is there."""
        _, design, column = at
        study, slot = self.arrays.study, self.arrays.slot
        side, place = divmod(column, self.places)
        found = []
        if self.notches.factors[:, design, column].max() > 1:
            names = {"grooves": study.grooves, "holes": study.holes}
            found = [
                f"{group[:-1]} {items[place - slot[group].start].name}"
                for group, items in names.items()
                if slot[group].start <= place < slot[group].stop
            ] or [self._notch_at(design, column)]
        inside = self.in_keyway[:, design, column]
        found += [
            f"keyway of {p.name}" for (p, _), i in zip(self.arrays.keyed, inside, strict=True) if i
        ]
        found += [
            hub.label
            for number, hub in enumerate(self.hubs)
            if self.in_hub[number, design, column]
            or (column in self.hub_faces(number) and self.hub_factors[0, design, column] > 1)
        ]
        if not found and side < 2:
            for group, things in (("bearings", study.bearings), ("parts", study.parts)):
                if slot[group].start <= place < slot[group].stop:
                    found.append(f"at {things[place - slot[group].start].name}")
        return ", ".join([self.segment_name(at), *found])

    def _notch_at(self, design: int, column: int) -> str:
        """A notch that is not at a groove's or a hole's own place."""
        for inside, thread in zip(self.in_thread, self.arrays.threads, strict=True):
            if inside[design, column]:
                return f"groove {thread.name}"
        joints, at = self.designs.joints, (design, column % self.places - 1)
        if joints.steps[at]:
            return "shoulder and bore step" if joints.bore_steps[at] else "shoulder"
        return "bore step" if joints.bore_steps[at] else "foot of a taper"
