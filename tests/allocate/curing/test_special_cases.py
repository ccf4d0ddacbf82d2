"""Each special case of the curing solvers, on an input that needs it."""

import numpy as np
import pytest
from helpers import awkward, karate, strong

import netcure
from netcure.allocate.curing.problem import Curing

STAR = netcure.Network.from_edges((0, leaf) for leaf in range(1, 6))


def short_budget(seed):
    """A small network of any kind, and its answer. Odd seeds have limits."""
    random = np.random.default_rng(seed)
    matrix = awkward(random, orders=seed % 3 * 3)[:8, :8]
    size = len(matrix)
    cost = random.uniform(0.5, 2, size)
    threshold = netcure.cure(matrix, cost)
    natural = threshold.delta * random.choice([0, 0, 0.5], size)
    limits = None
    needed = threshold.cost
    if seed % 2:
        limits = (natural, natural + random.choice([0, 1, np.inf, np.inf], size))
        needed -= cost @ natural
    budget = needed * random.choice([0.02, 0.5, 0.98])
    answer = netcure.cure_on_budget(matrix, budget, cost, delta=limits)
    return netcure.EndemicCost(matrix, cost), budget, answer


def test_undamped_sweeps_would_swing_on_a_star():
    without_limits = netcure.cure_on_budget(STAR, 5)
    by_sweeps = netcure.cure_on_budget(STAR, 5, delta=(0, np.inf))
    assert by_sweeps.prevalence == pytest.approx(without_limits.prevalence, abs=1e-5)


def test_sweeps_over_a_node_without_pressure_and_without_a_rate():
    _, _, answer = short_budget(73)
    assert 0 < answer.prevalence - answer.lower_bound < 1e-3


def test_the_papers_bound_serves_where_the_chain_is_weaker():
    problem, budget, answer = short_budget(66)
    assert answer.lower_bound == problem.least_fraction(budget) > 0


def test_the_chain_is_not_pressed_down_at_any_price():
    _, _, answer = short_budget(40)
    assert 0.008 < answer.lower_bound < answer.prevalence  # With any price it is 0.003.


def test_a_budget_that_is_only_just_enough_gives_no_growth():
    matrix = karate() / 3
    needed = netcure.cure(matrix, delta=(1, 3), tolerance=1e-10).cost
    best = netcure.cure_on_budget(matrix, needed, delta=(1, 3))
    assert best.sufficient and best.abscissa == 0
    assert netcure.abscissa(matrix, best.delta) == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("transposed", [False, True])
def test_groups_shrink_the_network_if_they_receive_or_send_equal_totals(transposed):
    matrix = strong(6, np.random.default_rng(0), density=1)
    matrix[:3] /= matrix[:3].sum(axis=0)
    matrix[3:] /= matrix[3:].sum(axis=0)
    problem = Curing(matrix.T if transposed else matrix, groups=[0, 0, 0, 1, 1, 1])
    assert problem.cycles.rates.shape == (2, 2)
    assert problem.solve(0, 1e-9).cost == pytest.approx(12)


def test_groups_shrink_the_network_to_a_finer_partition_that_is_equitable():
    problem = Curing(STAR, groups=[0] * 6)
    assert problem.cycles.rates.shape == (2, 2)
    assert problem.solve(0, 1e-9).cost == pytest.approx(6 * np.sqrt(5))


def test_the_descent_keeps_its_multiplier_positive():
    _, _, answer = short_budget(380)
    assert answer.prevalence < 0.25  # If the multiplier may fall to 0, it ends at 0.36.
