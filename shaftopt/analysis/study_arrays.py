"""The side of a study that no choice of dimensions changes, set out as arrays once."""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import pairwise

import numpy as np

from shaftopt.analysis.crank.loads import CrankLoads
from shaftopt.analysis.loads import distributed_loads, gravity_vector, point_loads, riders
from shaftopt.analysis.supports import Supports
from shaftopt.arrays import Array, Index, Mask, Number, columns
from shaftopt.caching import cached_property
from shaftopt.mechanics.fillets import Pairs
from shaftopt.study.build.dimensions import combined
from shaftopt.study.model.dimensions import Dimension
from shaftopt.study.model.layout import Seal
from shaftopt.study.model.mounts import Mount
from shaftopt.study.model.parts import Gear, Part
from shaftopt.study.model.study import Study

TAPER_ELEMENTS = 32  # each taper is cut into so many, which keeps its stiffness within 0.1%
_ONE_POSITION = 1e-9  # m


class StudyArrays:
    """One study in one of its materials.

    Every position and size is an affine function of the design variables: `constants` plus the
    variables times `weights`. `slot` says which of those columns belong to each group.

    Any number in the study may also be a column with one row a design (see `stacking`), so the
    code that reads these arrays never branches on a number's value, only on whether it is zero.
    """

    def __init__(self, study: Study, material: int = 0) -> None:
        self.study = study
        self.material = study.materials[material]
        self.square = study.shape == "square"
        self.supports = Supports(study.bearings)
        self._read_loads()
        self._read_segments()
        self._read_dimensions(self._places(), self._sizes())

    def _read_loads(self) -> None:
        study, parts = self.study, self.study.parts
        self.loads = point_loads(study)
        self.crank = CrankLoads(study, study.crank) if study.crank else None
        if self.crank:
            self.loads = self.crank.added_to(self.loads)
        self.distributed = distributed_loads(study)
        self.gravity = gravity_vector(study)
        self.axial_gravity = bool(np.any(self.gravity[0]))
        self.thrust = bool(self.loads.fx.any()) or self.axial_gravity
        self.mass = columns(part.mass for part in parts)
        self.polar_inertia = columns(part.polar_inertia for part in parts)
        self.diametral_inertia = columns(part.diametral_inertia for part in parts)
        self.unbalance = columns(0.0 if p.unbalance is None else p.unbalance for p in parts)
        self.sleeve_mass = columns(sleeve.mass_per_length for sleeve in study.sleeves)
        self.keyed = [(part, part.keyway) for part in parts if part.keyway]
        self.hubs = [(p, p.mount) for p in parts if p.mount and p.mount.kind != "key"]
        integral = [(part, mount) for part, mount in self.hubs if mount.kind == "integral"]
        self.teeth = [(p, p.drive) for p, _ in integral if isinstance(p.drive, Gear)]
        # The parts that are cut from the shaft's own bar, and how far across each is.
        self.blanks = {p.name: size for p, m in integral if (size := _blank(p, m)) is not None}
        self.largest_blank: Number = _largest([0.0, *self.blanks.values()])

    def _read_segments(self) -> None:
        segments = self.study.segments
        self.minimum_diameters = [(i, each) for i, s in enumerate(segments) for each in s.at_least]
        self.threads = [groove for groove in self.study.grooves if groove.type == "thread"]
        self.tapered = any(s.end_diameter for s in segments)
        self.hollow = any(
            d.terms or np.any(d.constant) for s in segments for d in (s.bore, s.bore_ratio)
        )
        self.default_fillet = columns(s.fillet is None for s in segments)
        self.bore_fillet = _or_nan(s.bore_fillet for s in segments)
        kt, kts = _or_nan(s.kt for s in segments), _or_nan(s.kts for s in segments)
        # Shoulder factors in bending, torsion and tension; NaN where they follow the geometry.
        self.stated_factors: Array = np.array(np.broadcast_arrays(kt, kts, kt))
        # Where a factor is stated and the fillet is not, the fillet follows from the factor.
        self.implied_fillet = np.array(
            [s.fillet is None and (s.kt is not None or s.kts is not None) for s in segments]
        )

    def _places(self) -> dict[str, list[Dimension]]:
        """Those up to "tapers" bear on vibration too; the rest only on stress and deflection."""
        study, spread = self.study, self.study.cases[0].distributed
        ends = [study.start, *(segment.end for segment in study.segments)]
        keyways = [(part.at, part.keyway_span) for part, _ in self.keyed]
        threads = [(each.at, each.width) for each in self.threads if each.width is not None]
        return {
            "ends": ends,
            "bearings": [bearing.at for bearing in study.bearings],
            "parts": [part.at for part in study.parts],
            "sleeve_starts": [sleeve.start for sleeve in study.sleeves],
            "sleeve_ends": [sleeve.end for sleeve in study.sleeves],
            "teeth_starts": [_moved(part.at, -part.width / 2) for part, _ in self.teeth],
            "teeth_ends": [_moved(part.at, part.width / 2) for part, _ in self.teeth],
            "tapers": [
                combined(start, combined(end, start, -1.0), step / TAPER_ELEMENTS)
                for segment, (start, end) in zip(study.segments, pairwise(ends), strict=True)
                if segment.end_diameter
                for step in range(1, TAPER_ELEMENTS)
            ],
            "grooves": [groove.at for groove in study.grooves],
            "holes": [hole.at for hole in study.holes],
            "seals": [seal.at for seal in study.seals],
            "load_starts": [load.start for load in spread],
            "load_ends": [load.end for load in spread],
            "keyway_starts": [_moved(at, -length / 2) for at, length in keyways],
            "keyway_ends": [_moved(at, length / 2) for at, length in keyways],
            "hub_starts": [_moved(part.at, -part.width / 2) for part, _ in self.hubs],
            "hub_ends": [_moved(part.at, part.width / 2) for part, _ in self.hubs],
            "thread_starts": [_moved(at, -length / 2) for at, length in threads],
            "thread_ends": [_moved(at, length / 2) for at, length in threads],
        }

    def _sizes(self) -> dict[str, list[Dimension]]:
        segments, crank = self.study.segments, self.study.crank
        return {
            "diameters": [s.diameter for s in segments],
            "end_diameters": [s.end_diameter or s.diameter for s in segments],
            "minimum_diameters": [each.diameter for _, each in self.minimum_diameters],
            "bores": [s.bore for s in segments],
            "bore_ratios": [s.bore_ratio for s in segments],
            "fillets": [s.fillet or Dimension() for s in segments],
            "main_length": [crank.main_length] if crank else [],
        }

    def _read_dimensions(
        self, places: dict[str, list[Dimension]], sizes: dict[str, list[Dimension]]
    ) -> None:
        groups = places | sizes
        edges = np.cumsum([0, *map(len, groups.values())]).tolist()
        self.slot = {name: slice(*ends) for name, ends in zip(groups, pairwise(edges), strict=True)}
        self.place_count = sum(map(len, places.values()))
        dimensions = [dimension for group in groups.values() for dimension in group]
        self.constants = columns(dimension.constant for dimension in dimensions)
        self.weights: Array = np.zeros((len(self.study.variables), len(dimensions)))
        for column, dimension in enumerate(dimensions):
            for variable, weight in dimension.terms:
                self.weights[variable, column] += weight

    @cached_property
    def implying_factors(self) -> tuple[Pairs, Index]:
        """Each pair of kt and kts that a fillet follows from, and which one a segment states."""
        stated = np.where(np.isnan(self.stated_factors[:2]), np.inf, self.stated_factors[:2])
        own = list(zip(*stated[..., self.implied_fillet].reshape(2, -1).tolist(), strict=True))
        numbers = {pair: number for number, pair in enumerate(dict.fromkeys(own))}
        which = np.zeros(stated.shape[1:], dtype=np.intp)
        which[:, self.implied_fillet] = np.reshape([numbers[p] for p in own], (len(which), -1))
        return tuple(numbers), which

    @cached_property
    def riders(self) -> list[tuple[int, int]]:
        return riders(self.study)

    @cached_property
    def moving_segments(self) -> Index:
        """The segments whose length depends on a variable."""
        return np.flatnonzero(np.diff(self.weights[:, self.slot["ends"]]).any(axis=0))

    @cached_property
    def moving_places(self) -> Index:
        """The stated places that can move against an end of the shaft."""
        groups = ("bearings", "parts", "grooves", "holes", "seals", "load_starts", "load_ends")
        placed = np.r_[tuple(self.slot[group] for group in groups)].astype(int)
        ends = self.weights[:, self.slot["ends"]]
        return np.asarray(placed[self.weights[:, placed].any(axis=0) | ends[:, [0, -1]].any()])

    @cached_property
    def amplitude_limits(self) -> list[tuple[str, int, float]]:
        """The name, the place and the limit of each part or seal that states `max_amplitude`."""
        placed: list[tuple[int, Part | Seal]] = [
            *enumerate(self.study.parts, self.slot["parts"].start),
            *enumerate(self.study.seals, self.slot["seals"].start),
        ]
        return [(p.name, i, p.max_amplitude) for i, p in placed if p.max_amplitude is not None]

    @cached_property
    def thrusts(self) -> tuple[Array, Index]:
        """Each distinct set of axial forces on the parts, and the load case that it belongs to.

        A service factor must not stiffen a shaft in tension, so each also comes without it.
        """
        fx, weight = self.loads.fx, self.mass * self.gravity[0]
        sets = [*fx, *(weight + (fx - weight) / self.study.service_factor)]
        if np.all(self.study.service_factor == 1):
            sets = [*fx]
        sets = list(np.broadcast_arrays(*sets))
        distinct = {each.tobytes(): i for i, each in reversed(list(enumerate(sets)))}
        kept = np.array(sorted(distinct.values()))
        return np.array(sets)[kept], kept % len(fx)

    @cached_property
    def held_speeds(self) -> Array | None:
        """Each case's `held_speed` or NaN, as (cases, designs or 1, 1); None if none has one."""
        speeds = [case.held_speed for case in self.study.cases]
        return None if all(each is None for each in speeds) else _or_nan(speeds).T[..., None]

    @property
    def together(self) -> Mask:
        """Pairs of parts that stand at one position in every design: (1 or more, parts, parts).

        They are one wheel with several mates, such as an idler. Parts that a search can move
        apart are separate wheels wherever it puts them.
        """
        return self._together.swapaxes(0, 1)

    @cached_property
    def _together(self) -> Mask:
        """With the designs second last, where `one_design` looks for them."""
        at, weights = (each[:, self.slot["parts"]] for each in (self.constants, self.weights))
        tied = (weights[..., None] == weights[:, None]).all(axis=0)
        return np.asarray(tied[:, None] & (np.abs(at.T[..., None] - at) <= _ONE_POSITION))

    def bar_diameter(self, largest_diameter: Array) -> Array:
        """Of the bar that the shaft and its integral parts are cut from."""
        return np.asarray(np.maximum(largest_diameter, self.largest_blank))

    def strength_band(self, largest_diameter: Array) -> Index:
        """The band of the material's strengths that the bar lies in: (..., 1) for (..., 1)."""
        tops = np.array([each.up_to for each in self.material.strengths[:-1]]) * (1 + 1e-9)
        return np.asarray((self.bar_diameter(largest_diameter) > tops).sum(axis=-1, keepdims=True))

    def diameters(self, choices: Array, group: str = "diameters") -> Array:
        slot = self.slot[group]
        return self.constants[0, slot] + choices @ self.weights[:, slot]

    def joint_diameters(self, values: Array) -> tuple[Array, Array]:
        """Of columns laid out as `constants` is: the diameters left and right of each joint."""
        left, right = values[..., self.slot["end_diameters"]], values[..., self.slot["diameters"]]
        return left[..., :-1], right[..., 1:]


def _moved(at: Dimension, by: Number) -> Dimension:
    return Dimension(at.constant + by, at.terms)  # type: ignore[arg-type]


def _blank(part: Part, mount: Mount) -> Number | None:
    sizes = [] if mount.hub_diameter is None else [mount.hub_diameter]
    if drive := part.drive:
        sizes.append(drive.tip_diameter if isinstance(drive, Gear) else drive.pitch_diameter)
    return _largest(sizes) if sizes else None


def _largest(values: Sequence[Number]) -> Number:
    return reduce(np.maximum, values)


def _or_nan(values: Iterable[float | None]) -> Array:
    return columns(np.nan if value is None else value for value in values)
