"""Fatigue, and yield at the peak of each cycle, by the method that the study names."""

from collections.abc import Iterator

from shaftopt.analysis.load_cycles import may_reverse, opposed_cases
from shaftopt.analysis.responses import Responses
from shaftopt.analysis.study_arrays import StudyArrays
from shaftopt.checks.constraint import Constraint, Note
from shaftopt.checks.fatigue import din743, din743_notes, shigley, start_stop, unasked


def constraints(responses: Responses) -> Iterator[Constraint]:
    if asked := responses.study.fatigue:
        method = din743 if asked.method == "din-743" else shigley
        yield from method.constraints(responses, asked)


def rises_with_load(arrays: StudyArrays, tension_known: bool) -> bool:
    """Whether the lower bound may judge a section alone, under its least moment.

    That needs a utilisation that never falls as the moment rises, or as an unknown tension leaves
    zero. DIN 743 gives credit for compression, and may take its size from another segment. The
    reversal of an axle's bending depends on the direction of the moment.
    """
    study, asked = arrays.study, arrays.study.fatigue
    if asked is None:
        return True
    if asked.method == "din-743":
        credit = arrays.thrust and not (study.rotating and tension_known)
        if credit or isinstance(asked.heat_treatment_diameter, str):
            return False
    return study.rotating or not may_reverse(arrays)


def notes(responses: Responses) -> Iterator[Note]:
    study = responses.study
    asked = study.fatigue
    if asked is None:
        yield from unasked.notes(responses)
        return
    yield from (din743_notes if asked.method == "din-743" else shigley).notes(responses, asked)
    yield from start_stop.notes(responses, asked)
    reverses = opposed_cases(responses.stations).any()
    if asked.finite:
        counted = (
            "Each revolution is one cycle of every stress, at the case's own speed or else at "
        )
        counted += "the top of the speed range."
        yield Note("assumption", counted if study.rotating else "Each cycle moves every stress.")
    if sum(case.continuous for case in study.cases) > 1:
        yield Note("assumption", _cases_note(asked.finite, study.cases[0].share is not None))
    if reverses and asked.reversals is None:
        often = "as often as the rarer direction has cycles: [fatigue] states no reversals"
        often = often if asked.finite else "without end"
        yield Note("assumption", f"The loads swing between their two directions {often}.")
    elif asked.reversals is not None and not reverses:
        yield Note(
            "warning", "fatigue.reversals has no effect: no continuous case reverses a load."
        )
    if study.rotating and asked.bending_fluctuation:
        yield Note("warning", "fatigue.bending_fluctuation has no effect on a shaft that turns.")
    if not study.rotating and not asked.bending_fluctuation and not reverses:
        remedy = "set fatigue.bending_fluctuation."
        if may_reverse(responses.arrays):
            text = "The change of this axle's bending from one load case to another is not checked"
            yield Note("unchecked", f"{text} for fatigue: {remedy}")
        else:
            yield Note("warning", f"Nothing cycles this axle's bending: {remedy}")


def _cases_note(finite: bool, shared: bool) -> str:
    alone = "Each continuous load case must last the whole fatigue life on its own."
    if finite and shared:
        alone = "The cases with a share add up their damage; any other must last the life alone."
    return f"{alone} A change from one case to another is a cycle only where it reverses a load."
