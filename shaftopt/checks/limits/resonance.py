"""The margin between torsional natural frequencies and stated orders of the running speed."""

from collections.abc import Iterator

import numpy as np

from shaftopt.analysis.dynamics import RESOLUTIONS
from shaftopt.analysis.resolution import padded
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array, Number, pick
from shaftopt.checks.constraint import At, Constraint, Note, Working, terms
from shaftopt.checks.limits.whirl import RPM
from shaftopt.mechanics.margins import clearance
from shaftopt.units.display import show

KIND = "torsional resonance"


def constraints(responses: Responses) -> Iterator[Constraint]:
    band = responses.study.speed_range
    if band is not None and responses.study.crank:
        yield _of_order(responses, _nearest_order(responses, *band), *band)
    elif band is not None:
        for order in responses.torsional_orders:
            yield _of_order(responses, order, *band)
            if (own := responses.arrays.held_speeds) is not None:
                yield _at_case_speeds(responses, order, own)


def _at_case_speeds(responses: Responses, order: Number, own: Array) -> Constraint:
    """A continuous load case with a speed of its own keeps the same margin."""
    found = _of_order(responses, order, own, own)
    found.utilisation = np.where(np.isnan(own), 0.0, found.utilisation)
    where = found.where
    found.where = lambda at: f"{where(at)}, at the speed of a load case"
    found.rows = np.where(np.isinf(_frequencies(responses)), -1, 0)
    return found


def _nearest_order(responses: Responses, low: Number, high: Number) -> Number:
    """An engine has many orders, and each mode is shown against the worst one."""
    limits, natural = responses.study.limits, _frequencies(responses)
    orders = np.array([order + np.zeros(natural.shape) for order in limits.torsional_orders])
    used, _ = clearance(natural, orders * low, orders * high, limits.torsional_margin)
    return np.take_along_axis(orders, used.argmax(axis=0)[None], 0)[0, ...]


def _frequencies(responses: Responses) -> Array:
    """A search needs the same columns in every batch."""
    return padded(responses.torsional_frequencies, RESOLUTIONS[-1])


def _of_order(responses: Responses, order: Number, low: Number, high: Number) -> Constraint:
    natural = _frequencies(responses)
    margin = responses.study.limits.torsional_margin
    utilisation, bound = clearance(natural, order * low, order * high, margin)

    def working(at: At) -> Working:
        speeds = [("ωn", natural, "rad/s"), ("Nlow", low, "rad/s"), ("Nhigh", high, "rad/s")]
        return Working(
            "k Nhigh ≤ (1 − m) ωn, or (1 + m) ωn ≤ k Nlow",
            terms(at, *speeds, ("k", order, ""), ("m", margin, "")),
            "Rayleigh-Ritz eigenproblem of the free shaft and its discs in torsion",
        )

    return Constraint(
        KIND,
        "rpm",
        natural * RPM,
        bound * RPM,
        utilisation,
        lambda at: f"mode {at[2] + 1}, order {pick(order, at):g}",
        working,
        rows=np.where(np.isinf(natural), -1, np.arange(natural.shape[-1])),
    )


def _unasked(responses: Responses) -> Iterator[Note]:
    """Nearly every drive has some torque ripple once a turn, whether or not the study says so."""
    study = responses.study
    if study.speed_range is None or responses.arrays.square:
        return
    natural, margin = responses.torsional_frequencies[0], study.limits.torsional_margin
    held = ((case.held_speed, case.held_speed) for case in study.cases if case.held_speed)
    used = [clearance(natural, *band, margin)[0] for band in (study.speed_range, *held)]
    near = natural[np.max(used, axis=0) > 1]
    if near.size:
        yield Note(
            "unchecked",
            f"A torsional natural frequency, {show(near[0], 'rad/s', study.units)}, lies in or "
            "near the running band or a load case's speed, and its resonance is not checked. Add "
            "torsional_orders = [1] to [limits] to keep clear of it.",
        )


def notes(responses: Responses) -> Iterator[Note]:
    if not responses.torsional_orders:
        yield from _unasked(responses)
        return
    geared, whole = responses.study.geared, "this shaft"
    if geared and geared.loop:
        text = "The torsional modes of the whole train are not checked: its meshes form a loop."
        yield Note("unchecked", text)
    elif geared:
        whole = "all the shafts that gears join to this one, with rigid teeth"
    yield Note(
        "assumption",
        f"Torsional modes are those of {whole}. Whatever else is joined to it counts only "
        "through the polar_inertia and remote_inertia that its parts state.",
    )
