"""The bound holds at any point, and each method reaches the same optimum on its own."""

import cvxpy as cp
import numpy as np
import pytest
from helpers import dense_abscissa, strong, undirected
from programs import least, needs

from netcure import Network
from netcure.allocate.engine.barrier import barrier_steps
from netcure.allocate.engine.certificate import Certifier
from netcure.allocate.engine.costs import CurvedCosts, LinearCosts
from netcure.allocate.engine.cycles import Cycles, Point
from netcure.allocate.engine.newton import steps_in_z
from netcure.allocate.engine.sweep import Sweeps


def instance(seed, make=strong):
    """A network, linear or quadratic costs, and the least cost by cvxpy."""
    random = np.random.default_rng(seed)
    matrix, price = make(8, random, 0.5), random.uniform(1, 3, 8)
    matrix *= 2 / dense_abscissa(matrix)
    low, high, g = np.ones(8), np.full(8, 2.5), cp.Variable(8)
    costs = LinearCosts(low, high, price)
    if seed % 2:
        costs = CurvedCosts(low, high, lambda g: price * (g - 1) ** 2)
    total = price @ (cp.square(g - 1) if seed % 2 else g - 1)
    optimum = least(total, [needs(matrix) <= g, g >= low, g <= high])
    return Certifier(Cycles.of(Network(matrix)), costs, 1e-8), optimum


@pytest.mark.parametrize("seed", range(4))
def test_any_point_gives_a_valid_bound(seed):
    (certify, optimum), random = instance(seed), np.random.default_rng(seed)
    z, y = Sweeps(certify).run(Point(np.ones(8), np.zeros(8)), 500, 25)[0]
    losses = []
    for noise in (1, 0.1, 0.01):
        point = Point(z * np.exp(noise * random.normal(size=8)), y + noise * random.normal(size=8))
        flows = certify.circulation(point, certify.cycles.ratios(point))
        losses.append(optimum - flows.bound(certify.costs))
        assert certify(point) is None
    assert min(losses) > 0 and losses[2] < losses[0] / 300


@pytest.mark.parametrize("seed", range(4))
def test_the_barrier_alone(seed):
    certify, optimum = instance(seed)
    points = barrier_steps(certify.cycles, certify.costs, np.zeros(8), 1e-8)
    assert next(filter(None, map(certify, points))).cost == pytest.approx(optimum, rel=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_newtons_method_alone(seed):
    certify, optimum = instance(seed, undirected)
    points = (Point(z, 0 * z) for z in steps_in_z(certify, certify.costs.scale))
    assert next(filter(None, map(certify, points))).cost == pytest.approx(optimum, rel=1e-6)
