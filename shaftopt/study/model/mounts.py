"""How a part is fastened to the shaft."""

from typing import Literal

from shaftopt.frozen import frozen

MountKind = Literal["key", "press-fit", "spline", "clamp", "integral"]


@frozen
class HubMaterial:
    """In SI. `strength` is the yield strength, or the ultimate strength of a brittle hub."""

    strength: float
    brittle: bool
    elastic_modulus: float
    poisson_ratio: float
    density: float
    expansion: float  # per kelvin


@frozen
class PressFit:
    friction: float
    slip_safety_factor: float
    roughness: float  # Rz of the bore, and of a seat whose segment states none
    classes: tuple[str, str] | None = None  # of hole and shaft; None: the loosest that holds


@frozen
class Spline:
    """Its major diameter is that of the seat. What is None follows from that."""

    form: Literal["involute", "straight"] = "involute"
    module: float | None = None  # of an involute spline
    teeth: int | None = None  # always given for a straight spline
    depth: float | None = None  # radial; given for a straight spline only
    max_pressure: float | None = None  # None: from the yield strengths


@frozen
class Mount:
    """A key is described by `Part.keyway`. A press fit and a spline have a `material`."""

    kind: MountKind
    hub_diameter: float | None = None  # outside; None: from the seat, and the teeth or the rim
    material: HubMaterial | None = None
    press_fit: PressFit | None = None
    spline: Spline | None = None
