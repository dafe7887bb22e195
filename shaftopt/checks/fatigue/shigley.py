"""Fatigue by the distortion-energy criteria, and yield on the first cycle (Shigley, 9th ed.)."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from shaftopt.analysis.crank.stations import CrankStations
from shaftopt.analysis.load_cycles import LoadCycles
from shaftopt.analysis.notch_factors import Notches
from shaftopt.analysis.responses import Responses
from shaftopt.analysis.stations import Stations
from shaftopt.arrays import Array, Mask, Number, columns, gather, pick
from shaftopt.catalog.endurance import finish_with, reliability_factor, surface_constants
from shaftopt.checks.constraint import At, Constraint, Note, Term, Working, terms
from shaftopt.checks.fatigue.regimes import Regime, regimes, safety_constraint
from shaftopt.checks.limits.crank import web_terms
from shaftopt.checks.sections import section_constraint, section_terms
from shaftopt.mechanics import damage, fatigue
from shaftopt.mechanics.stress import combined
from shaftopt.study.model.fatigue import Fatigue

_Entry = tuple[str, Number, str]
_SOURCE = "Shigley, 9th ed., sections 6-9, 6-10 and 7-4"
_CRITERIA = {
    "goodman": "1/n = σa/Se + σm/Su",
    "gerber": "1/n = (σa/Se + √((σa/Se)² + 4(σm/Su)²))/2",
    "elliptic": "1/n = √((σa/Se)² + (σm/Sy)²)",
    "soderberg": "1/n = σa/Se + σm/Sy",
}
_STRESSES = "σa and σm = √((Kf M/Z + Kfa F/A)² + 3 (Kfs T/2Z)²); Se = ka kb ke Se′"
_MINER = (
    "σrev is the Se at which the criterion gives 1; N = 10⁶ (Se/σrev)^k, infinite up to Se; "
    "k = 3/lg(f Su/Se); D = Σ cycles/N; n times every stress gives D = 1, or σrev = f Su"
)
_AXIAL_LOAD_FACTOR = 0.85


def _fatigue_factors(responses: Responses, asked: Fatigue, notches: Notches) -> Array:
    """Kf = 1 + q (Kt − 1). Neuber's q is for steel; other metals have q = 1."""
    steel = responses.arrays.material.family == "steel"
    known = np.isfinite(notches.radius)
    sensitivities = []
    for stated, torsion in (
        (asked.notch_sensitivity, False),
        (asked.torsion_notch_sensitivity, True),
    ):
        q: Number = 1.0 if stated is None else stated
        if stated is None and steel:
            radius = np.where(known, notches.radius, 1.0)
            ultimate = responses.designs.strengths[1]
            q = np.where(known, fatigue.notch_sensitivity(ultimate, radius, torsion), 1.0)
        sensitivities.append(q)
    return np.array(
        [1 + sensitivities[i % 2] * (factor - 1) for i, factor in enumerate(notches.factors)]
    )


def _hub_factors(stations: Stations, ultimate: Number) -> Array:
    """Kf is the whole of Kt, or the factor from the tests of DIN 743 where that is more."""
    found = stations.hub_factors
    for hub, inside in zip(stations.hubs, stations.in_hub, strict=True):
        if tested := hub.tested_factor(ultimate):
            found = np.maximum(found, inside * tested.beta)
    return found


def _surface_factor(responses: Responses, asked: Fatigue) -> Array:
    """ka of the stated finish, or of a rougher one where a stated roughness rules that out."""
    ultimate = responses.designs.strengths[1]
    stated = [
        asked.roughness if s.roughness is None else s.roughness for s in responses.study.segments
    ]
    if all(roughness is None for roughness in stated):
        return fatigue.surface_factor(ultimate, *surface_constants(asked.surface))
    finishes = finish_with(asked.surface, columns(0.0 if rz is None else rz for rz in stated))
    a, b = np.vectorize(surface_constants)(finishes)
    return fatigue.surface_factor(ultimate, *gather(np.array([a, b]), responses.stations.segment))


def _endurance(responses: Responses, asked: Fatigue, reverses: Mask) -> list[_Entry]:
    """The endurance limit last, after the Marin factors that make it."""
    if asked.endurance_limit is not None:
        return [("Se", asked.endurance_limit, "Pa")]
    # Rotation and fluctuating torque work the whole rim; bending in one plane, only a part of it.
    whole_rim = responses.study.rotating or np.any(asked.torque_fluctuation)
    effective = np.where(reverses | whole_rim, 1.0, 0.808 if responses.arrays.square else 0.370)
    ka = _surface_factor(responses, asked)
    kb = fatigue.size_factor(effective * responses.stations.diameter)
    ke = np.vectorize(reliability_factor)(asked.reliability)
    specimen = fatigue.specimen_limit(responses.designs.strengths[1])
    factors = [("ka", ka, ""), ("kb", kb, ""), ("ke", ke, ""), ("Se′", specimen, "Pa")]
    return [*factors, ("Se", ka * kb * ke * specimen, "Pa")]


