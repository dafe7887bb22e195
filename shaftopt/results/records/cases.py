"""The records of a load case: the forces, slopes and places of the bearings and parts."""

from shaftopt.frozen import frozen


@frozen
class HeldBy:
    """What keeps a bearing's inner ring or a hub from moving along the shaft.

    Attributes:
        left: "shoulder", "ring", "nut", "spacer", "end-plate" or "fit"; None if nothing does.
        right: The same for its right face.
    """

    left: str | None = None
    right: str | None = None


@frozen
class BearingResult:
    """A bearing under one load case. Forces and couples are those on the shaft.

    Attributes:
        name: As in the study.
        at_m: Where its load acts.
        fx_n: Its thrust, with any that an opposed pair induces.
        fy_n: Its radial force along y.
        fz_n: Its radial force along z.
        slope_rad: The slope of the shaft there, both planes together.
        rating_needed_n: The dynamic rating that the study's `bearing_life` needs, if it has one.
        my_nm: Its right-handed couple about y, if it has a moment stiffness.
        mz_nm: The same about z.
        designation: The catalogue bearing that was named or chosen; None if there is none.
        life_h: Its rating life at the study's reliability, over all load cases; None if unknown.
        from_m: The left face of its inner ring; None if its width is unknown.
        to_m: The right face.
        held_by: What holds its inner ring.
        segment: Index of its seat.
        type: Its type, if known.
        outer_diameter_m: Its outside diameter, if known.
        mass_kg: Its mass, if known.
        dynamic_rating_n: Its rating C, if known.
        equivalent_load_n: P of ISO 281 in this load case, if its life or its size is judged.
        static_safety: The least C0/P0 of any load case, if known.
    """

    name: str
    at_m: float
    fx_n: float
    fy_n: float
    fz_n: float
    slope_rad: float
    rating_needed_n: float | None = None
    my_nm: float = 0.0
    mz_nm: float = 0.0
    designation: str | None = None
    life_h: float | None = None
    from_m: float | None = None
    to_m: float | None = None
    held_by: HeldBy = HeldBy()
    segment: int | None = None
    type: str | None = None
    outer_diameter_m: float | None = None
    mass_kg: float | None = None
    dynamic_rating_n: float | None = None
    equivalent_load_n: float | None = None
    static_safety: float | None = None


@frozen
class PartResult:
    """A part under one load case. Forces are on the shaft, with weight and service factor.

    Attributes:
        name: As in the study.
        kind: "gear", "pulley", "sprocket", "coupling", "disc" or "load".
        at_m: Its position.
        fx_n: Its thrust.
        fy_n: Its force along y.
        fz_n: Its force along z.
        torque_nm: Its torque about +x.
        slope_rad: The slope of the shaft there, both planes together.
        deflection_m: The deflection there, both planes together.
        from_m: The left face of its hub; None if it has no width.
        to_m: The right face.
        held_by: What holds its hub.
        segment: Index of its seat.
    """

    name: str
    kind: str
    at_m: float
    fx_n: float
    fy_n: float
    fz_n: float
    torque_nm: float
    slope_rad: float
    deflection_m: float
    from_m: float | None = None
    to_m: float | None = None
    held_by: HeldBy = HeldBy()
    segment: int | None = None


@frozen
class CaseResult:
    """The bearings and parts under one load case.

    Attributes:
        name: Of the case.
        bearings: In the study's order.
        parts: In the study's order.
    """

    name: str
    bearings: tuple[BearingResult, ...]
    parts: tuple[PartResult, ...]
