"""The parts on a shaft, their loads, and the load cases."""

from typing import Literal

import numpy as np

from shaftopt.frozen import frozen
from shaftopt.study.model.dimensions import Dimension
from shaftopt.study.model.layout import Holders
from shaftopt.study.model.mounts import Mount


@frozen
class Keyway:
    type: Literal["end-milled", "sled-runner"] = "end-milled"
    kt: float | None = None
    kts: float | None = None
    depth: float | None = None  # None: from the key standard
    fillet: float | None = None  # radius at the bottom corners; None: from the key standard
    length: float | None = None  # bearing length of the key; None: the hub, less round ends
    key_length: float | None = None  # of the whole key and its keyway; None: the hub's width


@frozen
class Gear:
    type: Literal["spur", "helical", "bevel", "worm", "worm-wheel"]
    pitch_diameter: float
    pressure_angle: float
    mesh_angle: float = 0.0
    helix_angle: float = 0.0
    cone_angle: float = 0.0
    lead_angle: float = 0.0
    friction: float = 0.0
    thrust: Literal["+x", "-x"] = "+x"
    module: float | None = None  # normal; None where the study gives no tooth size

    @property
    def root_diameter(self) -> float:
        """d − 2.5 m; without a module, that of a gear of 17 teeth."""
        return self.pitch_diameter - 2.5 * (
            self.pitch_diameter / 17 if self.module is None else self.module
        )

    @property
    def tip_diameter(self) -> float:
        """d + 2 m: the addendum is 0.8 of the dedendum, without profile shift (ISO 53)."""
        return self.pitch_diameter + 0.8 * (self.pitch_diameter - self.root_diameter)


@frozen
class Belt:
    """A pulley's belt, or a sprocket's chain."""

    pitch_diameter: float
    pull_angle: float
    tension_ratio: float | None = None  # None: a chain, which has no slack side


@frozen
class Part:
    """Anything mounted on the shaft. Loads are as stated, before any service or case factor."""

    name: str
    kind: Literal["gear", "pulley", "sprocket", "coupling", "disc", "load"]
    at: Dimension
    width: float = 0.0
    torque: float = 0.0  # positive drives the shaft, negative takes power off; they sum to zero
    mass: float = 0.0
    polar_inertia: float = 0.0
    diametral_inertia: float = 0.0
    keyway: Keyway | None = None
    max_slope: float | None = None
    max_deflection: float | None = None
    drive: Gear | Belt | None = None
    fx: float = 0.0
    fy: float = 0.0
    fz: float = 0.0
    my: float = 0.0  # applied couples, right-handed about y and z
    mz: float = 0.0
    efficiency: float = 1.0  # its belt or tooth forces are those of torque / efficiency
    mount: Mount | None = None
    unbalance: float | None = None
    max_amplitude: float | None = None
    held_by: Holders = (None, None)

    @property
    def is_hub(self) -> bool:
        """Whether it takes up a length of the shaft. Otherwise it is a load at one point."""
        return bool(np.any(self.width))

    @property
    def keyway_span(self) -> float:
        """The length of its keyway: that of the key, or of the hub, or else the bearing length."""
        assert self.keyway is not None
        if self.keyway.key_length is not None:
            return self.keyway.key_length
        return self.width if self.keyway.length is None or self.is_hub else self.keyway.length

    @property
    def slides_on(self) -> bool:
        """Whether it has a hub of its own. A load has none, nor has a gear cut from the shaft."""
        return self.kind != "load" and not (self.mount and self.mount.kind == "integral")
