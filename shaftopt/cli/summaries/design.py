"""The summary of one design."""

from collections.abc import Iterator

from shaftopt.cli.summaries import blocks
from shaftopt.report.descriptions import holders, mount_costs, standard_parts, step_reasons
from shaftopt.report.lengths import bore_size, exact, rounded
from shaftopt.report.verdict import sensitivities, shaft_verdict
from shaftopt.results.crank import case_name
from shaftopt.results.result import Result
from shaftopt.units.display import life, show

_MOST_SENSITIVITIES = 5


def design_lines(result: Result) -> Iterator[str]:
    found = shaft_verdict(result)
    return blocks.paragraphs(
        (blocks.headline(found), *found.remarks),
        _segments(result),
        blocks.listed("Why each step is there:", step_reasons(result)),
        _bearings(result),
        _standard_parts(result),
        _throw(result),
        blocks.governing(result.governing, result.study.units),
        found.remedies,
        (*_critical_speeds(result), *_torsion(result), *_unbalance(result)),
        blocks.listed(
            "Sensitivities:", [each.text for each in sensitivities(result)[:_MOST_SENSITIVITIES]]
        ),
        blocks.listed("The lightest shaft with each mount:", mount_costs(result)),
        blocks.unchecked(found),
        blocks.warnings(found),
    )


def _segments(result: Result) -> Iterator[str]:
    units = result.study.units
    across = "side" if result.study.shape == "square" else "diameter"
    rows = [["Segment", "from", "to", across, "bore", "least fillet", "mass"]]
    for each in result.segments:
        rows.append(
            [
                each.name,
                *(show(at, "m", units, 6) for at in (each.start_m, each.end_m)),
                " to ".join(
                    exact(size, units) for size in (each.diameter_m, each.end_diameter_m) if size
                ),
                bore_size(each.bore_m, units) if each.bore_m else "",
                rounded(each.fillet_m, units, up=True) if each.fillet_m else "",
                show(each.mass_kg, "kg", units, 3),
            ]
        )
    return blocks.filled_table(rows, "<>>>>>>")


def _bearings(result: Result) -> Iterator[str]:
    units = result.study.units
    rows = [
        [
            "Bearing",
            "designation",
            "at",
            "radial load",
            "thrust",
            "moment",
            "life",
            "rating needed",
            "held left / right by",
        ]
    ]
    for each in result.bearings:
        loads = (abs(complex(each.fy_n, each.fz_n)), abs(each.fx_n))
        moment = round(abs(complex(each.my_nm, each.mz_nm)), 6)
        needed = each.rating_needed_n if each.life_h is None else None
        rows.append(
            [
                each.name,
                each.designation or "",
                show(each.at_m, "m", units, 6),
                *(show(round(load, 6), "N", units) for load in loads),
                show(moment, "N*m", units) if moment else "",
                "" if each.life_h is None else f"{life(each.life_h)} h",
                show(needed, "N", units) if needed else "",
                holders(each.held_by),
            ]
        )
    return blocks.filled_table(rows, "<<>>>>>><")


def _standard_parts(result: Result) -> Iterator[str]:
    by_owner: dict[str, list[str]] = {}
    for owner, text in standard_parts(result):
        by_owner.setdefault(owner, []).append(text)
    rows = [(owner, "; ".join(texts)) for owner, texts in by_owner.items()]
    return blocks.filled_table([("Part", "fastened with"), *rows], "<<")


def _throw(result: Result) -> Iterator[str]:
    if (crank := result.crank) is None:
        return
    units = result.study.units
    largest = map(max, zip(*(row.bearing_loads_n for row in crank.positions), strict=True))
    loads = (
        f"{b.name} {show(n, 'N', units)}" for b, n in zip(result.bearings, largest, strict=True)
    )
    yield f"Those loads are at {case_name(result.study, 0)}. The largest: {', '.join(loads)}."
    yield "A web's diameter is its width."


def _critical_speeds(result: Result) -> Iterator[str]:
    study = result.study
    if not result.critical_speeds_rpm or study.speed_range is None:
        return
    speeds = result.critical_speeds_rpm[: max(3, result.criticals_below + 1)]
    listed = ", ".join(show(speed, "rpm", study.units) for speed in speeds)
    band = " to ".join(dict.fromkeys(show(end, "rad/s", study.units) for end in study.speed_range))
    yield f"Critical speeds: {listed}. It runs at {band}."


def _torsion(result: Result) -> Iterator[str]:
    """Only where the study describes what twists the shaft, or what lies beyond it."""
    study, speeds = result.study, result.dynamics.torsional_rpm[:3]
    if speeds and (study.limits.torsional_orders or study.remote_inertias or study.geared):
        yield f"Torsional frequencies: {', '.join(f'{speed / 60:.4g} Hz' for speed in speeds)}."


def _unbalance(result: Result) -> Iterator[str]:
    if (found := result.unbalance) is None:
        return
    units = result.study.units
    basis = f"grade G {found.grade:g}" if found.grade else "as stated"
    basis += f", damping ratio {found.damping_ratio:g}" + "; defaults, unchecked" * (
        not found.checked
    )
    largest = show(found.max_amplitude_m, "m", units, 3)
    yield f"Unbalance ({basis}): the whirl radius is at most {largest}."
    rows = [["Peak at", "whirl radius", "amplification", "bearing force", "bending stress"]]
    for peak in found.peaks:
        values = (
            peak.amplitude_m,
            peak.amplification,
            peak.bearing_force_n,
            peak.bending_stress_pa,
        )
        figures = zip(values, ("m", "", "N", "Pa"), strict=True)
        cells = ("" if value is None else show(value, unit, units, 3) for value, unit in figures)
        rows.append([show(peak.speed_rpm, "rpm", units), *cells])
    yield from blocks.filled_table(rows, ">>>>>")
