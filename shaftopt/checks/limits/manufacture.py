"""Shapes that cannot be made. The reader refuses a fixed one; a search meets them on its way."""

from collections.abc import Iterator

import numpy as np

from shaftopt.analysis.designs import Designs
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array, Number, columns
from shaftopt.caching import kept
from shaftopt.catalog.sizes import STOCK_LENGTHS, stock_length
from shaftopt.checks.constraint import Constraint, Note, Working
from shaftopt.checks.criteria import uses_strength
from shaftopt.study.model.parts import Part
from shaftopt.study.model.study import Study
from shaftopt.units.display import show

GEOMETRIC = True
LAYOUT, MATERIAL_SIZE = "layout", "material size"
_MADE = "The shaft must be one that can be made"
SHORTEST = 1e-3  # a free segment's length, and the gap between two bearings that can move


def _rule(where: str, utilisation: Array) -> Constraint:
    return Constraint(
        LAYOUT,
        "",
        utilisation,
        1.0,
        utilisation,
        lambda at: where,
        lambda at: Working(where, (), _MADE),
        rule=True,
    )


def constraints(responses: Responses) -> Iterator[Constraint]:
    designs, arrays, study = responses.designs, responses.arrays, responses.study
    band, bands = designs.fixed_choices.last_band, arrays.material.strengths
    tabulated: Number = bands[-1].up_to if bands else np.inf
    if band is not None:
        tabulated = np.array([each.up_to for each in bands])[band]
    if bands and np.isfinite(bands[0].up_to).any() and uses_strength(study):
        sizes, names = designs.widest, [*(each.name for each in study.segments), *arrays.blanks]
        if arrays.blanks:
            sizes = np.hstack([sizes, columns(arrays.blanks.values()) + 0 * sizes[:, :1]])
        yield Constraint(
            MATERIAL_SIZE,
            "m",
            sizes,
            tabulated,
            sizes / tabulated,
            lambda at: names[at[2]],
            lambda at: Working(
                "diameter ≤ the largest with a tabulated strength; past it, state the strengths",
                (),
                arrays.material.source,
            ),
            rule=True,
            remedy=f"The library has no strength for a larger bar of {arrays.material.name}. "
            "State yield_strength and ultimate_strength in [material], or choose another material.",
        )
    if len(study.segments) > 1 and not arrays.default_fillet.all():
        yield _fillet_room(designs)
    if not study.variables:
        return
    ends = designs.raw("ends")
    scale = np.maximum(designs.length, SHORTEST)
    if arrays.moving_segments.size:
        lengths = (ends[:, 1:] - ends[:, :-1]).take(arrays.moving_segments, axis=-1)
        yield _rule("segments keep a length", 1 + (SHORTEST - lengths) / scale)
    if arrays.moving_places.size:
        at = designs.values[:, arrays.moving_places]
        outside = np.concatenate([ends[:, :1] - at, at - ends[:, -1:]], axis=-1)
        yield _rule("bearings and parts stay on the shaft", 1 + outside / scale)
        if any(bearing.at.terms for bearing in study.bearings):
            rising = np.sort(designs.raw("bearings"), axis=-1)
            gaps = rising[:, 1:] - rising[:, :-1]
            yield _rule("bearings stay apart", 1 + (SHORTEST - gaps) / scale)
        if study.cases[0].distributed:
            spread = designs.raw("load_ends") - designs.raw("load_starts")
            yield _rule("distributed loads keep a length", 1 + (1e-6 - spread) / scale)
    if arrays.hollow:
        ratio = designs.asked_bore / np.minimum(designs.diameter, designs.end_diameter)
        yield _rule("bores stay inside", ratio / 0.999)
        if walled := [i for i, each in enumerate(study.segments) if each.bore_ratio.constant == 1]:
            yield _rule("walls stay under half the diameter", 1 - ratio[:, walled])
    for group, cut in _cuts(study):
        seat = designs.seat_diameters(designs.at(group))
        yield _rule("keyways, grooves and holes leave some metal", cut / seat / 0.999)


@kept
def _cuts(study: Study) -> list[tuple[str, Array]]:
    """Each group of places that has cuts of a stated size, and the diameter that each takes."""
    cuts = [("grooves", columns(2 * groove.depth for groove in study.grooves))]
    cuts += [("holes", columns(hole.diameter for hole in study.holes))]
    cuts += [("parts", columns(2 * _stated_depth(part) for part in study.parts))]
    return [(group, cut) for group, cut in cuts if cut.any()]


def _fillet_room(designs: Designs) -> Constraint:
    """Only stated fillets count: one that follows from a stated factor is judged with that."""
    needed = designs.joints.fillet_runs * (1 - designs.arrays.default_fillet)
    names = [segment.name for segment in designs.study.segments]
    working = Working("the length that its fillets take ≤ its length", (), _MADE)
    used = needed / np.maximum(designs.lengths, SHORTEST / 10)
    return Constraint(
        *("fillet room", "m", needed, designs.lengths, used),
        lambda at: names[at[2]],
        lambda _: working,
        rule=True,
        rows=np.full((1, len(names)), -1),
        remedy="Make the fillet smaller, or the segment longer.",
    )


def _stated_depth(part: Part) -> float:
    return 0.0 if part.keyway is None or part.keyway.depth is None else part.keyway.depth


def notes(responses: Responses) -> Iterator[Note]:
    yield from responses.of_shape(_notes)


def _notes(responses: Responses) -> Iterator[Note]:
    designs, study, material = responses.designs, responses.study, responses.arrays.material
    length, largest = float(designs.length[0, 0]), float(designs.bar_diameter[0, 0])
    bar = stock_length(length)
    if bar is None:
        longest = f"{max(STOCK_LENGTHS):g} m"
        yield Note("warning", f"The shaft is longer than the longest stock bar ({longest}).")
    elif not study.crank:
        across = show(largest, "m", study.units)
        yield Note("assumption", f"Cut from a {bar:g} m stock bar, at least {across} across.")
    if len(material.strengths) > 1 and uses_strength(study):
        yield Note("assumption", "Strengths are those of a bar of the shaft's largest diameter.")
    if (np.diff(np.sort(designs.at("bearings")[0])) < designs.diameter.min()).any():
        yield Note(
            "unchecked",
            "Two bearings are less than a diameter apart. Their loads depend on their stiffness "
            'and fit. For a clamp, state one bearing with moment_stiffness = "rigid".',
        )
