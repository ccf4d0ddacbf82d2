"""`simulate` against EoN and FastGEMF, and its time per event."""

import multiprocessing
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor

import networkx as nx
import numpy as np
import scipy.sparse as sp

import netcure
from benchmarks import graphs
from benchmarks.measure import Row, require, timed
from netcure.models.contacts import as_model
from netcure.simulation import channels, event_loop, layouts, run_state

_DRAWS = 10**6


def run() -> Iterator[Row]:
    """The rows."""
    even = nx.to_scipy_sparse_array(nx.fast_gnp_random_graph(10_000, 10 / 10_000, seed=0))
    yield _simulate("random graph", even, 100)
    uneven = graphs.heavy_tailed(10_000, 100_000, directed=False).sign()
    yield _simulate("heavy-tailed graph", uneven, None)
    yield from _growth()


def _simulate(name: str, matrix: sp.csr_array, target: float | None) -> Row:
    """All nodes start infected, at β = 0.2 and δ = 1. Everyone's time includes their set-up."""
    import EoN

    netcure.simulate(matrix, 1, 1, beta=0.2)
    seconds, ours = timed(lambda: netcure.simulate(matrix, 1, 1000, seed=0, beta=0.2), 5)
    speeds = {"ours": ours.events / seconds}
    graph = nx.from_scipy_sparse_array(matrix)
    seconds, (times, _, infected) = timed(lambda: EoN.fast_SIS(graph, 0.2, 1, rho=1, tmax=20), 5)
    require(abs(infected[-1] / ours.infected[-1] - 1) < 0.15, "EoN reaches another level")
    speeds["EoN"] = len(times) / seconds
    # FastGEMF silences warnings when it is imported, so it gets a process of its own.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        speeds["FastGEMF"] = pool.submit(_fastgemf, matrix).result()
    detail = "events per second: " + ", ".join(
        f"{who} {speed:,.0f}" for who, speed in speeds.items()
    )
    ratio = speeds["ours"] / max(speeds["EoN"], speeds["FastGEMF"])
    return Row(f"`simulate`, {name}, 10,000 nodes", detail, ratio, "× faster", at_least=target)


def _growth() -> Iterator[Row]:
    """The compiled loop alone. The sizes take turns, so that a slow spell hits all of them."""
    runs = {size: _endless_run(size) for size in (10**3, 10**4, 10**5, 10**6, 4 * 10**6)}
    turns = [[timed(run, 0) for run in runs.values()] for _ in range(21)]
    for size, (seconds, events) in zip(runs, np.transpose(turns, (1, 2, 0)), strict=True):
        case = f"`simulate`, heavy-tailed degrees and weights, {size:,} nodes"
        detail = f"{_DRAWS / events.mean():.2f} draws per event"
        yield Row(case, detail, 1e9 * np.median(seconds / events), "ns per event")


def _endless_run(size: int) -> Callable[[], int]:
    """Each call makes some more draws, once the start is forgotten, and counts their events."""
    matrix, random = graphs.heavy_tailed(size, 10 * size, directed=False), np.random.default_rng(1)
    matrix.data = 0.04 * (1 + random.pareto(1.5, matrix.nnz))
    ones, stream = np.ones(size), random.integers(2**63, size=4, dtype=np.uint64)
    tables = channels.tables(layouts.layout(as_model(matrix)), ones, ones)
    state = run_state.new_state(tables, stream, ones > 0, points=2, remembered=1)

    def run() -> int:
        before = state.counts[run_state.EVENTS]
        event_loop.advance(tables, state, np.array([0, np.inf]), size, _DRAWS)
        return int(state.counts[run_state.EVENTS] - before)

    while state.clock[0] < 8:
        run()
    return run


def _fastgemf(matrix: sp.csr_array, events: int = 100_000) -> float:
    import fastgemf

    schema = fastgemf.ModelSchema("SIS").define_compartment(["S", "I"]).add_network_layer("links")
    schema.add_node_transition(name="recovery", from_state="I", to_state="S", rate="delta")
    schema.add_edge_interaction(
        name="infection",
        from_state="S",
        to_state="I",
        inducer="I",
        network_layer="links",
        rate="beta",
    )
    model = fastgemf.ModelConfiguration(schema).add_parameter(beta=0.2, delta=1.0)
    start = {"percentage": {"I": 100, "S": 0}}
    peer = fastgemf.Simulation(model.get_networks(links=matrix), "Auto", start, {"events": events})
    return events / timed(peer.run, 5)[0]
