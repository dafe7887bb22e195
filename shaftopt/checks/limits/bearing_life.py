"""Rolling bearings under load: life (ISO 281), static safety (ISO 76) and limiting speed."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from shaftopt.analysis.bearings.loads import rating_needed, type_of
from shaftopt.analysis.bearings.rows import row_table
from shaftopt.analysis.bearings.selection import (
    Selected,
    Selection,
    most_thrust,
    selected_life,
    service,
    speed_limit,
    static_safety,
    top_speed,
)
from shaftopt.analysis.loads import NO_THRUST
from shaftopt.analysis.responses import Responses
from shaftopt.arrays import Array, Number, pick
from shaftopt.catalog.bearings import (
    SOURCE,
    CatalogBearing,
    bearing_catalog,
    bearing_types,
    designations,
    life_factor,
)
from shaftopt.checks.constraint import At, Constraint, Note, Term, Working, terms
from shaftopt.study.model.bearings import Bearing
from shaftopt.study.model.study import Study
from shaftopt.text import either
from shaftopt.units.display import life as shown_life
from shaftopt.units.display import show

RPM = 30 / np.pi
_UNLOADED = 1e-6  # P/C


def judged(study: Study) -> bool:
    """Whether the study asks for a life, or names any bearing."""
    return any(
        study.limits.bearing_life is not None or each.candidates or each.static_rating is not None
        for each in study.bearings
    )


def side_by_side(values: Iterable[Number]) -> Array:
    """One column for each bearing."""
    return np.concatenate(np.broadcast_arrays(*map(np.atleast_2d, values)), axis=-1)


def designation(bearing: Bearing, chosen: Selected, design: int = 0) -> str | None:
    number = round(pick(chosen.rows.number, (design, 0)))
    return bearing.candidates[number] if number >= 0 else None


def source(selection: Selection, at: At, standard: str) -> str:
    name = designation(selection.study.bearings[at[2]], selection.bearings[at[2]], at[1])
    return f"{standard}; {name} of {SOURCE}" if name else standard


def needed(study: Study, bearing: Bearing, chosen: Selected) -> Array:
    """The dynamic rating for the study's life, in N: (cases, designs, 1)."""
    assert study.limits.bearing_life is not None
    return rating_needed(chosen.rating, study.limits.bearing_life, type_of(bearing).exponent)


def _cannot_locate(bearing: Bearing) -> bool:
    radial_only = bearing.type is not None and type_of(bearing).y_factor is None
    return (bearing.locating or bool(bearing.opposes)) and radial_only and bearing.y_factor is None


def _no_thrust(name: str, thrust: Array) -> Constraint:
    def working(at: At) -> Working:
        return Working("Fa = 0", terms(at, ("Fa", thrust, "N")), "ISO 281, radial roller bearings")

    used = thrust / NO_THRUST
    return Constraint("bearing thrust", "N", thrust, NO_THRUST, used, lambda at: name, working)


def constraints(responses: Responses) -> Iterator[Constraint]:
    study = responses.study
    for index, bearing in enumerate(study.bearings):
        if _cannot_locate(bearing) and responses.arrays.thrust:
            chosen = responses.bearing_selection.bearings[index]
            yield _no_thrust(bearing.name, chosen.rating.axial)
    if not judged(study):
        return
    selection = responses.bearing_selection
    pairs = list(zip(study.bearings, selection.bearings, strict=True))
    names = [bearing.name for bearing in study.bearings]

    def of(figure: Callable[[Bearing, Selected], Number]) -> Array:
        return side_by_side(figure(*pair) for pair in pairs)

    def limit(kind: str, unit: str, most: Array, used: Array, how: Working) -> Constraint:
        def working(at: At) -> Working:
            found = terms(at, *((s, of(figure), u) for s, figure, u in _TERMS.get(kind, ())))
            return Working(how.formula, found + extra(kind, at), source(selection, at, how.source))

        rows = np.where(np.isnan(most), -1, np.arange(len(names)))
        return Constraint(
            kind, unit, used * most, most, used, lambda at: names[at[2]], working, names, rows
        )

    def extra(kind: str, at: At) -> tuple[Term, ...]:
        if kind != "bearing life" or (life := study.limits.bearing_life) is None:
            return ()
        a1 = life_factor(pick(study.limits.bearing_reliability, at[1:]))
        turns = of(lambda _, c: c.rating.revolutions) * life * a1
        return terms(at, ("L", turns, ""), ("a1", a1, ""))

    listed = any(bearing.candidates for bearing in study.bearings)
    if study.limits.bearing_life is not None and (
        listed or any(bearing.dynamic_rating is not None for bearing in study.bearings)
    ):
        rating, used = of(lambda _, c: c.rows.rating), of(lambda _, c: c.service.life)
        yield limit("bearing life", "N", rating, used, _LIFE)
    if listed or any(bearing.static_rating is not None for bearing in study.bearings):
        rating, used = of(lambda _, c: c.rows.static_rating), of(lambda _, c: c.service.static)
        yield limit("bearing static load", "N", rating, used, _STATIC)
        if responses.arrays.thrust or any(bearing.opposes for bearing in study.bearings):
            most, used = of(lambda b, c: most_thrust(b, c.rows)), of(lambda _, c: c.service.axial)
            yield limit(
                "bearing axial load", "N", np.where(np.isinf(most), np.nan, most), used, _AXIAL
            )
    if listed and study.speed_range is not None:
        most, used = of(lambda b, c: speed_limit(b, c.rows)), of(lambda _, c: c.service.speed)
        yield limit("bearing speed", "rpm", most * RPM, used, _SPEED)


