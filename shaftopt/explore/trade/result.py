"""Solid against hollow: the outcome, and the classic comparisons beside it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal

from shaftopt.explore.pareto.result import governing_limit
from shaftopt.results.presentation import Presentable
from shaftopt.results.result import Result
from shaftopt.results.sentences import labelled, with_unchecked
from shaftopt.results.serialisation import FORMAT, plain
from shaftopt.study.model.study import Study
from shaftopt.units.display import convert, show

WORTHWHILE = 0.02  # the share of its mass that a shaft must save for hollow to pay


@dataclass(frozen=True)
class Classic:
    """A tube as a multiple of a plain solid bar of the same length and material.

    `basis` says what the two have in common. Each other ratio is the tube's figure over the bar's,
    but for `bore_ratio`, which is the tube's bore over its outside diameter.
    """

    basis: str
    bore_ratio: float
    diameter_ratio: float
    mass_ratio: float
    strength_ratio: float  # section modulus, in torsion and in bending
    stiffness_ratio: float  # second moment of area, likewise
    critical_speed_ratio: float  # of the bare shaft


def classics(bore_ratio: float) -> tuple[Classic, ...]:
    """With k = d/D: A ∝ D²(1 − k²), Z ∝ D³(1 − k⁴), I ∝ D⁴(1 − k⁴) and Nc ∝ √(I/A).

    >>> [round(each.mass_ratio, 3) for each in classics(0.5)]
    [0.783, 0.775, 0.75]
    """
    area, inertia = 1 - bore_ratio**2, 1 - bore_ratio**4
    sizes = {
        "equal strength": inertia ** (-1 / 3),
        "equal stiffness": inertia ** (-1 / 4),
        "equal outside diameter": 1.0,
    }
    gyration = math.sqrt(1 + bore_ratio**2)
    return tuple(
        Classic(basis, bore_ratio, d, d**2 * area, d**3 * inertia, d**4 * inertia, d * gyration)
        for basis, d in sizes.items()
    )


def _sections(result: Result) -> Iterator[tuple[float, float]]:
    """The outside diameter and the bore at both ends of each segment."""
    for each in result.segments:
        yield each.diameter_m, each.bore_m
        if each.end_diameter_m is not None:
            yield each.end_diameter_m, each.end_bore_m or 0.0


def largest_section(result: Result) -> tuple[float, float]:
    """The largest outside diameter, and the largest bore that lies within it."""
    return max(_sections(result))


def bore_ratio_of(result: Result) -> float:
    """The largest ratio of bore to outside diameter."""
    return max(bore / diameter for diameter, bore in _sections(result))


@dataclass(frozen=True)
class Row:
    """The lightest shaft of one bore ratio, in SI. Where none passes, its figures are None.

    `status` is "feasible" or "infeasible", and `governing` is the kind of limit that the shaft
    comes nearest to, or those that it fails.
    """

    material: str
    bore_ratio: float
    status: str
    governing: str
    mass_kg: float | None = None
    diameter_m: float | None = None  # the largest
    bore_m: float | None = None
    deflection_m: float | None = None
    twist_rad: float | None = None
    critical_speed_rpm: float | None = None  # the first

    @classmethod
    def of(cls, result: Result, bore_ratio: float) -> "Row":
        head = (result.material, bore_ratio, result.status, governing_limit(result))
        if not result.feasible:
            return cls(*head)
        return cls(
            *head,
            result.mass_kg,
            largest_section(result)[0],
            max(bore for _, bore in _sections(result)),
            result.max.deflection_m if result.bearings else None,
            result.max.twist_rad,
            next(iter(result.critical_speeds_rpm), None),
        )


# The figures of a row: heading, and the unit as `units.display` knows it.
FIGURES = {
    "mass_kg": ("mass", "kg"),
    "diameter_m": ("outside diameter", "m"),
    "bore_m": ("bore", "m"),
    "deflection_m": ("largest deflection", "m"),
    "twist_rad": ("twist", "deg"),
    "critical_speed_rpm": ("first critical speed", "rpm"),
}


@dataclass(frozen=True)
class Pair:
    """The lightest solid and hollow shaft of one material.

    Attributes:
        solid: The lightest solid shaft, or the nearest miss if none passes.
        hollow: The same for a hollow shaft.
        by_bore_ratio: The lightest shaft at each of a series of bore ratios.
    """

    solid: Result
    hollow: Result
    by_bore_ratio: tuple[Row, ...]

    @property
    def feasible(self) -> bool:
        """Whether either shaft passes."""
        return self.solid.feasible or self.hollow.feasible

    @property
    def mass_ratio(self) -> float | None:
        """The hollow shaft's mass over the solid one's; None unless both pass."""
        both = self.solid.feasible and self.hollow.feasible
        return self.hollow.mass_kg / self.solid.mass_kg if both else None

    def to_dict(self) -> dict[str, Any]:
        return {
            "mass_ratio": self.mass_ratio,
            "solid": self.solid.to_dict(),
            "hollow": self.hollow.to_dict(),
            "by_bore_ratio": plain(self.by_bore_ratio),
        }


@dataclass(frozen=True, repr=False)
class Trade(Presentable, Pair):
    """The lightest solid shaft against the lightest hollow one, in any of the study's materials.

    Attributes:
        solid: The lightest solid shaft, or the nearest miss if none passes.
        hollow: The same for a hollow shaft.
        by_bore_ratio: The lightest shaft at each bore ratio, in the material of `hollow`.
        materials: The same three for each material of the study.
        through_bore: Whether one bore runs through the shaft. A bore ratio is then that of the
            smallest diameter.
        notes: Sentences on how the two shafts were derived from the study.
        study: The study as it was given.
    """

    _kind: ClassVar[Literal["trade"]] = "trade"

    materials: tuple[Pair, ...]
    through_bore: bool
    notes: tuple[str, ...]
    study: Study = field(repr=False)

    @property
    def classic(self) -> tuple[Classic, ...]:
        """At the hollow shaft's bore ratio, or at 0.5 if no hollow shaft passes."""
        return classics(bore_ratio_of(self.hollow) if self.hollow.feasible else 0.5)

    @property
    def verdict(self) -> str:
        """The outcome in one sentence, with the number of unchecked items."""
        return with_unchecked(self.comparison, self.unchecked)

    @property
    def comparison(self) -> str:
        """How the two shafts compare, in one sentence."""
        solid, hollow, ratio = self._named(self.solid), self._named(self.hollow), self.mass_ratio
        if ratio is None:
            fails = [f"fails on {governing_limit(each)}" for each in (self.solid, self.hollow)]
            if self.hollow.feasible:
                return f"Only a hollow shaft passes, at {hollow}: the nearest solid one {fails[0]}."
            if self.solid.feasible:
                return f"Only a solid shaft passes, at {solid}: the nearest hollow one {fails[1]}."
            return f"Neither passes: the nearest solid shaft {fails[0]}, and the hollow {fails[1]}."
        both = f"{hollow} against {solid}"
        if self.solid.material == self.hollow.material:
            both = f"{show(self.hollow.mass_kg, 'kg', self.study.units)} against {solid}"
        if ratio <= 1 - WORTHWHILE:
            sizes = [largest_section(each)[0] for each in (self.hollow, self.solid)]
            outer, other = (show(size, "m", self.study.units) for size in sizes)
            size = f"a largest diameter of {outer} against {other}"
            size = size if outer != other else "the same largest diameter"
            return f"Hollow is {1 - ratio:.0%} lighter, {both}, with {size}."
        if abs(ratio - 1) < 0.0005:
            return f"Hollow does not pay: it saves nothing, {both}."
        change = f"only {1 - ratio:.1%} lighter" if ratio < 1 else f"{ratio - 1:.1%} heavier"
        return f"Hollow does not pay: it is {change}, {both}."

    @property
    def warnings(self) -> list[str]:
        """Those of the shafts that pass. One that is not true of both says which it is for."""
        return list(labelled({name: each.warnings for name, each in self._passing().items()}))

    @property
    def unchecked(self) -> tuple[str, ...]:
        """What the shafts that pass need and the model did not judge, labelled like `warnings`."""
        return labelled({name: each.unchecked for name, each in self._passing().items()})

    def _passing(self) -> dict[str, Result]:
        both = {"Solid": self.solid, "Hollow": self.hollow}
        return {name: each for name, each in both.items() if each.feasible}

    def _named(self, result: Result) -> str:
        mass = show(result.mass_kg, "kg", self.study.units)
        return f"{mass} in {result.material}" if len(self.materials) > 1 else mass

    def to_dict(self) -> dict[str, Any]:
        """The content of `result.json`."""
        several = self.materials if len(self.materials) > 1 else ()
        return {
            "format": FORMAT,
            "name": self.study.name,
            "status": "feasible" if self.feasible else "infeasible",
            "verdict": self.verdict,
            "notes": list(self.notes),
            "unchecked": list(self.unchecked),
            **super().to_dict(),
            "classic": plain(self.classic),
            "materials": [{"material": p.solid.material, **p.to_dict()} for p in several],
        }

    def columns(self) -> dict[str, list[Any]]:
        """A row for each material and bore ratio, in the study's units, which the headings name."""
        rows = [row for pair in self.materials for row in pair.by_bore_ratio]
        table: dict[str, list[Any]] = {
            "material": [row.material for row in rows],
            "bore ratio": [row.bore_ratio for row in rows],
            "status": [row.status for row in rows],
        }
        for name, (heading, si_unit) in FIGURES.items():
            scale, unit = convert(1.0, si_unit, self.study.units)
            values = (getattr(row, name) for row in rows)
            table[f"{heading} [{unit}]"] = [math.nan if v is None else v * scale for v in values]
        return table | {"governing limit": [row.governing for row in rows]}

    def to_frame(self) -> Any:
        """The lightest shaft at each bore ratio, in each material, as a pandas frame."""
        import pandas as pd

        return pd.DataFrame(self.columns())