class _Stresses:
    """Von Mises stresses at each level of load, with the fatigue notch factors in them."""

    def __init__(self, responses: Responses, cycles: LoadCycles) -> None:
        self.cycles, asked = cycles, cycles.fatigue
        self.responses, self.asked, self.stations = responses, asked, responses.stations
        stations = self.stations
        self.yielding, self.ultimate = responses.designs.strengths
        self.kf = kf = np.maximum(
            _fatigue_factors(responses, asked, stations.notches),
            _fatigue_factors(responses, asked, stations.keyways),
        )
        if stations.hubs:
            self.kf = kf = np.maximum(kf, _hub_factors(stations, self.ultimate))
        area, modulus = stations.section
        unit = (kf / np.array([modulus, 2 * modulus, area]))[:, None]
        if isinstance(stations, CrankStations):
            bending, shear = unit[0] * stations.moment, unit[1] * stations.torque
            self.peak = combined("von-mises", *stations.with_webs(bending, shear, kf))
            self.alternating, self.mean = self.peak, np.zeros_like(self.peak)
        else:
            self.alternating = _von_mises(unit * cycles.amplitude, _AXIAL_LOAD_FACTOR)
            self.mean = _von_mises(unit * np.abs(cycles.mean))
            self.peak = _von_mises(unit * cycles.peak)
        self.marin = _endurance(responses, asked, np.asarray(cycles.opposed.any(axis=(0, 1))))
        fraction = asked.strength_fraction
        self.fraction = damage.strength_fraction(self.ultimate) if fraction is None else fraction
        self.line = damage.SNLine(self.fraction * self.ultimate, self.marin[-1][1])

    def inverse_safety(self, regime: Regime) -> Array:
        """1/n, as (rows of the regime, designs, sections)."""
        loads = self.asked.criterion, self.alternating[regime.levels], self.mean[regime.levels]
        static = self.yielding, self.ultimate
        if regime.cycles is None:
            return regime.counted * fatigue.fatigue_utilisation(
                *loads, self.line.endurance, *static
            )
        return damage.spectrum_utilisation(*loads, regime.cycles, self.line, *static)[None]

    def notch_terms(self, at: At) -> tuple[Term, ...]:
        stations, kf = self.stations, self.kf
        if isinstance(stations, CrankStations) and stations.on_web[at[1:]]:
            return web_terms(stations, kf, at)
        found = [("Kf", kf[0], ""), ("Kfs", kf[1], ""), ("s", self.asked.torque_fluctuation, "")]
        if pick(stations.tension, at):
            found.append(("Kfa", kf[2], ""))
        if pick(stations.whirl_moment, at):
            found.append(("Mw", stations.whirl_moment, "N*m"))
        return section_terms(self.responses, at) + terms(at, *found)

    def working(self, regime: Regime, at: At) -> Working:
        levels = np.arange(len(self.alternating))[regime.levels]
        level = levels[at[0]]
        if regime.cycles is not None:
            level = levels[self._reversed(regime)[:, at[1], at[2]].argmax()]
        here = (int(level), at[1], at[2])
        reversal = level == len(self.peak)
        found = self.notch_terms((0, at[1], at[2]) if reversal else here)
        if reversal:
            (ma, ta, fa), (mm, tm, fm) = self.cycles.amplitude, self.cycles.mean
            found += terms(here, ("Ma", ma, "N*m"), ("Mm", mm, "N*m"), ("Ta", ta, "N*m"))
            found += terms(here, ("Tm", tm, "N*m"), ("Fa", fa, "N"), ("Fm", fm, "N"))
        found += terms(here, ("σa", self.alternating, "Pa"), ("σm", self.mean, "Pa"), *self.marin)
        found += terms(here, ("Su", self.ultimate, "Pa"), ("Sy", self.yielding, "Pa"))
        formula = self._formula(bool(reversal), bool(pick(self.stations.whirl_moment, at)))
        if regime.cycles is None:
            return Working(formula, found, _SOURCE)
        found += self._damage_terms(regime, regime.cycles, at)
        return Working(f"{formula}; {_MINER}", found, f"{_SOURCE}; 6-8 and 6-15 (Miner's rule)")

    def _formula(self, reversal: bool, whirls: bool) -> str:
        study = self.responses.study
        if study.crank:
            return "σa = √(σ² + 3τ²) as for strength, with Kf and Kfs; Se = ka kb ke Se′; n = Se/σa"
        loads = "Ma = bending_fluctuation × M, Mm = M"
        if study.rotating:
            loads = f"Ma = (1 + s) M{' + Mw' * whirls}, Mm = 0"
        loads += "; Ta = s T, Tm = T; Fa = s F/0.85, Fm = F"
        if reversal:
            loads = "Amplitudes and means span the continuous cases; Fa counts over 0.85"
        return f"{loads}; {_STRESSES}; {_CRITERIA[self.asked.criterion]}"

    def _reversed(self, regime: Regime) -> Array:
        stresses = self.alternating[regime.levels], self.mean[regime.levels]
        return damage.reversed_stress(self.asked.criterion, *stresses, self.yielding, self.ultimate)

    def _damage_terms(self, regime: Regime, cycles: Array, at: At) -> tuple[Term, ...]:
        stress = self._reversed(regime)
        life = self.line.life(stress)
        found = terms(at, ("f", self.fraction, ""), ("k", self.line.slope, ""))
        for row, level in enumerate(np.arange(len(self.alternating))[regime.levels]):
            of = f" ({self.cycles.level_name(level)})" if len(stress) > 1 else ""
            entries = (f"σrev{of}", stress, "Pa"), (f"cycles{of}", cycles, ""), (f"N{of}", life, "")
            found += terms((row, at[1], at[2]), *entries)
        return found + terms(at, ("Σ cycles/N", (cycles / life).sum(axis=0), ""))


