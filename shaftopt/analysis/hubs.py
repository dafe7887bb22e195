"""The seats of parts that are mounted without a key."""

import numpy as np

from shaftopt.analysis.designs import Designs
from shaftopt.analysis.loads import IN_HUB
from shaftopt.arrays import Array, Number, columns, gather
from shaftopt.caching import cached_property
from shaftopt.catalog import splines
from shaftopt.mechanics.din743 import notches
from shaftopt.study.model.parts import Gear

HUB_RATIO = 2.0  # a hub's outside diameter over its seat's, where the study does not say


def through_hubs(designs: Designs, loads: Array) -> Array:
    """A torque or a thrust of each part, with those of the parts that act through its hub.

    They are the other mates of the same wheel, and the point loads that lie in it.
    """
    carried, at, parts = designs.arrays.together, designs.at("parts"), designs.study.parts
    if designs.arrays.riders:
        carried = np.broadcast_to(carried, (len(at), *carried.shape[1:])).copy()
    for hub, rider in designs.arrays.riders:
        apart = np.abs(at[:, rider, None] - at[:, hub, None])
        carried[:, hub, rider, None] |= apart <= parts[hub].width / 2 + IN_HUB
    return np.asarray((loads[..., None, :] * carried).sum(axis=-1))


def on_mounts(designs: Designs, loads: Array) -> Array:
    """The size of the load on each key or fit. It gets no relief from the parts in its hub."""
    return np.asarray(np.maximum(np.abs(loads), np.abs(through_hubs(designs, loads))))


class Hub:
    """One of `StudyArrays.hubs`. Arrays are (designs, 1)."""

    def __init__(self, designs: Designs, number: int) -> None:
        self.designs = designs
        self.part, self.mount = designs.arrays.hubs[number]
        self.index = [part.name for part in designs.study.parts].index(self.part.name)
        at = designs.at("parts")[:, self.index, None]
        self.segment = designs.seats(at)
        self.diameter = designs.diameter_at(at, self.segment)
        self.bore = designs.bore_under(self.diameter, self.segment)
        self.start, self.end = (designs.at(g)[:, number, None] for g in ("hub_starts", "hub_ends"))

    @property
    def label(self) -> str:
        words = {"press-fit": "press fit", "integral": "body"}
        return f"{words.get(self.mount.kind, self.mount.kind)} of {self.part.name}"

    @cached_property
    def length(self) -> Array:
        """How much of the hub lies on its seat or on flush segments, and over no groove."""
        designs = self.designs
        stepped = np.concatenate([0 * self.start, np.nan_to_num(designs.steps) != 0], axis=-1)
        land = stepped.cumsum(axis=-1)
        covered = np.diff(np.clip(designs.ends, self.start, self.end))
        on_seat = (covered * (land == gather(land, self.segment))).sum(axis=-1, keepdims=True)
        if grooves := designs.study.grooves:
            half = columns(0.0 if groove.span is None else groove.span / 2 for groove in grooves)
            start, end = (
                np.clip(designs.at("grooves") + side * half, self.start, self.end)
                for side in (-1, 1)
            )
            on_seat = on_seat - (end - start).sum(axis=-1, keepdims=True)
        return np.asarray(np.maximum(on_seat, 1e-3 * self.part.width))

    @property
    def outer_diameter(self) -> Number:
        """As stated, or else the rim of a wheel. A loose hub has at most twice its seat."""
        if self.mount.hub_diameter is not None:
            return self.mount.hub_diameter
        drive = self.part.drive
        if drive is None:
            return HUB_RATIO * self.diameter
        rim = drive.root_diameter if isinstance(drive, Gear) else drive.pitch_diameter
        return rim if self.mount.kind == "integral" else np.minimum(HUB_RATIO * self.diameter, rim)

    @cached_property
    def spline(self) -> splines.SplineSize | None:
        stated = self.mount.spline
        if stated is None:
            return None
        if stated.depth is not None and stated.teeth is not None:
            return splines.straight(self.diameter, stated.depth, stated.teeth)
        module = splines.usual_module(self.diameter) if stated.module is None else stated.module
        return splines.involute(self.diameter, module, stated.teeth)

    @property
    def root_diameter(self) -> Number | None:
        """Of the teeth that are cut into the shaft itself; None if there are none."""
        if self.spline is not None:
            return self.diameter - 2 * self.spline.depth
        if self.mount.kind == "integral" and isinstance(self.part.drive, Gear):
            return self.part.drive.root_diameter
        return None

    def tested_factor(self, ultimate: Number) -> notches.TestedFactor | None:
        """Its notch in fatigue tests; None for an integral part without teeth.

        A clamp counts as a press fit, and the teeth of an integral gear as an involute spline.
        """
        if self.mount.kind in ("press-fit", "clamp"):
            return notches.press_fit(ultimate)
        if self.root_diameter is None:
            return None
        return notches.spline(self.mount.spline.form if self.mount.spline else "involute", ultimate)
