"""Sparse products on several cores. They wait for memory, and SciPy frees the interpreter."""

import os
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import scipy.sparse as sp

from netcure.core.arrays import Floats, Sparse

#: A thread pays for its start once it has this many entries.
ENTRIES_PER_THREAD = 1_000_000


def cores() -> int:
    """How many threads to use: OMP_NUM_THREADS if that is set, or else one per core."""
    if (asked := os.environ.get("OMP_NUM_THREADS", "")).isdecimal():
        return max(int(asked), 1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def times(matrix: Sparse, x: Floats) -> Floats:
    """``matrix @ x``, with the same bits on any number of threads."""
    threads = len(matrix.data) // ENTRIES_PER_THREAD
    if threads < 2 or matrix.format != "csr" or (threads := min(threads, cores(), 8)) < 2:
        return matrix @ x
    shares = (np.arange(1, threads) * (matrix.nnz // threads)).astype(matrix.indptr.dtype)
    cuts = [0, *np.searchsorted(matrix.indptr, shares).tolist(), matrix.shape[0]]
    with ThreadPoolExecutor(threads) as pool:
        return np.concatenate([*pool.map(lambda rows: _rows(matrix, *rows) @ x, pairwise(cuts))])


def _rows(matrix: Sparse, first: int, last: int) -> Sparse:
    """A view of some rows. Slicing would copy them, and so would the constructor."""
    block, entries = (
        sp.csr_array((last - first, matrix.shape[1])),
        slice(matrix.indptr[first], matrix.indptr[last]),
    )
    block.data, block.indices = matrix.data[entries], matrix.indices[entries]
    block.indptr = matrix.indptr[first : last + 1] - entries.start
    return block
