"""The sections of a crankshaft: the pin lies off the axis, and a web is a bar across it."""

from typing import NamedTuple

import numpy as np

from shaftopt.analysis.crank import throw
from shaftopt.analysis.crank.loads import CrankLoads
from shaftopt.analysis.statics import Statics, resultant
from shaftopt.analysis.stations import Stations
from shaftopt.arrays import Array, Number, gather
from shaftopt.caching import cached_property
from shaftopt.mechanics.crank import torsion_modulus


class WebLoads(NamedTuple):
    """Each is (positions, designs, 2 × webs): both sides of each web's middle plane."""

    flatwise: Array  # the moment in the plane of the throw
    edgewise: Array  # the torque, at the journal or the pin, whichever is greater
    twisting: Array  # the moment across the plane of the throw
    direct: Array


class CrankStations(Stations):
    def __init__(self, statics: Statics, loads: CrankLoads) -> None:
        super().__init__(statics)
        self.loads, self.crank = loads, loads.crank
        crank, right = self.crank, self.places
        first = self.arrays.slot["parts"].start + crank.rod + 1
        self._middles = [first + i + side for i in range(len(crank.sides)) for side in (0, right)]
        # For each of those columns, the ones at the fillets of its journal and of the pin.
        ends = {-1: (crank.pin - 1, crank.pin + right), 1: (crank.pin + 2 + right, crank.pin + 1)}
        self._journals, self._pins = (
            [ends[side][which] for side in crank.sides for _ in range(2)] for which in (0, 1)
        )
        self.on_web = throw.webs(crank, len(self.arrays.study.segments))[self.segment]

    @cached_property
    def _torques(self) -> tuple[Array, Array]:
        """About the shaft's axis, and about the pin's."""
        axis = gather(self.statics.torque, self.element)
        return axis, axis - self.crank.radius * _along(self.shear, self.loads.across)

    @cached_property
    def torque(self) -> Array:
        axis, pin = self._torques
        return np.abs(np.where(self.segment == self.crank.pin, pin, axis))

    @cached_property
    def moment(self) -> Array:
        """A journal's fillet takes the moment at the middle of its web, where that is greater."""
        moment = resultant(self.planes)
        at = self._journals
        moment[..., at] = np.maximum(moment[..., at], moment[..., self._middles])
        return moment

    @cached_property
    def webs(self) -> WebLoads:
        at, outward = self._middles, self.loads.outward
        planes = self.planes[..., at]
        edgewise = np.maximum(*(np.abs(torque[..., at]) for torque in self._torques))
        return WebLoads(
            np.abs(_along(planes, outward)),
            edgewise,
            np.abs(_along(planes, self.loads.across)),
            np.abs(_along(self.shear[..., at], outward)),
        )

    @property
    def web_size(self) -> tuple[Array, Array]:
        """Width and thickness."""
        designs = self.designs
        return designs.diameter[:, self.crank.webs[0], None], throw.thickness(
            self.crank, designs.lengths
        )

    def web_factors(self, factors: Array) -> Array:
        """A web takes the larger factors of its two fillets."""
        return np.maximum(factors[..., self._journals], factors[..., self._pins])

    def web_column(self, column: int) -> int:
        """The column of `webs` that a section belongs to."""
        return self._middles.index(column) if column in self._middles else 0

    def with_webs(
        self, normal: Array, shear: Array, factors: Array, shocks: tuple[Number, Number] = (1, 1)
    ) -> tuple[Array, Array]:
        """The stresses of round sections, with those of the webs put in their place."""
        (w, t), loads = self.web_size, self.webs
        kt, kts, _ = self.web_factors(factors)
        normal, shear = np.where(self.on_web, 0.0, normal), np.where(self.on_web, 0.0, shear)
        flatwise = shocks[0] * 6 * loads.flatwise / (w * t * t) + loads.direct / (w * t)
        normal[..., self._middles] = kt * flatwise + shocks[1] * 6 * loads.edgewise / (t * w * w)
        shear[..., self._middles] = kts * shocks[0] * loads.twisting / torsion_modulus(w, t)
        return normal, shear

    def describe(self, at: tuple[int, int, int]) -> str:
        _, design, column = at
        name = self.segment_name(at)
        if self.on_web[design, column]:
            return name
        if column in (*self._journals, *self._pins):
            return f"{name}, fillet at the web"
        return super().describe(at)


def _along(planes: Array, direction: Array) -> Array:
    return np.asarray(planes[0] * direction[0] + planes[1] * direction[1])
