"""One value of a document, checked against its key: a word, a quantity, or a free dimension."""

import math
import re
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from shaftopt import input_limits
from shaftopt.catalog import sizes
from shaftopt.frozen import frozen
from shaftopt.study.parsing import references
from shaftopt.study.parsing.columns import Column, Diverges, Typed
from shaftopt.study.schema.declarations import AT_LEAST_ONE, Key
from shaftopt.text import CONTROL, ValidationError, either, fold, nearest, quote, suggest, tidy
from shaftopt.units.quantities import quantity

_SWITCH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_SYNONYMS = {"x": "+x", "y": "+y", "z": "+z", "aluminum": "aluminium", "u_groove": "u"}
RANGE_KEYS = ("min", "max", "step", "sizes")


@frozen
class Free:
    """The values that a free dimension may take."""

    low: float
    high: float
    choices: tuple[float, ...] | None = None


class Count(float):
    """A number of cycles, where a time could have stood."""


class Value(NamedTuple):
    value: Any  # SI; a `Free`; or the text of a reference
    typed: Any  # as it goes into `Study.document`
    metric_score: int = 0
    warning: str = ""


def read_value(key: Key, typed: object) -> Value:
    """Raises `ValidationError`."""
    if isinstance(typed, Typed):
        return _column(key, typed)
    return _read_text(key, typed) if type(typed) is str else _read(key, typed)


def _column(key: Key, typed: Typed) -> Value:
    """Plain numbers in one system of units make a column. Any other value is read by itself."""

    def read(each: Hashable) -> tuple[Any, Hashable]:
        with suppress(ValidationError):
            found = read_value(key, each)
            if type(found.value) is float and not found.warning:
                return found.value, found.metric_score
        return None, (each,)

    numbers, labels = zip(*typed.mapped(read), strict=True)
    if len(set(labels)) > 1:
        raise Diverges(labels)
    return Value(Column(np.array(numbers)), typed, labels[0])


@lru_cache(maxsize=4096)
def _read_text(key: Key, typed: str) -> Value:
    return _read(key, typed)


def _read(key: Key, typed: object) -> Value:
    if key.switch or key.kind == "boolean":
        state = switch(typed)
        if state is not None:
            return Value(state, state)
        if key.kind == "boolean":
            raise ValidationError("must be true or false.")
    if key.choices and isinstance(typed, str) and (word := _word(typed, key.choices)):
        return Value(word, word)
    if isinstance(typed, str) and key.unsupported and re.search(key.unsupported[0], fold(typed)):
        raise ValidationError(f"is not supported. {key.unsupported[1]}")
    if key.kind == "choice":
        raise ValidationError(_not_a_choice(typed, key.choices, key.switch))
    if key.kind == "text":
        return _text(typed)
    if key.free and isinstance(typed, Mapping):
        return _range(key, typed)
    if key.free and isinstance(typed, list | tuple):
        return _listed(key, typed)
    if key.follows and isinstance(typed, str) and len(typed) <= input_limits.MAX_TEXT:
        try:
            quantity(typed, key.kind)
        except ValidationError:  # a reference, or an error: that shows once the names are known
            last = references.readings(typed)[-1]
            return Value(str(typed), str(typed), last.metric_score, last.warning)
    return _number(key, typed)


def switch(typed: object) -> bool | None:
    if isinstance(typed, bool):
        return typed
    return _SWITCH.get(typed.strip().lower()) if isinstance(typed, str) else None


@cache
def _by_fold(choices: tuple[str, ...]) -> dict[str, str]:
    known = {fold(choice): choice for choice in choices}
    known |= {word.replace("_", ""): choice for word, choice in known.items()}
    return known | {word: known[same] for word, same in _SYNONYMS.items() if same in known}


def _word(typed: str, choices: tuple[str, ...]) -> str | None:
    return _by_fold(choices).get(fold(typed[: input_limits.MAX_TEXT]))


def _not_a_choice(typed: object, choices: Sequence[str], or_switch: bool = False) -> str:
    match = nearest(typed, choices) if isinstance(typed, str) else None
    options = either([*map(quote, choices), *(["true", "false"] if or_switch else [])])
    return f"must be {options}." + (f' Did you mean "{match}"?' if match else "")


def _text(typed: object) -> Value:
    if isinstance(typed, int) and not isinstance(typed, bool) and abs(typed) < 10**9:
        typed = str(typed)
    if not isinstance(typed, str):
        raise ValidationError("must be text, in quotes.")
    if len(typed) > input_limits.MAX_TEXT:
        raise ValidationError(f"is longer than {input_limits.MAX_TEXT} characters.")
    text = tidy(typed)
    if not text:
        raise ValidationError("is empty. Fill it in, or leave the key out.")
    if CONTROL.search(text):
        raise ValidationError("holds a control character. Type it again.")
    return Value(text, text)


