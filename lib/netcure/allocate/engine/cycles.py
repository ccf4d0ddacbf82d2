"""The part of a network that can sustain an epidemic: the arcs that lie on cycles.

B_ij is the rate at which node j infects node i. Resistances g *hold* the epidemic if the spectral
radius of diag(1/g) B is at most 1, which is so exactly if Bx ≤ g∘x for some x > 0.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from netcure.core.network import Network
from netcure.core.numerics.arrays import (
    Floats,
    Mask,
    Sparse,
    by_row,
    keep_entries,
    rescale,
    scale_rows,
    submatrix,
)
from netcure.core.numerics.components import Components
from netcure.core.numerics.perron import growing
from netcure.core.numerics.products import times, transpose

#: Up to this |y|, exp(y) is below 1e44, and its products with z and the rates cannot overflow.
_SAFE_EXPONENT = 100


class Point(NamedTuple):
    """A right vector x = z·exp(y) and a left vector u = z·exp(−y).

    At the optimum z² is the worth of one more unit of resistance at a node, and y is the
    potential that balances the flows u_i B_ij x_j. On an undirected network y is 0.
    """

    z: Floats
    y: Floats


class Ratios(NamedTuple):
    """Bx / x and Bᵀu / u at a point. The first is the least resistance that x proves enough.

    The flows in row i add up to z_i² · right_i, and those in column i to z_i² · left_i.
    """

    right: Floats
    left: Floats

    def pressure(self, z: Floats) -> Floats:
        """√(Bx ∘ Bᵀu), from which `Costs.step` finds each node's best resistance."""
        return z * np.sqrt(self.right) * np.sqrt(self.left)


@dataclass(frozen=True, eq=False)
class Cycles:
    """A matrix B with no arc between its strong components `parts`, and its transpose."""

    rates: Sparse
    transposed: Sparse
    parts: Components

    @classmethod
    def of(cls, network: Network, *, loops: bool = True) -> Cycles:
        """The arcs inside the strong components of a network, with or without its loops."""
        parts = network.components
        if loops and network.symmetric:  # No arc leaves its component, so nothing is dropped.
            return cls(rates=network.adjacency, transposed=network.adjacency, parts=parts)
        arcs = parts.inner_arcs(network.adjacency)
        if loops:
            diagonal = network.adjacency.diagonal()
            if diagonal.any():
                arcs = sp.csr_array(arcs + sp.diags_array(diagonal))
        # An adjacency matrix has the sender in the row, and B has the receiver there.
        rates = arcs if network.symmetric else transpose(arcs)
        return cls(rates=rates, transposed=arcs, parts=parts)

    @property
    def symmetric(self) -> bool:
        """Whether B is known to be its own transpose."""
        return self.rates is self.transposed

    @cached_property
    def linked(self) -> Mask:
        """The nodes that lie on a cycle."""
        return np.diff(self.rates.indptr) > 0

    def exceeds(self, resistance: Floats) -> Mask:
        """The nodes of the components that these resistances do not hold. Some may be infinite."""
        finite = np.isfinite(resistance)
        if finite.all():
            return growing(self.rates, -resistance, self.parts)
        # An infinite resistance removes its node. The epidemic may still grow among the others.
        grows = np.zeros(len(finite))
        if finite.any():
            rest = submatrix(self.rates, finite)
            grows[finite] = growing(rest, -resistance[finite], Components.strong(rest))
        part_grows = self.parts.max(grows) > 0
        return part_grows[self.parts.labels]

    def only(self, nodes: Mask) -> Cycles:
        """With no arcs but those of some whole components. The other nodes stay, unlinked."""
        if not (self.linked & ~nodes).any():
            return self
        return self._with_rates(keep_entries(self.rates, by_row(self.rates, nodes)))

    def scaled(self, factors: Floats) -> Cycles:
        """With each node's rates multiplied by its factor, which is one number per component."""
        return self._with_rates(scale_rows(self.rates, factors))

    def ratios(self, point: Point) -> Ratios:
        """Bx / x and Bᵀu / u. If they are equal by symmetry, they are one and the same array."""
        z, y = point
        if self.symmetric and not y.any():
            ratio = times(self.rates, z) / z
            return Ratios(right=ratio, left=ratio)
        if np.abs(y).max() < _SAFE_EXPONENT:
            exp_y = np.exp(y)
            x = z * exp_y
            u = z / exp_y
            return Ratios(right=times(self.rates, x) / x, left=times(self.transposed, u) / u)
        tilted = rescale(self.rates, y)  # An exponential per arc, as exp(y) would overflow.
        return Ratios(right=tilted @ z / z, left=tilted.T @ z / z)

    def _with_rates(self, rates: Sparse) -> Cycles:
        transposed = rates if self.symmetric else transpose(rates)
        return Cycles(rates=rates, transposed=transposed, parts=self.parts)
