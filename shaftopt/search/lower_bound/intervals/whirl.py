"""The first critical speed as one cut for each box, on two bearings.

K is the stiffness, F its inverse and M the positive inertia. In synchronous whirl at ω, a disc's
negative inertia J = Ip − Id acts as a spring k = ω² J on its rotation. The shaft's own rotary
inertia and its thrust change K by at most a share φ.

A step in a tube adds c M² − 2 x M V + s V² to p·F·p, which can be negative where x² > c s.
"""

from typing import NamedTuple

import numpy as np

from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.arrays import Array, Mask
from shaftopt.mechanics import beam
from shaftopt.search.lower_bound.intervals.affine import Affine
from shaftopt.search.lower_bound.intervals.cuts import MARGIN, BoxCuts, linear_costs, reference_beam
from shaftopt.search.lower_bound.intervals.diagrams import Beams, Diagram, Nodal, Work
from shaftopt.search.lower_bound.intervals.open_sizes import OpenSizes
from shaftopt.search.lower_bound.whirl_cuts import clear_speeds

UNDER, OVER = -1, 1  # the side of its first critical speed on which a shaft runs
_LONGEST_SPRING = 0.15  # of the diameter: the extra length of a step that `under` counts


class Reference(NamedTuple):
    """The design about which the cuts are made. Arrays end in (boxes, segments)."""

    flexibilities: Array
    line_mass: Array
    diameters: Array


