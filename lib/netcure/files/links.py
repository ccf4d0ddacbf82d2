"""The reading rules: from links as a file lists them to an adjacency matrix."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy.sparse as sp

from netcure.core.numerics.arrays import (
    Floats,
    Ints,
    Mask,
    Sparse,
    keep_entries,
    row_indices,
    with_entries,
)
from netcure.files.options import FileError, Options

#: A file may declare this many more nodes than its links can touch.
MOST_UNLISTED_NODES = 1_000_000


@dataclass(frozen=True)
class Links:
    """Links from `tails` to `heads`, which are positions in `labels`.

    `directed` is what the file declares, for all links or for each. The links of a matrix
    (`is_matrix`) are arcs, and its network is undirected if it is symmetric. `lacking` counts the
    rows of the file that gave no link, as an end was missing. `is_unlabelled` says that the labels
    only number the rows of a matrix.
    """

    tails: Ints
    heads: Ints
    weights: Floats | None
    labels: Sequence[str]
    directed: bool | Mask | None = None
    is_matrix: bool = False
    lacking: int = 0
    is_unlabelled: bool = False

    def complete(self) -> Links:
        """The links that have both ends. A missing end is −1."""
        if min(self.tails.min(initial=0), self.heads.min(initial=0)) >= 0:
            return self
        kept = (self.tails >= 0) & (self.heads >= 0)
        columns = {name: part for name, part in vars(self).items() if isinstance(part, np.ndarray)}
        parts: dict[str, Any] = {name: part[kept] for name, part in columns.items()}
        return replace(self, **parts, lacking=int((~kept).sum()))

    @classmethod
    def of_matrix(cls, matrix: Any, labels: list[str] | int, options: Options) -> Links:
        """The entries of a square matrix. In place of `labels`, give the first node's number."""
        if options.weight not in ("auto", None):
            raise FileError(f"a matrix has no weight column {options.weight!r}")
        if matrix.shape[0] != matrix.shape[1]:
            raise FileError(f"the matrix must be square, not {matrix.shape[0]}×{matrix.shape[1]}")
        if matrix.dtype.kind not in "biuf":
            raise FileError(f"the matrix must hold real numbers, not {matrix.dtype}")
        entries = sp.coo_array(matrix if sp.issparse(matrix) else matrix.astype(float))
        entries.eliminate_zeros()
        is_unlabelled = isinstance(labels, int)
        if isinstance(labels, int):
            options.notes.append(f"nodes numbered from {labels}")
            labels = numbered(matrix.shape[0], entries.nnz, labels)
        weights = None if options.weight is None else entries.data.astype(float)
        if weights is not None and not (valid := np.isfinite(weights) & (weights >= 0)).all():
            k = valid.argmin()
            raise FileError(
                f"the entry in row {labels[entries.row[k]]}, column {labels[entries.col[k]]} must "
                f"be finite and not negative, not {weights[k]:g}"
            )
        options.notes.append("a matrix")
        return cls(
            entries.row, entries.col, weights, labels, is_matrix=True, is_unlabelled=is_unlabelled
        )


def numbered(size: int, links: int, first: int, line: int | None = None) -> list[str]:
    """Labels for the nodes that a file declares, unless its links make their number absurd."""
    if size > MOST_UNLISTED_NODES + 2 * links:
        raise FileError(
            f"the file claims {size:,} nodes for {links:,} link{'s' * (links != 1)}; "
            f"the limit is {MOST_UNLISTED_NODES:,} nodes without a link",
            line,
        )
    return list(map(str, range(first, first + size)))


class Census:
    """Counts over the whole network. Under MPI, each process counts the rows of its own nodes."""

    def rows(self, rows: Ints) -> int:
        """How many of these rows there are."""
        return len(rows)

    def entries(self, matrix: Sparse) -> int:
        """How many entries a matrix has."""
        return int(matrix.nnz)

    def anywhere(self, condition: Any) -> bool:
        """Whether something holds for some part of the network."""
        return bool(condition)


def adjacency(links: Links, options: Options, census: Census | None = None) -> tuple[Sparse, bool]:
    """The matrix, and whether the network is directed. What this assumes goes into the notes."""
    census, directed, why = census or Census(), options.directed, "as asked"
    if directed is None and isinstance(arcs := links.directed, np.ndarray):
        directed, why = census.anywhere(arcs.any()), "as the file declares"
        if directed and census.anywhere(not arcs.all()):
            options.notes.append("directed as the file declares, with undirected links both ways")
            edges = _both_ways(_summed(links, ~arcs), links, ~arcs)[0]
            both = sp.csr_array(_summed(links, arcs) + edges)
            return both, True
    elif directed is None and links.directed is not None:
        directed, why = bool(links.directed), "as the file declares"
    matrix = _summed(links)
    if repeats := census.rows(links.tails) - census.entries(matrix):
        fate = "merged" if links.weights is None else "added up"
        options.notes.append(f"{repeats:,} repeated link{'s' * (repeats > 1)} {fate}")
    if directed is None and links.is_matrix:
        directed = bool((matrix != matrix.T).nnz)
        why = f"as it is {'not ' * directed}symmetric"
    elif directed is None:
        directed = census.anywhere(_has_both_orders(matrix, links))
        why = f"as {'some pairs come' if directed else 'no pair comes'} in both orders"
    options.notes.append(f"{'directed' if directed else 'undirected'} {why}")
    if not directed:
        edges, added = _both_ways(matrix, links, slice(None))
        if pairs := census.rows(added) // 2:
            options.notes.append(f"the two directions of {pairs:,} links added up")
        return edges, False
    return matrix, True


def _summed(links: Links, chosen: Any = slice(None), *, count: bool = False) -> Sparse:
    """Without weights the entries are True, which stays True when links repeat."""
    tails, heads = links.tails[chosen], links.heads[chosen]
    entries = np.ones(len(tails), int if count else bool)
    if links.weights is not None and not count:
        entries = links.weights[chosen]
    return sp.csr_array((entries, (tails, heads)), (len(links.labels),) * 2)


def _has_both_orders(matrix: Sparse, links: Links) -> bool:
    """Whether some pair is listed in both orders, even with a weight of 0."""
    if (links.tails <= links.heads).all():
        return False
    # Most directed networks show it in a sample of their links, which saves a transpose.
    tails, heads = (ends[:: 1 + len(ends) // 20_000] for ends in (links.tails, links.heads))
    if matrix[heads, tails][tails != heads].any():
        return True
    stored = with_entries(matrix, np.ones(matrix.nnz, dtype=bool))
    shared = stored.multiply(stored.T).tocoo()
    return bool((shared.row != shared.col).any())


def _both_ways(matrix: Sparse, links: Links, chosen: Any) -> tuple[Sparse, Ints]:
    """Weights add, but a link that is listed once each way with one weight counts once.

    Also returns the row of each entry whose two directions were added.
    """
    mirrored = matrix.T.tocsr()
    total = sp.csr_array(matrix.maximum(mirrored))
    if links.weights is None or total.nnz == 2 * matrix.nnz:
        return total, np.zeros(0, dtype=int)
    apart = matrix != mirrored
    if len(links.tails[chosen]) > matrix.nnz:
        repeated = _summed(links, chosen, count=True) > 1
        apart = apart + repeated + repeated.T
    extra = sp.csr_array(matrix.minimum(mirrored).multiply(apart))
    extra = keep_entries(extra, row_indices(extra) != extra.indices)
    return sp.csr_array(total + extra), row_indices(extra)
