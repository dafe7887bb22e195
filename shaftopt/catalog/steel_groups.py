"""How the strength of a steel falls with its size at heat treatment (DIN 743-2)."""

from typing import Literal, get_args

import numpy as np

from shaftopt.arrays import Array, Number
from shaftopt.frozen import frozen

SteelGroup = Literal[
    "structural", "quenched-and-tempered", "case-hardening", "case-hardening-crnimo", "nitriding"
]
STEEL_GROUPS: tuple[SteelGroup, ...] = get_args(SteelGroup)
Property = Literal["yield", "ultimate"]

LARGEST_DIAMETER = 0.5  # m: the end of the standard's range

_Curve = tuple[float, float, float]  # d0 in m, c, and the least K1
_SLOW: _Curve = (0.100, 0.23, 0.89)
_HARDENED: _Curve = (0.016, 0.26, 0.67)
_CURVES: dict[SteelGroup, dict[Property, _Curve]] = {
    "structural": {"yield": (0.032, 0.26, 0.75), "ultimate": _SLOW},
    "quenched-and-tempered": {"yield": (0.016, 0.34, 0.57), "ultimate": _HARDENED},
    "case-hardening": {"yield": (0.016, 0.41, 0.60), "ultimate": (0.016, 0.41, 0.60)},
    "case-hardening-crnimo": {"yield": _HARDENED, "ultimate": _HARDENED},
    "nitriding": {"yield": _SLOW, "ultimate": _SLOW},
}


def technological_size_factor(group: SteelGroup, of: Property, diameter: Number) -> Array:
    """K1 = 1 − c lg(deff/d0), at most 1 and at least its group's floor; deff in m, up to 0.5 m.

    >>> round(float(technological_size_factor("quenched-and-tempered", "yield", 0.05)), 3)
    0.832
    """
    start, slope, floor = _CURVES[group][of]
    return np.asarray(np.clip(1 - slope * np.log10(diameter / start), floor, 1.0))


@frozen
class ReferenceStrength:
    """A strength in Pa before size is counted, which is where DIN 743 starts."""

    of: Property
    value: float
    group: SteelGroup | None  # None: it is the strength of the part itself, whatever its size
    diameter: float = 0.016  # m: it holds for bars up to this size

    def size_factor(self, diameter: Number) -> Array:
        """K1 for each diameter in m, less the part of it that the value already holds."""
        if self.group is None:
            return np.ones(np.shape(diameter))
        own, given = (
            technological_size_factor(self.group, self.of, each)
            for each in (np.maximum(diameter, self.diameter), self.diameter)
        )
        return own / given
