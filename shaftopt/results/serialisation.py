"""Records to strict JSON values, and back."""

import json
import math
import types
import typing
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any

from shaftopt.errors import InputError

FORMAT = 1
_PLAIN = {str, int, bool, type(None)}
_ASCII = bytes(range(127))


def plain(value: Any) -> Any:
    """Dicts, lists, text and finite numbers; None stands for a number that is not finite."""
    kind: Any = type(value)
    if (names := _field_names(kind)) is not None:
        record = {}
        for name in names:  # most fields are plain already, and are spared a call
            own = type(each := getattr(value, name))
            ready = own in _PLAIN or (own is float and 0 < abs(each) < math.inf)
            record[name] = each if ready else plain(each)
        return record
    if isinstance(value, float):
        return float(value) + 0.0 if math.isfinite(value) else None
    if isinstance(value, (tuple, list)):
        return [plain(item) for item in value]
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return value


def json_text(record: Any, indent: int | None = None) -> str:
    """Plain values as strict JSON, in ASCII so that it survives any terminal.

    >>> json_text({"σ²": [1.5, None]})
    '{"\\\\u03c3\\\\u00b2":[1.5,null]}'
    """
    from pydantic_core import to_json  # many times as fast as `json`

    try:
        data = to_json(record, indent=indent, inf_nan_mode="null")
    except ValueError:  # half of a surrogate pair, as in the name of a file that is not UTF-8
        return json.dumps(record, indent=indent, allow_nan=False)
    for letter in set(data.translate(None, _ASCII).decode()):
        if not "\u0100" <= letter <= "\uffff":  # Python escapes the others as JSON does
            data = data.replace(letter.encode(), json.dumps(letter)[1:-1].encode())
    return data.decode().encode("ascii", "backslashreplace").decode()


@cache
def _field_names(kind: Any) -> tuple[str, ...] | None:
    """Those of a dataclass or a named tuple."""
    if is_dataclass(kind):
        return tuple(field.name for field in fields(kind))
    return getattr(kind, "_fields", None) if issubclass(kind, tuple) else None


_type_hints = cache(typing.get_type_hints)


def restore(kind: Any, value: Any) -> Any:
    """The inverse of `plain` for a record type. Unknown keys are passed over."""
    if isinstance(value, float | str) and kind in (float, str):
        return value
    options = typing.get_args(kind)
    if isinstance(kind, types.UnionType):
        return None if value is None else restore(options[0], value)
    if typing.get_origin(kind) is tuple:
        kinds = [options[0]] * len(value) if options[-1] is Ellipsis else options
        return tuple(restore(*pair) for pair in zip(kinds, value, strict=True))
    if isinstance(value, dict) and kind is not Any:
        hints = _type_hints(kind)
        return kind(**{key: restore(hints[key], v) for key, v in value.items() if key in hints})
    return math.nan if value is None and kind is float else value


@contextmanager
def opening(record: object, noun: str, keys: tuple[str, ...]) -> Iterator[None]:
    """Refuse a stored record that is too new, lacks one of `keys`, or cannot be restored."""
    error = f"This is not the result.json of {noun}"
    if not isinstance(record, Mapping):
        raise InputError(f"{error}. Give the object that json.load reads from that file.")
    version = record.get("format", FORMAT)
    if type(version) is not int or version < 1:
        raise InputError(f"{error}: its format is not a version number.")
    if version > FORMAT:
        raise InputError(
            f"This result has format {version}, newer than this release, "
            f"which reads format {FORMAT}. Upgrade shaftopt."
        )
    if missing := [key for key in ("format", *keys) if record.get(key) is None]:
        raise InputError(f"{error}: it has no {', '.join(missing)}.")
    try:
        yield
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise InputError(f"{error}, or it is damaged: {error}") from None
