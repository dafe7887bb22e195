"""Cheap, safe bounds on whirl and buckling, which spare most stiff shafts their eigenproblems.

The shaft is cut apart at its inner bearings, and each span is taken on pins, which can only make it
softer. Two spans each get half of the stiffness of the bearing between them. The softest counts.
With a span s and a longest overhang e, a unit force anywhere gives moments of at most
r = max(s/4, e), and shear forces and reactions of at most g = 1 + e/s. A unit couple gives at most
1 and 1/s. With B = ∫dx/EI and S = ∫dx/κGA + Σ1/k, the compliances are then at most B r² + S g²
and B + S/s². The largest eigenvalue is at most the trace, which is Dunkerley's sum.
"""

from typing import NamedTuple

import numpy as np

from shaftopt.analysis.designs import Designs
from shaftopt.arrays import Array
from shaftopt.mechanics.mesh import SAME_PLACE


class SafeBounds(NamedTuple):
    """Each is (designs, 1), and holds in every load case."""

    least_critical_speed: Array  # rad/s
    most_buckling_ratio: Array  # compression over the buckling load


def bounds(designs: Designs) -> SafeBounds | None:
    """None for a study with features that the bounds do not cover."""
    arrays, study, joints = designs.arrays, designs.study, designs.joints
    others = study.crank or study.sleeves or arrays.tapered or arrays.supports.housed
    if others or arrays.teeth or len(study.bearings) < 2:
        return None
    spans = _Spans(designs)
    span, overhang, at_joints = spans.lengths, spans.overhangs, designs.ends[:, 1:-1]
    per_length = np.array([*designs.flexibilities[:2], designs.area, designs.inertia])
    bending, shear, volume, inertia = spans.integrals(per_length)
    if joints.springs is not None:
        bending = bending + spans.sums(joints.springs[0], at_joints)
    if joints.shear_springs is not None:
        # A step's cross term is bounded for any length l by 2 |x M V| ≤ |x| (M²/l + l V²).
        cross, own = spans.sums(np.abs(joints.shear_springs), at_joints)
        bending, shear = bending + 4 * cross / span, shear + own + cross * span / 4
    supports = arrays.supports.compliance.max(axis=0) * min(span.shape[-1], 2)
    shear = shear + spans.sums(supports, designs.at("bearings"))
    under_force = bending * np.maximum(span / 4, overhang) ** 2 + shear * (1 + overhang / span) ** 2
    tilt_by_shear = shear / span**2

    ratio = np.zeros((designs.count, 1))
    if arrays.thrust:
        # ∫P w′² over the strain energy, for w′ = θ − V/κGA. A unit couple's moment, squared and
        # integrated over where it acts, is at most s/4 + e.
        weight = (designs.mass + _total(arrays.mass)) * np.abs(arrays.gravity[0])
        thrust = _total(np.abs(arrays.thrusts[0])).max(axis=0) + weight
        of_rotation = bending * (span / 4 + overhang) + (span + 2 * overhang) * tilt_by_shear
        of_shear = _largest(designs.flexibilities[1])
        ratio = thrust * (np.sqrt(_largest(of_rotation)) + np.sqrt(of_shear)) ** 2
    # In backward whirl a disc tilts as if of Id + Ip, and the shaft as if of 3 ρ I.
    density, at_parts = arrays.material.density, designs.at("parts")
    mass = density * volume + spans.sums(arrays.mass, at_parts)
    tilting = spans.sums(arrays.diametral_inertia + arrays.polar_inertia, at_parts)
    trace = mass * under_force + (tilting + 3 * density * inertia) * (bending + tilt_by_shear)
    return SafeBounds(np.sqrt(np.maximum(1 - ratio, 0.0) / _largest(trace)), ratio)


class _Spans:
    """The stretches between bearings, the outer ones with their overhangs: (designs, spans)."""

    def __init__(self, designs: Designs) -> None:
        self._designs, ends, at = designs, designs.ends, np.sort(designs.at("bearings"), axis=-1)
        self.lengths = np.maximum(at[:, 1:] - at[:, :-1], 1e-12)
        self.overhangs = np.zeros(self.lengths.shape)
        self.overhangs[:, 0] = at[:, 0] - ends[:, 0]
        self.overhangs[:, -1] = np.maximum(self.overhangs[:, -1], ends[:, -1] - at[:, -1])
        at[:, 0], at[:, -1] = ends[:, 0], ends[:, -1]
        self._from, self._to, self._single = at[:, :-1, None], at[:, 1:, None], at.shape[-1] == 2

    def integrals(self, per_segment: Array) -> Array:
        if self._single:
            return _total(per_segment * self._designs.lengths)
        ends = self._designs.ends[:, None]
        shared = np.minimum(ends[..., 1:], self._to) - np.maximum(ends[..., :-1], self._from)
        return np.asarray((np.maximum(shared, 0.0) @ per_segment[..., None])[..., 0])

    def sums(self, values: Array, at: Array) -> Array:
        """What stands on a bearing counts in both of its spans."""
        if self._single:
            return _total(values)
        slack, at = SAME_PLACE * self._designs.length[..., None], at[:, None]
        inside = (at >= self._from - slack) & (at <= self._to + slack)
        return np.asarray((inside.astype(float) @ values[..., None])[..., 0])


def _total(values: Array) -> Array:
    return np.asarray(values.sum(axis=-1, keepdims=True))


def _largest(values: Array) -> Array:
    return np.asarray(values.max(axis=-1, keepdims=True))
