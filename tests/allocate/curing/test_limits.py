import cvxpy as cp
import numpy as np
import pytest
from helpers import awkward, dense_abscissa, karate, ring, strong
from programs import least, needs

import netcure
from netcure.allocate import uniform

PAIR = [[0, 1], [1, 0]]


def instance(seed, size=10):
    """Rates at which the natural ones fail and the caps bind at some nodes."""
    random = np.random.default_rng(seed)
    matrix = strong(size, random) + np.diag(random.random(size) < 0.2)
    natural, most = random.uniform(0.5, 1.5, size), random.uniform(2, 3, size)
    matrix *= 0.9 / dense_abscissa(matrix / (most - 0.1))
    return matrix, random.uniform(0.5, 3, size), natural, most


def doubled(network):
    return network * (2 / netcure.abscissa(network, 0))


@pytest.mark.parametrize("grouped", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_the_least_cost_matches_cvxpy(seed, grouped):
    matrix, price, natural, most = instance(seed)
    groups = np.arange(10) % (4 if grouped else 10)
    matrix, delta = matrix * (0.85 if grouped else 1), cp.Variable(10)[groups]
    expected = least(
        price @ (delta - natural), [needs(matrix) + 0.1 <= delta, delta >= natural, delta <= most]
    )
    best = netcure.cure(matrix, price, 0.1, groups if grouped else None, delta=(natural, most))
    assert best.cost == pytest.approx(expected, rel=1e-6) == price @ (best.delta - natural)
    assert best.gap <= 1e-8 and np.array_equal(best.delta, best.delta[groups])
    assert (natural <= best.delta).all() and (best.delta <= most).all()
    assert dense_abscissa(matrix, best.delta) == pytest.approx(best.abscissa, abs=1e-8) == -0.1


@pytest.mark.parametrize("grouped", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_the_fastest_decay_matches_cvxpy(seed, grouped):
    matrix, price, natural, most = instance(seed)
    groups = np.arange(10) % (4 if grouped else 10)
    matrix, delta, growth = 0.7 * matrix, cp.Variable(10)[groups], cp.Variable()
    budget = 0.7 * price @ (most - natural)
    limits = [delta >= natural, delta <= most, price @ (delta - natural) <= budget]
    expected = least(growth, [needs(matrix) - delta <= growth, *limits])
    best = netcure.cure_on_budget(
        matrix, budget, price, delta=(natural, most), groups=groups if grouped else None
    )
    assert best.sufficient and price @ (best.delta - natural) <= budget
    assert best.lower_bound - 1e-7 <= expected == pytest.approx(best.abscissa, abs=1e-6)
    assert dense_abscissa(matrix, best.delta) == pytest.approx(best.abscissa, abs=1e-7)


@pytest.mark.parametrize("seed", range(40))
def test_feasible_and_proven_on_awkward_networks(seed):
    random = np.random.default_rng(seed)
    matrix = awkward(random, orders=4 * (seed % 4))
    natural = random.uniform(0, 2, len(matrix))
    most = natural + random.choice([0.3, 3], len(matrix))
    matrix *= random.choice([0.3, 0.9, 0.999]) / (netcure.abscissa(matrix / (most - 0.2), 0) or 1)
    most[random.random(len(matrix)) < 0.1] = np.inf
    best = netcure.cure(matrix, decay=0.2, delta=(natural, most))
    assert 0 <= best.gap <= 1e-8 and best.abscissa <= -0.2
    assert (natural <= best.delta).all() and (best.delta <= most).all()
    assert netcure.abscissa(matrix, best.delta) == pytest.approx(best.abscissa, abs=1e-8)


@pytest.mark.parametrize(
    ("cap", "cost"), [(np.inf, 14.7791420), (3, 15.9245939), (2.1, 25.7998287)]
)
def test_the_karate_club(cap, cost):
    assert netcure.cure(doubled(karate()), delta=(1, cap)).cost == pytest.approx(cost, abs=3e-7)


@pytest.mark.parametrize(
    ("cap", "cost"), [(np.inf, 277.5216497), (3, 318.3897409), (2.1, 527.8149934)]
)
def test_wiki_vote(wiki_vote, cap, cost):
    best = netcure.cure(doubled(wiki_vote.adjacency), delta=(1, cap))
    assert best.cost == pytest.approx(cost, rel=1e-8)


def test_a_directed_ring_fills_up_to_one_level():
    # A ring is held when the product of the rates reaches that of the weights.
    random = np.random.default_rng(0)
    natural, most = random.uniform(0.5, 2.5, 500), random.uniform(2.5, 3, 500)
    most[::7] = natural[::7]
    expected, weights = np.clip(2, natural, most), 10 ** random.uniform(-2, 2, 500)
    weights *= np.exp(np.log(expected / weights).mean())
    best = netcure.cure(ring(weights), delta=(natural, most))
    assert best.cost == pytest.approx((expected - natural).sum(), rel=1e-8)


def test_natural_rates_that_are_enough():
    best = netcure.cure(PAIR, delta=(1.5, np.inf))
    assert (best.cost, best.abscissa) == pytest.approx((0, -0.5))
    assert "No rate needs" in repr(best)


def test_limits_by_label_and_natural_rates_alone():
    star = netcure.Network.from_edges([("hub", "a"), ("hub", "b")])
    capped = netcure.cure(star, delta=(1, {"hub": 1.25, "a": np.inf, "b": np.inf}))
    np.testing.assert_allclose(capped.delta, [1.25, 1.6, 1.6], rtol=1e-6)
    np.testing.assert_allclose(netcure.cure(star, delta=1).delta, [2, 1, 1], rtol=1e-6)


def test_caps_that_are_too_low():
    with pytest.raises(netcure.InfeasibleError, match=r"still grows.* is -0\.2,") as caught:
        netcure.cure(PAIR, delta=(0.5, 0.8))
    assert caught.value.best_decay == pytest.approx(-0.2)
    with pytest.raises(netcure.InfeasibleError, match=r"too slowly.* is 2,"):
        netcure.cure(PAIR, decay=2.5, delta=(0, [2, np.inf]))
    spent = netcure.cure_on_budget(PAIR, 100, delta=(0.5, 0.8))
    assert not spent.sufficient and spent.prevalence == pytest.approx(0.2)
    assert "no rates within the caps" in repr(spent)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"delta": (2, 1)}, "reversed at node 0"),
        ({"delta": (np.inf, np.inf)}, "delta must be finite"),
        ({"delta": (0, [1, np.nan])}, "delta of node 1"),
        ({"delta": ([0, 3], [2, 4]), "groups": ["x", "x"]}, "group 'x' cannot share"),
    ],
)
def test_bad_limits_are_named(arguments, message):
    with pytest.raises(netcure.InputError, match=message):
        netcure.cure(PAIR, **arguments)


