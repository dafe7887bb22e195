"""Runs many search coroutines side by side, so that they share calls of the evaluator."""

import sys
import time
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, starmap
from typing import Any, NamedTuple, TypeVar

import numpy as np

from shaftopt.analysis.designs import FixedChoices
from shaftopt.analysis.resolution import held_columns
from shaftopt.arrays import Array, Index, Mask
from shaftopt.checks.criteria import uses_strength
from shaftopt.checks.evaluator import Evaluation, Evaluator
from shaftopt.checks.limits import manufacture
from shaftopt.checks.limits.whirl import margin_is_judged
from shaftopt.search.costs import call_cost
from shaftopt.search.goal import Goal
from shaftopt.study.model.study import Study


class OutOfTime(Exception):
    """The time limit has passed."""


@dataclass
class Budget:
    """Counts work. Budgets are in a model of its cost, not in seconds, so that runs repeat."""

    deadline: float = np.inf
    tick: Callable[[], None] = lambda: None
    evaluations: int = 0
    work: float = 0.0  # about milliseconds

    def charge(self, designs: int, work: float) -> None:
        self.evaluations += designs
        self.work += work
        self.tick()

    def watch(self) -> None:
        if time.monotonic() > self.deadline:
            raise OutOfTime


@dataclass(frozen=True, eq=False)
class Columns:
    """What each column of a table of utilisations stands for."""

    names: list[str]
    rule: Mask  # a rule of shape, which sound designs often meet exactly
    shape: Mask  # where it fails, the dimensions describe no shaft
    of_wall: Index  # the columns with `Constraint.of_wall`

    def factors(self, relaxed: Mapping[str, float]) -> Array:
        return np.array([relaxed.get(name, 1.0) for name in self.names])


class Answer(NamedTuple):
    score: Array
    utilisation: Array  # (designs, columns): the study's limits, then the goal's
    rise: Array  # (designs, joints): the logarithm of the right diameter over the left one
    criticals_below: Index
    columns: Columns


@dataclass(eq=False)
class MaterialCase:
    """One material. For a bound, its strength may be held at that of one `band` of diameters."""

    evaluator: Evaluator
    material: int
    band: int | None
    goal: Goal
    _columns: dict[tuple[int, bool], Columns] = field(default_factory=dict)

    @cached_property
    def has_regimes(self) -> bool:
        return margin_is_judged(self.evaluator.study)

    @cached_property
    def bands(self) -> int:
        """How many bands of strength the limits tell apart."""
        strengths = self.evaluator.arrays.material.strengths
        return max(len(strengths) * uses_strength(self.evaluator.study), 1)

    @property
    def band_start(self) -> float:
        """A shaft is in this band of strength only if its largest diameter is above this."""
        return self.evaluator.arrays.material.strengths[self.band - 1].up_to if self.band else 0.0

    def answer(self, x: Array, fixed_choices: FixedChoices | None) -> Answer:
        evaluation = self.evaluator(x, fixed_choices)
        goal, responses = self.goal, evaluation.responses
        with np.errstate(all="ignore"):
            score = evaluation.mass if goal.objective is None else goal.objective(evaluation)
            table = evaluation.utilisation
            if goal.extra:
                extra = np.column_stack([figure(evaluation) for figure in goal.extra.values()])
                table = np.concatenate([table, np.where(np.isnan(extra), np.inf, extra)], axis=-1)
        below = np.zeros(len(x), dtype=int)
        if self.has_regimes:
            below[:] = responses.criticals_below[:, 0]
        key = (table.shape[-1], responses.designs.fixed_choices.sides is None)
        if key not in self._columns:
            self._columns[key] = self._describe(evaluation)
        score = np.where(np.isnan(score), np.inf, score)
        designs = responses.designs
        rise = np.log(designs.diameter[:, 1:] / designs.end_diameter[:, :-1])
        return Answer(score, table, rise, below, self._columns[key])

    def _describe(self, evaluation: Evaluation) -> Columns:
        own = [c for c in evaluation.constraints for _ in range(evaluation.cases(c)[:, 0].size)]
        extra = [False] * len(self.goal.extra)
        return Columns(
            [*evaluation.limit_names(), *self.goal.extra],
            np.array([each.rule for each in own] + extra),
            np.array([each.kind == manufacture.LAYOUT for each in own] + extra),
            np.flatnonzero([each.of_wall for each in own]),
        )


def material_cases(study: Study, goal: Goal) -> list[MaterialCase]:
    """One for each of the study's materials, in their order."""
    return [MaterialCase(Evaluator(study, i), i, None, goal) for i in range(len(study.materials))]


def by_band(cases: list[MaterialCase]) -> list[MaterialCase]:
    return [
        replace(case, band=band if case.bands > 1 else None)
        for case in cases
        for band in range(case.bands)
    ]


