"""Everything that a check may ask of a batch of designs, each worked out once and on demand."""

from collections.abc import Callable, Iterable
from typing import TypeVar

import numpy as np

from shaftopt.analysis import screening
from shaftopt.analysis.bearings.loads import BearingLoads
from shaftopt.analysis.bearings.selection import Selection, top_speed
from shaftopt.analysis.crank.stations import CrankStations
from shaftopt.analysis.designs import Designs
from shaftopt.analysis.dynamics import RESOLUTIONS, Rotor
from shaftopt.analysis.resolution import held_columns, held_modes, modes_for, padded, resolved
from shaftopt.analysis.stacking import one_rotor
from shaftopt.analysis.statics import NEGLIGIBLE_THRUST, Statics
from shaftopt.analysis.stations import Stations
from shaftopt.analysis.unbalance import Envelope, envelopes
from shaftopt.arrays import Array, Index, Mask, Number
from shaftopt.caching import cached_property
from shaftopt.mechanics.margins import clear_frequencies

_Found = TypeVar("_Found")

_FAR = 2.0  # times the least speed that clears the margin


class Responses:
    """Unless it is `thorough`, a safe bound stands for whirl or buckling where that is far off."""

    def __init__(self, designs: Designs, thorough: bool = False) -> None:
        self.thorough = thorough
        self.designs, self.arrays, self.study = designs, designs.arrays, designs.study
        self._rotors: dict[int, Rotor] = {}

    def share_of(self, function: Callable[["Responses"], _Found]) -> _Found:
        """`function(self)`. For a view in `one_design`, it is run once, on the whole stack."""
        return function(self)

    def of_shape(self, function: Callable[["Responses"], Iterable[_Found]]) -> tuple[_Found, ...]:
        """`function(self)`, which reads no load, speed or limit. Views of one shaft share it."""
        return tuple(function(self))

    @cached_property
    def statics(self) -> Statics:
        return Statics(self.designs, buckling=self.buckling_ratio)

    @property
    def buckling_ratio(self) -> Array | None:
        """Compression over the buckling load: (cases, designs, 1). None without thrust."""
        return self.buckling[1] if self.arrays.thrust and self.study.bearings else None

    @cached_property
    def _bounds(self) -> screening.SafeBounds | None:
        held = self.designs.fixed_choices.criticals_below
        futile = held is not None and not self.arrays.thrust and held.all()
        return None if self.thorough or futile else screening.bounds(self.designs)

    @cached_property
    def _far(self) -> tuple[Mask, Mask]:
        """Where the bounds stand for buckling, and for whirl: each (designs, 1)."""
        assert self._bounds is not None
        least, most = self._bounds
        stiff = least >= _FAR * self._top(self.study.limits.critical_speed_margin)
        if (held := self.designs.fixed_choices.criticals_below) is not None:
            stiff = stiff & (held == 0)
        return most <= NEGLIGIBLE_THRUST[0], stiff | (not self.whirls)

    @cached_property
    def _few_near(self) -> tuple[Index, "Responses"] | None:
        near, bases = ~np.logical_and(*self._far)[:, 0], self.designs.bases
        if bases is not None:  # a base and its differences stay together
            near = np.logical_or.reduceat(near, bases.rows)[bases.of]
        rows = near.nonzero()[0]
        if len(rows) > 0.7 * self.designs.count or not self.study.variables:
            return None
        return rows, Responses(self.designs.picked(rows), thorough=True)

    @property
    def _near(self) -> tuple[Index | slice, "Responses"]:
        """The designs that need an eigenproblem, and their own responses; all, if most do."""
        return self._few_near or (slice(None), self)  # kept, `self` would make a cycle

    @cached_property
    def buckling(self) -> tuple[Array, Array]:
        """The largest compression, and its ratio to the buckling load: (cases, designs, 1)."""
        if self._bounds is None:
            thrust, ratio = self._first_rotor.buckling
            each = np.zeros((self.designs.count, 1))
            return thrust + each, ratio + each
        most, far = self._bounds.most_buckling_ratio, self._far[0]
        found = np.full((2, len(self.arrays.loads.fx), *most.shape), np.nan)
        if not far.all():
            rows, near = self._near
            found[0][:, rows], found[1][:, rows] = near._first_rotor.buckling
        return found[0], np.where(far, most, found[1])

    @cached_property
    def stations(self) -> Stations:
        if crank := self.arrays.crank:
            return CrankStations(self.statics, crank)
        stations = Stations(self.statics)
        if self.unbalance:
            stations.run_up_moment, stations.whirl_moment = (each.moment for each in self.unbalance)
        return stations

    @cached_property
    def unbalance(self) -> tuple[Envelope, Envelope] | None:
        """The response on run-up and within the running band; None unless it is a limit."""
        asked = self.study.unbalance
        return envelopes(self.designs, asked, self.criticals_passed) if asked else None

    @property
    def unbalance_bearing_loads(self) -> Number:
        """The rotating force on each bearing within the running band: (designs, bearings)."""
        return self.unbalance[1].bearing_force if self.unbalance else 0.0

    @property
    def run_up_bearing_loads(self) -> Number:
        """The largest rotating force on each bearing from rest to the top speed."""
        return self.unbalance[0].bearing_force if self.unbalance else 0.0

    @cached_property
    def bearing_loads(self) -> BearingLoads:
        return BearingLoads(self.statics, self.unbalance_bearing_loads, self.run_up_bearing_loads)

    @cached_property
    def bearing_selection(self) -> Selection:
        return Selection(self.designs, self.bearing_loads)

    @cached_property
    def _distinct(self) -> Designs:
        """The designs, or one for all where they are stacked studies of the same rotor."""
        shared = self.designs.count > 1 and not self.study.variables and one_rotor(self.study)
        return self.designs.picked(np.arange(1)) if shared else self.designs

    def rotor(self, modes: int = RESOLUTIONS[0]) -> Rotor:
        if modes not in self._rotors:
            self._rotors[modes] = Rotor(self._distinct, modes)
        return self._rotors[modes]

    @cached_property
    def _first_rotor(self) -> Rotor:
        """The one on which both buckling and whirl are solved first."""
        held = self.designs.fixed_choices
        passed = 0 if held.criticals_below is None else int(held.criticals_below.max())
        modes, bases = passed + 1 if held.rough else modes_for(passed), self.designs.bases
        if held.rough or bases is not None:
            return Rotor(self.designs, modes, rough=held.rough, bases=bases)
        return self.rotor(modes)

    @property
    def whirls(self) -> bool:
        return self.study.rotating and bool(self.study.bearings) and not self.study.crank

    def _top(self, margin: Number, order: Number = 1.0) -> Number:
        if self.study.speed_range is None:
            return 0.0
        return clear_frequencies(0.0, order * top_speed(self.study), margin)[1]

    @property
    def critical_speeds(self) -> Array:
        """Those that unbalance excites in the running case, in rad/s: (designs, modes)."""
        return np.asarray(self.critical_speeds_by_thrust[0])

    @cached_property
    def critical_speeds_by_thrust(self) -> Array:
        """For each of `arrays.thrusts`: at least three, and all that bear on the margin."""
        if not self.whirls:
            return np.full((1, self.designs.count, RESOLUTIONS[0]), np.inf)
        held = self.designs.fixed_choices.criticals_below
        if held is not None:
            speeds = self._first_rotor.critical_speeds(
                count=held_modes(self.study, int(held.max()))
            )
            return padded(speeds, held_columns(self.study, int(held.max())))
        top = self._top(self.study.limits.critical_speed_margin)
        return resolved(self.rotor(), top, self.designs.count, whirl=True)

    @property
    def resolutions(self) -> list[int]:
        """For each design, the level of refinement that has room for its critical speeds."""
        speeds = self.critical_speeds_by_thrust
        passed = (speeds < self._top(self.study.limits.critical_speed_margin)).sum(axis=-1)
        last = np.maximum((~np.isinf(speeds)).sum(axis=-1) - 1, passed).max(axis=0)
        return list(map(modes_for, last.tolist()))

    @cached_property
    def judged_critical_speeds(self) -> Array:
        """`critical_speeds_by_thrust`, or one lower bound for all the modes of a stiff design."""
        if self._bounds is None or not self.whirls:
            return self.critical_speeds_by_thrust
        least, far = self._bounds.least_critical_speed, self._far[1]
        if far.all():
            thrusts = len(self.arrays.thrusts[0]) if self.arrays.thrust else 1
            held = self.designs.fixed_choices.criticals_below
            modes = RESOLUTIONS[0] if held is None else held_columns(self.study, 0)
            return np.broadcast_to(least, (thrusts, len(least), modes))
        rows, near = self._near
        solved = near.critical_speeds_by_thrust
        found = np.zeros((len(solved), len(least), solved.shape[-1]))
        found[:, rows] = solved
        return np.where(far, least, found)

    @cached_property
    def criticals_below(self) -> Array:
        """How many critical speeds the shaft passes on its way up to the band: (designs, 1)."""
        band = self.study.speed_range
        passed = self.judged_critical_speeds[0] < (0.0 if band is None else band[0])
        return np.asarray(passed.sum(axis=-1, keepdims=True))

    @property
    def criticals_passed(self) -> Index:
        """How many critical speeds lie under the top speed, under any thrust: (designs, 1)."""
        passed = self.judged_critical_speeds < self._top(0.0)
        return np.asarray(passed.sum(axis=-1, keepdims=True).max(axis=0))

    @property
    def torsional_orders(self) -> tuple[float, ...]:
        """Excitations per revolution of this shaft, with those of any shafts geared to it."""
        geared = self.study.geared
        return (*self.study.limits.torsional_orders, *(geared.orders if geared else ()))

    @cached_property
    def torsional_frequencies(self) -> Array:
        orders = self.torsional_orders
        order = np.max(np.broadcast_arrays(*orders), axis=0) if orders else 0.0
        top = self._top(self.study.limits.torsional_margin, order)
        return resolved(self.rotor(), top, self.designs.count, whirl=False)
