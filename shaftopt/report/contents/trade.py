"""The page and the files of a trade."""

from markupsafe import Markup

from shaftopt.explore.trade.result import FIGURES, Row, Trade, bore_ratio_of
from shaftopt.report.contents.base import Contents, csv_of, record_of
from shaftopt.report.figures.trade import ratio_figure, sections_svg


def contents(trade: Trade) -> Contents:
    context = {
        "figures": FIGURES,
        "row_of": lambda shaft: Row.of(shaft, bore_ratio_of(shaft)),
        "sketch": lambda: Markup(sections_svg(trade)),
    }
    files = {"trade.csv": lambda: csv_of(trade.columns())}
    for name, shaft in (("solid.toml", trade.solid), ("hollow.toml", trade.hollow)):
        if shaft.feasible:
            files[name] = shaft.to_toml
    return Contents(record_of(trade), lambda: ratio_figure(trade), lambda: context, files)
