"""Stress concentration and local flexibility of steps and grooves, fitted to finite elements.

Lengths are in m, and arguments broadcast. A factor is the largest principal stress over the
nominal stress of the section (d, bore), in bending, torsion and tension along a new first axis.

Source: the axisymmetric model in `fe/` (ν = 0.3), which also writes `data/notch_model.json`.
Range: D/d from 1 to 5, fillets from 0.001 d to 0.5 d, bores up to 0.98 d. A fillet is tangent to
its cylinder and ends in the plane of the step, even where it is larger than the step.

Each factor is K = 1 + A exp N. The amplitude A holds the limits: it vanishes with the step, and
grows as 1/√r for sharp fillets, as at a crack and faster than at a corner. N is a small tanh
network. Its inputs stay bounded for any geometry, so past the range A alone carries K on. The
signs of its weights are constrained so that K cannot rise with the fillet's radius. The
amplitudes and the networks' inputs are in `notch_terms`.
"""

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shaftopt.arrays import Array, Index, Number
from shaftopt.caching import cached_property
from shaftopt.mechanics.notch_terms import (
    HUGE,
    BoreStep,
    bore_step,
    extra_bound,
    in_collar,
    neck_terms,
    network,
    plain_extra_scale,
    plain_notch,
    recess_terms,
    wall_of,
)

DATA = Path(__file__).parent / "data" / "notch_model.json"

_ALLOWANCE = 0.025  # added to K at a bore step, since the fit's own margin fades as K nears 1
# The fit is to pure bending. A moment that rises towards the large side adds stress, as if it acted
# 0.04 d further on. This factor on K − 1 covers that for a lever of 3 d or more.
_FOR_SHEAR_FORCE = np.array([[1.02], [1.0], [1.0]])


class Step:
    """Worked out on demand. The step's factor is the larger of `outer` and `inner`."""

    def __init__(self, shape: tuple[int, ...], size: Array, rows: Array, collared: bool) -> None:
        self._shape, self._size, self._rows, self._collared = shape, size, rows, collared
        self._notch = plain_notch(rows[0], rows[1], rows[2])

    @cached_property
    def _excess(self) -> Array:
        return np.asarray(self._notch.presence * np.exp(_network("shoulder", self._notch.inputs)))

    @cached_property
    def _bore_steps(self) -> list[tuple[str, Index, BoreStep]]:
        """The name of each kind's networks, where it is, and its terms."""
        change = self._rows[3] - self._rows[2]
        if not np.count_nonzero(change):
            return []
        kinds = ("widening", (change > 0).nonzero()[0]), ("narrowing", (change < 0).nonzero()[0])
        return [
            (name, at, bore_step(self._rows.take(at, axis=1), self._excess.take(at, axis=1)))
            for name, at in kinds
            if at.size
        ]

    @cached_property
    def outer(self) -> Array:
        """(3, ...): at the outer fillet, or on the outer surface if D = d."""
        excess = self._excess * self._notch.severity * _FOR_SHEAR_FORCE
        for name, at, joint in self._bore_steps:
            own = joint.outer_scale * np.exp(_network(f"{name} outer", joint.inputs))
            excess[:, at] = (1 - joint.share) * excess[:, at] + own + _ALLOWANCE * joint.share
        return np.asarray(1 + excess).reshape(3, *self._shape)

    @cached_property
    def inner(self) -> Array:
        """(3, ...): at the corner of the bore."""
        found = np.ones((3, len(self._size)))
        for name, at, joint in self._bore_steps:
            found[:, at] += joint.inner_scale * np.exp(_network(f"{name} inner", joint.inputs))
        return found.reshape(3, *self._shape)

    @cached_property
    def extra_length(self) -> Array:
        """(2, ...): in bending and torsion, m."""
        notch = self._notch
        extra = plain_extra_scale(notch) / (1 + np.exp(-_network("shoulder extra", notch.inputs)))
        for name, at, joint in self._bore_steps:
            own = joint.extra_scale / (1 + np.exp(-_network(f"{name} extra", joint.inputs)))
            extra[:, at] = (1 - joint.share) * extra[:, at] + own
        if self._collared:
            extra = in_collar(extra, self._rows, _fitted().collar)
        return np.asarray(extra * self._size).reshape(2, *self._shape)


class Fitted(NamedTuple):
    """The weights of networks by name, and the collar's constants."""

    networks: dict[str, list[Array]]
    collar: Array


