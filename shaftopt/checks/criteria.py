"""Which stress each stated strength limit bounds, and by how much."""

from typing import cast

import numpy as np

from shaftopt.arrays import Number
from shaftopt.caching import kept
from shaftopt.frozen import frozen
from shaftopt.mechanics.stress import Theory
from shaftopt.study.model.limits import Limits
from shaftopt.study.model.study import Study

KEYWAY_DERATING = 0.75

_SHAFTING_CODE = "ASME code for transmission shafting"


@frozen
class Criterion:
    kind: str
    theory: Theory
    allowable: Number
    basis: str  # how the allowable follows from the study
    source: str
    # The shafting code's own rules: a keyway takes 25% off the allowable instead of a Kt, and
    # compression takes the column factor.
    shafting_code: bool = False
    strengths: tuple[str, ...] = ()  # those of "Sy" and "Su" that the allowable follows from
    safety_factor: Number | None = None


def failure(
    limits: Limits, yield_strength: Number, ultimate_strength: Number, brittle: bool
) -> tuple[Theory, Number, str]:
    """The study's theory, the stress at which it says the metal fails, and its allowable."""
    theory = limits.theory or ("max-normal" if brittle else "max-shear")
    strength, basis = {
        "max-shear": (yield_strength / 2, "Sy / (2 n)"),
        "von-mises": (yield_strength, "Sy / n"),
        "max-normal": (ultimate_strength, "Su / n"),
    }[theory]
    return theory, strength, basis


def criteria(
    limits: Limits, yield_strength: Number, ultimate_strength: Number, brittle: bool
) -> list[Criterion]:
    """Every strength limit that applies. A strength that none of them needs may be NaN."""
    found = []

    def pair(shear: Number, basis: str, source: str, code: bool, *strengths: str) -> None:
        for name, theory, allowable, how in (
            ("shear", "max-shear", shear, basis),
            ("normal", "max-normal", 2 * shear, f"2 × {basis}"),
        ):
            kind = f"{name} stress ({limits.allowables})"
            found.append(
                Criterion(kind, cast(Theory, theory), allowable, how, source, code, strengths)
            )

    if limits.allowables == "asme-code":
        pair(56e6, "56 MPa", _SHAFTING_CODE, True)
    elif limits.allowables == "asme-material":
        shear = np.minimum(0.30 * yield_strength, 0.18 * ultimate_strength)
        pair(shear, "min(0.30 Sy, 0.18 Su)", _SHAFTING_CODE, True, "Sy", "Su")
    elif limits.allowables == "handbook":
        pair(0.30 * yield_strength, "0.30 Sy", "Handbook allowables", False, "Sy")

    stated = "Allowable stated in the study"
    if limits.shear_stress is not None:
        found.append(Criterion("shear stress", "max-shear", limits.shear_stress, "stated", stated))
    if limits.normal_stress is not None:
        found.append(
            Criterion("normal stress", "max-normal", limits.normal_stress, "stated", stated)
        )
    if limits.safety_factor is not None:
        theory, strength, basis = failure(limits, yield_strength, ultimate_strength, brittle)
        source = "Static failure theories (Shigley, 9th ed., ch. 5)"
        allowable = strength / limits.safety_factor
        used = ("Su",) if theory == "max-normal" else ("Sy",)
        kind, factor = f"strength ({theory})", limits.safety_factor
        found.append(Criterion(kind, theory, allowable, basis, source, False, used, factor))
    return found


@kept
def uses_strength(study: Study) -> bool:
    """Whether any limit reads the material's strength, which is tabulated only up to a size."""
    by_keys = study.keys.safety_factor is not None
    by_hubs = any(part.mount and part.mount.material for part in study.parts)
    by_criteria = any(each.strengths for each in criteria(study.limits, np.nan, np.nan, False))
    # DIN 743 has its own rule for size.
    by_fatigue = study.fatigue is not None and study.fatigue.method == "shigley"
    return by_criteria or by_keys or by_hubs or by_fatigue