_LIFE = Working(
    "P = X Fr + Y Fa; Pm = (Σ q n P^p / Σ q n)^(1/p) over a spectrum; "
    "rating needed C = Pm (L/a1)^(1/p), L in million turns",
    (),
    "ISO 281, basic rating life",
)
_STATIC = Working("s0 P0 ≤ C0, with P0 = max(Fr, X0 Fr + Y0 Fa)", (), "ISO 76")
_AXIAL = Working("Fa ≤ 0.5 C0; 0.25 C0 in series 60, and up to a 12 mm bore", (), "SKF")
_SPEED = Working("top speed ≤ limiting speed for its lubrication", (), "The maker's limit")
_Term = tuple[str, Callable[[Bearing, Selected], Number], str]
_LOADS: list[_Term] = [
    ("Fr", lambda _, c: c.rating.radial, "N"),
    ("Fa", lambda _, c: c.rating.axial, "N"),
]
_TERMS: dict[str, list[_Term]] = {
    "bearing life": [
        *_LOADS,
        ("X", lambda _, c: c.rating.x, ""),
        ("Y", lambda _, c: c.rating.y, ""),
        ("P", lambda _, c: c.rating.load, "N"),
        ("Pm", lambda _, c: c.rating.mean_load, "N"),
        ("p", lambda b, _: type_of(b).exponent, ""),
    ],
    "bearing static load": [
        *_LOADS,
        ("P0", lambda _, c: c.rating.static_load, "N"),
        ("s0", lambda b, _: static_safety(b), ""),
    ],
}


def notes(responses: Responses) -> Iterator[Note]:
    study = responses.study
    for bearing in study.bearings:
        if _cannot_locate(bearing) and responses.statics.axial[2].any():
            yield Note(
                "warning",
                f'Bearing "{bearing.name}" takes the thrust, but a {bearing.type} bearing '
                "carries none. Make another one the locating bearing.",
            )
        if type_of(bearing).induced and not bearing.opposes:
            yield Note(
                "unchecked",
                f'Bearing "{bearing.name}" carries thrust one way only, and no bearing of the '
                "study opposes it. It needs a mate, which was not judged.",
            )
    if not judged(study):
        return
    for bearing in study.bearings:
        if bearing.support.moment_stiffness:
            yield Note(
                "unchecked",
                f'The moment on bearing "{bearing.name}": its ratings count forces only.',
            )
    selection = responses.bearing_selection
    for index, chosen in enumerate(selection.bearings):
        yield from _unknowns(study, study.bearings[index], chosen)
        if max(each.max() for each in chosen.service) > 1:
            yield Note("warning", _defeated(selection, index))
        if study.rotating and (chosen.rating.load[0] < _UNLOADED * chosen.rows.rating).all():
            yield Note(
                "warning",
                f'Bearing "{study.bearings[index].name}" runs with no load, so its rating life '
                "means nothing and it may skid. Preload it to its maker's minimum load.",
            )
    if study.limits.bearing_life is not None:
        yield Note(
            "assumption",
            "Bearing life is the basic rating life with normal clearance, without preload or a "
            "lubrication factor.",
        )
    listed = [
        b for b, c in zip(study.bearings, selection.bearings, strict=True) if designation(b, c)
    ]
    if listed:
        greased = top_speed(study) and any(each.lubrication is None for each in listed)
        speeds = " Limiting speeds are those for grease, unless a bearing states oil."
        yield Note("assumption", f"Bearing figures are from {SOURCE}.{speeds if greased else ''}")


