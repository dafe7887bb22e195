"""The fatigue safety factor along the shaft, and the surface that it rests on."""

import numpy as np

from shaftopt.analysis import din743_sections
from shaftopt.analysis.statics import Statics
from shaftopt.arrays import Array
from shaftopt.checks.evaluator import Evaluator
from shaftopt.checks.fatigue.regimes import LARGEST_FACTOR
from shaftopt.checks.limits import fatigue
from shaftopt.frozen import frozen
from shaftopt.study.model.study import Study


@frozen
class FatigueCurve:
    """The safety factor against fatigue, under the worst load case or spectrum.

    Attributes:
        kind: That of its checks, such as "fatigue (din-743)".
        x: Positions in m from left to right. One repeats where the factor jumps, as at a notch.
        safety: At each position; infinite where no stress alternates.
        required: The safety factor that the study asks for.
    """

    kind: str
    x: Array
    safety: Array
    required: float


def fatigue_curve(study: Study, points: int = 120) -> FatigueCurve | None:
    """For a study with no free dimension; None if it has no [fatigue].

    Args:
        study: The fixed design.
        points: How many evenly spaced sections to judge, beside those at notches and loads.
    """
    if study.fatigue is None:
        return None
    responses = Evaluator(study)().responses
    if study.unbalance is None and study.crank is None:  # these know only their own sections
        ends = responses.designs.ends
        along = np.linspace(ends[:, 0], ends[:, -1], points + 2).T[:, 1:-1]
        responses.statics = Statics(responses.designs, along, responses.buckling_ratio)
    with np.errstate(all="ignore"):
        found = list(fatigue.constraints(responses))
    kind, stations = found[0].kind, responses.stations
    used = np.concatenate([each.utilisation[:, 0] for each in found if each.kind == kind])
    x = stations.x[0, 0]
    order = np.lexsort((stations.middle[0], x.round(12)))
    inverse = used.max(axis=0)[order] / study.fatigue.safety_factor
    factor = np.divide(1, inverse, out=np.full(len(x), np.inf), where=inverse > 1 / LARGEST_FACTOR)
    return FatigueCurve(kind, x[order], factor, study.fatigue.safety_factor)


def segment_roughness(study: Study) -> tuple[float, ...] | None:
    """The Rz in m that each segment may have at most; None if the study has no [fatigue]."""
    asked = study.fatigue
    return tuple(din743_sections.segment_roughness(study, asked)) if asked else None
