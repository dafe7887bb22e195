"""Rolling bearings: what their type implies, the catalogue, and the life factor for reliability."""

import math
from collections.abc import Mapping
from functools import cache
from types import MappingProxyType

from shaftopt.catalog.tables import metres, table
from shaftopt.frozen import frozen

MAKER = "NSK"
SOURCE = "NSK, Rolling Bearings, CAT. E1102e (2007)"


@frozen
class BearingType:
    """Safe figures for a bearing known only by its type. P = max(Fr, X Fr + Y Fa)."""

    name: str
    max_slope: float  # rad, the low end of the usual range
    exponent: float  # p in L10 = (C/P)^p
    x_factor: float
    y_factor: float | None  # None if the type takes no thrust
    static_safety: float  # the least C0/P0
    induced: float  # its own thrust over Fr/Y; zero unless it carries thrust one way only


@cache
def bearing_types() -> Mapping[str, BearingType]:
    """Every type, by name.

    >>> bearing_types()["deep-groove-ball"].max_slope
    0.001
    """
    return MappingProxyType(
        {
            name: BearingType(
                name=name,
                max_slope=row["max_slope"],
                exponent=row["exponent"][0] / row["exponent"][1],
                x_factor=row["x"],
                y_factor=row.get("y"),
                static_safety=row["static_safety"],
                induced=row.get("induced", 0.0),
            )
            for name, row in table("bearings").items()
        }
    )


@frozen
class CatalogBearing:
    """One row of the catalogue, in m, N, kg and rad/s."""

    designation: str
    type: str
    series: str
    bore: float
    outer: float  # outside diameter
    width: float  # of the inner ring
    overall_width: float
    corner: float  # the least corner radius of the inner ring
    abutment: float  # the least diameter of its shoulder
    fillet: float  # the largest fillet of the shaft
    rating: float  # C
    static_rating: float  # C0
    mass: float
    grease_speed: float
    oil_speed: float
    x: float  # P = X Fr + Y Fa where Fa/Fr > e
    x0: float  # P0 = X0 Fr + Y0 Fa
    e: float = 0.0
    y: float = 0.0
    y_light: float = 0.0  # P = Fr + y_light Fa where Fa/Fr ≤ e
    y0: float = 0.0
    f0: float = 0.0  # of a deep-groove bearing, whose e and Y follow from f0 Fa/C0
    centre: float = 0.0  # from the outer ring's back face to the load centre; 0: in the middle

    @property
    def thrust_share(self) -> float:
        """The largest Fa/C0 of a deep-groove bearing: less for a light or a small one (SKF)."""
        return 0.25 if self.series == "60" or self.bore <= 0.012 else 0.5


_LENGTHS = ("bore", "outer", "width", "overall_width", "corner", "abutment", "fillet", "centre")
_TO_SI = dict.fromkeys(("rating", "static_rating"), 1e3)
_TO_SI |= dict.fromkeys(("grease_speed", "oil_speed"), math.pi / 30)


@cache
def bearing_catalog() -> Mapping[str, CatalogBearing]:
    """Every bearing by its designation, in order of type, bore and mass.

    >>> bearing_catalog()["6208"].rating
    29100.0
    """
    found = []
    for kind, entry in table("bearing_sizes").items():
        rows = [dict(zip(entry["columns"], row, strict=True)) for row in entry["rows"]]
        for row in sorted(rows, key=lambda row: (row["bore"], row["mass"])):
            row.setdefault("overall_width", row["width"])
            row |= {name: metres(row[name], "mm") for name in _LENGTHS if name in row}
            row |= {name: round(row[name] * factor, 9) for name, factor in _TO_SI.items()}
            found.append(CatalogBearing(type=kind, **row, **entry["all"]))
    return MappingProxyType({bearing.designation: bearing for bearing in found})


@cache
def designations(kind: str, series: tuple[str, ...] = ()) -> tuple[str, ...]:
    """The bearings of one type, or only those of some of its series.

    >>> designations("deep-groove-ball", ("62",))[:2]
    ('6200', '6201')
    """
    return tuple(
        name
        for name, bearing in bearing_catalog().items()
        if bearing.type == kind and (not series or bearing.series in series)
    )


@cache
def deep_groove_factors() -> tuple[tuple[float, ...], ...]:
    """The columns f0 Fa/C0, e and Y of ISO 281 for deep-groove ball bearings."""
    return tuple(zip(*table("bearings")["deep-groove-ball"]["factors"], strict=True))


def life_factor(reliability: float) -> float:
    """a1 of ISO 281:2007: 0.95 (ln R / ln 0.9)^(2/3) + 0.05, for R from 0.9 to 0.9995.

    >>> round(life_factor(0.99), 2)
    0.25
    """
    if not 0.9 <= reliability <= 0.9995:
        raise ValueError(f"a bearing's reliability must be from 0.9 to 0.9995, not {reliability}")
    return 0.95 * math.pow(math.log(reliability) / math.log(0.9), 2 / 3) + 0.05
