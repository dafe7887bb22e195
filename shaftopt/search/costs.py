"""A model of what the evaluator costs, in about milliseconds. Budgets are counted in it."""

from shaftopt.analysis.study_arrays import TAPER_ELEMENTS
from shaftopt.caching import kept
from shaftopt.study.model.study import Study

_CALL, _REQUEST = 2.5, 0.4  # whatever the designs


def call_cost(study: Study, requests: int, designs: int, differences: int) -> float:
    """Of one call, of whose `designs` so many are finite `differences`."""
    whole, difference = _costs(study)
    return _CALL + _REQUEST * requests + whole * (designs - differences) + difference * differences


def design_cost(study: Study) -> float:
    """About the milliseconds that one more design adds to a batch."""
    return _costs(study)[0]


def gradient_cost(study: Study) -> float:
    """The same for a design with its finite differences."""
    whole, difference = _costs(study)
    return whole + len(study.variables) * difference


@kept
def _costs(study: Study) -> tuple[float, float]:
    """Of a design, and of a finite difference. Whirl costs most, unless it is by reciprocity."""
    places = len(study.segments) + len(study.bearings) + 2 * len(study.parts)
    shapes = 6 + len(study.parts) + 2 * len(study.bearings)
    places += TAPER_ELEMENTS * sum(segment.end_diameter is not None for segment in study.segments)
    cases = len(study.crank.angles if study.crank else study.cases)
    rest, rotor = 0.02 + 3e-4 * places * cases, 1.3e-4 * (places + 2 * shapes) * shapes
    forced = rotor if study.unbalance else 0.0
    reciprocal = not study.crank and all(each.support.isotropic for each in study.bearings)
    return rest + rotor + forced, rest + forced + (
        min(rotor, 3e-3 * places) if reciprocal else rotor
    )
