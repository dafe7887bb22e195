"""Two views of an assembly: with its names and sizes, and with the forces of one load case."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from shaftopt.analysis.loads import gravity_vector
from shaftopt.report.descriptions import outside_size
from shaftopt.report.drawing.lettering import Figures
from shaftopt.report.drawing.profile import Profile
from shaftopt.report.figures.sketch import loads
from shaftopt.report.figures.sketch.assembly import Assembly, fitting_height, fitting_scale
from shaftopt.report.figures.sketch.canvas import Patch, Picture, Scale, extent
from shaftopt.report.figures.sketch.labels import Callout, label_row
from shaftopt.report.figures.sketch.loads import Force
from shaftopt.results.records import BearingResult, PartResult
from shaftopt.results.result import Result
from shaftopt.units.display import System, show

# The range of the largest radius that is drawn, in pixels: with sizes, and above the diagrams.
_HEIGHTS, _HEIGHTS_OVER_DIAGRAMS = (125.0, 150.0), (100.0, 190.0)
_GRAVITY_AT = 14.0  # pixels from the left; drawn unless gravity is straight down
_COLUMN, _HIGHEST_STACK = 8.0, 60.0  # pixels
_NOISE = 1e-6  # of the largest force: a smaller one gets no arrow


def assemble(result: Result, profile: Profile | None = None, *, low: bool = False) -> Assembly:
    """The assembly in the middle of the picture; `low` for the one above the diagrams."""
    profile = profile or Profile(result)
    tallest = fitting_height(profile, *(_HEIGHTS_OVER_DIAGRAMS if low else _HEIGHTS))
    per_metre = fitting_scale(profile, tallest, whole_parts=not low)
    return Assembly(result, profile, Scale.centred(profile.start, profile.end, per_metre), tallest)


def assembly_view(result: Result, assembly: Assembly | None = None) -> Picture:
    """Names and the running loads above the shaft, and its diameters below."""
    assembly = assembly or assemble(result)
    arrows, above = _applied(assembly, 0, with_values=False)
    above += [Callout(*placed) for placed in (*assembly.bearings, *assembly.others)]
    return _picture([*assembly.patches, *arrows], (), above, list(_diameters(assembly)))


def forces_view(assembly: Assembly, case: int) -> Picture:
    """The loads of one case above the shaft, and the reactions below; without the assembly."""
    result = assembly.result
    arrows, above = _applied(assembly, case, with_values=True)
    below, noise = [], _noise(result, case)
    for bearing, placed in zip(_of_case(result, case)[1], assembly.bearings, strict=True):
        force = Force(bearing.fx_n, bearing.fy_n, bearing.fz_n, bearing.my_nm, bearing.mz_nm)
        force = force.above(noise)
        at = (placed.x, -placed.reach)
        patches, end = loads.force_arrows(force, at, -1, loads.REACTION, bearing.name)
        arrows += patches
        below.append(Callout(placed.x, end, bearing.name, _values(force, result.study.units)))
    return _picture(arrows, assembly.patches, above, below)


def _picture(
    patches: list[Patch], behind: Sequence[Patch], above: list[Callout], below: list[Callout]
) -> Picture:
    bottom, top = extent([*patches, *behind])
    upper, lower = label_row(above, top, 1), label_row(below, bottom, -1)
    drawn = [*upper.leaders, *lower.leaders, *patches]
    return Picture(drawn, [*upper.labels, *lower.labels], lower.edge - 3, upper.edge + 3)


def _of_case(result: Result, case: int) -> tuple[Sequence[PartResult], Sequence[BearingResult]]:
    loaded = result.cases[case] if result.cases else result
    return loaded.parts, loaded.bearings


def _noise(result: Result, case: int) -> float:
    parts, bearings = _of_case(result, case)
    loaded: list[PartResult | BearingResult] = [*parts, *bearings]
    forces = (abs(force) for each in loaded for force in (each.fx_n, each.fy_n, each.fz_n))
    return max(_NOISE * max(forces, default=0.0), 1e-7)


def _applied(assembly: Assembly, case: int, with_values: bool) -> tuple[list[Patch], list[Callout]]:
    """The arrows and the callouts of the parts and the distributed loads."""
    result, scale = assembly.result, assembly.scale
    study, stated = result.study, result.study.cases[case]
    factor, noise = study.service_factor * stated.factor, _noise(result, case)
    arrows, callouts = [], []
    mounted = zip(stated.parts, _of_case(result, case)[0], assembly.parts, strict=True)
    taken: dict[int, float] = {}  # the top of the arrows so far, in each column of the picture
    for part, judged, placed in sorted(mounted, key=lambda each: -each[2].reach):
        force = Force(judged.fx_n, judged.fy_n, judged.fz_n, factor * part.my, factor * part.mz)
        force = force.above(noise)
        # Loads at one place are stacked, the one on the largest part first.
        column = round(placed.x / _COLUMN)
        level = max(placed.reach, *(taken.get(column + side, 0.0) for side in (-1, 0, 1)))
        patches, end = loads.force_arrows(force, (placed.x, level), 1, loads.APPLIED, part.name)
        taken[column] = min(end + 4, assembly.tallest + _HIGHEST_STACK)
        arrows += patches
        values = _values(force, study.units) if with_values else placed.details
        callouts.append(Callout(placed.x, end if patches else placed.reach, part.name, values))
    for load in (each for each in stated.distributed if each.qy or each.qz):
        start, end = load.start.constant, load.end.constant
        level = assembly.largest_radius(start, end) + 10
        force = Force(fy=factor * load.qy, fz=factor * load.qz)
        span = scale.x(start), scale.x(end)
        patches, top = loads.distributed_arrows(force, *span, level, load.name)
        arrows += patches
        values = [
            f"{symbol} {show(value, 'N/m', study.units)}"
            for symbol, value in (("qy", force.fy), ("qz", force.fz))
            if value and with_values
        ]
        callouts.append(Callout(sum(span) / 2, top, load.name, values))
    if study.bearings and study.model.gravity and (study.model.tilt or study.model.gravity != "-y"):
        arrows += loads.gravity_arrow(gravity_vector(study), (_GRAVITY_AT, 0.0))
        tilt = [f"tilt {show(study.model.tilt, 'deg', study.units)}"] if study.model.tilt else []
        callouts.append(Callout(_GRAVITY_AT, 14.0, "gravity", tilt))
    return arrows, callouts


def _values(force: Force, units: System) -> list[str]:
    return [
        f"{name.capitalize()} {show(value, 'N' if name[0] == 'f' else 'N*m', units)}"
        for name, value in zip(force._fields, force, strict=True)
        if value
    ]


def _diameters(assembly: Assembly) -> Iterator[Callout]:
    """One callout for each run of segments of one size. A crank's webs have none."""
    result, scale = assembly.result, assembly.scale
    study, units = result.study, result.study.units
    mark = "□" if study.shape == "square" else "Ø"
    webs = study.crank.webs if study.crank else []

    def size(index: int) -> tuple[str, ...]:
        if index in webs:
            return ()
        segment = result.segments[index]
        outside = outside_size(segment, units)
        bores = filter(None, [segment.bore_m, segment.end_bore_m])
        inside = " to ".join(dict.fromkeys(map(Figures(units).bore, bores)))
        return (mark + outside, f"bore {inside}") if inside else (mark + outside,)

    for texts, run in groupby(range(len(result.segments)), size):
        indices = list(run)
        if texts:
            first, last = result.segments[indices[0]], result.segments[indices[-1]]
            middle = (first.start_m + last.end_m) / 2
            throw = study.crank.radius if study.crank and study.crank.pin in indices else 0.0
            underside = throw * scale.per_metre - assembly.seat(middle)
            yield Callout(scale.x(middle), underside, texts[0], texts[1:])
