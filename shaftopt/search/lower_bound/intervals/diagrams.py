"""Moment diagrams over a box of positions, and the work that one does on another.

The shaft is hinged at each inner bearing, which makes it statically determinate. The moments at
those hinges are the redundants. Signs are those of `mechanics.beam`, and all is in SI.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from shaftopt.arrays import Array, Index, Mask
from shaftopt.checks.limits.manufacture import SHORTEST
from shaftopt.mechanics.linear import running_sum
from shaftopt.search.lower_bound.intervals.affine import Affine
from shaftopt.search.lower_bound.intervals.meshes import CellMesh

TOUCHING = 1e-7  # m


class Diagram(NamedTuple):
    """Each field is (boxes, load sets, elements), or (boxes, load sets, bearings)."""

    start: Affine  # the moment at the start of the element
    end: Affine
    shear: Affine  # at its middle
    load: Affine  # the whole distributed load on it
    reactions: Affine
    clamp: Affine  # the couple at a bearing that carries the shaft alone


class Nodal(NamedTuple):
    """The loads behind a diagram: (boxes, load sets, nodes). On a step they act on either side."""

    force: Array
    couple: Array


class Work(NamedTuple):
    """Virtual work, as coefficients of the flexibilities: (boxes, sets, segments or joints)."""

    bending: Affine
    shear: Affine
    springs: list[Affine]  # in the order of `SPRINGS`

    @property
    def spring_rates(self) -> Array:
        """The least: (boxes, sets, springs, joints)."""
        return np.stack([each.low for each in self.springs], axis=2)


class Beams:
    """The shaft in each of a batch of boxes. Lengths are (boxes, 1, elements)."""

    def __init__(self, mesh: CellMesh, low: Array, high: Array) -> None:
        self.mesh, self.box = mesh, (low, high)
        self.x = Affine.of_forms(mesh.x, low, high)[:, None]
        self.h = self.x[..., 1:] - self.x[..., :-1]
        self.owned = np.eye(mesh.ends.shape[-1] - 1)[mesh.segment]  # (boxes, elements, segments)
        self.lengths = self.by_segment(self.h)

    def by_segment(self, values: Affine) -> Affine:
        return values.mapped(lambda data: data @ self.owned)

    @cached_property
    def judged(self) -> Mask:
        """The elements whose sections the evaluator judges everywhere in the box."""
        return Affine.of_forms(self.mesh.stretch, *self.box).low > TOUCHING

    @cached_property
    def _near_joints(self) -> Mask:
        """(boxes, nodes, joints): the nodes that may lie on each joint."""
        gaps = self.x[:, 0, :, None] - self.x.taken(self.mesh.ends[:, 1:-1])
        return np.abs(gaps.centre) - gaps.spread < TOUCHING

    def at_joints(self, values: Affine, jumps: Array) -> Affine:
        """The value that starts each joint's next element, give or take the jumps on the joint."""
        return values.taken(self.mesh.ends[:, 1:-1]).widened(np.abs(jumps) @ self._near_joints)

    @cached_property
    def inverse_spans(self) -> Affine:
        """One over each span. An overhang, before the first and after the last, has 1 m."""
        at = self.x.taken(self.mesh.bearings)
        unit = at[..., :1] * 0.0 + 1.0
        spans = at[..., 1:] - at[..., :-1]
        # Bearings that can move stay `SHORTEST` apart.
        inner = spans.reciprocal(np.clip(spans.high, 1e-12, 0.999 * SHORTEST))
        return Affine.joined([unit, inner, unit])

    @cached_property
    def _along(self) -> tuple[Index, list[Affine]]:
        """Each element's span, and the share of that span at the element's start and end."""
        bearings = self.mesh.bearings
        span = (np.arange(self.h.data.shape[-1])[:, None] >= bearings[:, None]).sum(axis=-1)
        origin = self.x.taken(np.take_along_axis(bearings, np.maximum(span - 1, 0), -1))
        inner = ((span > 0) & (span < bearings.shape[-1]))[:, None]
        inverse = self.inverse_spans.taken(span)
        shares = [(x - origin) * inverse for x in (self.x[..., :-1], self.x[..., 1:])]
        return span, [each.replaced(inner & (each.spread > 0.5), 0.5, 0.5) for each in shares]

    def diagram(
        self, force: Array, couple: Array, load: Array, hinges: tuple[Array, Array] | None = None
    ) -> Diagram:
        """For nodal forces and couples and uniform loads: (boxes, sets, nodes or elements).

        `hinges` is the middle and the half width of the moment just right of each inner bearing.
        """
        # First the moment of the loads alone, from the left end.
        whole = self.h * load
        shear = whole.mapped(lambda data: _before(data) + 0.5 * data)
        shear = shear + force.cumsum(axis=-1)[..., :-1]
        rise = shear * self.h
        before = rise.mapped(_before)
        start = before + -couple.cumsum(axis=-1)[..., :-1]
        end = start + rise
        total = whole.sum()[..., None] + force.sum(axis=-1, keepdims=True)
        # The reactions add a moment that is linear along each span, and zero before the first.
        bearings = self.mesh.bearings
        overhang = self.x[..., -1:] - self.x.taken(bearings[:, -1:])
        last = total * overhang - end[..., -1:] + couple[..., -1:]
        inner, zero = -start.taken(np.minimum(bearings[:, 1:-1], load.shape[-1] - 1)), last * 0.0
        if hinges:
            inner = (inner + hinges[0]).widened(hinges[1])
        alone = bearings.shape[-1] == 1
        left = Affine.joined([zero, last] if alone else [zero, zero, inner, last])
        right = Affine.joined([zero, last - total] if alone else [zero, inner, last, last - total])
        slope = ((right - left) * self.inverse_spans)[..., :-1]
        slope = Affine.joined([slope, -total])
        span, shares = self._along
        left, right = left.taken(span), right.taken(span)
        start, end = (
            free + left * (-share + 1.0) + right * share
            for free, share in zip((start, end), shares, strict=True)
        )
        reactions = slope[..., 1:] - slope[..., :-1]
        return Diagram(start, end, shear + slope.taken(span), whole, reactions, last * float(alone))

    def work(
        self, first: Diagram, second: Diagram, loads: tuple[Nodal, Nodal], springs: int
    ) -> Work:
        """∫ M m dx and ∫ V v dx on each segment, exact for uniform loads; and at each joint M m,
        ∓(M v + V m) and V v, for as many `springs` as the steps have.
        """
        mean, rise, bow = (
            a * b for a, b in zip(*map(self._legendre, (first, second)), strict=True)
        )
        shear = first.shear * second.shear + first.load * second.load * (1 / 12)
        both = list(zip((first, second), loads, strict=True))
        moments = [self.at_joints(diagram.start, nodal.couple) for diagram, nodal in both]
        steps = [moments[0] * moments[1]]
        steps.append(steps[0] * 0.0)
        if springs > 2:
            shears = [self._shear_at_joints(*each) for each in both]
            cross = moments[0] * shears[1] + moments[1] * shears[0]
            steps += [-cross, cross, shears[0] * shears[1]]
        bending = self.by_segment((mean + rise * (1 / 12) + bow * (1 / 180)) * self.h)
        return Work(bending, self.by_segment(shear * self.h), steps)

    def _shear_at_joints(self, diagram: Diagram, nodal: Nodal) -> Affine:
        bearings = np.eye(nodal.force.shape[-1])[self.mesh.bearings]
        jumps = np.abs(nodal.force) + diagram.reactions.magnitude @ bearings
        return self.at_joints(diagram.shear + diagram.load * -0.5, jumps)

    def _legendre(self, diagram: Diagram) -> tuple[Affine, Affine, Affine]:
        """M = mean + rise (ξ − 1/2) + bow (ξ (1 − ξ) − 1/6), for ξ from 0 to 1 along an element."""
        bow = diagram.load * self.h * -0.5
        return (diagram.start + diagram.end) * 0.5 + bow * (1 / 6), diagram.shear * self.h, bow


def _before(values: Array) -> Array:
    """The sum over the elements before each."""
    running_sum(values, found := np.empty(values.shape), lag=1)
    return found
