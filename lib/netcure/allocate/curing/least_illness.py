"""The curing rates with the least illness in the exact process, judged beside simpler plans."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from netcure.allocate.curing.cure import curing_shown
from netcure.allocate.curing.exact_descent import descend
from netcure.allocate.curing.on_budget import cure_on_budget
from netcure.allocate.curing.short_budget_limits import Choices
from netcure.allocate.engine.trimming import linear_cost, trim
from netcure.allocate.result import Allocation, sketch_of
from netcure.core.errors import InputError, warn
from netcure.core.network import Network, NetworkLike
from netcure.core.numerics.arrays import Floats, Ints, read_only, row_sums
from netcure.core.values import Bounds, PerNode, bounds, listing, number, per_node
from netcure.models.meanfield import abscissa
from netcure.simulation.batches import long_run
from netcure.simulation.illness import describe_mixing
from netcure.simulation.imported import ImportedProcess
from netcure.simulation.results import Illness, describe_share
from netcure.simulation.run_state import random_streams

if TYPE_CHECKING:
    import pandas as pd

#: The names of the plans, and what a summary calls them.
PLANS = {
    "search": "the search in the exact process",
    "mean-field": "the mean-field plan",
    "by degree": "spending by degree",
    "uniform": "uniform spending",
}
#: Each plan is judged to this relative error, or with this many draws: some seconds of work.
PRECISION = 0.01
MOST_DRAWS = 2**26
#: An abscissa below this share of the mean curing rate is 0 but for rounding.
_ON_THRESHOLD = 1e-9
#: A plan leaves money over if its rule has no use for more. A summary says so if it spends less
#: than this share of what the dearest plan spends.
_SAME_COST = 0.999
#: The search and each judgement make two runs, one from everyone ill and one from nobody.
_RUNS_EACH = 2


@dataclass(frozen=True, eq=False, repr=False)
class Candidate:
    """A plan's rates, what they cost, their growth rate, and their illness on fresh runs."""

    delta: Floats
    cost: float
    abscissa: float
    illness: Illness

    @property
    def guaranteed(self) -> bool:
        """Whether these rates stop the epidemic in the mean-field model."""
        return bool(self.delta.min() > 0 and self.abscissa <= _ON_THRESHOLD * self.delta.mean())


@dataclass(frozen=True, eq=False, repr=False)
class LeastIllness(Allocation):
    """The curing rates that left the least illness, and the plans that they were judged beside.

    Attributes
    ----------
    delta, natural
        Each node's curing rate, and its rate before curing.
    by_node
        Each node's long-run probability of being ill under `delta`.
    cost
        What is spent: never more than the budget.
    mean, error
        The long-run share ill under `delta`, as in `illness`, and its standard error.
    abscissa
        The mean-field growth rate under `delta`.
    guaranteed
        Whether that is at most 0, and every node recovers. Without imports the epidemic then dies
        out in the mean-field model, and exponentially fast if the abscissa is below 0.
    chosen
        The name of the plan that did best: "search", "mean-field", "by degree" or "uniform".
    candidates
        Each of those plans by name, with its `delta`, `cost`, `abscissa` and whole `illness`.
    """

    delta: Floats
    by_node: Floats
    natural: Floats
    cost: float
    mean: float
    error: float
    abscissa: float
    guaranteed: bool
    chosen: str
    candidates: Mapping[str, Candidate]

    @property
    def plans(self) -> dict[str, Floats]:
        """The curing rates of each plan that was judged."""
        return {name: plan.delta for name, plan in self.candidates.items()}

    @property
    def rivals(self) -> pd.DataFrame:
        """A row for each plan: its share ill, the error of that, its cost and its abscissa."""
        import pandas as pd

        rows = [
            {
                "mean": plan.illness.mean,
                "error": plan.illness.error,
                "cost": plan.cost,
                "abscissa": plan.abscissa,
                "mixed": plan.illness.mixed,
            }
            for plan in self.candidates.values()
        ]
        return pd.DataFrame(rows, pd.Index(list(self.candidates), name="plan"))

    def summary(self) -> str:
        """The answer in a few sentences."""
        lines = [
            f"Spent {self.cost:.7g}; in the long run {describe_share(self.mean, self.error)} are "
            "ill. This is an estimate with its standard error, and no proof that the plan is best.",
            "On fresh runs, with the same budget:",
        ]
        dearest = max(plan.cost for plan in self.candidates.values())
        for name, plan in self.candidates.items():
            line = f"  {PLANS[name]}: {describe_share(plan.illness.mean, plan.illness.error)}"
            if plan.cost < _SAME_COST * dearest:
                line += f" (it spends only {plan.cost:.4g})"
            if not plan.illness.mixed:
                line += " (a rough guide: its runs have not mixed)"
            if name == self.chosen:
                line += " (chosen)"
            lines.append(line)
        lines.append(self._guarantee())
        return "\n".join(lines)

    def _guarantee(self) -> str:
        if self.guaranteed:
            return (
                f"The plan carries the mean-field guarantee: its growth rate is "
                f"{min(self.abscissa, 0):.4g}, so without imports the epidemic dies out."
            )
        text = "The plan does not carry the mean-field guarantee that the epidemic dies out: "
        text += f"its growth rate in that model is {self.abscissa:.4g}."
        if self.candidates["mean-field"].guaranteed:
            text += " The plan of cure_on_budget does carry it."
        return text

    def _shown(self) -> tuple[str, Floats]:
        return curing_shown(self.delta, self.natural)


