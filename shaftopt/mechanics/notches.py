"""Stress concentration factors from charts and estimates. Lengths in m.

Shoulders, U-grooves and bore steps are in `notch_model`. Inside its range each function here gives
the published chart. Outside, it stays continuous and errs high, since a search settles in any dip.
"""

import math
from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from shaftopt.arrays import Array, Number
from shaftopt.mechanics import notch_model

KeyseatType = Literal["end-milled", "sled-runner"]

_SLACK = 1 + 1e-9
_HOLE_BENDING_RANGE = (0.3, 0.9)  # largest hole/D and bore/D
_HOLE_TORSION_RANGE = (0.4, 0.8)
_KEYSEAT_FILLETS = (0.005, 0.04)  # r/d


class Factors(NamedTuple):
    """Peak over nominal stress, each at least 1."""

    bending: Array
    torsion: Array
    axial: Array


# On the root diameter: first estimates from Shigley, 9th ed., Table 7-1.
RETAINING_RING = Factors(np.array(5.0), np.array(3.0), np.array(5.0))
# On the minor diameter. Shigley, 9th ed., Table 8-16 gives Kf = 3.8 for a cut thread in hard
# steel, which is taken as the elastic factor. Torsion takes a ring groove's share of that.
THREAD = Factors(np.array(3.8), np.array(2.4), np.array(3.8))


def undercut(root: Array, seat: Array, shoulder: Array, radius: Number, bore: Array) -> Factors:
    """An undercut at a shoulder, on the nominal stresses of its root diameter d.

    K = Ks + (Kg − Ks) √((D1 − d)/(D − d)), with D1 the seat, D the shoulder, and Ks and Kg those of
    a shoulder and of a U-groove from d to D. The interpolation is that of DIN 743-2.
    """
    low = notch_model.step(root, shoulder, radius, bore).outer
    high = np.maximum(notch_model.groove(root, shoulder, radius, bore), low)
    return Factors(*(low + (high - low) * np.sqrt((seat - root) / (shoulder - root))))


def taper_corner(diameter: Array, turn: Array, run: Array, radius: Array) -> Factors:
    """An inside corner of the outline, which turns by α rad at the foot of a taper `run` long.

    K = (1 + l/(r α))^e with l = min(0.4 d, 4 run). The exponent is that of the sharp corner:
    about (2α/π)/(1 + 0.75 α) in bending and tension (Williams, J. Appl. Mech. 19, 1952), and
    α/(π + α) in torsion. It is an estimate, set to lie above a square shoulder's factor at 90°.

    >>> one = np.array(1.0)
    >>> [round(float(taper_corner(one, one * a, one, 0.02 * one).bending), 2) for a in (0, 0.1)]
    [1.0, 1.37]
    """
    base = 1 + np.minimum(0.4 * diameter, 4 * run) / (radius * np.maximum(turn, 1e-12))
    normal = base ** (2 * turn / np.pi / (1 + 0.75 * turn))
    return Factors(normal, base ** (turn / (np.pi + turn)), normal)


def cross_hole(outer_d: Number, bore: Number, hole_d: Number, normal: bool = False) -> Factors:
    """A hole right through a bar or tube, on the nominal stresses of the gross section.

    Pilkey's cubics in y = hole/D hold to y = 0.3 and m = bore/D = 0.9 in bending, and to 0.4 and
    0.8 in torsion. Tension takes a small hole's 3 on the net area, 3/(1 − 4y/π), to y = 0.3.

    The torsion fit K is the peak *normal* stress at the hole's edge over the nominal shear.
    Round a small hole that peak is σ + √(4σ² + 16τ²), which √((3σ)² + 24τ²) bounds. So K/√2 is
    the least factor on shear that keeps von Mises safe under any mix of bending and torsion, and
    it keeps maximum shear safe too. Maximum normal stress needs K itself: pass `normal=True`.

    >>> factors = cross_hole(0.1, 0.08, 0.01, normal=True)
    >>> round(float(factors.bending), 2), round(float(factors.torsion), 2)
    (2.85, 3.76)
    """
    hole = np.minimum(hole_d / outer_d, 0.999)
    wall = np.maximum(1 - bore / outer_d, 1e-6)

    y, m, bending_excess = _hold_hole(hole, wall, *_HOLE_BENDING_RANGE)
    c2 = -6.250 + m * (-0.585 + 3.115 * m)
    c3 = 41.000 + m * (-1.071 - 6.746 * m)
    c4 = -45.000 + m * (1.389 + 13.889 * m)
    bending = (3 + y * (c2 + y * (c3 + y * c4))) * bending_excess
    axial = 3 / (1 - 4 / math.pi * y) * bending_excess

    y, m, torsion_excess = _hold_hole(hole, wall, *_HOLE_TORSION_RANGE)
    c2 = -6.055 + m * (3.184 - 3.461 * m)
    c3 = 32.764 + m * (-30.121 + 39.887 * m)
    c4 = -38.330 + 51.542 * np.sqrt(m) - 27.483 * m
    torsion = (4 + y * (c2 + y * (c3 + y * c4))) * torsion_excess
    if not normal:
        torsion = torsion / math.sqrt(2)
    return Factors(np.asarray(bending), np.asarray(torsion), np.asarray(axial))


