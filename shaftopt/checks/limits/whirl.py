"""The margin between the running band and every critical speed that unbalance excites."""

from collections.abc import Iterator

import numpy as np

from shaftopt.analysis.bearings.selection import top_speed
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array, Index, Mask, Number, pick
from shaftopt.caching import kept
from shaftopt.checks.constraint import At, Constraint, Note, Working, terms
from shaftopt.mechanics.margins import clearance
from shaftopt.study.model.limits import Limits
from shaftopt.study.model.study import Study
from shaftopt.text import either, quote
from shaftopt.units.display import show

RPM = 30 / np.pi
_SOURCE = "Rayleigh-Ritz eigenproblem K v = Nc² (M + Id − Ip) v, for synchronous whirl"


@kept
def margin_is_judged(study: Study) -> bool:
    limits = study.limits
    asked = np.any(limits.critical_speed_margin) or limits.max_criticals_below is not None
    return bool(
        asked and study.speed_range and study.rotating and study.bearings and not study.crank
    )


def _clearance(
    limits: Limits, speeds: Array, low: Number, high: Number, passed: Mask | None = None
) -> tuple[Array, Array]:
    """`clearance` under both the margin and the number of critical speeds that may be passed."""
    margin, most = limits.critical_speed_margin, limits.max_criticals_below
    utilisation, bound = clearance(speeds, low, high, margin, passed)
    if not np.count_nonzero(margin):
        # Only the count is limited, so a mode that may be passed may also lie in the band.
        utilisation = np.minimum(utilisation, 1.0)
    if most is not None:
        # A mode that may not be passed has only the lower side of its margin.
        strict = clearance(speeds, low, high, margin, np.zeros(1, dtype=bool))
        forbidden = np.arange(speeds.shape[-1]) >= most
        utilisation = np.where(forbidden, strict[0], utilisation)
        bound = np.where(forbidden, strict[1], bound)
    return utilisation, bound


def constraints(responses: Responses) -> Iterator[Constraint]:
    band, limits = responses.study.speed_range, responses.study.limits
    if band is None or not margin_is_judged(responses.study):
        return
    margin, speeds = limits.critical_speed_margin, responses.judged_critical_speeds
    mode = np.arange(speeds.shape[-1])
    below = responses.designs.fixed_choices.criticals_below
    passed = None if below is None else mode < below
    utilisation, bound = _clearance(limits, speeds, *band, passed)
    if len(speeds) > 1:  # one row for each load case, with the worse of its thrusts
        rows = _worst_by_case(utilisation, responses.arrays.thrusts[1], len(responses.study.cases))
        utilisation, bound, speeds = (
            np.take_along_axis(np.broadcast_to(each, utilisation.shape), rows, 0)
            for each in (utilisation, bound, speeds)
        )

    def working(at: At) -> Working:
        side = "(1 + m) Nc ≤ Nlow" if pick(bound, at) < pick(band[0], at) else "Nhigh ≤ (1 − m) Nc"
        speed = (("Nc", speeds, "rad/s"), ("Nlow", band[0], "rad/s"), ("Nhigh", band[1], "rad/s"))
        return Working(side, terms(at, *speed, ("m", margin, "")), _SOURCE)

    yield Constraint(
        "critical speed",
        "rpm",
        speeds * RPM,
        bound * RPM,
        utilisation,
        lambda at: f"mode {at[2] + 1}",
        working,
        rows=np.where(np.isinf(speeds[0]), -1, mode),
    )
    if (own := responses.arrays.held_speeds) is not None:
        yield _at_case_speeds(responses, own)


def _at_case_speeds(responses: Responses, own: Array) -> Constraint:
    """A continuous load case with a speed of its own keeps the same limits, under any thrust."""
    study, speeds = responses.study, responses.judged_critical_speeds[:, None]
    margin = study.limits.critical_speed_margin
    used, bound = _clearance(study.limits, speeds, own, own)
    used = np.where(np.isnan(own), 0.0, np.nan_to_num(used, nan=np.inf))
    worst = used.argmax(axis=0)[None]
    used, bound, critical = (
        np.take_along_axis(np.broadcast_to(each, used.shape), worst, 0)[0]
        for each in (used, bound, speeds)
    )

    def working(at: At) -> Working:
        given = terms(at, ("Nc", critical, "rad/s"), ("N", own, "rad/s"), ("m", margin, ""))
        return Working("N ≤ (1 − m) Nc, or (1 + m) Nc ≤ N", given, _SOURCE)

    return Constraint(
        *("critical speed", "rpm", critical * RPM, bound * RPM, used),
        lambda at: f"mode {at[2] + 1}, at the speed of a load case",
        working,
        rows=np.where(np.isinf(critical[0]), -1, 0),
    )


def _worst_by_case(utilisation: Array, cases: Index, count: int) -> Index:
    """For each load case, its own thrust of the highest utilisation, or else the first thrust."""
    own = (cases == np.arange(count)[:, None])[..., None, None]
    return np.asarray(np.where(own, np.nan_to_num(utilisation, nan=np.inf), -1.0).argmax(axis=1))


def _overspeeds(study: Study) -> Iterator[Note]:
    top = top_speed(study) * (1 + 1e-9)
    if fast := [quote(case.name) for case in study.cases if case.speed and case.speed > top]:
        yield Note(
            "unchecked",
            "Vibration, press fits and the speed limits of bearings and rings at the speed of "
            f"{either(fast, 'and')}, which is above the running band. Give the case a share, "
            "however small, to check them.",
        )


def notes(responses: Responses) -> Iterator[Note]:
    study = responses.study
    yield from _overspeeds(study)
    if not responses.whirls:
        return
    gyroscopics = "with" if study.model.gyroscopics else "without"
    kinds = "forward, on supports that are equally stiff in all directions"
    if len(responses.arrays.supports.planes) > 1:
        kinds = "forward and backward, since the supports differ by direction"
    yield Note(
        "assumption",
        f"Critical speeds are undamped, {gyroscopics} gyroscopics, and {kinds}. "
        "Thrust shifts them; torque does not.",
    )
    if not responses.arrays.supports.compliance.all():
        yield Note(
            "assumption",
            "A bearing with no stated stiffness is rigid. Real ones give, which lowers the "
            "critical speeds.",
        )
    if study.speed_range and not study.limits.critical_speed_margin:
        yield Note("assumption", "The critical-speed margin is turned off.")
    passed = responses.critical_speeds[0, : int(responses.criticals_below[0, 0])]
    if passed.size:
        speeds = ", ".join(show(speed, "rad/s", study.units) for speed in passed)
        count = "1 critical speed" if passed.size == 1 else f"{passed.size} critical speeds"
        yield Note(
            "warning",
            f"This shaft runs above {count} ({speeds}), and passes through on every start and "
            "stop.",
        )
    if np.isnan(responses.critical_speeds[0]).any():
        yield Note("warning", "The critical speeds could not all be found, so the margin fails.")
