"""Internal forces, twist and deflection under each load case."""

from copy import copy

import numpy as np

from shaftopt.analysis.crank import throw
from shaftopt.analysis.designs import Designs
from shaftopt.analysis.elements import Elements
from shaftopt.arrays import Array, gather
from shaftopt.caching import cached_property
from shaftopt.mechanics import beam
from shaftopt.mechanics.peaks import largest_resultant, values_at

# Compression over the buckling load: under the first it amplifies nothing, from the second in full.
NEGLIGIBLE_THRUST = (0.002, 0.004)


def resultant(planes: Array) -> Array:
    return np.asarray(np.sqrt(planes[0] * planes[0] + planes[1] * planes[1]))


def larger(first: Array, second: Array) -> Array:
    """At each place, the pair of components that has the larger resultant."""
    return np.where(resultant(second) > resultant(first), second, first)


class Statics:
    """Arrays are (cases, designs, nodes), after a first axis for the y and z planes if any.

    `buckling` is the compression over the buckling load in each case, where it is to amplify the
    bending. It gets no credit where it lessens a moment, a slope or a deflection.
    """

    def __init__(
        self, designs: Designs, extra_places: Array | None = None, buckling: Array | None = None
    ) -> None:
        self.designs, self.arrays = designs, designs.arrays
        places = designs.places
        if extra_places is not None:
            places = np.concatenate([places, extra_places], axis=-1)
        self.elements = Elements(designs, places)
        self.mesh, self.beam = self.elements.mesh, self.elements.beams[0]
        self.shape = (len(self.arrays.loads.fy), *self.mesh.x.shape)
        self.buckling = None
        self.first_order: Statics | None = None  # the same without amplification, if that differs
        if buckling is not None and (buckling > NEGLIGIBLE_THRUST[0]).any():
            self.first_order, self.buckling = copy(self), buckling

    def _from_parts(self, values: Array) -> Array:
        return self.mesh.per_node(values, self.arrays.slot["parts"].start)

    def at(self, values: Array, group: str) -> Array:
        """Nodal values at the bearings or the parts."""
        return gather(values, self.mesh.node_of[:, self.arrays.slot[group]])

    @cached_property
    def torque(self) -> Array:
        return self._from_parts(self.arrays.loads.torque).cumsum(axis=-1)

    @cached_property
    def twist(self) -> Array:
        """Angle of each node against the left end."""
        springs = self.elements.springs
        turn = self.torque * (self.elements.flexibilities[2] * self.mesh.h)
        at_steps = turn if springs is None else turn + self.torque * springs[1]
        return np.asarray(turn - at_steps.cumsum(axis=-1))

    @cached_property
    def total_twist(self) -> Array:
        return np.asarray(np.ptp(self.twist, axis=-1, keepdims=True))

    @cached_property
    def axial(self) -> tuple[Array, Array, Array]:
        if self.arrays.thrust and self.arrays.study.bearings:
            return self.elements.axial_forces(self.arrays.loads.fx)
        none = np.zeros(self.shape)
        return none, none, none[..., :1]

    @cached_property
    def applied(self) -> Array:
        """Nodal forces, nodal couples and element loads, without the shaft's own weight."""
        loads = self.arrays.loads
        applied = np.zeros((3, 2, *self.shape))
        applied[:2] = self._from_parts(np.array([[loads.fy, loads.fz], [loads.mz, -loads.my]]))
        if self.arrays.distributed.size:
            applied[2] = self.elements.spread(self.arrays.distributed, "load")
        return applied

    @cached_property
    def bending(self) -> beam.Bending:
        if not self.arrays.study.bearings:
            none = np.zeros((2, *self.shape))
            return beam.Bending(none, none, none, none, none, none[..., :0], none[..., :0])
        if self.first_order is not None and self.buckling is not None:
            return self._amplified(self.first_order.bending, self.buckling)
        force, couple, load = self.applied
        down = np.array(np.broadcast_arrays(*map(np.atleast_2d, self.arrays.gravity[1:])))
        load = load + down[:, None] * self.elements.line_mass
        if crank := self.arrays.crank:
            unbalance = self.mesh.per_element(throw.unbalance(crank.crank, self.designs.line_mass))
            load = load + crank.outward * crank.spin * unbalance
        offset = self.arrays.supports.settled(down)
        if offset is not None:
            offset = np.broadcast_to(offset[:, None], (2, *self.shape[:2], offset.shape[-1]))
        return self._solved(force, couple, load, offset)

    def _solved(
        self, force: Array, couple: Array, load: Array, offset: Array | None = None
    ) -> beam.Bending:
        beams = self.elements.beams
        loads = [force, couple, load] if offset is None else [force, couple, load, offset]
        by_beam = [each.reshape(len(beams), -1, *each.shape[2:]) for each in loads]
        solved = [beam.solve(own, *sets) for own, *sets in zip(beams, *by_beam, strict=True)]
        fields = solved[0] if len(beams) == 1 else map(np.array, zip(*solved, strict=True))
        return beam.Bending(*(v.reshape(2, *self.shape[:2], v.shape[-1]) for v in fields))

    def _amplified(self, first: beam.Bending, ratio: Array) -> beam.Bending:
        """The series w₀ + w₁ + w₂ + …, whose terms from w₂ on fall by the buckling ratio."""
        compression = np.maximum(-(self.axial[0] + self.axial[1]) / 2, 0.0)
        terms = [first]
        for _ in range(2):
            force, load = beam.second_order_loads(self.beam, terms[-1], compression)
            terms.append(self._solved(force, np.zeros_like(force), load))
        share, tail = (
            np.interp(ratio, NEGLIGIBLE_THRUST, (0.0, 1.0)),
            1 / np.maximum(1 - ratio, 1e-3),
        )
        return beam.Bending(*(a + share * (b + tail * c) for a, b, c in zip(*terms, strict=True)))

    @cached_property
    def rotation(self) -> Array:
        """The slope that limits and results count."""
        own, first = self.bending.rotation, self.first_order
        return own if first is None else larger(first.bending.rotation, own)

    @cached_property
    def deflection(self) -> Array:
        """The deflection that limits and results count."""
        own, first = self.bending.deflection, self.first_order
        return own if first is None else larger(first.bending.deflection, own)

    def _largest(self, terms: list[Array]) -> tuple[Array, Array]:
        """`largest_resultant`. To first order, a peak stays where it is as a design changes."""
        h, bases = self.mesh.h, self.designs.bases
        if bases is None:
            return largest_resultant(terms, h)
        own = h.take(bases.rows, axis=0)
        offset = largest_resultant([each.take(bases.rows, axis=-2) for each in terms], own)[0]
        offset = (offset / np.maximum(own, 1e-300)).take(bases.of, axis=-2) * h
        return offset, values_at(terms, offset)

    @cached_property
    def peak_moment(self) -> tuple[Array, Array]:
        """Where in each element the moment is largest, and its two components there."""
        bent, h = self.bending, self.mesh.h
        terms = [bent.moment, bent.shear, 0.5 * bent.load]
        if self.arrays.tapered:  # a taper's short elements are judged at their middles
            offset = largest_resultant(terms, h)[0]
            tapers = [each.end_diameter is not None for each in self.arrays.study.segments]
            on_taper = np.array(tapers)[self.mesh.segment]
            offset = np.where(on_taper, h / 2, offset)
            return offset, beam.moment_at(bent, offset)
        if not self.arrays.square:
            return self._largest(terms)
        # A square's corner feels |My| + |Mz|, the larger of |My + Mz| and |My − Mz|.
        found = [
            largest_resultant([np.array([t[0] + sign * t[1], 0 * t[0]]) for t in terms], h)
            for sign in (1, -1)
        ]
        first = np.abs(found[0][1][0]) >= np.abs(found[1][1][0])
        offset = np.where(first, found[0][0], found[1][0])
        return offset, beam.moment_at(bent, offset)

    @cached_property
    def peak_deflection(self) -> tuple[Array, Array]:
        """For the element to the right of each place: where it deflects most, and by what."""
        terms = beam.deflection_polynomial(self.beam, self.bending)
        offset, planes = self._largest(terms)
        node = self.mesh.node_of
        x, planes = gather(self.mesh.x + offset, node), gather(planes, node)
        if self.first_order is not None:
            planes = larger(self.first_order.peak_deflection[1], planes)
        return x, planes
