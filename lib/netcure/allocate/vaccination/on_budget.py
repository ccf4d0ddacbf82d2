"""The best use of a fixed stock of vaccine."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from netcure.allocate.engine.budget import spend
from netcure.allocate.result import Allocation, describe_growth, sketch_of
from netcure.allocate.vaccination.fixed_stock import best_set
from netcure.allocate.vaccination.partial import Shares
from netcure.allocate.vaccination.vaccine import Vaccine
from netcure.core.network import NetworkLike
from netcure.core.numerics.arrays import Floats, Mask
from netcure.core.values import Bounds, PerNode, number


@dataclass(frozen=True, eq=False, repr=False)
class BudgetVaccination(Allocation):
    """Infection rates within a budget, with a bound on what any others could do.

    Attributes
    ----------
    beta, beta_cost
        Each node's infection rate, and what it spends on it.
    cost
        The total: never more than the budget.
    abscissa
        The growth rate under `beta`. The epidemic dies out below 0.
    lower_bound
        No rates within the budget have a smaller abscissa.
    """

    beta: Floats
    beta_cost: Floats
    cost: float
    abscissa: float
    lower_bound: float

    def summary(self) -> str:
        """The answer in a few sentences."""
        return (
            f"Spending {self.cost:.6g} on {np.count_nonzero(self.beta_cost):,} of "
            f"{len(self.nodes):,} nodes {describe_growth(self.abscissa, self.lower_bound)}"
        )

    def _shown(self) -> tuple[str, Floats]:
        return "spending on the vaccine", self.beta_cost


@dataclass(frozen=True, eq=False, repr=False)
class BudgetDoses(BudgetVaccination):
    """Whole doses within a budget. `vaccinated` tells who gets one, and the bound is for sets."""

    vaccinated: Mask

    def _shown(self) -> tuple[str, np.ndarray]:
        return "vaccinated", self.vaccinated


def vaccinate_on_budget(
    network: NetworkLike,
    beta: Bounds,
    delta: PerNode,
    budget: float,
    cost: PerNode = 1,
    *,
    whole: bool = False,
) -> BudgetVaccination:
    """Spend a budget on vaccine so that the abscissa is least.

    The arguments are those of `vaccinate`. With a price of 1, the budget is a number of full
    doses. It also answers when the budget cannot stop the epidemic.

    With `whole`, a dose cannot be split, and the lower β may be 0. The answer is then usually
    proven optimal on a few dozen nodes. On more, `lower_bound` tells how much better one could be.

    Examples
    --------
    >>> best = vaccinate_on_budget([[0, 1], [1, 0]], beta=(0.25, 1), delta=1, budget=2 / 3)
    >>> best.beta.round(6), round(best.abscissa, 6)
    (array([0.5, 0.5]), -0.5)
    """
    vaccine, budget = Vaccine.check(network, beta, delta, 0, cost), number(budget, "budget")
    if whole:
        chosen, bound = best_set(vaccine, budget)
        rates, spent = vaccine.beta(chosen), vaccine.price * chosen
        growth, total = vaccine.abscissa(rates), min(float(spent.sum()), budget)
        net, bound = vaccine.network, float(min(bound, growth))
        return BudgetDoses(
            net.nodes, rates, spent, total, growth, bound, chosen, sketch=sketch_of(net)
        )
    problem = Shares(vaccine)
    reach = problem.reach()
    if budget >= vaccine.price @ (movable := vaccine.protected < vaccine.natural):
        rates, spent, limit = vaccine.protected, vaccine.price * movable, reach[1]
    else:
        gap = 1e-6 * max(np.abs(reach).min(), float(np.median(vaccine.delta)))
        g, decay, limit = spend(problem.cycles, problem.costs, budget, reach, gap)
        rates, spent = problem.bought(g, decay)
    growth, total = vaccine.abscissa(rates), min(float(spent.sum()), budget)
    return BudgetVaccination(
        vaccine.network.nodes,
        rates,
        spent,
        total,
        growth,
        min(-limit, growth),
        sketch=sketch_of(vaccine.network),
    )
