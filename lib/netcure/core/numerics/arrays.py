"""Array types, and small operations on compressed sparse rows."""

from typing import Any, TypeAlias

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Sparse: TypeAlias = sp.csr_array

#: The relative spacing of floats.
EPSILON = float(np.finfo(float).eps)


def by_row(matrix: Sparse, values: NDArray[Any]) -> NDArray[Any]:
    """For each stored entry, the value that belongs to its row."""
    return np.repeat(values, np.diff(matrix.indptr))


def row_indices(matrix: Sparse) -> Ints:
    """The row of each stored entry."""
    return by_row(matrix, np.arange(matrix.shape[0], dtype=matrix.indices.dtype))


def row_sums(matrix: Sparse) -> Floats:
    """The sum of each row."""
    return matrix @ np.ones(matrix.shape[1])


def with_entries(matrix: Sparse, entries: NDArray[Any]) -> Sparse:
    """A matrix that shares the pattern of `matrix` and holds other entries."""
    return sp.csr_array((entries, matrix.indices, matrix.indptr), shape=matrix.shape)


def keep_entries(matrix: Sparse, keep: Mask) -> Sparse:
    """The stored entries that `keep` marks."""
    if keep.all():
        return matrix
    kept = sp.csr_array(
        (matrix.data * keep, matrix.indices.copy(), matrix.indptr.copy()), matrix.shape
    )
    kept.eliminate_zeros()
    return kept


def submatrix(matrix: Sparse, keep: Mask) -> Sparse:
    """The rows and columns that `keep` marks."""
    return matrix if keep.all() else matrix[keep][:, keep]


def closed_submatrix(matrix: Sparse, keep: Mask) -> Sparse:
    """A quicker `submatrix`, for rows that have no entry outside the marked columns."""
    if keep.all():
        return matrix
    position = np.cumsum(keep, dtype=matrix.indices.dtype) - 1
    only_empty_rows_go = not np.diff(matrix.indptr)[~keep].any()
    if only_empty_rows_go and matrix.has_canonical_format:  # Then the entries need no copy.
        rows = matrix
        starts = matrix.indptr[np.r_[keep, True]]
    else:
        rows = matrix[keep]
        starts = rows.indptr
    size = len(starts) - 1
    return sp.csr_array((rows.data, position.take(rows.indices), starts), (size, size))


def scale_rows(matrix: Sparse, factors: Floats) -> Sparse:
    """diag(factors) · matrix."""
    return with_entries(matrix, matrix.data * by_row(matrix, factors))


def differences(matrix: Sparse, y: Floats) -> Floats:
    """y_j − y_i for each stored entry (i, j)."""
    result = y[matrix.indices]
    result -= by_row(matrix, y)
    return result


def rescale(matrix: Sparse, y: Floats) -> Sparse:
    """The similar matrix with entries m_ij · exp(y_j − y_i); exp(y) itself may overflow."""
    entries = differences(matrix, y)
    np.exp(entries, out=entries)
    entries *= matrix.data
    return with_entries(matrix, entries)


def same_pattern(first: Sparse, second: Sparse) -> bool:
    """Whether two matrices with sorted indices store the same positions."""
    same_rows = np.array_equal(first.indptr, second.indptr)
    return same_rows and np.array_equal(first.indices, second.indices)


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    """Lock an array against writing, and return it."""
    array.flags.writeable = False
    return array
