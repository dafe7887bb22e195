"""Reads a plain command line without typer's validation, which takes 0.1 s to import pydantic.

The flags, types and ranges are those that the command declares to typer. Whatever is not plainly
valid is left to typer: help, completion, mistakes and unusual spellings.
"""

import inspect
import os
import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, get_args

import typer


def arguments(function: Callable[..., None], words: Sequence[str]) -> dict[str, Any] | None:
    """The arguments that the words after a command's name give it, or None if typer must read them.

    The command takes one positional argument, and options.
    """
    if sys.platform == "win32":  # there typer expands "~", variables and wildcards
        return None
    alone = typer.Typer(add_completion=False)
    alone.command()(function)
    positional, *options = typer.main.get_command(alone).params
    names = {flag: option.name for option in options for flag in option.opts}
    parameters = inspect.signature(function).parameters
    found: dict[str, Any] = {}
    rest = iter(words)
    for word in rest:
        is_flag = word.startswith("-")
        if (name := names.get(word) if is_flag else positional.name) is None:
            return None
        hint, declared = get_args(parameters[name].annotation)
        kinds = get_args(hint) or (hint,)
        if bool in kinds:
            found[name] = True
        elif (value := _value(next(rest, "") if is_flag else word, kinds, declared)) is None:
            return None
        elif list[str] in kinds:
            found.setdefault(name, []).append(value)
        elif name in found:
            return None
        else:
            found[name] = value
    return found if positional.name in found else None


def _value(typed: str, kinds: tuple[Any, ...], declared: Any) -> str | int | Path | None:
    if not typed or not typed.isprintable():
        return None
    if str in kinds or list[str] in kinds:
        return typed
    if Path in kinds and (os.access(typed, os.R_OK) or not os.path.exists(typed)):
        return Path(typed)
    if int in kinds and re.fullmatch("[0-9]{1,9}", typed) and declared.max is None:
        return int(typed) if declared.min is None or declared.min <= int(typed) else None
    return None
