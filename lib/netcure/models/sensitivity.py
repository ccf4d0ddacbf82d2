"""How the endemic state answers to the curing rates (Van Mieghem and Omic, §IV and §V)."""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from netcure.core.errors import ConvergenceError, InputError
from netcure.core.network import NetworkLike, as_network
from netcure.core.numerics.arrays import Floats, scale_rows, submatrix
from netcure.core.numerics.linear import LinearSolver
from netcure.core.values import PerNode, number, per_node
from netcure.models.meanfield import steady_state


class Sensitivity(NamedTuple):
    """The steady state, with its first and second derivatives."""

    state: Floats
    first: Floats
    second: Floats


def sensitivity(network: NetworkLike, delta: PerNode, node: Hashable | None = None) -> Sensitivity:
    """The steady state's derivatives in one node's δ, or by default in all δ together.

    These are eqs. 30 and 32. They are 0 where there is no epidemic, which at the threshold is the
    derivative from above.

    Examples
    --------
    >>> sensitivity([[0, 2], [2, 0]], delta=0.5).first
    array([-0.5, -0.5])
    """
    net = as_network(network)
    recovery, direction = per_node(delta, net.nodes, "delta"), np.full(len(net), node is None)
    if node is not None:
        direction[net.positions([node], "node")] = True
    state, (first, second) = steady_state(net, recovery), np.zeros((2, len(net)))
    total = net.rates @ state + recovery
    if (jumps := direction & (total == 0)).any():
        raise InputError(
            f"node {net.nodes[int(jumps.argmax())]!r} neither recovers nor is infected by others, "
            "so the steady state jumps at its δ = 0"
        )
    if (moves := (state > 0) & (total > 0)).any():
        rates, v, d = submatrix(net.rates, moves), state[moves], direction[moves]
        # The Jacobian of δ∘v − (1 − v)∘Bv, which is diag(1 − v) times the paper's S.
        jacobian = sp.csr_array(sp.diags_array(total[moves]) - scale_rows(rates, 1 - v))
        solve = LinearSolver()
        first[moves] = slope = solve(jacobian, -v * d, 1e-13)
        second[moves] = solve(jacobian, -2 * slope * (rates @ slope + d), 1e-13)
        if np.abs(jacobian @ slope + v * d).max() > 1e-6 * v.max():
            raise ConvergenceError(
                "the derivatives are too ill-conditioned this near the threshold"
            )
    return Sensitivity(state, first, second)


def best_response(network: NetworkLike, delta: PerNode, node: Hashable, price: float) -> float:
    """The curing rate that minimises one node's own cost, price·δ + v, while the others stay.

    No rate above 1/price can win. The cost need not be convex, so that range is scanned at 33
    points, and the best is refined.

    Examples
    --------
    >>> round(best_response([[0, 1], [0, 0]], delta=[0, 1], node=1, price=0.25), 5)
    1.0
    """
    from scipy.optimize import minimize_scalar

    net, price = as_network(network), number(price, "price", positive=True)
    recovery, (position,) = per_node(delta, net.nodes, "delta"), net.positions([node], "node")

    def cost(rate: float) -> float:
        recovery[position] = rate
        return float(price * rate + steady_state(net, recovery)[position])

    grid = np.linspace(0, 1, 33) ** 2 / price
    best = int(np.argmin([cost(rate) for rate in grid]))
    near = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    refined = minimize_scalar(cost, bounds=near, options={"xatol": 1e-10 * near[1]}).x
    return float(min(grid[best], refined, key=cost))
