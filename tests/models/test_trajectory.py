"""The mean-field course, against closed forms and the linear system. All errors are relative."""

import numpy as np
import pandas as pd
import pytest
import scipy.linalg
import scipy.sparse as sp
import scipy.special
import scipy.stats
from helpers import awkward, grid, karate

import netcure
from netcure.models.trajectory import _Logarithms


@pytest.mark.parametrize("seed", [1e-10, 1e-20, 1e-100, 1e-300])
def test_a_tiny_seed_follows_the_logistic_curve(seed):
    times = np.linspace(0, 20 - np.log(seed), 200)
    exact = 0.5 / (1 + np.exp(np.log(0.5 / seed - 1) - times))
    np.testing.assert_allclose(netcure.trajectory([[2]], 1, times, seed)[:, 0], exact, 1e-6)


def test_nodes_that_start_at_zero_far_down_a_path():
    times, start = np.array([0.5, 3, 100]), 1e-100 * np.eye(60)[0]
    exact = 1e-100 * scipy.stats.poisson.pmf(np.arange(60), times[:, None])
    np.testing.assert_allclose(netcure.trajectory(np.eye(60, k=1), 1, times, start), exact, 1e-6)


def test_a_seed_that_has_faded_still_lights_an_epidemic():
    # Node 0 passes 1e-280 / 2 to node 1, counted back to time 0, and that grows at rate 1.
    times = np.log(1e280) + np.array([-100, -3, 0, 3, 1e6])
    path = netcure.trajectory([[0, 1e-30], [0, 2]], 1, times, [1e-250, 0])
    np.testing.assert_allclose(path[:, 1], 0.5 / (1 + 1e280 * np.exp(-times)), 1e-6)
    np.testing.assert_allclose(path[:, 0], 1e-250 * np.exp(-times), 1e-6, 1e-320)


@pytest.mark.parametrize("seed", range(10))
def test_a_small_outbreak_follows_the_linear_system(seed):
    random = np.random.default_rng(seed)
    matrix = awkward(random, orders=1)
    delta, start = random.uniform(0.5, 2, len(matrix)), random.random(len(matrix)) < 0.5
    # Squaring a matrix with no negative entry keeps small entries accurate.
    step = sum(
        np.linalg.matrix_power((matrix.T + np.diag(2 - delta)) / 64, k) / scipy.special.factorial(k)
        for k in range(20)
    )
    exact = [np.linalg.matrix_power(step * np.exp(-2 / 64), 64 * t) @ start for t in (1, 5)]
    path = netcure.trajectory(matrix, delta, [1, 5], 1e-200 * start)
    np.testing.assert_allclose(path, 1e-200 * np.array(exact), 1e-6)


@pytest.mark.parametrize(
    ("delta", "times"),
    [(0.5, [3, 1e3, 1e300]), (1 - 1e-6, [3, 1e6, 1e12]), (1.01, [3, 6e4]), (3, [3, 300, 1e300])],
)
def test_long_horizons_on_either_side_of_the_threshold(delta, times):
    """On a ring all nodes are alike, and the exact curve is logistic."""
    growth, ring = 1 - delta, np.roll(np.eye(5), 1, 1)
    with np.errstate(over="ignore"):
        exact = growth / (1 - delta * np.exp(-growth * np.array(times)))
    np.testing.assert_allclose(netcure.trajectory(ring, delta, times)[:, 0], exact, 1e-6)


def test_at_the_threshold_it_fades_like_one_over_time():
    delta, (_, vector) = netcure.abscissa(karate(), 0), netcure.perron(karate())
    level = vector @ vector / (delta * (vector**3).sum())
    path = netcure.trajectory(karate(), delta, [1e7, 1e300])
    np.testing.assert_allclose(path[0], level * vector / 1e7, 1e-4)
    assert path[1].max() < 1e-11


def test_one_seed_on_a_large_network_ends_at_the_steady_state():
    path = netcure.trajectory(grid(20), 2, [1e9], np.eye(400)[0])
    np.testing.assert_allclose(path[0], netcure.steady_state(grid(20), 2), 1e-8)


def test_very_uneven_rates_beside_nodes_that_are_still_at_zero():
    # The fast node forces implicit steps long before the far end of the path is reached.
    matrix = scipy.linalg.block_diag([[2e6]], 1e-12 * np.eye(30, k=1))
    start, times = np.r_[0.5, 1e-30, np.zeros(29)], np.array([1e9, 1e12])
    path = netcure.trajectory(matrix, np.r_[1e6, np.full(30, 1e-12)], times, start)
    exact = 1e-30 * scipy.stats.poisson.pmf(np.arange(30), 1e-12 * times[:, None])
    np.testing.assert_allclose(path[:, 1:], exact, 1e-5)


def test_where_nothing_happens():
    assert not netcure.trajectory([[2]], 1, [0, 1e9], 0).any()
    np.testing.assert_allclose(netcure.trajectory([[0]], 0, [0, 1e9], 0.3), 0.3)
    assert netcure.trajectory([[0]], 1, [0]).tolist() == [[1]]


def test_a_pair_follows_the_logistic_curve():
    times = np.linspace(0, 5, 11)
    path = netcure.trajectory([[0, 3], [3, 0]], 1, times, initial=0.1)
    np.testing.assert_allclose(path[:, 0], 2 / (3 + 17 * np.exp(-2 * times)), rtol=1e-8)


def test_bad_times_and_probabilities():
    with pytest.raises(netcure.InputError, match="times must increase"):
        netcure.trajectory([[0]], 1, [1, 0])
    with pytest.raises(netcure.InputError, match="initial of node 0 is a probability"):
        netcure.trajectory([[0]], 1, [1], initial=2)


def test_a_node_that_a_mapping_leaves_out_starts_healthy():
    path = netcure.Network.from_edges(["AB", "BC"])
    for initial in ({"C": 0.5}, pd.Series({"C": 0.5, "A": 0})):
        assert netcure.trajectory(path, 1, [0], initial).tolist() == [[0, 0, 0.5]]
    with pytest.raises(netcure.InputError, match="initial has unknown labels: 'c'"):
        netcure.trajectory(path, 1, [0], {"c": 1})
    with pytest.raises(netcure.InputError, match="more than one value for 'A'"):
        netcure.trajectory(path, 1, [0], pd.Series([1, 0], ["A", "A"]))


def test_a_node_that_fades_for_good_is_dropped_and_the_others_come_to_rest():
    path = netcure.trajectory(np.diag([2, 0]), 1, [1e300])
    np.testing.assert_allclose(path, [[0.5, 0]])


def test_an_implicit_step_with_a_singular_matrix_is_refused():
    model = _Logarithms(sp.csr_array([[1.0]]), np.ones(1), np.zeros(1))
    assert np.isnan(model.solve(sp.csr_array(np.ones((2, 2))), np.ones(2))).all()
