"""A stepped Timoshenko beam on point supports, solved exactly by the flexibility method.

In one plane, with w the deflection and θ the rotation of the cross-section:
V' = q, M' = V, θ' = M/EI, w' = θ − V/κGA. These are integrated from the left end in closed form,
element by element; the reactions and the two constants then follow from the supports and from
balance. There is no stiffness matrix, so elements of any length are safe.
A node may hold the springs of a step, across which θ jumps by c M − x V, and w by x M − s V.
All in SI; small deflections (Timoshenko and Gere, Mechanics of Materials).
"""

from dataclasses import fields
from typing import NamedTuple

import numpy as np

from shaftopt.arrays import Array, Index, Number, gather, rows_of
from shaftopt.caching import cached_property
from shaftopt.frozen import frozen
from shaftopt.mechanics.linear import guarded, running_sum


@frozen
class Beam:
    """Each array is (designs, nodes), or (designs, supports)."""

    x: Array
    h: Array
    bending: Array  # 1/EI of the element to the right of each node
    shear: Array  # 1/κGA; zero for Euler-Bernoulli
    supports: Index  # their nodes
    compliance: Array  # 1/k; zero where rigid
    clamps: Index  # the nodes of the supports that carry a moment
    clamp_compliance: Array  # rad per moment; zero where rigid
    springs: Array | None = None  # c, at nodes that carry no load
    shear_springs: Array | None = None  # x and s, along a first axis; only together with c

    def picked(self, rows: Index) -> "Beam":
        """That of some of the designs."""
        return Beam(*(rows_of(getattr(self, each.name), rows) for each in fields(self)))

    @cached_property
    def flexibility(self) -> Array:
        """The scale of this beam's deflections under a unit force, as a cantilever."""
        length = self.x[:, -1:] - self.x[:, :1]
        flexible = self.h * (self.bending * length * length + self.shear)
        return np.asarray(flexible.sum(axis=-1, keepdims=True))


class Bending(NamedTuple):
    """Each is (load sets, designs, nodes), just to the right of the node."""

    load: Array  # per length
    shear: Array
    moment: Array
    rotation: Array
    deflection: Array
    reactions: Array  # (load sets, designs, supports): forces on the beam
    clamp_couples: Array  # (load sets, designs, clamps): couples on the beam


def solve(
    beam: Beam, force: Array, couple: Array, load: Array, offset: Array | None = None
) -> Bending:
    """Solve for nodal forces, nodal couples (turning the way θ does) and uniform element loads.

    `offset` is how far the foot of each support is displaced: (load sets, designs, supports).
    """
    sets, designs, nodes = force.shape
    pins, clamps = beam.supports.shape[-1], beam.clamps.shape[-1]
    count, length = pins + clamps, beam.x[:, -1:] - beam.x[:, :1]
    loads = np.zeros((3, sets + count, designs, nodes))
    loads[0, :sets], loads[1, :sets], loads[2, :sets] = force, couple, load
    put_units(loads[0, sets:], beam.supports)
    if clamps:
        put_units(loads[1, sets + pins :], beam.clamps, length)

    # After the applied sets come the unknowns: the reactions, then w and θ at x = 0.
    state = np.empty((4, sets + count + 2, designs, nodes))
    state[:, -2:] = 0.0
    _integrate(beam, loads[0], loads[1], loads[2], state[:, :-2])
    state[3, -2] = 1.0
    state[2, -1] = 1.0
    state[3, -1] = beam.x - beam.x[:, :1]

    residual = np.empty((sets + count + 2, designs, count + 2))
    residual[..., :pins] = gather(state[3], beam.supports)
    diagonal = np.arange(pins)
    residual[sets + diagonal, :, diagonal] += beam.compliance.T
    if offset is not None:
        residual[:sets, :, :pins] -= offset
    if clamps:
        residual[..., pins:count] = gather(state[2], beam.clamps) * length
        diagonal = np.arange(pins, count)
        residual[sets + diagonal, :, diagonal] += (beam.clamp_compliance * length * length).T
    residual[..., :count] /= beam.flexibility
    residual[..., count] = state[0, ..., -1]
    residual[..., count + 1] = state[1, ..., -1]
    residual = residual.swapaxes(0, 1)
    unknown = -residual[:, :sets] @ guarded(np.linalg.inv, residual[:, sets:])

    own = state[:, :sets]
    own += (unknown @ state[:, sets:].swapaxes(1, 2)).swapaxes(1, 2)
    reactions = unknown.swapaxes(0, 1)
    couples = reactions[..., pins:count] * length
    return Bending(loads[2, :sets], own[0], own[1], own[2], own[3], reactions[..., :pins], couples)


