"""The bearings and the parts of one judged design, under each load case."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from shaftopt.analysis.bearings.selection import selected_life
from shaftopt.analysis.mounted import Mounting
from shaftopt.analysis.responses import Responses
from shaftopt.analysis.statics import resultant
from shaftopt.arrays import Array, pick
from shaftopt.checks.limits import bearing_life
from shaftopt.results.records import BearingResult, CaseResult, HeldBy, PartResult
from shaftopt.results.shape import length


def case_results(mounting: Mounting) -> tuple[CaseResult, ...]:
    places = _places(mounting)
    return tuple(_case(mounting, case, places) for case in range(len(mounting.study.cases)))


def _places(mounting: Mounting) -> dict[str, dict[str, Any]]:
    """By name, the fields that say where a bearing or a hub is, and what holds it."""
    found: dict[str, dict[str, Any]] = {}
    for index, item in enumerate(mounting.items):
        found[item.name] = {"segment": int(item.seat.segment[0, 0])}
        if item.end[0, 0] > item.start[0, 0]:
            holders = (mounting.holder(index, side) for side in (0, 1))
            found[item.name] |= {
                "from_m": length(item.start[0, 0]),
                "to_m": length(item.end[0, 0]),
                "held_by": HeldBy(*(each[0] if each else None for each in holders)),
            }
    return found


def _known(value: Array) -> float | None:
    return number if math.isfinite(number := float(value.item())) else None


def _bent(responses: Responses) -> tuple[Array, Array, Array]:
    """The slope at the bearings and at the parts, and the deflection at the parts."""
    statics = responses.statics
    slope, deflection = resultant(statics.rotation), resultant(statics.deflection)
    return (
        statics.at(slope, "bearings"),
        statics.at(slope, "parts"),
        statics.at(deflection, "parts"),
    )


def _case(mounting: Mounting, case: int, places: dict[str, dict[str, Any]]) -> CaseResult:
    responses, study, designs = mounting.responses, mounting.study, mounting.designs
    statics, loads = responses.statics, responses.arrays.loads
    bent = statics.bending
    at_bearings, at_parts, deflection = (e[case, 0].tolist() for e in responses.share_of(_bent))
    couples = np.zeros((2, len(study.bearings)))
    couples[:, responses.arrays.supports.clamps] = bent.clamp_couples[:, case, 0]
    thrusts = {item.name: item.thrust for item in mounting.items}
    bearings = (
        BearingResult(
            bearing.name,
            length(designs.at("bearings")[0, i]),
            pick(thrusts[bearing.name], (case, 0, 0)) + 0.0,
            float(bent.reactions[0, case, 0, i]),
            float(bent.reactions[1, case, 0, i]),
            at_bearings[i],
            my_nm=-float(couples[1, i]),
            mz_nm=float(couples[0, i]),
            type=bearing.type,
            **places[bearing.name],
        )
        for i, bearing in enumerate(study.bearings)
    )
    seats = designs.mounted_seats[0][0, len(study.bearings) :].tolist()
    parts = tuple(
        PartResult(
            *(part.name, part.kind, length(designs.at("parts")[0, i])),
            fx_n=float(loads.fx[case, 0, i]),
            fy_n=float(loads.fy[case, 0, i]),
            fz_n=float(loads.fz[case, 0, i]),
            torque_nm=float(loads.torque[case, 0, i]),
            slope_rad=at_parts[i],
            deflection_m=deflection[i],
            **places.get(part.name, {"segment": seats[i]}),
        )
        for i, part in enumerate(study.parts)
    )
    rated = tuple(_rated(mounting, i, case, each) for i, each in enumerate(bearings))
    return CaseResult(study.cases[case].name, rated, parts)


def _rated(mounting: Mounting, index: int, case: int, result: BearingResult) -> BearingResult:
    study = mounting.study
    if not bearing_life.judged(study):
        return result
    bearing, chosen = study.bearings[index], mounting.responses.bearing_selection.bearings[index]
    needed = None
    if study.limits.bearing_life is not None:
        needed = float(bearing_life.needed(study, bearing, chosen).max())
    return replace(
        result,
        rating_needed_n=needed,
        designation=bearing_life.designation(bearing, chosen),
        life_h=_known(selected_life(bearing, chosen) / 3600),
        outer_diameter_m=_known(chosen.rows.outer),
        mass_kg=_known(chosen.rows.mass),
        dynamic_rating_n=_known(chosen.rows.rating),
        equivalent_load_n=pick(chosen.rating.load, (case, 0, 0)),
        static_safety=_known(chosen.rows.static_rating / chosen.rating.static_load.max()),
    )
