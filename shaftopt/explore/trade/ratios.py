"""The lightest shaft at each of a series of bore ratios."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from shaftopt.arrays import Array
from shaftopt.checks.evaluator import Evaluation
from shaftopt.errors import InputError
from shaftopt.explore.lockstep import Effort, Problem, solve_together
from shaftopt.explore.trade.parts import PartsVariants
from shaftopt.explore.trade.variants import Variants
from shaftopt.frozen import frozen
from shaftopt.layout.alternatives import (
    MOST_COMBINATIONS,
    combinations,
    optimize,
    rank,
    with_mounts,
)
from shaftopt.layout.sizing import Aim
from shaftopt.results import build
from shaftopt.results.result import Result
from shaftopt.search.goal import Figure
from shaftopt.search.space import Space
from shaftopt.study.edit import fix
from shaftopt.study.model.study import Study

_BAND = 0.005  # by which a through bore may fall short of its ratio
_TASKS = 2  # for each material of a drawn study
_EFFORT, _SAMPLES = Effort(steps=100, plunges=4, gradients=20), 2  # of each ratio
_SMALLEST = "smallest diameter"  # in a start; a through bore is a share of it


@frozen
class RatioTask:
    """Some bore ratios of one material.

    Attributes:
        study: A study that allows those ratios.
        ratios: The ratios.
        through: Whether one bore runs through several diameters.
        starts: Designs to start from, as the values of the free dimensions by name.
    """

    study: Study
    ratios: tuple[float, ...]
    through: bool = True
    starts: tuple[Mapping[str, float], ...] = ()


def ratio_tasks(
    forms: Variants | PartsVariants, solid: Result, hollow: Result
) -> Iterator[RatioTask]:
    """The tasks of one material. A ratio is left out if a groove would cut through the wall."""
    if isinstance(forms, PartsVariants):
        for ratio in forms.ratios:
            with suppress(InputError):
                yield RatioTask(forms.at_ratio(ratio, solid), (ratio,))
        return
    starts = tuple(start for result in (solid, hollow) for start in _starts(result))
    for part in range(_TASKS):
        with suppress(InputError):
            ratios = forms.ratios[part::_TASKS]
            yield RatioTask(forms.at_ratios(ratios), ratios, forms.through, starts)


def _starts(result: Result) -> Iterator[dict[str, float]]:
    """The design of a search, and the best of each other regime."""
    assert result.search is not None
    others = (each.choices for each in result.search.islands if each.choices)
    smallest = min(each.diameter_m for each in result.segments)
    for choices in dict.fromkeys((result.search.choices, *others)):
        yield dict(choices) | {_SMALLEST: smallest}


def lightest_at_ratios(seed: int, task: RatioTask) -> list[dict[str, Any] | None]:
    """The result at each ratio, or None where no shaft has that ratio."""
    if not task.study.segments:
        return [_laid_out(task.study, ratio, seed) for ratio in task.ratios]
    listed = islice(combinations(task.study), MOST_COMBINATIONS)
    found = [list(_drawn(with_mounts(task.study, each), task, seed)) for each in listed]
    best = (min(filter(None, each), key=rank, default=None) for each in zip(*found, strict=True))
    return [result.to_dict() if result else None for result in best]


def _laid_out(study: Study, ratio: float, seed: int) -> dict[str, Any] | None:
    try:
        return optimize(study, seed=seed, aim=Aim(bore_ratio=ratio)).to_dict()
    except InputError:  # the parts do not go on a shaft with this bore
        return None


def _drawn(study: Study, task: RatioTask, seed: int) -> Iterator[Result | None]:
    figures: dict[str, Figure] = {"mass": lambda evaluation: evaluation.mass}
    if task.through:
        # A bound on each segment's ratio is smooth, which one on the largest is not.
        figures |= {f"ratio {i}": partial(_bore_ratio, [i]) for i in range(len(study.segments))}
        figures["inverse ratio"] = lambda evaluation: 1 / _bore_ratio(slice(None), evaluation)
    problems = [_problem(study, ratio, task.through, task.starts) for ratio in task.ratios]
    for incumbents in solve_together(study, figures, problems, (seed,)).incumbents:
        design = incumbents.best or incumbents.miss
        assert design is not None
        try:
            result = build.check(fix(study, design.x.tolist()))
        except InputError:  # the nearest miss is an impossible shape
            yield None
        else:
            # A shaft that passes only by leaving its ratio says nothing about that ratio.
            yield result if incumbents.best or not result.feasible else None


def _problem(
    study: Study, ratio: float, through: bool, starts: Sequence[Mapping[str, float]]
) -> Problem:
    space = Space(study)
    x = np.array([[start.get(v.name, v.low) for v in study.variables] for start in starts])
    bore = space.of_kind("bore", "bore_ratio")
    x[:, bore] = [[ratio * (start[_SMALLEST] if through else 1.0)] for start in starts]
    points = tuple(sorted(set(map(tuple, space.nearest(x).tolist()))))
    if through:
        from_above = ((f"ratio {i}", ratio) for i in range(len(study.segments)))
        bounds = (*from_above, ("inverse ratio", 1 / (ratio - _BAND)))
        return Problem("mass", bounds, points, _SAMPLES, effort=_EFFORT)
    return Problem("mass", (), points, _SAMPLES, tuple(np.flatnonzero(bore).tolist()), _EFFORT)


def _bore_ratio(segments: list[int] | slice, evaluation: Evaluation) -> Array:
    """The largest in some segments."""
    designs = evaluation.responses.designs
    ratios = designs.asked_bore / np.minimum(designs.diameter, designs.end_diameter)
    return np.asarray(ratios[:, segments].max(axis=-1).clip(1e-9))
