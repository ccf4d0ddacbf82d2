"""Curing as the engine's problem: a node's resistance is δ − decay, and its cost is linear."""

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


class Curing:
    """Checked arguments of the curing solvers.

    Attributes
    ----------
    price, natural
        Each node's price, and the rate that it has for free.
    least, most
        The limits on each node's rate. In a group they are the tightest of its members.
    """

    def __init__(
        self,
        network: NetworkLike,
        cost: PerNode = 1,
        delta: Bounds | None = None,
        groups: Groups | None = None,
    ) -> None:
        self.network = net = as_network(network)
        self.price = per_node(cost, net.nodes, "cost", positive=True)
        self.natural, self.most = np.broadcast_to([[0], [np.inf]], (2, len(net)))
        if delta is not None:
            self.natural, self.most = bounds(
                delta, net.nodes, "delta", positive=False, finite=False
            )
        self.least = self.natural
        # What the engine sees has one entry per node, or per group.
        self._price, self._least, self._most = self.price, self.least, self.most
        self._groups: Components | None = None
        self._owners: Components | None = None
        self._equalising: Floats | float = 0
        if groups is not None:
            net = self._group(groups)
        # A loop only adds to its node's need, unless that node shares its rate with others.
        self.cycles = Cycles.of(net, loops=self._owners is not None)
        self._loops = net.adjacency.diagonal() if self._owners is None else 0

    def costs(self, decay: float) -> Costs:
        """What each node's resistance costs at this decay rate."""
        shift = decay + self._loops
        low = np.maximum(self._least - shift, 0)
        unavoidable = self._equalising + self._price * np.maximum(shift - self._least, 0)
        costs = LinearCosts(low, self._most - shift, self._price, unavoidable)
        return costs if self._owners is None else SharedCosts(costs, self._owners)

    def solve(self, decay: float, tolerance: float, start: Point | None = None) -> Solution:
        """The cheapest resistances, or an `InfeasibleError`."""
        lumping = 0 if self._groups is None else EQUAL
        costs = self.costs(decay)
        # No finite rates elsewhere hold a cycle through a node that can have no resistance.
        defenceless = (costs.high <= 0) & self.cycles.linked
        if defenceless.any():
            raise out_of_reach("every rate at its cap", self.best_decay(), decay)
        solution = solve(self.cycles, costs, tolerance - 2 * lumping, start)
        if solution is None:
            raise out_of_reach("every rate at its cap", self.best_decay(), decay)
        return solution._replace(lower_bound=solution.lower_bound * (1 - lumping))

    def rates(self, g: Floats, decay: float) -> Floats:
        """Each node's curing rate."""
        shift, g = decay + self._loops, g if self._owners is None else self._owners.max(g)
        delta = np.where(g >= self._most - shift, self._most, g + shift)
        delta = np.where(g <= self._least - shift, self._least, delta)
        return delta if self._groups is None else delta[self._groups.labels]

    def reach(self, budget: float = np.inf) -> tuple[float, float]:
        """The decay rate at the least rates, and `best_decay`."""
        return 0.0 - abscissa(self.network, self.least), self.best_decay(budget)

    def best_decay(self, budget: float = np.inf) -> float:
        """A decay rate that no allowed rates exceed, if no node can spend more than the budget."""
        most = np.minimum(self.most, self.least + budget / self.price)
        if not (capped := np.isfinite(most)).any():
            return np.inf
        return 0.0 - abscissa(self.network.adjacency[capped][:, capped], most[capped])

    def _group(self, given: Groups) -> Network:
        """Pool the members' prices and limits. Returns the smallest network with that problem."""
        net = self.network
        names, groups = partition(net, given)
        self._groups, self._price = groups, groups.sum(self.price)
        self._least, self._most = groups.max(self.natural), groups.min(self.most)
        if (clash := np.flatnonzero(self._least > self._most)).size:
            raise InputError(
                f"the nodes of group {names[clash[0]]!r} cannot share a rate: one has the natural "
                f"rate {self._least[clash[0]]:g}, and another the cap {self._most[clash[0]]:g}"
            )
        self.least, self.most = self._least[groups.labels], self._most[groups.labels]
        self._equalising = groups.sum(self.price * (self.least - self.natural))
        # Equal totals received, or equal totals sent: either way the quotient keeps the abscissa.
        for matrix in (net.rates, net.adjacency):
            if (reduced := lumped(matrix, groups)) is not None:
                return Network(reduced)
        # A finer partition may be equitable, and then a smaller network has the same problem.
        self._owners, cells = groups, refine([net.rates], groups, rounds=10)
        if cells.count < len(net) and (reduced := lumped(net.rates, cells)) is not None:
            owners = cells.max(groups.labels.astype(float)).astype(int)
            self._owners, net = Components(owners, groups.count), Network(reduced.T)
        return net
