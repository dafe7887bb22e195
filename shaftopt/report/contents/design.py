"""The page and the files of one design."""

from shaftopt.report.contents.base import DESIGN_FILE, Contents, record_of
from shaftopt.report.drawing import dxf
from shaftopt.report.drawing.sheet import Sheets
from shaftopt.report.figures.diagrams import design_figure
from shaftopt.report.pages.design import ShaftPage
from shaftopt.results.result import Result


def contents(result: Result) -> Contents:
    sheets, files = Sheets(result), {}
    if result.crank is None:
        files["drawing.dxf"] = lambda: dxf.drawing(sheets)
    if result.search is not None:
        files[DESIGN_FILE[result.feasible]] = result.to_toml
    return Contents(
        record_of(result), lambda: design_figure(result), lambda: {"page": ShaftPage(sheets)}, files
    )
