"""Static strength, under every allowable and safety factor that the study states."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from shaftopt.analysis.crank.stations import CrankStations
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array, Number, gather, pick
from shaftopt.checks.constraint import At, Constraint, Note, Working, terms
from shaftopt.checks.criteria import KEYWAY_DERATING, Criterion, criteria
from shaftopt.checks.limits.crank import WEB_STRESSES, web_terms
from shaftopt.checks.sections import section_constraint, section_terms
from shaftopt.mechanics.stress import column_factor, combined

_FORMULAS = {
    "max-shear": "τmax = √((σ/2)² + τ²)",
    "max-normal": "σmax = σ/2 + √((σ/2)² + τ²)",
    "von-mises": "σ′ = √(σ² + 3τ²)",
}


class Stresses(NamedTuple):
    normal: Array
    shear: Array
    factors: Array
    column: Number


def applying(responses: Responses) -> list[Criterion]:
    brittle = responses.arrays.material.brittle
    return criteria(responses.study.limits, *responses.designs.strengths, brittle)


def stresses(responses: Responses, shafting_code: bool) -> Stresses:
    """σ = Kt (Km M c/I + α |F|/A) and τ = Kts Ks T c/J at every section."""
    stations, limits = responses.stations, responses.study.limits
    factors = stations.unkeyed_factors if shafting_code else stations.all_factors
    area, modulus = stations.section
    # The code's column factor stands for the amplification of bending under thrust.
    moment = stations.first_order_moment if shafting_code else stations.moment
    normal = factors[0] * limits.bending_shock / modulus * moment
    if responses.study.unbalance:
        normal = normal + factors[0] / modulus * stations.run_up_moment
    shear = factors[1] * (limits.torsion_shock / 2) / modulus * stations.torque
    column: Number = 1.0
    if stations.thrust:
        if shafting_code:
            column = np.where(stations.tension < 0, _column_factor(responses), 1.0)
        normal = normal + factors[2] * column / area * np.abs(stations.tension)
    if isinstance(stations, CrankStations):
        shocks = limits.bending_shock, limits.torsion_shock
        normal, shear = stations.with_webs(normal, shear, factors, shocks)
    return Stresses(normal, shear, factors, column)


def _column_factor(responses: Responses) -> Array:
    """α over the span that holds each section; an overhang counts as twice its length."""
    designs, stations = responses.designs, responses.stations
    supports = np.sort(designs.at("bearings"), axis=-1)
    overhangs = supports[:, :1] - designs.ends[:, :1], designs.ends[:, -1:] - supports[:, -1:]
    between = supports[:, 1:] - supports[:, :-1]
    spans = np.concatenate([2 * overhangs[0], between, 2 * overhangs[1]], axis=-1)
    span = (stations.middle > supports.T[..., None]).sum(axis=0)
    area, modulus = stations.section
    slenderness = gather(spans, span) / np.sqrt(modulus * stations.diameter / 2 / area)
    stated = designs.strengths[0]
    yielding = np.where(np.isnan(stated), 430e6, stated)  # steel of unstated grade
    return column_factor(slenderness, yielding, responses.arrays.material.elastic_modulus)


def constraints(responses: Responses) -> Iterator[Constraint]:
    limits = applying(responses)
    found = {code: stresses(responses, code) for code in {c.shafting_code for c in limits}}
    for criterion in limits:
        stress = found[criterion.shafting_code]
        allowable = criterion.allowable
        if criterion.shafting_code:
            allowable = allowable * np.where(responses.stations.keyed, KEYWAY_DERATING, 1.0)
        value = combined(criterion.theory, stress.normal, stress.shear)
        working = partial(_working, responses, criterion, stress)
        yield section_constraint(responses, criterion.kind, "Pa", value, allowable, working)


def largest_stresses(responses: Responses) -> tuple[Array, Array]:
    """The largest shear and normal stress of each design, with all their factors."""
    found = [
        stresses(responses, code)
        for code in {c.shafting_code for c in applying(responses)} or {False}
    ]
    shear, normal = (
        np.max([combined(theory, s.normal, s.shear).max(axis=(0, 2)) for s in found], axis=0)
        for theory in ("max-shear", "max-normal")
    )
    return shear, normal


def _working(responses: Responses, criterion: Criterion, stress: Stresses, at: At) -> Working:
    stations, limits = responses.stations, responses.study.limits
    counted = stations.first_order_moment if criterion.shafting_code else stations.moment
    moment = pick(limits.bending_shock, at) * pick(counted, at)
    equivalent = float(np.hypot(moment, pick(limits.torsion_shock, at) * pick(stations.torque, at)))
    entries: list[tuple[str, Number, str]] = [
        ("Km", limits.bending_shock, ""),
        ("Ks", limits.torsion_shock, ""),
        ("Kt", stress.factors[0], ""),
        ("Kts", stress.factors[1], ""),
    ]
    bending, axial = "Km M", ""
    if responses.study.unbalance:
        bending = "(Km M + Mu)"
        entries.append(("Mu", stations.run_up_moment, "N*m"))
    if pick(stations.tension, at):
        axial = " + Kta α |F|/A"
        entries += [("Kta", stress.factors[2], ""), ("α", stress.column, "")]
    entries += [("σ", stress.normal, "Pa"), ("τ", stress.shear, "Pa")]
    entries += [("Te", equivalent, "N*m"), ("Me", (moment + equivalent) / 2, "N*m")]
    for symbol, strength in zip(("Sy", "Su"), responses.designs.strengths, strict=True):
        if symbol in criterion.strengths:
            entries.append((symbol, strength, "Pa"))
    basis = criterion.basis
    if criterion.safety_factor is not None:
        entries.append(("n", criterion.safety_factor, ""))
    if criterion.shafting_code and pick(stations.keyed, at):
        basis += " × 0.75 for the keyway"
    if isinstance(stations, CrankStations) and stations.on_web[at[1:]]:
        others = (entry for entry in entries if entry[0] not in ("Kt", "Kts", "Te", "Me"))
        formula = f"{WEB_STRESSES}; {_FORMULAS[criterion.theory]}; allowable = {basis}"
        given = web_terms(stations, stress.factors, at) + terms(at, *others)
        return Working(formula, given, criterion.source)
    formula = (
        f"σ = Kt {bending}/Z{axial}; τ = Kts Ks T/(2Z); {_FORMULAS[criterion.theory]}; "
        f"allowable = {basis}; Te = √((Km M)² + (Ks T)²); Me = (Km M + Te)/2"
    )
    return Working(
        formula, section_terms(responses, at, counted) + terms(at, *entries), criterion.source
    )


def notes(responses: Responses) -> Iterator[Note]:
    yield Note(
        "assumption",
        "Stress is elastic and taken at the surface, on both sides of every step and load and at "
        "each peak of the moment. Transverse shear is judged apart, with no notch factor.",
    )
    if responses.arrays.keyed and any(c.shafting_code for c in applying(responses)):
        yield Note("assumption", "Under the ASME allowables a keyway takes 25% off, and no Kt.")
    if responses.arrays.hubs and applying(responses):
        yield Note(
            "assumption",
            "For static strength, a press fit or a clamp has Kt = 2 and Kts = 1.3. A spline or "
            "gear teeth in the shaft have 2 for both, on the root diameter. These are estimates.",
        )
    if responses.study.rotating and responses.study.fatigue is None:
        yield Note("assumption", "Fatigue is not checked; add a [fatigue] table to check it.")
