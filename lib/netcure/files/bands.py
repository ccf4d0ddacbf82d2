"""Long lists of links as matrices, built on several threads in bands of rows that fit the cache."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from netcure.core.arrays import Ints, Sparse, row_indices
from netcure.core.threads import each, in_turn

#: A list or matrix of up to this many links goes to SciPy whole.
SHORT = 1_000_000
_BANDS = 32


def summed(tails: Ints, heads: Ints, weights: NDArray[Any], size: int) -> Sparse:
    """The matrix in which repeated links add up."""
    if len(tails) <= SHORT:
        return sp.csr_array((weights, (tails, heads)), (size, size))
    return _stacked(_dealt(tails, heads, weights, size), size, len(tails), weights.dtype)


def with_mirror(matrix: Sparse) -> Sparse:
    """The larger of each entry and its mirror image."""
    if matrix.nnz <= SHORT:
        return sp.csr_array(matrix.maximum(matrix.T))
    size = matrix.shape[0]
    mirrored = _dealt(matrix.indices, row_indices(matrix), matrix.data, size)

    def build(rows: range) -> Sparse:
        return _rows(matrix, rows).maximum(mirrored(rows))

    return _stacked(build, size, 2 * matrix.nnz, float)


def _dealt(tails: Ints, heads: Ints, weights: NDArray[Any], size: int) -> Callable[[range], Sparse]:
    """Deal the links out to the bands, and return the function that builds a band."""
    height, step = _height(size), SHORT // 4

    def deal(start: int) -> list[list[NDArray[Any]]]:
        some = slice(start, start + step)
        band = tails[some] // height
        columns = tails[some] - band * height, heads[some], weights[some]
        order, cuts = _counting_sort(band)
        return [np.split(column.take(order), cuts) for column in columns]

    dealt = each(deal, range(0, len(tails), step))

    def build(rows: range) -> Sparse:
        band = rows.start // height
        *ends, entries = (np.concatenate([one[k][band] for one in dealt]) for k in range(3))
        return sp.csr_array((entries, ends), (len(rows), size))

    return build


def _counting_sort(bands: Ints) -> tuple[Ints, Ints]:
    """The stable order, and where each band but the first starts. A transpose is such a sort."""
    ones, starts = np.ones(len(bands), bool), np.arange(len(bands) + 1, dtype=bands.dtype)
    grouped = sp.csr_array((ones, bands, starts), (len(bands), _BANDS)).tocsc()
    return grouped.indices.astype(np.intp), grouped.indptr[1:-1]


def _height(size: int) -> int:
    return -(-size // _BANDS)


def _stacked(build: Callable[[range], Sparse], size: int, most: int, kind: Any) -> Sparse:
    """Each band is copied when it is ready. `vstack` would hold them all, in slow, fresh memory."""
    entries, columns, starts = np.empty(most, kind), np.empty(most, np.int32), [np.zeros(1, int)]
    bands = [range(size)[low : low + _height(size)] for low in range(0, size, _height(size))]
    for band in in_turn(build, bands):
        starts.append(starts[-1][-1] + band.indptr[1:])
        some = slice(starts[-2][-1], starts[-1][-1])
        entries[some], columns[some] = band.data, band.indices
    parts = entries[: some.stop], columns[: some.stop], np.concatenate(starts).astype(np.int32)
    return sp.csr_array(parts, (size, size))


def _rows(matrix: Sparse, rows: range) -> Sparse:
    """A band of a matrix, which SciPy would take entry by entry."""
    starts = matrix.indptr[rows.start : rows.stop + 1]
    some = slice(starts[0], starts[-1])
    parts = matrix.data[some], matrix.indices[some], starts - starts[0]
    return sp.csr_array(parts, (len(rows), matrix.shape[1]))
