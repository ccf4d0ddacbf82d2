import numpy as np
import pytest
import scipy.optimize
from helpers import awkward, dense_abscissa, strong

import netcure


def test_a_sufficient_budget_gives_the_fastest_decay():
    random = np.random.default_rng(0)
    matrix, cost = strong(5, random), random.uniform(1, 2, 5)
    result = netcure.cure_on_budget(matrix, 40, cost)
    search = scipy.optimize.minimize(
        lambda delta: dense_abscissa(matrix, delta),
        np.full(5, 40 / cost.sum()),
        constraints={"type": "eq", "fun": lambda delta: cost @ delta - 40},
        tol=1e-12,
    )
    assert result.abscissa == pytest.approx(search.fun, abs=1e-6)
    assert result.abscissa == pytest.approx(dense_abscissa(matrix, result.delta))
    assert result.prevalence == 0


@pytest.mark.parametrize("seed", range(30))
def test_a_short_budget_beats_both_rules(seed):
    random = np.random.default_rng(seed)
    matrix = awkward(random, orders=2)
    cost = random.uniform(0.5, 2, len(matrix))
    bounds = netcure.EndemicCost(matrix, cost)
    budget = bounds.threshold_cost * random.choice([0, 0.05, 0.5, 0.95])
    result = netcure.cure_on_budget(matrix, budget, cost)
    assert cost @ result.delta <= budget
    assert result.delta.min() >= 0
    assert result.prevalence == pytest.approx(netcure.steady_state(matrix, result.delta).mean())
    if not result.sufficient:
        for rule in (bounds.degree_rule, bounds.dagger_rule):
            by_rule = netcure.steady_state(matrix, bounds.spend(rule(budget), budget)).mean()
            assert result.lower_bound <= result.prevalence <= by_rule + 1e-9


def test_theorem_4_holds_against_brute_force():
    bounds, nu = netcure.EndemicCost(strong(3, np.random.default_rng(1))), 0.2
    shares = np.random.default_rng(0).dirichlet([3] * 3, 3000)
    least = min(bounds.holding_cost(3 * nu * share) for share in shares)
    assert (
        bounds.lower(nu) <= least <= 1.001 * min(bounds.upper_profile(nu), bounds.upper_uniform(nu))
    )


def test_wiki_vote_at_half_the_threshold_cost(wiki_vote):
    bounds = netcure.EndemicCost(wiki_vote)
    budget = bounds.threshold_cost / 2
    rules = bounds.degree_rule(budget), bounds.spend(bounds.dagger_rule(budget), budget)
    levels = [netcure.steady_state(wiki_vote, delta).mean() for delta in rules]
    assert levels == pytest.approx([0.6628, 0.5953], abs=1e-4)
    assert netcure.cure_on_budget(wiki_vote, budget).prevalence <= 0.50
    assert (bounds.dagger_rule(budget) < 0).sum() == 303
    assert bounds.profile_limit == pytest.approx(0.0495, abs=1e-4)


@pytest.mark.parametrize("limits", [None, (0.1, 3)])
def test_only_a_short_budget_is_said_to_be_best_for_the_model_alone(limits):
    short = netcure.cure_on_budget([[0, 1], [1, 0]], 1, delta=limits).summary()
    assert "best for the mean-field model" in short and "least_illness" in short
    assert (
        "least_illness" not in netcure.cure_on_budget([[0, 1], [1, 0]], 3, delta=limits).summary()
    )
