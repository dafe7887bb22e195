"""A Pareto front: the search that suits the study, and the designs chosen from it."""

from collections.abc import Sequence
from contextlib import closing
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from shaftopt.arrays import Array
from shaftopt.errors import InputError
from shaftopt.explore.pareto.archive import Archive
from shaftopt.explore.pareto.assembly import assembled, checked
from shaftopt.explore.pareto.geometry import thin
from shaftopt.explore.pareto.layouts import front_of_layouts
from shaftopt.explore.pareto.mounts import front_of_mounts
from shaftopt.explore.pareto.objectives import read_objectives
from shaftopt.explore.pareto.result import Front
from shaftopt.explore.pareto.rounds import fill
from shaftopt.explore.pareto.trials import TrialLog
from shaftopt.layout.alternatives import mount_lists
from shaftopt.parallel import runner
from shaftopt.parallel.checkpoints import fingerprint
from shaftopt.parallel.pool import WorkerPool, uses_several_here
from shaftopt.progress import Progress, Reporter
from shaftopt.search.optimize import check_seed
from shaftopt.study.model.study import Study
from shaftopt.units.display import show

TRIALS_FILE = "trials.db"
MAX_POINTS = 1000

_SAME_MASS = 1e-3  # within this, a design does not displace the one that `optimize` gives


def pareto(
    study: Study,
    objectives: Sequence[str],
    *,
    points: int,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    store: str | PathLike[str] | None = None,
    storage: str | PathLike[str] | None = None,
    progress: Reporter | None = None,
) -> Front:
    """Find the front. `shaftopt.pareto` describes the parameters."""
    names = read_objectives(study, objectives)
    refuse(study, points, seed)
    runner.check_workers(workers, scheduler)
    if storage is None and store is not None:
        storage = Path(store, TRIALS_FILE)
    options: dict[str, Any] = {"workers": workers, "scheduler": scheduler, "store": store}
    if mount_lists(study):
        each = partial(
            pareto, objectives=names, points=points, seed=seed, storage=storage, **options
        )
        return front_of_mounts(study, names, each, points, seed, progress)
    if not study.segments:
        return front_of_layouts(study, names, points, seed, storage, progress, options)
    archive = Archive(study, names)
    log = TrialLog(
        study, names, storage, f"{study.name[:200]} {fingerprint(study, names, seed)[:12]}"
    )
    if not log.is_new_file:
        log.open()  # a storage that cannot be used is refused before any work
    with closing(WorkerPool()) as pool:
        run = partial(runner.run, seconds=2.0, pool=pool, **options)
        lightest, trials = fill(archive, seed, run, progress)
        x, losses, notes = _light_end(archive, lightest)
        x = x[thin(losses, points, passes=5)]
        trials = np.concatenate([trials, x])
        write = partial(log.add, trials, *archive.judge(trials))
        # Optuna is slow to import, so a worker writes a new log while the designs are checked.
        aside = log.is_new_file and uses_several_here(workers, scheduler)
        finish_log = pool.submit(write).result if aside else write
        designs = [each for each in checked(study, names, x) if each.result.feasible]
        finish_log()
    misses = [] if designs else checked(study, names, lightest[None])
    miss = misses[0].result if misses else None
    if progress:
        progress(Progress(1, 1))
    return assembled(study, names, designs, points, seed, archive.evaluations, notes, miss)


def refuse(study: Study, points: int, seed: int) -> None:
    """Raise `InputError` for a study or an option with which there can be no front."""
    if not study.variables:
        raise InputError(
            f"{study.source}: a front needs a free dimension, and every one here is fixed. "
            'Free one, as in diameter = { min = "30 mm", max = "80 mm" }.'
        )
    if not isinstance(points, int) or not 2 <= points <= MAX_POINTS:
        raise InputError(f"points = {points!r} is not a whole number from 2 to {MAX_POINTS}.")
    check_seed(seed)


def _light_end(archive: Archive, lightest: Array) -> tuple[Array, Array, list[str]]:
    """The archive with the design of `optimize` at its light end, unless that is clearly beaten."""
    x, losses = archive.x, archive.losses
    (own,), (worst,) = archive.judge(lightest[None])
    if "mass" not in archive.objectives or worst > 1:
        return x, losses, []
    column = archive.objectives.index("mass")
    as_light = losses[:, column] <= own[column] * (1 + 1e-8)
    clearly = (losses < own - _SAME_MASS * np.abs(own)) & as_light[:, None]
    mass = show(own[column], "kg", archive.study.units)
    if clearly[:, column].any():
        return x, losses, [f"The front reaches a lighter design than `optimize` found ({mass})."]
    if clearly.any():
        note = "Of the designs as light as the one that `optimize` finds, the front has the best."
        return x, losses, [note]
    kept = ~as_light & (losses < own).any(axis=1)
    return np.vstack([lightest, x[kept]]), np.vstack([own, losses[kept]]), []
