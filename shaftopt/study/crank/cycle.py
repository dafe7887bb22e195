"""The positions at which a crank is judged, and the mean torque of its cycle."""

import math
from typing import NamedTuple

import numpy as np

from shaftopt.arrays import Array, Number, distinct
from shaftopt.mechanics.crank import pin_forces, piston_acceleration
from shaftopt.study.parsing.draft import Draft
from shaftopt.study.parsing.fields import Fields

_COARSE, _FINE = 10.0, 1.0  # degrees
_NEAR_A_PEAK = 0.97
_OFF_THE_CHORD = 0.002  # of the peak pressure


class Cycle(NamedTuple):
    """One entry a position; the first has the highest pressure."""

    angles: tuple[float, ...]
    pressures: tuple[float, ...]
    speeds: tuple[float, ...]
    mean_torque: float | None  # of the gas; peak pressures do not tell it


def read_cycle(draft: Draft, fields: Fields, band: tuple[float, float]) -> Cycle | None:
    """Loads are linear in the square of the speed, so the two ends of the band bound them."""
    period = 720.0 if fields["cycle"] == "four-stroke" else 360.0
    speeds = sorted(set(band), reverse=True)
    mean = None
    if fields["pressure_table"] is None:
        gas = [(0.0, fields["peak_pressure"])]
        gas.append((math.degrees(fields["torque_angle"]), fields["torque_pressure"]))
        found = [(angle, pressure, speed) for speed in speeds for angle, pressure in gas]
        found += [(angle, 0.0, speeds[0]) for angle in np.arange(0.0, 360.0, _COARSE).tolist()]
    else:
        if (table := _table(draft, fields, period)) is None:
            return None
        found = [row for speed in speeds for row in _positions(fields, *table, period, speed)]
        angles = np.arange(0.0, period, 0.25)
        pressures = np.interp(angles, *table, period=period)
        mean = float(_forces(fields, angles, pressures, 0.0)[1].mean()) * fields["stroke"] / 2
    first = max(range(len(found)), key=lambda index: abs(found[index][1]))
    found.insert(0, found.pop(first))
    degrees, pressure, speed = zip(*found, strict=True)
    return Cycle(tuple(map(math.radians, degrees)), pressure, speed, mean)


def _table(draft: Draft, fields: Fields, period: float) -> tuple[Array, Array] | None:
    rows = fields["pressure_table"]
    angles = np.degrees([row["angle"] for row in rows]).round(9)
    pressures = np.array([row["pressure"] for row in rows])
    cycle = f"a {fields['cycle']} cycle ({period:g} deg)"
    if len(rows) < 4:
        error = "needs at least four rows."
    elif (np.diff(angles) <= 0).any():
        error = f"must rise in angle, and row {int((np.diff(angles) <= 0).argmax()) + 2} does not."
    elif not 0.75 * period <= (span := angles[-1] - angles[0]) <= period:
        error = f"spans {span:g} deg, and must cover {cycle}. Check the rows, and cycle."
    elif span == period and not math.isclose(pressures[0], pressures[-1]):
        error = f"gives two pressures for one position: its ends are {cycle} apart."
    else:
        keep = len(rows) - (span == period)
        return angles[:keep] % period, pressures[:keep]
    draft.refuse(("crank", "pressure_table"), f"pressure_table {error}", quoted=False)
    return None


def _forces(fields: Fields, degrees: Array, pressure: Number, speed: float) -> tuple[Array, Array]:
    angle, radius, rod = np.radians(degrees), fields["stroke"] / 2, fields["rod_length"]
    inertia = fields["reciprocating_mass"] * piston_acceleration(angle, radius, rod, speed)
    return pin_forces(pressure * math.pi / 4 * fields["bore"] ** 2 - inertia, angle, radius, rod)


def _positions(
    fields: Fields, rows: Array, stated: Array, period: float, speed: float
) -> list[tuple[float, float, float]]:
    """Every 10°, every 1° near the peaks of force and torque, and each corner of the table."""
    angles = distinct(np.concatenate([np.arange(0.0, period + _FINE, _FINE), rows]))
    pressures = np.interp(angles, rows, stated, period=period)
    radial, tangential = _forces(fields, angles, pressures, speed)
    keep = angles % _COARSE == 0
    for load in (np.hypot(radial, tangential), np.abs(tangential)):
        keep |= (load > _NEAR_A_PEAK * load.max()) & (angles % _FINE == 0)
        keep[load.argmax()] = True
    while True:
        missed = np.abs(pressures - np.interp(angles, angles[keep], pressures[keep]))
        if missed.max() <= _OFF_THE_CHORD * np.abs(stated).max():
            break
        keep[missed.argmax()] = True
    keep[-1] = False  # the same position as the first
    return [(a, p, speed) for a, p in np.stack([angles, pressures], axis=-1)[keep].tolist()]
