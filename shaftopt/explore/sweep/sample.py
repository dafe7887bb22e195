"""The points of a compact sweep that are asked what they leave unchecked."""

from collections.abc import Iterator

import numpy as np

from shaftopt.arrays import Index, distinct
from shaftopt.explore.sweep.plan import Plan
from shaftopt.explore.sweep.rows import INPUT, USED, Columns, lightest

SPREAD = 48  # points that are taken from all over the sweep
_MAX_WORDS = 50  # of one input
_GOLDEN = (5**0.5 - 1) / 2  # its multiples spread evenly, and keep step with no axis of a grid


def representatives(plan: Plan, columns: Columns, passing: Index) -> list[int]:
    """All the points that pass if they are few; otherwise a spread of them, and their extremes."""
    if len(passing) <= SPREAD:
        return list(passing.tolist())
    spread = passing[(np.arange(SPREAD) * _GOLDEN % 1 * len(passing)).astype(int)]
    extremes = (*_of_outcomes(columns, passing), *_of_inputs(plan, columns, passing))
    return sorted(map(int, {lightest(columns, passing), *spread, *extremes}))


def _of_outcomes(columns: Columns, among: Index) -> Iterator[int]:
    """The ends of each count of critical speeds passed, and where each limit is most used."""
    passed = columns["criticals_below"][among]
    for count in distinct(passed):
        yield from among[passed == count][[0, -1]]
    for name in (name for name in columns if name.startswith(USED)):
        yield among[np.nan_to_num(columns[name][among]).argmax()]


def _of_inputs(plan: Plan, columns: Columns, among: Index) -> Iterator[int]:
    """For each input: at its least number, at its greatest, and at each word or empty cell."""
    for place, each in enumerate(plan.inputs):
        numbers = columns.get(INPUT + each.name, np.full(len(plan.points), np.nan))[among]
        words = np.isnan(numbers)
        if not words.all():
            yield from among[[np.nanargmin(numbers), np.nanargmax(numbers)]]
        by_word = {repr(plan.points[i][place]): i for i in among[words][::-1].tolist()}
        yield from sorted(by_word.values())[:_MAX_WORDS]
