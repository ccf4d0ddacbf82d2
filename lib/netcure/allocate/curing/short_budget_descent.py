"""A good use of a short budget, when the curing rates have no limits.

Any steady state v can be held, at the cost I(v) = Σ w_ij v_j (1/v_i − 1) with w_ij = c_i B_ij. So
we look for the least Σ v with I(v) = budget, in the variables y = log v. L-BFGS-B minimises the
augmented Lagrangian

    Σ v / total + μ e + κ e² / 2,    where the excess e is (I(v) − budget) / unit,

and after each such round the multiplier μ moves by κ e. I is not convex, so without the penalty κ
the solution would jump past the budget as μ moves.
"""

from dataclasses import dataclass

import numpy as np

from netcure.core.numerics.arrays import Floats, Sparse, rescale, row_sums
from netcure.core.progress import tracked

#: The logarithm of the least probability that is considered, about 1e-13.
LOG_FLOOR = -30.0
#: The descent ends at an excess this small. The caller scales the rates to meet the budget exactly.
_SMALL_EXCESS = 1e-6
#: Any state gives allowed rates, so the last one serves even if the rounds run out.
_MOST_ROUNDS = 25
#: Rounds are short, because a precise minimum for a wrong multiplier is wasted work.
_ROUND = {"maxiter": 60, "ftol": 1e-11, "gtol": 1e-8}
#: μ starts near the healthy share 1 − mean(v), but above 0 even if everyone is infected.
_LEAST_MULTIPLIER = 1e-3
#: κ starts at this multiple of μ, so that an excess of a tenth doubles the slope in e.
_FIRST_PENALTY = 10
#: In one round μ falls by this factor at most, and so stays positive.
_MOST_FALL = 10
#: If a round does not divide the excess by this, κ is multiplied by it.
_WANTED_GAIN = 3
#: Below this excess κ grows no more, as that would only make the rounds harder.
_NEARLY_MET = 1e-4
#: A curvature that all nodes share, so that none with a tiny v gets a scale of 0.
_LEAST_CURVATURE = 1e-4


def descend(weights: Sparse, v: Floats, budget: float, threshold_cost: float) -> Floats:
    """From v, a local minimum of Σ v subject to I(v) = budget. `weights` holds the w_ij."""
    y = np.log(v).clip(LOG_FLOOR, 0)
    multiplier = min(1.0, 1 + _LEAST_MULTIPLIER - v.mean())
    lagrangian = _Lagrangian(
        weights=weights,
        budget=budget,
        # These keep both terms near 1, whether the budget is nearly enough or nearly 0.
        total=np.exp(y).sum(),
        unit=min(budget, threshold_cost - budget),
        multiplier=multiplier,
        penalty=_FIRST_PENALTY * multiplier,
    )
    last_excess = np.inf
    for _ in tracked(range(_MOST_ROUNDS), "local descent"):
        y, converged = lagrangian.minimise(y)
        excess = lagrangian.excess(y)
        if converged and abs(excess) < _SMALL_EXCESS:
            break
        lagrangian.update(excess, last_excess)
        last_excess = excess
    return np.exp(y)


@dataclass
class _Lagrangian:
    """The function in this module's docstring, with its `multiplier` μ and `penalty` κ."""

    weights: Sparse
    budget: float
    total: float
    unit: float
    multiplier: float
    penalty: float

    def excess(self, y: Floats) -> float:
        """e: how far the cost of the state exp(y) lies above the budget."""
        cost = (self.weights @ np.exp(y)) @ np.expm1(-y)
        return float(cost - self.budget) / self.unit

    def minimise(self, y: Floats) -> tuple[Floats, bool]:
        """One round from y: where it ends, and whether that is a minimum."""
        from scipy.optimize import Bounds, minimize

        scale = self._scale(y)
        found = minimize(
            self._value_and_gradient,
            y * scale,
            args=(scale,),
            jac=True,
            method="L-BFGS-B",
            bounds=Bounds(LOG_FLOOR * scale, 0),
            options=_ROUND,
        )
        return (found.x / scale).clip(LOG_FLOOR, 0), found.success

    def update(self, excess: float, last_excess: float) -> None:
        """Move μ towards the value that meets the budget, and raise κ if that is going slowly."""
        self.multiplier = max(self.multiplier + self.penalty * excess, self.multiplier / _MOST_FALL)
        if abs(excess) > max(abs(last_excess) / _WANTED_GAIN, _NEARLY_MET):
            self.penalty *= _WANTED_GAIN

    def _scale(self, y: Floats) -> Floats:
        """The root of the curvature in each y_i. In y · scale, hubs and leaves look alike."""
        flows = rescale(self.weights, y)
        of_cost = self.multiplier * (row_sums(flows) + row_sums(flows.T)) / self.unit
        of_infection = np.exp(y) / self.total
        return np.sqrt(of_cost + of_infection + _LEAST_CURVATURE / len(y))

    def _value_and_gradient(self, scaled: Floats, scale: Floats) -> tuple[float, Floats]:
        """At y = scaled / scale, with the gradient in `scaled`."""
        y = scaled / scale
        v = np.exp(y)
        odds = np.expm1(-y)  # 1/v − 1
        received = self.weights @ v
        excess = (received @ odds - self.budget) / self.unit
        excess_slope = (v * (self.weights.T @ odds) - received / v) / self.unit
        value = v.sum() / self.total + excess * (self.multiplier + self.penalty * excess / 2)
        gradient = v / self.total + (self.multiplier + self.penalty * excess) * excess_slope
        return value, gradient / scale
