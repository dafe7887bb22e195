"""The figures of a trade: curves against bore ratio, and both shafts in section."""

from collections.abc import Iterator
from html import escape
from itertools import cycle
from typing import Any

from shaftopt.explore.trade.result import FIGURES, Pair, Row, Trade, bore_ratio_of, largest_section
from shaftopt.report.lengths import bore_size, exact
from shaftopt.report.style import COLOURS, INK, MUTED, Figure, label
from shaftopt.results.result import Result
from shaftopt.units.display import convert, show

_METAL = "#c3ccd6"
_LENGTH, _ROUND = 720.0, 150.0  # pixels for the longer shaft, and for the larger diameter


def ratio_figure(trade: Trade) -> Figure:
    """A panel for each figure, and one for the governing limit. A star marks the best hollow."""
    rows = [row for pair in trade.materials for row in pair.by_bore_ratio]
    names = [n for n in FIGURES if n != "bore_m" and any(getattr(row, n) for row in rows)]
    lines = len(names) // 2 + 1
    layout: dict[str, Any] = {
        "height": 40 + 230 * lines,
        "grid": {"rows": lines, "columns": 2, "pattern": "independent", "xgap": 0.3, "ygap": 0.3},
        "showlegend": True,
    }
    data = []
    for panel, name in enumerate([*names, "governing"]):
        suffix = str(panel + 1) if panel else ""
        scale, upright = None, {"type": "category", "tickfont": {"size": 11}}
        if name in FIGURES:
            scale, unit = convert(1.0, FIGURES[name][1], trade.study.units)
            upright = {"title": {"text": f"{FIGURES[name][0]} [{unit}]"}, "rangemode": "tozero"}
        layout[f"xaxis{suffix}"] = {
            "title": {"text": "bore ratio", "standoff": 2},
            "range": [-0.04, 1],
        }
        layout[f"yaxis{suffix}"] = upright
        shared = {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}", "showlegend": not panel}
        for index, (pair, colour) in enumerate(zip(trade.materials, cycle(COLOURS))):
            data += [trace | shared for trace in _traces(pair, name, scale, colour, index)]
    return {"data": data, "layout": layout}


def _traces(
    pair: Pair, name: str, scale: float | None, colour: str, index: int
) -> Iterator[dict[str, Any]]:
    def value(row: Row) -> Any:
        figure = getattr(row, name)
        if scale is None:
            return label(figure).replace(" (", "<br>(") if row.status == "feasible" else None
        return None if figure is None else figure * scale

    material = label(pair.solid.material)
    # Where materials share a governing limit, a larger ring leaves the smaller one in view.
    marker = {"symbol": "circle-open", "size": 7 + 4 * index} if scale is None else {}
    yield {
        "type": "scatter",
        "mode": "markers" if scale is None else "lines+markers",
        "name": material,
        "legendgroup": material,
        "x": [row.bore_ratio for row in pair.by_bore_ratio],
        "y": [value(row) for row in pair.by_bore_ratio],
        "text": [label(row.governing) for row in pair.by_bore_ratio],
        "hovertemplate": "bore ratio %{x}: %{y}<br>governed by %{text}",
        "marker": {"color": colour, **marker},
    }
    if pair.hollow.feasible:
        best = Row.of(pair.hollow, bore_ratio_of(pair.hollow))
        yield {
            "type": "scatter",
            "mode": "markers",
            "name": "best hollow",
            "legendgroup": material,
            "x": [best.bore_ratio],
            "y": [value(best)],
            "marker": {"symbol": "star", "size": 13, "color": colour},
        }


def sections_svg(trade: Trade) -> str:
    """Both shafts cut lengthwise to one scale, and across their largest diameters to another."""
    shafts = {"Solid": trade.solid, "Hollow": trade.hollow}
    units = trade.study.units
    cuts = {name: largest_section(result) for name, result in shafts.items()}
    longest = max(r.segments[-1].end_m - r.segments[0].start_m for r in shafts.values())
    widest = max(diameter for diameter, _ in cuts.values())
    along = min(_LENGTH / longest, 0.8 * _ROUND / widest)
    across = 0.8 * _ROUND / widest
    drawn = []
    for line, (name, result) in enumerate(shafts.items()):
        diameter, bore = cuts[name]
        title = f"{name}: {show(result.mass_kg, 'kg', units)}, {result.material}"
        title += "" if result.feasible else " (fails; the nearest miss)"
        size = f"Ø{exact(diameter, units)}"
        size += f", bore {bore_size(bore, units)}" if bore else ""
        drawn += [
            f'<g transform="translate(10 {90 + 175 * line})">',
            f'<text y="-72" font-size="15" font-weight="600" fill="{INK}">{escape(title)}</text>',
            *_lengthwise(result, along),
            *(
                f'<circle cx="850" r="{across * width / 2:.2f}" fill="{fill}" stroke="{INK}"/>'
                for width, fill in ((diameter, _METAL), (bore, "white"))
                if width
            ),
            f'<text x="850" y="78" text-anchor="middle" fill="{MUTED}">{size}</text></g>',
        ]
    return (
        '<svg viewBox="0 0 980 350" role="img" aria-label="The solid and the hollow shaft in '
        f'section" font-family="system-ui, sans-serif" font-size="13">{"".join(drawn)}</svg>'
    )


def _lengthwise(result: Result, scale: float) -> Iterator[str]:
    start = result.segments[0].start_m
    ends = [
        (f"{(x - start) * scale:.2f}", diameter, bore)
        for each in result.segments
        for x, diameter, bore in (
            (each.start_m, each.diameter_m, each.bore_m),
            (each.end_m, each.end_diameter_m or each.diameter_m, each.end_bore_m or each.bore_m),
        )
    ]
    walls = [[f"{x},{{side}}{sizes[i] / 2 * scale:.2f}" for x, *sizes in ends] for i in (0, 1)]
    for wall, fill in zip(walls, (_METAL, "white"), strict=True):
        points = " ".join(wall).format(side="") + " " + " ".join(wall[::-1]).format(side="-")
        if fill == _METAL or bore_ratio_of(result):
            yield f'<polygon points="{points}" fill="{fill}" stroke="{INK}" stroke-width="0.8"/>'
    for bearing in result.bearings:
        under = [s for s in result.segments if s.start_m - 1e-9 <= bearing.at_m <= s.end_m + 1e-9]
        radius = min((segment.diameter_m for segment in under), default=0.0) / 2 * scale
        x = (bearing.at_m - start) * scale
        yield f'<path d="M{x:.1f} {radius:.1f}l7 12h-14z" fill="{MUTED}"/>'
