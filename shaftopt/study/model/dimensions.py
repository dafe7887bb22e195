"""Design variables, and the dimensions that follow from them."""

from typing import Literal

from shaftopt.frozen import frozen

KeyPath = tuple[str | int, ...]


@frozen
class Variable:
    """One free dimension, or the choice of material (whose values index `Study.materials`)."""

    name: str  # as `--vary` addresses it: "collar.diameter", "bore", "material"
    path: KeyPath  # where it stands in `Study.document`: ("segment", 3, "diameter")
    kind: Literal[
        "diameter",
        "bore",
        "bore_ratio",
        "wall",
        "fillet",
        "length",
        "position",
        "material",
        "mount",
        "outline",
    ]
    low: float
    high: float
    choices: tuple[float, ...] | None = None  # rising; None where it is continuous


@frozen
class Dimension:
    """A constant plus a weighted sum of free dimensions, with every reference resolved."""

    constant: float = 0.0
    terms: tuple[tuple[int, float], ...] = ()  # (index into `Study.variables`, weight)
