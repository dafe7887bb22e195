"""Parallel keys: their standard size, and on request their shear and crushing stress."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from shaftopt.analysis.hubs import on_mounts
from shaftopt.analysis.press_fits import peak_torque_factor
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array, columns
from shaftopt.catalog.keys import KeySize, key_size
from shaftopt.checks.constraint import At, Constraint, Note, Working, terms
from shaftopt.units.display import show

# Of the diameter. The shaft twists under a longer key, whose far end carries little (Shigley, 7-7).
LONGEST_CARRYING = 1.5


def sizes(responses: Responses) -> tuple[Array, KeySize]:
    """The seat's diameter and the standard key, for each keyed part."""
    designs = responses.designs
    keyed = [i for i, part in enumerate(responses.study.parts) if part.keyway]
    diameter = designs.seats_of_parts(keyed)[1]
    return diameter, key_size(responses.study.keys.standard, diameter)


def seated(responses: Responses, diameter: Array, key: KeySize) -> Array:
    """The length of each keyway that lies in metal: on the shaft, and over no thinner segment.

    A neighbour that is only a little thinner counts by the share of the keyway's depth it keeps.
    """
    designs = responses.designs
    start, end = (designs.at(group)[..., None] for group in ("keyway_starts", "keyway_ends"))
    ends = np.clip(designs.ends[:, None], start, end)
    drop = (diameter[..., None] - designs.widest[:, None]) / 2
    return np.asarray((np.diff(ends) * np.clip(1 - drop / key.depth[..., None], 0, 1)).sum(axis=-1))


def _corner_room(responses: Responses) -> Constraint:
    keyed, key = responses.arrays.keyed, sizes(responses)[1]
    stated = columns(np.nan if keyway.depth is None else keyway.depth for _, keyway in keyed)
    room = np.minimum(np.where(np.isnan(stated), key.depth, stated), key.width / 2)
    radius = columns(0.0 if keyway.fillet is None else keyway.fillet for _, keyway in keyed)
    names = [part.name for part, _ in keyed]
    working = Working("corner radius ≤ the keyway's depth, and half its width", (), "Geometry")
    return Constraint(
        *("keyway corner", "m", radius, room, radius / room),
        lambda at: names[at[2]],
        lambda _: working,
        names=names,
        rows=np.full((1, len(names)), -1) - np.arange(len(names)),
        rule=True,
        remedy="The keyway cannot hold so large a corner. Make its fillet smaller.",
    )


class _Loaded(NamedTuple):
    """Each key under its peak torque. Arrays broadcast to (cases, designs, keys)."""

    torque: Array
    diameter: Array
    force: Array
    length: Array  # that carries
    sides: tuple[Array, Array]  # its width, which shears, and its flank, which is crushed
    strengths: tuple[Array, Array]  # against each


def _loaded(responses: Responses) -> _Loaded:
    study, arrays = responses.study, responses.arrays
    diameter, key = sizes(responses)
    # An end-milled seat as long as the hub holds a key whose round ends carry nothing.
    rounded = columns(k.length is None and k.type == "end-milled" for _, k in arrays.keyed)
    length = columns(p.keyway_span if k.length is None else k.length for p, k in arrays.keyed)
    in_metal = np.minimum(length, seated(responses, diameter, key))
    length = np.clip(in_metal - rounded * key.width, 1e-3 * length, LONGEST_CARRYING * diameter)
    depth = columns(np.nan if k.depth is None else k.depth for _, k in arrays.keyed)
    keyed = [i for i, part in enumerate(study.parts) if part.keyway]
    torque = on_mounts(responses.designs, arrays.loads.torque)[..., keyed]
    force = 2 * peak_torque_factor(study) * torque / diameter
    flank = np.fmin(key.height / 2, depth)
    shear_yield = np.asarray(study.keys.yield_strength / np.sqrt(3))
    softer = np.fmin(study.keys.yield_strength, responses.designs.strengths[0])
    return _Loaded(torque, diameter, force, length, (key.width, flank), (shear_yield, softer))


def constraints(responses: Responses) -> Iterator[Constraint]:
    study, arrays = responses.study, responses.arrays
    factor = study.keys.safety_factor
    if any(keyway.fillet is not None for _, keyway in arrays.keyed):
        yield _corner_room(responses)
    if factor is None or not arrays.keyed:
        return
    names = [part.name for part, _ in arrays.keyed]
    torque, diameter, force, length, (width, flank), (shear_yield, softer) = _loaded(responses)

    def constraint(kind: str, formula: str, side: tuple[str, Array], strength: Array) -> Constraint:
        stress, allowed = force / (side[1] * length), strength / factor

        def working(at: At) -> Working:
            given = [("T", torque, "N*m"), ("D", diameter, "m"), ("F", force, "N"), (*side, "m")]
            found = terms(
                at,
                *given,
                ("Ks", peak_torque_factor(study), ""),
                ("l", length, "m"),
                ("n", factor, ""),
            )
            return Working(
                f"F = 2 Ks T/D; l ≤ 1.5 D; {formula}", found, "Shigley, 9th ed., section 7-7"
            )

        return Constraint(
            kind, "Pa", stress, allowed, stress / allowed, lambda at: names[at[2]], working, names
        )

    yield constraint("key shear", "τ = F/(b l) ≤ 0.577 Sy / n", ("b", width), shear_yield)
    crushing = "p = F/(t l) ≤ Sy / n, t half the key's height, Sy the lesser of key and shaft"
    yield constraint("key crushing", crushing, ("t", flank), softer)


def _over_yield(responses: Responses) -> Array:
    """The worse of shear and crushing, as (designs, keys); 0 for a key of unknown length."""
    key = _loaded(responses)
    carried = key.length * np.minimum(*map(np.multiply, key.sides, key.strengths))
    return np.asarray(key.force.max(axis=0) / np.where(carried > 0, carried, np.inf))


def notes(responses: Responses) -> Iterator[Note]:
    study = responses.study
    if not responses.arrays.keyed:
        return
    checked = "not checked" if study.keys.safety_factor is None else "checked, but hubs are not"
    yield Note("assumption", f"Keys are sized to {study.keys.standard.upper()} and {checked}.")
    diameter, key = responses.share_of(sizes)
    for column in np.flatnonzero(~key.in_range[0]):
        name, seat = (
            responses.arrays.keyed[column][0].name,
            show(diameter[0, column], "m", study.units),
        )
        yield Note("warning", f'The key standard has no size for the {seat} seat of "{name}".')
    if study.keys.safety_factor is None:
        used = responses.share_of(_over_yield)[0]
        for column in np.flatnonzero(used > 1):
            yield Note(
                "unchecked",
                f'The key of "{responses.arrays.keyed[column][0].name}": its safety factor against '
                f"yield is {1 / used[column]:.2g}. State keys.safety_factor to make that a limit.",
            )
