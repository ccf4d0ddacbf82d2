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
#: Sorted totals are split where neighbours differ by more than this. It is below `EQUAL`, so that
#: a few such steps in a row still count as equal.
_NEIGHBOURS = EQUAL / 4
#: Hashes are sums of random numbers below this, so two different rows practically never share one.
_HASHES = 2**64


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
    _, cells = partition(net, np.zeros(len(net), int) if groups is None else groups)
    matrices = [net.rates] if net.symmetric else [net.rates, net.adjacency]
    cells = refine(matrices, cells, rounds=len(net))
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
        group = names[row_indices(received)[entry]]
        source = names[received.indices[entry]]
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
    numbered = np.array([numbers[label] for label in labels])
    return list(numbers), Components(numbered, len(numbers))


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
    pair_codes = cells.labels[sums.row].astype(np.int64) * cells.count + sums.col
    pairs, pair_of_sum = np.unique(pair_codes, return_inverse=True)
    rows, columns = np.divmod(pairs, cells.count)
    by_pair = Components(pair_of_sum, len(pairs))
    most = by_pair.max(sums.data)
    every_row_has_one = by_pair.sizes == cells.sizes[rows]  # A sum of 0 is not stored.
    least = np.where(every_row_has_one, by_pair.min(sums.data), 0)
    return sp.csr_array((most, (rows, columns)), (cells.count, cells.count)), 1 - least / most


def _row_hashes(sums: Sparse, random: np.random.Generator) -> Ints:
    """One number per row, equal for rows that are equal up to `EQUAL`.

    Each distinct value in each column gets a random code, and a row adds up its entries' codes.
    """
    order = np.lexsort((sums.data, sums.indices))
    values = sums.data[order]
    new_column = np.diff(sums.indices[order], prepend=-1) > 0
    new_value = np.diff(values, prepend=0) > _NEIGHBOURS * values
    kind = np.cumsum(new_column | new_value)
    codes = random.integers(_HASHES, size=len(order) + 1, dtype=np.uint64)
    hashes = np.zeros(sums.shape[0], dtype=np.uint64)
    np.add.at(hashes, row_indices(sums)[order], codes[kind])
    return hashes


def _renumber(keys: Ints) -> Components:
    """Number the distinct rows in order of first appearance."""
    order = np.lexsort(keys.T)  # It is stable, so each run of equal rows starts with the earliest.
    starts_run = np.r_[True, (keys[order[1:]] != keys[order[:-1]]).any(axis=1)]
    first_appearances = order[starts_run]
    number_of_run = np.argsort(np.argsort(first_appearances))
    labels = np.empty(len(keys), dtype=np.intp)
    labels[order] = number_of_run[np.cumsum(starts_run) - 1]
    return Components(labels, len(first_appearances))


def _is_missing(label: Hashable) -> bool:
    """None, NaN and pandas' NA, which equals nothing and has no truth value."""
    if label is None:
        return True
    equals_itself = label == label
    return not (isinstance(equals_itself, bool | np.bool_) and equals_itself)
