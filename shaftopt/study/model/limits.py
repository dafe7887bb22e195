"""The tables [model], [limits], [keys] and [cost]."""

from typing import Literal

from shaftopt.frozen import frozen

STRENGTH_LIMITS = ("allowables", "shear_stress", "normal_stress", "safety_factor")
DEFAULT_SAFETY_FACTOR = 2.0  # on strength where none of those is stated, and on buckling


@frozen
class ModelOptions:
    beam: Literal["timoshenko", "euler-bernoulli"] = "timoshenko"
    gravity: Literal["-x", "+x", "-y", "+y", "-z", "+z"] | None = "-y"
    shaft_mass: bool = True
    gyroscopics: bool = True
    step_flexibility: bool = True
    tilt: float = 0.0  # the angle by which the right end is raised


@frozen
class Limits:
    allowables: Literal["asme-code", "asme-material", "handbook"] | None = None
    shear_stress: float | None = None
    normal_stress: float | None = None
    safety_factor: float | None = None  # 2 where the study states no strength limit
    theory: Literal["max-shear", "von-mises", "max-normal"] | None = None  # None: by material
    bending_shock: float = 1.0
    torsion_shock: float = 1.0
    twist: float | None = None
    twist_rate: float | None = None
    deflection: float | None = None
    critical_speed_margin: float = 0.2
    max_criticals_below: int | None = None
    min_wall: float | None = None  # None: 5% of the diameter, where the bore is free
    assembly: bool = True
    buckling_factor: float = DEFAULT_SAFETY_FACTOR
    bearing_life: float | None = None  # seconds
    bearing_reliability: float = 0.9
    torsional_orders: tuple[float, ...] = ()
    torsional_margin: float = 0.1


@frozen
class Keys:
    standard: Literal["din-6885", "ansi-b17.1"] = "din-6885"
    safety_factor: float | None = None  # None: keys are sized, but not checked
    yield_strength: float = 370e6  # cold-drawn 1018 key stock


@frozen
class Cost:
    """Rates, in one currency."""

    bar_per_kg: float
    turning_per_kg: float = 0.0
    boring_per_kg: float = 0.0
    currency: str = ""
