"""From nearly balanced flows to an exact circulation, in which each node sends what it receives.

Flows f_ij run from row i to column j. We add flows r that carry what is left over at each node to
a root along one spanning tree, and what is missing from the root along another. A bound made from
f + r loses about Σ r² / 2f, which is of second order in the imbalance.
"""

import numpy as np
import scipy.sparse as sp

from netcure.core.numerics.arrays import Floats, Ints, Sparse
from netcure.core.numerics.components import Components, search_forest


class Routes:
    """An out-tree and an in-tree for each strong component, rooted at its busiest node.

    `through` says how busy each node is: its flow, or a weight. A node's *feeder* is its parent in
    the out-tree, and its *drain* is its parent in the in-tree.
    """

    def __init__(
        self, weights: Sparse, transposed: Sparse, parts: Components, through: Floats
    ) -> None:
        roots = np.union1d(parts.argmax(through), np.flatnonzero(np.diff(weights.indptr) == 0))
        self._feeder = search_forest(weights, roots)
        self._drain = search_forest(transposed, roots)
        nodes = np.flatnonzero(self._feeder != np.arange(len(through)))  # All but the roots.
        self._nodes = nodes
        self._log_feeding = _log_entries(transposed, nodes, self._feeder[nodes])
        self._log_draining = _log_entries(weights, nodes, self._drain[nodes])

    def repair(self, log_left: Floats, log_right: Floats, missing: Floats) -> tuple[Floats, float]:
        """What r adds to each row's total, and the `divergence` of f + r from f.

        The flows are f_ij = left_i · weights_ij · right_j, and `missing` is their row sums less
        their column sums.
        """
        nodes = self._nodes
        feeder = self._feeder[nodes]
        drain = self._drain[nodes]
        fed, drained = self._loads(missing)
        added = np.bincount(feeder, fed, len(missing)).astype(float, copy=False)
        added[nodes] += drained
        loss = divergence(self._log_feeding + log_left[feeder] + log_right[nodes], fed)
        loss += divergence(self._log_draining + log_left[nodes] + log_right[drain], drained)
        return added, loss

    def correction(self, missing: Floats) -> Sparse:
        """The flows r that make f + r a circulation."""
        nodes = self._nodes
        tails = np.r_[self._feeder[nodes], nodes]
        heads = np.r_[nodes, self._drain[nodes]]
        loads = np.concatenate(self._loads(missing))
        return sp.csr_array((loads, (tails, heads)), shape=(len(missing), len(missing)))

    def _loads(self, missing: Floats) -> tuple[Floats, Floats]:
        """Per node: the load on its arc of the out-tree, and on its arc of the in-tree."""
        nodes = self._nodes
        drain = self._drain[nodes]
        fed = _subtree_sums(self._feeder, np.maximum(missing, 0))
        drained = _subtree_sums(self._drain, np.maximum(-missing, 0))[nodes]
        # An arc that lies in both trees carries both corrections.
        shared = self._feeder[drain] == nodes
        fed[drain[shared]] += drained[shared]
        drained[shared] = 0
        return fed[nodes], drained


def _log_entries(matrix: Sparse, rows: Ints, columns: Ints) -> Floats:
    return np.log(matrix[rows, columns]) if len(rows) else np.zeros(0)


def _subtree_sums(parents: Ints, values: Floats) -> Floats:
    """Each node's value plus those of its descendants, by doubling: log(depth) passes."""
    size = len(parents)
    # An extra node, numbered `size`, stands above the roots and takes what they pass up.
    ancestors = np.append(np.where(parents == np.arange(size), size, parents), size)
    sums = np.append(values, 0)
    while ancestors.min() < size:
        sums += np.bincount(ancestors, sums, size + 1)
        sums[size] = 0
        ancestors = ancestors[ancestors]
    return sums[:size]


def divergence(log_flow: Floats, extra: Floats) -> float:
    """Σ (f + r) log(1 + r / f) − r, for flows f and extra flows r."""
    used = extra > 0
    log_flow = log_flow[used]
    extra = extra[used]
    growth = np.logaddexp(0, np.log(extra) - log_flow)
    return max(float(((np.exp(log_flow) + extra) * growth - extra).sum()), 0.0)
