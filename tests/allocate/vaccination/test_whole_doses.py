import networkx as nx
import numpy as np
import pytest
from helpers import dense_abscissa, karate
from vaccines import SETS, SIZE, growth_of_all_sets, instance, paper_box, small

import netcure
from netcure.allocate.engine import branch_and_bound
from netcure.allocate.vaccination.dose_search import DoseSearch
from netcure.allocate.vaccination.vaccine import Vaccine
from netcure.reference.preciado import Problem


@pytest.fixture
def short_walks(monkeypatch):
    """Search even on a tiny network, and with so few moves that the bounds must do the work."""
    monkeypatch.setattr("netcure.allocate.vaccination.all_sets._MOST_NODES", 0)
    monkeypatch.setattr("netcure.allocate.vaccination.exchanges._MOVES", 5)


@pytest.mark.parametrize("seed", range(12))
def test_the_exact_mode_matches_brute_force(seed, short_walks):
    setting = small(seed)
    least = (SETS[growth_of_all_sets(**setting) <= -0.1] @ setting["cost"]).min()
    quick = netcure.vaccinate_all_or_nothing(**setting, decay=0.1)
    assert quick.lower_bound <= least + 1e-9 <= quick.cost + 2e-9 and quick.abscissa <= -0.1
    if seed % 3:
        assert quick.lower_bound >= netcure.vaccinate(**setting, decay=0.1).lower_bound
    # From everyone, so that branch and bound has to find the optimum by itself.
    search = DoseSearch(Vaccine.check(**setting, decay=0.1))
    bound = search.rounded_up(search.run(*search.root(), np.inf))
    assert search.record == pytest.approx(least) == bound


@pytest.mark.parametrize("seed", range(12))
def test_a_cut_from_any_point_keeps_every_set_that_is_enough(seed):
    setting, random = small(seed), np.random.default_rng(seed)
    relaxation = DoseSearch(Vaccine.check(**setting, decay=0.1)).relaxation
    z, y = random.normal(0, 0.3, (2, 8, SIZE))
    y *= not relaxation.cycles.symmetric
    cut = relaxation.cut(branch_and_bound.Boxes(0 * z, 1 + 0 * z, np.exp(z), y))
    assert (SETS[growth_of_all_sets(**setting) <= -0.1] @ cut.gain.T >= cut.need).all()


@pytest.mark.parametrize("seed", range(12))
def test_a_fixed_stock_matches_brute_force(seed, short_walks):
    setting, budget = small(seed), 3.5 + seed % 2
    least = growth_of_all_sets(**setting)[SETS @ setting["cost"] <= budget].min()
    best = netcure.vaccinate_on_budget(**setting, budget=budget, whole=True)
    assert best.cost == pytest.approx(setting["cost"] @ best.vaccinated) and best.cost <= budget
    assert least - 1e-5 <= best.lower_bound <= least + 1e-9
    assert best.abscissa == pytest.approx(least, abs=1e-6)
    equals = SETS[growth_of_all_sets(**setting) <= best.abscissa + 1e-12]
    assert best.cost == pytest.approx((equals @ setting["cost"]).min())


@pytest.mark.parametrize("seed", range(6))
def test_the_bound_for_a_fixed_stock_holds_without_branching(seed, short_walks, monkeypatch):
    monkeypatch.setattr("netcure.allocate.vaccination.fixed_stock._SMALL", 0)
    setting = small(seed)
    least = growth_of_all_sets(**setting)[SETS @ setting["cost"] <= 3].min()
    best = netcure.vaccinate_on_budget(**setting, budget=3, whole=True)
    assert best.lower_bound <= least + 1e-9 <= best.abscissa + 2e-9


@pytest.mark.parametrize(("budget", "doses"), [(0, 0), (0.9, 0), (34, 34), (99, 34)])
def test_a_stock_for_nobody_or_everybody(budget, doses):
    best = netcure.vaccinate_on_budget(karate(), (0.01, 0.05), 0.1, budget, whole=True)
    assert best.cost == best.vaccinated.sum() == doses
    assert (
        best.lower_bound
        == best.abscissa
        == pytest.approx(dense_abscissa(karate() * best.beta, 0.1))
    )


