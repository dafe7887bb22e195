"""Frozen dataclasses that are quick to define.

`dataclass` compiles each method of each class whenever a module is imported. A command imports
about a hundred records, which took a fifth of its start. These methods need no code of their own.
"""

from collections.abc import Callable
from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields
from inspect import Parameter, Signature
from typing import Any, TypeVar, dataclass_transform

_Record = TypeVar("_Record")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(kind: type[_Record]) -> type[_Record]:
    """As `@dataclass(frozen=True)`, except that a repr which the class inherits is kept.

    Each field is an ordinary argument of the class, which extends no other dataclass.

    >>> @frozen
    ... class Point:
    ...     x: float
    ...     label: str = field(default="", compare=False, repr=False)
    >>> Point(1.0, "a"), len({Point(1.0, "a"), Point(1.0, "b"), Point(2.0)})
    (Point(x=1.0), 2)
    """
    kind.__doc__ = kind.__doc__ or kind.__name__  # or `dataclass` would take long to write one
    made: Any = dataclass(init=False, eq=False, repr=False)(kind)
    made.__dataclass_params__.frozen = True
    compared = [each.name for each in fields(made) if each.compare]

    def values(record: object) -> tuple[Any, ...]:
        return tuple([getattr(record, name) for name in compared])

    def equal(record: object, other: object) -> Any:
        return values(record) == values(other) if type(other) is type(record) else NotImplemented

    def change(record: object, name: str, *value: object) -> None:
        if type(record) is made or name in made.__dataclass_fields__:
            raise FrozenInstanceError(f"cannot {'assign to' if value else 'delete'} field {name!r}")
        (object.__setattr__ if value else object.__delattr__)(record, name, *value)

    made.__init__, made.__setattr__, made.__delattr__ = _init(made), change, change
    made.__eq__, made.__hash__ = equal, lambda record: hash(values(record))
    if made.__repr__ is object.__repr__:
        made.__repr__ = _text
    return kind


def _init(kind: Any) -> Callable[..., None]:
    defaults = {each.name: each.default for each in fields(kind)}
    factories = {f.name: f.default_factory for f in fields(kind) if f.default is MISSING}
    names, signature = tuple(defaults), _signature(kind)
    finish = getattr(kind, "__post_init__", None)
    assert all(each.init and not each.kw_only for each in fields(kind))

    def __init__(self: object, /, *given: Any, **named: Any) -> None:
        state = defaults.copy()
        if given:
            state.update(zip(names, given, strict=False))
        state.update(named)
        wrong = len(given) > len(names) or len(state) > len(names)
        for name, factory in factories.items():
            if state[name] is MISSING:
                wrong |= factory is MISSING
                state[name] = None if factory is MISSING else factory()
        if wrong or (given and named and not named.keys().isdisjoint(names[: len(given)])):
            signature.bind(self, *given, **named)  # which raises the `TypeError` that says why
        object.__setattr__(self, "__dict__", state)
        if finish:
            finish(self)

    __init__.__signature__ = signature  # type: ignore[attr-defined]
    return __init__


def _signature(kind: Any) -> Signature:
    parameters = [Parameter("self", Parameter.POSITIONAL_ONLY)]
    for each in fields(kind):
        default = each.default if each.default_factory is MISSING else each.default_factory()
        default = Parameter.empty if default is MISSING else default
        parameters.append(
            Parameter(
                each.name, Parameter.POSITIONAL_OR_KEYWORD, default=default, annotation=each.type
            )
        )
    return Signature(parameters, return_annotation=None)


def _text(record: Any) -> str:
    shown = (f"{each.name}={getattr(record, each.name)!r}" for each in fields(record) if each.repr)
    return f"{type(record).__qualname__}({', '.join(shown)})"
