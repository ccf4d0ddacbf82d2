"""A good use of a short budget, when each curing rate lies between limits.

Under the pressure p_i = (Bv)_i, node i is infected with probability p_i / (p_i + δ_i). Let its
*harm* λ_i be what that probability adds to Σ v, through the node and through those it infects. If a
unit of money elsewhere lowers Σ v by 1/s², the node's best rate is s √(λ_i p_i / c_i) − p_i, cut
off at its limits. A sweep sets these rates, with the s that meets the budget, and updates v and λ:

    v_i ← p_i / (p_i + δ_i),        λ_j ← 1 + Σ_i B_ij λ_i δ_i / (p_i + δ_i)².
"""

from dataclasses import dataclass

import numpy as np

from netcure.allocate.curing.log_root import rising_root
from netcure.allocate.engine.trimming import linear_cost, trim
from netcure.core.network import Network
from netcure.core.numerics.arrays import Floats
from netcure.core.progress import tracked

#: Pressures stay above the first and harms below the second, so that λ / p² cannot overflow. The
#: first also lets infection return to a cycle that starts healthy.
_LEAST_PRESSURE = 1e-100
_MOST_HARM = 1e100
#: The error in log s. It leaves about this share of the budget unspent, or to be trimmed.
_BUDGET_ACCURACY = 1e-11
#: The sweeps end when v and λ change by less than these shares. The second can be loose, because
#: at an optimum an error in λ changes Σ v only by its square.
_STATE_SETTLED = 1e-6
_HARM_SETTLED = 1e-3
#: The rates of any sweep are allowed, so the last ones serve even if they have not settled.
_MOST_SWEEPS = 2000
#: This share of the old values stays, or the sweeps would swing on periodic networks.
_KEPT = 0.4


@dataclass(frozen=True)
class Choices:
    """The rates δ with natural ≤ δ ≤ most and Σ cost · (δ − natural) ≤ budget; `most` is finite."""

    cost: Floats
    natural: Floats
    most: Floats
    budget: float

    def spent(self, delta: Floats) -> float:
        """What the rise to `delta` costs."""
        return float(self.cost @ (delta - self.natural))

    def fill(self, shape: Floats, offset: Floats, guess: float = 0) -> tuple[Floats, float]:
        """The rates s · shape − offset, cut off at the limits, that use the budget; and log s."""

        def rates(log_s: float) -> Floats:
            return np.minimum(np.maximum(np.exp(log_s) * shape - offset, self.natural), self.most)

        def overspent(log_s: float) -> float:
            return self.spent(rates(log_s)) - self.budget

        log_s = rising_root(overspent, guess, _BUDGET_ACCURACY)
        return rates(log_s), log_s

    def afford(self, delta: Floats) -> Floats:
        """`delta` with its rise cut, if need be, so that not even rounding exceeds the budget."""
        return trim(delta, self.natural, linear_cost(self.cost, self.natural), self.budget)

    def worth(self, prices: Floats) -> float:
        """A bound on Σ prices · δ over all choices ("Between limits" in docs/methods.md)."""
        dearer = np.maximum(prices - self.cost, 0)
        return self.budget + float(prices @ self.natural + dearer @ (self.most - self.natural))


def sweep(network: Network, choices: Choices, v: Floats) -> tuple[Floats, Floats]:
    """From the state v: locally best rates, and what a unit of each is worth there, in money."""
    harm = np.ones(len(v))
    log_s = 0.0
    for _ in tracked(range(_MOST_SWEEPS), "local descent"):
        pressure = np.maximum(network.rates @ v, _LEAST_PRESSURE)
        delta, log_s = choices.fill(np.sqrt(harm * pressure / choices.cost), pressure, log_s)
        turnover = pressure + delta
        # Σ v rises by leverage · δ per unit of pressure, and falls by leverage · p per unit of δ.
        leverage = harm / turnover / turnover
        new_v = pressure / turnover
        new_harm = 1 + network.adjacency @ (leverage * delta)
        state_has_settled = np.abs(new_v - v).sum() <= _STATE_SETTLED * v.sum()
        if state_has_settled and np.allclose(new_harm, harm, rtol=_HARM_SETTLED):
            break
        v = _KEPT * v + (1 - _KEPT) * new_v
        harm = np.minimum(_KEPT * harm + (1 - _KEPT) * new_harm, _MOST_HARM)
    return delta, np.exp(2 * log_s) * leverage * pressure
