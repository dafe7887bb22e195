"""With [layout]: every part has its seat, slides on to it, and is held there."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from shaftopt.analysis.loads import torque_carriers
from shaftopt.analysis.mounted import PLAY, SIDES, Mounting
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array, Mask, Number
from shaftopt.catalog.retainers import SAME_SIZE
from shaftopt.catalog.sizes import is_seal_size, stock_tubes
from shaftopt.checks.constraint import Constraint, Note, Working
from shaftopt.checks.limits.bearing_life import side_by_side
from shaftopt.mechanics.retention import SAFETY
from shaftopt.text import either, quote
from shaftopt.units.display import show

BROKEN = 2.0  # the utilisation of a rule that is either met or not
_PASSING = 1e-4  # m: by which a bore must exceed another part's seat
_SCALE = 0.01  # m: an overlap of this length doubles a utilisation
_SOURCE = "The shaft must be one that can be put together"


class RuleColumn(NamedTuple):
    """One column of a rule."""

    where: str
    value: Number
    limit: Number
    utilisation: Number


def _overlap(where: str, length: Number) -> RuleColumn:
    """A length by which two things overlap; it is negative where they are clear."""
    return RuleColumn(where, length, 0.0, np.maximum(1 + (length - 1e-9) / _SCALE, 0.0))


def _constraint(
    kind: str, unit: str, formula: str, entries: Iterable[RuleColumn], rule: bool = True
) -> Iterator[Constraint]:
    if listed := list(entries):
        names, *figures = zip(*listed, strict=True)
        value, limit, used = map(side_by_side, figures)
        shown = used.reshape(-1, *used.shape[-2:]).max(axis=0) > 0
        yield Constraint(
            *(kind, unit, value, limit, used, lambda at: names[at[2]]),
            lambda at: Working(formula, (), _SOURCE),
            names=names,
            rows=np.where(shown, 0 if rule else np.arange(len(names)), -1),
            rule=rule,
        )


def constraints(responses: Responses) -> Iterator[Constraint]:
    if responses.study.layout is None:
        return
    mounting = Mounting(responses)
    for kind, unit, formula, entries in (
        ("seat", "m", "a hub or a seal lies on one diameter", _on_seats),
        ("room", "m", "parts, grooves and threads do not overlap", _room),
        ("fillet under a part", "m", "fillet ≤ the hub's chamfer, plus any gap", _fillets),
        ("keyway clearance", "m", "a keyway lies on its seat, clear of the fillets", _keyways),
        ("seal land", "m", "the land has a standard diameter", _seal_lands),
        ("sliding on", "m", "from one end, all on the way is smaller than its bore", _sliding),
        ("axial location", "", _LOCATED, _located),
        ("stock", "m", "within max_diameter or the tube, with one bore right through", _stock),
    ):
        yield from _constraint(kind, unit, formula, entries(mounting))
    formula = f"thrust ≤ what its shoulder, ring, nut or end plate carries, with n = {SAFETY:g}"
    yield from _constraint("retainer thrust", "N", formula, _thrusts(mounting), rule=False)


_LOCATED = (
    "a hub or a locating bearing is held both ways, and another bearing one way; a shoulder is "
    "high enough; a ring has a standard size, its edge margin and its speed; a thread takes its "
    "nut; a spacer that covers both faces clears any outer ring"
)


def _on_seats(mounting: Mounting) -> Iterator[RuleColumn]:
    for item in mounting.items:
        if item.kind != "bearing":
            beyond = np.maximum(item.seat.left.x - item.start, item.end - item.seat.right.x)
            yield _overlap(item.name, beyond)


def _room(mounting: Mounting) -> Iterator[RuleColumn]:
    items, study, designs = mounting.items, mounting.study, mounting.designs
    for first, second in pairwise(items):
        yield _overlap(f"{first.name} and {second.name}", first.end - second.start)
    cuts: list[tuple[str, str, Array, Array]] = [
        (groove.name, groove.type, start, end)
        for groove, (start, end, _) in zip(study.grooves, mounting.grooves, strict=True)
    ]
    for i, hole in enumerate(study.holes):
        at = designs.at("holes")[:, i, None]
        cuts.append((hole.name, "hole", at - hole.diameter / 2, at + hole.diameter / 2))
    # An undercut belongs under its part, a thread may run a little under it, and a hub be pinned.
    kept_off = {"seal": None, "bearing": ("retaining-ring", "hole"), "hub": ("retaining-ring",)}
    for item in items:
        for name, shape, start, end in cuts:
            if shape in (kept_off[item.kind] or (shape,)):
                overlap = np.minimum(item.end - start, end - item.start)
                yield _overlap(f"{name} and {item.name}", overlap)


def _fillets(mounting: Mounting) -> Iterator[RuleColumn]:
    for item in mounting.items:
        if item.kind != "bearing" and not item.integral:
            gaps = (item.start - item.seat.left.x, item.seat.right.x - item.end)
            for side, step, gap in zip(SIDES, (item.seat.left, item.seat.right), gaps, strict=True):
                room = item.corner + np.maximum(gap, 0.0) + 1e-9
                yield RuleColumn(f"{item.name}, {side}", step.fillet, room, step.fillet / room)


def _keyways(mounting: Mounting) -> Iterator[RuleColumn]:
    designs, seats = mounting.designs, {item.name: item.seat for item in mounting.items}
    for i, (part, _) in enumerate(designs.arrays.keyed):
        start, end = (designs.raw(group)[:, i, None] for group in ("keyway_starts", "keyway_ends"))
        left, right = seats[part.name].left, seats[part.name].right
        yield _overlap(
            part.name, np.maximum(left.x + left.fillet - start, end + right.fillet - right.x)
        )


def _seal_lands(mounting: Mounting) -> Iterator[RuleColumn]:
    relaxed = mounting.designs.fixed_choices.least_diameters is not None
    for item in mounting.items:
        if item.kind == "seal":
            diameter = item.seat.diameter
            odd = ~np.vectorize(is_seal_size)(diameter) & (not relaxed) | (item.seat.taper > 0)
            yield RuleColumn(item.name, diameter, diameter, BROKEN * odd)


def _sliding(mounting: Mounting) -> Iterator[RuleColumn]:
    for index, item in enumerate(mounting.items):
        if item.slides:
            left, right = (mounting.held(index, side, "shoulder") for side in (0, 1))
            ways = [
                np.where(closed, np.inf, _obstacle(mounting, index, side))
                for side, closed in enumerate((left & ~right, right & ~left))
            ]
            least, bore = np.minimum(*ways), np.minimum(item.seat.diameter, item.teeth)
            yield RuleColumn(item.name, least, bore, least / bore)


def _obstacle(mounting: Mounting, index: int, side: int) -> Array:
    """The least bore that reaches a seat from one end. A nut must pass as well."""
    item, designs = mounting.items[index], mounting.designs
    ends = designs.ends
    others = mounting.items[index + 1 :] if side else mounting.items[:index]

    def largest(beyond: Array) -> Array:
        passed = ends[:, :-1] >= beyond - 1e-9 if side else ends[:, 1:] <= beyond + 1e-9
        reached = ends[:, 1:] > beyond + 1e-9 if side else ends[:, :-1] < beyond - 1e-9
        on_taper = reached & (designs.diameter != designs.end_diameter)
        outer_end = designs.end_diameter if side else designs.diameter
        met = np.maximum(designs.widest * passed, outer_end * on_taper)
        return np.asarray(met.max(axis=-1, keepdims=True))

    found = largest(item.face(side))
    for other in others:
        found = np.maximum(found, np.maximum(other.seat.diameter, other.outside) + _PASSING)
    for holder, hold in mounting.holds[index][side]:
        if holder == "nut" and hold.groove is not None:
            *faces, nominal = mounting.grooves[hold.groove]
            root = nominal - 2 * mounting.study.grooves[hold.groove].depth
            blocked = largest(faces[side]) * item.seat.diameter / root
            found = np.maximum(found, blocked * hold.present)
    return found


def _located(mounting: Mounting) -> Iterator[RuleColumn]:
    for index, item in enumerate(mounting.items):
        if item.kind == "seal":
            continue
        held = [mounting.held(index, side) for side in (0, 1)]
        for side in (0, 1):
            # A spacer holds nothing unless the part that it bears on is held beyond it.
            wanted = (np.asarray(item.needs[side]) > 0) | (item.stated[side] is not None)
            wanted = wanted | _bears_spacer(mounting, index, 1 - side) | ~(held[0] | held[1])
            used: Array = BROKEN * (wanted & ~held[side])
            for _, hold in mounting.holds[index][side]:
                used = np.where(hold.present, hold.shortfall, used)
            used = used * (item.end > item.start)  # without its faces, it cannot be judged
            yield RuleColumn(f"{item.name}, {SIDES[side]}", used, 1.0, used)


def _bears_spacer(mounting: Mounting, index: int, side: int) -> Mask:
    other = mounting.neighbour(index, side)
    if other is None:
        return np.zeros(1, dtype=bool)
    return np.asarray(mounting.held(index + (1 if side else -1), 1 - side, "spacer"))


def _thrusts(mounting: Mounting) -> Iterator[RuleColumn]:
    for side in (0, 1):
        for index, thrust in enumerate(mounting.thrusts(side)):
            item = mounting.items[index]
            if item.kind != "seal" and not item.fastened:
                capacity = np.full(item.start.shape, np.inf)
                for _, hold in mounting.holds[index][side]:
                    capacity = np.where(hold.present, np.maximum(hold.capacity, 1.0), capacity)
                yield RuleColumn(f"{item.name}, {SIDES[side]}", thrust, capacity, thrust / capacity)


def _stock(mounting: Mounting) -> Iterator[RuleColumn]:
    designs, layout = mounting.designs, mounting.study.layout
    assert layout is not None
    largest, bore = designs.largest_diameter, designs.bore.max(axis=-1, keepdims=True)
    if layout.max_diameter is not None:
        yield RuleColumn(
            "max_diameter", largest, layout.max_diameter, largest / layout.max_diameter
        )
    if layout.tube is not None:
        outer, inner = np.array(stock_tubes(layout.tube)).T
        stocked = (outer * (np.abs(inner - bore) <= SAME_SIZE)).max(axis=-1, keepdims=True)
        yield RuleColumn("tube", largest, stocked, largest / np.maximum(stocked, largest / BROKEN))
    if designs.arrays.hollow:
        yield _overlap("one through bore", bore - designs.bore.min(axis=-1, keepdims=True))


def _spline_notes(mounting: Mounting) -> Iterator[Note]:
    for item, *ends in mounting.splines():
        edges = zip(ends, (item.seat.left, item.seat.right), (-1, 1), strict=True)
        reached = [edge for x, edge, way in edges if way * (edge.x[0, 0] - x) <= PLAY]
        if all(edge.shoulder[0, 0] for edge in reached):
            yield Note(
                "unchecked",
                f'How "{item.name}" gets on to its spline: the teeth must run on to a step down or '
                "to the shaft's end, and were judged only under the hub.",
            )
        if any(edge.fillet[0, 0] for edge in reached):
            yield Note(
                "unchecked",
                f'The end of the spline of "{item.name}": it meets a shoulder, so its cutter needs '
                "an undercut there, and the study draws none.",
            )


def _coupling_notes(mounting: Mounting) -> Iterator[Note]:
    study, ends = mounting.study, mounting.designs.ends[0]
    couplings = {part.name for part in study.parts if part.kind == "coupling" and part.width}
    for side, item in enumerate(mounting.items[:1] + mounting.items[-1:]):
        beyond = (2 * side - 1) * (ends[-side] - item.face(side)[0, 0])
        if item.name in couplings and beyond > PLAY:
            yield Note(
                "warning",
                f"The shaft stands {show(beyond, 'm', study.units)} beyond the coupling "
                f"{quote(item.name)}. The coupling's other half must clear it.",
            )


def notes(responses: Responses) -> Iterator[Note]:
    study = responses.study
    if study.layout is None:
        for seal in study.seals:
            yield Note("unchecked", f'The land of seal "{seal.name}": add [layout] to check it.')
        return
    yield Note(
        "assumption",
        "Each hub's bore is chamfered by 3% of its diameter, and by 1 mm at least above 18 mm. "
        "Spacers are relieved to clear any step. Housings are not checked.",
    )
    for sleeve in study.sleeves:
        yield Note(
            "unchecked",
            f'How the sleeve "{sleeve.name}" is put on and held. It counts as a mass only, and the '
            "shaft may step under it or beside it. For a seat, make it a [[disc]] with a width.",
        )
    if loose := [quote(p.name) for p in torque_carriers(study) if not (p.keyway or p.mount)]:
        yield Note(
            "unchecked",
            f"What carries the torque of {either(loose, 'and')}: no key, spline or fit, and so no "
            "notch, was judged there. State a width and a mount.",
        )
    mounting = responses.share_of(Mounting)
    yield from _spline_notes(mounting)
    yield from _coupling_notes(mounting)
    unknown = [
        quote(item.name)
        for item in mounting.items
        if item.kind != "seal" and item.end[0, 0] == item.start[0, 0]
    ]
    if unknown:
        yield Note(
            "unchecked", f"The room for {either(unknown, 'and')}, and what holds it: no width."
        )
    if study.layout.tube is not None:
        bore, largest = responses.designs.bore[0, 0], responses.designs.largest_diameter[0, 0]
        for outer, inner in stock_tubes(study.layout.tube):
            if abs(inner - bore) <= SAME_SIZE and outer >= largest - SAME_SIZE:
                size = f"{outer * 1e3:g} x {(outer - inner) * 500:g} mm"
                yield Note(
                    "assumption", f"Turned from a {size} tube to {study.layout.tube.upper()}."
                )
                break
