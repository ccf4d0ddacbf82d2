"""Equitable partitions and their quotients (Ottaviano et al., §4)."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse as sp

from netcure.core.errors import ConvergenceError, InputError
from netcure.core.network import Network, NetworkLike, as_network
from netcure.core.numerics.arrays import Floats, Ints, Sparse, row_indices
from netcure.core.numerics.components import Components
from netcure.core.values import in_node_order

#: Each node's group: a sequence in node order, or a mapping or Series by node label.
Groups: TypeAlias = Sequence[Hashable] | Mapping[Any, Hashable] | Ints

#: Two total rates count as equal when they differ by less than this, relatively.
EQUAL = 1e-12


def equitable_partition(network: NetworkLike, groups: Groups | None = None) -> Ints:
    """The coarsest equitable partition, as a cell number per node.

    All nodes of a cell receive the same total rate from each cell, and send the same total
    rate to each (Definition 4.1). With `groups`, the coarsest one that refines those groups.
    Cells are split in rounds that each cost a sparse product; a long path needs N/2 rounds.

    Examples
    --------
    >>> equitable_partition(Network.from_edges([("hub", "a"), ("hub", "b")]))
    array([0, 1, 1])
    """
    net = as_network(network)
    cells = partition(net, np.zeros(len(net), int) if groups is None else groups)[1]
    matrices = [net.rates] if net.symmetric else [net.rates, net.adjacency]
    cells = refine(matrices, cells, len(net))
    if any(lumped(matrix, cells) is None for matrix in matrices):
        raise ConvergenceError("some total rates are too close to tell whether they are equal")
    return cells.labels


def quotient(network: NetworkLike, groups: Groups) -> Network:
    """The network of groups whose mean-field dynamics equal those of the full one (eq. 4.5).

    The rate from group h to group g is what one node of g receives from all of h. That must
    not depend on the node. Groups come in order of first appearance.

    Examples
    --------
    >>> star = Network.from_edges([(0, 1), (0, 2), (0, 3)])
    >>> quotient(star, ["hub", "leaf", "leaf", "leaf"]).rates.toarray()
    array([[0., 3.],
           [1., 0.]])
    """
    net = as_network(network)
    names, cells = partition(net, groups)
    received, spread = _totals(net.rates, cells)
    if spread.max(initial=0) > EQUAL:
        entry = spread.argmax()
        group, source = names[row_indices(received)[entry]], names[received.indices[entry]]
        raise InputError(
            f"the partition is not equitable: the nodes of group {group!r} receive "
            f"different total rates from group {source!r}"
        )
    return Network(received.T, names)


def partition(network: Network, groups: Groups) -> tuple[list[Hashable], Components]:
    """The names of the groups in order of first appearance, and each node's group number."""
    labels = in_node_order(groups, network.nodes, "groups")
    labels = labels.tolist() if isinstance(labels, np.ndarray) else labels
    numbers: dict[Hashable, int] = {}
    for node, label in zip(network.nodes, labels, strict=True):
        if not isinstance(label, Hashable) or _is_missing(label):
            raise InputError(f"groups must name one group for node {node!r}, not {label!r}")
        numbers.setdefault(label, len(numbers))
    return list(numbers), Components(np.array([numbers[label] for label in labels]), len(numbers))


def refine(matrices: list[Sparse], cells: Components, rounds: int) -> Components:
    """Split the cells whose rows have different sums over some cell, at most `rounds` times."""
    random = np.random.default_rng(0)
    for _ in range(rounds):
        keys = [_row_hashes(matrix @ cells.indicator, random) for matrix in matrices]
        finer = _renumber(np.column_stack([cells.labels.astype(np.uint64), *keys]))
        if finer.count == cells.count:
            break
        cells = finer
    return cells


def lumped(matrix: Sparse, cells: Components) -> Sparse | None:
    """The quotient matrix, if the rows of each cell have equal sums over each cell.

    Sums that differ by less than `EQUAL` are rounded up.
    """
    totals, spread = _totals(matrix, cells)
    return totals if spread.max(initial=0) <= EQUAL else None


def _totals(matrix: Sparse, cells: Components) -> tuple[Sparse, Floats]:
    """For each linked pair of cells: the largest row sum, and the relative spread of the sums."""
    sums = (matrix @ cells.indicator).tocoo()
    pairs, which = np.unique(
        cells.labels[sums.row].astype(np.int64) * cells.count + sums.col, return_inverse=True
    )
    rows, columns = np.divmod(pairs, cells.count)
    by_pair = Components(which, len(pairs))
    most = by_pair.max(sums.data)
    least = np.where(by_pair.sizes == cells.sizes[rows], by_pair.min(sums.data), 0)
    return sp.csr_array((most, (rows, columns)), (cells.count, cells.count)), 1 - least / most


def _row_hashes(sums: Sparse, random: np.random.Generator) -> Ints:
    """One number per row, equal for rows that are equal up to `EQUAL`."""
    order = np.lexsort((sums.data, sums.indices))
    values, columns = sums.data[order], sums.indices[order]
    fresh = (np.diff(columns, prepend=-1) > 0) | (np.diff(values, prepend=0) > EQUAL / 4 * values)
    codes = random.integers(2**64, size=len(order) + 1, dtype=np.uint64)[np.cumsum(fresh)]
    hashes = np.zeros(sums.shape[0], dtype=np.uint64)
    np.add.at(hashes, row_indices(sums)[order], codes)
    return hashes


def _renumber(keys: Ints) -> Components:
    """Number the distinct rows in order of first appearance."""
    order = np.lexsort(keys.T)
    fresh = np.r_[True, (keys[order[1:]] != keys[order[:-1]]).any(axis=1)]
    labels = np.empty(len(keys), dtype=np.intp)
    labels[order] = np.argsort(np.argsort(order[fresh]))[np.cumsum(fresh) - 1]
    return Components(labels, int(fresh.sum()))


def _is_missing(label: Hashable) -> bool:
    """None, NaN and pandas' NA, which equals nothing and has no truth value."""
    return label is None or not isinstance(same := label == label, bool | np.bool_) or not same
