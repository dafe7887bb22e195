"""A bearing known only by its type: it is named where none of the catalogue could serve."""

from collections.abc import Iterator

import numpy as np

from shaftopt.analysis.bearings.selection import top_speed
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array
from shaftopt.catalog.bearings import CatalogBearing, bearing_catalog, designations
from shaftopt.catalog.retainers import SAME_SIZE
from shaftopt.checks.constraint import Note
from shaftopt.study.model.bearings import Bearing
from shaftopt.study.model.study import Study
from shaftopt.units.display import show

# Each type has a bearing of each of its bores that stands these, so the catalogue need not be read.
SURE_PRESSURE = 10e6  # Pa: the radial and the axial load over the bore squared
SURE_SPEED = 11.0  # m/s, at the bore
_REMEDY = "State limits.bearing_life, or the bearing's own ratings."


def notes(responses: Responses) -> Iterator[Note]:
    study = responses.study
    if not any(map(_unrated, study.bearings)):
        return
    radial, axial, seats, doubtful = responses.share_of(_duties)
    for i in np.flatnonzero(doubtful[0]):
        if _unrated(bearing := study.bearings[i]):
            yield from _beyond(study, bearing, seats[0, i], radial[:, 0, i], axial[:, 0, i])


def _unrated(bearing: Bearing) -> bool:
    rated = bearing.static_rating is not None or bearing.dynamic_rating is not None
    return bearing.type is not None and not (bearing.candidates or rated)


def _duties(responses: Responses) -> tuple[Array, Array, Array, Array]:
    """Each bearing's loads by case, its seat, and whether it is past what is sure to serve."""
    study, loads = responses.study, responses.bearing_loads
    seats = responses.designs.mounted_seats[1][:, : len(study.bearings)]
    axial = np.abs(loads.thrust) * [each.locating for each in study.bearings] + 0 * loads.radial
    heavy = np.maximum(loads.radial, axial).max(axis=0) > SURE_PRESSURE * seats**2
    return loads.radial, axial, seats, heavy | (top_speed(study) * seats / 2 > SURE_SPEED)


def _beyond(
    study: Study, bearing: Bearing, seat: float, radial: Array, axial: Array
) -> Iterator[Note]:
    """Between two bores, the larger one stands for the load and the smaller for the speed."""
    listed = [bearing_catalog()[name] for name in designations(bearing.type or "")]
    larger = [row for row in listed if row.bore >= seat - SAME_SIZE]
    smaller = [row for row in listed if row.bore <= seat + SAME_SIZE]
    units = study.units
    kind = f"{bearing.type} bearing of the catalogue for a {show(seat, 'm', units)} seat"

    def static_safety(row: CatalogBearing) -> float:
        load = np.maximum(radial, row.x0 * radial + row.y0 * axial).max()
        return float(row.static_rating / max(load, 1e-9))

    safety = max((static_safety(row) for row in larger if row.bore == larger[0].bore), default=1.0)
    if safety < 1:
        yield Note(
            "unchecked",
            f'The load on bearing "{bearing.name}": the strongest {kind} has a static safety of '
            f"{safety:.2g}. {_REMEDY}",
        )
    fastest = max((row.oil_speed for row in smaller if row.bore == smaller[-1].bore), default=None)
    if fastest is not None and top_speed(study) > fastest:
        yield Note(
            "unchecked",
            f'The speed of bearing "{bearing.name}": the fastest {kind} may turn at '
            f"{show(fastest, 'rad/s', units)} with oil. Ask a maker for one that serves.",
        )
