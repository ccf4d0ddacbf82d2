"""The master equation: the exact process on a small network, as one large Markov chain."""

from __future__ import annotations

from collections.abc import Iterator
from math import prod
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike
from scipy.sparse.linalg import expm_multiply

from netcure.core.errors import InputError
from netcure.core.network import NetworkLike
from netcure.core.numerics.arrays import Floats, Ints, Mask, Sparse, row_sums, submatrix
from netcure.core.numerics.perron import perron_pair
from netcure.core.values import PerNode, per_node
from netcure.models.adaptive import AdaptiveNetwork
from netcure.models.amei import AMEINetwork
from netcure.models.contacts import ContactModel, as_model
from netcure.models.edges import Edges
from netcure.models.markov import MarkovNetwork
from netcure.models.trajectory import time_grid
from netcure.simulation.starts import Initial, Start

#: A chain with more states than this would take gigabytes.
MOST_NODES = 20
MOST_STATES = 2**MOST_NODES


class MasterEquation:
    """The process of `simulate`, solved without sampling, for up to 2²⁰ states.

    State ``e * 2**N + s`` has the network in state e, and node i infected if bit i of s is set.

    Attributes
    ----------
    generator
        The sparse matrix of rates from state to state.

    Examples
    --------
    >>> pair = MasterEquation([[0, 1], [1, 0]], delta=1)
    >>> pair.probabilities([0, 1]).round(2)
    array([[1.  , 1.  ],
           [0.48, 0.48]])
    """

    def __init__(
        self, network: ContactModel | NetworkLike, delta: PerNode, *, beta: PerNode = 1
    ) -> None:
        model = as_model(network)
        self.nodes = model.nodes
        size = len(model)
        susceptibility = per_node(beta, self.nodes, "beta")
        recovery = per_node(delta, self.nodes, "delta")
        switches = _switches(model) if size <= MOST_NODES else []
        count = prod(len(switch.start) for switch in switches) * 2**size
        if count > MOST_STATES:
            raise InputError(f"the exact chain has more than {MOST_STATES:,} states: use simulate")

        self._network_start: Floats = np.ones(1)
        for switch in switches:
            self._network_start = np.kron(self._network_start, switch.start)
        states = np.arange(count)
        self._sick = ((states[:, None] >> np.arange(size)) & 1).astype(bool)
        jumps = sp.csr_array((count, count))
        for rate, target in _jumps(switches, self._sick, susceptibility, recovery):
            jumps += sp.csr_array((rate, (states, target)), shape=jumps.shape)
        self.generator: Sparse = sp.csr_array(jumps - sp.diags_array(row_sums(jumps)))

    def probabilities(
        self, times: ArrayLike, initial: Initial | None = None, *, cases: int | None = None
    ) -> Floats:
        """Each node's probability of infection, a row per time.

        `initial` and `cases` are as in `simulate`. By default all start infected.
        """
        sets_of_nodes = self._sick[: 2 ** len(self.nodes)]
        nodes_start = Start(self.nodes, initial, cases).distribution(sets_of_nodes)
        distribution = np.kron(self._network_start, nodes_start)
        rows = []
        for step in np.diff(time_grid(times), prepend=0):
            distribution = expm_multiply(step * self.generator.T, distribution)
            rows.append(distribution @ self._sick)
        return np.array(rows)

    def quasi_stationary(self) -> tuple[float, Floats]:
        """The rate at which the epidemic dies out, and each node's probability until it does."""
        alive = np.asarray(self._sick.any(axis=1))
        block = submatrix(self.generator, alive).T.tocsr()
        diagonal = block.diagonal()
        root, distribution = perron_pair(block - sp.diags_array(diagonal), diagonal)
        return -root, distribution @ self._sick[alive]


class _Switch(NamedTuple):
    """A small Markov chain that governs some contacts: its generator and its first distribution.

    `contacts` has a matrix for each of its states, in which the column infects the row. `cutting`
    is the rate at which each node, while infected, moves it from its first state to its second.
    """

    generator: Floats
    start: Floats
    contacts: list[Floats]
    cutting: Floats | None = None


def _jumps(
    switches: list[_Switch], sick: Mask, beta: Floats, delta: Floats
) -> Iterator[tuple[Floats, Ints]]:
    """Each kind of jump: its rate in every state, and the state to which it leads from there."""
    states = np.arange(len(sick))
    pressure = np.zeros(sick.shape)
    # A state's number has a digit for each switch, the first switch leading, and then the bits.
    stride = len(states)
    for switch in switches:
        stride //= len(switch.start)
        present = states // stride % len(switch.start)
        for position, contacts in enumerate(switch.contacts):
            here = present == position
            pressure[here] += sick[here] @ contacts.T
            moving = switch.generator.clip(0)[present, position]
            yield moving, states + (position - present) * stride
        if switch.cutting is not None:
            there = present == 0
            yield (
                np.where(there, sick @ switch.cutting, 0),
                np.where(there, states + stride, states),
            )
    for node in range(sick.shape[1]):
        flipping = np.where(sick[:, node], delta[node], beta[node] * pressure[:, node])
        yield flipping, states ^ (1 << node)


def _switches(model: ContactModel) -> list[_Switch]:
    """The switches of a model. A static network has one, with a single state."""
    if isinstance(model, MarkovNetwork):
        first = np.eye(len(model.networks))[0]
        contacts = [network.rates.toarray() for network in model.networks]
        return [_Switch(generator=model.generator, start=first, contacts=contacts)]
    if isinstance(model, AMEINetwork):
        return [_amei_switch(model, edge) for edge in range(len(model.edges))]
    if isinstance(model, AdaptiveNetwork):
        return [_adaptive_switch(model, edge) for edge in range(len(model.edges))]
    contacts = [model.linear_bound.contacts.toarray()]
    return [_Switch(generator=np.zeros((1, 1)), start=np.ones(1), contacts=contacts)]


def _amei_switch(model: AMEINetwork, edge: int) -> _Switch:
    process = model.processes[model.kinds[edge]]
    alone = _alone(model.edges, edge)
    return _Switch(
        generator=process.generator,
        start=process.stationary,
        contacts=[alone if active else np.zeros_like(alone) for active in process.active],
    )


def _adaptive_switch(model: AdaptiveNetwork, edge: int) -> _Switch:
    """The edge is there in the first state, and cut in the second."""
    alone = _alone(model.edges, edge)
    is_end = alone.any(axis=1)
    return _Switch(
        generator=model.reconnecting[edge] * np.array([[0, 0], [1, -1]]),
        start=np.array([1.0, 0.0]),
        contacts=[alone, np.zeros_like(alone)],
        cutting=np.where(is_end, model.cutting, 0),
    )


def _alone(edges: Edges, edge: int) -> Floats:
    """The contacts if only this edge is there."""
    chosen = np.arange(len(edges)) == edge
    return edges.matrix(np.where(chosen, edges.strength, 0)).toarray()
