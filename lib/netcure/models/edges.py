"""The edges of an undirected network, and values given per edge."""

from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
import scipy.sparse as sp

from netcure.core.errors import InputError
from netcure.core.network import NetworkLike, as_network
from netcure.core.numerics.arrays import Floats, Sparse
from netcure.core.values import listing, number

#: Two node labels. As a mapping's key, `Hashable` would make a type checker refuse `str`.
Edge: TypeAlias = tuple[Any, Any]
T = TypeVar("T")
#: One value for all edges, or a mapping by (u, v) in either order.
PerEdge: TypeAlias = float | Mapping[Edge, float]


class Edges:
    """Edge e joins the nodes at positions ``first[e] < second[e]`` with ``strength[e]``."""

    def __init__(self, network: NetworkLike, model: str) -> None:
        net = as_network(network)
        if not net.symmetric:
            raise InputError(f"{model} needs an undirected network, with one strength per edge")
        loops = [net.nodes[i] for i in np.flatnonzero(net.adjacency.diagonal()).tolist()]
        if loops:
            raise InputError(f"{model} takes no self-loops, and there is one at {listing(loops)}")
        upper = sp.triu(net.adjacency, format="coo")
        self.network = net
        self.first = upper.row
        self.second = upper.col
        self.strength = upper.data

    def __len__(self) -> int:
        return len(self.strength)

    @property
    def labels(self) -> list[tuple[Hashable, Hashable]]:
        """Each edge as a pair of node labels."""
        nodes = self.network.nodes
        ends = zip(self.first.tolist(), self.second.tolist(), strict=True)
        return [(nodes[i], nodes[j]) for i, j in ends]

    def in_order(self, values: Mapping[Edge, T], name: str) -> list[T]:
        """A mapping's value for each edge."""
        labels = self.labels
        given = dict(values.items())
        known = {*labels, *((v, u) for u, v in labels)}
        unknown = [edge for edge in given if edge not in known]
        if unknown:
            raise InputError(f"{name} has unknown edges: {listing(unknown)}")
        ordered = []
        for u, v in labels:
            value = given.get((u, v), given.get((v, u)))
            if value is None:
                raise InputError(f"{name} has no value for the edge {(u, v)!r}")
            reverse = given.get((v, u), value)
            if reverse is not value and reverse != value:  # NaN is left for the caller to name.
                raise InputError(f"{name} has two different values for the edge {(u, v)!r}")
            ordered.append(value)
        return ordered

    def rates(self, values: PerEdge, name: str) -> Floats:
        """One finite rate, at least 0, per edge."""
        if not hasattr(values, "items"):
            return np.full(len(self), number(values, name))
        ordered = self.in_order(cast(Mapping[Edge, float], values), name)
        pairs = zip(self.labels, ordered, strict=True)
        return np.array([number(value, f"{name} of edge {edge!r}") for edge, value in pairs])

    def matrix(self, values: Floats) -> Sparse:
        """The symmetric matrix with a value per edge."""
        upper = sp.csr_array((values, (self.first, self.second)), self.network.adjacency.shape)
        return sp.csr_array(upper + upper.T)
