"""The page and the files of a sweep."""

from shaftopt.explore.sweep.result import Sweep
from shaftopt.report.contents.base import Contents
from shaftopt.report.figures.sweep_maps import sweep_figure
from shaftopt.report.figures.sweep_view import SweepView
from shaftopt.report.pages.sweep import SweepPage


def contents(sweep: Sweep) -> Contents:
    view = SweepView(sweep)
    return Contents(
        sweep.json_pieces,
        lambda: sweep_figure(view),
        lambda: {"page": SweepPage(view), "title": f"{sweep.study.name}: sweep"},
        {"sweep.csv": view.csv},
    )