def _unknowns(study: Study, bearing: Bearing, chosen: Selected) -> Iterator[Note]:
    name, units = f'bearing "{bearing.name}"', study.units
    if listed := designation(bearing, chosen):
        hours = selected_life(bearing, chosen).item() / 3600
        if study.limits.bearing_life is None and np.isfinite(hours):
            yield Note(
                "unchecked",
                f"The life of {name}: the study states no bearing_life. "
                f"The {listed} lasts {shown_life(float(f'{hours:.2g}'))} h.",
            )
    elif bearing.dynamic_rating is not None:
        static = "static safety, " if bearing.static_rating is None else ""
        yield Note(
            "unchecked",
            f"The {static}limiting speed and shoulder of {name}: it has a rating but no "
            "designation.",
        )
    elif study.limits.bearing_life is not None:
        bore = f" of bore {show(chosen.seat.diameter.item(), 'm', units)}"
        series = " in its series" if bearing.candidates != designations(bearing.type or "") else ""
        yield Note(
            "unchecked",
            f"The life of {name}: the catalogue has no {bearing.type} bearing"
            f"{bore + series if bearing.candidates else ''}. It needs a dynamic rating of "
            f"{show(needed(study, bearing, chosen).max(), 'N', units)}.",
        )


def _defeated(selection: Selection, index: int) -> str:
    """The loads that no candidate stands, and the smallest bearing of each type that would."""
    study, chosen = selection.study, selection.bearings[index]
    bearing, units = study.bearings[index], study.units
    worst = max(chosen.service, key=np.max)
    case = int(worst.argmax())
    radial, axial = (show(pick(v, (case, 0, 0)), "N", units) for v in chosen.rating[:2])
    seat = chosen.seat.diameter.item()
    subject = "It"
    if (name := designation(bearing, chosen)) and len(bearing.candidates) > 1:
        subject = f"Of the {bearing.type} bearings that fit its {show(seat, 'm', units)} seat, "
        subject += f"the best is the {name}. That"
    if worst is chosen.service.life:
        assert study.limits.bearing_life is not None
        hours = selected_life(bearing, chosen).item() / 3600
        verdict = (
            f"lasts {float(f'{hours:.2g}'):,.0f} h of {study.limits.bearing_life / 3600:,.0f} h"
        )
    elif worst is chosen.service.speed:
        most = pick(speed_limit(bearing, chosen.rows), (0, 0, 0)) * RPM
        verdict = f"may turn at {show(most, 'rpm', units)} with {bearing.lubrication or 'grease'}"
    elif worst is chosen.service.axial:
        most = pick(most_thrust(bearing, chosen.rows), (0, 0, 0))
        verdict = f"may carry {show(most, 'N', units)} axially"
    else:
        verdict = (
            f"has a static safety of {static_safety(bearing) / chosen.service.static.max():.2g}"
        )
    others = sorted(
        _serving(selection, index), key=lambda row: (row.type != bearing.type, row.bore)
    )
    offers = [
        f"{row.type} {row.designation} (bore {show(row.bore, 'm', units)}, "
        f"{show(row.overall_width, 'm', units)} wide)"
        for row in others[:3]
    ]
    advice = f"These would serve: {either(offers)}." if offers else "No catalogue bearing serves."
    return (
        f'Bearing "{bearing.name}" carries {radial} radially and {axial} axially. '
        f"{subject} {verdict}. {advice}"
    )


def _serving(selection: Selection, index: int) -> Iterator[CatalogBearing]:
    """The first bearing of each type that stands the loads, from the seat's bore upward."""
    study, loads, chosen = selection.study, selection.loads, selection.bearings[index]
    original, partner = study.bearings[index], loads.partner(index)
    partner_y = None if partner is None else selection.bearings[partner].rows.y
    for kind, figures in bearing_types().items():
        names = designations(kind)
        takes_thrust = chosen.rating.axial.max() > NO_THRUST
        if not names or (takes_thrust and figures.y_factor is None):
            continue
        bearing = Bearing(original.name, original.at, locating=original.locating, type=kind)
        bearing = replace(bearing, opposes=original.opposes, takes_thrust=original.takes_thrust)
        bearing = replace(bearing, lubrication=original.lubrication)
        table = row_table(kind, names)
        rows = table.rows(bearing, np.arange(len(table.bores))[None])
        rating = loads.with_bearing(index, bearing).rating(index, rows, partner_y)
        worst = np.max([used.max(axis=0) for used in service(study, bearing, rows, rating)], axis=0)
        large = rows.bore >= min(chosen.seat.diameter.item(), table.bores[-1]) * (1 - 1e-9)
        for column in np.flatnonzero((worst <= 1) & large)[:1]:
            yield bearing_catalog()[names[int(rows.number[0, column])]]
