import numpy as np
import pytest
import scipy.optimize
import scipy.sparse as sp
from helpers import awkward, grid, ring, strong

import netcure


@pytest.mark.parametrize("excess", [100, 1, 1e-2, 1e-4, 1e-6])
def test_a_star_has_a_closed_form_down_to_the_threshold(excess):
    k = 25
    star = netcure.Network.from_edges((0, leaf) for leaf in range(1, k + 1))
    delta = np.sqrt(k) / (1 + excess)
    hub, leaf = (k - delta**2) / (k + delta), (k - delta**2) / (k * (1 + delta))
    np.testing.assert_allclose(netcure.steady_state(star, delta), [hub] + [leaf] * k, 0, 1e-12)


@pytest.mark.parametrize("excess", [10, 1e-3, 1e-6])
@pytest.mark.parametrize("shape", ["random", "grid", "ring"])
def test_a_planted_state_is_recovered(shape, excess):
    random = np.random.default_rng(1)
    matrix = {"random": strong(500, random, 0.02), "grid": grid(25), "ring": ring(np.ones(400))}
    net = netcure.Network(matrix[shape])
    state = excess / (1 + excess) * random.uniform(0.5, 1, len(net))
    delta = (1 / state - 1) * (net.rates @ state)
    np.testing.assert_allclose(netcure.steady_state(net, delta), state, 0, 1e-10)


@pytest.mark.parametrize("factor", [1, 1 + 1e-9, 2])
def test_exactly_zero_at_and_below_the_threshold(factor):
    matrix = strong(30, np.random.default_rng(0))
    assert not netcure.steady_state(matrix, factor * netcure.abscissa(matrix, 0)).any()
    assert not netcure.steady_state(matrix, factor * netcure.cure(matrix).delta).any()


@pytest.mark.parametrize("seed", range(25))
def test_the_steady_state_is_the_limit_of_the_dynamics(seed):
    random = np.random.default_rng(seed)
    matrix = awkward(random, orders=1)
    delta = random.uniform(0.3, 2, len(matrix)) * (random.random(len(matrix)) > 0.1)
    limit = netcure.trajectory(matrix, delta, [3000])[0]
    np.testing.assert_allclose(netcure.steady_state(matrix, delta), limit, atol=1e-6)


def test_only_nodes_downstream_of_an_epidemic_are_infected():
    edges = [("up", "a"), ("a", "b", 2), ("b", "a", 2), ("b", "down")]
    state = netcure.steady_state(netcure.Network.from_edges(edges, directed=True), 1)
    assert state[0] == 0
    np.testing.assert_allclose(state[1:], [0.5, 0.5, 1 / 3])


def test_the_steady_state_matches_a_general_root_finder():
    matrix = strong(12, np.random.default_rng(3))
    root = scipy.optimize.fsolve(lambda v: (1 - v) * (matrix.T @ v) - v, np.ones(12), xtol=1e-13)
    np.testing.assert_allclose(netcure.steady_state(matrix, 1), root, atol=1e-11)


def chain(size, forward, back):
    """A path whose rates differ by direction, and its spectral radius."""
    arcs = np.full(size - 1, 1.0 * forward), np.full(size - 1, 1.0 * back)
    radius = 2 * np.sqrt(forward * back) * np.cos(np.pi / (size + 1))
    return sp.diags_array(arcs, offsets=[1, -1], format="csr"), radius


@pytest.mark.parametrize(
    ("size", "forward", "back", "excess"),
    [(1000, 10, 1, 1e-4), (1000, 1, 10, 1e-2), (200, 1000, 1, 1e-4), (300, 2, 1, 1e-8)],
)
def test_a_lopsided_chain_just_above_its_threshold(size, forward, back, excess):
    """Only one solution is positive. Its values span up to 222 orders, and each feeds the next."""
    matrix, radius = chain(size, forward, back)
    delta = radius / (1 + excess)
    state = netcure.steady_state(matrix, delta)
    assert state.min() > 0
    np.testing.assert_allclose((1 - state) * (matrix.T @ state), delta * state, 1e-12)
    if (size, forward) == (1000, 10):  # Far downstream, each node is like its neighbours.
        assert state[900] == pytest.approx(1 - delta / 11)


def test_an_epidemic_that_hangs_on_values_below_the_least_float():
    # Round a ring, v falls to 1e-500 and rises again. The rates are made to hold that state.
    logs = np.log(10) * -np.r_[0:500:10, 500:0:-10] - 1
    rates = np.exp(np.roll(logs, -1) - logs) / -np.expm1(np.roll(logs, -1))
    np.testing.assert_allclose(netcure.steady_state(ring(rates), 1), np.exp(logs), 1e-9, 1e-300)


def near_threshold(seed):
    """A network with rates over many orders, and δ a random power of ten below its threshold."""
    random = np.random.default_rng(seed)
    matrix = awkward(random, orders=12)
    return matrix, netcure.abscissa(matrix, 0) * (1 - 10.0 ** -random.integers(1, 12))


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(332, id="rounding keeps the steps from settling"),
        pytest.param(86, id="a full step would leave a negative probability"),
    ],
)
def test_newtons_method_on_rates_of_many_sizes(seed):
    matrix, delta = near_threshold(seed)
    state = netcure.steady_state(matrix, delta)
    assert state.any()
    np.testing.assert_allclose((1 - state) * (matrix.T @ state), delta * state, 1e-6, 1e-14 * delta)
