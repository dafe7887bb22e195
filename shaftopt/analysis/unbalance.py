"""The response to unbalance, from rest to the top speed."""

from typing import NamedTuple

import numpy as np

from shaftopt.analysis.bearings.selection import top_speed
from shaftopt.analysis.designs import Designs
from shaftopt.analysis.dynamics import Rotor, stubby_from
from shaftopt.analysis.resolution import modes_for
from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.arrays import Array, Index, Mask, gather
from shaftopt.caching import cached_property
from shaftopt.mechanics import ritz, unbalance
from shaftopt.mechanics.beam import moment_at
from shaftopt.mechanics.linear import frequencies
from shaftopt.mechanics.unbalance import Complex
from shaftopt.study.model.rotor import Unbalance

_ROUND_A_PEAK = np.array([-0.2, 0.0, 0.2])  # half widths
_ROUND_A_BROAD_PEAK = np.linspace(-0.9, 0.9, 7)
_BROAD = 0.03  # the damping ratio from which a peak may lie well off its pole


class Amplitudes(NamedTuple):
    """Each is (designs, speeds, places), and half the major axis of an orbit."""

    deflection: Array  # at the rotor's nodes, then at mid-element
    moment: Array  # at the start of each element, then at its end
    bearing_force: Array


class Envelope(NamedTuple):
    """The largest amplitudes over a range of speeds: (designs, places)."""

    anywhere: Array
    deflection: Array  # at each of the designs' places
    moment: Array  # laid out as the sections of `Stations`
    bearing_force: Array


class Refinement(NamedTuple):
    """The arguments of `Rotor` that a design needs up to its top speed."""

    modes: int
    stubby: bool


def refinements(designs: Designs, passed: Index) -> list[Refinement]:
    """For each design, the coarsest that holds the critical speeds which it has `passed`."""
    model = designs.study.model
    stubby = top_speed(designs.study) > stubby_from(designs)
    stubby &= model.shaft_mass and model.beam == "timoshenko"
    pairs = zip(passed[:, 0].tolist(), stubby[:, 0].tolist(), strict=True)
    return [Refinement(modes_for(count) + 2 * thick, thick) for count, thick in pairs]


