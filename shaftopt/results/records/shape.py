"""The records of a shaft's shape: its segments, grooves and keys."""

from shaftopt.frozen import frozen


@frozen
class SegmentResult:
    """One cylinder or taper of the shaft.

    Attributes:
        name: As in the study.
        start_m: Position of its left end.
        end_m: Position of its right end.
        diameter_m: Outside diameter, or the side of a square; of a taper, at its left end.
        bore_m: Diameter of its bore there; 0 if it is solid.
        fillet_m: Least radius where it meets a larger neighbour; None if it meets none.
        mass_kg: Its mass, without fillets, keyways and grooves.
        end_diameter_m: Of a taper, the diameter at its right end; otherwise None.
        end_bore_m: Of a taper, the bore there; otherwise None.
        bore_fillet_m: Least radius where its bore steps down to a neighbour's; otherwise None.
        piece: Counts the pieces from the left, where a closed cavity needs joints.
        roughness_m: Its roughness Rz, where the study states one.
        fit: Its ISO 286 tolerance class, such as "k5"; None where the general tolerance holds.
        reason: With [layout], why it is there, such as "abutment for the 6306 (A)".
    """

    name: str
    start_m: float
    end_m: float
    diameter_m: float
    bore_m: float
    fillet_m: float | None
    mass_kg: float
    end_diameter_m: float | None = None
    end_bore_m: float | None = None
    bore_fillet_m: float | None = None
    piece: int = 0
    roughness_m: float | None = None
    fit: str | None = None
    reason: str = ""


@frozen
class GrooveResult:
    """A groove, a thread or an undercut.

    Attributes:
        name: As in the study.
        type: "u", "retaining-ring", "thread" or "undercut".
        segment: Index of the segment that it is cut into.
        from_m: Its left edge on the surface.
        to_m: Its right edge.
        depth_m: Its radial depth.
        radius_m: Radius at its root, where known.
    """

    name: str
    type: str
    segment: int
    from_m: float
    to_m: float
    depth_m: float
    radius_m: float | None


@frozen
class KeyResult:
    """A parallel key and its keyway. The last five fields are None in a result of release 0.1.

    Attributes:
        part: The name of the part that it drives.
        width_m: Width of the key.
        height_m: Height of the key.
        depth_m: Depth of the keyway in the shaft.
        length_m: Length of the key that lies in metal.
        from_m: Where the keyway's full depth starts, round ends included; at most the shaft's end.
        to_m: Where it ends. A sled-runner keyway runs out beyond these two.
        fillet_m: Radius of its bottom corners.
        segment: Index of its seat.
        type: "end-milled" or "sled-runner".
    """

    part: str
    width_m: float
    height_m: float
    depth_m: float
    length_m: float
    from_m: float | None = None
    to_m: float | None = None
    fillet_m: float | None = None
    segment: int | None = None
    type: str | None = None
