"""Each method and each safeguard of `contain`, with an input that needs it.

The tests of fast switching in `test_contain.py` cover the safeguards of the interior-point method.
"""

import numpy as np
import pytest
from helpers import dense_abscissa, karate, strong

import netcure
from netcure.allocate.containment import search, static

BOX = {"beta": (0.1, 0.4), "delta": (0.5, 1)}
PAIR = np.array([[0, 1], [1, 0]])


def test_gradient_steps_solve_a_large_markov_network(monkeypatch):
    matrix = strong(260, np.random.default_rng(0), density=0.02)
    expected = netcure.contain(matrix, budget=40, **BOX)
    twice = netcure.MarkovNetwork([matrix, matrix], [[0, 1], [1, 0]])
    monkeypatch.setattr(search, "by_interior_point", None)
    best = netcure.contain(twice, budget=40, **BOX)
    assert best.abscissa == pytest.approx(expected.abscissa, abs=2e-6)


def test_the_interior_point_method_takes_over_from_the_sweeps(monkeypatch):
    expected = netcure.contain(karate(), budget=10, **BOX)

    def stall(*arguments):
        raise netcure.ConvergenceError("the sweeps crawl")

    monkeypatch.setattr(static, "spend", stall)
    best = netcure.contain(karate(), budget=10, **BOX)
    assert best.abscissa == pytest.approx(expected.abscissa, abs=1e-6)


@pytest.mark.parametrize("matrix", [PAIR, [[0, 100], [0.01, 0]]])
def test_a_steep_cost_of_beta_with_a_small_budget(matrix):
    # Node 1 is too dear to get anything, so the whole budget lowers β at node 0.
    price = np.array([1, 1000])
    best = netcure.contain(
        matrix, (1e-4, 1), 1, 0.01, beta_cost=lambda beta: price * (1 / beta - 1)
    )
    assert best.abscissa == pytest.approx(1.01**-0.5 - 1, abs=1e-6)


@pytest.mark.parametrize("switching", [False, True])
def test_a_steep_cost_of_delta_with_a_small_budget(switching):
    # The pair is symmetric, so each node spends half of the budget: 1e4 · rise² = 0.001.
    model = netcure.MarkovNetwork([PAIR, PAIR], PAIR) if switching else PAIR
    best = netcure.contain(model, 2, (1, 101), 0.002, delta_cost=lambda d: 1e4 * (d - 1) ** 2)
    assert best.abscissa == pytest.approx(1 - np.sqrt(1e-7), abs=1e-4)
    assert best.lower_bound <= 1 - np.sqrt(1e-7) <= best.abscissa + 1e-12


def test_a_fine_tolerance_on_a_fixed_network():
    best = netcure.contain(karate(), budget=10, tolerance=1e-9, **BOX)
    assert best.abscissa - best.lower_bound <= 1e-9
    assert best.abscissa == pytest.approx(dense_abscissa(karate() * best.beta, best.delta))
