"""What a search minimises, and what it holds beside the study's own limits."""

from collections.abc import Callable, Mapping
from dataclasses import field

from shaftopt.arrays import Array
from shaftopt.checks.evaluator import Evaluation
from shaftopt.frozen import frozen

Figure = Callable[[Evaluation], Array]  # one number for each design of a batch
DROPPED = 1e12  # the factor by which a limit is relaxed to leave it out


@frozen
class Goal:
    objective: Figure | None = None  # positive, and minimised; None is the mass
    extra: Mapping[str, Figure] = field(default_factory=dict)  # utilisations: at most 1 passes
    relaxed: Mapping[str, float] = field(default_factory=dict)  # limit name -> factor it grows by
    cost: float = 0.0  # about the milliseconds that these functions take for one design
