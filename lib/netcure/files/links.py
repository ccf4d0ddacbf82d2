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
from netcure.files.options import FileError, Options, counted

#: A file may declare this many more nodes than its links can touch.
MOST_UNLISTED_NODES = 1_000_000
#: Most directed networks show a pair in both orders among this many of their links.
_PROBED_LINKS = 20_000
#: In place of a mask, this chooses all links and copies none.
_ALL = slice(None)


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
        if options.names_weight:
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
        is_valid = np.isfinite(entries.data) & (entries.data >= 0)
        if weights is not None and not is_valid.all():
            k = is_valid.argmin()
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
            f"the file claims {size:,} nodes for {counted(links, 'link')}; "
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
    census = census or Census()
    if options.directed is None and _has_both_kinds(links, census):
        options.notes.append("directed as the file declares, with undirected links both ways")
        is_arc = np.asarray(links.directed)
        edges, _ = _both_ways(_summed(links, ~is_arc), links, ~is_arc)
        return sp.csr_array(_summed(links, is_arc) + edges), True
    matrix = _summed(links)
    repeats = census.rows(links.tails) - census.entries(matrix)
    if repeats:
        fate = "merged" if links.weights is None else "added up"
        options.notes.append(f"{counted(repeats, 'repeated link')} {fate}")
    directed, why = _direction(matrix, links, options, census)
    options.notes.append(f"{'directed' if directed else 'undirected'} as {why}")
    if directed:
        return matrix, True
    edges, added = _both_ways(matrix, links, _ALL)
    pairs = census.rows(added) // 2
    if pairs:
        options.notes.append(f"the two directions of {counted(pairs, 'link')} added up")
    return edges, False


def _has_both_kinds(links: Links, census: Census) -> bool:
    """Whether the file declares some links as directed, and some as undirected."""
    if not isinstance(links.directed, np.ndarray):
        return False
    return census.anywhere(links.directed.any()) and census.anywhere(not links.directed.all())


def _direction(matrix: Sparse, links: Links, options: Options, census: Census) -> tuple[bool, str]:
    """Whether the network is directed, and why."""
    if options.directed is not None:
        return options.directed, "asked"
    if isinstance(links.directed, np.ndarray):
        return census.anywhere(links.directed.any()), "the file declares"
    if links.directed is not None:
        return bool(links.directed), "the file declares"
    if links.is_matrix:
        if (matrix != matrix.T).nnz:
            return True, "it is not symmetric"
        return False, "it is symmetric"
    if census.anywhere(_has_both_orders(matrix, links)):
        return True, "some pairs come in both orders"
    return False, "no pair comes in both orders"


def _summed(links: Links, chosen: Any = _ALL, *, count: bool = False) -> Sparse:
    """Without weights the entries are True, which stays True when links repeat."""
    tails = links.tails[chosen]
    heads = links.heads[chosen]
    entries = np.ones(len(tails), int if count else bool)
    if links.weights is not None and not count:
        entries = links.weights[chosen]
    size = len(links.labels)
    return sp.csr_array((entries, (tails, heads)), (size, size))


def _has_both_orders(matrix: Sparse, links: Links) -> bool:
    """Whether some pair is listed in both orders, even with a weight of 0."""
    if (links.tails <= links.heads).all():
        return False
    # A sample of the links often settles it, which saves a transpose.
    stride = 1 + len(links.tails) // _PROBED_LINKS
    tails = links.tails[::stride]
    heads = links.heads[::stride]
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
    # The larger direction is in the total. The smaller joins it, unless it is the same link again.
    apart = matrix != mirrored
    if len(links.tails[chosen]) > matrix.nnz:
        repeated = _summed(links, chosen, count=True) > 1
        apart = apart + repeated + repeated.T
    extra = sp.csr_array(matrix.minimum(mirrored).multiply(apart))
    extra = keep_entries(extra, row_indices(extra) != extra.indices)
    return sp.csr_array(total + extra), row_indices(extra)
