"""How a key and a table of a study file are declared. `keys.py` holds the declarations."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from shaftopt import input_limits
from shaftopt.frozen import frozen


@frozen
class Range:
    """The SI values that make sense, and that rule in words."""

    rule: str
    low: float = -math.inf
    high: float = math.inf
    open_low: bool = False
    open_high: bool = False

    def holds(self, value: float) -> bool:
        above = value > self.low if self.open_low else value >= self.low
        return above and (value < self.high if self.open_high else value <= self.high)


ANY = Range("finite")
POSITIVE = Range("above zero", 0.0, open_low=True)
SIZE = Range("above zero", input_limits.LEAST_SIZE)
NOT_NEGATIVE = Range("zero or more", 0.0)
AT_LEAST_ONE = Range("at least 1", 1.0)
BELOW_ONE = Range("at least 0 and below 1 (0.2 means 20%)", 0.0, 1.0, open_high=True)
UP_TO_ONE = Range("from 0 to 1", 0.0, 1.0)
RELIABILITY = Range("a fraction below 1 (0.99 means 99%)", 0.0, 1.0, True, True)


@dataclass(frozen=True, eq=False)
class Key:
    """One key.

    `kind` is a kind of quantity, or "number", "integer", "boolean", "text", "choice", "table" or
    "settings" (a table from addresses to values).
    """

    kind: str
    help: str
    range: Range = ANY
    default: Any = None  # as it would be typed
    required: bool = False
    choices: tuple[str, ...] = ()  # of a "choice"; beside any other kind, words it also takes
    table: "Table | None" = None
    switch: bool = False  # true and false will also do
    named: bool = False  # a table for which a library name will also do
    max_items: int = 0  # above zero: a list, of at most so many
    single: bool = False  # one item in place of that list stays one item
    free: str = ""  # the kind of `Variable` that it may be
    follows: str = ""  # "position" or "diameter": what it may refer to
    load: bool = False  # a load case may set it
    counts: bool = False  # a number of cycles will also do, in place of a time
    prefix: str = ""  # letters that may stand before its number, as in "G6.3"
    unsupported: tuple[str, str] | None = None  # a pattern of values outside the model, and why


@dataclass(frozen=True, eq=False)
class Table:
    keys: Mapping[str, Key]
    exclusive: tuple[tuple[str, ...], ...] = ()  # of each group, one key at most
    needs: tuple[tuple[str, ...], ...] = ()  # of each group, one key at least
    unsupported: tuple[str, str] | None = None  # a pattern of keys outside the model, and why

    def excluded_by(self, key: str) -> list[str]:
        return [
            other for group in self.exclusive if key in group for other in group if other != key
        ]


def choice(help: str, *choices: str, default: bool = False) -> Key:
    """One of some words; with `default`, the first unless stated."""
    return Key("choice", help, default=choices[0] if default else None, choices=choices)
