"""Each fallback of the numerical methods, on an input that needs it."""

import numpy as np
import pytest
import scipy.sparse as sp
from helpers import awkward, dense_abscissa, ring

import netcure
from netcure.core.numerics import closing, linear
from netcure.core.numerics.brackets import Brackets
from netcure.core.numerics.components import Components


def geometric_mean(rates):
    return np.exp(np.log(rates).mean())


def expander(size, arcs_per_node, seed):
    random = np.random.default_rng(seed)
    ends = random.integers(size, size=(2, size * arcs_per_node))
    return sp.csr_array((random.random(ends.shape[1]), tuple(ends)), (size, size))


def forbid(monkeypatch, module, name):
    monkeypatch.setattr(module, name, lambda *_: pytest.fail(f"{name} was needed"))


@pytest.fixture
def cube():
    """A 12×12×12 grid with 26 neighbours to a node, and its spectral radius."""
    line = sp.diags_array([np.ones(11), np.ones(12), np.ones(11)], offsets=[-1, 0, 1])
    matrix = sp.kron(sp.kron(line, line), line) - sp.eye_array(12**3)
    return sp.csr_array(matrix), (1 + 2 * np.cos(np.pi / 13)) ** 3 - 1


def test_bisection_closes_a_ring_on_which_nodas_steps_crawl():
    rates = 10 ** np.random.default_rng(0).uniform(-100, 100, 400)
    assert netcure.abscissa(ring(rates), 0) == pytest.approx(geometric_mean(rates), rel=1e-9)


def test_a_shift_whose_solve_overflows_is_moved():
    rates = 10 ** np.random.default_rng(0).uniform(-8, 8, 6000)[3000:]
    assert netcure.abscissa(ring(rates), 0) == pytest.approx(geometric_mean(rates), rel=1e-9)


def test_a_shift_that_is_the_root_itself_is_refused():
    pair = ring(np.ones(2))
    brackets = Brackets(pair, np.zeros(2), Components.strong(pair), lambda low, high: high > low)
    assert not closing._try_shift(brackets, np.array([1.0]))
    assert closing._try_shift(brackets, np.array([1.5]))


def test_uneven_recovery_rates_need_nothing_but_sweeps(monkeypatch):
    matrix = expander(300, 10, seed=1)
    delta = np.random.default_rng(0).uniform(0, 1000, 300)
    forbid(monkeypatch, closing, "factorise")
    expected = dense_abscissa(matrix, delta)
    assert netcure.abscissa(matrix, delta) == pytest.approx(expected, rel=1e-8)


def test_arnoldi_spares_the_factors_of_a_well_connected_network(cube, monkeypatch):
    matrix, root = cube
    forbid(monkeypatch, closing, "factorise")
    assert netcure.abscissa(matrix, 0) == pytest.approx(root, rel=1e-8)


def test_factors_take_over_if_arnoldi_runs_out_of_restarts(cube, monkeypatch):
    matrix, root = cube
    monkeypatch.setattr(closing, "_BASIS", 3)
    monkeypatch.setattr(closing, "_RESTARTS", 1)
    assert netcure.abscissa(matrix, 0) == pytest.approx(root, rel=1e-8)


def test_a_vector_that_only_proves_the_root_is_polished():
    matrix = awkward(np.random.default_rng(10), orders=12)
    root, vector = netcure.perron(matrix)
    np.testing.assert_allclose(matrix.T @ vector, root * vector, rtol=0, atol=1e-9 * root)


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [3, 2, 1, 0]])
def test_of_two_components_with_one_root_the_vector_lives_on_the_one_downstream(order):
    edges = [(0, 1), (1, 0), (1, 2), (2, 3), (3, 2)]
    _, vector = netcure.perron(netcure.Network.from_edges(edges, order, directed=True))
    np.testing.assert_allclose(vector[order], [0, 0, 0.5, 0.5])


def test_a_slow_system_whose_factors_would_fill_in_is_iterated(monkeypatch):
    size = 4000
    arcs = expander(size, 3, seed=0)
    weak = 1e-4 * (arcs + arcs.T)
    path = sp.diags_array([np.ones(size - 1)] * 2, offsets=[1, -1])
    matrix = sp.csr_array(sp.diags_array((weak + path).sum(axis=1) + 1e-6) - weak - path)
    x = np.random.default_rng(0).random(size)
    forbid(monkeypatch, linear, "factorise")
    np.testing.assert_allclose(linear.LinearSolver()(matrix, matrix @ x, 1e-12), x, atol=1e-5)


def test_a_krylov_method_that_breaks_down_still_gives_a_finite_answer():
    size = linear.SMALL + 2
    singular = sp.kron(sp.eye_array(size // 2), [[1, -1], [-1, 1]], format="csr")
    x, solved = linear.LinearSolver(symmetric=True)._iterate(singular, np.ones(size), 1e-10, 5)
    assert np.isfinite(x).all() and not solved
