import pickle

import networkx as nx
import numpy as np
import pytest
from exact_illness import exact_illness
from helpers import dense_abscissa, strong
from matplotlib.figure import Figure
from scipy.optimize import minimize

import netcure
from netcure.allocate.curing import exact_descent
from netcure.allocate.curing import least_illness as module
from netcure.simulation import batches

pytestmark = pytest.mark.filterwarnings("error")
STAR = nx.to_numpy_array(nx.star_graph(4))


@pytest.fixture(autouse=True)
def short_runs(monkeypatch):
    monkeypatch.setattr(exact_descent, "LEAST_DRAWS", 2**13)
    monkeypatch.setattr(batches, "LEAST_BATCH", 2**12)
    monkeypatch.setattr(module, "PRECISION", 0.02)


def least_by_master_equation(network, budget, natural, most, imports, price, severity):
    def share_and_slope(delta):
        mean, _, gain = exact_illness(network, delta, imports, severity=severity)
        return np.log(mean), -gain / mean

    best = minimize(
        share_and_slope,
        natural + np.minimum(budget / price.sum(), most - natural),
        jac=True,
        method="SLSQP",
        bounds=list(zip(natural, most, strict=True)),
        constraints={"type": "ineq", "fun": lambda delta: budget - price @ (delta - natural)},
    )
    assert best.success
    return np.exp(best.fun)


@pytest.mark.parametrize(("seed", "natural"), [(0, 1), (1, 0.5), (2, 0)])
def test_the_plan_is_as_good_as_the_optimum_of_the_master_equation(seed, natural):
    random = np.random.default_rng(seed)
    network = strong(6, random)
    low = natural * random.uniform(0.5, 1.5, 6)
    high = low + np.array([0.3, 2, 5, np.inf, np.inf, np.inf])
    imports = random.uniform(0.01, 0.1, 6) * [1, 0, 1, 0, 1, 1]
    price = random.uniform(0.5, 2, 6)
    severity = random.uniform(0.2, 5, 6)
    plan = netcure.least_illness(
        network, 12, (low, high), imports, price, severity=severity, seed=0
    )

    least = least_by_master_equation(network, 12, low, high, imports, price, severity)
    assert exact_illness(network, plan.delta, imports, severity=severity)[0] <= 1.01 * least
    assert plan.mean == plan.rivals["mean"][plan.chosen]
    for name, rates in plan.plans.items():
        row = plan.rivals.loc[name]
        assert (low <= rates).all() and (rates <= high).all()
        assert 12 - 1e-3 < price @ (rates - low) <= 12
        assert row.cost == pytest.approx(price @ (rates - low))
        assert row.abscissa == pytest.approx(dense_abscissa(network, rates))
        exact = exact_illness(network, rates, imports, severity=severity)[0]
        assert abs(row["mean"] - exact) <= 4 * row.error


def test_the_rivals_are_what_their_names_say():
    plans = netcure.least_illness(STAR, 2, (1, 6), 0.01, seed=0).plans
    np.testing.assert_allclose(plans["by degree"], [2, 1.25, 1.25, 1.25, 1.25])
    np.testing.assert_allclose(plans["uniform"], 1.4)
    mean_field = netcure.cure_on_budget(STAR, 2, delta=(1, 6))
    np.testing.assert_allclose(plans["mean-field"], mean_field.delta, rtol=1e-5)


def test_a_rival_is_returned_when_the_search_does_worse(monkeypatch):
    monkeypatch.setattr(module, "descend", lambda *_: np.array([1.0, 5, 1, 1, 1]))
    plan = netcure.least_illness(STAR, 4, (1, 6), 0.01, seed=0)
    assert plan.chosen != "search"
    assert np.array_equal(plan.delta, plan.plans[plan.chosen])
    assert plan.mean < 0.9 * plan.rivals["mean"]["search"]


