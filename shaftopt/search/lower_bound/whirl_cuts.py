"""The first critical speed as sums over the segments, on two bearings.

A passing shaft runs under its first critical speed or over it. Under it, Rayleigh's quotient must
clear the band for every trial shape. Over it, Dunkerley's sum must reach the band's lower margin.
On two bearings both come from moments that do not depend on the diameters.
"""

from typing import NamedTuple

import numpy as np

from shaftopt.analysis.designs import Designs
from shaftopt.analysis.dynamics import RESOLUTIONS, Rotor
from shaftopt.analysis.elements import Elements
from shaftopt.arrays import Array, Index, Number
from shaftopt.mechanics.beam import Beam, Bending, moment_at, solve
from shaftopt.mechanics.margins import clear_frequencies
from shaftopt.mechanics.mesh import Mesh
from shaftopt.search.batching import MaterialCase
from shaftopt.search.lower_bound.coverage import plain_rotor
from shaftopt.search.lower_bound.step_springs import SpringCost
from shaftopt.search.lower_bound.subproblem import Subproblem, all_flexibilities, flexibilities
from shaftopt.study.model.study import Study

SLACK = 0.997  # the evaluator's critical speeds may be 0.1% above the exact ones
# Gauss's three points, exact for the quintics here.
_POINTS, _WEIGHTS = 0.5 + 0.15**0.5 * np.array([-1.0, 0.0, 1.0]), np.array([5.0, 8.0, 5.0]) / 18


def apply_to(subproblem: Subproblem) -> bool:
    """Not under thrust, nor on a stepped tube, nor where a disc stands on a flexible step.

    The cuts need each spring to add flexibility, which those of a tube under shear force may not.
    """
    arrays, designs = subproblem.arrays, subproblem.designs(np.ones((1, subproblem.count)))
    discs = designs.at("parts")[(arrays.polar_inertia > 0) | (arrays.diametral_inertia > 0)]
    on_a_step = np.isclose(discs[:, None], designs.ends[:, 1:-1], 0, 1e-9).any()
    on_a_step &= subproblem.flexible
    return plain_rotor(arrays.study) and not (arrays.thrust or on_a_step or subproblem.sheared)


def sides_judged(material_case: MaterialCase) -> int:
    """1 if a passing shaft clears the band under its first critical, 2 if on either side, or 0."""
    limits = material_case.evaluator.study.limits
    if not material_case.has_regimes:
        return 0
    return 1 if limits.max_criticals_below == 0 else 2 * bool(limits.critical_speed_margin)


def clear_speeds(study: Study) -> tuple[Number, Number]:
    """A passing shaft has no critical speed between these two, in rad/s."""
    assert study.speed_range is not None
    under, over = clear_frequencies(*study.speed_range, study.limits.critical_speed_margin)
    return under / SLACK, over * SLACK


def _lengths(mesh: Mesh) -> Array:
    """(elements, segments): each element's length, under the segment that it lies in."""
    return np.asarray(mesh.h[0, :, None] * np.eye(mesh.segment.max() + 1)[mesh.segment[0]])


def _work(beam: Beam, mesh: Mesh, loads: Bending, shapes: Bending) -> Array:
    """What each set of `loads` does on the deflection under `shapes`, as a form in (1, a, s)."""
    offset = _POINTS[:, None, None, None] * beam.h
    moments = moment_at(loads, offset) * moment_at(shapes, offset)
    shears = (loads.shear + offset * loads.load) * (shapes.shear + offset * shapes.load)
    owned = _lengths(mesh)
    bending, shear = (np.tensordot(_WEIGHTS, each, 1)[:, 0] @ owned for each in (moments, shears))
    supports = (loads.reactions * shapes.reactions * beam.compliance).sum(axis=-1)
    steps = (loads.moment * shapes.moment)[:, 0, mesh.node_of[0, 1 : owned.shape[-1]]]
    return np.hstack([supports, bending, shear, 0 * shear, steps, 0 * steps, steps, 0 * steps])


def _tilting(subproblem: Subproblem, mesh: Mesh) -> Array:
    arrays = subproblem.arrays
    inertia = arrays.diametral_inertia - arrays.study.model.gyroscopics * arrays.polar_inertia
    return mesh.per_node(inertia, arrays.slot["parts"].start)