@pytest.mark.parametrize(("factor", "doses"), [(1.2, 2), (1.8, 5), (2.4, 9)])
def test_the_karate_optima_are_proven(factor, doses, short_walks):
    setting = karate(), paper_box(karate(), factor), 0.1
    best = netcure.vaccinate_all_or_nothing(*setting, exact=True, time_limit=600)
    assert best.cost == best.lower_bound == best.vaccinated.sum() == doses and best.optimal
    assert best.abscissa == pytest.approx(dense_abscissa(karate() * best.beta, 0.1))


@pytest.mark.parametrize(
    "stop", [{}, {"exact": True, "time_limit": 0}, {"exact": True, "rounds": 1}]
)
def test_an_early_stop_claims_no_proof(stop, short_walks):
    best = netcure.vaccinate_all_or_nothing(karate(), paper_box(karate(), 2.4), 0.1, **stop)
    assert best.lower_bound == 8 and "not proven optimal" in best.summary()


def test_boxes_that_are_forgotten_still_limit_the_bound(monkeypatch):
    monkeypatch.setattr(branch_and_bound, "_WAITING", 0)
    matrix = nx.to_numpy_array(nx.random_regular_graph(3, 40, seed=0))
    search = DoseSearch(Vaccine.check(matrix, paper_box(matrix, 2.4), 0.1, 0, 1))
    assert search.run(*search.root(), np.inf) < search.cutoff()


def test_one_perfect_dose_breaks_a_long_directed_cycle(short_walks):
    best = netcure.vaccinate_all_or_nothing(np.roll(np.eye(100), 1, axis=1), (0, 2), 1)
    assert best.cost == best.lower_bound == 1 and best.abscissa == pytest.approx(-1)


@pytest.mark.parametrize("seed", range(6))
def test_no_worse_than_the_papers_methods(seed):
    matrix, _, delta, decay, price = setting = instance(seed)
    best, problem = netcure.vaccinate_all_or_nothing(*setting), Problem(*setting)
    assert dense_abscissa(matrix * best.beta, delta) <= -decay + 1e-10
    for chosen in problem.methods().values():
        assert best.cost <= price @ chosen + 1e-9
    assert price @ best.beta <= problem.dual_bound() + 1e-9


@pytest.mark.parametrize("directed", [False, True])
def test_a_larger_network_gets_a_set_with_no_spare_dose(directed, short_walks):
    matrix = nx.to_scipy_sparse_array(nx.gnm_random_graph(160, 320, seed=0, directed=directed))
    box = paper_box(matrix, 1.5)
    best = netcure.vaccinate_all_or_nothing(matrix, box, 0.1, exact=True, rounds=2)
    assert best.abscissa <= 0 < best.lower_bound <= best.cost
    for node in np.flatnonzero(best.vaccinated):
        beta = np.where(best.vaccinated & (np.arange(160) != node), *box)
        assert netcure.abscissa(matrix * beta, 0.1) > 0


def test_nothing_is_needed():
    best = netcure.vaccinate_all_or_nothing(karate(), (0.001, 0.01), 0.1)
    assert best.cost == 0 and best.optimal and not best.to_frame().vaccinated.any()


@pytest.mark.parametrize("leaves", [30, 150])
@pytest.mark.parametrize(("protected", "budget"), [(0, 5), (0, 1000), (0.2, 1000)])
def test_a_stock_buys_no_dose_that_changes_nothing(leaves, protected, budget, short_walks):
    """A star, beside a triangle that spreads less than the star ever does."""
    graph = nx.disjoint_union(nx.star_graph(leaves), nx.complete_graph(3))
    delta = [1] * (leaves + 1) + [2.5] * 3
    best = netcure.vaccinate_on_budget(graph, (protected, 1), delta, budget, whole=True)
    needed = leaves + 1 if protected else 1
    assert best.vaccinated[:needed].all() and best.cost == needed + (not protected)


@pytest.mark.parametrize(
    ("prices", "unit"),
    [([3, 6], 3), ([4, 6, 10], 2), ([0.5, 0.75], 0.25), ([1.1, 2.35], 0.05), ([1, np.pi], 0)],
)
def test_the_unit_by_which_bounds_are_rounded(prices, unit):
    vaccine = Vaccine.check(np.eye(len(prices)), (0, 1), 1, 0, prices)
    assert vaccine.price_unit == pytest.approx(unit)


def test_a_decay_as_fast_as_recovery_takes_a_perfect_dose_on_every_edge(short_walks):
    best = netcure.vaccinate_all_or_nothing(nx.star_graph(30), (0, 1), 1, decay=1, exact=True)
    assert best.cost == best.lower_bound == 1 and best.abscissa == pytest.approx(-1)
