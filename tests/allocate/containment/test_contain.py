import dataclasses

import numpy as np
import pytest
import scipy.linalg
import scipy.optimize
from helpers import awkward, dense_abscissa, grid, karate, ring, strong, undirected

import netcure
from netcure.allocate.containment.static import by_sweeps
from netcure.compendium import karate as club
from netcure.reference import ogura

ON, OFF = [0.1, 0.1, 0.02], [1, 1, 5]
BOX = {"beta": (0.1, 0.4), "delta": (0.5, 1)}


@pytest.mark.parametrize(
    ("model", "abscissa", "spent"),
    [
        (club.markov(ON, OFF), -0.02070243, (8.66, 8.34)),
        (club.amei(ON, OFF), -0.02999884, (5.32, 11.68)),
        (karate(), 0.29770539, (14.25, 2.75)),
    ],
)
def test_the_karate_optima(model, abscissa, spent):
    best = netcure.contain(model, budget=17, **club.protection(club.markov(ON, OFF), 0.05, 0.2))
    assert best.abscissa == pytest.approx(abscissa, abs=1e-7)
    assert 0 <= best.abscissa - best.lower_bound <= 1e-6 * 0.066
    assert (best.beta_cost.sum(), best.delta_cost.sum()) == pytest.approx(spent, abs=0.01)


