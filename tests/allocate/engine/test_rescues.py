"""Each method and each safeguard of the engine, with an input that fails without it.

The barrier solves almost anything, slowly, and would hide the loss of a safeguard. So most tests
take it away.
"""

import numpy as np
import pytest
import scipy.sparse as sp
from helpers import awkward, dense_abscissa, ring, strong

import netcure
from netcure.allocate.engine import newton_system, resizing, solve
from netcure.allocate.engine.certificate import Certifier
from netcure.allocate.engine.costs import LinearCosts
from netcure.allocate.engine.cycles import Cycles, Point
from netcure.allocate.engine.newton import steps_in_z
from netcure.allocate.engine.sweep import Sweeps


def skip_methods(monkeypatch, *skipped):
    usual = solve.methods_for

    def methods_for(cycles, costs):
        return [method for method in usual(cycles, costs) if method not in skipped]

    monkeypatch.setattr(solve, "methods_for", methods_for)


def cure_between_limits(seed):
    """Solve a problem with wide ranges of rates, prices and limits, and check the answer."""
    random = np.random.default_rng(seed)
    matrix = awkward(random, orders=random.choice([0, 2, 4, 8]))
    if seed % 2:
        matrix = matrix + matrix.T
    price, natural, rise = 10 ** random.uniform(-1.5, 1.5, (3, len(matrix)))
    most = natural + rise
    matrix *= random.choice([0.3, 0.7, 0.9, 0.999]) / (dense_abscissa(matrix / most) or 1)
    best = netcure.cure(matrix, price, delta=(natural, most))
    assert best.gap <= 1e-8
    assert netcure.abscissa(matrix, best.delta) <= 1e-9 * most.max()


def count_sweeps(monkeypatch):
    """A list that grows by one for each pair of products with the matrix."""
    calls = []
    ratios = Cycles.ratios

    def counted(cycles, point):
        calls.append(point)
        return ratios(cycles, point)

    monkeypatch.setattr(Cycles, "ratios", counted)
    return calls


#: For each safeguard, a problem on which the other methods stall without it.
NEEDED_BY = {
    "newton in z, and its lift": 1,
    "further runs of sweeps": 14,
    "newton in y between the runs": 4,
    "the jump to the right size": 22,
    "forgetting the residuals after a jump": 104,
    "easing the push": 26,
    "recentring after a drift": 170,
    "the floor under the mixing": 197,
    "the symmetrising start": 392,
}


@pytest.mark.parametrize("seed", NEEDED_BY.values(), ids=NEEDED_BY)
def test_a_safeguard_spares_the_barrier(seed, monkeypatch):
    skip_methods(monkeypatch, solve.barrier)
    cure_between_limits(seed)


def test_a_wild_proposal_is_taken_back(monkeypatch):
    skip_methods(monkeypatch, solve.barrier)
    limits = [0.341, 2.81, 0.719], [1.34, 3.81, 1.72]
    best = netcure.cure(ring([3.37, 2.13, 0.895]), [0.0598, 3.22, 0.0207], delta=limits)
    # The ring is held when the product of the rates is that of the weights. Node 1 is the dearest.
    assert best.delta[1] == 2.81
    assert best.delta.prod() == pytest.approx(3.37 * 2.13 * 0.895)


def test_sweeps_that_diverge_stop_at_once(monkeypatch):
    pair = Cycles.of(netcure.Network([[0, 1], [1, 0]]))
    costs = LinearCosts(low=np.full(2, 0.5), high=np.full(2, 2.0), price=np.ones(2))
    sweeps = count_sweeps(monkeypatch)
    start = Point(z=np.array([1, np.inf]), y=np.zeros(2))
    assert Sweeps(Certifier(pair, costs, 1e-8)).run(start, most=100, patience=25).solution is None
    assert len(sweeps) == 1


def test_overshooting_a_jump_saves_sweeps(wiki_vote, monkeypatch):
    beta = 0.05 / netcure.abscissa(wiki_vote, 0)
    setting = (0.8 * beta, beta), (0.05, 0.06), len(wiki_vote) / 2
    sweeps = count_sweeps(monkeypatch)
    netcure.contain(wiki_vote, *setting)
    with_overshoot = len(sweeps)
    sweeps.clear()
    monkeypatch.setattr(resizing, "_OVERSHOOT", 1)
    netcure.contain(wiki_vote, *setting)
    assert with_overshoot < len(sweeps)


