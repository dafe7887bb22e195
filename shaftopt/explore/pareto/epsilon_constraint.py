"""ε-constraint problems for a front: one objective minimised while the others are bounded."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from shaftopt.arrays import Array
from shaftopt.checks.evaluator import Evaluation
from shaftopt.checks.objectives import OBJECTIVES
from shaftopt.explore.lockstep import Effort, Problem
from shaftopt.explore.pareto.archive import Archive
from shaftopt.explore.pareto.geometry import neighbours, scaled, thin
from shaftopt.explore.pareto.objectives import signs

_OUTLINE = 24  # points
_TINY = 1e-30
_END_SLACK = 1e-4  # what an end may give up in its own objective, to gain in the others
_SLIDE = Effort(steps=6)
_WIDE = 5  # every so many rungs of the ladder, one is searched widely
_WIDE_GAPS = 2  # and so are so many of the widest gaps
_SAMPLES = 2  # starts in each material and regime, for a problem that is searched widely


def utilisation_of(name: str, bound: float, evaluation: Evaluation) -> Array:
    """An objective as a utilisation of a bound."""
    measure = OBJECTIVES[name]
    with np.errstate(all="ignore"):
        ratio = np.maximum(measure.of(evaluation), _TINY) / max(bound, _TINY)
        return np.broadcast_to(1 / ratio if measure.maximise else ratio, evaluation.mass.shape)


class Planner:
    """Chooses the next problems from the front so far. The choice never depends on the workers.

    The figures of its problems are the objectives as utilisations of a bound of 1.
    """

    def __init__(self, archive: Archive) -> None:
        self._archive, self._names = archive, tuple(archive.objectives)
        # Mass is the smoothest objective, so it is the first to be minimised.
        self._order = sorted(range(len(self._names)), key=lambda i: self._names[i] != "mass")
        self._tried: list[tuple[int, Array]] = []

    def ends(self) -> list[Problem]:
        """For each objective, the best of the designs that are as good in it as any."""
        problems = []
        for held, row in enumerate(self._archive.losses.argmin(axis=0)):
            target = self._archive.losses[row].copy()
            target[held] += _END_SLACK * abs(target[held]) * (self._names[held] != "mass")
            free = next(index for index in self._order if index != held)
            problems.append(self._problem(free, target, [row]))
        return problems

    def ladder(self, count: int) -> list[Problem]:
        """Bounds in even ratios between the ends, each searched widely for its own regime."""
        losses = self._archive.losses
        ends = list(dict.fromkeys(losses.argmin(axis=0).tolist()))
        pairs = [(a, b) for a in ends for b in ends if a < b]
        problems = []
        for pair in pairs:
            first, second = np.maximum(np.abs(losses[list(pair)]), _TINY)
            steps = max(1, count // len(pairs))
            for rung, share in enumerate(np.arange(1, steps + 1) / (steps + 1)):
                target = first ** (1 - share) * second**share * signs(self._names)
                wide = rung % _WIDE == 0
                starts = pair if wide else [pair[round(share)]]
                problems.append(self._problem(self._order[0], target, starts, _SAMPLES * wide))
        return problems

    def gaps(self, count: int) -> list[Problem]:
        """The middles of the widest gaps. A gap that each objective has failed to fill is real."""
        losses = self._archive.losses
        # Wide gaps are measured on a thinned front, so that they are spread along it.
        rows = thin(losses, _OUTLINE)
        problems: list[Problem] = []
        for pair in neighbours(losses[rows]):
            ends = rows[list(pair)]
            target = losses[ends].mean(axis=0)
            first, second, middle = scaled(np.array([*losses[ends], target]), losses)
            near = 0.2 * np.linalg.norm(first - second)
            spent = {i for i, t in self._tried if np.linalg.norm(scaled(t, losses) - middle) < near}
            free = next((index for index in self._order if index not in spent), None)
            if free is not None and len(problems) < count:
                starts = [self._best(free, target, ends[0]), *ends]
                samples = _SAMPLES * (len(problems) < _WIDE_GAPS)
                problems.append(self._problem(free, target, starts, samples))
        return problems

    def polish(self, count: int) -> list[Problem]:
        """Designs spread along the front, each to be improved at its own bounds."""
        losses = self._archive.losses
        ends = losses.argmin(axis=0)
        rows = [row for row in thin(losses, count + len(ends), evenly=0) if row not in ends]
        return [self._problem(self._order[0], losses[row], [row]) for row in rows[:count]]

    def slides(self, count: int) -> list[Problem]:
        """Designs that keep their stock sizes and move to the middle of the gap beside them.

        These are quick, and trace the smooth stretches of the front. Stock sizes alone have none.
        """
        losses, variables = self._archive.losses, self._archive.study.variables
        stock = tuple(place for place, variable in enumerate(variables) if variable.choices)
        if len(stock) == len(variables):
            return []
        rows = thin(losses, count + 1, evenly=0)
        problems = []
        for pair in neighbours(losses[rows])[:count]:
            ends = rows[list(pair)]
            target, free = losses[ends].mean(axis=0), self._order[0]
            starts = [self._best(free, target, ends[0]), ends[losses[ends, free].argmin()]]
            problems.append(
                replace(self._problem(free, target, starts), pinned=stock, effort=_SLIDE)
            )
        return problems

    def _best(self, free: int, target: Array, otherwise: int) -> int:
        """The design so far that does best under some bounds."""
        losses = self._archive.losses
        within = np.delete(losses <= target, free, axis=1).all(axis=1)
        return int(
            np.where(within, losses[:, free], np.inf).argmin() if within.any() else otherwise
        )

    def _problem(self, free: int, target: Array, rows: Sequence[int], samples: int = 0) -> Problem:
        self._tried.append((free, target))
        figures = (np.maximum(np.abs(target), _TINY) ** signs(self._names)).tolist()
        bounds = [(name, figures[i]) for i, name in enumerate(self._names) if i != free]
        starts = dict.fromkeys(tuple(self._archive.x[row].tolist()) for row in rows)
        return Problem(self._names[free], tuple(bounds), tuple(starts), samples)
