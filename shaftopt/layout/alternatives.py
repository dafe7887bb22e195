"""Choices that change what a shaft is made of, and so cannot be judged in one batch.

A study with lists of mounts stands for one study for each combination of them, and a study of
parts for every drawn study that lays them out. `optimize` here searches over both, and is what
every command calls.
"""

import itertools
import math
import time
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from shaftopt.errors import InputError
from shaftopt.progress import Progress, Reporter
from shaftopt.results.records import MountCost
from shaftopt.results.result import Result
from shaftopt.search import optimize as drawn
from shaftopt.study.edit import fix_some, typed_at
from shaftopt.study.model.dimensions import Variable
from shaftopt.study.model.study import Study

MOST_COMBINATIONS = 16  # with more, the mounts are tried one part at a time
_AT_ONCE = 1e-6  # seconds: a search gives the first design that it judges

Combination = tuple[int, ...]  # for each list of mounts, a place in it


def mount_lists(study: Study) -> list[Variable]:
    return [variable for variable in study.variables if variable.kind == "mount"]


def combination_count(study: Study) -> int:
    return math.prod(len(each.choices or ()) for each in mount_lists(study))


def combinations(study: Study) -> Iterator[Combination]:
    """Every combination of the listed mounts; the empty one alone, if there is no list."""
    return itertools.product(*(range(len(each.choices or ())) for each in mount_lists(study)))


def with_mounts(study: Study, combination: Combination) -> Study:
    """The study with one mount from each list."""
    chosen = dict(zip(mount_lists(study), combination, strict=True))
    return fix_some(study, chosen) if chosen else study


def rank(result: Result) -> tuple[bool, float]:
    """The lightest that passes comes first; failing that, the nearest miss."""
    return (False, result.mass_kg) if result.feasible else (True, result.checks[0].utilisation)


def optimize(
    study: Study,
    *,
    time_limit: float | None = None,
    progress: Reporter | None = None,
    **options: Any,
) -> Result:
    """See `shaftopt.optimize`, and `search.optimize.optimize` for the other `options`.

    A study of parts also takes an `aim`.
    """
    if not mount_lists(study):
        return _optimize_one(study, time_limit=time_limit, progress=progress, **options)
    _check_time_limit(time_limit)
    return _MountSearch(study, time_limit, progress, options).run()


def _check_time_limit(time_limit: float | None) -> None:
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"time limit = {time_limit} must be more than 0 seconds.")


def _optimize_one(
    study: Study,
    *,
    time_limit: float | None,
    progress: Reporter | None,
    seed: int = 0,
    **options: Any,
) -> Result:
    if study.segments:
        return drawn.optimize(study, time_limit=time_limit, progress=progress, seed=seed, **options)
    if (
        options.get("limits")
        or options.get("objective")
        or options.get("engine") not in (None, "scipy")
    ):
        raise InputError(
            f"{study.source}: another engine, and limits or an objective of your own, need "
            "segments. Optimise the study without them, and free the diameters in its design.toml."
        )
    if options.get("prove") is not None:
        raise InputError(
            f"{study.source}: a laid-out shaft has no lower bound to prove. Leave prove out."
        )
    drawn.check_seed(seed)
    _check_time_limit(time_limit)
    from shaftopt.layout.optimize import lay_out

    return lay_out(
        study, seed=seed, time_limit=time_limit, progress=progress, aim=options.get("aim")
    )


class _MountSearch:
    def __init__(
        self,
        study: Study,
        limit: float | None,
        progress: Reporter | None,
        options: Mapping[str, Any],
    ) -> None:
        self._study, self._progress, self._options = study, progress, options
        self._begun, self._limit = time.monotonic(), limit
        self._lists = mount_lists(study)
        self._sizes = [len(each.choices or ()) for each in self._lists]
        self._every = combination_count(self._study) <= MOST_COMBINATIONS
        self._planned = combination_count(self._study) if self._every else 2 * sum(self._sizes)
        if isinstance(prove := options.get("prove"), int | float):
            self._options = {**options, "prove": prove / self._planned}
        self._found: dict[Combination, Result] = {}
        self._refused: dict[Combination, InputError] = {}

    def _rank(self, combination: Combination) -> tuple[bool, float]:
        result, own = self._found[combination], self._options.get("objective")
        return (False, own(result)) if own and result.feasible else rank(result)

    def run(self) -> Result:
        for combination in combinations(self._study) if self._every else ():
            self._try(combination)
        best = (0,) * len(self._lists)
        while not self._every:
            before = len(self._found) + len(self._refused)
            for part, size in enumerate(self._sizes):
                for place in range(size):
                    self._try((*best[:part], place, *best[part + 1 :]))
                best = min(self._found, key=self._rank, default=best)
            if len(self._found) + len(self._refused) == before:
                break
        if not self._found:
            raise next(iter(self._refused.values()))
        return self._summed_up(min(self._found, key=self._rank))

    def _try(self, combination: Combination) -> None:
        """Each search has an equal share of the time that is left. Ctrl-C stops them all."""
        done = len(self._found) + len(self._refused)
        if (
            combination in self._found
            or combination in self._refused
            or "interrupted" in self._stops()
        ):
            return
        share = None
        if self._limit is not None:
            left = self._begun + self._limit - time.monotonic()
            share = max(left / max(self._planned - done, 1), _AT_ONCE)

        def report(step: Progress) -> None:
            if self._progress:
                total = max(self._planned, done + 1)
                self._progress(Progress(done + step.done / (step.total or 1), total, step.text))

        try:
            study = with_mounts(self._study, combination)
            self._found[combination] = _optimize_one(
                study, time_limit=share, progress=report, **self._options
            )
        except InputError as error:  # these mounts cannot be put together
            self._refused[combination] = error

    def _stops(self) -> list[str]:
        searches = (result.search for result in self._found.values())
        return sorted(each.stopped for each in searches if each and each.stopped)

    def _summed_up(self, best: Combination) -> Result:
        """The best result. Its bound and its proof stand only if they do for every combination."""
        result = self._found[best]
        searches = [each.search for each in self._found.values() if each.search]
        assert result.search is not None
        whole = len(self._found) == combination_count(self._study)
        bounds = [
            math.inf if each.proved and each.lower_bound_kg is None else each.lower_bound_kg
            for each in searches
        ]
        bound = min(b for b in bounds if b is not None) if whole and None not in bounds else None
        aim = result.mass_kg if result.feasible else math.inf
        chosen = tuple((v.name, float(place)) for v, place in zip(self._lists, best, strict=True))
        search = replace(
            result.search,
            lower_bound_kg=bound if bound is not None and math.isfinite(bound) else None,
            proved=bound is not None and bound >= aim * (1 - 1e-9),
            evaluations=sum(each.evaluations for each in searches),
            seconds=time.monotonic() - self._begun,
            stopped=next(iter(self._stops()), None),
            choices=(*result.search.choices, *chosen),
            mounts=tuple(self._costs(result)),
        )
        return replace(result, search=search)

    def _costs(self, best: Result) -> Iterator[MountCost]:
        for part, variable in enumerate(self._lists):
            for place, mount in enumerate(typed_at(self._study.document, variable.path)):
                masses = [
                    r.mass_kg for c, r in self._found.items() if c[part] == place and r.feasible
                ]
                mass = min(masses, default=None)
                extra = None if mass is None else mass - best.mass_kg
                yield MountCost(variable.name.removesuffix(".mount"), mount, mass, extra)
