"""The joints between the shaft and the hubs that have no key. Field names are the JSON keys."""

import numpy as np

from shaftopt.analysis.hubs import Hub
from shaftopt.analysis.press_fits import PressFits, press_fits
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Number, pick
from shaftopt.catalog.splines import SplineSize
from shaftopt.checks.limits.hubs import joining_temperature, spline_pressure
from shaftopt.frozen import frozen
from shaftopt.study.model.parts import Gear


@frozen
class PressFitResult:
    """The loosest ISO fit that holds, the one stated, or the nearest miss.

    Attributes:
        hole: The tolerance class of the hub's bore, such as "H7".
        shaft: The tolerance class of the seat, such as "s6".
        least_interference_m: On the diameter, before joining smooths the surfaces.
        greatest_interference_m: The same, with the largest shaft in the smallest bore.
        least_pressure_pa: At the least interference and the top speed.
        greatest_pressure_pa: At the greatest interference, at rest.
        slip_torque_nm: The torque that slips the joint at the least pressure, with no thrust.
        joining_temperature_c: What the hub must reach to slide over a shaft at 20 °C.
        hub_diameter_m: The hub's outside diameter.
        roughness_m: The Rz that the seat may have at most.
    """

    hole: str
    shaft: str
    least_interference_m: float
    greatest_interference_m: float
    least_pressure_pa: float
    greatest_pressure_pa: float
    slip_torque_nm: float
    joining_temperature_c: float
    hub_diameter_m: float
    roughness_m: float


@frozen
class SplineResult:
    """The spline that was judged.

    Attributes:
        form: "involute" or "straight".
        designation: Such as "DIN 5480 W 40x2x18", with sizes in mm.
        teeth: The number of teeth.
        module_m: None for a straight spline.
        major_diameter_m: That of the seat.
        minor_diameter_m: The root of the shaft's teeth, which carries the stress.
        flank_pressure_pa: The greatest of all load cases.
    """

    form: str
    designation: str
    teeth: int
    module_m: float | None
    major_diameter_m: float
    minor_diameter_m: float
    flank_pressure_pa: float


@frozen
class HubResult:
    """How one part is fastened.

    Attributes:
        part: The part's name.
        mount: "press-fit", "spline", "clamp" or "integral".
        from_m: The hub's left face.
        to_m: The hub's right face.
        diameter_m: The diameter of its seat.
        press_fit: None for any other mount.
        spline: None for any other mount.
        tip_diameter_m: The blank of an integral gear; None for a bevel, or with no tooth size.
    """

    part: str
    mount: str
    from_m: float
    to_m: float
    diameter_m: float
    press_fit: PressFitResult | None = None
    spline: SplineResult | None = None
    tip_diameter_m: float | None = None


def hub_results(responses: Responses) -> tuple[HubResult, ...]:
    """The hubs of the first design."""
    return tuple(map(_hub, responses.stations.hubs))


def _first(value: Number) -> float:
    return round(pick(value, (0, 0)), 14)


def _hub(hub: Hub) -> HubResult:
    fits, gear = press_fits(hub), hub.part.drive
    tip = None
    if hub.mount.kind == "integral" and isinstance(gear, Gear) and gear.type != "bevel":
        tip = gear.module and _first(gear.tip_diameter)
    return HubResult(
        hub.part.name,
        hub.mount.kind,
        _first(hub.start),
        _first(hub.end),
        _first(hub.diameter),
        press_fit=_press_fit(fits) if fits else None,
        spline=_spline(hub, hub.spline) if hub.spline else None,
        tip_diameter_m=tip,
    )


def _press_fit(fits: PressFits) -> PressFitResult:
    hub, chosen = fits.hub, int(fits.chosen[0, 0])
    figures = fits.least, fits.greatest, fits.least_pressure, fits.greatest_pressure
    least, greatest, low, high = (round(float(each[0, chosen]), 14) for each in figures)
    grip = np.pi / 2 * hub.diameter**2 * hub.length * fits.stated.friction
    return PressFitResult(
        *fits.classes[chosen],
        least_interference_m=least,
        greatest_interference_m=greatest,
        least_pressure_pa=max(low, 0.0),
        greatest_pressure_pa=max(high, 0.0),
        slip_torque_nm=_first(grip) * max(low, 0.0),
        joining_temperature_c=joining_temperature(fits),
        hub_diameter_m=_first(hub.outer_diameter),
        roughness_m=_first(fits.seat_roughness),
    )


def _spline(hub: Hub, size: SplineSize) -> SplineResult:
    assert hub.mount.spline and hub.root_diameter is not None
    form, teeth = hub.mount.spline.form, round(_first(size.teeth))
    major, minor = _first(hub.diameter), _first(hub.root_diameter)
    module, designation = None, f"straight {teeth}x{minor * 1e3:g}x{major * 1e3:g}"
    if form == "involute":
        module = _first(size.module)
        designation = f"DIN 5480 W {major * 1e3:g}x{module * 1e3:g}x{teeth}"
    pressure = float(spline_pressure(hub, size)[0].max())
    return SplineResult(form, designation, teeth, module, major, minor, pressure)
