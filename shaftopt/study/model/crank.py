"""The throw of a crankshaft."""

from typing import Literal

from shaftopt.frozen import frozen
from shaftopt.study.model.dimensions import Dimension


@frozen
class Crank:
    """One throw. Its pin and webs are among the study's segments, and the last parts of the study
    stand for the connecting rod and for each web's counterweight.
    """

    type: Literal["centre", "overhung"]
    bore: float
    radius: float
    rod_length: float
    cylinder_angle: float
    reciprocating_mass: float
    rotating_mass: float
    counterweight_mass: float
    counterweight_radius: float
    main_length: Dimension
    max_pin_pressure: float
    max_main_pressure: float
    pin: int  # its index among the segments
    sides: tuple[int, ...]  # of the pin that have a web: -1 left, 1 right
    rod: int  # its index among the parts
    angles: tuple[float, ...]  # the positions that are judged, each with a pressure and a speed
    pressures: tuple[float, ...]
    speeds: tuple[float, ...]
    mean_torque: float | None  # of the gas; None with peak pressures

    @property
    def webs(self) -> list[int]:
        return [self.pin + side for side in self.sides]
