"""The verdict on a train: that on each of its shafts."""

from collections.abc import Mapping
from dataclasses import field, replace
from typing import Any, ClassVar, Literal

from shaftopt.analysis.train import in_their_train
from shaftopt.errors import InputError
from shaftopt.frozen import frozen
from shaftopt.results import build
from shaftopt.results.presentation import Presentable
from shaftopt.results.result import Result
from shaftopt.results.serialisation import FORMAT, opening, plain
from shaftopt.study.io.writer import to_toml
from shaftopt.study.model.train import GearMesh, Train
from shaftopt.study.train.reader import read_train


@frozen
class TrainResult(Presentable):
    """A train of shafts, judged. It passes if every one of its shafts does.

    Attributes:
        shafts: The result of each shaft, in the file's order.
        study: The train, with every free dimension fixed.
    """

    _kind: ClassVar[Literal["train"]] = "train"

    shafts: tuple[Result, ...]
    study: Train = field(repr=False)

    @property
    def name(self) -> str:
        """The name of the train."""
        return self.study.name

    @property
    def meshes(self) -> tuple[GearMesh, ...]:
        """The gear meshes, belts and chains, with their ratios and powers."""
        return self.study.meshes

    @property
    def feasible(self) -> bool:
        """Whether every shaft passes."""
        return all(shaft.feasible for shaft in self.shafts)

    @property
    def status(self) -> Literal["feasible", "infeasible"]:
        """`feasible` as the word in `result.json`."""
        return "feasible" if self.feasible else "infeasible"

    @property
    def mass_kg(self) -> float:
        """The mass of all the shafts."""
        return sum(shaft.mass_kg for shaft in self.shafts)

    @property
    def unchecked(self) -> tuple[str, ...]:
        """What the model did not judge, each after the name of its shaft."""
        return tuple(f"{shaft.name}: {text}" for shaft in self.shafts for text in shaft.unchecked)

    def to_dict(self) -> dict[str, Any]:
        """The content of `result.json`."""
        return {
            "format": FORMAT,
            "name": self.name,
            "status": self.status,
            "mass_kg": plain(self.mass_kg),
            "unchecked": list(self.unchecked),
            "meshes": plain(self.meshes),
            "shafts": [shaft.to_dict() for shaft in self.shafts],
            "study": plain(dict(self.study.document)),
        }

    @classmethod
    def from_dict(cls, record: Mapping[str, Any]) -> "TrainResult":
        """Open a stored `result.json` as it was written; nothing is judged again."""
        with opening(record, "a train", ("name", "shafts", "study")):
            train = replace(read_train(record["study"], "study"), name=record["name"])
            return cls(tuple(map(Result.from_dict, record["shafts"])), train)

    def to_toml(self) -> str:
        """The content of `design.toml`."""
        return to_toml(self.study)

    def to_frame(self) -> Any:
        """The checks of every shaft as a pandas frame."""
        import pandas as pd

        frames = {shaft.name: shaft.to_frame() for shaft in self.shafts}
        return pd.concat(frames, names=["shaft"]).reset_index(level=0).reset_index(drop=True)


def check_train(train: Train) -> TrainResult:
    """Judge a train that has no free dimension."""
    results = []
    problems: list[str] = []
    shafts = train.shafts if train.variables else in_their_train(train.shafts, train.meshes)
    for shaft in shafts:
        try:
            results.append(build.check(shaft))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return TrainResult(tuple(results), train)
