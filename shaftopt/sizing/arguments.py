"""The arguments of `size`, validated and in SI. Messages name an argument in backticks."""

from collections.abc import Mapping
from typing import Any

from shaftopt.catalog.materials import Material, candidates, find
from shaftopt.catalog.sizes import SERIES
from shaftopt.errors import InputError
from shaftopt.frozen import frozen
from shaftopt.study.model.limits import DEFAULT_SAFETY_FACTOR, STRENGTH_LIMITS, Limits
from shaftopt.study.schema.declarations import POSITIVE, Key, choice
from shaftopt.study.schema.keys import LIMITS, SEGMENT, STUDY
from shaftopt.study.schema.material_keys import MATERIAL
from shaftopt.study.schema.part_keys import NOTCH_FACTORS
from shaftopt.study.validation.plausibility import USUAL
from shaftopt.text import ValidationError, either, quote
from shaftopt.units.display import System
from shaftopt.units.quantities import quantity

_LOADS = ("power", "torque", "moment", "thrust")
_SHARED_LIMITS = (
    *STRENGTH_LIMITS,
    "theory",
    "bending_shock",
    "torsion_shock",
    "twist",
    "twist_rate",
)
# An argument that a study has too is declared by the study's key.
_KEYS = {
    "power": Key("power", "The power."),
    "torque": Key("torque", "The torque."),
    "moment": Key("torque", "The bending moment."),
    "thrust": Key("force", "The compression."),
    "step": Key("length", "The step of the stock sizes.", POSITIVE),
    "sizes": choice("The stock sizes.", *SERIES),
    "length": SEGMENT.keys["length"],
    "shear_modulus": MATERIAL.keys["shear_modulus"],
    **NOTCH_FACTORS,
    **{name: LIMITS.keys[name] for name in _SHARED_LIMITS},
    **{n: STUDY.keys[n] for n in ("speed", "service_factor", "bore_ratio", "shape", "units")},
}
_USUAL = USUAL[""] | USUAL["limits"] | {"shear_modulus": (1e9, 3e11)}


@frozen
class Arguments:
    """One section's loads, with the service factor, and its limits."""

    torque: float
    moment: float
    thrust: float  # positive compresses
    length: float | None
    bore_ratio: float
    square: bool
    keyway: bool
    kt: float
    kts: float
    material: Material | None
    shear_modulus: float | None
    limits: Limits
    sizes: str
    step: float | None  # replaces `sizes`
    units: System
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]


def read_arguments(typed: Mapping[str, Any]) -> Arguments:
    """Raises `InputError` with every error that can be found at once."""
    given, metric_score, warnings = _read(typed)
    material: Material | None = given.get("material")
    assumptions = []
    if material and not any(name in given for name in STRENGTH_LIMITS):
        given["safety_factor"] = DEFAULT_SAFETY_FACTOR
        assumptions.append("No strength limit is stated, so a safety factor of 2 applies.")
    if errors := _conflicts(given):
        raise InputError(*errors)

    service = given.get("service_factor", 1.0)
    torque = given["power"] / given["speed"] if "power" in given else given.get("torque", 0.0)
    units: System = given.get("units") or ("us" if metric_score < 0 else "si")
    return Arguments(
        torque=abs(torque) * service,
        moment=abs(given.get("moment", 0.0)) * service,
        thrust=given.get("thrust", 0.0) * service,
        length=given.get("length"),
        bore_ratio=given.get("bore_ratio", 0.0),
        square=given.get("shape") == "square",
        keyway=given.get("keyway", False),
        kt=given.get("kt", 1.0),
        kts=given.get("kts", 1.0),
        material=material,
        shear_modulus=given.get("shear_modulus", material and material.shear_modulus),
        limits=Limits(
            buckling_factor=given.get("safety_factor", DEFAULT_SAFETY_FACTOR),
            **{name: given[name] for name in _SHARED_LIMITS if name in given},
        ),
        sizes=given.get("sizes") or ("inch-shafting" if units == "us" else "metric-shafting"),
        step=given.get("step"),
        units=units,
        assumptions=tuple(assumptions),
        warnings=(*warnings, *_warnings(given)),
    )


def _read(typed: Mapping[str, Any]) -> tuple[dict[str, Any], int, list[str]]:
    """Each stated argument on its own; a score that is positive for metric units; and warnings."""
    given: dict[str, Any] = {}
    metric_score, errors, warnings = 0, [], []
    for name, text in typed.items():
        if text is None:
            continue
        label = f"`{name}` = {quote(text) if isinstance(text, str) else text}"
        try:
            if name not in _KEYS or _KEYS[name].choices:
                given[name] = _choice(name, text)
                continue
            key = _KEYS[name]
            found = quantity(text, key.kind)
            if not key.range.holds(found.value):
                raise ValidationError(f"must be {key.range.rule}.")
        except ValidationError as error:
            errors.append(f"{label} {error}")
            continue
        given[name] = found.value
        metric_score += found.metric_score
        if found.warning:
            warnings.append(f"{label} {found.warning}")
        if name in _USUAL and not _USUAL[name][0] <= found.value <= _USUAL[name][1]:
            warnings.append(f"{label} is implausible. Check the number and any unit.")
    if errors:
        raise InputError(*errors)
    return given, metric_score, warnings


