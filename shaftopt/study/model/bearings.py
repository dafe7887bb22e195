"""The bearings of a shaft."""

from typing import Literal

from shaftopt.frozen import frozen
from shaftopt.study.model.dimensions import Dimension
from shaftopt.study.model.layout import Holders
from shaftopt.study.model.rotor import PINNED, Support


@frozen
class Bearing:
    name: str
    at: Dimension
    support: Support = PINNED
    locating: bool = False  # true for exactly one bearing of a study
    type: str | None = None  # a key of `catalog.bearings`
    max_slope: float | None = None  # as stated, or else the usual limit of its type
    max_deflection: float | None = None
    dynamic_rating: float | None = None
    x_factor: float | None = None  # ISO 281 X and Y; None: those of its type
    y_factor: float | None = None
    split: bool = False  # it need not slide on
    candidates: tuple[str, ...] = ()  # the catalogue bearings that it may be
    designated: bool = False  # the study names them
    must_match: bool = False  # a seat that is not one of their bores fails
    opposes: str | None = None  # the name of the other bearing of its opposed pair
    takes_thrust: Literal["+x", "-x"] | None = None  # None: from the net thrust
    lubrication: Literal["grease", "oil"] | None = None  # None: grease
    static_safety: float | None = None  # None: that of its type
    static_rating: float | None = None
    width: float | None = None  # of a bearing that is not from the catalogue
    held_by: Holders = (None, None)
