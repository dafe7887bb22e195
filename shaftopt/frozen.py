"""Frozen dataclasses that are quick to define.

`dataclass` compiles each method of each class whenever a module is imported, and a command imports
about a hundred records. Equality, hash and repr need no code of their own.
"""

from dataclasses import dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

_Record = TypeVar("_Record")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(kind: type[_Record]) -> type[_Record]:
    """As `@dataclass(frozen=True)`, except that a repr which the class inherits is kept.

    >>> @frozen
    ... class Point:
    ...     x: float
    ...     label: str = field(default="", compare=False, repr=False)
    >>> Point(1.0, "a"), len({Point(1.0, "a"), Point(1.0, "b"), Point(2.0)})
    (Point(x=1.0), 2)
    """
    made: Any = dataclass(frozen=True, eq=False, repr=False)(kind)
    compared = [each.name for each in fields(made) if each.compare]

    def values(record: object) -> tuple[Any, ...]:
        return tuple([getattr(record, name) for name in compared])

    def equal(record: object, other: object) -> Any:
        return values(record) == values(other) if type(other) is type(record) else NotImplemented

    made.__eq__, made.__hash__ = equal, lambda record: hash(values(record))
    if made.__repr__ is object.__repr__:
        made.__repr__ = _text
    return kind


def _text(record: Any) -> str:
    shown = (f"{each.name}={getattr(record, each.name)!r}" for each in fields(record) if each.repr)
    return f"{type(record).__qualname__}({', '.join(shown)})"