class WhirlCuts:
    def __init__(
        self,
        arrays: StudyArrays,
        beams: Beams,
        open_sizes: OpenSizes,
        corners: int,
        about: Reference,
    ) -> None:
        self.arrays, self.beams, self.open_sizes, self.corners = arrays, beams, open_sizes, corners
        self.about, mesh, model = about, beams.mesh, arrays.study.model
        self.box = np.arange(len(mesh.x))[:, None]
        self.unit = np.eye(mesh.x.shape[1])
        self.mass = (arrays.mass @ self.unit[mesh.parts])[:, 0]
        tilting = (arrays.diametral_inertia - model.gyroscopics * arrays.polar_inertia)[0]
        self.discs, self.tilting = self.unit[mesh.parts[:, tilting != 0]], tilting[tilting != 0]
        self.lengths = np.maximum(beams.h.high[:, 0], 0.0)
        self.shaft_mass = float(model.shaft_mass)
        self.rotary = self.shaft_mass * (model.beam == "timoshenko")
        # Unit forces on the nodes, then unit couples on the discs.
        nodes = np.broadcast_to(self.unit, (len(self.box), *self.unit.shape))
        self.loads = Nodal(np.hstack([nodes, 0 * self.discs]), np.hstack([0 * nodes, self.discs]))
        force, couple = (each.swapaxes(0, 1) for each in self.loads)
        bent = beam.solve(
            reference_beam(arrays, beams, about.flexibilities), force, couple, 0 * force
        )
        turned = bent.rotation.swapaxes(0, 1) @ self.discs.mT
        matrix = np.concatenate([bent.deflection.swapaxes(0, 1), turned], axis=-1)
        self.flexibility = np.nan_to_num(matrix)

    def _inertia(self, line_mass: Array, lengths: Array) -> Array:
        """The positive inertia at each node and each disc, with the shaft's lumped."""
        half = self.shaft_mass * line_mass[self.box, self.beams.mesh.segment] * lengths / 2
        nodal = self.mass + np.pad(half, ((0, 0), (0, 1))) + np.pad(half, ((0, 0), (1, 0)))
        return np.hstack([nodal, np.tile(np.maximum(self.tilting, 0.0), (len(nodal), 1))])

    def _share(self, speed: float, rotary: bool, flexibilities: Array, springs: Array) -> Array:
        """φ = ω² ∫ ρI dx f + 2 |P| (L f + 1/κGA), by Cauchy and Schwarz.

        f bounds the rotation under a unit couple, whose moment is nowhere above 1.
        """
        arrays, beams, open_sizes = self.arrays, self.beams, self.open_sizes
        lengths = np.maximum(beams.lengths.high[:, 0], 0.0)
        force = beams.inverse_spans.high[:, 0, 1]
        shear = (flexibilities[1] * lengths).sum(-1) + beams.mesh.compliance[:, 0].sum(-1)
        loads = np.array([force**0, 0 * force, 2 * force, 2 * force, force**2])[
            : open_sizes.springs
        ]
        turn = (flexibilities[0] * lengths).sum(axis=-1) + shear * force**2
        turn = turn + (springs.sum(axis=-1) * loads.T).sum(axis=-1)
        inertia = (
            rotary * self.rotary * (open_sizes.most(open_sizes.rotary_inertia) * lengths).sum(-1)
        )
        weight = (open_sizes.most(open_sizes.heavy) * lengths).sum(axis=-1) * abs(arrays.gravity[0])
        thrust = np.abs(arrays.thrusts[0]).sum(axis=-1).max() + weight
        shortening = lengths.sum(axis=-1) * turn + flexibilities[1].max(axis=-1)
        return np.asarray(speed**2 * inertia * turn + 2 * thrust * shortening)

    def _definite_share(self, stiffness: Array, springs: Array) -> Array:
        """1 − η, such that c·F·c + Σ c²/k ≥ (1 − η) Σ c²/k for all couples c on the discs.

        They give |M| ≤ Σ |c| and |V| ≤ Σ |c|/L, so η = 2 Σ |x| Σ k/L by Cauchy and Schwarz.
        """
        cross = springs[:, 2:4].sum(axis=(1, 2)) * self.beams.inverse_spans.high[:, 0, 1]
        return np.asarray(np.maximum(1 - 2 * cross * stiffness.sum(), 1e-30))

    def _supports(self, first: Diagram, second: Diagram) -> Affine:
        return (first.reactions * second.reactions * self.beams.mesh.compliance[:, :1]).sum()

    def _mode(self, stiffness: Array) -> tuple[Array, Array]:
        """The reference design's first mode, by power iteration, and the couples c = −k θ."""
        inertia = self._inertia(self.about.line_mass, np.abs(self.beams.h.centre[:, 0]))
        nodes = len(self.unit)
        turned = stiffness[:, None] * self.flexibility[:, nodes:]
        resisted = -np.linalg.pinv(np.eye(len(stiffness)) + turned[..., nodes:]) @ turned
        matrix = self.flexibility + self.flexibility[..., nodes:] @ resisted
        mode = matrix[self.box[:, 0], (np.einsum("bii->bi", matrix) * inertia).argmax(axis=-1)]
        for _ in range(6):
            mode = (matrix @ (inertia * mode)[..., None])[..., 0]
            mode /= np.sqrt((inertia * mode**2).sum(axis=-1, keepdims=True)) + 1e-300
        return mode, (resisted @ (inertia * mode)[..., None])[..., 0]

    def under(self, springs: Array) -> BoxCuts:
        """Rayleigh: under its first critical speed, for any loads p and couples c on the discs,

            ω² [(p, c)·F·(p, c) + Σ c²/k − Σ k e²/(1 − η)] ≤ (1 + φ) p·M⁻¹·p, with e = θ + c/k.

        A stiffer shaft would be so too, so a flexibility may be lowered where that helps.
        `springs` (boxes, kinds, joints) are the largest that the dual may use.
        """
        beams, open_sizes, nodes = self.beams, self.open_sizes, len(self.unit)
        speed = float(clear_speeds(self.arrays.study)[1])
        stiffness, positive = speed**2 * np.maximum(-self.tilting, 0), np.maximum(self.tilting, 0)
        mode, held = self._mode(stiffness)
        shape, tilt = mode[:, :nodes], mode[:, nodes:]
        load = self.shaft_mass * self.about.line_mass[self.box, beams.mesh.segment]
        load = load * (shape[:, 1:] + shape[:, :-1]) / 2
        # The first load set is (p, c). Each of the others is a unit couple, which gives one θ.
        unit = self.discs[:, stiffness > 0]
        loads = Nodal(
            np.hstack([(self.mass * shape)[:, None], 0 * unit]),
            np.hstack([(positive * tilt + held)[:, None] @ self.discs, unit]),
        )
        diagram = beams.diagram(*loads, np.hstack([load[:, None], 0 * unit[..., 1:]]))
        first = Diagram._make(field[:, :1] for field in diagram)
        own_loads = Nodal._make(field[:, :1] for field in loads)
        work = beams.work(first, diagram, (own_loads, loads), open_sizes.springs)
        supports = self._supports(first, diagram)
        held, stiffness = held[:, stiffness > 0], stiffness[stiffness > 0]

        base, lowered = np.maximum(self.about.flexibilities[:2], 1e-30), np.ones(springs.shape)
        usual = _LONGEST_SPRING * self.about.diameters * base[0]
        lowered[:, 0] = np.fmin(np.maximum(usual[:, 1:], usual[:, :-1]) / springs[:, 0], 1.0)
        error = supports[:, 1:] + held / stiffness
        weights = stiffness / self._definite_share(stiffness, springs)[:, None]
        remainder, square = _gyroscopic_terms(work, error, weights, base, lowered * springs)
        rates = work.bending[:, 0], work.shear[:, 0]
        peak = base + np.maximum([rate.centre for rate in rates], 0.0) / (2 * square + 1e-200)
        counted = np.minimum(open_sizes.stiffest[:2], np.minimum(peak, 30 * base)[..., None])
        own = np.einsum("fvbn,fbnk->bnvk", [rate.corners(self.corners) for rate in rates], counted)
        own -= (square[..., None] * (counted - base[..., None]) ** 2).sum(axis=0)[:, :, None]
        constant = supports[:, 0] + ((held**2 / stiffness).sum(axis=-1) - remainder)
        own[:, 0] += constant.corners(self.corners).T[..., None]

        rotary = self.arrays.study.model.gyroscopics
        scale = speed**2 / (
            1 + self._share(speed, rotary, open_sizes.most(counted), lowered * springs)
        )
        own *= scale[:, None, None, None]
        shaft = (-beams.by_segment(beams.h * (load**2)[:, None]))[:, 0].corners(self.corners)
        own += shaft.transpose(1, 2, 0)[..., None] / np.maximum(open_sizes.light, 1e-12)[:, :, None]
        parts = (self.mass * shape**2).sum(axis=-1) + (positive * tilt**2).sum(axis=-1)
        own[:, 0] -= parts[:, None, None] + MARGIN
        steps = work.spring_rates[:, 0] * lowered * scale[:, None, None]
        steps[:, 0] = np.maximum(steps[:, 0], 0.0)  # the rate is a square
        return BoxCuts(0 * self.box, own[:, :, :, None], steps[:, None])

    def may_stay_under(self) -> Mask:
        """Whether Dunkerley's sum for the reference design is small enough for `over` to matter."""
        inertia = self._inertia(self.open_sizes.most(self.open_sizes.heavy), self.lengths)
        total = np.einsum("bii,bi->b", self.flexibility, inertia)
        return np.asarray(clear_speeds(self.arrays.study)[0] ** 2 * total < 1.3)

    def over(self, springs: Array) -> BoxCuts:
        """Dunkerley: a shaft above a critical speed has ω² trace(F M) ≥ 1 − φ.

        Within an element, F(x, x) is at most 1.05 times the mean of its ends, plus 21 times that
        of the element on hinges, whose mean is h³/90EI + h/6κGA. `springs` are as for `under`.
        Both need an F with no negative eigenvalue, so each step's −2 x M V is raised to
        |x| (M²/L + V² L), with L the span.
        """
        beams, open_sizes = self.beams, self.open_sizes
        speed, heavy = float(clear_speeds(self.arrays.study)[0]), open_sizes.most(open_sizes.heavy)
        diagram = beams.diagram(*self.loads, 0 * self.loads.force[..., 1:])
        work = beams.work(diagram, diagram, (self.loads, self.loads), open_sizes.springs)
        weights = -(speed**2) * self._inertia(1.05 * heavy, self.lengths)[:, :, None]
        bending, shear, *steps = (
            (each * weights).sum(axis=-2)[:, None]
            for each in (work.bending, work.shear, *work.springs)
        )
        if open_sizes.springs > 2:
            inverse_span = beams.inverse_spans.high[:, :, 1:2]
            steps[2] = steps[3] = steps[0] * inverse_span + steps[4] * (1 / inverse_span)
        local = np.array([self.lengths**4 / 90, self.lengths**2 / 6])[:, :, None] @ beams.owned
        local = -21 * speed**2 * self.shaft_mass * heavy[:, None] * local
        rotary = not self.arrays.study.model.gyroscopics
        share = self._share(speed, rotary, open_sizes.most(open_sizes.most_flexible), springs)
        constant = (self._supports(diagram, diagram) * weights[..., 0]).sum() + (1 - share)
        rates = [bending + local[0], shear + local[1], shear * 0.0]
        own = linear_costs(open_sizes, self.corners, rates, constant[:, None])
        return BoxCuts(0 * self.box, own, Work(bending, shear, steps).spring_rates)


def _gyroscopic_terms(
    work: Work, error: Affine, stiffness: Array, base: Array, springs: Array
) -> tuple[Array, Array]:
    """r and q, such that Σ k e² ≤ r + Σ q Δa² for a change Δa from the flexibilities `base`.

    With e = e₀ + t·Δa, e² ≤ 3 e₀² + 1.5 (Σ |t| a₀) Σ |t| Δa²/a₀. `error` is the supports' part.
    """
    rates = work.bending[:, 1:], work.shear[:, 1:]
    for rate, flexibility in zip(rates, base, strict=True):
        error = error + (rate * flexibility[:, None]).sum()
    steps = np.stack([each.magnitude[:, 1:] for each in work.springs], axis=2) * springs[:, None]
    remainder = 3 * stiffness * (error.magnitude + steps.sum(axis=(2, 3))) ** 2
    slopes = np.array([rate.magnitude for rate in rates])
    reach = 1.5 * stiffness * (slopes * base[:, :, None]).sum(axis=(0, -1))
    return remainder.sum(axis=-1), (reach[..., None] * slopes).sum(axis=2) / base
