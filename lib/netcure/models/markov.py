"""Markovian temporal networks (Ogura and Preciado, §2)."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import reduce

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike

from netcure.core.errors import InputError
from netcure.core.network import Network, NetworkLike, as_network
from netcure.core.numerics.arrays import Floats
from netcure.core.values import PerNode, listing, per_node
from netcure.models import markov_chains
from netcure.models.contacts import ContactModel, LinearBound

#: Each class doubles the configurations, and their generator is dense: 134 MB with this many.
_MOST_CLASSES = 12


class MarkovNetwork(ContactModel):
    """A network that jumps between configurations; ``rates[k][l]`` is the rate from k to l.

    Its `abscissa` is that of Proposition 1: below 0, the epidemic dies out at least that fast.
    A simulation starts in the first configuration.

    Examples
    --------
    >>> day, night = [[0, 1], [1, 0]], [[0, 0], [0, 0]]
    >>> round(MarkovNetwork([day, night], rates=[[0, 1], [1, 0]]).threshold(delta=1), 9)
    1.5
    """

    def __init__(self, networks: Iterable[NetworkLike], rates: ArrayLike) -> None:
        self.networks = _on_the_same_nodes(networks, "configuration")
        self.nodes = self.networks[0].nodes
        self.generator = markov_chains.generator(rates)
        if len(self.generator) != len(self.networks):
            raise InputError(
                f"the switching rates are for {len(self.generator)} configurations, "
                f"but there are {len(self.networks)}"
            )

    @classmethod
    def from_classes(
        cls, classes: Iterable[NetworkLike], on: PerNode, off: PerNode
    ) -> MarkovNetwork:
        """Classes of links that appear together at rate `on`, and vanish together at rate `off`.

        Class c is absent from configuration k if bit c of k is set, so the first has all links.
        """
        layers = _on_the_same_nodes(classes, "class")
        if len(layers) > _MOST_CLASSES:
            raise InputError(
                f"{len(layers)} classes make too many configurations (the limit is {_MOST_CLASSES} "
                "classes); for links that switch on their own, use AMEINetwork"
            )
        names = [f"class {c}" for c in range(len(layers))]
        pairs = zip(per_node(on, names, "on"), per_node(off, names, "off"), strict=True)
        switches = [sp.csr_array([[-down, down], [up, -up]]) for up, down in pairs]
        configurations = [_configuration(layers, k) for k in range(2 ** len(layers))]
        # The classes switch independently, so their generators combine by Kronecker sums.
        return cls(configurations, reduce(sp.kronsum, switches))

    @property
    def stationary(self) -> Floats:
        """The long-run share of time in each configuration."""
        return markov_chains.stationary(self.generator)

    @property
    def mean(self) -> Network:
        """The network of long-run mean strengths."""
        pairs = zip(self.stationary, self.networks, strict=True)
        return Network(sum(share * network.adjacency for share, network in pairs), self.nodes)

    def _linearise(self) -> LinearBound:
        """A row for each configuration and node: the chance that it holds and the node is ill."""
        arriving = sp.csr_array(self.generator.T)
        return LinearBound(
            contacts=sp.block_diag([network.rates for network in self.networks], format="csr"),
            switching=sp.kron(arriving, sp.eye_array(len(self)), format="csr"),
            owner=np.tile(np.arange(len(self)), len(self.networks)),
        )

    def __repr__(self) -> str:
        return f"<MarkovNetwork: {len(self):,} nodes, {len(self.networks):,} configurations>"


def _configuration(layers: Sequence[Network], k: int) -> Network:
    """The links of the classes whose bit is not set in k."""
    present = [layer.adjacency for bit, layer in enumerate(layers) if not (k >> bit) & 1]
    no_links = sp.csr_array(layers[0].adjacency.shape)
    return Network(sum(present, no_links), layers[0].nodes)


def _on_the_same_nodes(networks: Iterable[NetworkLike], kind: str) -> tuple[Network, ...]:
    nets = [as_network(network) for network in networks]
    if not nets:
        raise InputError(f"a Markov network needs at least one {kind}")
    return tuple(_in_order(net, nets[0].nodes, f"{kind} {k}") for k, net in enumerate(nets))


def _in_order(net: Network, nodes: Sequence[Hashable], name: str) -> Network:
    if net.nodes == nodes:
        return net
    odd = set(net.nodes) ^ set(nodes)
    if odd:
        raise InputError(f"{name} has other nodes than the first: only one has {listing(odd)}")
    order = net.positions(nodes)
    return Network(net.adjacency[order][:, order], nodes)
