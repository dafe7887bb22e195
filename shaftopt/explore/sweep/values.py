"""The values that one input of a sweep takes: a list, a range, or a list of both."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from shaftopt import input_limits
from shaftopt.arrays import Array
from shaftopt.errors import InputError
from shaftopt.frozen import frozen
from shaftopt.study.edit import Address
from shaftopt.study.parsing.values import cycles_of, read_value, switch
from shaftopt.study.schema.declarations import Key
from shaftopt.study.schema.keys import STUDY
from shaftopt.text import ValidationError, quote
from shaftopt.units.numerals import leading, normalise, unsigned
from shaftopt.units.quantities import Quantity, quantity

_FORMS = 'Write a range as "600 rpm..1800 rpm:5", or a list as "0.2 deg,0.3 deg".'


@frozen
class Span:
    """A range, in the unit in which it was typed."""

    low: float
    high: float
    unit: str
    whole: bool  # it counts something

    def levels(self, count: int) -> list[Any]:
        numbers = np.linspace(self.low, self.high, count)
        numbers[np.abs(numbers) < 1e-13 * abs(self.high - self.low)] = 0.0
        if self.whole and not np.allclose(numbers, numbers.round(), rtol=0, atol=1e-9):
            raise ValidationError(
                "has steps that are not whole numbers. Change the count, or list them."
            )
        return self._typed(numbers)

    def at(self, fractions: Array) -> list[Any]:
        """Values from fractions in [0, 1), evenly."""
        low, high = sorted((self.low, self.high))
        numbers = low + fractions * (high - low + self.whole)
        return self._typed(np.floor(numbers) if self.whole else numbers)

    def _typed(self, numbers: Array) -> list[Any]:
        if self.whole:
            return [round(number) for number in numbers.tolist()]
        texts = (f"{number:.12g}" for number in numbers.tolist())
        return [f"{text} {self.unit}" if self.unit else float(text) for text in texts]


def key_of(target: Address) -> Key:
    key = Key("table", "", table=STUDY)
    for step in target.path:
        if isinstance(step, str) and key.table:
            key = key.table.keys[step]
    return key


def kind_of(target: Address) -> str:
    """The kind of quantity that a numeric address takes."""
    return "number" if target.kind == "integer" else target.kind


def read_values(target: Address, given: Any) -> list[Any] | Span:
    """Each value as a study would state it; a `Span` for a range with no count.

    What cannot be read is refused. A value that reads but makes no sense, such as a negative
    speed, is left for its point to report.
    """
    try:
        return _values(target, given)
    except ValidationError as error:
        raise InputError(f"{target} = {quote(given)} {error}") from None


def _values(target: Address, given: Any) -> list[Any] | Span:
    if isinstance(given, str):
        items: list[Any] = _split(given, target)
    elif isinstance(given, Iterable) and not isinstance(given, dict | set):
        items = [item.tolist() if hasattr(item, "tolist") else item for item in given]
    else:
        raise ValidationError(f"is not a range or a list. {_FORMS}")
    if not items or "" in items:
        raise ValidationError(f"lacks a value. {_FORMS}")
    values: list[Any] = []
    for item in items:
        if not (isinstance(item, str) and ".." in item):
            values.append(_checked(target, item))
            continue
        span, count = _range(target, item)
        if count is None and len(items) > 1:
            raise ValidationError(f"has a range with no count in a list. {_FORMS}")
        if count is None:
            return span
        if len(values) + count > input_limits.MAX_SWEEP_POINTS:
            raise ValidationError(
                f"has more than the {input_limits.MAX_SWEEP_POINTS:,} points a sweep may have."
            )
        values += span.levels(count)
    return values


def _split(text: str, target: Address) -> list[str]:
    """Items between semicolons, or else between the commas that are not decimal marks."""
    mark = ";" if ";" in text else ","
    pieces = re.split(rf"{mark}(?![^\[\]]*\])", text) if "]" in text else text.split(mark)
    if mark == ";" or len(pieces) == 1 or not target.numeric or "]" in text:
        return [piece.strip() for piece in pieces]
    if ".." in text and text.count("..") == 1 and not re.search(r":\s*\d+\s*,|,\s", text):
        head = text.partition("..")[0].rpartition(",")[0]
        if not head or _is_bare(head):  # one range, with decimal commas
            return [text.strip()]
    if kind_of(target) in ("number", "per_length"):
        return _bare_numbers(text, pieces)
    items = [pieces[0]]
    for piece in pieces[1:]:
        if _is_bare(items[-1]) and piece[:1].isdigit():
            items[-1] += f",{piece}"
        else:
            items.append(piece)
    if len(items) == 1 or any(item.count(",") > 1 for item in items):
        raise ValidationError(
            "is ambiguous: a comma may separate two values, mark thousands or mark decimals. Give "
            'each value its unit ("600 rpm,900 rpm"), and write 1750 or 1.75 for 1,750.'
        )
    return [item.strip() for item in items]


def _bare_numbers(text: str, pieces: list[str]) -> list[str]:
    items = [piece.strip() for piece in pieces]
    tight = re.search(r"\d,\d", text) and "." not in text.replace("..", "")
    ambiguous = re.search(r",\s|,0\d", text) or re.fullmatch(r"\s*\d{1,3},\d{3}\s*", text)
    if tight and (ambiguous or ".." in text or len(set(items)) < len(items)):
        raise ValidationError(
            "is ambiguous: a comma may separate two values or mark decimals. "
            'Write decimals with a point, or separate the values with semicolons ("1,5; 2,5").'
        )
    return items


def _is_bare(text: str) -> bool:
    try:
        numeral = leading(unsigned(normalise(text))[1])
    except ValidationError:
        return True
    return numeral is not None and not numeral.rest


def _range(target: Address, text: str) -> tuple[Span, int | None]:
    if not target.numeric:
        raise ValidationError("is a range, but this key is not a number. List its values.")
    ends, colon, count = (part.strip() for part in text.partition(":"))
    if colon and not (re.fullmatch(r"[0-9]{1,12}", count) and int(count) > 1):
        raise ValidationError(f"needs a count of 2 or more after its colon. {_FORMS}")
    first, _, last = (part.strip() for part in ends.partition(".."))
    if last.startswith(".") or ".." in last:
        raise ValidationError(f"needs exactly two dots between its ends. {_FORMS}")
    counted = key_of(target).counts and cycles_of(last) is not None
    if counted:
        first, last = (str(cycles_of(end) or end) for end in (first, last))
        target = replace(target, kind="number")
    high = _quantity(target, last)
    low = _quantity(target, f"{first} {high.unit}" if _is_bare(first) else first)
    if low.value == high.value:
        raise ValidationError("begins where it ends. Widen it, or give the one value.")
    whole = target.kind == "integer"
    if whole and (low.value % 1 or high.value % 1):
        raise ValidationError("must begin and end on whole numbers.")
    unit, size = ("", 1.0) if kind_of(target) == "number" else (high.unit, high.factor)
    span = Span(low.value / size, high.value / size, "cycles" if counted else unit, whole)
    return span, int(count) if colon else None


def _quantity(target: Address, typed: Any) -> Quantity:
    try:
        return quantity(typed, kind_of(target))
    except ValidationError as error:
        raise ValidationError(f"has {quote(typed)}, which {error}") from None


def _checked(target: Address, item: Any) -> Any:
    key = key_of(target)
    if key.max_items and isinstance(item, str) and item.startswith("[") and item.endswith("]"):
        item = [part.strip('"') for part in _split(item[1:-1], target)]
    if key.max_items and isinstance(item, list | tuple):
        return [_one(target, key, part) for part in item]
    return _one(target, key, item)


def _one(target: Address, key: Key, item: Any) -> Any:
    if not isinstance(item, str | int | float):
        raise ValidationError(f"has {quote(item)}, which is not text, a number, true or false.")
    if key.named:
        return str(item)
    if key.table and not key.switch:
        raise ValidationError("cannot stand for a table. Vary one of its keys.")
    if key.table and switch(item) is None:
        raise ValidationError(f"has {quote(item)}, which must be true or false.")
    if key.follows and isinstance(item, str) and _names_something(item):
        return item
    try:
        return read_value(replace(key, follows=""), item).typed
    except ValidationError as error:
        if not target.numeric:
            raise ValidationError(f"has {quote(item)}, which {error}") from None
    _quantity(target, item)
    return item


def _names_something(text: str) -> bool:
    """Whether it is a reference, such as "A + 20 mm" or "2nd gear + 5 mm", and no quantity."""
    return not re.match(r"[Øø⌀+-]? ?[.,]?\d", normalise(text)) or bool(re.search(" [+-] ", text))


def read_vary(options: list[str]) -> dict[str, str]:
    """
    >>> read_vary(["speed = 600 rpm,900 rpm"])
    {'speed': '600 rpm,900 rpm'}
    """
    varied: dict[str, str] = {}
    for option in options:
        key, _, values = (part.strip() for part in option.rpartition("="))
        if not key:
            raise InputError(
                f'--vary {quote(option)} needs a key and values: "speed=600 rpm..1800 rpm:5".'
            )
        if key in varied:
            raise InputError(f"{quote(key)} is varied twice. Give its values once.")
        varied[key] = values
    return varied
