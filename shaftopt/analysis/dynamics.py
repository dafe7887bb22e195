"""Critical speeds and column buckling."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from shaftopt.analysis import reciprocity
from shaftopt.analysis.designs import Bases, Designs
from shaftopt.analysis.elements import Elements
from shaftopt.arrays import Array, Index, as_keys, rows_of
from shaftopt.caching import cached_property
from shaftopt.mechanics import ritz
from shaftopt.mechanics.beam import Beam
from shaftopt.mechanics.linear import eigenpairs, eigenvalues, frequencies
from shaftopt.mechanics.mesh import SAME_PLACE
from shaftopt.mechanics.sections import section

RESOLUTIONS = (3, 8, 24)  # how many modes each level of refinement resolves
# The ω r/c, with r the radius of gyration and c the speed of sound, past which the shaft's rotary
# inertia needs trial shapes of its own to keep a frequency within 0.1%. It is (k r)² in a wave
# of wave number k.
STUBBY = 0.02


class Rotor:
    """The designs on a mesh fine enough for their first `modes` modes.

    Its matrices are on trial shapes whose stiffness matrix is 1. Where the supports differ by
    direction, the shapes of the y plane are followed by those of the z plane.
    """

    def __init__(
        self,
        designs: Designs,
        modes: int,
        stubby: bool = False,
        forced: bool = False,
        rough: bool = False,
        bases: Bases | None = None,
    ) -> None:
        """A `forced` rotor has a node at every place, and shapes for unbalance and dampers.

        A `rough` one costs half as much. Its last mode may be up to 1% high, so it
        steers a search and gives no verdict. With `bases`, only those designs have shapes and
        matrices, and the critical speeds of the rest follow by reciprocity.
        """
        self.designs, self.arrays, self.study = designs, designs.arrays, designs.study
        self.modes, self.forced = modes, forced
        model, supports = self.study.model, self.arrays.supports
        self.rotary = model.shaft_mass and model.beam == "timoshenko"
        self._restraints = max(len(self.study.bearings) + len(supports.clamps), 2)
        half_waves = modes + self._restraints - 1
        self.waves = math.ceil((1.0 if rough else 1.6) * half_waves) + 2
        # Waves of couples stand for the shaft's rotary inertia, in the designs that need them.
        self.tilts: Array = np.ones((self.waves * stubby, 1, 1))
        if self.rotary and not (stubby or rough or forced):
            needed = (np.pi * half_waves / designs.length) ** 2 * _gyration(designs) > STUBBY / 2
            count = half_waves + 1  # the first of them is uniform
            self.tilts = np.ones((count * needed.any(), 1, 1)) * needed
        filler = designs.ends[:, :1] + designs.length * (
            (np.arange(2 * self.waves) + 0.5) / (2 * self.waves)
        )
        own = designs.places if forced else designs.places[:, : self.arrays.slot["tapers"].stop]
        self.elements = Elements(designs, np.concatenate([own, filler], axis=-1))
        self.mesh = self.elements.mesh
        self._bases = bases if len(supports.planes) == 1 else None

    def _solved(self, values: Any) -> Any:
        return values if self._bases is None else rows_of(values, self._bases.rows)

    def nodes_with(self, *properties: Array, group: str = "parts") -> Index:
        """Nodes of the parts, or the bearings, that have any of these properties."""
        has = {i for each in properties for i in each.nonzero()[-1].tolist()}
        return self.mesh.node_of[:, self.arrays.slot[group]][:, sorted(has)]

    def lumped(self, per_part: Array) -> Array:
        return self.mesh.per_node(per_part, self.arrays.slot["parts"].start)

    @cached_property
    def planes(self) -> list[ritz.Shapes]:
        arrays, elements, supports = self.arrays, self.elements, self.arrays.supports
        forces = self.nodes_with(arrays.mass, arrays.loads.fx, self.forced * arrays.unbalance)
        if self.forced:
            forces = np.hstack([forces, self.nodes_with(supports.damping, group="bearings")])
        couples = self.nodes_with(arrays.polar_inertia, arrays.diametral_inertia)
        area = elements.area + elements.sleeve_mass / arrays.material.density
        beams = elements.beams
        if self._bases is not None:
            area, forces, couples = map(self._solved, (area, forces, couples))
            beams = [beam.picked(self._bases.rows) for beam in beams]
        return [
            ritz.shapes(
                *(beam, area, forces, couples, self.waves, self._solved(self.tilts)),
                supports.housing_compliance[plane] if supports.housed else None,
            )
            for plane, beam in enumerate(beams)
        ]

    def mass_weights(self, parts: bool = True) -> Array:
        lumped = self.lumped(self.arrays.mass * parts)
        return ritz.simpson_weights(self.mesh.h, self.elements.line_mass, lumped)

    @cached_property
    def _masses(self) -> Array:
        return self.mass_weights()

    @cached_property
    def translation(self) -> list[Array]:
        """For each plane, the inertia matrix of the masses alone."""
        weights, housings = self._solved(self._masses), self.arrays.supports.housing_mass
        return [
            ritz.inertia_matrix(shapes.deflection, weights)
            + (0.0 if shapes.housings is None else ritz.inertia_matrix(shapes.housings, housings))
            for shapes in self.planes
        ]

    def _tilt_weights(self, diametral: float, polar: float) -> Array:
        """Of `diametral` × Id + `polar` × Ip, for the shaft and its discs."""
        arrays = self.arrays
        polar *= self.study.model.gyroscopics
        density = arrays.material.density * self.rotary
        spread = self.elements.inertia * (density * (diametral + 2 * polar))
        lumped = self.lumped(diametral * arrays.diametral_inertia + polar * arrays.polar_inertia)
        return ritz.simpson_weights(self.mesh.h, spread, lumped)

    def _in_one_plane(self, tilts: Array) -> Array:
        return self.translation[0] + ritz.inertia_matrix(self.planes[0].rotation, tilts)

    def synchronous_inertia(self, whirl: int) -> Array:
        """At a critical speed, whirl and spin are equal, and a disc tilts as if of Id ∓ Ip."""
        if len(self.planes) == 1:
            return self._in_one_plane(self._tilt_weights(1.0, -whirl))
        y, z = (shapes.rotation for shapes in self.planes)
        diametral, polar = self._tilt_weights(1.0, 0.0), self._tilt_weights(0.0, -whirl)
        own = [ritz.inertia_matrix(each, diametral) for each in (y, z)]
        across = ritz.inertia_matrix(y, polar, z)
        return np.block(
            [
                [self.translation[0] + own[0], across],
                [across.swapaxes(1, 2), self.translation[1] + own[1]],
            ]
        )

    @cached_property
    def _thrusts(self) -> Array | None:
        """The compression of each element under each of `arrays.thrusts`."""
        if not self.arrays.thrust:
            return None
        start, end, _ = self.elements.axial_forces(self.arrays.thrusts[0])
        return np.asarray(self._solved(-(start + end) / 2))

    @cached_property
    def _distinct_thrusts(self) -> tuple[Array | None, Index | None]:
        """`_thrusts`. Stacked studies that share this rotor have each set only once, and an index
        into those as (thrusts, designs)."""
        if (every := self._thrusts) is None or every.shape[-2] <= self.designs.count:
            return every, None
        rows = every.reshape(-1, every.shape[-1])
        _, first, which = np.unique(as_keys(rows), return_index=True, return_inverse=True)
        return rows[first, None], which.reshape(every.shape[:2])

    @cached_property
    def _thrust_basis(self) -> Array | None:
        """For each of the distinct thrusts, the shapes whose stiffness is 1 under it."""
        if (compression := self._distinct_thrusts[0]) is None:
            return None
        bases = [ritz.under_thrust(ritz.geometric_matrix(s, compression)) for s in self.planes]
        return _block_diagonal(bases)

    def under_thrust(self, matrix: Array) -> Array:
        """A matrix for each of `arrays.thrusts`, along a new first axis; the first is running's."""
        basis = self._thrust_basis
        return matrix[None] if basis is None else basis @ matrix @ basis.swapaxes(-1, -2)

    def field(self, of: Callable[[ritz.Shapes], Array], thrust: int = 0) -> Array:
        """Values of the shapes under one thrust: (planes, designs, shapes, places)."""
        joined = _block_diagonal([of(shapes) for shapes in self.planes])
        if self._thrust_basis is not None:
            joined = self._thrust_basis[thrust] @ joined
        return np.array(np.split(joined, len(self.planes), axis=-1))

    def critical_speeds(self, whirl: int = 1, count: int | None = None) -> Array:
        """Forward (1), backward (-1), or the natural frequencies at rest (0), in rad/s.

        They are (thrusts, designs, modes). Where the supports differ by direction, unbalance
        excites both kinds of whirl, and 1 gives both. A `count` over the rotor's own modes adds
        upper bounds, as far as it has trial shapes.
        """
        count = count or self.modes
        if self._bases is not None:
            return self._by_reciprocity(self._bases, self._tilt_weights(1.0, -whirl), count)
        inertia, which = (
            self.under_thrust(self.synchronous_inertia(whirl)),
            self._distinct_thrusts[1],
        )
        speeds = frequencies(eigenvalues(inertia))[..., :count]
        return speeds if which is None else speeds[which, 0]

    def reach(self, modes: int) -> Array:
        """The speed up to which a rotor made for so many modes has waves enough: (designs, 1).

        The shaft then holds a half wave fewer than those modes may have. The wave number is
        (ω² m/EI)^¼, unless the waves are stubby.
        """
        elements = self.elements
        rate = np.sqrt(np.sqrt(elements.line_mass * elements.flexibilities[0]))
        phase = np.maximum((rate * self.mesh.h).sum(axis=-1, keepdims=True), 1e-100)
        return np.asarray((np.pi * (modes + self._restraints - 2) / phase) ** 2)

    def _by_reciprocity(self, bases: Bases, tilts: Array, count: int) -> Array:
        values, modes = eigenpairs(self.under_thrust(self._in_one_plane(self._solved(tilts))))
        speeds, modes = frequencies(values)[..., :count], modes[..., :count, :]
        if self._thrust_basis is not None:
            modes = modes @ self._thrust_basis
        solved = self.planes[0], modes, np.where(np.isinf(speeds), 0.0, speeds**2), self._thrusts
        inertia = reciprocity.Inertia(self._masses, tilts)
        change = reciprocity.changes(*solved, self.elements.beams[0], inertia, bases)
        return np.asarray(speeds.take(bases.of, axis=1) * (1 + change / 2))

    @cached_property
    def buckling(self) -> tuple[Array, Array]:
        """The largest compression, and its ratio to the buckling load: (cases, designs, 1).

        Tension elsewhere in the shaft is given no credit. Whirl's trial shapes serve for a first
        figure; where that comes near the limit, shapes loaded where the shaft is compressed follow.
        """
        ends = self._compression()
        largest = ends.max(axis=(0, -1))[..., None]
        if not largest.any():
            return largest, largest
        mean = self._solved(ends.mean(axis=0))
        matrices = [ritz.geometric_matrix(shapes, mean) for shapes in self.planes]
        ratio = np.max([eigenvalues(each)[..., :1] for each in matrices], axis=0)
        if self._bases is not None:  # so far from its limit, the ratio needs no slope
            ratio = ratio.take(self._bases.of, axis=-2)
        near = ratio * self.study.limits.buckling_factor > 0.25
        if near.any():
            designs = self.designs  # these shapes follow the thrust, so no two designs share them
            if designs.count < (count := ratio.shape[-2]):
                designs = designs.picked(np.zeros(count, dtype=int))
            finer = Rotor(designs, RESOLUTIONS[1])._buckling_ratio()
            ratio = np.where(near, np.maximum(ratio, finer), ratio)
        return largest, ratio

    def _compression(self) -> Array:
        """At the start and at the end of each element."""
        start, end, _ = self.elements.axial_forces(self.arrays.loads.fx)
        real = self.mesh.h > SAME_PLACE * self.mesh.length
        return np.asarray(np.maximum(-np.array([start, end]), 0.0) * real)

    def _buckling_ratio(self) -> Array:
        arrays, beams = self.arrays, self.elements.beams
        thrusts = self.nodes_with(arrays.loads.fx, arrays.mass * arrays.gravity[0])
        locating = beams[0].supports[:, [bearing.locating for bearing in self.study.bearings]]
        pushed = np.concatenate([thrusts, locating], axis=-1)

        def ratio(beam: Beam, compression: Array) -> Array:
            bowing = (compression + 1e-12) * beam.bending  # the side load is P w″, or P M/EI
            trial = ritz.shapes(beam, bowing, pushed, pushed[:, :0], self.waves)
            return np.asarray(
                eigenvalues(ritz.geometric_matrix(trial, compression[None]))[0, :, :1]
            )

        cases = self._compression().mean(axis=0)
        return np.asarray(np.max([[ratio(beam, case) for case in cases] for beam in beams], axis=0))


def stubby_from(designs: Designs) -> Array:
    """The frequency in rad/s from which each design needs trial shapes for its rotary inertia."""
    material = designs.arrays.material
    speed = np.sqrt(material.elastic_modulus / material.density)
    return np.asarray(STUBBY * speed / np.sqrt(_gyration(designs)))


def _gyration(designs: Designs) -> Array:
    """The square of each design's largest radius of gyration."""
    area, inertia = section(designs.diameter, designs.bore, designs.arrays.square)
    squares = inertia / area
    if designs.arrays.tapered:
        area, inertia = section(designs.end_diameter, designs.end_bore, designs.arrays.square)
        squares = np.maximum(squares, inertia / area)
    return np.asarray(squares.max(axis=-1, keepdims=True))


def _block_diagonal(blocks: list[Array]) -> Array:
    if len(blocks) == 1:
        return blocks[0]
    y, z = blocks
    return np.block(
        [[y, np.zeros((*y.shape[:-1], z.shape[-1]))], [np.zeros((*z.shape[:-1], y.shape[-1])), z]]
    )
