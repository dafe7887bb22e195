"""The hoop stress from the shaft's own rotation, which no limit counts: named where it matters."""

from collections.abc import Iterator

import numpy as np

from shaftopt.analysis.bearings.selection import top_speed
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array
from shaftopt.checks.constraint import Note
from shaftopt.units.display import show

_NAMED = 0.1  # of the yield strength, or of the ultimate strength without one


def notes(responses: Responses) -> Iterator[Note]:
    study = responses.study
    if study.speed_range is None:
        return
    stress = responses.share_of(_past_the_share)[0]
    if stress.any():
        yield Note(
            "unchecked",
            f"The hoop stress from rotation, {show(stress.max(), 'Pa', study.units)} in "
            f'"{study.segments[int(stress.argmax())].name}": no limit on strength counts it.',
        )


def _past_the_share(responses: Responses) -> Array:
    """The stress where it is to be named, or 0: (designs, segments).

    It is that at the bore of a long cylinder, or on the axis of a solid one (Timoshenko and
    Goodier, Theory of Elasticity).
    """
    designs, material = responses.designs, responses.arrays.material
    poisson = np.minimum(material.elastic_modulus / (2 * material.shear_modulus) - 1, 0.5)
    rim = material.density * (top_speed(responses.study) * designs.widest / 2) ** 2
    ratio = designs.bore / designs.diameter
    tube = (3 - 2 * poisson) + (1 - 2 * poisson) * ratio**2
    stress = rim * tube / (np.where(ratio > 0, 4, 8) * (1 - poisson))
    return np.asarray(stress * (stress > _NAMED * np.fmin(*designs.strengths)))
