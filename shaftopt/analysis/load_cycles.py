"""The cycles of bending, torque and tension at each section, and how often each comes."""

from typing import NamedTuple

import numpy as np

from shaftopt.analysis.statics import resultant
from shaftopt.analysis.stations import Stations
from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.arrays import Array, Mask, Number, columns, gather
from shaftopt.study.model.cases import duty_cycles
from shaftopt.study.model.fatigue import Fatigue

REVERSAL = "reversal"


class Spectrum(NamedTuple):
    """Levels of load whose damage adds up over a finite life."""

    name: str
    levels: list[int]  # along the second axis of `LoadCycles.amplitude`
    cycles: Array  # (levels, designs or 1, 1)


class LoadCycles:
    """`amplitude` and `mean` are (bending, torque, tension; levels; designs; sections).

    There is one level for each load case. Where continuous cases oppose each other, a last level
    is the swing between them. Only the mean tension has a sign.
    """

    def __init__(self, stations: Stations, fatigue: Fatigue) -> None:
        self.stations, self.fatigue, self.study = stations, fatigue, stations.arrays.study
        moment, torque, tension = stations.moment, stations.torque, stations.tension
        swing = fatigue.torque_fluctuation
        if self.study.rotating:  # rotation reverses the whole moment, at the height of its swing
            cyclic, steady = (1 + swing) * moment, 0 * moment
        else:
            cyclic, steady = fatigue.bending_fluctuation * moment, moment
        self.amplitude = _stack(cyclic, swing * torque, swing * np.abs(tension))
        self.mean = _stack(steady, torque, tension)
        self.peak: Array = self.amplitude + np.abs(self.mean)  # of each load case
        self.peak[0] += stations.run_up_moment
        # Whirl bends a shaft steadily only if its orbit is a circle, so it counts as alternating.
        self.amplitude[0] += stations.whirl_moment
        self.continuous = np.array([case.continuous for case in self.study.cases])
        self.opposed = opposed_cases(stations)
        # A search needs the same levels in every batch, whether or not its designs have a reversal.
        searched = bool(self.study.variables) and may_reverse(stations.arrays)
        self.reverses = searched or bool(self.opposed.any())
        if self.reverses:
            self._add_level(*(each * self.opposed.any(axis=(0, 1)) for each in self._swing()))

    def add_start_and_stop(self) -> None:
        """Add a last level, in which torque and tension also fall to nothing."""
        self._add_level(*self._swing(to_rest=True))

    def _add_level(self, amplitude: Array, mean: Array) -> None:
        self.amplitude = np.concatenate([self.amplitude, amplitude[:, None]], axis=1)
        self.mean = np.concatenate([self.mean, mean[:, None]], axis=1)

    def _swing(self, to_rest: bool = False) -> tuple[Array, Array]:
        """The amplitude and mean of a cycle that spans every continuous case."""
        stations, counted = self.stations, np.flatnonzero(self.continuous)
        cyclic, steady = self.amplitude[:, counted], self.mean[:, counted]
        torque = gather(stations.statics.torque, stations.element)[counted]
        torsion, axial = _span(torque, cyclic[1], to_rest), _span(steady[2], cyclic[2], to_rest)
        bending = cyclic[0].max(axis=0), steady[0].max(axis=0)
        if not self.study.rotating:
            planes = stations.aligned_planes[:, counted].swapaxes(0, 1)
            size = (lambda v: np.abs(v).sum(axis=0)) if stations.arrays.square else resultant
            half, middle = _span(planes, self.fatigue.bending_fluctuation * np.abs(planes))
            bending = size(half), size(middle)
        amplitude = _stack(bending[0], torsion[0], axial[0])
        return amplitude, _stack(bending[1], np.abs(torsion[1]), axial[1])

    def spectra(self) -> list[Spectrum]:
        """Each way of running that must last a finite life, with the reversals added to it."""
        cases = self.study.cases
        counts = [self._counts(shares) for shares in duty_cycles(cases)]
        reversals = [self._reversals(np.max(counts, axis=0))] if self.reverses else []
        found = []
        for number, count in enumerate(counts):
            cycles = np.array(np.broadcast_arrays(*count, *reversals))
            levels = np.flatnonzero(cycles.any(axis=(1, 2))).tolist()
            shared = number == 0 and cases[0].share is not None
            name = "load spectrum" if shared else cases[levels[0]].name
            found.append(Spectrum(name, levels, cycles[levels]))
        return found

    def _counts(self, shares: list[float]) -> Array:
        """The cycles of each case: one a revolution, at its own speed or the top of the range."""
        study = self.study
        top = study.speed_range[1] if study.speed_range else 1.0
        speeds = columns(case.counted_speed(top) for case in study.cases)
        turns = columns(shares) * speeds / (2 * np.pi)  # per second
        if self.fatigue.cycles is not None:
            counts = self.fatigue.cycles * turns / turns.sum(axis=-1, keepdims=True)
        else:
            assert self.fatigue.life is not None
            counts = self.fatigue.life * turns
        return np.asarray(counts + np.zeros((self.stations.designs.count, 1))).T[..., None]

    def _reversals(self, counts: Array) -> Number:
        """As stated, or else the most there can be: every cycle of the rarer of two directions."""
        if self.fatigue.reversals is not None:
            return self.fatigue.reversals
        later = np.tri(len(counts), k=-1, dtype=bool)[..., None, None]
        rarer = (counts[:, None] < counts) | ((counts[:, None] == counts) & later)
        return np.asarray((counts * (self.opposed & rarer).any(axis=1)).sum(axis=0))

    def level_name(self, level: int) -> str:
        cases = self.study.cases
        return cases[level].name if level < len(cases) else REVERSAL


