"""The endemic level that a short budget can buy (Mai et al., §IV).

Holding the steady state at v takes the rates δ_i = (1/v_i − 1)(Bv)_i, and so costs
I(v) = Σ c_i δ_i (eq. 19).
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from netcure.allocate.curing.chain_bound import chain_bound
from netcure.allocate.curing.cure import cure_nodes
from netcure.allocate.curing.short_budget_limits import Choices, sweep
from netcure.core.network import Network, NetworkLike, as_network
from netcure.core.numerics.arrays import Floats, rescale, row_sums, scale_rows, submatrix
from netcure.core.numerics.components import reachable
from netcure.core.progress import tracked
from netcure.core.values import PerNode, per_node
from netcure.models.meanfield import steady_state
from netcure.models.threshold import on_cycle

#: The least probability that the local search considers.
_LOG_FLOOR = -30.0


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
        self.network = net = as_network(network)
        self.cost = per_node(cost, net.nodes, "cost", positive=True)
        y, self.threshold_delta, self.threshold_bound = cure_nodes(net, self.cost, 1e-11)
        self.threshold_cost = float(self.cost @ self.threshold_delta)
        self.profile = np.exp(np.maximum(y - y.max(), _LOG_FLOOR))
        self.profile /= self.profile.mean()
        self._sent = net.adjacency @ self.cost

    @property
    def profile_limit(self) -> float:
        """The largest ν for which eq. 21's u_ν = ν·profile is a vector of probabilities."""
        return float(1 / self.profile.max())

    def lower(self, nu: ArrayLike) -> Floats:
        """L_ν = G* − νN max_j Σ_i c_i B_ij."""
        return self.threshold_bound - np.multiply(nu, len(self.network)) * self._sent.max()

    def upper_profile(self, nu: ArrayLike) -> Floats:
        """U¹_ν, the cost of v = ν·profile: that of a real plan only for ν ≤ `profile_limit`."""
        return self.holding_cost(self.profile * self.profile_limit) + np.subtract(
            self.profile_limit, nu
        ) * (self._sent @ self.profile)

    def upper_uniform(self, nu: ArrayLike) -> Floats:
        """U²_ν, the cost of v = ν at every node."""
        return np.subtract(1, nu) * self._sent.sum()

    def least_fraction(self, budget: float) -> float:
        """No allocation of `budget` leaves a smaller infected fraction.

        As in Theorem 4, I(v) ≥ G* − Σ b_j v_j with b_j = Σ_i c_i B_ij. Since v ≤ 1, the sum is
        largest when the nodes with the largest b_j are filled first, which sharpens L_ν.
        """
        saved = np.r_[0, np.cumsum(np.sort(self._sent[self._sent > 0])[::-1])]
        nodes = np.interp(self.threshold_bound - budget, saved, np.arange(len(saved)))
        return float(nodes / len(self.network))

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
        delta = np.maximum(delta, 0) if delta.max() > 0 else np.ones(len(delta))
        delta = delta * (budget / (self.cost @ delta))
        while max(self.cost @ delta, (self.cost * delta).sum()) > budget:
            delta *= 1 - 1e-14
        return delta

    def descend(self, v: Floats, budget: float) -> Floats:
        """From v, a local minimum of Σ v subject to I(v) = budget.

        L-BFGS-B in log v minimises an augmented Lagrangian. I is not convex, so without the
        quadratic term the solution would jump past the budget as the multiplier moves.
        """
        from scipy.optimize import Bounds, minimize

        weights = scale_rows(self.network.rates, self.cost)
        # Both terms are scaled to be near 1, whether the budget is nearly enough or nearly 0.
        unit = min(budget, self.threshold_cost - budget)
        y = np.log(v).clip(_LOG_FLOOR, 0)
        total, multiplier, penalty = np.exp(y).sum(), min(1.0, 1.001 - v.mean()), 10.0
        penalty *= multiplier

        def lagrangian(u: Floats, scale: Floats) -> tuple[float, Floats]:
            v, odds = np.exp(u / scale), np.expm1(-u / scale)
            received = weights @ v
            excess = (received @ odds - budget) / unit
            slope = (v * (weights.T @ odds) - received / v) / unit
            value = v.sum() / total + excess * (multiplier + penalty * excess / 2)
            return value, (v / total + (multiplier + penalty * excess) * slope) / scale

        before = np.inf
        for _ in tracked(range(25), "local descent"):
            flows = rescale(weights, y)
            curvature = multiplier * (row_sums(flows) + row_sums(flows.T)) / unit
            scale = np.sqrt(curvature + np.exp(y) / total + 1e-4 / len(y))
            found = minimize(
                lagrangian,
                y * scale,
                args=(scale,),
                jac=True,
                method="L-BFGS-B",
                bounds=Bounds(_LOG_FLOOR * scale, 0),
                options={"maxiter": 60, "ftol": 1e-11, "gtol": 1e-8},
            )
            y = (found.x / scale).clip(_LOG_FLOOR, 0)
            excess = (self.holding_cost(np.exp(y)) - budget) / unit
            if abs(excess) < 1e-6 and found.success:
                break
            multiplier = max(multiplier + penalty * excess, multiplier / 10)
            penalty *= 3 if abs(excess) > max(before / 3, 1e-4) else 1
            before = abs(excess)
        return np.exp(y)


