"""A Pareto front."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal

from shaftopt.checks.objectives import OBJECTIVES
from shaftopt.explore.pareto.objectives import displayed, keyed
from shaftopt.results.presentation import Presentable
from shaftopt.results.result import Result
from shaftopt.results.sentences import sampled
from shaftopt.results.serialisation import FORMAT, plain
from shaftopt.study.edit import typed_at
from shaftopt.study.model.study import Study
from shaftopt.text import either
from shaftopt.units.display import convert, show


def governing_limit(result: Result) -> str:
    """The kind of limit that a design comes nearest to, or all those that it fails."""
    if not result.feasible:
        return either(dict.fromkeys(check.kind for check in result.governing), "and")
    return (result.governing or result.checks)[0].kind


def governing_utilisation(result: Result) -> float:
    return (result.governing or result.checks)[0].utilisation


@dataclass(frozen=True, repr=False)
class Front(Presentable):
    """A Pareto front: designs that pass, none of which is beaten in every objective by another.

    Attributes:
        objectives: The names of the two or three objectives.
        designs: The designs, lightest first.
        values: Each design's objectives, in SI.
        choices: Each design's free dimensions, in SI.
        knee: The index in `designs` of the best compromise, if the front has one.
        seed: The seed of the searches.
        evaluations: How many designs were judged.
        study: The study as it was given.
        notes: Sentences on the front as a whole.
        nearest_miss: Where nothing passes, the design that comes nearest.
    """

    _kind: ClassVar[Literal["pareto"]] = "pareto"

    objectives: tuple[str, ...]
    designs: tuple[Result, ...]
    values: tuple[tuple[float, ...], ...]
    choices: tuple[tuple[float, ...], ...]
    knee: int | None
    seed: int
    evaluations: int
    study: Study = field(repr=False)
    notes: tuple[str, ...] = ()
    nearest_miss: Result | None = None

    @property
    def feasible(self) -> bool:
        """Whether any design passes."""
        return bool(self.designs)

    @property
    def unchecked(self) -> tuple[str, ...]:
        """What the designs need and the model did not judge. Each design has its own full list."""
        return sampled((f"Design {n}", each.unchecked) for n, each in enumerate(self.designs, 1))

    @property
    def summary(self) -> str:
        """The number of designs and their range of mass, in words."""
        if not self.designs:
            return "no design passes"
        light, heavy = (show(self.designs[i].mass_kg, "kg", self.study.units) for i in (0, -1))
        if len(self.designs) == 1:
            return f"one design, of {light}"
        return f"{len(self.designs)} designs, from {light} to {heavy}"

    def to_dict(self) -> dict[str, Any]:
        """The content of `result.json`."""
        values = [dict(map(keyed, self.objectives, row)) for row in self.values]
        return {
            "format": FORMAT,
            "name": self.study.name,
            "status": "feasible" if self.feasible else "infeasible",
            "objectives": list(self.objectives),
            "knee": self.knee,
            "notes": list(self.notes),
            "unchecked": list(self.unchecked),
            "search": {"evaluations": self.evaluations, "seed": self.seed},
            "values": plain(values),
            "designs": [design.to_dict() for design in self.designs],
            "nearest_miss": self.nearest_miss.to_dict() if self.nearest_miss else None,
        }

    def columns(self) -> dict[str, list[Any]]:
        """A row for each design, in the study's units, which the headings name."""
        study, designs = self.study, self.designs
        table: dict[str, list[Any]] = {"design": list(range(1, len(designs) + 1))}
        figures = {name: [row[i] for row in self.values] for i, name in enumerate(self.objectives)}
        for name, values in (figures | {"mass": [each.mass_kg for each in designs]}).items():
            table[self.heading(name)] = [displayed(study, name, value)[0] for value in values]
        table["governing limit"] = [governing_limit(each) for each in designs]
        table["utilisation"] = [governing_utilisation(each) for each in designs]
        table["criticals below"] = [each.criticals_below for each in designs]
        table["knee"] = [index == self.knee for index in range(len(designs))]
        table["material"] = [each.material for each in designs]
        for index, variable in enumerate(study.variables):
            if variable.kind == "mount":
                mounts = typed_at(study.document, variable.path)
                table[variable.name] = [mounts[round(row[index])] for row in self.choices]
            elif variable.kind not in ("material", "outline"):
                scale, unit = convert(
                    1.0, "" if variable.kind == "bore_ratio" else "m", study.units
                )
                heading = f"{variable.name} [{unit}]" if unit else variable.name
                table[heading] = [row[index] * scale for row in self.choices]
        for index, bearing in enumerate(study.bearings):
            if any(names := [each.bearings[index].designation or "" for each in designs]):
                table[f"{bearing.name}.designation"] = names
        return table

    def heading(self, objective: str) -> str:
        """The heading of an objective's column."""
        label, unit = OBJECTIVES[objective].label, displayed(self.study, objective)[1]
        return f"{label} [{unit}]" if unit else label

    def to_frame(self) -> Any:
        """The designs as a pandas frame."""
        import pandas as pd

        return pd.DataFrame(self.columns())