def step(
    d: Number,
    D: Number,
    r: Number,
    bore: Number = 0.0,
    large_bore: Number | None = None,
    bore_fillet: Number | None = None,
    large_length: Number | None = None,
) -> Step:
    """A step from the section (d, bore) to (D, large_bore), with D ≥ d.

    The bores may be in either order. `large_bore` defaults to `bore`, and `bore_fillet` to 0.02 d.
    `outer` never rises with r, nor `inner` with `bore_fillet`. As the ring (d − large_bore)/2 that
    the segments share thins past 0.002 d, both grow as its inverse. They stay finite where it is
    gone.

    `extra_length` e is the flexibility beyond beam theory: a spring of compliance e/(EI) or e/(GJ)
    at the step, with I and J of (d, bore). A fillet that stiffens the step earns no credit.
    `large_length` is the length of the large segment that belongs to this step, such as half of a
    collar. As it shrinks, e falls to large_length × (1 − I/I_large), as if there were no collar.

    >>> found = step(0.05, 0.06, 0.001)
    >>> found.outer.round(1).tolist(), (found.extra_length / 0.05).round(2).tolist()
    ([2.9, 1.9, 3.2], [0.05, 0.03])
    """
    shape, size, rows = _scaled(
        d,
        D - d,
        r,
        bore,
        bore if large_bore is None else large_bore,
        0.02 * d if bore_fillet is None else bore_fillet,
        0.0 if large_length is None else large_length,
    )
    return Step(shape, size, rows, large_length is not None)


def extra_length_bound(bore_ratio: Number = 0.0, large_bore_ratio: Number = 0.0) -> Array:
    """What `step(...).extra_length / d` cannot exceed, in bending and torsion. Bores are over d.

    It holds by construction, for any D, fillets and `large_length`. It is constant unless the
    large segment has the larger bore. Then it rises with that bore and falls with the other, so
    the least `bore_ratio` and the greatest `large_bore_ratio` bound a whole range of designs.

    >>> extra_length_bound().tolist()
    [0.28, 0.17]
    """
    ratio = wall_of(bore_ratio) / wall_of(large_bore_ratio)
    return extra_bound(np.ravel(ratio)).reshape(2, *np.shape(ratio))


def groove(d: Number, D: Number, r: Number, bore: Number = 0.0) -> Array:
    """A U-groove of root diameter d and root radius r, in a bar or tube of diameter D.

    The factors never rise with r.

    >>> groove(0.05, 0.06, 0.005).round(1).tolist()
    [2.0, 1.5, 2.3]
    """
    shape, _, rows = _scaled(d, D - d, r, bore)
    notch = plain_notch(rows[0], rows[1], rows[2])
    excess = np.exp(_network("groove", notch.inputs))
    return np.reshape(1 + notch.presence * notch.severity * excess, (3, *shape))


def neck(length: Number, d: Number, D: Number, r: Number, bore: Number = 0.0) -> Array:
    """What multiplies a shoulder's factors when a second shoulder faces it `length` away.

    It is at least 1, and tends to 1 for a long neck. Where the two fillets meet or overlap, the
    product is the U-groove's factor. State `bore` for a tube, whose multiplier is higher.

    >>> neck(np.array([0.002, 0.01, 0.5]), 0.05, 0.06, 0.001)[0].round(1).tolist()
    [1.3, 1.0, 1.0]
    """
    shape, _, rows = _scaled(d, D - d, r, bore, length)
    inputs, scale = neck_terms(rows)
    return np.reshape(1 + scale * np.exp(_network("neck", inputs)), (3, *shape))


def recess(
    length: Number,
    d: Number,
    D: Number,
    r: Number,
    bore: Number,
    large_bore: Number,
    bore_fillet: Number,
) -> Array:
    """What multiplies a step's factor when the large segment's larger bore is only `length` long.

    A bore that is larger than both its neighbours' is an internal groove, and a very short one is
    a crack. The multiplier is at least 1. It is 1 unless large_bore > bore, and tends to 1 for a
    long recess. It applies to the larger of `outer` and `inner`.

    >>> recess(1.0, 0.05, 0.06, 0.001, 0.02, 0.03, 0.001).round(2).tolist()
    [1.0, 1.0, 1.0]
    """
    shape, _, rows = _scaled(d, D - d, r, bore, large_bore, bore_fillet, length)
    inputs, scale = recess_terms(rows)
    # This fit is coarse, so it is raised to cover its scatter.
    excess = 1.4 * np.exp(_network("recess", inputs)) + 0.05
    return np.reshape(1 + scale * excess, (3, *shape))


def _scaled(d: Number, *lengths: Number) -> tuple[tuple[int, ...], Array, Array]:
    """The broadcast shape, then d and each length over d as flat rows."""
    shape = np.broadcast(d, *lengths).shape
    table = np.empty((1 + len(lengths), *shape))
    for i, length in enumerate((d, *lengths)):
        table[i] = length
    flat = table.reshape(len(table), -1)
    return shape, flat[0], np.minimum(np.maximum(flat[1:] / flat[0], 0.0), HUGE)


def _network(name: str, inputs: Array) -> Array:
    return network(_fitted().networks[name], inputs)


@cache
def _fitted() -> Fitted:
    data = json.loads(DATA.read_text(encoding="utf-8"))
    networks = {name: [np.array(w) for w in layers] for name, layers in data["networks"].items()}
    return Fitted(networks, np.array(data["collar"]))
