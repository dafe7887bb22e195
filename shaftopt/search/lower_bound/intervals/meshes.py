"""The shaft's nodes, elements and loads in each order of its places.

Places that always coincide share a node. Element e runs from node e to node e + 1.
"""

from typing import NamedTuple

import numpy as np

from shaftopt.analysis.load_cycles import may_reverse
from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.arrays import Array, Index, Mask
from shaftopt.checks.criteria import criteria
from shaftopt.checks.limits.assembly import sliding_names
from shaftopt.search.lower_bound.coverage import statically_determinate
from shaftopt.search.lower_bound.intervals import orders
from shaftopt.search.space import Space
from shaftopt.study.model.bearings import Bearing
from shaftopt.study.model.parts import Part

_EXTRA_NODES, _FEWEST_NODES = 6, 17  # to find the peaks of moment and deflection
_MOST_CASES = 4


class CellMesh(NamedTuple):
    """Each field has a first axis for the cells, or for a batch of boxes."""

    x: Array  # (nodes, form)
    segment: Index  # (elements)
    ends: Index  # (segments + 1): nodes
    parts: Index  # (parts): nodes
    bearings: Index  # (bearings): nodes, from left to right
    compliance: Array  # (planes, bearings)
    offset: Array  # (planes, bearings)
    force: Array  # (cases × planes, nodes)
    couple: Array  # (cases × planes, nodes)
    load: Array  # (cases × planes, elements), without the shaft's own weight
    torque: Array  # (every case, elements)
    limits: Array  # (deflection and slope, nodes); infinite where there is none
    columns: Index  # (start and end, elements): the evaluator's section there
    stretch: Array  # (elements, form): the length over which that section stays the same
    seats: Mask  # (segments): something slides on to it

    def of(self, rows: Index | Mask) -> "CellMesh":
        return CellMesh._make(field[rows] for field in self)


