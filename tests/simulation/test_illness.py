import tracemalloc

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from exact_illness import exact_illness
from helpers import karate, strong

import netcure
from netcure.simulation import batches, dominators

pytestmark = pytest.mark.filterwarnings("error")
PAIR = [[0, 1], [1, 0]]


@pytest.fixture
def impatient(monkeypatch):
    """Give up after a few million draws."""
    monkeypatch.setattr(batches, "MOST_DRAWS", 1)
    monkeypatch.setattr(batches, "LEAST_DOUBLINGS", 1)


def uneven_case(seed):
    """A directed, weighted network in which every value differs by node, and some are 0."""
    random = np.random.default_rng(seed)
    return strong(7, random), {
        "delta": random.uniform(0.5, 3, 7),
        "imports": random.uniform(0.02, 0.2, 7) * [1, 0, 0, 1, 0, 0, 1],
        "beta": random.uniform(0.5, 2, 7),
        "severity": random.uniform(0.5, 5, 7) * [1, 1, 0, 1, 1, 1, 0],
    }


def assert_agrees(found, exact):
    mean, by_node, gain = exact
    assert abs(found.mean - mean) <= 4 * found.error
    assert (abs(found.by_node - by_node) <= 4.5 * found.by_node_error + 1e-9).all()
    assert (abs(found.gain - gain) <= 4.5 * found.gain_error + 1e-9).all()
    assert found.gain_error.sum() < 0.05 * gain.sum()


