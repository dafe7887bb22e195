"""The page of a sizing."""

from shaftopt.report.contents.base import Contents, record_of
from shaftopt.report.figures.sizing import sizing_figure
from shaftopt.results.sizing import Sizing


def contents(sizing: Sizing) -> Contents:
    context = {"title": "Size of one section", "units": sizing.units}
    return Contents(record_of(sizing), lambda: sizing_figure(sizing), lambda: context, {})
