"""What each part puts on the shaft, in each load case."""

from itertools import product
from typing import NamedTuple

import numpy as np

from shaftopt.arrays import Array, Mask, Number, columns
from shaftopt.mechanics import drives
from shaftopt.study.model.bearings import Bearing
from shaftopt.study.model.cases import Case
from shaftopt.study.model.parts import Belt, Gear, Part
from shaftopt.study.model.study import Study

GRAVITY = 9.80665
NO_THRUST = 1.0  # N: less than this counts as none
IN_HUB = 1e-9  # m: a point this near the face of a hub lies in it


class PointLoads(NamedTuple):
    """Forces and right-handed couples, each (cases, designs or 1, parts)."""

    fx: Array
    fy: Array
    fz: Array
    torque: Array
    my: Array
    mz: Array


def gravity_vector(study: Study) -> tuple[Number, Number, Number]:
    """In the shaft's axes. Without bearings nothing holds it up, and weights are left out."""
    down, tilt = study.model.gravity if study.bearings else None, study.model.tilt
    x, y, z = (GRAVITY * ((down == f"+{axis}") - (down == f"-{axis}")) for axis in ("x", "y", "z"))
    if not (down and np.any(tilt)):
        return x, y, z
    return -GRAVITY * np.sin(tilt), y * np.cos(tilt), z * np.cos(tilt)


def point_loads(study: Study) -> PointLoads:
    loads = [_of_part(study, case, part) for case in study.cases for part in case.parts]
    table = columns(value for load in loads for value in load)
    table = table.reshape(len(table), len(study.cases), len(study.parts), 6)
    return PointLoads(*np.ascontiguousarray(table.transpose(3, 1, 0, 2)))


def distributed_loads(study: Study) -> Array:
    """(2 planes, cases, designs or 1, loads), per length."""
    table = columns(
        q * study.service_factor * case.factor
        for case in study.cases
        for load in case.distributed
        for q in (load.qy, load.qz)
    )
    count = len(study.cases[0].distributed)
    return table.reshape(len(table), len(study.cases), count, 2).transpose(3, 1, 0, 2)


def thrust_direction(bearing: Bearing, thrusts: Array, otherwise: Number) -> Number:
    """+1 or −1 for one of an opposed pair: as stated, or that of the first case with a thrust."""
    if bearing.takes_thrust:
        return 1.0 if bearing.takes_thrust == "+x" else -1.0
    for thrust in thrusts[::-1]:
        otherwise = np.where(np.abs(thrust) > NO_THRUST, np.sign(thrust), otherwise)
    return otherwise


def riders(study: Study) -> list[tuple[int, int]]:
    """The indices of each hub and of each part that may lie in it, and so act through it.

    Such a part has no width and no fastening: the thrust of an impeller, or a second mesh.
    """
    parts, found = study.parts, []
    loose = [(i, p) for i, p in enumerate(parts) if not (p.is_hub or p.keyway or p.mount)]
    for (index, hub), (rider, part) in product(enumerate(parts), loose):
        if hub.is_hub:
            weights = dict(part.at.terms)
            for variable, weight in hub.at.terms:
                weights[variable] = weights.get(variable, 0.0) - weight
            apart, reach = part.at.constant - hub.at.constant, hub.width / 2 + IN_HUB
            for variable, weight in weights.items():
                low, high = study.variables[variable].low, study.variables[variable].high
                apart = apart + weight * (low + high) / 2
                reach = reach + abs(weight) * (high - low) / 2
            if np.any(np.abs(apart) <= reach):
                found.append((index, rider))
    return found


def torque_carriers(study: Study) -> list[Part]:
    """The parts that pass a torque to the shaft in any case: their own, or that of a rider."""
    driven = {i for case in study.cases for i, p in enumerate(case.parts) if np.any(p.torque)}
    pairs = riders(study)
    own = driven - {rider for _, rider in pairs}
    return [study.parts[i] for i in sorted(own | {hub for hub, rider in pairs if rider in driven})]


def back_driven(part: Part) -> Mask:
    """Whether this is a worm that its wheel drives.

    A wheel always takes the forces of a driven one, which are the larger for its torque.
    """
    return np.asarray(
        isinstance(part.drive, Gear) and part.drive.type == "worm" and part.torque > 0
    )


def tooth_forces(gear: Gear, backwards: Mask) -> drives.ToothForces:
    if gear.type == "bevel":
        return drives.bevel(gear.pressure_angle, gear.cone_angle)
    if gear.type in ("worm", "worm-wheel"):
        forces = drives.worm if gear.type == "worm" else drives.worm_wheel
        friction = np.where(backwards, -gear.friction, gear.friction)
        return forces(gear.pressure_angle, gear.lead_angle, friction)
    return drives.helical(gear.pressure_angle, gear.helix_angle)


def thrust_sense(study: Study, case: Case, part: Part, gear: Gear) -> Number:
    """+1 or −1. The stated thrust is that of running; on the other flank a helix pushes back."""
    sense = 1.0 if gear.thrust == "+x" else -1.0
    if gear.type == "bevel":
        return sense
    running = next(p.torque for p in study.parts if p.name == part.name)
    return np.where(np.not_equal(running * part.torque < 0, case.reverse), -sense, sense)


def _of_part(study: Study, case: Case, part: Part) -> tuple[Number, ...]:
    factor = study.service_factor * case.factor
    turning = (1 if study.rotation == "+x" else -1) * (-1 if case.reverse else 1)
    torque: Number = turning * factor * part.torque
    stated: list[Number] = [factor * v for v in (part.fx, part.fy, part.fz, part.my, part.mz)]
    fx, fy, fz, my, mz = stated
    drive, meshing = part.drive, torque / part.efficiency
    if isinstance(drive, Belt):
        pull = np.abs(meshing) * 2 / drive.pitch_diameter * drives.belt_pull(drive.tension_ratio)
        fy, fz = fy + pull * np.cos(drive.pull_angle), fz + pull * np.sin(drive.pull_angle)
    elif isinstance(drive, Gear):
        radius = drive.pitch_diameter / 2
        tangential: Array = np.asarray(meshing / radius)
        tooth = tooth_forces(drive, back_driven(part))
        radial: Number = np.abs(tangential) * tooth.radial
        axial: Number = thrust_sense(study, case, part, drive) * np.abs(tangential) * tooth.axial
        cos, sin = np.cos(drive.mesh_angle), np.sin(drive.mesh_angle)
        fx = fx + axial
        fy, fz = fy - radial * cos - tangential * sin, fz - radial * sin + tangential * cos
        my, mz = my + radius * axial * sin, mz - radius * axial * cos
    gx, gy, gz = gravity_vector(study)
    return fx + part.mass * gx, fy + part.mass * gy, fz + part.mass * gz, torque, my, mz