def may_reverse(arrays: StudyArrays) -> bool:
    """False if no design has a reversal, since the continuous cases differ by factors alone."""
    continuous = [case.continuous for case in arrays.study.cases]
    if sum(continuous) < 2:
        return False
    if not arrays.study.rotating:  # the shaft's weight takes no factor
        return True
    for load in (arrays.loads.torque, arrays.loads.fx):  # rotation reverses bending anyway
        sizes = np.abs(load).max(axis=(1, 2), initial=0.0)
        directions = [load[i] / sizes[i] for i in np.flatnonzero(sizes * continuous)]
        if not all(np.allclose(each, directions[0], atol=1e-9) for each in directions):
            return True
    return arrays.axial_gravity


def opposed_cases(stations: Stations) -> Mask:
    """Pairs of continuous cases between which a load changes sign at some section.

    They are (cases, cases, designs or 1, 1).
    """
    study = stations.arrays.study
    continuous = np.array([case.continuous for case in study.cases])
    opposed = np.zeros((len(continuous), len(continuous), 1, 1), dtype=bool)
    if not may_reverse(stations.arrays):
        return opposed
    loads = [gather(stations.statics.torque, stations.element), stations.tension]
    for load in loads if study.rotating else [*loads, *stations.aligned_planes]:
        noise = 1e-9 * np.abs(load).max(axis=(0, -1), keepdims=True) + 1e-6
        up, down = (1.0 * (sign * load > noise).swapaxes(0, 1) for sign in (1, -1))
        pairs = (up @ down.swapaxes(1, 2) > 0).transpose(1, 2, 0)[..., None]
        opposed = opposed | pairs | pairs.swapaxes(0, 1)
    return np.asarray(opposed & np.outer(continuous, continuous)[..., None, None])


def _span(middle: Array, half: Array, to_zero: bool = False) -> tuple[Array, Array]:
    """Half the range, and the middle, of values that lie within `half` of `middle` in each case."""
    high, low = (middle + half).max(axis=0), (middle - half).min(axis=0)
    if to_zero:
        high, low = np.maximum(high, 0.0), np.minimum(low, 0.0)
    return (high - low) / 2, (high + low) / 2


def _stack(*values: Array) -> Array:
    return np.array(np.broadcast_arrays(*values))