def _von_mises(stresses: Array, axial_load_factor: float = 1.0) -> Array:
    return combined("von-mises", stresses[0] + stresses[2] / axial_load_factor, stresses[1])


def endless(responses: Responses, cycles: LoadCycles) -> Array:
    """1/n of each level, were it to come without end."""
    return _Stresses(responses, cycles).inverse_safety(Regime("", slice(None)))


def constraints(responses: Responses, asked: Fatigue) -> Iterator[Constraint]:
    stations = responses.stations
    stresses = _Stresses(responses, LoadCycles(stations, asked))
    for regime in regimes(stresses.cycles):
        yield safety_constraint(
            stations,
            f"fatigue ({asked.criterion})",
            stresses.inverse_safety(regime),
            asked.safety_factor,
            stations.describe,
            partial(stresses.working, regime),
            stations.segment,
            regime.name,
        )
    strength = stresses.ultimate if responses.arrays.material.brittle else stresses.yielding

    def working(at: At) -> Working:
        given = terms(at, ("Sy", strength, "Pa"), ("n", asked.against_yield, ""))
        formula = "σ′ from Ma + Mm and Ta + Tm; allowable = Sy / n"
        return Working(formula, stresses.notch_terms(at) + given, _SOURCE)

    allowable = strength / asked.against_yield
    yield section_constraint(
        responses, "first-cycle yield", "Pa", stresses.peak, allowable, working
    )


def notes(responses: Responses, asked: Fatigue) -> Iterator[Note]:
    material = responses.arrays.material
    yield Note(
        "assumption",
        "For fatigue, the stated fluctuations take the place of the shock factors. The shaft runs "
        "at room temperature, with no corrosion.",
    )
    if responses.study.crank:
        yield Note("assumption", "For fatigue, a crank's peak stress counts as fully reversed.")
    if None in (asked.notch_sensitivity, asked.torsion_notch_sensitivity):
        estimate = (
            "Neuber's, or 1 where the radius is unknown" if material.family == "steel" else "1"
        )
        yield Note("assumption", f"A notch sensitivity that is not stated is {estimate}.")
    if responses.arrays.hubs:
        yield Note(
            "assumption",
            "In fatigue, a hub without a key has Kf of at least 2, or the factor that DIN 743 "
            "gives for a press fit or a spline if that is more.",
        )
    if material.family != "steel" and asked.endurance_limit is None:
        yield Note(
            "unchecked",
            f"The endurance limit of {material.name}: the estimate that was used holds for carbon "
            "and alloy steel. State fatigue.endurance_limit.",
        )
    if asked.finite:
        fraction = (
            "" if asked.strength_fraction else ", with f estimated from the ultimate strength"
        )
        yield Note(
            "assumption",
            f"The S-N line runs from f Su at 10³ cycles to Se at 10⁶{fraction}. Damage adds up by "
            "Miner's rule to 1, and a stress below Se does none.",
        )
