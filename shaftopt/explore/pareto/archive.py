"""The designs of a front so far."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from shaftopt.arrays import Array, Index
from shaftopt.checks.evaluator import Evaluation, Evaluator
from shaftopt.explore.pareto.geometry import dominated, merged
from shaftopt.explore.pareto.objectives import figures, signs
from shaftopt.search.costs import design_cost
from shaftopt.search.screening import meets_geometric_rules
from shaftopt.study.model.study import Study

_BATCH_COST = 60.0  # about the most milliseconds of one call, which bounds its memory


class Archive:
    """`x` and `losses` hold the designs that pass and that no other design seen dominates."""

    def __init__(self, study: Study, objectives: Sequence[str]) -> None:
        self.study, self.objectives = study, objectives
        self.x: Array = np.empty((0, len(study.variables)))
        self.losses: Array = np.empty((0, len(objectives)))
        self.evaluations = 0
        self._batch = max(int(_BATCH_COST / design_cost(study)), 16)
        self._seen: set[bytes] = set()

    @cached_property
    def _evaluators(self) -> list[Evaluator]:
        return [Evaluator(self.study, index) for index in range(len(self.study.materials))]

    def _batches(self, x: Array) -> Iterator[tuple[Index, Evaluator]]:
        """The rows of some designs, in batches of one material."""
        listed = self.study.variables[-1].kind == "material"
        material = x[:, -1].round() if listed else np.zeros(len(x))
        for index, evaluator in enumerate(self._evaluators):
            rows = np.flatnonzero(material == index)
            for start in range(0, len(rows), self._batch):
                yield rows[start : start + self._batch], evaluator

    def _losses(self, evaluation: Evaluation) -> Array:
        return figures(evaluation, self.objectives) * signs(self.objectives)

    def judge(self, x: Array) -> tuple[Array, Array]:
        """The losses and the worst utilisation of each design."""
        losses, worst = np.empty((len(x), len(self.objectives))), np.empty(len(x))
        for rows, evaluator in self._batches(x):
            evaluation = evaluator(x[rows])
            losses[rows], worst[rows] = self._losses(evaluation), evaluation.worst
        return losses, np.where(np.isfinite(losses).all(axis=1), worst, np.inf)

    def add(self, x: Array) -> None:
        """Keep those of some designs that earn a place.

        The cheap tests come first: the rules of shape, then the objectives, then every limit.
        """
        x = x[[row.tobytes() not in self._seen for row in x]]
        self._seen.update(row.tobytes() for row in x)
        self.evaluations += len(x)
        promising = np.zeros(len(x), dtype=bool)
        for rows, evaluator in self._batches(x):
            if len(shafts := rows[meets_geometric_rules(evaluator, x[rows])]):
                promising[shafts] = ~dominated(self._losses(evaluator(x[shafts])), self.losses)
        losses, worst = self.judge(x[promising])
        self.merge(x[promising][worst <= 1], losses[worst <= 1])

    def merge(self, x: Array, losses: Array) -> None:
        """Of some designs that are known to pass, keep those that earn a place."""
        self._seen.update(row.tobytes() for row in x)
        kept = merged(self.losses, losses)
        self.x = np.concatenate([self.x, x])[kept]
        self.losses = np.concatenate([self.losses, losses])[kept]

    def snap(self, x: Array) -> Array:
        """The nearest designs that the study allows, with continuous values cut to five digits."""
        snapped = np.empty_like(x)
        for column, variable in enumerate(self.study.variables):
            values = x[:, column]
            if variable.choices:
                sizes = np.array(variable.choices)
                snapped[:, column] = sizes[np.searchsorted((sizes[1:] + sizes[:-1]) / 2, values)]
            else:
                size = max(abs(variable.low), abs(variable.high), 1e-9)
                inches = self.study.units == "us" and variable.kind != "bore_ratio"
                unit = 0.0254 if inches else 1.0
                rounded = (values / unit).round(4 - int(np.floor(np.log10(size / unit)))) * unit
                snapped[:, column] = rounded.clip(variable.low, variable.high) + 0.0
        return snapped
