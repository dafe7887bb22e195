"""The records of what was judged: the checks, the largest values and the frequencies."""

from shaftopt.checks.constraint import Term
from shaftopt.frozen import frozen


@frozen
class Maxima:
    """The largest values anywhere, over all load cases.

    Attributes:
        torque_nm: Torque.
        bending_moment_nm: Bending moment, both planes together.
        shear_force_n: Shear force, likewise.
        thrust_n: Axial force, in tension or compression.
        deflection_m: Deflection, both planes together.
        twist_rad: The angle between any two sections.
        shear_stress_pa: Combined shear stress, with all its factors.
        normal_stress_pa: Combined normal stress, likewise.
        equivalent_torque_nm: √(M² + T²), with the shock factors.
        equivalent_moment_nm: (M + √(M² + T²))/2, likewise.
    """

    torque_nm: float
    bending_moment_nm: float
    shear_force_n: float
    thrust_n: float
    deflection_m: float
    twist_rad: float
    shear_stress_pa: float
    normal_stress_pa: float
    equivalent_torque_nm: float
    equivalent_moment_nm: float


@frozen
class Check:
    """One limit at its worst place.

    Attributes:
        kind: Such as "slope" or "bearing life".
        where: The segment, part or mode.
        value: What the design has, in SI.
        limit: What it may have.
        unit: Of both.
        utilisation: At most 1 passes.
        case: The worst load case, where there are several.
        at_m: The position, if it has one.
        rule: It is a rule of shape, which sound designs often meet exactly.
        formula: The equation.
        terms: The numbers that go into it.
        source: Where it comes from.
        remedy: What to do about a failure, where a larger shaft is not the answer.
    """

    kind: str
    where: str
    value: float
    limit: float
    unit: str
    utilisation: float
    case: str | None = None
    at_m: float | None = None
    rule: bool = False
    formula: str = ""
    terms: tuple[Term, ...] = ()
    source: str = ""
    remedy: str = ""

    @property
    def display_unit(self) -> str:
        """The unit to give `study.display`: twist is kept in radians and read in degrees."""
        return "deg" if self.kind == "twist" else self.unit


@frozen
class Dynamics:
    """Speeds and frequencies beside the critical speeds, each rising.

    Attributes:
        backward_criticals_rpm: Critical speeds of backward whirl.
        at_rest_rpm: Natural frequencies in bending, without spin.
        torsional_rpm: Natural frequencies in torsion.
        rayleigh_rpm: Rayleigh's estimate of the first frequency at rest, from above.
        dunkerley_rpm: Dunkerley's, from below.
    """

    backward_criticals_rpm: tuple[float, ...] = ()
    at_rest_rpm: tuple[float, ...] = ()
    torsional_rpm: tuple[float, ...] = ()
    rayleigh_rpm: float | None = None
    dunkerley_rpm: float | None = None
