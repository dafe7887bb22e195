"""One design of a stacked batch, for code that reads a single design: notes, and results.

A view stands for an object of the analysis, such as `Responses` or `Stations`. Its attributes and
cached properties are those of the batch, worked out once for all, and cut down to the design's own
row when they are read. Its methods and plain properties run on those.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from types import FunctionType
from typing import Any, cast

import numpy as np

from shaftopt.analysis.responses import Responses
from shaftopt.analysis.stacking import at_point, one_rotor, rebuilt
from shaftopt.study.model.study import Study

_Cut = Callable[["_Design"], Any]  # gives one design's share of something in the batch
_RECORDS = ("shaftopt.study", "shaftopt.catalog")  # whose numbers are plain in a single study


def each_design(batch: Responses, studies: Sequence[Study]) -> list[Responses]:
    """The responses of each of the `studies` of a `stack`, as if it had been judged alone."""
    cuts = _Cuts(batch)
    return [cast(Responses, _Design(cuts, *each).view(batch)) for each in enumerate(studies)]


class _Cuts:
    """How each thing that has been asked for is cut, which is the same for every design."""

    def __init__(self, batch: Responses) -> None:
        self.batch = batch
        self.one_shaft = one_rotor(batch.study)
        self.of_shape: dict[Hashable, tuple[Any, ...]] = {}  # kept only for `one_shaft`
        self._known: dict[Hashable, _Cut] = {}

    def of(self, key: Hashable, find: Callable[..., Any], *arguments: Any) -> _Cut:
        if key not in self._known:
            value = find(*arguments)
            self._known[key] = self._cut(value) or (lambda design: value)
        return self._known[key]

    def _cut(self, value: Any) -> _Cut | None:
        """None for what is the same in every design."""
        if value is self.batch.study:
            return lambda design: design.study
        if isinstance(value, np.ndarray):
            if value.ndim < 2 or value.shape[-2] == 1 or not value.size:
                return None
            # Another axis there would be cut in silence whenever it had as many entries.
            assert value.shape[-2] == self.batch.designs.count, "designs must be second last"
            return lambda design: value[design.row]
        if isinstance(value, tuple | list | dict):
            return rebuilt(value, self._cut)
        if type(value).__module__.startswith(_RECORDS):
            record = at_point(value)
            return None if record is None else lambda design: record(design.index)
        if type(value).__module__.startswith("shaftopt."):
            return lambda design: design.view(value)
        return None


class _Design:
    def __init__(self, cuts: _Cuts, index: int, study: Study) -> None:
        self.cuts, self.index, self.study = cuts, index, study
        self.row = np.s_[..., index : index + 1, :]
        self._views: dict[int, _View] = {}

    def view(self, whole: Any) -> "_View":
        if id(whole) not in self._views:
            self._views[id(whole)] = _View(whole, self)
        return self._views[id(whole)]


class _View:
    count = 1  # of `Designs`

    def __init__(self, whole: Any, design: _Design) -> None:
        self._whole, self._design = whole, design

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return type(self._whole)

    def __getattr__(self, name: str) -> Any:
        whole, design = self._whole, self._design
        if isinstance(member := getattr(type(whole), name, None), FunctionType | property):
            value = member.__get__(self)
        else:
            value = design.cuts.of((id(whole), name), getattr, whole, name)(design)
        vars(self)[name] = value
        return value

    def __copy__(self) -> "_View":
        return _View(self._whole, self._design)

    def share_of(self, function: Callable[[Responses], Any]) -> Any:
        return self._design.cuts.of(function, function, self._whole)(self._design)

    def of_shape(self, function: Callable[[Any], Iterable[Any]]) -> tuple[Any, ...]:
        known = self._design.cuts.of_shape if self._design.cuts.one_shaft else {}
        if function not in known:
            known[function] = tuple(function(self))
        return known[function]