def put_units(sets: Array, nodes: Index, size: Number = 1.0) -> None:
    """Into the first few (sets, designs, nodes), one load each, at its column of `nodes`."""
    designs, count = nodes.shape
    sets[np.arange(count), np.arange(designs)[:, None], nodes] = size


def _integrate(beam: Beam, force: Array, couple: Array, load: Array, out: Array) -> None:
    """In place where it can be, since a large batch is limited by the speed of memory."""
    h, flexible = beam.h, beam.bending * beam.h
    shear, moment, rotation, deflection = out
    half = load * (0.5 * h)
    change = force + half
    change += half
    running_sum(change, shear)
    shear -= half
    rise = shear * h
    shear -= half
    running_sum(np.subtract(rise, couple, out=change), moment)
    moment -= rise
    turn = 0.5 * rise  # the mean moment, times the flexibility
    turn += moment
    turn -= np.multiply(half, h / 6, out=half)
    turn *= flexible
    _accumulate(turn, None if beam.springs is None else _kink(beam, moment, shear), rotation)
    climb = np.multiply(turn, 0.5, out=turn)  # by Hermite's rule, which is exact for a cubic θ
    climb += rotation
    climb *= h
    climb -= np.multiply(rise, flexible * h / 12 + beam.shear, out=rise)
    springs = beam.shear_springs
    _accumulate(climb, None if springs is None else _slip(springs, moment, shear), deflection)


def _accumulate(along: Array, jumps: Array | None, out: Array) -> None:
    """The sum, up to just right of each node, of changes along elements and jumps at nodes."""
    if jumps is None:
        running_sum(along, out, lag=1)
    else:
        jumps += along
        running_sum(jumps, out)
        out -= along


def _kink(beam: Beam, moment: Array, shear: Array) -> Array:
    """The jump in θ at each node."""
    assert beam.springs is not None
    turn = beam.springs * moment
    if beam.shear_springs is not None:
        turn -= beam.shear_springs[0] * shear
    return turn


def _slip(shear_springs: Array, moment: Array, shear: Array) -> Array:
    """The jump in w at each node."""
    slip: Array = shear_springs[0] * moment
    slip -= shear_springs[1] * shear
    return slip


def moment_at(bending: Bending, offset: Number) -> Array:
    """M at a distance `offset` into each element."""
    return bending.moment + offset * (bending.shear + 0.5 * offset * bending.load)


def deflection_polynomial(beam: Beam, bending: Bending) -> list[Array]:
    """Coefficients of w within each element, in rising powers of the distance from its node."""
    return [
        bending.deflection,
        bending.rotation - beam.shear * bending.shear,
        0.5 * (beam.bending * bending.moment - beam.shear * bending.load),
        beam.bending / 6 * bending.shear,
        beam.bending / 24 * bending.load,
    ]


def rotation_before(beam: Beam, bending: Bending) -> Array:
    """θ just to the left of each node."""
    if beam.springs is None:
        return bending.rotation
    return bending.rotation - _kink(beam, bending.moment, bending.shear)


def deflection_before(beam: Beam, bending: Bending) -> Array:
    """w just to the left of each node."""
    if beam.shear_springs is None:
        return bending.deflection
    return bending.deflection - _slip(beam.shear_springs, bending.moment, bending.shear)


def second_order_loads(beam: Beam, bending: Bending, compression: Array) -> tuple[Array, Array]:
    """The nodal forces and element loads with which a compression P acts on a deflected shape.

    q = −(P w′)′ (Timoshenko and Gere, Theory of Elastic Stability, ch. 1). Within an element, w is
    taken as the parabola through its ends and its middle, so the added moment is exact there.
    """
    h = beam.h
    _, c1, c2, c3, c4 = deflection_polynomial(beam, bending)
    chord = c1 + h * (c2 + h * (c3 + h * c4))
    curvature = 2 * c2 + h * (3 * c3 + 3.5 * h * c4)
    force = -compression * (chord - curvature * h / 2)
    force[..., 1:] += (compression * (chord + curvature * h / 2))[..., :-1]
    return force, -compression * curvature