class Rayleigh(NamedTuple):
    """The cut from the first mode of one design, for shafts whose first critical speed is over ω.

    With p the mode's inertia loads, the deflection under p is a trial shape for every design, and
    gives ω² p·F·p ≤ p·M⁻¹·p + R. R makes up for gyroscopic inertia, which is negative.
    """

    about: Array  # (1, a, s) of that design
    scale: Array  # the same, but above zero for every spring
    compliance: Array  # ω² p·F·p, as a form in (1, a, s)
    parts: float  # their share of p·M⁻¹·p
    shaft: Array  # each segment's share, times its weight per length
    rotations: Array  # ω² θ at each node, as forms in (1, a, s)
    mode: Array  # the mode's own θ
    discs: Array  # the size of the negative inertia at each node
    spread: Array  # (nodes, segments): the same for the shaft, for each unit of I

    def terms(self, corners: list[Designs]) -> tuple[Array, SpringCost]:
        """(size, segment), and what the springs add. A passing design sums them to at most 0."""
        shaft = self.spread @ np.max([each.inertia for each in corners], axis=(0, 1))
        linear, square, remainder = self._gyroscopic_remainder(shaft)
        rate = self.compliance - linear
        # A shaft that clears ω would do so if stiffer, so no flexibility counts past its peak.
        peak = np.maximum(rate / np.maximum(2 * square, 1e-200), -self.about)

        def cost(index: Index, values: Array) -> Array:
            change = np.minimum(values - self.about[index], peak[index])
            return np.asarray((rate[index] - square[index] * change) * change)

        stiffest = np.min([flexibilities(each) for each in corners], axis=0)
        first_spring = stiffest.shape[-1]
        total = cost(np.arange(first_spring), stiffest)[:, 1:].reshape(len(stiffest), 3, -1).sum(1)
        weight = np.min([each.line_mass for each in corners], axis=0)
        total -= self.shaft / np.where(weight > 0, weight, 1.0)
        total[:, 0] += self.compliance @ self.about - self.parts - remainder
        return (
            total,
            lambda index, values: cost(first_spring + index, values.T).sum(axis=-1).T[None],
        )

    def _gyroscopic_remainder(self, shaft: Array) -> tuple[Array, Array, float]:
        """R ≤ linear·Δa + square·Δa² + its value at `about`, for the shaft's inertia at each node.

        R = Σ J (e + t·Δa)², in which (t·Δa)² ≤ (|t|·b) Σ |t| Δa²/b by Cauchy and Schwarz.
        """
        turned, slopes = self.rotations @ self.about, np.abs(self.rotations)
        linear = 2 * (self.discs * (turned - self.mode) + shaft * turned) @ self.rotations
        square = ((self.discs + shaft) * (slopes @ self.scale)) @ slopes
        square /= np.where(self.scale > 0, self.scale, 1.0)
        return linear, square, float(self.discs @ (turned - self.mode) ** 2 + shaft @ turned**2)


def rayleigh(subproblem: Subproblem, diameters: Array, over: float) -> Rayleigh | None:
    """None, unless this design uses more than `over` of the margin under its first critical."""
    arrays, designs = subproblem.arrays, subproblem.designs(diameters[None])
    top = clear_speeds(arrays.study)[1]
    rotor = Rotor(designs, RESOLUTIONS[1])
    values, vectors = np.linalg.eigh(np.nan_to_num(rotor.synchronous_inertia(1)[0]))
    if not top**2 * values[-1] > over**2:
        return None
    mesh, shapes, mode = rotor.mesh, rotor.planes[0], vectors[:, -1] / np.sqrt(values[-1])
    nodal, middle = np.split(mode @ shapes.deflection[0], 2)
    rotation = np.split(mode @ shapes.rotation[0], 2)[0]
    mean = (nodal + 4 * middle + np.roll(nodal, -1)) / 6
    mass, tilting = (
        mesh.per_node(arrays.mass, arrays.slot["parts"].start),
        _tilting(subproblem, mesh),
    )
    load = mesh.per_element(designs.line_mass) * mean
    bent = solve(shapes.beam, (mass * nodal)[None], (tilting * rotation)[None], load[None])
    unit = np.eye(len(nodal))[:, None]
    turned = solve(shapes.beam, 0 * unit, unit, 0 * unit)
    lengths = _lengths(mesh)
    spinning = arrays.material.density * rotor.rotary * arrays.study.model.gyroscopics
    about = np.append(1.0, all_flexibilities(designs)[0, 1:] / (top**2 * values[-1]))
    usual = np.tile((0.02 * diameters * about[1 : 1 + len(diameters)])[1:], 4)
    return Rayleigh(
        about=about,
        scale=about + np.append(np.zeros(len(about) - len(usual)), usual) * subproblem.flexible,
        compliance=top**2 * _work(shapes.beam, mesh, bent, bent)[0],
        parts=float(mass[0] @ nodal**2 + tilting[0] @ rotation**2),
        shaft=load[0] ** 2 @ lengths,
        rotations=top**2 * _work(shapes.beam, mesh, turned, bent),
        mode=rotation,
        discs=np.maximum(-tilting[0], 0.0),
        spread=spinning * (lengths + np.roll(lengths, 1, axis=0)) / 2,
    )


def dunkerley(subproblem: Subproblem) -> Array | None:
    """A form in (1, a, s) and (1, w) that is at most 1 for any shaft above a critical speed.

    None where the shaft's rotary inertia is positive, since that is linear in neither.
    """
    arrays, model, count = subproblem.arrays, subproblem.arrays.study.model, subproblem.count
    if model.shaft_mass and model.beam == "timoshenko" and not model.gyroscopics:
        return None
    designs = subproblem.designs(np.ones((1, count)))
    places = designs.places[:, : arrays.slot["parts"].stop]
    coarse = Mesh(places, count)
    inside = (coarse.x.T + coarse.h.T * _POINTS).reshape(1, -1)
    elements = Elements(designs, np.hstack([places, inside]))
    mesh = elements.mesh
    beam, unit = elements.beams[0], np.eye(mesh.x.shape[-1])[:, None]
    pushed, turned = solve(beam, unit, 0 * unit, 0 * unit), solve(beam, 0 * unit, unit, 0 * unit)
    compliance = _work(beam, mesh, pushed, pushed)
    parts = mesh.per_node(arrays.mass, arrays.slot["parts"].start) @ compliance
    parts += np.maximum(_tilting(subproblem, mesh), 0.0) @ _work(beam, mesh, turned, turned)
    shares = (coarse.h.T * _WEIGHTS).reshape(-1, 1) * np.eye(count)[coarse.segment[0].repeat(3)]
    total = np.hstack([parts.T, compliance[mesh.node_of[0, places.shape[-1] :]].T @ shares])
    form = -(clear_speeds(arrays.study)[0] ** 2) * total
    form[0, 0] += 2
    return np.asarray(form)
