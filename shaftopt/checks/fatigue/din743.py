"""Safety against fatigue and against yield at every notch, by DIN 743."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from shaftopt.analysis.din743_notches import notch_groups, plain_sections
from shaftopt.analysis.din743_sections import NotchGroup
from shaftopt.analysis.load_cycles import LoadCycles
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array, Index, Mask, Number, gather
from shaftopt.checks.constraint import At, Constraint, Working
from shaftopt.checks.fatigue import din743_sheet as sheet
from shaftopt.checks.fatigue.regimes import Regime, regimes, safety_constraint
from shaftopt.mechanics.din743 import safety
from shaftopt.study.model.fatigue import Fatigue


class _Shaft:
    """The first of `groups` is the plain sections, and the others are the notches."""

    def __init__(self, cycles: LoadCycles) -> None:
        stations, asked = cycles.stations, cycles.fatigue
        self.cycles, self.asked, self.stations = cycles, asked, stations
        self.groups = [plain_sections(stations, asked), *notch_groups(stations, asked)]

    def peak_loads(self) -> Array:
        """The top of each cycle, or the load times its shock factor if that is more."""
        stations, limits = self.stations, self.stations.arrays.study.limits
        peak = self.cycles.peak.copy()
        peak[0] = np.maximum(
            peak[0], limits.bending_shock * stations.moment + stations.run_up_moment
        )
        peak[1] = np.maximum(peak[1], limits.torsion_shock * stations.torque)
        return peak

    def notched_segments(self) -> Mask:
        """The sections of every segment that has a notch."""
        segment = self.stations.segment
        notched = np.zeros((len(segment), len(self.stations.arrays.study.segments)), dtype=bool)
        for group in self.groups[1:]:
            design, column = np.nonzero(group.present)
            notched[design, segment[design, group.at[column]]] = True
        return gather(notched, segment)

    def constraint(
        self,
        kind: str,
        inverses: Sequence[Array],
        required: Number,
        working: Callable[[NotchGroup, At], Working],
        suffix: str = "",
    ) -> Constraint:
        """From 1/S of the first groups: the worst at each section, and a result for each notch."""
        stations, groups = self.stations, self.groups
        worst = inverses[0].copy()
        governing = np.zeros(worst.shape, dtype=int)
        for group in groups[1 : len(inverses)]:
            # The plain metal beside a notch is judged at the peak of its element.
            worst[..., group.at] *= group.one_notch | ~group.present
        for number, (group, inverse) in enumerate(zip(groups[1:], inverses[1:], strict=False), 1):
            before = worst[..., group.at]
            worse = group.present & ~(inverse < before)  # so that NaN governs, and fails
            worst[..., group.at] = np.where(worse, inverse, before)
            governing[..., group.at] = np.where(worse, number, governing[..., group.at])

        def locate(at: At) -> tuple[NotchGroup, At]:
            group = groups[governing[at]]
            return group, (at[0], at[1], int(np.flatnonzero(group.at == at[2])[0]))

        def where(at: At) -> str:
            group, own = locate(at)
            return ", ".join(filter(None, [stations.segment_name(at), group.names[own[2]]]))

        top = np.take_along_axis(governing, worst.argmax(axis=0)[None], axis=0)[0]
        rows = self._rows(top)
        rows = np.where((top == 0) & (worst.max(axis=0) == 0), -1, rows)
        return safety_constraint(
            stations, kind, worst, required, where, lambda at: working(*locate(at)), rows, suffix
        )

    def _rows(self, governing: Index) -> Index:
        """A number for each notch, and for the plain sections of each segment."""
        stations = self.stations
        place = np.arange(governing.shape[-1]) % stations.places
        one_notch = np.array([group.one_notch for group in self.groups])[governing]
        notch = governing * stations.places + np.where(one_notch, 0, place)
        return np.where(governing == 0, stations.segment, notch)


def _fatigue_constraints(shaft: _Shaft, judged: Sequence[Regime]) -> Iterator[Constraint]:
    cycles, case = shaft.cycles, shaft.asked.mean_stress_case
    ratios = [
        safety.amplitude_ratios(
            group.stresses(cycles.amplitude),
            safety.equivalent_mean(group.stresses(cycles.mean)),
            group.strengths,
            case,
        )
        for group in shaft.groups
    ]
    for regime in judged:
        inverses = [_inverse_safety(each[:, regime.levels], regime) for each in ratios]
        working = partial(sheet.fatigue_working, cycles, regime)
        required = shaft.asked.safety_factor
        yield shaft.constraint("fatigue (din-743)", inverses, required, working, regime.name)


def _inverse_safety(ratios: Array, regime: Regime) -> Array:
    if regime.cycles is None:
        return regime.counted * safety.combined(ratios)
    equivalent = [
        levels.max(axis=0) / np.multiply(*safety.spectrum_factors(levels, regime.cycles, slope))
        for levels, slope in zip(ratios, safety.SLOPES, strict=True)
    ]
    return safety.combined(np.array(equivalent))[None]


def _yield_constraints(shaft: _Shaft) -> Iterator[Constraint]:
    """A notch may yield later than the plain metal beside it, since γF rises with its sharpness.

    So the plain sections of a notched segment are a limit of their own, and a sharper fillet
    cannot make an overloaded shaft pass.
    """
    peak, required = shaft.peak_loads(), shaft.asked.against_yield
    plain, *notches = (
        safety.combined(group.stresses(peak) / group.strengths.yielding[:, None])
        for group in shaft.groups
    )
    working, notched = partial(sheet.yield_working, peak), shaft.notched_segments()
    at_notches = shaft.constraint(
        "yield (din-743)", [plain * ~notched, *notches], required, working
    )
    yield at_notches
    beside = shaft.constraint("plain-section yield", [plain * notched], required, working)
    repeats = (beside.utilisation <= at_notches.utilisation).all(axis=0)
    beside.rows = np.where(repeats, -1, shaft.stations.segment)
    yield beside


def endless(cycles: LoadCycles) -> Array:
    """1/S of each level, were it to come without end."""
    (found,) = _fatigue_constraints(_Shaft(cycles), [Regime("", slice(None))])
    return found.utilisation / cycles.fatigue.safety_factor


def yield_constraints(responses: Responses, asked: Fatigue) -> Iterator[Constraint]:
    return _yield_constraints(_Shaft(LoadCycles(responses.stations, asked)))


def constraints(responses: Responses, asked: Fatigue) -> Iterator[Constraint]:
    shaft = _Shaft(LoadCycles(responses.stations, asked))
    yield from _fatigue_constraints(shaft, regimes(shaft.cycles))
    yield from _yield_constraints(shaft)
