"""The exact stochastic SIS process, on static, Markov, AMEI and adaptive networks."""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from netcure.core.errors import InputError
from netcure.core.network import NetworkLike, positions
from netcure.core.numerics.arrays import Ints, Mask, read_only
from netcure.core.numerics.threads import cores
from netcure.core.progress import progress
from netcure.core.values import PerNode, count, number, per_node
from netcure.models.contacts import ContactModel, as_model
from netcure.simulation.results import Ensemble, Estimate, Simulation
from netcure.simulation.run_state import State, new_state, random_streams

#: Draws between two chances for Ctrl-C: about a tenth of a second.
_TRIES = 2_000_000


def simulate(
    network: ContactModel | NetworkLike,
    delta: PerNode,
    t_max: float,
    initial: Iterable[Hashable] | None = None,
    seed: int | None = None,
    *,
    beta: PerNode = 1,
    points: int = 1001,
) -> Simulation:
    """One exact run of the continuous-time process.

    Parameters
    ----------
    network
        A static network, or a Markov, AMEI or adaptive one.
    delta
        The recovery rates.
    t_max
        When to stop.
    initial
        The labels of the nodes that are infected at time 0; by default all.
    seed
        The same seed gives the same run.
    beta
        Scales the rates into each node.
    points
        How many times to record, so that a long run takes no more memory than a short one.

    Examples
    --------
    >>> simulate([[0, 1], [0, 0]], delta=0, t_max=100, initial=[0], seed=1)
    2 of 2 nodes are infected at time 100, after 1 events.
    """
    runner = _Runner(network, beta, delta, t_max, initial, points)
    with progress("simulate") as step:
        state = runner.run(random_streams(seed, 1)[0], step)
    alive, events, switches, _ = state.counts.tolist()
    final, end = (
        read_only(state.status[: len(runner.nodes)] > 0),
        np.inf if alive else float(state.clock[0]),
    )
    infected = read_only(state.recorded.astype(int))
    return Simulation(
        runner.nodes, runner.times, infected, final, events, switches, end, runner.loops
    )


def ensemble(
    network: ContactModel | NetworkLike,
    delta: PerNode,
    t_max: float,
    runs: int,
    initial: Iterable[Hashable] | None = None,
    seed: int | None = None,
    *,
    beta: PerNode = 1,
    points: int = 101,
    workers: int | None = None,
) -> Ensemble:
    """Independent runs of `simulate`, on `workers` threads (by default one per core).

    Each run has its own random stream, so the result does not depend on the number of threads.
    """
    return _Runner(network, beta, delta, t_max, initial, points).ensemble(runs, seed, workers)


def quasi_stationary(
    network: ContactModel | NetworkLike,
    delta: PerNode,
    t_max: float,
    runs: int = 8,
    seed: int | None = None,
    *,
    beta: PerNode = 1,
    workers: int | None = None,
) -> Estimate:
    """The long-run mean number of infected nodes, given that the epidemic has not died out.

    A run that dies out continues from one of its own recent states (the method of de Oliveira and
    Dickman). The first third of each run is dropped, and the error comes from the spread between
    runs. It does not cover a `t_max` too short to forget the start, when all are infected.
    """
    runner = _Runner(network, beta, delta, t_max, None, 3001)
    runner.remembered = int(np.clip(2e7 // len(runner.tables.channels), 10, 500))
    means = (
        runner.ensemble(count(runs, "runs", least=2), seed, workers).infected[:, 1000:].mean(axis=1)
    )
    return Estimate(float(means.mean()), float(means.std(ddof=1) / np.sqrt(runs)))


def infected_at_start(nodes: Sequence[Hashable], initial: Iterable[Hashable] | None) -> Mask:
    """A mask from labels; None is everyone."""
    infected = np.full(len(nodes), initial is None)
    if isinstance(initial, str) or not isinstance(initial, Iterable | None):
        raise InputError(f"initial must list node labels, as in [{initial!r}]")
    if initial is not None:
        labels = list(initial)
        if any(isinstance(label, bool | np.bool_) for label in labels):
            raise InputError("initial must list node labels, not True and False")
        infected[positions(nodes, labels, "initial")] = True
    return infected


class _Runner:
    def __init__(
        self,
        network: ContactModel | NetworkLike,
        beta: PerNode,
        delta: PerNode,
        t_max: float,
        initial: Iterable[Hashable] | None,
        points: int,
    ) -> None:
        from netcure.simulation import channels

        model = as_model(network)
        self.nodes = nodes = model.nodes
        end = number(t_max, "t_max", positive=True)
        self.times = read_only(np.linspace(0, end, count(points, "points", least=2)))
        self.start = infected_at_start(nodes, initial)
        rates = per_node(beta, nodes, "beta"), per_node(delta, nodes, "delta")
        layout = channels.layout(model)
        self.tables = channels.tables(layout, *rates, getattr(model, "cutting", None))
        self.loops = 0
        if layout.mode != channels.BY_EDGE:
            contacts, _, owner = model.linear_bound
            self.loops = len(np.unique(owner[contacts.diagonal() > 0]))
        self.remembered, self.stopped = 0, threading.Event()

    def run(self, stream: Ints, step: Callable[[str], None]) -> State:
        from netcure.simulation.event_loop import advance

        state = new_state(self.tables, stream, self.start, len(self.times), self.remembered)
        while not self.stopped.is_set() and not advance(
            self.tables, state, self.times, len(self.nodes), _TRIES
        ):
            step(f"time {state.clock[0]:.4g} of {self.times[-1]:g}")
        return state

    def ensemble(self, runs: int, seed: int | None, workers: int | None) -> Ensemble:
        streams = random_streams(seed, count(runs, "runs"))
        workers = count(cores() if workers is None else workers, "workers")
        infected = np.zeros((runs, len(self.times)), dtype=np.int32)

        def work(batch: Ints) -> tuple[Ints, int]:
            final, events = np.zeros(len(self.nodes), dtype=int), 0
            for run in batch:
                if self.stopped.is_set():
                    break
                state = self.run(streams[run], lambda _: None)
                infected[run] = state.recorded
                final, events = final + state.status[: len(final)], events + int(state.counts[1])
            return final, events

        batches = np.array_split(np.arange(runs), min(runs, 16 * workers))
        total, events = np.zeros(len(self.nodes)), 0
        with ThreadPoolExecutor(workers) as pool, progress("runs", len(batches)) as step:
            try:
                for final, more in pool.map(work, batches):
                    total, events = total + final, events + more
                    step("")
            finally:
                self.stopped.set()
        return Ensemble(
            self.nodes, self.times, read_only(infected), read_only(total / runs), events, self.loops
        )
