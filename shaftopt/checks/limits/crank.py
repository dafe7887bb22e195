"""A crank's own limits: unit pressure on the pin and the main bearings, and room for the throw.

The strength of pin, webs and journals is judged with that of any other section.
"""

from collections.abc import Iterator

import numpy as np

from shaftopt.analysis.crank.loads import CrankLoads
from shaftopt.analysis.crank.stations import CrankStations
from shaftopt.analysis.designs import Designs
from shaftopt.analysis.responses import Responses
from shaftopt.analysis.statics import resultant
from shaftopt.arrays import Array, Number, columns, gather
from shaftopt.checks.constraint import At, Constraint, Note, Term, Working, terms
from shaftopt.study.model.crank import Crank
from shaftopt.study.model.dimensions import Dimension

_STEADY = 0.1  # the largest swing of speed that counts as steady
WEB_STRESSES = (
    "σ = Kt (6 Km Mr/(w t²) + Fr/(w t)) + 6 Ks T/(t w²); "
    "τ = Kts Km Mt (3 + 1.8 b/a)/(a b²), a and b the longer and the shorter of w and t"
)


def web_terms(stations: CrankStations, factors: Array, at: At) -> tuple[Term, ...]:
    (width, thickness), loads = stations.web_size, stations.webs
    kt, kts, _ = stations.web_factors(factors)
    return terms(
        (at[0], at[1], stations.web_column(at[2])),
        *[("w", width, "m"), ("t", thickness, "m"), ("Mr", loads.flatwise, "N*m")],
        *[("Mt", loads.twisting, "N*m"), ("T", loads.edgewise, "N*m"), ("Fr", loads.direct, "N")],
        *[("Kt", kt, ""), ("Kts", kts, "")],
    )


def constraints(responses: Responses) -> Iterator[Constraint]:
    if (loads := responses.arrays.crank) is None:
        return
    crank, designs = loads.crank, responses.designs
    pin = slice(crank.pin, crank.pin + 1)
    yield _pressure(
        [responses.study.segments[crank.pin].name],
        np.hypot(loads.radial, loads.tangential),
        designs.diameter[:, pin],
        np.maximum(designs.lengths[:, pin], 1e-9),
        crank.max_pin_pressure,
    )
    yield _pressure(
        [bearing.name for bearing in responses.study.bearings],
        resultant(responses.statics.bending.reactions),
        gather(designs.diameter, designs.mounted_seats[0][:, :2]),
        designs.raw("main_length"),
        crank.max_main_pressure,
    )
    yield _web_width(designs, crank)
    yield _room(designs, crank)


def _pressure(
    names: list[str], force: Array, diameter: Array, length: Array, most: Number
) -> Constraint:
    pressure = force / (diameter * length)

    def working(at: At) -> Working:
        given = terms(at, ("F", force, "N"), ("D", diameter, "m"), ("l", length, "m"))
        return Working("p = F/(D l)", given, "Load over the projected area of a plain bearing")

    return Constraint(
        "unit pressure",
        "Pa",
        pressure,
        most,
        pressure / most,
        lambda a: names[a[2]],
        working,
        names,
    )


def _rule(
    kind: str, names: list[str], rule: str, value: Array, limit: Array, used: Array
) -> Constraint:
    working = Working(rule, (), "The crank must be one that can be made")
    return Constraint(
        kind, "m", value, limit, used, lambda at: names[at[2]], lambda _: working, names, rule=True
    )


def _web_width(designs: Designs, crank: Crank) -> Constraint:
    joined = [crank.pin, *(crank.pin + 2 * side for side in crank.sides)]
    needed = (designs.diameter + 2 * designs.fillet)[:, joined]
    width = designs.diameter[:, crank.webs[0], None]
    names = [designs.study.segments[index].name for index in joined]
    return _rule("web width", names, "w ≥ D + 2 × fillet", width, needed, needed / width)


