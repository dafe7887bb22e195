"""The table [fatigue]."""

from typing import Literal

from shaftopt.frozen import frozen

Finish = Literal["ground", "machined", "hot-rolled", "as-forged"]


@frozen
class Fatigue:
    """How fatigue is judged. With neither `life` nor `cycles`, the life is infinite."""

    safety_factor: float = 1.5
    criterion: Literal["goodman", "gerber", "elliptic", "soderberg"] = "goodman"
    surface: Finish = "machined"
    reliability: float = 0.5
    torque_fluctuation: float = 0.0  # amplitude over mean, of torque and of all applied loads
    bending_fluctuation: float = 0.0  # amplitude over mean, for an axle that does not rotate
    endurance_limit: float | None = None  # fully corrected; replaces the Marin estimate
    notch_sensitivity: float | None = None  # replaces Neuber's estimate
    torsion_notch_sensitivity: float | None = None
    method: Literal["shigley", "din-743"] = "shigley"
    yield_safety_factor: float | None = None  # None: `safety_factor`
    roughness: float | None = None  # Rz; None: the usual one of `surface`
    life: float | None = None  # running time in seconds
    cycles: float | None = None  # in place of `life`: revolutions, or load cycles of an axle
    reversals: float | None = None  # to and fro, in the whole life; None: as many as there can be
    strength_fraction: float | None = None  # f of the S-N line; None: estimated
    mean_stress_case: Literal[1, 2] = 2
    hardening_factor: float = 1.0  # KV
    hard_surface: bool = False
    # deff; "largest" is that of the shaft, and None the larger one at each notch.
    heat_treatment_diameter: float | Literal["largest"] | None = None

    @property
    def finite(self) -> bool:
        return self.life is not None or self.cycles is not None

    @property
    def against_yield(self) -> float:
        """The safety factor that the peak stress must keep against yield."""
        return self.safety_factor if self.yield_safety_factor is None else self.yield_safety_factor
