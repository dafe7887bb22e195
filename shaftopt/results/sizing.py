"""The least size of one section."""

from typing import TYPE_CHECKING, Any, ClassVar, Literal

from shaftopt.frozen import frozen
from shaftopt.results.presentation import Presentable
from shaftopt.results.serialisation import FORMAT
from shaftopt.units.display import System

if TYPE_CHECKING:
    import pandas as pd


@frozen
class SizingLimit:
    """One limit of a sizing.

    Attributes:
        kind: The name of the limit.
        diameter_m: The diameter that this limit alone needs.
        value: What it limits, at the least diameter, in `unit`.
        limit: The allowed value, in `unit`.
        unit: An SI unit.
        utilisation: The share of the limit that is used at the least diameter.
    """

    kind: str
    diameter_m: float
    value: float
    limit: float
    unit: str
    utilisation: float


@frozen
class Sizing(Presentable):
    """The least diameter that passes, and the stock size above it. A square's is its side.

    Attributes:
        diameter_m: The least diameter, exact: round it up.
        bore_m: The bore at that diameter, exact: round it down.
        standard_diameter_m: The least stock size that passes; None if the series has none.
        standard_bore_m: The bore at the stock size.
        standard_utilisation: The highest utilisation at the stock size.
        governed_by: The kind of the limit that sets the diameter.
        shape: "round" or "square".
        material: The name of the material, if one was given.
        torque_nm: The torque T, with the service factor.
        bending_moment_nm: The bending moment M, with the service factor.
        thrust_n: The thrust, with the service factor. Positive compresses.
        equivalent_torque_nm: Te = √((Km M)² + (Kt T)²).
        equivalent_moment_nm: (Km M + Te)/2.
        column_factor: At the least diameter; None where it does not apply.
        limits: Each limit, the most demanding first.
        units: The units in which it is shown, "si" or "us".
        assumptions: The defaults that were applied.
        warnings: What is unusual in the input or the answer.
    """

    _kind: ClassVar[Literal["sizing"]] = "sizing"

    diameter_m: float
    bore_m: float
    standard_diameter_m: float | None
    standard_bore_m: float | None
    standard_utilisation: float | None
    governed_by: str
    shape: str
    material: str | None
    torque_nm: float
    bending_moment_nm: float
    thrust_n: float
    equivalent_torque_nm: float
    equivalent_moment_nm: float
    column_factor: float | None
    limits: tuple[SizingLimit, ...]
    units: System
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """What `shaftopt size --json` prints."""
        return {
            "format": FORMAT,
            **vars(self),
            "limits": [dict(vars(limit)) for limit in self.limits],
            "assumptions": list(self.assumptions),
            "warnings": list(self.warnings),
        }

    def to_frame(self) -> "pd.DataFrame":
        """One row a limit."""
        import pandas as pd

        return pd.DataFrame([vars(limit) for limit in self.limits])
