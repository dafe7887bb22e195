"""What the editor's sketch shows: the shaft and all that sits on it, each with the key of its form.

A study is drawn while it is incomplete too, as far as its positions can be read. Lengths are in
metres.
"""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from typing import Any

from shaftopt.frozen import frozen
from shaftopt.results.records import BearingResult, PartResult
from shaftopt.results.result import Result
from shaftopt.study.build.dimensions import Dimensions
from shaftopt.study.model.dimensions import Dimension, KeyPath
from shaftopt.study.parsing.draft import Draft, Entry
from shaftopt.study.parsing.fields import read_afresh
from shaftopt.study.schema.keys import NAMED_TABLES, STUDY
from shaftopt.units.display import convert


@frozen
class SceneSegment:
    key: KeyPath
    name: str
    start: float
    end: float
    diameter: float
    end_diameter: float
    bore: float = 0.0
    note: str = ""  # why it is there
    lift: float = 0.0  # of a crank's pin above the axis
    reach: float = 0.0  # of a crank's web towards the pin


@frozen
class SceneItem:
    key: KeyPath
    name: str
    at: float
    start: float  # of its hub or ring; `at` where it has no width
    end: float
    low: float  # of the positions that the search may choose from
    high: float
    note: str = ""  # such as a bearing's designation
    way: str = ""  # of a load's largest component, such as "-y"


def scene(
    document: Mapping[str, Any], values: Mapping[str, Any], result: Result | None
) -> dict[str, Any]:
    """`values` holds free dimensions by name, and `result` is the design at them, if any."""
    reader = _SceneReader(Draft(read_afresh(STUDY, document), ""), values)
    per_metre, unit = convert(1.0, "m", result.study.units if result else reader.draft.system)
    return {
        "unit": unit,
        "per_metre": per_metre,
        "segments": [asdict(each) for each in reader.segments(result)],
        "features": list(_features(result)) if result else [],
        "items": [asdict(each) for each in reader.items(result)],
    }


def _features(result: Result) -> Iterator[dict[str, Any]]:
    """The cuts in the shaft, and its rings, nuts and spacers. Each opens the form of its part."""
    for cut in result.features:
        sizes = {"start": cut.from_m, "end": cut.to_m, "diameter": cut.diameter_m}
        yield {"kind": cut.kind, "part": cut.part or cut.name, "note": cut.standard, **sizes}
    for each in result.retainers:
        sizes = {"start": each.from_m, "end": each.to_m, "diameter": each.outer_diameter_m or 0.0}
        yield {"kind": each.kind, "part": each.part, "note": each.standard, **sizes}


def _way(stated: Mapping[str, Any]) -> str:
    forces = {axis: stated.get(f"f{axis}") or stated.get(f"q{axis}") or 0.0 for axis in "yzx"}
    axis = max(forces, key=lambda each: abs(forces[each]))
    return f"{'+' if forces[axis] > 0 else '-'}{axis}" if forces[axis] else ""


class _SceneReader:
    def __init__(self, draft: Draft, values: Mapping[str, Any]) -> None:
        self.draft, self._values, self._dimensions = draft, values, Dimensions(draft)

    def segments(self, result: Result | None) -> Iterator[SceneSegment]:
        yield from self._judged_segments(result) if result else self._stated_segments()

    def _judged_segments(self, result: Result) -> Iterator[SceneSegment]:
        crank = result.study.crank
        stated = {entry.name: entry.path for entry in self.draft.entries("segment")}
        if not stated:  # a segment that was laid out opens the form of the nearest part
            places = {
                entry.path: self._of(entry, "at") for entry in self.draft.entries(*NAMED_TABLES)
            }
            placed = [(at, path) for path, at in places.items() if at is not None]
            for each in result.segments:
                middle = (each.start_m + each.end_m) / 2
                stated[each.name] = min(placed, key=lambda pair: abs(pair[0] - middle))[1]
        for index, each in enumerate(result.segments):
            yield SceneSegment(
                stated.get(each.name, ("crank",)),
                each.name,
                each.start_m,
                each.end_m,
                each.diameter_m,
                each.end_diameter_m or each.diameter_m,
                each.bore_m,
                note=each.reason,
                lift=crank.radius if crank and index == crank.pin else 0.0,
                reach=crank.radius if crank and index in crank.webs else 0.0,
            )

    def _stated_segments(self) -> Iterator[SceneSegment]:
        start = self._value(self._dimensions.top("start")) or 0.0
        for entry in self.draft.entries("segment"):
            length, diameter = self._of(entry, "length"), self._of(entry, "diameter") or 0.0
            end = self._of(entry, "to") if length is None else start + length
            if end is not None and end > start:
                last = self._of(entry, "end_diameter") or diameter
                bore = self._of(entry, "bore") or 0.0
                yield SceneSegment(entry.path, entry.name, start, end, diameter, last, bore)
                start = end

    def items(self, result: Result | None) -> Iterator[SceneItem]:
        placed: list[BearingResult | PartResult] = (
            [*result.bearings, *result.parts] if result else []
        )
        judged = {each.name: each for each in placed}
        for entry in self.draft.entries(*NAMED_TABLES):
            stated = entry.fields.values
            way = _way(stated)
            if (start := self._of(entry, "from")) is not None:
                if (end := self._of(entry, "to")) is not None:
                    at = (start + end) / 2
                    yield SceneItem(entry.path, entry.name, at, start, end, at, at, way=way)
            elif "at" in stated and (position := self._dimensions.of(entry, "at")):
                found = judged.get(entry.name)
                at = found.at_m if found else self._value(position) or 0.0
                width = stated.get("width") or stated.get("diameter") or 0.0
                start, end = at - width / 2, at + width / 2
                if found and found.from_m is not None and found.to_m is not None:
                    start, end = found.from_m, found.to_m
                low, high = self._dimensions.span(position)
                note = found.designation or "" if isinstance(found, BearingResult) else ""
                yield SceneItem(entry.path, entry.name, at, start, end, low, high, note, way)

    def _of(self, entry: Entry, key: str) -> float | None:
        return self._value(self._dimensions.of(entry, key)) if key in entry.fields.values else None

    def _value(self, dimension: Dimension | None) -> float | None:
        """With each free dimension at its given value, or else at the middle of its range."""
        if dimension is None:
            return None
        total = dimension.constant
        for index, weight in dimension.terms:
            variable = self._dimensions.variables[index]
            value = self._values.get(variable.name)
            if not (isinstance(value, int | float) and variable.low <= value <= variable.high):
                value = (variable.low + variable.high) / 2
            total += weight * value
        return total
