"""Affine arithmetic: quantities that are linear in the positions, up to a bounded remainder.

x = x₀ + Σ xᵢ εᵢ ± r, where each εᵢ runs from −1 to 1 across a box of positions. The remainder r
falls with the square of the box's width (Stolfi and de Figueiredo, Self-Validated Numerical
Methods and Applications, 1997). Rounding errors are left to the margins of the callers.
"""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import numpy as np

from shaftopt.arrays import Array, Index, Mask, Number
from shaftopt.caching import cached_property


class Affine:
    """`data` holds x₀, each xᵢ and r along its first axis. The second runs over the boxes."""

    __array_ufunc__ = None  # so that an array times one of these is left to `__rmul__`

    def __init__(self, data: Array) -> None:
        self.data = data

    @classmethod
    def of_forms(cls, forms: Array, low: Array, high: Array) -> "Affine":
        """`forms` are (boxes, ..., 1 + positions): a constant, and a weight for each position."""
        shape = (len(low), *[1] * (forms.ndim - 2), low.shape[-1])
        centre = forms[..., 0] + (forms[..., 1:] * ((low + high) / 2).reshape(shape)).sum(axis=-1)
        slopes = np.moveaxis(forms[..., 1:] * ((high - low) / 2).reshape(shape), -1, 0)
        return cls(np.concatenate([centre[None], slopes, 0 * centre[None]]))

    @classmethod
    def joined(cls, parts: Sequence["Affine"], axis: int = -1) -> "Affine":
        return cls(np.concatenate([part.data for part in parts], axis=axis))

    @property
    def centre(self) -> Array:
        return np.asarray(self.data[0])

    @cached_property
    def spread(self) -> Array:
        """The largest distance from the centre."""
        return np.asarray(np.abs(self.data[1:]).sum(axis=0))

    @property
    def low(self) -> Array:
        return self.centre - self.spread

    @property
    def high(self) -> Array:
        return self.centre + self.spread

    @property
    def magnitude(self) -> Array:
        """The largest absolute value."""
        return np.asarray(np.abs(self.data).sum(axis=0))

    def corners(self, count: int) -> Array:
        """A linear lower bound, at the 2^count corners of the first positions: (corners, ...)."""
        signs = np.array([(1.0, *corner) for corner in product((-1.0, 1.0), repeat=count)])
        rest = np.abs(self.data[1 + count :]).sum(axis=0)
        return np.asarray(np.tensordot(signs, self.data[: 1 + count], 1) - rest)

    def mapped(self, linear: Callable[[Array], Array]) -> "Affine":
        """Apply a linear map with no negative coefficient, such as a sum, to the last axes."""
        return Affine(linear(self.data))

    def sum(self, axis: int = -1) -> "Affine":
        return Affine(self.data.sum(axis=axis))

    def taken(self, index: Index) -> "Affine":
        """Of (boxes, sets, columns), the columns that `index` (boxes, some) names for each box."""
        size, boxes, sets, columns = self.data.shape
        starts = np.arange(boxes * sets).reshape(boxes, sets, 1) * columns
        return Affine(self.data.reshape(size, -1).take(starts + index[:, None], axis=1))

    def widened(self, radius: Number) -> "Affine":
        data = self.data.copy()
        data[-1] += radius
        return Affine(data)

    def replaced(self, where: Mask, centre: float, radius: float) -> "Affine":
        other = np.zeros((len(self.data), *[1] * (self.data.ndim - 1)))
        other[0], other[-1] = centre, radius
        return Affine(np.where(where, other, self.data))

    def reciprocal(self, least: Array) -> "Affine":
        """1/x wherever x is at least `least`: between the chord and the tangent parallel to it."""
        low, high = np.maximum(self.low, least), np.maximum(self.high, least)
        chord, tangent = 1 / low + 1 / high, 2 / np.sqrt(low * high)
        line: Affine = self * (-1 / (low * high)) + (chord + tangent) / 2
        return line.widened((chord - tangent) / 2)

    def __getitem__(self, index: Any) -> "Affine":
        return Affine(self.data[(slice(None), *np.index_exp[index])])

    def __neg__(self) -> "Affine":
        return self.__mul__(-1.0)

    def __add__(self, other: "Affine | Number") -> "Affine":
        if isinstance(other, Affine):
            return Affine(self.data + other.data)
        centre = self.data[0] + other
        data = np.empty((len(self.data), *centre.shape))
        data[0], data[1:] = centre, self.data[1:]
        return Affine(data)

    def __sub__(self, other: "Affine") -> "Affine":
        data = self.data - other.data
        data[-1] = self.data[-1] + other.data[-1]
        return Affine(data)

    def __mul__(self, other: "Affine | Number") -> "Affine":
        if not isinstance(other, Affine):
            data = self.data * other
            np.abs(data[-1], out=data[-1])
            return Affine(data)
        own, theirs = self.data, other.data
        data = own * theirs[0]
        data[1:-1] += theirs[1:-1] * own[0]
        remainder = np.abs(data[-1], out=data[-1])
        remainder += np.abs(own[0]) * theirs[-1]
        remainder += self.spread * other.spread
        return Affine(data)

    __rmul__ = __mul__
