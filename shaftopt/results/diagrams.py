"""Curves along the shaft and against speed, for drawing a fixed design."""

import numpy as np

from shaftopt.analysis.estimates import mode_shapes
from shaftopt.analysis.statics import Statics
from shaftopt.arrays import Array
from shaftopt.checks.evaluator import Evaluator
from shaftopt.checks.fatigue import din743
from shaftopt.checks.limits import strength
from shaftopt.frozen import frozen
from shaftopt.mechanics.beam import moment_at
from shaftopt.mechanics.mesh import SAME_PLACE
from shaftopt.mechanics.ritz import whirl_frequencies
from shaftopt.study.model.study import Study


@frozen
class Diagrams:
    """Values at `x`, which repeats where they jump: (cases, x), or (y and z, cases, x). In SI."""

    x: Array
    shear: Array
    moment: Array
    torque: Array
    tension: Array
    twist: Array
    slope: Array
    deflection: Array
    stress_x: Array  # the judged sections, left to right
    stress_utilisation: Array  # the worst of every case and static strength limit there


@frozen
class Whirl:
    """Speeds in rad/s. A Campbell curve is NaN where its mode does not exist."""

    x: Array
    modes: Array  # (forward critical speeds, x), each scaled to a peak of 1
    spin: Array
    forward: Array  # (modes, spin)
    backward: Array  # empty where the supports differ by direction: `forward` then has them all


def diagrams(study: Study, points: int = 120) -> Diagrams:
    evaluation = Evaluator(study)()
    designs = evaluation.responses.designs
    along = np.linspace(designs.ends[:, 0], designs.ends[:, -1], points).T
    statics = Statics(designs, along, evaluation.responses.buckling_ratio)
    mesh, bent = statics.mesh, statics.bending
    real = np.flatnonzero(mesh.h[0] > SAME_PLACE * mesh.length[0])

    def both(start: Array, end: Array) -> Array:
        pairs = np.stack([start[..., 0, real], end[..., 0, real]], axis=-1)
        return pairs.reshape(*pairs.shape[:-2], -1)

    def nodal(values: Array) -> Array:
        return both(values, np.roll(values, -1, axis=-1))

    stations = evaluation.responses.stations
    static, asked = evaluation.constraints_of([strength]), study.fatigue
    if asked and asked.method == "din-743":
        static += din743.yield_constraints(evaluation.responses, asked)
    used = np.max([constraint.utilisation[:, 0] for constraint in static], axis=0)
    at = stations.x[used.argmax(axis=0), 0, np.arange(used.shape[-1])]
    order = np.lexsort((stations.middle[0], at.round(12)))
    return Diagrams(
        x=nodal(mesh.x),
        shear=both(bent.shear, bent.shear + bent.load * mesh.h),
        moment=both(bent.moment, moment_at(bent, mesh.h)),
        torque=both(statics.torque, statics.torque),
        tension=both(*statics.axial[:2]),
        twist=nodal(statics.twist),
        slope=nodal(bent.rotation),
        deflection=nodal(bent.deflection),
        stress_x=at[order],
        stress_utilisation=used.max(axis=0)[order],
    )


def whirl(study: Study, top: float | None = None, points: int = 41) -> Whirl | None:
    """Mode shapes, and a Campbell diagram up to the spin `top`; None if nothing whirls."""
    responses = Evaluator(study, thorough=True)().responses
    speeds = responses.critical_speeds[0]
    found = speeds[np.isfinite(speeds)]
    if not found.size:
        return None
    rotor = responses.rotor(len(speeds))
    mesh = rotor.mesh
    x = np.concatenate([mesh.x[0], mesh.x[0] + mesh.h[0] / 2])
    modes = mode_shapes(rotor)[: found.size, x.argsort()]
    modes /= np.take_along_axis(modes, np.abs(modes).argmax(axis=-1)[:, None], -1)
    running = study.speed_range[1] if study.speed_range else 0.0
    spin = np.linspace(0.0, top or max(1.6 * running, 1.2 * found[0]), points)
    at_rest, forward = (rotor.under_thrust(rotor.synchronous_inertia(way))[0, 0] for way in (0, 1))
    natural = whirl_frequencies(at_rest, at_rest - forward, spin).T
    backward = -natural[::-1][: found.size * (len(rotor.planes) == 1)]
    return Whirl(np.sort(x), modes, spin, natural[: found.size], backward)
