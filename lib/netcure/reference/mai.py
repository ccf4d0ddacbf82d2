"""Methods for eq. 8 of Mai et al.: minimise F(y) = Σ W_ij exp(y_j − y_i), with W = diag(c) B."""

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from scipy import optimize

from netcure.core.errors import InputError
from netcure.core.network import NetworkLike, as_network
from netcure.core.numerics.arrays import (
    Floats,
    Ints,
    Sparse,
    rescale,
    row_indices,
    row_sums,
    scale_rows,
)
from netcure.core.values import PerNode, count, per_node

#: The interior-point method keeps each |y_i| below this. Its barrier needs some bound, and a ratio
#: of exp(60) between two nodes is far beyond any optimum.
_BOX = 30


class History(NamedTuple):
    """The iterates y(0), y(1), ... as rows, and F at each.

    If a run `overflowed`, the history ends at its last finite iterate.
    """

    y: Floats
    cost: Floats
    overflowed: bool = False


def weighted_rates(network: NetworkLike, cost: PerNode = 1) -> Sparse:
    """The paper's matrix B̃, after a check of its assumptions."""
    net = as_network(network)
    if net.components.count > 1 or len(net) < 2 or net.adjacency.diagonal().any():
        raise InputError(
            "the paper's methods need a strongly connected network without self-loops; "
            "cure takes any network"
        )
    return scale_rows(net.rates, per_node(cost, net.nodes, "cost", positive=True))


def algorithm_1(
    network: NetworkLike,
    cost: PerNode = 1,
    alpha: PerNode = 0.5,
    iterations: int = 100,
    *,
    start: PerNode = 1,
) -> History:
    """Algorithm 1: every node moves a share α_i of the way to its own best y_i, all at once.

    `start` is the first x = exp(y).
    """
    net = as_network(network)
    weights = weighted_rates(net, cost)
    steps = per_node(alpha, net.nodes, "alpha", positive=True)
    y: Floats = np.log(per_node(start, net.nodes, "start", positive=True))
    iterates: list[Floats] = []
    costs: list[float] = []
    for _ in range(count(iterations, "iterations", least=0) + 1):
        with np.errstate(all="ignore"):
            x = np.exp(y)
            inflow = weights @ x / x
            outflow = weights.T @ (1 / x) * x
            total = inflow.sum()
            if not np.isfinite(total):
                return History(np.array(iterates), np.array(costs), overflowed=True)
            iterates.append(y)
            costs.append(total)
            y = y + steps * np.log(inflow / outflow) / 2
    return History(np.array(iterates), np.array(costs))


def gauss_seidel(network: NetworkLike, cost: PerNode = 1, iterations: int = 100) -> History:
    """The nodes move to their best y_i one after the other. An iteration is one pass."""
    weights = weighted_rates(network, cost)
    arcs_in = _split(weights)
    arcs_out = _split(weights.T.tocsr())
    x = np.ones(weights.shape[0])
    iterates = [np.log(x)]
    for _ in range(count(iterations, "iterations", least=0)):
        for i in range(len(x)):
            senders, received = arcs_in[i]
            receivers, sent = arcs_out[i]
            x[i] = np.sqrt(received @ x[senders] / (sent @ (1 / x[receivers])))
        iterates.append(np.log(x))
    return _history(weights, iterates)


def objective(y: Floats, weights: Sparse) -> tuple[float, Floats]:
    """F(y) and its gradient, from two sparse products."""
    x = np.exp(y)
    inflow = weights @ x / x
    outflow = weights.T @ (1 / x) * x
    return float(inflow.sum()), outflow - inflow


def interior_point(
    network: NetworkLike, cost: PerNode = 1, iterations: int = 100, *, exact_hessian: bool = True
) -> History:
    """A centralised interior-point method: SciPy's trust-region barrier method.

    Without `exact_hessian` it builds a BFGS approximation.
    """
    weights = weighted_rates(network, cost)
    iterates = [np.zeros(weights.shape[0])]

    def hessian(y: Floats, weights: Sparse) -> Sparse:
        flows = rescale(weights, y)
        return sp.diags_array(row_sums(flows) + row_sums(flows.T)) - flows - flows.T

    def record(intermediate_result: optimize.OptimizeResult) -> None:
        iterates.append(intermediate_result.x.copy())

    optimize.minimize(
        objective,
        iterates[0],
        args=(weights,),
        method="trust-constr",
        jac=True,
        hess=hessian if exact_hessian else optimize.BFGS(),
        bounds=optimize.Bounds(-_BOX, _BOX),
        callback=record,
        options={"maxiter": iterations + 1, "gtol": 1e-9, "barrier_tol": 1e-12},
    )
    return _history(weights, iterates[1:])


def conic_program(network: NetworkLike, cost: PerNode = 1, solver: str = "CLARABEL") -> Floats:
    """Eq. 8 in cvxpy, with an exponential cone per arc. Returns the curing rates."""
    import cvxpy as cp

    from netcure.reference.convex import solve

    net = as_network(network)
    weights = weighted_rates(net, cost)
    y = cp.Variable(len(net))
    total = weights.data @ cp.exp(y[weights.indices] - y[row_indices(weights)])
    solve(cp.Problem(cp.Minimize(total), [y[0] == 0]), solver)
    return row_sums(rescale(net.rates, y.value))


def _split(matrix: Sparse) -> list[tuple[Ints, Floats]]:
    """For each row, the columns and the values of its entries."""
    ends = matrix.indptr[1:-1]
    return list(zip(np.split(matrix.indices, ends), np.split(matrix.data, ends), strict=True))


def _history(weights: Sparse, iterates: list[Floats]) -> History:
    return History(np.array(iterates), np.array([objective(y, weights)[0] for y in iterates]))
