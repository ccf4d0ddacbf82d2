"""A long list of links as a matrix, by one sort of packed integers.

That is several times faster than scattering shuffled rows, which waits for memory at each one.
"""

from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from netcure.core.arrays import Ints, Sparse
from netcure.core.threads import blockwise, each

#: The limit on a file's size keeps nodes and rows below 2³¹, so tail and row always fit.
KEY_BITS = 64


def sorted_matrix(tails: Ints, heads: Ints, weights: NDArray[Any], size: int) -> Sparse:
    """The matrix in which repeated links add up. Boolean weights must all be True."""
    if (tails[1:] < tails[:-1]).any():
        starts, heads, weights = _sorted(tails, heads, weights, size)
    else:
        starts = _starts(tails, np.arange(size, dtype=tails.dtype))
        heads, weights = heads.copy(), weights.copy()
    parts = weights, heads.astype(np.int32, copy=False), starts.astype(np.int32)
    matrix = sp.csr_array(parts, (size, size))
    matrix.sum_duplicates()
    return matrix


def _sorted(tails: Ints, heads: Ints, weights: Any, size: int) -> tuple[Ints, Ints, Any]:
    """A key holds the tail, as much of the head as fits, and the row that has the rest."""
    node_bits, weighted = (size - 1).bit_length(), weights.dtype != bool
    row_bits = (len(tails) - 1).bit_length() if weighted else 0
    head_bits = min(node_bits, KEY_BITS - node_bits - row_bits)

    def pack(tail: Ints, head: Ints, row: Ints | None = None) -> tuple[Ints]:
        key = tail.astype(np.uint64) << head_bits
        key |= (head >> (node_bits - head_bits)).astype(np.uint64)
        return (key if row is None else key << row_bits | row,)

    def unpack(key: Ints) -> tuple[NDArray[Any], ...]:
        row = (key & (2**row_bits - 1)).view(np.int64)
        head = (key >> row_bits) & (2**node_bits - 1) if head_bits == node_bits else heads[row]
        return head.astype(heads.dtype, copy=False), *([weights[row]] if weighted else [])

    rows = [np.arange(len(tails), dtype=np.uint32)] if weighted else []
    (keys,) = blockwise(pack, tails, heads, *rows)
    keys.partition(len(keys) // 2)
    each(np.ndarray.sort, np.split(keys, [len(keys) // 2]))
    found = blockwise(unpack, keys)
    starts = _starts(keys, np.arange(size, dtype=np.uint64) << (head_bits + row_bits))
    return starts, found[0], found[1] if weighted else weights


def _starts(keys: Ints, firsts: Ints) -> Ints:
    """Where each of the sorted `firsts` would stand, and the end. A narrow search stays cached."""

    def find(some: Ints) -> tuple[Ints]:
        low, high = keys.searchsorted(some[[0, -1]]) if len(some) else (0, 0)
        return (low + keys[low:high].searchsorted(some),)

    return np.append(blockwise(find, firsts)[0], len(keys))
