"""The page and the files of a gear train."""

from collections.abc import Callable
from functools import partial
from typing import Any

from markupsafe import Markup

from shaftopt.report.contents.base import DESIGN_FILE, Contents, record_of
from shaftopt.report.drawing import dxf
from shaftopt.report.drawing.file_names import shaft_file_name
from shaftopt.report.drawing.sheet import Sheets
from shaftopt.report.figures.train import train_figure, train_svg
from shaftopt.report.pages.design import ShaftPage
from shaftopt.results.train import TrainResult


def contents(result: TrainResult) -> Contents:
    numbered = list(enumerate(map(Sheets, result.shafts), 1))

    def context() -> dict[str, Any]:
        pages = [ShaftPage(sheets, f"s{number}-") for number, sheets in numbered]
        return {"pages": pages, "sketch": lambda: Markup(train_svg(result))}

    files: dict[str, Callable[[], str]] = {
        shaft_file_name("drawing.dxf", number, sheets.result): partial(dxf.drawing, sheets)
        for number, sheets in numbered
    }
    if result.shafts[0].search is not None:
        files[DESIGN_FILE[result.feasible]] = result.to_toml
    return Contents(record_of(result), lambda: train_figure(result), context, files)
