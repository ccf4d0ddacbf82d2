"""The cheapest curing rates that stop an epidemic."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from netcure.allocate.curing.problem import Curing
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
            if not (raised := np.count_nonzero(self.delta > self.natural)):
                return f"No rate needs to be raised: the growth rate is {self.abscissa:.6g}."
            which = f"{raised:,} of {which} faster"
        text = (
            f"Curing {which} costs {describe_need(self.cost)}, "
            f"proven optimal within a relative {describe_gap(self.gap)}.\n{self._outcome()}"
        )
        if idle := np.count_nonzero(self.delta == 0):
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
    net, decay = as_network(network), number(decay, "decay")
    price = per_node(cost, net.nodes, "cost", positive=True)
    if number(tolerance, "tolerance") < 1e-11:
        raise InputError(f"tolerance {tolerance} is below 1e-11, which rounding does not allow")
    growth, natural = 0.0 - decay, None
    if delta is not None:
        problem = Curing(net, price, delta, groups)
        g, _, bound, _, flows = problem.solve(decay, tolerance)
        rates, natural = problem.rates(g, decay), problem.natural
        growth = growth if flows.through.any() else min(abscissa(net, rates), growth)
    else:
        _, rates, bound = cure_nodes(net, price, tolerance, groups)
        # Adding the same amount to every rate shifts the abscissa by that amount.
        rates, bound = rates + decay, bound + decay * float(price.sum())
    total = float(price @ (rates if natural is None else rates - natural))
    if not np.isfinite(total):
        raise InputError("the rates and costs are too large: their total overflows")
    bound = max(min(bound, total), 0.0)
    return Cure(net.nodes, total, bound, growth, rates, natural, sketch=sketch_of(net))


def cure_nodes(
    net: Network, cost: Floats, tolerance: float, groups: Groups | None = None
) -> tuple[Floats, Floats, float]:
    """At decay 0 and without limits: log x for the Perron vector x, the rates, and the bound."""
    if groups is None and net.symmetric:  # The closed form: x = √cost, and δ = Bx / x.
        x = np.sqrt(cost)
        pressure = net.adjacency @ x
        return np.log(x), pressure / x, float(x @ pressure)
    problem = Curing(net, cost, groups=groups)
    g, _, bound, (z, y), _ = problem.solve(0, tolerance)
    return y + np.log(z), problem.rates(g, 0), bound
