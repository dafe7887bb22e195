"""The rows of a sheet's tables: the fits, the parts list, and the sizes of a very long outline."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from shaftopt.catalog.keys import Standard
from shaftopt.report.drawing.geometry.cuts import Keyseat
from shaftopt.report.drawing.lettering import Figures
from shaftopt.report.drawing.specification import Specification, fit_tolerance
from shaftopt.results.fits import SeatedPart
from shaftopt.results.records import BearingResult
from shaftopt.units.display import show

_RETAINERS = {
    "ring": "Retaining ring",
    "nut": "Lock nut, self-locking",
    "spacer": "Spacer, faced to fit",
    "end-plate": "End plate and screw",
}
_GROOVES = {"u": "U-groove", "retaining-ring": "ring groove"}


class TableContent(NamedTuple):
    header: tuple[str, ...]
    rows: list[tuple[str, ...]]


def described(part: SeatedPart) -> str:
    """Its name, with its kind unless the name says that."""
    kind = part.kind if part.kind in ("bearing", "seal") else ""
    return part.name if kind in part.name.lower() else f"{kind} {part.name}"


def fits(spec: Specification) -> TableContent:
    """Each toleranced diameter with its limits, and what sits on it."""
    figures, users = spec.figures, defaultdict[tuple[float, str], list[str]](list)
    holes = {hub.part: hub.press_fit.hole for hub in spec.result.hubs if hub.press_fit}
    for segment, seat in zip(spec.result.segments, spec.profile.seats, strict=True):
        if segment.fit and fit_tolerance(segment.fit, segment.diameter_m):
            names = users[round(segment.diameter_m, 9), segment.fit]
            for each in seat.seated:
                hole = holes.get(each.name, "H7" if each.kind == "hub" else "")
                names.append(described(each) + f" (bore {hole})" * bool(hole))
            names += [segment.name] * (not seat.seated)
    rows: list[tuple[str, ...]] = []
    for (diameter, fit), names in users.items():
        tolerance = fit_tolerance(fit, diameter)
        assert tolerance is not None
        deviations = [figures.deviation(each) * (not figures.inch) for each in tolerance[1::-1]]
        limits = figures.limits(diameter, tolerance)
        rows.append((f"Ø{figures.size(diameter)} {fit}", *deviations, *limits, ", ".join(names)))
    return TableContent(("ISO 286", "Upper", "Lower", "Largest", "Smallest", "Seat of"), rows)


def parts(spec: Specification) -> TableContent:
    """The bought and loose parts that go on the shaft. Like ones share a row."""
    users = defaultdict[tuple[str, str], list[str]](list)
    for name, designation, user in _parts(spec):
        users[name, designation].append(user)
    rows: list[tuple[str, ...]] = [
        (str(number), str(len(names)), name, designation, ", ".join(dict.fromkeys(names)))
        for number, ((name, designation), names) in enumerate(users.items(), 1)
    ]
    return TableContent(("Item", "Qty", "Part", "Designation", "For"), rows)


def _parts(spec: Specification) -> Iterator[tuple[str, str, str]]:
    result, size = spec.result, spec.figures.size
    for bearing in result.bearings:
        kind = f"{bearing.type or ''} bearing".replace("-", " ").strip().capitalize()
        yield kind, bearing.designation or _unchosen(spec, bearing), bearing.name
    for seat in spec.profile.keyseats:
        yield "Parallel key", _key(seat, result.study.keys.standard), seat.key.part
    listed, step = set(), 0.254e-3 if spec.figures.inch else 0.5e-3
    for retainer in result.retainers:
        designation = retainer.standard or ""
        outside = math.ceil((retainer.outer_diameter_m or 0.0) / step - 1e-6) * step
        if retainer.kind == "spacer":
            diameters = (retainer.bore_m, outside)
            width = size(retainer.to_m - retainer.from_m)
            designation = "/".join(f"Ø{size(d)}" for d in diameters if d) + f" × {width}"
        elif retainer.kind == "end-plate" and outside:
            designation += f", Ø{size(outside)} or more"
        elif retainer.kind == "nut":  # a KM nut itself needs a tab washer, and no slot is cut
            designation = f"Thread and size of {designation}"
        listed.add((retainer.kind, retainer.part))
        yield _RETAINERS[retainer.kind], designation, retainer.part
    for groove in spec.profile.grooves:
        record = groove.record
        if record.type == "retaining-ring":
            feature = spec.features.get(("ring-groove", record.name))
            if feature is None or ("ring", feature.part) not in listed:
                designation = (feature and feature.standard) or "to suit its groove"
                yield _RETAINERS["ring"], designation, record.name
    for seal in result.seals:
        width = size(seal.to_m - seal.from_m)
        yield "Radial seal", f"for Ø{size(seal.diameter_m)}, {width} wide", seal.name


def _key(seat: Keyseat, standard: Standard) -> str:
    """In the units of its standard. DIN's form A has round ends, and B square ones."""
    figures, length = Figures("si" if standard == "din-6885" else "us"), seat.end - seat.start
    sizes = "×".join(
        map(figures.size, (seat.key.width_m, seat.key.height_m, *[length] * (length > 0)))
    )
    if figures.inch:
        return f"ANSI B17.1 {sizes} in"
    return f"DIN 6885 {'B' if seat.run_out else 'A'} {sizes}"


