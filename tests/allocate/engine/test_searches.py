"""Trimming, bisection and the fractional knapsack."""

import numpy as np
import pytest
from scipy.optimize import linprog

from netcure.allocate.engine.bisection import bisect, falling_root
from netcure.allocate.engine.knapsack import least_price, most_gain
from netcure.allocate.engine.trimming import linear_cost, trim


@pytest.mark.parametrize("seed", range(20))
def test_a_trimmed_plan_spends_the_budget_and_no_more(seed):
    random = np.random.default_rng(seed)
    price, natural, rise = 10 ** random.uniform(-3, 3, (3, 50))
    budget = price @ rise * random.choice([0.3, 1 - 1e-15])
    plan = trim(natural + rise, natural, linear_cost(price, natural), budget)
    assert price @ (plan - natural) <= budget
    assert (price * (plan - natural)).sum() <= budget
    assert price @ (plan - natural) == pytest.approx(budget, rel=1e-11)
    assert (plan >= natural).all()


def test_trimming_keeps_an_affordable_plan_and_stops_at_the_base():
    plan = np.array([2.0, 3.0])
    assert trim(plan, np.ones(2), np.sum, budget=5) is plan
    assert trim(plan, np.ones(2), np.sum, budget=1).tolist() == [1, 1]
    assert trim(plan, np.ones(2), np.sum, budget=2).tolist() == [1, 1]


@pytest.mark.parametrize("seed", range(5))
def test_the_knapsack_matches_a_linear_program(seed):
    random = np.random.default_rng(seed)
    gain, price = random.random((2, 12)) * (random.random((2, 12)) < 0.8)
    best = -linprog(-gain, A_ub=[price], b_ub=[1], bounds=(0, 1)).fun
    assert most_gain(gain, price, 1) == pytest.approx(best)
    cheapest = linprog(price, A_ub=[-gain], b_ub=[-0.7 * gain.sum()], bounds=(0, 1)).fun
    assert least_price(gain, price, 0.7 * gain.sum()) == pytest.approx(cheapest)


def test_bisection_of_arrays_in_either_direction():
    inside, outside = bisect(lambda x: x * x < 2, np.zeros(2), np.array([2.0, -2.0]), steps=40)
    assert inside == pytest.approx([2**0.5, -(2**0.5)])
    assert (inside**2 < 2).all() and (outside**2 >= 2).all()


@pytest.mark.parametrize(("root", "found"), [(-1, 0), (0.25, 0.25), (2, 1)])
def test_a_root_outside_the_interval_gives_the_nearer_end(root, found):
    assert falling_root(lambda x: root - x, 0, 1) == pytest.approx(found)


def test_free_items_need_no_money():
    assert most_gain(np.array([1.0, 6.0]), np.array([0.0, 2.0]), money=0) == pytest.approx(1)
