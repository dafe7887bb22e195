"""A front from the designs that a search has judged."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from shaftopt.arrays import Array
from shaftopt.checks.batches import batches
from shaftopt.checks.evaluator import Evaluator
from shaftopt.errors import InputError
from shaftopt.explore.pareto.geometry import knee, non_dominated, thin
from shaftopt.explore.pareto.objectives import figures, signs
from shaftopt.explore.pareto.result import Front
from shaftopt.results.build import results_of
from shaftopt.results.result import Result
from shaftopt.study.edit import fix
from shaftopt.study.model.study import Study


class Candidate(NamedTuple):
    """A design that may join the front."""

    result: Result
    values: tuple[float, ...]  # of the objectives
    choices: tuple[float, ...]  # of the study's variables

    @classmethod
    def of(cls, result: Result, names: Sequence[str], choices: Sequence[float]) -> "Candidate":
        values = figures(Evaluator(result.study)(), names)[0]
        return cls(result, tuple(values.tolist()), tuple(choices))


def checked(study: Study, names: Sequence[str], x: Array) -> list[Candidate]:
    """Designs of a study, each judged as the fixed study that it is. They may fail.

    One that is no possible shape is left out.
    """
    fixed: list[tuple[Study, tuple[float, ...]]] = []
    for choices in x.tolist():
        with suppress(InputError):
            fixed.append((fix(study, choices), tuple(choices)))
    studies, found = [each for each, _ in fixed], {}
    for rows, evaluation in batches(studies):
        results = results_of(evaluation, [studies[row] for row in rows])
        for row, result, values in zip(rows, results, figures(evaluation, names), strict=True):
            found[row] = Candidate(result, tuple(values.tolist()), fixed[row][1])
    return [found[row] for row in range(len(fixed))]


def assembled(
    study: Study,
    names: tuple[str, ...],
    candidates: Sequence[Candidate],
    points: int,
    seed: int,
    evaluations: int,
    notes: Sequence[str] = (),
    nearest_miss: Result | None = None,
) -> Front:
    """Up to `points` of the candidates that none other beats, lightest first."""
    losses = np.array([each.values for each in candidates]).reshape(-1, len(names)) * signs(names)
    kept = non_dominated(losses)
    if len(kept) > points:
        kept = kept[thin(losses[kept], points, passes=5)]
    order = sorted(kept.tolist(), key=lambda row: candidates[row].result.mass_kg)
    designs, said = [candidates[row] for row in order], list(notes)
    if not designs:
        said.append("No design was found that passes. `shaftopt optimize` says what conflicts.")
    elif len(designs) == 1:
        said.append("One design is best in every objective, so there is nothing to trade.")
    elif len(candidates) < min(points, 20):
        said.append(f"Only {len(designs)} designs were found that pass and that none other beats.")
    if len({each.result.criticals_below for each in designs}) > 1:
        said.append(
            "The designs pass different numbers of critical speeds on run-up. Between two such "
            "groups lie shafts that run too near a critical speed: do not interpolate."
        )
    return Front(
        objectives=names,
        designs=tuple(each.result for each in designs),
        values=tuple(each.values for each in designs),
        choices=tuple(each.choices for each in designs),
        knee=knee(losses[order]),
        seed=seed,
        evaluations=evaluations,
        study=study,
        notes=tuple(said),
        nearest_miss=None if designs else nearest_miss,
    )
