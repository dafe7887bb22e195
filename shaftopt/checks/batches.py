"""Many fixed studies, judged in as few calls of the evaluator as give what `check` would."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from shaftopt.analysis.mounted import Mounting
from shaftopt.analysis.stacking import each_point, stack, structure
from shaftopt.checks.evaluator import Evaluation, Evaluator
from shaftopt.study.model.study import Study


class Batch(NamedTuple):
    """The numbers of some studies, and their thorough evaluation."""

    rows: list[int]
    evaluation: Evaluation


def batches(studies: Sequence[Study]) -> Iterator[Batch]:
    """Each of some fixed studies once, fit for `results_of`."""
    for rows in _alike(map(structure, studies)):
        yield from of_stack(stack([studies[i] for i in rows], [1] * len(rows)), rows, whole=True)


def of_stack(stacked: Study, rows: list[int], whole: bool) -> Iterator[Batch]:
    """The studies of a `stack`, which have these numbers.

    The rules of a layout, and a `whole` result, depend on what lies next to what. For those, the
    designs of one batch have their parts in one order along the shaft.
    """
    evaluation = Evaluator(stacked, thorough=True)(np.zeros((len(rows), 0)))
    parts = []
    if whole or stacked.layout:
        with np.errstate(all="ignore"):
            parts = _alike(map(tuple, Mounting(evaluation.responses).orders.tolist()))
    if len(parts) < 2:
        yield Batch(rows, evaluation)
        return
    studies = each_point(stacked, len(rows))
    for own in parts:
        part = stack([studies[i] for i in own], [1] * len(own))
        yield from of_stack(part, [rows[i] for i in own], whole)


def _alike(keys: Iterable[Hashable]) -> list[list[int]]:
    found: dict[Hashable, list[int]] = {}
    for index, key in enumerate(keys):
        found.setdefault(key, []).append(index)
    return list(found.values())