def _choice(name: str, text: object) -> object:
    if name == "keyway":
        if not isinstance(text, bool):
            raise ValidationError("must be True or False.")
        return text
    if name == "material":
        if material := find(str(text)):
            return material
        near = either([quote(each) for each in candidates(str(text))] or [""])
        advice = f"Did you mean {near}?" if near else 'Run "shaftopt materials" for the list.'
        raise ValidationError(f"does not name one material of the library. {advice}")
    if text not in _KEYS[name].choices:
        raise ValidationError(f"must be {either([quote(each) for each in _KEYS[name].choices])}.")
    return text


def _conflicts(given: dict[str, Any]) -> list[str]:
    material: Material | None = given.get("material")
    twisted = bool(given.get("power") or given.get("torque"))
    stiff = "twist" in given or "twist_rate" in given
    strong = any(name in given for name in STRENGTH_LIMITS)
    rules = [
        ("power" in given and "torque" in given, "Give `power` or `torque`, not both."),
        ("power" in given and "speed" not in given, '`power` needs `speed`, such as "1450 rpm".'),
        (
            not any(given.get(name) for name in _LOADS),
            "There is no load. Give `power` and `speed`, `torque`, `moment` or `thrust`.",
        ),
        (
            not strong and not (stiff and twisted),
            "There is no limit on stress. Give `shear_stress`, `normal_stress`, `allowables` or "
            "`material`.",
        ),
        (
            "safety_factor" in given and not material,
            "`safety_factor` needs `material`. Or divide the strength by it, and give that as "
            "`shear_stress` or `normal_stress`.",
        ),
        (
            given.get("allowables") in ("asme-material", "handbook") and not material,
            "These `allowables` follow from the strengths, so they need `material`.",
        ),
        (
            "allowables" in given and material and material.brittle,
            "`allowables` is for ductile metals. Use `safety_factor` or `normal_stress`.",
        ),
        (
            "safety_factor" in given
            and given.get("theory") in ("max-shear", "von-mises")
            and material
            and material.strengths[0].yield_strength is None,
            'That `theory` needs a yield strength, which this material lacks. Use "max-normal".',
        ),
        ("twist" in given and "length" not in given, "`twist` needs the `length` that twists."),
        (
            stiff and not material and "shear_modulus" not in given,
            'A twist limit needs `material` or `shear_modulus` ("79.3 GPa" for steel).',
        ),
        ("sizes" in given and "step" in given, "Give `sizes` or `step`, not both."),
        (
            given.get("shape") == "square"
            and (twisted or given.get("bore_ratio") or given.get("keyway")),
            "A square `shape` is a solid axle: it takes no torque, bore or keyway.",
        ),
    ]
    return [text for broken, text in rules if broken]


def _warnings(given: dict[str, Any]) -> list[str]:
    material: Material | None = given.get("material")
    factored = "safety_factor" in given
    stiff = "twist" in given or "twist_rate" in given
    compressed = given.get("thrust", 0.0) > 0
    rules = [
        ("speed" in given and "power" not in given, "`speed` has no effect without `power`."),
        ("theory" in given and not factored, "`theory` has no effect without `safety_factor`."),
        (
            "shear_modulus" in given and not stiff,
            "`shear_modulus` has no effect without `twist` or `twist_rate`.",
        ),
        (
            "length" in given and "twist" not in given and not compressed,
            "`length` has no effect: it serves only `twist` and a compressing `thrust`.",
        ),
        (
            stiff and not (given.get("power") or given.get("torque")),
            "The twist limit has no effect without a torque.",
        ),
        (
            not any(name in given for name in STRENGTH_LIMITS),
            "Strength was not checked. Add `shear_stress`, `allowables` or `material`.",
        ),
        (
            compressed and not ("length" in given and material),
            "Euler buckling was not checked: it needs `length` and `material`.",
        ),
        (
            material and material.brittle and not factored and "normal_stress" not in given,
            "A brittle material fails by normal stress. Add `normal_stress` or `safety_factor`.",
        ),
    ]
    warnings = [text for applies, text in rules if applies]
    if material is None:
        return warnings
    if factored and "theory" in given and (given["theory"] == "max-normal") != material.brittle:
        warnings.append(f"That `theory` is unsafe for {material.name}, which is ductile.")
    if given.get("allowables") == "asme-code" and material.family not in ("steel", "stainless"):
        warnings.append(f'"asme-code" is for shafting steel, whatever {material.name} can bear.')
    return warnings
