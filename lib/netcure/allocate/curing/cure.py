"""The cheapest curing rates that stop an epidemic."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from netcure.allocate.curing.problem import LEAST_TOLERANCE, Curing, opposite
from netcure.allocate.result import CostedAllocation, describe_gap, describe_need, sketch_of
from netcure.core.errors import InputError
from netcure.core.network import Network, NetworkLike, as_network
from netcure.core.numerics.arrays import Floats
from netcure.core.values import Bounds, PerNode, number, per_node
from netcure.models.meanfield import abscissa
from netcure.models.partitions import Groups


@dataclass(frozen=True, eq=False, repr=False)
class Cure(CostedAllocation):
    """Curing rates with a proof of their cost.

    Attributes
    ----------
    delta
        Each node's curing rate.
    natural
        Each node's rate before curing, or None if no limits were given.
    cost
        Σ c_i δ_i, or Σ c_i (δ_i − natural_i) between limits.
    lower_bound
        No rates that reach the decay rate cost less.
    abscissa
        The growth rate under `delta`, which is −decay, or less if nothing was needed.
    """

    delta: Floats
    natural: Floats | None = None

    def summary(self) -> str:
        """The answer in a few sentences."""
        which = f"{len(self.nodes):,} nodes"
        if self.natural is not None:
            raised = np.count_nonzero(self.delta > self.natural)
            if not raised:
                return f"No rate needs to be raised: the growth rate is {self.abscissa:.6g}."
            which = f"{raised:,} of {which} faster"
        text = (
            f"Curing {which} costs {describe_need(self.cost)}, "
            f"proven optimal within a relative {describe_gap(self.gap)}.\n{self._outcome()}"
        )
        idle = np.count_nonzero(self.delta == 0)
        if idle:
            text += f"\n{idle:,} nodes lie on no cycle and get rate 0, so they never recover."
        return text

    def _shown(self) -> tuple[str, Floats]:
        return curing_shown(self.delta, self.natural)


def curing_shown(delta: Floats, natural: Floats | None) -> tuple[str, Floats]:
    """What is paid for, and so what a plot shows."""
    if natural is None:
        return "curing rate", delta
    return "rise in the curing rate", delta - natural


def cure(
    network: NetworkLike,
    cost: PerNode = 1,
    decay: float = 0,
    groups: Groups | None = None,
    *,
    delta: Bounds | None = None,
    tolerance: float = 1e-8,
) -> Cure:
    """The cheapest curing rates under which the epidemic dies out at rate `decay`.

    Minimises Σ c_i δ_i subject to abscissa(B − diag(δ)) ≤ −decay: Problem 3.1 of Ottaviano et
    al. and Problem 1 of Mai et al. With ``decay=0`` the answer sits exactly on the threshold.

    Parameters
    ----------
    network
        Any weighted network, directed or not, connected or not.
    cost
        The price c_i of one unit of curing rate at each node.
    decay
        The wanted rate of die-out.
    groups
        Each node's group, if the nodes of a group must share one rate.
    delta
        Limits (natural, most), each a number or a per-node value. No rate falls below its natural
        one or exceeds its cap, and only the rise is paid for. `most` may be infinite, and is so if
        the natural rates are given alone. If the caps are too low, `InfeasibleError` gives the
        best decay rate that they allow.
    tolerance
        The largest relative gap between the cost and its lower bound.

    Examples
    --------
    >>> result = cure(Network.from_edges([("hub", "a"), ("hub", "b")]), decay=0.5)
    >>> result.delta, result.cost
    (array([2.5, 1.5, 1.5]), 5.5)
    >>> cure(Network.from_edges([("hub", "a"), ("hub", "b")]), delta=(1, 1.6)).delta.round(6)
    array([1.6 , 1.25, 1.25])
    """
    net = as_network(network)
    decay = number(decay, "decay")
    price = per_node(cost, net.nodes, "cost", positive=True)
    if number(tolerance, "tolerance") < LEAST_TOLERANCE:
        raise InputError(
            f"tolerance {tolerance} is below {LEAST_TOLERANCE}, which rounding does not allow"
        )
    growth = opposite(decay)
    if delta is None:
        threshold = cure_nodes(net, price, tolerance, groups)
        natural = None
        # Adding the same amount to every rate shifts the abscissa by that amount.
        rates = threshold.delta + decay
        bound = threshold.lower_bound + decay * float(price.sum())
        total = float(price @ rates)
    else:
        problem = Curing(net, price, delta, groups)
        solution = problem.solve(decay, tolerance)
        natural = problem.natural
        rates = problem.rates(solution.g, decay)
        bound = solution.lower_bound
        total = float(price @ (rates - natural))
        if not solution.circulation.through.any():  # No cycle needed help, so it may decay faster.
            growth = min(abscissa(net, rates), growth)
    if not np.isfinite(total):
        raise InputError("the rates and costs are too large: their total overflows")
    return Cure(
        nodes=net.nodes,
        cost=total,
        lower_bound=max(min(bound, total), 0.0),
        abscissa=growth,
        delta=rates,
        natural=natural,
        sketch=sketch_of(net),
    )


class Threshold(NamedTuple):
    """The cheapest rates at decay 0, the logarithm of their Perron vector, and a cost's bound."""

    log_x: Floats
    delta: Floats
    lower_bound: float


def cure_nodes(
    net: Network, cost: Floats, tolerance: float, groups: Groups | None = None
) -> Threshold:
    """`cure` at decay 0 and without limits, for checked arguments."""
    if groups is None and net.symmetric:  # The closed form: x = √cost, and δ = Bx / x.
        x = np.sqrt(cost)
        pressure = net.adjacency @ x
        return Threshold(log_x=np.log(x), delta=pressure / x, lower_bound=float(x @ pressure))
    problem = Curing(net, cost, groups=groups)
    solution = problem.solve(0, tolerance)
    return Threshold(
        log_x=solution.point.y + np.log(solution.point.z),
        delta=problem.rates(solution.g, 0),
        lower_bound=solution.lower_bound,
    )
