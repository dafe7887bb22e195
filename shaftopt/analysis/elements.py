"""The designs on a mesh: the properties of each element, and the beam that they make."""

import numpy as np

from shaftopt.analysis.designs import Designs
from shaftopt.analysis.loads import thrust_direction
from shaftopt.arrays import Array, Index
from shaftopt.caching import cached_property
from shaftopt.mechanics.beam import Beam
from shaftopt.mechanics.mesh import Mesh
from shaftopt.mechanics.sections import section

_SIMPSON = np.array([1.0, 4.0, 1.0]) / 6


class Elements:
    """Arrays are (designs, nodes). On a taper, each is the mean over its element."""

    def __init__(self, designs: Designs, places: Array) -> None:
        """`places` start with those of the designs, as far as the tapers at least."""
        self.designs, self.arrays = designs, designs.arrays
        self.mesh = Mesh(places, len(designs.study.segments), designs.joints.tie)

    @cached_property
    def _sizes(self) -> tuple[Array, Array]:
        """Diameter and bore at the start, the middle and the end of each element."""
        mesh = self.mesh
        x = mesh.x + np.array([0.0, 0.5, 1.0])[:, None, None] * mesh.h
        diameter = self.designs.diameter_at(x, mesh.segment)
        return diameter, self.designs.bore_under(diameter, mesh.segment)

    @cached_property
    def area(self) -> Array:
        if self.arrays.tapered:
            return np.tensordot(_SIMPSON, section(*self._sizes).area, 1)
        return self.mesh.per_element(self.designs.area)

    @cached_property
    def inertia(self) -> Array:
        if self.arrays.tapered:
            return np.tensordot(_SIMPSON, section(*self._sizes).inertia, 1)
        return self.mesh.per_element(self.designs.inertia)

    @cached_property
    def flexibilities(self) -> Array:
        """1/EI, 1/κGA and 1/GJ, along a new first axis. Teeth cut in a segment do not stiffen."""
        if self.arrays.teeth:
            return self._under_teeth()
        if self.arrays.tapered:
            return np.tensordot(_SIMPSON, self.designs.flexibilities_of(*self._sizes), (0, 1))
        return self.mesh.per_element(self.designs.flexibilities)

    def _under_teeth(self) -> Array:
        designs, middle = self.designs, self.mesh.x + self.mesh.h / 2
        starts, ends = (designs.at(f"teeth_{side}").T[..., None] for side in ("starts", "ends"))
        diameter, bore = self._sizes
        for start, end, (_, gear) in zip(starts, ends, self.arrays.teeth, strict=True):
            root = np.clip(gear.root_diameter, bore + 1e-4 * diameter, diameter)
            diameter = np.where((middle > start) & (middle < end), root, diameter)
        found = designs.flexibilities_of(diameter, bore)
        return np.tensordot(_SIMPSON, found, (0, 1)) if self.arrays.tapered else found

    @cached_property
    def springs(self) -> Array | None:
        """The compliance of the step at each node, in bending and in torsion."""
        springs = self.designs.joints.springs
        return None if springs is None else self.mesh.per_node(springs, 1)

    def spread(self, values: Array, group: str) -> Array:
        """The sum on each element of values that run from `group`_starts to `group`_ends."""
        starts, ends = (self.arrays.slot[f"{group}_{end}"].start for end in ("starts", "ends"))
        change = self.mesh.per_node(values, starts) - self.mesh.per_node(values, ends)
        return np.asarray(change.cumsum(axis=-1))

    @cached_property
    def sleeve_mass(self) -> Array | float:
        if not self.arrays.study.sleeves:
            return 0.0
        return np.maximum(self.spread(self.arrays.sleeve_mass, "sleeve"), 0.0)

    @cached_property
    def line_mass(self) -> Array:
        """Mass per length as bending and whirl count it, with any sleeves."""
        if self.arrays.tapered:
            density = self.arrays.material.density * self.arrays.study.model.shaft_mass
            return self.area * density + self.sleeve_mass
        return self.mesh.per_element(self.designs.line_mass) + self.sleeve_mass

    @cached_property
    def beams(self) -> list[Beam]:
        """One for each plane, or one for both where the supports are isotropic."""
        mesh, supports = self.mesh, self.arrays.supports
        nodes = mesh.node_of[:, self.arrays.slot["bearings"]]
        bending, shear, _ = self.flexibilities
        springs = None if self.springs is None else self.springs[0]
        in_shear = self.designs.joints.shear_springs
        steps = springs, None if in_shear is None else mesh.per_node(in_shear, 1)
        clamps = nodes[:, supports.clamps], supports.clamp_compliance
        return [
            Beam(mesh.x, mesh.h, bending, shear, nodes, supports.compliance[plane], *clamps, *steps)
            for plane in supports.planes
        ]

    def axial_forces(self, on_parts: Array) -> tuple[Array, Array, Array]:
        """Tension at the start and the end of each element, and the force of the bearings.

        What an opposed pair induces in itself is left out.
        """
        arrays, mesh = self.arrays, self.mesh
        weight = self.line_mass * mesh.h * arrays.gravity[0]
        pushed = (mesh.per_node(on_parts, arrays.slot["parts"].start) + weight).cumsum(axis=-1)
        reaction = -pushed[..., -1:]
        node = self._thrust_node(-reaction, weight.sum(axis=-1, keepdims=True))
        end = -pushed - reaction * (np.arange(mesh.x.shape[-1]) >= node)
        return end + weight, end, reaction

    def _thrust_node(self, thrust: Array, weight: Array) -> Index:
        """That of the locating bearing, or of its mate where the thrust is in the mate's way."""
        arrays, bearings = self.arrays, self.arrays.study.bearings
        nodes = self.mesh.node_of[:, arrays.slot["bearings"]]
        index, own = next(each for each in enumerate(bearings) if each[1].locating)
        if own.opposes is None:
            return nodes[:, index, None]
        mate = [bearing.name for bearing in bearings].index(own.opposes)
        way = thrust_direction(own, arrays.loads.fx.sum(axis=-1, keepdims=True) + weight, 0.0)
        return np.where(thrust * way < 0, nodes[:, mate, None], nodes[:, index, None])
