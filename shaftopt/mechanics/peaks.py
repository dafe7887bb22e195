"""The largest resultant of two polynomials over each element."""

from functools import cache
from math import comb
from typing import NamedTuple

import numpy as np

from shaftopt.arrays import Array


class _Tables(NamedTuple):
    powers: Array
    controls: Array  # from the coefficients to the control points of the same Bézier curve
    samples: Array  # (stretches, samples), between 0 and 1
    basis: Array  # from the coefficients to the values at those samples
    spacing: float


@cache
def _tables(terms: int) -> _Tables:
    """Above a quadratic there can be several inner peaks, so each third of the element has one."""
    powers, stretches, count = np.arange(terms), *((1, 7) if terms <= 3 else (3, 11))
    controls = [[comb(i, j) / comb(terms - 1, j) for j in range(terms)] for i in range(terms)]
    at = np.linspace(0.0, 1.0, stretches * count + 2)[1:-1]
    return _Tables(
        powers[:, None, None, None, None].astype(float),
        np.array(controls),
        at.reshape(stretches, count),
        at[:, None] ** powers,
        at[0],
    )


def largest_resultant(coefficients: list[Array], h: Array) -> tuple[Array, Array]:
    """Where √(p₀² + p₁²) is largest on 0..h, and the two values there.

    Each coefficient is (2 planes, cases, designs, elements), in rising powers. A curve lies within
    the hull of its control points, so few elements can have a peak above both of their ends.
    """
    tables = _tables(len(coefficients))
    scaled = np.array(coefficients) * h**tables.powers
    shape, scaled = scaled.shape[2:], scaled.reshape(len(scaled), 2, -1)
    controls = _applied(tables.controls, scaled)
    squares = _squares(controls)
    far = squares[-1] > squares[0]
    at, values = far.astype(float), np.where(far, controls[-1], controls[0])
    ends = np.maximum(squares[0], squares[-1])
    bulging = np.flatnonzero(squares[1:-1].max(axis=0) > ends * (1 + 1e-12))
    if bulging.size:
        peak, value = _inner_peak(tables, scaled[..., bulging])
        higher = _squares(value) > ends[bulging]
        at[bulging[higher]], values[:, bulging[higher]] = peak[higher], value[:, higher]
    return at.reshape(shape) * h, values.reshape(2, *shape)


def values_at(coefficients: list[Array], x: Array) -> Array:
    """By Horner's rule."""
    value = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        value = value * x + coefficient
    return value


def _applied(matrix: Array, scaled: Array) -> Array:
    return (matrix @ scaled.reshape(len(scaled), -1)).reshape(len(matrix), *scaled.shape[1:])


def _squares(pairs: Array) -> Array:
    squares = pairs * pairs
    return np.asarray(squares[..., 0, :] + squares[..., 1, :])


def _inner_peak(tables: _Tables, scaled: Array) -> tuple[Array, Array]:
    """The best sample of each stretch, refined by Newton steps that stay within one sample."""
    sampled = _squares(_applied(tables.basis, scaled)).reshape(*tables.samples.shape, -1)
    at = (tables.samples[:, :1] + tables.spacing * sampled.argmax(axis=1))[:, None]
    low, high = at - tables.spacing, at + tables.spacing
    for _ in range(2):
        value, slope, half_curve = scaled[-1] * at + scaled[-2], scaled[-1], 0.0 * at
        for coefficient in scaled[-3::-1]:
            half_curve = half_curve * at + slope
            slope = slope * at + value
            value = value * at + coefficient
        first, second = value * slope, slope * slope + 2 * value * half_curve
        curve = second[:, :1] + second[:, 1:]
        step = (first[:, :1] + first[:, 1:]) / np.where(curve < 0, curve, -np.inf)
        at = np.minimum(np.maximum(at - step, low), high)
    value = values_at(list(scaled), at)
    best, each = _squares(value).argmax(axis=0), np.arange(at.shape[-1])
    return at[best, 0, each], value[best, :, each].T
