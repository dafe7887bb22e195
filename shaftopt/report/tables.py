"""CSV files for spreadsheets: units in the headings, and names that stay text."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np

from shaftopt.arrays import Array

Cells = Sequence[Any] | Array

_NUMBER = "%.12g"
_FORMULA = re.compile(r"[\t\r\n]|[\s\x00-\x1f\ufeff]*[=+\-@＝＋－＠]")
# A spreadsheet that splits on semicolons or tabs starts a new cell after each.
_INNER_FORMULA = re.compile(r"""([;\t\r\n][ "]*)(?=[=+\-@＝＋－＠])""")


def heading(name: str, unit: str = "") -> str:
    """
    >>> heading("mass", "kg"), heading("status")
    ('mass [kg]', 'status')
    """
    return f"{name} [{unit}]" if unit else name


def cell(value: Any) -> str:
    """A value as it is written. Text that a spreadsheet would run as a formula gets an apostrophe.

    >>> [cell(each) for each in (-1.5, "=1+1", None, float("nan"), True)]
    ['-1.5', "'=1+1", '', '', 'true']
    """
    if isinstance(value, str):
        return _as_text(value)
    if isinstance(value, float):
        return _NUMBER % (value + 0.0) if math.isfinite(value) else ""
    if value is None or isinstance(value, int):
        return "" if value is None else str(value).lower()
    return _as_text(str(value))


@lru_cache(maxsize=1024)
def _as_text(text: str) -> str:
    text = _INNER_FORMULA.sub(r"\1'", text)
    text = f"'{text}" if _FORMULA.match(text) else text
    return '"{}"'.format(text.replace('"', '""')) if re.search('[,"\r\n]', text) else text


def csv_pieces(headings: Sequence[str], blocks: Iterable[Iterable[Cells]]) -> Iterator[str]:
    """A CSV file, a block of rows at a time. Each block is given by its columns.

    It begins with a byte-order mark, without which Excel does not read it as UTF-8.
    """
    yield "\ufeff"
    for columns in chain([zip(headings)], blocks):
        yield "".join([",".join(row) + "\n" for row in zip(*map(_column, columns), strict=True)])


def to_csv(headings: Sequence[str], rows: Iterable[Iterable[Any]]) -> str:
    return "".join(csv_pieces(headings, [zip(*rows, strict=True)]))


def _column(values: Cells) -> list[str]:
    """A column of a sweep often has few different values, and each is spelt once."""
    if not isinstance(values, np.ndarray):
        return list(map(cell, values))
    levels, places = np.unique(values + 0.0, return_inverse=True)
    spelt = np.array((f"{_NUMBER} " * len(levels) % tuple(levels.tolist())).split(), dtype=object)
    cells: list[str] = np.where(np.isfinite(levels), spelt, "")[places].tolist()
    return cells
