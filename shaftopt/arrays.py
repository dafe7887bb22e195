"""Array types and helpers. Designs run along the second-last axis, places along the last."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Index = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Number = float | Array
Scalar = TypeVar("Scalar", bound=np.generic)


def columns(values: Iterable[Number]) -> Array:
    """Set numbers side by side. Each is a float, or a column with one row a design.

    >>> columns([1.0, np.array([[2.0], [3.0]])]).tolist()
    [[1.0, 2.0], [1.0, 3.0]]
    """
    items = list(values)
    if any(isinstance(item, np.ndarray) and item.ndim for item in items):
        return np.concatenate(np.broadcast_arrays(*map(np.atleast_2d, items)), axis=-1, dtype=float)
    return np.array([items], dtype=float)


def pick(values: Any, at: tuple[int, ...]) -> float:
    """One entry of a number or array, as if it were broadcast to the shape that `at` indexes."""
    if not isinstance(values, np.ndarray) or not values.ndim:
        return float(values)
    shape = values.shape
    if len(shape) == 3:  # the usual one, written out: a result picks hundreds
        cases, designs, places = shape
        return float(
            values.item(at[-3] * (cases > 1), at[-2] * (designs > 1), at[-1] * (places > 1))
        )
    if len(shape) == 2:
        return float(values.item(at[-2] * (shape[0] > 1), at[-1] * (shape[1] > 1)))
    tail = zip(at[len(at) - len(shape) :], shape, strict=True)
    return float(values.item(*[i * (n > 1) for i, n in tail]))


def rows_of(values: Any, rows: Index) -> Any:
    """Those of some designs. A number, None or a single row serves every design as it is."""
    several = isinstance(values, np.ndarray) and values.ndim > 1 and values.shape[-2] > 1
    return values.take(rows, axis=-2) if several else values


def distinct(values: NDArray[Scalar]) -> NDArray[Scalar]:
    """`np.unique` of numbers without NaN. That one imports `numpy.ma`, which takes 10 ms.

    >>> distinct(np.array([3, 1, 3])).tolist()
    [1, 3]
    """
    rising = np.sort(values, axis=None)
    return np.concatenate([rising[:1], rising[1:][rising[1:] != rising[:-1]]])


def as_keys(rows: Array) -> NDArray[np.void]:
    """Each row of a table as one item, which is equal for equal rows."""
    return np.ascontiguousarray(rows + 0.0).view(f"V{rows.shape[1] * rows.itemsize}").ravel()


def distinct_rows(values: Array) -> Array:
    """The first of each set of equal rows, in their order. `np.unique` takes ten times as long.

    >>> distinct_rows(np.array([[2.0, 1.0], [0.0, 1.0], [2.0, 1.0]])).tolist()
    [[2.0, 1.0], [0.0, 1.0]]
    """
    if not values.size:
        return values[:1]
    return (
        np.frombuffer(b"".join(dict.fromkeys(as_keys(values).tolist())))
        .reshape(-1, values.shape[1])
        .copy()
    )


def gather(values: NDArray[Scalar], index: Index) -> NDArray[Scalar]:
    """`values[..., b, index[b, j]]`; a single row of values serves every design."""
    rows, width = values.shape[-2:]
    if rows > 1:
        index = index + _row_starts(rows, width)
    return values.reshape(*values.shape[:-2], -1).take(index, axis=-1)


@lru_cache(maxsize=256)
def _row_starts(rows: int, width: int) -> Index:
    return np.arange(0, rows * width, width)[:, None]