def limit_damage(
    problem: EndemicCost, budget: float, limits: tuple[Floats, Floats] | None = None
) -> tuple[Floats, Floats, float]:
    """Rates for a budget that cannot stop the epidemic, their steady state, and a lower bound.

    With `limits` = (natural, most), the budget pays for δ − natural. The bound is on the infected
    fraction, for any rates within the budget and the limits.
    """
    net, cost = problem.network, problem.cost
    natural, most = limits or (np.zeros(len(net)), np.full(len(net), np.inf))
    choices = Choices(cost, natural, np.minimum(most, natural + budget / cost), budget)
    lowest = steady_state(net, choices.most)
    if choices.spent(most) <= budget or budget == 0:
        return choices.most, lowest, float(lowest.mean())
    if limits is None:
        tried = [(delta, cost) for delta in _without_limits(problem, budget)]
    else:
        tried = list(_within_limits(problem, choices))
    outcomes = [(steady_state(net, delta), delta, prices) for delta, prices in tried]
    state, delta, prices = min(outcomes, key=lambda outcome: outcome[0].sum())
    bound = max(problem.least_fraction(choices.worth(cost)), float(lowest.mean()))
    # Only a cycle, or a node that cannot recover, keeps others infected against any positive rate.
    highest = steady_state(net, natural)
    live = reachable(net.adjacency, on_cycle(net) | (lowest > 0)) & (highest > 0)
    if state[live].any():
        prices = np.where(live, prices, 0)
        states = lowest[live], highest[live], state[live]
        part = net if live.all() else Network(submatrix(net.adjacency, live))
        infected = chain_bound(part, prices[live], choices.worth(prices), *states)
        bound = max(bound, infected / len(net))
    return delta, state, min(bound, float(state.mean()))


def _without_limits(problem: EndemicCost, budget: float) -> Iterator[Floats]:
    """The paper's two rules, and a local descent from each."""
    net = problem.network
    # A node that nobody infects is cured by any positive rate, but not by 0.
    floor = np.where(np.diff(net.rates.indptr) == 0, 1e-9, 0) * (budget / problem.cost.sum())
    for rule in (problem.degree_rule, problem.dagger_rule):
        yield (delta := problem.spend(rule(budget), budget))
        start = steady_state(net, problem.spend(delta + floor, budget))
        level = problem.descend(np.maximum(start, 1e-12), budget)
        yield problem.spend(problem.holding_rates(level) + floor, budget)


def _within_limits(problem: EndemicCost, choices: Choices) -> Iterator[tuple[Floats, Floats]]:
    """Two rules and a descent from each, with the prices at which to bound them."""
    net, cost, natural = problem.network, problem.cost, choices.natural
    # A node that nobody infects is cured by any positive rate, but not by 0.
    least = np.clip(1e-9 * choices.budget / cost.sum(), natural, choices.most)
    rest = Choices(cost, least, choices.most, choices.budget - choices.spent(least))
    for shape in (row_sums(net.rates), problem.threshold_delta):
        delta = choices.afford(rest.fill(shape, np.zeros(len(net)))[0])
        yield delta, cost
        delta, worth = sweep(net, rest, steady_state(net, delta))
        ceiling = np.where(delta < choices.most, cost, 1e6 * cost)
        yield choices.afford(delta), np.clip(worth, np.where(natural > 0, 1e-6, 1) * cost, ceiling)
