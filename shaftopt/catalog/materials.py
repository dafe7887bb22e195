"""Shaft materials."""

import math
import re
from collections.abc import Mapping
from functools import cache, lru_cache
from types import MappingProxyType
from typing import Any, Literal

from shaftopt.catalog.steel_groups import LARGEST_DIAMETER, ReferenceStrength
from shaftopt.catalog.tables import metres, table
from shaftopt.frozen import frozen

# Words that may stand beside a grade without changing which material is meant.
_FAMILY_WORDS = {
    "steel": "steel|carbon|alloy|aisi|sae|en|din",
    "stainless": "stainless|steel|aisi|sae|type|ss",
    "aluminium": "aluminium|aluminum|alloy|al|aa",
    "titanium": "titanium|alloy",
    "iron": "grey|gray|cast|iron|astm",
}
_BAR_SIZES = (
    0.016,
    0.040,
    0.100,
    0.160,
    0.250,
    LARGEST_DIAMETER,
)  # those of EN 10083, and one more


@frozen
class Strength:
    """Strengths in Pa, for bars up to and including a diameter in m."""

    up_to: float  # math.inf where the source gives no size
    yield_strength: float | None
    ultimate_strength: float | None


@frozen
class Material:
    """Moduli are in Pa, and the density in kg/m³."""

    name: str
    elastic_modulus: float
    shear_modulus: float
    density: float
    strengths: tuple[Strength, ...]  # by rising diameter; strength never rises with it
    brittle: bool = False
    family: Literal["steel", "stainless", "aluminium", "titanium", "iron", "other"] = "other"
    source: str = ""
    typical: bool = False  # typical values, not design minima
    # Yield and ultimate strength for DIN 743, which counts size itself; None outside its scope.
    reference: tuple[ReferenceStrength, ReferenceStrength] | None = None


@cache
def library() -> Mapping[str, Material]:
    """Every material, by its full name.

    >>> library()["C45 +QT"].strengths[1]
    Strength(up_to=0.04, yield_strength=430000000.0, ultimate_strength=650000000.0)
    """
    return MappingProxyType({row["name"]: _material(row["name"]) for row in _rows()})


@lru_cache(maxsize=256)
def find(name: str) -> Material | None:
    """The one material that a name means, whatever its case, spaces and hyphens.

    A grade alone is enough where the library holds it in one condition, or has a usual one.

    >>> find("steel 4140 q&t").name, find("c45").name, find("C45E+N").name, find("1045")
    ('AISI 4140 Q&T', 'C45 +QT', 'C45 +N', None)
    """
    rows = _matches(name)
    if len(rows) > 1:
        named = [row for row in rows if _spells(_squash(name), row, with_condition=True)]
        rows = named or [row for row in rows if row.get("usual")]
    return _material(rows[0]["name"]) if len(rows) == 1 else None


def candidates(name: str) -> list[str]:
    """The full names that a name could mean, or failing that the ones that look most like it.

    >>> candidates("1045")
    ['AISI 1045 HR', 'AISI 1045 CD']
    """
    from difflib import get_close_matches

    if rows := _matches(name):
        return [row["name"] for row in rows]
    typed = _squash(name)
    related = [
        row["name"]
        for row in _rows()
        if any(_squash(grade) in typed for grade in row["grades"])
        or re.fullmatch(f"(?:{_FAMILY_WORDS[row['family']]})+", typed)
    ]
    spellings = {_squash(full): full for full in library()}
    return related or [spellings[near] for near in get_close_matches(typed, spellings)]


def strengths_by_size(
    reference: tuple[ReferenceStrength, ReferenceStrength],
) -> tuple[Strength, ...]:
    """A table of strengths from reference values. Each row holds those of its thickest bar."""
    rows: dict[tuple[float, ...], float] = {}
    for size in _BAR_SIZES:
        megapascals = (each.value * float(each.size_factor(size)) / 1e6 for each in reference)
        rows[tuple(math.floor(value + 1e-6) * 1e6 for value in megapascals)] = size
    return tuple(Strength(size, *values) for values, size in rows.items())


def _rows() -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = table("materials")["material"]
    return rows


@cache
def _material(name: str) -> Material:
    row = next(each for each in _rows() if each["name"] == name)
    row = table("materials").get(row["family"], {}) | row
    reference = _reference(row) if "reference" in row else None
    strengths = tuple(
        Strength(metres(up_to, "mm"), yield_strength * 1e6 or None, ultimate * 1e6)
        for up_to, yield_strength, ultimate in row.get("strengths", ())
    )
    return Material(
        name=row["name"],
        elastic_modulus=row["elastic_modulus"] * 1e9,
        shear_modulus=row["shear_modulus"] * 1e9,
        density=float(row["density"]),
        strengths=strengths_by_size(reference) if reference and not strengths else strengths,
        brittle=row.get("brittle", False),
        family=row["family"],
        source=row["source"],
        typical=row.get("typical", False),
        reference=reference,
    )


def _reference(row: dict[str, Any]) -> tuple[ReferenceStrength, ReferenceStrength]:
    yield_strength, ultimate, *given_for = row["reference"]
    sizes = [metres(size, "mm") for size in given_for]
    return (
        ReferenceStrength("yield", yield_strength * 1e6, row["group"], *sizes),
        ReferenceStrength("ultimate", ultimate * 1e6, row["group"], *sizes),
    )


def _squash(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())


def _matches(name: str) -> list[dict[str, Any]]:
    typed = _squash(name)
    return [row for row in _rows() if _spells(typed, row)]


def _spells(typed: str, row: dict[str, Any], with_condition: bool = False) -> bool:
    """Whether the text is one of the row's grades, with nothing beside it but fitting words."""
    conditions = [_squash(condition) for condition in row["conditions"]]
    words = f"(?:{'|'.join([_FAMILY_WORDS[row['family']], *conditions])})*"
    named = f"{words}(?:{'|'.join(conditions)}){words}"
    forms = [(words, named), (named, words)] if with_condition else [(words, words)]
    return any(
        re.fullmatch(before + grade + after, typed)
        for grade in map(_squash, row["grades"])
        if grade in typed
        for before, after in forms
    )
