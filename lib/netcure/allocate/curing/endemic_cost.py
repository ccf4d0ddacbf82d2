"""The endemic level that a short budget can buy (Mai et al., §IV).

Holding the steady state at v takes the rates δ_i = (1/v_i − 1)(Bv)_i, and so costs
I(v) = Σ c_i δ_i (eq. 19).
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from netcure.allocate.curing.cure import cure_nodes
from netcure.allocate.curing.problem import LEAST_TOLERANCE
from netcure.allocate.curing.short_budget_descent import LOG_FLOOR, descend
from netcure.allocate.engine.knapsack import least_price
from netcure.allocate.engine.trimming import linear_cost, trim
from netcure.core.network import NetworkLike, as_network
from netcure.core.numerics.arrays import Floats, row_sums, scale_rows
from netcure.core.values import PerNode, per_node


class EndemicCost:
    """Theorem 4's bounds on the least cost of an infected fraction ν, and its two rules.

    Attributes
    ----------
    threshold_cost
        G*, the cost of stopping the epidemic, with `threshold_bound` proven below it.
    threshold_delta
        The rates that attain it.
    profile
        The optimal x* of eq. 6, scaled to a mean of 1.

    Examples
    --------
    >>> bounds = EndemicCost([[0, 1], [1, 0]])
    >>> bounds.lower(0.25), bounds.upper_uniform(0.25)
    (np.float64(1.5), np.float64(1.5))
    """

    def __init__(self, network: NetworkLike, cost: PerNode = 1) -> None:
        self.network = as_network(network)
        self.cost = per_node(cost, self.network.nodes, "cost", positive=True)
        threshold = cure_nodes(self.network, self.cost, LEAST_TOLERANCE)
        self.threshold_delta = threshold.delta
        self.threshold_bound = threshold.lower_bound
        self.threshold_cost = float(self.cost @ threshold.delta)
        self.profile = np.exp(np.maximum(threshold.log_x - threshold.log_x.max(), LOG_FLOOR))
        self.profile /= self.profile.mean()
        #: b_j = Σ_i c_i B_ij: the most that a unit of v_j saves.
        self._sent = self.network.adjacency @ self.cost

    @property
    def profile_limit(self) -> float:
        """The largest ν for which eq. 21's u_ν = ν·profile is a vector of probabilities."""
        return float(1 / self.profile.max())

    def lower(self, nu: ArrayLike) -> Floats:
        """L_ν = G* − νN max_j Σ_i c_i B_ij."""
        return self.threshold_bound - np.multiply(nu, len(self.network)) * self._sent.max()

    def upper_profile(self, nu: ArrayLike) -> Floats:
        """U¹_ν, the cost of v = ν·profile: that of a real plan only for ν ≤ `profile_limit`."""
        at_limit = self.holding_cost(self.profile * self.profile_limit)
        saving_per_nu = self._sent @ self.profile
        return at_limit + np.subtract(self.profile_limit, nu) * saving_per_nu

    def upper_uniform(self, nu: ArrayLike) -> Floats:
        """U²_ν, the cost of v = ν at every node."""
        return np.subtract(1, nu) * self._sent.sum()

    def least_fraction(self, budget: float) -> float:
        """No allocation of `budget` leaves a smaller infected fraction.

        As in Theorem 4, I(v) ≥ G* − Σ b_j v_j with b_j = Σ_i c_i B_ij. Since v ≤ 1, the sum is
        largest when the nodes with the largest b_j are filled first, which sharpens L_ν.
        """
        size = len(self.network)
        shortfall = self.threshold_bound - budget
        return least_price(gain=self._sent, price=np.ones(size), need=shortfall) / size

    def holding_rates(self, v: Floats) -> Floats:
        """The curing rates whose steady state is v."""
        return (1 / v - 1) * (self.network.rates @ v)

    def holding_cost(self, v: Floats) -> float:
        """I(v)."""
        return float(self.cost @ self.holding_rates(v))

    def degree_rule(self, budget: float) -> Floats:
        """Rates in proportion to the weighted in-degree, which make v uniform."""
        return self.spend(row_sums(self.network.rates), budget)

    def dagger_rule(self, budget: float) -> Floats:
        """The paper's δ†, as printed: negative at some nodes when the budget is far short."""
        pressure = self.network.rates @ self.profile
        if not pressure.any():  # Without links, every node takes the same share.
            pressure = np.ones(len(pressure))
        shortfall = self.threshold_cost - budget
        return self.threshold_delta - shortfall * pressure / (self.cost @ pressure)

    def spend(self, delta: Floats, budget: float) -> Floats:
        """`delta` cut off at 0 and scaled to cost the budget, never more."""
        shape = np.maximum(delta, 0) if delta.max() > 0 else np.ones(len(delta))
        scaled = shape * (budget / (self.cost @ shape))
        return trim(scaled, np.zeros(len(shape)), linear_cost(self.cost), budget)

    def descend(self, v: Floats, budget: float) -> Floats:
        """From v, a local minimum of Σ v subject to I(v) = budget."""
        weights = scale_rows(self.network.rates, self.cost)
        return descend(weights, v, budget, self.threshold_cost)
