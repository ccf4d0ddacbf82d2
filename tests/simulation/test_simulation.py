import signal
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from helpers import karate, strong, undirected

import netcure
from netcure import EdgeProcess

RANDOM = np.random.default_rng(0)
DELTA, BETA = np.array([0.3, 1.5, 0.8, 0.1]), np.array([1, 0.5, 2, 1])
# Some arcs are heavy and some are light, so both kinds of channel are used.
UNEVEN = strong(4, RANDOM, 0.6) * 10 ** RANDOM.uniform(-1, 1.5, (4, 4)) + np.eye(4)
GRAPH = nx.Graph([(0, 1, {"weight": 0.6}), (1, 2, {"weight": 9}), (2, 3), (0, 2, {"weight": 0.3})])
FOUR_STATES = EdgeProcess([[0, 2, 1, 0], [0, 0, 3, 0], [0, 0, 0, 1], [1, 0, 0.5, 0]], [0, 1])
TWO_STATES = EdgeProcess([[0, 0.3], [1, 0]], [1])
MODELS = {
    "static": UNEVEN,
    "markov": netcure.MarkovNetwork(
        [UNEVEN, undirected(4, RANDOM, 0.7), np.zeros((4, 4))], strong(3, RANDOM)
    ),
    "amei": netcure.AMEINetwork(
        GRAPH, dict(zip(GRAPH.edges, [FOUR_STATES, TWO_STATES] * 2, strict=True))
    ),
    "adaptive": netcure.AdaptiveNetwork(
        GRAPH, [2, 0, 1, 4], dict(zip(GRAPH.edges, [1, 2, 0.5, 3], strict=True))
    ),
}


def test_the_master_equation_has_the_closed_form_of_one_arc():
    times = np.array([0.5, 2])
    exact = netcure.MasterEquation([[0, 3], [0, 0]], [1, 0]).probabilities(times, [0])
    np.testing.assert_allclose(exact.T, [np.exp(-times), 3 / 4 * (1 - np.exp(-4 * times))])


@pytest.mark.parametrize("name", MODELS)
def test_runs_follow_the_master_equation(name):
    runs = netcure.ensemble(
        MODELS[name], DELTA, 2, 20_000, [0], seed=1, beta=BETA, points=5, workers=1
    )
    exact = netcure.MasterEquation(MODELS[name], DELTA, beta=BETA).probabilities(runs.times, [0])
    table = runs.to_frame()
    assert (abs(table["mean"] - exact.sum(axis=1)) <= 4 * table.error + 1e-12).all()
    assert (abs(runs.final - exact[-1]) <= 4 * np.sqrt(exact[-1] * (1 - exact[-1]) / 20_000)).all()


@pytest.mark.parametrize("name", MODELS)
def test_the_quasi_stationary_estimate(name):
    estimate = netcure.quasi_stationary(MODELS[name], 1, 3000, 16, seed=2, beta=BETA)
    exact = netcure.MasterEquation(MODELS[name], 1, beta=BETA).quasi_stationary()[1].sum()
    assert abs(estimate.mean - exact) <= 4 * estimate.error < 0.06


@pytest.mark.parametrize("name", ["static", "adaptive"])
def test_many_copies_in_one_large_network_follow_the_master_equation(name):
    copies = 20_000
    small = UNEVEN if name == "static" else nx.to_numpy_array(GRAPH)
    large, delta = sp.kron(sp.eye_array(copies), small), np.tile(DELTA, copies)
    if name == "adaptive":
        small, large = (netcure.AdaptiveNetwork(contacts, 2, 1) for contacts in (small, large))
    run = netcure.simulate(large, delta, 2, range(0, 4 * copies, 4), seed=3, points=2)
    exact = netcure.MasterEquation(small, DELTA).probabilities(run.times, [0])[-1]
    shares = run.final.reshape(copies, 4).mean(axis=0)
    assert (abs(shares - exact) <= 4 * np.sqrt(exact * (1 - exact) / copies)).all()


def test_a_seed_gives_the_same_runs_on_any_number_of_threads():
    one, three = (
        netcure.ensemble(karate(), 3, 5, 50, seed=7, workers=workers) for workers in (1, 3)
    )
    assert np.array_equal(one.infected, three.infected)
    assert len(np.unique(one.infected, axis=0)) == 50
    assert np.array_equal(
        netcure.simulate(karate(), 3, 5, seed=7, points=101).infected, one.infected[0]
    )


def test_what_a_run_reports():
    run = netcure.simulate(nx.Graph([("a", "a"), ("b", "b")]), 1, 1e6, ["a"], seed=0)
    assert (run.events, run.infected[0], run.infected[-1], len(run.times)) == (1, 1, 0, 1001)
    assert 0 < run.extinction_time < 100
    assert "Ignored 2 self-loops" in repr(run)
    assert netcure.simulate(karate(), 1, 1, [], seed=0).events == 0


def test_an_enormous_rate_wastes_no_draws():
    # A try per unit of rate would be 1e15 draws.
    run = netcure.simulate([[0, 1e12], [1e12, 0]], 1, 1000, seed=0)
    assert run.events == pytest.approx(4000, rel=0.1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"initial": [99]}, "unknown labels in initial: 99"),
        ({"initial": 0}, "must list node labels"),
        ({"t_max": np.inf}, "t_max"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(netcure.InputError, match=message):
        netcure.simulate(karate(), 1, **({"t_max": 1} | arguments))


def test_the_master_equation_refuses_a_large_network():
    with pytest.raises(netcure.InputError, match="use simulate"):
        netcure.MasterEquation(karate(), 1)


@pytest.mark.parametrize(
    "call", ["simulate(a, 1, 1e15)", "ensemble(a, 1, 1e15, 4)", "illness(a, 1, 1, precision=1e-9)"]
)
def test_ctrl_c_stops_an_endless_run(call):
    code = (
        "import netcure, numpy, os, signal, threading\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from netcure.simulation import batches; batches.MOST_DRAWS = 10**15\n"
        "a = 1 - numpy.eye(60); netcure.simulate(a, 1, 1); netcure.illness(a, 99, 1)\n"
        f"threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start(); netcure.{call}"
    )
    process = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=120)
    assert process.returncode == -signal.SIGINT
