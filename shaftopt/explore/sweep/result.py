"""The outcome of a sweep: a row for each point."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, ClassVar, Literal

import numpy as np

from shaftopt.explore.sweep.plan import Plan
from shaftopt.explore.sweep.rows import CHECK, CHOICE, CRITICAL, INPUT, PICK, Columns
from shaftopt.results.presentation import Presentable
from shaftopt.results.records import Maxima
from shaftopt.results.serialisation import FORMAT
from shaftopt.study.model.study import Study

_MAXIMA = tuple(each.name for each in fields(Maxima))
_BLOCK = 2000
_encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Presentable):
    """A study, checked or optimised at each of many points. `len` gives their number.

    Attributes:
        study: The study as it was given.
        plan: The inputs and the points (internal).
        columns: The outcome of each point (internal; use `to_frame`).
        optimised: Whether each point was searched, not only checked.
        seed: The seed of the sample and of the searches.
        resumed: About how many points an earlier run had finished.
        assumptions: Those that hold at both the first and the last point that could be judged.
        warnings: What was unusual in the study, at any point.
        unchecked: What the designs need and the model did not judge. If a compact sweep
            found these from a sample of its points, the last one says so.
    """

    _kind: ClassVar[Literal["sweep"]] = "sweep"

    study: Study
    plan: Plan
    columns: Columns = field(repr=False)  # see `rows`
    optimised: bool
    seed: int
    resumed: int = 0
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    unchecked: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.plan.points)

    @cached_property
    def counts(self) -> dict[str, int]:
        """How many points are feasible, infeasible and invalid."""
        statuses = ("feasible", "infeasible", "invalid")
        return {each: int((self.columns["status"] == each).sum()) for each in statuses}

    @property
    def feasible(self) -> bool:
        """Whether any point passes."""
        return self.counts["feasible"] > 0

    def to_dict(self) -> dict[str, Any]:
        """The content of `result.json`."""
        return {**self._head(), "points": [json.loads(text) for text in self._points()]}

    def to_frame(self) -> Any:
        """A pandas frame with a row for each point: SI, with the unit in each column's name."""
        import pandas as pd

        table: dict[str, Any] = {}
        for index, each in enumerate(self.plan.inputs):
            numbers = self.listed(INPUT + each.name)
            typed = (point[index] for point in self.plan.points)
            table[each.key] = [t if n is None else n for n, t in zip(numbers, typed, strict=True)]
        table |= {"status": self.columns["status"], "reason": self.reasons()}
        table["material"] = table.get("material", self.listed("material"))
        table |= {"governed_by": self.listed("kind"), "where": self.listed("where")}
        gaps = np.full(len(self), np.nan)
        table |= {name: self.columns.get(name, gaps) for name in ("utilisation", "mass_kg")}
        for name in self.named(CHOICE):
            unit = "" if name.endswith("bore_ratio") else "_m"
            table[f"best.{name}{unit}"] = self.columns[CHOICE + name]
        table |= {f"best.{name}": self.listed(PICK + name) for name in self.named(PICK)}
        table |= {f"max_{name}": self.columns.get(name, gaps) for name in _MAXIMA}
        for mode in self.named(CRITICAL):
            table[f"critical_speed_{mode}_rpm"] = self.columns[CRITICAL + mode]
        table["criticals_below"] = self.columns.get("criticals_below", gaps)
        return pd.DataFrame(table)

    def named(self, prefix: str) -> list[str]:
        """The modes, kinds of limit or free dimensions that have a column."""
        return [name.removeprefix(prefix) for name in self.columns if name.startswith(prefix)]

    def listed(self, name: str, rows: slice = slice(None)) -> list[Any]:
        """Some of a column, with None for a gap."""
        if name not in self.columns:
            return [None] * len(range(len(self))[rows])
        values = self.columns[name][rows]
        if values.dtype != object and np.isnan(values).any():
            values = np.where(np.isnan(values), None, values)  # type: ignore[call-overload]
        return list(values.tolist())

    def reasons(self, rows: slice = slice(None)) -> list[str | None]:
        """Why each point fails or is invalid."""
        names = ("status", "reason", "kind", "where", "utilisation", "remedy")
        lead = (
            "Nothing that passes was found. The nearest miss fails" if self.optimised else "Fails"
        )
        return [
            f"{lead} on {kind} ({where}): utilisation {_above_one(used)}. {remedy or ''}".rstrip()
            if status == "infeasible"
            else reason
            for status, reason, kind, where, used, remedy in zip(
                *(self.listed(name, rows) for name in names), strict=True
            )
        ]

    def _head(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "name": self.study.name,
            "method": self.plan.method,
            "optimised": self.optimised,
            "seed": self.seed,
            "compact": "result" not in self.columns,
            "inputs": [{"address": each.name, "key": each.key} for each in self.plan.inputs],
            "counts": self.counts,
            "assumptions": list(self.assumptions),
            "warnings": list(self.warnings),
            "unchecked": list(self.unchecked),
        }

    def json_pieces(self) -> Iterator[str]:
        """The text of `result.json` in pieces, a line for each point."""
        yield json.dumps(self._head(), indent=2).removesuffix("\n}") + ',\n  "points": ['
        for index, text in enumerate(self._points()):
            yield f"{',' if index else ''}\n    {text}"
        yield "\n  ]\n}\n"

    def _points(self) -> Iterator[str]:
        """Each point as JSON. A long sweep is encoded a column at a time, which is much quicker."""
        for start in range(0, len(self), _BLOCK):
            rows = slice(start, start + _BLOCK)
            reasons = _encoded(self.reasons(rows))
            compact = self._compact(rows, reasons)
            full = self.listed("result", rows)
            yield from _objects(
                {
                    **self._stated(rows),
                    "status": self._json("status", rows),
                    "reason": reasons,
                    "result": [whole or short for whole, short in zip(full, compact, strict=True)],
                }
            )

    def _json(self, name: str, rows: slice) -> list[str]:
        """Some of a column, each cell as JSON."""
        from pydantic_core import to_json  # encodes numbers several times as fast as `json`

        cells = self.listed(name, rows)
        if name in self.columns and self.columns[name].dtype != object:
            return to_json(cells).decode()[1:-1].split(",")
        return _encoded(cells)

    def _stated(self, rows: slice) -> dict[str, list[str]]:
        """The inputs that each point states, as numbers and as typed."""
        values, typed = [], []
        for index, each in enumerate(self.plan.inputs):
            key, name = _encode(each.key), _encode(each.name)
            texts = [_typed(point[index]) for point in self.plan.points[rows]]
            pairs = zip(texts, self._json(INPUT + each.name, rows), strict=True)
            values.append([t and f"{key}: {t if n == 'null' else n}" for t, n in pairs])
            typed.append([text and f"{name}: {text}" for text in texts])
        return {
            name: [f"{{{', '.join(filter(None, row))}}}" for row in zip(*members, strict=True)]
            for name, members in (("values", values), ("typed", typed))
        }

    def _compact(self, rows: slice, reasons: list[str]) -> list[str]:
        """What is kept of each result in a long sweep. An invalid point's has nothing in it."""
        judged = (self.columns["status"][rows] != "invalid").tolist()
        modes = [self._json(CRITICAL + m, rows) for m in sorted(self.named(CRITICAL), key=int)]
        speeds = zip(*modes, strict=True) if modes else [()] * len(judged)
        checks = _objects({name: self._json(name, rows) for name in CHECK})
        statuses = self._json("status", rows)
        results = _objects(
            {
                "format": [_encode(FORMAT)] * len(judged),
                "status": [
                    s if j else '"infeasible"' for s, j in zip(statuses, judged, strict=True)
                ],
                "material": self._json("material", rows),
                "mass_kg": self._json("mass_kg", rows),
                "max": _objects({name: self._json(name, rows) for name in _MAXIMA}),
                "critical_speeds_rpm": [
                    f"[{', '.join([speed for speed in row if speed != 'null'])}]" for row in speeds
                ],
                "criticals_below": [
                    count.removesuffix(".0") for count in self._json("criticals_below", rows)
                ],
                "checks": [f"[{c}]" if j else "[]" for c, j in zip(checks, judged, strict=True)],
            }
        )
        return [
            text if j else f'{text[:-1]}, "segments": [], "bearings": [], "warnings": [{reason}]}}'
            for text, j, reason in zip(results, judged, reasons, strict=True)
        ]


def _typed(value: Any) -> str:
    """As JSON, and nothing for None."""
    if type(value) is float and math.isfinite(value):
        return repr(value)  # several times as fast as the encoder
    return "" if value is None else _encode(value)


def _encoded(words: list[str | None]) -> list[str]:
    known = {word: _encode(word) for word in set(words)}
    return [known[word] for word in words]


def _objects(members: dict[str, list[str]]) -> list[str]:
    """A JSON object for each row of columns that hold JSON.

    >>> _objects({"a": ["1", "2"], "b": ["null", "[]"]})
    ['{"a": 1, "b": null}', '{"a": 2, "b": []}']
    """
    template = "{" + ", ".join(f'"{name}": %s' for name in members) + "}"
    return [template % row for row in zip(*members.values(), strict=True)]


def _above_one(utilisation: float) -> str:
    """Enough digits to show that it fails.

    >>> _above_one(1.23456), _above_one(1.00002)
    ('1.235', '1.00002')
    """
    text = f"{utilisation:.4g}"
    return f"{utilisation:.12g}" if text == "1" else text
