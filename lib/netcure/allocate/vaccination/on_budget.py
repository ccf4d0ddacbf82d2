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

#: With partial doses, the abscissa is proven to this share of a typical rate.
_ACCURACY = 1e-6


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

    With `whole`, a dose cannot be split, and the lower β may be 0. The answer is then proven
    optimal on up to twenty nodes, and usually on a few dozen. On more, `lower_bound` tells how much
    better one could be. Of two sets with the same abscissa it takes the cheaper, so it may leave
    some of the budget unspent.

    Examples
    --------
    >>> best = vaccinate_on_budget([[0, 1], [1, 0]], beta=(0.25, 1), delta=1, budget=2 / 3)
    >>> best.beta.round(6), round(best.abscissa, 6)
    (array([0.5, 0.5]), -0.5)
    """
    vaccine = Vaccine.check(network, beta, delta, 0, cost)
    budget = number(budget, "budget")
    return _whole_doses(vaccine, budget) if whole else _partial_doses(vaccine, budget)


def _whole_doses(vaccine: Vaccine, budget: float) -> BudgetDoses:
    chosen, bound = best_set(vaccine, budget)
    rates = vaccine.beta(chosen)
    spent = vaccine.price * chosen
    growth = vaccine.abscissa(rates)
    return BudgetDoses(
        nodes=vaccine.network.nodes,
        sketch=sketch_of(vaccine.network),
        vaccinated=chosen,
        beta=rates,
        beta_cost=spent,
        cost=min(float(spent.sum()), budget),  # The sum may pass the budget by rounding.
        abscissa=growth,
        lower_bound=float(min(bound, growth)),
    )


def _partial_doses(vaccine: Vaccine, budget: float) -> BudgetVaccination:
    problem = Shares(vaccine)
    reach = problem.reach()
    everyone = vaccine.price * (vaccine.protected < vaccine.natural)
    if budget >= vaccine.price @ (everyone > 0):
        rates = vaccine.protected
        spent = everyone
        _, limit = reach
    else:
        gap = _ACCURACY * _typical_rate(vaccine, reach)
        g, decay, limit = spend(problem.cycles, problem.costs, budget, reach, gap)
        rates, spent = problem.bought(g, decay)
    growth = vaccine.abscissa(rates)
    return BudgetVaccination(
        nodes=vaccine.network.nodes,
        sketch=sketch_of(vaccine.network),
        beta=rates,
        beta_cost=spent,
        cost=min(float(spent.sum()), budget),
        abscissa=growth,
        lower_bound=min(-limit, growth),
    )


def _typical_rate(vaccine: Vaccine, reach: tuple[float, float]) -> float:
    """The scale for an error in the abscissa. It is positive even if most nodes never recover."""
    nearer_end = float(np.abs(reach).min())
    return max(nearer_end, float(np.median(vaccine.delta))) or vaccine.scale