def keyseat(type: KeyseatType, diameter: Number, fillet: Number | None = None) -> Factors:
    """A keyseat, on the nominal stresses of the full diameter. Tension counts as bending.

    With no fillet given: 2.14 and 3.0 end-milled, 1.7 sled-runner (Shigley, 9th ed., Table 7-1,
    for r/d = 0.02). A sled-runner seat has the same floor corners, so it too takes 3.0 in torsion.

    With one, for z = 0.1 d/r and r/d from 0.005 to 0.04 (Pilkey): 1.426 + 0.1643 z − 0.0019 z² in
    bending, if end-milled, and 1.953 + 0.1434 z − 0.0021 z² in torsion. That is for an empty
    seat, and a key bearing on the wall adds to it, so torsion never takes less than 3.0.

    >>> [round(float(k), 2) for k in keyseat("end-milled", 0.05, 0.001)]
    [2.2, 3.0, 2.2]
    """
    if type not in ("end-milled", "sled-runner"):
        raise ValueError(f"unknown keyseat type {type!r}")
    if fillet is None:
        bending = np.full(np.shape(diameter), 2.14 if type == "end-milled" else 1.7)
        return Factors(bending, np.full_like(bending, 3.0), bending)
    sharpest, roundest = _KEYSEAT_FILLETS
    ratio = fillet / diameter
    z = 0.1 / np.minimum(np.maximum(ratio, sharpest), roundest)
    excess = np.sqrt(np.maximum(sharpest / ratio, 1.0))
    torsion = np.asarray(np.maximum((1.953 + z * (0.1434 - 0.0021 * z)) * excess, 3.0))
    if type == "end-milled":
        bending = np.asarray((1.426 + z * (0.1643 - 0.0019 * z)) * excess)
    else:
        bending = np.full_like(torsion, 1.7)
    return Factors(bending, torsion, bending)


def keyseat_fillet(bending: float, diameter: float) -> float:
    """The corner radius at which an end-milled keyseat has a bending factor, within the chart.

    >>> round(keyseat_fillet(2.2, 0.05), 5)
    0.001
    """
    return diameter * float(np.interp(bending, *_keyseat_chart()))


@cache
def _keyseat_chart() -> tuple[Array, Array]:
    """Rising bending factors, and the r/d of each."""
    ratios = np.geomspace(*_KEYSEAT_FILLETS[::-1], 400)
    return np.asarray(keyseat("end-milled", 1.0, ratios).bending), ratios


def cross_hole_warning(outer_d: float, bore: float, hole_d: float) -> str | None:
    """What of a cross hole lies outside the charts, and what was used instead; None if nothing."""
    notes = []
    for i, (name, value) in enumerate((("hole", hole_d / outer_d), ("bore", bore / outer_d))):
        ends = {"bending": _HOLE_BENDING_RANGE[i], "torsion": _HOLE_TORSION_RANGE[i]}
        if passed := {load: end for load, end in ends.items() if value > end * _SLACK}:
            notes.append(
                f"{name}/diameter = {value:.3g} is above the chart's range ({_ends(passed)}), so "
                "the factor at the range's end was raised for the metal that is missing"
            )
    return "; ".join(notes) or None


def _hold_hole(hole: Array, wall: Array, max_y: float, max_m: float) -> tuple[Array, Array, Array]:
    """y and m held within a chart's range, and what to multiply the factor by for the rest.

    The strength of the two strips beside a large hole falls no faster than (1 − y)^2.5, and the
    bulging of a thin wall round a hole adds no more than in proportion to y/wall.
    """
    y, held_wall = np.minimum(hole, max_y), np.maximum(wall, 1 - max_m)
    excess = ((1 - y) / (1 - hole)) ** 2.5 * (1 + hole * (held_wall / wall - 1))
    return y, 1 - held_wall, excess


def _ends(ends: dict[str, float]) -> str:
    return ", ".join(f"{end:g} in {load}" for load, end in ends.items())


def step_shear_springs(diameters: Array, bores: Array, shear: Array, in_small: Array) -> Array:
    """The compliances x and s that a step in a tube has under shear force, in 1/N and m/N.

    The first axis of the arguments is left and right; `shear` is 1/κGA. `in_small` is the step's
    extra length in bending, over κGA of its small side.

    Where a tube's mean diameter m changes, bending stresses carry part of the shear force, as in a
    cone: x = (0.35 + 0.8 β) ln(m_right/m_left)/κGA, with the smaller bore ratio β and the geometric
    mean of κGA. And s = 0.4 `in_small`. Both fade out below β = 0.3, and vanish at a solid section.
    Source: a least-squares fit to 40 whole shafts in the finite-element model of `fe/`, with β up
    to 0.9. They are not among those that validate it.
    """
    ratio, mean = (bores / diameters).min(axis=0), diameters + bores
    cross = (0.35 + 0.8 * ratio) * np.log(mean[1] / mean[0]) * np.sqrt(shear[0] * shear[1])
    return np.asarray(np.array([cross, 0.4 * in_small]) * np.minimum(ratio / 0.3, 1.0))