def test_the_oracle_agrees_with_a_closed_form_and_with_differences():
    np.testing.assert_allclose(np.hstack(exact_illness([[0]], 3, 1)), [1 / 4, 1 / 4, 1 / 16])
    network, values = uneven_case(0)
    mean, _, gain = exact_illness(network, **values)
    for node, step in enumerate(1e-6 * np.eye(7)):
        faster = values | {"delta": values["delta"] + step}
        fall = mean - exact_illness(network, **faster)[0]
        assert fall / 1e-6 == pytest.approx(gain[node], rel=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_mean_shares_and_gain_follow_the_master_equation(seed):
    network, values = uneven_case(seed)
    found = netcure.illness(network, **values, seed=seed)
    assert found.mixed and found.error <= 0.01 * found.mean
    assert_agrees(found, exact_illness(network, **values))


def test_no_harm_is_lost_when_the_tree_is_pruned_within_an_outbreak(monkeypatch):
    monkeypatch.setattr(dominators, "_LEAST_ROOM", 1)
    network, values = uneven_case(1)
    assert_agrees(netcure.illness(network, **values, seed=0), exact_illness(network, **values))


def test_a_chain_that_outgrows_the_tree_gives_a_warning(monkeypatch):
    # Two nodes hand one infection to and fro for far longer than the tree has room for.
    monkeypatch.setattr(dominators, "_LEAST_ROOM", 1)
    pair = [[0, 100], [100, 0]]
    with pytest.warns(UserWarning, match="gains may be too low"):
        found = netcure.illness(pair, 1, 0.01, precision=0.05, seed=0)
    assert found.mean == pytest.approx(exact_illness(pair, 1, 0.01)[0], abs=4 * found.error)


def test_a_node_that_stays_ill_for_long_gets_all_its_blame(monkeypatch):
    # Between two imports the hub makes 300 tries, and the tree has room for 64 segments.
    monkeypatch.setattr(dominators, "_LEAST_ROOM", 1)
    network = np.zeros((4, 4))
    network[0, 1:] = 5
    values = {"delta": [0, 4, 5, 6], "imports": [0.05, 0, 0, 0]}
    monkeypatch.setattr(batches, "LEAST_BATCH", 2**16)
    assert_agrees(netcure.illness(network, **values, seed=0), exact_illness(network, **values))


def test_the_errors_allow_for_ends_of_the_epidemic_that_a_run_missed(monkeypatch):
    # The epidemic ends about twice in a run, and then everyone is healthy for a long time.
    monkeypatch.setattr(batches, "LEAST_BATCH", 2**9)
    clique = 1 - np.eye(8)
    exact = exact_illness(clique, 1.4, 0.01)[0]
    runs = [netcure.illness(clique, 1.4, 0.01, precision=0.1, seed=seed) for seed in range(20)]
    assert max(abs(run.mean - exact) / run.error for run in runs) < 4


def test_the_errors_match_the_spread_over_seeds(monkeypatch):
    # An eighth of the usual length. Much shorter runs see too few outbreaks to judge the gains.
    monkeypatch.setattr(batches, "LEAST_BATCH", 2**12)
    network, values = uneven_case(2)
    mean, by_node, gain = exact_illness(network, **values)
    runs = [netcure.illness(network, **values, precision=0.05, seed=seed) for seed in range(50)]
    for scores in (
        [(run.mean - mean) / run.error for run in runs],
        [(run.by_node - by_node) / run.by_node_error for run in runs],
        [(run.gain - gain) / run.gain_error for run in runs],
    ):
        assert 0.7 < np.sqrt(np.mean(np.square(scores))) < 1.3


@pytest.mark.parametrize(
    "change",
    [
        {"delta": np.array([0, 1, 2, 0, 1, 2, 3])},
        {"delta": np.array([1e4, 1, 0.02, 300, 1, 2, 3])},
        {"beta": np.array([1, 0, 1, 0, 1, 1, 1])},
    ],
)
def test_rates_of_zero_and_of_very_different_sizes(change):
    network, values = uneven_case(3)
    values |= change
    assert_agrees(netcure.illness(network, **values, seed=0), exact_illness(network, **values))


def test_very_rare_imports_lose_no_digits():
    # With rare imports the illness is in proportion to them.
    network = [[0, 1], [0, 0]]
    per_import = exact_illness(network, [2, 4], np.array([1e-7, 0]))[0] / 1e-7
    found = netcure.illness(network, [2, 4], [1e-30, 0], seed=0)
    assert abs(found.mean - 1e-30 * per_import) <= 4 * found.error <= 0.04 * found.mean


def test_nodes_that_no_import_reaches_are_never_ill():
    graph = nx.complete_graph(30)
    graph.add_nodes_from(["open", "incurable"])
    imports = dict.fromkeys(graph, 0) | {"open": 1}
    delta = dict.fromkeys(graph, 1) | {"incurable": 0}
    table = netcure.illness(graph, delta, imports, seed=0).to_frame()
    assert table.by_node["open"] == pytest.approx(0.5, rel=0.02)
    assert not table.drop("open").to_numpy().any()


def test_answers_that_are_certain_have_no_error():
    nobody = netcure.illness(PAIR, 1, 1, beta=0)
    everyone = netcure.illness(PAIR, 0, 1e-9, seed=0)
    uncounted = netcure.illness(np.zeros((2, 2)), 1, [1, 0], severity=[0, 1], seed=0)
    assert (nobody.mean, nobody.error, uncounted.mean, uncounted.error) == (0, 0, 0, 0)
    assert (everyone.mean, everyone.error) == pytest.approx((1, 0), abs=1e-9)


def test_a_seed_gives_the_same_result_on_any_number_of_threads(monkeypatch):
    graph = nx.path_graph("abc")
    in_order = netcure.illness(graph, [1, 2, 3], 0.1, severity=[3, 2, 1], seed=5)
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    severity = pd.Series({"c": 1, "b": 2, "a": 3})
    by_label = netcure.illness(graph, {"c": 3, "a": 1, "b": 2}, 0.1, severity=severity, seed=5)
    pd.testing.assert_frame_equal(in_order.to_frame(), by_label.to_frame(), check_exact=True)


def test_it_warns_when_the_two_starts_disagree(impatient):
    # The clique stays ill for ages, but the one node with imports hardly ever infects it.
    network = np.pad(1 - np.eye(30), (1, 0))
    network[0, 1] = 1e-12
    with pytest.warns(UserWarning, match="not mixed"):
        found = netcure.illness(network, 5, np.eye(31)[0], seed=0)
    assert not found.mixed and found.error > 0.3
    assert "not mixed" in repr(found)


def test_it_warns_when_a_long_quiet_spell_came_only_once(impatient):
    # Both runs end up endemic. But an epidemic lasts about 1e6, and the wait for the next 1e11.
    with pytest.warns(UserWarning, match="not mixed"):
        found = netcure.illness(1 - np.eye(30), 9, 1e-12, seed=0)
    assert found.error > 0.9 * found.mean


def test_a_precision_out_of_reach_gives_the_true_error(impatient):
    with pytest.warns(UserWarning, match="precision of 1e-09 would take too long"):
        found = netcure.illness(PAIR, 2, 0.1, precision=1e-9, seed=0)
    assert found.error > 1e-4 * found.mean
    assert_agrees(found, exact_illness(PAIR, 2, 0.1))


def test_illness_that_was_never_seen_is_not_called_impossible(impatient):
    with pytest.warns(UserWarning):
        found = netcure.illness([[0, 1e-12], [0, 0]], 1, [1, 0], severity=[0, 1], seed=0)
    assert found.mean == 0 and found.error > 1e-12


def test_memory_does_not_grow_with_the_run(monkeypatch):
    netcure.illness(PAIR, 2, 0.1, seed=0)
    peaks = []
    for draws in (2**12, 2**15):
        monkeypatch.setattr(batches, "LEAST_BATCH", draws)
        tracemalloc.start()
        netcure.illness(karate(), 3, 0.1, seed=0)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.1 * peaks[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"network": [[0, 1], [1, 2]]}, "self-loop at node 1"),
        ({"network": netcure.AdaptiveNetwork(PAIR, 1, 1)}, "static network, not this Adaptive"),
        ({"network": netcure.MarkovNetwork([PAIR, PAIR], PAIR)}, "static network, not this Markov"),
        ({"imports": 0}, "imports must be positive at some node"),
        ({"imports": [1, -1]}, "imports of node 1 must be finite and not negative"),
        ({"delta": np.nan}, "delta must be finite"),
        ({"severity": 0}, "severity must be positive at some node"),
        ({"beta": {0: 1}}, "beta has no value for node 1"),
        ({"precision": 0}, "precision must be finite and positive"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(netcure.InputError, match=message):
        netcure.illness(**({"network": PAIR, "delta": 1, "imports": 1} | arguments))
