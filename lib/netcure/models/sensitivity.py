"""How the endemic state answers to the curing rates (Van Mieghem and Omic, §IV and §V)."""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from netcure.core.errors import ConvergenceError, InputError
from netcure.core.network import NetworkLike, as_network
from netcure.core.numerics.arrays import Floats, Mask, Sparse, scale_rows, submatrix
from netcure.core.numerics.linear import LinearSolver
from netcure.core.numerics.scanning import refine_minimum
from netcure.core.values import PerNode, number, per_node
from netcure.models.meanfield import steady_state

#: The derivatives are solved for nearly to rounding. Near the threshold that can fail, and they are
#: refused if the residual is above the second share of the largest v.
_ACCURACY = 1e-13
_MOST_RESIDUAL = 1e-6
#: The rates that `best_response` scans, times the price. They crowd near 0, where v falls fastest.
_SCANNED = np.linspace(0, 1, 33) ** 2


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
    recovery = per_node(delta, net.nodes, "delta")
    varied = np.full(len(net), node is None)
    if node is not None:
        varied[net.positions([node], "node")] = True
    state = steady_state(net, recovery)
    turnover = net.rates @ state + recovery
    jumps = varied & (turnover == 0)
    if jumps.any():
        raise InputError(
            f"node {net.nodes[int(jumps.argmax())]!r} neither recovers nor is infected by others, "
            "so the steady state jumps at its δ = 0"
        )
    first = np.zeros(len(net))
    second = np.zeros(len(net))
    moves = (state > 0) & (turnover > 0)
    if moves.any():
        first[moves], second[moves] = _derivatives(
            submatrix(net.rates, moves), state[moves], turnover[moves], varied[moves]
        )
    return Sensitivity(state=state, first=first, second=second)


def _derivatives(rates: Sparse, v: Floats, turnover: Floats, d: Mask) -> tuple[Floats, Floats]:
    """v′ and v″ as δ moves in the direction d. `turnover` is Bv + δ.

    Differentiate δ∘v − (1 − v)∘Bv = 0, once and then again. With the Jacobian
    J = diag(Bv + δ) − diag(1 − v) B, which is diag(1 − v) times the paper's S, that gives

        J v′ = −v∘d,        J v″ = −2 v′∘(Bv′ + d).
    """
    jacobian = sp.csr_array(sp.diags_array(turnover) - scale_rows(rates, 1 - v))
    solve = LinearSolver()
    first = solve(jacobian, -v * d, _ACCURACY)
    if np.abs(jacobian @ first + v * d).max() > _MOST_RESIDUAL * v.max():
        raise ConvergenceError("the derivatives are too ill-conditioned this near the threshold")
    second = solve(jacobian, -2 * first * (rates @ first + d), _ACCURACY)
    return first, second


def best_response(network: NetworkLike, delta: PerNode, node: Hashable, price: float) -> float:
    """The curing rate that minimises one node's own cost, price·δ + v, while the others stay.

    No rate above 1/price can win. The cost need not be convex, so that range is scanned at 33
    points, and the best is refined.

    Examples
    --------
    >>> round(best_response([[0, 1], [0, 0]], delta=[0, 1], node=1, price=0.25), 5)
    1.0
    """
    net = as_network(network)
    price = number(price, "price", positive=True)
    recovery = per_node(delta, net.nodes, "delta")
    (position,) = net.positions([node], "node")

    def cost(rate: float) -> float:
        recovery[position] = rate
        return float(price * rate + steady_state(net, recovery)[position])

    grid = _SCANNED / price
    return refine_minimum(cost, grid, np.array([cost(rate) for rate in grid]))
