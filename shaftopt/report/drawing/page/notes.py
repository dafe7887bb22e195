"""The numbered notes of a sheet."""

import math
from collections.abc import Iterator

from shaftopt.catalog.bearings import bearing_types
from shaftopt.catalog.tolerances import general_tolerances, seal_lead_in
from shaftopt.report.drawing.page.lists import described
from shaftopt.report.drawing.specification import Specification, fit_tolerance
from shaftopt.results.fits import PLAIN_BAR, SeatedPart
from shaftopt.study.model.parts import Gear
from shaftopt.text import either, quote

_MOST_UNCHECKED = 5
_PLACED = ("bearing", "press-fit", "clamp")  # the outline need not show where these sit
_THIN_WALL = 0.5  # bore over diameter, above which a seat gives way under a bearing's ring
_HARD_LAND_SPEED = 4.0  # m/s, above which seal makers ask for a hardened land


def notes(spec: Specification) -> list[str]:
    unchecked = spec.result.unchecked
    found = list(
        dict.fromkeys([*_general(spec), *_seats(spec), *_opposed_pair(spec), *_cuts(spec)])
    )
    found += [f"Unchecked: {sentence}" for sentence in unchecked[:_MOST_UNCHECKED]]
    if more := len(unchecked[_MOST_UNCHECKED:]):
        found.append(f"Unchecked: {more} more, which the report lists.")
    return found


def _general(spec: Specification) -> Iterator[str]:
    profile, figures = spec.profile, spec.figures
    edge, unit = ("0.01", "µin") if figures.inch else ("0.2", "µm")
    yield f"Break other sharp edges {edge}. Roughness is in {unit}, and includes fillets."
    if spec.datums and not (profile.inside[0].y0 or profile.inside[-1].y1):
        yield "Centre holes may remain in the ends."
    if figures.inch:
        ranges = general_tolerances()
        ranges = ranges[: 1 + sum(most < profile.length for most, _ in ranges)]
        inches = ((most / 0.0254, math.floor(plus / 0.0254e-3) / 1e3) for most, plus in ranges)
        listed = ", ".join(f"±{plus:g} up to {most:.3g}" for most, plus in inches)
        yield f"Sizes without limits: {listed}."
    if profile.fillets or profile.bore_fillets or profile.keyseats:
        yield "The strength depends on the radii shown: cut none smaller, and leave no tool marks."
    steel = spec.result.study.materials[0].reference
    if steel and steel[0].group in ("case-hardening", "case-hardening-crnimo"):
        yield "Case harden: the strength is that of the hardened core. Specify the case depth."
    fatigue = spec.result.study.fatigue
    if fatigue and (fatigue.hardening_factor > 1 or fatigue.hard_surface):
        yield (
            f"The fatigue strength assumes a hardened surface (KV = {fatigue.hardening_factor:g}). "
            "Specify the treatment that gives it."
        )
    if any(seat.bore.y0 or seat.bore.y1 for seat in profile.seats):
        wall = min(min(s.surface.y0 - s.bore.y0, s.surface.y1 - s.bore.y1) for s in profile.seats)
        yield (
            f"The thinnest wall is {figures.size(wall)}. The strength allows for no thinner wall "
            "and no eccentric bore."
        )
    if (count := len(profile.pieces)) > 1:
        yield f"A closed cavity needs {count} pieces. Their joints are not designed."


def _seats(spec: Specification) -> Iterator[str]:
    profile, figures, study = spec.profile, spec.figures, spec.result.study
    long = [index for index in range(len(profile.seats)) if spec.is_long(index)]
    placed = [m for m in profile.seated if m.kind in _PLACED or m.segment in long]
    if placed:
        centres = (
            f"{described(m)} at {figures.size((m.from_m + m.to_m) / 2 - profile.start)}"
            for m in placed
        )
        yield f"Centres from the left end: {', '.join(centres)}."
    fitted = {segment.fit for segment in (spec.result.segments[i] for i in long)}
    if fitted - {None, PLAIN_BAR}:
        yield (
            "On a diameter far longer than its parts, the limits hold where the parts sit. "
            f"Between them it may be {PLAIN_BAR}, so that they slide along."
        )
    if any(m.kind == "bearing" and m.fit == PLAIN_BAR for m in profile.seated):
        yield f"A bearing on {PLAIN_BAR} bar needs an adapter sleeve or a locking collar."
    for each in profile.seated:
        segment = spec.result.segments[each.segment]
        tolerance = fit_tolerance(each.fit, segment.diameter_m)
        differs = segment.fit not in (each.fit, PLAIN_BAR) and not study.segments[each.segment].fit
        if differs and tolerance and each.kind in ("bearing", "press-fit", "clamp"):
            size = figures.toleranced(segment.diameter_m, tolerance, "Ø")
            yield f"Under {described(each)}, finish to {size}."
        if each.kind == "seal":
            yield _seal_land(spec, each)
    yield from _hollow_seats(spec)


