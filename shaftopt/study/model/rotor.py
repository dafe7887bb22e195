"""Supports, sleeves, the inertia beyond couplings and meshes, and unbalance."""

import math

from shaftopt.frozen import frozen
from shaftopt.study.model.dimensions import Dimension

RIGID = (math.inf, math.inf)


@frozen
class Support:
    """How a bearing holds the shaft. Pairs are along y and z, and infinite stiffness is rigid."""

    stiffness: tuple[float, float] = RIGID
    moment_stiffness: float = 0.0  # per radian
    damping: float = 0.0  # between the shaft and the housing
    housing_mass: float = 0.0
    housing_stiffness: tuple[float, float] = RIGID  # between the housing and the ground
    offset: tuple[float, float] = (0.0, 0.0)
    isotropic: bool = True  # both stiffnesses are the same along y and z


PINNED = Support()


@frozen
class Sleeve:
    """A mass that is spread along the shaft, and adds no stiffness."""

    name: str
    start: Dimension
    end: Dimension
    mass_per_length: float


@frozen
class RemoteInertia:
    """A polar inertia that a torsional spring joins to a part."""

    part: int  # index into `Study.parts`
    inertia: float
    stiffness: float = math.inf
    spreads: bool = False  # the part's own polar inertia lies along the spring, as in a coupling


@frozen
class GearedShafts:
    """The rest of a gear train, as one of its shafts feels it in torsion."""

    inertias: tuple[RemoteInertia, ...]  # referred to this shaft's speed
    orders: tuple[float, ...]  # the other shafts' excitations, per revolution of this one
    loop: bool = False  # the meshes form a loop, which is not modelled: `inertias` is then empty


@frozen
class Unbalance:
    grade: float = 6.3  # mm/s; not used where a part states its own unbalance
    damping_ratio: float = 0.01
    max_amplitude: float | None = None
