"""The controllers of Mai et al. (§III), which each know only their own nodes' links."""

import numpy as np

from netcure.core.errors import InputError
from netcure.core.network import NetworkLike, as_network
from netcure.core.numerics.arrays import Floats, Ints, Sparse
from netcure.core.values import PerNode, count, number, per_node
from netcure.models.partitions import Groups, partition
from netcure.reference.mai import weighted_rates


class Controller:
    """One controller: its nodes, their links, and the last y that it heard of each neighbour."""

    def __init__(self, nodes: Ints, rows: Sparse, columns: Sparse, cost: Floats) -> None:
        self.nodes = nodes
        self.cost = cost
        self.known = np.unique(np.r_[nodes, rows.indices, columns.indices])
        self._rows = rows[:, self.known]
        self._columns = columns[:, self.known]
        self._own = np.searchsorted(self.known, nodes)
        self.heard = np.zeros(len(self.known))

    @property
    def y(self) -> Floats:
        """The values of its own nodes."""
        return self.heard[self._own]

    @property
    def pressure(self) -> Floats:
        """h_i = Σ_j W_ij x_j."""
        return self._rows @ np.exp(self.heard)

    @property
    def spending(self) -> Floats:
        """f_i = Σ_j W_ij x_j / x_i."""
        return self.pressure * np.exp(-self.y)

    def update(self, alpha: Floats) -> None:
        """One step of Algorithm 1 on its own nodes."""
        best = np.log(self.pressure / (self._columns @ np.exp(-self.heard))) / 2
        self.heard[self._own] += alpha * (best - self.y)


class Controllers:
    """A network shared out among controllers, which talk only where their nodes are linked.

    Attributes
    ----------
    members
        The controllers, in order of first appearance in `owners`.
    mixing
        The Metropolis weights of average consensus on the graph of controllers.
    values_per_step
        How many numbers are sent in one step of Algorithm 1.
    """

    def __init__(self, network: NetworkLike, owners: Groups, cost: PerNode = 1) -> None:
        net = as_network(network)
        self._net = net
        prices = per_node(cost, net.nodes, "cost", positive=True)
        weights = weighted_rates(net, prices)
        owner = partition(net, owners)[1].labels
        transposed = weights.T.tocsr()
        shares = [np.flatnonzero(owner == c) for c in range(owner.max() + 1)]
        self.members = [Controller(s, weights[s], transposed[s], prices[s]) for s in shares]
        self._channels = []
        linked = np.zeros((len(shares), len(shares)), dtype=bool)
        for r, receiver in enumerate(self.members):
            for s in np.setdiff1d(owner[receiver.known], r):
                wanted = np.flatnonzero(owner[receiver.known] == s)
                sent = np.searchsorted(shares[s], receiver.known[wanted])
                self._channels.append((self.members[s], sent, receiver, wanted))
                linked[r, s] = True
        self.values_per_step = sum(len(sent) for _, sent, _, _ in self._channels)
        degrees = linked.sum(axis=1)
        self.mixing = linked / (1 + np.maximum.outer(degrees, degrees))
        self.mixing += np.diag(1 - self.mixing.sum(axis=1))

    def run(self, alpha: PerNode = 0.5, iterations: int = 100) -> Floats:
        """Algorithm 1 by messages, from where it stands. Returns the iterates as rows."""
        steps = per_node(alpha, self._net.nodes, "alpha", positive=True)
        iterates = [self._gather([member.y for member in self.members])]
        for _ in range(count(iterations, "iterations", least=0)):
            for member in self.members:
                member.update(steps[member.nodes])
            for sender, sent, receiver, wanted in self._channels:
                receiver.heard[wanted] = sender.y[sent]
            iterates.append(self._gather([member.y for member in self.members]))
        return np.array(iterates)

    def consensus(self, values: Floats, rounds: int) -> Floats:
        """Each controller's estimate of the average of `values`, with one row per round."""
        if len(values) != len(self.members):
            raise InputError(f"values has length {len(values)}, not one per controller")
        estimates = [np.asarray(values, dtype=float)]
        for _ in range(count(rounds, "rounds", least=0)):
            estimates.append(self.mixing @ estimates[-1])
        return np.array(estimates)

    def surplus(self, budget: float) -> Floats:
        """What each controller has left of an equal share of the budget."""
        share = number(budget, "budget") / len(self.members)
        return np.array([share - member.spending.sum() for member in self.members])

    def allocate(self, budget: float, rounds: int = 200) -> Floats:
        """The rates that each controller sets after consensus: eq. 15, or δ† cut off at 0."""
        local = [[member.cost.sum(), member.pressure.sum()] for member in self.members]
        agreed = self.consensus(np.column_stack([self.surplus(budget), local]), rounds)[-1]
        rates = []
        for member, (surplus, cost, pressure) in zip(self.members, agreed, strict=True):
            shares = member.cost / cost if surplus >= 0 else member.pressure / pressure
            rates.append(np.maximum(member.spending + surplus * shares, 0) / member.cost)
        return self._gather(rates)

    def _gather(self, pieces: list[Floats]) -> Floats:
        whole = np.empty(len(self._net))
        for member, piece in zip(self.members, pieces, strict=True):
            whole[member.nodes] = piece
        return whole
