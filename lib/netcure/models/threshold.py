"""Whether a small outbreak grows, and in what shape."""

from __future__ import annotations

import numpy as np

from netcure.core.network import Network, NetworkLike, as_network
from netcure.core.numerics.arrays import Mask, scale_rows
from netcure.core.numerics.perron import Perron, perron_pair, perron_root
from netcure.core.values import PerNode, per_node


def perron(network: NetworkLike, delta: PerNode = 0) -> Perron:
    """The Perron root and vector of B − diag(δ), where B_ij is the rate from j to i.

    The vector is the shape of an outbreak while it is small: how likely each node is to be
    infected. With δ = 0 the root is the spectral radius. It is checked from both sides, and
    is exact for rates within a relative 1e-12 of the given ones.

    Examples
    --------
    >>> root, vector = perron([[0, 4], [1, 0]])
    >>> round(root, 9), vector.round(3)
    (2.0, array([0.333, 0.667]))
    """
    net = as_network(network)
    return perron_pair(net.rates, -per_node(delta, net.nodes, "delta"), net.components)


def reproduction_number(network: NetworkLike, delta: PerNode) -> float:
    """R0: the factor by which the cases of a small outbreak multiply in each generation.

    A case at node j lasts 1/δ_j, and so causes B_ij / δ_j cases at node i. R0 is the spectral
    radius of this next-generation matrix. An outbreak grows exactly when R0 is above 1.

    Only cycles count, self-loops among them, because only they pass an infection on without end.
    So R0 is 0 in a network without cycles. It is infinite if a node on a cycle has δ = 0, and
    does not depend on the δ of a node on no cycle, even if that node never recovers.

    Examples
    --------
    >>> round(reproduction_number([[0, 4], [1, 0]], delta=[2, 0.5]), 9)
    2.0
    """
    net = as_network(network)
    recovery = per_node(delta, net.nodes, "delta")
    cyclic = on_cycle(net)
    if (recovery[cyclic] == 0).any():
        return np.inf
    duration = np.divide(1, recovery, out=np.zeros(len(net)), where=cyclic)
    next_generation = scale_rows(net.adjacency, duration)
    return perron_root(next_generation, np.zeros(len(net)), net.components)


def on_cycle(network: Network) -> Mask:
    """The nodes that an infection can return to, if only by a self-loop."""
    parts = network.components
    return (parts.sizes[parts.labels] > 1) | (network.adjacency.diagonal() > 0)
