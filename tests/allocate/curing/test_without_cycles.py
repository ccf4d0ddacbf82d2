"""Networks without cycles, or with parts that have none, and natural rates of zero.

A node on no cycle decays at its own rate, so the best rates fill up to one level.
"""

import numpy as np
import pytest
import scipy.linalg
import scipy.optimize
from helpers import dense_abscissa

import netcure

PATH = np.eye(3, k=1)
PAIR = np.array([[0, 1], [1, 0]])


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
@pytest.mark.parametrize("cap", [1, np.inf])
def test_a_path_shares_the_budget_evenly(unit, cap):
    best = netcure.cure_on_budget(unit * PATH, unit, delta=(0, unit * cap))
    assert best.abscissa == pytest.approx(-unit / 3, rel=1e-7)
    assert best.lower_bound <= -unit / 3 and best.sufficient and best.prevalence == 0


@pytest.mark.parametrize("seed", range(30))
def test_the_rates_fill_up_to_one_level(seed):
    random = np.random.default_rng(seed)
    size = random.choice([1, 3, 8])
    matrix = np.triu(random.random((size, size)) < 0.4, 1)
    natural = random.choice([0, 0, 0.5], size)
    most = natural + random.choice([1, 3, np.inf], size)
    price = random.uniform(0.5, 2, size)
    budget = random.choice([1e-6, 0.1, 4, 1e9])
    level = scipy.optimize.brentq(
        lambda level: price @ np.maximum(level - natural, 0) - budget, 0, 1e10, xtol=1e-20
    )
    best = netcure.cure_on_budget(matrix, budget, price, delta=(natural, most))
    assert best.abscissa == pytest.approx(-min(level, most.min()), rel=2e-6, abs=5e-7)
    assert best.abscissa == pytest.approx(-best.delta.min())
    assert best.cost <= budget


@pytest.mark.parametrize(
    ("pair_natural", "budget", "decay"), [(0, 2, 0), (0, 7, 1), (1, 1, 0.2), (2, 1, 1 / 3)]
)
def test_a_path_beside_a_cycle(pair_natural, budget, decay):
    matrix = scipy.linalg.block_diag(PATH, PAIR)
    natural = [0, 0, 0, pair_natural, pair_natural]
    best = netcure.cure_on_budget(matrix, budget, delta=(natural, 5))
    assert best.abscissa == pytest.approx(-decay, abs=1e-6)
    assert best.abscissa == pytest.approx(dense_abscissa(matrix, best.delta), abs=1e-7)


def test_a_node_that_cannot_recover_keeps_the_abscissa_at_zero():
    matrix = scipy.linalg.block_diag(PATH, PAIR)
    best = netcure.cure_on_budget(matrix, 9, delta=(0, [0, 5, 5, 5, 5]))
    assert best.abscissa == 0 and best.steady_state[0] == 1
    assert "Some nodes never recover" in best.summary()


def test_a_cycle_through_a_node_that_cannot_recover_is_never_held():
    limits = (0, [0, np.inf])
    with pytest.raises(netcure.InfeasibleError, match="approached only"):
        netcure.cure(PAIR, delta=limits)
    best = netcure.cure_on_budget(PAIR, 3, delta=limits)
    assert not best.sufficient
    np.testing.assert_allclose(best.steady_state, [1, 0.25])


def test_groups_and_the_frontier_on_a_path():
    grouped = netcure.cure_on_budget(PATH, 1, delta=(0, 1), groups=[0, 0, 1])
    assert grouped.abscissa == pytest.approx(-1 / 3)
    costs = netcure.frontier(PATH, delta=(0, 1), points=3)
    np.testing.assert_allclose(costs.cost, 3 * costs.decay)
    np.testing.assert_allclose(costs.uniform_cost, 3 * costs.decay)
    np.testing.assert_allclose(costs.marginal_cost, 3, 1e-6)


def test_the_papers_rules_without_any_link():
    rules = netcure.EndemicCost(np.zeros((4, 4)))
    np.testing.assert_allclose([rules.degree_rule(2), rules.dagger_rule(2)], 0.5)
