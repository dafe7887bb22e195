"""The page and the files of a front."""

from shaftopt.explore.pareto.result import Front
from shaftopt.report.contents.base import Contents, csv_of
from shaftopt.report.figures.pareto import front_figure
from shaftopt.report.pages.pareto import FrontPage
from shaftopt.results.serialisation import json_text


def contents(front: Front) -> Contents:
    files = {"front.csv": lambda: csv_of(front.columns())}
    return Contents(
        lambda: json_text(front.to_dict(), indent=2) + "\n",  # so many designs repay its import
        lambda: front_figure(front),
        lambda: {"page": FrontPage(front)},
        files,
    )