def _unchosen(spec: Specification, bearing: BearingResult) -> str:
    """What a bearing that is not from the catalogue must be."""
    radius = spec.profile.seat(bearing.at_m).radius
    needs = f"{'bore' if spec.round else 'seat'} {spec.figures.size(2 * radius)}"
    if rating := bearing.dynamic_rating_n or bearing.rating_needed_n:
        needs += f", C ≥ {show(rating, 'N', spec.result.study.units)}"
    return needs


def segments(spec: Specification) -> TableContent:
    """Every segment, for a shaft with too many to dimension on the view."""
    figures, profile = spec.figures, spec.profile
    size, remarks = figures.size, defaultdict[int, list[str]](list)
    for surface in spec.surfaces:
        remarks[surface.segment].append(surface.roughness)
        if surface.run_out:
            kind = "total run-out" if surface.total else "run-out"
            remarks[surface.segment].append(f"{kind} {figures.zone(surface.run_out)}")
    for datum in spec.datums:
        remarks[datum.segment].append(f"datum {datum.letter}")
    for face in spec.faces:
        side = "left" if face.side < 0 else "right"
        remarks[face.segment].append(f"{side} shoulder run-out {figures.zone(face.run_out)}")
    for chamfer in profile.chamfers:
        side = "left" if chamfer.side < 0 else "right"
        remarks[chamfer.segment].append(f"{side} chamfer {size(chamfer.length)}×{chamfer.angle}°")

    def listed(prefix: str, written: Callable[[float], str], *sizes: float | None) -> str:
        return " to ".join(dict.fromkeys(prefix + written(each) for each in sizes if each))

    rows: list[tuple[str, ...]] = [
        (
            each.name,
            size(each.start_m - profile.start),
            size(each.end_m - profile.start),
            listed("Ø" if spec.round else "□", size, each.diameter_m, each.end_diameter_m),
            each.fit or "",
            listed("R", figures.fillet, each.fillet_m),
            listed("Ø", figures.bore, each.bore_m, each.end_bore_m),
            listed("R", figures.fillet, each.bore_fillet_m),
            str(each.piece + 1) * bool(spec.result.segments[-1].piece),
            ", ".join(dict.fromkeys(remarks[index])),
        )
        for index, each in enumerate(spec.result.segments)
    ]
    header = "Segment", "From", "To", "Size", "Fit", "Fillet", "Bore", "Bore fillet", "Piece"
    return TableContent((*header, "Surface"), rows)


def cuts(spec: Specification) -> TableContent:
    """Every cut, for the same."""
    figures, profile, size = spec.figures, spec.profile, spec.figures.size
    found: list[tuple[float, float, str, str]] = []
    for seat in profile.keyseats:
        key, (width, depth, _) = seat.key, spec.keyway(seat)
        sizes = (
            f"{key.type} keyway, width {figures.toleranced(key.width_m, width)}, depth "
            f"{figures.toleranced(key.depth_m, depth)}, corners R{size(key.fillet_m or 0.0)}"
        )
        found.append((seat.start, seat.end, key.part, sizes))
    for groove in profile.grooves:
        record, root = groove.record, spec.ring_groove(groove)[1]
        kind = spec.thread(groove)[0] if record.type == "thread" else record.type
        sizes = f"{_GROOVES.get(kind, kind)}, root {figures.toleranced(2 * groove.root, root, 'Ø')}"
        sizes += f", R{size(record.radius_m)}" if record.radius_m else ""
        found.append((record.from_m, record.to_m, record.name, sizes))
    found += [(h.from_m, h.to_m, h.part, spline.designation) for h, spline in profile.splines]
    found += [(start, end, "gear blank", f"Ø{size(2 * r)}") for start, end, r in profile.blanks]
    for hole in spec.result.study.holes:
        at = hole.at.constant
        found.append((at, at, hole.name, f"cross hole Ø{size(hole.diameter)} through"))
    rows: list[tuple[str, ...]] = [
        (name, size(start - profile.start), size(end - profile.start), sizes)
        for start, end, name, sizes in sorted(found)
    ]
    return TableContent(("Cut", "From", "To", "Sizes"), rows)