class Request(NamedTuple):
    """Designs to judge: as they are, or with their regime and their either-or choices held.

    A regime is the number of critical speeds under the running speed. Each of `held`, `least` and
    `bands` has a row for each design, or is one row for all.
    """

    material_case: MaterialCase
    x: Array
    regime: int | None = None
    held: Array | None = None  # `FixedChoices.steps`, then `FixedChoices.sides`
    least: Array | None = None  # `FixedChoices.least_diameters`
    bands: Index | None = None  # `FixedChoices.strength_band` and `FixedChoices.last_band`
    exact: bool = False  # else `FixedChoices.rough`, unless another request of its call is exact
    differences: bool = False  # the designs after the first are finite differences from it


Task = Generator[Request, Answer, Any]
Outcome = TypeVar("Outcome")


def run(source: Callable[[], Task | None], budget: Budget, width: int) -> None:
    """Keep up to `width` tasks going, until they have all ended and `source` has no more.

    Requests that can share a call form a group. A small group waits a turn or two for more.
    """
    groups: dict[tuple[MaterialCase, int], list[tuple[Task, Request]]] = {}
    waited = Counter[tuple[MaterialCase, int]]()

    def advance(task: Task, answer: Answer | None) -> None:
        with suppress(StopIteration):
            request = next(task) if answer is None else task.send(answer)
            study = request.material_case.evaluator.study
            level = 0 if request.regime is None else held_columns(study, request.regime)
            groups.setdefault((request.material_case, level), []).append((task, request))

    while True:
        while sum(map(len, groups.values())) < width and (task := source()) is not None:
            advance(task, None)
        if not groups:
            return
        waited.update(groups.keys())
        key = max(groups, key=lambda key: len(groups[key]) * waited[key])
        members = groups.pop(key)
        del waited[key]
        answers = _answers([request for _, request in members], budget)
        for (task, _), answer in zip(members, answers, strict=True):
            advance(task, answer)
        budget.watch()


def run_all(tasks: Iterable[Task], budget: Budget, width: int = sys.maxsize) -> None:
    waiting = iter(tasks)
    run(lambda: next(waiting, None), budget, width)


def gathered(
    tasks: Iterable[Generator[Request, Answer, Outcome]], budget: Budget, width: int = sys.maxsize
) -> list[Outcome]:
    """What each task returns, in their order."""
    found: dict[int, Outcome] = {}

    def kept(number: int, task: Generator[Request, Answer, Outcome]) -> Task:
        found[number] = yield from task

    run_all(starmap(kept, enumerate(tasks)), budget, width)
    return [found[number] for number in range(len(found))]


def run_one(task: Task, budget: Budget) -> None:
    run_all([task], budget)


def _held(requests: list[Request]) -> FixedChoices:
    def stacked(rows: Callable[[Request], Any]) -> Any:
        own = ((np.asarray(rows(each)), len(each.x)) for each in requests)
        return np.concatenate([v if v.ndim == 2 else v[None].repeat(n, 0) for v, n in own])

    case, held = requests[0].material_case, stacked(lambda each: each.held)
    joints, bands = len(case.evaluator.study.segments) - 1, stacked(lambda each: each.bands)
    differences = None
    if any(each.differences for each in requests):
        differences = stacked(lambda each: (np.arange(len(each.x)) * each.differences > 0)[:, None])
    return FixedChoices(
        stacked(lambda each: [each.regime]) if case.has_regimes else None,
        held[:, :joints],
        bands[:, :1] if case.bands > 1 else None,
        np.where(np.isnan(held), 0.0, held)[:, joints:],
        stacked(lambda each: each.least),
        bands[:, 1:] if case.bands > 1 else None,
        not any(each.exact for each in requests),
        differences,
    )


def _answers(requests: list[Request], budget: Budget) -> Iterator[Answer]:
    """Equal requests, as from problems that differ only in their limits, are judged once."""
    keys = [tuple(v.tobytes() if isinstance(v, np.ndarray) else v for v in r) for r in requests]
    distinct = dict(zip(keys, requests, strict=True))
    material_case, asked = requests[0].material_case, list(distinct.values())
    x = np.concatenate([request.x for request in asked])
    whole = material_case.answer(x, None if asked[0].regime is None else _held(asked))
    differences = sum((len(request.x) - 1) * request.differences for request in asked)
    work = call_cost(material_case.evaluator.study, len(requests), len(x), differences)
    budget.charge(len(x), work + material_case.goal.cost * len(x))
    ends = dict(zip(distinct, accumulate(len(request.x) for request in asked), strict=True))
    score, used, rise, below, columns = whole
    for key, request in zip(keys, requests, strict=True):
        rows = slice(ends[key] - len(request.x), ends[key])
        yield Answer(score[rows], used[rows], rise[rows], below[rows], columns)
