"""Strong components, with sums and extremes per component and no loop over them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse import csgraph

from netcure.core.numerics.arrays import (
    Floats,
    Ints,
    Mask,
    Sparse,
    by_row,
    keep_entries,
    row_indices,
)
from netcure.core.numerics.products import is_large

#: Scattering a million values into one slot is several times slower than reducing them. So from
#: this many nodes on, a part that leaves less than this share to the others is treated apart.
_MANY_NODES = 20_000
_FEW_OTHERS = 0.2


class _Giant(NamedTuple):
    """A part with nearly all nodes; the other nodes, and their parts."""

    part: int
    others: Ints
    other_labels: Ints

    def alone(self, values: Floats, neutral: float) -> Floats:
        """A copy of the values in which the other nodes count for nothing."""
        copy = values.astype(float)
        copy[self.others] = neutral
        return copy


@dataclass(frozen=True, eq=False)
class Components:
    """A partition of the nodes: node i lies in part ``labels[i]``, numbered from 0."""

    labels: Ints
    count: int

    @classmethod
    def strong(cls, matrix: Sparse) -> Components:
        """The strong components of a matrix's pattern, each numbered before those that reach it."""
        position = None
        if is_large(matrix):
            matrix, position = _contracted(matrix)
        count, labels = csgraph.connected_components(matrix, connection="strong")
        return cls(labels if position is None else labels[position], int(count))

    @property
    def sizes(self) -> Ints:
        """The number of nodes in each part."""
        return np.bincount(self.labels, minlength=self.count)

    @cached_property
    def _giant(self) -> _Giant | None:
        if self.count == 1 or len(self.labels) < _MANY_NODES:
            return None
        largest = int(self.sizes.argmax())
        others = np.flatnonzero(self.labels != largest)
        if len(others) >= _FEW_OTHERS * len(self.labels):
            return None
        return _Giant(part=largest, others=others, other_labels=self.labels[others])

    @property
    def indicator(self) -> Sparse:
        """The matrix with a 1 at (node, its part)."""
        size = len(self.labels)
        return sp.csr_array((np.ones(size), self.labels, np.arange(size + 1)), (size, self.count))

    def sum(self, values: Floats) -> Floats:
        """The sum over each part."""
        if self.count == 1:
            return values.sum(keepdims=True)
        giant = self._giant
        if giant is None:
            return np.asarray(np.bincount(self.labels, values, self.count), dtype=float)
        of_others = np.bincount(giant.other_labels, values[giant.others], self.count)
        result = np.asarray(of_others, dtype=float)
        result[giant.part] = giant.alone(values, 0).sum()
        return result

    def max(self, values: Floats) -> Floats:
        """The maximum over each part."""
        return self._extreme(np.maximum, values, -np.inf)

    def min(self, values: Floats) -> Floats:
        """The minimum over each part."""
        return self._extreme(np.minimum, values, np.inf)

    def _extreme(self, choose: np.ufunc, values: Floats, neutral: float) -> Floats:
        if self.count == 1:
            return choose.reduce(values, keepdims=True)
        result = np.full(self.count, neutral)
        giant = self._giant
        if giant is None:
            choose.at(result, self.labels, values)
        else:
            choose.at(result, giant.other_labels, values[giant.others])
            result[giant.part] = choose.reduce(giant.alone(values, neutral))
        return result

    def argmax(self, values: Floats) -> Ints:
        """A node with the largest value in each part."""
        best = np.flatnonzero(values == self.spread(self.max(values)))
        result = np.empty(self.count, dtype=np.intp)
        result[self.labels[best]] = best
        return result

    def spread(self, values: NDArray[Any]) -> NDArray[Any]:
        """Each part's value at each of its nodes (as a broadcast, if there is one part)."""
        if self.count == 1:
            return values
        giant = self._giant
        if giant is None:
            return values[self.labels]
        result = np.full(len(self.labels), values[giant.part])
        result[giant.others] = values[giant.other_labels]
        return result

    def select(self, chosen: Mask) -> Components:
        """The partition of the nodes of the chosen parts."""
        renumber = np.cumsum(chosen) - 1
        return Components(renumber[self.labels[chosen[self.labels]]], int(chosen.sum()))

    def inner_arcs(self, matrix: Sparse) -> Sparse:
        """The entries that join two different nodes of one part. Only these lie on cycles."""
        if is_large(matrix):
            from netcure.core.numerics import large

            return large.inner_arcs(matrix, self.labels)
        keep = row_indices(matrix) != matrix.indices
        if self.count > 1:
            keep &= by_row(matrix, self.labels) == self.labels[matrix.indices]
        return keep_entries(matrix, keep)


def _contracted(matrix: Sparse) -> tuple[Sparse, Ints | None]:
    """The pattern with the bulk of a giant component as its last node, and each node's place in it.

    Who reaches whom stays the same. A depth-first search of the giant would wait at every node.
    If no such bulk holds half of the nodes, this gives the matrix itself and None.
    """
    from netcure.core.numerics import large

    reached, bulk = large.around_hub(matrix)
    rest = np.flatnonzero(~bulk)
    if len(rest) > len(bulk) / 2:
        return matrix, None
    last = len(rest)
    position = np.full(len(bulk), last, matrix.indices.dtype)
    position[rest] = np.arange(last)
    # The rest keep their arcs. The bulk gets one to every node that it reaches, by whatever path.
    rows = matrix[rest]
    downstream = np.flatnonzero(reached[rest])
    tails = np.r_[row_indices(rows), np.full(len(downstream), last)]
    heads = np.r_[position[rows.indices], downstream]
    return sp.csr_array((np.ones(len(tails)), (tails, heads)), (last + 1, last + 1)), position


def search_forest(matrix: Sparse, roots: Ints) -> Ints:
    """Breadth-first parents along arcs row → column; a root is its own, −1 is unreached."""
    if is_large(matrix):
        from netcure.core.numerics import large

        return large.search_forest(matrix, roots).astype(np.intp)
    size = matrix.shape[0]
    if len(roots) == 1:
        parents = csgraph.breadth_first_order(matrix, int(roots[0]))[1]
    else:
        # One search from an added node that points at every root.
        indices = np.concatenate([matrix.indices, roots], dtype=matrix.indices.dtype)
        indptr = np.concatenate([matrix.indptr, [len(indices)]], dtype=matrix.indptr.dtype)
        joined = sp.csr_array((np.ones(len(indices)), indices, indptr), (size + 1, size + 1))
        parents = csgraph.breadth_first_order(joined, size)[1][:size]
    parents[roots] = roots
    return np.maximum(parents, -1).astype(np.intp)


def reachable(matrix: Sparse, sources: Mask) -> Mask:
    """The nodes that the sources reach along arcs row → column, themselves included."""
    return sources if sources.all() else search_forest(matrix, np.flatnonzero(sources)) >= 0