def _opposed_pair(spec: Specification) -> Iterator[str]:
    """The way round that was judged. Back to back, the pair pulls on the shaft between them."""
    paired = {each.name for each in spec.result.study.bearings if each.opposes}
    pair = sorted((b for b in spec.result.bearings if b.name in paired), key=lambda b: b.at_m)
    one_way = any(b.type and bearing_types()[b.type].induced for b in pair)
    if len(pair) == 2 and one_way and (pull := pair[1].fx_n - pair[0].fx_n):
        way = "back to back (O)" if pull > 0 else "face to face (X)"
        yield f"Mount bearings {pair[0].name} and {pair[1].name} {way}: the loads assume it."


def _hollow_seats(spec: Specification) -> Iterator[str]:
    segments, stated = spec.result.segments, spec.result.study.segments
    names = [
        described(each)
        for each in spec.profile.seated
        if each.kind == "bearing"
        and each.fit is not None
        and each.fit[0] != "h"
        and not stated[each.segment].fit
        and segments[each.segment].bore_m > _THIN_WALL * segments[each.segment].diameter_m
    ]
    if names:
        yield (
            f"The fit under {either(names, 'and')} is that for a solid shaft. This wall needs "
            "more interference: agree it with the bearing's maker."
        )


def _seal_land(spec: Specification, seal: SeatedPart) -> str:
    index = seal.segment
    diameter, study = spec.result.segments[index].diameter_m, spec.result.study
    land = f"Ø{spec.figures.size(diameter)} for {described(seal)}"
    text = f"Plunge grind the land {land}, with no spiral marks"
    if study.speed_range and study.speed_range[1] * diameter / 2 > _HARD_LAND_SPEED:
        text += "; at this speed it needs 45 HRC"
    lead_in = max((c.depth for c in spec.profile.chamfers if c.segment == index), default=0.0)
    return text + ". Fit the seal over a sleeve" * (lead_in < seal_lead_in(diameter)) + "."


def _cuts(spec: Specification) -> Iterator[str]:
    profile, size = spec.profile, spec.figures.size
    if len(profile.keyseats) + len(spec.result.study.holes) > 1:
        kinds = ["keyways"] * bool(profile.keyseats) + ["holes"] * bool(spec.result.study.holes)
        yield f"The {' and '.join(kinds)} are drawn in one plane; the study gives no angles."
    if names := [quote(seat.key.part) for seat in profile.keyseats if seat.end <= seat.start]:
        yield f"NO KEYWAY LENGTH for {', '.join(names)}: the study states no width of the hub."
    for key in (seat.key for seat in profile.keyseats):
        if (key.fillet_m or 0.0) > min(key.width_m / 2, key.depth_m):
            yield f"The keyway of {quote(key.part)} HAS NO ROOM for its corner radius."
    if profile.splines:
        yield "Splines are dimensioned over their full depth. The cutter runs out beyond that."
    for groove in profile.grooves:
        if groove.record.type == "thread" and spec.thread(groove)[1] is None:
            depth = size(groove.record.depth_m)
            yield f"Thread {quote(groove.record.name)} is {depth} deep; choose its form and pitch."
    gears = {p.name: p.drive for p in spec.result.study.parts if isinstance(p.drive, Gear)}
    for hub in spec.result.hubs:
        name = quote(hub.part)
        if hub.press_fit:
            celsius = 5 * math.ceil(hub.press_fit.joining_temperature_c / 5)
            heat = f"{1.8 * celsius + 32:g} °F" if spec.figures.inch else f"{celsius} °C"
            yield f"To shrink {name} on, heat it to {heat}."
        elif hub.mount == "integral" and hub.tip_diameter_m:
            pitch = size(gears[hub.part].pitch_diameter)
            yield (
                f"{name} is cut on the shaft, with pitch Ø{pitch}. Its blank is drawn: round the "
                "corners at its foot. Its teeth need a data sheet of their own."
            )
        elif hub.mount == "integral":
            yield f"{name} is in one piece with the shaft, and is NOT DRAWN: add it to the outline."
