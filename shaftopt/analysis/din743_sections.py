"""What some sections of a shaft bear by DIN 743, and every factor on the way there."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from shaftopt.analysis.stations import Stations
from shaftopt.arrays import Array, Index, Mask, Number, columns, gather
from shaftopt.caching import cached_property
from shaftopt.catalog.endurance import usual_roughness
from shaftopt.mechanics.din743 import influences, notches, safety
from shaftopt.mechanics.din743.influences import by_kind
from shaftopt.study.model.fatigue import Fatigue
from shaftopt.study.model.study import Study

NEIGHBOURS = "g{}"
_ONE = by_kind(1.0, 1.0, 1.0)


class Basis(NamedTuple):
    """Where the factor of one kind of notch comes from, for the calculation sheet."""

    formula: str
    standing: str  # how well it is confirmed


def segment_roughness(study: Study, asked: Fatigue) -> list[float]:
    """The Rz of each segment: its own, or the study's, or the usual one of the finish."""
    usual = usual_roughness(asked.surface) if asked.roughness is None else asked.roughness
    return [usual if segment.roughness is None else segment.roughness for segment in study.segments]


class NotchGroup:
    """Notches of one kind, at the columns `at` of the stations, where they are `present`.

    Arrays are (designs, columns of the group), after an axis for the kinds of stress if any.
    One of the methods that return the group must be called to give it its notch factor.
    """

    def __init__(
        self,
        stations: Stations,
        asked: Fatigue,
        basis: Basis,
        at: Index,
        names: Sequence[str],
        present: Mask | None = None,
        large: Array | None = None,
        d: Array | None = None,
        one_notch: bool = False,
    ) -> None:
        """`large` is D, the larger diameter at the notch, and `d` the one that carries the load."""
        self.asked, self.basis, self.at, self.names = asked, basis, at, names
        self.d = stations.diameter[:, at] if d is None else d
        self.large = stations.outer[:, at] if large is None else large
        self.bore = stations.bore[:, at]
        self.present = np.ones(self.d.shape, dtype=bool) if present is None else present
        self.one_notch = one_notch  # all its columns belong to the same notch
        self.section = notches.section(self.d, self.bore)
        finishes = columns(segment_roughness(stations.arrays.study, asked))
        self.roughness = gather(finishes, stations.segment[:, at])
        self.effective_diameter = self._effective_diameter(stations)
        reference = stations.arrays.material.reference
        assert reference is not None  # the reader refuses any other material
        self.reference = [each.value for each in reference]  # σS(dB) and σB(dB)
        self.size_factors = [each.size_factor(self.effective_diameter) for each in reference]
        self.ultimate: Array = self.size_factors[1] * self.reference[1]
        self.yield_strength = np.minimum(self.size_factors[0] * self.reference[0], self.ultimate)
        self.geometry: dict[str, Number] = {}  # further lengths, by their symbols
        self.factors: dict[str, Array] = {}  # what leads to β; "{}" in a symbol stands for the kind
        self.beta, self.yield_increase = _ONE, _ONE
        self.roughness_factor: Array = _ONE

    def _effective_diameter(self, stations: Stations) -> Array:
        stated = self.asked.heat_treatment_diameter
        if stated is None:
            return self.large
        bar = stations.designs.bar_diameter if isinstance(stated, str) else stated
        return np.maximum(self.large, bar)

    def unnotched(self) -> Self:
        self.roughness_factor = influences.roughness_factor(self.roughness, self.ultimate)
        return self

    def by_elastic_factor(self, alpha: Array) -> Self:
        """β = α: a notch that the standard does not cover gets no credit for support."""
        self.beta = self.factors["α{}"] = alpha
        return self.unnotched()

    def by_form_factor(
        self, form: notches.FormFactor, least: Number, radius: Number, depth: Number | None = None
    ) -> Self:
        """β = α/n, with α at least `least`. A notch with a `depth` runs round the shaft."""
        form = form._replace(alpha=np.fmax(form.alpha, least))
        support = notches.support_number(form, self.yield_strength, self.asked.hard_surface)
        self.factors |= {"α{}": form.alpha, "G′{} × 1 mm": form.gradient * 1e-3, "n{}": support}
        self.beta, self.geometry["r"] = form.alpha / support, radius
        if depth is not None:
            self.geometry["t"] = depth
            self._raise_yield(form.alpha)
        return self.unnotched()

    def by_tests(
        self, tested: notches.TestedFactor, roughness: float | None = None, most: Number = np.inf
    ) -> Self:
        """β from specimens. Only a groove's have a known `roughness`; elsewhere KF is 1."""
        beta, specimen, part = notches.at_size(tested, self.d)
        self.factors |= {"β{}(dBK)": tested.beta, "K3{}(dBK)": specimen, "K3{}(d)": part}
        self.beta, self.geometry["dBK"] = np.clip(beta, 1.0, most), tested.specimen
        if roughness is not None:
            own, tested_with = (
                influences.roughness_factor(rz, self.ultimate) for rz in (self.roughness, roughness)
            )
            self.roughness_factor = own / tested_with
            self._raise_yield(np.minimum(tested.beta, self.beta))
        return self

    def raised_by(self, gain: Array) -> None:
        """For notches so close to others that the standard's single notch does not cover them."""
        self.factors[NEIGHBOURS] = gain
        self.beta = self.beta * gain

    def _raise_yield(self, factors: Array) -> None:
        if not self.asked.hard_surface:
            self.yield_increase = influences.yield_increase(factors)

    @cached_property
    def geometric_size_factor(self) -> Array:
        return influences.geometric_size_factor(self.d)

    @cached_property
    def static_support(self) -> Array:
        return influences.static_support(self.bore > 0, self.asked.hard_surface)

    @cached_property
    def strengths(self) -> safety.Strengths:
        total = safety.total_factor(
            self.beta,
            self.geometric_size_factor,
            self.roughness_factor,
            self.asked.hardening_factor,
        )
        support = self.static_support * self.yield_increase
        return safety.strengths(total, self.ultimate, self.yield_strength, support)

    def stresses(self, loads: Array) -> Array:
        """Nominal stresses, from loads as (kinds, levels, designs, every section)."""
        return np.asarray(loads[..., self.at] / self.section[:, None])
