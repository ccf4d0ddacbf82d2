"""Aggregated-Markovian edge-independent networks (Ogura and Preciado, §3)."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike

from netcure.core.errors import InputError
from netcure.core.network import Network, NetworkLike
from netcure.core.numerics.arrays import Floats
from netcure.core.numerics.perron import perron_root
from netcure.core.numerics.scanning import refine_minimum
from netcure.core.values import PerNode, listing, per_node
from netcure.models import markov_chains
from netcure.models.contacts import ContactModel, LinearBound, StaticNetwork
from netcure.models.edges import Edge, Edges, PerEdge

#: The s at which the margin is scanned, as shares of its interval. They crowd near the start,
#: where the margin has a pole.
_SCANNED = np.geomspace(1e-6, 1, 400)
#: SciPy's absolute tolerance for a root. This leaves only its relative one, whatever the units.
_NO_ABSOLUTE_ERROR = 1e-300


class EdgeProcess:
    """A Markov chain with ``rates[k][l]`` from k to l. The edge is there in the `active` states.

    Attributes
    ----------
    generator, active, stationary
        By state: the rates, whether the edge is there, and the long-run share of time.
    """

    def __init__(self, rates: ArrayLike, active: Iterable[int]) -> None:
        self.generator = markov_chains.generator(rates)
        states = range(len(self.generator))
        chosen = list(active)
        unknown = [s for s in chosen if s not in states or isinstance(s, bool | np.bool_)]
        if unknown:
            raise InputError(
                f"active must list states from 0 to {states[-1]}, not {listing(unknown)}"
            )
        self.active = np.isin(states, chosen)
        self.stationary = markov_chains.stationary(self.generator)

    @property
    def presence(self) -> float:
        """The long-run share of time for which the edge is there."""
        return min(float(self.stationary[self.active].sum()), 1.0)


class Extinction(NamedTuple):
    """Proposition 2: extinction is certain if `abscissa` lies below `margin`, the chapter's τ.

    The margin is the best over an `interval` of s. If that is empty, the margin is −∞.
    """

    abscissa: float
    margin: float
    interval: tuple[float, float]

    @property
    def certified(self) -> bool:
        """Whether the proposition proves extinction."""
        return self.abscissa < self.margin


class _Kappa(NamedTuple):
    """The function κ of `AMEINetwork.extinction`. It falls from κ(0) = `size`."""

    size: int
    b: float
    d: float

    def log(self, s: float | Floats) -> Floats:
        """log κ(s)."""
        size, b, d = self
        return np.log(size) + s / b - (b * s + d) / b**2 * np.log1p(b * s / d)

    def reaches_one(self) -> float:
        """The s with κ(s) = 1."""
        from scipy.optimize import brentq

        beyond = np.sqrt(self.d)
        while self.log(beyond) > 0:
            beyond *= 2
        return float(brentq(self.log, 0, beyond, xtol=_NO_ABSOLUTE_ERROR))


class AMEINetwork(ContactModel):
    """An undirected network whose edges come and go independently (Definition 1).

    `process` is one `EdgeProcess` for all edges, or a mapping by edge. The `abscissa` is that of
    the `mean` network, and proves nothing alone: see `extinction`. A simulation starts with each
    edge in its stationary distribution.

    Examples
    --------
    >>> AMEINetwork.two_state([[0, 1], [1, 0]], on=1, off=3).mean.adjacency.data
    array([0.25, 0.25])
    """

    def __init__(
        self, network: NetworkLike, process: EdgeProcess | Mapping[Edge, EdgeProcess]
    ) -> None:
        edges = Edges(network, "an AMEI network")
        self.edges = edges
        self.nodes = edges.network.nodes
        if hasattr(process, "items"):
            each = edges.in_order(cast(Mapping[Edge, EdgeProcess], process), "process")
        else:
            each = [process] * len(edges)
        odd = [one for one in each if not isinstance(one, EdgeProcess)]
        if odd:
            raise InputError(f"process must be an EdgeProcess or map edges to one, not {odd[0]!r}")
        numbers = {one: k for k, one in enumerate(dict.fromkeys(each))}
        #: The distinct processes, and the number of each edge's.
        self.processes = list(numbers)
        self.kinds = np.array([numbers[one] for one in each], dtype=np.intp)
        self._presence = np.array([one.presence for one in self.processes])[self.kinds]
        self.mean = Network(edges.matrix(self._presence * edges.strength), self.nodes)

    @classmethod
    def two_state(cls, network: NetworkLike, on: PerEdge, off: PerEdge) -> AMEINetwork:
        """Each edge appears at rate `on` and vanishes at rate `off`."""
        edges = Edges(network, "an AMEI network")
        pairs = list(zip(edges.rates(on, "on"), edges.rates(off, "off"), strict=True))
        # Edges with the same rates share a process, whose state 0 is the one with the edge there.
        processes = {(up, down): EdgeProcess([[0, down], [up, 0]], [0]) for up, down in set(pairs)}
        by_edge = {edge: processes[pair] for edge, pair in zip(edges.labels, pairs, strict=True)}
        return cls(edges.network, by_edge)

    def extinction(self, beta: PerNode, delta: PerNode) -> Extinction:
        """Proposition 2's condition for almost sure extinction.

        The chapter leaves two symbols open. We read η as the abscissa, and the δ̄ in the interval
        as the least recovery rate, which is the cautious choice.

        The letters are the chapter's. With b the largest β times the largest strength, and d the
        largest sum of the variances at a node, κ(s) = N exp(s/b) (1 + bs/d)^(−(bs + d)/b²). The
        interval starts where κ = 1, and c is the abscissa with every edge there, less that start.
        The margin τ is the largest −(s + cκ) / (1 − κ).
        """
        rates = per_node(beta, self.nodes, "beta")
        recovery = per_node(delta, self.nodes, "delta")
        growth = self.abscissa(beta, delta)
        edges = self.edges
        variance = edges.matrix(edges.strength**2 * self._presence * (1 - self._presence))
        d = float((rates * (variance @ rates)).max())
        if d == 0:  # Nothing is random, so the mean network is the network.
            return Extinction(abscissa=growth, margin=0.0, interval=(0.0, float(recovery.min())))
        kappa = _Kappa(size=len(self), b=rates.max() * edges.strength.max(), d=d)
        start = kappa.reaches_one()
        all_edges = Network(edges.matrix(edges.strength * (self._presence > 0)))
        c = perron_root(all_edges.scaled(receiver=rates).rates, -recovery) - start
        end = float(recovery.min() + max(-c, 0))
        if end <= start:
            return Extinction(abscissa=growth, margin=-np.inf, interval=(start, end))

        def loss(s: Any) -> Any:
            return (s + c * np.exp(kappa.log(s))) / -np.expm1(kappa.log(s))

        grid = start + (end - start) * _SCANNED
        best = refine_minimum(loss, grid, loss(grid))
        return Extinction(abscissa=growth, margin=-float(loss(best)), interval=(start, end))

    def _linearise(self) -> LinearBound:
        return StaticNetwork(self.mean).linear_bound

    def __repr__(self) -> str:
        return f"<AMEINetwork: {len(self):,} nodes, {len(self.edges):,} edges>"
