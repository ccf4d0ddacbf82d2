"""The master equation: the exact process on a small network, as one large Markov chain."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from functools import reduce
from math import prod

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike
from scipy.sparse.linalg import expm_multiply

from netcure.core.errors import InputError
from netcure.core.network import NetworkLike
from netcure.core.numerics.arrays import Floats, Sparse, row_sums, submatrix
from netcure.core.numerics.perron import perron_pair
from netcure.core.values import PerNode, per_node
from netcure.models.adaptive import AdaptiveNetwork
from netcure.models.amei import AMEINetwork
from netcure.models.contacts import ContactModel, as_model
from netcure.models.markov import MarkovNetwork
from netcure.models.trajectory import time_grid
from netcure.simulation.runs import infected_at_start

MOST_STATES = 2**20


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
        self.nodes, size = model.nodes, len(model)
        rates, recovery = per_node(beta, self.nodes, "beta"), per_node(delta, self.nodes, "delta")
        chains = _switches(model) if size <= 20 else []
        shape = [len(start) for _, start, _ in chains]
        if size > 20 or prod(shape) * 2**size > MOST_STATES:
            raise InputError(f"the exact chain has more than {MOST_STATES:,} states: use simulate")
        self._start: Floats = reduce(np.kron, [np.ones(1), *(start for _, start, _ in chains)])
        states = np.arange(prod(shape) * 2**size)
        self._sick = sick = (states[:, None] >> np.arange(size) & 1).astype(bool)
        strides = [prod(shape[c + 1 :]) * 2**size for c in range(len(shape))]
        current = [states // stride % length for stride, length in zip(strides, shape, strict=True)]

        def moves() -> Iterator[tuple[Floats, np.ndarray]]:
            """Each kind of jump: its rate in every state, and where it leads."""
            pressure = np.zeros(sick.shape)
            for (generator, _, contacts), now, stride in zip(chains, current, strides, strict=True):
                for k, matrix in enumerate(contacts):
                    pressure[now == k] += sick[now == k] @ matrix.T
                    yield generator.clip(0)[now, k], states + (k - now) * stride
            for i in range(size):
                yield np.where(sick[:, i], recovery[i], rates[i] * pressure[:, i]), states ^ 1 << i
            if isinstance(model, AdaptiveNetwork):
                for e, ends in enumerate(np.column_stack([model.edges.first, model.edges.second])):
                    there = current[e] == 0
                    yield there * (sick[:, ends] @ model.cutting[ends]), states + there * strides[e]

        square = (len(states), len(states))
        jumps = sum(sp.csr_array((rate, (states, target)), square) for rate, target in moves())
        self.generator: Sparse = sp.csr_array(jumps - sp.diags_array(row_sums(jumps)))

    def probabilities(self, times: ArrayLike, initial: Iterable[Hashable] | None = None) -> Floats:
        """Each node's probability of infection, a row per time. By default all start infected."""
        first = infected_at_start(self.nodes, initial) @ 2 ** np.arange(len(self.nodes))
        distribution = np.kron(self._start, np.arange(2 ** len(self.nodes)) == first)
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


def _switches(model: ContactModel) -> list[tuple[Floats, Floats, list[Floats]]]:
    """Independent chains, each with its generator, its start, and its contacts by state."""
    if isinstance(model, MarkovNetwork):
        start = np.eye(len(model.networks))[0]
        return [(model.generator, start, [net.rates.toarray() for net in model.networks])]
    if not isinstance(model, AMEINetwork | AdaptiveNetwork):
        return [(np.zeros((1, 1)), np.ones(1), [model.linear_bound.contacts.toarray()])]
    chains = []
    for e, alone in enumerate(np.diag(model.edges.strength)):
        edge = model.edges.matrix(alone).toarray()
        if isinstance(model, AMEINetwork):
            process = model.processes[model.kinds[e]]
            chains.append(
                (process.generator, process.stationary, [edge * up for up in process.active])
            )
        else:
            returning = np.array([[0, 0], [1, -1]]) * model.reconnecting[e]
            chains.append((returning, np.array([1.0, 0]), [edge, 0 * edge]))
    return chains
