"""Solid against hollow, each optimised under the same limits."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from os import PathLike
from typing import Any

from shaftopt.explore.trade.parts import PartsVariants
from shaftopt.explore.trade.ratios import lightest_at_ratios, ratio_tasks
from shaftopt.explore.trade.result import Pair, Row, Trade, bore_ratio_of
from shaftopt.explore.trade.variants import Variants, each_material
from shaftopt.layout.alternatives import optimize, rank
from shaftopt.parallel import runner
from shaftopt.parallel.pool import WorkerPool
from shaftopt.progress import Progress, Reporter
from shaftopt.results.records import Search
from shaftopt.results.result import Result
from shaftopt.search.optimize import check_seed
from shaftopt.study.model.study import Study
from shaftopt.units.display import show

Found = dict[str | float, Result]  # under "solid", "hollow" and each bore ratio
_BOUND = 0.15  # of the usual work on a lower bound, which is not what a trade is asked for
_NO_BORE = 0.02  # a bore ratio under this is a solid shaft in all but name


def trade(
    study: Study,
    *,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    store: str | PathLike[str] | None = None,
    progress: Reporter | None = None,
) -> Trade:
    """Make the comparison. `shaftopt.trade` describes the parameters."""
    check_seed(seed)
    forms = [(Variants if each.segments else PartsVariants)(each) for each in each_material(study)]
    with closing(WorkerPool()) as pool:
        options: dict[str, Any] = {"workers": workers, "scheduler": scheduler, "store": store}
        run = partial(runner.run, seconds=2.0, pool=pool, **options)
        found = _search(forms, seed, run, progress)
    pairs, remarks = zip(*map(_pair, forms, found), strict=True)
    best = min(range(len(pairs)), key=lambda index: rank(pairs[index].hollow))
    hollow = pairs[best].hollow
    return Trade(
        solid=min((pair.solid for pair in pairs), key=rank),
        hollow=hollow,
        by_bore_ratio=pairs[best].by_bore_ratio,
        materials=pairs,
        through_bore=forms[0].through,
        notes=(
            *forms[best].notes(),
            *(forms[best].caps(hollow) if hollow.feasible else ()),
            *remarks[best],
        ),
        study=study,
    )


def _search(
    forms: Sequence[Variants | PartsVariants],
    seed: int,
    run: Callable[..., list[Any]],
    progress: Reporter | None,
) -> list[Found]:
    """The solid and the hollow shaft of each material, and then from these its bore ratios."""

    def report(stage: int, state: Progress) -> None:
        if progress:
            progress(Progress(stage + state.done / (state.total or 1), 2, state.text))

    studies = [study for each in forms for study in (each.hollow(), each.solid())]
    records = run(partial(_lightest, seed), studies, progress=partial(report, 0))
    results = list(map(Result.from_dict, records))
    found: list[Found] = [
        {"hollow": hollow, "solid": solid}
        for hollow, solid in zip(results[::2], results[1::2], strict=True)
    ]
    tasks = [
        (own, task)
        for each, own in zip(forms, found, strict=True)
        for task in ratio_tasks(each, own["solid"], own["hollow"])
    ]
    search = partial(lightest_at_ratios, seed)
    records = run(search, [task for _, task in tasks], progress=partial(report, 1))
    for (own, task), designs in zip(tasks, records, strict=True):
        own |= {r: Result.from_dict(d) for r, d in zip(task.ratios, designs, strict=True) if d}
    return found


def _lightest(seed: int, study: Study) -> dict[str, Any]:
    """With a bore of any size, so short a bound by intervals would leave a gap of no use."""
    any_size = any(v.kind in ("bore", "bore_ratio") and not v.choices for v in study.variables)
    return optimize(study, seed=seed, explain=False, bound=0.0 if any_size else _BOUND).to_dict()


def _in_place_of(searched: Result, of_ratio: Result) -> Result:
    """A design of one bore ratio, with no claim that a search made of another design."""
    assert searched.search is not None
    search = Search(
        None, searched.search.evaluations, searched.search.seconds, searched.search.seed
    )
    return replace(of_ratio, search=search)


def _pair(forms: Variants | PartsVariants, found: Found) -> tuple[Pair, Sequence[str]]:
    """The outcome in one material, and remarks on it."""
    solid, hollow, remarks = found["solid"], found["hollow"], []
    at_ratio = {ratio: found[ratio] for ratio in forms.ratios if ratio in found}
    of_ratio = min(at_ratio.values(), key=rank, default=hollow)
    if forms.stated and hollow.feasible and bore_ratio_of(hollow) < _NO_BORE and at_ratio:
        hollow = _in_place_of(hollow, of_ratio)
        remarks.append(
            "Within the study's range the best bore is next to none, so the hollow shaft shown is "
            f"the best with a bore ratio of {forms.ratios[0]} or more."
        )
    elif not forms.stated and rank(of_ratio) < rank(hollow):
        hollow = _in_place_of(hollow, of_ratio)
    elif of_ratio.feasible and (not hollow.feasible or of_ratio.mass_kg < 0.99 * hollow.mass_kg):
        remarks.append(
            f"With a bore ratio of {bore_ratio_of(of_ratio):.2g} in place of the study's bore, "
            f"a shaft of {show(of_ratio.mass_kg, 'kg', forms.study.units)} passes."
        )
    rows = [Row.of(solid, 0.0)]
    for ratio in forms.ratios:
        no_room = Row(solid.material, ratio, "infeasible", "wall")
        rows.append(Row.of(at_ratio[ratio], ratio) if ratio in at_ratio else no_room)
    return Pair(solid, hollow, tuple(rows)), remarks
