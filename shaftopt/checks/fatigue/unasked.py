"""Fatigue in a study that does not ask for it: it is named where the shaft would not last."""

from collections.abc import Iterator

import numpy as np

from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array
from shaftopt.checks.constraint import Note
from shaftopt.checks.fatigue import shigley
from shaftopt.study.model.fatigue import Fatigue


def notes(responses: Responses) -> Iterator[Note]:
    if not responses.study.rotating or responses.arrays.material.brittle:
        return
    used = responses.share_of(_inverse_safety)[0]
    if used.max() > 1:
        name = responses.stations.segment_name((0, 0, int(used.argmax())))
        yield Note(
            "unchecked",
            f'Fatigue: by the estimate for machined steel, the safety factor in "{name}" is '
            f"{1 / used.max():.2f}, so the shaft would not last. Add a [fatigue] table.",
        )


def _inverse_safety(responses: Responses) -> Array:
    """As an empty [fatigue] finds it: (designs, sections). 0 without an ultimate strength."""
    with np.errstate(all="ignore"):
        judged = shigley.constraints(responses, Fatigue(safety_factor=1.0))
        inverse = [each.utilisation.max(axis=0) for each in judged if "fatigue" in each.kind]
    return np.asarray(np.nan_to_num(np.max(inverse, axis=0)))
