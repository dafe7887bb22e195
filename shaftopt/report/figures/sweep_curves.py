"""Figures for a sweep of one input."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from shaftopt.arrays import Array, Index, distinct
from shaftopt.report.figures.sweep_view import Series, SweepView, thinned
from shaftopt.report.style import COLOURS, FAIL, INK, MUTED, Figure, label

MOST_POINTS = 1500  # on one curve
MOST_CHANGES = 40  # of the governing limit, that are marked
# Red is kept for what fails.
PALETTE = (*COLOURS[:4], "#17a2b8", "#b59b1b", "#d264a5", "#7a5540", "#7fae3a", COLOURS[5])


class Stretch(NamedTuple):
    """Neighbouring points with one verdict and one governing limit."""

    first: int
    last: int


def colour(code: int) -> str:
    return PALETTE[code % len(PALETTE)]


def _order(view: SweepView) -> Index:
    x = view.varied[0].values
    return np.argsort(x, kind="stable")[: np.isfinite(x).sum()]


def _breaks(states: Array) -> Index:
    return np.flatnonzero(np.diff(np.nan_to_num(states, nan=-1.0))) + 1


def stretches(view: SweepView) -> list[Stretch]:
    order = _order(view)
    starts = _breaks((2 * view.governing.values + view.passes)[order]).tolist()
    ends = zip([0, *starts], [*starts, len(order)], strict=True)
    return [Stretch(int(order[start]), int(order[stop - 1])) for start, stop in ends if stop]


def _drawn(view: SweepView) -> Index:
    """The points to draw: evenly spread, and those on each side of a change."""
    order = _order(view)
    changes = _breaks((2 * view.governing.values + view.passes)[order])
    changes = changes[thinned(len(changes), MOST_POINTS // 4)]
    kept: Index = distinct(np.r_[thinned(len(order), MOST_POINTS), changes, changes - 1])
    return order[kept]


def axis(series: Series) -> dict[str, Any]:
    found: dict[str, Any] = {"title": {"text": label(series.title)}, "zeroline": False}
    if series.words:
        ticks = thinned(len(series.words), 30).tolist()
        found |= {"tickvals": ticks, "ticktext": [label(series.words[i]) for i in ticks]}
    return found


def _limit_line() -> dict[str, Any]:
    line = {"color": FAIL, "width": 1, "dash": "dash"}
    return {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": 1, "y1": 1, "line": line}


def _changes(view: SweepView) -> list[dict[str, Any]]:
    """A dotted line midway between neighbours that different limits govern."""
    order = _order(view)
    order = order[view.judged[order]]
    x, at = view.varied[0], _breaks(view.governing.values[order])
    if x.words or len(at) > MOST_CHANGES:
        return []
    style = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    style["line"] = {"color": MUTED, "width": 1, "dash": "dot"}
    middles = (x.values[order[at]] + x.values[order[at - 1]]) / 2
    return [style | {"x0": middle, "x1": middle} for middle in middles.tolist()]


def main_curve(view: SweepView) -> Figure:
    """Mass or utilisation, each point in the colour of the limit that governs it."""
    at, x, y = _drawn(view), view.varied[0], view.primary
    xs, ys = x.values[at], np.where(view.sound[at], y.values[at], np.nan)
    size = 9 if len(at) <= 60 else 6 if len(at) <= 300 else 4
    data: list[dict[str, Any]] = []
    if not x.words:
        line = {"color": "#aab3bd", "width": 1.5}
        data.append(_trace(xs, ys, "", mode="lines", line=line, showlegend=False, hoverinfo="skip"))
    for code, name in enumerate(view.governing.words):
        if (own := view.sound[at] & (view.governing.values[at] == code)).any():
            symbols = np.where(view.passes[at][own], "circle", "circle-open")
            marker = {"color": colour(code), "size": size, "symbol": symbols.tolist()}
            marker["line"] = {"width": 1.5, "color": colour(code)}
            data.append(_trace(xs[own], ys[own], name, mode="markers", marker=marker))
    lacking = (
        ("nothing passes", view.judged & ~view.sound, FAIL),
        ("invalid", ~view.judged, INK),
    )
    for name, mask, ink in lacking:
        if (own := mask[at]).any():
            marker = {"symbol": "x-thin", "size": size, "line": {"width": 2, "color": ink}}
            foot = np.full(own.sum(), 0.03)
            style = {"mode": "markers", "marker": marker, "yaxis": "y2", "hoverinfo": "x+name"}
            data.append(_trace(xs[own], foot, name, **style))
    layout = {
        "height": 440,
        "showlegend": True,
        "xaxis": axis(x),
        "yaxis": axis(y) | {"rangemode": "tozero"},
        "yaxis2": {"overlaying": "y", "range": [0, 1], "visible": False, "fixedrange": True},
        "shapes": _changes(view) + ([] if view.sweep.optimised else [_limit_line()]),
    }
    return {"data": data, "layout": layout}


def other_curves(view: SweepView) -> list[Figure]:
    """Each kind of limit, the chosen dimensions, and whatever else changes along the sweep."""
    figures = []
    used = [each for each in view.utilisations if np.isfinite(each.values[view.sound]).any()]
    used = sorted(used, key=lambda each: -np.nanmax(each.values[view.sound]))[: len(PALETTE)]
    if len(used) > 1:
        figures.append(_curves(view, used, "utilisation of the most used limits"))
        figures[-1]["layout"]["shapes"].append(_limit_line())
    changing = [each for each in view.choices if _changes_along(view, each)]
    for unit in dict.fromkeys(each.unit for each in changing):
        alike = [each for each in changing if each.unit == unit][:30]
        figures.append(
            _curves(view, alike, f"chosen dimensions [{unit}]" if unit else "bore ratio")
        )
        figures[-1]["layout"]["showlegend"] = True
    for name in ("mass_kg", "deflection_m", "twist_rad", "shear_stress_pa", "critical:1"):
        series = view.outputs[name]
        if series is not view.primary and _changes_along(view, series):
            figures.append(_curves(view, [series], series.title))
    return figures


def _changes_along(view: SweepView, series: Series) -> bool:
    values = series.values[view.sound & np.isfinite(series.values)]
    return bool(values.size and np.ptp(values) > 1e-9 * np.abs(values).max())


def _curves(view: SweepView, series: Sequence[Series], title: str) -> Figure:
    at, x = _drawn(view), view.varied[0]
    mode = "markers" if x.words else "lines+markers" if len(at) <= 40 else "lines"
    data = [
        _trace(
            x.values[at],
            np.where(view.sound[at], each.values[at], np.nan),
            each.name.removeprefix("best "),
            mode=mode,
        )
        for each in series
    ]
    layout = {
        "height": 340 + 10 * len(series),
        "colorway": PALETTE,
        "xaxis": axis(x),
        "yaxis": {"title": {"text": label(title)}, "rangemode": "tozero"},
        "shapes": _changes(view),
    }
    return {"data": data, "layout": layout}


def _trace(x: Array, y: Array, name: str, **style: Any) -> dict[str, Any]:
    hover = {"namelength": -1}
    return {"type": "scatter", "x": x, "y": y, "name": label(name), "hoverlabel": hover, **style}
