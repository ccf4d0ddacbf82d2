"""The rates for a budget that cannot stop the epidemic, and a bound on what any could do.

The problem is not convex. So we take two rules of thumb, improve each to a local optimum, and keep
the best of the four plans. "A short budget for curing" in docs/methods.md explains the whole.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from netcure.allocate.curing.chain_bound import chain_bound
from netcure.allocate.curing.endemic_cost import EndemicCost
from netcure.allocate.curing.short_budget_limits import Choices, sweep
from netcure.core.network import Network
from netcure.core.numerics.arrays import Floats, row_sums, submatrix
from netcure.core.numerics.components import reachable
from netcure.models.meanfield import steady_state
from netcure.models.threshold import on_cycle

#: A node that nobody infects is cured by any positive rate, but not by 0. So this share of the
#: budget is spread over all nodes first.
_TOKEN_SHARE = 1e-9
#: The descent works with log v, so it starts with every v at least this.
_LEAST_START = 1e-12
#: The prices for the bound stay within this factor of the real ones, which keeps them positive and
#: finite. Any such prices give a valid bound.
_PRICE_RANGE = 1e6


class Damage(NamedTuple):
    """Curing rates, their steady state, and a bound below any plan's infected fraction."""

    delta: Floats
    state: Floats
    lower_bound: float


class _Plan(NamedTuple):
    """Affordable rates, and the prices at which to bound the others if these turn out best."""

    delta: Floats
    prices: Floats


def limit_damage(
    problem: EndemicCost, budget: float, limits: tuple[Floats, Floats] | None = None
) -> Damage:
    """The best plan that we find. With `limits` = (natural, most), it pays for δ − natural."""
    net = problem.network
    natural, most = limits or (np.zeros(len(net)), np.full(len(net), np.inf))
    affordable = np.minimum(most, natural + budget / problem.cost)
    choices = Choices(cost=problem.cost, natural=natural, most=affordable, budget=budget)
    lowest = steady_state(net, affordable)  # No plan leaves any node less infected.
    if budget == 0 or choices.spent(most) <= budget:  # There is nothing to choose.
        return Damage(delta=affordable, state=lowest, lower_bound=float(lowest.mean()))

    plans = _without_limits(problem, budget) if limits is None else _within_limits(problem, choices)
    outcomes = [(steady_state(net, plan.delta), plan) for plan in plans]
    state, best = min(outcomes, key=lambda outcome: outcome[0].sum())
    bound = max(
        float(lowest.mean()),
        problem.least_fraction(choices.worth(problem.cost)),
        _by_chain(net, choices, best.prices, lowest, state),
    )
    return Damage(delta=best.delta, state=state, lower_bound=min(bound, float(state.mean())))


def _without_limits(problem: EndemicCost, budget: float) -> Iterator[_Plan]:
    """The paper's two rules, and a local descent from each."""
    net = problem.network
    never_infected = np.diff(net.rates.indptr) == 0
    token = np.where(never_infected, _TOKEN_SHARE * (budget / problem.cost.sum()), 0)
    for rule in (problem.degree_rule, problem.dagger_rule):
        by_rule = problem.spend(rule(budget), budget)
        yield _Plan(delta=by_rule, prices=problem.cost)
        start = steady_state(net, problem.spend(by_rule + token, budget))
        state = problem.descend(np.maximum(start, _LEAST_START), budget)
        improved = problem.spend(problem.holding_rates(state) + token, budget)
        yield _Plan(delta=improved, prices=problem.cost)


def _within_limits(problem: EndemicCost, choices: Choices) -> Iterator[_Plan]:
    """Rates that follow the in-degree or the threshold's rates, and sweeps from each."""
    net = problem.network
    token = _TOKEN_SHARE * choices.budget / choices.cost.sum()
    least = np.clip(token, choices.natural, choices.most)
    left = choices.budget - choices.spent(least)
    rest = Choices(cost=choices.cost, natural=least, most=choices.most, budget=left)
    for shape in (row_sums(net.rates), problem.threshold_delta):
        filled, _ = rest.fill(shape, offset=np.zeros(len(net)))
        by_rule = choices.afford(filled)
        yield _Plan(delta=by_rule, prices=choices.cost)
        improved, worth = sweep(net, rest, steady_state(net, by_rule))
        yield _Plan(delta=choices.afford(improved), prices=_prices(choices, improved, worth))


def _prices(choices: Choices, delta: Floats, worth: Floats) -> Floats:
    """The prices that stand in for the limits in the bound: what a unit of each rate is worth.

    A price above the real one only helps at a cap, and one below it only with a natural rate.
    """
    cost = choices.cost
    floor = np.where(choices.natural > 0, cost / _PRICE_RANGE, cost)
    ceiling = np.where(delta < choices.most, cost, cost * _PRICE_RANGE)
    return np.clip(worth, floor, ceiling)


def _by_chain(
    net: Network, choices: Choices, prices: Floats, lowest: Floats, found: Floats
) -> float:
    """The chain bound on the infected fraction, from the nodes that a plan may leave infected."""
    highest = steady_state(net, choices.natural)
    # Only a cycle, or a node that cannot recover, keeps others infected against any positive rate.
    sources = on_cycle(net) | (lowest > 0)
    live = reachable(net.adjacency, sources) & (highest > 0)
    if not found[live].any():
        return 0.0
    infected = chain_bound(
        network=net if live.all() else Network(submatrix(net.adjacency, live)),
        cost=prices[live],
        budget=choices.worth(np.where(live, prices, 0)),
        lowest=lowest[live],
        highest=highest[live],
        found=found[live],
    )
    return infected / len(net)
