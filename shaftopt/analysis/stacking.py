"""Many studies that differ only in their numbers, as one study whose numbers are columns."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any, TypeVar

import numpy as np

from shaftopt.study.model.study import Study
from shaftopt.study.parsing.columns import Column, Diverges, Typed

_Given = TypeVar("_Given")

_NOT_JUDGED = {"document", "source", "warnings", "assumptions"}
_SPEEDS = {"speed", "speed_range"}
# The other fields of a study, a load case and a part that change neither mass nor stiffness.
_LOADS_AND_LIMITS = {
    *("service_factor", "limits", "fatigue", "keys", "cost", "factor"),
    *("share", "torque", "fx", "fy", "fz", "my", "mz", "max_slope", "max_deflection"),
}


@cache
def _judged(kind: Any) -> tuple[str, ...]:
    """The fields of a record that bear on a verdict; none for any other type."""
    names = [field.name for field in fields(kind)] if is_dataclass(kind) else []
    skipped = _NOT_JUDGED | ({"text"} if kind is Study else set())
    return tuple(name for name in names if name not in skipped)


def structure(value: Any) -> Hashable:
    """All of a study but its numbers, of which only whether they are zero counts.

    Studies of one structure can be stacked. A `Column` that is zero at only some points diverges,
    and so does a text that the study keeps as it was typed.
    """
    kind: Any = type(value)
    if kind is Typed:
        raise Diverges(value.values)
    if isinstance(value, float):
        return float, bool(value)
    if names := _judged(kind):
        return kind, *[structure(getattr(value, name)) for name in names]
    return tuple(map(structure, value)) if kind is tuple else value


def one_rotor(stacked: Any, one_speed: bool = False) -> bool:
    """Whether stacked studies differ only in loads, limits and, unless `one_speed`, speeds."""
    kind: Any = type(stacked)
    if names := _judged(kind):
        free = _LOADS_AND_LIMITS if one_speed else _LOADS_AND_LIMITS | _SPEEDS
        return all(one_rotor(getattr(stacked, n), one_speed) for n in names if n not in free)
    if kind is tuple:
        return all(one_rotor(each, one_speed) for each in stacked)
    return kind is not np.ndarray


def stack(studies: Sequence[Study], counts: Sequence[int]) -> Study:
    """One study for fixed studies of one structure, each of which stands for so many points.

    Judge it on `np.zeros((sum(counts), 0))`. The points keep their documents and warnings.
    """
    stacked: Study = _stack(studies, counts)
    return replace(stacked, document={}, warnings=())


def _stack(values: Sequence[Any], counts: Sequence[int]) -> Any:
    first = values[0]
    kind: Any = type(first)
    if names := _judged(kind):
        inner = {name: _stack([getattr(each, name) for each in values], counts) for name in names}
        return replace(first, **inner)
    if kind is tuple:
        return tuple(_stack(each, counts) for each in zip(*values, strict=True))
    if not isinstance(first, float):
        return first
    if Column not in map(type, values):
        same = values.count(first) == len(values)
        return first if same else np.repeat(values, counts)[:, None]
    pairs = zip(values, counts, strict=True)
    column = np.concatenate([v.values if type(v) is Column else np.full(n, v) for v, n in pairs])
    return column[:, None] if (column != column[0]).any() else float(column[0])


def each_point(value: _Given, count: int) -> list[_Given]:
    """A study, or a piece of one, at each of so many points that were read or stacked together."""
    own = at_point(value)
    return [value] * count if own is None else list(map(own, range(count)))


def at_point(value: Any) -> Callable[[int], Any] | None:
    """What gives `each_point` by its number. None if the value is the same at them all.

    >>> at_point({"speed": Typed(["5 rpm", "6 rpm"]), "at": (0.0, np.array([[1.0], [2.0]]))})(1)
    {'speed': '6 rpm', 'at': (0.0, 2.0)}
    """
    kind: Any = type(value)
    if kind is Typed:
        return list(value.values).__getitem__
    if kind is Column or kind is np.ndarray:
        return list(np.ravel(value.values if kind is Column else value).tolist()).__getitem__
    if is_dataclass(value):
        own = rebuilt({each.name: getattr(value, each.name) for each in fields(kind)}, at_point)
        return own and (lambda index: kind(**own(index)))
    return rebuilt(value, at_point) if isinstance(value, tuple | list | dict) else None


def rebuilt(
    items: Any, maker: Callable[[Any], Callable[[_Given], Any] | None]
) -> Callable[[_Given], Any] | None:
    """What copies a tuple, list or dict, and makes anew each item for which `maker` gives a
    function. None if it gives none."""
    pairs = items.items() if isinstance(items, dict) else enumerate(items)
    makers = [(key, make) for key, item in pairs if (make := maker(item))]
    opened, closed = dict if isinstance(items, dict) else list, getattr(items, "_make", type(items))

    def copied(given: _Given) -> Any:
        found: Any = opened(items)
        for key, make in makers:
            found[key] = make(given)
        return closed(found)

    return copied if makers else None
