"""`least_illness` against the best plans known, and its time and memory.

Every network has its self-loops removed and its rates scaled to a spectral radius of 3. The curing
rates lie between 1 and 6, at unit prices.
"""

import multiprocessing
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import networkx as nx
import numpy as np
import scipy.sparse as sp
from scipy.optimize import minimize
from scipy.sparse.linalg import gmres

import netcure
from benchmarks import graphs
from benchmarks.measure import Row, duration, require, resident_peak, timed
from netcure.compendium import places
from netcure.compendium.datasets import DATASETS
from netcure.core.network import NetworkLike
from netcure.core.numerics.arrays import Floats

LIMITS = (1, 6)
IMPORTS = 0.001
#: A plan is measured again on runs of its own, so that the choice of the best cannot flatter it.
PRECISION = 0.005


def run() -> Iterator[Row]:
    """The rows. The shares to match are those of a separate trial program, with errors up to 2%."""
    yield _florentine_families()
    karate = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
    yield _against_trial("karate club", karate, budget=9, trial=0.0681)
    meetings = [row[1:] for row in DATASETS["workplace-contacts"].load(places.DOWNLOADS)]
    workplace = netcure.Network.from_edges(meetings)
    yield _against_trial("workplace", workplace, budget=12, trial=0.00234)
    visitors = graphs.dataset("Infectious", directed=False).adjacency.sign()
    yield _against_trial("240 visitors", visitors, budget=115, trial=0.121)
    votes = graphs.dataset("wiki-Vote", directed=True)
    yield _against_trial("wiki-Vote", votes, budget=384, trial=0.198)
    pages = netcure.read_network(graphs.sample("fb-pages-food.edges"))
    yield _against_trial("food pages", pages, budget=70, trial=0.0327)
    grid = netcure.read_network(graphs.sample("power.gml"))
    for imports, trial in {0.0001: 0.00067, 0.001: 0.00643, 0.01: 0.0506}.items():
        name = f"power grid, imports {imports:g}"
        yield _against_trial(name, grid, budget=240, trial=trial, imports=imports)
    yield _time("power grid", _scaled(grid), budget=240, target=10)
    yield from _slashdot()


def _scaled(network: NetworkLike) -> sp.csr_array:
    matrix = netcure.Network(network).adjacency
    matrix = sp.csr_array(matrix - sp.diags_array(matrix.diagonal()))
    return matrix * (3 / netcure.abscissa(matrix, 0))


def _against_trial(
    name: str, network: NetworkLike, budget: float, trial: float, imports: float = IMPORTS
) -> Row:
    matrix = _scaled(network)
    plan = netcure.least_illness(matrix, budget, LIMITS, imports, seed=0)
    fresh = netcure.illness(matrix, plan.delta, imports, precision=PRECISION, seed=1)
    mean_field = plan.candidates["mean-field"].illness.mean
    detail = f"{100 * fresh.mean:.3g}% ill; the trial: {100 * trial:.3g}%"
    detail += f"; the mean-field plan: {100 * mean_field:.3g}%"
    case = f"`least_illness`, {name}, budget {budget:g}"
    return Row(case, detail, 100 * (fresh.mean / trial - 1), "% above the trial", at_most=3)


def _time(name: str, matrix: sp.csr_array, budget: float, target: float) -> Row:
    call = partial(netcure.least_illness, matrix, budget, LIMITS, IMPORTS, seed=0)
    seconds, plan = timed(call, 0)
    mean_field = plan.candidates["mean-field"].illness.mean
    detail = f"{100 * plan.mean:.3g}% ill; the mean-field plan: {100 * mean_field:.3g}%"
    case = f"`least_illness`, {name}, budget {budget:,g}, time"
    return Row(case, detail, seconds, "s", at_most=target)


def _slashdot() -> list[Row]:
    """In a process of its own, whose peak memory includes the libraries and the reading."""
    graphs.sample("soc-Slashdot0902.txt.gz")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_slashdot_rows).result()


def _slashdot_rows() -> list[Row]:
    matrix = _scaled(netcure.read_network(graphs.sample("soc-Slashdot0902.txt.gz")))
    time = _time("Slashdot", matrix, budget=1000, target=120)
    peak = resident_peak()
    case = "`least_illness`, Slashdot, peak memory"
    detail = f"the whole process, in {duration(time.value)}"
    return [time, Row(case, detail, peak / 1e6, "MB", at_most=1000)]


def _florentine_families() -> Row:
    """Against the best rates that SLSQP finds on the master equation, with 32,768 states."""
    matrix = _scaled(nx.florentine_families_graph())
    size = matrix.shape[0]
    budget = 5.4697
    exact = partial(_number_ill, matrix)
    best = minimize(
        exact,
        np.full(size, LIMITS[0] + budget / size),
        jac=True,
        method="SLSQP",
        bounds=[LIMITS] * size,
        constraints={"type": "ineq", "fun": lambda delta: budget - (delta - LIMITS[0]).sum()},
        tol=1e-8,
    )
    require(best.success, "SLSQP did not converge")
    ours, _ = exact(netcure.least_illness(matrix, budget, LIMITS, IMPORTS, seed=0).delta)
    case = "`least_illness`, Florentine families, by the master equation"
    detail = f"{ours:.5f} nodes ill; SLSQP: {best.fun:.5f}"
    return Row(case, detail, 100 * (ours / best.fun - 1), "% above the optimum", at_most=0.5)


def _number_ill(matrix: sp.csr_array, delta: Floats) -> tuple[float, Floats]:
    """The exact long-run mean number ill, and its gradient in δ."""
    size = len(delta)
    states = np.arange(2**size)
    ill = (states[:, None] >> np.arange(size)) & 1
    flipped = states[:, None] ^ (1 << np.arange(size))
    rates = np.where(ill, delta, ill @ matrix + IMPORTS)
    jumps = sp.csr_array((rates.ravel(), (states.repeat(size), flipped.ravel())))
    # Minus the generator among the states with someone ill: its inverse gives times until the end.
    leaving = sp.csr_array(sp.diags_array(rates.sum(axis=1)) - jumps)[1:, 1:]

    def solve(system: sp.csr_array, right: Floats) -> Floats:
        scaling = sp.diags_array(1 / system.diagonal())
        solution, failed = gmres(system, right, rtol=1e-10, restart=60, M=scaling)
        require(not failed, "the master equation was not solved")
        return solution

    # The time in each state, for each unit of time with nobody ill.
    distribution = np.r_[1, solve(leaving.T, jumps[[0], 1:].toarray().ravel())]
    distribution /= distribution.sum()
    mean = distribution @ ill.sum(axis=1)
    # The illness to come beyond the mean, from each state. A recovery changes it.
    to_come = np.r_[0, solve(leaving, ill.sum(axis=1)[1:] - mean)]
    return float(mean), distribution @ (ill * (to_come[flipped] - to_come[:, None]))
