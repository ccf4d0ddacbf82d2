"""The adaptive SIS model (Ogura and Preciado, §4)."""

from __future__ import annotations

import numpy as np
import scipy.sparse as sp

from netcure.core.network import NetworkLike
from netcure.core.values import PerNode, per_node
from netcure.models.contacts import ContactModel, LinearBound
from netcure.models.edges import Edges, PerEdge


class AdaptiveNetwork(ContactModel):
    """An undirected network in which the infected cut their edges, and cut edges return.

    While node i is infected, it cuts each of its edges at rate ``cutting[i]``. A cut edge returns
    at its `reconnecting` rate. The `abscissa` is that of Proposition 3: below 0, the epidemic
    dies out at least that fast. A simulation starts with all edges there.

    Examples
    --------
    >>> model = AdaptiveNetwork([[0, 1], [1, 0]], cutting=3, reconnecting=2)
    >>> round(model.threshold(delta=1), 9)
    2.0
    """

    def __init__(self, network: NetworkLike, cutting: PerNode, reconnecting: PerEdge) -> None:
        self.edges = Edges(network, "an adaptive network")
        self.nodes = self.edges.network.nodes
        self.cutting = per_node(cutting, self.nodes, "cutting")
        self.reconnecting = self.edges.rates(reconnecting, "reconnecting")

    def _linearise(self) -> LinearBound:
        """A row per node for p_i, then two per edge for q_ij: i is infected, and linked to j.

        With the strengths a, the cutting rates φ and the reconnecting rates ψ,

            dp_i/dt  ≤ β_i Σ_k a_ki q_ki − δ_i p_i,
            dq_ij/dt ≤ β_i Σ_k a_ki q_ki − δ_i q_ij + ψ_ij p_i − (ψ_ij + φ_i) q_ij.
        """
        edges = self.edges
        i = np.r_[edges.first, edges.second]
        j = np.r_[edges.second, edges.first]
        strength = np.tile(edges.strength, 2)
        psi = np.tile(self.reconnecting, 2)
        q_rows = len(self) + np.arange(len(i))
        owner = np.r_[np.arange(len(self)), i]
        shape = (len(owner), len(owner))
        received = sp.csr_array((strength, (j, q_rows)), shape)
        returning = sp.csr_array((psi, (q_rows, i)), shape)
        leaving = sp.csr_array((psi + self.cutting[i], (q_rows, q_rows)), shape)
        return LinearBound(
            contacts=received[owner], switching=sp.csr_array(returning - leaving), owner=owner
        )

    def __repr__(self) -> str:
        return f"<AdaptiveNetwork: {len(self):,} nodes, {len(self.edges):,} edges>"
