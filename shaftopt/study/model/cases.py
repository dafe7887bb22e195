"""Load cases and distributed loads."""

from collections.abc import Sequence

import numpy as np

from shaftopt.arrays import Number
from shaftopt.frozen import frozen
from shaftopt.study.model.dimensions import Dimension
from shaftopt.study.model.parts import Part


@frozen
class DistributedLoad:
    """A uniform force per length."""

    name: str
    start: Dimension
    end: Dimension
    qy: float = 0.0
    qz: float = 0.0


@frozen
class Case:
    """One set of loads. Its parts are the study's, in order, and differ in their loads alone."""

    name: str
    parts: tuple[Part, ...]
    distributed: tuple[DistributedLoad, ...] = ()
    factor: float = 1.0  # on top of the service factor
    reverse: bool = False  # the shaft turns the other way
    continuous: bool = True  # counts for fatigue and bearing life
    share: float | None = None  # of the running time; None where it is no part of a spectrum
    speed: float | None = None  # in rad/s; None: the study's

    @property
    def held_speed(self) -> float | None:
        """Its own speed, if it runs there long enough for the limits on speed to apply."""
        return self.speed if self.continuous else None

    def counted_speed(self, top: Number) -> Number:
        """The speed that counts its revolutions. Without a share, never under the study's `top`."""
        if self.speed is None:
            return top
        return np.maximum(top, self.speed) if self.share is None else self.speed


def duty_cycles(cases: Sequence[Case]) -> list[list[float]]:
    """Each way of running that must last the whole life, as every case's share of the time.

    The cases with a share make one spectrum, which comes first. A continuous case without a
    share may run all the time, so it is a duty cycle of its own.

    >>> duty_cycles([Case("running", (), share=0.9), Case("peak", (), share=0.1), Case("idle", ())])
    [[0.9, 0.1, 0.0], [0.0, 0.0, 1.0]]
    """
    spectrum = [0.0 if case.share is None else case.share for case in cases]
    alone = [
        [float(other is case) for other in cases]
        for case in cases
        if case.continuous and case.share is None
    ]
    return alone if cases[0].share is None else [spectrum, *alone]
