"""The cross-sections at which stress is judged: their size, and what is cut into them."""

import numpy as np

from shaftopt.analysis import cuts
from shaftopt.analysis.designs import Designs
from shaftopt.analysis.hubs import Hub
from shaftopt.arrays import Array, Index, Mask, columns, gather
from shaftopt.caching import cached_property
from shaftopt.catalog.keys import key_size, smooth_depth
from shaftopt.mechanics.mesh import SAME_PLACE, Mesh
from shaftopt.mechanics.sections import section


class Sections:
    """Three sections for each place: its left side, its right side, and the peak of the moment
    between it and the next place. A column keeps its meaning as positions move.
    """

    def __init__(self, designs: Designs, mesh: Mesh) -> None:
        self.designs, self.arrays, self.mesh = designs, designs.arrays, mesh
        self.places = nodes = mesh.x.shape[-1]
        left, right = mesh.sides
        # Indices into element values laid out as (at its end, at its start, at its peak).
        # An end of the shaft has one side, which stands in for both.
        before = np.where(left < 0, right + nodes, left)
        after = np.where(right == nodes, left, right + nodes)
        index = np.concatenate([before, after, after % nodes + 2 * nodes], axis=-1)
        self._index = np.minimum(np.maximum(index, 0), 3 * nodes - 1)
        self.element: Index = self._index % nodes
        self.segment: Index = gather(mesh.segment, self.element)
        self.outer, self.bore = gather(
            np.array([self.designs.diameter, self.designs.bore]), self.segment
        )
        if self.arrays.tapered:
            x = self.take(mesh.x + mesh.h, mesh.x, mesh.x + mesh.h / 2)
            self.outer = designs.diameter_at(x, self.segment)
            self.bore = designs.bore_under(self.outer, self.segment)
        study = self.arrays.study
        if (study.grooves or study.holes) and cuts.feel_joints(designs):
            self._narrow_at_cuts()

    def _narrow_at_cuts(self) -> None:
        """A groove or a hole close to a joint has only the metal that carries load there."""
        for group, carrying in (("grooves", cuts.at_grooves), ("holes", cuts.at_holes)):
            for side in self.sides(group):
                if side.stop > side.start:
                    outer, bore = carrying(self.designs, self.outer[:, side])
                    self.outer[:, side] = outer
                    self.bore[:, side] = np.clip(bore, self.bore[:, side], (1 - 1e-4) * outer)

    def take(self, end: Array, start: Array, peak: Array) -> Array:
        """For each section, the value of its element: at the end, at the start or at the peak."""
        return gather(np.concatenate([end, start, peak], axis=-1), self._index)

    def sides(self, group: str) -> tuple[slice, slice]:
        """The columns to the left and to the right of a group of places."""
        slot = self.arrays.slot[group]
        return slot, slice(slot.start + self.places, slot.stop + self.places)

    def coincident(self, column: int) -> Mask:
        """The columns that are the same cross-section as this one: (designs, sections)."""
        return np.asarray(self._index == self._index[:, column, None])

    @cached_property
    def at_joint(self) -> Mask:
        """The columns on either side of a joint."""
        side, place = np.divmod(np.arange(3 * self.places), self.places)
        return np.asarray((side < 2) & (place > 0) & (place < len(self.arrays.study.segments)))

    @cached_property
    def middle(self) -> Array:
        """The middle of each section's element."""
        return gather(self.mesh.x + 0.5 * self.mesh.h, self.element)

    @cached_property
    def diameter(self) -> Array:
        """The diameter that carries the load: at a groove or a spline, that of its root."""
        if not (self.arrays.study.grooves or self.hubs):
            return np.asarray(self.outer)
        root = self.outer - 2 * self.groove_depth
        return np.asarray(np.maximum(root, self.bore + 1e-4 * self.outer))

    @cached_property
    def groove_depth(self) -> Array:
        """Of all that is cut right round the shaft: grooves, threads and teeth."""
        depth: Array = np.zeros_like(self.outer)
        for side in self.sides("grooves"):
            depth[:, side] = columns(groove.depth for groove in self.arrays.study.grooves)
        for inside, thread in zip(self.in_thread, self.arrays.threads, strict=True):
            depth = np.maximum(depth, inside * thread.depth)
        for inside, hub in zip(self.in_hub, self.hubs, strict=True):
            if (root := hub.root_diameter) is not None:
                depth = np.maximum(depth, inside * (self.outer - root) / 2)
        return depth

    @cached_property
    def section(self) -> tuple[Array, Array]:
        """Area, and the section modulus I/c."""
        area, inertia = section(self.diameter, self.bore, self.arrays.square)
        return area, 2 * inertia / self.diameter

    @cached_property
    def in_keyway(self) -> Mask:
        return self.within("keyway")

    @cached_property
    def in_thread(self) -> Mask:
        return self.within("thread") if self.arrays.threads else np.zeros((0, 1, 1), dtype=bool)

    @cached_property
    def hubs(self) -> list[Hub]:
        """The parts that are mounted without a key."""
        return [Hub(self.designs, number) for number in range(len(self.arrays.hubs))]

    @cached_property
    def in_hub(self) -> Mask:
        return self.within("hub") if self.hubs else np.zeros((0, 1, 1), dtype=bool)

    def hub_faces(self, number: int) -> Index:
        """The two columns just outside one of the `hubs`."""
        left, right = self.sides("hub_starts")[0], self.sides("hub_ends")[1]
        return np.array([left.start + number, right.start + number])

    def within(self, group: str) -> Mask:
        """(spans, designs, sections), for the spans from `group`_starts to `group`_ends.

        One with no width covers both sides of its place.
        """
        designs, middle = self.designs, self.middle
        start, end = (designs.at(f"{group}_{side}").T[..., None] for side in ("starts", "ends"))
        inside: Mask = (middle > start) & (middle < end)
        narrow = end - start <= 2 * SAME_PLACE * designs.length
        if narrow.any():
            places = gather(self.mesh.x, self.mesh.node_of)
            here = narrow & (np.abs(places - start) <= 2 * SAME_PLACE * designs.length)
            inside[..., : 2 * self.places] |= np.concatenate([here, here], axis=-1)
        return inside

    @cached_property
    def keyed(self) -> Mask:
        return np.asarray(self.in_keyway.any(axis=0))

    @cached_property
    def cut_depth(self) -> Array:
        """How far a keyway or a groove cuts below the surface."""
        return np.asarray(np.maximum(self.groove_depth, self.keyway_depth))

    @cached_property
    def keyway_depth(self) -> Array:
        depth: Array = np.zeros_like(self.outer)
        for inside, (_, keyway) in zip(self.in_keyway, self.arrays.keyed, strict=True):
            own = self._standard_depth if keyway.depth is None else keyway.depth
            depth = np.maximum(depth, inside * own)
        return depth

    @cached_property
    def _standard_depth(self) -> Array:
        standard, least = (
            self.arrays.study.keys.standard,
            self.designs.fixed_choices.least_diameters,
        )
        if least is None or self.arrays.tapered:
            return key_size(standard, self.outer).depth
        return gather(smooth_depth(standard, self.designs.diameter, least), self.segment)