def _number(key: Key, typed: Any) -> Value:
    if key.counts and (cycles := cycles_of(typed)) is not None:
        return _count(typed, cycles)
    bare = typed
    if key.prefix and isinstance(typed, str):
        bare = re.sub(rf"(?i)^\s*{key.prefix}\s*", "", typed)
    found = quantity(bare, "number" if key.kind == "integer" else key.kind)
    value = found.value
    if key.kind == "integer":
        if value != int(value) or abs(value) > 1e9:
            raise ValidationError("must be a whole number, of at most nine digits.")
        value = int(value)
    if not key.range.holds(value):
        raise ValidationError(f"must be {key.range.rule}.")
    plain = str if isinstance(typed, str) else float if isinstance(typed, float) else int
    return Value(value, plain(typed), found.metric_score, found.warning)


def cycles_of(typed: object) -> object:
    """The number of a count such as "1e6 cycles", or a bare number; None for anything else."""
    if not isinstance(typed, str):
        return typed
    number = re.sub(r"(?i)\s*(cycles?|revs?|revolutions?)\s*$", "", typed)
    return number if number != typed or not re.search(r"[^\W\d_eEx]", typed) else None


def _count(typed: object, cycles: object) -> Value:
    found = _number(Key("number", "", AT_LEAST_ONE), cycles)
    return found._replace(
        value=Count(found.value), typed=str(typed) if isinstance(typed, str) else found.typed
    )


def _member(key: Key, label: str, typed: object) -> Value:
    try:
        return _number(key, typed)
    except ValidationError as error:
        raise ValidationError(f"has {label} {quote(typed)}, which {error}") from None


def _listed(key: Key, typed: Sequence[object]) -> Value:
    if not 0 < len(typed) <= input_limits.MAX_CHOICES:
        raise ValidationError(f"must list from 1 to {input_limits.MAX_CHOICES} choices.")
    members = [_member(key, "the choice", each) for each in typed]
    choices = tuple(sorted({member.value for member in members}))
    free = Free(choices[0], choices[-1], choices)
    return Value(
        free, [member.typed for member in members], members[0].metric_score, _warning(members)
    )


def _range(key: Key, typed: Mapping[Any, object]) -> Value:
    stated: dict[str, Any] = {}
    for name, each in typed.items():
        word = fold(name) if isinstance(name, str) else quote(name)
        if word not in RANGE_KEYS or word in stated:
            advice = suggest(word, RANGE_KEYS, "keys")
            raise ValidationError(f"has an unknown or repeated key, {quote(name)}. {advice}")
        stated[word] = each
    if "min" not in stated or "max" not in stated:
        raise ValidationError("needs both min and max.")
    if "step" in stated and "sizes" in stated:
        raise ValidationError("has both step and sizes. Keep one.")
    members = {
        name: _member(Key(key.kind, "") if name == "step" else key, f"{name} =", each)
        for name, each in stated.items()
        if name != "sizes"
    }
    low, high = members["min"].value, members["max"].value
    if low > high:
        raise ValidationError("has its min above its max. Swap them.")
    stated |= {name: member.typed for name, member in members.items()}
    choices: tuple[float, ...] | None = (low,) if low == high else None
    if "step" in stated:
        choices = _steps(low, high, members["step"].value)
    elif "sizes" in stated:
        stated["sizes"], choices = _stock(key, stated["sizes"], low, high)
    free = Free(choices[0], choices[-1], choices) if choices else Free(low, high)
    return Value(free, stated, members["max"].metric_score, _warning(list(members.values())))


def _steps(low: float, high: float, step: float) -> tuple[float, ...]:
    if step <= 0:
        raise ValidationError("must have a step above zero.")
    count = math.floor((high - low) / step + 1e-9) + 1
    if count > input_limits.MAX_CHOICES:
        raise ValidationError(
            f"makes {count} choices, and the limit is {input_limits.MAX_CHOICES}. "
            "Take a larger step, or leave it out for a continuous range."
        )
    return tuple(sorted({low, *(round(low + i * step, 14) for i in range(1, count))}))


def _stock(key: Key, typed: object, low: float, high: float) -> tuple[str, tuple[float, ...]]:
    if key.free not in ("diameter", "bore"):
        raise ValidationError("cannot take stock sizes, which are diameters. Use a step or a list.")
    series = _word(typed, sizes.SERIES) if isinstance(typed, str) else None
    if series is None:
        raise ValidationError(
            f"has sizes = {quote(typed)}, which {_not_a_choice(typed, sizes.SERIES)}"
        )
    if not (choices := sizes.between(series, low, high)):
        raise ValidationError(f"holds no {series} size. Widen the range.")
    return series, tuple(choices)


def _warning(members: list[Value]) -> str:
    return next((f"has {quote(m.typed)}, which {m.warning}" for m in members if m.warning), "")