def test_the_barrier_solves_what_the_sweeps_cannot():
    cure_between_limits(0)


def test_the_barrier_limits_its_steps():
    matrix = [[0, 0, 0, 4.6e-4], [0, 0.45, 0.041, 0], [0, 0, 6.4e-4, 0], [0.048, 0.71, 0.27, 0.48]]
    best = netcure.cure(matrix, [0.15, 0.24, 0.18, 1], groups=[0, 0, 1, 0])
    assert best.delta[[0, 2]] == pytest.approx([dense_abscissa(matrix), 6.4e-4], rel=1e-4)
    assert best.gap <= 1e-8


def test_the_barrier_may_iterate_instead_of_factorising(monkeypatch):
    matrix = strong(12, np.random.default_rng(0))
    limits = (0.5 * dense_abscissa(matrix), 1.1 * dense_abscissa(matrix))
    expected = netcure.cure(matrix, delta=limits).cost
    skip_methods(monkeypatch, solve.sweeps_and_newton_in_y)
    monkeypatch.setattr(newton_system, "_is_factorable", lambda arcs: False)
    assert netcure.cure(matrix, delta=limits, tolerance=1e-6).cost == pytest.approx(expected)


def test_newton_in_y_on_a_ring_whose_potentials_overflow():
    # The rates must have the product of the weights, which is 1, so at equal prices each is 1.
    best = netcure.cure(ring(np.repeat([1e3, 1e-3], 300)))
    assert best.cost == pytest.approx(600, rel=1e-8)


def test_newton_in_z_gets_past_a_singular_matrix_and_ends_by_itself():
    # At a low z the nodes of the first pair sit at `low`, which is exactly their threshold.
    pairs = Cycles.of(netcure.Network(sp.block_diag([[[0, 1], [1, 0]], [[0, 2], [2, 0]]])))
    costs = LinearCosts(low=np.ones(4), high=np.full(4, 3.0), price=np.array([1.0, 1, 1, 2]))
    steps = list(steps_in_z(Certifier(pairs, costs, 1e-8), np.full(4, 0.01)))
    assert 0 < len(steps) < 50
    assert steps[-1][2:] == pytest.approx([1, np.sqrt(2)])


@pytest.mark.parametrize("both_ways", [False, True])
def test_caps_that_are_enough_only_within_rounding(both_ways):
    matrix = strong(8, np.random.default_rng(0))
    if both_ways:
        matrix = matrix + matrix.T
    matrix *= (1 + 3e-13) / dense_abscissa(matrix)
    assert netcure.cure(matrix, delta=(0.5, 1)).cost == pytest.approx(4, rel=1e-4)


def test_rounding_excuses_the_gap_just_above_the_threshold(monkeypatch):
    skip_methods(monkeypatch, solve.barrier)
    matrix = strong(8, np.random.default_rng(1))
    matrix = matrix + matrix.T
    matrix *= (1 + 1e-10) / dense_abscissa(matrix)
    # So little is needed that all of it goes to the node with the largest Perron weight.
    weights = np.linalg.eigh(matrix)[1][:, -1] ** 2
    best = netcure.cure(matrix, delta=(1, 2))
    assert best.cost == pytest.approx(1e-10 / weights.max(), rel=1e-3, abs=0)


def test_an_optimum_a_millionth_below_a_cap():
    # The caps hold a path by a millionth. Its middle node needs Σ w / δ over the two ends, with w
    # the product of a link's two rates, and the slack is worth most there.
    matrix = np.array([[0, 0.536, 0], [0.823, 0, 0.639], [0, 1.374, 0]])
    most = np.array([0.356, 2.454, 0.723])
    matrix *= (1 - 1e-6) / dense_abscissa(matrix / most)
    best = netcure.cure(matrix, [6.305, 3.284, 0.194], delta=([0.198, 2.227, 0.439], most))
    assert best.delta == pytest.approx(most * [1, (1 - 1e-6) ** 2, 1], rel=1e-8)