def least_illness(
    network: NetworkLike,
    budget: float,
    delta: Bounds,
    imports: PerNode,
    cost: PerNode = 1,
    *,
    severity: PerNode = 1,
    seed: int | None = None,
) -> LeastIllness:
    """Spend a budget on curing rates, so that the long-run share ill of `illness` is least.

    That share is not convex in the rates, and is known only from runs, so there is no proof. A
    local search starts from the plan of `cure_on_budget`. Its result is then judged on fresh runs
    beside that plan, rises in proportion to √(weight in × weight out), and one rate for all. The
    best of the four is returned.

    Parameters
    ----------
    network
        A static network without self-loops. It may be directed and weighted.
    budget
        The most that Σ cost_i · (δ_i − natural_i) may be.
    delta
        Limits (natural, most) on each node's rate, as in `cure`. The upper one may be infinite.
    imports, severity
        Each node's rate of infection from outside, and how much its illness counts.
    cost
        The price of a unit of each node's rate. A node with the price 0 gets its upper limit.
    seed
        The same seed gives the same plan.

    Examples
    --------
    Of two nodes without contacts, the one that is infected more often gets more.

    >>> plan = least_illness([[0, 0], [0, 0]], 4, delta=(1, 9), imports=[0.04, 0.01], seed=1)
    >>> plan.delta.round(1)
    array([4., 2.])
    """
    process = ImportedProcess(network, imports, beta=1, severity=severity)
    net = process.network
    budget = number(budget, "budget")
    natural, most = bounds(delta, net.nodes, "delta", positive=False, finite=False)
    price = per_node(cost, net.nodes, "cost")
    choices = _choices(net, price, natural, most, budget)
    # Each plan is judged on random numbers of its own, which the search has not seen.
    uses = 1 + len(PLANS)
    for_search, *for_judging = np.split(random_streams(seed, _RUNS_EACH * uses), uses)

    spent = linear_cost(price, natural)
    plans = _plans(process, choices, for_search)
    candidates: dict[str, Candidate] = {}
    for name, streams in zip(PLANS, for_judging, strict=True):
        rates = read_only(trim(plans[name], choices.natural, spent, budget))
        same = [plan for plan in candidates.values() if np.array_equal(plan.delta, rates)]
        if same:
            candidates[name] = same[0]
            continue
        candidates[name] = Candidate(
            delta=rates,
            cost=spent(rates),
            abscissa=abscissa(net, rates),
            illness=long_run(process, rates, PRECISION, streams, MOST_DRAWS),
        )

    # Adding the error keeps a plan from winning by a rough estimate.
    chosen = min(PLANS, key=lambda n: candidates[n].illness.mean + candidates[n].illness.error)
    best = candidates[chosen]
    if not best.illness.mixed:
        warn(describe_mixing(best.illness))
    return LeastIllness(
        nodes=net.nodes,
        delta=best.delta,
        by_node=best.illness.by_node,
        natural=natural,
        cost=best.cost,
        mean=best.illness.mean,
        error=best.illness.error,
        abscissa=best.abscissa,
        guaranteed=best.guaranteed,
        chosen=chosen,
        candidates=candidates,
        sketch=sketch_of(net),
    )


def _choices(net: Network, price: Floats, natural: Floats, most: Floats, budget: float) -> Choices:
    """The plans to choose from. A free node is held at its upper limit, as more never harms."""
    free = price == 0
    endless = np.flatnonzero(free & np.isinf(most)).tolist()
    if endless:
        raise InputError(
            f"the cost of node {listing(net.nodes[i] for i in endless)} is 0, so its rate needs a "
            "finite upper limit: give delta=(natural, most)"
        )
    least = np.where(free, most, natural)
    price = np.where(free, 1, price)  # Any price serves for a rate that cannot move.
    affordable = np.minimum(most, least + budget / price)
    return Choices(cost=price, natural=least, most=affordable, budget=budget)


def _plans(process: ImportedProcess, choices: Choices, streams: Ints) -> dict[str, Floats]:
    """The rates of each of the `PLANS`."""
    if choices.spent(choices.most) <= choices.budget:
        return dict.fromkeys(PLANS, choices.most)
    net = process.network
    limits = (choices.natural, choices.most)
    mean_field = cure_on_budget(net, choices.budget, choices.cost, delta=limits).delta
    degree = np.sqrt(row_sums(net.rates)) * np.sqrt(row_sums(net.adjacency))
    # `fill` gives the rates s · shape − offset within the limits, with the s that uses the budget.
    # So these are natural + s · degree, and then s for all.
    by_degree, _ = choices.fill(degree, offset=-choices.natural)
    uniform, _ = choices.fill(np.ones(len(net)), offset=np.zeros(len(net)))
    searched = mean_field
    if process.weights[process.exposed].any():  # Otherwise no plan has any illness that counts.
        searched = descend(process, choices, mean_field, streams)
    return {
        "search": searched,
        "mean-field": mean_field,
        "by degree": by_degree,
        "uniform": uniform,
    }