def _room(designs: Designs, crank: Crank) -> Constraint:
    """Nothing overlaps the throw but an oil hole in mid-pin, and each bearing is on one segment."""
    study, half = designs.study, designs.raw("main_length") / 2
    parts, pin = study.parts[: crank.rod], study.parts[crank.rod].at
    holes = [i for i, hole in enumerate(study.holes) if not _same(hole.at, pin)]
    places = [designs.at("bearings"), designs.at("parts")[:, : crank.rod], designs.at("grooves")]
    at = np.concatenate([*places, designs.at("holes")[:, holes]], axis=-1)
    halves: list[Number] = [half, half, *(part.width / 2 for part in parts)]
    halves += [0.0] * len(study.grooves) + [study.holes[i].diameter / 2 for i in holes]
    first, last = min(crank.pin, *crank.webs), max(crank.pin, *crank.webs) + 1
    gap = np.maximum(designs.ends[:, first, None] - at, at - designs.ends[:, last, None])
    seat = designs.mounted_seats[0][:, :2]
    start, end = gather(designs.ends, seat), gather(designs.ends, seat + 1)
    gap = np.concatenate([gap, at[:, :2] - start, end - at[:, :2]], axis=-1)
    needed = columns(halves + [half] * 4)
    names = [b.name for b in study.bearings] + [part.name for part in parts]
    names += [groove.name for groove in study.grooves] + [study.holes[i].name for i in holes]
    names = [f"{name}, clear of the throw" for name in names]
    names += [f"{b.name}, {side} edge" for side in ("left", "right") for b in study.bearings]
    rule = "the distance from its middle to the throw, or to the end of its seat ≥ half its width"
    return _rule("room", names, rule, gap, needed, 1 + (needed - gap) / designs.length)


def _same(first: Dimension, second: Dimension) -> bool:
    return not first.terms and bool(np.all(abs(first.constant - second.constant) <= 1e-9))


def _speed_swing(responses: Responses, loads: CrankLoads) -> float:
    """ΔE/(J ω²). With peak pressures, ΔE is taken as the greatest torque over one radian."""
    crank, torque = loads.crank, loads.tangential.ravel() * loads.crank.radius
    energy = np.abs(torque).max()
    if crank.mean_torque is not None:
        fastest = np.equal(crank.speeds, max(crank.speeds))
        angles = np.array(crank.angles)[fastest]
        excess = torque[fastest][angles.argsort()] - crank.mean_torque * loads.study.service_factor
        energy = np.ptp(np.cumsum((excess[1:] + excess[:-1]) / 2 * np.diff(np.sort(angles))))
    return float(energy / (responses.arrays.polar_inertia.sum() * (loads.study.speed or 1.0) ** 2))


def notes(responses: Responses) -> Iterator[Note]:
    study = responses.study
    if (loads := responses.arrays.crank) is None:
        return
    crank = loads.crank
    orders = ", ".join(f"{order:g}" for order in study.limits.torsional_orders)
    for text in (
        f"The crank is judged at {len(crank.angles)} positions, turning steadily. The parts take "
        "up the swing of its torque in proportion to their polar inertia; belt and tooth forces "
        "are those of the mean torque. Vibration adds no stress.",
        "Its slopes, deflections and twist are estimates, and no limit applies to them.",
        f"Torsional resonance is checked against orders {orders}, with the throw's flexibility "
        "by Carter's formula and half of the reciprocating mass turning with the pin.",
        "The mass is that of journals, pin and round-ended webs, without counterweights.",
    ):
        yield Note("assumption", text)
    yield Note("unchecked", "Bending critical speeds of a crankshaft are not checked.")
    if crank.mean_torque is None:
        yield Note(
            "warning",
            "Peak pressures load the crank at two angles only; at the others it carries inertia "
            "alone. An angle between the two can be worse: give a pressure_table to find it.",
        )
    if (swing := _speed_swing(responses, loads)) > _STEADY:
        yield Note(
            "warning",
            f"The flywheel is light: the speed would swing by about {swing:.0%} over a cycle. "
            "Belts, gears and couplings then carry more than the mean torque, which is not judged.",
        )
    joined = [study.segments[crank.pin + 2 * side] for side in crank.sides]
    if any(None in (each.kt, each.kts) for each in (study.segments[crank.pin], *joined)):
        yield Note(
            "warning",
            "Fillet factors at the webs are those of a shoulder on a straight bar. A crank's can "
            "be higher: state kt and kts for the pin and the journals, from a test or a 3D model.",
        )
