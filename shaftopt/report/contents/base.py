"""The form in which each kind of result states its page and its files."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from shaftopt.report.kinds import AnyResult
from shaftopt.report.style import Figure
from shaftopt.report.tables import to_csv

Content = str | bytes | Iterator[str]  # a file that may be too large to hold comes in pieces
Makers = Mapping[str, Callable[[], Content]]

DESIGN_FILE = {True: "design.toml", False: "nearest-miss.toml"}  # by whether it passes


class Contents(NamedTuple):
    """Functions, so that each part is made only if it is wanted, and can fail alone."""

    record: Callable[[], Content]  # result.json
    figure: Callable[[], Figure]  # the one that stands for the result
    context: Callable[[], dict[str, Any]]  # what its template needs, beyond that of every kind
    files: Makers  # by name, beside the report and result.json


def record_of(result: AnyResult) -> Callable[[], str]:
    """The usual `Contents.record`."""
    return lambda: json.dumps(result.to_dict(), indent=2, allow_nan=False) + "\n"


def csv_of(columns: Mapping[str, Sequence[Any]]) -> str:
    return to_csv(list(columns), zip(*columns.values(), strict=True))
