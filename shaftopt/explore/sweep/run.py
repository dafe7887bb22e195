"""Check or optimise a study at many values of its inputs."""

import base64
import json
import sys
from collections.abc import Mapping, Sequence
from functools import partial
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shaftopt.analysis.stacking import each_point
from shaftopt.errors import InputError
from shaftopt.explore.sweep.notes import notes
from shaftopt.explore.sweep.plan import Cases, Input, Point, plan
from shaftopt.explore.sweep.reading import Stack, changed, groups, stacks
from shaftopt.explore.sweep.result import Sweep
from shaftopt.explore.sweep.rows import INPUT, Columns, PointTable, Row, chosen, put_stacked, row_of
from shaftopt.frozen import frozen
from shaftopt.parallel import runner
from shaftopt.progress import Progress, Reporter
from shaftopt.results import build
from shaftopt.results.result import Result
from shaftopt.results.serialisation import json_text
from shaftopt.study.model.study import Study

MOST_FULL_CHECKS = 2000  # a longer sweep of checks keeps a compact result of each
_MAX_WARNINGS = 20
# Points in a task, and its rough seconds. They never depend on the workers, so neither do results.
_SEARCHES, _FULL, _COMPACT = (1, 1.0), (100, 0.3), (500, 0.05)
_MOST_LOADINGS = 3000  # points of a task times their load cases or crank positions, for memory


@frozen
class _Job:
    study: Study
    inputs: tuple[Input, ...]
    seed: int
    searching: bool
    full: bool


def sweep(
    study: Study,
    vary: Mapping[str, Any] | None = None,
    *,
    cases: Cases | None = None,
    samples: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    store: str | PathLike[str] | None = None,
    progress: Reporter | None = None,
) -> Sweep:
    """Judge every point of a plan. `shaftopt.sweep` describes the parameters."""
    if not isinstance(seed, int) or seed < 0:
        raise InputError(f"seed = {seed!r} must be a whole number, zero or more.")
    planned = plan(study, vary, cases, samples, seed)
    count, searching = len(planned.points), bool(planned.free(study))
    full = searching or count <= MOST_FULL_CHECKS
    size, seconds = _SEARCHES if searching else _FULL if full else _COMPACT
    loadings = len(study.crank.angles if study.crank else study.cases)
    size = min(size, max(_MOST_LOADINGS // loadings, 1))
    tasks = [planned.points[start : start + size] for start in range(0, count, size)]
    resumed = 0

    def report(state: Progress) -> None:
        nonlocal resumed
        done = min(int(state.done) * size, count)
        if state.text:
            resumed = done
        if progress:
            progress(Progress(done, count, f"{done:,} of {count:,} points"))

    job = _Job(study, planned.inputs, seed, searching, full)
    parts = runner.run(
        partial(_judge, job),
        tasks,
        workers=workers,
        scheduler=scheduler,
        store=store,
        progress=report,
        seconds=seconds,
        decode=_decode,
    )
    warnings = dict.fromkeys(text for _, texts in parts for text in texts)
    columns = _joined([part for part, _ in parts])
    assumptions, unchecked = notes(study, planned, columns)
    return Sweep(
        study=study,
        plan=planned,
        columns=columns,
        optimised=searching,
        seed=seed,
        resumed=resumed,
        assumptions=assumptions,
        warnings=(*planned.warnings, *warnings)[:_MAX_WARNINGS],
        unchecked=unchecked,
    )


def _judge(job: _Job, points: Sequence[Point]) -> dict[str, Any]:
    """Judge some points. The rows go back as columns, which take less room."""
    table, warnings = PointTable(len(points)), dict[int, tuple[str, ...]]()
    read = list(groups(job.study, job.inputs, points, together=not job.searching))
    for group in read:
        if isinstance(study := group.study, InputError):
            table.put_row(group.points[0], _invalid(job.study, study))
            continue
        warnings.update(
            zip(group.points, each_point(study.warnings, len(group.points)), strict=True)
        )
        if group.structure is None:
            table.put_row(group.points[0], _alone(job, study))
    for alike in stacks(read):
        try:
            _put_alike(job, table, alike)
        except (np.linalg.LinAlgError, ArithmeticError):  # one point must not fail the whole batch
            for row in alike.points:
                table.put_row(row, _alone(job, changed(job.study, job.inputs, points[row])))
    for each, typed in zip(job.inputs, zip(*points, strict=True), strict=True):
        table.put(INPUT + each.name, slice(None), each.numbers(typed))
    said = dict.fromkeys(text for _, texts in sorted(warnings.items()) for text in texts)
    columns = {name: _packed(values) for name, values in table.columns.items()}
    return {"columns": columns, "warnings": list(said)[:_MAX_WARNINGS]}


def _put_alike(job: _Job, table: PointTable, alike: Stack) -> None:
    if not job.full:
        for batch in alike.batches(whole=False):
            put_stacked(table, *batch)
        return
    own = alike.studies()
    for rows, evaluation in alike.batches(whole=True):
        results = build.results_of(evaluation, [own[row] for row in rows])
        for row, result in zip(rows, results, strict=True):
            table.put_row(row, _row(job, result))


def _packed(values: NDArray[Any]) -> list[Any] | str | None:
    """A column for JSON: words as a list, and numbers as their bytes, which is much quicker."""
    if values.dtype == object:
        return list(values)
    if np.isnan(values).all():
        return None
    return base64.b64encode(values.astype("<f8").tobytes()).decode()


def _alone(job: _Job, study: Study) -> Row:
    try:
        if study.variables:
            from shaftopt.layout.alternatives import optimize

            result = optimize(study, seed=job.seed, explain=False)
        else:
            result = build.check(study)
    except (InputError, np.linalg.LinAlgError, ArithmeticError) as error:
        return _invalid(study, error)
    if result.search and result.search.stopped:
        raise KeyboardInterrupt  # a search that was cut short is not a finished point
    return _row(job, result) | chosen(study, result)


def _row(job: _Job, result: Result) -> Row:
    row = row_of(result)
    if job.full:
        row["result"] = json_text(result.to_dict())
        row["unchecked"] = json.dumps(result.unchecked)
    return row


def _invalid(study: Study, error: Exception) -> Row:
    problems = getattr(error, "problems", [f"It could not be worked out: {error}."])
    reasons = (problem.removeprefix(f"{study.source}: ") for problem in problems[:3])
    return {"status": "invalid", "reason": " ".join(reasons)}


def _decode(text: str) -> tuple[Columns, list[str]]:
    """Arrays in place of lists, and one copy of each word."""
    part = json.loads(text)
    columns = {}
    for name, values in part["columns"].items():
        if isinstance(values, list):
            columns[name] = np.array([v and sys.intern(v) for v in values], dtype=object)
        elif values is not None:
            numbers = np.frombuffer(base64.b64decode(values), dtype="<f8")
            columns[name] = np.where(np.isfinite(numbers), numbers, np.nan)
    return columns, part["warnings"]


def _joined(parts: Sequence[Columns]) -> Columns:
    count = sum(len(part["status"]) for part in parts)
    whole: Columns = {}
    start = 0
    for part in parts:
        stop = start + len(part["status"])
        for name, values in part.items():
            if name not in whole:
                whole[name] = np.full(count, None if values.dtype == object else np.nan)
            whole[name][start:stop] = values
        start = stop
        part.clear()
    return whole
