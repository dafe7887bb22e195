"""The segments of a shaft, and the notches cut into them."""

from typing import Literal

import numpy as np

from shaftopt.frozen import frozen
from shaftopt.study.model.dimensions import Dimension

DEFAULT_FILLET = 0.02  # of the diameter, outside and in the bore


@frozen
class MinimumDiameter:
    """One `at_least` entry."""

    text: str  # as typed
    diameter: Dimension


@frozen
class Segment:
    """A cylinder or a taper. Its bore is `bore + bore_ratio * diameter` at each section.

    So a stated wall t is a `bore` of −2t and a `bore_ratio` of 1.
    """

    name: str
    end: Dimension
    diameter: Dimension
    bore: Dimension = Dimension()
    bore_ratio: Dimension = Dimension()
    fillet: Dimension | None = None  # None: 0.02 of the diameter
    kt: float | None = None
    kts: float | None = None
    at_least: tuple[MinimumDiameter, ...] = ()
    end_diameter: Dimension | None = None  # at the right end of a taper
    bore_fillet: float | None = None  # None: 0.02 of the diameter
    free_bore: bool = False  # the search chooses its bore, bore ratio or wall
    roughness: float | None = None  # Rz
    fit: str | None = None  # an ISO 286 class, for the drawing


@frozen
class Groove:
    name: str
    type: Literal["u", "retaining-ring", "thread", "undercut"]
    at: Dimension
    depth: float
    radius: float | None = None  # at the root; always given for a U-groove and an undercut
    kt: float | None = None
    kts: float | None = None
    width: float | None = None  # always given for a thread; centred, except for an undercut

    @property
    def span(self) -> float | None:
        """Its length on the surface: as stated, or that of a U. None if a standard gives it."""
        if self.width is not None or self.type != "u" or self.radius is None:
            return self.width
        rise = np.minimum(self.depth, self.radius)
        span: float = 2 * np.sqrt(rise * (2 * self.radius - rise))
        return span


@frozen
class Hole:
    """A cross hole, drilled right through."""

    name: str
    at: Dimension
    diameter: float
    kt: float | None = None
    kts: float | None = None
