"""From the evaluator's arrays to a result."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, islice

import numpy as np

from shaftopt.analysis.mounted import Mounting
from shaftopt.analysis.one_design import each_design
from shaftopt.analysis.responses import Responses
from shaftopt.analysis.statics import resultant
from shaftopt.arrays import Array, pick
from shaftopt.checks.constraint import At, Constraint
from shaftopt.checks.evaluator import DECIMALS, Evaluation, Evaluator
from shaftopt.checks.limits import strength
from shaftopt.errors import InputError
from shaftopt.results import features, records, shape
from shaftopt.results.cases import case_results
from shaftopt.results.crank import case_name, crank_result
from shaftopt.results.dynamics import dynamics, rpm
from shaftopt.results.fits import with_fits
from shaftopt.results.hubs import hub_results
from shaftopt.results.reasons import with_reasons
from shaftopt.results.result import Result
from shaftopt.results.unbalance import unbalance_results
from shaftopt.study.model.study import Study

UNKNOWN = 1e9  # the utilisation shown where it could not be worked out


def check(study: Study) -> Result:
    """Judge a study that has no free dimension."""
    if not study.segments:
        raise InputError(
            f"{study.source}: check needs a drawn shaft, and this study has no [[segment]]. "
            "Run `shaftopt optimize` to lay it out, and then check its design.toml."
        )
    if study.variables:
        names = ", ".join(variable.name for variable in study.variables)
        raise InputError(
            f"{study.source}: check needs one fixed design, but these are free: {names}. "
            "Give each a value, or run `shaftopt optimize`."
        )
    return result_of(Evaluator(study, thorough=True)())


def result_of(evaluation: Evaluation) -> Result:
    """The result of a fixed study, from its thorough evaluation."""
    return _results(evaluation, [evaluation.responses])[0]


def results_of(evaluation: Evaluation, studies: Sequence[Study]) -> list[Result]:
    """The result of each of some fixed studies, from the thorough evaluation of their `stack`."""
    return _results(evaluation, each_design(evaluation.responses, studies))


def _results(evaluation: Evaluation, alone: Sequence[Responses]) -> list[Result]:
    """Figures come from the whole batch. What is worded or drawn comes from each design `alone`."""
    batch, count = evaluation.responses, len(alone)
    with np.errstate(all="ignore"):
        checks = (_checks(batch.study, each, count) for each in evaluation.constraints)
        largest = {name: values.tolist() for name, values in maxima(evaluation).items()}
        speeds, others = rpm(batch.critical_speeds, count), dynamics(batch)
        unbalances = unbalance_results(batch, alone)
        feasible, results = evaluation.feasible.tolist(), []
        for i, (responses, *rows) in enumerate(zip(alone, *checks, strict=True)):
            study, mounting = responses.study, responses.share_of(Mounting)
            cases, said = case_results(mounting), notes_of(responses)
            grooves, keyways = responses.of_shape(shape.grooves), responses.of_shape(shape.keyways)
            segments = responses.of_shape(shape.segments)
            result = Result(
                name=study.name,
                status="feasible" if feasible[i] else "infeasible",
                material=responses.arrays.material.name,
                mass_kg=float(evaluation.mass[i]),
                segments=with_reasons(segments, mounting, evaluation.constraints, i),
                bearings=cases[0].bearings,
                parts=cases[0].parts,
                max=records.Maxima(**{name: values[i] for name, values in largest.items()}),
                critical_speeds_rpm=speeds[i],
                criticals_below=int(batch.criticals_below[i, 0]),
                checks=tuple(sorted(chain(*rows), key=lambda row: -row.utilisation)),
                study=study,
                cases=cases if len(cases) > 1 else (),
                keys=keyways,
                crank=crank_result(responses),
                dynamics=others[i],
                assumptions=said["assumption"],
                warnings=said["warning"],
                unchecked=said["unchecked"],
                grooves=grooves,
                hubs=hub_results(responses),
                unbalance=unbalances[i],
                seals=features.seals(mounting),
                features=features.features(mounting, grooves, keyways),
                retainers=features.retainers(mounting),
            )
            results.append(with_fits(result))
    return results


def notes_of(responses: Responses) -> dict[str, tuple[str, ...]]:
    """The sentences of the reader and of the limits, by their level."""
    study = responses.study
    said = {"assumption": [*study.assumptions], "warning": [*study.warnings], "unchecked": []}
    for note in Evaluation(responses).notes():
        said[note.level].append(note.text)
    return {level: tuple(dict.fromkeys(texts)) for level, texts in said.items()}


def check_rows(study: Study, constraint: Constraint, design: int) -> list[records.Check]:
    """The checks that a constraint gives one design of its batch."""
    count = max(constraint.utilisation.shape[1], design + 1)
    return next(islice(_checks(study, constraint, count), design, None))


def _checks(study: Study, constraint: Constraint, count: int) -> Iterator[list[records.Check]]:
    """For each of so many designs, the worst column of each of a constraint's rows.

    A hidden column is shown if it fails.
    """
    table = np.fmin(constraint.utilisation, UNKNOWN).round(DECIMALS)
    rows = constraint.rows
    if rows is None:
        rows = np.arange(table.shape[-1]) * (constraint.names is not None)
    shape = (count, table.shape[-1])
    lists = (
        np.broadcast_to(each, shape).tolist() for each in (table.max(0), table.argmax(0), rows)
    )
    for design, (worst, cases, own_rows) in enumerate(zip(*lists, strict=True)):
        leading: dict[int, int] = {}
        for column, row in enumerate(own_rows):
            if worst[column] > worst[leading.setdefault(row, column)]:
                leading[row] = column
        yield [
            _check(study, constraint, (cases[column], design, column), worst[column])
            for row, column in leading.items()
            if row >= 0 or worst[column] > 1
        ]


def _check(study: Study, constraint: Constraint, at: At, used: float) -> records.Check:
    working = constraint.working(at)
    return records.Check(
        kind=constraint.kind,
        where=constraint.where(at),
        value=pick(constraint.value, at),
        limit=pick(constraint.limit, at),
        unit="rad" if constraint.unit == "deg" else constraint.unit,
        utilisation=used,
        case=case_name(study, *at[:2]) if len(constraint.utilisation) > 1 else None,
        at_m=constraint.position(at) if constraint.position else None,
        rule=constraint.rule,
        formula=working.formula,
        source=working.source,
        terms=tuple([term for term in working.terms if math.isfinite(term.value)]),
        remedy=constraint.remedy if used > 1 else "",
    )


def maxima(evaluation: Evaluation) -> dict[str, Array]:
    """The fields of `Maxima`, for every design of a batch."""
    responses = evaluation.responses
    stations, statics, limits = responses.stations, responses.statics, responses.study.limits
    moment = limits.bending_shock * stations.moment
    equivalent = np.hypot(moment, limits.torsion_shock * stations.torque)
    found = {
        "torque_nm": stations.torque,
        "bending_moment_nm": resultant(stations.planes),
        "shear_force_n": resultant(stations.shear),
        "thrust_n": np.abs(stations.tension),
        "deflection_m": resultant(statics.peak_deflection[1]),
        "twist_rad": statics.total_twist,
        "equivalent_torque_nm": equivalent,
        "equivalent_moment_nm": (moment + equivalent) / 2,
    }
    shear, normal = strength.largest_stresses(responses)
    largest = {name: values.max(axis=(0, 2)) for name, values in found.items()}
    return largest | {"shear_stress_pa": shear, "normal_stress_pa": normal}
