"""Work on several cores. Sparse products wait for memory, and SciPy frees the interpreter."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
import scipy.sparse as sp

from netcure.core.arrays import Floats, Sparse

T = TypeVar("T")

#: A thread pays for its start once it has this many entries.
ENTRIES_PER_THREAD = 1_000_000


def cores() -> int:
    """How many threads to use: OMP_NUM_THREADS if that is set, or else one per core."""
    if (asked := os.environ.get("OMP_NUM_THREADS", "")).isdecimal():
        return max(int(asked), 1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def each(function: Callable[[Any], T], pieces: Iterable[Any]) -> list[T]:
    """Apply a function that spends its time in NumPy, SciPy or pandas, on up to eight threads."""
    with ThreadPoolExecutor(min(cores(), 8)) as pool:
        return list(pool.map(function, pieces))


def times(matrix: Sparse, x: Floats) -> Floats:
    """``matrix @ x``, with the same bits on any number of threads."""
    threads = len(matrix.data) // ENTRIES_PER_THREAD
    if threads < 2 or matrix.format != "csr" or (threads := min(threads, cores(), 8)) < 2:
        return matrix @ x
    shares = (np.arange(1, threads) * (matrix.nnz // threads)).astype(matrix.indptr.dtype)
    cuts = [0, *np.searchsorted(matrix.indptr, shares).tolist(), matrix.shape[0]]
    return np.concatenate(each(lambda rows: _rows(matrix, *rows) @ x, pairwise(cuts)))


def _rows(matrix: Sparse, first: int, last: int) -> Sparse:
    """A view of some rows. Slicing would copy them, and so would the constructor."""
    block, entries = (
        sp.csr_array((last - first, matrix.shape[1])),
        slice(matrix.indptr[first], matrix.indptr[last]),
    )
    block.data, block.indices = matrix.data[entries], matrix.indices[entries]
    block.indptr = matrix.indptr[first : last + 1] - entries.start
    return block
