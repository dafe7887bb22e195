"""A design as a rotor model that ROSS 2.3 opens with `Rotor.load`.

ROSS's x and y are our z and y. ROSS has no spring for a step in the shaft and no moment stiffness
in a bearing, so each of these becomes a very short element.
"""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from shaftopt.analysis.designs import Designs
from shaftopt.analysis.elements import Elements
from shaftopt.checks.evaluator import Evaluator
from shaftopt.errors import InputError
from shaftopt.frozen import frozen
from shaftopt.mechanics.sections import section
from shaftopt.results.result import Result
from shaftopt.study.model.study import Study

Table = tuple[str, str, dict[str, Any]]  # ROSS's class, the element's tag, and its arguments

# The lengths of short elements, over the shaft's. Shorter ones lose too much to rounding in ROSS.
_LEVER, _STEP = 1.2e-4, 3e-4
_RIGID = 1e4  # a rigid bearing's stiffness over E d, and a rigid clamp's over E I/d
_NONE = 1e-7  # a density or a modulus that stands for zero, over the material's own

_HEADER = """\
# A rotor model for ROSS 2.3, in SI units: rotor = ross.Rotor.load("rotor.toml")
# ROSS's x is the study's z. [_shaftopt] lists the node of each bearing and part.
# Not in this model: loads other than the running thrust, bearing offsets, modal damping, the
# inertia beyond a coupling or a gear mesh, and the flexibility in shear of a step in a tube.
"""


@frozen
class _Spring:
    """A short element, and the compliance that it adds in bending and in torsion, in rad/(N·m)."""

    length: float = 0.0
    bending: float = 0.0
    torsion: float = 0.0


def ross_model(result: Result) -> str:
    """The content of `rotor.toml`."""
    import tomli_w

    study = result.study
    if study.crank or study.shape != "round" or not study.bearings:
        raise InputError(f"{study.source}: a ROSS model needs a straight round shaft on bearings.")
    model = _Model(Evaluator(study)().responses.designs)
    document = {"ross_version": "2.3.0", "parameters": {}, "_shaftopt": model.index()}
    for kind, tag, values in (*model.shaft(), *model.discs(), *model.bearings()):
        document[f"{kind}_{tag}"] = values | {"tag": tag}
    return _HEADER + tomli_w.dumps(document)


def _element_count(study: Study) -> int:
    """Enough to hold the first three critical speeds within 0.1%."""
    return max(80, 20 * len(study.bearings))


