"""The figures that a sweep keeps of each point, from a result or from a whole batch at once.

A row maps a column's name to a number in SI or to text. A row lacks what its point lacks.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shaftopt.arrays import Array, Index, distinct
from shaftopt.checks.constraint import Constraint
from shaftopt.checks.evaluator import DECIMALS, Evaluation
from shaftopt.checks.limits.whirl import RPM
from shaftopt.results import build
from shaftopt.results.crank import case_name
from shaftopt.results.result import Result
from shaftopt.study.edit import typed_at
from shaftopt.study.model.study import Study

Row = dict[str, Any]
Columns = dict[str, NDArray[Any]]  # of numbers with NaN for a gap, or of text with None

# Columns of which there are several: one for each input, mode, kind of limit, free dimension, and
# choice that is a word.
INPUT, CRITICAL, USED, CHOICE, PICK = "input:", "critical:", "used:", "choice:", "pick:"
CHECK = ("kind", "where", "value", "limit", "unit", "utilisation", "case")  # the governing one


class PointTable:
    """The columns of some points, as they are filled."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.columns: Columns = {}

    def put(self, name: str, rows: Any, values: Any) -> None:
        """Set some rows of a column to as many values, or all to one."""
        self._column(name, values[0])[rows] = values

    def put_row(self, index: int, row: Row) -> None:
        for name, value in row.items():
            if value is not None:
                self._column(name, value)[index] = value

    def _column(self, name: str, example: Any) -> NDArray[Any]:
        if name not in self.columns:
            text = example is None or isinstance(example, str)
            self.columns[name] = np.full(self.count, None if text else np.nan)
        return self.columns[name]


def lightest(columns: Columns, among: Index) -> int:
    """The lightest of some points; of several as light, the one with most to spare."""
    used, mass = (columns[name][among] for name in ("utilisation", "mass_kg"))
    return int(among[np.lexsort((used, np.log(mass).round(9)))[0]])


def row_of(result: Result) -> Row:
    """The verdict, the maxima, the governing check and each kind of limit's utilisation."""
    row: Row = {
        "status": result.status,
        "material": result.material,
        "mass_kg": result.mass_kg,
        "criticals_below": result.criticals_below,
        **vars(result.max),
    }
    row |= {f"{CRITICAL}{i}": speed for i, speed in enumerate(result.critical_speeds_rpm, 1)}
    counted = [check for check in result.checks if check.utilisation > 1 or not check.rule]
    row |= {name: getattr(counted[0], name) for name in CHECK}
    if counted[0].utilisation > 1 and counted[0].remedy:
        row["remedy"] = counted[0].remedy
    for check in counted:
        row.setdefault(USED + check.kind, check.utilisation)
    return row


def chosen(study: Study, result: Result) -> Row:
    """What the search of a study chose: sizes, and by name the mounts and the bearings."""
    values = dict(result.search.choices if result.search else ())
    row: Row = {}
    for variable in (each for each in study.variables if each.name in values):
        value = values[variable.name]
        if variable.kind == "mount":
            row[PICK + variable.name] = typed_at(study.document, variable.path)[round(value)]
        elif variable.kind != "material":
            row[CHOICE + variable.name] = value
    named = (each for each in result.bearings if each.designation and study.variables)
    return row | {f"{PICK}{each.name}.designation": each.designation for each in named}


def put_stacked(table: PointTable, rows: Sequence[int], evaluation: Evaluation) -> None:
    """`row_of(check(study))` for each study of a `stack`, from their thorough evaluation."""
    count, places, responses = len(rows), np.array(rows), evaluation.responses
    with np.errstate(all="ignore"):
        speeds = responses.critical_speeds * RPM
        columns = {
            "mass_kg": evaluation.mass,
            "criticals_below": responses.criticals_below[:, 0],
            **build.maxima(evaluation),
            **{f"{CRITICAL}{i}": column for i, column in enumerate(speeds.T, 1)},
        }
        constraints = [each for each in evaluation.constraints if each.utilisation.size]
        tables = [_counted(constraint, count) for constraint in constraints]
        worst = np.array([each.max(axis=(0, 2)) for each in tables])
        for constraint, used in zip(constraints, worst, strict=True):
            name = USED + constraint.kind
            columns[name] = np.maximum(columns.get(name, used), used)
        governing = worst.argmax(axis=0)
        checks = [
            (own, _checks(responses.study, constraints[index], tables[index], own))
            for index in distinct(governing).tolist()
            for own in [np.flatnonzero(governing == index)]
        ]
    for name, values in columns.items():
        if np.isfinite(values).any():
            table.put(name, places, values)
    for own, fields in checks:
        for name, cells in fields.items():
            table.put(name, places[own], cells)
    table.put("status", places, np.where(evaluation.feasible, "feasible", "infeasible").tolist())
    table.put("material", places, [responses.arrays.material.name])


def _counted(constraint: Constraint, count: int) -> Array:
    """Utilisations as a result shows them; -inf for a rule or a hidden column that passes."""
    table = np.fmin(constraint.utilisation, build.UNKNOWN).round(DECIMALS)
    hidden = constraint.rule or (constraint.rows is not None and constraint.rows < 0)
    if np.any(hidden):
        table = np.where(hidden & (table <= 1), -np.inf, table)
    return np.broadcast_to(table, (len(table), count, table.shape[-1]))


def _checks(study: Study, constraint: Constraint, table: Array, designs: Index) -> dict[str, Any]:
    """The columns of `CHECK`, and any remedy, for the designs that a constraint governs."""
    worst = table.max(axis=0)
    columns = worst.argmax(axis=-1)
    if constraint.rows is not None:  # a result settles a tie by the order in which its rows appear
        rows = np.broadcast_to(constraint.rows, worst.shape)
        tied = worst == worst.max(axis=-1, keepdims=True)
        ties = tied & (rows != np.take_along_axis(rows, columns[:, None], -1))
        for design in designs[ties.any(axis=-1)[designs]].tolist():
            order = rows[design].tolist()
            columns[design] = min((order.index(order[c]), c) for c in tied[design].nonzero()[0])[1]
    cases = table[:, designs, columns[designs]].argmax(axis=0)
    at = cases, designs, columns[designs]
    places = zip(*(each.tolist() for each in at), strict=True)
    found = {
        "kind": [constraint.kind],
        "where": list(map(constraint.where, places)),
        "value": np.broadcast_to(constraint.value, table.shape)[at],
        "limit": np.broadcast_to(constraint.limit, table.shape)[at],
        "unit": ["rad" if constraint.unit == "deg" else constraint.unit],
        "utilisation": table[at],
    }
    if len(table) > 1:
        found["case"] = list(map(partial(case_name, study), cases.tolist(), designs.tolist()))
    if constraint.remedy and (fails := table[at] > 1).any():
        found["remedy"] = [constraint.remedy if each else None for each in fails.tolist()]
    return found