def test_a_seed_gives_the_same_plan():
    one, same, other = (netcure.least_illness(STAR, 3, (1, 6), 0.1, seed=s) for s in (1, 1, 2))
    assert np.array_equal(one.delta, same.delta) and repr(one) == repr(same)
    assert not np.array_equal(one.plans["search"], other.plans["search"])


@pytest.mark.parametrize(("budget", "rate", "cost"), [(0, 1, 0), (25, 6, 25), (1e9, 6, 25)])
def test_a_budget_that_leaves_no_choice(budget, rate, cost):
    plan = netcure.least_illness(STAR, budget, (1, 6), 0.1, seed=0)
    assert (plan.delta == rate).all() and plan.cost == cost
    assert abs(plan.mean - exact_illness(STAR, rate, 0.1)[0]) <= 4 * plan.error
    assert plan.rivals["mean"].nunique() == 1


@pytest.mark.parametrize("budget", [0, 2])
def test_free_nodes_get_their_upper_limit(budget):
    plan = netcure.least_illness(STAR, budget, (1, 6), 0.1, cost=[0, 1, 1, 1, 1], seed=0)
    assert all(rates[0] == 6 for rates in plan.plans.values())
    assert plan.delta[1:].sum() == pytest.approx(4 + budget)
    assert plan.cost == pytest.approx(budget)


def test_a_node_that_is_hardly_ever_infected_is_not_left_incurable():
    network = [[0, 1e-9, 0], [0, 0, 0], [0, 0, 0]]
    plan = netcure.least_illness(network, 3, (0, np.inf), [0.1, 0, 0], seed=0)
    searched = plan.plans["search"]
    assert exact_illness(np.array(network)[:2, :2], searched[:2], [0.1, 0])[1][1] < 1e-5
    assert searched[0] > 2.9 and searched[2] == 0


def test_the_summary_says_what_is_known():
    short, ample = (netcure.least_illness(STAR, b, (1, 6), 0.01, seed=0) for b in (1, 15))
    assert not short.guaranteed and "does not carry the mean-field guarantee" in repr(short)
    assert ample.guaranteed and "carries the mean-field guarantee" in repr(ample)
    assert "no proof" in repr(ample) and repr(ample).count("±") == 5


def test_the_result_is_like_the_others():
    graph = nx.path_graph("abc")
    plan = netcure.least_illness(graph, 2, (1, {"c": 1, "b": 9, "a": 9}), 0.1, seed=0)
    assert plan.to_frame().delta["c"] == 1
    assert plan.to_frame().by_node.mean() == pytest.approx(plan.mean)
    assert not plan.delta.flags.writeable
    assert repr(pickle.loads(pickle.dumps(plan))) == repr(plan)
    assert plan.plot(Figure().subplots()).child_axes[0].get_ylabel() == "rise in the curing rate"


def test_it_warns_when_the_runs_of_the_chosen_plan_have_not_mixed(monkeypatch):
    monkeypatch.setattr(module, "MOST_DRAWS", 1)
    with pytest.warns(UserWarning, match="not mixed"):
        plan = netcure.least_illness(1 - np.eye(30), 0, (5, 6), 1e-12, seed=0)
    assert "not mixed" in repr(plan)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"network": np.ones((5, 5))}, "self-loop"),
        ({"network": netcure.AdaptiveNetwork(STAR, 1, 1)}, "static network"),
        ({"budget": -1}, "budget"),
        ({"delta": (6, 1)}, "reversed"),
        ({"imports": 0}, "imports must be positive"),
        ({"cost": -1}, "cost must be finite and not negative"),
        (
            {"cost": [1, 0, 1, 1, 1], "delta": (1, np.inf)},
            "node 1 is 0, so its rate needs a finite",
        ),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    good = {"network": STAR, "budget": 1, "delta": (1, 6), "imports": 0.1}
    with pytest.raises(netcure.InputError, match=message):
        netcure.least_illness(**(good | arguments))
