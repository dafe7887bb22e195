"""Diagrams along the shaft, one under another on the same x axis."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from shaftopt.arrays import Array, Index, distinct
from shaftopt.report.figures.sketch.assembly import Assembly
from shaftopt.report.figures.sketch.canvas import WIDTH, Picture
from shaftopt.report.figures.sketch.output import plotly_parts
from shaftopt.report.figures.sketch.views import assemble, forces_view
from shaftopt.report.style import COLOURS, FAIL, INK, MUTED, Figure
from shaftopt.results.diagrams import Diagrams, diagrams
from shaftopt.results.fatigue import FatigueCurve, fatigue_curve
from shaftopt.results.result import Result
from shaftopt.units.display import convert

LEFT, RIGHT = 56, 8  # margins in pixels, which the sketch above the diagrams shares
_ROW, _TALL_ROW, _GAP, _BOTTOM = 92, 150, 34, 64
_MOST_POINTS = 600  # on one curve; a longer one keeps the extremes of each short stretch
_ZERO = 1e-10  # in display units
_MOST_GUIDES = 40
_STROKES = {
    "x-y plane": {"color": COLOURS[0], "width": 1.4},
    "x-z plane": {"color": COLOURS[1], "width": 1.4, "dash": "5px,3px"},
    "resultant": {"color": INK, "width": 2},
}
_WASH = "rgba(28,37,48,0.07)"


class _Diagram(NamedTuple):
    title: str
    unit: str
    traces: list[dict[str, Any]]
    limit: float | None = None
    axis: dict[str, Any] | None = None
    height: int = _ROW
    remark: str = ""  # in the heading, in place of a unit


class ShaftCurves(NamedTuple):
    """All that the diagrams of one design show."""

    loads: Diagrams
    fatigue: FatigueCurve | None

    @classmethod
    def of(cls, result: Result) -> "ShaftCurves":
        with np.errstate(all="ignore"):
            return cls(diagrams(result.study), fatigue_curve(result.study))


def design_figure(result: Result) -> Figure:
    """The running load case, under a sketch of the shaft with its forces."""
    assembly = assemble(result, low=True)
    forces = forces_view(assembly, 0)
    head = Picture([*assembly.patches, *forces.patches], forces.labels, forces.bottom, forces.top)
    figure = diagrams_figure(assembly, ShaftCurves.of(result), 0, head)
    figure["layout"]["width"] = WIDTH + LEFT + RIGHT  # the labels were laid out for it
    return figure


def diagrams_figure(
    assembly: Assembly, curves: ShaftCurves, case: int, head: Picture | None = None
) -> Figure:
    """The diagrams of one load case. One that is zero all along is left out."""
    result, scale = assembly.result, assembly.scale
    per_metre, unit = convert(1.0, "m", result.study.units)
    rows = [*_load_diagrams(result, curves.loads, case), *_strength_diagrams(result, curves)]
    room = head.top - head.bottom if head else 0.0
    total = max(room + sum(row.height + _GAP for row in rows), 1.0)
    data, annotations = plotly_parts(head, scale, per_metre) if head else ([], [])
    layout: dict[str, Any] = {
        "height": total + _BOTTOM,
        "margin": {"l": LEFT, "r": RIGHT, "t": 0, "b": _BOTTOM, "autoexpand": False},
        "hovermode": "x",
        "dragmode": False,
        "legend": {"y": -40 / total, "yanchor": "top"},
        "xaxis": {
            "title": {"text": f"x ({unit})", "standoff": 4},
            "range": [scale.left * per_metre, scale.right * per_metre],
            "anchor": "free",
            "position": 0,
            "ticks": "outside",
            "showgrid": False,
            "zeroline": False,
            "showline": True,
            "linecolor": INK,
            "hoverformat": ".5~g",
            "fixedrange": True,
        },
        "annotations": annotations,
        "shapes": list(_guides(result, per_metre, 1 - room / total)),
    }
    if head:
        span = {"domain": [1 - room / total, 1], "range": [head.bottom, head.top]}
        layout["yaxis"] = span | {"visible": False}
    ends = [assembly.profile.start * per_metre, assembly.profile.end * per_metre]
    listed: set[str] = set()
    for index, row in enumerate(rows):
        axis, top = f"y{index + 2}", 1 - (room + _GAP) / total
        room += row.height + _GAP
        layout[f"yaxis{index + 2}"] = {
            "domain": [max(top - row.height / total, 0), top],
            "anchor": "x",
            "rangemode": "tozero",
            "fixedrange": True,
            "nticks": 5,
            "exponentformat": "none",
            "tickfont": {"size": 11},
        } | (row.axis or {})
        annotations.append(_heading(row, top))
        for trace in row.traces:
            name = trace["name"]
            legend = {"legendgroup": name, "showlegend": name in _STROKES and name not in listed}
            hover = f"%{{y:.4~g}} {row.unit}"
            data.append(trace | legend | {"yaxis": axis, "hovertemplate": hover})
            listed.add(name)
        if row.limit is not None:
            stroke = {"color": FAIL, "width": 1, "dash": "dash"}
            limit = {"x": ends, "y": [row.limit] * 2, "yaxis": axis, "mode": "lines"}
            data.append(limit | {"line": stroke, "name": "limit", "showlegend": False})
    return {"data": data, "layout": layout}


def _load_diagrams(result: Result, curves: Diagrams, case: int) -> Iterator[_Diagram]:
    study = result.study
    x = convert(curves.x, "m", study.units)[0]
    for title, name, values, si_unit, limit in (
        ("Shear force", "", curves.shear, "N", None),
        ("Bending moment", "", curves.moment, "N*m", None),
        ("Torque", "torque", curves.torque, "N*m", None),
        ("Thrust, tension positive", "thrust", curves.tension, "N", None),
        ("Deflection", "", curves.deflection, "m", study.limits.deflection),
        ("Slope", "", curves.slope, "rad", None),
        ("Twist", "twist", curves.twist, "deg", None),
    ):
        size, unit = convert(1.0, si_unit, study.units)
        shown = values[..., case, :] * size
        if not (np.abs(shown) > _ZERO).any():
            continue
        named = {name: shown}
        if shown.ndim == 2:
            named = {"resultant": np.hypot(*shown), "x-y plane": shown[0], "x-z plane": shown[1]}
            named = {name: y for name, y in named.items() if (np.abs(y) > _ZERO).any()}
        yield _Diagram(
            title, unit, [_curve(x, *each) for each in named.items()], limit and limit * size
        )


def _strength_diagrams(result: Result, curves: ShaftCurves) -> Iterator[_Diagram]:
    units, loads = result.study.units, curves.loads
    worst = ", worst case" if result.cases or result.crank else ""
    x, first = np.unique(loads.stress_x.round(12), return_index=True)
    used = 100 * np.maximum.reduceat(loads.stress_utilisation, first)
    if (used > _ZERO).any():
        stems = _stems(convert(x, "m", units)[0], used)
        yield _Diagram(f"Static stress utilisation{worst}", "%", [stems], 100.0)
    if (fatigue := curves.fatigue) and np.isfinite(fatigue.safety).any():
        yield _fatigue_diagram(fatigue, convert(fatigue.x, "m", units)[0], worst)


def _fatigue_diagram(fatigue: FatigueCurve, x: Array, worst: str) -> _Diagram:
    """The factor is infinite where nothing alternates, so the axis is logarithmic and cut off."""
    least = max(float(np.nanmin(fatigue.safety)), _ZERO)
    low, high = min(least, fatigue.required) / 1.5, 8 * max(least, fatigue.required)
    curve = _curve(x, "fatigue", np.clip(fatigue.safety, low / 2, 100 * high)) | {"fill": "none"}
    point = {
        "x": [x[np.nanargmin(fatigue.safety)]],
        "y": [least],
        "name": "least",
        "mode": "markers",
        "marker": {"size": 7, "color": INK if least >= fatigue.required else FAIL},
    }
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)))
    ticks = [step * 10.0**decade for decade in decades for step in (1, 2, 5)]
    axis = {"type": "log", "range": np.log10([low, high]), "tickvals": ticks, "tickformat": "~g"}
    lead = f"least {math.floor(round(1e3 * least, 6)) / 1e3:g}, required {fatigue.required:g}"
    return _Diagram(
        f"Fatigue safety factor{worst}", "", [curve, point], fatigue.required, axis, _TALL_ROW, lead
    )


def _curve(x: Array, name: str, y: Array) -> dict[str, Any]:
    kept = _extremes(y)
    return {
        "x": x[kept],
        "y": y[kept],
        "name": name,
        "mode": "lines",
        "line": _STROKES.get(name, _STROKES["resultant"]),
        "fill": "none" if name in ("x-y plane", "x-z plane") else "tozeroy",
        "fillcolor": _WASH,
    }


def _stems(x: Array, used: Array) -> dict[str, Any]:
    """Stress peaks at each notch, so a line from one section to the next would mislead."""
    kept = _extremes(used)
    y = used[kept]
    return {
        "x": x[kept],
        "y": y,
        "name": "stress",
        "mode": "markers",
        "marker": {"size": 6, "color": np.where(y <= 100, INK, FAIL)},
        "error_y": {"array": 0 * y, "arrayminus": y, "width": 0, "thickness": 1, "color": MUTED},
    }


def _extremes(y: Array) -> Index:
    """At most about `_MOST_POINTS` indices, among them both ends and every stretch's extremes."""
    if len(y) <= _MOST_POINTS:
        return np.arange(len(y))
    length = -(-2 * len(y) // _MOST_POINTS)
    stretches = np.pad(y, (0, -len(y) % length), mode="edge").reshape(-1, length)
    starts = np.arange(len(stretches)) * length
    found = [0, len(y) - 1], starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1)
    return distinct(np.concatenate(found))


def _guides(result: Result, per_metre: float, top: float) -> Iterator[dict[str, Any]]:
    """A dotted line at each bearing and part, unless there are too many to tell apart."""
    places = {b.at_m for b in result.bearings} | {p.at_m for p in result.parts}
    stroke = {"color": "#c5ccd4", "width": 1, "dash": "dot"}
    for x in sorted(places) if len(places) <= _MOST_GUIDES else ():
        guide = {"type": "line", "x0": x * per_metre, "x1": x * per_metre, "yref": "paper"}
        yield guide | {"y0": 0, "y1": top, "line": stroke, "layer": "below"}


def _heading(row: _Diagram, top: float) -> dict[str, Any]:
    return {
        "text": f"<b>{row.title}</b>" + f" ({row.unit or row.remark})",
        "xref": "paper",
        "yref": "paper",
        "x": 0,
        "y": top,
        "xanchor": "left",
        "yanchor": "bottom",
        "yshift": 4,
        "showarrow": False,
        "bgcolor": "white",
    }
