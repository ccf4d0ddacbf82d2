"""Cost curves with corners, against programs in which cvxpy handles the corners itself."""

import cvxpy as cp
import numpy as np
import pytest
from helpers import dense_abscissa, karate, ring, strong, undirected
from programs import least, needs

import netcure
from netcure.allocate.containment import search
from netcure.allocate.engine import solve
from netcure.allocate.engine.corners import corners, free_effort


def tiers(random, size, first):
    """A price in three tiers that end at other efforts for each node, in NumPy and in cvxpy."""
    ends = random.uniform(0.05, 0.6, (2, size))
    jumps = random.uniform(1, 4, 2)

    def cost(effort, maximum=np.maximum):
        steps = [jump * maximum(effort - end, 0) for jump, end in zip(jumps, ends, strict=True)]
        return first * effort + sum(steps)

    return cost


@pytest.mark.parametrize("bend", [0, 3])
def test_each_corner_is_found(bend):
    ends = np.sort(np.random.default_rng(0).random((4, 30)), axis=0)
    found = corners(lambda e: np.exp(bend * e) + e + np.maximum(e - ends, 0).sum(axis=0), 30)
    assert found == pytest.approx(ends, abs=1e-9)  # The curvature times the narrowest window².


def test_evenly_spaced_corners_do_not_pass_for_a_smooth_curve():
    knots = np.linspace(0, 1, 13)
    found = corners(lambda effort: np.interp(effort, knots, knots**2), 1)
    assert found.ravel() == pytest.approx(knots[1:-1], abs=1e-10)


@pytest.mark.parametrize(
    "curve",
    [
        lambda e: 7 + e,
        lambda e: e**1.5,
        lambda e: e**4,
        lambda e: 1e4**e,
        lambda e: -((1 - e) ** 0.5),
    ],
)
def test_a_smooth_curve_has_no_corner_and_nothing_free(curve):
    assert corners(curve, 2).size == 0
    assert not free_effort(curve, 2).any()


@pytest.mark.parametrize("method", [search.by_sweeps, search.by_interior_point])
def test_a_tiered_price_on_the_karate_club(method, monkeypatch):
    monkeypatch.setattr(search, "methods_for", lambda _: [method])
    best = netcure.contain(
        karate(), 0.3, (1, 3), 5, delta_cost=lambda delta: np.maximum(delta - 1, 3 * delta - 4)
    )
    assert best.abscissa == pytest.approx(0.662602, abs=1e-6)
    assert best.abscissa - best.lower_bound <= 3e-6


@pytest.mark.parametrize("method", [search.by_sweeps, search.by_interior_point])
@pytest.mark.parametrize("seed", range(4))
def test_tiers_on_both_rates_match_cvxpy(seed, method, monkeypatch):
    """With the seeds 2 and 3, the first tier of δ is free."""
    random = np.random.default_rng(seed)
    matrix = [strong, undirected][seed % 2](8, random, 0.5)
    on_beta = tiers(random, 8, first=1)
    on_delta = tiers(random, 8, first=int(seed < 2))
    cut = cp.Variable(8, bounds=[0, 1])
    rise = cp.Variable(8, bounds=[0, 1])
    growth = cp.Variable()
    spent = cp.sum(on_beta(cut, cp.maximum) + on_delta(rise, cp.maximum))
    expected = least(growth, [needs(matrix, -cut) - (1 + rise) <= growth, spent <= 4])

    monkeypatch.setattr(search, "methods_for", lambda _: [method])
    best = netcure.contain(
        matrix,
        beta=(np.exp(-1), 1),
        delta=(1, 2),
        budget=4,
        beta_cost=lambda beta: on_beta(-np.log(beta)),
        delta_cost=lambda delta: on_delta(delta - 1),
    )
    assert best.lower_bound - 1e-7 <= expected == pytest.approx(best.abscissa, abs=2e-6)
    assert best.abscissa == pytest.approx(dense_abscissa(matrix * best.beta, best.delta))
    assert (on_beta(-np.log(best.beta)) + on_delta(best.delta - 1)).sum() <= 4 + 1e-12


def test_a_tiered_price_of_cutting():
    # All nodes of a ring are alike, so each spends 1, which buys exactly the first tier.
    links = ring(np.ones(6)) + ring(np.ones(6)).T
    best = netcure.contain(
        netcure.AdaptiveNetwork(links, 0, 2),
        beta=0.6,
        delta=1,
        budget=6,
        cutting=(0, 3),
        cutting_cost=lambda rate: np.maximum(rate, 4 * rate - 3),
    )
    expected = netcure.AdaptiveNetwork(links, 1, 2).abscissa(0.6, 1)
    assert best.abscissa == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("method", [solve.sweeps_and_newton_in_y, solve.barrier])
@pytest.mark.parametrize("seed", range(4))
def test_a_tiered_vaccine_for_a_decay_goal_matches_cvxpy(seed, method, monkeypatch):
    """The resistance is 1/β, from 1 to 2. With the seeds 2 and 3, the first tier is free."""
    random = np.random.default_rng(seed)
    matrix = [strong, undirected][seed % 2](8, random, 0.5)
    matrix *= 1.45 / dense_abscissa(matrix)
    price = tiers(random, 8, first=int(seed < 2))
    share = cp.Variable(8, bounds=[0, 1])
    expected = least(cp.sum(price(share, cp.maximum)), [needs(matrix) <= 1 + share])

    usual = solve.methods_for
    monkeypatch.setattr(
        solve,
        "methods_for",
        lambda cycles, costs: usual(cycles, costs) if costs.unlimited else [method],
    )
    best = netcure.vaccinate(matrix, (0.5, 1), 1.2, 0.2, beta_cost=lambda beta: price(1 / beta - 1))
    assert best.cost == pytest.approx(expected, rel=1e-6)
    assert best.gap <= 1e-8
    assert dense_abscissa(matrix * best.beta, 1.2) <= -0.2 + 1e-12


def test_a_flat_start_may_be_rough_with_rounding():
    def price(beta):
        return np.maximum(1 - 2.3 * beta, 0) / beta + 0.1 * beta / beta

    best = netcure.vaccinate([[0, 1], [1, 0]], (0.25, 1), 0.3, beta_cost=price)
    assert best.cost == pytest.approx(2 * (1 / 0.3 - 2.2))
