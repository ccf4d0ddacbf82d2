"""Partial vaccination on directed networks, for a decay rate and on a budget."""

import cvxpy as cp
import numpy as np
import pytest
from helpers import awkward, dense_abscissa, karate, strong
from programs import least, needs

import netcure
from netcure.allocate import uniform


def instance(seed):
    random = np.random.default_rng(seed)
    matrix = strong(10, random) + np.diag(random.random(10) < 0.2)
    delta, natural, price = random.uniform(1, 2, (3, 10))
    matrix *= 2.5 / dense_abscissa(matrix * natural / delta)
    return matrix, (natural / 4, natural), delta, price


def shares(box):
    """log β, the share of a full dose that it takes (eq. 5), and the limits on it."""
    log_beta = cp.Variable(10)
    share = (cp.multiply(box[1], cp.exp(-log_beta)) - 1) / 3
    return log_beta, share, [log_beta >= np.log(box[0]), log_beta <= np.log(box[1])]


@pytest.mark.parametrize("seed", range(5))
def test_the_least_cost_matches_cvxpy(seed):
    matrix, box, delta, price = instance(seed)
    log_beta, share, limits = shares(box)
    holds = [needs(matrix, log_beta) <= delta - 0.1, *limits]
    best = netcure.vaccinate(matrix, box, delta, 0.1, price)
    assert best.cost == pytest.approx(least(price @ share, holds), rel=1e-6)
    assert dense_abscissa(matrix * best.beta, delta) == pytest.approx(-0.1, abs=1e-8)
    squared = netcure.vaccinate(matrix, box, delta, 0.1, price, beta_cost=lambda beta: beta**-2.0)
    assert squared.cost == pytest.approx(least(price @ cp.exp(-2 * log_beta), holds), rel=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_a_budget_matches_cvxpy(seed):
    matrix, box, delta, price = instance(seed)
    (log_beta, share, limits), growth = shares(box), cp.Variable()
    budget = price.sum() * [0.02, 0.3, 0.9][seed % 3]
    expected = least(
        growth, [needs(matrix, log_beta) - delta <= growth, price @ share <= budget, *limits]
    )
    best = netcure.vaccinate_on_budget(matrix, box, delta, budget, price)
    assert best.lower_bound - 1e-7 <= expected == pytest.approx(best.abscissa, abs=1e-6)
    assert price @ (box[1] / best.beta - 1) / 3 == pytest.approx(best.cost) and best.cost <= budget
    assert dense_abscissa(matrix * best.beta, delta) == pytest.approx(best.abscissa)
    assert best.abscissa < uniform.vaccination_abscissa(matrix, box, delta, budget, price)
    assert ("does not stop" in repr(best)) == (expected > 0)


@pytest.mark.parametrize("seed", range(24))
def test_a_budget_undoes_the_least_cost_on_awkward_networks(seed):
    random = np.random.default_rng(seed)
    matrix = awkward(random, orders=seed % 3 * 3)
    delta, box = random.uniform(0.5, 2, len(matrix)), (random.uniform(0.1, 0.4, len(matrix)), 1)
    matrix *= 0.7 / (netcure.abscissa(matrix * box[0] / (delta - 0.2), 0) or 1)
    cheapest = netcure.vaccinate(matrix, box, delta, 0.2)
    fastest = netcure.vaccinate_on_budget(matrix, box, delta, cheapest.cost)
    assert cheapest.gap <= 1e-8
    assert netcure.abscissa(matrix * cheapest.beta, delta) <= -0.2 + 1e-10
    assert (
        fastest.lower_bound - 1e-8 <= cheapest.abscissa == pytest.approx(fastest.abscissa, abs=1e-6)
    )


def test_no_budget_and_a_budget_for_everyone():
    radius = dense_abscissa(karate())
    for budget, beta, cost in [(0, 0.4, 0), (50, 0.1, 34)]:
        best = netcure.vaccinate_on_budget(karate(), (0.1, 0.4), 1, budget)
        assert (best.beta == beta).all() and best.cost == cost
        assert best.abscissa == pytest.approx(beta * radius - 1) == best.lower_bound
    with pytest.raises(netcure.InputError, match="budget must be finite"):
        netcure.vaccinate_on_budget(karate(), (0.1, 0.4), 1, -1)


def test_a_budget_when_most_nodes_never_recover():
    matrix = np.zeros((5, 5))
    matrix[0, 1] = matrix[1, 0] = 1
    best = netcure.vaccinate_on_budget(matrix, (0.25, 2), [1, 1, 0, 0, 0], budget=1 / 7)
    assert best.abscissa == pytest.approx(1 / 3, abs=1e-5)
