"""The fastest die-out that a budget buys, on static, temporal and adaptive networks.

`levers.py` and `problem.py` turn the arguments into a convex program, and `search.py` lists the
methods that solve it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from netcure.allocate.containment.levers import infection_lever, rate_lever
from netcure.allocate.containment.problem import Problem
from netcure.allocate.containment.search import least_abscissa
from netcure.allocate.engine.cost_curves import Curve
from netcure.allocate.result import Allocation, describe_growth, sketch_of
from netcure.core.errors import InputError
from netcure.core.network import NetworkLike
from netcure.core.numerics.arrays import Floats
from netcure.core.values import Bounds, number
from netcure.models.adaptive import AdaptiveNetwork
from netcure.models.contacts import ContactModel, as_model

#: The tangents of the cost curves come from differences, which leave a gap a little below this.
_FINEST_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False, repr=False)
class Containment(Allocation):
    """Rates within a budget, with a proof that no others do much better.

    Attributes
    ----------
    beta, delta, cutting
        Each node's rates. `cutting` is None unless the network is adaptive.
    beta_cost, delta_cost, cutting_cost
        What each node spends on them.
    cost
        The total: never more than the budget.
    abscissa
        The growth rate of the model's linear bound. The epidemic dies out below 0.
    lower_bound
        No rates within the budget have a smaller abscissa.
    """

    beta: Floats
    delta: Floats
    cutting: Floats | None
    beta_cost: Floats
    delta_cost: Floats
    cutting_cost: Floats | None
    cost: float
    abscissa: float
    lower_bound: float

    def summary(self) -> str:
        """The answer in a few sentences."""
        outcome = describe_growth(self.abscissa, self.lower_bound)
        return f"Spending {self.cost:.6g} on {len(self.nodes):,} nodes {outcome}"

    def _shown(self) -> tuple[str, Floats]:
        cutting = 0 if self.cutting_cost is None else self.cutting_cost
        return "spending", self.beta_cost + self.delta_cost + cutting


def contain(
    model: ContactModel | NetworkLike,
    beta: Bounds,
    delta: Bounds,
    budget: float,
    *,
    cutting: Bounds | None = None,
    beta_cost: Curve | None = None,
    delta_cost: Curve | None = None,
    cutting_cost: Curve | None = None,
    tolerance: float = 1e-6,
) -> Containment:
    """Spend a budget on infection and recovery rates so that the abscissa is least.

    This solves Theorems 1 to 3 of Ogura and Preciado, "Optimal containment of epidemics in temporal
    and adaptive networks". It minimises the abscissa itself, so it also answers when the budget
    cannot stop the epidemic.

    Parameters
    ----------
    model
        A static network, directed or not, or a Markov or adaptive one, or an `AMEINetwork`, whose
        edges switch independently. Its weights are contact strengths, which the receiver's β
        scales.
    beta, delta
        Bounds (lo, hi), each a number or a per-node value. A single number holds the rate fixed.
    budget
        With the default costs, full protection of a node costs 1/2 for β and 1/2 for δ.
    cutting
        Bounds on the cutting rates of an adaptive network, in place of its own.
    beta_cost, delta_cost, cutting_cost
        Functions from the array of rates to the array of costs, convex in log β, in δ and in the
        cutting rate. They may have corners, as a tiered price has. The defaults are those of the
        paper's eq. 9 and §4.3. From 0 at the natural rate, they rise in step with 1 / β^0.1, with
        1 / (2 hi − δ)^0.1 and with 1 / (100 hi − cutting), where hi is that rate's upper bound.
    tolerance
        The largest gap between the abscissa and its bound, as a share of the slowest node's
        highest recovery rate, or of the abscissa if that is larger. Rounding may leave a gap of
        1e-13 of the fastest switching rate.

    Examples
    --------
    >>> best = contain([[0, 1], [1, 0]], beta=(0.5, 1), delta=(1, 2), budget=1)
    >>> best.delta.round(3), round(best.abscissa, 5)
    (array([2., 2.]), -1.0)
    """
    model = as_model(model)
    budget = number(budget, "budget")
    if number(tolerance, "tolerance") < _FINEST_TOLERANCE:
        raise InputError(f"tolerance {tolerance} is below 1e-9, which rounding does not allow")
    levers = [
        infection_lever(model, beta, beta_cost),
        rate_lever(model, "delta", delta, delta_cost),
    ]
    if isinstance(model, AdaptiveNetwork):
        if cutting is None:
            cutting = (model.cutting, model.cutting)
        levers.append(rate_lever(model, "cutting", cutting, cutting_cost))
    elif cutting is not None or cutting_cost is not None:
        raise InputError("only an AdaptiveNetwork has cutting rates")

    problem = Problem(model, levers, budget, tolerance)
    answer = least_abscissa(problem)
    rates = {}
    spent = {}
    for lever, effort in zip(levers, problem.efforts(answer.effort), strict=True):
        rates[lever.name] = lever.rate(effort)
        spent[lever.name] = lever.cost(effort)
    total = float(np.sum(list(spent.values())))
    return Containment(
        nodes=model.nodes,
        beta=rates["beta"],
        delta=rates["delta"],
        cutting=rates.get("cutting"),
        beta_cost=spent["beta"],
        delta_cost=spent["delta"],
        cutting_cost=spent.get("cutting"),
        cost=min(total, budget),  # Added up in another order, it may round to a hair more.
        abscissa=answer.upper,
        lower_bound=min(answer.lower, answer.upper),
        sketch=sketch_of(model),
    )
