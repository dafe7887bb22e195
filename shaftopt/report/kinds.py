"""The kinds of result that can be shown.

Each names itself in `_kind`. Code that tells them apart by that imports only the kind it is given.
"""

from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from shaftopt.explore.pareto.result import Front
    from shaftopt.explore.sweep.result import Sweep
    from shaftopt.explore.trade.result import Trade
    from shaftopt.results.result import Result
    from shaftopt.results.sizing import Sizing
    from shaftopt.results.train import TrainResult

AnyDesign: TypeAlias = "Result | TrainResult"
AnyResult: TypeAlias = "Result | TrainResult | Front | Trade | Sweep | Sizing"
