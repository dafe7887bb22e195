"""What a sweep as a whole assumes, and what it leaves unchecked."""

import json
from collections.abc import Mapping, Sequence

import numpy as np

from shaftopt.analysis.one_design import each_design
from shaftopt.explore.sweep.plan import Plan
from shaftopt.explore.sweep.reading import groups, stacks
from shaftopt.explore.sweep.rows import Columns
from shaftopt.explore.sweep.sample import representatives
from shaftopt.results import build
from shaftopt.results.sentences import counted, sampled
from shaftopt.study.model.study import Study

_Notes = Mapping[int, Mapping[str, Sequence[str]]]  # by the number of a point, and by level


def notes(study: Study, plan: Plan, columns: Columns) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The assumptions of both the first and the last point that could be judged, and what is
    unchecked at the points that pass. A compact sweep asks a sample of those, and says so."""
    judged = np.flatnonzero(columns["status"] != "invalid")
    if not judged.size:
        return (), ()
    ends, passing = judged[[0, -1]].tolist(), np.flatnonzero(columns["status"] == "feasible")
    if "result" in columns:
        asked = passing.tolist()
        said = _stored(columns, ends, asked)
    else:
        asked = representatives(plan, columns, passing)
        said = _worked_out(study, plan, sorted({*ends, *asked}))
    first, last = (said[i]["assumption"] for i in ends)
    unchecked = sampled((f"Point {i + 1}", said[i]["unchecked"]) for i in asked)
    if others := len(passing) - len(asked):
        unchecked += (
            f"Anything else that {counted(others, 'passing point')} may need: this list comes from "
            f"a sample of {len(asked):,} others. Check a point on its own before you use it.",
        )
    return tuple(text for text in first if text in last), unchecked


def _stored(columns: Columns, ends: Sequence[int], passing: Sequence[int]) -> _Notes:
    """A whole result is read only where the short column will not do."""
    short = columns.get("unchecked", np.full(len(columns["status"]), None))
    said = {i: {"unchecked": json.loads(short[i])} for i in passing if short[i]}
    for i in {*ends, *(i for i in passing if i not in said)}:
        record = json.loads(columns["result"][i])
        said[i] = {"assumption": record["assumptions"], "unchecked": record["unchecked"]}
    return said


def _worked_out(study: Study, plan: Plan, numbers: Sequence[int]) -> _Notes:
    """Those of some points that were checked, without the rest of their results."""
    said = {}
    for alike in stacks(groups(study, plan.inputs, [plan.points[i] for i in numbers])):
        own = alike.studies()
        for rows, evaluation in alike.batches(whole=True):
            designs = each_design(evaluation.responses, [own[row] for row in rows])
            with np.errstate(all="ignore"):
                for row, design in zip(rows, designs, strict=True):
                    said[numbers[row]] = build.notes_of(design)
    return said
