"""The semidefinite programs of Ottaviano et al., in cvxpy."""

import cvxpy as cp
import numpy as np
import scipy.sparse as sp

from netcure.core.network import NetworkLike, as_network
from netcure.core.numerics.arrays import Floats
from netcure.core.values import PerNode, per_node
from netcure.models.partitions import Groups, partition, quotient
from netcure.reference.convex import solve
from netcure.reference.symmetric import symmetrised


def node_sdp(network: NetworkLike, cost: PerNode = 1, solver: str = "SCS") -> Floats:
    """Problem 3.2: minimise Σ c_i δ_i subject to diag(δ) − B ⪰ 0. Returns a rate per node."""
    net = as_network(network)
    prices = per_node(cost, net.nodes, "cost", positive=True)
    return _least_diagonal(symmetrised(net), prices, np.arange(len(net)), solver)


def cell_sdp(
    network: NetworkLike,
    cells: Groups,
    cost: PerNode = 1,
    levels: Groups | None = None,
    solver: str = "CLARABEL",
) -> Floats:
    """Problem 5.2, on the quotient by an equitable partition. Returns a rate per node.

    With `levels`, which joins cells into groups that share a rate, it is Problem 5.3.
    """
    net = as_network(network)
    parts = partition(net, cells)[1]
    prices = parts.sum(per_node(cost, net.nodes, "cost", positive=True))
    shared = np.arange(parts.count)
    if levels is not None:
        shared[parts.labels] = partition(net, levels)[1].labels
    return _least_diagonal(symmetrised(quotient(net, cells)), prices, shared, solver)[parts.labels]


def _least_diagonal(matrix: Floats, cost: Floats, shared: np.ndarray, solver: str) -> Floats:
    """The cheapest δ with diag(δ) − matrix ⪰ 0. Rows with one number in `shared` share a rate."""
    cost = cost / cost.min()
    # Each variable is a rate times its rows' mean price, so that all have a similar size.
    unit = np.bincount(shared) / np.bincount(shared, cost)
    delta = cp.multiply(unit, cp.Variable(len(unit), nonneg=True))[shared]
    # Scaling both sides by √cost keeps the constraint, and gives several more correct digits.
    spending = cp.multiply(cost, delta)
    constraint = cp.diag(spending) - sp.csc_array(matrix * np.sqrt(np.outer(cost, cost))) >> 0
    solve(cp.Problem(cp.Minimize(cp.sum(spending)), [constraint]), solver)
    return delta.value
