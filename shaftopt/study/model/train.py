"""A train as the engineering code sees it: one ordinary study a shaft."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any

from shaftopt.frozen import frozen
from shaftopt.study.model.dimensions import Variable
from shaftopt.study.model.study import Study
from shaftopt.units.display import System


@frozen
class GearMesh:
    """A gear mesh, a belt or a chain. Field names are its keys in a result's JSON."""

    name: str
    kind: str  # the driving gear's type, "belt" or "chain"
    driver_shaft: str
    driver: str
    driven_shaft: str
    driven: str
    ratio: float  # the driver's speed over the driven's
    efficiency: float
    power_w: float  # that the driver gives, without the service factor


@frozen
class Train:
    """Shafts that drive one another. Each has its speed, power and mesh forces worked out."""

    name: str
    shafts: tuple[Study, ...]
    meshes: tuple[GearMesh, ...]
    units: System = "si"
    source: str = field(default="study", compare=False)
    document: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)
    text: str | None = field(default=None, compare=False, repr=False)  # of its file, for comments

    @property
    def variables(self) -> tuple[Variable, ...]:
        return tuple(variable for shaft in self.shafts for variable in shaft.variables)