class ForcedRotor:
    """A rotor with its damping and its unbalance, under one of `StudyArrays.thrusts`.

    Stated unbalances have unknown phases, so their responses add. The unbalance of a grade is put
    where a mode deflects most, for each mode up to the first above the top speed; the worst counts.
    """

    def __init__(
        self, designs: Designs, asked: Unbalance, mesh: Refinement, thrust: int = 0
    ) -> None:
        self.designs, self.arrays, self.asked, self.thrust = designs, designs.arrays, asked, thrust
        self.rotor = rotor = Rotor(designs, mesh.modes, mesh.stubby, forced=True)
        study, column = designs.study, np.zeros((designs.count, 1))
        assert study.speed_range is not None
        self._band, self.top = (
            [column + end for end in study.speed_range],
            column + top_speed(study),
        )
        held = (case.held_speed for case in study.cases)
        self._case_speeds = [column + speed for speed in held if speed is not None]
        self.stated = any(part.unbalance is not None for part in designs.study.parts)
        self._inertia = np.nan_to_num(rotor.under_thrust(rotor.synchronous_inertia(1))[thrust])
        self._deflection = rotor.field(lambda shapes: shapes.deflection, thrust)

    @cached_property
    def _damping(self) -> Array:
        rotor, dampers = self.rotor, self.arrays.supports.damping
        at_rest = rotor.under_thrust(rotor.synchronous_inertia(0))[self.thrust]
        found = unbalance.modal_damping(at_rest, self.asked.damping_ratio)
        for plane in rotor.field(_stroke, self.thrust) if dampers.any() else ():
            found = found + ritz.inertia_matrix(plane, dampers)
        return found

    @cached_property
    def total(self) -> Array:
        """All the unbalance, in kg·m: (designs, 1)."""
        if self.stated:
            return np.asarray(self.arrays.unbalance.sum(axis=-1, keepdims=True) + 0 * self.top)
        mass = self.rotor.mass_weights().sum(axis=-1, keepdims=True)
        return np.asarray(unbalance.permissible_unbalance(self.asked.grade, mass, self.top))

    @cached_property
    def _unbalance(self) -> Array:
        """(designs, shapes, sets)"""
        rotor, pushed = self.rotor, self._deflection.sum(axis=0)
        if self.stated:
            nodes = rotor.mesh.node_of[:, None, self.arrays.slot["parts"]]
            sets = np.take_along_axis(pushed, nodes, -1) * self.arrays.unbalance[:, None]
            return np.asarray(sets[..., self.arrays.unbalance.any(axis=0)])
        values, vectors = np.linalg.eigh(self._inertia)
        passed = (frequencies(values[:, ::-1]) < self.top).sum(axis=-1, keepdims=True)
        count = min(int(passed.max()) + 1, values.shape[-1])
        shapes = np.abs(vectors[..., ::-1][..., :count].swapaxes(1, 2) @ np.nan_to_num(pushed))
        largest = (shapes * (rotor.mass_weights() > 0)[:, None]).argmax(axis=-1)
        size = self.total * (np.arange(count) <= passed)
        return np.asarray(np.take_along_axis(pushed, largest[:, None], -1) * size[:, None])

    @cached_property
    def resonances(self) -> tuple[Array, Array]:
        """The speed and the half width of each peak."""
        return unbalance.resonances(self._inertia, self._damping, self.rotor.modes)

    @cached_property
    def _fields(self) -> tuple[Array, Array]:
        def moments(shapes: ritz.Shapes) -> Array:
            ends = [shapes.bending.moment, moment_at(shapes.bending, shapes.beam.h)]
            return shapes.white @ np.concatenate(ends, axis=-1).swapaxes(0, 1)

        def reactions(shapes: ritz.Shapes) -> Array:
            return shapes.white @ shapes.bending.reactions.swapaxes(0, 1)

        return self.rotor.field(moments, self.thrust), self.rotor.field(reactions, self.thrust)

    def at(self, speeds: Array) -> Amplitudes:
        """The response at `speeds`, which are (designs, speeds) in rad/s."""
        q = unbalance.response(self._inertia, self._damping, self._unbalance, speeds)
        supports, (moments, springs) = self.arrays.supports, self._fields
        lag = (supports.damping * supports.own_compliance)[: len(springs), :, None, None]
        forces = self._radius(q, springs, 1 + 1j * lag * speeds[..., None, None])
        return Amplitudes(self._radius(q, self._deflection), self._radius(q, moments), forces)

    def deflection_at(self, speeds: Array) -> Array:
        """Only the deflection of `at`."""
        q = unbalance.response(self._inertia, self._damping, self._unbalance, speeds)
        return self._radius(q, self._deflection)

    def _radius(self, q: Complex, field: Array, phase: Complex | float = 1.0) -> Array:
        planes = q.reshape(len(q), -1, q.shape[-1]) @ field
        by_set = unbalance.orbit_radius(
            planes.reshape(len(field), *q.shape[:-1], field.shape[-1]) * phase
        )
        return np.asarray(by_set.sum(axis=2) if self.stated else by_set.max(axis=2))

    @cached_property
    def envelopes(self) -> tuple[Envelope, Envelope]:
        """From rest to the top speed; and within the running band, or at a load case's speed."""
        peak, width = self.resonances
        broad = self.arrays.supports.damping.any() or np.any(self.asked.damping_ratio > _BROAD)
        near = peak[..., None] + width[..., None] * (
            _ROUND_A_BROAD_PEAK if broad else _ROUND_A_PEAK
        )
        near = near.reshape(len(peak), -1)
        grid = self.top * np.arange(1, 12) / 12 if broad else self.top[:, :0]
        low, high = self._band
        held = [low, high, *self._case_speeds]
        speeds = np.hstack([*held, grid, near[:, (near < self.top).any(axis=0)]])
        speeds = np.clip(speeds, 0.0, self.top)
        running = (speeds >= low) & (speeds <= high) | (np.arange(speeds.shape[1]) < len(held))
        found, in_band = self.at(speeds), running[..., None]
        run_up = self._envelope(*(each.max(axis=1) for each in found))
        return run_up, self._envelope(*((each * in_band).max(axis=1) for each in found))

    def _envelope(self, deflection: Array, moment: Array, force: Array) -> Envelope:
        mesh, count = self.rotor.mesh, self.arrays.place_count
        nodes, node = mesh.x.shape[-1], mesh.node_of[:, :count]
        left, right = (np.clip(side[:, :count], 0, nodes - 1) for side in mesh.sides)
        start, end = np.split(moment, 2, axis=-1)
        before, after = gather(end, left), gather(start, right)
        first, last = mesh.sides[0][:, :count] < 0, mesh.sides[1][:, :count] == nodes
        before, after = np.where(first, after, before), np.where(last, before, after)
        between = gather(_until_next_place(np.maximum(start, end), mesh.order < count), right)
        sections = np.concatenate([before, after, np.maximum(between, after)], axis=-1)
        anywhere = deflection.max(axis=-1, keepdims=True)
        return Envelope(anywhere, gather(deflection, node), sections, force)


def _stroke(shapes: ritz.Shapes) -> Array:
    """The shaft's deflection at each bearing, less that of the housing."""
    own = np.take_along_axis(shapes.deflection, shapes.beam.supports[:, None], -1)
    return own if shapes.housings is None else own - shapes.housings


def _until_next_place(values: Array, is_place: Mask) -> Array:
    """For each element, the largest value in its run of elements between two places."""
    starts = np.flatnonzero(is_place)
    largest = np.maximum.reduceat(values.ravel(), starts)
    return np.asarray(largest[is_place.ravel().cumsum() - 1].reshape(values.shape))


def envelopes(designs: Designs, asked: Unbalance, passed: Index) -> tuple[Envelope, Envelope]:
    """The worst under any thrust, whatever else is in the batch."""
    needed = refinements(designs, passed)
    found = [
        [
            [np.where([[each == mesh] for each in needed], values, 0.0) for values in envelope]
            for envelope in ForcedRotor(designs, asked, mesh, thrust).envelopes
        ]
        for mesh in set(needed)
        for thrust in _extreme_thrusts(designs.arrays)
    ]
    run_up, band = (
        Envelope(*(np.max(values, axis=0) for values in zip(*each, strict=True)))
        for each in zip(*found, strict=True)
    )
    return run_up, band


def _extreme_thrusts(arrays: StudyArrays) -> list[int]:
    """Of `arrays.thrusts`: running's, and those with some part's least or greatest thrust."""
    if not arrays.thrust:
        return [0]
    sets = arrays.thrusts[0]
    return sorted({0, *sets.argmin(axis=0).ravel().tolist(), *sets.argmax(axis=0).ravel().tolist()})