class _Model:
    """The nodes of one design, and the elements on them."""

    def __init__(self, designs: Designs) -> None:
        self.designs, self.study, self.arrays = designs, designs.study, designs.arrays
        self.short: float = _LEVER * designs.length.item()
        self.springs = dict(self._steps())
        at = designs.at("bearings")[0].tolist()
        self.levers = {i: self._lever(at[i]) for i in self.arrays.supports.clamps}
        self.springs |= {min(at[i], end): _Spring(self.short) for i, end in self.levers.items()}
        self.x = self._nodes()
        self._leftward = {self.node(end) for i, end in self.levers.items() if end < at[i]}
        middles = np.array([(a + b) / 2 for a, b in pairwise(self.x)])
        # Our own mesh, with a node in the middle of each of ROSS's elements, gives their loads.
        self.elements = Elements(designs, np.hstack([designs.places, middles[None]]))
        self.middles = self.elements.mesh.node_of[0, -len(middles) :]

    def _steps(self) -> Iterator[tuple[float, _Spring]]:
        """Where the short element of each step starts. It lies in the larger segment."""
        joints, places = self.designs.joints, self.designs.ends[0, 1:-1]
        length = _STEP * self.designs.length.item()
        if joints.springs is not None and joints.tie is not None:
            for at, tie, *both in zip(places, joints.tie[0], *joints.springs[:, 0], strict=True):
                if any(both):
                    yield at - length * (tie < 0), _Spring(length, *both)

    def _lever(self, at: float) -> float:
        """The far end of the short element beside a bearing that has a moment stiffness k.

        A spring of k/length² between the two ends resists their tilt, and nothing else. The element
        stiffens the span that it lies in a little, so it takes the longer one.
        """
        stops = np.append(self.designs.at("bearings"), self.designs.ends[0, [0, -1]]) - at
        left, right = (stops[side * stops > self.short] * side for side in (-1, 1))
        side = 1 if not left.size or (right.size and right.min() >= left.min()) else -1
        middle = at + side * self.short / 2
        if any(0 < middle - start < step.length for start, step in self.springs.items()):
            side = -side
        return at + side * self.short

    def _nodes(self) -> list[float]:
        ends = [start + spring.length for start, spring in self.springs.items()]
        wanted = np.sort([*self.designs.places[0], *self.springs, *ends])
        fixed = [wanted[0]]
        for at in wanted:
            if at - fixed[-1] > self.short / 2:
                fixed.append(at)
        longest = self.designs.length.item() / _element_count(self.study)
        pieces = [
            np.linspace(a, b, math.ceil((b - a) / longest), endpoint=False)
            for a, b in pairwise(fixed)
        ]
        return [*np.concatenate(pieces).tolist(), float(fixed[-1])]

    def node(self, at: float) -> int:
        return int(np.abs(np.array(self.x) - at).argmin())

    def nodes(self, group: str) -> list[int]:
        return [self.node(at) for at in self.designs.at(group)[0]]

    def index(self) -> dict[str, Any]:
        """A table that ROSS skips, for the person who works with the model."""
        study = self.study
        named = zip(
            [each.name for each in study.bearings] + [part.name for part in study.parts],
            self.nodes("bearings") + self.nodes("parts"),
            strict=True,
        )
        stated = {part.name: part.unbalance for part in study.parts if part.unbalance}
        return (
            {"name": study.name, "nodes": dict(named)}
            | ({"speed_range_rad_s": list(study.speed_range)} if study.speed_range else {})
            | ({"unbalance_kg_m": stated} if stated else {})
        )

    def shaft(self) -> Iterator[Table]:
        options, material, mesh = self.study.model, self.arrays.material, self.elements.mesh
        thrusts = self.arrays.thrusts[0][0] if self.arrays.thrust else 0 * self.arrays.mass
        tension = self.elements.axial_forces(thrusts)[0][0, self.middles]
        sleeves = (self.elements.sleeve_mass + 0 * mesh.x)[0, self.middles]
        springs = {self.node(at): spring for at, spring in self.springs.items()}
        thick = options.beam == "timoshenko"
        for n, (start, end) in enumerate(pairwise(self.x)):
            segment = np.full((1, 2), mesh.segment[0, self.middles[n]])
            outer = self.designs.diameter_at(np.array([[start, end]]), segment)
            inner = self.designs.bore_under(outer, segment)
            area, inertia = (float(each.mean()) for each in section(outer, inner))
            length, spring = end - start, springs.get(n, _Spring())
            soft = 1.0  # teeth keep their mass, and lower the moduli
            if self.arrays.teeth:
                bending = self.elements.flexibilities[0, 0, self.middles[n]]
                soft = float(bending * material.elastic_modulus * inertia)
            elastic = 1 / (soft / material.elastic_modulus + spring.bending * inertia / length)
            shear = 1 / (soft / material.shear_modulus + spring.torsion * 2 * inertia / length)
            if n not in springs:  # it stands in for the shear of any short element beside it
                shear *= length / (length + self._beside(n, springs))
            density = material.density * (1.0 if options.shaft_mass else _NONE)
            shape = {"n": n, "L": length, "shear_method_calc": "cowper"} | dict(
                zip(("idl", "idr", "odl", "odr"), np.append(inner, outer).tolist(), strict=True)
            )
            own = _material("step" if n in springs else "shaft", density, elastic, shear) | {
                "axial_force": float(tension[n]),
                "shear_effects": thick and n not in springs,
                "rotary_inertia": thick,
                "gyroscopic": thick and options.gyroscopics,
            }
            yield "ShaftElement", f"element {n}", shape | own
            if sleeves[n] > 0:
                limp = _NONE * material.elastic_modulus, _NONE * material.shear_modulus
                layer = _material("sleeve", sleeves[n] / area, *limp) | dict.fromkeys(
                    ("shear_effects", "rotary_inertia", "gyroscopic"), False
                )
                yield "ShaftElement", f"sleeve on element {n}", shape | layer

    def _beside(self, n: int, short: Mapping[int, _Spring]) -> float:
        """The length of the short elements that this one stands in for."""
        before = short[n - 1].length if n - 1 in short and n - 1 not in self._leftward else 0.0
        return before + self.short * (n + 1 in self._leftward)

    def discs(self) -> Iterator[Table]:
        arrays = self.arrays
        polar = arrays.polar_inertia * self.study.model.gyroscopics
        inertias = np.array([arrays.mass[0], arrays.diametral_inertia[0], polar[0]]).T.tolist()
        for part, n, values in zip(self.study.parts, self.nodes("parts"), inertias, strict=True):
            if any(values):
                keys = ("m", "Id", "Ip")
                yield "DiskElement", part.name, {"n": n} | dict(zip(keys, values, strict=True))

    def bearings(self) -> Iterator[Table]:
        modulus, diameter = self.arrays.material.elastic_modulus, self.designs.widest.max()
        rigid = float(_RIGID * modulus * diameter)
        rigid_clamp = _RIGID * modulus * self.designs.inertia.max() / diameter
        housing = len(self.x)
        for i, n in enumerate(self.nodes("bearings")):
            bearing = self.study.bearings[i]
            support, name = bearing.support, bearing.name
            own = _bearing(n, support.stiffness, rigid, support.damping)
            own["kzz"] = rigid * bearing.locating
            if min(support.housing_stiffness) < math.inf:
                own["n_link"] = housing
                ground = _bearing(housing, support.housing_stiffness, rigid) | {"kzz": rigid}
                mass = max(support.housing_mass, _NONE * self.designs.mass.item())
                yield "BearingElement", f"{name} housing stiffness", ground
                yield "PointMass", f"{name} housing mass", {"n": housing, "m": mass}
                housing += 1
            yield "BearingElement", name, own
            if i in self.levers:
                other = self.node(self.levers[i])
                lever = self.x[other] - self.x[n]
                spring = float(min(support.moment_stiffness, rigid_clamp) / lever**2)
                link = _bearing(n, (spring, spring), rigid) | {"n_link": other}
                yield "BearingElement", f"{name} moment stiffness", link


def _material(name: str, density: float, elastic: float, shear: float) -> dict[str, Any]:
    values = {"rho": float(density), "E": float(elastic), "G_s": float(shear)}
    return {"material": {"name": name} | values}


def _bearing(
    n: int, stiffness: tuple[float, float], rigid: float, damping: float = 0.0
) -> dict[str, Any]:
    y, z = (rigid if math.isinf(each) else each for each in stiffness)
    return {"n": n, "kxx": z, "kyy": y, "cxx": damping, "cyy": damping}
