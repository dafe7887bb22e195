"""The study at each point of a sweep, read for many points at once where they read alike."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple, cast

from shaftopt.analysis.stacking import each_point, stack, structure
from shaftopt.checks.batches import Batch, of_stack
from shaftopt.errors import InputError
from shaftopt.explore.sweep.plan import Input, Point, own_material
from shaftopt.study.edit import with_values
from shaftopt.study.model.study import Study
from shaftopt.study.parsing.columns import Diverges, Typed


class Group(NamedTuple):
    """Points that were read together. With more than one, numbers of the study may be `Column`s."""

    points: list[int]
    study: Study | InputError  # an error is that of one point
    structure: Hashable = None  # None unless it can be stacked


class Stack(NamedTuple):
    """Groups of one structure, which are judged together."""

    groups: list[Group]

    @property
    def points(self) -> list[int]:
        return [index for group in self.groups for index in group.points]

    def batches(self, whole: bool) -> Iterator[Batch]:
        """Its points, judged. For `whole`, see `of_stack`."""
        return of_stack(stack(*self._studies()), self.points, whole)

    def studies(self) -> dict[int, Study]:
        """The study at each of its points."""
        return dict(zip(self.points, chain(*map(each_point, *self._studies())), strict=True))

    def _studies(self) -> tuple[list[Study], list[int]]:
        return [cast(Study, g.study) for g in self.groups], [len(g.points) for g in self.groups]


def stacks(read: Iterable[Group]) -> list[Stack]:
    """Of the groups that can be stacked."""
    found: dict[Hashable, Stack] = {}
    for group in read:
        if group.structure is not None:
            found.setdefault(group.structure, Stack([])).groups.append(group)
    return list(found.values())


def changed(study: Study, inputs: Sequence[Input], point: Point, shared: bool = False) -> Study:
    """The study at a point. For `shared`, see `read_shaft`."""
    values = {
        each.address: own_material(study, typed) if each.name == "material" else typed
        for each, typed in zip(inputs, point, strict=True)
        if typed is not None
    }
    return with_values(study, values, shared)


def groups(
    study: Study, inputs: Sequence[Input], points: Sequence[Point], together: bool = True
) -> Iterator[Group]:
    """Every point once. A study that is not to be stacked, or cannot be, always has one point."""
    by_words: dict[Hashable, list[int]] = {}
    numeric = [each.address.numeric for each in inputs]
    for index, point in enumerate(points):
        words = tuple(map(_words, numeric, point)) if together else index
        by_words.setdefault(words, []).append(index)
    waiting = list(by_words.values())[:: 1 if together else -1]
    while waiting:
        own = waiting.pop()
        columns = zip(*(points[index] for index in own), strict=True)
        try:
            read = changed(study, inputs, tuple(map(_together, columns)), shared=together)
            if together and not read.variables:
                yield Group(own, read, structure(read))
            elif len(own) == 1:
                yield Group(own, read)
            else:
                waiting += ([index] for index in own)
        except Diverges as diverges:
            parts: dict[Hashable, list[int]] = {}
            for index, label in zip(own, diverges.labels, strict=True):
                parts.setdefault(label, []).append(index)
            waiting += parts.values()
        except Exception as error:  # a refusal, or an operation that columns lack
            if len(own) > 1:
                waiting += ([index] for index in own)
            elif isinstance(error, InputError):
                yield Group(own, error)
            else:
                raise


def _words(numeric: bool, typed: Any) -> tuple[Any, str | None]:
    """What must be the same in a group: the type of a value that may be a number, or else all."""
    return (type(typed), None if numeric and type(typed) in (str, float, int) else repr(typed))


def _together(values: Sequence[Any]) -> Any:
    return values[0] if values.count(values[0]) == len(values) else Typed(values)
