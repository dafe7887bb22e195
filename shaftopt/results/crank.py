"""The throw of a judged crankshaft, and its loads over the cycle."""

import numpy as np

from shaftopt.analysis.responses import Responses
from shaftopt.analysis.statics import resultant
from shaftopt.arrays import pick
from shaftopt.checks.limits.whirl import RPM
from shaftopt.frozen import frozen
from shaftopt.study.model.study import Study


@frozen
class CrankPosition:
    """Forces are the rod's on the pin: radial towards the axis, tangential the way it turns."""

    angle_rad: float
    speed_rpm: float
    pressure_pa: float
    radial_n: float
    tangential_n: float
    torque_nm: float
    bearing_loads_n: tuple[float, ...]


@frozen
class CrankResult:
    """The throw of a crankshaft, and its loads over the cycle.

    Attributes:
        type: "centre", between the bearings, or "overhung", at one end.
        radius_m: From the shaft's axis to the pin's.
        pin_diameter_m: Of the crank pin.
        pin_length_m: Of the crank pin.
        web_thickness_m: Along the shaft.
        web_width_m: Across the throw.
        main_length_m: Of a main journal.
        mean_torque_nm: Of the gas, without the service factor; None without a table of pressures.
        positions: The judged positions, by speed and angle.
    """

    type: str
    radius_m: float
    pin_diameter_m: float
    pin_length_m: float
    web_thickness_m: float
    web_width_m: float
    main_length_m: float
    mean_torque_nm: float | None
    positions: tuple[CrankPosition, ...]


def case_name(study: Study, index: int, design: int = 0) -> str:
    """The name of a load case, which for a crank is a position. `design` is a place in a stack."""
    if (crank := study.crank) is None:
        return study.cases[index].name
    angle, speed, pressure = (
        pick(each[index], (design, 0)) for each in (crank.angles, crank.speeds, crank.pressures)
    )
    gas = ", no gas" if crank.mean_torque is None and not pressure else ""
    return f"{np.degrees(angle):.4g}° at {speed * RPM:.5g} rpm{gas}"


def crank_result(responses: Responses) -> CrankResult | None:
    if (loads := responses.arrays.crank) is None:
        return None
    crank, designs = loads.crank, responses.designs
    bearings = resultant(responses.statics.bending.reactions)[:, 0].tolist()
    radial, tangential = loads.radial.ravel().tolist(), loads.tangential.ravel().tolist()
    positions = [
        CrankPosition(angle, speed * RPM, pressure, fr, ft, ft * crank.radius, tuple(carried))
        for angle, speed, pressure, fr, ft, carried in zip(
            crank.angles, crank.speeds, crank.pressures, radial, tangential, bearings, strict=True
        )
    ]
    pin, web = crank.pin, crank.webs[0]
    sizes = designs.diameter[0, pin], designs.lengths[0, pin], designs.lengths[0, web]
    diameter, length, thickness = (round(float(size), 14) for size in sizes)
    return CrankResult(
        crank.type,
        crank.radius,
        diameter,
        length,
        thickness,
        round(float(designs.diameter[0, web]), 14),
        round(float(designs.raw("main_length")[0, 0]), 14),
        crank.mean_torque,
        tuple(sorted(positions, key=lambda each: (each.speed_rpm, each.angle_rad))),
    )
