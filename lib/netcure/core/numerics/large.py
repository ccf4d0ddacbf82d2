"""Operations on matrices too large for the processor's cache, by compiled loops on several cores.

Importing this module loads numba, so callers ask `products.is_large` first. No result depends on
the number of threads.
"""

from itertools import pairwise
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from netcure.core.numerics import loops
from netcure.core.numerics.arrays import Floats, Ints, Mask, Sparse, read_only
from netcure.core.numerics.threads import MOST_THREADS, cores, each

#: Passes in search of nodes that lead to a hub. In a small world, few paths are longer than this.
_PASSES = 8


def times(matrix: Sparse, x: Floats) -> Floats:
    """``matrix @ x``."""
    if x.shape != (matrix.shape[1],):
        raise ValueError(f"a matrix of shape {matrix.shape} cannot multiply one of shape {x.shape}")
    given = _locked(matrix.indptr, matrix.indices, matrix.data, x.astype(float, copy=False))
    y = np.empty(matrix.shape[0])
    each(lambda rows: loops.multiply(*given, y, *rows), _shares(matrix))
    return y


def transpose(matrix: Sparse) -> Sparse:
    """The transpose, with sorted indices."""
    starts, columns, entries = _locked(matrix.indptr, matrix.indices, matrix.data)
    shares = _shares(matrix)
    # With a row per thread: first its entries in each column, and then its next place there.
    free = np.zeros((len(shares), matrix.shape[1]), starts.dtype)
    each(lambda k: loops.count_columns(starts, columns, free[k], *shares[k]), range(len(shares)))
    new_starts = _starts(free.sum(axis=0, dtype=free.dtype))
    # In each column, a thread writes behind the threads with earlier rows.
    ends = new_starts[1:]
    for counts in free[::-1]:
        ends = np.subtract(ends, counts, out=counts)
    rows = np.empty(new_starts[-1], columns.dtype)
    moved = np.empty(new_starts[-1])
    each(
        lambda k: loops.scatter(starts, columns, entries, free[k], rows, moved, *shares[k]),
        range(len(shares)),
    )
    return sp.csr_array((moved, rows, new_starts), matrix.shape[::-1])


def inner_arcs(matrix: Sparse, labels: Ints) -> Sparse:
    """The entries that join two different nodes with one label."""
    starts, columns, entries = _locked(matrix.indptr, matrix.indices, matrix.data)
    (labels,) = _locked(labels.astype(columns.dtype, copy=False))
    shares = _shares(matrix)
    keep = np.empty(matrix.nnz, bool)
    counts = np.empty(matrix.shape[0], starts.dtype)
    each(lambda rows: loops.mark_inner(starts, columns, labels, keep, counts, *rows), shares)
    new_starts = _starts(counts)
    if new_starts[-1] == matrix.nnz:
        return matrix
    kept_columns = np.empty(new_starts[-1], columns.dtype)
    kept = np.empty(new_starts[-1])

    def copy(rows: tuple[int, int]) -> None:
        first, last = rows
        old = slice(starts[first], starts[last])
        new = slice(new_starts[first], new_starts[last])
        loops.compress(columns[old], entries[old], keep[old], kept_columns[new], kept[new])

    each(copy, shares)
    return sp.csr_array((kept, kept_columns, new_starts), matrix.shape)


def search_forest(matrix: Sparse, roots: Ints) -> Ints:
    """Breadth-first parents along arcs row → column; a root is its own, −1 is unreached."""
    size = matrix.shape[0]
    index_type = matrix.indices.dtype
    starts, columns, roots = _locked(matrix.indptr, matrix.indices, roots.astype(index_type))
    parents = np.full(size, -1, index_type)
    seen = np.zeros(size, bool)
    queue = np.empty(size + 1, index_type)
    loops.search(starts, columns, roots, parents, seen, queue)
    return parents


def around_hub(matrix: Sparse) -> tuple[Mask, Mask]:
    """The nodes that the fullest row reaches, and some of them that lead back to it.

    A few passes find nearly all of those in a small world. No caller may need them all.
    """
    hub = np.diff(matrix.indptr).argmax(keepdims=True)
    reached = search_forest(matrix, hub) >= 0
    core = np.zeros(matrix.shape[0], bool)
    core[hub] = True
    for _ in range(_PASSES):
        if not loops.mark_senders(*_locked(matrix.indptr, matrix.indices), reached, core):
            break
    return reached, core


def _shares(matrix: Sparse) -> list[tuple[int, int]]:
    """A range of rows for each thread, with about equally many entries."""
    threads = min(cores(), MOST_THREADS)
    places = (np.arange(1, threads) * (matrix.nnz // threads)).astype(matrix.indptr.dtype)
    cuts = {0, *np.searchsorted(matrix.indptr, places).tolist(), matrix.shape[0]}
    return list(pairwise(sorted(cuts)))


def _starts(counts: Ints) -> Ints:
    starts = np.zeros(len(counts) + 1, counts.dtype)
    np.cumsum(counts, out=starts[1:])
    return starts


def _locked(*arrays: NDArray[Any]) -> list[NDArray[Any]]:
    """Views of one kind, as numba would compile a loop again for each kind."""
    return [read_only(np.ascontiguousarray(array).view()) for array in arrays]
