"""Comparing and quoting what people type."""

import difflib
import json
import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

_DASHES = dict.fromkeys(map(ord, "−–‒‐‑﹣－"), "-")
CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")  # or half of a surrogate pair


class ValidationError(ValueError):
    """Why one value cannot be used, worded to follow the value: `has no unit. Write ...`."""


def plain_dashes(text: str) -> str:
    return text.translate(_DASHES)


@lru_cache(maxsize=4096)
def fold(word: str) -> str:
    """A key or a choice, whatever its letter case and separators.

    >>> fold("Pitch Diameter"), fold("von-Mises"), fold("−X")
    ('pitch_diameter', 'von_mises', '-x')
    """
    word = plain_dashes(word).strip().casefold()
    return word[:1] + re.sub(r"[\s_-]+", "_", word[1:])


@lru_cache(maxsize=4096)
def tidy(name: str) -> str:
    """A name with composed accents and single spaces."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def nearest(word: str, known: Iterable[str]) -> str | None:
    by_fold = {fold(each): each for each in known}
    wanted = fold(word[:80])
    close = difflib.get_close_matches(wanted, by_fold, n=1, cutoff=0.6)
    return by_fold[close[0]] if close else None


def suggest(word: str, known: Iterable[str], noun: str = "names") -> str:
    """A sentence that offers the nearest of `known`, or else lists them."""
    known = list(known)
    if match := nearest(word, known):
        return f'Did you mean "{match}"?'
    if not known:
        return f"There are no {noun}."
    return f"The {noun} are: {', '.join(known[:40])}{', ...' if len(known) > 40 else ''}."


def either(words: Iterable[str], joint: str = "or") -> str:
    *most, last = words
    return f"{', '.join(most)} {joint} {last}" if most else last


@lru_cache(maxsize=1024)
def _quoted(text: str) -> str:
    text = "".join(c if c.isprintable() or c.isspace() else ascii(c)[1:-1] for c in text)
    literal = '"' in text and "'" not in text and text.isprintable()
    return f"'{text}'" if literal else json.dumps(text, ensure_ascii=False)


def quote(value: object, depth: int = 2) -> str:
    """Any value, short, as TOML would spell it.

    >>> quote({"min": "20 mm", "max": [True, 1.5]})
    '{ min = "20 mm", max = [true, 1.5] }'
    """
    if isinstance(value, str):
        return _quoted(value if len(value) <= 60 else value[:57] + "...")
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, int) and abs(value) > 10**30:
        return "a huge number"
    if isinstance(value, Mapping):
        if not depth or len(value) > 5:
            return "{ ... }"
        pairs = (
            f"{quote(key, 0).strip(chr(34))} = {quote(each, depth - 1)}"
            for key, each in value.items()
        )
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list | tuple):
        if not depth:
            return "[...]"
        items = [quote(each, depth - 1) for each in value[:5]] + ["..."] * (len(value) > 5)
        return f"[{', '.join(items)}]"
    return str(value)[:60]
