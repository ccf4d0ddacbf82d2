"""Curing as the engine's problem: a node's resistance is δ − decay, and its cost is linear."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from netcure.allocate.engine.certificate import Solution
from netcure.allocate.engine.costs import Costs, LinearCosts, SharedCosts
from netcure.allocate.engine.cycles import Cycles, Point
from netcure.allocate.engine.solve import solve
from netcure.allocate.result import out_of_reach
from netcure.core.errors import InputError
from netcure.core.network import Network, NetworkLike, as_network
from netcure.core.numerics.arrays import Floats
from netcure.core.numerics.components import Components
from netcure.core.values import Bounds, PerNode, bounds, per_node
from netcure.models.meanfield import abscissa
from netcure.models.partitions import EQUAL, Groups, lumped, partition, refine

#: The tightest relative gap that rounding allows the engine to prove.
LEAST_TOLERANCE = 1e-11
#: Groups are split at most this often in search of an equitable partition. That only saves time,
#: and on a long path it would take a round for every other node.
_SPLITTING_ROUNDS = 10


class _Rates(NamedTuple):
    """The rates that can be chosen: one per node, or one per group.

    `equalising` is what it costs to bring all members of a group to its `least` rate.
    """

    price: Floats
    least: Floats
    most: Floats
    equalising: Floats | float


class Curing:
    """Checked arguments of the curing solvers.

    Attributes
    ----------
    price, natural
        Each node's price, and the rate that it has for free.
    least, most
        The limits on each node's rate. In a group they are the tightest of its members.
    cycles
        What the engine works on. With groups, it may belong to a smaller network.
    """

    def __init__(
        self,
        network: NetworkLike,
        cost: PerNode = 1,
        delta: Bounds | None = None,
        groups: Groups | None = None,
    ) -> None:
        net = as_network(network)
        self.network = net
        self.price = per_node(cost, net.nodes, "cost", positive=True)
        self.natural, self.most = _limits(delta, net)
        self.least = self.natural
        self._chosen = _Rates(price=self.price, least=self.least, most=self.most, equalising=0)
        #: The group of each of the user's nodes.
        self._groups: Components | None = None
        #: The group of each of the engine's nodes, if some of those still share a rate.
        self._owners: Components | None = None
        if groups is not None:
            names, self._groups = partition(net, groups)
            self._pool(self._groups, names)
            net, self._owners = _smallest_network(net, self._groups)
        # A loop only adds to its node's need, unless that node shares its rate with others.
        self.cycles = Cycles.of(net, loops=self._owners is not None)
        self._loops = net.adjacency.diagonal() if self._owners is None else 0

    def costs(self, decay: float) -> Costs:
        """What each node's resistance costs at this decay rate."""
        price, least, most, equalising = self._chosen
        need = decay + self._loops  # The rate at which a node has no resistance yet.
        low = np.maximum(least - need, 0)
        unavoidable = equalising + price * np.maximum(need - least, 0)
        costs = LinearCosts(low, most - need, price, unavoidable)
        return costs if self._owners is None else SharedCosts(costs, self._owners)

    def solve(self, decay: float, tolerance: float, start: Point | None = None) -> Solution:
        """The cheapest resistances, or an `InfeasibleError`."""
        costs = self.costs(decay)
        # The smaller network of groups may have rates that were rounded up by this share.
        lumping = 0 if self._groups is None else EQUAL
        # No finite rates elsewhere hold a cycle through a node that can have no resistance.
        defenceless = (costs.high <= 0) & self.cycles.linked
        solution = None
        if not defenceless.any():
            solution = solve(self.cycles, costs, tolerance - 2 * lumping, start)
        if solution is None:
            raise out_of_reach("every rate at its cap", self.best_decay(), decay)
        return solution._replace(lower_bound=solution.lower_bound * (1 - lumping))

    def rates(self, g: Floats, decay: float) -> Floats:
        """Each node's curing rate, for the engine's resistances g."""
        _, least, most, _ = self._chosen
        need = decay + self._loops
        if self._owners is not None:
            g = self._owners.max(g)
        # A rate at its limit is that limit exactly, which g + need may miss by rounding.
        delta = np.where(g >= most - need, most, g + need)
        delta = np.where(g <= least - need, least, delta)
        return delta if self._groups is None else delta[self._groups.labels]

    def reach(self, budget: float = np.inf) -> tuple[float, float]:
        """The decay rate at the least rates, and `best_decay`."""
        return opposite(abscissa(self.network, self.least)), self.best_decay(budget)

    def best_decay(self, budget: float = np.inf) -> float:
        """A decay rate that no allowed rates exceed, if no node can spend more than the budget."""
        most = np.minimum(self.most, self.least + budget / self.price)
        capped = np.isfinite(most)
        if not capped.any():
            return np.inf
        # A node with an infinite rate passes nothing on, as if it were not there.
        return opposite(abscissa(self.network.adjacency[capped][:, capped], most[capped]))

    def _pool(self, groups: Components, names: list[Hashable]) -> None:
        """Give each group the sum of its members' prices, and the tightest of their limits."""
        least = groups.max(self.natural)
        most = groups.min(self.most)
        clashes = least > most
        if clashes.any():
            culprit = int(clashes.argmax())
            raise InputError(
                f"the nodes of group {names[culprit]!r} cannot share a rate: one has the natural "
                f"rate {least[culprit]:g}, and another the cap {most[culprit]:g}"
            )
        self.least = least[groups.labels]
        self.most = most[groups.labels]
        equalising = groups.sum(self.price * (self.least - self.natural))
        self._chosen = _Rates(
            price=groups.sum(self.price), least=least, most=most, equalising=equalising
        )


def opposite(rate: float) -> float:
    """The growth rate of a decay rate, or the reverse. Unlike −rate, it never prints as -0."""
    return 0.0 - rate


def _limits(delta: Bounds | None, net: Network) -> tuple[Floats, Floats]:
    """Each node's natural rate and cap. Without limits these are views that take no memory."""
    if delta is None:
        return np.broadcast_to(0.0, len(net)), np.broadcast_to(np.inf, len(net))
    return bounds(delta, net.nodes, "delta", positive=False, finite=False)


def _smallest_network(net: Network, groups: Components) -> tuple[Network, Components | None]:
    """A network with the same problem, and the group of each of its nodes.

    The second is None if that network has one node for each group.
    """
    # Equal totals received, or equal totals sent: either way the quotient keeps the abscissa.
    for matrix in (net.rates, net.adjacency):
        quotient = lumped(matrix, groups)
        if quotient is not None:
            return Network(quotient), None
    # A finer partition may be equitable. Its cells then share the rates of their groups.
    cells = refine([net.rates], groups, rounds=_SPLITTING_ROUNDS)
    quotient = lumped(net.rates, cells) if cells.count < len(net) else None
    if quotient is None:
        return net, groups
    group_of_cell = np.empty(cells.count, dtype=int)
    group_of_cell[cells.labels] = groups.labels
    return Network(quotient.T), Components(group_of_cell, groups.count)
