"""Long lists of links as matrices, built on several threads in bands of rows that fit the cache."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from netcure.core.arrays import Ints, Sparse
from netcure.core.threads import each, in_turn

#: A list of up to this many links goes to SciPy whole.
SHORT = 1_000_000
_BANDS = 32


def summed(tails: Ints, heads: Ints, weights: NDArray[Any], size: int) -> Sparse:
    """The matrix in which repeated links add up."""
    if len(tails) <= SHORT:
        return sp.csr_array((weights, (tails, heads)), (size, size))
    height, step = -(-size // _BANDS), SHORT // 4

    def deal(start: int) -> list[list[NDArray[Any]]]:
        some = slice(start, start + step)
        band = tails[some] // height
        columns = tails[some] - band * height, heads[some], weights[some]
        order, cuts = _counting_sort(band)
        return [np.split(column.take(order), cuts) for column in columns]

    dealt = each(deal, range(0, len(tails), step))

    def build(low: int) -> Sparse:
        band = low // height
        *ends, entries = (np.concatenate([one[k][band] for one in dealt]) for k in range(3))
        return sp.csr_array((entries, ends), (min(height, size - low), size))

    return _stacked(in_turn(build, range(0, size, height)), size, len(tails), weights.dtype)


def _counting_sort(bands: Ints) -> tuple[Ints, Ints]:
    """The stable order, and where each band but the first starts. A transpose is such a sort."""
    ones, starts = np.ones(len(bands), bool), np.arange(len(bands) + 1, dtype=bands.dtype)
    grouped = sp.csr_array((ones, bands, starts), (len(bands), _BANDS)).tocsc()
    return grouped.indices.astype(np.intp), grouped.indptr[1:-1]


def _stacked(bands: Iterable[Sparse], size: int, most: int, kind: Any) -> Sparse:
    """Each band is copied when it is ready. `vstack` would hold them all, in slow, fresh memory."""
    entries, columns, starts = np.empty(most, kind), np.empty(most, np.int32), [np.zeros(1, int)]
    for band in bands:
        starts.append(starts[-1][-1] + band.indptr[1:])
        some = slice(starts[-2][-1], starts[-1][-1])
        entries[some], columns[some] = band.data, band.indices
    parts = entries[: some.stop], columns[: some.stop], np.concatenate(starts).astype(np.int32)
    return sp.csr_array(parts, (size, size))