@pytest.mark.parametrize("seed", range(24))
def test_the_cost_of_curing_is_a_sufficient_budget(seed):
    matrix, price, natural, most = instance(seed)
    options = [{}, {"delta": (natural, most)}, {"groups": np.arange(10) % 3}][seed % 3]
    matrix = matrix + matrix.T if seed % 6 == 0 else matrix
    budget = netcure.cure(matrix, price, tolerance=[1e-8, 1e-11][seed // 12], **options).cost
    best = netcure.cure_on_budget(matrix, budget, price, **options)
    assert best.sufficient and best.cost <= budget and best.prevalence == 0
    assert dense_abscissa(matrix, best.delta) == pytest.approx(0, abs=1e-6)


def test_a_budget_that_buys_every_cap():
    best = netcure.cure_on_budget(doubled(karate()), 1000, delta=(1, 3))
    assert best.lower_bound == pytest.approx(-1) == pytest.approx(best.abscissa, abs=2e-6)


def test_groups_need_a_sufficient_budget():
    with pytest.raises(netcure.InfeasibleError, match="which takes 2"):
        netcure.cure_on_budget(PAIR, 1, groups=[0, 1])


def test_the_uniform_policy_between_limits():
    matrix, price, natural, most = instance(0)
    cost = uniform.curing_cost(matrix, price, 0.1, delta=(natural, most))
    rates = uniform.curing_rates(matrix, cost, price, delta=(natural, most))
    assert dense_abscissa(matrix, rates) == pytest.approx(-0.1, abs=1e-7)
    assert np.ptp(rates[(natural < rates) & (rates < most)]) == 0
    assert uniform.curing_cost(matrix, price, 5, delta=(natural, most)) == np.inf
