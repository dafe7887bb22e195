"""The verdict on one design."""

import typing
from collections.abc import Mapping
from dataclasses import field, fields
from typing import Any, ClassVar, Literal

from shaftopt.frozen import frozen
from shaftopt.results.crank import CrankResult
from shaftopt.results.features import FeatureResult, RetainerResult, SealResult
from shaftopt.results.hubs import HubResult
from shaftopt.results.presentation import Presentable
from shaftopt.results.records import (
    BearingResult,
    CaseResult,
    Check,
    Dynamics,
    GrooveResult,
    KeyResult,
    Maxima,
    PartResult,
    Search,
    SegmentResult,
)
from shaftopt.results.serialisation import FORMAT, opening, plain, restore
from shaftopt.results.unbalance import UnbalanceResult
from shaftopt.study.edit import to_toml
from shaftopt.study.model.study import Study
from shaftopt.study.shaft_reader import read_shaft


@frozen
class Result(Presentable):
    """One design, judged. Bearings and parts are under the running load case.

    Attributes:
        name: Of the study.
        status: "feasible" if every check passes, and otherwise "infeasible".
        material: Its name.
        mass_kg: Of the shaft alone.
        segments: From left to right.
        bearings: In the study's order.
        parts: In the study's order.
        max: The largest loads, stresses and deflections.
        critical_speeds_rpm: Those that unbalance excites, rising.
        criticals_below: How many of them the shaft passes on run-up.
        checks: Every limit, the highest utilisation first.
        study: The drawn study, with every choice fixed.
        cases: Bearings and parts under each load case, where there are several.
        keys: The parallel keys.
        dynamics: Other speeds and frequencies.
        assumptions: Defaults and simplifications that the verdict rests on.
        warnings: What is allowed, but needs a second look.
        search: How the design was found; None for a check.
        crank: Of a crankshaft, its loads over a turn.
        unchecked: What this design needs, and the model did not judge.
        grooves: Grooves, threads and undercuts.
        hubs: Press fits, splines, clamps and integral parts.
        unbalance: The response to unbalance, if the study asks for it.
        seals: In the study's order.
        features: Ring grooves, threads, undercuts, keyways and splines, with their standards.
        retainers: The rings, nuts, spacers and end plates.
    """

    _kind: ClassVar[Literal["design"]] = "design"

    name: str
    status: Literal["feasible", "infeasible"]
    material: str
    mass_kg: float
    segments: tuple[SegmentResult, ...]
    bearings: tuple[BearingResult, ...]
    parts: tuple[PartResult, ...]
    max: Maxima
    critical_speeds_rpm: tuple[float, ...]
    criticals_below: int
    checks: tuple[Check, ...]
    study: Study = field(repr=False)
    cases: tuple[CaseResult, ...] = ()
    keys: tuple[KeyResult, ...] = ()
    dynamics: Dynamics = field(default_factory=Dynamics)
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    search: Search | None = None
    crank: CrankResult | None = None
    unchecked: tuple[str, ...] = ()
    grooves: tuple[GrooveResult, ...] = ()
    hubs: tuple[HubResult, ...] = ()
    unbalance: UnbalanceResult | None = None
    seals: tuple[SealResult, ...] = ()
    features: tuple[FeatureResult, ...] = ()
    retainers: tuple[RetainerResult, ...] = ()

    @property
    def feasible(self) -> bool:
        return self.status == "feasible"

    @property
    def governing(self) -> tuple[Check, ...]:
        """The checks that fail, or else the most used of each kind within 10% of the top one."""
        failed = tuple(check for check in self.checks if check.utilisation > 1)
        loaded = [check for check in self.checks if not check.rule]
        if failed or not loaded:
            return failed
        first = {check.kind: check for check in reversed(loaded)}
        top = loaded[0].utilisation
        return tuple(
            check
            for check in loaded
            if check.utilisation >= (0.9 if first[check.kind] is check else 0.99) * top
        )

    def to_dict(self) -> dict[str, Any]:
        """The content of `result.json`."""
        record = {f.name: plain(getattr(self, f.name)) for f in fields(self) if f.name != "study"}
        for optional in ("search", "crank", "unbalance"):
            if record[optional] is None:
                del record[optional]
        return {"format": FORMAT, **record, "study": plain(dict(self.study.document))}

    @classmethod
    def from_dict(cls, record: Mapping[str, Any]) -> "Result":
        """Open a stored `result.json` as it was written; nothing is judged again."""
        hints = typing.get_type_hints(cls)
        del hints["study"]
        with opening(record, "one design", ("status", "segments", "checks", "study")):
            known = {k: restore(hints[k], v) for k, v in record.items() if k in hints}
            return cls(**known, study=read_shaft(record["study"]))

    def to_toml(self) -> str:
        """The content of `design.toml`."""
        return to_toml(self.study)

    def to_frame(self) -> Any:
        """The checks as a pandas frame."""
        import pandas as pd

        names = ["kind", "where", "value", "limit", "unit", "utilisation", "case", "at_m"]
        return pd.DataFrame([[getattr(c, n) for n in names] for c in self.checks], columns=names)