def test_the_adaptive_karate_optimum():
    model = netcure.AdaptiveNetwork(karate(), 0, 2)
    best = netcure.contain(model, 1 / dense_abscissa(karate()), 1, 17, cutting=(0.5, 1.5))
    assert best.abscissa == pytest.approx(-0.33679454, abs=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_theorems_1_to_3_in_cvxpy_agree(seed):
    random = np.random.default_rng(seed)
    links = undirected(6, random, 0.8)
    for model in [
        netcure.MarkovNetwork([strong(6, random)], [[0]]),
        netcure.MarkovNetwork([strong(6, random), links], strong(2, random)),
        netcure.AMEINetwork.two_state(links, 1, 2),
    ]:
        best, peer = (
            netcure.contain(model, budget=2, **BOX),
            ogura.rates_program(model, budget=2, **BOX),
        )
        assert best.abscissa == pytest.approx(model.abscissa(*peer), abs=2e-6)
        assert best.abscissa == pytest.approx(model.abscissa(best.beta, best.delta), abs=1e-10)
    model = netcure.AdaptiveNetwork(links, 1, 2)
    peer = netcure.AdaptiveNetwork(links, ogura.cutting_program(model, 0.3, 1, (0.5, 1.5), 3), 2)
    best = netcure.contain(model, 0.3, 1, 3, cutting=(0.5, 1.5))
    assert best.abscissa == pytest.approx(peer.abscissa(0.3, 1), abs=1e-5)


@pytest.mark.parametrize("seed", range(24))
def test_the_bound_holds_and_closes_on_awkward_graphs(seed):
    random = np.random.default_rng(seed)
    matrix = awkward(random, orders=seed % 3)
    size = len(matrix)
    beta, delta = random.uniform(0.1, 1, (2, size))
    beta_lo = beta * random.choice([1, 0.5, 0.01], size)
    budget = size * random.choice([0.001, 0.1, 0.4])
    best = netcure.contain(matrix, (beta_lo, beta), (delta, 2 * delta), budget)
    assert best.cost <= budget
    assert ((beta_lo <= best.beta) & (best.beta <= beta)).all()
    assert best.abscissa == pytest.approx(
        netcure.abscissa(matrix * best.beta, best.delta), abs=1e-9
    )
    assert best.abscissa - best.lower_bound <= 1e-6 * max(2, matrix.max())
    loose = netcure.contain(matrix, (beta_lo, beta), (delta, 2 * delta), budget, tolerance=0.1)
    assert loose.lower_bound <= best.abscissa + 1e-12


def test_no_budget_and_a_budget_that_buys_everything():
    radius = dense_abscissa(karate())
    for budget, expected, cost in [(0, 0.4 * radius - 0.5, 0), (100, 0.1 * radius - 1, 34)]:
        best = netcure.contain(karate(), budget=budget, **BOX)
        assert (best.abscissa, best.lower_bound, best.cost) == pytest.approx(
            (expected, expected, cost)
        )


@pytest.mark.parametrize("copies", [2, 20])
def test_equal_components_share_the_budget(copies):
    alone = netcure.contain(karate(), budget=10, **BOX)
    together = netcure.contain(
        scipy.linalg.block_diag(*[karate()] * copies), budget=10 * copies, **BOX
    )
    assert together.abscissa == pytest.approx(alone.abscissa, abs=1e-6)


def test_a_grid_where_many_eigenvalues_are_close():
    best = netcure.contain(grid(25), budget=100, **BOX)
    assert best.abscissa - best.lower_bound <= 1e-6
    assert best.abscissa == pytest.approx(dense_abscissa(grid(25) * best.beta, best.delta))


def test_a_linear_cost_gives_mais_problem_2():
    matrix = strong(8, np.random.default_rng(0))
    best = netcure.contain(matrix, 1, (0, 50), 40, delta_cost=lambda delta: delta)
    assert best.abscissa == pytest.approx(netcure.cure_on_budget(matrix, 40).abscissa, abs=1e-5)


def test_another_curve_matches_a_general_optimiser():
    matrix = strong(4, np.random.default_rng(1))
    best = netcure.contain(matrix, (0.1, 1), 1, 6, beta_cost=lambda beta: 1 / beta - 1)
    budget = {"type": "ineq", "fun": lambda beta: 6 - (1 / beta - 1).sum()}
    peer = scipy.optimize.minimize(
        lambda beta: dense_abscissa(matrix * beta, 1),
        [0.5] * 4,
        bounds=[(0.1, 1)] * 4,
        constraints=budget,
        tol=1e-12,
    )
    assert best.abscissa == pytest.approx(peer.fun, abs=1e-6)


@pytest.mark.parametrize("rate", [1e4, 86_400, 1e6])
def test_fast_switching_tends_to_the_mean_network(rate):
    model = netcure.MarkovNetwork([karate(), karate() / 10], [[0, rate], [rate, 0]])
    best, mean = (netcure.contain(each, budget=10, **BOX) for each in (model, 0.55 * karate()))
    assert best.abscissa - best.lower_bound <= 1e-6
    assert mean.lower_bound <= best.abscissa <= mean.abscissa + 0.1 / rate + 1e-6


def test_fast_and_slow_switching_together():
    rates = [[0, 86_400, 0.1], [3 * 86_400, 0, 0], [1, 0, 0]]
    best = netcure.contain(
        netcure.MarkovNetwork([karate(), karate() / 10, karate() / 3], rates), budget=10, **BOX
    )
    merged = netcure.MarkovNetwork([0.775 * karate(), karate() / 3], [[0, 0.075], [1, 0]])
    assert best.abscissa == pytest.approx(
        netcure.contain(merged, budget=10, **BOX).abscissa, abs=1e-5
    )


def test_a_heavy_arc_does_not_loosen_the_tolerance():
    uneven, even = (
        netcure.contain(ring(weights), (0.5, 2), (1, 2), 10)
        for weights in (np.logspace(-6, 6, 20), np.ones(20))
    )
    assert uneven.abscissa == pytest.approx(even.abscissa, abs=2e-6)
    assert uneven.abscissa - uneven.lower_bound <= 2e-6
    assert "does not stop" not in repr(uneven)


def test_a_summary_says_no_more_than_its_bound():
    best = netcure.contain(karate(), budget=1, **BOX)
    assert best.lower_bound > 0 and "does not stop" in repr(best)
    unsure = repr(dataclasses.replace(best, lower_bound=-0.1))
    assert "does not stop" not in unsure and "not proven optimal" in unsure


@pytest.mark.parametrize("seed", range(6))
def test_the_sweeps_agree_with_the_interior_point_method(seed, monkeypatch):
    random = np.random.default_rng(seed)
    matrix, curves = (
        strong(12, random),
        [{}, {"delta_cost": lambda delta: (delta - 0.5) ** 2}][seed % 2],
    )
    # Two copies of a network make a Markov network that has the same optimum.
    twice = netcure.MarkovNetwork([matrix, matrix], [[0, 1], [1, 0]])
    expected = netcure.contain(twice, budget=1 + seed / 2, **BOX, **curves)
    monkeypatch.setattr("netcure.allocate.containment.search.methods_for", lambda _: [by_sweeps])
    best = netcure.contain(matrix, budget=1 + seed / 2, **BOX, **curves)
    assert best.abscissa == pytest.approx(expected.abscissa, abs=2e-6)
    assert best.lower_bound <= expected.abscissa and expected.lower_bound <= best.abscissa


def test_wiki_vote(wiki_vote):
    best = netcure.contain(wiki_vote, (0.01, 0.03), (0.5, 1), 300)
    assert best.abscissa - best.lower_bound <= 1e-6
    assert best.abscissa == pytest.approx(
        netcure.abscissa(wiki_vote.scaled(receiver=best.beta), best.delta)
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"beta": (0.4, 0.1)}, "bounds on beta are reversed at node 0"),
        ({"beta": (0, 1)}, "beta must be finite and positive"),
        ({"budget": -1}, "budget must be finite"),
        ({"cutting": (0, 1)}, "only an AdaptiveNetwork"),
        ({"delta_cost": np.sqrt}, "delta_cost must be convex"),
        ({"beta_cost": np.exp}, "beta_cost must be higher for more protection"),
        ({"delta_cost": lambda delta: 5 * delta}, "already cost 5"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(netcure.InputError, match=message):
        netcure.contain([[0, 1], [1, 0]], **(BOX | {"budget": 1} | arguments))
