"""The study of one shaft."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any, Literal

from shaftopt.catalog.materials import Material
from shaftopt.frozen import frozen
from shaftopt.study.model.bearings import Bearing
from shaftopt.study.model.cases import Case
from shaftopt.study.model.crank import Crank
from shaftopt.study.model.dimensions import Dimension, Variable
from shaftopt.study.model.fatigue import Fatigue
from shaftopt.study.model.layout import Layout, Seal
from shaftopt.study.model.limits import Cost, Keys, Limits, ModelOptions
from shaftopt.study.model.parts import Part
from shaftopt.study.model.rotor import GearedShafts, RemoteInertia, Sleeve, Unbalance
from shaftopt.study.model.shaft import Groove, Hole, Segment
from shaftopt.units.display import System


@frozen
class Study:
    """A shaft, its loads and its limits, with any number of free dimensions."""

    name: str
    materials: tuple[Material, ...]
    segments: tuple[Segment, ...]  # none in a study of parts, whose "outline" is a variable
    cases: tuple[Case, ...]  # the first, "running", holds the loads as stated
    bearings: tuple[Bearing, ...] = ()  # in the file's order
    grooves: tuple[Groove, ...] = ()
    holes: tuple[Hole, ...] = ()
    variables: tuple[Variable, ...] = ()
    start: Dimension = Dimension()
    shape: Literal["round", "square"] = "round"  # a square's `diameter` is its side
    rotating: bool = True
    rotation: Literal["+x", "-x"] = "+x"
    speed: float | None = None
    speed_range: tuple[float, float] | None = None  # holds `speed`; None only without any speed
    service_factor: float = 1.0
    model: ModelOptions = ModelOptions()
    limits: Limits = Limits()
    fatigue: Fatigue | None = None
    keys: Keys = Keys()
    cost: Cost | None = None
    crank: Crank | None = None
    sleeves: tuple[Sleeve, ...] = ()
    remote_inertias: tuple[RemoteInertia, ...] = ()  # beyond its couplings
    geared: GearedShafts | None = None  # set by its train, and no part of `document`
    unbalance: Unbalance | None = None
    seals: tuple[Seal, ...] = ()
    layout: Layout | None = None  # None: it need not be buildable
    units: System = "si"
    assumptions: tuple[str, ...] = ()  # defaults that the reader applied
    warnings: tuple[str, ...] = ()
    source: str = field(default="study", compare=False)  # the file's name, for messages
    # The input with canonical keys and values as typed; reading it gives this study again.
    document: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)
    text: str | None = field(default=None, compare=False, repr=False)  # of its file, for comments

    @property
    def parts(self) -> tuple[Part, ...]:
        return self.cases[0].parts
