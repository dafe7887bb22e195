"""A batch of designs: every dimension as a number, and the sections that follow from them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from shaftopt.analysis.crank import throw
from shaftopt.analysis.joints import Joints, Side
from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.arrays import Array, Index, Mask, Number, columns, gather
from shaftopt.caching import cached_property
from shaftopt.frozen import frozen
from shaftopt.mechanics.mesh import SAME_PLACE
from shaftopt.mechanics.sections import flexibilities, section
from shaftopt.study.model.shaft import DEFAULT_FILLET


@frozen
class FixedChoices:
    """Either-or choices held still, so that a search sees smooth limits. None leaves one free.

    A verdict is always given on `FixedChoices()`, where geometry alone decides.
    """

    criticals_below: Index | None = None  # (designs, 1)
    steps: Array | None = None  # (designs, joints), as `Designs.steps`; NaN leaves a step out
    strength_band: int | Index | None = None  # one, or (designs, 1)
    sides: Array | None = None  # (designs, mounted): slides on from the left -1, the right 1, or 0
    least_diameters: Array | None = None  # keyways deepen smoothly above these, not in steps
    last_band: Index | None = None  # (designs, 1): the band of strength that limits the size
    rough: bool = False  # whirl on a rough `Rotor`
    # (designs, 1): those that are a finite difference away from the last one before that is not.
    # What costs most is then worked out to first order, from that design's.
    differences: Mask | None = None


class Bases(NamedTuple):
    """The designs of a batch that are not `FixedChoices.differences`."""

    rows: Index
    of: Index  # for each design, the place of its base in `rows`

    @property
    def row_of(self) -> Index:
        """For each design, the row of its base in the batch."""
        return self.rows[self.of]


class Designs:
    """Arrays are (designs, segments), or (designs, 1) for the whole shaft.

    Impossible geometry is repaired here so that it can be solved; `raw` keeps what was asked for,
    and the limit "layout" fails it.
    """

    def __init__(self, arrays: StudyArrays, choices: Array, fixed_choices: FixedChoices) -> None:
        self.arrays, self.fixed_choices, self.study = arrays, fixed_choices, arrays.study
        self.choices = choices
        self.values = arrays.constants + choices @ arrays.weights
        self.count = len(self.values)
        self.ends = np.maximum.accumulate(self.raw("ends"), axis=-1)
        self.places = np.minimum(
            np.maximum(self.values[:, : arrays.place_count], self.ends[:, :1]), self.ends[:, -1:]
        )
        self.places[:, arrays.slot["ends"]] = self.ends
        self.lengths = self.ends[:, 1:] - self.ends[:, :-1]
        self.length = self.ends[:, -1:] - self.ends[:, :1]
        # `diameter` and `bore` are those of a segment's left end, which differ only on a taper.
        self.diameter = self.end_diameter = np.maximum(self.raw("diameters"), 1e-6)
        self.bore = self.end_bore = self.bore_under(self.diameter)
        self.area, self.inertia = section(self.diameter, self.bore, arrays.square)
        if crank := self.study.crank:
            self.area, self.inertia = throw.sections(crank, self.diameter, self.area, self.inertia)
        if arrays.tapered:
            self.end_diameter = np.maximum(self.raw("end_diameters"), 1e-6)
            self.end_bore = self.bore_under(self.end_diameter)
            middle = (self.diameter + self.end_diameter) / 2
            areas = section(self.end_diameter, self.end_bore).area + self.area
            self.area = (areas + 4 * section(middle, self.bore_under(middle)).area) / 6
        self.mass = arrays.material.density * (self.area * self.lengths).sum(axis=-1, keepdims=True)

    def picked(self, rows: Index) -> "Designs":
        """Some of the designs. The numbers of stacked studies are in `arrays`, and all stay."""
        held = vars(self.fixed_choices).items()
        own: Any = {name: value[rows] for name, value in held if isinstance(value, np.ndarray)}
        if self.bases is not None:  # a difference whose base is left out stands alone
            picked = np.zeros((self.count, 1), dtype=bool)
            picked[rows] = True
            own["differences"] &= picked[self.bases.row_of[rows]]
        return Designs(self.arrays, self.choices[rows], replace(self.fixed_choices, **own))

    @cached_property
    def bases(self) -> Bases | None:
        if (differences := self.fixed_choices.differences) is None:
            return None
        own = ~differences[:, 0]
        return Bases(own.nonzero()[0], own.cumsum() - 1)

    @property
    def asked_bore(self) -> Array:
        """At each segment's narrower end, before any repair."""
        narrowest = np.minimum(self.diameter, self.end_diameter)
        return np.asarray(self.raw("bores") + self.raw("bore_ratios") * narrowest)

    def bore_under(self, diameter: Array, segment: Index | None = None) -> Array:
        """The bore of each segment, or of the given ones, where the outside has this diameter."""
        if not self.arrays.hollow:
            return np.zeros(diameter.shape)
        bore, ratio = self.raw("bores"), self.raw("bore_ratios")
        if segment is not None:
            bore, ratio = gather(bore, segment), gather(ratio, segment)
        return np.asarray(
            np.minimum(np.maximum(bore + ratio * diameter, 0.0), (1 - 1e-4) * diameter)
        )

    def diameter_at(self, x: Array, segment: Index) -> Array:
        """The outside diameter at positions that lie on the given segments."""
        left = gather(self.diameter, segment)
        if not self.arrays.tapered:
            return left
        along = (x - gather(self.ends, segment)) / np.maximum(gather(self.lengths, segment), 1e-12)
        return np.asarray(left + np.clip(along, 0, 1) * (gather(self.end_diameter, segment) - left))

    def raw(self, group: str) -> Array:
        return self.values[:, self.arrays.slot[group]]

    def at(self, group: str) -> Array:
        return self.places[:, self.arrays.slot[group]]

    @cached_property
    def fillet(self) -> Array:
        """Each segment's stated or default fillet. `joints` has the one that is made."""
        default = self.arrays.default_fillet * (DEFAULT_FILLET * self.diameter)
        return np.asarray(np.maximum(self.raw("fillets") + default, 1e-9))

    @cached_property
    def widest(self) -> Array:
        """Each segment's largest diameter."""
        return np.asarray(np.maximum(self.diameter, self.end_diameter))

    @cached_property
    def largest_diameter(self) -> Array:
        return np.asarray(self.widest.max(axis=-1, keepdims=True))

    @property
    def bar_diameter(self) -> Array:
        return self.arrays.bar_diameter(self.largest_diameter)

    @cached_property
    def joints(self) -> Joints:
        left, right = self.end_diameter[:, :-1], self.diameter[:, 1:]
        right_bore, held = self.bore[:, 1:], self.fixed_choices.steps
        if held is not None and np.count_nonzero(flush := held == 0):
            right = np.where(flush, left, right)
            right_bore = self.bore_under(np.concatenate([left[:, :1], right], axis=-1))[:, 1:]
        sides = Side(left, self.end_bore[:, :-1]), Side(right, right_bore)
        slopes = None
        if self.arrays.tapered:
            slopes = (self.end_diameter - self.diameter) / np.maximum(2 * self.lengths, 1e-12)
        alike = None if self.bases is None else self.bases.row_of
        return Joints(self.arrays, *sides, self.lengths, self.raw("fillets"), slopes, alike)

    @cached_property
    def steps(self) -> Array:
        """At each joint: 1 where the shaft steps up to the right, -1 down, 0 where it is flush."""
        held = self.fixed_choices.steps
        return self.joints.steps if held is None else held

    @cached_property
    def strengths(self) -> tuple[Number, Number]:
        """Yield and ultimate strength at the `bar_diameter`; NaN where unknown."""
        bands = self.arrays.material.strengths
        table = [
            [
                np.nan if value is None else value
                for value in (b.yield_strength, b.ultimate_strength)
            ]
            for b in bands
        ] or [[np.nan, np.nan]]
        band = 0 if len(table) == 1 else self.fixed_choices.strength_band
        if isinstance(band, int):
            yielding, ultimate = table[band]
            return yielding, ultimate
        if band is None:
            band = self.arrays.strength_band(self.largest_diameter)
        yields, ultimates = (gather(columns(values), band) for values in zip(*table, strict=True))
        return yields, ultimates

    @cached_property
    def line_mass(self) -> Array:
        """Mass per length as bending and whirl count it."""
        return self.area * (self.arrays.material.density * self.study.model.shaft_mass)

    def flexibilities_of(self, diameter: Array, bore: Array) -> Array:
        """1/EI, 1/κGA and 1/GJ, along a new first axis."""
        material = self.arrays.material
        moduli = material.elastic_modulus, material.shear_modulus
        timoshenko = self.study.model.beam == "timoshenko"
        return flexibilities(diameter, bore, *moduli, timoshenko, self.arrays.square)

    @cached_property
    def flexibilities(self) -> Array:
        plain, crank = self.flexibilities_of(self.diameter, self.bore), self.study.crank
        if crank is None:
            return plain
        return throw.flexibilities(crank, self.arrays.material, self.diameter, self.lengths, plain)

    def seats(self, at: Array) -> Index:
        """The segment under each position; on a step, the smaller of the two."""
        joints, slack = self.ends.T[1:-1, :, None], SAME_PLACE * self.length
        left, right = (at - slack > joints).sum(axis=0), (at + slack >= joints).sum(axis=0)
        smaller = gather(self.end_diameter, left) <= gather(self.diameter, right)
        return np.asarray(np.where(smaller, left, right))

    @cached_property
    def mounted_seats(self) -> tuple[Index, Array]:
        """The seat of each bearing and then of each part, and its diameter."""
        at = self.places[:, self.arrays.slot["bearings"].start : self.arrays.slot["parts"].stop]
        seats = self.seats(at)
        return seats, self.diameter_at(at, seats)

    def seats_of_parts(self, parts: Sequence[int] | Index) -> tuple[Index, Array]:
        """`mounted_seats` for some of the parts."""
        first, (seats, diameters) = len(self.study.bearings), self.mounted_seats
        return seats[:, first:].take(parts, axis=-1), diameters[:, first:].take(parts, axis=-1)

    def seat_diameters(self, at: Array) -> Array:
        """The outside diameter at each position; on a step, the smaller of the two."""
        return self.diameter_at(at, self.seats(at))
