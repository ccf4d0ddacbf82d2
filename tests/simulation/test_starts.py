import networkx as nx
import numpy as np
import pandas as pd
import pytest

import netcure

pytestmark = pytest.mark.filterwarnings("error")
NAMED = nx.path_graph("ABCD")
NUMBERED = nx.path_graph(4)


def starts(network, initial):
    """Who is infected at first, as each function sees it. Nothing spreads, and nobody recovers."""
    still = netcure.Network(network).scaled(sender=0)
    yield netcure.simulate(still, 0, 1, initial).final
    yield netcure.ensemble(still, 0, 1, 2, initial).final
    yield netcure.MasterEquation(still, 0).probabilities([0], initial)[0]


@pytest.mark.parametrize(
    ("network", "initial"),
    [
        (NAMED, {"D": 1, "A": 0, "B": 0, "C": 0}),
        (NAMED, pd.Series({"D": 1, "C": 0, "B": 0, "A": 0})),
        (NAMED, pd.Series([0, 0, 0, 1], index=list("ABCD")) > 0),
        (NAMED, [False, False, False, True]),
        (NAMED, [0, 0, 0, 1]),
        (NAMED, {"D": True}),
        (NAMED, pd.Series({"D": 1})),
        (NUMBERED, pd.Series({3: 1.0})),
        (NUMBERED, {0: 0, 1: 0, 2: 0, 3: 1}),
        (NUMBERED, pd.Series([0, 0, 0, 1])),
        (NUMBERED, np.arange(4) == 3),
        (NUMBERED, np.eye(4)[3]),
        (NUMBERED, (0, 0, 0, 1)),
    ],
)
def test_a_mapping_series_or_mask_means_the_same_everywhere(network, initial):
    mean_field = netcure.trajectory(network, 1, [0], initial)[0]
    for start in (mean_field, *starts(network, initial)):
        assert start.tolist() == [0, 0, 0, 1]
    assert netcure.quasi_stationary(network, 0, 1, beta=0, initial=initial).mean == 1


@pytest.mark.parametrize(
    ("network", "initial", "expected"),
    [
        (NAMED, ["B", "D"], [0, 1, 0, 1]),
        (NAMED, pd.Series(["B", "D"]), [0, 1, 0, 1]),
        (NAMED, NAMED.subgraph("BD").nodes, [0, 1, 0, 1]),
        (NAMED, NAMED["C"], [0, 1, 0, 1]),
        (NUMBERED, [0, 1], [1, 1, 0, 0]),
        (NUMBERED, pd.Series([1, 3]), [0, 1, 0, 1]),
        (NUMBERED, pd.Series([3, 2, 1, 0]), [1, 1, 1, 1]),
        (NUMBERED, np.array([1, 3, 3, 1]), [0, 1, 0, 1]),
        (NUMBERED, range(2), [1, 1, 0, 0]),
        (nx.path_graph(2), {0, 1}, [1, 1]),
        (nx.path_graph([(0, 0), (0, 1)]), [(0, 1)], [0, 1]),
    ],
)
def test_labels_are_labels_in_any_container(network, initial, expected):
    assert all(start.tolist() == expected for start in starts(network, initial))


@pytest.mark.parametrize(("size", "initial"), [(2, [0, 1]), (4, pd.Series([0, 1]))])
def test_what_could_be_either_is_read_as_labels_with_a_warning(size, initial):
    with pytest.warns(UserWarning, match="read as the labels 0, 1"):
        assert netcure.simulate(nx.path_graph(size), 1, 1, initial).infected[0] == 2


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        ({"cases": 3}, [0.75] * 4),
        ({"initial": 0.3}, [0.3] * 4),
        ({"initial": {"A": 0.2, "B": 1, "D": 0.7}}, [0.2, 1, 0, 0.7]),
    ],
)
def test_random_starts_follow_the_master_equation(start, expected):
    exact = netcure.MasterEquation(NAMED, [1, 2, 3, 4]).probabilities([0, 0.5], **start)
    np.testing.assert_allclose(exact[0], expected)
    runs = netcure.ensemble(NAMED, [1, 2, 3, 4], 0.5, 4000, seed=0, points=2, **start)
    assert (abs(runs.final - exact[1]) <= 4 * np.sqrt(exact[1] * (1 - exact[1]) / 4000)).all()


def test_each_run_has_exactly_its_cases_and_a_seed_picks_the_same():
    graph = nx.empty_graph(50)
    one, three = (netcure.ensemble(graph, 0, 1, 20, seed=1, cases=5, workers=n) for n in (1, 3))
    assert (one.infected == 5).all()
    assert np.array_equal(one.final, three.final) and one.final.max() < 1
    assert netcure.quasi_stationary(graph, 0, 1, cases=7).mean == 7


@pytest.mark.parametrize(
    ("start", "message"),
    [
        ({"initial": 2}, "give cases=2"),
        ({"initial": "A"}, "must list node labels"),
        ({"initial": [True, False]}, "length 2, but there are 4 nodes"),
        ({"initial": {"E": 1}}, "unknown labels: 'E'"),
        ({"initial": {"A": -1}}, "node 'A' must be finite and not negative"),
        ({"initial": pd.Series({"A": 2})}, "node 'A' is a probability"),
        ({"initial": pd.Series({"A": np.nan})}, "node 'A' must be finite"),
        ({"initial": pd.Series([1, 0], index=["A", "A"])}, "more than one value for 'A'"),
        ({"initial": ["A"], "cases": 1}, "not both"),
        ({"cases": 5}, "only 4 nodes"),
        ({"cases": 0.5}, "cases must be a whole number"),
        ({"cases": 0}, "nobody infected"),
    ],
)
def test_bad_starts_are_named(start, message):
    with pytest.raises(netcure.InputError, match=message):
        netcure.quasi_stationary(NAMED, 1, 1, **start)


def test_counts_of_cases_infect_with_a_warning():
    with pytest.warns(UserWarning, match="above 1 for 'D'"):
        found = list(starts(NAMED, {"A": 0, "B": 1, "D": 3}))
    assert np.array_equal(found, [[0, 1, 0, 1]] * 3)
