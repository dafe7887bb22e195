"""The records of a search: how it went, and what each limit and choice costs."""

from shaftopt.frozen import frozen


@frozen
class Island:
    """The lightest design found that passes this many critical speeds on run-up.

    Attributes:
        criticals_below: That number.
        mass_kg: Its mass; None if nothing passed.
        choices: As in `Search`.
    """

    criticals_below: int
    mass_kg: float | None
    choices: tuple[tuple[str, float], ...] = ()


@frozen
class Price:
    """The sensitivity of the mass to a limit, or to the end of a range.

    Attributes:
        name: Of the limit or the free dimension.
        kind: "limit" or "range".
        saving_kg: By how much a design that was found with it relaxed by 10% is lighter.
        text: The same as a sentence.
    """

    name: str
    kind: str
    saving_kg: float
    text: str


@frozen
class Conflict:
    """One of a smallest set of limits that cannot be met together.

    Attributes:
        name: Of the limit.
        give: The fraction by which it alone must be relaxed; None if that is not enough.
    """

    name: str
    give: float | None


@frozen
class MountCost:
    """What one of a part's listed mounts costs.

    Attributes:
        part: The part's name.
        mount: One of its mounts.
        mass_kg: The lightest passing shaft that was found with it; None if none was.
        extra_kg: How much heavier that is than the result.
    """

    part: str
    mount: str
    mass_kg: float | None
    extra_kg: float | None


@frozen
class Search:
    """How a design was found.

    Attributes:
        lower_bound_kg: No passing design in the study's ranges is lighter; None if none is known.
        evaluations: How many designs were judged.
        seconds: The time that it took.
        seed: As given.
        engine: "scipy" or "optuna".
        proved: The bound meets the mass, or shows that nothing passes.
        stopped: "time limit" or "interrupted", if the design is only the best so far.
        choices: The name and the value in SI of each free dimension. That of a material or a mount
            is its place in the study's list.
        islands: The lightest design for each count of critical speeds passed.
        prices: The sensitivities of the mass to its limits and ranges.
        conflict: Where nothing passes, limits that cannot be met together.
        uniform_bar_kg: The lightest plain solid bar that passes, if one was found.
        uniform_bar_diameter_m: Its diameter.
        mounts: What each listed mount costs.
        starts: Independent starts of the local solver, in the material and island of the design.
        starts_agreed: Those of them that ended within 0.5% of the lightest.
    """

    lower_bound_kg: float | None
    evaluations: int
    seconds: float
    seed: int
    engine: str = "scipy"
    proved: bool = False
    stopped: str | None = None
    choices: tuple[tuple[str, float], ...] = ()
    islands: tuple[Island, ...] = ()
    prices: tuple[Price, ...] = ()
    conflict: tuple[Conflict, ...] = ()
    uniform_bar_kg: float | None = None
    uniform_bar_diameter_m: float | None = None
    mounts: tuple[MountCost, ...] = ()
    starts: int = 0
    starts_agreed: int = 0
