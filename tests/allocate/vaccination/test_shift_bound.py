import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from helpers import grid
from vaccines import COVERAGES, SETS, growth_of_all_sets, paper_box, radius, small, three_groups

from netcure import Network
from netcure.allocate.engine.cycles import Cycles
from netcure.allocate.vaccination import shift_bound as module
from netcure.allocate.vaccination.shift_bound import safe_shift, shift_bound
from netcure.allocate.vaccination.vaccine import Vaccine


@pytest.mark.parametrize("seed", range(24))
def test_no_set_of_whole_doses_beats_it(seed):
    setting = small(seed)
    least = (SETS[growth_of_all_sets(**setting) <= -0.1] @ setting["cost"]).min()
    vaccine = Vaccine.check(**setting, decay=0.1)
    bound = shift_bound(vaccine.cycles, vaccine.resistance, vaccine.left, vaccine.price).bound
    assert (0.5 * least if vaccine.cycles.symmetric else 0) <= bound <= least


@pytest.mark.parametrize("seed", range(12))
def test_no_coverage_on_a_grid_beats_it(seed):
    matrix, people, efficacy, _ = three_groups(seed)
    matrix *= 2.5 / radius(matrix)
    least = (COVERAGES @ people)[radius((1 - efficacy * COVERAGES)[..., None] * matrix) <= 1].min()
    assert shift_bound(Cycles.of(Network(matrix)), np.ones(3), 1 - efficacy, people).bound <= least


@pytest.mark.parametrize("efficacy", [0.7, 1])
def test_it_is_exact_for_proportionate_mixing(efficacy):
    """R is then Σ activity² · left, so the best plan is a fractional knapsack."""
    activity, people = np.sqrt([1, 0.6, 0.4]), np.array([1.0, 1, 2])
    cycles = Cycles.of(Network(np.outer(activity, activity)))
    proof = shift_bound(cycles, np.ones(3), np.full(3, 1 - efficacy), people)
    assert proof.bound == pytest.approx(1 + (1 / efficacy - 1) / 0.6, rel=1e-3)


@pytest.mark.parametrize(("factor", "least", "plan"), [(1.8, 30, 32), (2.4, 56, 59)])
def test_it_comes_close_to_the_best_known_plans_for_the_visitors(visitors, factor, least, plan):
    vaccine = Vaccine.check(visitors, paper_box(visitors, factor), 0.1, 0, 1)
    bound = shift_bound(vaccine.cycles, vaccine.resistance, vaccine.left, vaccine.price).bound
    assert least <= bound <= plan


LARGE = {
    "grid": lambda: grid(24),
    "triangles": lambda: sp.block_diag([1 - np.eye(3)] * 200, format="csr"),
    "hubs": lambda: 1.0 * nx.to_scipy_sparse_array(nx.powerlaw_cluster_graph(600, 3, 0.8, seed=0)),
    "semidefinite": lambda: grid(24) + 5 * sp.eye_array(24**2),
    "no arcs": lambda: sp.csr_array((600, 600)),
}


@pytest.mark.parametrize("name", LARGE)
def test_the_shift_of_a_large_matrix_is_enough_and_hardly_more(name):
    matrix = sp.csr_array(LARGE[name]())
    values = np.linalg.eigvalsh(matrix.toarray())
    assert 0 <= safe_shift(matrix) - max(-values[0], 0) <= 1e-3 * values[-1]


def test_a_missed_eigenvalue_fails_its_proof(monkeypatch):
    monkeypatch.setattr(module, "_guess_shift", lambda matrix, radius: 0.999)
    assert safe_shift(sp.csr_array(LARGE["triangles"]())) == pytest.approx(2)
