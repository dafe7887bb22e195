"""The unbalance response of one design."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shaftopt.analysis.responses import Responses
from shaftopt.analysis.stacking import one_rotor
from shaftopt.analysis.unbalance import ForcedRotor, refinements
from shaftopt.arrays import Array, distinct
from shaftopt.checks.evaluator import Evaluator
from shaftopt.checks.limits.whirl import RPM
from shaftopt.frozen import frozen
from shaftopt.study.model.rotor import Unbalance
from shaftopt.study.model.study import Study

_SCAN = np.linspace(-1.0, 1.0, 41)


@frozen
class RunningAmplitude:
    """The whirl radius of one part at the running speed."""

    name: str
    amplitude_m: float


@frozen
class Peak:
    """One resonance that the shaft passes between rest and its top speed.

    Attributes:
        speed_rpm: Where the whirl radius peaks.
        amplitude_m: The largest whirl radius anywhere, at that speed.
        at_m: Its position.
        amplification: The speed over the peak's width at half power; None if it is too flat.
        bearing_force_n: The largest rotating force on a bearing.
        bending_stress_pa: The largest bending stress of the whirl, before any notch factor.
    """

    speed_rpm: float
    amplitude_m: float
    at_m: float
    amplification: float | None
    bearing_force_n: float
    bending_stress_pa: float


@frozen
class UnbalanceResult:
    """The response to unbalance.

    Attributes:
        running: Each part's whirl radius at the running speed.
        peaks: The resonances on run-up, by rising speed.
        max_amplitude_m: The largest whirl radius anywhere, from rest to the top speed.
        unbalance_kg_m: All the unbalance together.
        grade: The ISO 21940 grade; None where the parts state their own unbalance.
        damping_ratio: Of each mode.
        checked: False where the study has no [unbalance], so that these figures are no limits.
    """

    running: tuple[RunningAmplitude, ...]
    peaks: tuple[Peak, ...]
    max_amplitude_m: float
    unbalance_kg_m: float
    grade: float | None
    damping_ratio: float
    checked: bool


class ResponseCurves(NamedTuple):
    """Whirl radius in m against speed in rad/s, from rest to a little past the top speed."""

    speed: Array
    anywhere: Array
    parts: Array  # (parts, speeds)


def _forced(responses: Responses) -> ForcedRotor | None:
    asked, passed = responses.study.unbalance, int(responses.criticals_passed[0, 0])
    if not (asked or passed):
        return None
    (mesh,) = refinements(responses.designs, responses.criticals_passed)
    return ForcedRotor(responses.designs, asked or Unbalance(), mesh)


def _at_parts(forced: ForcedRotor, speeds: Array) -> tuple[Array, Array]:
    deflection = forced.deflection_at(speeds[None])[0]
    nodes = forced.rotor.mesh.node_of[0, forced.arrays.slot["parts"]]
    return deflection.max(axis=-1), deflection[:, nodes].T


def unbalance_results(batch: Responses, alone: Sequence[Responses]) -> list[UnbalanceResult | None]:
    """That of each design `alone`. One rotor at one speed and thrust has the same at any load."""
    if np.ptp(batch.arrays.thrusts[0], axis=-2).any() or not one_rotor(batch.study, one_speed=True):
        return list(map(_result, alone))
    return [_result(alone[0])] * len(alone)


def _result(responses: Responses) -> UnbalanceResult | None:
    """None unless the study has [unbalance], or the design passes a critical speed."""
    if (forced := _forced(responses)) is None:
        return None
    study = responses.study
    running = _at_parts(forced, np.array([study.speed]))[1][:, 0].tolist()
    speeds, widths = (each[0] for each in forced.resonances)
    found = (
        _peak(forced, speed, width)
        for speed, width in zip(speeds, widths, strict=True)
        if speed < forced.top
    )
    peaks = tuple({round(peak.speed_rpm, 1): peak for peak in found if peak}.values())
    return UnbalanceResult(
        running=tuple(map(RunningAmplitude, (part.name for part in study.parts), running)),
        peaks=peaks,
        max_amplitude_m=forced.envelopes[0].anywhere.item(),
        unbalance_kg_m=forced.total.item(),
        grade=None if forced.stated else forced.asked.grade,
        damping_ratio=forced.asked.damping_ratio,
        checked=study.unbalance is not None,
    )


def _peak(forced: ForcedRotor, speed: float, width: float) -> Peak | None:
    """None where unbalance does not excite the mode enough to make a peak."""
    for reach in (width, width / 20):
        scan = np.maximum(speed + reach * _SCAN, 0.0)
        best = int(_at_parts(forced, scan)[0].argmax())
        if best in (0, len(scan) - 1) and reach == width:
            return None
        speed = float(scan[best])
    found, mesh = forced.at(np.array([[speed]])), forced.rotor.mesh
    deflection, x = found.deflection[0, 0], np.append(mesh.x, mesh.x + mesh.h / 2)
    radius = forced.designs.diameter_at(mesh.x + mesh.h / 2, mesh.segment) / 2
    stress = found.moment.reshape(2, -1) * radius / forced.rotor.elements.inertia * (mesh.h > 1e-9)
    return Peak(
        speed * RPM,
        float(deflection.max()),
        round(float(x[deflection.argmax()]), 6),
        _amplification(forced, speed, width),
        float(found.bearing_force.max()),
        float(stress.max()),
    )


def _amplification(forced: ForcedRotor, speed: float, width: float) -> float | None:
    """Nc/(N2 − N1), between the speeds at which the amplitude is 0.707 of the peak (API 684)."""
    offsets, band = width * np.linspace(0.0, 4.0, 81), 0.0
    for side in (-1, 1):
        amplitude = _at_parts(forced, np.maximum(speed + side * offsets, 0.0))[0]
        below = np.flatnonzero(amplitude < amplitude[0] / np.sqrt(2))
        if not below.size:
            return None
        pair = [below[0], below[0] - 1]
        band += float(np.interp(amplitude[0] / np.sqrt(2), amplitude[pair], offsets[pair]))
    return speed / band


def response_curves(study: Study, points: int = 150) -> ResponseCurves | None:
    """For a fixed design; None where its result has no `unbalance`."""
    if (forced := _forced(Evaluator(study)().responses)) is None:
        return None
    top, (speeds, widths) = 1.15 * forced.top.item(), forced.resonances
    near = (speeds[0, :, None] + widths[0, :, None] * np.sinh(3 * _SCAN)).ravel()
    speed = distinct(np.append(np.linspace(0.0, top, points), near[(near > 0) & (near < top)]))
    return ResponseCurves(speed, *_at_parts(forced, speed))
