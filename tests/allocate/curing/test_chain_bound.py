"""A short budget, with and without limits: the answer and its bound against brute force."""

import numpy as np
import pytest
from helpers import awkward, karate, strong

import netcure
from netcure.allocate.curing import short_budget
from netcure.allocate.curing.short_budget import limit_damage


def brute_force(matrix, cost, budget, natural, most, random):
    """The least prevalence of many allocations: random ones, and then ever nearer to the best."""
    best, least = np.ones(len(cost)), np.inf
    for spread in (3, 1, 0.5, 0.2, 0.05):
        shares = best * np.exp(spread * random.normal(size=(300, len(cost))))
        low, high = np.full((300, 1), -40.0), np.full((300, 1), 40.0)
        for _ in range(40):
            level = (low + high) / 2
            over = np.minimum(np.exp(level) * shares, most - natural) @ cost > budget
            low, high = np.where(over[:, None], low, level), np.where(over[:, None], level, high)
        delta, v = np.minimum(natural + np.exp(low) * shares, most), np.ones(shares.shape)
        for _ in range(300):  # From above, so each mean is one that the allocation attains.
            v = np.divide(v @ matrix, v @ matrix + delta, out=np.ones(v.shape), where=delta > 0)
        if v.mean(axis=1).min() < least:
            best, least = shares[v.mean(axis=1).argmin()], v.mean(axis=1).min()
    return least


def small_case(seed):
    """Odd seeds have limits. Every third network is strongly connected; the others are anything."""
    random = np.random.default_rng(seed)
    size = random.integers(2, 6)
    matrix = (random.random((size, size)) < 0.35) * 10 ** random.uniform(-1, 1, (size, size))
    matrix[0, 1], matrix[1, 0] = random.uniform(0.5, 2, 2)
    matrix = matrix if seed % 3 else strong(size, random)
    cost = 10 ** random.uniform(-0.5, 0.5, size)
    problem, limits = netcure.EndemicCost(matrix, cost), None
    needed = problem.threshold_cost
    if seed % 2:
        natural = problem.threshold_delta * random.uniform(0, 0.8, size)
        natural *= random.random(size) < 0.8
        limits = natural, natural + random.choice([0, 0.3, 1, np.inf, np.inf], size)
        needed -= cost @ natural
    return problem, needed * random.choice([0.05, 0.3, 0.6, 0.9]), limits


@pytest.fixture
def unclipped(monkeypatch):
    """The chain's own bounds, before they are cut off at the answer, which would hide a fault."""
    bounds, original = [], short_budget.chain_bound

    def recorded(**given):
        bounds.append(original(**given))
        return bounds[-1]

    monkeypatch.setattr(short_budget, "chain_bound", recorded)
    return bounds


@pytest.mark.parametrize("seed", range(30))
def test_against_brute_force(seed, unclipped):
    problem, budget, limits = small_case(seed)
    matrix, cost = problem.network.adjacency.toarray(), problem.cost
    natural, most = limits or (np.zeros(len(cost)), np.full(len(cost), np.inf))
    delta, state, bound = limit_damage(problem, budget, limits)
    least = brute_force(matrix, cost, budget, natural, most, np.random.default_rng(0))
    assert ((natural <= delta) & (delta <= most)).all()
    assert cost @ (delta - natural) <= budget
    np.testing.assert_allclose(state, netcure.steady_state(matrix, delta))
    assert max([bound * len(cost), *unclipped]) <= min(least * len(cost), state.sum()) + 1e-9
    assert state.mean() <= least + 2e-3
    if seed % 3 == 0:
        assert bound >= (0.7 if limits else 0.8) * least


@pytest.mark.parametrize("seed", range(12))
def test_the_bound_is_below_a_planted_allocation(seed, unclipped):
    random = np.random.default_rng(seed)
    matrix = awkward(random, orders=4)
    matrix[0, 0] = 1
    problem = netcure.EndemicCost(matrix, 10 ** random.uniform(-1, 1, len(matrix)))
    planted = problem.threshold_delta * random.uniform(0.3, 1, len(matrix)) + 1e-3
    natural = planted * random.choice([0, 0.5, 1], len(matrix))
    limits = natural, planted * random.choice([1, 1.2, np.inf], len(matrix))
    _, state, bound = limit_damage(problem, problem.cost @ (planted - natural), limits)
    reached = min(netcure.steady_state(matrix, planted).sum(), state.sum())
    assert max([bound * len(matrix), *unclipped]) <= reached + 1e-9


def test_a_budget_beyond_the_caps_buys_the_caps():
    natural, most = np.full(2, 0.25), np.full(2, 0.5)
    problem = netcure.EndemicCost([[0, 1], [1, 0]])
    for budget, rates, prevalence in [(9, most, 0.5), (0, natural, 0.75), (0.25, 0.375, 0.625)]:
        delta, state, bound = limit_damage(problem, budget, (natural, most))
        np.testing.assert_allclose(delta, rates, 1e-4)
        assert prevalence - 0.005 < bound <= state.mean() == pytest.approx(prevalence)


def test_nodes_that_no_cycle_reaches_are_cured_for_next_to_nothing():
    matrix = np.zeros((5, 5))
    matrix[[0, 1, 2, 3], [1, 0, 3, 0]] = 1  # A pair, a path into it, and an isolated node.
    for limits in (None, (np.zeros(5), np.full(5, 9.0))):
        _, state, bound = limit_damage(netcure.EndemicCost(matrix), 1, limits)
        assert 0.198 < bound <= state.mean() == pytest.approx(0.2, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "share", "answer", "bound"),
    [
        ("karate", 0.1, 0.8436, 0.8434),
        ("karate", 0.5, 0.4745, 0.4507),
        ("karate", 0.9, 0.0989, 0.0892),
        ("wiki_vote", 0.25, 0.6860, 0.6725),
        ("wiki_vote", 0.75, 0.2850, 0.2100),
    ],
)
def test_the_bound_is_as_good_as_that_of_a_finer_chain(name, share, answer, bound, request):
    """The values are from a separate program, with 240 stationary states."""
    network = karate() if name == "karate" else request.getfixturevalue(name)
    result = netcure.cure_on_budget(network, share * netcure.cure(network).cost)
    assert result.prevalence == pytest.approx(answer, abs=1e-4)
    assert bound - 0.002 < result.lower_bound < result.prevalence
