"""Slope and deflection at bearings and parts, and the largest deflection anywhere."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from shaftopt.analysis.responses import Responses
from shaftopt.analysis.statics import NEGLIGIBLE_THRUST, resultant
from shaftopt.arrays import Array, Index, columns, gather, pick
from shaftopt.caching import kept
from shaftopt.checks.constraint import At, Constraint, Note, Working, terms
from shaftopt.study.model.bearings import Bearing
from shaftopt.study.model.parts import Part
from shaftopt.study.model.study import Study

_SOURCE = "Beam equations θ′ = M/EI and w′ = θ − V/κGA, integrated exactly"


class Spots(NamedTuple):
    """The bearings and parts that state one kind of limit."""

    names: list[str]
    places: Index
    limits: Array


def limited(responses: Responses, key: str) -> Spots:
    """Those that state `max_slope`, or `max_deflection`."""
    spots = _stated(responses.study)[key]
    return spots._replace(places=spots.places + responses.arrays.slot["bearings"].start)


@kept
def _stated(study: Study) -> dict[str, Spots]:
    """By key, with places counted from the first bearing."""
    things: list[Bearing | Part] = [*study.bearings, *study.parts]
    found = {}
    for key in ("max_slope", "max_deflection"):
        places = [i for i, thing in enumerate(things) if getattr(thing, key) is not None]
        limits = columns(getattr(things[i], key) for i in places)
        found[key] = Spots([things[i].name for i in places], np.array(places, dtype=int), limits)
    return found


def constraints(responses: Responses) -> Iterator[Constraint]:
    if not responses.study.bearings:
        return
    for kind, unit, symbol in (("slope", "rad", "θ"), ("deflection", "m", "w")):
        spots = limited(responses, f"max_{kind}")
        if spots.names:
            yield _at_spots(responses, kind, unit, symbol, spots)
    limit = responses.study.limits.deflection
    if limit is not None:
        x, planes = responses.statics.peak_deflection
        value = resultant(planes)
        yield Constraint(
            "deflection",
            "m",
            value,
            limit,
            value / limit,
            lambda at: "largest anywhere",
            partial(_working, responses, "w", "m", planes),
            position=partial(pick, x),
        )


def _at_spots(responses: Responses, kind: str, unit: str, symbol: str, spots: Spots) -> Constraint:
    statics = responses.statics
    field = statics.rotation if kind == "slope" else statics.deflection
    planes = gather(field, statics.mesh.node_of.take(spots.places, axis=-1))
    value = resultant(planes)
    return Constraint(
        kind,
        unit,
        value,
        spots.limits,
        value / spots.limits,
        lambda at: spots.names[at[2]],
        partial(_working, responses, symbol, unit, planes),
        names=spots.names,
        position=lambda at: float(responses.designs.places[at[1], spots.places[at[2]]]),
    )


def _working(responses: Responses, symbol: str, unit: str, planes: Array, at: At) -> Working:
    given = terms(
        at,
        ("E", responses.arrays.material.elastic_modulus, "Pa"),
        (f"{symbol}y", planes[0], unit),
        (f"{symbol}z", planes[1], unit),
    )
    return Working(f"{symbol} = √({symbol}y² + {symbol}z²)", given, _SOURCE)


def notes(responses: Responses) -> Iterator[Note]:
    study = responses.study
    if not study.bearings:
        yield Note("unchecked", "There are no bearings, so bending and whirl were not checked.")
        return
    model = study.model
    beam = "Timoshenko" if model.beam == "timoshenko" else "Euler-Bernoulli"
    weights = "left out"
    if model.gravity:
        weights = f"along {model.gravity}" + ("" if model.shaft_mass else ", without the shaft's")
    supports = "" if responses.arrays.supports.clamps else " that carry no moment"
    yield Note(
        "assumption",
        f"{beam} beam on point supports{supports}. Weights: {weights}. Hubs do not "
        "stiffen the shaft, and each load acts at one point.",
    )
    if responses.designs.steps.any():
        counts = "counts" if model.step_flexibility else "is left out"
        yield Note("assumption", f"The local flexibility of each step {counts}.")
    if (ratios := responses.buckling_ratio) is not None and (ratios > NEGLIGIBLE_THRUST[0]).any():
        ratio = float(ratios.max())
        text = f"Compression of {ratio:.1%} of the buckling load amplifies moments and deflections."
        yield Note("assumption", text)
