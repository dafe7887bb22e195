"""SI values in the units that people read."""

import math
from typing import Any, Literal, TypeVar

System = Literal["si", "us"]

_Value = TypeVar("_Value", bound=Any)
_IN, _LB, _DEG = 0.0254, 0.45359237, math.pi / 180
_LBF = _LB * 9.80665

# For each SI unit: the label and size of its metric and of its US customary display unit.
_UNITS = {
    "": (("", 1.0), ("", 1.0)),
    "m": (("mm", 1e-3), ("in", _IN)),
    "m^2": (("mm²", 1e-6), ("in²", _IN**2)),
    "m^3": (("mm³", 1e-9), ("in³", _IN**3)),
    "m^4": (("mm⁴", 1e-12), ("in⁴", _IN**4)),
    "N": (("N", 1.0), ("lbf", _LBF)),
    "N*m": (("N·m", 1.0), ("lbf·in", _LBF * _IN)),
    "N/m": (("N/mm", 1e3), ("lbf/in", _LBF / _IN)),
    "Pa": (("MPa", 1e6), ("ksi", 1e3 * _LBF / _IN**2)),
    "rad": (("rad", 1.0), ("rad", 1.0)),
    "deg": (("deg", _DEG), ("deg", _DEG)),
    "rad/m": (("deg/m", _DEG), ("deg/ft", _DEG / (12 * _IN))),
    "rad/s": (("rpm", math.pi / 30), ("rpm", math.pi / 30)),
    "rpm": (("rpm", 1.0), ("rpm", 1.0)),
    "kg": (("kg", 1.0), ("lb", _LB)),
    "kg*m^2": (("kg·m²", 1.0), ("lb·in²", _LB * _IN**2)),
    "kg/m": (("kg/m", 1.0), ("lb/ft", _LB / (12 * _IN))),
    "kg*m": (("g·mm", 1e-6), ("oz·in", _LB / 16 * _IN)),
    "N*m/rad": (("N·m/rad", 1.0), ("lbf·in/rad", _LBF * _IN)),
    "N*s/m": (("N·s/m", 1.0), ("lbf·s/in", _LBF / _IN)),
    "kg/m^3": (("kg/m³", 1.0), ("lb/in³", _LB / _IN**3)),
    "W": (("kW", 1e3), ("hp", 550 * 12 * _IN * _LBF)),
    "s": (("h", 3600.0), ("h", 3600.0)),
}


def convert(value: _Value, si_unit: str, system: System) -> tuple[_Value, str]:
    """A number or an array in its display unit, and that unit's label.

    The pseudo-unit "deg" takes radians and shows degrees.
    """
    label, size = _UNITS[si_unit][system == "us"]
    return value / size, label


def show(value: float, si_unit: str, system: System, digits: int = 4) -> str:
    """A value and its display unit, to `digits` significant digits but never fewer than whole.

    >>> show(0.0381, "m", "us"), show(123456.7, "N", "si"), show(0.00005, "rad", "si")
    ('1.5 in', '123457 N', '0.00005 rad')
    """
    number, label = convert(float(value), si_unit, system)
    return f"{_figure(number, digits)} {label}".rstrip()


def life(hours: float) -> str:
    """A bearing's life in hours, without the unit. That of one with almost no load means nothing.

    >>> life(25748.2), life(3.7e17)
    ('25748', 'over 10 million')
    """
    return "over 10 million" if hours > 1e7 else show(hours, "", "si")


def _figure(number: float, digits: int) -> str:
    if number == 0:
        return "0"
    if not 1e-6 <= abs(number) < 1e10:
        return f"{number:.{digits}g}"
    text = f"{number:.{max(0, digits - 1 - math.floor(math.log10(abs(number))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
