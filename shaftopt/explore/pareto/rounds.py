"""The search for a front: its ends, then rounds of ε-constraint problems and of evolution.

Every task follows from the study and the seed alone. So a run that was cut short finds its
finished tasks in the store, and ends where it would have ended.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from shaftopt.arrays import Array
from shaftopt.explore.lockstep import Problem, solve_together
from shaftopt.explore.pareto.archive import Archive
from shaftopt.explore.pareto.epsilon_constraint import Planner, utilisation_of
from shaftopt.explore.pareto.evolution import offspring
from shaftopt.frozen import frozen
from shaftopt.progress import Progress, Reporter
from shaftopt.search.costs import design_cost
from shaftopt.search.goal import Goal
from shaftopt.search.solver import solve
from shaftopt.study.model.study import Study

_END_EFFORT = 0.5
_LADDER, _GAPS, _POLISHED, _SLIDES = 12, 6, 12, 36  # problems
_GENERATIONS = (5, 5, 10)  # in each round
_OFFSPRING = 800  # in each generation, over all its tasks
_LOGGED = 6  # offspring of each task
_STAGES = ("the ends", "between the ends", "the gaps", "filling in")
_USUAL_COST = 0.15  # milliseconds a design; a costlier study has fewer offspring
_COSTLY = 0.5  # milliseconds a design, past which small batches lose little


@frozen
class Share:
    """One task of a round: some of its problems, then evolution along one part of the front."""

    number: int  # of the round, from 1
    part: int
    parts: int
    problems: tuple[Problem, ...]
    x: Array  # the front so far
    losses: Array


def fill(
    archive: Archive, seed: int, run: Callable[..., list[Any]], progress: Reporter | None
) -> tuple[Array, Array]:
    """Fill an archive with the front. `run` is `runner.run` with its options.

    Returns:
        The design that `optimize` finds, and the designs to log: where each search ended, and a
        sample of the offspring.
    """
    study, names = archive.study, tuple(archive.objectives)

    def report(stage: int, state: Progress) -> None:
        if progress:
            done = stage + state.done / (state.total or 1)
            progress(Progress(done, len(_STAGES) + 1, f"{_STAGES[stage]} {state.text}".strip()))

    objectives = list(dict.fromkeys(("mass", *names)))
    ends = run(partial(best_design, study, seed), objectives, progress=partial(report, 0))
    trials = [each["x"] for each in ends]
    archive.evaluations += sum(each["evaluations"] for each in ends)
    archive.add(np.array(trials))
    planner, parts = Planner(archive), 4 if design_cost(study) > _COSTLY else 2
    plans: tuple[Callable[[], list[Problem]], ...] = (
        lambda: [*planner.ladder(_LADDER), *planner.ends()],
        lambda: [*planner.ends(), *planner.gaps(_GAPS), *planner.polish(_POLISHED)],
        lambda: planner.slides(_SLIDES),
    )
    for number, plan in enumerate(plans if len(archive.x) else (), 1):
        # Neighbours along the front share a task, since the same limits are far off for them.
        problems = sorted(plan(), key=lambda problem: problem.bounds)
        cuts = [len(problems) * part // parts for part in range(parts + 1)]
        shares = [
            Share(number, part, parts, tuple(problems[a:b]), archive.x, archive.losses)
            for part, (a, b) in enumerate(pairwise(cuts))
        ]
        task = partial(improve, study, names, seed)
        for found in run(task, shares, progress=partial(report, number)):
            archive.merge(
                np.reshape(found["x"], (-1, len(study.variables))),
                np.reshape(found["losses"], (-1, len(names))),
            )
            archive.evaluations += found["evaluations"]
            trials += found["trials"]
    return np.array(trials[0]), np.array(trials)


def best_design(study: Study, seed: int, objective: str) -> dict[str, Any]:
    """The design that the search for one objective ends at, whether it passes or not."""
    if objective == "mass":
        found = solve(study, seed=seed, bound=0.0)
    else:
        goal = Goal(partial(utilisation_of, objective, 1.0))
        found = solve(study, goal, seed=seed, effort=_END_EFFORT)
    return {"x": found.x.tolist(), "evaluations": int(found.evaluations)}


def improve(study: Study, names: Sequence[str], seed: int, share: Share) -> dict[str, Any]:
    """Do one share of a round. Gives the designs that it adds to the front."""
    archive, stream = Archive(study, names), (seed, share.number, share.part)
    archive.merge(share.x, share.losses)
    figures = {name: partial(utilisation_of, name, 1.0) for name in names}
    solved = solve_together(study, figures, share.problems, stream)
    archive.add(solved.passing)
    rng = np.random.default_rng(stream)
    count = int(_OFFSPRING * np.clip(_USUAL_COST / design_cost(study), 0.25, 1.0)) // share.parts
    for _ in range(_GENERATIONS[share.number - 1]):
        archive.add(children := offspring(archive, rng, count, share.part, share.parts))
    in_order = children[np.lexsort(children.T[::-1])]
    sample = in_order[np.linspace(0, len(children) - 1, _LOGGED).astype(int)]
    known = {row.tobytes() for row in share.x}
    new = [row.tobytes() not in known for row in archive.x]
    ended = (each.best or each.miss for each in solved.incumbents)
    return {
        "x": archive.x[new].tolist(),
        "losses": archive.losses[new].tolist(),
        "trials": [each.x.tolist() for each in ended if each] + sample.tolist(),
        "evaluations": archive.evaluations + solved.evaluations,
    }
