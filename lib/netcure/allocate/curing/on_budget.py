"""The best use of a fixed budget for curing."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from netcure.allocate.curing.cure import curing_shown
from netcure.allocate.curing.endemic_cost import EndemicCost
from netcure.allocate.curing.problem import LEAST_TOLERANCE, Curing, opposite
from netcure.allocate.curing.short_budget import limit_damage
from netcure.allocate.engine.budget import spend
from netcure.allocate.engine.certificate import Solution
from netcure.allocate.engine.trimming import linear_cost, trim
from netcure.allocate.result import Allocation, describe_gap, describe_need, sketch_of
from netcure.core.errors import InfeasibleError
from netcure.core.network import NetworkLike
from netcure.core.numerics.arrays import Floats
from netcure.core.values import Bounds, PerNode, number
from netcure.models.meanfield import abscissa, steady_state
from netcure.models.partitions import Groups

#: Between limits, the fastest decay is found to this share of a typical rate.
_ACCURACY = 1e-6
#: The relative gap of the threshold's cost between limits, where the last digit is hard to prove.
_TOLERANCE_WITH_LIMITS = 1e-10
#: Only the lower bound proves a budget too small, and it carries this much rounding of its own.
_BOUND_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False, repr=False)
class BudgetCure(Allocation):
    """Curing rates within a budget.

    Attributes
    ----------
    delta
        Each node's curing rate.
    steady_state
        Each node's long-run probability of infection under `delta`.
    cost
        What is spent: never more than the budget.
    abscissa
        The growth rate under `delta`.
    lower_bound
        Proven to lie below any abscissa within the budget if it is `sufficient`, and below any
        `prevalence` otherwise.
    threshold_cost
        The least budget that stops the epidemic: infinite if the caps on the rates forbid that.
    sufficient
        Whether the budget reaches that.
    natural
        Each node's rate before curing, or None if no limits were given.
    """

    delta: Floats
    steady_state: Floats
    cost: float
    abscissa: float
    lower_bound: float
    threshold_cost: float
    sufficient: bool
    natural: Floats | None = None

    @property
    def prevalence(self) -> float:
        """The long-run infected fraction."""
        return float(self.steady_state.mean())

    def summary(self) -> str:
        """The answer in a few sentences."""
        if np.isinf(self.threshold_cost):
            need = "no rates within the caps stop the epidemic"
        else:
            need = f"stopping the epidemic takes {describe_need(self.threshold_cost)}"
        return f"Spent {self.cost:.7g}; {need}.\n{self._outcome()}"

    def _outcome(self) -> str:
        if not self.sufficient:
            return (
                f"In the mean-field model {self.prevalence:.2%} of the nodes stay infected. "
                f"This is a local optimum; no allocation leaves less than {self.lower_bound:.2%}.\n"
                "The plan aims to be best for the mean-field model. For the least illness in the "
                "real epidemic, use least_illness."
            )
        if self.abscissa < 0:
            gap = describe_gap(self.abscissa - self.lower_bound)
            return f"It dies out at rate {-self.abscissa:.6g}, proven fastest within {gap}."
        text = "These rates sit exactly on the epidemic threshold."
        if self.prevalence > 0:
            text += f" Some nodes never recover, so {self.prevalence:.2%} stay infected."
        return text

    def _shown(self) -> tuple[str, Floats]:
        return curing_shown(self.delta, self.natural)


def cure_on_budget(
    network: NetworkLike,
    budget: float,
    cost: PerNode = 1,
    *,
    delta: Bounds | None = None,
    groups: Groups | None = None,
) -> BudgetCure:
    """Spend a budget on curing rates, with Σ c_i δ_i ≤ budget.

    If the budget can stop the epidemic, the rates make it die out fastest (Problem 2 of Mai et
    al., solved exactly). Otherwise they keep the infected fraction small (Problem 3). That
    problem is not convex: the answer is a local optimum, never worse than the paper's two rules.
    It is an optimum of the mean-field model, and in the exact process other plans can leave far
    fewer ill. `least_illness` looks for those.

    Parameters
    ----------
    delta
        Limits (natural, most), as in `cure`. The budget then pays for the rise alone.
    groups
        As in `cure`. With groups, the budget must be enough to stop the epidemic.

    Examples
    --------
    >>> pair = [[0, 1], [1, 0]]
    >>> cure_on_budget(pair, budget=3).abscissa
    -0.5
    >>> round(cure_on_budget(pair, budget=1).prevalence, 6)
    0.5
    >>> round(cure_on_budget(pair, budget=3, delta=(0.5, 4)).abscissa, 6)
    -1.0
    """
    budget = number(budget, "budget")
    problem = Curing(network, cost, delta, groups)
    net = problem.network
    limited = delta is not None
    try:
        threshold = problem.solve(0, _TOLERANCE_WITH_LIMITS if limited else LEAST_TOLERANCE)
    except InfeasibleError:
        if groups is not None:
            raise
        threshold = None

    needed = np.inf if threshold is None else threshold.cost
    if threshold is not None and budget >= threshold.lower_bound * (1 - _BOUND_ROUNDING):
        sufficient = True
        fastest = _fastest_between_limits if limited else _fastest_without_limits
        rates, growth, bound = fastest(problem, threshold, budget)
        rates = trim(rates, problem.least, linear_cost(problem.price, problem.natural), budget)
        # Only a node that never recovers can keep the infection alive now.
        state = np.zeros(len(net)) if rates.min() > 0 else steady_state(net, rates)
    elif groups is None:
        sufficient = False
        limits = (problem.natural, problem.most) if limited else None
        rates, state, bound = limit_damage(EndemicCost(net, problem.price), budget, limits)
        growth = abscissa(net, rates)
    else:
        raise InfeasibleError(
            "with groups, the budget must be enough to stop the epidemic, which takes "
            + describe_need(needed)
        )
    return BudgetCure(
        nodes=net.nodes,
        delta=rates,
        steady_state=state,
        cost=min(float(problem.price @ (rates - problem.natural)), budget),
        abscissa=growth,
        lower_bound=float(bound),
        threshold_cost=needed,
        sufficient=sufficient,
        natural=problem.natural if limited else None,
        sketch=sketch_of(net),
    )


class _Fastest(NamedTuple):
    """Curing rates, their abscissa, and a bound below any abscissa within the budget."""

    delta: Floats
    abscissa: float
    lower_bound: float


def _fastest_without_limits(problem: Curing, threshold: Solution, budget: float) -> _Fastest:
    """The money that is left at the threshold adds one amount to every rate."""
    total_price = float(problem.price.sum())
    decay = max(budget - threshold.cost, 0) / total_price
    return _Fastest(
        delta=problem.rates(threshold.g, 0) + decay,
        abscissa=opposite(decay),
        lower_bound=min((threshold.lower_bound - budget) / total_price, opposite(decay)),
    )


def _fastest_between_limits(problem: Curing, threshold: Solution, budget: float) -> _Fastest:
    """A search for the decay rate whose least cost is the budget."""
    reach = problem.reach(budget)
    gap = _ACCURACY * _typical_rate(problem, threshold, budget, reach)
    g, decay, limit = spend(problem.cycles, problem.costs, budget, reach, gap)
    if decay < 0:  # The budget is only just enough, and the search ended within its gap below 0.
        g = threshold.g
        decay = 0
    return _Fastest(
        delta=problem.rates(g, decay),
        abscissa=opposite(decay),
        lower_bound=opposite(max(limit, decay)),
    )


def _typical_rate(
    problem: Curing, threshold: Solution, budget: float, reach: tuple[float, float]
) -> float:
    """The scale on which to measure an error in the decay rate.

    It is the largest of three rates, since each can be 0: without cycles and without natural
    rates, the threshold costs nothing, and only the budget sets a scale.
    """
    natural_decay, best_decay = reach
    nearer_end = min(abs(natural_decay), abs(best_decay))
    rates = problem.rates(threshold.g, 0)
    at_threshold = float(np.median(rates[rates > 0])) if rates.any() else 0.0
    spread_evenly = min((budget - threshold.cost) / float(problem.price.sum()), best_decay)
    return max(nearer_end, at_threshold, spread_evenly)
