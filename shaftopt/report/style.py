"""The colours and the plotly style that all figures share."""

import html
import textwrap
from collections.abc import Mapping
from typing import Any

Figure = dict[str, Any]  # {"data": [...], "layout": {...}}, as plotly.js takes it

INK, MUTED, GRID = "#1c2530", "#5b6775", "#e4e8ed"
PASS, FAIL = "#1d7a46", "#c02b2b"
COLOURS = ("#1f62a8", "#d9730d", "#2f8f6b", "#8a4fb0", "#b8374f", "#6b7785")

_BLANK = "\u00a0<br>"  # a line that keeps the name of a parallel axis clear of its lowest value
_AXIS = {"gridcolor": GRID, "zerolinecolor": "#aab3bd", "automargin": True}
_TEMPLATE = {
    "layout": {
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
        "colorway": COLOURS,
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "margin": {"l": 60, "r": 16, "t": 32, "b": 48},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
    }
}


def styled(figure: Mapping[str, Any]) -> Figure:
    """The figure in the shared style, unless it names a template of its own."""
    return {**figure, "layout": {"template": _TEMPLATE, **figure.get("layout", {})}}


def label(text: str) -> str:
    """A name as plotly must be given it to show it unchanged: no tags, no placeholders.

    >>> label("<b>%{x}")
    '&lt;b&gt;&#37;{x}'
    """
    return html.escape(text, quote=False).replace("%", "&#37;").replace("$", "&#36;")


def parallel_coordinates(axes: list[dict[str, Any]], line: dict[str, Any]) -> Figure:
    """Each axis has its plain `label` under it, in lines that are too short to meet the next."""
    letters = max(8, min(30, 120 // max(len(axes), 1)))
    headings = [textwrap.wrap(axis["label"].replace(".", ". "), letters)[:5] for axis in axes]
    dimensions = [
        axis | {"label": _BLANK + "<br>".join(label(text.replace(". ", ".")) for text in lines)}
        for axis, lines in zip(axes, headings, strict=True)
    ]
    trace = {"type": "parcoords", "dimensions": dimensions, "line": line, "labelside": "bottom"}
    trace |= {"labelfont": {"size": 12}, "tickfont": {"color": MUTED}}
    below = 52 + 16 * max(map(len, headings), default=0)
    margin = {"l": 90, "r": 80, "t": 24, "b": below}
    return {"data": [trace], "layout": {"height": 360 + below, "margin": margin}}
