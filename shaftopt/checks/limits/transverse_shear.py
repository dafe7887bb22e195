"""Shear stress on the neutral axis, which can govern a short span or a thin tube."""

from collections.abc import Iterator

import numpy as np

from shaftopt.analysis.responses import Responses
from shaftopt.analysis.statics import resultant
from shaftopt.arrays import Array, Number, pick
from shaftopt.checks.constraint import At, Constraint, Note, Working, terms
from shaftopt.checks.limits.strength import applying
from shaftopt.mechanics.stress import combined, shear_peak

_SHOWN = 0.5  # the utilisation from which it is listed
_WITH_TORQUE = 1.05  # the utilisation from which the sum with torsion is named


def _judged(responses: Responses) -> bool:
    return bool(responses.study.bearings) and not responses.study.crank


def _allowable(responses: Responses) -> Number:
    """The least pure shear stress that any strength limit allows."""
    found: Number = np.inf
    for each in applying(responses):
        found = np.minimum(found, each.allowable / combined(each.theory, 0.0, 1.0))
    asked, reference = responses.study.fatigue, responses.arrays.material.reference
    if asked and asked.method == "din-743" and reference:
        strength = reference[0].value * reference[0].size_factor(responses.designs.bar_diameter)
        found = np.minimum(found, strength / (np.sqrt(3) * asked.against_yield))
    return found


def _stress(responses: Responses) -> tuple[Array, Array, Number]:
    """The stress at every section, with its shear force and its peak over the mean."""
    stations = responses.stations
    bore_ratio = stations.bore / stations.diameter if responses.arrays.hollow else 0.0
    peak = 1.5 if responses.arrays.square else shear_peak(bore_ratio)
    force = resultant(stations.shear)
    return responses.study.limits.bending_shock * peak / stations.section[0] * force, force, peak


def constraints(responses: Responses) -> Iterator[Constraint]:
    """One column holds the worst section, since few designs come near this limit."""
    if not _judged(responses):
        return
    stations, allowable = responses.stations, _allowable(responses)
    stress, force, peak = _stress(responses)
    worst = stress.max(axis=-1, keepdims=True)

    def section(at: At) -> At:
        return at[0], at[1], int(stress[at[:2]].argmax())

    def working(at: At) -> Working:
        shock = responses.study.limits.bending_shock
        given = ("V", force, "N"), ("A", stations.section[0], "m^2"), ("k", peak, "")
        return Working(
            "τ = k Km V/A ≤ the pure shear that the strength limits allow",
            terms(section(at), *given, ("Km", shock, "")),
            "V Q/(I b) on the neutral axis (Shigley, 9th ed., section 3-11)",
        )

    used = worst / allowable
    yield Constraint(
        *("transverse shear", "Pa", worst, allowable, used),
        lambda at: stations.segment_name(section(at)),
        working,
        rows=np.where(used.max(axis=0) > _SHOWN, 0, -1),
        position=lambda at: pick(stations.x, section(at)),
    )


def _with_torsion(responses: Responses) -> Array:
    """The share of the allowable that both take together, where each passes alone."""
    stations, study = responses.stations, responses.study
    torsion = study.limits.torsion_shock * stations.torque / (2 * stations.section[1])
    shear, allowable = _stress(responses)[0], _allowable(responses)
    apart = np.maximum(shear, torsion) <= allowable
    return np.asarray((apart * (shear + torsion) / allowable).max(axis=0))


def notes(responses: Responses) -> Iterator[Note]:
    if not _judged(responses):
        return
    used = responses.share_of(_with_torsion)[0]
    if used.max() > _WITH_TORQUE:
        name = responses.stations.segment_name((0, 0, int(used.argmax())))
        yield Note(
            "unchecked",
            f'Transverse shear and torsion together in "{name}": they add on one side of the '
            f"neutral axis, to {used.max():.0%} of the allowable, and each was judged alone.",
        )
