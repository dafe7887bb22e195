"""`frozen` against its peer, the standard library's frozen dataclass."""

import copy
import dataclasses
import inspect
import pickle

import pytest

from shaftopt.frozen import frozen


def positive(record):
    if record.a <= 0:
        raise TypeError("a must be positive")


@frozen
class Ours:
    a: int
    b: str = "b"
    c: list = dataclasses.field(default_factory=list)

    __post_init__ = positive


@dataclasses.dataclass(frozen=True)
class Theirs:
    a: int
    b: str = "b"
    c: list = dataclasses.field(default_factory=list)

    __post_init__ = positive


def outcome(kind, given, named):
    try:
        return list(vars(kind(*given, **named)).items())
    except TypeError:
        return "refused"


@pytest.mark.parametrize("given", [(), (1,), (-1,), (1, "x"), (1, "x", [2]), (1, "x", [2], 3)])
@pytest.mark.parametrize("named", [{}, {"a": 5}, {"c": [7], "b": "y"}, {"d": 0}, {"self": 0}])
def test_it_takes_and_refuses_the_same_arguments(given, named):
    assert outcome(Ours, given, named) == outcome(Theirs, given, named)


@pytest.mark.parametrize("kind", [Ours, Theirs])
def test_it_is_frozen_and_can_be_copied_and_extended(kind):
    record = kind(1)
    for change in (lambda: setattr(record, "a", 2), lambda: delattr(record, "a")):
        with pytest.raises(dataclasses.FrozenInstanceError):
            change()
    assert record.c is not kind(1).c
    assert dataclasses.replace(record, b="z") == kind(1, "z")
    assert pickle.loads(pickle.dumps(record)) == copy.deepcopy(record) == record
    assert list(inspect.signature(kind).parameters) == ["a", "b", "c"]
    longer = dataclasses.make_dataclass("Longer", [("d", int, 4)], bases=(kind,), frozen=True)
    assert dataclasses.astuple(longer(1)) == (1, "b", [], 4)
    plain = type("Plain", (kind,), {})(1)
    plain.note = "kept"
    assert (plain.a, plain.note) == (1, "kept")
