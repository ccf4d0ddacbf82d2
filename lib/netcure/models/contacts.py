"""What static, temporal and adaptive networks share: a linear system that bounds the epidemic."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from netcure.core.network import NetworkLike, as_network
from netcure.core.numerics.arrays import Ints, Sparse, row_sums, scale_rows
from netcure.core.numerics.components import Components
from netcure.core.numerics.perron import growing, perron_root
from netcure.core.values import PerNode, per_node

#: The search for a β above the threshold multiplies by this.
_GROWTH = 4
#: The threshold's error is relative, like the abscissa's. SciPy wants an absolute one above 0 too.
_ACCURACY = {"rtol": 1e-12, "xtol": 1e-300}


class LinearBound(NamedTuple):
    """The matrix diag(β) · contacts + switching − diag(δ). Row r has the rates of node owner[r]."""

    contacts: Sparse
    switching: Sparse
    owner: Ints


class ContactModel(ABC):
    """Contacts whose strengths are scaled by the receiver's infection rate β."""

    nodes: Sequence[Hashable]

    @abstractmethod
    def _linearise(self) -> LinearBound: ...

    @cached_property
    def linear_bound(self) -> LinearBound:
        """The parts of `matrix` that do not depend on β and δ."""
        return self._linearise()

    def matrix(self, beta: PerNode, delta: PerNode) -> Sparse:
        """The sparse matrix of the linear system that bounds the probabilities of infection."""
        contacts, switching, owner = self.linear_bound
        infection = scale_rows(contacts, per_node(beta, self.nodes, "beta")[owner])
        recovery = sp.diags_array(per_node(delta, self.nodes, "delta")[owner])
        return sp.csr_array(infection + switching - recovery)

    def abscissa(self, beta: PerNode, delta: PerNode) -> float:
        """The rightmost eigenvalue of `matrix`."""
        matrix = self.matrix(beta, delta)
        return perron_root(matrix, np.zeros(matrix.shape[0]))

    def threshold(self, delta: PerNode) -> float:
        """The common β at which the abscissa reaches 0; infinite if it never does."""
        from scipy.optimize import brentq

        recovery = per_node(delta, self.nodes, "delta")
        if recovery.min() == 0:
            return 0.0
        contacts, switching, _ = self.linear_bound
        parts = Components.strong(sp.csr_array(contacts + switching))
        some_contact_on_a_cycle = parts.inner_arcs(contacts).nnz or contacts.diagonal().any()
        if not some_contact_on_a_cycle:
            return np.inf

        def grows(beta: float) -> bool:
            no_diagonal = np.zeros(contacts.shape[0])
            return bool(growing(self.matrix(beta, recovery), no_diagonal, parts).any())

        low = 0.0
        high = recovery.min() / row_sums(contacts).max()
        while not grows(high):
            low = high
            high *= _GROWTH
        if self.abscissa(low, recovery) >= 0:  # It is the threshold itself, up to rounding.
            return float(low)
        return float(brentq(self.abscissa, low, high, args=(recovery,), **_ACCURACY))

    def __len__(self) -> int:
        return len(self.nodes)


class StaticNetwork(ContactModel):
    """Contacts that never change."""

    def __init__(self, network: NetworkLike) -> None:
        self.network = as_network(network)
        self.nodes = self.network.nodes

    def _linearise(self) -> LinearBound:
        rates = self.network.rates
        return LinearBound(
            contacts=rates, switching=sp.csr_array(rates.shape), owner=np.arange(len(self))
        )


def as_model(model: ContactModel | NetworkLike) -> ContactModel:
    """`model` itself, or a static network as a model."""
    return model if isinstance(model, ContactModel) else StaticNetwork(model)
