"""The exact stochastic SIS process, on static, Markov, AMEI and adaptive networks."""

from __future__ import annotations

import numpy as np

from netcure.core.network import NetworkLike
from netcure.core.numerics.arrays import read_only
from netcure.core.progress import progress
from netcure.core.values import PerNode, count
from netcure.models.contacts import ContactModel, as_model
from netcure.simulation.results import Ensemble, Estimate, Simulation
from netcure.simulation.run_state import EVENTS, INFECTED, SWITCHES, random_streams
from netcure.simulation.runner import Runner
from netcure.simulation.starts import Initial, Start

#: How many times `quasi_stationary` records in a run, and how many of the first it drops.
_RECORDED = 3001
_DROPPED = 1000


def simulate(
    network: ContactModel | NetworkLike,
    delta: PerNode,
    t_max: float,
    initial: Initial | None = None,
    seed: int | None = None,
    *,
    beta: PerNode = 1,
    points: int = 1001,
    cases: int | None = None,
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
        Who is infected at time 0; by default all. Give their labels, or a mask in node order, or
        a mapping or Series from labels to 0 or 1, in which a missing node counts as 0. A value
        between 0 and 1 is a probability, as in `trajectory`, and is drawn anew for each run.
    seed
        The same seed gives the same run.
    beta
        Scales the rates into each node.
    points
        How many times to record, so that a long run takes no more memory than a short one.
    cases
        In place of `initial`: infect this many nodes, which each run picks at random.

    Examples
    --------
    >>> simulate([[0, 1], [0, 0]], delta=0, t_max=100, initial=[0], seed=1)
    2 of 2 nodes are infected at time 100, after 1 events.
    """
    model = as_model(network)
    start = Start(model.nodes, initial, cases)
    runner = Runner(model, start, beta=beta, delta=delta, t_max=t_max, points=points)
    with progress("simulate") as step:
        state = runner.run(random_streams(seed, 1)[0], step)
    return Simulation(
        nodes=model.nodes,
        times=runner.times,
        infected=read_only(state.recorded.astype(int)),
        final=read_only(state.status[: len(model)] > 0),
        events=int(state.counts[EVENTS]),
        switches=int(state.counts[SWITCHES]),
        extinction_time=np.inf if state.counts[INFECTED] else float(state.clock[0]),
        ignored_loops=runner.loops,
    )


def ensemble(
    network: ContactModel | NetworkLike,
    delta: PerNode,
    t_max: float,
    runs: int,
    initial: Initial | None = None,
    seed: int | None = None,
    *,
    beta: PerNode = 1,
    points: int = 101,
    workers: int | None = None,
    cases: int | None = None,
) -> Ensemble:
    """Independent runs of `simulate`, on `workers` threads (by default one per core).

    Each run has its own random stream, so the result does not depend on the number of threads.
    """
    model = as_model(network)
    start = Start(model.nodes, initial, cases)
    runner = Runner(model, start, beta=beta, delta=delta, t_max=t_max, points=points)
    return runner.ensemble(count(runs, "runs"), seed, workers)


def quasi_stationary(
    network: ContactModel | NetworkLike,
    delta: PerNode,
    t_max: float,
    runs: int = 8,
    seed: int | None = None,
    *,
    beta: PerNode = 1,
    workers: int | None = None,
    initial: Initial | None = None,
    cases: int | None = None,
) -> Estimate:
    """The long-run mean number of infected nodes, given that the epidemic has not died out.

    A run that dies out continues from one of its own recent states (the method of de Oliveira and
    Dickman). The first third of each run is dropped, and the error comes from the spread between
    runs. It does not cover a `t_max` too short to forget the start. To test for that, compare the
    default start, when all are infected, with another: `initial` and `cases` are as in `simulate`.
    """
    model = as_model(network)
    start = Start(model.nodes, initial, cases)
    runner = Runner(
        model, start, beta=beta, delta=delta, t_max=t_max, points=_RECORDED, revive=True
    )
    sample = runner.ensemble(count(runs, "runs", least=2), seed, workers)
    means = sample.infected[:, _DROPPED:].mean(axis=1)
    return Estimate(mean=float(means.mean()), error=float(means.std(ddof=1) / np.sqrt(runs)))
