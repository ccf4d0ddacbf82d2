"""The abscissa as a convex function of the efforts that a budget buys, and its lower bound.

An effort from 0 to 1 lowers log β, or raises a rate on the diagonal, in proportion. For any
weights π on the rows that add up to 1, and any circulation f on the arcs of a Metzler matrix M,

    abscissa(M) ≥ Σ π_r M_rr + Σ f_rs (1 − log(f_rs / (π_r M_rs))),

with equality for the flows of the Perron vectors. The right side is convex in the efforts, and
linear but for self-loops. Its tangent's least value under a tangent of the budget is a knapsack
problem, and is the bound.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from netcure.allocate.engine.circulation import Routes
from netcure.allocate.engine.cost_curves import Curve, tangent
from netcure.allocate.engine.costs import TINY
from netcure.allocate.engine.knapsack import most_gain
from netcure.allocate.engine.trimming import trim
from netcure.core.numerics.arrays import (
    Floats,
    Sparse,
    by_row,
    rescale,
    row_indices,
    row_sums,
    scale_rows,
    with_entries,
)
from netcure.core.numerics.components import Components
from netcure.core.numerics.perron import perron_root
from netcure.core.numerics.products import transpose

#: A weight needs a logarithm, and its product with a small rate must not underflow.
_LEAST_WEIGHT = 1e-250


class Answer(NamedTuple):
    """Efforts within the budget, with bounds on their abscissa and on the least one."""

    effort: Floats
    upper: float
    lower: float

    @property
    def gap(self) -> float:
        """How much better any other efforts could be."""
        return self.upper - self.lower

    def joined(self, other: Answer) -> Answer:
        """The better efforts of the two, with the better bound."""
        better = other if other.upper < self.upper else self
        return better._replace(lower=max(self.lower, other.lower))


class Program:
    """Minimise the abscissa of M = diag(exp(−shrink·x)) contacts + switching − diag(drain·x).

    `shrink` and `drain` are sparse matrices from the efforts x to the rows. The `cost` of each
    effort is convex, smooth and rising.

    Attributes
    ----------
    parts
        The strong components of M.
    contacts, switching, pattern
        The arcs of each kind that lie on cycles, and those of both kinds together.
    rows, efforts
        The size of M, and the length of x.
    """

    def __init__(
        self,
        contacts: Sparse,
        switching: Sparse,
        shrink: Sparse,
        drain: Sparse,
        cost: Curve,
        budget: float,
    ) -> None:
        self.shrink = shrink
        self.drain = drain
        self.cost = cost
        self.budget = budget
        self.rows, self.efforts = shrink.shape
        self.parts = Components.strong(sp.csr_array(contacts + abs(switching)))
        self.contacts = self.parts.inner_arcs(contacts)
        self.switching = self.parts.inner_arcs(switching)
        self._loops = contacts.diagonal()
        self._diagonal = switching.diagonal()
        # No arc is of both kinds, so the sign of this difference tells them apart.
        signed = sp.csr_array(self.contacts - self.switching)
        self.pattern = abs(signed)
        self._is_contact = signed.data > 0
        self._transposed = transpose(self.pattern)

    def factors(self, x: Floats) -> Floats:
        """What each row's contacts are multiplied by."""
        return np.exp(-(self.shrink @ x))

    def arcs(self, x: Floats) -> Sparse:
        """The entries off the diagonal that lie on cycles."""
        factors = np.where(self._is_contact, by_row(self.pattern, self.factors(x)), 1)
        return with_entries(self.pattern, self.pattern.data * factors)

    def loops(self, x: Floats) -> Floats:
        """The contacts on the diagonal."""
        return self.factors(x) * self._loops

    def diagonal(self, x: Floats) -> Floats:
        """The whole diagonal."""
        return self.loops(x) + self._diagonal - self.drain @ x

    def abscissa(self, x: Floats) -> float:
        """The growth rate under these efforts."""
        return perron_root(self.arcs(x), self.diagonal(x), self.parts)

    def total_cost(self, x: Floats) -> float:
        """What the efforts cost together."""
        return float(self.cost(x).sum())

    def affordable(self, x: Floats) -> Floats:
        """x within the box, and scaled down if it costs more than the budget."""
        return trim(x.clip(0, 1), np.zeros(self.efforts), self.total_cost, self.budget)

    def contact_part(self, flows: Sparse) -> Sparse:
        """The flows, on the pattern of `arcs`, that are contacts."""
        return with_entries(flows, flows.data * self._is_contact)

    def flows(self, x: Floats, y: Floats, weights: Floats) -> Sparse:
        """π_r M_rs exp(y_s − y_r): a circulation if y and π come from the Perron vectors."""
        return scale_rows(rescale(self.arcs(x), y), weights)

    def gain(self, x: Floats, flows: Sparse, weights: Floats) -> Floats:
        """How fast each effort lowers the right side of the bound, with these f and π."""
        infecting = row_sums(self.contact_part(flows)) + weights * self.loops(x)
        return self.shrink.T @ infecting + self.drain.T @ weights

    def lower_bound(self, x: Floats, y: Floats, weights: Floats) -> float:
        """A proven bound on the least abscissa, from any potentials and positive weights."""
        weights = np.maximum(weights / weights.sum(), _LEAST_WEIGHT)
        flows = self._balanced(self.flows(x, y, weights), weights)
        log_weighted_rates = np.log(self.arcs(x).data) + by_row(flows, np.log(weights))
        log_flows = np.log(np.maximum(flows.data, TINY))
        at_x = weights @ self.diagonal(x) + flows.data @ (1 + log_weighted_rates - log_flows)

        gain = self.gain(x, flows, weights)
        line = tangent(self.cost, x)
        money = self.budget - (line.height - line.slope * x).sum()
        return float(at_x + gain @ x - most_gain(gain, line.slope, money))

    def _balanced(self, flows: Sparse, weights: Floats) -> Sparse:
        """The flows, with what makes them a circulation added."""
        if not flows.nnz:
            return flows
        routes = Routes(self.pattern, self._transposed, self.parts, weights)
        extra = routes.correction(row_sums(flows) - row_sums(flows.T))
        return with_entries(flows, flows.data + extra[row_indices(flows), flows.indices])
