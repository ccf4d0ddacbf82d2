"""Whole doses on tiny networks, against the eigenvalues of every set."""

import networkx as nx
import numpy as np
import pytest
from vaccines import SETS, growth_of_all_sets, small

import netcure


@pytest.mark.parametrize("seed", range(8))
def test_the_cheapest_set_is_proven_and_has_the_least_abscissa_at_its_cost(seed):
    setting = small(seed)
    growth, cost = growth_of_all_sets(**setting), SETS @ setting["cost"]
    best = netcure.vaccinate_all_or_nothing(**setting, decay=0.1)
    assert best.lower_bound == best.cost == pytest.approx(cost[growth <= -0.1].min())
    assert best.abscissa == pytest.approx(growth[cost <= best.cost + 1e-9].min())


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("budget", [3.5, 100])
def test_a_stock_buys_the_cheapest_of_the_best_sets(seed, budget):
    setting = small(seed)
    growth, cost = growth_of_all_sets(**setting), SETS @ setting["cost"]
    least = growth[cost <= budget].min()
    best = netcure.vaccinate_on_budget(**setting, budget=budget, whole=True)
    assert least - 1e-9 <= best.lower_bound <= least + 1e-12
    assert best.abscissa == pytest.approx(least, abs=1e-9)
    assert best.cost == pytest.approx(cost[growth <= least + 1e-11].min())


@pytest.mark.parametrize("prices", [[1, 1.5], [1.5, 1]])
def test_of_two_twins_the_cheaper_gets_the_dose(prices):
    best = netcure.vaccinate_on_budget([[0, 2], [1, 0]], (0.2, 1), 1, 2, prices, whole=True)
    assert best.cost == 1 and "proven optimal" in best.summary()


def test_a_set_exactly_on_the_threshold_is_enough():
    best = netcure.vaccinate_all_or_nothing(nx.complete_graph(20), (0, 0.25), 1)
    assert best.cost == best.lower_bound == 15 and best.abscissa == pytest.approx(0)


def test_one_perfect_dose_breaks_a_ring_with_very_unequal_rates():
    ring = np.roll(np.diag(np.geomspace(1e-6, 1e8, 7)), 1, axis=1)
    best = netcure.vaccinate_all_or_nothing(ring, (0, 1), 1, cost=[3, 2, 1.5, 4, 5, 6, 7])
    assert best.cost == best.lower_bound == 1.5
