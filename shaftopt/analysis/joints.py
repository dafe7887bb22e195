"""Where two segments meet: the step's fillets, its stress concentration and its flexibility."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shaftopt.analysis.equal_joints import Spread, distinct_joints
from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.arrays import Array, Index, Mask, Scalar, gather
from shaftopt.caching import cached_property
from shaftopt.mechanics import fillets, notch_model, notches
from shaftopt.mechanics.sections import flexibilities, section
from shaftopt.study.model.shaft import DEFAULT_FILLET

_FLUSH = 1e-9  # of the diameter
_NEARBY = 8  # segments on each side that bear on a step
_STAIR_REACH = 4.0  # times a step's height and fillet: past that, FE feels no further step


@cache
def _ahead(joints: int) -> tuple[Index, Index]:
    """For `_onwards` to the right and to the left: (segments ahead, 1, joints)."""
    ahead, joint = np.arange(min(_NEARBY, joints))[:, None, None], np.arange(joints)
    return np.minimum(joint + ahead, joints), np.maximum(joint - ahead, -1) + joints + 2


class Side(NamedTuple):
    diameter: Array
    bore: Array


class Joints:
    """Arrays are (designs, joints), after a first axis for bending, torsion and tension if any.

    The small side has the smaller diameter, or else the larger bore. Factors are on its section.
    """

    isolated = False  # each step is taken to have long segments on both sides

    def __init__(
        self,
        arrays: StudyArrays,
        left: Side,
        right: Side,
        lengths: Array,
        stated_fillets: Array,
        slopes: Array | None,
        alike: Index | None = None,
    ) -> None:
        """`alike` has for each design another with which it shares most of its steps."""
        self._alike = alike
        self.arrays, self.left, self.right = arrays, left, right
        self._lengths, self._fillets, self._slopes = lengths, stated_fillets, slopes
        rise, widening = right.diameter - left.diameter, right.bore - left.bore
        slack = _FLUSH * right.diameter
        self.steps: Array = np.sign(rise) * (np.abs(rise) > slack)
        self.bore_steps: Mask = np.abs(widening) > slack
        self.small_left: Mask = np.where(self.steps == 0, widening <= slack, self.steps > 0)
        pairs = list(zip(left, right, strict=True))
        self.small = Side(*(np.where(self.small_left, a, b) for a, b in pairs))
        large_bore = np.where(self.small_left, right.bore, left.bore)
        self.large = Side(
            np.where(self.steps == 0, self.small.diameter, np.maximum(*pairs[0])),
            np.where(self.bore_steps, large_bore, self.small.bore),
        )

    def of_small(self, per_segment: NDArray[Scalar]) -> NDArray[Scalar]:
        return np.where(self.small_left, per_segment[..., :-1], per_segment[..., 1:])

    @cached_property
    def bore_fillet(self) -> Array:
        """The smaller of the two neighbours'."""
        stated = self.arrays.bore_fillet
        left, right = (
            np.where(np.isnan(own), DEFAULT_FILLET * side.diameter, own)
            for own, side in ((stated[:, :-1], self.left), (stated[:, 1:], self.right))
        )
        return np.asarray(np.minimum(left, right))

    @cached_property
    def stated(self) -> Array:
        """The small side's `kt` and `kts`; NaN where it states none."""
        return self.of_small(self.arrays.stated_factors)

    @cached_property
    def implied(self) -> Mask:
        """Where the fillet follows from a stated factor."""
        return np.asarray(self.of_small(self.arrays.implied_fillet[None]) & (self.steps != 0))

    @cached_property
    def stated_fillet(self) -> Array:
        """Or else the default."""
        default = self.of_small(self.arrays.default_fillet) * (DEFAULT_FILLET * self.small.diameter)
        return np.asarray(np.maximum(self.of_small(self._fillets) + default, 1e-9))

    @cached_property
    def fillet(self) -> Array:
        """As stated, or the least that gives the stated factors, or else the default."""
        (pairs, which), (d, bore) = self.arrays.implying_factors, self.small
        if not pairs:
            return self.stated_fillet
        own = fillets.for_factors(pairs, self.of_small(which), d, self.large.diameter, bore)
        return np.where(self.implied, own, self.stated_fillet)

    @cached_property
    def fillet_runs(self) -> Array:
        """How much of each segment's length its fillets take: (designs, segments)."""
        rise = np.minimum((self.large.diameter - self.small.diameter) / 2, self.fillet)
        run = np.sqrt(rise * (2 * self.fillet - rise))
        found = np.zeros(self._lengths.shape)
        found[:, :-1] += run * self.small_left
        found[:, 1:] += run * ~self.small_left
        return found

    def _onwards(self, to_right: Mask, size: int = 0) -> tuple[Array, Array]:
        """The diameters (`size` 0) or bores (1) of the next few segments on one side of each joint,
        and their lengths.

        They lie along a new first axis. Past the end of the shaft, the length is zero.
        """
        right, left, lengths = self.right[size], self.left[size], self._lengths
        sizes = np.concatenate([right, right[:, -1:], left[:, :1], left], axis=-1)
        spans = np.zeros(sizes.shape)
        spans[:, : right.shape[-1]], spans[:, -left.shape[-1] :] = lengths[:, 1:], lengths[:, :-1]
        found = gather(np.array([sizes, spans]), np.where(to_right, *_ahead(right.shape[-1])))
        return found[0], found[1]

    @cached_property
    def _collar(self) -> Array:
        """Half of the length over which the shaft stays larger than the small side."""
        (d, _), (diameters, lengths) = self.small, self._onwards(self.small_left)
        height = np.maximum(self.large.diameter - d, _FLUSH * d)
        kept = np.maximum((diameters - d) / height, 0.0)
        kept[0] = 1.0
        for ahead in range(1, len(kept)):  # several times as fast as `accumulate` on a batch
            np.minimum(kept[ahead], kept[ahead - 1], out=kept[ahead])
        return np.asarray((kept * lengths).sum(axis=0) / 2)

    def _step(self, collar: Array | None) -> tuple[notch_model.Step, Spread]:
        (d, bore), (large, large_bore) = self.small, self.large
        sizes = d, large, self.fillet, bore, large_bore, self.bore_fillet
        own, spread = distinct_joints(self._alike, *sizes, *(() if collar is None else (collar,)))
        return notch_model.step(*own), spread

    @cached_property
    def _model(self) -> tuple[notch_model.Step, Spread]:
        flexible = self.arrays.study.model.step_flexibility
        return self._step(self._collar if flexible and not self.isolated else None)

    @cached_property
    def _outer(self) -> Array:
        step, spread = self._model
        return spread(step.outer)

    @cached_property
    def _extra_length(self) -> Array:
        step, spread = self._model
        return spread(step.extra_length)

    @cached_property
    def shoulder_factors(self) -> Array:
        """At the outer fillet, from the geometry alone."""
        factors, gain = self._outer, self.neighbour_gain
        return factors if gain is None else factors * gain

    @cached_property
    def neighbour_gain(self) -> Array | None:
        """What the shoulders near each one multiply its factors by; None if none does."""
        found = [] if self.isolated else [self._neck(), self._stair()]
        gains = [each for each in found if each is not None]
        return np.prod(gains, axis=0) if gains else None

    def _stair(self) -> Array | None:
        """A further rise close behind a shoulder acts as part of it.

        Each adds a share of what it would add if it stood at the shoulder itself. The share is
        (1 − s)^1.25, with s its distance over its reach, which lies just above FE results.
        """
        if (self._lengths[:, 1:-1] >= _STAIR_REACH * self._reach_bound()).all():
            return None
        (d, bore), (diameters, lengths) = self.small, self._onwards(self.small_left)
        tops = np.maximum.accumulate(np.maximum(diameters, self.large.diameter))
        reach = _STAIR_REACH * ((tops[:-1] - d) / 2 + self.fillet)
        near = np.minimum(lengths.cumsum(axis=0)[:-1] / reach, 1.0)
        share = np.minimum.accumulate((1 - near) ** 1.25) * (self.steps != 0)
        rises = (share > 0) & (np.diff(tops, axis=0) > _FLUSH * d)
        levels, at = np.flatnonzero(rises.any(axis=(1, 2))), rises.any(axis=0)
        if not levels.size:
            return None
        sizes = tops[[0, *(levels + 1)]][:, at]
        factors = notch_model.step(d[at], sizes, self.fillet[at], bore[at]).outer
        added = share[levels][:, at] * np.diff(factors, axis=1).clip(0.0)
        gain = np.ones((3, *d.shape))
        gain[:, at] += added.sum(axis=1) / factors[:, 0]
        return gain

    def _reach_bound(self) -> Array:
        """For each inner segment, the most height and fillet of a step that rises to it."""
        size = (self.large.diameter - self.small.diameter) / 2 + self.fillet
        up, down = size * (self.steps > 0), size * (self.steps < 0)
        return np.asarray(np.maximum(up[:, :-1], down[:, 1:]))

    def _neck(self) -> Array | None:
        """A second shoulder that faces the first makes a groove of the two."""
        if not ((self.steps > 0) & (self.steps < 0).cumsum(axis=-1).astype(bool)).any():
            return None
        d, bore = self.small
        diameters, lengths = self._onwards(~self.small_left)
        flush = np.logical_and.accumulate(np.abs(diameters - d) <= _FLUSH * d)
        facing = np.take_along_axis(diameters, flush.argmin(axis=0)[None], 0)[0]
        rim = np.clip(facing, d, self.large.diameter)
        own, spread = distinct_joints(
            self._alike, (flush * lengths).sum(axis=0), d, rim, self.fillet, bore
        )
        return spread(notch_model.neck(*own))

    @cached_property
    def inner_factors(self) -> Array | None:
        """At the corner of a step in the bore; None if no design has one."""
        if not self.bore_steps.any():
            return None
        step, spread = self._model
        factors = spread(step.inner)
        if (recess := self._recess()) is not None:
            in_recess = np.maximum(factors, self._outer) * recess
            factors = np.where(recess > 1, in_recess, factors)
        factors = np.where(self.bore_steps, factors, 1.0)
        # A solid stub is welded or fitted to its tube, so the ring gets no credit for fillets.
        if (stub := (self.small.bore == 0) & self.bore_steps).any():
            ratio = np.minimum(self.large.bore / self.small.diameter, 0.9999) * stub
            factors = np.maximum(factors, 1 / (1 - np.array([ratio**4, ratio**4, ratio**2])))
        return factors

    def _recess(self) -> Array | None:
        """What raises a step's factors where the larger bore soon narrows again, if any does."""
        opens = (self.right.bore > self.left.bore) & self.bore_steps
        closes = opens.cumsum(axis=-1).astype(bool) & self.bore_steps & ~opens
        if self.isolated or not closes.any():
            return None
        narrow, wide = np.sort([self.left.bore, self.right.bore], axis=0)
        bores, lengths = self._onwards(opens, size=1)
        within = np.logical_and.accumulate(bores >= wide * (1 - _FLUSH))
        facing = np.take_along_axis(bores, within.argmin(axis=0)[None], 0)[0]
        sizes = self.small.diameter, self.large.diameter, self.fillet
        length, rim = (within * lengths).sum(axis=0), np.clip(facing, narrow, wide)
        own, spread = distinct_joints(self._alike, length, *sizes, rim, wide, self.bore_fillet)
        return spread(notch_model.recess(*own))

    @cached_property
    def corner_factors(self) -> Array | None:
        """At the inside corner where a taper meets its neighbour without a step."""
        if self._slopes is None:
            return None
        turn = np.maximum(np.diff(np.arctan(self._slopes), axis=-1), 0.0)
        steeper = np.abs(self._slopes[:, :-1]) > np.abs(self._slopes[:, 1:])
        run = np.where(steeper, self._lengths[:, :-1], self._lengths[:, 1:])
        return np.array(notches.taper_corner(self.small.diameter, turn, run, self.fillet))

    @cached_property
    def springs(self) -> Array | None:
        """Each step's own compliance in bending and in torsion: extra length over EI, and over GJ.

        None where steps are rigid. A crank's webs have their own formulas.
        """
        study = self.arrays.study
        if not study.model.step_flexibility or len(study.segments) < 2:
            return None
        return self._compliance(self._extra_length)

    @cached_property
    def shear_springs(self) -> Array | None:
        """`notches.step_shear_springs`. None where they are zero, as on a solid shaft."""
        arrays = self.arrays
        plain = arrays.study.model.beam != "timoshenko" or arrays.study.crank or not arrays.hollow
        if plain or self.springs is None:
            return None
        diameters, bores = np.array([self.left, self.right]).swapaxes(0, 1)
        moduli = arrays.material.elastic_modulus, arrays.material.shear_modulus
        shear = flexibilities(diameters, bores, *moduli, True, arrays.square)[1]
        in_small = self._extra_length[0] * np.where(self.small_left, *shear)
        return notches.step_shear_springs(diameters, bores, shear, in_small)

    @property
    def stiffest_springs(self) -> Array:
        """The same if the large side were a collar between two such steps."""
        lengths = np.where(self.small_left, self._lengths[:, 1:], self._lengths[:, :-1])
        step, spread = self._step(lengths / 2)
        return self._compliance(spread(step.extra_length))

    def _compliance(self, extra_length: Array) -> Array:
        crank, material = self.arrays.study.crank, self.arrays.material
        bending, torsion = extra_length / section(*self.small, self.arrays.square).inertia
        found = np.array(
            [bending / material.elastic_modulus, torsion / (2 * material.shear_modulus)]
        )
        if crank:
            found[..., [joint for web in crank.webs for joint in (web - 1, web)]] = 0.0
        return found

    @cached_property
    def tie(self) -> Array | None:
        """For `Mesh`: whatever stands on a flexible step belongs to its small side."""
        return None if self.springs is None else np.where(self.small_left, 1.0, -1.0)
