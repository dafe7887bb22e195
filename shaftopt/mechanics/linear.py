"""Batched linear algebra in which one bad design gives NaN, and spoils no other."""

from collections.abc import Callable
from functools import cache

import numpy as np

from shaftopt.arrays import Array


def guarded(operation: Callable[[Array], Array], matrices: Array, vector: bool = False) -> Array:
    """Apply `operation`, which gives a matrix (or a `vector`) for each square matrix."""
    try:
        return operation(matrices)
    except np.linalg.LinAlgError:
        if matrices.ndim == 2:
            return np.full(matrices.shape[: 1 if vector else 2], np.nan)
        return np.stack([guarded(operation, matrix, vector) for matrix in matrices])


def solved(matrices: Array, loads: Array) -> Array:
    """X of A X = B for each square matrix A. With few columns, it is quicker than an inverse."""
    try:
        return np.linalg.solve(matrices, loads)
    except np.linalg.LinAlgError:
        return guarded(np.linalg.inv, matrices) @ loads


def gram(left: Array, right: Array) -> Array:
    """Σ over places of left[i] × right[j]: (patterns, designs, places) to (designs, i, j)."""
    return left.swapaxes(-3, -2) @ right.transpose(1, 2, 0)


def running_sum(values: Array, out: Array, lag: int = 0) -> None:
    """Into contiguous `out`, sums along the last axis up to `lag` places before each place.

    Over many short rows, a product with a triangle of ones is twice as fast as `cumsum`.
    """
    width = values.shape[-1]
    if width <= 64 <= values.size // width:
        np.matmul(values.reshape(-1, width), _triangle(width, lag), out=out.reshape(-1, width))
    else:
        out[..., :lag] = 0.0
        values[..., : width - lag].cumsum(axis=-1, out=out[..., lag:])


@cache
def _triangle(width: int, lag: int) -> Array:
    return np.triu(np.ones((width, width)), lag)


def whitening(stiffness: Array, noise: Array, tries: int = 4) -> Array:
    """W with W K Wᵀ = 1, which turns K v = λ M v into a standard eigenproblem.

    Load patterns may repeat each other or fall on a rigid bearing, so K is stiffened by a little
    more than its rounding error, `noise`. Such directions then have no frequency. Where many
    bearings make the rounding worse than that, it is tried again with more.
    """
    size = stiffness.shape[-1]
    padded = stiffness.copy()
    diagonal = padded.reshape(-1, size * size)[:, :: size + 1]
    diagonal += 1e-11 * np.abs(diagonal) + noise
    white = guarded(np.linalg.inv, guarded(np.linalg.cholesky, padded))
    failed = np.isnan(white[:, 0, 0])
    if tries > 1 and failed.any():
        white[failed] = whitening(stiffness[failed], 30 * noise[failed], tries - 1)
    return white


def eigenvalues(matrix: Array) -> Array:
    """Those of a symmetric matrix, largest first: 1/λ of K v = λ M v, once K is whitened."""
    return guarded(np.linalg.eigvalsh, matrix, vector=True)[..., ::-1]


def eigenpairs(matrix: Array) -> tuple[Array, Array]:
    """`eigenvalues`, and their unit vectors as rows."""
    sound = np.asarray(np.isfinite(matrix).all(axis=(-2, -1), keepdims=True))
    values, vectors = np.linalg.eigh(np.where(sound, matrix, 0.0))
    return np.where(sound[..., 0], values[..., ::-1], np.nan), vectors[..., ::-1].swapaxes(-1, -2)


def frequencies(inverse_squares: Array) -> Array:
    """Frequencies from eigenvalues 1/ω²; infinite where there is no such mode."""
    floor = np.maximum(1e-12 * np.abs(inverse_squares).max(axis=-1, keepdims=True), 1e-15)
    return np.where(inverse_squares <= floor, np.inf, np.maximum(inverse_squares, floor) ** -0.5)