class CellMeshes:
    """The meshes of all cells. There are no `cells` where they would be too many.

    Attributes:
        moving: The variables that move a place.
        cases: The load cases whose bending counts.
        bends: Whether bending counts at all.
        tension_known: Whether each section's axial force is the same throughout its cell.
        known: The last arguments of `Subproblem.capacity`.
        groups: For each cell, the first cell that has the same sections.
    """

    def __init__(self, arrays: StudyArrays, space: Space) -> None:
        self.arrays, study, count = arrays, arrays.study, arrays.place_count
        weights = arrays.weights[:, :count]
        self.moving = moving = np.flatnonzero(weights.any(axis=1) & (space.high > space.low))
        fixed = np.delete(space.low, moving) @ np.delete(weights, moving, axis=0)
        places = np.column_stack([arrays.constants[0, :count] + fixed, weights[moving].T])
        same = np.abs(places[:, None] - places).max(axis=-1) < 1e-11
        distinct, self._form_of = np.unique(same.argmax(axis=1), return_inverse=True)
        self._forms, low, high = places[distinct], space.low[moving], space.high[moving]
        ends = places[arrays.slot["ends"]]
        # A keyway or a hub may reach past an end of the shaft. Its face then stands for no node.
        judged = places[: arrays.slot["keyway_starts"].start]
        rules = np.vstack([np.diff(ends, axis=0), judged - ends[0], ends[-1] - judged])
        self.cells = orders.cells(self._forms, rules, low, high) or []

        least, self.longest_lengths = orders.span(np.diff(ends, axis=0), low, high)
        self.shortest_lengths = np.maximum(least, 1e-6)

        self.determinate = statically_determinate(study)
        self.bends = self.determinate or (len(study.bearings) > 2 and not arrays.supports.clamps)
        size = np.hypot(arrays.loads.fy, arrays.loads.fz).sum(axis=(1, 2))
        size = size + np.hypot(*arrays.distributed).sum(axis=(1, 2))
        self.cases = np.argsort(-size, kind="stable")[: _MOST_CASES if self.determinate else 1]

        # A bearing changes no section, but the axial force changes at those that take the thrust.
        bearings = np.arange(count)[arrays.slot["bearings"]]
        locating = bearings[[each.locating or bool(each.opposes) for each in study.bearings]]
        least, most = orders.span(self._forms - places[locating, None], low, high)
        meets = (least < 1e-9) & (most > -1e-9) & (most > least)
        by_span = any(each.shafting_code for each in criteria(study.limits, np.nan, np.nan, False))
        self.tension_known = not (arrays.axial_gravity or meets.any() or (by_span and moving.size))
        # A load may reverse only between two parts, and then not at all where they meet.
        parts = places[arrays.slot["parts"], 1:]
        cycles_known = not (may_reverse(arrays) and (parts != parts[:1]).any())
        self.known = self.cases, self.tension_known, cycles_known
        plain = {*bearings} - {*(locating if self.tension_known else ())}
        self._marks = np.array([place for place in range(count) if place not in plain])

        meshes, keys = [], []
        for cell in self.cells:
            mesh, key = self._mesh(np.append(1.0, cell.inside))
            meshes.append(mesh)
            keys.append(key)
        self.groups = [keys.index(key) for key in keys]
        if meshes:
            self.stacked = CellMesh._make(np.array(field) for field in zip(*meshes, strict=True))

    def _nodes(self, point: Array) -> tuple[Array, Index]:
        """The form of each node, and the node of each place."""
        ends = self._form_of[self.arrays.slot["ends"]]
        values = self._forms @ point
        order = np.argsort(values)
        order = order[(values[order] >= values[ends[0]]) & (values[order] <= values[ends[-1]])]
        forms, lengths = self._forms[order], np.diff(values[order])
        pieces = np.ones(len(lengths), dtype=int)
        for _ in range(max(len(values) + _EXTRA_NODES, _FEWEST_NODES) - len(order)):
            pieces[(lengths / pieces).argmax()] += 1
        between = zip(forms, forms[1:], pieces, strict=False)
        x = np.vstack([*(np.linspace(a, b, n, endpoint=False) for a, b, n in between), forms[-1]])
        rank = np.minimum(np.searchsorted(values[order], values), len(order) - 1)
        return x, np.append(0, pieces.cumsum())[rank][self._form_of]

    def _mesh(self, point: Array) -> tuple[CellMesh, bytes]:
        """Also a key that is equal for cells with the same sections."""
        arrays, slot, loads = self.arrays, self.arrays.slot, self.arrays.loads
        x, node = self._nodes(point)
        element, ends = np.arange(len(x) - 1), node[slot["ends"]]
        segment = np.searchsorted(ends[1:-1], element, side="right")
        on_nodes = np.eye(len(x))[node[slot["parts"]]]

        def covered(group: str) -> Mask:
            start, end = (node[slot[f"{group}_{side}"], None] for side in ("starts", "ends"))
            return np.asarray((start <= element) & (element < end))

        def by_set(planes: Array) -> Array:
            return planes[:, self.cases, 0].swapaxes(0, 1).reshape(2 * len(self.cases), -1)

        down = np.array(arrays.gravity[1:])[:, None, None]
        sleeves = down[..., None] * (arrays.sleeve_mass @ covered("sleeve"))
        order = node[slot["bearings"]].argsort()
        offset = arrays.supports.settled(down)
        columns, stretch = self._sections(x, node)
        seats = np.zeros(len(ends) - 1, dtype=bool)
        names = [each.name for each in arrays.study.bearings] + [p.name for p in arrays.study.parts]
        sliding = [slot["bearings"].start + names.index(n) for n in sliding_names(arrays.study)]
        seats[segment[np.minimum(node[sliding], element[-1])]] = True
        mesh = CellMesh(
            x=x,
            segment=segment,
            ends=ends,
            parts=node[slot["parts"]],
            bearings=node[slot["bearings"]][order],
            compliance=arrays.supports.compliance[:, 0, order],
            offset=np.zeros((2, len(order))) if offset is None else offset[:, 0, order],
            force=by_set(np.array([loads.fy, loads.fz]) @ on_nodes),
            couple=by_set(np.array([loads.mz, -loads.my]) @ on_nodes),
            load=by_set(arrays.distributed @ covered("load") + sleeves),
            torque=(loads.torque[:, 0] @ on_nodes).cumsum(axis=-1)[:, :-1],
            limits=self._limits(node, len(x)),
            columns=columns,
            stretch=stretch,
            seats=seats,
        )
        return mesh, np.unique(node[self._marks], return_inverse=True)[1].tobytes()

    def _limits(self, node: Index, count: int) -> Array:
        study, limits = self.arrays.study, np.full((2, count), np.inf)
        if study.limits.deflection is not None:
            limits[0] = study.limits.deflection
        things: list[Bearing | Part] = [*study.bearings, *study.parts]
        for at, thing in zip(node[self.arrays.slot["bearings"].start :], things, strict=False):
            for row, limit in zip(limits, (thing.max_deflection, thing.max_slope), strict=True):
                row[at] = min(row[at], np.inf if limit is None else limit)
        return limits

    def _sections(self, x: Array, node: Index) -> tuple[Index, Array]:
        """The columns of `Sections` at both ends of each element, and the form of its stretch.

        A stretch runs between two places that are not mere bearings. Where it shrinks to nothing,
        the evaluator does not judge it. One that is a whole segment cannot, and is given 1 m.
        """
        count, slot = len(node), self.arrays.slot
        # Of the places at one node, a groove's or a hole's columns take in every notch there.
        first = np.r_[slot["grooves"], slot["holes"], slot["ends"]].astype(int)
        marks = np.append(first, self._marks)
        nodes, chosen = np.unique(node[marks], return_index=True)
        place, element = marks[chosen], np.arange(len(x) - 1)
        own = np.searchsorted(nodes, element, side="right") - 1
        plain = 2 * count + place[own]
        start = np.where(element == nodes[own], count + place[own], plain)
        end = np.where(element + 1 == nodes[own + 1], place[own + 1], plain)
        joint = np.isin(nodes, node[slot["ends"]])
        stretch = x[nodes[own + 1]] - x[nodes[own]]
        stretch[joint[own] & joint[own + 1]] = np.eye(x.shape[-1])[0]
        return np.array([start, end]), stretch
