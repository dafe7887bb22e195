"""What the report shows of a sweep."""

from functools import cached_property

from shaftopt.report.figures import sweep_curves, sweep_maps
from shaftopt.report.figures.sweep_view import SweepView, influence
from shaftopt.report.style import Figure

MOST_ROWS = 300
_METHODS = {"grid": "a grid", "sobol": "a Sobol sample", "cases": "listed cases"}


class SweepPage:
    """For `sweep.html`.

    Attributes:
        count: How many inputs vary; 0 if no point could be judged.
        rows: The status and the reason of the first points.
    """

    most_stretches, most_axes = sweep_curves.MOST_CHANGES, sweep_maps.MOST_AXES

    def __init__(self, view: SweepView) -> None:
        self.view, sweep = view, view.sweep
        self.count = len(view.varied) if view.judged.any() else 0
        self.method = _METHODS[sweep.plan.method]
        rows = slice(MOST_ROWS)
        self.rows = list(zip(sweep.listed("status", rows), sweep.reasons(rows), strict=True))

    @cached_property
    def cells(self) -> sweep_maps.Cells:
        return sweep_maps.Cells(self.view)

    def stretches(self) -> list[sweep_curves.Stretch]:
        return sweep_curves.stretches(self.view)

    def other_curves(self) -> list[Figure]:
        return sweep_curves.other_curves(self.view)

    def limit_map(self) -> Figure:
        return sweep_maps.limit_map(self.cells)

    def lines_drawn(self) -> int:
        return len(sweep_maps.lines_drawn(self.view))

    def ranking(self) -> Figure | None:
        view = self.view
        shares = influence(view.varied, view.primary.values, view.sound)
        return sweep_maps.ranking(shares, view.primary.name) if shares else None
