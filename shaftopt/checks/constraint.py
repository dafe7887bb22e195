"""What a limit says about a batch of designs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from shaftopt.arrays import Array, Index, Number, pick

At = tuple[int, int, int]  # load case, design, column


class Term(NamedTuple):
    """One number that goes into the formula of a check.

    Attributes:
        symbol: As in the formula, such as "Kt".
        value: In SI.
        unit: Its SI unit; empty for a pure number.
    """

    symbol: str
    value: float
    unit: str


class Working(NamedTuple):
    """Enough to repeat a check by hand."""

    formula: str
    terms: tuple[Term, ...]
    source: str


class Note(NamedTuple):
    level: Literal["assumption", "warning", "unchecked"]
    text: str


def terms(at: At, *entries: tuple[str, Number, str]) -> tuple[Term, ...]:
    return tuple([Term(symbol, pick(values, at), unit) for symbol, values, unit in entries])


@dataclass(slots=True)
class Constraint:
    """One kind of limit at many places. Arrays broadcast to (cases or 1, designs, columns).

    A column keeps its meaning, and varies smoothly, from one design to the next: the search
    differentiates it. Only `utilisation` is read in a search; the rest is for the report.
    """

    kind: str
    unit: str
    value: Number
    limit: Number
    utilisation: Array  # at most 1 passes
    where: Callable[[At], str]
    working: Callable[[At], Working]
    names: Sequence[str] | None = None  # where each column is a limit of its own
    rows: Index | None = None  # (designs or 1, columns): report the worst of each; -1 hides
    position: Callable[[At], float] | None = None
    rule: bool = False  # a rule of shape, which sound designs often meet exactly
    of_wall: bool = False  # the utilisation is inversely as a wall's thickness
    by_section: bool = False  # the columns are the stations' sections
    remedy: str = ""  # what to do about a failure, where a larger shaft is not the answer

    def __post_init__(self) -> None:
        if self.utilisation.ndim == 2:
            self.utilisation = self.utilisation[None]

    def limit_name(self, column: int) -> str:
        return self.kind if self.names is None else limit_name(self.kind, self.names[column])


def limit_name(kind: str, place: str) -> str:
    return f"{kind} at {place}"


def shortfall(needed: Number, present: Array) -> Array:
    """needed/present, which goes on in a straight line where `present` nears or passes zero."""
    ratio = present / needed
    return np.where(ratio > 0.01, 1 / np.maximum(ratio, 0.01), 200 - 1e4 * ratio)


def share_present(used: Array) -> Array:
    """The inverse of `shortfall`: present/needed, for a utilisation above zero.

    >>> share_present(shortfall(2.0, np.array([8.0, -1.0]))).tolist()
    [4.0, -0.5]
    """
    return np.where(used < 100, 1 / used, (200 - used) / 1e4)
